"""One order handed to another bidder, with all else as it is."""

from typing import NamedTuple

from model.inputs.delivery import best_delivery
from model.inputs.multiples import without_spare_lots
from model.plan import Award, Order
from model.problem import AnyGoal, Carbon, Family, Goal, Offer, Problem
from model.result import Checked
from model.rounding import SLACK
from model.summary.goals import of_one_order
from model.verify.accounts import Accounts, changed_accounts, extra_cost
from model.verify.evaluate import family_sums
from model.verify.lines import Line, order_lines


class Swap(NamedTuple):
    given_up: Order
    taken: Order  # with whatever the bidder had in this family already
    award: Award  # without backups
    extra_cost: float  # with carbon and the suppliers' accounts; below 0 it is a saving
    accounts: Accounts  # those that it touches, as they would be


def wanted_by(best: Checked, family: Family, order: Order, rival: str) -> float:
    """What a rival would have to deliver: the order, and any of its own."""
    orders = best.plan[family.name].orders
    return family.demand_t - sum(x.quantity_t for x in orders if x.supplier not in (order.supplier, rival))


def swap(problem: Problem, best: Checked, family: Family, order: Order, offer: Offer, *, extra: bool) -> Swap | None:
    """None where the bidder cannot take all of the order. With `extra`, a sole order may pass the demand."""
    orders = best.plan[family.name].orders
    others = tuple(x for x in orders if x.supplier not in (order.supplier, offer.supplier))
    wanted_t = wanted_by(best, family, order, offer.supplier)
    most_t = problem.portfolio.supplier[offer.supplier].total_capacity_t
    found = best_delivery(problem, family, offer, 0, wanted_t, most_t, may_buy_extra=extra and not others)
    if found is None or found.taken_t < wanted_t * (1 - SLACK):
        return None
    taken = Order(offer.supplier, found.bought_t, offer.breaks.index(found.terms))
    award = Award((*others, taken))
    if others and found.bought_t > found.taken_t:
        award = Award(without_spare_lots(problem.sourcing, family, award.orders))
    before, after = (family_sums(problem, family, x) for x in (Award(orders), award))
    carbon = _extra_carbon(best.figures.carbon, best.figures.real[Goal.EMISSIONS], before, after)
    accounts = best.figures.accounts
    changed = {}
    if accounts:
        changed = changed_accounts(accounts, order_lines(family, orders), order_lines(family, award.orders))
    more = after[Goal.COST] - before[Goal.COST] + carbon + extra_cost(accounts, changed)
    return Swap(order, taken, award, more, changed)


def _extra_carbon(
    carbon: Carbon, emitted_kg: float, before: dict[AnyGoal, float], after: dict[AnyGoal, float]
) -> float:
    return carbon.cost(emitted_kg + after[Goal.EMISSIONS] - before[Goal.EMISSIONS]) - carbon.cost(emitted_kg)


def drawbacks(problem: Problem, family: Family, order: Order, rival: Order) -> dict[AnyGoal, float]:
    """The goals on which the rival is worse for this order, by priority, and by how much."""
    holder, other = (
        of_one_order(problem, x.supplier, Line.of(family, x).terms, order.quantity_t) for x in (order, rival)
    )
    by_priority = (goal for level in problem.levels for goal in level if goal in holder)
    worse_by = {goal: goal.sign * (other[goal] - holder[goal]) for goal in by_priority}
    return {goal: size for goal, size in worse_by.items() if size > SLACK * abs(holder[goal])}
