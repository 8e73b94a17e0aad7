"""Allowances for floating-point noise."""

import math

SLACK = 1e-9  # relative; absorbs the noise when a capacity equals a demand
TIER_SLACK = 3e-11  # only the noise of converting to tonnes, since a cent short of a tier is short
TIER_FINER = 100  # a solver holds a tier's start this many times more closely than other limits
HALF_A_CENT = 0.005  # a smaller sum of money shows as nothing
MOST_PIECES_COUNTED = 2_000_000  # one piece of more is too near HiGHS's tolerances, and it gives wrong answers


def clean(value: float) -> float:
    """Without the noise of converting to tonnes and back."""
    return float(f"{value:.11g}")


def round_down(value: float, step: float | None) -> float:
    """To a whole number of steps, if there is a step. What is whole but for noise stays so."""
    if step is None or value == math.inf:
        return value
    return math.floor(clean(value / step)) * step


def round_up(value: float, step: float | None) -> float:
    return -round_down(-value, step)
