"""Each bid priced for its family's whole demand, so that bids can be ranked."""

from functools import lru_cache
from typing import NamedTuple

from model.features.policy import Policy, policies
from model.inputs.delivery import best_delivery
from model.problem import Family, Offer, Portfolio, Problem, Rule, Sourcing, Terms
from model.rounding import SLACK, clean, round_up


class Bid(NamedTuple):
    supplier: str
    terms: Terms  # at the price break that the demand reaches
    cost_per_t: float  # of what is needed: with duty, freight, fixed costs and any surplus, before carbon
    share: float  # of the demand that it can take; 0 where its minimum order or capacity allows no order
    rejected: bool  # by a rule

    @property
    def takes_all(self) -> bool:
        return self.share >= 1 - SLACK


def bids_of(problem: Problem) -> dict[str, tuple[Bid, ...]]:
    """By family, the lowest cost first."""
    return _bids(problem.portfolio, problem.sourcing, problem.rules)


@lru_cache(maxsize=8)
def _bids(portfolio: Portfolio, sourcing: Sourcing, rules: tuple[Rule, ...]) -> dict[str, tuple[Bid, ...]]:
    problem = Problem(portfolio, sourcing, rules)
    policy, found = policies(problem), {}
    for family in portfolio.families:
        bids = (_bid(problem, family, offer, policy[family.name]) for offer in family.offers)
        found[family.name] = tuple(sorted(bids, key=lambda bid: (bid.cost_per_t, bid.supplier)))
    return found


def _bid(problem: Problem, family: Family, offer: Offer, policy: Policy) -> Bid:
    rejected = all(allowed.supplier != offer.supplier for allowed in policy.offers)
    most_t = problem.portfolio.supplier[offer.supplier].total_capacity_t
    order = best_delivery(problem, family, offer, 0, family.demand_t, most_t, may_buy_extra=policy.may_buy_extra)
    if order is None:
        terms = offer.breaks[0]
        cost = terms.cost_of(round_up(max(family.demand_t, terms.minimum_t), terms.multiple_t or None))
        return Bid(offer.supplier, terms, clean(cost / family.demand_t), 0.0, rejected)
    share = order.taken_t / family.demand_t
    return Bid(offer.supplier, order.terms, clean(order.cost / order.taken_t), share, rejected)


def rank_of(bid: Bid, bids: tuple[Bid, ...]) -> int | None:
    """1 is the lowest cost, and equal bids share a rank. A rejected bid has none, and does not count."""
    if bid.rejected:
        return None
    return 1 + sum(other.cost_per_t < bid.cost_per_t for other in bids if not other.rejected)


class Basket(NamedTuple):
    """All that one supplier bids on, before carbon."""

    supplier: str
    families: int
    lowest: int  # the families in which it ranks first
    cost: float
    at_lowest: float  # the same families, each at its lowest bid


def baskets(problem: Problem) -> list[Basket]:
    """The widest coverage first. Rejected bids are left out."""
    found: dict[str, Basket] = {}
    for name, bids in bids_of(problem).items():
        demand_t = problem.portfolio.family[name].demand_t
        standing = [bid for bid in bids if not bid.rejected]
        for bid in standing:
            so_far = found.get(bid.supplier, Basket(bid.supplier, 0, 0, 0.0, 0.0))
            found[bid.supplier] = Basket(
                bid.supplier,
                so_far.families + 1,
                so_far.lowest + (bid.cost_per_t == standing[0].cost_per_t),
                so_far.cost + demand_t * bid.cost_per_t,
                so_far.at_lowest + demand_t * standing[0].cost_per_t,
            )
    return sorted(found.values(), key=lambda basket: (-basket.families, basket.cost, basket.supplier))
