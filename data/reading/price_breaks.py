"""Price breaks side by side, under headers such as "1-99", "100+" or "Price from 500"."""

import re

from data import fields as f
from data.reading import roles as r
from data.reading.blocks import Block
from data.reading.cells import is_no_bid, rough
from data.reading.weights import weight_factor
from data.tables import Origin, Row

_GROUPED = r"[1-9]\d{0,2}(?:[,.' ]\d{3})+"
_NUMBER = rf"(?:{_GROUPED}|\d+(?:[.,]\d+)?)(?: ?k\b)?"
_BREAK = re.compile(
    rf"(?:@|>=?|≥|\b(?:from|over|qty|ab|desde|a partir de|des))\s*({_NUMBER})"
    rf"|({_NUMBER})\s*(?:\+|(?:-|–|to|bis|a)\s*\d)",
    re.IGNORECASE,
)
_UP_TO_THOUSANDS = re.compile(r"\s*(?:-|–|to|bis|a)\s*(\d+(?:[.,]\d+)?) ?k\b", re.IGNORECASE)


def break_in(header: str) -> float | None:
    """The least quantity that a header names. A span of years is none."""
    found = _BREAK.search(header[:100])
    if found is None or re.search(r"\b(19|20)\d\d\s*[-–]", header):
        return None
    group = 1 if found[1] else 2
    least = _quantity(found[group])
    end = _UP_TO_THOUSANDS.match(header[:100], found.end(group))
    if end and 1 < least < _quantity(end[1]):  # "5-10k" starts at 5,000, but "500-1k" at 500
        return 1000 * least
    return least


def _quantity(written: str) -> float:
    digits = written.rstrip(" kK")
    scale = 1 if digits == written else 1000
    if re.fullmatch(_GROUPED, digits):
        return scale * float(re.sub(r"\D", "", digits)[:12])
    return scale * float(digits.replace(",", ".")[:12])


def one_row_for_each_break(block: Block, rows: list[Row]) -> list[Row]:
    columns = (column for column in block.columns if column.field is r.BREAK_PRICE)
    starts = {
        column.index: (column.header, break_in(column.header) or rough(column.header) or 0.0) for column in columns
    }
    lowest = min(start for _, start in starts.values())
    expanded = []
    for row in rows:
        keys = [key for key in row.values if key.partition(":")[0] == r.BREAK_PRICE.id]
        prices = {key: row.values.pop(key) for key in keys}
        offered = {key: price for key, price in prices.items() if not is_no_bid(price) and rough(price) != 0}
        if not offered or row.get(f.PRICE) is not None:
            expanded.append(row)
        for key, price in offered.items():
            assert row.origin
            index = row.origin.columns[key]
            header, start = starts[index]
            least = float(f"{start * weight_factor(header, block, row):.12g}")
            if start == 1 == lowest and least <= 1:  # "1-99" is for any quantity
                least = 0.0
            least = max(least, rough(row.get(f.MINIMUM)) or 0.0)
            cell = Origin(row.origin.sheet, row.origin.row, {f.PRICE.id: index, f.MINIMUM.id: index})
            values = {**row.values, f.PRICE.id: price, f.MINIMUM.id: least}
            values.pop(r.TOTAL.id, None)
            expanded.append(Row(values, row.origin, {**(row.borrowed or {}), f.PRICE.id: cell, f.MINIMUM.id: cell}))
    return expanded
