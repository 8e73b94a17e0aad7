"""The Families, Suppliers and Offers tables as a portfolio."""

import math
from collections import defaultdict
from typing import NamedTuple

from data import fields as f
from data.factors import FactorSet
from data.fields import Field
from data.files.sheet import shown
from data.issues import Issue, Place
from data.reading.marks import TONNES, mark_of
from data.tables import Row, Tables
from data.text import id_key, squashed
from data.validation.cells import Entry, Findings, Names
from data.validation.offers import build_offer, is_primary
from data.validation.risk import build_assessment, computed_scores
from data.validation.routes import Routes
from data.validation.suspicions import suspect_names, suspect_offers, suspect_split_families
from model.problem import Family, Goal, Offer, Portfolio, Supplier, Unit
from model.risk.assessment import Assessment
from model.wording import number, quantity

_SHARE_ROUNDING = 1.0  # three times 33% is a whole


class Catalogue(NamedTuple):
    """The portfolio, and what the other tables need to refer to it."""

    portfolio: Portfolio
    families: Names
    suppliers: Names
    attributes: dict[str, dict[str, str]]  # by column, then by supplier
    assessment: Assessment
    risk_warnings: tuple[str, ...]
    factors: FactorSet
    transport_sources: str


def build_portfolio(tables: Tables, factors: FactorSet, findings: Findings) -> Catalogue:
    families, suppliers = Names("family"), Names("supplier")
    for entry in findings.entries(tables, f.FAMILIES):
        families.add(entry, f.FAMILY, findings)
        if entry.blank(f.DEMAND):
            findings.blank(entry, f.DEMAND)
    for entry in findings.entries(tables, f.SUPPLIERS):
        suppliers.add(entry, f.SUPPLIER, findings)
    _add_long_names(suppliers)
    countries = Names("country")
    for entry in (entry for entry in suppliers.entries.values() if f.COUNTRY in entry.good):
        if not countries.find(entry.good[f.COUNTRY]):
            countries.add(entry, f.COUNTRY, findings)
        entry.good[f.COUNTRY] = countries.find(entry.good[f.COUNTRY])
    if not any(row.values for row in tables[f.OFFERS]):
        findings.issues.append(Issue(Place(f.OFFERS.name), "There are no offers.", "Add a row for each quote."))
    grouped = _group_offers(tables, families, suppliers, findings)

    pairs = [
        (entry, suppliers.entries[name])
        for offers in grouped.values()
        for name, rows in offers.items()
        for entry in rows
        if is_primary(entry)
    ]
    primaries = [offer for offer, _ in pairs]
    quoting = list({id(supplier): supplier for _, supplier in pairs}.values())
    routes = Routes(factors, findings)
    routes.add_legs(findings.entries(tables, f.LEGS), families, suppliers)
    routes.add_distances([*quoting, *primaries])
    earlier = len(findings.warnings)
    assessment = build_assessment(tables, suppliers, countries, findings)
    scores = computed_scores(assessment, quoting, findings) if assessment.rated else {}
    risk_warnings = tuple(findings.warnings[earlier:])
    production = _all_or_none(primaries, f.PRODUCTION, "offers", findings)
    has_data = {
        Goal.COST: True,
        Goal.LEAD_TIME: _all_or_none(primaries, f.LEAD_TIME, "offers", findings),
        Goal.RISK: assessment.rated or _all_or_none(quoting, f.RISK, "suppliers", findings),
        Goal.EMISSIONS: production or routes.known,
    }
    findings.defaults += _defaults_used(has_data, primaries, production, routes.known)

    built = []
    for name, entry in families.entries.items():
        rows = grouped.get(name, {})
        offers = (build_offer(name, s, rows[s], suppliers.entries[s], routes, findings) for s in rows if s)
        built.append(_family(name, entry, tuple(filter(None, offers)), rows, suppliers, findings))
    suspect_offers(grouped, findings)
    suspect_split_families(built, findings)
    suspect_names(families, findings)
    suspect_names(suppliers, findings)
    portfolio = Portfolio(
        tuple(built),
        tuple(_supplier(name, entry, scores) for name, entry in suppliers.entries.items()),
        tuple(goal for goal in Goal if has_data[goal]),
    )
    attributes = _attributes(tables, suppliers, grouped)
    if scores:
        attributes[f.RISK.name] = attributes.get(f.RISK.name, {}) | {name: shown(x) for name, x in scores.items()}
    return Catalogue(portfolio, families, suppliers, attributes, assessment, risk_warnings, factors, routes.sources())


