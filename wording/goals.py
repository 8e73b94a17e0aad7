"""A goal's figures, with their units."""

import math
from collections.abc import Iterable, Mapping

from model.problem import Goal, Problem
from model.summary.goals import relative_change
from wording.phrases import listing, percent

NO_CHANGE = 0.0005  # a change that would show as 0.0%


def unit_of(goal: Goal, currency: str) -> str:
    return {Goal.COST: currency, Goal.LEAD_TIME: "days", Goal.RISK: "points", Goal.EMISSIONS: "t CO2e"}[goal]


def goal_heading(goal: Goal, currency: str) -> str:
    return f"{goal.label} ({unit_of(goal, currency)})"


def order_in_words(levels: Iterable[Iterable[Goal]]) -> str:
    return ", then ".join(" = ".join(goal.label.lower() for goal in level) for level in levels)


def goal_figure(goal: Goal, value: float, like: float | None = None) -> str:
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
    return f"{unit} {goal_figure(goal, value)}" if goal is Goal.COST else f"{goal_figure(goal, value)} {unit}"


def changes_in_words(problem: Problem, after: Mapping[Goal, float], before: Mapping[Goal, float]) -> str:
    """For example "cost rises 1.3% (USD 10,054) and lead time falls 13%"."""
    parts = []
    for goal in (goal for goal in problem.portfolio.measured if goal in after and goal in before):
        difference, change = after[goal] - before[goal], relative_change(after[goal], before[goal])
        size = with_unit(goal, abs(difference), problem.currency)
        if change is not None and abs(change) < NO_CHANGE:
            if goal is not Goal.COST or abs(difference) < 0.5:
                continue
        elif change is not None:
            size = f"{percent(change)} ({size})" if goal is Goal.COST else percent(change)
        verb = ("rise" if difference > 0 else "fall") + ("" if goal is Goal.EMISSIONS else "s")
        parts.append(f"{goal.label.lower()} {verb} {size}")
    return listing(parts) or "no goal changes"
