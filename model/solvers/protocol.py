"""What the programme asks of a solver."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from model.form import Form
from model.plan import Plan
from model.stage import Stage


def _unheard(outcome: "Outcome") -> None:
    pass


@dataclass(frozen=True)
class Effort:
    """Its time runs from when it is made. A copy keeps that moment, and so the deadline."""

    gap: float  # relative; stop once the plan is proven within it
    seconds: float
    stopped: Callable[[], bool]
    cutoff: float = math.inf  # a score that is in hand elsewhere, so that only a lower one is of use
    is_quick: bool = False  # a good plan and the first bound will do, whatever the gap between them
    tell: Callable[["Outcome"], None] = _unheard  # takes a better plan or bound while the solver goes on
    since: float = field(default_factory=time.monotonic)

    @property
    def left_s(self) -> float:
        return max(0.0, self.since + self.seconds - time.monotonic())

    def is_over(self) -> bool:
        return self.left_s == 0 or self.stopped()


class Start(NamedTuple):
    """A plan in hand that keeps the stage's locks."""

    plan: Plan
    score: float


class Outcome(NamedTuple):
    plan: Plan | None  # may be None where nothing beats the start, or the cutoff
    bound: float  # no plan scores lower; infinite where none exists
    score: float = math.inf  # the plan's


class Solver(Protocol):
    """Built once for a form, and then given one stage after another."""

    def __init__(self, form: Form) -> None: ...

    @staticmethod
    def suits(form: Form) -> bool: ...

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome: ...
