"""What if it came by another mode? The same portfolio with one supplier's route changed."""

from typing import NamedTuple

from model.evaluate import evaluate
from model.problem import Problem
from model.result import Checked, Result, Watch
from model.what_if import compare


class ModeSwitch(NamedTuple):
    base: Result
    best: Result | None  # the best plan after the switch, against unchanged targets
    today: Checked | None  # today's orders after the switch


def switch_mode(problem: Problem, switched: Problem, watch: Watch | None = None) -> ModeSwitch:
    base, cases = compare(problem, [switched], watch)
    today = None
    if base.current and base.yardstick:
        today = Checked(base.current.plan, evaluate(switched, base.current.plan, base.yardstick.carbon))
    return ModeSwitch(base, cases[0].result if cases else None, today)
