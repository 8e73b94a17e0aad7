"""Sheets to canonical tables, with an account of how they were understood."""

from dataclasses import dataclass

from data import fields as f
from data.files.sheet import Sheet, shown
from data.issues import Issue, Place
from data.reading.assemble import assemble
from data.reading.blocks import Block, Choices
from data.reading.columns import IN_REVIEW, missing_columns, settle_columns
from data.reading.layout import find_blocks
from data.reading.rows import RowPicker
from data.reading.units import convert_units
from data.reading.values import parse_values, setting_of
from data.tables import Tables
from data.text import id_key

_MAY_BE_BLANK = {f.SETTINGS: (f.VALUE,), f.RATINGS: (f.RATING,)}  # the column must be there all the same


@dataclass(frozen=True)
class Reading:
    blocks: list[Block]
    notes: list[str]
    issues: list[Issue]
    tables: Tables | None  # None while it is unclear which column is which


def read_sheets(sheets: list[Sheet], choices: Choices) -> Reading:
    notes = [note for sheet in sheets for note in sheet.notes]
    blocks = find_blocks(sheets, choices, notes)
    issues = [issue for block in blocks for issue in settle_columns(block, choices, notes)]
    if missing := _missing(blocks):
        return Reading(blocks, notes, issues + missing, None)

    parsed = {}
    for block in blocks:
        picker = RowPicker(block, _ids_on_other_sheets(block, blocks))
        parsed[block] = picker.rows()
        issues += picker.issues
        notes += picker.notes()
        parse_values(block, parsed[block], choices, notes)
    currency, money_issues = convert_units(parsed, notes)
    tables, clashes = assemble(parsed, notes)
    if currency and not any(setting_of(row) is f.CURRENCY and row.get(f.VALUE) for row in tables[f.SETTINGS]):
        tables = tables.with_setting(f.CURRENCY, currency)
    return Reading(blocks, notes, issues + money_issues + clashes, tables)


def _missing(blocks: list[Block]) -> list[Issue]:
    offers = [block for block in blocks if block.table is f.OFFERS]
    if not offers:
        cure = f"Add a sheet with the columns Family, Demand, Supplier and Price, or point to it {IN_REVIEW}."
        return [Issue(Place(), "No table of offers was found.", cure)]
    issues: list[Issue] = []
    for block in blocks:
        # Price and demand may each stand on any one of several sheets.
        wanted = tuple(field for field in block.table.required if field not in (f.PRICE, f.DEMAND))
        issues += missing_columns(block, (*wanted, *_MAY_BE_BLANK.get(block.table, ())))
    if not any(block.column(f.PRICE) for block in offers):
        issues += missing_columns(offers[0], (f.PRICE,))
    if not any(block.column(f.DEMAND) for block in blocks):
        issues += missing_columns(next((b for b in blocks if b.table is f.FAMILIES), offers[0]), (f.DEMAND,))
    return issues


def _ids_on_other_sheets(block: Block, blocks: list[Block]) -> set[str]:
    """For a list of offers, the suppliers listed elsewhere; for any other sheet, the ids that offers use."""
    ids: set[str] = set()
    for other in blocks:
        if other is block or (other.table is f.OFFERS) == (block.table is f.OFFERS):
            continue
        ids.update(column.supplier for column in other.columns)
        family, supplier = other.column(f.FAMILY), other.column(f.SUPPLIER)
        if supplier is None:
            continue
        for number, cells in other.sheet.rows.items():
            if number > other.header_row and supplier.index in cells:
                if family and family.index in cells:
                    ids.update((shown(cells[supplier.index]), shown(cells[family.index])))
                elif other.table is f.OFFERS or other.sheet.name == f.SUPPLIERS.name:
                    ids.add(shown(cells[supplier.index]))
    return set(map(id_key, ids))
