"""What the backups add to the bound, where a Backup weight makes them count.

A supplier has one role at most in a family. That gets a price too: a *charge* on each of the best backups. The
supplier pays it in any role, and it is taken off once. Any charges give a valid bound.
Here a backup's charge is its lead over the next best one, plus that one's charge.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.form import COST, Floats, Form


class PricedBackups(NamedTuple):
    value: float  # what they add to the bound
    charges: Floats  # families x suppliers
    priced: Floats  # levels x families x suppliers, without the charges; infinite where it is no backup


class Backups:
    def __init__(self, form: Form) -> None:
        names = sorted({role.supplier for choices in form.families for role in choices.roles})
        self.place = {name: number for number, name in enumerate(names)}
        shape = (max(len(choices.backups) for choices in form.families), len(form.families), len(names))
        roles = np.full(shape, -1)
        for family, choices in enumerate(form.families):
            for number, level in enumerate(choices.backups):
                roles[number, family, [self.place[role.supplier] for role in level]] = [role.index for role in level]
        self.sums = form.sums[roles]  # levels x families x suppliers x goals
        self.sums[..., COST] += form.fixed_costs[roles]
        self.sums[roles < 0] = 0
        self._has_level = np.asarray((roles >= 0).any(axis=2))
        self._where_none = np.where((roles >= 0) | ~self._has_level[..., np.newaxis], 0.0, np.inf)

    def at(self, prices: Floats) -> PricedBackups:
        priced = self.sums @ prices + self._where_none
        levels, families, suppliers = priced.shape
        each, ranked = np.arange(families), np.argsort(priced[0], axis=1)
        charges, charge = np.zeros((families, suppliers)), np.zeros(families)
        for level in reversed(range(min(levels, suppliers - 1))):
            own, next_best = priced[level, each, ranked[:, level]], priced[level, each, ranked[:, level + 1]]
            has_both = np.isfinite(own) & np.isfinite(next_best)
            charge[has_both] += np.maximum(next_best[has_both] - own[has_both], 0)
            charges[each, ranked[:, level]] = charge
        value = (priced + charges).min(axis=2)[self._has_level].sum() - charges.sum()
        return PricedBackups(value, charges, priced)

    def sums_beside(self, backups: PricedBackups, has_order: NDArray[np.bool_]) -> Floats:
        """Of the best backups among the suppliers that have no order. `has_order` is families x suppliers."""
        each, is_busy = np.arange(len(has_order)), has_order.copy()
        total = np.zeros(self.sums.shape[-1])
        for priced, sums in zip(backups.priced, self.sums, strict=True):
            picked = np.where(is_busy, np.inf, priced).argmin(axis=1)
            is_busy[each, picked] = True
            total += sums[each, picked].sum(axis=0)
        return total


def weighed_backups(form: Form) -> Backups | None:
    """None where they count in no goal."""
    roles = [role.index for choices in form.families for level in choices.backups for role in level]
    return Backups(form) if form.sums[roles].any() or form.fixed_costs[roles].any() else None
