"""From the end point of a local search to a clique that is checked against the graph."""

import numpy as np

from infimum.arrays import Ints
from infimum.problems.graph import Graph
from infimum.stqp.local_search import KKT_TOLERANCE, EndPoint


def clique_at(graph: Graph, end: EndPoint) -> tuple[Ints, bool]:
    """The end point's support if that is a clique (else nothing), and whether it is spurious."""
    support = np.flatnonzero(end.point > KKT_TOLERANCE)
    if not graph.is_clique(support):
        return support[:0], True
    return support, not (end.is_kkt and graph.is_maximal(support))
