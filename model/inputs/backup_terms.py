"""The terms on which a supplier stands by, and what it could take over if it were called."""

from collections import defaultdict
from typing import NamedTuple

from model.plan import Plan
from model.problem import Family, Offer, Problem, Sourcing, Terms
from model.rounding import SLACK, round_down, round_up


def backup_weight_t(family: Family, sourcing: Sourcing) -> float:
    if sourcing.backup_weight_t is not None:
        return sourcing.backup_weight_t
    return (sourcing.backup_weight_share or 0.0) * family.demand_t


def backup_terms(offer: Offer, rank: int, sourcing: Sourcing) -> Terms:
    """As backup number `rank` (1 is the first), whatever the size of the order."""
    terms = offer.breaks[0]
    if len(offer.breaks) > 1:  # what the supplier can deliver does not depend on the price break
        terms = terms._replace(capacity_t=max(other.capacity_t for other in offer.breaks))
    return terms_at_level(offer, terms, rank, sourcing)


def terms_at_level(offer: Offer, terms: Terms, rank: int, sourcing: Sourcing) -> Terms:
    """Each level steps from the one before, and then takes what is quoted for it."""
    for level in range(2, rank + 2):
        terms = terms._replace(
            price=terms.price * (1 + sourcing.backup_price_step),
            fixed_cost=terms.fixed_cost * (1 + sourcing.backup_fixed_cost_step),
            lead_time_days=terms.lead_time_days * (1 + sourcing.backup_lead_time_step),
        )
        for quote in offer.backup_quotes:
            if quote.level == level:
                terms = terms._replace(**dict(quote.filled))
    return terms


class StandIn(NamedTuple):
    terms: Terms
    taken_t: float  # of what is wanted
    bought_t: float  # more than that, where it takes a minimum order

    @property
    def cost(self) -> float:
        return self.terms.cost_of(self.bought_t)


def stand_in(
    problem: Problem, family: Family, offer: Offer, rank: int, wanted_t: float, spare_t: float, *, may_buy_extra: bool
) -> StandIn | None:
    """At the price break that takes most of what is wanted, and among those the cheapest. None if it takes nothing."""
    found, step_t = [], problem.sourcing.step_t(family)
    for own in offer.breaks:
        terms = terms_at_level(offer, own, rank, problem.sourcing)
        least_t, most_t = round_up(terms.minimum_t, step_t), round_down(min(terms.capacity_t, spare_t), step_t)
        taken_t = min(wanted_t, most_t)
        limit_t = most_t if may_buy_extra else taken_t
        if taken_t > SLACK * wanted_t and least_t <= limit_t * (1 + SLACK):
            found.append(StandIn(terms, taken_t, max(taken_t, least_t)))
    return min(found, key=lambda x: (-x.taken_t, x.cost), default=None)


def spare_capacities(problem: Problem, plan: Plan) -> dict[str, float]:
    """What each supplier's own orders leave of its total capacity."""
    busy_t: dict[str, float] = defaultdict(float)
    for _, award in sorted(plan.items()):
        for order in award.orders:
            busy_t[order.supplier] += order.quantity_t
    return {x.id: max(0.0, x.total_capacity_t - busy_t[x.id]) for x in problem.portfolio.suppliers}
