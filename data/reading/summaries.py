"""Tells the buyer's own sums, such as "Best price", from the name of a supplier."""

import re
from functools import lru_cache

from data.text import words

# One of these gives a label away.
_TELLING = set(
    "lowest highest cheapest average avg median minimum maximum saving savings difference variance previous budget "
    "baseline benchmark stock differenz abweichung bestpreis vorjahr ersparnis einsparung durchschnitt zielpreis "
    "ahorro diferencia minimo maximo presupuesto promedio".split()
)
# These do only where the label has no other word: Best Steel and Total Energies are suppliers.
_PLAIN = set(
    "total sum min max mean best target should current last prior old year ly py spend price prices cost paid offer "
    "bid bids quote rank no nr pos position line row number id code delta diff spread winner award awarded value "
    "unit market list reference ref estimate count of vs summe gesamt ziel preis bester precio objetivo mejor "
    "actual anterior ano".split()
)


def could_be_supplier(label: str) -> bool:
    plain = [word for word in words(label.partition("(")[0]) if word.isalnum() and not re.fullmatch(r"20\d\d", word)]
    return bool(plain) and not (
        _PLAIN.issuperset(plain) or (not _TELLING.isdisjoint(plain) and len(set(plain) - _PLAIN - _TELLING) < 2)
    )


@lru_cache(maxsize=4096)
def is_summary(label: str) -> bool:
    """Stricter, for a row of a list, where a lone "Delta" or "Total" is more likely a bidder."""
    plain = {word for word in words(label) if word.isalnum()}
    return plain <= _PLAIN | _TELLING and bool(plain & {*_TELLING, "target", "price", "preis", "precio", "min", "max"})
