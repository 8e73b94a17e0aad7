"""A family's unit as the buyer typed it, and what it amounts to."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.reading.marks import COUNTED, PIECES, TONNES, mark_of
from data.text import squashed, words

UNITS = "units"  # where nothing names a unit
_PIECE_WORDS = {UNITS, "no", "nos", "nr", "u", "un", "und", "unid", "ud", "uds", "st", "item", "items"}
_CONTAINERS = {"bags", "sacks", "drums", "pails", "cartons", "boxes", "cases", "packs", "pallets", "sets"}
_CONTAINER_WORDS = set("bx cs pk ct ctn reel tray tube bolsa pct cx ve".split())
_DOZEN = {"dozen", "doz", "dz", "docena", "dutzend", "douzaine", "duzia"}
# Beside the weights and measures that `marks` knows, and any unit with one of these words in it.
_DIVISIBLE_WORDS = set(
    "mtr mtrs rmt sqmtr sqmtrs cum ltrs quintal quintals "
    "mm cm km in inch inches yd yard yards mi mile miles sf sy cy cf lm sq square cu cubic sqft cuft ha acre acres "
    "ml hl cl dl oz ounce ounces mg cwt bbl barrel barrels bu bushel bushels qt quart quarts gj mj mmbtu therm therms "
    "kw mw gb tb min minute minutes day days week weeks month months year years fte т кг г л м".split()
)


class Measure(NamedTuple):
    """`size` times a base: "t" for every weight, "pieces", or a word that converts to nothing else."""

    base: str
    size: float = 1.0


@lru_cache(maxsize=4096)
def measure_of(unit: str) -> Measure:
    """Also reads "box of 12", "100 pcs" and "25 kg bag"."""
    if known := _single(squashed(unit)):
        return known
    numbers = re.findall(r"\d+(?:[.,]\d+)?", re.sub(r"(?<=\d)[,.' ](?=000)", "", unit[:100]))
    named = [word for word in words(unit) if word.isalpha() and word not in ("of", "de", "per", "a", "x")]
    if len(numbers) == 1 and (size := float(numbers[0].replace(",", "."))):
        found = [_single(word) for word in named if not is_container(word)] or [Measure(PIECES)]
        if len(found) == 1 and found[0]:
            return Measure(found[0].base, size * found[0].size)
    return Measure(squashed(unit) or unit)


def _single(word: str) -> Measure | None:
    if word in _PIECE_WORDS or word in _DOZEN:
        return Measure(PIECES, 12.0 if word in _DOZEN else 1.0)
    mark = mark_of(word, Kind.QUANTITY) if word.isalpha() or word in COUNTED else None
    if mark is None or not mark.unit:
        return None
    if mark.unit in TONNES:
        return Measure("t", TONNES[mark.unit])
    return Measure(PIECES if mark.unit == UNITS else mark.unit)


def unit_called(word: str) -> str:
    """Such as "kg" for "kilos". A word that is not known stays as it is."""
    mark = mark_of(word, Kind.QUANTITY)
    return mark.unit if mark and mark.unit else word


def is_known_unit(unit: str) -> bool:
    word = squashed(unit)
    return _single(word) is not None or word in _CONTAINER_WORDS or word in ("ls", "lot", "cy", "sy", "sf")


def is_container(unit: str) -> bool:
    word = squashed(unit)
    known = _single(word)
    return word in _CONTAINER_WORDS or (known is not None and known.base in _CONTAINERS)


@lru_cache(maxsize=1024)
def pieces_in(unit: str) -> float | None:
    """How many whole things one of the unit is: 1 pump, 1 box, 12 for a dozen. None where it is measured instead."""
    measure, named = measure_of(unit), words(unit)
    if any(map(is_container, named)):
        return 1.0
    if measure.base == PIECES:
        return measure.size
    bases = {known.base for word in (squashed(unit), *named) if (known := _single(word))}
    is_measured = not bases <= {PIECES, "rolls"} or not _DIVISIBLE_WORDS.isdisjoint(named)
    return None if is_measured else 1.0


def tonnes_in(unit: str, weight_kg: Any = None) -> float | None:
    """The weight of one, where it is known."""
    measure = measure_of(unit)
    if measure.base == "t":
        return measure.size
    return weight_kg / 1000 if isinstance(weight_kg, float) and weight_kg > 0 else None


def in_tonnes(field: Field, value: float, unit_t: float) -> float:
    """A value in or per a family's unit, as one in or per tonnes. Twelve digits drop the noise of converting."""
    if unit_t == 1 or field not in f.IN_OWN_UNIT:
        return value
    return float(f"{value * unit_t if field.kind is Kind.QUANTITY else value / unit_t:.12g}")


def from_tonnes(values: Mapping[str, Any], unit_t: float) -> dict[str, Any]:
    """A row in tonnes, in its family's unit. One digit fewer undoes the rounding of `in_tonnes`."""
    converted = dict(values)
    for field in f.IN_OWN_UNIT:
        if unit_t != 1 and isinstance(value := values.get(field.id), float):
            converted[field.id] = float(f"{value / unit_t if field.kind is Kind.QUANTITY else value * unit_t:.11g}")
    return converted
