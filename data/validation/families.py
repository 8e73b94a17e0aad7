"""One row of Families, with its offers, as a family of the model."""

import math
from collections.abc import Iterator

from data import fields as f
from data.reading.measures import UNITS, in_tonnes, is_known_unit, measure_of, pieces_in, tonnes_in
from data.text import shortened, squashed
from data.validation.cells import Entry, Findings, Names
from model.inputs.weighting import in_mixed_units
from model.problem import Family, Offer, Portfolio, Problem, Unit
from model.rounding import MOST_PIECES_COUNTED, clean
from wording.phrases import listing, number, quantity

GIVE_WEIGHTS = f"Fill in {f.UNIT_WEIGHT.name} under Families."
_SHARE_ROUNDING = 1.0  # three times 33% is a whole
_FAR = 3  # times the highest bid, or the lowest one's part
_NOBODY = ("", "none", "new", "npera")


def unit_of(entry: Entry) -> Unit:
    name = entry.good.get(f.UNIT, "t")
    tonnes = tonnes_in(name, entry.good.get(f.UNIT_WEIGHT))
    return Unit(name, tonnes) if tonnes else Unit(name, weighed=False)


def build_family(
    entry: Entry,
    unit: Unit,
    offers: tuple[Offer, ...],
    rows: dict[str, list[Entry]],
    suppliers: Names,
    findings: Findings,
) -> Family:
    good = entry.good
    _check_multiples(entry, unit, rows, findings)
    current, written = _current(entry, rows, suppliers, findings), good.get(f.CURRENT, "")
    has_left = not current and good.get(f.CURRENT_PRICE) and squashed(written) not in _NOBODY
    return Family(
        good[f.FAMILY],
        in_tonnes(f.DEMAND, good.get(f.DEMAND, 1.0), unit.tonnes),
        offers,
        current,
        good.get(f.MAX_PRIMARIES),
        good.get(f.BACKUPS),
        unit,
        good.get(f.DESCRIPTION, ""),
        in_tonnes(f.CURRENT_PRICE, good[f.CURRENT_PRICE], unit.tonnes) if f.CURRENT_PRICE in good else None,
        (suppliers.find(written) or written) if has_left else "",
        "t" if unit.weighed else repr(measure_of(unit.name)),
        piece_t=_piece_t(unit, good.get(f.DEMAND, 1.0)),
        switching_cost=good.get(f.SWITCHING_COST, 0.0),
    )


def _check_multiples(family: Entry, unit: Unit, rows: dict[str, list[Entry]], findings: Findings) -> None:
    """A solver cannot count millions of lots, unless they are single pieces."""
    demand = family.good.get(f.DEMAND, 1.0)
    for offer in (offer for own in rows.values() for offer in own if offer.good.get(f.MULTIPLE)):
        multiple = offer.good[f.MULTIPLE]
        is_one_piece = _piece_t(unit, demand) and clean(multiple * (pieces_in(unit.name) or 0)) == 1
        if demand > MOST_PIECES_COUNTED * multiple and not is_one_piece:
            problem = f"The demand is over {MOST_PIECES_COUNTED:,} times this multiple, which is too fine to plan with."
            findings.error(offer, f.MULTIPLE, problem, "Clear the cell, or give a larger multiple.")


def _piece_t(unit: Unit, demand: float) -> float | None:
    """A demand that is not whole, such as a forecast, cannot be met in whole pieces."""
    pieces = pieces_in(unit.name)
    return unit.tonnes / pieces if pieces and clean(demand * pieces).is_integer() else None


def remarks_on_fractions(problem: Problem) -> Iterator[str]:
    if not problem.sourcing.whole_units:
        return
    named = (x for x in problem.portfolio.families if x.unit.name != UNITS and is_known_unit(x.unit.name))
    if odd := [f"{x.name} ({quantity(x.demand_t, x.unit)})" for x in named if pieces_in(x.unit.name) and not x.piece_t]:
        yield f"The demand for {listing(odd)} is not a whole number, so nor are the orders. Round it under Families."


