"""Every award worth considering for each family, listed in arrays.

A candidate is a set of primaries at one corner of their possible shares, with a line-up of backups. The
corners of one set and line-up form a pattern: any split between those suppliers is a mix of its corners.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from model.options import Options, make_award
from model.plan import Award
from model.problem import Problem
from model.rounding import SLACK
from model.shared_limits import SharedLimit
from model.solvers.matrix import Floats, Ints

_MOST_PAIRINGS = 40_000_000  # of corners and line-ups, before the useless ones are dropped
_MOST_LINE_UPS = 600  # for one family; they are compared with each other


class _Family(NamedTuple):
    options: Options
    shares: Floats  # corners x primaries
    chosen: Floats  # corners x primaries, 0 or 1
    line_ups: Ints  # line-ups x levels


def few_enough(options: Sequence[Options]) -> bool:
    pairings = 0
    for family in options:
        line_ups = math.prod(len(level) for level in family.backups)
        sizes = range(1, min(family.max_primaries, len(family.primaries)) + 1)
        corners = sum(math.comb(len(family.primaries), size) * size * 2 ** (size - 1) for size in sizes)
        pairings += corners * max(line_ups, 20)  # a corner costs more to list than a pairing does
        if line_ups > _MOST_LINE_UPS or pairings > _MOST_PAIRINGS:
            return False
    return True


class Candidates:
    """Arrays over all candidates, in order of family and then of pattern."""

    def __init__(self, problem: Problem, options: Sequence[Options], limits: Sequence[SharedLimit]) -> None:
        self.options, self.limits = options, limits
        self._families: list[_Family] = []
        self._awards: dict[int, Award] = {}
        countries = {supplier.id: supplier.country for supplier in problem.portfolio.suppliers}
        sums, corners, line_ups, new_pattern = [], [], [], []
        for family in options:
            listed, pattern_of_corner = _list_family(family)
            corner, line_up, family_sums = _pair(listed, countries)
            self._families.append(listed)
            sums.append(family_sums)
            corners.append(corner)
            line_ups.append(line_up)
            new_pattern.append(np.diff(line_up * len(listed.shares) + pattern_of_corner[corner], prepend=-1) != 0)
        self._sizes = sizes = np.array([len(corner) for corner in corners])
        self.complete = bool(sizes.all())  # every family has a candidate
        self.sums: Floats = np.concatenate(sums)
        self.starts: Ints = np.cumsum(sizes) - sizes
        self.family: Ints = np.repeat(np.arange(len(options)), sizes)
        self.pattern: Ints = np.cumsum(np.concatenate(new_pattern)) - 1
        self.pattern_starts: Ints = np.flatnonzero(np.concatenate(new_pattern))
        self._line_up = np.concatenate(line_ups)
        self._first_corner = np.cumsum([0, *(len(listed.shares) for listed in self._families)])
        self.corner: Ints = np.concatenate(corners) + self._first_corner[self.family]
        self.use_rows, self.use_amounts = self._uses(limits)

    def _uses(self, limits: Sequence[SharedLimit]) -> tuple[Ints, Floats]:
        """For each corner, the shared limits that it draws on and by how much, padded with zeros."""
        by_family: dict[str, dict[int, dict[tuple[str, int], float]]] = {}
        for row, limit in enumerate(limits):
            size = limit.size
            for (family, supplier, price_break), weight in limit.weights.items():
                by_family.setdefault(family, {}).setdefault(row, {})[supplier, price_break] = weight / size
        blocks = []
        for listed in self._families if limits else ():
            rows = by_family.get(listed.options.family, {})
            weights = [[row.get(p[:2], 0.0) for row in rows.values()] for p in listed.options.primaries]
            amounts = listed.shares @ np.array(weights).reshape(len(weights), len(rows))
            order = np.argsort(amounts == 0, axis=1, kind="stable")[:, : (amounts != 0).sum(axis=1).max(initial=0)]
            blocks.append((np.array(list(rows), np.intp)[order], np.take_along_axis(amounts, order, axis=1)))
        shape = (self._first_corner[-1], max((rows.shape[1] for rows, _ in blocks), default=0))
        use_rows, use_amounts = np.zeros(shape, np.intp), np.zeros(shape)
        for first, (block_rows, amounts) in zip(self._first_corner, blocks, strict=False):
            use_rows[first : first + len(amounts), : amounts.shape[1]] = block_rows
            use_amounts[first : first + len(amounts), : amounts.shape[1]] = amounts
        return use_rows, use_amounts

    def uses(self, picked: Ints, row_count: int) -> Floats:
        """Shared limits x picked candidates."""
        table = np.zeros((row_count, len(picked)))
        for rows, amounts in zip(
            self.use_rows[self.corner[picked]].T, self.use_amounts[self.corner[picked]].T, strict=True
        ):
            table[rows, np.arange(len(picked))] += amounts
        return table

    def cheapest(self, values: Floats) -> tuple[Floats, Ints]:
        """Each family's lowest value, and its first candidate that has it."""
        lowest = np.minimum.reduceat(values, self.starts)
        hits = np.flatnonzero(values == np.repeat(lowest, self._sizes))
        return lowest, hits[np.searchsorted(hits, self.starts)]

    def award(self, mix: dict[int, float]) -> Award:
        """The award of one pattern's candidates, mixed by weight."""
        first = next(iter(mix))
        if len(mix) == 1 and first in self._awards:
            return self._awards[first]
        family = self.family[first]
        options, shares, chosen, line_ups = self._families[family]
        corners = self.corner[list(mix)] - self._first_corner[family]
        mixed = np.dot(list(mix.values()), shares[corners]).tolist()
        orders = list(itertools.compress(zip(options.primaries, mixed, strict=True), chosen[corners[0]].tolist()))
        backups = [level[i].supplier for level, i in zip(options.backups, line_ups[self._line_up[first]], strict=True)]
        award = make_award(orders, backups)
        if len(mix) == 1:
            self._awards[first] = award
        return award


