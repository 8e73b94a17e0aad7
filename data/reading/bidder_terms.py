"""What holds for all of a supplier's bids: from a row above or beneath a bid matrix, or from a sheet of suppliers."""

import re
from collections import defaultdict

from data import fields as f
from data.fields import Field
from data.files.sheet import Cell, Formatted, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.cells import rough
from data.reading.dates import is_date
from data.reading.eligibility import says_rejected
from data.reading.header_words import could_change_money, is_remark, read_header
from data.reading.identity import Parsed, bids_in, key_of, rows_in
from data.reading.marks import DAYS, NO_MARK, Mark, currency_in, mark_of
from data.reading.numbers import split_number
from data.reading.term_rows import CHARGES, Term, says_who_pays
from data.reading.values import longer_end
from data.tables import Origin, Row
from data.text import id_key, shortened, tidy, words
from wording.phrases import listing, number

_WITHOUT = {"ignore": "Plan without it"}
_NO_PART = "It is no item, and plays no part in the plan."
_CONDITIONS = {"minimum", "min", "moq", "exception", "exceptions", "deviation", "deviations"}

_BySupplier = dict[str, list[Row]]


def apply_terms(block: Block, rows: list[Row], terms: list[Term], account: Account) -> None:
    """On parsed rows. Numbers wait in the block until the rows' units are converted."""
    if not terms:
        return
    by_supplier, unused = defaultdict(list), []
    for row in rows:
        by_supplier[key_of(row, f.SUPPLIER)].append(row)
    for term in terms:
        if term.role is f.DISCOUNT and _has_figures(term):
            _ask_about_discounts(block, term, by_supplier, account)
        elif term.role is f.DUTY and (percents := _percents(block, term, by_supplier)):
            block.late_values += [(name, f.DUTY.id, percent) for name, percent in percents.items()]
        elif term.role in CHARGES and _has_figures(term):
            text = (
                f"The cost leaves out “{term.label[:60]}”, a charge for a whole quote. If it is paid once, type it "
                f"under Suppliers as the {f.SUPPLIER_FIXED_COST.label}."
            )
            account.put_aside(_place(block, term), _NO_PART)
            account.ask("quote-charges", text, _WITHOUT, "ignore", [_place(block, term)], lasting=False)
        elif term.role is f.LEAD_TIME:
            _read_lead_times(block, term, account)
        elif term.role in (r.STATUS, f.CURRENCY) or (term.role is r.VALID_UNTIL and _has_dates(term)):
            for supplier, ((column, cell), *_) in term.cells.items():
                if term.role is not f.CURRENCY or currency_in(shown(cell)):
                    origin = Origin(block.sheet, term.line.number, {term.role.id: column.index})
                    _give(by_supplier[id_key(supplier)], term.role, Row({term.role.id: tidy(shown(cell))}, origin))
        else:
            unused.append(term)
    _tell_of_unused(block, unused, account)


def _has_figures(term: Term) -> bool:
    return any(rough(cell) for own in term.cells.values() for _, cell in own)


def _has_dates(term: Term) -> bool:
    return any(is_date(shown(own[0][1])) for own in term.cells.values())


def _place(block: Block, term: Term) -> Place:
    return block.sheet.place(term.line.number, min(term.line.cells))


def _tell_of_unused(block: Block, terms: list[Term], account: Account) -> None:
    """One question for each label, with the answers that could bear on the award."""
    by_label = defaultdict(list)
    for term in terms:
        account.put_aside(_place(block, term), _NO_PART)
        by_label[term.label].append(term)
    for label, alike in by_label.items():
        if answers := [f"{name} “{shortened(text, 200)}”" for name, text in _telling_answers(alike)]:
            text = f"The plan takes no account of “{shortened(label, 60)}”: {listing(answers, 40)}."
            text += " Check your orders against it."
            question = account.column_id("terms", "row", f"{block.sheet.name} {label}")
            account.ask(question, text, _WITHOUT, "ignore", (_place(block, term) for term in alike), lasting=False)


def _telling_answers(alike: list[Term]) -> list[tuple[str, str]]:
    """Each with its supplier. Where only some bidders' prices include a charge, all the answers tell."""
    label, role = alike[0].label, alike[0].role
    said = [(name, tidy(shown(own[0][1]))) for term in alike for name, own in term.cells.items()]
    if any(says_who_pays(text) for _, text in said) and len({id_key(text) for _, text in said}) > 1:
        return said
    is_a_condition = role is f.MINIMUM or not _CONDITIONS.isdisjoint(words(label))
    if is_a_condition or is_remark(label) or (could_change_money(label) and role is not r.TAX_RATE):
        return [(name, text) for name, text in said if _could_bear_on_it(label, text)]
    return [(name, text) for name, text in said if "extra" in words(text) and role is not r.TAX_RATE]


