"""Puts a price on each goal and shared limit, so that every family can be judged by itself.

This is Dantzig-Wolfe column generation. At any prices, the families' cheapest candidates give a proven lower
bound, and a candidate's excess over its family's cheapest is the least that using it would add to that bound.
"""

import itertools
import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from model.shared_limits import SharedLimit
from model.solvers.decomposition.candidates import Candidates
from model.solvers.formulation import UNIT
from model.solvers.matrix import Effort, Floats, Ints, Matrix, StageModel

_NONE = np.zeros(0, np.intp)
_MOST_ROUNDS = 400
_CLOSE = 1e-7  # relative distance between the master and the bound at which the prices are final


class Prices(NamedTuple):
    bound: float  # infinite where no plan exists
    excess: Floats | None = None  # for each candidate; None where no prices were found
    support: Ints = _NONE  # the candidates of which the relaxed optimum is mixed


def limit_bounds(limits: Sequence[SharedLimit]) -> tuple[Floats, Floats]:
    sizes = np.array([limit.size for limit in limits])
    return np.array([limit.low for limit in limits]) / sizes, np.array([limit.high for limit in limits]) / sizes


class Master:
    """A linear programme that mixes whole plans for a few groups of families."""

    def __init__(self, candidates: Candidates, stage: StageModel, banned: Sequence[Ints]) -> None:
        limits, self._banned = candidates.limits, banned
        self._candidates, self._stage, self._limit_count = candidates, stage, len(limits)
        families = len(candidates.starts)
        self._groups = groups = min(families, 8 + 2 * len(limits))
        self._group_starts = np.arange(groups) * families // groups
        low, high = limit_bounds(limits)
        rows = Matrix.of_columns(
            np.append(np.ones(groups), UNIT * low), np.append(np.ones(groups), UNIT * high), [], np.zeros(0, bool)
        )
        self._highs = stage.load(rows, np.zeros((4, 0)))
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_strategy", 4)  # primal: new columns keep the basis feasible
        # Columns that stretch each limit and goal sum, at a cost, until the real ones suffice.
        stretched = groups + np.tile(np.arange(len(limits) + 4), 2)
        self._stretch = (len(stage.cost) + np.arange(len(stretched))).astype(np.int32)
        self._add_columns(np.arange(len(stretched)), stretched, np.repeat([1.0, -1.0], len(stretched) // 2))
        self._picks: list[Ints] = []

    def prices(self, effort: Effort) -> Prices:
        deadline = time.monotonic() + effort.seconds
        self._offer(self._cheapest(self._candidates.sums @ self._stage.per_unit)[1], np.ones(self._groups, bool))
        self._aim(feasibility=True)
        searching, bound, best_values = True, -math.inf, None
        for _ in range(_MOST_ROUNDS):
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible and searching:
                return Prices(math.inf)
            if status != highspy.HighsModelStatus.kOptimal:
                return Prices(bound / UNIT)
            objective = self._highs.getObjectiveValue()
            if searching and objective < 1e-8:
                self._aim(feasibility=(searching := False))
                continue
            solution = self._highs.getSolution()
            duals = np.array(solution.row_dual)
            values = self._values(duals)
            lowest, picks = self._cheapest(values)
            gains = np.add.reduceat(lowest, self._group_starts) - duals[: self._groups]
            reached = objective + np.minimum(gains, 0).sum()
            if searching and reached > 1e-5:
                return Prices(math.inf)
            if not searching and reached > bound:
                bound, best_values = reached, (values, lowest)
            useful = gains < -_CLOSE * max(1.0, abs(objective)) / self._groups
            if not useful.any() or objective - bound <= _CLOSE * abs(objective):
                break
            if effort.stopped() or time.monotonic() > deadline:
                break
            self._offer(picks, useful)
        if best_values is None:
            return Prices(-math.inf)
        weights = solution.col_value[len(self._stage.cost) + len(self._stretch) :]
        support = [picks for picks, weight in zip(self._picks, weights, strict=False) if weight > 1e-9]
        excess = best_values[0] - best_values[1][self._candidates.family]
        return Prices(bound / UNIT, excess / UNIT, np.unique(np.concatenate(support)))

    def _cheapest(self, values: Floats) -> tuple[Floats, Ints]:
        for banned in self._banned:
            values[banned] = math.inf
        return self._candidates.cheapest(values)

    def _aim(self, *, feasibility: bool) -> None:
        own, count = len(self._stage.cost), len(self._stretch)
        cost = np.append(self._stage.cost * (not feasibility), np.full(count, float(feasibility)))
        self._highs.changeColsCost(len(cost), np.arange(own + count, dtype=np.int32), cost)
        self._highs.changeObjectiveOffset(0.0 if feasibility else self._stage.offset)
        self._highs.changeColsBounds(
            count, self._stretch, np.zeros(count), np.full(count, math.inf if feasibility else 0.0)
        )

    def _values(self, duals: Floats) -> Floats:
        candidates, first_goal = self._candidates, self._groups + self._limit_count
        values = candidates.sums @ (-duals[first_goal : first_goal + 4] * self._stage.per_unit)
        if self._limit_count:
            per_use = -UNIT * duals[self._groups : first_goal]
            values += (per_use[candidates.use_rows] * candidates.use_amounts).sum(axis=1)[candidates.corner]
        return values

    def _offer(self, picks: Ints, useful: np.ndarray) -> None:
        """One column for each useful group: its families' picks taken together."""
        candidates = self._candidates
        amounts = np.vstack(
            [UNIT * candidates.uses(picks, self._limit_count), (candidates.sums[picks] * self._stage.per_unit).T]
        )
        table = np.vstack([np.eye(self._groups), np.add.reduceat(amounts, self._group_starts, axis=1)]).T[useful]
        columns, rows = np.nonzero(table)
        self._add_columns(np.searchsorted(columns, np.arange(len(table))), rows, table[columns, rows])
        self._picks += itertools.compress(np.split(picks, self._group_starts[1:]), useful)

    def _add_columns(self, starts: Ints, rows: Ints, values: Floats) -> None:
        zeros = np.zeros(len(starts))
        self._highs.addCols(
            len(starts),
            zeros,
            zeros,
            zeros + math.inf,
            len(values),
            starts.astype(np.int32),
            rows.astype(np.int32),
            values,
        )
