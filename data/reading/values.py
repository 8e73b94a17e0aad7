"""Turns cells into text, choices and numbers. The decimal mark is decided for each column."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.files.sheet import Cell, Fault, Formatted, shown
from data.reading.blocks import Block, Choices, Column
from data.reading.columns import IN_REVIEW
from data.reading.headers import match_choice, match_header
from data.reading.marks import NO_MARK, Mark, mark_of
from data.reading.numbers import Written, split_number
from data.tables import Row, Unreadable
from data.text import squashed, tidy

_MARK_NAMES = {".": "point", ",": "comma"}
_NOTHING = {"", "none", "nil"}  # a dash squashes to ""
_MEANS_BLANK = {
    f.CAPACITY: {"unlimited", "nolimit", "unconstrained", "ilimitada", "unbegrenzt"},
    f.TOTAL_CAPACITY: {"unlimited", "nolimit", "unconstrained", "ilimitada", "unbegrenzt"},
    f.TRANSPORT_COST: _NOTHING | {"included", "incl", "free", "incluido", "inklusive", "inkl"},
    f.FIXED_COST: _NOTHING,
    f.MINIMUM: _NOTHING,
    f.CURRENT_SHARE: _NOTHING,
}
_FAULTS = {
    "error": ("This cell holds an error.", "Mend its formula, or type the value."),
    "formula": ("This formula has no stored result.", "Open the file in Excel or LibreOffice, and save it again."),
    "date": ("This cell is a date, not a number.", "Format it as a number, and type the value again."),
}
_RULE_KINDS = {"share": Kind.PERCENT, "quantity": Kind.QUANTITY, "spend": Kind.MONEY}
NOT_A_NUMBER = ("This is not a number.", "Type one number, or clear the cell.")


class Amount(NamedTuple):
    """A number with the unit or currency that its own cell names."""

    value: float
    mark: Mark


class _Pending(NamedTuple):
    row: Row
    name: str
    written: Written
    mark: Mark


def setting_of(row: Row) -> Field | None:
    return next((field for field in f.SETTING_FIELDS if field.name == row.get(f.SETTING)), None)


def kind_of(field: Field, row: Row) -> Kind:
    """A rule's Value is percent, tonnes or money, by its Measure."""
    return _RULE_KINDS.get(row.get(f.MEASURE), Kind.NUMBER) if field is f.RULE_VALUE else field.kind


def parse_values(block: Block, rows: list[Row], choices: Choices, notes: list[str]) -> None:
    """Changes the rows in place. Numbers become floats or Amounts, still in the buyer's units."""
    columns = {column.index: column for column in block.columns}
    pending: dict[Column, list[_Pending]] = defaultdict(list)
    for row in rows:
        assert row.origin
        setting_mark = _name_setting(row) if block.table is f.SETTINGS else NO_MARK
        if (measure := row.get(f.MEASURE)) is not None and block.table is f.RULES:
            row.values[f.MEASURE.name] = _parsed(measure, f.MEASURE, Kind.CHOICE)
        for name, cell in list(row.values.items()):
            column = columns.get(row.origin.columns.get(name, -1))
            field = column.field if column else f.SUPPLIER
            if field is f.VALUE:
                field = setting_of(row)
            if (type(cell) is float and field and field.numeric and setting_mark is NO_MARK) or type(
                cell
            ) is Unreadable:
                continue
            value = _parsed(cell, field, kind_of(field, row)) if field else _kept(cell)
            if isinstance(value, Written) and column and field:
                value = _split_mark(value, kind_of(field, row))
                if not isinstance(value, Unreadable):
                    pending[column].append(_Pending(row, name, value[0], value[1].over(setting_mark)))
            elif setting_mark is not NO_MARK and isinstance(value, float | Amount):
                value = Amount(value, setting_mark) if isinstance(value, float) else value
            if value is None:
                del row.values[name]
            else:
                row.values[name] = value
    proven = {cell.written.decimal for cells in pending.values() for cell in cells} - {""}
    for column, cells in pending.items():
        chosen = choices.decimals.get((block.sheet.name, column.index), "")
        notes += _read_numbers(block, column, cells, chosen, choices.decimal, proven)


