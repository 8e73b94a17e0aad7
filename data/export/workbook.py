"""The input as a workbook. With empty tables, that is the template."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from data import fields as f
from data.export.sheets import Heading, new_writer
from data.fields import Field, Kind, Table
from data.reading.blocks import GUIDE_SHEET
from data.reading.measures import tonnes_in
from data.tables import Row, Tables
from model.problem import DEFAULT_AIMS

if TYPE_CHECKING:
    from data.export.writer import Writer

_ID_LISTS = {
    (f.OFFERS, f.FAMILY): "Families!$A$2:$A$200000",
    (f.OFFERS, f.SUPPLIER): "Suppliers!$A$2:$A$200000",
    (f.DISCOUNTS, f.SUPPLIER): "Suppliers!$A$2:$A$200000",
    (f.FAMILIES, f.CURRENT): "Suppliers!$A$2:$A$200000",
}
_INTRO = (
    "Second Source workbook",
    "Fill in Families and Offers; everything else is optional. Dark headers are required.",
    "One sheet also works: put Demand and the supplier columns on the offer rows.",
)


def workbook(tables: Tables, note: str = "", *, own_units: bool = False) -> bytes:
    """A portfolio that is all in tonnes gets the columns in tonnes, unless `own_units` is asked for."""
    writer, in_tonnes = new_writer(), tables.in_tonnes and not own_units
    add_inputs(writer, tables, own_units=own_units)
    headings = [Heading("Sheet"), Heading("Column or setting", width=34), Heading("Meaning", width=80)]
    guide = guide_rows(in_tonnes=in_tonnes)
    writer.add(GUIDE_SHEET, [*headings, Heading("If blank", width=44)], guide, (*_INTRO, *filter(None, [note])))
    return writer.content()


def template(*, own_units: bool = False) -> bytes:
    goals = [
        Row({f.GOAL.id: aim.goal.label, f.PRIORITY.id: float(aim.priority), f.MARGIN.id: round(100.0 * aim.margin, 9)})
        for aim in DEFAULT_AIMS
    ]
    settings = [Row({f.SETTING.id: setting.name}) for setting in f.SETTING_FIELDS]
    return workbook(Tables().with_rows(f.GOALS, goals).with_rows(f.SETTINGS, settings), own_units=own_units)


def column_headers(tables: Tables, table: Table, *, own_units: bool = False) -> dict[str, str]:
    """By key: the table's fields, and then the buyer's own columns."""
    in_tonnes = tables.in_tonnes and not own_units
    headers = {field.id: field.header(in_tonnes=in_tonnes) for field in table.fields}
    if table is f.SUPPLIERS and not all(map(_has_weight, tables[f.FAMILIES])):
        headers[f.TOTAL_CAPACITY.id] = f.TOTAL_CAPACITY.label
    return headers | tables.own_columns(table)


def _has_weight(family: Row) -> bool:
    return tonnes_in(str(family.get(f.UNIT) or "t"), family.get(f.UNIT_WEIGHT)) is not None


def _as_written(field: Field, *, in_tonnes: bool) -> Field:
    """Beside columns in tonnes, a unit can only say how to show them."""
    return f.DISPLAY_UNIT if field is f.UNIT and in_tonnes else field


def add_inputs(writer: "Writer", tables: Tables, *, own_units: bool = False, empty_too: bool = True) -> None:
    in_tonnes = tables.in_tonnes and not own_units
    for table in (x for x in f.TABLES if empty_too or tables[x] or x is f.SUPPLIERS):  # drop-downs refer to Suppliers
        headers = column_headers(tables, table, own_units=own_units)
        if table is f.FAMILIES:
            headers[f.UNIT.id] = _as_written(f.UNIT, in_tonnes=in_tonnes).name
        headings = [_heading(table, _as_written(x, in_tonnes=in_tonnes), headers[x.id]) for x in table.fields]
        headings += map(Heading, tables.own_columns(table).values())
        blanks = {f.UNIT.id: "t"} if table is f.FAMILIES and not in_tonnes else {}
        rows = ([row.values.get(key, blanks.get(key)) for key in headers] for row in tables[table] if row.values)
        sheet = writer.add(table.name, headings, rows)
        for number, row in enumerate(tables[table] if table is f.SETTINGS else (), start=2):
            for setting in f.SETTING_FIELDS:
                if setting.choices and setting.name == row.get(f.SETTING):
                    writer.drop_down(sheet, f"B{number}", list(setting.choices))


def if_blank(table: Table, field: Field) -> str:
    if field in table.required:
        return "required"
    if table is f.FAMILIES and field in f.SETTING_FIELDS:
        return "as in Settings"
    return "the supplier's" if table is f.OFFERS and field in (*f.ROUTE, f.DUTY) else field.when_blank


def meaning(field: Field) -> str:
    if not field.choices:
        return field.help
    return f"{field.help} {'Built in' if field.or_any_text else 'One of'}: {', '.join(field.choices)}."


def guide_rows(*, in_tonnes: bool = False) -> Iterator[tuple[str, str, str, str]]:
    for table in f.TABLES:
        for column in f.SETTING_FIELDS if table is f.SETTINGS else table.fields:
            field = _as_written(column, in_tonnes=in_tonnes)
            yield table.name, field.header(in_tonnes=in_tonnes), meaning(field), if_blank(table, field)


def _heading(table: Table, field: Field, header: str) -> Heading:
    blank = if_blank(table, field)
    return Heading(
        header,
        "@" if field.kind is Kind.TEXT else "",
        width=30 if field in (f.FAMILY, f.SUPPLIER, f.CURRENT, f.SETTING) else 0,
        help=meaning(field) + (" Required." if blank == "required" else f" If blank: {blank}." if blank else ""),
        choices=_ID_LISTS.get((table, field)) or list(field.choices),
        required=field in table.required,
    )
