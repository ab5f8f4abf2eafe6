"""The doubly nonnegative search under constraints, against enumeration and against SCIP."""

import itertools
import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy.optimize import linprog

import infimum
from infimum.algebra.feasibility import FEASIBILITY, violation
from infimum.algebra.quadratic import exact_qcqp
from infimum.clock import Clock
from infimum.exact.tuned import TunedSearch
from infimum.instances.dense_qcqp import dense_qcqp
from infimum.problems.dense_models import dense_form, may_be_dense
from infimum.problems.matrices import affine, lifted, quadratic_model, value_at
from infimum.problems.qcqp import QCQP
from infimum.problems.structure import Dense, recognise_dense
from infimum.quadratic import constrained_dnn, constrained_search
from infimum.quadratic.constrained_dnn import ConstrainedDNN
from infimum.quadratic.linear_ranges import LinearRanges
from infimum.rigorous.linear_rows import implied_box
from infimum.search.loop import Limits, ignore

pytestmark = pytest.mark.slow
MAX_NODES = 300  # so that a search which has gone wrong fails instead of running on
solve = partial(infimum.solve, node_limit=MAX_NODES)


def problem_of(model):
    return dense_form(model, exact_qcqp(model))


def search(model, gap=1e-6):
    """The search itself, also on a model that is too small to be sent there."""
    structure = Dense(exact_qcqp(model), problem_of(model))
    return TunedSearch(model, structure, Limits(gap, nodes=MAX_NODES)).run(ignore, ignore)


def is_routed(model):
    return may_be_dense(model) and isinstance(recognise_dense(model), Dense)


def matrices_of(model):
    """The objective, the inequalities and the equations, as `quadratic_model` takes them."""
    problem, count = QCQP.from_exact(exact_qcqp(model)), len(model.constraints)
    rows = problem.rows[:count].toarray().reshape(count, *problem.objective.shape)
    equations = problem.equations[:count]
    return problem.objective, rows[~equations], rows[equations]


def least_on_faces(model):
    """The minimum under linear constraints on the unit box: the best stationary point of a face."""
    objective, inequalities, equations = matrices_of(model)
    size = len(objective) - 1
    halved = np.append(1, np.full(size, 2))
    bounds = [affine(-row)[0] for row in np.eye(size)] + [affine(r, -1)[0] for r in np.eye(size)]
    loose, tight = np.vstack([inequalities[:, 0], bounds]) * halved, equations[:, 0] * halved
    least = math.inf
    for count in range(size - len(tight) + 1):
        for active in itertools.combinations(range(len(loose)), count):
            rows = np.vstack([tight, loose[list(active)]])
            zeros = np.zeros((len(rows), len(rows)))
            system = np.block([[objective[1:, 1:], rows[:, 1:].T], [rows[:, 1:], zeros]])
            right = -np.append(objective[1:, 0], rows[:, 0])
            u = np.append(1, np.linalg.lstsq(system, right)[0][:size])
            if (loose @ u <= 1e-11).all() and (np.abs(tight @ u) <= 1e-11).all():
                least = min(least, u @ objective @ u)
    return least


def least_by_scip(model):
    pyscipopt = pytest.importorskip("pyscipopt")
    peer = pyscipopt.Model()
    peer.hideOutput()
    u = [1, *(peer.addVar(lb=v.lower, ub=v.upper) for v in model.variables)]

    def function(matrix):
        return pyscipopt.quicksum(matrix[i, j] * u[i] * u[j] for i, j in np.argwhere(matrix))

    objective, inequalities, equations = matrices_of(model)
    value = peer.addVar(lb=None)
    peer.addCons(function(objective) <= value)
    peer.addConss([function(row) <= 0 for row in inequalities])
    peer.addConss([function(row) == 0 for row in equations])
    peer.setObjective(value)
    peer.setParam("limits/gap", 1e-6)
    peer.optimize()
    return peer.getObjVal()


