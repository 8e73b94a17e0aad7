"""From the relaxation to one award for each family, by settling one mixed family after another.

The largest goes first. The relaxation makes up for it by mixing others, which are ever smaller, so that in the end
rounding costs next to nothing. HiGHS's own heuristics know nothing of sizes, and take far longer to get as near.
"""

import math
from collections.abc import Sequence

import numpy as np

from model.form import Ints
from model.solvers import tuning
from model.solvers.decomposition.relaxation import Mix, Relaxation
from model.solvers.protocol import Effort


def dive(relaxation: Relaxation, banned: Sequence[Ints], effort: Effort) -> Mix | None:
    """The awards may pass a limit by a little. None where time ran out, or HiGHS failed."""
    candidates, listed = relaxation.candidates, relaxation.listed
    award, family = candidates.blend[listed], candidates.family[listed]  # by column
    sizes, is_open = candidates.sizes[family], relaxation.without(banned)
    relaxation.allow(is_open)
    mix = relaxation.solve()
    while mix.value < math.inf and not effort.is_over():
        families, awards = candidates.family[mix.support], candidates.blend[mix.support]
        mixed = families[1:][(np.diff(families) == 0) & (np.diff(awards) != 0)]
        if not len(mixed):
            return mix
        largest = mixed[candidates.sizes[mixed].argmax()]
        # Those well above it in size stay as they are, or the relaxation would go back to mixing them.
        is_open &= (sizes <= tuning.DIVE_SETTLES_ABOVE * candidates.sizes[largest]) | np.isin(award, awards)
        likeliest = awards[np.where(families == largest, mix.weights, 0).argmax()]
        with_it = is_open & ((family != largest) | (award == likeliest))
        without_it = is_open & (award != likeliest)
        before = mix.value
        is_open = with_it
        relaxation.allow(is_open)
        mix = relaxation.solve()
        if mix.value > before + tuning.DIVE_DOUBTS_ABOVE * effort.gap * abs(before):
            relaxation.allow(without_it)
            if (other := relaxation.solve()).value < mix.value:
                is_open, mix = without_it, other
    return None
