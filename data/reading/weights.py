"""A weight or a volume in a pack size or a price break, such as "25 kg", in the unit of its row's quantity."""

import re

from data import fields as f
from data.files.sheet import Formatted, shown
from data.reading.blocks import Block
from data.reading.marks import PRICE_BASIS
from data.reading.measures import measure_of
from data.reading.numbers import split_number
from data.reading.values import Amount
from data.tables import Row
from data.text import tidy

_WEIGHT = re.compile(r"\d ?\+? ?(kg|g|lb|t|ton|tonne|ml|cl|l)s?\b", re.IGNORECASE)
_LITRES = {"l": 1.0, "cl": 0.01, "ml": 0.001}


def how_many(wanted: str, given: str) -> float | None:
    """How many of `wanted` make one `given`. None unless both are weights, both metric volumes, or the same."""
    one, other = measure_of(given), measure_of(wanted)
    if one.base in _LITRES and other.base in _LITRES:
        return one.size * _LITRES[one.base] / (other.size * _LITRES[other.base])
    return one.size / other.size if one.base == other.base else None


def is_weight_or_volume(unit: str) -> bool:
    return any(how_many(kind, unit) for kind in ("kg", "l", "gal"))


def weight_in(text: str) -> str:
    """The "kg" of "bag of 25 kg"."""
    named = _WEIGHT.search(PRICE_BASIS.sub("", tidy(text)))
    return named[1] if named else ""


def weight_factor(text: str, block: Block, row: Row) -> float:
    """0.001 for "25 kg" beside a quantity in tonnes. It is 1 unless the quantity's unit is of the same kind."""
    named = weight_in(text)
    return (named and how_many(unit_of_quantity(block, row), named)) or 1.0


def unit_of_quantity(block: Block, row: Row) -> str:
    """From its own cell, or else its header, or else the Unit column."""
    column = block.column(f.DEMAND)
    cell = row.get(f.DEMAND)
    if isinstance(cell, Amount):
        in_cell = cell.mark.unit
    else:  # not parsed yet
        written = split_number(tidy(shown(cell))) if isinstance(cell, str | Formatted) else None
        in_cell = written.mark if written else ""
    in_header = column.mark.unit if column and column.mark else ""
    unit = in_cell or in_header or row.get(f.UNIT)
    return unit if isinstance(unit, str) else ""
