"""Every award worth considering for each family, listed in arrays.

A *line-up* is one backup for each level. A *candidate* is a corner with a line-up. The candidates of one set of orders
and one line-up are a *pattern*: any split between those orders is a mix of them.
"""

import itertools
import math
from collections import defaultdict
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.form import COST, Choices, Floats, Form, Ints, Picked
from model.plan import Award, Plan
from model.solvers import tuning
from model.solvers.decomposition.corners import Groups, corners_of
from model.solvers.family_rows import FamilyLimits, set_apart


class _Listed(NamedTuple):
    """One family's corners and line-ups."""

    choices: Choices
    shares: Floats  # these three are its `Corners`
    picked: NDArray[np.bool_]
    order_set: Ints
    line_ups: Ints  # line-ups x levels: a position in each level
    clashes: Floats  # orders x line-ups, 1 where they exclude each other


def run_starts(numbers: Ints) -> Ints:
    """Where each run of equal numbers starts, such as one family's candidates. None may be below 0."""
    return np.flatnonzero(np.diff(numbers, prepend=-1))


def few_enough(form: Form) -> bool:
    pairings = 0
    for choices in form.families:
        line_ups, orders = math.prod(map(len, choices.backups)), len(choices.orders)
        sizes = range(1, min(choices.max_orders, orders) + 1)
        # In a set of n orders, any one may take the rest while each other is at its low or its high.
        lots = max((round(x.high / x.lot) for x in choices.orders if x.lot), default=1)
        corners = sum(math.comb(orders, n) * n * (2 * lots) ** (n - 1) for n in sizes)
        corners *= tuning.CORNERS_PER_LOT if lots > 1 else 1
        pairings += corners * max(line_ups, tuning.LINE_UPS_PER_CORNER)
        if line_ups > tuning.MOST_LINE_UPS or pairings > tuning.MOST_PAIRINGS:
            return False
    return True


class Candidates:
    """Arrays over all candidates, in order of family and then of pattern."""

    def __init__(self, form: Form) -> None:
        form, limits = set_apart(form)
        self.form = form
        self._families = list(map(_list_family, form.families, limits))
        self._awards: dict[int, Award] = {}
        sums, corners, line_ups, starts_pattern = [], [], [], []
        for listed in self._families:
            corner, line_up, family_sums = _pair(form, listed)
            sums.append(family_sums)
            corners.append(corner)
            line_ups.append(line_up)
            new_line_up, new_orders = (np.diff(x, prepend=-1) != 0 for x in (line_up, listed.order_set[corner]))
            starts_pattern.append(new_line_up | new_orders)
        self._counts = np.array([len(corner) for corner in corners])
        self.cover_every_family = bool(self._counts.all())
        self.sums: Floats = np.concatenate(sums)  # candidates x goals
        self.family_starts: Ints = np.cumsum(self._counts) - self._counts
        self.family: Ints = np.repeat(np.arange(len(form.families)), self._counts)
        self.pattern: Ints = np.cumsum(np.concatenate(starts_pattern)) - 1
        self.pattern_starts: Ints = np.flatnonzero(np.concatenate(starts_pattern))
        self._line_up = np.concatenate(line_ups)
        self._first_corner = np.cumsum([0, *(len(listed.shares) for listed in self._families)])
        self.corner: Ints = np.concatenate(corners) + self._first_corner[self.family]
        self._use_rows, self._use_amounts = self._sparse_uses()

    @cached_property
    def sizes(self) -> Floats:
        """By family: how far apart its candidates are, summed over the goals, in typical sizes."""
        ranges = np.maximum.reduceat(self.sums, self.family_starts) - np.minimum.reduceat(self.sums, self.family_starts)
        sizes: Floats = ranges @ (1 / np.array(list(self.form.typical.values())))
        return sizes

    @cached_property
    def blend(self) -> Ints:
        """A number for each set of candidates that may be mixed in any way: a pattern, unless pieces are counted."""
        is_in_pieces = np.array([bool(choices.counted_pieces) for choices in self.form.families])[self.family]
        return np.cumsum(is_in_pieces | (np.diff(self.pattern, prepend=-1) != 0))

    def _sparse_uses(self) -> tuple[Ints, Floats]:
        """For each corner, the linking rows that it adds to and by how much, padded with zeros."""
        blocks = [_row_uses(self.form, listed) for listed in self._families] if self.form.rows else []
        shape = (self._first_corner[-1], max((rows.shape[1] for rows, _ in blocks), default=0))
        use_rows, use_amounts = np.zeros(shape, np.intp), np.zeros(shape)
        for first, (rows, amounts) in zip(self._first_corner, blocks, strict=False):
            height, width = amounts.shape
            use_rows[first : first + height, :width] = rows
            use_amounts[first : first + height, :width] = amounts
        return use_rows, use_amounts

    def uses(self, some: Ints) -> Floats:
        """Linking rows x these candidates."""
        table, corners = np.zeros((len(self.form.rows), len(some))), self.corner[some]
        for rows, amounts in zip(self._use_rows[corners].T, self._use_amounts[corners].T, strict=True):
            table[rows, np.arange(len(some))] += amounts
        return table

    def priced(self, goal_prices: Floats, row_prices: Floats) -> Floats:
        """`p . a[c]` for every candidate."""
        values = self.sums @ goal_prices
        if len(row_prices):
            by_corner = (row_prices[self._use_rows] * self._use_amounts).sum(axis=1)
            values += by_corner[self.corner]
        return values

    def cheapest(self, values: Floats) -> tuple[Floats, Ints]:
        """Each family's lowest value, and its first candidate that has it."""
        lowest = np.minimum.reduceat(values, self.family_starts)
        hits = np.flatnonzero(values == np.repeat(lowest, self._counts))
        return lowest, hits[np.searchsorted(hits, self.family_starts)]

    def shares(self, candidate: int) -> Floats:
        """Of each of its family's orders."""
        family = self.family[candidate]
        shares: Floats = self._families[family].shares[self.corner[candidate] - self._first_corner[family]]
        return shares

    def plan(self, support: Ints, weights: Floats) -> Plan:
        """Of candidates that are of one pattern in each family."""
        mixes: dict[int, dict[int, float]] = defaultdict(dict)
        for family, candidate, weight in zip(
            self.family[support].tolist(), support.tolist(), weights.tolist(), strict=True
        ):
            mixes[family][candidate] = weight
        return {self.form.families[family].family.name: self.award(mix) for family, mix in mixes.items()}

    def award(self, mix: dict[int, float]) -> Award:
        """The award of one pattern's candidates, mixed by weight."""
        first = next(iter(mix))
        if len(mix) == 1 and first in self._awards:
            return self._awards[first]
        mix = {first: 1.0} if len(mix) == 1 else mix
        family = self.family[first]
        listed = self._families[family]
        shares = np.dot(list(mix.values()), [self.shares(candidate) for candidate in mix]).tolist()
        picked = np.flatnonzero(listed.picked[self.corner[first] - self._first_corner[family]]).tolist()
        orders = [Picked(listed.choices.shared[index], shares[index]) for index in picked]
        line_up = listed.line_ups[self._line_up[first]]
        backups = [level[index] for level, index in zip(listed.choices.backups, line_up, strict=True)]
        award = listed.choices.award(orders, backups)
        if len(mix) == 1:
            self._awards[first] = award
        return award