def _add_long_names(suppliers: Names) -> None:
    """A supplier may be referred to by its Name, where that is unique."""
    by_name = defaultdict(list)
    for code, entry in suppliers.entries.items():
        by_name[id_key(entry.good.get(f.NAME, ""))].append(code)
    for name, codes in by_name.items():
        if name and len(codes) == 1:
            suppliers.spelling.setdefault(name, codes[0])


def _group_offers(
    tables: Tables, families: Names, suppliers: Names, findings: Findings
) -> dict[str, dict[str, list[Entry]]]:
    grouped: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    listed = bool(suppliers.entries)
    for entry in findings.entries(tables, f.OFFERS):
        family, supplier = entry.good.get(f.FAMILY), entry.good.get(f.SUPPLIER)
        if supplier and not listed and not suppliers.find(supplier):
            own = Entry(f.SUPPLIERS, len(suppliers.entries), Row({f.SUPPLIER.name: supplier}), {f.SUPPLIER: supplier})
            suppliers.add(own, f.SUPPLIER, findings)
        known_family, known_supplier = family and families.find(family), supplier and suppliers.find(supplier)
        if family and not known_family:
            findings.unknown(entry, f.FAMILY, family, families, "Correct it, or add it to Families with its demand.")
        if supplier and not known_supplier:
            findings.unknown(entry, f.SUPPLIER, supplier, suppliers, "Correct it, or add it to Suppliers.")
        if known_family and known_supplier:
            grouped[known_family][known_supplier].append(entry)
        elif known_family:
            grouped[known_family][""] = []  # it has an offer, though not one that can be used yet
    return grouped


def _all_or_none(entries: list[Entry], field: Field, others: str, findings: Findings) -> bool:
    blanks = [entry for entry in entries if entry.blank(field)]
    if len(blanks) == len(entries):
        return False
    for entry in blanks:
        cure = "Fill it in: a blank is not read as 0. Or clear the whole column to leave it out."
        findings.error(entry, field, f"{field.label} is blank, though other {others} have it.", cure)
    return True


def _defaults_used(has_data: dict[Goal, bool], offers: list[Entry], production: bool, transport: bool) -> list[str]:
    used = [f"There are no data for {goal.label.lower()}, so that goal is off." for goal in Goal if not has_data[goal]]
    if production != transport:
        used.append(f"There are no {'distances' if production else 'production emissions'}, so emissions cover "
                    f"{'production' if production else 'transport'} only.")  # fmt: skip
    for field in (f.FIXED_COST, f.TRANSPORT_COST, f.CAPACITY):
        if blanks := sum(offer.blank(field) for offer in offers):
            where = "any offer" if blanks == len(offers) else f"{blanks:,} of {len(offers):,} offers"
            used.append(f"{field.label} is not given for {where}, and is taken as {field.when_blank}.")
    return used


def _supplier(name: str, entry: Entry, scores: dict[str, float]) -> Supplier:
    good = entry.good
    return Supplier(
        name,
        good.get(f.NAME, ""),
        good.get(f.COUNTRY, ""),
        good.get(f.RISK, scores.get(name, 0.0)),
        good.get(f.TOTAL_CAPACITY, math.inf),
    )


