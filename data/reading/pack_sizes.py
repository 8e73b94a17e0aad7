"""Makes the pack sizes of one item comparable: "96/4 oz" with "72/4 oz", and "1 kg" with "500 g"."""

import re

from data import fields as f
from data.fields import Field
from data.reading import roles as r
from data.reading.blocks import Block
from data.reading.header_words import is_weight_of_a_pack
from data.reading.marks import THOUSAND_OR_METRE
from data.reading.measures import is_container, pieces_in
from data.reading.values import NOT_A_NUMBER, plain, scaled
from data.reading.weights import how_many, is_weight_or_volume, unit_of_quantity, weight_in
from data.tables import Row, Unreadable
from data.text import squashed, tidy, words

Cells = list[tuple[Row, Field]]  # the buyer's size first, if she has one

_PORTIONS = re.compile(r"([1-9]\d{0,4}) ?[/x] ?(#?\d*\.?\d+ ?[a-z#][a-z .]*|#\d+)", re.IGNORECASE)
_MEASURE = re.compile(r"[.,]?\d[\d.,]* ?([^\W\d_]+)")


def written(row: Row, role: Field) -> str:
    place = row.place(role)
    return tidy(place.found) if place else ""


def measure_in(text: str) -> str:
    """The "kg" of "25 kg bag". Blank where pieces are counted."""
    found = _MEASURE.match(text)
    return found[1].lower() if found and pieces_in(found[1]) is None else ""


def measure_in_header(block: Block) -> str:
    """The "lb" of "Case weight (lbs.)"."""
    column = block.column(r.PACK)
    return next(filter(is_weight_or_volume, words(column.header.partition("(")[2])), "") if column else ""


def is_measured(block: Block, row: Row) -> bool:
    """A size such as "25 kg" says nothing of how many pieces the pack holds."""
    column, text = block.column(r.PACK), written(row, r.PACK)
    if column is None or _PORTIONS.fullmatch(text):
        return False
    return bool(weight_in(text) or measure_in(text) or measure_in_header(block) or is_weight_of_a_pack(column.header))


def count_like_portions(cells: Cells) -> None:
    """Where only the count differs, it is the size."""
    found = [_PORTIONS.fullmatch(written(row, role)) for row, role in cells]
    parts = [(float(x[1]), squashed(x[2])) for x in found if x]
    if len(parts) == len(cells) and len(set(parts)) > 1 and len({portion for _, portion in parts}) == 1:
        for (row, role), (count, _) in zip(cells, parts, strict=True):
            row.values[role.id] = count


def reject_capital_m(cells: Cells) -> None:
    """ "5M" is 5,000 pieces in some trades, and five metres in others."""
    for row, role in cells:
        if written(row, role).lstrip("0123456789., ") == THOUSAND_OR_METRE:
            row.values[role.id] = Unreadable(*NOT_A_NUMBER)


def to_one_measure(cells: Cells) -> str:
    """That of the first size which has one. Returns it. A size that does not convert becomes unreadable."""
    measured = [(row, role, x) for row, role in cells if plain(row.get(role)) and (x := measure_in(written(row, role)))]
    wanted = measured[0][2] if measured else ""
    for row, role, given in measured:
        factor = how_many(wanted, given)
        row.values[role.id] = scaled(row.get(role), factor) if factor else Unreadable(*NOT_A_NUMBER)
    return wanted


def in_unit_of_quantity(block: Block, row: Row) -> float | None:
    """0.001 for a pack of "25 kg" beside a quantity in tonnes. None unless both are weights, or both volumes."""
    price, text = block.column(f.PRICE), written(row, r.PACK)
    if price and price.mark and price.mark.per and not is_container(price.mark.per):
        return None
    measure = weight_in(text) or measure_in(text) or measure_in_header(block)
    return how_many(unit_of_quantity(block, row), measure) if is_weight_or_volume(measure) else None


def convert_pack_weights(block: Block, bids: list[Row]) -> None:
    for row in bids if block.column(r.PACK) else ():
        if row.get(r.PACK) is not None and (factor := in_unit_of_quantity(block, row)):
            row.values[r.PACK.id] = scaled(row.get(r.PACK), factor)


def reject_other_measures(block: Block, bids: list[Row]) -> None:
    """Of an item with a size in the unit of its quantity, a size that does not convert to it becomes unreadable."""
    for row in bids:
        if measure_in(written(row, r.PACK)) and not in_unit_of_quantity(block, row):
            row.values[r.PACK.id] = Unreadable(*NOT_A_NUMBER)
