"""A stage as a linear programme over single candidates, quick to solve again after some are banned.

    minimise    z + the penalties on what the limits are stretched by
    subject to  each piece of the score <= z,  each limit <= its stretch,  each family's weights add up to 1

It starts with the likeliest candidates, and takes in others as its prices call for them. Since limits can stretch, it
always has a solution. Its prices give a proven bound all the same.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from model.form import Floats, Ints
from model.solvers import tuning
from model.solvers.decomposition.candidates import Candidates, run_starts
from model.solvers.pieces import limits_of, pieces_of
from model.solvers.stage_model import new_highs
from model.solvers.tuning import SCALE
from model.stage import Stage

Mask = NDArray[np.bool_]
_NO_WEIGHT = 1e-9


class Mix(NamedTuple):
    """A solution. Its arrays are empty where HiGHS found none."""

    value: float
    support: Ints  # in order
    weights: Floats


class Relaxation:
    """Its *lines* are the pieces of the score and then the limits: the locks, any hard cap and the linking rows."""

    def __init__(self, candidates: Candidates, stage: Stage, listed: Ints) -> None:
        self.candidates, form = candidates, candidates.form
        score, locks = pieces_of(stage.objective, stage.carbon, form), limits_of(stage, form)
        low, high = form.row_limits
        has_low, has_high, rows = np.isfinite(low), np.isfinite(high), np.eye(len(low))
        self.pieces = len(score.offsets)
        self._on_goals = np.vstack([score.slopes, locks.slopes])
        self._on_rows = np.vstack([rows[has_high], -rows[has_low]])
        self.offsets = np.concatenate([score.offsets, locks.offsets, -high[has_high], low[has_low]])
        self.listed, self.amounts = listed[:0], np.zeros((0, len(self.offsets)))  # by column; columns x lines
        self._is_open, self._limits_set = np.zeros(0, bool), (0.0, 0.0)

        self._highs = highs = new_highs()
        highs.setOptionValue("presolve", "off")
        lines, ones, none = len(self.offsets), np.ones(len(form.families)), np.zeros(0, np.int32)
        row_low, row_high = np.append(np.full(lines, -math.inf), ones), np.append(-SCALE * self.offsets, ones)
        highs.addRows(len(row_low), row_low, row_high, 0, none, none, np.zeros(0))
        highs.addCol(1, -math.inf, math.inf, self.pieces, np.arange(self.pieces, dtype=np.int32), -np.ones(self.pieces))
        for line in range(self.pieces, lines):
            highs.addCol(0, 0, 0, 1, np.array([line], np.int32), np.array([-1.0]))
        self._first_column = highs.getNumCol()
        self._add(listed)
        self.has_solution = self.solve().value < math.inf
        self.prices = self.line_prices()[self.pieces :]
        starts = run_starts(candidates.family[listed])
        spans = (np.maximum.reduceat(self.amounts, starts) - np.minimum.reduceat(self.amounts, starts)).sum(axis=0)
        self._spans = spans[self.pieces :]  # how far the candidates can move each limit
        self.penalties = self._let_limits_stretch(spans)

    def _let_limits_stretch(self, spans: Floats) -> Floats:
        """At more than their price. One that has no price yet goes by its span."""
        least = tuning.LEAST_PENALTY * max(spans[: self.pieces].max(), 1e-3) / np.maximum(spans[self.pieces :], 1e-6)
        penalties: Floats = tuning.PENALTY_OVER_PRICE * self.prices + least
        count = len(penalties)
        columns = np.arange(1, count + 1, dtype=np.int32)
        self._highs.changeColsBounds(count, columns, np.zeros(count), np.full(count, math.inf))
        return penalties

    def set_limits(self, stiffness: float, reserve: float = 0.0) -> None:
        """Stretching one costs so many times its penalty. A `reserve` is what tightening all may cost the score."""
        if (stiffness, reserve) == self._limits_set:
            return
        self._limits_set = stiffness, reserve
        part = min(reserve / max(self.prices @ self._spans, 1e-9), tuning.MOST_RESERVE)
        for limit, (span, penalty) in enumerate(zip(self._spans, self.penalties, strict=True)):
            line = self.pieces + limit
            self._highs.changeRowBounds(line, -math.inf, -SCALE * (self.offsets[line] + part * span))
            self._highs.changeColCost(1 + limit, stiffness * penalty)

    def allow(self, is_open: Mask) -> None:
        """Only these columns may have a weight."""
        changed = np.flatnonzero(is_open != self._is_open)
        columns = (changed + self._first_column).astype(np.int32)
        self._highs.changeColsBounds(
            len(columns), columns, np.zeros(len(columns)), np.where(is_open[changed], math.inf, 0)
        )
        self._is_open = is_open.copy()

    def solve(self) -> Mix:
        """Over the columns that it has."""
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return Mix(math.inf, self.listed[:0], np.zeros(0))
        weights = np.array(self._highs.getSolution().col_value)[self._first_column :]
        used = np.flatnonzero((weights > _NO_WEIGHT) & self._is_open)  # HiGHS may leave a trace in a closed column
        used = used[np.argsort(self.listed[used])]
        return Mix(self._highs.getObjectiveValue() / SCALE, self.listed[used], weights[used])

    def without(self, banned: Sequence[Ints]) -> Mask:
        """By column."""
        return ~np.isin(self.listed, np.concatenate([self.listed[:0], *banned]))

    def bounded(self, banned: Sequence[Ints], enough: float) -> tuple[float, Mix]:
        """A proven bound on the plans without these candidates. It stops early at one that is high enough."""
        candidates, bound = self.candidates, -math.inf
        self.allow(self.without(banned))
        self.set_limits(tuning.STIFFNESS_TO_BOUND)
        while (mix := self.solve()).value < math.inf:
            prices = self.line_prices()
            on_goals, on_rows = np.split(prices, [len(self._on_goals)])
            values = candidates.priced(on_goals @ self._on_goals, on_rows @ self._on_rows)
            for half in banned:
                values[half] = math.inf
            lowest, picks = candidates.cheapest(values)
            bound = max(bound, lowest.sum() + prices @ self.offsets)
            missing = np.setdiff1d(picks, self.listed)
            if bound >= min(enough, mix.value - tuning.PRICES_FINAL_WITHIN * abs(mix.value)) or not len(missing):
                break
            self._add(missing)
        return bound, mix

    def line_prices(self) -> Floats:
        """None below 0, and those of the pieces add up to 1, whatever HiGHS's tolerances let through."""
        prices = np.maximum(0.0, -np.array(self._highs.getSolution().row_dual[: len(self.offsets)]))
        normal: Floats = prices / (prices[: self.pieces].sum() or 1.0)
        return normal

    def amounts_of(self, some: Ints) -> Floats:
        """These candidates x lines."""
        candidates = self.candidates
        return np.hstack([candidates.sums[some] @ self._on_goals.T, (self._on_rows @ candidates.uses(some)).T])

    def _add(self, some: Ints) -> None:
        candidates, count, amounts = self.candidates, len(some), self.amounts_of(some)
        table = np.hstack([SCALE * amounts, np.ones((count, 1))])  # the last stands for its family's row
        columns, lines = np.nonzero(table)
        is_family_row = lines == len(self.offsets)
        rows = np.where(is_family_row, lines + candidates.family[some[columns]], lines)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        zeros, values = np.zeros(count), table[columns, lines]
        self._highs.addCols(
            count, zeros, zeros, np.full(count, math.inf), len(rows), starts, rows.astype(np.int32), values
        )
        self.listed, self.amounts = np.append(self.listed, some), np.vstack([self.amounts, amounts])
        self._is_open = np.append(self._is_open, np.ones(count, bool))