def _corners(options: Options) -> Iterator[tuple[tuple[int, ...], tuple[float, ...]]]:
    """Each set of primaries, with shares that add up to 1 and all but one of them at a limit."""
    primaries = options.primaries
    yield from (((index,), (1.0,)) for index, primary in enumerate(primaries) if primary.high >= 1 - SLACK)
    for size in range(2, options.max_primaries + 1):
        for group in itertools.combinations(range(len(primaries)), size):
            if len({primaries[index].supplier for index in group}) < size:
                continue
            spans = [primaries[index][2:4] for index in group]
            found: dict[tuple[float, ...], None] = {}
            for free, (low, high) in enumerate(spans):
                for ends in itertools.product(*spans[:free], *spans[free + 1 :]):
                    rest = 1 - sum(ends)
                    if low - SLACK <= rest <= high + SLACK:
                        rest = low if rest < low + SLACK else high if rest > high - SLACK else rest
                        found[(*ends[:free], rest, *ends[free:])] = None
            yield from ((group, shares) for shares in found)


@lru_cache(maxsize=256)
def _line_ups(levels: tuple[tuple[int, ...], ...]) -> Ints:
    """Positions in each level, such that no supplier is there twice."""
    picks = itertools.product(*(range(len(level)) for level in levels))
    kept = [p for p in picks if len({level[i] for level, i in zip(levels, p, strict=True)}) == len(levels)]
    return np.array(kept, np.intp).reshape(len(kept), len(levels))


def _list_family(options: Options) -> tuple[_Family, Ints]:
    corners = list(_corners(options))
    shares = np.zeros((len(corners), len(options.primaries)))
    chosen = np.zeros_like(shares)
    rows = [row for row, (group, _) in enumerate(corners) for _ in group]
    columns = [index for group, _ in corners for index in group]
    shares[rows, columns], chosen[rows, columns] = [share for _, mix in corners for share in mix], 1
    groups: dict[tuple[int, ...], int] = {}
    numbers: dict[str, int] = {}
    levels = tuple(tuple(numbers.setdefault(b.supplier, len(numbers)) for b in level) for level in options.backups)
    patterns = np.array([groups.setdefault(group, len(groups)) for group, _ in corners], np.intp)
    return _Family(options, shares, chosen, _line_ups(levels)), patterns


def _pair(listed: _Family, countries: dict[str, str]) -> tuple[Ints, Ints, Floats]:
    """Corners with line-ups that share no supplier, less those where another line-up is better on all goals."""
    options, shares, chosen, line_ups = listed
    if not len(shares) or not len(line_ups):
        return np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros((0, 4))
    ordered = shares @ np.array([primary.whole for primary in options.primaries])
    ordered[:, 0] += chosen @ np.array([primary.fixed_cost for primary in options.primaries])
    standby = np.zeros((len(line_ups), 4))
    clashes = np.zeros((len(options.primaries), len(line_ups)))
    side = countries.__getitem__ if options.abroad else str
    for level, picks in zip(options.backups, line_ups.T, strict=True):
        standby += np.array([backup.sums for backup in level])[picks]
        clashes += np.equal.outer([side(p.supplier) for p in options.primaries], [side(b.supplier) for b in level])[
            :, picks
        ]
    allowed = chosen @ clashes == 0
    no_worse = np.logical_and.reduce([np.less_equal.outer(goal, goal) for goal in standby.T])
    beats = no_worse & (~no_worse.T | np.less.outer(np.arange(len(standby)), np.arange(len(standby))))
    line_up, corner = np.nonzero((allowed & (allowed.astype(np.float32) @ beats.astype(np.float32) == 0)).T)
    return corner, line_up, ordered[corner] + standby[line_up]
