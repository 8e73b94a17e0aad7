"""What if it came by another mode? The same portfolio with one supplier's route changed."""

from typing import NamedTuple

from model.problem import Problem
from model.result import Result, Watch
from model.solve import Part, solve


class ModeSwitch(NamedTuple):
    base: Result
    switched: Result


def switch_mode(problem: Problem, switched: Problem, watch: Watch | None = None) -> ModeSwitch:
    watch = watch or Watch()
    return ModeSwitch(solve(problem, Part(watch, 0, 2)), solve(switched, Part(watch, 1, 2)))
