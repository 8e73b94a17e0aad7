"""The limits of a tier in one cell, such as "100,000 - 249,999", "up to 100k" or "500,000+"."""

import re

from data import fields as f
from data.tables import Origin, Row
from data.text import tidy

_RANGE = re.compile(
    r"(?:from |von |de )?(.*\d.*?) ?(?:-|–|—|\bto\b|\bbis\b|\ba\b|\bà\b) ?(?:< ?)?(\D{0,4}\d.*)", re.IGNORECASE
)
_UP_TO = re.compile(r"(?:<=?|≤|up to|below|under|less than|bis|hasta) ?(.+)", re.IGNORECASE)
_OVER = r">=?|≥|over|above|from|more than|at least|ab|über|desde|más de"
_AND_UP = r"\+|(?:and|or|&) (?:above|more|over|up)|et plus|und mehr|o más|ou mais"
_ONWARDS = re.compile(rf"(?:{_OVER})? ?(.+?) ?(?:{_AND_UP})?", re.IGNORECASE)
_MILLIONS = re.compile(r"([$€£]) ?(\d+(?:[.,]\d\d?|\.\d+)?) ?m", re.IGNORECASE)


def split_band(row: Row) -> None:
    cell, origin = row.get(f.TIER_FROM), row.origin
    if not isinstance(cell, str) or origin is None:
        return
    text, end = tidy(cell), None
    if below := _UP_TO.fullmatch(text):
        start, end = "0", below[1]
    elif band := _RANGE.fullmatch(text):
        start, end = band[1], band[2]
        if (scale := re.search(r"(?<=\d) ?[kKmM]$", end)) and re.fullmatch(r"\D*\d{1,3}(\.\d+)?", start):
            start += scale[0]  # "100-250k"
    else:
        start = onwards[1] if (onwards := _ONWARDS.fullmatch(text)) else text
    row.values[f.TIER_FROM.id] = _spelt_out(start)
    if end and row.get(f.TIER_TO) is None:
        same_cell = Origin(origin.sheet, origin.row, {f.TIER_TO.id: origin.columns[f.TIER_FROM.id]})
        row.take(f.TIER_TO.id, Row({f.TIER_TO.id: _spelt_out(end)}, same_cell))


def _spelt_out(limit: str) -> str:
    """Beside a currency sign, m is no metre."""
    millions = _MILLIONS.fullmatch(limit)
    return f"{millions[1]}{1e6 * float(millions[2].replace(',', '.')):.0f}" if millions else limit
