"""The doubly nonnegative searches, against enumeration of the faces and against cvxpy."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.linalg import hilbert
from scipy.optimize import lsq_linear

from infimum import read_model, solve
from infimum.instances import quadratic_programs
from infimum.problems.matrices import affine, lifted, quadratic_model
from infimum.problems.stqp import StQP
from infimum.problems.structure import (
    as_model,
)
from infimum.quadratic import first_order, warm_starts
from infimum.quadratic.box_dnn import BoxDNN
from infimum.quadratic.box_search import BoxSteps
from infimum.quadratic.simplex_dnn import SimplexDNN
from infimum.quadratic.simplex_search import SimplexSteps, convex_edges
from infimum.quadratic.triangles import violated
from infimum.relaxations.copositive import semidefinite_bound
from infimum.relaxations.qcqp import relax
from infimum.search.loop import Limits


def assert_solved(state, problem, least, gap):
    assert state.status == "optimal"
    assert state.incumbent.value == pytest.approx(problem.value(state.incumbent.point))
    assert state.bound <= least + 1e-13 * abs(least)
    assert state.incumbent.value == pytest.approx(least, rel=gap, abs=gap)


@pytest.fixture(params=["patient", "hasty"])
def temper(request, monkeypatch):
    """A hasty search branches at once, forgets its warm starts and goes depth-first."""
    if request.param == "hasty":
        for name in "patience", "root_patience":
            monkeypatch.setattr(first_order.FirstOrderSteps, name, 1)
        for name in "ROUNDS_PER_PROOF", "FRONTIER_BYTES":
            monkeypatch.setattr(first_order, name, 1)
        monkeypatch.setattr(first_order, "ENOUGH", np.inf)
        monkeypatch.setattr(warm_starts, "BUDGET", 1)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_the_tuned_searches(random_box_qp, random_stqp, seed, temper):
    for steps, (problem, least) in (
        (BoxSteps, random_box_qp(seed)),
        (SimplexSteps, random_stqp(seed)),
    ):
        assert_solved(steps(problem, Limits(1e-7)).search(), problem, least, 1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_bound_holds_when_the_incumbent_is_poor(random_box_qp, random_stqp, seed, temper):
    """A good incumbent would hide a region that is wrongly discarded."""
    for steps, (problem, least) in (
        (BoxSteps, random_box_qp(seed)),
        (SimplexSteps, random_stqp(seed)),
    ):
        search = steps(problem, Limits(nodes=40), lambda x, p=problem: p.value(x) + 5).search()
        assert search.bound <= least + 1e-13 * abs(least)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_first_order_bounds_rise_to_those_of_cvxpy_and_never_pass_them(seed):
    box, simplex = (
        quadratic_programs.box_qp(seed, 12),
        quadratic_programs.stqp(seed, 12, heavy_diagonal=True),
    )
    matrix, continuous = box.centred(box.sides)[0], np.zeros(12, bool)
    model = as_model(box)
    for relaxation, reference in (
        (BoxDNN(matrix, continuous, triangles=False), relax(model, "sdp-rlt")),
        (BoxDNN(matrix, continuous), relax(model, "triangle")),
        (SimplexDNN(simplex.matrix / 2, np.ones((12, 12), bool)), semidefinite_bound(simplex)),
    ):
        for _ in range(150):
            assert relaxation.bound() <= reference.bound + 1e-6 * abs(reference.bound)
            relaxation.advance()
        assert relaxation.bound() == pytest.approx(reference.bound, rel=1e-4)


def test_motzkin_and_straus(random_graph):
    graph = random_graph(25, 0.5)
    size = max(map(len, nx.find_cliques(nx.from_numpy_array(graph.adjacency))))
    found = SimplexSteps(StQP(2.0 * ~graph.adjacency), Limits(1e-6)).search()
    assert found.status == "optimal" and found.incumbent.value == pytest.approx(1 / size)


def test_an_edge_that_only_rounding_makes_flat_is_convex():
    assert convex_edges(np.array([[1, 0.5], [0.5, 1e-20]])).all()
    assert not convex_edges(np.array([[1, 0.5], [0.5, 0]])).all()


@pytest.mark.parametrize("seed", range(3))
def test_ill_conditioned_least_squares_close_at_the_root(seed):
    g, b = hilbert(12), np.random.default_rng(seed).standard_normal(12)
    found = solve(quadratic_model(lifted(g @ g, -2 * b @ g, b @ b), (-100, 100)), node_limit=1)
    least = 2 * lsq_linear(g, b, (-100, 100), "bvls").cost
    assert found.status == "optimal" and found.objective == pytest.approx(least, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_stiff_penalty_term_does_not_stall_the_bound(seed):
    rng = np.random.default_rng(seed)
    g, q = 100 * rng.standard_normal((2, 8)), rng.standard_normal((8, 8))
    b = g @ rng.random(8)
    model = quadratic_model(lifted(q + g.T @ g, -2 * b @ g, b @ b), (0, 1))
    assert solve(model, node_limit=100).status == "optimal"


@pytest.mark.slow
def test_limits_leave_a_bound_that_holds(monkeypatch):
    monkeypatch.setattr("infimum.clock.GRACE", 600)  # so that even a slow machine gets to search
    matrix = quadratic_programs.stqp(0, 60, heavy_diagonal=True).matrix
    simplex = quadratic_model(lifted(matrix), (0, 1), equations=[affine(np.ones(60), -1)])
    box = quadratic_programs.box_qp(1, 90)
    for model in simplex, as_model(box):
        for found in solve(model, time_limit=1e-3), solve(model, node_limit=0):
            assert found.status == "limit" and found.bound < found.objective


@pytest.mark.slow
def test_published_optima(third_party, repository):
    optima = pd.read_csv(repository / "data/boxqp.csv", index_col="name")["optimum"]
    for name in "spar020-100-2", "spar040-100-3", "spar050-050-1":
        found = solve(read_model(third_party / f"boxqp/{name}.in"))
        assert found.status == "optimal" and found.bound >= optima[name] * (1 - 1e-8)
        assert found.objective == pytest.approx(optima[name], rel=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_the_most_violated_triangles_against_enumeration(seed):
    entries = np.random.default_rng(seed).uniform(-0.6, 0.6, (7, 7))
    z = entries + entries.T

    def excess(i, j, k, a, b):
        return -1 - (a * z[i, j] + b * z[i, k] + a * b * z[j, k])

    worst = {
        (j, k): max(excess(i, j, k, a, b) for i, a, b in product(range(j), (-1, 1), (-1, 1)))
        for j, k in combinations(range(1, 7), 2)
    }
    cuts, amounts = violated(z, 7, 0.0)
    assert amounts == pytest.approx([excess(*cut) for cut in cuts])
    found = {(j, k): amount for (_, j, k, _, _), amount in zip(cuts, amounts, strict=True)}
    assert found and found == pytest.approx({pair: e for pair, e in worst.items() if e > 0})
