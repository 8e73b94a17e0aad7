"""Why a goal misses its target: which priority holds it back."""

import math
from enum import Enum, auto
from typing import NamedTuple

from model.problem import AnyGoal, Problem
from model.programme.clock import Clock
from model.programme.search import search_for
from model.result import Result, Watch
from model.solve import solve_with_drafts
from model.stage import Lock, Score, Stage

_SECONDS = 5.0  # an explanation must not take longer than most plans do


class Cause(Enum):
    OUT_OF_REACH = auto()  # the target is below the best possible
    HIGHER_PRIORITY = auto()
    SHARED_PRIORITY = auto()
    UNSETTLED = auto()  # time ran out; the goals named are the ones that may be to blame


class Miss(NamedTuple):
    cause: Cause
    goals: tuple[AnyGoal, ...] = ()


def explain_misses(problem: Problem, result: Result, watch: Watch | None = None) -> dict[AnyGoal, Miss]:
    """For each missed goal, the first level whose lock, added to those above it, shuts out its target."""
    yardstick, best = result.yardstick, result.best
    if yardstick is None or best is None:
        return {}
    levels = problem.levels
    clock = Clock(min(_SECONDS, problem.time_limit_s), (watch or Watch()).stopped, steps=1)

    def explain(goal: AnyGoal, rank: int) -> Miss:
        on_target = Lock(yardstick.overshoot((goal,)), 1.0)
        if yardstick.is_out_of_reach(goal):
            return Miss(Cause.OUT_OF_REACH)
        peers = tuple(other for other in levels[rank] if other is not goal)
        for above in range(rank):
            if above == rank - 1 and not peers and result.gap <= problem.tolerance:
                return Miss(Cause.HIGHER_PRIORITY, levels[above])  # its own level has shown this
            stage = Stage(Score(()), (*result.locks[: above + 1], on_target), yardstick.carbon)
            step = search_for(problem).minimise(stage, [], clock, problem.tolerance)
            if step.bound == math.inf:
                return Miss(Cause.HIGHER_PRIORITY, levels[above])
            if step.best is None:
                return Miss(Cause.UNSETTLED, sum(levels[above:rank], ()) + peers)
        return Miss(Cause.SHARED_PRIORITY, peers) if peers else Miss(Cause.UNSETTLED)

    return {
        goal: explain(goal, rank)
        for rank, level in enumerate(levels)
        for goal in level
        if not yardstick.met(goal, best.figures) and goal not in result.too_close
    }


class Answer(NamedTuple):
    result: Result
    misses: dict[AnyGoal, Miss]
    is_draft: bool = False  # the solve goes on, so no goal is met or missed yet

    @property
    def meets_all_targets(self) -> bool:
        return not (self.is_draft or self.misses or self.result.too_close or self.result.unproven_ideals)


def answer(problem: Problem, watch: Watch | None = None) -> Answer:
    result = solve_with_drafts(problem, watch or Watch())
    return Answer(result, explain_misses(problem, result, watch))