def _could_bear_on_it(label: str, answer: str) -> bool:
    """A remark that plainly rules the bidder out has a question of its own."""
    is_worded = is_remark(label) and len(words(answer)) > 1 and not says_rejected(answer)
    return is_worded or bool(re.search("[1-9]", answer))


def _read_lead_times(block: Block, term: Term, account: Account) -> None:
    days = {supplier: _days(term.label, own[0][1]) for supplier, own in term.cells.items()}
    for supplier, ((column, _), *_) in term.cells.items():
        if (found := days[supplier]) is None:
            place = block.sheet.place(term.line.number, column.index)
            account.put_aside(place, "It is not a lead time that can be read, such as “30 days”.")
        else:
            block.late_values.append((supplier, f.LEAD_TIME.id, found))
    if any(found is not None for found in days.values()):
        row = f"{block.sheet.row_name(term.line.number)} (“{shortened(term.label, 60)}”)"
        account.notes.append(f"Sheet “{block.sheet.name}”, {row} was read as {f.LEAD_TIME.label}.")


def _give(rows: list[Row], role: Field, source: Row) -> None:
    for row in rows:
        if row.get(role) is None:
            row.take(role.id, source)


def _days(label: str, cell: Cell) -> float | None:
    """None unless the cell or the label names the unit."""
    if isinstance(cell, str):
        cell = longer_end(tidy(cell))
    written = split_number(cell) if isinstance(cell, str) else None
    own = mark_of(written.mark, f.Kind.DAYS) if written else NO_MARK
    unit = own and own.over(_unit_in(label)).unit
    amount = rough(cell)
    return amount * DAYS[unit] if unit and amount is not None else None


def _unit_in(label: str) -> Mark:
    if (match := read_header(label, (f.LEAD_TIME,))) and match.mark and match.mark.unit:
        return match.mark
    named = {"days", "weeks"}.intersection(words(label))
    return (mark_of(named.pop(), f.Kind.DAYS) or NO_MARK) if len(named) == 1 else NO_MARK


def _ask_about_discounts(block: Block, term: Term, bids: _BySupplier, account: Account) -> None:
    percents = _percents(block, term, bids)
    options = _WITHOUT
    if percents:
        offs = listing(f"{number(percent, 4)}% off all prices of {name}" for name, percent in percents.items())
        options = {"discount": f"Take {offs}", **options}
    whose = "" if term.line.header_row == block.header_row else " ".join(term.cells)
    question = account.column_id("discount", "row", f"{block.sheet.name} {term.label} {whose}")
    text = f"“{term.label[:60]}” is a discount on a whole quote. Does it count?"
    if account.ask(question, text, options, next(iter(options)), [_place(block, term)], lasting=False) == "discount":
        block.late_values += [(name, f"{f.DISCOUNT.id}:row {term.label}", x) for name, x in percents.items()]


def _percents(block: Block, term: Term, bids: _BySupplier) -> dict[str, float]:
    percents = {}
    for supplier, own in term.cells.items():
        lines = {row.origin.row for row in bids[id_key(supplier)] if row.origin}
        if percent := next(filter(None, (_percent(block, term, column, cell, lines) for column, cell in own)), None):
            percents[supplier] = percent
    return percents


def _percent(block: Block, term: Term, column: Column, cell: Cell, lines: set[int]) -> float | None:
    """As it is written, or from an amount beneath the line totals."""
    amount = abs(rough(cell) or 0.0)
    if isinstance(cell, Formatted) and cell.mark == "%":
        percent = 100 * amount
    elif column.field is r.TOTAL and "%" not in shown(cell):
        whole = sum(rough(block.sheet.rows[n].get(column.index)) or 0.0 for n in lines)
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


def hand_over_late_values(copy: Block, original: Block) -> None:
    """The terms on a copy of the bids still hold, unless the original gives terms of that kind itself."""
    given = {key.partition(":")[0] for _, key, _ in original.late_values}
    given |= {column.field.id for column in original.columns if column.field}
    original.late_values += [late for late in copy.late_values if late[1].partition(":")[0] not in given]
