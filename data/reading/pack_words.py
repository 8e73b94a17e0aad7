"""What a sheet says in words of its prices and quantities, beside a pack size: are they of packs, or of pieces?"""

from enum import Enum, auto

from data import fields as f
from data.fields import Field
from data.reading import roles as r
from data.reading.blocks import Block
from data.reading.identity import Parsed, key_of
from data.reading.marks import NO_MARK, PIECES, Mark
from data.reading.measures import UNITS, is_container, measure_of, pieces_in
from data.reading.values import Amount
from data.tables import Row
from data.text import words


class Counts(Enum):
    PACKS = auto()
    SOME_PACKS = auto()
    PIECES = auto()
    MEASURES = auto()  # kilograms, metres and the like, for some items or all
    UNSAID = auto()


def mark_in(block: Block, row: Row, field: Field) -> Mark:
    """The cell's own, completed by its header's."""
    value, column = row.get(field), block.column(field)
    own = value.mark if isinstance(value, Amount) else NO_MARK
    return own.over((column and column.mark) or NO_MARK)


def unit_of_price(block: Block, row: Row) -> str:
    unit = mark_in(block, row, f.PRICE).per or _text(row, r.PRICE_UNIT)
    return unit.removeprefix("per ").lstrip("/")


def what_prices_count(block: Block, bids: list[Row]) -> Counts:
    return _together(set(map(_counts, {unit_of_price(block, row) for row in bids})))


def what_quantities_count(block: Block, bids: list[Row], parsed: Parsed) -> Counts:
    """They may stand on another sheet."""
    units = {_text(row, f.UNIT) for row in bids}
    sheet = next((x for x in (block, *parsed) if x.column(f.DEMAND)), None)
    if sheet and (column := sheet.column(f.DEMAND)):
        items = set(map(key_of, bids))
        rows = bids if sheet is block else [row for row in parsed[sheet] if key_of(row) in items]
        units |= {mark_in(sheet, row, f.DEMAND).unit or _text(row, f.UNIT) for row in rows}
        units |= set(filter(is_container, words(column.header)))
    return _together(set(map(_counts, filter(None, units))))


def _text(row: Row, field: Field) -> str:
    value = row.get(field)
    return value if isinstance(value, str) else ""


def _counts(unit: str) -> Counts:
    """A "unit" may be a pack as well as a piece, and so may a bare number."""
    if is_container(unit):
        return Counts.PACKS
    if unit.lower() in (UNITS, "unit") or not any(map(str.isalpha, unit)):
        return Counts.UNSAID
    if pieces_in(unit) is None:
        return Counts.MEASURES
    return Counts.PIECES if measure_of(unit) == measure_of(PIECES) else Counts.UNSAID


def _together(found: set[Counts]) -> Counts:
    if len(found) == 1:
        return found.pop()
    if found == {Counts.PIECES, Counts.MEASURES}:
        return Counts.MEASURES
    return Counts.SOME_PACKS if Counts.PACKS in found else Counts.UNSAID
