"""Runs stages for one problem: remembers their answers, and lets no unchecked plan through."""

import math
from collections.abc import Iterable
from functools import cached_property, partial
from typing import NamedTuple

from cachetools import LRUCache

from model.compile import compile_form
from model.plan import Plan
from model.problem import Carbon, Problem
from model.programme.clock import Clock
from model.programme.near_misses import NearMiss, near_misses, with_later_starts
from model.result import MET, Checked
from model.solvers import tuning
from model.solvers.many_pieces import in_whole_pieces
from model.solvers.protocol import Effort, Outcome, Solver, Start
from model.solvers.selection import solver_for
from model.solvers.tidy import tidy
from model.stage import Lock, SolveError, Stage, relative_gap
from model.verify.check import breaches
from model.verify.evaluate import evaluate

_SEARCHES_KEPT = 4
_FEWEST_RESULTS_KEPT, _MOST_RESULTS_KEPT, _AWARDS_KEPT = 16, 400, 100_000
_LOCK_SLACK = 1e-9


class StageResult(NamedTuple):
    best: Checked | None
    bound: float  # infinite where no plan exists
    gap: float


class Search:
    """Depends on the portfolio, the sourcing settings and the rules alone, so slider moves can share one."""

    def __init__(self, problem: Problem, *, orders_fixed: bool = False) -> None:
        self._problem, self._orders_fixed = problem, orders_fixed
        self.form = compile_form(problem, orders_fixed=orders_fixed)
        kept = min(_MOST_RESULTS_KEPT, max(_FEWEST_RESULTS_KEPT, _AWARDS_KEPT // len(self.form.families)))
        self._results: LRUCache[object, StageResult] = LRUCache(kept)

    @cached_property
    def _solver(self) -> Solver:
        return solver_for(self.form, self._problem.portfolio.offer_count)

    def gap_sought(self, tolerance: float) -> float:
        """A little inside the tolerance, so that rounding cannot push the proven gap past it."""
        splits_pieces = any((x.counted_pieces or x.surpluses) and x.max_orders > 1 for x in self.form.families)
        exact_up_to = tuning.EXACT_PIECES_UP_TO_OFFERS if splits_pieces else tuning.EXACT_UP_TO_OFFERS
        return 0.0 if self._problem.portfolio.offer_count <= exact_up_to else 0.98 * tolerance

    def minimise(
        self, stage: Stage, known: Iterable[Checked], clock: Clock, tolerance: float, floor: float = -math.inf
    ) -> StageResult:
        """The best plan for a stage, never worse than the best of `known` that keeps its locks.

        `floor` is a bound that is already proven; a known plan that reaches it needs no solve.
        """
        result = self._minimised(stage, known, clock, tolerance, floor)
        self._tell(clock, stage, Outcome(result.best.plan if result.best else None, result.bound))
        return result

    def _tell(self, clock: Clock, stage: Stage, outcome: Outcome) -> None:
        if clock.listener and not self._orders_fixed:
            clock.listener.hear(stage, outcome)

    def _minimised(
        self, stage: Stage, known: Iterable[Checked], clock: Clock, tolerance: float, floor: float
    ) -> StageResult:
        def score(candidate: Checked) -> float:
            return stage.objective.of(candidate.figures.values)

        best = min((plan for plan in known if _keeps(stage.locks, plan)), key=score, default=None)
        if best and relative_gap(score(best), floor) == 0:
            return StageResult(best, floor, 0.0)
        # The start is part of the key, so an answer never depends on what was asked before.
        start_values = tuple(best.figures.values.values()) if best else None
        key = (stage.objective, frozenset(stage.locks), stage.carbon, start_values, tolerance, clock.seconds)
        if key in self._results:
            return self._results[key]
        bound, has_time = floor, clock.left_s > 0
        if has_time:
            plans, proven = self._solved(stage, best, clock, tolerance)
            for found in plans:
                if _keeps(stage.locks, found) and (best is None or score(found) < score(best)):
                    best = found
            # A bound above a plan in hand is the solver's mistake, and proves nothing.
            if best is None or not _is_above(proven, score(best)):
                bound = max(bound, proven)
        result = StageResult(best, bound, relative_gap(score(best), bound) if best else math.inf)
        # An ideal is kept even where time ran out on it, which leaves the next slider move more for the rest.
        if best and has_time and not clock.stopped() and (result.gap <= tolerance or not stage.locks):
            self._results[key] = result
        return result

    def _solved(
        self, stage: Stage, best: Checked | None, clock: Clock, tolerance: float
    ) -> tuple[list[Checked], float]:
        """The solver's plans and its bound. It is asked again while it counts on a tier that its plan just misses."""
        search = self
        plans: list[Checked] = []
        missed: set[NearMiss] = set()
        while True:
            plan, bound, _ = search._ask_solver(stage, best, clock, tolerance)
            if plan is None:
                return plans, bound
            plans.append(self.checked(in_whole_pieces(search.form, plan, stage.carbon), stage.carbon))
            more = near_misses(plans[-1].figures.accounts) - missed
            if not more or self._orders_fixed or clock.left_s <= 0:
                return plans, bound
            missed |= more
            search = Search(with_later_starts(self._problem, missed))
            if len(search.form.decisions) < len(self.form.decisions):  # a tier went out of reach, so nothing is proven
                return plans, bound

    def _ask_solver(self, stage: Stage, best: Checked | None, clock: Clock, tolerance: float) -> Outcome:
        solver = self._solver  # building it is no part of the stage's share of time

        def effort(seconds: float) -> Effort:
            return Effort(self.gap_sought(tolerance), seconds, clock.stopped, tell=partial(self._tell, clock, stage))

        start = Start(best.plan, stage.objective.of(best.figures.values)) if best else None
        outcome = solver.minimise(_loosened(stage, best), start, effort(clock.share_s()))
        if start and stage.locks and _is_above(outcome.bound, start.score):  # its locks were too tight to see the start
            return solver.minimise(_loosened(stage, best, 100 * _LOCK_SLACK), start, effort(clock.share_s()))
        if not (start or outcome.plan) and outcome.bound < math.inf and clock.left_s > 0:
            # Without any plan the later stages are no use, so this one may have their time too.
            return solver.minimise(_loosened(stage, None), None, effort(clock.left_s))
        return outcome

    def tidied(self, start: Checked, stage: Stage) -> Checked:
        plan = tidy(self.form, stage, start.plan, start.figures.values)
        return start if plan == start.plan else self.checked(plan, stage.carbon)

    def check(self, plan: Plan, carbon: Carbon) -> None:
        """Today's orders are facts, whatever they break."""
        if not self._orders_fixed and (faults := breaches(self._problem, plan, carbon)):
            raise SolveError(f"The solver's plan failed the independent check and was discarded: {faults[0]!r}")

    def checked(self, plan: Plan, carbon: Carbon) -> Checked:
        self.check(plan, carbon)
        return Checked(plan, evaluate(self._problem, plan, carbon))


_searches: LRUCache[object, Search] = LRUCache(_SEARCHES_KEPT)


def search_for(problem: Problem, *, orders_fixed: bool = False) -> Search:
    """The search for a problem, reused while only priorities, targets, carbon or solver settings change."""
    key = (problem.portfolio, problem.sourcing, problem.rules, orders_fixed)
    if key not in _searches:
        _searches[key] = Search(problem, orders_fixed=orders_fixed)
    return _searches[key]


def _is_above(bound: float, score: float) -> bool:
    return bound > score + 10 * MET * max(1.0, abs(score))


def _keeps(locks: Iterable[Lock], candidate: Checked) -> bool:
    return all(score.of(candidate.figures.values) <= at_most + MET for score, at_most in locks)


def _loosened(stage: Stage, start: Checked | None, slack: float = _LOCK_SLACK) -> Stage:
    """Widen each lock by a hair, so that rounding cannot shut out the plan that set it."""
    locks = tuple(
        Lock(score, max(at_most, score.of(start.figures.values) if start else at_most) + slack)
        for score, at_most in sorted(stage.locks, key=repr)
    )
    return Stage(stage.objective, locks, stage.carbon)
