"""The time limit of a sequence of stages, and its progress."""

import time
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Protocol

from model.problem import AnyGoal
from model.result import Checked
from model.solvers.protocol import Outcome
from model.stage import Stage


class Task(Enum):
    IDEAL = auto()
    LEVEL = auto()  # with no goals, the polish
    TODAYS_BACKUPS = auto()
    CONFLICT = auto()
    TRADE_OFF = auto()


# It is told the task, its goals, the fraction done, and the best plan so far.
Announce = Callable[[Task, Sequence[AnyGoal], float, Checked | None], None]


class Listener(Protocol):
    def hear(self, stage: Stage, outcome: Outcome) -> None:
        """Each plan or bound, as it is found."""

    def show_if_due(self) -> None: ...


class Clock:
    def __init__(
        self, seconds: float, stopped: Callable[[], bool], steps: int = 0, announce: Announce | None = None
    ) -> None:
        self.seconds, self._stopped = seconds, stopped
        self._deadline = time.monotonic() + seconds
        self.listener: Listener | None = None
        self._steps, self._done, self._announce = steps, 0, announce

    def stopped(self) -> bool:
        """The solvers ask this all the time, which gives a listener its turn."""
        if self.listener:
            self.listener.show_if_due()
        return self._stopped()

    @property
    def left_s(self) -> float:
        return 0.0 if self.stopped() else max(0.0, self._deadline - time.monotonic())

    def begin(self, task: Task, goals: Sequence[AnyGoal] = (), best: Checked | None = None) -> None:
        if self._announce:
            self._announce(task, goals, min(1.0, self._done / self._steps), best)
        self._done += 1

    def part(self, fraction: float) -> "Clock":
        """For one stage that may have no more than this fraction of the time limit."""
        part = Clock(min(fraction * self.seconds, self.left_s), self._stopped)
        part.listener = self.listener
        return part

    def share_s(self) -> float:
        """Nearly twice an even share of what is left, because most stages end early."""
        return self.left_s * 2 / (max(0, self._steps - self._done) + 2)