def remarks_on_todays_prices(portfolio: Portfolio) -> Iterator[str]:
    """One for a case, beside bids for a piece, would show a saving of 99%."""
    far = []
    for family in portfolio.families:
        bids = [terms.price for offer in family.offers for terms in offer.breaks if terms.price]
        if family.current_price and bids and not min(bids) / _FAR <= family.current_price <= max(bids) * _FAR:
            today, lowest = (number(price * family.unit.tonnes, 6) for price in (family.current_price, min(bids)))
            far.append(f"{family.name} ({today}, and bids from {lowest})")
    if far:
        yield (
            f"Today's cost and the saving may be wrong. The Current price is far from every bid for {listing(far, 3)}. "
            "If it is for another unit or pack, correct it under Families."
        )


def why_unawarded(family: Family) -> str:
    name = f"{family.name} ({shortened(family.description, 60)})" if family.description else family.name
    if not family.offers:
        return f"Your data has no usable offer for {name}."
    capacity_t = sum(max(terms.capacity_t for terms in offer.breaks) for offer in family.offers)
    if capacity_t < family.demand_t * (1 - 1e-9):
        needed, offered = quantity(family.demand_t, family.unit), quantity(capacity_t, family.unit)
        return f"{name} needs {needed}, but all its capacities add up to {offered}."
    return ""


def remark_on_weights(portfolio: Portfolio) -> str:
    """For where there are routes. Empty if every family has a weight."""
    unweighed = listing(family.name for family in portfolio.families if not family.unit.weighed)
    return unweighed and f"Transport emissions leave out {unweighed}, whose weight is not known. {GIVE_WEIGHTS}"


def remarks_on_units(portfolio: Portfolio, *, with_routes: bool) -> Iterator[str]:
    families = portfolio.families
    if with_routes and (remark := remark_on_weights(portfolio)):
        yield remark
    capped = any(supplier.total_capacity_t < math.inf for supplier in portfolio.suppliers)
    if capped and in_mixed_units(families):
        yield f"Families are in different units, which count one for one in {f.TOTAL_CAPACITY.label}. {GIVE_WEIGHTS}"
    elif capped and any(family.unit.tonnes != 1 for family in families):
        yield f"{f.TOTAL_CAPACITY.label} is in tonnes, because every family has a weight."


def _current(
    entry: Entry, rows: dict[str, list[Entry]], suppliers: Names, findings: Findings
) -> tuple[tuple[str, float], ...]:
    name, written = entry.good[f.FAMILY], entry.good.get(f.CURRENT)
    named = written and suppliers.find(written)
    if shares := _current_shares(name, rows, findings):
        if named and named not in shares:
            cure = "Give it one, or clear this cell."
            findings.error(entry, f.CURRENT, f"{named} has no current share of {name}.", cure)
        return tuple(sorted(shares.items()))
    if named and named in rows:
        return ((named, 1.0),)
    if written and rows and squashed(written) not in _NOBODY:
        close = None if named else findings.similar(written, suppliers)
        remark = f"{named or written} has no offer for {name}."
        if not entry.good.get(f.CURRENT_PRICE):
            remark += f" Fill in {f.CURRENT_PRICE.name} to compare with today there."
        if close or not entry.good.get(f.CURRENT_PRICE):
            findings.warn(entry, f.CURRENT, remark + (f" Did you mean “{close}”?" if close else ""), once=written)
    return ()


def _current_shares(name: str, rows: dict[str, list[Entry]], findings: Findings) -> dict[str, float]:
    """As fractions that add up to 1."""
    given = [(supplier, x) for supplier, offers in rows.items() for x in offers if x.good.get(f.CURRENT_SHARE)]
    shares: dict[str, float] = {}
    for supplier, offer in given:
        if shares.setdefault(supplier, offer.good[f.CURRENT_SHARE]) != offer.good[f.CURRENT_SHARE]:
            findings.error(offer, f.CURRENT_SHARE, f"{supplier} has two current shares of {name}.", "Keep one.")
    total = math.fsum(shares.values())
    if abs(total - 1) <= _SHARE_ROUNDING / 100:
        findings.defaults.append("Current shares that add up to 1 were read as fractions: 0.6 is 60%.")
    elif shares and abs(total - 100) > _SHARE_ROUNDING:
        problem = f"The current shares of {name} add up to {number(total)}%."
        findings.error(given[-1][1], f.CURRENT_SHARE, problem, "Make them add up to 100.")
    return {supplier: share / total for supplier, share in shares.items()}
