"""What holds for all of a supplier's bids: from a row above or beneath a bid matrix, or from a sheet of suppliers."""

import re
from collections import defaultdict
from typing import NamedTuple

from data import fields as f
from data.fields import Field
from data.files.sheet import Cell, Formatted, shown
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.cells import is_no_bid, rough
from data.reading.header_words import read_header
from data.reading.headers import BY_WORDS
from data.reading.identity import Parsed, bids_in, key_of, rows_in
from data.reading.marks import DAYS, NO_MARK, currency_in, mark_of
from data.reading.numbers import split_number
from data.reading.rows import Line
from data.tables import Origin, Row
from data.text import id_key, tidy, words
from wording.phrases import listing, number

_CHARGES = (f.TRANSPORT_COST, f.ORDER_FREIGHT, f.FIXED_COST, r.SURCHARGE, f.DUTY)
_ROLES = (f.CURRENCY, r.STATUS, f.DISCOUNT, f.LEAD_TIME, r.TAX_RATE, *_CHARGES)
_REMARKS = re.compile(r"(payment|warranty|guarantee|rating|score|rank|terms|garant|zahlung|pago|paiement)\w*\b.{0,20}")


class Term(NamedTuple):
    line: Line
    label: str
    role: Field | None  # None for a remark that plays no part


def split_off_terms(block: Block, lines: list[Line], account: Account) -> tuple[list[Line], list[Term]]:
    """The lines of items, and the terms that stand above the header or after the last item."""
    if not block.matrix or not block.priced:
        return lines, []
    rows = block.sheet.rows
    above = (
        Line(n, rows[n], block.header_row) for n in range(max(1, block.header_row - 30), block.header_row) if n in rows
    )
    terms = [term for line in above if (term := _term(block, line)) and term.role]
    items = list(lines)
    while len(items) > 1 and items[-1].number not in block.layout.kept_rows and (term := _term(block, items[-1])):
        terms.append(term)
        line = items.pop()
        if term.role in (None, r.TAX_RATE, *_CHARGES):
            account.put_aside(block.sheet.place(line.number, min(line.cells)), "It is a term of the bids, not an item.")
    return items, terms


def _term(block: Block, line: Line) -> Term | None:
    owned = {column.index for column in block.columns if column.supplier}
    labels = [cell for index, cell in sorted(line.cells.items()) if index not in owned and isinstance(cell, str)]
    quantity = block.column(f.DEMAND)
    if not labels or owned.isdisjoint(line.cells) or (quantity and rough(line.cells.get(quantity.index))):
        return None
    label = tidy(labels[0])
    match = read_header(re.sub(r"^(less|plus|abzgl\.?|zzgl\.?) |[?:]$", "", label, flags=re.IGNORECASE), _ROLES)
    if match and match.rank <= BY_WORDS:
        return Term(line, label, match.field)
    return Term(line, label, None) if _REMARKS.fullmatch(id_key(label)) else None


def _cells_of(block: Block, term: Term) -> dict[str, list[tuple[Column, Cell]]]:
    """By supplier."""
    found = defaultdict(list)
    for column in block.columns:
        if column.supplier and column.field and not is_no_bid(cell := term.line.cells.get(column.index)):
            assert cell is not None
            found[column.supplier].append((column, cell))
    return found


def apply_terms(block: Block, rows: list[Row], terms: list[Term], account: Account) -> None:
    """On parsed rows. Numbers wait in the block until the rows' units are converted."""
    if not terms:
        return
    by_supplier = defaultdict(list)
    for row in rows:
        by_supplier[key_of(row, f.SUPPLIER)].append(row)
    for term in terms:
        cells = _cells_of(block, term)
        if term.role is f.DISCOUNT:
            _ask_about_discounts(block, term, cells, account)
        elif term.role is f.DUTY and (percents := _percents(block, term, cells)):
            block.late_values += [(name, f.DUTY.id, percent) for name, percent in percents.items()]
        elif term.role in _CHARGES and any(rough(cell) for own in cells.values() for _, cell in own):
            text = f"“{term.label[:60]}” is a charge for a whole quote, which the plan cannot share out. Does it count?"
            place = block.sheet.place(term.line.number, min(term.line.cells))
            account.ask("quote-charges", text, {"ignore": "Plan without it"}, "ignore", [place], lasting=False)
        for supplier, ((column, cell), *_) in cells.items():
            if term.role is f.LEAD_TIME and (days := _days(term.label, cell)) is not None:
                block.late_values.append((supplier, f.LEAD_TIME.id, days))
            elif term.role is r.STATUS or (term.role is f.CURRENCY and currency_in(shown(cell))):
                origin = Origin(block.sheet, term.line.number, {term.role.id: column.index})
                _give(by_supplier[id_key(supplier)], term.role, Row({term.role.id: tidy(shown(cell))}, origin))


