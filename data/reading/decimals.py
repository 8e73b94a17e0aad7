"""Whether the mark in 1,234 is a decimal mark or separates thousands. It is decided for each column."""

from collections.abc import Mapping
from typing import NamedTuple

from data import fields as f
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.cells import is_close
from data.reading.marks import Mark
from data.reading.numbers import Written
from data.tables import Row

_NAMES = {".": "point", ",": "comma"}
_ROWS_MULTIPLIED = 200


class Pending(NamedTuple):
    """A number written as text, waiting for its column's decimal mark."""

    row: Row
    key: str
    written: Written
    mark: Mark


def decimal_marks(
    block: Block, pending: Mapping[Column, list[Pending]], general: str, account: Account
) -> dict[Column, str]:
    """`general` is what the buyer has said for every column that leaves it open."""
    proven = {column: {x.written.decimal for x in cells} - {""} for column, cells in pending.items()}
    in_sheet = set().union(*proven.values())
    marks = {}
    for column, cells in pending.items():
        own = proven[column] or set().union(*(proven[x] for x in pending if x.field is column.field))
        if len(proven[column]) > 1:
            note = "has both decimal points and decimal commas; each number was read as written."
            account.notes.append(f"{block.where(column)} {note}")
        unclear = [x for x in cells if x.written.ambiguous]
        marks[column] = column.decimal or (min(own) if len(own) == 1 else general)
        if unclear and not marks[column]:
            marks[column] = _by_arithmetic(pending) or _ask(block, column, unclear, in_sheet, account)
    return marks


def _by_arithmetic(pending: Mapping[Column, list[Pending]]) -> str:
    """The mark under which more lines have quantity x price = total."""
    lines: dict[int, tuple[Row, dict[str, Written]]] = {}
    for cells in pending.values():
        for x in cells[:_ROWS_MULTIPLIED]:
            lines.setdefault(id(x.row), (x.row, {}))[1][x.key] = x.written
    fits = dict.fromkeys(_NAMES, 0)
    for row, written in lines.values():
        for mark in _NAMES:
            found = [written[x.id].value(mark) if x.id in written else row.get(x) for x in (f.DEMAND, f.PRICE, r.TOTAL)]
            if all(isinstance(value, float) and value for value in found):
                fits[mark] += is_close(found[0] * found[1], found[2], found[0])
    return max(fits, key=fits.__getitem__) if len(set(fits.values())) > 1 else ""


def _ask(block: Block, column: Column, unclear: list[Pending], in_sheet: set[str], account: Account) -> str:
    """The decimal mark of a column whose own numbers do not show it.

    A text file is written in one convention throughout. So 1.234 is read as a decimal without asking where the other
    columns have decimal points, or commas separate the cells. It is never read as 1234 without a question.
    """
    first, separator = unclear[0].written, block.sheet.separator
    usual = in_sheet or ({"."} if separator == "," else set())
    if separator and len(usual) == 1 and {x.written.ambiguous for x in unclear} == usual:
        note = f"the {_NAMES[first.ambiguous]} in “{first.digits}” was read as the decimal mark."
        account.notes.append(f"{block.where(column)}: {note}")
        return first.ambiguous
    readings = {name: f"{first.value(mark):.12g}" for mark, name in _NAMES.items()}
    large, small = sorted(readings.values(), key=lambda text: -abs(float(text)))
    text = f"Is this {large} or {small}? Nothing in the column shows which mark is the decimal mark."
    options = {name: f"{first.digits} is {value}" for name, value in readings.items()}
    likely = _NAMES[min(in_sheet)] if len(in_sheet) == 1 else None
    places = (block.sheet.place(origin.row, column.index) for x in unclear if (origin := x.row.origin_of(x.key)))
    return "," if account.ask("decimal-mark", text, options, likely, places) == "comma" else "."
