"""Job: the paper's identities, checked on seeded random instances."""

from itertools import combinations
from pathlib import Path

import numpy as np

from infimum.problems.graph import Graph
from infimum.problems.stqp import StQP
from infimum.replication.measurements import Measured, write_measurements
from infimum.stqp.formulations import formulations

ORDER = 10
INSTANCES = 20


def run(out: dict[str, Path]) -> None:
    rng = np.random.default_rng(0)
    errors, exceptions = [], 0
    for _ in range(INSTANCES):
        graph = Graph.from_adjacency(np.triu(rng.random((ORDER, ORDER)) < 0.6))
        problem, y = StQP.from_graph(graph), rng.dirichlet(np.ones(ORDER))
        f1, f2, f3 = (
            f.value_and_gradient(f.from_simplex(y, problem.matrix), problem.matrix)[0]
            for f in formulations()
        )
        f0 = problem.value(y)
        errors.append(np.abs([f1 - f0, f2 - f0, f3 - f0, f3 + 1 / (2 * (1 + f0))]))
        exceptions += _exceptions_to_theorem_1(graph, problem)
    worst = np.max(errors, axis=0)
    measured = {
        "theorem-1": Measured(exceptions),
        "values-f1-f2": Measured(worst[:2].max()),
        "values-f3": Measured(worst[2], note=f"f3 = -1/(2(rho + f0)) holds to {worst[3]:.0e}."),
    }
    write_measurements(out["measured"], measured)


def _exceptions_to_theorem_1(graph: Graph, problem: StQP) -> int:
    """Count the faces where "holds a strict local minimum" and "is a maximal clique" disagree."""
    exceptions = 0
    for size in range(1, ORDER + 1):
        for face in map(np.array, combinations(range(ORDER), size)):
            block = problem.matrix[np.ix_(face, face)].astype(float)
            tangents = np.eye(size)[1:] - np.eye(size)[0]
            is_minimum = bool((np.linalg.eigvalsh(tangents @ block @ tangents.T) > 1e-9).all())
            if is_minimum:
                y = np.zeros(ORDER)
                y[face] = np.linalg.solve(block, np.ones(size))
                y /= y.sum()
                is_minimum = (y[face] > 1e-9).all() and problem.kkt_residual(y) < 1e-9
            is_maximal = graph.is_clique(face) and graph.is_maximal(face)
            wrong_value = is_minimum and abs(problem.value(y) + 1 - 1 / (2 * size)) > 1e-9
            exceptions += bool(is_minimum != is_maximal or wrong_value)
    return exceptions
