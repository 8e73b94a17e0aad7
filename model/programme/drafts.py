"""The best plan so far, as a result to show while a long solve goes on.

It only listens, so the final plan is the same with it or without.
"""

import contextlib
import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass

from model.inputs.today import has_today
from model.plan import Plan
from model.problem import AnyGoal, Carbon, Problem
from model.programme.backups import with_backups
from model.programme.search import search_for
from model.programme.sequence import Ideals, carbon_in_force, least_values, set_targets, with_blank_cap_set, within_cap
from model.programme.today import todays_practice
from model.result import Checked, Result, Status, Yardstick
from model.solvers.protocol import Outcome
from model.stage import Score, SolveError, Stage, relative_gap
from model.verify.check import breaches

FIRST_AFTER_S = 1.0  # most solves are over by then
BEFORE_THE_IDEALS_S = 0.7  # the first draft waits this much longer while only single goals have been solved for
APART_S = 1.0
APART_IN_OWN_TIME = 5  # so that drafts take a small part of the time, however large the plan


@dataclass
class _Heard:
    """Of one stage."""

    bound: float = -math.inf
    unchecked: Plan | None = None
    best: Checked | None = None


class Drafts:
    def __init__(self, problem: Problem, show: Callable[[Result], None]) -> None:
        self._problem, self._show = problem, show
        self._ideals: dict[AnyGoal, _Heard] = {}
        self._levels: dict[Score, _Heard] = {}  # in their order, with the polish last
        self._due, self._has_news = time.monotonic() + FIRST_AFTER_S, False

    def hear(self, stage: Stage, outcome: Outcome) -> None:
        first, *_ = stage.objective.terms
        if first.target is None and not stage.locks:
            heard = self._ideals.setdefault(first.goal, _Heard())
        else:
            heard = self._levels.setdefault(stage.objective, _Heard())
        if outcome.plan and not (heard.best and heard.best.plan is outcome.plan):
            heard.unchecked = outcome.plan
        self._has_news |= heard.unchecked is not None or outcome.bound > heard.bound
        heard.bound = max(heard.bound, outcome.bound)

    def show_if_due(self) -> None:
        started = time.monotonic()
        if self._has_news and started >= self._due + (0 if self._levels else BEFORE_THE_IDEALS_S):
            self._has_news = False
            if draft := self._draft():
                self._show(draft)
                now = time.monotonic()
                self._due = now + max(APART_S, APART_IN_OWN_TIME * (now - started))

    def _draft(self) -> Result | None:
        problem, search = self._problem, search_for(self._problem)
        if not (plans := self._checked(self._ideals.values(), Carbon())):
            return None
        carbon = with_blank_cap_set(carbon_in_force(problem), plans[0])
        plans = [Checked(plan, figures.under(carbon)) for plan, figures in plans]
        floors = least_values(problem, Carbon())
        floors |= {goal: heard.bound * search.form.typical[goal] for goal, heard in self._ideals.items()}
        yardstick = set_targets(search, problem, Ideals(carbon, plans, floors, {}))

        def overshoots(candidate: Checked) -> list[float]:
            return [yardstick.overshoot(level).of(candidate.figures.values) for level in problem.levels]

        ranked = self._checked(self._levels.values(), carbon)
        allowed = [candidate for candidate in plans if within_cap(carbon, candidate)]
        best = ranked[-1] if ranked else min(allowed, key=overshoots, default=None)
        if best is None:
            return None
        gap = self._gap(yardstick, floors, best)
        if not problem.sourcing.weighs_backups:
            best = with_backups(problem, search.form, yardstick, best)
        if breaches(problem, best.plan, carbon):
            return None
        current = todays_practice(problem, carbon) if has_today(problem.portfolio) else None
        return Result(Status.FEASIBLE, gap, yardstick.improved_by(best.figures), best, current)

    def _checked(self, stages: Collection[_Heard], carbon: Carbon) -> list[Checked]:
        """Each stage's latest plan that passes. One from the middle of a run may not be in whole pieces yet."""
        for heard in stages:
            if heard.unchecked:
                with contextlib.suppress(SolveError):
                    heard.best = search_for(self._problem).checked(heard.unchecked, carbon)
                heard.unchecked = None
        return [heard.best for heard in stages if heard.best]

    def _gap(self, yardstick: Yardstick, floors: dict[AnyGoal, float], best: Checked) -> float:
        """The widest of any stage, if the solve ended here. A level that has not begun has only the ideals' bounds."""
        if not self._levels:
            return 1.0
        typical = yardstick.typical
        gaps = [relative_gap(ideal / typical[x], floors[x] / typical[x]) for x, ideal in yardstick.ideals.items()]
        for score, heard in self._levels.items():
            gaps.append(relative_gap(score.of((heard.best or best).figures.values), max(heard.bound, score.of(floors))))
        scores = [*map(yardstick.overshoot, self._problem.levels), yardstick.polish()]
        gaps += (relative_gap(x.of(best.figures.values), x.of(floors)) for x in scores[len(self._levels) :])
        return max(gaps)
