"""An StQP in the form that the local searches work on."""

import math

import numpy as np

from infimum.arrays import Floats
from infimum.problems.stqp import StQP
from infimum.stqp.kernels import Sparse

SPARSE_DENSITY = 0.02  # below this a sparse product beats the batched dense one
ROWS_AT_ONCE = 256


class Landscape:
    """The matrix, normalised and written as `offset ee' + S` with S as sparse as possible.

    Adding a multiple of ee' and scaling leave the minimisers alone. They are chosen so that the
    entries lie in [-2, 0] and the diagonal in [-1, 0]. Then f1 is bounded below and exact for
    every epsilon, and Q of (10) is strictly copositive for rho >= 1. The matrix of a graph that
    is neither complete nor empty has this form already.
    """

    def __init__(self, problem: StQP) -> None:
        matrix = problem.matrix
        self.size = problem.size
        lowest, highest = float(matrix.min()), float(matrix.max())
        spread = max((highest - lowest) / 2, highest - float(matrix.diagonal().min()))
        self.shift = highest
        self.scale = 2.0 ** math.ceil(math.log2(spread)) if spread else 1.0
        common = max(lowest, highest, key=lambda entry: np.count_nonzero(matrix == entry))
        self.offset = (common - self.shift) / self.scale

        counts = np.count_nonzero(matrix != common, axis=1)
        starts = np.concatenate([[0], np.cumsum(counts)])
        columns, values = np.empty(starts[-1], dtype=np.uint32), np.empty(starts[-1])
        batched = starts[-1] > SPARSE_DENSITY * self.size**2
        dense = np.empty(matrix.shape if batched else (0, 0), dtype=np.float32)
        for top in range(0, self.size, ROWS_AT_ONCE):
            rows = (matrix[top : top + ROWS_AT_ONCE] - common) / self.scale
            entries, span = np.flatnonzero(rows), slice(starts[top], starts[top + len(rows)])
            columns[span], values[span] = entries % self.size, rows.ravel()[entries]
            if batched:
                dense[top : top + ROWS_AT_ONCE] = rows
        self.sparse: Sparse = (starts, columns, values)
        self.dense: Floats | None = dense if batched else None

    def original_value(self, value: float) -> float:
        """Convert a value of f0 on the normalised matrix to the problem's own."""
        return value * self.scale + self.shift / 2
