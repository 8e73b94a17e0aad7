"""A stage as rows, and HiGHS run on it, on top of any columns that add to the goals.

Pyomo's own `solve()` swaps the process's standard output, which hangs when two threads are inside it,
and it offers no way to stop a run. So highspy is called directly. A stage is stated without Pyomo too, since on a
small problem that took as long as solving it.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import highspy
import numpy as np

from model.form import Floats, Ints
from model.problem import AnyGoal, Goal, Scheme
from model.solvers import tuning
from model.solvers.matrix import Matrix
from model.solvers.protocol import Effort
from model.solvers.tuning import SCALE
from model.stage import Score, SolveError, Stage, relative_gap

_LARGEST_COEFFICIENT = 1e14  # from 1e15 on, HiGHS drops the rows and reports the empty model as solved
Found = Callable[[Floats], None]  # takes each better solution while HiGHS goes on
_Status = highspy.HighsModelStatus
_ENDINGS = (_Status.kOptimal, _Status.kObjectiveTarget, _Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit)


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def state_stage(stage: Stage, typical: Mapping[AnyGoal, float]) -> tuple[Floats, Floats]:
    """Carbon, overshoots and locks as rows that may not be above 0, and the objective.

    Each is a vector: its weights on the goals' sums, then on the excesses, and last its constant. In a sum, the goal's
    typical size is SCALE.
    """
    scores = [stage.objective, *(lock.score for lock in stage.locks)]
    excess_count = sum(x.target is not None for score in scores for x in score.terms)
    if stage.carbon.scheme is Scheme.OFFSETS:
        excess_count += 1  # the emissions above the allowance
    *columns, one = np.eye(len(typical) + excess_count + 1)  # a unit vector for each column, and for the constant
    value = {goal: size / SCALE * columns.pop(0) for goal, size in typical.items()}
    rows = []

    def positive_part(expression: Floats, size: float) -> Floats:
        excess: Floats = columns.pop(0)
        rows.append(expression * (SCALE / size) - excess)
        return excess * (size / SCALE)

    def scored(score: Score) -> Floats:
        total: Floats = SCALE * score.constant * one
        for goal, size, target in score.terms:
            term = value[goal] if target is None else positive_part(value[goal] - target * one, size)
            total += term * (SCALE / size)
        return total

    carbon = stage.carbon
    if carbon.scheme is not Scheme.NONE:
        over_cap_kg = value[Goal.EMISSIONS] - 1000 * carbon.allowance_t * one
        if carbon.scheme is Scheme.HARD_CAP:
            rows.append(over_cap_kg * (SCALE / typical[Goal.EMISSIONS]))
        elif carbon.scheme is Scheme.OFFSETS:
            value[Goal.COST] += carbon.price_per_t / 1000 * positive_part(over_cap_kg, typical[Goal.EMISSIONS])
        else:
            value[Goal.COST] += carbon.price_per_t / 1000 * over_cap_kg
    for score, at_most in stage.locks:
        rows.append(scored(score) - SCALE * at_most * one)
    objective = scored(stage.objective)
    return np.array(rows).reshape(len(rows), len(one)), objective


class Solution(NamedTuple):
    x: Floats | None
    value: float
    bound: float  # on the stage's score; infinite where it has no solution


class StageModel:
    """A stage's own rows and objective."""

    def __init__(self, stage: Stage, typical: Mapping[AnyGoal, float]) -> None:
        rows, objective = state_stage(stage, typical)
        self.cost, self.offset = objective[:-1], float(objective[-1])
        width, cells = len(self.cost), np.nonzero(rows[:, :-1])
        no_low, is_whole = np.full(len(rows), -math.inf), np.zeros(width, bool)
        matrix = Matrix.of_columns(no_low, -rows[:, -1], [(cells[0], cells[1], rows[cells])], is_whole)
        low = np.where(np.arange(width) < len(typical), -math.inf, 0.0)
        self.matrix = replace(matrix, low=low, high=np.full(width, math.inf))
        self.per_unit = SCALE / np.array(list(typical.values()))  # what one of each goal's units adds to its column

    def load(self, matrix: Matrix, goal_sums: Floats) -> highspy.Highs:
        """Columns: the matrix's, then the stage's. Rows: the matrix's, one that sums each goal, the stage's."""
        highs, width = new_highs(), len(matrix.low)
        for part in (matrix, self.matrix):
            highs.addVars(len(part.low), part.low, part.high)
        _add_rows(highs, matrix.row_low, matrix.row_high, matrix.starts, matrix.columns, matrix.values)
        for goal, row in enumerate(goal_sums):
            used = np.flatnonzero(row)
            values = np.append(row[used] * self.per_unit[goal], -1.0)
            _add_rows(highs, [0.0], [0.0], [0], np.append(used, width + goal), values)
        own = self.matrix
        _add_rows(highs, own.row_low, own.row_high, own.starts, own.columns + width, own.values)
        highs.changeColsCost(len(self.cost), np.arange(len(self.cost), dtype=np.int32) + width, self.cost)
        highs.changeObjectiveOffset(self.offset)
        whole = np.flatnonzero(matrix.integer).astype(np.int32)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        return highs

    def minimise(
        self,
        matrix: Matrix,
        goal_sums: Floats,
        start: Floats | None,
        effort: Effort,
        good_enough: float = -math.inf,
        found: Found | None = None,
        **options: Any,
    ) -> Solution:
        """HiGHS is slow on whole numbers with a wide range, such as counts of pieces, and they seldom matter much.

        So it first lets them be fractions, which gives a bound, and then rounds them with all else fixed. Only if that
        leaves too wide a gap does it take on the whole model. `options` are HiGHS's.
        """

        def run(matrix: Matrix, start: Floats | None, effort: Effort) -> Solution:
            return self.run(matrix, goal_sums, start, effort, good_enough=good_enough, found=found, **options)

        is_count = matrix.integer & (matrix.high - matrix.low > 1)
        if not is_count.any():
            return run(matrix, start, effort)

        with_fractions = replace(matrix, integer=matrix.integer & ~is_count)
        relaxed = run(with_fractions, start, Effort(effort.gap / 2, 0.8 * effort.left_s, effort.stopped))
        if relaxed.x is None or np.allclose(relaxed.x[is_count], np.rint(relaxed.x[is_count]), rtol=0, atol=1e-6):
            return relaxed

        nearby = matrix.near(relaxed.x, reach=np.where(is_count, tuning.ROUNDING_REACH, 0))
        left = replace(effort, gap=effort.gap / 4)
        rounded = self.run(nearby, goal_sums, None, left, mip_max_nodes=tuning.ROUNDING_NODES)
        if rounded.x is not None:
            if rounded.value <= good_enough or relative_gap(rounded.value, relaxed.bound) <= effort.gap:
                return rounded._replace(bound=relaxed.bound)
            start = rounded.x

        exact = run(matrix, start, effort)
        best = min(exact, rounded, key=lambda solution: solution.value)
        is_believable = exact.bound <= best.value + 1e-6 * abs(best.value)
        return best._replace(bound=max(exact.bound, relaxed.bound) if is_believable else relaxed.bound)

    def run(
        self,
        matrix: Matrix,
        goal_sums: Floats,
        start: Floats | None,
        effort: Effort,
        cost: Floats | None = None,
        good_enough: float = -math.inf,
        found: Found | None = None,
        **options: Any,
    ) -> Solution:
        """`cost` is added to the stage's objective, on the matrix's own columns. A `good_enough` score ends the run."""
        highs = self.load(matrix, goal_sums)
        if cost is not None:
            highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        highs.setOptionValue("objective_target", SCALE * good_enough)
        for option, setting in (tuning.MIP_OPTIONS | options).items():
            highs.setOptionValue(option, setting)
        highs.setOptionValue("mip_rel_gap", effort.gap)
        highs.setOptionValue("time_limit", effort.left_s)
        if start is not None:
            whole = np.flatnonzero(matrix.integer).astype(np.int32)
            highs.setSolution(len(whole), whole, start[whole])
        if start is not None or len(matrix.low) <= tuning.NO_JUMPS_UP_TO_COLUMNS:
            highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(effort.stopped()))
        if found:
            highs.cbMipImprovingSolution.subscribe(lambda event: found(np.array(event.data_out.mip_solution)))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return Solution(None, math.inf, math.inf)
        if status not in _ENDINGS and not options.get("mip_feasibility_tolerance"):
            # Very different sizes can defeat our tight tolerance. The plain-code check still has the last word.
            other_presolve = "on" if options.get("presolve") == "off" else "off"
            options |= {"mip_feasibility_tolerance": 1e-6, "presolve": other_presolve}
            return self.run(matrix, goal_sums, start, effort, cost, good_enough, found, **options)
        if status not in _ENDINGS:
            raise SolveError(f"The solver stopped with the status “{highs.modelStatusToString(status)}”.")
        has_solution = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
        x = np.array(highs.getSolution().col_value)[: len(matrix.low)] if has_solution else None
        value = info.objective_function_value / SCALE if has_solution else math.inf
        if matrix.integer.any():
            return Solution(x, value, info.mip_dual_bound / SCALE if info.valid else -math.inf)
        return Solution(x, value, value if status == _Status.kOptimal else -math.inf)


def _add_rows(
    highs: highspy.Highs,
    low: Sequence[float] | Floats,
    high: Sequence[float] | Floats,
    starts: Sequence[int] | Ints,
    columns: Ints,
    values: Floats,
) -> None:
    if not (np.abs(values) < _LARGEST_COEFFICIENT).all():
        raise SolveError(
            "The numbers in this data are too far apart in size to solve reliably. "
            "Look for a placeholder such as 999,999,999, or a value in the wrong unit."
        )
    status = highs.addRows(
        len(low),
        np.asarray(low, float),
        np.asarray(high, float),
        len(values),
        np.asarray(starts, np.int32),
        columns.astype(np.int32),
        values,
    )
    if status == highspy.HighsStatus.kError:
        raise SolveError("The solver refused the model.")
