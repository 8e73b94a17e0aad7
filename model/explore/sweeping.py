"""Turns one number from low to high, and locates where the plan switches."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from model.plan import Plan
from model.problem import Problem
from model.result import Checked, Result, Watch
from model.solve import Part, solve
from model.solvers.tuning import WHOLE_MODEL_UP_TO_OFFERS
from model.summary.awards import decided
from model.summary.goals import divisor

_RESOLUTION = 1 / 4000  # of the range


class Point(NamedTuple):
    at: float
    best: Checked


class Sweep(NamedTuple):
    base: Result
    points: list[Point]  # rising
    gap: float
    affected: frozenset[str] | None = None  # the suppliers that the number applies to; None for all

    @property
    def switches(self) -> list[tuple[Point, Point]]:
        """Neighbouring points between which an affected supplier gains or loses a role."""
        return self._switches_among(self.affected)

    @property
    def has_other_switches(self) -> bool:
        return len(self._switches_among(None)) > len(self.switches)

    def _switches_among(self, suppliers: frozenset[str] | None) -> list[tuple[Point, Point]]:
        casts = [(point, _cast(decided(point.best), suppliers)) for point in self.points]
        return [(a, b) for (a, before), (b, after) in itertools.pairwise(casts) if before != after]


def _cast(plan: Plan, suppliers: frozenset[str] | None) -> set[tuple[str, str, int]]:
    """Each role as its family, its supplier, and 0 for an order or else the backup's rank."""
    orders = {(family, name, 0) for family, award in plan.items() for name in award.suppliers}
    backups = {(family, name, rank) for family, award in plan.items() for rank, name in enumerate(award.backups, 1)}
    return {role for role in orders | backups if suppliers is None or role[1] in suppliers}


def with_targets_fixed(problem: Problem, base: Result) -> Problem:
    targets = base.yardstick.targets if base.yardstick else {}
    fixed = {goal: float(f"{target / divisor(problem, goal):.10g}") for goal, target in targets.items()}
    return replace(problem, aims=tuple(replace(aim, fixed=fixed.get(aim.goal, aim.fixed)) for aim in problem.aims))


def sweep_range(
    problem: Problem,
    turned: Callable[[Result, float], Problem],
    low: float,
    high: float,
    watch: Watch | None,
    affected: frozenset[str] | None = None,
) -> Sweep:
    """An even grid, then halving wherever neighbours differ. A plan that comes and goes in one cell is missed."""
    watch = watch or Watch()
    cells, most = (16, 150) if problem.portfolio.offer_count <= WHOLE_MODEL_UP_TO_OFFERS else (8, 15)
    found = Sweep(solve(problem, Part(watch, 0, most + 1)), [], 0.0, affected)
    span = high - low
    grid = [low + span * step / cells for step in range(cells + 1)]
    for count in range(1, most + 1):
        value = grid.pop(0) if grid else _middle_of_widest_switch(found, _RESOLUTION * span)
        if value is None:
            break
        result = solve(turned(found.base, value), Part(watch, count, most + 1), with_today=False)
        if watch.stopped():
            break
        if result.best:
            points = sorted([*found.points, Point(value, result.best)], key=lambda point: point.at)
            found = found._replace(points=points, gap=max(found.gap, result.gap))
    return found


def _middle_of_widest_switch(found: Sweep, narrow_enough: float) -> float | None:
    """The first among equals. None once every switch is narrow enough."""
    cells = [(a.at, b.at - a.at) for a, b in found.switches if b.at - a.at > narrow_enough]
    if not cells:
        return None
    start, width = max(cells, key=lambda cell: cell[1])
    return start + width / 2
