"""Cuts, against enumeration, closed forms and SciPy's solvers."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, lsq_linear, milp

from infimum import Model, solve
from infimum.algebra.factorable import Factorable
from infimum.algebra.tape import compile_tape, node_values
from infimum.modeling import exp, sqrt
from infimum.rigorous.safe_lp import Rows
from infimum.rigorous.small_lp import SmallLP
from infimum.rigorous.squares import squares_below
from infimum.spatial.cuts.coefficients import tighten_coefficients
from infimum.spatial.cuts.cones import Cones, find_cones
from infimum.spatial.cuts.gomory import gomory_cuts
from infimum.spatial.propagation import natural_extension

exact = np.vectorize(Fraction, otypes=[object])
SEARCH_ONLY = ["elimination", "linearization", "dual-bound"]


def meets(rows, point):
    """Whether a point meets all rows, in exact arithmetic."""
    for i, (lower, upper) in enumerate(zip(rows.lower.tolist(), rows.upper.tolist(), strict=True)):
        entries = slice(rows.starts[i], rows.starts[i + 1])
        if not lower <= exact(rows.values[entries]) @ exact(point[rows.columns[entries]]) <= upper:
            return False
    return True


def dense_rows(matrix, upper):
    rows = Rows.with_pattern([list(range(matrix.shape[1]))] * len(matrix))
    rows.values[:], rows.upper[:] = matrix.ravel(), upper
    return rows


def multiplied_out(matrix, x):
    return sum(c * x[i] * x[j] for (i, j), c in np.ndenumerate(matrix))


def assert_finds(least, result):
    assert result.status == "optimal"
    assert result.bound <= least + 1e-9 * (1 + abs(least))
    assert result.objective == pytest.approx(least, rel=2e-4, abs=1e-6)


@pytest.mark.parametrize("rank", [2, 5, 9])
def test_squares_lie_below_the_form_in_exact_arithmetic(rank):
    rng = np.random.default_rng(rank)
    root = rng.normal(size=(5, rank)) * 10.0 ** rng.integers(-6, 6, size=(5, 1))
    matrix = root @ root.T
    factor, rest = squares_below(matrix, np.array([0, 0, 0.9, 0.9, 0]))
    remainder = exact(matrix) - exact(factor) @ exact(factor).T - np.diag(exact(rest))
    for k in range(5):  # positive pivots show that it is positive definite
        assert remainder[k, k] > 0
        remainder = remainder - np.outer(remainder[k], remainder[k]) / remainder[k, k]
    assert factor @ factor.T + np.diag(rest) == pytest.approx(matrix, rel=1e-6)
    assert rank < 5 or (rest > 0).all()


def test_a_form_that_is_barely_indefinite_gets_no_squares():
    assert squares_below(np.array([[1, 1 + 1e-8], [1 + 1e-8, 1]]), np.zeros(2)) is None


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_convex_quadratics_in_integers_against_enumeration(seed):
    rng, model = np.random.default_rng(seed), Model()
    x = [model.integer(f"n{i}", -2, 2) for i in range(6)]
    root = rng.normal(size=(6, 4 if seed % 2 else 8))
    matrix, slopes, weights = root @ root.T, 5 * rng.normal(size=6), rng.uniform(1, 3, 6)
    objective = multiplied_out(matrix, x) + np.dot(slopes, x)
    model.subject_to(np.dot(weights, x) >= 3)
    if seed % 3:
        z = model.variable("z")
        model.subject_to(z >= objective if seed % 3 == 1 else z == objective)
        objective = z
    model.minimize(objective)
    points = np.array(list(product(range(-2, 3), repeat=6)))
    points = points[points @ weights >= 3]
    least = ((points @ matrix + slopes) * points).sum(axis=1).min()
    assert_finds(least, solve(model, without=SEARCH_ONLY))


@pytest.mark.slow
def test_a_dense_convex_quadratic_needs_no_split():
    rng, model = np.random.default_rng(0), Model()
    x = [model.variable(f"x{i}", -1, 1) for i in range(8)]
    root, target = rng.normal(size=(12, 8)), 3 * rng.normal(size=12)
    model.minimize(multiplied_out(root.T @ root, x) - 2 * np.dot(target @ root, x))
    least = 2 * lsq_linear(root, target, (-1, 1), method="bvls").cost - target @ target
    options = {"tuned": False, "node_limit": 1, "tightening": "propagation"}
    assert_finds(least, solve(model, without=SEARCH_ONLY, **options))
    weak, strong = (
        solve(model, without=[*SEARCH_ONLY, "local-search", *off], **options).bound
        for off in (["convex-quadratics"], [])
    )
    assert weak < 1.1 * least < 1.01 * least < strong <= least + 1e-9


def test_a_convex_matrix_with_zeros_bounds_free_variables():
    model = Model()
    x = [model.integer(f"n{i}") for i in range(5)]
    matrix = 2 * np.eye(5) - np.eye(5, k=1) - np.eye(5, k=-1)
    model.maximize(x[2])
    model.subject_to(multiplied_out(matrix, x) <= 6)  # met by (1, 2, 3, 2, 1)
    result = solve(model, node_limit=50)
    assert (result.status, result.objective) == ("optimal", 3)


CONES = {
    "norm": lambda x, y, z: sqrt(0.3 * x**2 + 2 * (y - z) ** 2 + 0.1) <= 9,
    "geometric mean": lambda x, y, z: sqrt(3 * y * z) >= x,
    "quotient": lambda x, y, z: (x - 1) ** 2 / y <= z,
    "rotated": lambda x, y, z: 0.7 * x**2 + 0.1 <= 3 * y * z,
    "plain": lambda x, y, z: z**2 - x**2 - 0.2 * y**2 >= 0,
    "hyperbola": lambda x, y, z: y * z >= 0.3,
}


@pytest.mark.parametrize("name", CONES)
def test_the_cuts_of_a_cone_keep_its_points_and_remove_others(name):
    rng, model = np.random.default_rng(0), Model()
    x, y, z = model.variable("x", -2, 2), model.variable("y", 0.1, 2), model.variable("z", 0, 2)
    model.subject_to(CONES[name](x, y, z))
    problem = Factorable(model)
    tape, box = compile_tape(problem)
    ranges = natural_extension(tape, box)
    ranges[:, 0] = np.where(np.abs(ranges[:, 0]) < 1e-200, 0, ranges[:, 0])
    [cone] = find_cones(problem, ranges)
    cones = Cones([cone], np.arange(len(box)), tape.unit)
    points = rng.uniform(*box[:3].T, size=(40, 3))
    feasible = [node_values(tape, point) for point in points if model.assess(point)[1] == 0]
    count = 0
    for relaxed in rng.uniform(*ranges.T, size=(60, len(box))):
        relaxed[cone.v] /= 10
        if count < 5 and len((cuts := cones.separate(relaxed)).lower) > 0:
            count += 1
            assert not meets(cuts, relaxed)
            assert all(meets(cuts, values) for values in feasible)
    assert count == 5 and len(feasible) >= 5


def test_a_product_of_unknown_sign_is_no_cone():
    model = Model()
    x, y = model.variable("x", -3, 3), model.variable("y", -3, 3)
    model.minimize(2 * x + y + (x + 1) ** 2)
    model.subject_to(x * y >= 1)
    assert_finds(-6, solve(model))


@pytest.mark.slow
def test_cones_bound_a_sum_of_distances():
    """The point nearest to all corners of a square is its centre."""
    model = Model()
    x, y = model.variable("x", -5, 9), model.variable("y", -7, 4)
    model.minimize(sum(sqrt((x - a) ** 2 + (y - b) ** 2) for a, b in product([0, 2], repeat=2)))
    with_cones, plain = solve(model), solve(model, without=["cones"])
    assert_finds(4 * 2**0.5, with_cones)
    assert 2 * with_cones.nodes < plain.nodes


def test_a_ratio_is_seen_to_be_concave():
    model = Model()
    x, n = model.variable("x", 0, 50), model.integer("n", 1, 3)
    model.minimize(x + n - 9 * (2 * x + 1) / (1 + x))  # least at x = 2
    options = {"node_limit": 1, "tightening": "none"}
    assert_finds(-12, solve(model, **options))
    assert solve(model, without=["ratios", "linearization"], **options).bound < -13


@pytest.mark.slow
def test_tangents_raise_the_bound_of_a_convex_model():
    model = Model()
    x, n = model.variable("x", -9, 9), model.integer("n", -9, 9)
    model.minimize(exp(x - n) + exp(n - x) + (n - 0.3) ** 2)
    options = {"node_limit": 1, "tightening": "none", "local_search": False}
    weak = solve(model, without=["tangents"], **options).bound
    assert weak + 0.05 < 2.08 < solve(model, **options).bound <= 2.09


@pytest.mark.parametrize("seed", range(4))
def test_tightened_coefficients_keep_just_the_same_whole_points(seed):
    rng = np.random.default_rng(seed)
    box = np.array([[0, 1], [-1, 2], [0, 1], [0.25, 1.5]])
    points = np.array(list(product([0, 1], range(-1, 3), [0, 1], [0.25, 0.7, 1.5])))
    matrix = rng.normal(size=(1, 4)) * [100, 10, 1, 1]
    upper = (points @ matrix.T).max() - rng.uniform(0.5, 3)
    before, after = dense_rows(matrix, upper), dense_rows(matrix, upper)
    tighten_coefficients(after, box, np.array([1]), np.array([True, True, True, False]))
    assert np.abs(after.values).max() < 3 < np.abs(before.values).max()
    assert [meets(after, point) for point in points] == [meets(before, point) for point in points]


@pytest.mark.parametrize("seed", range(6))
def test_gomory_cuts_keep_every_whole_point_and_remove_the_vertex(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.integers(1, 9, size=(3, 4)) / (1 if seed % 2 else 10)
    matrix[:, 3] *= rng.integers(2, size=3)
    rows, box = dense_rows(matrix, 1.27 * matrix.sum(axis=1)), np.array([[0.0, 9], *[[0, 3]] * 3])
    if seed % 2:
        rows.upper[:] = rows.upper.round() + np.array([0, 0, 0.5])
    lp = SmallLP()
    lp.load(rows, box)
    vertex = lp.minimize(0, -1.0, 60).point
    integral = np.array([True, True, True, False])
    cuts = gomory_cuts(rows, box, lp.basis(), vertex, integral, np.ones(4))
    assert meets(cuts, vertex) == (abs(vertex[0] - vertex[0].round()) < 1e-9)
    for point in np.array(list(product(range(10), range(3), range(3), [0, 0.3, 2]))):
        assert meets(cuts, point) or not meets(rows, point)


def fixed_charges(seed, n=8):
    """A linear model with big-M rows, and its minimum according to HiGHS."""
    rng, model = np.random.default_rng(seed), Model()
    x = [model.variable(f"x{i}", 0, 9) for i in range(n)]
    y = [model.integer(f"y{i}", 0, 1 + i % 2) for i in range(n)]
    needs = rng.uniform(0, 3, size=(4, 2 * n)).round(1) * (rng.random((4, 2 * n)) < 0.5)
    matrix = np.vstack([needs, np.hstack([-np.eye(n), np.diag(rng.choice([4, 500], n))])])
    lower = np.concatenate([rng.uniform(15, 30, 4).round(), np.zeros(n)])
    costs = np.concatenate([rng.uniform(0.5, 2, n), rng.uniform(5, 20, n)])
    model.minimize(np.dot(costs, x + y))
    model.subject_to(*(np.dot(row, x + y) >= side for row, side in zip(matrix, lower, strict=True)))
    found = milp(
        costs,
        constraints=LinearConstraint(matrix, lower),
        integrality=np.repeat([0, 1], n),
        bounds=Bounds(0, [variable.upper for variable in x + y]),
        options={"mip_rel_gap": 0},
    )
    return model, found.fun


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 5))
def test_linear_models_against_highs(seed):
    model, least = fixed_charges(seed)
    result = solve(model)
    assert result.status == "optimal" and result.bound <= least + 1e-5
    assert result.objective == pytest.approx(least, rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("technique", ["gomory", "coefficients"])
def test_a_technique_for_linear_rows_raises_the_first_bound(technique):
    model, least = fixed_charges(1)
    neither = {"gomory", "coefficients", "local-search"}
    weak, strong = (
        solve(model, node_limit=1, without=off).bound for off in (neither, neither - {technique})
    )
    assert weak + 1 < strong <= least + 1e-5
