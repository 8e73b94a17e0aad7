"""One supplier's rows for one family, as price breaks and backup quotes."""

from typing import Any

from data import fields as f
from data.reading.measures import in_tonnes, pieces_in
from data.validation.cells import Entry, Findings
from data.validation.own_goals import OwnValues
from data.validation.routes import ByMode, Routes
from model.problem import BackupQuote, Offer, Terms, Unit
from model.rounding import clean

TERMS = {
    f.PRICE: "price",
    f.FIXED_COST: "fixed_cost",
    f.TRANSPORT_COST: "transport_cost",
    f.LEAD_TIME: "lead_time_days",
    f.PRODUCTION: "production_kg_per_t",
    f.CAPACITY: "capacity_t",
    f.MINIMUM: "minimum_t",
    f.ORDER_FREIGHT: "order_freight",
    f.MULTIPLE: "multiple_t",
}


def build_offer(
    family: str, unit: Unit, rows: list[Entry], supplier: Entry, routes: Routes, own: OwnValues, findings: Findings
) -> Offer | None:
    name = supplier.good[f.SUPPLIER]
    breaks: dict[float, Entry] = {}
    quotes: dict[int, Entry] = {}
    for entry in rows:
        if entry.is_primary:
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
    per_break = (f.CAPACITY, f.FIXED_COST, f.TRANSPORT_COST, f.MULTIPLE) if len(primaries) > 1 else ()
    given = [field for field in per_break if any(entry.good.get(field) for entry in primaries)]
    terms = []
    for entry in primaries:
        if entry.blank(f.PRICE):
            findings.blank(entry, f.PRICE)
        transport = _transport(routes.by_mode(family, supplier, entry), unit)
        terms.append(
            Terms(
                **{"price": 0.0, "duty": supplier.good.get(f.DUTY, 0.0) / 100, **_filled(entry, unit), **transport},
                own=own.of(entry),
                own_blanks=own.blanks_of(entry),
            )
        )
        if terms[-1].minimum_t > terms[-1].capacity_t:
            findings.warn(entry, f.MINIMUM, "the minimum order is above the capacity, so no order can be placed.")
        elif terms[-1].multiple_t > terms[-1].capacity_t:
            findings.warn(entry, f.MULTIPLE, "the order multiple is above the capacity, so no order can be placed.")
        if f.MULTIPLE in entry.good and not clean(entry.good[f.MULTIPLE] * (pieces_in(unit.name) or 0.0)).is_integer():
            findings.error(entry, f.MULTIPLE, f"{family} comes in whole pieces.", "Give a whole number.")
        for field in given:
            if entry.blank(field):
                findings.warn(
                    entry, field, f"{field.label} is blank on this price break only, which means {field.when_blank}."
                )
    backups = []
    for level, entry in sorted(quotes.items()):
        filled = _filled(entry, unit)
        if own.of(entry) != own.of(primaries[0]):
            filled["own"] = own.of(entry)
        if any(field in entry.good for field in f.ROUTE):
            filled |= _transport(routes.by_mode(family, supplier, primaries[0], entry), unit)
        backups.append(BackupQuote(level, tuple(sorted(filled.items()))))
    return Offer(name, tuple(terms), tuple(backups))


def _filled(entry: Entry, unit: Unit) -> dict[str, Any]:
    """The row's terms in the model's units, with the price net of its discount."""
    filled = {TERMS[x]: in_tonnes(x, value, unit.tonnes) for x, value in entry.good.items() if x in TERMS}
    if entry.good.get(f.DISCOUNT) and "price" in filled:
        filled["price"] = float(f"{filled['price'] * (1 - entry.good[f.DISCOUNT] / 100):.12g}")
    if f.DUTY in entry.good:
        filled["duty"] = entry.good[f.DUTY] / 100
    return filled


def _transport(by_mode: ByMode, unit: Unit) -> dict[str, Any]:
    by_mode = by_mode if unit.weighed else ()  # a piece is never a tonne
    return {"by_mode": by_mode, "transport_kg_per_t": sum((kg for _, kg in by_mode), 0.0)}
