"""Sparse derivatives, the interior-point solver, and the bound from its multipliers."""

import math
from importlib.util import find_spec

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from infimum import InputError, solve
from infimum.algebra.factorable import Factorable
from infimum.algebra.feasibility import FEASIBILITY, violation
from infimum.algebra.model import Model
from infimum.algebra.tape import compile_tape, gradients, node_values
from infimum.clock import Clock
from infimum.instances.polynomial_models import convex_chain
from infimum.search.loop import Incumbent
from infimum.spatial.linearization import linearization_bound
from infimum.spatial.points import interior, sparse_derivatives
from infimum.spatial.points.covers import find_covers
from infimum.spatial.points.interior import Stationary
from infimum.spatial.points.local import LocalSolver
from infimum.spatial.propagation import propagate
from infimum.spatial.rounded_data import RoundedData

needs_uno = pytest.mark.skipif(find_spec("unopy") is None, reason="Uno is not built here")


def local_solver(model, clock=None):
    problem = Factorable(model)
    return LocalSolver(model, problem, RoundedData(model, problem), clock or Clock())


def test_sparse_derivatives_agree_with_dense_ones_and_with_differences(model_of):
    sides = dict.fromkeys("xyz", (0.5, 2))
    model = model_of("x*exp(x*y) + (x - z)^3", "log(x + y)*(y + z) <= 9", "z^2/y <= 9", **sides)
    problem = Factorable(model)
    (tape, _), outputs = compile_tape(problem), np.array([problem.objective, *problem.constraints])
    derivatives = sparse_derivatives.sparse_derivatives(tape, outputs)
    x, weights = np.array([0.7, 1.1, 1.6]), np.array([1.0, -2.0, 0.5])
    values = node_values(tape, x)
    assert derivatives.jacobian(values).toarray() == pytest.approx(gradients(tape, values, outputs))
    lower = np.zeros((3, 3))
    lower[tuple(derivatives.hessian_places)] = derivatives.hessian(values, weights)
    expected = approx_fprime(x, lambda x: weights @ gradients(tape, node_values(tape, x), outputs))
    assert lower == pytest.approx(np.tril(expected), abs=1e-5)


@pytest.mark.slow
def test_the_linearization_holds_for_any_point_and_multipliers(random_model):
    finite = 0
    for seed in range(150):
        model, points = random_model(seed)
        problem, rng = Factorable(model), np.random.default_rng(seed)
        tape, box = compile_tape(problem)
        assert propagate(tape, box, 8)
        outputs = np.array([problem.objective, *problem.constraints])
        at = Stationary(np.array(points[0]), rng.normal(size=len(outputs) - 1))
        bound = linearization_bound(tape, outputs, box, at)
        least = min(model.assess(point)[0] for point in points)
        assert bound <= least + 1e-9 * (1 + abs(least)), seed
        finite += math.isfinite(bound)
    assert finite > 50


def test_a_saddle_is_not_taken_for_a_minimum(model_of):
    problem = Factorable(model_of("x^2 + 3*x*y + y^2", x=(-1, 1), y=(-1, 1)))
    tape, box = compile_tape(problem)
    propagate(tape, box, 8)
    at = Stationary(np.zeros(2), np.zeros(0))
    assert -1 - 1e-9 < linearization_bound(tape, np.array([problem.objective]), box, at) <= -1


@needs_uno
@pytest.mark.slow
def test_a_convex_model_is_solved_in_silence_and_without_a_search(capfd):
    found, again = solve(convex_chain(60)), solve(convex_chain(60))
    dense = solve(convex_chain(60), without=["interior-point"], node_limit=0)
    assert found.status == "optimal" and found.nodes == 0 and found.x == again.x
    assert found.bound <= dense.objective == pytest.approx(found.objective, rel=1e-6)
    assert capfd.readouterr() == ("", "")


@needs_uno
@pytest.mark.slow
@pytest.mark.parametrize("unit", [1e-9, 1e7])
def test_that_solution_does_not_depend_on_units(unit):
    n, model = 80, Model()
    x = [model.variable(f"x{i}", -2 * unit, 2 * unit) / unit for i in range(n)]
    model.minimize(unit * sum((each - 1) ** 2 for each in x))
    model.subject_to(sum(each**2 for each in x) / unit <= n / 4 / unit)
    found = solve(model, node_limit=0, dual_bound=False)
    assert found.status == "optimal" and found.objective == pytest.approx(unit * n / 4, rel=1e-6)


@needs_uno
@pytest.mark.slow
def test_a_model_whose_hessian_is_too_dense_gets_a_point(monkeypatch):
    exact = solve(convex_chain(60))
    monkeypatch.setattr(sparse_derivatives, "MAX_HESSIAN_STEPS", 0)
    assert solve(convex_chain(60), node_limit=0).objective == pytest.approx(exact.objective, 1e-4)


def test_without_uno_the_dense_solver_stands_in(monkeypatch):
    monkeypatch.setattr(interior, "find_spec", lambda _: None)
    local = local_solver(convex_chain(60))
    assert local.is_large
    assert local.solved(np.zeros(60), local.sides, Incumbent()).point is not None


@needs_uno
def test_an_interruption_ends_the_interior_point_method():
    clock = Clock()
    local = local_solver(convex_chain(60), clock)
    clock.interrupted = True
    _, work = local._interior.solve(np.zeros(60), local.sides)
    assert work <= 3 * local._interior._iteration_work  # the start and two iterations


@pytest.mark.slow
def test_a_large_point_is_repaired_by_sparse_steps():
    model = convex_chain(200)
    x = np.full(200, math.sqrt(0.5) + 1e-8)
    assert violation(model, x) > FEASIBILITY
    repaired = local_solver(model).better(x, Incumbent())
    assert violation(model, repaired.point) <= FEASIBILITY


def test_each_cover_leaves_the_model_linear(model_of):
    model = model_of("q*(a + b) + exp(t)*a", **dict.fromkeys("qabt", (0, 1)))
    tape, _ = compile_tape(Factorable(model))
    assert sorted(cover.tolist() for cover in find_covers(tape)) == [[0, 3], [1, 2, 3]]


def test_a_share_of_the_time_expires_early_and_is_given_back():
    clock, endless = Clock(1000), Clock()
    with clock.share(0.25), endless.share(0.25):
        assert 200 < clock.remaining <= 250 and endless.remaining == math.inf
    assert clock.remaining > 900


def test_an_unknown_technique_is_refused(model_of):
    with pytest.raises(InputError, match=r"unknown technique.*multistart"):
        solve(model_of("x", x=(0, 1)), without=["multi-start"])
