"""Which field a header means, and in which unit."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.reading.marks import NO_MARK, PER, Mark, fitted, is_yearly_sum, parse_mark, words_for_units
from data.text import nearest, squashed, words

_FILLERS = {"annual", "yearly", "estimated", "est", "expected", "net", "quoted", "offered", "required", "anual"}
_UNIT_OPENERS = {"(", "[", "per", "in", "en", "pro", "por", "je", "par", ","}
# The end of "Bid A/20" or "Quote NS/14", but not of "Prices/12", "USD/25" or "$/25 kg".
_LETTERED_REFERENCE = re.compile(
    r"(?<=[^\W\d])(?<!eur|usd|gbp|ice|ces) ?/ ?(?!10+\b|\d+ ?(?:kg|lb|l|pcs|pieces)\b)\d+", re.IGNORECASE
)
_ASIDES = {"included", "incl", "excluded", "excl", "inklusive", "incluido"}  # "Freight included" names no measure
_MOST_WORDS = 16
# Words that are one letter away from a header, and mean something else.
_WORDS_OF_THEIR_OWN = set(
    "county counter supplies supplied produce produced tendered particle martial capacitor distant fright eight "
    "discounted locations stats contact contacts contractors lotes revision".split()
)
OWN_NAME, SYNONYM, BY_WORDS, WEAK, MISSPELT, UNKNOWN_UNIT, LOOSE = range(7)


class Match(NamedTuple):
    field: Field
    mark: Mark | None  # None where the header names a unit that is not understood
    rank: int  # lower is surer


@cache
def _vocabulary() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name("header_words.toml").read_text("utf-8"))


@cache
def known_names(candidates: tuple[Field, ...]) -> dict[str, tuple[Field, int]]:
    """The field and the rank of each name, without its spaces."""
    names = {squashed(field.label): (field, OWN_NAME) for field in reversed(candidates)}
    for strength, rank in (("sure", SYNONYM), ("weak", WEAK)):
        for field in candidates:
            for name in filter(None, _vocabulary().get(field.id, {}).get(strength, "").split(",")):
                names.setdefault(squashed(name), (field, rank))
    return names


@cache
def _canonical(candidates: tuple[Field, ...]) -> dict[str, Match]:
    return {squashed(field.name): Match(field, own_mark(field), OWN_NAME) for field in candidates}


@cache
def own_mark(field: Field) -> Mark:
    return fitted(parse_mark(words(field.name.removeprefix(field.label))), field.kind) or NO_MARK


@lru_cache(maxsize=8192)
def match_header(header: str, candidates: tuple[Field, ...], *, forgiving: bool = False) -> Match | None:
    """With `forgiving`, a slip of the keyboard still matches."""
    tokens = words_for_units(header)
    if len(tokens) > _MOST_WORDS:
        return None
    if (known := _canonical(candidates).get(squashed(header))) and not set(tokens) & set("$€£¥₹"):
        return known
    names = known_names(candidates)
    splits = list(_splits(tokens))
    found = [match for name, rest in splits if name in names and (match := _with_unit(*names[name], rest))]
    if found:
        match = min(found, key=lambda match: match.mark is None)
        return Match(match.field, None, UNKNOWN_UNIT) if is_yearly_sum(tokens, match.field.kind) else match
    if (mark := parse_mark(tokens)) and (field := _field_of_unit(mark, tokens)) in candidates:
        return Match(field, fitted(mark, field.kind), WEAK) if field else None
    if forgiving:
        for name, rest in splits:
            close = _meant(name, candidates)
            if close and (match := _with_unit(names[close][0], MISSPELT, rest)):
                return match
    return None


@cache
def _names_by_outline(candidates: tuple[Field, ...]) -> dict[tuple[str, int], list[str]]:
    """By first letter and length, so that only a few need comparing."""
    found: dict[tuple[str, int], list[str]] = {}
    for name in known_names(candidates):
        for length in range(len(name) - 1, len(name) + 2):
            found.setdefault((name[:1], length), []).append(name)
    return found


def _meant(name: str, candidates: tuple[Field, ...]) -> str | None:
    if len(name) < 6 or name in _WORDS_OF_THEIR_OWN:
        return None
    return nearest(name, _names_by_outline(candidates).get((name[0], len(name)), ()), 0.87)


def trailing_mark(header: str, field: Field) -> Mark:
    """The unit at the end of a header whose name we do not know, such as "Round 2 (EUR/kg)"."""
    tokens = words_for_units(header)[:_MOST_WORDS]
    starts = (n for n, token in enumerate(tokens) if token != "to")  # by itself it is English, and not tonnes
    marks = (fitted(parse_mark(tokens[start:]), field.kind) for start in starts)
    return next(filter(None, marks), NO_MARK)


def _splits(tokens: Sequence[str]) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each way to read the words as a name and a unit, longest name first. A currency may lead."""
    for start in range(min(3, len(tokens))):
        lead = tuple(token for token in tokens[:start] if token not in _FILLERS)
        if (mark := parse_mark(lead)) is None or mark.unit or mark.per:
            return
        for end in range(len(tokens), start, -1):
            if tokens[end - 1].isalnum():
                yield "".join(filter(str.isalnum, tokens[start:end])), (*tokens[end:], *lead)


