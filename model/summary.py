"""A plan in a buyer's units and words. Pages, reports and the command line all read from here."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from model.evaluate import Figures, lines
from model.plan import Award, Plan
from model.problem import Family, Goal, Problem
from model.result import Checked, Result
from model.terms import backup_cover
from model.wording import counted, listing

COST_PARTS = {
    "purchase": "Purchase",
    "fixed": "Fixed costs",
    "transport": "Transport",
    "carbon": "Carbon",
    "backup": "Backups (notional)",
}
_SAME = 0.0005  # a change that would show as 0.0%


class GoalLine(NamedTuple):
    """Lead time and risk are averages per tonne, and emissions are tonnes."""

    goal: Goal
    priority: int
    unit: str
    value: float
    target: float
    ideal: float
    met: bool
    today: float | None

    @property
    def change(self) -> float | None:
        return relative_change(self.value, self.today)


class Role(NamedTuple):
    supplier: str
    rank: int  # 0 for a primary
    tonnes: float  # 0 for a backup
    price: float  # per t
    lead_time_days: float
    cover: float
    beside_primary: bool  # a backup in the same country as a primary


class AwardLine(NamedTuple):
    family: Family
    primaries: list[Role]
    backups: list[Role]
    changed: bool | None  # None where there is no current supplier


def unit_of(goal: Goal, currency: str) -> str:
    return {Goal.COST: currency, Goal.LEAD_TIME: "days", Goal.RISK: "points", Goal.EMISSIONS: "t CO2e"}[goal]


def heading(goal: Goal, currency: str) -> str:
    return f"{goal.label} ({unit_of(goal, currency)})"


def order_in_words(levels: Iterable[Iterable[Goal]]) -> str:
    return ", then ".join(" = ".join(goal.label.lower() for goal in level) for level in levels)


def sum_unit(goal: Goal, currency: str) -> str:
    """The unit of the model's own sum."""
    return {Goal.COST: currency, Goal.LEAD_TIME: "tonne-days", Goal.RISK: "tonne-points"}.get(goal, "kg CO2e")


def in_buyer_units(goal: Goal, total: float, figures: Figures) -> float:
    return total / {Goal.COST: 1.0, Goal.EMISSIONS: 1000.0}.get(goal, figures.weight_t)


def readable(figures: Figures) -> dict[Goal, float]:
    return {goal: in_buyer_units(goal, total, figures) for goal, total in figures.values.items()}


def figure(goal: Goal, value: float, like: float | None = None) -> str:
    """With as many decimals as suit the goal at this size, or at the size of `like`."""
    size = abs(value if like is None else like)
    whole_from, decimals = {Goal.COST: (100, 2), Goal.LEAD_TIME: (1000, 1), Goal.RISK: (100, 2)}.get(
        goal, (1000, 1 if size >= 10 else 2)
    )
    if goal is Goal.EMISSIONS and 0 < size < 0.1:
        decimals = 1 - math.floor(math.log10(size))
    return f"{value:z,.{0 if size >= whole_from or size == 0 else decimals}f}"


def with_unit(goal: Goal, value: float, currency: str) -> str:
    unit = unit_of(goal, currency)
    return f"{unit} {figure(goal, value)}" if goal is Goal.COST else f"{figure(goal, value)} {unit}"


def relative_change(value: float, before: float | None) -> float | None:
    if not before:
        return 0.0 if before == value else None
    return (value - before) / abs(before)


def percent(fraction: float) -> str:
    return (
        f"{abs(fraction):,.0%}"
        if abs(fraction) >= 0.0995 and not 0.995 <= abs(fraction) < 1
        else f"{abs(fraction):.1%}"
    )


