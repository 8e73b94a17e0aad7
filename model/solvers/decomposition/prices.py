"""The prices with the highest bound, by column generation.

The *master* is the stage as a linear programme that mixes whole plans for a few blocks of families. Its duals are
prices. At those prices each family picks its cheapest candidate, and each block whose picks beat the block's dual joins
the master as a new column. In every round

    bound = the master's value + the sum over blocks of min(0, priced picks - the block's dual)

Until its columns allow a solution, the master minimises by how much the rows and goal sums must be stretched instead.
"""

import itertools
import math
from typing import NamedTuple

import highspy
import numpy as np

from model.form import Floats, Ints
from model.solvers import tuning
from model.solvers.decomposition.candidates import Candidates
from model.solvers.matrix import Matrix
from model.solvers.protocol import Effort
from model.solvers.stage_model import StageModel
from model.solvers.tuning import SCALE

_NONE = np.zeros(0, np.intp)
_PRIMAL_SIMPLEX = 4  # new columns keep its basis feasible
_NO_STRETCH, _SURE_STRETCH = 1e-8, 1e-5


class Prices(NamedTuple):
    bound: float  # infinite where no plan exists
    excess: Floats | None = None  # for each candidate; None where no prices were found
    support: Ints = _NONE  # the candidates of which the relaxed optimum is mixed


class Master:
    """Rows: blocks, linking rows, goal sums, the stage's. Columns: the stage's, stretches, plans."""

    def __init__(self, candidates: Candidates, stage: StageModel) -> None:
        form = candidates.form
        self._candidates, self._stage = candidates, stage
        self._blocks = blocks = min(len(form.families), tuning.FAMILY_BLOCKS + tuning.BLOCKS_PER_ROW * len(form.rows))
        self._block_starts = np.arange(blocks) * len(form.families) // blocks
        self._linking_rows = slice(blocks, blocks + len(form.rows))
        self._goal_rows = slice(self._linking_rows.stop, self._linking_rows.stop + len(form.goals))
        low, high = (np.append(np.ones(blocks), SCALE * limits) for limits in form.row_limits)
        self._highs = stage.load(Matrix.of_columns(low, high, [], np.zeros(0, bool)), np.zeros((len(form.goals), 0)))
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)

        stretched = np.arange(blocks, self._goal_rows.stop)
        for direction in (1.0, -1.0):
            self._add_columns(np.arange(len(stretched)), stretched, np.full(len(stretched), direction))
        self._stretches = len(stage.cost) + np.arange(2 * len(stretched), dtype=np.int32)
        self._plans: list[Ints] = []  # for each later column, the candidates in it

    def prices(self, effort: Effort) -> Prices:
        _, picks = self._candidates.cheapest(self._candidates.sums @ self._stage.per_unit)
        self._add_plans(picks, np.ones(self._blocks, bool))
        self._minimise_stretch()
        is_stretched, bound, best = True, -math.inf, None
        for _ in range(tuning.MOST_PRICING_ROUNDS):
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible and is_stretched:
                return Prices(math.inf)
            if status != highspy.HighsModelStatus.kOptimal:
                return Prices(bound / SCALE)
            objective = self._highs.getObjectiveValue()
            if is_stretched and objective < _NO_STRETCH:
                is_stretched = False
                self._minimise_score()
                continue

            solution = self._highs.getSolution()
            duals = np.array(solution.row_dual)
            goal_prices, row_prices = -duals[self._goal_rows] * self._stage.per_unit, -SCALE * duals[self._linking_rows]
            values = self._candidates.priced(goal_prices, row_prices)
            lowest, picks = self._candidates.cheapest(values)
            gains = np.add.reduceat(lowest, self._block_starts) - duals[: self._blocks]
            reached = objective + np.minimum(gains, 0).sum()
            if is_stretched and reached > _SURE_STRETCH:
                return Prices(math.inf)
            if not is_stretched and reached > bound:
                bound, best = reached, (values, lowest)

            useful = gains < -tuning.PRICES_FINAL_WITHIN * max(1.0, abs(objective)) / self._blocks
            is_final = not useful.any() or objective - bound <= tuning.PRICES_FINAL_WITHIN * abs(objective)
            if is_final or effort.is_over():
                break
            self._add_plans(picks, useful)
        if best is None:
            return Prices(-math.inf)
        values, lowest = best
        weights = solution.col_value[self._stretches[-1] + 1 :]
        support = [picks for picks, weight in zip(self._plans, weights, strict=False) if weight > 1e-9]
        excess = values - lowest[self._candidates.family]
        return Prices(bound / SCALE, excess / SCALE, np.unique(np.concatenate(support)))

    def _minimise_stretch(self) -> None:
        self._set_costs(np.zeros(len(self._stage.cost)), stretch_cost=1.0, offset=0.0)

    def _minimise_score(self) -> None:
        self._set_costs(self._stage.cost, stretch_cost=0.0, offset=self._stage.offset)
        zeros = np.zeros(len(self._stretches))
        self._highs.changeColsBounds(len(zeros), self._stretches, zeros, zeros)

    def _set_costs(self, stage_costs: Floats, stretch_cost: float, offset: float) -> None:
        costs = np.append(stage_costs, np.full(len(self._stretches), stretch_cost))
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self._highs.changeObjectiveOffset(offset)

    def _add_plans(self, picks: Ints, useful: np.ndarray) -> None:
        """One column for each useful block: its families' picks taken together."""
        in_linking_rows = SCALE * self._candidates.uses(picks)
        in_goal_rows = (self._candidates.sums[picks] * self._stage.per_unit).T
        by_block = np.add.reduceat(np.vstack([in_linking_rows, in_goal_rows]), self._block_starts, axis=1)
        table = np.vstack([np.eye(self._blocks), by_block]).T[useful]  # new columns x rows
        columns, rows = np.nonzero(table)
        self._add_columns(np.searchsorted(columns, np.arange(len(table))), rows, table[columns, rows])
        self._plans += itertools.compress(np.split(picks, self._block_starts[1:]), useful)

    def _add_columns(self, starts: Ints, rows: Ints, values: Floats) -> None:
        """With no cost, and from 0 up."""
        zeros, unlimited = np.zeros(len(starts)), np.full(len(starts), math.inf)
        starts32, rows32 = starts.astype(np.int32), rows.astype(np.int32)
        self._highs.addCols(len(starts), zeros, zeros, unlimited, len(values), starts32, rows32, values)
