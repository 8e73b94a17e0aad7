"""Last touches: round quantities in place of solver noise, and the incumbent among equals. Met targets stay met."""

import math
from collections.abc import Iterator
from functools import cached_property, partial

from model.form import Choices, Form
from model.inputs.today import current_orders
from model.plan import Award, Plan
from model.problem import Family, Goal, Problem
from model.result import Checked, Yardstick
from model.rounding import clean
from model.solvers.row_totals import RowTotals
from model.verify.accounts import Accounts, changed_accounts, extra_cost
from model.verify.check import breaches
from model.verify.evaluate import evaluate, family_sums
from model.verify.lines import order_lines

_NOISE = 1e-3  # of a family's demand
_UNNOTICED = 1e-7  # of a goal's total: the solver's own precision
_EQUAL = 1e-9
_MOST_TRIALS = 60  # each checks the whole plan


def finished(problem: Problem, form: Form, yardstick: Yardstick, best: Checked) -> Checked:
    for propose in (_Rounding(form, best.plan), partial(_with_incumbents, problem, best.figures.accounts)):
        changes = []
        for choices in form.families:
            name = choices.family.name
            if (award := propose(choices, best.plan[name])) != best.plan[name]:
                changes.append((name, award))
        best = _as_far_as_allowed(problem, yardstick, best, changes)
    return best


def _as_far_as_allowed(
    problem: Problem, yardstick: Yardstick, start: Checked, changes: list[tuple[str, Award]]
) -> Checked:
    """All the changes at once, and by halves where that breaks a limit or is noticed in a goal."""
    best, waiting = start, [changes] if changes else []
    for _ in range(_MOST_TRIALS):
        if not waiting:
            break
        group = waiting.pop(0)
        plan = {**best.plan, **dict(group)}
        trial = Checked(plan, evaluate(problem, plan, yardstick.carbon))
        if _is_harmless(yardstick, start, trial) and not breaches(problem, plan, yardstick.carbon):
            best = trial
        elif len(group) > 1:
            waiting += [group[: len(group) // 2], group[len(group) // 2 :]]
    return best


def _is_harmless(yardstick: Yardstick, start: Checked, trial: Checked) -> bool:
    """Noise is a small gain on one goal, bought with the solver's slack on another. Such a gain may be given back."""
    before, after = start.figures, trial.figures
    if any(yardstick.met(goal, before) and not yardstick.met(goal, after) for goal in yardstick.targets):
        return False
    changes = [(after.values[x] - before.values[x]) / yardstick.scale(x, before.values[x]) for x in yardstick.targets]
    returns_slack = any(-_UNNOTICED < change < 0 for change in changes)
    return max(changes) <= (_NOISE if returns_slack else _UNNOTICED)


class _Rounding:
    """The check would let a round figure pass a rule by a hair, but a buyer who adds it up would not."""

    def __init__(self, form: Form, plan: Plan) -> None:
        self._form, self._plan = form, plan

    @cached_property
    def _rows(self) -> RowTotals:
        return RowTotals(self._form, self._plan)

    def __call__(self, choices: Choices, award: Award) -> Award:
        rounded = _rounded(choices, award)
        if rounded is award or self._rows.allow(choices.picks(award), choices.picks(rounded), noise=_EQUAL):
            return rounded
        return award


def _rounded(choices: Choices, award: Award) -> Award:
    """An order with a tail of digits goes to a limit or a round figure beside it, and one other takes up the rest."""
    if choices.pieces or any(role.lot for role in choices.orders):
        return award
    family = choices.family
    demand_t, unit_t = family.demand_t, family.unit.tonnes
    step_t = 10.0 ** (math.floor(math.log10(demand_t / unit_t)) - 2) * unit_t
    ragged, moves = [], []
    for order in (order for order in award.orders if _is_ragged(order.quantity_t / unit_t)):
        offer, tonnes = family.offer(order.supplier), order.quantity_t
        assert offer
        terms = offer.breaks[order.price_break]
        whole_percent, round_amount = round(tonnes / demand_t, 2) * demand_t, round(tonnes / step_t) * step_t
        sizes = [terms.capacity_t, terms.minimum_t, whole_percent, round_amount]
        for fine_t in (step_t / 10, step_t / 100):  # any order is near such a figure, so it must be very near
            if abs((size := round(tonnes / fine_t) * fine_t) - tonnes) < fine_t / 50:
                sizes.append(size)
        if not any(math.isclose(size, tonnes, rel_tol=1e-11) for size in sizes):
            ragged.append(order)
            moves += [(abs(size - tonnes), size, order) for size in sizes]
    if len(ragged) < 2:
        return award
    distance, size, moved = min(moves)
    if distance > _NOISE * demand_t:
        return award
    other = max((order for order in ragged if order is not moved), key=lambda order: order.quantity_t)
    new = {moved: size, other: other.quantity_t + moved.quantity_t - size}
    orders = (x._replace(quantity_t=clean(new[x])) if x in new else x for x in award.orders)
    return award._replace(orders=tuple(order for order in orders if order.quantity_t > _EQUAL * demand_t))


def _is_ragged(amount: float) -> bool:
    return not math.isclose(amount, float(f"{amount:.8g}"), rel_tol=1e-11)


def _with_incumbents(problem: Problem, accounts: Accounts, choices: Choices, award: Award) -> Award:
    family = choices.family
    if not family.current or [order.supplier for order in award.orders] == [name for name, _ in family.current]:
        return award
    now = family_sums(problem, family, award)
    for other in _with_todays_suppliers(family, award):
        if len(other.orders) > choices.max_orders or not all(map(choices.allows, other.orders)):
            continue
        then = family_sums(problem, family, other)
        if accounts:
            lost, won = order_lines(family, award.orders), order_lines(family, other.orders)
            then[Goal.COST] += extra_cost(accounts, changed_accounts(accounts, lost, won))
        if all(then[goal] <= old + _EQUAL * abs(old) for goal, old in now.items()):
            return other
    return award


def _with_todays_suppliers(family: Family, award: Award) -> Iterator[Award]:
    """Today's orders as they are, and then each incumbent in the place of one newcomer.

    Where the incumbent was a backup, the newcomer becomes that backup.
    """
    today, ordered = dict(family.current), [order.supplier for order in award.orders]
    orders = tuple(sorted(current_orders(family), key=lambda order: (-order.quantity_t, order.supplier)))
    freed = [name for name in ordered if name not in today]
    if len(freed) >= sum(name in today for name in award.backups):
        yield Award(orders, tuple(freed.pop(0) if name in today else name for name in award.backups))
    for offer in (offer for offer in family.offers if offer.supplier in today and offer.supplier not in ordered):
        for old in (order for order in award.orders if order.supplier not in today):
            backups = tuple(old.supplier if name == offer.supplier else name for name in award.backups)
            for price_break in range(len(offer.breaks)):
                new = old._replace(supplier=offer.supplier, price_break=price_break)
                yield Award(tuple(new if order is old else order for order in award.orders), backups)