def goal_lines(problem: Problem, result: Result) -> list[GoalLine]:
    assert result.best and result.yardstick
    figures, yardstick = result.best.figures, result.yardstick
    return [
        GoalLine(
            aim.goal,
            aim.priority,
            unit_of(aim.goal, problem.currency),
            readable(figures)[aim.goal],
            in_buyer_units(aim.goal, yardstick.targets[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.ideals[aim.goal], figures),
            yardstick.met(aim.goal, figures),
            readable(result.current.figures)[aim.goal] if result.current else None,
        )
        for aim in problem.active_aims
    ]


def same_orders(one: Award, other: Award) -> bool:
    mine, theirs = ({order.supplier: order.quantity_t for order in award.orders} for award in (one, other))
    return mine.keys() == theirs.keys() and all(abs(mine[s] - theirs[s]) <= 1e-6 * sum(mine.values()) for s in mine)


def same_award(one: Award, other: Award) -> bool:
    return one.backups == other.backups and same_orders(one, other)


def same_plan(one: Plan, other: Plan) -> bool:
    return all(same_award(award, other[family]) for family, award in one.items())


def award_lines(problem: Problem, plan: Plan, current: Checked | None) -> list[AwardLine]:
    suppliers = problem.portfolio.supplier
    found = {}
    for family in problem.portfolio.families:
        changed = not same_orders(plan[family.name], current.plan[family.name]) if current and family.current else None
        found[family.name] = AwardLine(family, [], [], changed)
    for family, supplier, rank, tonnes, terms in lines(problem, plan):
        award, country = found[family.name], suppliers[supplier].country
        beside = bool(rank and country) and any(suppliers[x.supplier].country == country for x in award.primaries)
        cover = backup_cover(problem, family, supplier, terms)
        role = Role(supplier, rank, 0.0 if rank else tonnes, terms.price, terms.lead_time_days, cover, beside)
        (award.backups if rank else award.primaries).append(role)
    return list(found.values())


def headline(problem: Problem, result: Result) -> str:
    """What to do, and what it gains or costs against today."""
    assert result.best
    plan, families = result.best.plan, problem.portfolio.families
    moves = families
    if result.current:
        today = result.current.plan
        moves = tuple(x for x in families if not x.current or not same_orders(plan[x.name], today[x.name]))
    if not moves:
        action = (
            "Keep today's suppliers, with the backups below"
            if any(a.backups for a in plan.values())
            else "Keep today's suppliers"
        )
    elif len(moves) <= 3:
        awards = (f"{x.name} from {listing((o.supplier for o in plan[x.name].orders), 3)}" for x in moves)
        action = f"Buy {listing(awards)}"
        if kept := [family.name for family in families if family not in moves]:
            action += f"; keep {listing(kept) if len(kept) <= 2 else 'the rest'} as today"
    else:
        used = counted(len({order.supplier for award in plan.values() for order in award.orders}), "supplier")
        action = f"Buy your {len(families):,} families from {used}"
        action += f", changing the award of {len(moves):,}" if result.current else ""
    if not result.current:
        cost = with_unit(Goal.COST, result.best.figures.values[Goal.COST], problem.currency)
        return f"{action}, at a cost of {cost}."
    effect = changes(problem, readable(result.best.figures), readable(result.current.figures))
    return f"{action}. Against today, {effect}."


def changes(problem: Problem, after: Mapping[Goal, float], before: Mapping[Goal, float]) -> str:
    """For example "cost rises 1.3% (USD 10,054) and lead time falls 13%"."""
    parts = []
    for goal in problem.portfolio.measured:
        difference, change = after[goal] - before[goal], relative_change(after[goal], before[goal])
        size = with_unit(goal, abs(difference), problem.currency)
        if change is not None and abs(change) < _SAME:
            if goal is not Goal.COST or abs(difference) < 0.5:
                continue
        elif change is not None:
            size = f"{percent(change)} ({size})" if goal is Goal.COST else percent(change)
        verb = ("rise" if difference > 0 else "fall") + ("" if goal is Goal.EMISSIONS else "s")
        parts.append(f"{goal.label.lower()} {verb} {size}")
    return listing(parts) or "no goal changes"


def notional_part(problem: Problem, figures: Figures) -> str:
    if not figures.cost.backup:
        return ""
    amounts = (figures.spent, figures.cost.backup, figures.notional_carbon)
    spent, notional, carbon = (with_unit(Goal.COST, amount, problem.currency) for amount in amounts)
    if figures.notional_carbon:
        notional += f", and {carbon} of carbon"
    return (
        f"You would spend {spent}. The rest is notional ({notional}): "
        "a backup ships nothing, but counts a little in every goal so that the best one is chosen."
    )
