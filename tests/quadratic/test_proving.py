"""The proving searches. Their proofs must verify, and their bounds meet those of enumeration."""

import json
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from infimum.algebra.quadratic import exact_qcqp
from infimum.exact.tuned import ProvingSearch
from infimum.instances.dense_qcqp import dense_qcqp
from infimum.problems.dense_models import dense_form
from infimum.problems.matrices import affine, lifted, quadratic_model
from infimum.problems.stqp import StQP
from infimum.problems.structure import Dense, OverBox, as_model, recognise
from infimum.proofs.verification import verify_file
from infimum.quadratic import box_dnn, constrained_dnn, first_order, simplex_dnn
from infimum.quadratic.constrained_search import ConstrainedSteps
from infimum.search.loop import Limits, ignore

pytestmark = pytest.mark.slow
GAP = 1e-5


@pytest.fixture
def hasty(monkeypatch):
    """Searches that branch after a few steps, so that small problems get trees."""
    for steps in first_order.FirstOrderSteps, ConstrainedSteps:
        monkeypatch.setattr(steps, "patience", 1)
        monkeypatch.setattr(steps, "root_patience", 1)
    monkeypatch.setattr(first_order, "ENOUGH", np.inf)
    monkeypatch.setattr(box_dnn, "STEPS", 2)
    monkeypatch.setattr(simplex_dnn, "STEPS", 2)
    monkeypatch.setattr(constrained_dnn, "MAX_RETRIES", 0)


@pytest.fixture
def prove(tmp_path):
    """Search, verify, and return the state, the verdict and the number of uses of each reason."""

    def run(model, nodes=300, dense=False):
        exact, path = exact_qcqp(model), tmp_path / "proof.jsonl"
        structure = Dense(exact, dense_form(model, exact)) if dense else recognise(model)
        state = ProvingSearch(model, structure, Limits(GAP, nodes=nodes), path).run(ignore, ignore)
        found = verify_file(model, path)
        assert (found.flaw, found.bound) == ("", model.sign * state.bound)
        steps = [json.loads(line) for line in path.read_text().splitlines()[2:]]
        reasons = Counter((step[0], step[-2]) for step in steps if len(step) > 1)
        return state, found, reasons

    return run


def assert_tight(state, least):
    assert state.status == "optimal"
    assert least - 2 * GAP * max(1, abs(least)) <= state.bound <= least + 1e-12 * abs(least)


def test_box_qps_against_their_faces(prove, hasty, random_box_qp):
    used = Counter()
    for seed in range(20):
        problem, least = random_box_qp(seed)
        if not isinstance(recognise(as_model(problem)), OverBox):  # it is linear
            continue
        state, _, reasons = prove(as_model(problem))
        assert_tight(state, least)
        used += reasons
    assert used.keys() >= {("narrow", "best place"), ("split", "concave"), ("leaf", "semidefinite")}


def test_stqps_against_their_faces(prove, random_stqp):
    for seed in range(10):
        problem, least = random_stqp(seed)
        assert_tight(prove(as_model(problem))[0], least)


@pytest.mark.parametrize("seed", range(3))
def test_a_tree_on_a_simplex(prove, hasty, seed):
    """By Motzkin and Straus, the minimum is 1 over the size of the largest clique."""
    graph = nx.gnp_random_graph(16, 0.5, seed)
    state, found, _ = prove(as_model(StQP.from_matrix(2 * (1 - nx.to_numpy_array(graph)))))
    assert_tight(state, 1 / max(map(len, nx.find_cliques(graph))))
    assert found.leaves > 1


def test_a_face_that_is_not_convex_although_its_edges_are(prove, hasty, tmp_path):
    rng = np.random.default_rng(1)
    distances = np.triu(rng.choice([0.1, 1.0], (9, 9)), 1)
    state, *_ = prove(as_model(StQP.from_matrix(1 - distances - distances.T)))
    steps = map(json.loads, (tmp_path / "proof.jsonl").read_text().splitlines()[2:])
    assert state.status == "optimal"
    assert any(step[0] == "narrow" and step[2] == "least support" and step[3] for step in steps)


@pytest.mark.parametrize("is_equation", [True, False])
def test_a_simplex_in_other_units(prove, random_stqp, is_equation):
    """x_i = corner_i + step_i y_i, without upper bounds. Under the inequality, y_0 is the slack."""
    problem, least = random_stqp(3)
    size = problem.size if is_equation else problem.size - 1
    corner, steps = np.linspace(-2, 1, size), np.geomspace(0.01, 30, size)
    weights = np.column_stack([-corner / steps, np.diag(1 / steps)])
    row = affine(1 / steps, -1 - corner @ (1 / steps))
    if not is_equation:
        weights = np.vstack([np.eye(size + 1)[0] - weights.sum(axis=0), weights])
    sides = np.column_stack([corner, np.full(size, math.inf)])
    rows = {"equations" if is_equation else "inequalities": [row]}
    state, *_ = prove(quadratic_model(weights.T @ problem.matrix @ weights / 2, sides, **rows))
    assert state.status == "optimal" and state.bound == pytest.approx(least, rel=3 * GAP)


def test_models_under_constraints(prove, hasty):
    used = Counter()
    for seed in range(6):
        model = dense_qcqp(seed, 6, inequalities=seed % 3, equations=seed % 2, quadratics=seed)
        state, found, reasons = prove(model, nodes=40, dense=True)
        assert found.bound <= state.incumbent.value and found.violation < 1e-8
        assert found.bound >= state.incumbent.value - 0.01
        used += reasons
    assert used.keys() >= {("narrow", "linear rows"), ("split", "semidefinite")}


def test_a_maximum_and_a_convex_box_qp(prove):
    model = quadratic_model(lifted(np.eye(3), [-1, -3, 1]), (0, 1))
    assert_tight(prove(model)[0], -2.25)
    model.maximize(model.objective)
    assert prove(model)[1].bound == pytest.approx(2, rel=GAP)


@pytest.mark.parametrize("nodes", [0, 1, 2, 4])
def test_a_search_that_is_stopped_proves_what_it_has_reached(prove, hasty, nodes):
    model = dense_qcqp(0, 12)
    state, *_ = prove(model, nodes)
    assert state.status == "limit" and state.bound < state.incumbent.value
    assert math.isfinite(state.bound) == (nodes > 0)
