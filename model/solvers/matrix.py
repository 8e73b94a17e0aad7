"""Linear models as arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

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
