"""What a solve returns, and what it reports on the way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from model.plan import Plan
from model.problem import Carbon, Goal, Rule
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
    ideals: Mapping[Goal, float]
    targets: Mapping[Goal, float]
    typical: Mapping[Goal, float]

    def scale(self, goal: Goal, reference: float) -> float:
        """An ideal or target as a divisor. Where it is zero, the goal's typical size stands in."""
        return abs(reference) if abs(reference) > 1e-6 * self.typical[goal] else self.typical[goal]

    def overshoot(self, goals: tuple[Goal, ...]) -> Score:
        """One plus the overshoots: a relative gap on that is a gap on the goals' values."""
        return Score(tuple(Term(g, self.scale(g, self.targets[g]), self.targets[g]) for g in goals), 1.0)

    def polish(self) -> Score:
        return Score(tuple(Term(g, self.scale(g, self.ideals[g])) for g in Goal if g in self.ideals))

    def met(self, goal: Goal, figures: Figures) -> bool:
        return self.overshoot((goal,)).of(figures.values) <= 1 + MET


class Checked(NamedTuple):
    plan: Plan
    figures: Figures


class Limit(StrEnum):
    RULE = "rule"
    TOTAL_CAPACITY = "total capacity"
    CARBON_CAP = "carbon cap"
    MAX_PRIMARIES = "max primaries"
    BACKUPS = "backups"
    MINIMUM_SHARE = "minimum share"
    BACKUP_COVER = "backup cover"


class Cure(NamedTuple):
    """A new value for one limit of a conflict."""

    limit: Limit
    value: float  # as the buyer enters it: a share in percent
    words: str  # such as "2 suppliers"
    sentence: str
    whose: str = ""  # the supplier, or a family that has a number of its own
    rule: Rule | None = None
    gives_plan: bool | None = None  # None where time ran out before that was known


@dataclass(frozen=True)
class Result:
    status: Status
    gap: float = math.inf
    yardstick: Yardstick | None = None
    best: Checked | None = None
    current: Checked | None = None
    locks: tuple[Lock, ...] = ()  # one for each priority level
    conflicts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    cures: tuple[Cure, ...] = ()
    too_close: frozenset[Goal] = frozenset()  # past their targets by a hair, and not proven to have to be

    @property
    def saving(self) -> float | None:
        return self.current.figures.spent - self.best.figures.spent if self.best and self.current else None

    def figures_with(self, goal: Goal) -> dict[str, Figures]:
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

    def stopped(self) -> bool:
        return False


class Part(Watch):
    """One of several solves that share a progress bar."""

    def __init__(self, whole: Watch, index: int, count: int) -> None:
        self._whole, self._index, self._count = whole, index, count

    def report(self, progress: Progress) -> None:
        step = f"Plan {self._index + 1} of {self._count}: {progress.step.lower()}"
        self._whole.report(Progress(step, min(1.0, (self._index + progress.done) / self._count)))

    def stopped(self) -> bool:
        return self._whole.stopped()
