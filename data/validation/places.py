"""Where goods go, and what about their routes deserves a second look."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from data import fields as f
from data.places.countries import country_code
from data.places.finding import find_place
from data.places.globe import km_between
from data.reading import roles
from data.reading.header_words import read_header
from data.tables import Row, Tables
from data.validation.attributes import Attributes, groups_by
from data.validation.cells import Entry, Findings, Names
from data.validation.estimates import EstimatedRoute, Estimates, PlaceInDoubt, ends_of, mode_asked, whereabouts
from data.validation.routes import Routes
from wording.phrases import listing

_JOINS_WITHIN_KM = 30
_POINTLESS_VOYAGE = 1.5  # where the ways to and from the ports are so many times the straight line


class Places(NamedTuple):
    has_routes: bool  # typed or estimated
    destinations: dict[str, str]  # by family, as they are written
    sites: dict[str, list[str]]  # the families of each, where there are several
    about_sites: str  # the warning that several are taken to be at one place, if they are
    estimated: tuple[EstimatedRoute, ...]
    doubts: tuple[PlaceInDoubt, ...]
    legs: list[Row]  # the Legs table, with those estimates


def setting_entry(tables: Tables, deliver_to: str) -> Entry | None:
    for position, row in enumerate(tables[f.SETTINGS] if deliver_to else []):
        if row.get(f.SETTING) == f.DELIVER_TO.name and row.get(f.VALUE) is not None:
            return Entry(f.SETTINGS, position, row, {f.DELIVER_TO: deliver_to})
    return None


def places_of(
    tables: Tables,
    deliver_to: str,
    routes: Routes,
    estimates: Estimates,
    families: Names,
    attributes: Attributes,
    findings: Findings,
) -> Places:
    """Once every offer has its route. `attributes` are the families'."""
    sites = _sites(attributes, families)
    unplaced = [site for site, own in sites.items() if any(families.entries[x].blank(f.DELIVER_TO) for x in own)]
    about_sites = ""
    if deliver_to and estimates.routes and len(unplaced) > 1:
        about_sites = f"The sites {listing(unplaced)} are all taken to be at {deliver_to}."
        findings.warnings.append(about_sites)
    if typed := routes.typed_for_several_places:
        findings.warnings.append(
            f"For {listing(typed)}, one typed route counts for goods that go to different places. "
            "Type one for each offer, or clear it to have each estimated."
        )
    legs = estimates.table(tables[f.LEGS])
    return Places(routes.known, estimates.destinations, sites, about_sites, estimates.routes, estimates.doubts, legs)


def warn_about_routes(estimates: Estimates, suppliers: Names, findings: Findings) -> None:
    for leg in estimates.left_over():
        remark = "you edited this route, but it is for other places or another mode now, and is not used."
        findings.warn(leg, f.ESTIMATED_FOR, remark, once=leg.good[f.ESTIMATED_FOR])
    findings.warnings += pointless_voyages(estimates.routes)
    for route in estimates.routes:
        if not _joins_up(route, suppliers.entries[route.supplier]):
            remark = (
                f"the legs of {route.supplier} do not lead from its place to {route.to}, so its emissions may be "
                "wrong. Delete them all to have the route estimated again, or replace it with legs of your own."
            )
            findings.warn(route.legs[0], f.ESTIMATED_FOR, remark)
    for name in dict.fromkeys(route.supplier for route in estimates.routes):
        _suspect_country(suppliers.entries[name], findings)


def pointless_voyages(routes: Sequence[EstimatedRoute]) -> Iterator[str]:
    for route in routes:
        on_land = sum(leg.good.get(f.DISTANCE, 0.0) for leg in route.legs if leg.good.get(f.MODE) != "Sea")
        is_asked_for = mode_asked(route.legs[0]) == "Sea" and not route.is_edited
        if is_asked_for and (ends := ends_of(route.legs)) and on_land > _POINTLESS_VOYAGE * km_between(*ends):
            yield (
                f"By sea, {route.supplier} needs {on_land:,.0f} km by truck to and from the ports, although it is only "
                f"{km_between(*ends):,.0f} km from {route.to}. Check its Mode."
            )


def _joins_up(route: EstimatedRoute, supplier: Entry) -> bool:
    """It does not where a leg was deleted or copied."""
    start, end, legs = whereabouts(supplier).spot, find_place(route.to).spot, [ends_of([leg]) for leg in route.legs]
    if not (start and end and all(legs)):
        return True
    points = [start.point, *(point for leg in legs for point in leg), end.point]
    return all(km_between(one, other) < _JOINS_WITHIN_KM for one, other in zip(points[::2], points[1::2], strict=True))


def _suspect_country(supplier: Entry, findings: Findings) -> None:
    """Atlanta, Georgia is not in the Caucasus."""
    spot, code = whereabouts(supplier).spot, country_code(supplier.good.get(f.COUNTRY, ""))
    if spot and code and spot.country != code:
        remark = f"its route starts in {spot.name}, but rules and ratings go by this country. Correct the Country."
        findings.warn(supplier, f.COUNTRY, remark)


def _sites(attributes: Attributes, families: Names) -> dict[str, list[str]]:
    column = next((x for x in attributes if read_header(x, (roles.SITE,))), None)
    sites = groups_by(attributes[column], families.entries) if column else {}
    sites.pop("", None)
    return sites if len(sites) > 1 else {}
