"""Reads the new prices out of feedback workbooks that suppliers have sent back."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from data import fields as f
from data.edits import changed
from data.files.sheet import Cell, Formatted, Sheet, shown
from data.issues import InputError, Issue
from data.reading.marks import currency_code, same_currency
from data.reading.numbers import split_number
from data.rounds.references import NEW_PRICE, REFERENCE, bid_rows
from data.tables import Tables
from data.text import id_key, tidy
from data.validation.dataset import Dataset

_HEADER_WITHIN = 30  # filled rows


class _Header(NamedTuple):
    row: int
    reference: int
    price: int


def _header(sheet: Sheet) -> _Header | None:
    for number, cells in itertools.islice(sheet.rows.items(), _HEADER_WITHIN):
        columns = {id_key(shown(cell)).partition(" (")[0]: column for column, cell in cells.items()}
        if id_key(REFERENCE) in columns and id_key(NEW_PRICE) in columns:
            return _Header(number, columns[id_key(REFERENCE)], columns[id_key(NEW_PRICE)])
    return None


def is_feedback(sheet: Sheet) -> bool:
    return _header(sheet) is not None


def new_prices(sheets: Sequence[Sheet], dataset: Dataset) -> dict[str, float]:
    """By reference. Raises InputError with every cell that cannot be used."""
    suppliers = {bid.reference: bid.supplier for bid in bid_rows(dataset.tables, dataset)}
    prices: dict[str, float] = {}
    issues = []
    for sheet in sheets:
        header = _header(sheet)
        assert header
        for number, cell in _filled(sheet, header):
            reference = tidy(shown(sheet.rows[number].get(header.reference))).upper()
            price = _price(cell, dataset.problem.currency)
            if reference not in suppliers:
                problem = "No bid in your data has this reference: its name, minimum, unit or currency has changed."
                cure = "Download the feedback workbook again, and copy the new price into it."
                issues.append(Issue(sheet.place(number, header.reference), problem, cure))
            elif isinstance(price, tuple):
                issues.append(Issue(sheet.place(number, header.price), *price))
            elif prices.setdefault(reference, price) != price:
                issues.append(Issue(sheet.place(number, header.price), "This bid has two new prices.", "Keep one."))
    if not prices and not issues and (header := _header(sheets[0])):
        cure = "Only that column is read, so a price that was changed elsewhere must be copied there."
        issues.append(Issue(sheets[0].place(header.row, header.price), "No new price is filled in.", cure))
    if issues:
        raise InputError(issues)
    return prices


def _filled(sheet: Sheet, header: _Header) -> Iterator[tuple[int, Cell]]:
    for number, cells in sheet.rows.items():
        if number > header.row and header.price in cells and tidy(shown(cells[header.price])) not in ("-", "–"):
            yield number, cells[header.price]


def _price(cell: Cell, currency: str) -> float | tuple[str, str]:
    """The price, or else a problem and its cure."""
    if isinstance(cell, float):
        value, mark = cell, ""
    elif isinstance(cell, Formatted):
        value, mark = cell.value, cell.mark
    elif isinstance(cell, str) and (written := split_number(tidy(cell))):
        if written.ambiguous:
            return (
                "This text could be thousands or decimals.",
                "Type it as a number, or with another count of decimals.",
            )
        value, mark = written.value("."), written.mark
    else:
        return (
            "This is not a price.",
            "Type a number, or clear the cell. To withdraw a bid, reject it on the Plan page.",
        )
    if mark and not same_currency(currency_code(mark), currency):
        return f"A new price is in {currency} for one unit, but this one says “{mark[:20]}”.", "Give a plain number."
    if not 0 < value <= f.PRICE.high:
        return "A new price must be above 0, and not absurdly large.", "Correct it, or clear the cell."
    return value


def with_prices(tables: Tables, dataset: Dataset, prices: Mapping[str, float]) -> Tables:
    """A new price is net, as the workbook asks, so the bid's discount goes."""
    new = {id(bid.row): prices[bid.reference] for bid in bid_rows(tables, dataset) if bid.reference in prices}
    rows = (
        changed(row, {f.PRICE: new[id(row)], f.DISCOUNT: None}) if id(row) in new else row for row in tables[f.OFFERS]
    )
    return tables.with_rows(f.OFFERS, rows)
