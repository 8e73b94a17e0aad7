"""Reads the new prices and lead times out of feedback workbooks that suppliers have sent back."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from data import fields as f
from data.edits import changed, unless_alike
from data.fields import Field
from data.files.sheet import Cell, Formatted, Sheet, shown
from data.issues import InputError, Issue
from data.reading.marks import currency_code, same_currency
from data.reading.numbers import split_number
from data.rounds.references import NEW_LEAD_TIME, NEW_PRICE, REFERENCE, bid_rows
from data.rounds.strays import strays
from data.tables import Tables
from data.text import id_key, squashed, tidy
from data.validation.dataset import Dataset

_HEADER_WITHIN = 30  # filled rows
_COLUMNS = {f.PRICE: NEW_PRICE, f.LEAD_TIME: NEW_LEAD_TIME}
_NO_CHANGE = ("", "nochange", "nc", "same", "unchanged", "na", "asbefore")

NewTerms = dict[str, dict[Field, float]]  # by reference


class _Header(NamedTuple):
    row: int
    reference: int
    new: dict[Field, int]
    indices: dict[str, int]  # of all its columns, by their names without a unit


def _header(sheet: Sheet) -> _Header | None:
    for number, cells in itertools.islice(sheet.rows.items(), _HEADER_WITHIN):
        columns = {id_key(shown(cell)).partition(" (")[0]: column for column, cell in cells.items()}
        if id_key(REFERENCE) in columns and id_key(NEW_PRICE) in columns:
            new = {field: columns[id_key(name)] for field, name in _COLUMNS.items() if id_key(name) in columns}
            return _Header(number, columns[id_key(REFERENCE)], new, columns)
    return None


def is_feedback(sheet: Sheet) -> bool:
    return _header(sheet) is not None


def new_terms(sheets: Sequence[Sheet], dataset: Dataset) -> NewTerms:
    """Raises InputError with every cell that cannot be used."""
    known = {bid.reference: bid for bid in bid_rows(dataset.tables, dataset)}
    terms: NewTerms = {}
    issues = []
    for sheet in sheets:
        header = _header(sheet)
        assert header
        for number, field, cell in _filled(sheet, header):
            reference = tidy(shown(sheet.rows[number].get(header.reference))).upper()
            value, place = _value(cell, field, dataset.problem.currency), sheet.place(number, header.new[field])
            if reference not in known:
                problem = "No bid in your data has this reference: its name, minimum, unit or currency has changed."
                cure = "Download the feedback workbook again, and copy the new price into it."
                issues.append(Issue(sheet.place(number, header.reference), problem, cure))
            elif isinstance(value, tuple):
                issues.append(Issue(place, *value))
            elif terms.setdefault(reference, {}).setdefault(field, value) != value:
                issues.append(Issue(place, f"This bid has another new {field.label.lower()} too.", "Keep one."))
        issues += strays(sheet, header.row, header.indices, known, dataset)
    if not terms and not issues and (header := _header(sheets[0])):
        cure = "Only the yellow columns are read, so a price that was changed elsewhere must be copied here."
        issues.append(Issue(sheets[0].place(header.row, header.new[f.PRICE]), "No new price is filled in.", cure))
    if issues:
        raise InputError(issues)
    return terms


def _filled(sheet: Sheet, header: _Header) -> Iterator[tuple[int, Field, Cell]]:
    for number, cells in sheet.rows.items():
        for field, column in header.new.items():
            cell = cells.get(column)
            says_no_change = isinstance(cell, str) and squashed(cell) in _NO_CHANGE
            if number > header.row and cell is not None and not says_no_change:
                yield number, field, cell


def _value(cell: Cell, field: Field, currency: str) -> float | tuple[str, str]:
    """The number, or else a problem and its cure."""
    name = field.label.lower()
    if isinstance(cell, float):
        value, mark = cell, ""
    elif isinstance(cell, Formatted):
        value, mark = cell.value, cell.mark
    elif isinstance(cell, str) and (written := split_number(tidy(cell))):
        if written.ambiguous:
            return "This text could be thousands or decimals.", "Type it again as a number."
        value, mark = written.value("."), written.mark
    else:
        return f"This is not a {name}.", "Type a number, or clear the cell. To withdraw a bid, reject it on Plan."
    fits = same_currency(currency_code(mark), currency) if field is f.PRICE else squashed(mark) in ("d", "day", "days")
    if mark and not fits:
        unit = f"{currency} for one unit" if field is f.PRICE else "days"
        return f"A new {name} is in {unit}, but this one says “{mark[:20]}”.", "Give a plain number."
    if not 0 < value <= field.high:
        return f"A new {name} must be above 0, and not absurdly large.", "Correct it, or clear the cell."
    return value


def with_terms(tables: Tables, dataset: Dataset, terms: NewTerms) -> Tables:
    """A new price is net, as the workbook asks, so the bid's discount goes."""
    new = {}
    for bid in (bid for bid in bid_rows(tables, dataset) if bid.reference in terms):
        cells = {field: unless_alike(bid.row.get(field), value) for field, value in terms[bid.reference].items()}
        new[id(bid.row)] = changed(bid.row, {**cells, f.DISCOUNT: None} if f.PRICE in cells else {**cells})
    return tables.with_rows(f.OFFERS, (new.get(id(row), row) for row in tables[f.OFFERS]))
