"""What the programme asks of a solver."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from model.form import Form
from model.plan import Plan
from model.stage import Stage


class Effort(NamedTuple):
    gap: float  # relative; stop once the plan is proven within it
    seconds: float
    stopped: Callable[[], bool]


class Start(NamedTuple):
    """A plan in hand that keeps the stage's locks."""

    plan: Plan
    score: float


class Outcome(NamedTuple):
    plan: Plan | None  # may be None where nothing beats the start
    bound: float  # no plan scores lower; infinite where none exists


class Solver(Protocol):
    """Built once for a form, and then given one stage after another."""

    def __init__(self, form: Form) -> None: ...

    @staticmethod
    def suits(form: Form) -> bool: ...

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome: ...
