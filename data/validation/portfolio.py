"""The Families, Suppliers and Offers tables as a portfolio."""

import math
from collections import defaultdict
from typing import NamedTuple

from data import fields as f
from data.factors import FactorSet
from data.fields import Field
from data.files.sheet import shown
from data.issues import Issue, Place
from data.tables import Row, Tables
from data.text import id_key
from data.validation.attributes import Attributes, of_families, of_suppliers
from data.validation.cells import Entry, Findings, Names
from data.validation.countries import Countries
from data.validation.estimates import Estimates, add_states
from data.validation.families import build_family, remarks_on_todays_prices, remarks_on_units, unit_of, why_unawarded
from data.validation.goal_columns import GoalColumn
from data.validation.offers import build_offer
from data.validation.own_goals import read_own_goals
from data.validation.places import Places, places_of, setting_entry, warn_about_routes
from data.validation.risk import build_assessment, computed_scores
from data.validation.routes import Routes
from data.validation.suspicions import suspect_names, suspect_no_competition, suspect_offers, suspect_split_families
from model.problem import Family, Goal, Portfolio, Supplier
from model.risk.assessment import Assessment


class Basis(NamedTuple):
    """The settings and goals that a portfolio depends on."""

    factors: FactorSet
    deliver_to: str
    uses_ratings: bool
    goal_columns: tuple[GoalColumn, ...]


class Catalogue(NamedTuple):
    """The portfolio, and what the other tables need to refer to it."""

    portfolio: Portfolio
    families: Names
    suppliers: Names
    countries: Names
    attributes: Attributes  # of suppliers
    family_attributes: Attributes
    assessment: Assessment
    risk_warnings: tuple[str, ...]
    basis: Basis
    transport_sources: str
    unawarded: dict[str, str]  # why nobody can supply it, by family; these are not in the portfolio
    listed: dict[str, Family]  # the unawarded too
    places: Places


def build_portfolio(tables: Tables, basis: Basis, findings: Findings) -> Catalogue:
    families, suppliers = Names("family"), Names("supplier")
    for entry in findings.entries(tables, f.FAMILIES):
        families.add(entry, f.FAMILY, findings)
        if entry.blank(f.DEMAND):
            findings.blank(entry, f.DEMAND)
    for entry in findings.entries(tables, f.SUPPLIERS):
        suppliers.add(entry, f.SUPPLIER, findings)
    _add_long_names(suppliers)
    countries = Countries(suppliers, findings)
    if not any(row.values for row in tables[f.OFFERS]):
        findings.issues.append(Issue(Place(f.OFFERS.name), "There are no offers.", "Add a row for each quote."))
    grouped = _group_offers(tables, families, suppliers, findings)

    pairs = [
        (entry, suppliers.entries[name])
        for offers in grouped.values()
        for name, rows in offers.items()
        for entry in rows
        if entry.is_primary
    ]
    primaries = [offer for offer, _ in pairs]
    quoting = list({id(supplier): supplier for _, supplier in pairs}.values())
    estimates = Estimates(families, setting_entry(tables, basis.deliver_to))
    attributes = of_suppliers(tables, suppliers, grouped)
    if estimates.is_wanted:
        add_states(suppliers, attributes)
    routes = Routes(grouped, suppliers, basis.factors, estimates, findings)
    routes.add_legs(findings.entries(tables, f.LEGS), families, suppliers)
    routes.add_distances([*quoting, *primaries])
    earlier = len(findings.warnings)
    assessment = build_assessment(tables, suppliers, countries, findings, uses_ratings=basis.uses_ratings)
    scores = computed_scores(assessment.in_plan, quoting, findings) if assessment.in_plan.rated else {}
    risk_warnings = tuple(findings.warnings[earlier:])
    production = _all_or_none(primaries, f.PRODUCTION, "offers", findings)
    units = {name: unit_of(entry) for name, entry in families.entries.items()}
    has_data = {
        Goal.COST: True,
        Goal.LEAD_TIME: _all_or_none(primaries, f.LEAD_TIME, "offers", findings),
        Goal.RISK: assessment.in_plan.rated or _all_or_none(quoting, f.RISK, "suppliers", findings),
    }
    first_defaults = len(findings.defaults)

    own = read_own_goals(basis.goal_columns, grouped, suppliers, units, findings)

    listed, unawarded = {}, {}
    for name, entry in families.entries.items():
        rows = grouped.get(name, {})
        offers = (
            build_offer(name, units[name], rows[s], suppliers.entries[s], routes, own, findings) for s in rows if s
        )
        listed[name] = build_family(entry, units[name], tuple(filter(None, offers)), rows, suppliers, findings)
        if reason := why_unawarded(listed[name]):
            unawarded[name] = reason
    transport = routes.known and any(unit.weighed for unit in units.values())
    has_data[Goal.EMISSIONS] = production or transport
    findings.defaults[first_defaults:first_defaults] = _defaults_used(has_data, primaries, production, transport)
    family_attributes = of_families(tables, families, grouped)
    places = places_of(tables, basis.deliver_to, routes, estimates, families, family_attributes, findings)
    warn_about_routes(estimates, suppliers, findings)
    built = [family for name, family in listed.items() if name not in unawarded]
    if not built and not findings.issues:
        for name, reason in unawarded.items():
            cure = "Add an offer, lower the demand or raise a capacity, and check that the units agree."
            findings.error(families.entries[name], f.DEMAND, reason, cure)
    suspect_offers(grouped, units, findings)
    suspect_no_competition(built, findings)
    suspect_split_families(built, findings)
    suspect_names(families, findings)
    suspect_names(suppliers, findings)
    portfolio = Portfolio(
        tuple(built),
        tuple(_supplier(name, entry, scores) for name, entry in suppliers.entries.items()),
        (*(goal for goal in Goal if has_data[goal]), *own.goals),
        has_estimated_routes=transport and routes.has_estimates,
    )
    findings.warnings[:0] = remarks_on_units(portfolio, with_routes=routes.known)
    findings.warnings[:0] = remarks_on_todays_prices(portfolio)
    if scores:
        attributes[f.RISK.name] = attributes.get(f.RISK.name, {}) | {name: shown(x) for name, x in scores.items()}
    sources = routes.sources() if transport else ""
    return Catalogue(
        portfolio,
        families,
        suppliers,
        countries,
        attributes,
        family_attributes,
        assessment,
        risk_warnings,
        basis,
        sources,
        unawarded,
        listed,
        places,
    )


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
            own = Entry(f.SUPPLIERS, len(suppliers.entries), Row({f.SUPPLIER.id: supplier}), {f.SUPPLIER: supplier})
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
        good.get(f.SUPPLIER_FIXED_COST, 0.0),
    )
