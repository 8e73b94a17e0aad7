"""Today as a fact: today's shares at the Current price, or else at the incumbent's bid. No setting moves it."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from model.inputs.discounts import families_of
from model.inputs.rules import pinned_bid, rejected_bid
from model.plan import Order
from model.problem import AnyGoal, Discount, Family, Goal, Offer, Pick, Portfolio, Problem, Supplier
from model.rounding import SLACK

_MOST_BORROWED = 0.1  # of the value of all families
_UNNAMED = "Today's supplier"


def has_today(portfolio: Portfolio) -> bool:
    return any(family.current or family.current_price for family in portfolio.families)


def unknown_today(portfolio: Portfolio) -> frozenset[AnyGoal]:
    """Without the current supplier's bid, only a price is known.

    Other bids stand in for the other goals. Where they do so for too much of the value, those goals are unknown.
    """
    values = [(family.demand_t * family.median_bid, bool(family.current)) for family in portfolio.families]
    borrowed = math.fsum(value for value, is_known in values if not is_known)
    is_small = borrowed <= _MOST_BORROWED * math.fsum(value for value, _ in values)
    return frozenset() if is_small else frozenset((*Goal, *portfolio.own_goals)) - {Goal.COST}


class _Priced(NamedTuple):
    """The lowest is best."""

    is_below_minimum: bool
    is_above_capacity: bool
    cost: float
    order: Order


def current_orders(family: Family) -> tuple[Order, ...]:
    return tuple(_priced(family, supplier, share).order for supplier, share in sorted(family.current))


def _priced(family: Family, supplier: str, share: float) -> _Priced:
    """At the cheapest price break that it reaches, if possible within capacity. If it reaches none, at the first."""
    offer = family.offer(supplier)
    assert offer is not None, "validation keeps only current suppliers that have an offer"
    tonnes = share * family.demand_t
    choices = [
        _Priced(
            terms.minimum_t > tonnes * (1 + SLACK),
            terms.capacity_t < tonnes * (1 - SLACK),
            terms.cost_of(tonnes),
            Order(supplier, tonnes, index),
        )
        for index, terms in enumerate(offer.breaks)
    ]
    return min((choice for choice in choices if not choice.is_below_minimum), default=choices[0])


def as_of_today(problem: Problem) -> Problem:
    """The problem in which every family has current suppliers, whose offers are at today's prices."""
    return replace(problem, portfolio=_todays_portfolio(problem.portfolio))


@lru_cache(maxsize=4)
def _todays_portfolio(portfolio: Portfolio) -> Portfolio:
    if all(family.current and not family.current_price for family in portfolio.families):
        return portfolio
    suppliers = dict(portfolio.supplier)
    families = tuple(_todays_family(family, suppliers) for family in portfolio.families)
    # A supplier that only stands in has no fixed cost today, since that guess would swell the saving.
    named = {name for x in portfolio.families for name in (*dict(x.current), x.former_supplier)}
    listed = tuple(x if x.id in named else replace(x, fixed_cost=0.0) for x in suppliers.values())
    today = replace(portfolio, families=families, suppliers=listed)
    return replace(today, discounts=tuple(x for x in portfolio.discounts if _applies_today(x, today)))


def _applies_today(discount: Discount, today: Portfolio) -> bool:
    """A discount is part of a bid, so it does not come off a Current price."""
    return not any(x.current_price and discount.supplier in dict(x.current) for x in families_of(discount, today))


def _todays_family(family: Family, suppliers: dict[str, Supplier]) -> Family:
    """Adds any supplier that it has to name."""
    offers, current = family.offers, family.current
    if not current:
        own = _standing_in(family, suppliers)
        offers, current = (*(x for x in offers if x.supplier != own.supplier), own), ((own.supplier, 1.0),)
    elif price := family.current_price:
        offers = tuple(_at_price(offer, price) if offer.supplier in dict(current) else offer for offer in offers)
    return replace(family, offers=offers, current=current, usual_price=family.median_bid)


def _standing_in(family: Family, suppliers: dict[str, Supplier]) -> Offer:
    """The lowest bid, with the cleanest bid's emissions: a carbon charge that is a guess must not swell the saving."""
    lowest = min(_priced(family, offer.supplier, 1.0) for offer in family.offers).order
    bid = next(offer for offer in family.offers if offer.supplier == lowest.supplier).breaks[lowest.price_break]
    cleanest = min((terms for offer in family.offers for terms in offer.breaks), key=lambda terms: terms.kg_per_t)
    terms = cleanest._replace(lead_time_days=bid.lead_time_days, own=bid.own, capacity_t=math.inf, minimum_t=0.0)
    if not family.current_price:
        money = {
            name: getattr(bid, name) for name in ("price", "fixed_cost", "transport_cost", "order_freight", "duty")
        }
        return Offer(lowest.supplier, (terms._replace(**money),))
    name = family.former_supplier or _UNNAMED
    known = suppliers.get(name, Supplier(name))
    suppliers[name] = replace(known, risk_score=known.risk_score or suppliers[lowest.supplier].risk_score)
    delivered = terms._replace(fixed_cost=0.0, transport_cost=0.0, order_freight=0.0, duty=0.0)
    return Offer(name, (delivered._replace(price=family.current_price),))


def _at_price(offer: Offer, price: float) -> Offer:
    return offer._replace(breaks=tuple(terms._replace(price=price) for terms in offer.breaks))


def known_part(problem: Problem) -> Problem:
    """Today's problem for the families whose supplier is known, under the limits that those alone can break."""
    known = {x.name for x in problem.portfolio.families if x.has_known_supplier}
    is_whole, rules = len(known) == len(problem.portfolio.families), []
    for rule in problem.rules:
        if pinned_bid(rule) or rejected_bid(rule):  # a choice among the new bids, which today cannot break
            continue
        names = tuple(name for name in rule.families.names if name in known)
        is_by_family = rule.families.pick is Pick.EACH or not rule.bound
        if rule.families.names:
            any_known, all_known = bool(names), names == rule.families.names
        else:
            any_known, all_known = True, is_whole
        if all_known or (is_by_family and any_known):
            rules.append(replace(rule, families=replace(rule.families, names=names)))
    portfolio = as_of_today(problem).portfolio
    families = tuple(family for family in portfolio.families if family.name in known)
    return replace(problem, portfolio=replace(portfolio, families=families), rules=tuple(rules))
