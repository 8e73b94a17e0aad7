"""Values that are allowed but probably wrong."""

import statistics
from collections import defaultdict

from data import fields as f
from data.text import id_key
from data.validation.cells import Entry, Findings, Names
from data.validation.offers import is_primary
from model.wording import listing, number

_ODD_RATIO = 100  # far beyond any real spread of bids, and well short of a slip between kg and t
_LOW_KG_PER_T = 12  # few products emit less; many emit 0.3 to 12 tonnes per tonne


def suspect_offers(grouped: dict[str, dict[str, list[Entry]]], findings: Findings) -> None:
    emitting = []
    for family, offers in grouped.items():
        rows = [entry for entries in offers.values() for entry in entries]
        for entry in rows:
            if entry.good.get(f.PRICE) == 0:
                findings.warn(entry, f.PRICE, f"the price for {family} is 0. If that means no bid, delete the offer.")
            if entry.good.get(f.CAPACITY) == 0:
                findings.warn(entry, f.CAPACITY, "the capacity is 0, so it gets no order but may still be a backup.")
        primaries = list(filter(is_primary, rows))
        for field in (f.PRICE, f.PRODUCTION):
            _suspect_outliers(family, [entry for entry in primaries if entry.good.get(field)], field, findings)
        emitting += [entry for entry in primaries if entry.good.get(f.PRODUCTION)]
    if emitting and statistics.median(entry.good[f.PRODUCTION] for entry in emitting) < _LOW_KG_PER_T:
        findings.warn(
            emitting[0],
            f.PRODUCTION,
            "production emissions are very low for kg CO2e per t. If they are t per t, or kg per kg, "
            "they count 1,000 times too little: name that unit in the header.",
        )


def _suspect_outliers(family: str, entries: list[Entry], field: f.Field, findings: Findings) -> None:
    values = [entry.good[field] for entry in entries]
    usual = statistics.median_high(values) if values else 0.0
    for entry, value in zip(entries, values, strict=True):
        if (ratio := max(value / usual, usual / value)) >= _ODD_RATIO:
            size = f"{number(float(f'{ratio:.2g}'))} times {'higher' if value > usual else 'lower'}"
            findings.warn(entry, field, f"this is about {size} than other offers for {family}. Check its unit.")


def suspect_names(names: Names, findings: Findings) -> None:
    alike = defaultdict(list)
    for name in names.entries:
        if any(map(str.isalpha, name)) and not any(map(str.isdigit, name)):
            alike["".join(filter(str.isalnum, id_key(name)))].append(f"“{name}”")
    for group in (group for group in alike.values() if len(group) > 1):
        findings.warnings.append(f"{listing(group)} differ only in punctuation, but are not taken as one.")
