"""The standard quadratic problem: minimise y'Ay / 2 over the unit simplex."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.problems.graph import Graph


@dataclass(frozen=True, eq=False)
class StQP:
    """Problem (1). The matrix keeps a narrow type where it has one, to keep large graphs small."""

    matrix: NDArray[Any]

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> "StQP":
        entries = np.array(matrix, dtype=float)
        if entries.ndim != 2 or entries.shape[0] != entries.shape[1] or not entries.size:
            raise InputError(f"an StQP needs a square matrix, not one of shape {entries.shape}")
        if not np.isfinite(entries).all():
            raise InputError("the matrix of an StQP must be finite")
        return cls((entries + entries.T) / 2)

    @classmethod
    def from_graph(cls, graph: Graph) -> "StQP":
        """Problem (3): the local minima are the maximal cliques, with value 1 / (2 size) - 1."""
        matrix = graph.adjacency.view(np.int8) * np.int8(-2)
        np.fill_diagonal(matrix, -1)
        return cls(matrix)

    @property
    def size(self) -> int:
        return len(self.matrix)

    def gradient(self, y: Floats) -> Floats:
        support = np.flatnonzero(y)
        return np.einsum("i,ij->j", y[support], self.matrix[support])

    def value(self, y: Floats) -> float:
        return float(y @ self.gradient(y)) / 2

    def kkt_residual(self, y: Floats) -> float:
        """The largest violation of conditions (4) at a point of the simplex."""
        gradient = self.gradient(y)
        return float(np.abs(np.minimum(y, gradient - y @ gradient)).max())