def _list_family(choices: Choices, limits: FamilyLimits) -> _Listed:
    order_groups = tuple(role.groups for role in choices.shared)
    level_groups = tuple(tuple(role.groups for role in level) for level in choices.backups)
    return _Listed(choices, *corners_of(choices, limits), *_line_ups(order_groups, level_groups))


@lru_cache(maxsize=256)
def _line_ups(orders: Groups, levels: tuple[Groups, ...]) -> tuple[Ints, Floats]:
    """The line-ups whose backups go together, and the orders that each excludes. Most families have the same."""
    kept, clashes = [], []
    for positions in itertools.product(*(range(len(level)) for level in levels)):
        groups = [group for level, index in zip(levels, positions, strict=True) for group in level[index]]
        if len(taken := set(groups)) == len(groups):
            kept.append(positions)
            clashes.append([not taken.isdisjoint(order) for order in orders])
    line_ups = np.array(kept, np.intp).reshape(len(kept), len(levels))
    return line_ups, np.array(clashes, float).reshape(len(kept), len(orders)).T


def _pair(form: Form, listed: _Listed) -> tuple[Ints, Ints, Floats]:
    """The candidates' corners, line-ups and sums. A line-up is left out where a better one fits the same corner."""
    orders = [role.index for role in listed.choices.shared]
    of_corners = listed.shares @ form.sums[orders]
    of_corners[:, COST] += listed.picked @ form.fixed_costs[orders]
    of_line_ups = np.zeros((len(listed.line_ups), len(form.goals)))
    for level, positions in zip(listed.choices.backups, listed.line_ups.T, strict=True):
        backups = np.array([role.index for role in level], np.intp)[positions]
        of_line_ups += form.sums[backups]
        of_line_ups[:, COST] += form.fixed_costs[backups]

    fits = listed.picked @ listed.clashes == 0  # corners x line-ups
    better_that_fit = fits.astype(np.float32) @ _beats(of_line_ups).astype(np.float32)
    worth_listing = fits & (better_that_fit == 0)
    line_up, corner = np.nonzero(worth_listing.T)
    return corner, line_up, of_corners[corner] + of_line_ups[line_up]


def _beats(sums: Floats) -> np.ndarray:
    """`[i, j]`: line-up i is no worse than j on any goal, and either better on one or listed first."""
    no_worse = np.logical_and.reduce([np.less_equal.outer(goal, goal) for goal in sums.T])
    numbers = np.arange(len(sums))
    beats: np.ndarray = no_worse & (~no_worse.T | np.less.outer(numbers, numbers))
    return beats


def _row_uses(form: Form, listed: _Listed) -> tuple[Ints, Floats]:
    """For each of one family's corners, the linking rows that it adds to, and the amounts."""
    uses = [dict(form.uses.get(role, ())) for role in listed.choices.shared]
    rows = sorted(set().union(*uses))
    weights = np.array([[use.get(row, 0.0) for row in rows] for use in uses]).reshape(len(uses), len(rows))
    amounts = listed.shares @ weights
    width = np.count_nonzero(amounts, axis=1).max(initial=0)
    nonzero_first = np.argsort(amounts == 0, axis=1, kind="stable")[:, :width]
    return np.array(rows, np.intp)[nonzero_first], np.take_along_axis(amounts, nonzero_first, axis=1)
