"""What if carbon gets dearer, or the cap tighter? Sweeps one of them and locates where the plan switches."""

import math
from dataclasses import replace
from typing import NamedTuple

from model.explore.sweeping import Sweep, sweep_range, with_targets_fixed
from model.problem import Carbon, Goal, Problem, Scheme
from model.result import Result, Watch


class Dial(NamedTuple):
    """What is swept: the price, or the cap."""

    scheme: Scheme
    on_cap: bool
    low: float
    high: float
    fixed_targets: bool


def turned_to(problem: Problem, base: Result, dial: Dial, value: float) -> Problem:
    """The problem at one point of the sweep. Using that point's plan means using this problem."""
    carbon = problem.carbon
    carbon = Carbon(dial.scheme, carbon.price_per_t, value) if dial.on_cap else Carbon(dial.scheme, value, carbon.cap_t)
    return replace(with_targets_fixed(problem, base) if dial.fixed_targets else problem, carbon=carbon)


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
    return sweep_range(problem, lambda base, value: turned_to(problem, base, dial, value), dial.low, dial.high, watch)
