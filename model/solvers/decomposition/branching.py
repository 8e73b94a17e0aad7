"""Where to branch. The relaxation may mix several patterns in a family, which no plan can."""

import numpy as np

from model.form import Ints
from model.solvers import tuning
from model.solvers.decomposition.relaxation import Mix, Relaxation


def widest_split(relaxation: Relaxation, mix: Mix) -> tuple[Ints, Ints] | None:
    """The candidates of the family whose mixed patterns are furthest apart, in two halves. None where none mixes.

    The distance is over the lines, at their prices. A limit that has no price yet counts a little.
    """
    candidates, support = relaxation.candidates, mix.support
    same_family, other_pattern = np.diff(candidates.family[support]) == 0, np.diff(candidates.pattern[support]) != 0
    pairs = np.flatnonzero(same_family & other_pattern)  # each is mixed with the next in the support
    if not len(pairs):
        return None
    prices = relaxation.line_prices()
    prices[relaxation.pieces :] += tuning.PENALTY_IN_DISTANCES * relaxation.penalties
    steps = (relaxation.amounts_of(support[pairs + 1]) - relaxation.amounts_of(support[pairs])) * prices
    widest = int(np.abs(steps).sum(axis=1).argmax())
    members = np.flatnonzero(candidates.family == candidates.family[support[pairs[widest]]])
    one, other = support[pairs[widest] : pairs[widest] + 2] - members[0]

    # Cut the family by the plane midway between the two. A pattern stays whole, on the side that it leans to.
    along = relaxation.amounts_of(members) @ (prices * steps[widest])
    patterns = candidates.pattern[members] - candidates.pattern[members[0]]
    lean = np.bincount(patterns, along - (along[one] + along[other]) / 2)
    lean[patterns[one]], lean[patterns[other]] = -1, 1
    with_other = lean[patterns] > 0
    return members[with_other], members[~with_other]