def _with_unit(field: Field, rank: int, rest: tuple[str, ...]) -> Match | None:
    if not field.numeric:
        plain = not any(map(str.isalnum, rest))
        return Match(field, NO_MARK, rank if plain else max(rank, WEAK)) if plain or rest[0] == "(" else None
    mark = fitted(parse_mark(rest), field.kind)
    if mark is None and field.kind in (Kind.NUMBER, Kind.WHOLE) and rest[0] in "([" and _is_remark(field, rest):
        mark = NO_MARK
    if mark is not None:
        return Match(field, mark, rank)
    return Match(field, None, UNKNOWN_UNIT) if rest[0] in _UNIT_OPENERS and rank < WEAK else None


def _is_remark(field: Field, tokens: tuple[str, ...]) -> bool:
    """Does a bracket leave a plain number's meaning alone, as in "Risk score (1-9)"?"""
    said = set(tokens) - {"(", ")", "[", "]", "-", "per"}
    if field is f.FUEL_FACTOR:
        return said <= {"kg", "co2", "co2e", "l", "litre", "liter", "unit"}
    if field in (f.FUEL_USE, f.CARRIER_FACTOR):
        return said <= {"kg", "co2", "co2e", "l", "litre", "liter", "unit", "t", "km", "tkm"} and (
            "tkm" in said or {"t", "km"} <= said
        )
    upside_down = re.search(
        r"\b(high|higher|[2-9]|\d\d+) (= |is |: )?(best|better|good|safe|safest)\b", " ".join(tokens)
    )
    return (
        field in (f.RISK, f.RATING, f.RATIO, f.PRIORITY, f.LEVEL, f.BACKUPS, f.MAX_PRIMARIES, f.TIME_LIMIT)
        and not upside_down
        and (field is not f.TIME_LIMIT or said <= {"s", "sec", "seconds"})
    )


def _field_of_unit(mark: Mark, tokens: tuple[str, ...]) -> Field | None:
    """Some headers are a unit alone: "USD/kg", "km", "kg CO2e/t"."""
    if mark.per and any(token.startswith("co2") for token in tokens):
        return None if mark.currency else f.PRODUCTION
    if mark.currency and mark.per:
        return f.PRICE
    return f.DISTANCE if mark.unit in ("km", "miles") else None


def find_in_title(title: str, candidates: tuple[Field, ...]) -> Match | None:
    """A field named somewhere in a line such as "All prices in EUR per kg", with the unit that follows it."""
    tokens, names = words_for_units(_LETTERED_REFERENCE.sub(" ", title[:1000]))[:40], known_names(candidates)
    for start in range(len(tokens)):
        for end in range(min(start + 3, len(tokens)), start, -1):
            field, rank = names.get("".join(filter(str.isalnum, tokens[start:end])), (None, WEAK))
            if field and rank < WEAK and _ASIDES.isdisjoint(tokens[end : end + 1]):
                return Match(field, _unit_in_title(tokens[end:], field.kind), rank)
    return None


def _unit_in_title(tokens: tuple[str, ...], kind: Kind) -> Mark:
    """Only what is plainly a unit: after "in", in brackets, or with a "per". "Plant 1000" and "500 t" are not."""
    for start in range(min(4, len(tokens))):
        for end in range(min(len(tokens), start + 9), start, -1):
            span = tokens[start:end]
            introduced = span[0] in ("in", "en", "(", "[") and (
                start == 0 or tokens[start - 1] in ("are", "quoted", "given")
            )
            mark = fitted(parse_mark(span), kind)
            if mark and mark != NO_MARK and (introduced or (not PER.isdisjoint(span) and mark.scale == 1)):
                return mark
    return NO_MARK


@cache
def _choices(field: Field) -> dict[str, str]:
    return {
        squashed(name) or name.strip(): choice
        for choice, synonyms in field.choices.items()
        for name in (choice, *filter(None, synonyms.split(",")))
    }


def match_choice(text: str, field: Field) -> str | None:
    return _choices(field).get(squashed(text) or text.strip())
