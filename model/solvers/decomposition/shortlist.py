"""A few candidates for each family, as a small integer programme."""

import math
from collections.abc import Sequence

import numpy as np

from model.options import Options, share_of
from model.plan import Award, Plan
from model.shared_limits import SharedLimit
from model.solvers.decomposition.candidates import Candidates
from model.solvers.decomposition.prices import limit_bounds
from model.solvers.matrix import Floats, Ints, Matrix


class Shortlist:
    """A choice of one pattern for each family, as a matrix.

    A pattern's first candidate is a yes-or-no column. Its other corners are fractions, which move the shares
    away from the first. The plan in hand has columns of its own, so the solver can start from it.
    """

    def __init__(self, candidates: Candidates, picked: Ints, start: Plan | None) -> None:
        limits, families = candidates.limits, len(candidates.options)
        self._candidates, self._picked, self._start = candidates, picked, start
        leads = np.diff(candidates.pattern[picked], prepend=-1) != 0
        self._lead = lead = np.flatnonzero(leads)[np.cumsum(leads) - 1]
        family = candidates.family[picked]
        amounts = np.vstack([candidates.sums[picked].T, candidates.uses(picked, len(limits))])
        self._own: Ints = np.zeros(0, np.intp)  # the families whose start is not among the candidates
        self.start: Floats | None = None
        if start is not None:
            held = np.array([_amounts(options, start[options.family], limits) for options in candidates.options]).T
            same = np.flatnonzero(np.isclose(amounts, held[:, family], rtol=1e-10, atol=0).all(axis=0))
            found, first = np.unique(family[same], return_index=True)
            self._own = np.setdiff1d(np.arange(families), found)
            self.start = np.append(np.zeros(len(picked)), np.ones(len(self._own)))
            self.start[same[first]] = self.start[lead[same[first]]] = 1
            amounts, family = np.hstack([amounts, held[:, self._own]]), np.append(family, self._own)
        others = np.flatnonzero(~leads)
        amounts[:, others] -= amounts[:, lead[others]]
        whole = np.append(leads, np.ones(len(self._own), bool))
        mixed, mixed_row = np.unique(lead[others], return_inverse=True)
        limit_rows, limit_columns = np.nonzero(amounts[4:])
        first_mixed, low, high = families + len(limits), *limit_bounds(limits)
        entries = [
            (family[whole], np.flatnonzero(whole), np.ones(whole.sum())),  # one pattern for each family
            (families + limit_rows, limit_columns, amounts[4:][limit_rows, limit_columns]),
            (first_mixed + mixed_row, others, np.ones(len(others))),  # corners mix only within a chosen pattern
            (first_mixed + np.arange(len(mixed)), mixed, -np.ones(len(mixed))),
        ]
        row_low = np.concatenate([np.ones(families), low, np.full(len(mixed), -math.inf)])
        row_high = np.concatenate([np.ones(families), high, np.zeros(len(mixed))])
        self.matrix, self.sums = Matrix.of_columns(row_low, row_high, entries, whole), amounts[:4]

    def plan(self, x: Floats) -> Plan:
        candidates, options, picked = self._candidates, self._candidates.options, self._picked
        mixes: dict[int, dict[int, float]] = {}
        for column in np.flatnonzero((x[: len(picked)] > 1e-9) & (x[self._lead] > 0.5)).tolist():
            lead = int(picked[self._lead[column]])
            mix = mixes.setdefault(lead, {lead: 1.0})
            if (candidate := int(picked[column])) != lead:
                mix[candidate] = float(x[column])
                mix[lead] -= mix[candidate]
        plan = dict(self._start or {})
        plan.update((options[candidates.family[lead]].family, candidates.award(mix)) for lead, mix in mixes.items())
        return plan


def _amounts(options: Options, award: Award, limits: Sequence[SharedLimit]) -> list[float]:
    """What an award adds to the goal sums and to each shared limit."""
    parts = [
        b.sums for level, name in zip(options.backups, award.backups, strict=True) for b in level if b.supplier == name
    ]
    uses = [0.0] * len(limits)
    for order in award.orders:
        supplier, price_break, share = order.supplier, order.price_break, share_of(order, options.demand_t)
        parts += (p.sums(share) for p in options.primaries if p.supplier == supplier and p.price_break == price_break)
        for row, limit in enumerate(limits):
            if weight := limit.weights.get((options.family, supplier, price_break)):
                uses[row] += share * weight / limit.size
    return [*map(sum, zip(*parts, strict=True)), *uses]