def _give(rows: list[Row], role: Field, source: Row) -> None:
    for row in rows:
        if row.get(role) is None:
            row.take(role.id, source)


def _days(label: str, cell: Cell) -> float | None:
    """None unless the cell or the label names the unit."""
    written = split_number(tidy(cell)) if isinstance(cell, str) else None
    own = mark_of(written.mark, f.Kind.DAYS) if written else NO_MARK
    match = read_header(label, (f.LEAD_TIME,))
    unit = own and own.over((match and match.mark) or NO_MARK).unit
    amount = rough(cell)
    return amount * DAYS[unit] if unit and amount is not None else None


def _ask_about_discounts(
    block: Block, term: Term, cells: dict[str, list[tuple[Column, Cell]]], account: Account
) -> None:
    percents = _percents(block, term, cells)
    if not any(rough(cell) for own in cells.values() for _, cell in own):
        return
    options = {"ignore": "Plan without it"}
    if percents:
        offs = listing(f"{number(percent, 4)}% off all prices of {name}" for name, percent in percents.items())
        options = {"discount": f"Take {offs}", **options}
    question = account.column_id("discount", "row", f"{block.sheet.name} {term.label}")
    text = f"“{term.label[:60]}” is a discount on a whole quote. Does it count?"
    place = block.sheet.place(term.line.number, min(term.line.cells))
    if account.ask(question, text, options, next(iter(options)), [place], lasting=False) == "discount":
        block.late_values += [(name, f"{f.DISCOUNT.id}:row {term.line.number}", x) for name, x in percents.items()]


def _percents(block: Block, term: Term, cells: dict[str, list[tuple[Column, Cell]]]) -> dict[str, float]:
    percents = {}
    for supplier, own in cells.items():
        if percent := next(filter(None, (_percent(block, term, column, cell) for column, cell in own)), None):
            percents[supplier] = percent
    return percents


def _percent(block: Block, term: Term, column: Column, cell: Cell) -> float | None:
    """As it is written, or from an amount beneath the line totals."""
    amount = abs(rough(cell) or 0.0)
    if isinstance(cell, Formatted) and cell.mark == "%":
        percent = 100 * amount
    elif column.field is r.TOTAL and "%" not in shown(cell):
        whole = sum(rough(block.sheet.rows[n].get(column.index)) or 0.0 for n in block.lines_read or ())
        percent = 100 * amount / whole if whole > 0 else 0.0
    else:
        percent = amount if "%" in shown(cell) or ("%" in words(term.label) and amount >= 1) else 0.0
    return round(percent, 9) if 0 < percent < 100 else None


def hand_down_from_suppliers(parsed: Parsed, role: Field) -> None:
    """A status or a discount on the sheet of suppliers holds for each one's bids."""
    listed = [row for row in rows_in(parsed, f.SUPPLIERS) if row.get(role)]
    given = {key_of(row, name): row for row in listed for name in (f.NAME, f.SUPPLIER) if key_of(row, name)}
    if not given:
        return
    for row in bids_in(parsed):
        if (source := given.get(key_of(row, f.SUPPLIER))) is None:
            continue
        if role is f.DISCOUNT:
            row.values[f"{role.id}:supplier"] = source.get(role)
        else:
            _give([row], role, source)


def apply_late_values(block: Block, rows: list[Row]) -> None:
    """Once units are converted. A bid's own figure wins."""
    values = defaultdict(list)
    for supplier, key, value in block.late_values:
        values[id_key(supplier)].append((key, value))
    if values:
        for row in bids_in({block: rows}):
            for key, value in values[key_of(row, f.SUPPLIER)]:
                row.values.setdefault(key, value)
