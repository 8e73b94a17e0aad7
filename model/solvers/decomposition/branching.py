"""Where to branch. The relaxation may mix several patterns in a family, or take half a decision, which no plan can."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from model.form import Form, Ints
from model.solvers.decomposition.candidates import Candidates

_DECIDED = 1e-7


class Split(NamedTuple):
    width: float  # the distance between the two patterns, summed over the goals, in typical sizes
    halves: tuple[Ints, Ints]  # the family's candidates; each branch bans one half


def widest_split(candidates: Candidates, support: Ints) -> Split | None:
    """Of the family whose mixed patterns are furthest apart. None where no family mixes patterns."""
    typical = np.array(list(candidates.form.typical.values()))
    same_family, other_pattern = np.diff(candidates.family[support]) == 0, np.diff(candidates.pattern[support]) != 0
    pairs = np.flatnonzero(same_family & other_pattern)  # each is mixed with the next in the support
    if not len(pairs):
        return None
    steps = (candidates.sums[support[pairs + 1]] - candidates.sums[support[pairs]]) / typical
    widths = np.abs(steps).sum(axis=1)
    widest = int(widths.argmax())
    one, other = support[pairs[widest]], support[pairs[widest] + 1]

    # Cut the family by the plane midway between the two. A pattern stays whole, on the side that it leans to.
    members = np.flatnonzero(candidates.family == candidates.family[one])
    middle = (candidates.sums[one] + candidates.sums[other]) / 2
    towards_other = (candidates.sums[members] - middle) / typical @ steps[widest]
    first_pattern = candidates.pattern[members[0]]
    patterns = candidates.pattern[members] - first_pattern
    lean = np.bincount(patterns, towards_other)
    lean[candidates.pattern[one] - first_pattern] = -1
    lean[candidates.pattern[other] - first_pattern] = 1
    with_other = lean[patterns] > 0
    return Split(float(widths[widest]), (members[with_other], members[~with_other]))


def least_decided(form: Form, values: Sequence[float]) -> int | None:
    """The place of the yes-or-no decision that is furthest from both. None where all are one or the other."""
    doubts = [min(value, 1 - value) * x.is_whole for x, value in zip(form.decisions, values, strict=True)]
    return doubts.index(max(doubts)) if max(doubts, default=0) > _DECIDED else None
