"""One supplier's rows for one family, as price breaks and backup quotes."""

from typing import Any

from data import fields as f
from data.validation.cells import Entry, Findings
from data.validation.routes import ByMode, Routes
from model.problem import BackupQuote, Offer, Terms

TERMS = {
    f.PRICE: "price",
    f.FIXED_COST: "fixed_cost",
    f.TRANSPORT_COST: "transport_cost",
    f.LEAD_TIME: "lead_time_days",
    f.PRODUCTION: "production_kg_per_t",
    f.CAPACITY: "capacity_t",
    f.MINIMUM: "minimum_t",
}


def is_primary(entry: Entry) -> bool:
    return entry.good.get(f.LEVEL) == 1 or entry.blank(f.LEVEL)


def build_offer(
    family: str, name: str, rows: list[Entry], supplier: Entry, routes: Routes, findings: Findings
) -> Offer | None:
    breaks: dict[float, Entry] = {}
    quotes: dict[int, Entry] = {}
    for entry in rows:
        if is_primary(entry):
            first = breaks.setdefault(entry.good.get(f.MINIMUM, 0.0), entry)
        else:
            first = quotes.setdefault(entry.good[f.LEVEL], entry) if f.LEVEL in entry.good else entry
        if first is not entry and (entry.blank(f.MINIMUM) or f.MINIMUM in entry.good):
            twin = first.place(f.PRICE)
            findings.error(
                entry,
                f.PRICE,
                f"{name} already has an offer for {entry.good[f.FAMILY]}, on sheet “{twin.sheet}”, {twin.cell_name}.",
                "Keep one. For price breaks, give each row its own Minimum order.",
            )
    if not breaks:
        if quotes:
            problem = f"{name} has backup terms for this family, but no level 1 row."
            findings.error(quotes[min(quotes)], f.LEVEL, problem, "Add its terms as primary, with Level 1.")
        return None

    primaries = [breaks[minimum] for minimum in sorted(breaks)]
    terms = []
    for entry in primaries:
        if entry.blank(f.PRICE):
            findings.blank(entry, f.PRICE)
        filled = {TERMS[field]: value for field, value in entry.good.items() if field in TERMS}
        terms.append(Terms(**{"price": 0.0, **filled, **_transport(routes.by_mode(family, supplier, entry))}))
        if terms[-1].minimum_t > terms[-1].capacity_t:
            findings.warn(entry, f.MINIMUM, "the minimum order is above the capacity, so no order can be placed.")
        for field in (f.CAPACITY, f.FIXED_COST, f.TRANSPORT_COST) if len(primaries) > 1 else ():
            if entry.blank(field) and any(other.good.get(field) for other in primaries):
                findings.warn(
                    entry, field, f"{field.label} is blank on this price break only, which means {field.when_blank}."
                )
    backups = []
    for level, entry in sorted(quotes.items()):
        filled = {TERMS[field]: value for field, value in entry.good.items() if field in TERMS}
        if any(field in entry.good for field in f.ROUTE):
            filled |= _transport(routes.by_mode(family, supplier, primaries[0], entry))
        backups.append(BackupQuote(level, tuple(sorted(filled.items()))))
    return Offer(name, tuple(terms), tuple(backups))


def _transport(by_mode: ByMode) -> dict[str, Any]:
    return {"by_mode": by_mode, "transport_kg_per_t": sum((kg for _, kg in by_mode), 0.0)}
