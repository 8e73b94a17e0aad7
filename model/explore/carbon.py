"""What if carbon gets dearer, or the cap tighter? Sweeps one of them and locates where the plan switches."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

from model.plan import Plan
from model.problem import Carbon, Goal, Problem, Scheme
from model.result import Checked, Result, Watch
from model.solve import Part, solve
from model.solvers.tuning import WHOLE_MODEL_UP_TO_OFFERS
from model.summary.awards import decided
from model.summary.goals import divisor

_RESOLUTION = 1 / 4000  # of the range


class Dial(NamedTuple):
    """What is swept: the price, or the cap."""

    scheme: Scheme
    on_cap: bool
    low: float
    high: float
    fixed_targets: bool


class Point(NamedTuple):
    at: float
    best: Checked


class Sweep(NamedTuple):
    base: Result
    points: list[Point]  # rising
    gap: float

    @property
    def switches(self) -> list[tuple[Point, Point]]:
        """Neighbouring points between which some supplier gains or loses a role."""
        casts = [(point, _cast(decided(point.best))) for point in self.points]
        return [(a, b) for (a, before), (b, after) in itertools.pairwise(casts) if before != after]


def _cast(plan: Plan) -> dict[str, tuple[frozenset[str], tuple[str, ...]]]:
    return {name: (award.suppliers, award.backups) for name, award in plan.items()}


def turned_to(problem: Problem, base: Result, dial: Dial, value: float) -> Problem:
    """The problem at one point of the sweep. Using that point's plan means using this problem."""
    carbon = problem.carbon
    carbon = Carbon(dial.scheme, carbon.price_per_t, value) if dial.on_cap else Carbon(dial.scheme, value, carbon.cap_t)
    targets = base.yardstick.targets if base.yardstick and dial.fixed_targets else {}
    fixed = {goal: float(f"{target / divisor(problem, goal):.10g}") for goal, target in targets.items()}
    aims = tuple(replace(aim, fixed=fixed.get(aim.goal, aim.fixed)) for aim in problem.aims)
    return replace(problem, carbon=carbon, aims=aims)


def cap_range(base: Result) -> tuple[float, float]:
    """From the lowest possible emissions to a little above the plan's or today's, in tonnes."""
    assert base.yardstick
    highest = max(x.figures.values[Goal.EMISSIONS] for x in (base.best, base.current) if x)
    return base.yardstick.ideals[Goal.EMISSIONS] / 1000 * (1 + 1e-6), 1.1 * highest / 1000


def telling_price(problem: Problem, base: Result) -> float:
    """A round price at which carbon would cost about as much as the goods: most switches lie below it."""
    assert base.best
    figures = base.best.figures
    parity = 1000 * figures.cost.purchase / (figures.values[Goal.EMISSIONS] or math.inf)
    return float(f"{max(parity, 2 * problem.carbon.price_per_t, 100):.1g}")


def sweep(problem: Problem, dial: Dial, watch: Watch | None = None) -> Sweep:
    """An even grid, then halving wherever neighbours differ. A plan that comes and goes in one cell is missed."""
    watch = watch or Watch()
    cells, most = (16, 150) if problem.portfolio.offer_count <= WHOLE_MODEL_UP_TO_OFFERS else (8, 15)
    found = Sweep(solve(problem, Part(watch, 0, most + 1)), [], 0.0)
    span = dial.high - dial.low
    waiting = [dial.low + span * step / cells for step in range(cells + 1)]
    for count in range(1, most + 1):
        if not waiting:
            widths = [(b.at - a.at, -a.at) for a, b in found.switches if b.at - a.at > _RESOLUTION * span]
            waiting = [width / 2 - start for width, start in [max(widths)]] if widths else []
        if not waiting:
            break
        value = waiting.pop(0)
        result = solve(turned_to(problem, found.base, dial, value), Part(watch, count, most + 1), with_today=False)
        if watch.stopped():
            break
        if result.best:
            points = sorted([*found.points, Point(value, result.best)], key=lambda point: point.at)
            found = Sweep(found.base, points, max(found.gap, result.gap))
    return found
