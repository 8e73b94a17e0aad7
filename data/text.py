"""Comparing text the way a reader would."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2}|ID\b)")
_WORD = re.compile(r"co2(?:eq|e)?|[^\W\d_]+|\d+|[^\w\s]")
_MOST_NAMES_COMPARED = 2000


def tidy(text: str) -> str:
    """Single spaces, no invisible characters, and one spelling for each accent."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def id_key(text: str) -> str:
    """Ids match across sheets whatever their case, spacing and letter width."""
    return tidy(text if text.isascii() else unicodedata.normalize("NFKC", text)).casefold()


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words, numbers and single symbols, without accents. A slash reads as "per"."""
    plain = unicodedata.normalize("NFKD", _CAMEL.sub(" ", tidy(text[:300]))).casefold()
    plain = "".join(character for character in plain if not unicodedata.combining(character))
    plain = re.sub(r"(?<=\d)[,.' ](?=000)", "", plain).replace("co2", " co2")
    return tuple("per" if word == "/" else word for word in _WORD.findall(plain))


def squashed(text: str) -> str:
    """Letters and digits alone: "Lead-time" and "lead time" come out the same."""
    return "".join(word for word in words(text) if word.isalnum())


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def file_name(text: str) -> str:
    """Letters and digits, joined by hyphens."""
    return "-".join("".join(c if c.isalnum() else " " for c in text).split())[:60]


def nearest(text: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_key = {id_key(name)[:80]: name for name, _ in zip(known, range(_MOST_NAMES_COMPARED), strict=False)}
    matches = difflib.get_close_matches(id_key(text)[:80], by_key, 1, cutoff)
    return by_key[matches[0]] if matches else None
