"""A weight in a pack size or a price break, such as "25 kg", in the unit of its row's quantity."""

import re

from data import fields as f
from data.files.sheet import Formatted, shown
from data.reading.blocks import Block
from data.reading.marks import PRICE_BASIS
from data.reading.measures import tonnes_in
from data.reading.numbers import split_number
from data.reading.values import Amount
from data.tables import Row
from data.text import tidy

_WEIGHT = re.compile(r"\d ?\+? ?(kg|g|lb|t|ton|tonne)s?\b", re.IGNORECASE)


def weight_factor(text: str, block: Block, row: Row) -> float:
    """0.001 for "25 kg" beside a quantity in tonnes. It is 1 unless both the text and the quantity name a weight."""
    named = _WEIGHT.search(PRICE_BASIS.sub("", text))
    if named is None:
        return 1.0
    given_t, wanted_t = tonnes_in(named[1]), tonnes_in(_unit_of_quantity(block, row))
    return given_t / wanted_t if given_t and wanted_t else 1.0


def _unit_of_quantity(block: Block, row: Row) -> str:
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
