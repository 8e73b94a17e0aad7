"""Stars, points, letters and words, as places on a scale between two ends."""

import math
import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from data.text import squashed, tidy, words
from data.validation.goal_columns import number_in

# Each from one end to the other. Bars part the words for one step.
_LADDERS = (
    "low|l|bajo|baja|niedrig|gering|faible|baixo|baixa, "
    "medium|m|med|moderate|middling|middle|mid|medio|media|mittel|moyen, high|h|alto|alta|hoch|eleve",
    "very low|muy bajo|sehr niedrig|negligible|minimal|none|no|nil, low|bajo|niedrig, "
    "medium|moderate|medio|mittel, high|alto|hoch, "
    "very high|muy alto|sehr hoch|critical|severe|extreme",
    "green|g|verde|grun|vert, amber|a|yellow|orange|amarillo|gelb|jaune, red|r|rojo|rot|rouge",
    "poor|bad, fair|average|ok|satisfactory, good, very good, excellent",
    "none|no medal|committed, bronze, silver, gold, platinum",
    "AAA, AA, A, BBB, BB, B, CCC|CC|C|D",
    "A1, A2, A3, A4, B, C, D, E",
)
_LETTER = re.compile(r"([A-F])([+\-−]?)")
_STARS = re.compile(r"([★⭐*]\ufe0f? ?){1,5}[☆ ]*")
_RANGE = re.compile(r"(?<![\d.])(-?\d{1,3}(?:\.\d)?) ?(?:-|–|to|\.\.) ?(\d{1,3}(?:\.\d)?)(?![\d.])")
_LETTER_RANGE = re.compile(r"\bA ?(?:-|–|to) ?([C-F])\b")
_OUT_OF = re.compile(r"(?:/|out of) ?(5|10|20|100)\b")


class Scale(NamedTuple):
    first: str  # its two ends, as a buyer would name them
    last: str
    places: dict[str, float]  # by cell: 0 at the first end and 1 at the last. Cells that are no grade are left out
    is_numeric: bool = False


def scale_of(cells: Collection[str], header: str = "") -> Scale | None:
    """None unless most of the cells are grades of one kind."""
    cells = [cell for cell in cells if cell.strip()]
    distinct = set(cells)
    scales = [_letters(distinct, header), *(_ladder(distinct, steps) for steps in _LADDERS), _numbers(distinct, header)]
    best = max(scales, key=lambda scale: len(scale.places))
    return best if sum(cell in best.places for cell in cells) > len(cells) / 2 else None


def _ladder(cells: set[str], ladder: str) -> Scale:
    steps = [step.strip().split("|") for step in ladder.split(",")]
    place_of = {squashed(word): number / (len(steps) - 1) for number, step in enumerate(steps) for word in step}
    keys = {cell: "".join(x for x in _unnumbered(cell) if x not in ("risk", "riesgo")) for cell in cells}
    return Scale(steps[0][0], steps[-1][0], {cell: place_of[key] for cell, key in keys.items() if key in place_of})


def _unnumbered(cell: str) -> list[str]:
    """The words of "1 - Low" without its number."""
    found = [word for word in words(cell) if word.isalnum()]
    return found[1:] if len(found) > 1 and found[0].isdigit() else found


def _letters(cells: set[str], header: str) -> Scale:
    """From A to E, unless the header or an F says otherwise."""
    grades = {cell: match for cell in cells if (match := _LETTER.fullmatch(tidy(cell).upper()))}
    stated = _LETTER_RANGE.search(header)
    last = max([stated[1] if stated else "E", *(grade[1] for grade in grades.values())])
    places = {}
    for cell, grade in grades.items():
        steps = ord(grade[1]) - ord("A") + {"": 0, "+": -1 / 3}.get(grade[2], 1 / 3)
        places[cell] = min(max(steps / (ord(last) - ord("A")), 0.0), 1.0)
    return Scale("A", last, places)


def _numbers(cells: set[str], header: str) -> Scale:
    values = {cell: value for cell in cells if (value := _number(cell)) is not None}
    if not values:
        return Scale("", "", {})
    kinds = {cell: "".join(re.findall(r"%|/ ?\d+", cell)).replace(" ", "") for cell in sorted(values)}
    usual = Counter(kinds.values()).most_common(1)[0][0]
    values = {cell: value for cell, value in values.items() if kinds[cell] == usual}  # 4/5 is not half of 8/10
    low, high = _ends(values, header)
    places = {cell: (value - low) / (high - low) for cell, value in values.items()}
    has_stars = any(_STARS.fullmatch(cell) or "star" in cell.lower() for cell in values)
    if has_stars:
        first, last = (f"{end:g} {'star' if end == 1 else 'stars'}" for end in (low, high))
        return Scale(first, last, places)
    return Scale(f"{low:g}", f"{high:g}", places, is_numeric=True)


def _number(cell: str) -> float | None:
    if _STARS.fullmatch(cell):
        return float(sum(map(cell.count, "★⭐*")))
    written = number_in(cell)
    if written is None or not re.fullmatch(r"%?|/\d+|stars?|points?|pts|of \d+|[★⭐]", written.mark.lower()):
        return None
    value = written.value(written.ambiguous)  # no grade runs into thousands
    return value if math.isfinite(value) else None


def _ends(values: dict[str, float], header: str) -> tuple[float, float]:
    """The range that the header or the cells state, or else the narrowest usual one that holds every value."""
    least, most = min(values.values()), max(values.values())
    usual: list[tuple[float, float]] = [(1, 5), (0, 1), (0, 5), (1, 10), (0, 10), (0, 100)]
    if any("%" in cell for cell in values):
        usual = [(0, 100)]
    if out_of := _OUT_OF.search(" ".join([header, *values])):
        top = int(out_of[1])
        usual = [(1 if top == 5 else 0, top), (0, top), *usual]
    if stated := _RANGE.search(header):
        usual.insert(0, (float(stated[1]), float(stated[2])))
    fitting = ((low, high) for low, high in usual if low <= least and most <= high and low < high)
    return next(fitting, (least, most if most > least else least + 1))
