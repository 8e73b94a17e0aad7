"""What does improvement cost? The efficient frontier between two goals.

This is the augmented epsilon-constraint method: minimise `paid + a trace of gained`, with `gained <= epsilon`.
Unlike a weighted sum, it also finds the plans that lie in a dent of the frontier.
"""

import heapq
from dataclasses import replace
from typing import NamedTuple

from model.evaluate import Figures
from model.explore.priorities import in_order
from model.problem import Goal, Problem
from model.result import Checked, Part, Result, Watch
from model.search import SMALL_OFFERS, Clock
from model.solve import search_for, solve
from model.stage import Lock, Score, Stage, Term

_TRACE = 1e-5  # the other goal's weight
_STEP = 5e-7  # of a goal's typical size: plans closer than this are one point, as the solver cannot tell them apart
_MOST_POINTS_LISTED, _MOST_POINTS_SAMPLED = 60, 14


class Frontier(NamedTuple):
    base: Result
    points: list[Checked]  # from the best on `paid` to the best on `gained`
    complete: bool  # no efficient plan lies between the points
    gap: float


def frontier(problem: Problem, paid: Goal, gained: Goal, watch: Watch | None = None) -> Frontier:
    watch = watch or Watch()
    search = search_for(problem)
    # Split orders make the frontier a line, and a large portfolio nearly so: those can only be sampled.
    listable = problem.portfolio.offer_count <= SMALL_OFFERS and all(x.max_primaries == 1 for x in search.options)
    most = _MOST_POINTS_LISTED if listable else _MOST_POINTS_SAMPLED
    base = solve(problem, Part(watch, 0, most + 1))
    if not base.yardstick:
        return Frontier(base, [], False, 0.0)
    carbon, typical = base.yardstick.carbon, base.yardstick.typical
    found: list[Checked] = []
    gaps = [0.0]

    def best(first: Goal, second: Goal, limit: float | None = None) -> float:
        """Returns the new plan's value of `gained`."""
        clock = Clock(problem.time_limit_s / 2, 1, Part(watch, min(len(found) + 1, most), most + 1))
        clock.begin(f"Trading {paid.label.lower()} for {gained.label.lower()}")
        objective = Score((Term(first, typical[first]), Term(second, typical[second] / _TRACE)))
        unit = typical[gained] / 100  # small, so that the tolerance on a lock is well below one step
        locks = () if limit is None else (Lock(Score((Term(gained, unit),)), limit / unit),)
        step = search.minimise(
            Stage(objective, locks, carbon), [*found, *filter(None, [base.best])], clock, problem.tolerance
        )
        assert step.best, "the plan that is best on `gained` keeps every limit tried"
        if not watch.stopped():
            found.extend([step.best] if step.best not in found else [])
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
    complete = listable and not stretches and not watch.stopped() and max(gaps) == 0
    return Frontier(base, _efficient(found, paid, gained), complete, max(gaps))


def _efficient(plans: list[Checked], paid: Goal, gained: Goal) -> list[Checked]:
    kept: list[Checked] = []
    for plan in sorted(plans, key=lambda x: (x.figures.values[gained], x.figures.values[paid])):
        if not kept or plan.figures.values[paid] < kept[-1].figures.values[paid] - 1e-9 * abs(
            kept[-1].figures.values[paid]
        ):
            kept.append(plan)
    return kept[::-1]


def cost_per_tonne_avoided(before: Figures, after: Figures) -> float:
    """Without the carbon charge, so that it can be held against a carbon price."""
    extra = (after.values[Goal.COST] - after.cost.carbon) - (before.values[Goal.COST] - before.cost.carbon)
    return 1000 * extra / (before.values[Goal.EMISSIONS] - after.values[Goal.EMISSIONS])


def aiming_at(problem: Problem, point: Figures, paid: Goal, gained: Goal) -> Problem:
    """The priorities and fixed targets under which the goal programme arrives at a point."""
    rest = [aim.goal for aim in sorted(problem.aims, key=lambda aim: aim.priority) if aim.goal not in (paid, gained)]
    aims = (
        replace(aim, absolute=point.values[aim.goal]) if aim.goal in (paid, gained) else aim
        for aim in in_order(problem, (gained, paid, *rest)).aims
    )
    return replace(problem, aims=tuple(aims))