@pytest.mark.parametrize("seed", range(12))
def test_linear_constraints_against_the_faces(seed):
    model = dense_qcqp(seed, size=5, inequalities=1 + seed % 3, equations=seed % 4 // 2)
    found, least = search(model), least_on_faces(model)
    assert found.status == "optimal" and found.bound <= least + 1e-12
    assert found.incumbent.value == pytest.approx(least, rel=2e-6)
    assert violation(model, found.incumbent.point) <= FEASIBILITY


@pytest.mark.parametrize("seed", range(6))
def test_quadratic_constraints_against_scip(seed):
    model = dense_qcqp(seed, size=6, inequalities=seed % 2, equations=seed % 3, quadratics=4)
    found, least = search(model, gap=1e-5), least_by_scip(model)
    assert found.status == "optimal" and found.bound <= least + 1e-4
    assert found.incumbent.value == pytest.approx(least, abs=2e-4)
    assert violation(model, found.incumbent.point) <= FEASIBILITY


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_holds_at_every_iterate(seed, monkeypatch):
    monkeypatch.setattr(constrained_dnn, "STEPS", 3)
    model = dense_qcqp(seed, size=5, inequalities=2, equations=seed % 3)
    problem, least = problem_of(model), least_on_faces(model)
    centred = problem.centred(problem.box)
    relaxation, bounds = ConstrainedDNN(centred), []
    for _ in range(120):
        relaxation.advance()
        bounds.append(relaxation.bound() - centred.rounding)
    assert least - 0.1 <= max(bounds) <= least + 1e-13


@pytest.mark.parametrize("seed", range(4))
def test_branching_keeps_the_minimiser_that_no_local_solve_finds(seed, monkeypatch):
    """With a slightly worse incumbent, the parts that are left out come as near as they can."""
    model = dense_qcqp(seed, size=8, equations=1, quadratics=6)
    best = search(model).incumbent
    monkeypatch.setattr(constrained_search.ConstrainedSteps, "_descend", lambda *_: None)
    steps = constrained_search.ConstrainedSteps(problem_of(model), Limits(1e-9, nodes=25), ignore)
    steps.best = best._replace(value=best.value + 1e-3)
    visits = []
    assert steps.search(visits.append).bound <= best.value

    def holds_minimiser(region):
        lower, upper = region.box.T
        return ((lower - 1e-8 <= best.point) & (best.point <= upper + 1e-8)).all()

    around = [visit for visit in visits if holds_minimiser(visit.node.region)]
    assert len(around) > 1
    for visit in around:
        assert visit.bound <= best.value + 1e-7
        assert any(map(holds_minimiser, steps.branch(visit.region)))


def test_units_do_not_matter():
    model = dense_qcqp(1, size=12, inequalities=3, equations=2, quadratics=2)
    objective, inequalities, equations = matrices_of(model)
    units = np.append(1, 10.0 ** np.random.default_rng(0).integers(-8, 9, 12))
    stretch = np.outer(units, units)
    other = quadratic_model(
        1e-9 * objective / stretch,
        np.outer(units[1:], [0, 1]),
        1e7 * inequalities / stretch,
        1e-12 * equations / stretch,
    )
    assert is_routed(model) and is_routed(other)
    plain, scaled = solve(model), solve(other)
    assert plain.status == scaled.status == "optimal" and scaled.nodes <= plain.nodes + 4
    assert 1e9 * scaled.objective == pytest.approx(plain.objective, rel=1e-4)


def test_bounds_as_constraints_repeated_equations_and_fixed_variables():
    objective, inequalities, equations = matrices_of(dense_qcqp(2, 12, inequalities=2, equations=1))
    sides = [(0.5, 0.5), (0.25, 0.25)] + [(0, 1)] * 10
    plain = quadratic_model(objective, sides, inequalities, equations)
    free = [(0.5, 0.5)] + [(-math.inf, math.inf)] * 11
    wordy = quadratic_model(objective, free, inequalities, [equations[0], 0.1 * equations[0]])
    _, fixed, *others = wordy.variables
    wordy.subject_to(4 * fixed == 1, *(x >= 0 for x in others), *(3 * x <= 3 for x in others))
    assert is_routed(wordy)
    found = solve(wordy)
    assert found.status == "optimal" and found.violation <= FEASIBILITY
    assert found.objective == pytest.approx(solve(plain).objective, rel=1e-4)


def test_a_maximum_is_bounded_from_above():
    model = dense_qcqp(3, size=12, inequalities=2)
    least = solve(model).objective
    model.maximize(-model.objective)
    found = solve(model)
    assert found.objective == pytest.approx(-least) and found.objective <= found.bound


def test_rounded_decimals_leave_the_model_feasible():
    objective, _, _ = matrices_of(dense_qcqp(4, 12, inequalities=1))
    sides = [(0.1, 1), (0.2, 1), (0, 0.3)] + [(0, 1)] * 9
    model = quadratic_model(objective, sides)
    x, y, z, *_ = model.variables
    model.subject_to(x + y <= z)
    assert is_routed(model)
    pinned = solve(quadratic_model(objective, [(0.1, 0.1), (0.2, 0.2), (0.3, 0.3), *sides[3:]]))
    found = solve(model)
    assert found.status == "optimal" and found.bound <= pinned.objective
    assert found.objective == pytest.approx(pinned.objective, rel=1e-4)


@pytest.mark.parametrize("kind", ["linear", "quadratic"])
def test_an_infeasible_model_is_proven_so(kind):
    model = dense_qcqp(5, size=12, inequalities=1)
    x = model.variables
    if kind == "linear":
        model.subject_to(sum(x) >= 7, sum(x) <= 6)
    else:
        model.subject_to(sum(v * v for v in x) >= 13)
    assert solve(model).status == "infeasible"


def test_only_models_that_gain_are_routed():
    objective, inequalities, _ = matrices_of(dense_qcqp(6, size=12, inequalities=2))
    assert is_routed(quadratic_model(objective, (0, 1), inequalities))
    convex = lifted(objective[1:, 1:] @ objective[1:, 1:])
    assert not is_routed(quadratic_model(convex, (0, 1), inequalities))
    assert not is_routed(quadratic_model(lifted(np.eye(12, k=1)), (0, 1), inequalities))
    assert not is_routed(quadratic_model(objective, (0, math.inf), inequalities))
    sphere = lifted(np.eye(12), constant=-4)
    assert not is_routed(quadratic_model(objective, (0, 1), equations=[sphere]))
    assert not is_routed(dense_qcqp(6, size=6, inequalities=2))

    cancelling = quadratic_model(objective, (0, 1), inequalities)
    x = cancelling.variables[0]
    cancelling.subject_to(0.1 * x + 0.2 * x - 0.3 * x <= 0)
    assert not is_routed(cancelling)
    mixed = quadratic_model(objective, (0, 1), inequalities)
    mixed.binary("z")
    assert not is_routed(mixed)


def test_a_limit_leaves_a_point_and_a_bound():
    model = dense_qcqp(7, size=16, quadratics=10)
    early, full = solve(model, gap=1e-7, node_limit=1), solve(model)
    assert (early.status, early.reason) == ("limit", "node limit")
    assert -math.inf < early.bound <= full.objective <= early.objective + 1e-3
    objective, _, _ = matrices_of(model)
    assert value_at(objective, np.array(list(early.x.values()))) == pytest.approx(early.objective)


@pytest.mark.parametrize("seed", range(5))
def test_implied_bounds_keep_a_point_that_is_exactly_feasible(seed):
    """Each row is tight at a corner of the box, where rounding inwards would empty the box."""
    rng = np.random.default_rng(seed)
    corner = rng.normal(size=8) * 10.0 ** rng.integers(-3, 4, 8)
    slopes = -rng.random((3, 8))
    exact = [
        -sum(Fraction(a) * Fraction(x) for a, x in zip(r, corner, strict=True)) for r in slopes
    ]
    constants = [math.nextafter(float(constant), math.inf) for constant in exact]
    box = np.column_stack([corner, np.full(8, math.inf)])
    narrowed = implied_box(np.column_stack([constants, slopes]), box)
    assert (narrowed[:, 0] == corner).all() and np.ptp(narrowed, axis=1).max() < 1e-8
    assert implied_box(np.column_stack([np.subtract(constants, 1e-6), slopes]), box) is None


@pytest.mark.parametrize("seed", range(3))
def test_linear_ranges_are_those_of_another_solver(seed):
    problem = problem_of(dense_qcqp(seed, size=8, inequalities=3, equations=4))
    narrowed = LinearRanges(problem, Clock()).narrowed(problem.box)
    rows = problem.linear.one_sided()
    for variable, cost in enumerate(np.eye(problem.size)):
        least, most = (
            sign * linprog(sign * cost, -rows[:, 1:], rows[:, 0], bounds=problem.box).fun
            for sign in (1, -1)
        )
        lower, upper = narrowed[variable]
        assert least - 2e-3 <= lower <= least + 1e-9 and most - 1e-9 <= upper <= most + 2e-3
    assert (narrowed != implied_box(rows, problem.box)).any()
