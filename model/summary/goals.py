"""Each goal in the unit of its card."""

import math
from enum import StrEnum
from typing import NamedTuple

from model.features.policy import policies
from model.inputs.backup_terms import backup_weight_t
from model.inputs.weighting import weights
from model.problem import Goal, Problem
from model.result import Result
from model.verify.evaluate import Figures

_TOTAL_DIVISORS = {Goal.COST: 1.0, Goal.EMISSIONS: 1000.0}  # into money and tonnes; the other goals are averages


class Verdict(StrEnum):
    MET = "met"
    MISSED = "missed"
    TOO_CLOSE = "too close to call"


class GoalLine(NamedTuple):
    """In the unit of the goal's card. The target and the ideal are for what the goal counts."""

    goal: Goal
    priority: int
    value: float  # of the real orders
    counted: float  # with the backups' notional part
    target: float
    ideal: float
    verdict: Verdict
    today: float | None

    @property
    def change(self) -> float | None:
        return relative_change(self.value, self.today)


def divisor(problem: Problem, goal: Goal) -> float:
    """What turns the model's sum for a goal into the unit of its card: money, days, points or tonnes."""
    if goal in _TOTAL_DIVISORS:
        return _TOTAL_DIVISORS[goal]
    weight, policy = weights(problem), policies(problem)
    return math.fsum(
        weight[x.name] * (x.demand_t + policy[x.name].backups * backup_weight_t(x, problem.sourcing))
        for x in problem.portfolio.families
    )


def in_buyer_units(goal: Goal, total: float, figures: Figures) -> float:
    """One of the model's sums, such as a target."""
    return total / _TOTAL_DIVISORS.get(goal, figures.weight_t)


def readable(figures: Figures) -> dict[Goal, float]:
    """The real money, days, points and tonnes, where they are known."""
    return {
        x: total / _TOTAL_DIVISORS.get(x, figures.demand_t)
        for x, total in figures.real.items()
        if x not in figures.unknown
    }


def relative_change(value: float, before: float | None) -> float | None:
    if not before:
        return 0.0 if before == value else None
    return (value - before) / abs(before)


def goal_lines(problem: Problem, result: Result) -> list[GoalLine]:
    assert result.best and result.yardstick
    figures, yardstick = result.best.figures, result.yardstick
    return [
        GoalLine(
            aim.goal,
            aim.priority,
            readable(figures)[aim.goal],
            in_buyer_units(aim.goal, figures.values[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.targets[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.ideals[aim.goal], figures),
            Verdict.MET if yardstick.met(aim.goal, figures) else _unmet(aim.goal, result),
            readable(result.current.figures).get(aim.goal) if result.current else None,
        )
        for aim in problem.active_aims
    ]


def _unmet(goal: Goal, result: Result) -> Verdict:
    return Verdict.TOO_CLOSE if goal in result.too_close else Verdict.MISSED
