"""What an offer could deliver of some quantity, outside a solve: to rank a backup, to price a bid, or in a failure.

It applies capacities, minimum orders, multiples and whole pieces to one order. No plan's orders rest on it.
"""

from collections import defaultdict
from typing import NamedTuple

from model.inputs.backup_terms import terms_at_level
from model.inputs.multiples import rounds_up, step_t
from model.plan import Plan
from model.problem import Family, Offer, Problem, Terms
from model.rounding import SLACK, round_down, round_up


class Delivery(NamedTuple):
    terms: Terms
    taken_t: float  # of what is wanted
    bought_t: float  # more than that, where it takes a minimum order or a whole lot

    @property
    def cost(self) -> float:
        return self.terms.cost_of(self.bought_t)


def best_delivery(
    problem: Problem, family: Family, offer: Offer, rank: int, wanted_t: float, spare_t: float, *, may_buy_extra: bool
) -> Delivery | None:
    """At the price break that takes most of what is wanted, and among those the cheapest. None if it takes nothing.

    `rank` is 0 for an order, and 1 for the first backup.
    """
    found = []
    for own in offer.breaks:
        terms = terms_at_level(offer, own, rank, problem.sourcing)
        size_t, lot_t = step_t(problem.sourcing, family, terms), terms.multiple_t or None
        least_t, most_t = round_up(terms.minimum_t, size_t), round_down(min(terms.capacity_t, spare_t), size_t)
        taken_t = min(wanted_t if rounds_up(problem.sourcing) else round_down(wanted_t, lot_t), most_t)
        in_lots_t = max(taken_t, round_up(taken_t, lot_t))
        limit_t = most_t if may_buy_extra else in_lots_t
        if taken_t > SLACK * wanted_t and least_t <= limit_t * (1 + SLACK):
            found.append(Delivery(terms, taken_t, max(in_lots_t, least_t)))
    return min(found, key=lambda x: (-x.taken_t, x.cost), default=None)


def spare_capacities(problem: Problem, plan: Plan) -> dict[str, float]:
    """What each supplier's own orders leave of its total capacity."""
    busy_t: dict[str, float] = defaultdict(float)
    for _, award in sorted(plan.items()):
        for order in award.orders:
            busy_t[order.supplier] += order.quantity_t
    return {x.id: max(0.0, x.total_capacity_t - busy_t[x.id]) for x in problem.portfolio.suppliers}