def _family(
    name: str,
    entry: Entry,
    offers: tuple[Offer, ...],
    rows: dict[str, list[Entry]],
    suppliers: Names,
    findings: Findings,
) -> Family:
    demand_t = entry.good.get(f.DEMAND, 1.0)
    unit_name = entry.good.get(f.DISPLAY_UNIT, "t")
    mark = mark_of(unit_name, f.Kind.QUANTITY)
    if mark and mark.unit in TONNES:
        unit = Unit(unit_name, TONNES[mark.unit] * mark.scale)
    else:
        unit = Unit(unit_name, entry.good.get(f.UNIT_WEIGHT, 1000.0) / 1000)
    capacity_t = sum(max(terms.capacity_t for terms in offer.breaks) for offer in offers)
    if not rows:
        findings.error(entry, f.FAMILY, f"Nobody has made an offer for {name}.", "Add an offer, or delete the family.")
    elif f.DEMAND in entry.good and len(offers) == len(rows) and capacity_t < demand_t * (1 - 1e-9):
        findings.error(
            entry,
            f.DEMAND,
            f"{name} needs {quantity(demand_t, unit)}, but all its capacities add up to {quantity(capacity_t, unit)}.",
            "Lower the demand, raise a capacity or add an offer, and check that the units agree.",
        )
    current = _current(name, entry, rows, suppliers, findings)
    return Family(name, demand_t, offers, current, entry.good.get(f.MAX_PRIMARIES), entry.good.get(f.BACKUPS), unit)


def _current(
    name: str, entry: Entry, rows: dict[str, list[Entry]], suppliers: Names, findings: Findings
) -> tuple[tuple[str, float], ...]:
    shares: dict[str, float] = {}
    last = entry
    for supplier, offers in rows.items():
        for offer in (offer for offer in offers if offer.good.get(f.CURRENT_SHARE)):
            last = offer
            if shares.setdefault(supplier, offer.good[f.CURRENT_SHARE]) != offer.good[f.CURRENT_SHARE]:
                findings.error(offer, f.CURRENT_SHARE, f"{supplier} has two current shares of {name}.", "Keep one.")
    written = entry.good.get(f.CURRENT)
    named = written and suppliers.find(written)
    if written and not named and squashed(written) not in ("", "none", "new", "npera"):
        findings.unknown(
            entry, f.CURRENT, written, suppliers, "Correct it, add today's terms as an offer, or clear the cell."
        )
    if shares:
        total = math.fsum(shares.values())
        if abs(total - 1) <= _SHARE_ROUNDING / 100:
            findings.defaults.append("Current shares that add up to 1 were read as fractions: 0.6 is 60%.")
        elif abs(total - 100) > _SHARE_ROUNDING:
            problem = f"The current shares of {name} add up to {number(total)}%."
            findings.error(last, f.CURRENT_SHARE, problem, "Make them add up to 100.")
        if named and named not in shares:
            findings.error(
                entry, f.CURRENT, f"{named} has no current share of {name}.", "Give it one, or clear this cell."
            )
        return tuple((supplier, share / total) for supplier, share in sorted(shares.items()))
    if named and named not in rows:
        findings.warn(entry, f.CURRENT, f"{named} has no offer for {name}, so today's cost of it is not known.")
    return ((named, 1.0),) if named and named in rows else ()


def _attributes(
    tables: Tables, suppliers: Names, grouped: dict[str, dict[str, list[Entry]]]
) -> dict[str, dict[str, str]]:
    """What a rule can select suppliers by: their own columns, and offer columns that never vary for one."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name, entry in suppliers.entries.items():
        for column, value in {**entry.row.values, **{x.name: v for x, v in entry.good.items()}}.items():
            if isinstance(value, str | float):
                found[column][name] = shown(value)
    terms = {field.name for field in f.OFFERS.fields if field not in (f.MODE, f.CARGO)}
    for column in (column for column in tables.headers(f.OFFERS) if column not in terms and column not in found):
        values: dict[str, set[str]] = defaultdict(set)
        for offers in grouped.values():
            for name, rows in offers.items():
                cells = (entry.row.values.get(column) for entry in rows)
                values[name].update(shown(cell) for cell in cells if isinstance(cell, str | float))
        if any(values.values()) and all(len(set(map(id_key, seen))) <= 1 for seen in values.values()):
            found[column] = {name: min(seen) for name, seen in values.items() if seen}
    return dict(found)
