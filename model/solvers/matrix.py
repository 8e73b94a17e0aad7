"""A Pyomo model as arrays, and HiGHS run on them.

Pyomo's own `solve()` swaps the process's standard output, which hangs when two threads are inside it,
and it offers no way to stop a run. So Pyomo states the model, and highspy is called directly.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
import pyomo.core as pyo
from numpy.typing import NDArray
from pyomo.repn import generate_standard_repn

from model.options import Sums
from model.solvers.formulation import UNIT, state_stage
from model.stage import SolveError, Stage

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

# From 1e15 on, HiGHS drops the rows and reports the empty model as solved.
_LARGEST_COEFFICIENT = 1e14
_Status = highspy.HighsModelStatus
_ENDINGS = (_Status.kOptimal, _Status.kObjectiveTarget, _Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit)
# The last three cost more time than they save on these models.
_MIP_OPTIONS = {
    "mip_feasibility_tolerance": 1e-7,
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
}


@dataclass(frozen=True)
class Matrix:
    """`row_low <= A x <= row_high`, with A by rows."""

    low: Floats
    high: Floats
    integer: NDArray[np.bool_]
    row_low: Floats
    row_high: Floats
    starts: Ints
    columns: Ints
    values: Floats

    @classmethod
    def of_columns(
        cls, row_low: Floats, row_high: Floats, entries: Sequence[tuple[Ints, Ints, Floats]], integer: NDArray[np.bool_]
    ) -> "Matrix":
        """Columns between 0 and 1, from blocks of (rows, columns, values)."""
        none = (np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))
        rows, columns, values = (np.concatenate(part) for part in zip(none, *entries, strict=True))
        order = np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], np.arange(len(row_low)))
        count = len(integer)
        return cls(np.zeros(count), np.ones(count), integer, row_low, row_high, starts, columns[order], values[order])


class Compiled:
    """A Pyomo model's variables and constraints, in the order in which they were declared."""

    def __init__(self, model: Any) -> None:
        variables = list(model.component_data_objects(pyo.Var))
        self._columns = {id(variable): index for index, variable in enumerate(variables)}
        row_low, row_high, starts, columns, values = [], [], [], [], []  # type: ignore[var-annotated]
        for constraint in model.component_data_objects(pyo.Constraint):
            low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
            linear = generate_standard_repn(body, quadratic=False)
            row_low.append(-math.inf if low is None else low - linear.constant)
            row_high.append(math.inf if high is None else high - linear.constant)
            starts.append(len(columns))
            columns += map(self.column, linear.linear_vars)
            values += linear.linear_coefs
        bounds = [variable.bounds for variable in variables]
        self.matrix = Matrix(
            low=np.array([low for low, _ in bounds], float),
            high=np.array([math.inf if high is None else high for _, high in bounds], float),
            integer=np.array([variable.is_integer() for variable in variables]),
            row_low=np.array(row_low, float),
            row_high=np.array(row_high, float),
            starts=np.array(starts, np.intp),
            columns=np.array(columns, np.intp),
            values=np.array(values, float),
        )

    def column(self, variable: Any) -> int:
        return self._columns[id(variable)]

    def linear(self, expression: Any) -> tuple[Floats, float]:
        """An expression's coefficient on every column, and its constant."""
        linear = generate_standard_repn(expression, quadratic=False)
        row = np.zeros(len(self._columns))
        row[[self.column(variable) for variable in linear.linear_vars]] = linear.linear_coefs
        return row, float(linear.constant)


class Effort(NamedTuple):
    gap: float
    seconds: float
    stopped: Callable[[], bool]


class Solution(NamedTuple):
    x: Floats | None
    value: float
    bound: float  # on the stage's score; infinite where it has no solution


class StageModel:
    """A stage's own rows and objective, ready to sit on top of any columns that add to the goal sums."""

    def __init__(self, stage: Stage, typical: Sums) -> None:
        model = state_stage(stage, typical)
        compiled = Compiled(model)
        self.matrix = compiled.matrix
        self.cost, self.offset = compiled.linear(model.objective.expr)
        self.per_unit = UNIT / np.array(typical)

    def load(self, matrix: Matrix, goal_sums: Floats) -> highspy.Highs:
        """Columns: the matrix's, then the stage's. Rows: the matrix's, four that sum the goals, the stage's."""
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        width = len(matrix.low)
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
        cost: Floats | None = None,
        good_enough: float = -math.inf,
        **options: Any,
    ) -> Solution:
        """`cost` is added to the stage's objective, on the matrix's own columns. A `good_enough` score ends the run."""
        highs = self.load(matrix, goal_sums)
        if cost is not None:
            highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        highs.setOptionValue("objective_target", UNIT * good_enough)
        for option, setting in (_MIP_OPTIONS | options).items():
            highs.setOptionValue(option, setting)
        highs.setOptionValue("mip_rel_gap", effort.gap)
        highs.setOptionValue("time_limit", max(effort.seconds, 0.0))
        if start is not None:
            whole = np.flatnonzero(matrix.integer).astype(np.int32)
            highs.setSolution(len(whole), whole, start[whole])
            highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(effort.stopped()))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return Solution(None, math.inf, math.inf)
        if status not in _ENDINGS and not options.get("mip_feasibility_tolerance"):
            # Very different sizes can defeat our tight tolerance. The plain-code check still has the last word.
            options |= {"mip_feasibility_tolerance": 1e-6, "presolve": "on" if options.get("presolve") else "off"}
            return self.minimise(matrix, goal_sums, start, effort, cost, good_enough, **options)
        if status not in _ENDINGS:
            raise SolveError(f"The solver stopped with the status “{highs.modelStatusToString(status)}”.")
        found = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
        x = np.array(highs.getSolution().col_value)[: len(matrix.low)] if found else None
        value = info.objective_function_value / UNIT if found else math.inf
        if matrix.integer.any():
            return Solution(x, value, info.mip_dual_bound / UNIT if info.valid else -math.inf)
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
