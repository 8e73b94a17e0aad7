"""The time limit of a sequence of stages, and its progress."""

import time
from collections.abc import Callable, Sequence
from enum import Enum, auto

from model.problem import AnyGoal
from model.result import Checked


class Task(Enum):
    IDEAL = auto()
    LEVEL = auto()  # with no goals, the polish
    TODAYS_BACKUPS = auto()
    CONFLICT = auto()
    TRADE_OFF = auto()


Announce = Callable[
    [Task, Sequence[AnyGoal], float, Checked | None], None
]  # with the fraction done, and the best so far


class Clock:
    def __init__(
        self, seconds: float, stopped: Callable[[], bool], steps: int = 0, announce: Announce | None = None
    ) -> None:
        self.seconds, self.stopped = seconds, stopped
        self._deadline = time.monotonic() + seconds
        self._steps, self._done, self._announce = steps, 0, announce

    @property
    def left_s(self) -> float:
        return 0.0 if self.stopped() else max(0.0, self._deadline - time.monotonic())

    def begin(self, task: Task, goals: Sequence[AnyGoal] = (), best: Checked | None = None) -> None:
        if self._announce:
            self._announce(task, goals, min(1.0, self._done / self._steps), best)
        self._done += 1

    def share_s(self) -> float:
        """Nearly twice an even share of what is left, because most stages end early."""
        return self.left_s * 2 / (max(0, self._steps - self._done) + 2)
