"""Linear models as arrays, and a Pyomo model turned into one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyomo.core as pyo
from numpy.typing import NDArray
from pyomo.repn import generate_standard_repn

from model.form import Floats, Ints

Entries = tuple[Ints, Ints, Floats]  # rows, columns and values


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
        cls, row_low: Floats, row_high: Floats, entries: Sequence[Entries], integer: NDArray[np.bool_]
    ) -> "Matrix":
        """Columns between 0 and 1."""
        none = (np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))
        rows, columns, values = (np.concatenate(part) for part in zip(none, *entries, strict=True))
        order = np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], np.arange(len(row_low)))
        count = len(integer)
        return cls(np.zeros(count), np.ones(count), integer, row_low, row_high, starts, columns[order], values[order])

    def near(self, x: Floats, reach: Floats) -> "Matrix":
        """Each whole-number column kept within its reach of `x`."""
        low = np.where(self.integer, np.maximum(self.low, np.rint(x) - reach), self.low)
        high = np.where(self.integer, np.minimum(self.high, np.rint(x) + reach), self.high)
        return replace(self, low=low, high=high)

    def with_whole_sums(self, sums: Sequence[Mapping[int, float]]) -> "Matrix":
        """Each sum, given as its weight on some columns from 0 to 1, equals a new whole-number column."""
        rows = [{**weights, len(self.low) + number: -1.0} for number, weights in enumerate(sums)]
        lengths = np.array([len(row) for row in rows])
        return Matrix(
            low=np.append(self.low, [sum(min(0, weight) for weight in weights.values()) for weights in sums]),
            high=np.append(self.high, [sum(max(0, weight) for weight in weights.values()) for weights in sums]),
            integer=np.append(self.integer, np.ones(len(rows), bool)),
            row_low=np.append(self.row_low, np.zeros(len(rows))),
            row_high=np.append(self.row_high, np.zeros(len(rows))),
            starts=np.append(self.starts, len(self.values) + np.cumsum(lengths) - lengths),
            columns=np.append(self.columns, [column for row in rows for column in row]),
            values=np.append(self.values, [weight for row in rows for weight in row.values()]),
        )


class PyomoArrays:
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
            low=np.array([-math.inf if low is None else low for low, _ in bounds], float),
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
