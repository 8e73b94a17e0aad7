"""What does improvement cost? The efficient frontier between two goals.

This is the augmented epsilon-constraint method: minimise `paid + a trace of gained`, with `gained <= epsilon`.
Unlike a weighted sum, it also finds the plans that lie in a dent of the frontier. Each is then handed to the goal
programme as a pair of fixed targets, and the point shown is the plan that comes back, so using it gives that very plan.
"""

import heapq
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from model.explore.priorities import in_order
from model.problem import Aim, AnyGoal, Goal, Problem
from model.programme.clock import Task
from model.programme.search import search_for
from model.result import Checked, Watch
from model.solve import Part, solve, watched_clock
from model.solvers.tuning import EXACT_UP_TO_OFFERS
from model.stage import Lock, Score, Stage, Term
from model.summary.goals import in_buyer_units
from model.verify.evaluate import Figures

_TRACE = 1e-5  # the other goal's weight
_STEP = 5e-7  # of a goal's typical size: plans closer than this are one point, as the solver cannot tell them apart
_MOST_TRIES = 4  # to find targets that the goal programme meets
_MOST_POINTS_LISTED, _MOST_POINTS_SAMPLED = 60, 14


class Point(NamedTuple):
    best: Checked
    aims: tuple[Aim, ...]  # under which it is the plan

    @property
    def figures(self) -> Figures:
        return self.best.figures


class Frontier(NamedTuple):
    points: list[Point]  # from the best on `paid` to the best on `gained`
    complete: bool  # no efficient plan lies between the points
    gap: float


def frontier(problem: Problem, paid: AnyGoal, gained: AnyGoal, watch: Watch | None = None) -> Frontier:
    watch = watch or Watch()
    search = search_for(problem)
    # Split orders make the frontier a line, and a large portfolio nearly so: those can only be sampled.
    has_splits = any(choices.max_orders > 1 for choices in search.form.families)
    listable = problem.portfolio.offer_count <= EXACT_UP_TO_OFFERS and not has_splits
    most = _MOST_POINTS_LISTED if listable else _MOST_POINTS_SAMPLED
    base = solve(problem, Part(watch, 0, 2 * most + 1))
    if not base.yardstick:
        return Frontier([], False, 0.0)
    carbon, typical = base.yardstick.carbon, base.yardstick.typical
    found: list[Checked] = []
    gaps = [0.0]

    def best(first: AnyGoal, second: AnyGoal, limit: float | None = None) -> float:
        """Returns the new plan's value of `gained`."""
        clock = watched_clock(problem.time_limit_s / 2, 1, Part(watch, min(len(found) + 1, most), 2 * most + 1))
        clock.begin(Task.TRADE_OFF, [paid, gained])
        objective = Score((Term(first, typical[first]), Term(second, typical[second] / _TRACE)))
        unit = typical[gained] / 100  # small, so that the tolerance on a lock is well below one step
        locks = () if limit is None else (Lock(Score((Term(gained, unit),)), limit / unit),)
        known = [*found, base.best] if base.best else found
        step = search.minimise(Stage(objective, locks, carbon), known, clock, problem.tolerance)
        assert step.best, "the plan that is best on `gained` keeps every limit tried"
        if not watch.stopped():
            if step.best not in found:
                found.append(step.best)
            gaps.append(step.gap)
        return step.best.figures.values[gained]

    tiny = _STEP * typical[gained]
    low, high = best(gained, paid), best(paid, gained)
    # Stretches of `gained` not yet searched, widest first. Halving spreads the points evenly; once a half
    # turns out empty, one try just under the stretch's top either finds a plan or closes it.
    stretches = [(low - high, low, high, True)] if high - low > tiny else []
    while stretches and len(found) < most and len(gaps) < 4 * most and not watch.stopped():
        _, low, high, halve = heapq.heappop(stretches)
        limit = (low + high) / 2 if halve else high - tiny
        reached = best(paid, gained, limit)
        for bottom, top, again in ((low, reached, True), (limit, high, reached > low + tiny)):
            if top - bottom > 1.5 * tiny:
                heapq.heappush(stretches, (bottom - top, bottom, top, again))
    points = []
    for index, plan in enumerate(found):
        part = Part(watch, most + 1 + min(index, most - 1), 2 * most + 1)
        if point := _reached(problem, plan.figures, paid, gained, part, gaps):
            points.append(point)
    complete = listable and not stretches and not watch.stopped() and max(gaps) == 0
    return Frontier(_efficient(points, paid, gained, lambda x: x.values), complete, max(gaps))


def _reached(
    problem: Problem, at: Figures, paid: AnyGoal, gained: AnyGoal, watch: Watch, gaps: list[float]
) -> Point | None:
    """A large problem is solved only within a tolerance, so its targets leave that much room, and more if need be."""
    room = search_for(problem).gap_sought(problem.tolerance) / 4
    for _ in range(_MOST_TRIES):
        aimed = _aiming_at(problem, at, paid, gained, room)
        result = solve(aimed, watch, with_today=False)
        if watch.stopped() or not (result.best and result.yardstick):
            return None
        if all(result.yardstick.met(goal, result.best.figures) for goal in (paid, gained)):
            gaps.append(result.gap)
            return Point(result.best, aimed.aims)
        room = 4 * room or 1e-6
    return None


def _aiming_at(problem: Problem, point: Figures, paid: AnyGoal, gained: AnyGoal, room: float) -> Problem:
    def target(goal: AnyGoal) -> float:
        value = goal.sign * in_buyer_units(goal, point.values[goal], point)  # so that up is the looser side
        if not value:
            return 0.0
        step = 10.0 ** (math.floor(math.log10(abs(value))) - (4 if room > 1e-4 else 7))
        return goal.sign * float(f"{math.ceil(round((value + room * abs(value)) / step, 3)) * step:.10g}")

    rest = [aim.goal for aim in sorted(problem.aims, key=lambda aim: aim.priority) if aim.goal not in (paid, gained)]
    aims = (
        replace(aim, fixed=target(aim.goal)) if aim.goal in (paid, gained) else aim
        for aim in in_order(problem, (gained, paid, *rest)).aims
    )
    return replace(problem, aims=tuple(aims))


def _efficient(
    points: list[Point], paid: AnyGoal, gained: AnyGoal, sums: Callable[[Figures], Mapping[AnyGoal, float]]
) -> list[Point]:
    kept: list[Point] = []
    lowest = math.inf
    for point in sorted(points, key=lambda x: (sums(x.figures)[gained], sums(x.figures)[paid])):
        value = sums(point.figures)[paid]
        if value + 1e-9 * abs(value) < lowest:
            kept.append(point)
            lowest = value
    return kept[::-1]


def real_steps(points: list[Point], paid: AnyGoal, gained: AnyGoal) -> list[Point]:
    """Under a Backup weight, some points gain on the one before only through their backups."""
    return _efficient(points, paid, gained, lambda x: x.real)


def cost_per_tonne_avoided(before: Figures, after: Figures) -> float:
    """Without the carbon charge, so that it can be held against a carbon price."""
    extra = (after.spent - after.paid.carbon) - (before.spent - before.paid.carbon)
    return 1000 * extra / (before.real[Goal.EMISSIONS] - after.real[Goal.EMISSIONS])
