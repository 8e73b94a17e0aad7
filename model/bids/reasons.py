"""Why an award went where it did: for each bid that looks cheaper, what stands in its way."""

from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from model.bids.standing import Bid, bids_of
from model.bids.swaps import Swap, drawbacks, swap
from model.check import breaches
from model.evaluate import Line, family_lines
from model.plan import Award, Order, without_backups
from model.problem import Family, Goal, Measure, Problem
from model.result import Checked
from model.terms import Policy, policies

_MOST_PASSED = 4  # each may need a check of the whole plan
_HALF_A_CENT = 0.005


class Obstacle(Enum):
    REJECTED = auto()
    CAPACITY = auto()
    MINIMUM = auto()
    DEARER_IN_ALL = auto()  # with freight, fixed costs, surplus and carbon
    LIMIT = auto()  # a rule, a total capacity or the carbon cap
    GOALS = auto()
    TIE = auto()
    BACKUPS = auto()
    TOLERANCE = auto()  # the gain is smaller than the solve was proven to


class Passed(NamedTuple):
    """A bid that looks cheaper than an order, and was passed over."""

    bid: Bid
    holder: str
    obstacle: Obstacle
    extra_cost: float | None  # if it took the order; None where it cannot
    worse: dict[Goal, float]
    broken: tuple[str, ...] = ()


def passed_over(problem: Problem, best: Checked, family: Family) -> list[Passed]:
    """The cheapest few. None at all means that the orders went to the lowest bids."""
    policy, award = policies(problem), best.plan[family.name]
    held = zip(award.orders, family_lines(problem, family, Award(award.orders)), strict=True)
    dearest_first = sorted(held, key=lambda pair: -pair[1].cost / pair[1].needed_t)
    found: list[Passed] = []
    for bid in bids_of(problem)[family.name]:
        beaten = [order for order, line in dearest_first if _looks_no_dearer(bid, line)]
        if beaten and len(found) < _MOST_PASSED:
            found.append(_passed(problem, best, family, policy, beaten[0], bid))
    return found


def _looks_no_dearer(bid: Bid, line: Line) -> bool:
    if bid.supplier == line.supplier:
        return False
    return bid.terms.price <= line.terms.price or bid.cost_per_t <= line.cost / line.needed_t


def _passed(
    problem: Problem, best: Checked, family: Family, policy: dict[str, Policy], order: Order, bid: Bid
) -> Passed:
    offer = family.offer(bid.supplier)
    assert offer
    if bid.rejected:
        return Passed(bid, order.supplier, Obstacle.REJECTED, None, {})
    moved = swap(problem, best, family, order, offer, extra=policy[family.name].may_buy_extra)
    if moved is None:
        most_t = min(bid.terms.capacity_t, problem.portfolio.supplier[bid.supplier].total_capacity_t)
        wanted_t = sum(
            x.quantity_t for x in best.plan[family.name].orders if x.supplier in (order.supplier, offer.supplier)
        )
        obstacle = Obstacle.CAPACITY if most_t < min(wanted_t, family.demand_t) else Obstacle.MINIMUM
        rival = Order(bid.supplier, 0.0, offer.breaks.index(bid.terms))
        return Passed(bid, order.supplier, obstacle, None, drawbacks(problem, family, order, rival))
    worse, broken = drawbacks(problem, family, order, moved.taken), _broken(problem, best, family, policy, moved)
    if moved.extra_cost > _HALF_A_CENT:
        obstacle = Obstacle.DEARER_IN_ALL
    elif broken:
        obstacle = Obstacle.LIMIT
    elif worse:
        obstacle = Obstacle.GOALS
    elif policy[family.name].backups:
        obstacle = Obstacle.BACKUPS
    else:
        obstacle = Obstacle.TIE if moved.extra_cost > -_HALF_A_CENT else Obstacle.TOLERANCE
    return Passed(bid, order.supplier, obstacle, moved.extra_cost, worse, broken)


def _broken(problem: Problem, best: Checked, family: Family, policy: dict[str, Policy], moved: Swap) -> tuple[str, ...]:
    """The limits on orders alone: with another supplier, the backups would be chosen afresh."""
    on_orders = replace(problem, rules=tuple(rule for rule in problem.rules if rule.measure is not Measure.BACKUP))
    plan = {**without_backups(best.plan), family.name: moved.award}
    no_backups = {name: own._replace(backups=0) for name, own in policy.items()}
    return tuple(breaches(on_orders, plan, best.figures.carbon, no_backups))