def _name_setting(row: Row) -> Mark:
    """Give the setting its canonical name, and return the unit that the buyer's name for it carries."""
    name = row.get(f.SETTING)
    match = match_header(name, f.SETTING_FIELDS) if isinstance(name, str) else None
    if match and match.field is f.WEIGHT_SHARE and (weight := match_header(name, (f.WEIGHT_T,))):
        match = weight if weight.mark and weight.mark.unit else match
    if match is None or match.mark is None:
        return NO_MARK
    row.values[f.SETTING.name] = match.field.name
    return NO_MARK if match.mark == NO_MARK else match.mark


def _kept(cell: Cell) -> str | float | None:
    """A cell of an extra column."""
    return cell if isinstance(cell, float) and abs(cell) < 1e300 else tidy(shown(cell)) or None


def _parsed(cell: Cell, field: Field, kind: Kind) -> Any:
    if isinstance(cell, Fault) and (field.numeric or cell.kind != "date"):
        return Unreadable(*_FAULTS[cell.kind])
    if not field.numeric:
        text = tidy(shown(cell))
        return (match_choice(text, field) if kind is Kind.CHOICE else None) or text or None
    if isinstance(cell, Formatted):
        if cell.mark == "%":
            if kind is Kind.PERCENT or field is f.RISK:
                return Amount(float(f"{cell.value * 100:.12g}"), Mark(unit="%"))
            return Unreadable(f"{field.label} is not a percentage.", "Format the cell as a number, and check it.")
        mark = mark_of(cell.mark, kind)
        telling = any(x.isalpha() or unicodedata.category(x) == "Sc" for x in cell.mark)
        if telling and (mark is None or mark.scale != 1) and field is not f.RISK:
            problem = f"This cell's format shows “{cell.mark}”, which is not a unit that is understood here."
            return Unreadable(problem, "Give the number in the column's unit, and format it as a plain number.")
        return Amount(cell.value, mark) if mark and mark != NO_MARK else cell.value
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return float(cell)
    text = tidy(cell)
    if field is f.RATIO and (fraction := re.fullmatch(r"([1-9]) ?[/:] ?([1-9])", text)):
        return int(fraction[1]) / int(fraction[2])
    if written := split_number(text):
        return written
    if squashed(text) in _MEANS_BLANK.get(field, ()) and (squashed(text) or not text.strip("-–—$€£ ")):
        return None
    return Unreadable(*NOT_A_NUMBER)


def _split_mark(written: Written, kind: Kind) -> tuple[Written, Mark] | Unreadable:
    mark = mark_of(written.mark, kind) if written.mark else NO_MARK
    if mark is None or (mark == NO_MARK and any(map(str.isdigit, written.mark))):
        cure = "Leave the number alone in the cell, in the column's unit."
        return Unreadable(f"“{written.mark}” is not a unit that is understood here.", cure)
    return written, mark


def _read_numbers(
    block: Block, column: Column, cells: Iterable[_Pending], chosen: str, general: str, in_file: set[str]
) -> Iterator[str]:
    cells = list(cells)
    proven = {cell.written.decimal for cell in cells} - {""}
    unclear = [cell.written for cell in cells if cell.written.ambiguous]
    decimal = chosen or (min(proven) if len(proven) == 1 else general)
    column.decimal_open = bool(unclear) and len(proven) != 1
    if unclear and not decimal and not proven and block.sheet.separator:
        # One program wrote a text file, in one convention. That can show a mark to be the decimal mark;
        # that a mark separates thousands, which makes a number 1,000 times larger, is never inferred.
        usual = in_file or ({"."} if block.sheet.separator == "," else set())
        if {written.ambiguous for written in unclear} == usual and len(usual) == 1:
            decimal = min(usual)
            example = f"the {_MARK_NAMES[decimal]} in “{unclear[0].digits}”"
            yield f"{block.where(column)}: {example} was read as the decimal mark."
    elif len(proven) > 1:
        yield f"{block.where(column)} has both decimal points and decimal commas; each number was read as written."
    question = None
    if unclear and not decimal:
        small, large = (
            unclear[0].value(unclear[0].ambiguous),
            float(unclear[0].digits.replace(unclear[0].ambiguous, "")),
        )
        question = Unreadable(
            f"Is this {large:.0f} or {small:g}? Nothing in the column shows which mark is the decimal mark.",
            f"Choose it {IN_REVIEW}, pass --decimal on the command line, or write one number with two decimals.",
        )
    for row, name, written, mark in cells:
        if question and written.ambiguous:
            row.values[name] = question
        else:
            row.values[name] = written.value(decimal) if mark == NO_MARK else Amount(written.value(decimal), mark)
