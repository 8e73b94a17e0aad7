"""Each goal in the unit of its card."""

import math
from enum import StrEnum
from typing import NamedTuple

from model.features.policy import policies
from model.inputs.backup_terms import backup_weight_t
from model.inputs.weighting import weights
from model.problem import Aim, AnyGoal, Goal, Problem, Terms
from model.result import Result
from model.verify.evaluate import Figures, rate


class Verdict(StrEnum):
    MET = "met"
    MISSED = "missed"
    TOO_CLOSE = "too close to call"
    UNPROVEN = "not proven"  # it meets a target that rests on an unproven best


class GoalLine(NamedTuple):
    """In the unit of the goal's card. The target and the ideal are for what the goal counts."""

    goal: AnyGoal
    priority: int
    value: float  # of the real orders
    counted: float  # with the backups' notional part
    target: float
    ideal: float
    verdict: Verdict
    today: float | None
    ideal_is_proven: bool

    @property
    def change(self) -> float | None:
        return relative_change(self.value, self.today)


def divisor(problem: Problem, goal: AnyGoal) -> float:
    """What turns the model's sum for a goal into the unit of its card, before there is a plan."""
    weight, policy = weights(problem), policies(problem)
    weight_t = math.fsum(
        weight[x.name] * (x.demand_t + policy[x.name].backups * backup_weight_t(x, problem.sourcing))
        for x in problem.portfolio.families
    )
    return _divisor(goal, weight_t)


def _divisor(goal: AnyGoal, weight_t: float) -> float:
    if goal.is_average:
        return goal.sign * weight_t
    return 1000.0 if goal is Goal.EMISSIONS else goal.sign


def in_buyer_units(goal: AnyGoal, total: float, figures: Figures) -> float:
    """One of the model's sums, such as a target."""
    return total / _divisor(goal, figures.weight_t) + 0.0


def readable(figures: Figures) -> dict[AnyGoal, float]:
    """The real figures, in the units of the cards, where they are known."""
    known = (goal for goal in figures.real if goal not in figures.unknown)
    return {goal: figures.real[goal] / _divisor(goal, figures.demand_t) + 0.0 for goal in known}


def of_one_order(problem: Problem, supplier: str, terms: Terms, tonnes: float) -> dict[AnyGoal, float]:
    """The goals beside cost, in the units of the cards."""
    goals = problem.portfolio.measured[1:]
    return {x: x.sign * tonnes * rate(problem, x, supplier, terms) / _divisor(x, tonnes) for x in goals}


def relative_change(value: float, before: float | None) -> float | None:
    if not before:
        return 0.0 if before == value else None
    return (value - before) / abs(before)


def places(problem: Problem) -> int:
    """On a priority slider."""
    return max(len(Goal), len(problem.active_aims))


def ranks(problem: Problem) -> dict[AnyGoal, int]:
    """Priorities as they are shown: a workbook's 10, 20, 30 become 1, 2, 3."""
    used = sorted({aim.priority for aim in problem.active_aims})
    fits = used[-1] <= places(problem)
    return {aim.goal: aim.priority if fits else used.index(aim.priority) + 1 for aim in problem.active_aims}


def goal_lines(problem: Problem, result: Result) -> list[GoalLine]:
    assert result.best and result.yardstick
    figures, yardstick = result.best.figures, result.yardstick
    return [
        GoalLine(
            aim.goal,
            ranks(problem)[aim.goal],
            readable(figures)[aim.goal],
            in_buyer_units(aim.goal, figures.values[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.targets[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.ideals[aim.goal], figures),
            _met(aim, result) if yardstick.met(aim.goal, figures) else _unmet(aim.goal, result),
            readable(result.current.figures).get(aim.goal) if result.current else None,
            aim.goal not in result.unproven_ideals,
        )
        for aim in problem.active_aims
    ]


def _met(aim: Aim, result: Result) -> Verdict:
    follows_the_ideal = aim.fixed is None and aim.absolute is None
    return Verdict.UNPROVEN if follows_the_ideal and aim.goal in result.unproven_ideals else Verdict.MET


def _unmet(goal: AnyGoal, result: Result) -> Verdict:
    return Verdict.TOO_CLOSE if goal in result.too_close else Verdict.MISSED
