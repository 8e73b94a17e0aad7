"""What a solve returns, and what it reports on the way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from model.findings import Conflict, Cure, Finding
from model.plan import Plan
from model.problem import AnyGoal, Carbon
from model.stage import Lock, Score, Term
from model.verify.evaluate import Figures

MET = 1e-6  # an overshoot this small is rounding, not a miss


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"  # a checked plan, not proven within the tolerance
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Yardstick:
    """What plans are measured against."""

    carbon: Carbon  # with its cap filled in
    ideals: Mapping[AnyGoal, float]
    targets: Mapping[AnyGoal, float]
    typical: Mapping[AnyGoal, float]

    def scale(self, goal: AnyGoal, reference: float) -> float:
        """An ideal or target as a divisor. Where it is zero, the goal's typical size stands in."""
        return abs(reference) if abs(reference) > 1e-6 * self.typical[goal] else self.typical[goal]

    def overshoot(self, goals: tuple[AnyGoal, ...]) -> Score:
        """One plus the overshoots. With the 1, a relative gap on the score is a relative gap on the goals' values."""
        return Score(tuple(Term(g, self.scale(g, self.targets[g]), self.targets[g]) for g in goals), 1.0)

    def polish(self) -> Score:
        """The sum of each goal over its ideal.

        A goal whose ideal is below zero adds about -1. The constant lifts that to 1, so that the terms do not cancel
        and a relative gap keeps its meaning.
        """
        terms = tuple(Term(goal, self.scale(goal, ideal)) for goal, ideal in self.ideals.items())
        return Score(terms, 2.0 * sum(ideal < 0 for ideal in self.ideals.values()))

    def improved_by(self, figures: Figures) -> "Yardstick":
        """A later stage can beat an ideal that is proven only within a gap. The targets stay as they are."""
        return replace(self, ideals={goal: min(ideal, figures.values[goal]) for goal, ideal in self.ideals.items()})

    def is_out_of_reach(self, goal: AnyGoal) -> bool:
        return self.overshoot((goal,)).of(self.ideals) > 1 + MET

    def met(self, goal: AnyGoal, figures: Figures) -> bool:
        return self.overshoot((goal,)).of(figures.values) <= 1 + MET


class Checked(NamedTuple):
    plan: Plan
    figures: Figures


@dataclass(frozen=True)
class Result:
    status: Status
    gap: float = math.inf
    yardstick: Yardstick | None = None
    best: Checked | None = None
    current: Checked | None = None
    locks: tuple[Lock, ...] = ()  # one for each priority level
    conflicts: tuple[str, ...] = ()  # this and `warnings` are the findings, in words
    warnings: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    too_close: frozenset[AnyGoal] = frozenset()  # they miss their targets by a hair, which may be avoidable
    # These may be well above the best possible, and their targets too.
    unproven_ideals: frozenset[AnyGoal] = frozenset()

    @property
    def cures(self) -> list[Cure]:
        conflicts = (finding for finding in self.findings if isinstance(finding, Conflict))
        return [member.cure for conflict in conflicts for member in conflict.members if member.cure]

    @property
    def saving(self) -> float | None:
        return self.current.figures.spent - self.best.figures.spent if self.best and self.current else None

    def figures_with(self, goal: AnyGoal) -> dict[str, Figures]:
        return {name: figures for name, figures in self.figures.items() if goal not in figures.unknown}

    @property
    def figures(self) -> dict[str, Figures]:
        return {name: plan.figures for name, plan in (("Plan", self.best), ("Today", self.current)) if plan}


class Progress(NamedTuple):
    step: str
    done: float  # 0 to 1
    best: Figures | None = None


class Watch:
    """The caller's view of a running solve. This one shows nothing and never stops it."""

    def report(self, progress: Progress) -> None:
        pass

    def draft(self, result: Result) -> None:
        """A checked plan to show while a long solve goes on. Only `solve_with_drafts` gives any."""

    def stopped(self) -> bool:
        return False
