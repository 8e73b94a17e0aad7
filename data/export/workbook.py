"""The input as a workbook. With empty tables, that is the template."""

from collections.abc import Iterator

from data import fields as f
from data.export.sheets import Heading, Writer, drop_down
from data.fields import Field, Kind, Table
from data.reading.layout import GUIDE_SHEET
from data.tables import Row, Tables
from model.problem import DEFAULT_AIMS

_ID_LISTS = {
    (f.OFFERS, f.FAMILY): "Families!$A$2:$A$200000",
    (f.OFFERS, f.SUPPLIER): "Suppliers!$A$2:$A$200000",
    (f.FAMILIES, f.CURRENT): "Suppliers!$A$2:$A$200000",
}
_INTRO = (
    "Second Source workbook",
    "Fill in Families and Offers; everything else is optional. Dark headers are required.",
    "One sheet also works: put Demand and the supplier columns on the offer rows.",
)


def workbook(tables: Tables, note: str = "") -> bytes:
    writer = Writer()
    add_inputs(writer, tables)
    headings = [Heading("Sheet"), Heading("Column or setting", width=34), Heading("Meaning", width=80)]
    writer.add(GUIDE_SHEET, [*headings, Heading("If blank", width=44)], guide_rows(), (*_INTRO, *filter(None, [note])))
    return writer.content()


def template() -> bytes:
    goals = [
        Row(
            {
                f.GOAL.name: aim.goal.label,
                f.PRIORITY.name: float(aim.priority),
                f.MARGIN.name: round(100.0 * aim.margin, 9),
            }
        )
        for aim in DEFAULT_AIMS
    ]
    settings = [Row({f.SETTING.name: setting.name}) for setting in f.SETTING_FIELDS]
    return workbook(Tables().with_rows(f.GOALS, goals).with_rows(f.SETTINGS, settings))


def add_inputs(writer: Writer, tables: Tables) -> None:
    for table in f.TABLES:
        headers = tables.headers(table)
        headings = [_heading(table, field) for field in table.fields]
        headings += map(Heading, headers[len(headings) :])
        sheet = writer.add(table.name, headings, ([row.values.get(h) for h in headers] for row in tables[table]))
        for number, row in enumerate(tables[table] if table is f.SETTINGS else (), start=2):
            for setting in f.SETTING_FIELDS:
                if setting.choices and setting.name == row.get(f.SETTING):
                    drop_down(sheet, f"B{number}", list(setting.choices))


def if_blank(table: Table, field: Field) -> str:
    if field in table.required:
        return "required"
    if table is f.FAMILIES and field in f.SETTING_FIELDS:
        return "as in Settings"
    return "the supplier's" if table is f.OFFERS and field in f.ROUTE else field.when_blank


def meaning(field: Field) -> str:
    return f"{field.help} One of: {', '.join(field.choices)}." if field.choices else field.help


def guide_rows() -> Iterator[tuple[str, str, str, str]]:
    for table in f.TABLES:
        for field in f.SETTING_FIELDS if table is f.SETTINGS else table.fields:
            yield table.name, field.name, meaning(field), if_blank(table, field)


def _heading(table: Table, field: Field) -> Heading:
    blank = if_blank(table, field)
    return Heading(
        field.name,
        "@" if field.kind is Kind.TEXT else "",
        width=30 if field in (f.FAMILY, f.SUPPLIER, f.CURRENT, f.SETTING) else 0,
        help=meaning(field) + (" Required." if blank == "required" else f" If blank: {blank}." if blank else ""),
        choices=_ID_LISTS.get((table, field)) or list(field.choices),
        required=field in table.required,
    )
