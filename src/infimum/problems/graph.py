"""Simple undirected graphs."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from infimum.arrays import Bools, Ints
from infimum.errors import InputError

MAX_VERTICES = 20_000  # the adjacency matrix is dense


def check_order(vertices: int) -> None:
    """Refuse a graph that is too large, before its matrix is allocated."""
    if vertices > MAX_VERTICES:
        raise InputError(f"{vertices:,} vertices exceed the limit of {MAX_VERTICES:,}")


@dataclass(frozen=True, eq=False)
class Graph:
    """A symmetric Boolean adjacency matrix with an empty diagonal, and a label per vertex."""

    adjacency: Bools
    labels: Sequence[Hashable]

    @classmethod
    def from_adjacency(cls, linked: Bools, labels: Sequence[Hashable] | None = None) -> "Graph":
        """Join two vertices if either entry is set. Loops are dropped; labels default to 1..n."""
        adjacency = linked | linked.T
        np.fill_diagonal(adjacency, False)
        return cls(adjacency, range(1, len(linked) + 1) if labels is None else labels)

    @classmethod
    def from_edges(cls, labels: Sequence[Hashable], edges: Ints) -> "Graph":
        """Each row of `edges` holds two positions in `labels`."""
        check_order(len(labels))
        linked = np.zeros((len(labels), len(labels)), dtype=bool)
        linked[edges[:, 0], edges[:, 1]] = True
        return cls.from_adjacency(linked, labels)

    @property
    def order(self) -> int:
        return len(self.adjacency)

    @property
    def edge_count(self) -> int:
        return int(np.count_nonzero(self.adjacency)) // 2

    def is_clique(self, vertices: Ints) -> bool:
        links = np.count_nonzero(self.adjacency[vertices][:, vertices])
        return bool(links == len(vertices) * (len(vertices) - 1))

    def is_maximal(self, clique: Ints) -> bool:
        """Whether no further vertex is adjacent to the whole clique."""
        return not self.adjacency[clique].all(axis=0).any()

    def __repr__(self) -> str:
        return f"Graph({self.order} vertices, {self.edge_count} edges)"


def as_graph(source: Any) -> Graph:
    """Accept a Graph, a networkx graph, or a NumPy or SciPy adjacency matrix (labelled from 0)."""
    if isinstance(source, Graph):
        return source
    if hasattr(source, "nodes") and hasattr(source, "edges"):
        position = {node: i for i, node in enumerate(source.nodes)}
        check_order(len(position))
        edges = np.array([(position[u], position[v]) for u, v in source.edges()], dtype=int)
        return Graph.from_edges(list(position), edges.reshape(-1, 2))
    if isinstance(source, str) or hasattr(source, "__fspath__"):
        raise InputError("expected a graph, not a path: open files with infimum.read_graph")
    return _from_matrix(source)


def _from_matrix(source: Any) -> Graph:
    try:
        matrix: Any = source if sparse.issparse(source) else np.asarray(source)
    except ValueError:
        raise InputError("the rows of the adjacency matrix differ in length") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_order(matrix.shape[0])
    entries = matrix.tocsr().data if sparse.issparse(matrix) else matrix
    if matrix.dtype.kind not in "biuf" or not np.isfinite(entries).all():
        raise InputError("an adjacency matrix must hold finite real numbers")
    linked = (matrix != 0).toarray() if sparse.issparse(matrix) else matrix != 0
    return Graph.from_adjacency(np.ascontiguousarray(linked), range(len(linked)))
