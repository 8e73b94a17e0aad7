"""Runs stages for one problem: shares out the time, and lets no unchecked plan through."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from cachetools import LRUCache

from model.inputs.today import current_orders
from model.options import FixedOrders, list_options, typical_sums
from model.plan import Plan
from model.problem import Carbon, Problem
from model.programme.clock import Clock
from model.result import MET, Checked
from model.shared_limits import rule_limits, total_capacities
from model.solvers.decomposition.solver import Decomposition, can_price
from model.solvers.matrix import Effort
from model.solvers.tidy import Tidier
from model.solvers.whole_model import WholeModel
from model.stage import Lock, SolveError, Stage, relative_gap
from model.terms import policies
from model.verify.check import breaches
from model.verify.evaluate import evaluate

SMALL_OFFERS = 150  # up to here a problem is solved exactly, whatever the tolerance
PRICED_FROM_OFFERS = 30  # below this the whole model is as quick
_STEPS_KEPT, _AWARDS_KEPT = 400, 100_000
_SEARCHES_KEPT = 4
_LOCK_SLACK = 1e-9


class Step(NamedTuple):
    best: Checked | None
    bound: float  # infinite where no plan exists
    gap: float


class Search:
    """Depends on the portfolio, the sourcing settings and the rules alone, so slider moves can share one."""

    def __init__(self, problem: Problem, fixed: FixedOrders | None = None) -> None:
        self.problem = problem
        self.policy = policies(problem)
        self.options = list_options(problem, self.policy, fixed)
        self.typical = typical_sums(self.options)
        self._steps: LRUCache[object, Step] = LRUCache(min(_STEPS_KEPT, max(16, _AWARDS_KEPT // len(self.options))))
        self._orders_fixed = fixed is not None
        self.limits = [] if fixed else [*total_capacities(problem, self.options), *rule_limits(problem, self.options)]

    @cached_property
    def _solver(self) -> WholeModel | Decomposition:
        if self.problem.portfolio.offer_count > PRICED_FROM_OFFERS and can_price(
            self.problem, self.options, self.limits
        ):
            return Decomposition(self.problem, self.options, self.limits, self.typical)
        return WholeModel(self.problem, self.options, orders_fixed=self._orders_fixed)

    def gap_sought(self, tolerance: float) -> float:
        """A little inside the tolerance, so that rounding cannot push the proven gap past it."""
        return 0.0 if self.problem.portfolio.offer_count <= SMALL_OFFERS else 0.98 * tolerance

    def minimise(
        self, stage: Stage, known: Iterable[Checked], clock: Clock, tolerance: float, floor: float = -math.inf
    ) -> Step:
        """The best plan for a stage, never worse than the best of `known` that keeps its locks.

        `floor` is a bound that is already proven; a known plan that reaches it needs no solve.
        """

        def score(candidate: Checked) -> float:
            return stage.objective.of(candidate.figures.values)

        best = min((plan for plan in known if _keeps(stage.locks, plan)), key=score, default=None)
        if best and relative_gap(score(best), floor) == 0:
            return Step(best, floor, 0.0)
        # The start is part of the key, so an answer never depends on what was asked before.
        key = (
            stage.objective,
            frozenset(stage.locks),
            stage.carbon,
            best and (*best.figures.values.values(),),
            tolerance,
            clock.seconds,
        )
        if key in self._steps:
            return self._steps[key]
        bound = floor
        if attempted := clock.left_s > 0:
            solver = self._solver
            effort = Effort(self.gap_sought(tolerance), clock.share_s(), clock.stopped)
            start = best and self._bare(best)
            outcome = solver.minimise(_loosened(stage, best), start, effort)
            if best and stage.locks and _is_above(outcome.bound, score(best)):  # its locks were too tight to see it
                outcome = solver.minimise(_loosened(stage, best, 100 * _LOCK_SLACK), start, effort)
            if not (best or outcome.plan) and outcome.bound < math.inf and clock.left_s > 0:
                # Without any plan the later stages are no use, so this one may have their time too.
                outcome = solver.minimise(_loosened(stage, best), best, effort._replace(seconds=clock.left_s))
            if outcome.plan is not None:
                found = self.checked(outcome.plan, stage.carbon)
                if _keeps(stage.locks, found) and (best is None or score(found) < score(best)):
                    best = found
            # A bound above a plan in hand is the solver's mistake, and proves nothing.
            if best is None or not _is_above(outcome.bound, score(best)):
                bound = max(bound, outcome.bound)
        step = Step(best, bound, relative_gap(score(best), bound) if best else math.inf)
        # An ideal is kept even where time ran out on it, which leaves the next slider move more for the rest.
        if best and attempted and not clock.stopped() and (step.gap <= tolerance or not stage.locks):
            self._steps[key] = step
        return step

    def _bare(self, checked: Checked) -> Checked:
        """Without the backups that are chosen afterwards, of which the solvers know nothing."""
        if self.problem.sourcing.weighs_backups:
            return checked
        plan = {name: x._replace(backups=x.backups[: self.policy[name].backups]) for name, x in checked.plan.items()}
        return checked._replace(plan=plan)

    def tidied(self, start: Checked, stage: Stage) -> Checked:
        tidier = Tidier(self.problem, self.limits, stage, start, orders_fixed=self._orders_fixed)
        plan = tidier.tidy(self.options)
        return start if plan == start.plan else self.checked(plan, stage.carbon)

    def check(self, plan: Plan, carbon: Carbon) -> None:
        if not self._orders_fixed and (faults := breaches(self.problem, plan, carbon)):
            raise SolveError(f"The solver's plan failed the independent check and was discarded: {faults[0]!r}")

    def checked(self, plan: Plan, carbon: Carbon) -> Checked:
        self.check(plan, carbon)
        return Checked(plan, evaluate(self.problem, plan, carbon))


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


_searches: LRUCache[object, Search] = LRUCache(_SEARCHES_KEPT)


def search_for(problem: Problem, *, orders_fixed: bool = False) -> Search:
    """The search for a problem, reused while only goals, carbon or solver settings change."""
    key = (problem.portfolio, problem.sourcing, problem.rules, orders_fixed)
    if key not in _searches:
        families = problem.portfolio.families
        _searches[key] = Search(problem, {x.name: current_orders(x) for x in families} if orders_fixed else None)
    return _searches[key]
