"""What the default search adds to the plain steps, against sampled points and known optima."""

import math
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

from infimum import Model, solve
from infimum.algebra.factorable import Factorable
from infimum.algebra.tape import compile_tape, node_values
from infimum.clock import Clock
from infimum.rigorous.safe_lp import Rows
from infimum.rigorous.small_lp import SmallLP
from infimum.rigorous.substitution import KEPT, Substitution
from infimum.search.loop import Incumbent
from infimum.search.repair import Repair
from infimum.spatial.points.hopping import Hopping
from infimum.spatial.points.lagrangian import AugmentedLagrangian, Problem
from infimum.spatial.presolve import replacements
from infimum.spatial.propagation import propagate
from infimum.spatial.quick_propagation import propagate_quickly
from infimum.spatial.region import Region, Split
from infimum.spatial.reliability import PLAIN_SPLITS, Reliability
from infimum.spatial.steps import SpatialSteps
from infimum.spatial.strategy import Strategy
from infimum.spatial.suspects import Inquiry

pytestmark = pytest.mark.slow


def spread_points(count):
    """Points in the unit square whose least squared distance is to be as large as it can be."""
    model = Model()
    points = [(model.variable(f"x{i}", 0, 1), model.variable(f"y{i}", 0, 1)) for i in range(count)]
    least = model.variable("least", 0, 2)
    for (x, y), (u, v) in combinations(points, 2):
        model.subject_to((x - u) ** 2 + (y - v) ** 2 >= least)
    model.maximize(least)
    return model


@pytest.mark.parametrize(
    "off",
    ["", "presolve", "suspects", "reliability", "substitution", "quick-propagation"],
)
def test_no_technique_is_needed_for_the_right_answer(off):
    found = solve(spread_points(3), without=[off] if off else [])
    best = (math.sqrt(6) - math.sqrt(2)) ** 2  # the largest equilateral triangle in the square
    assert found.status == "optimal" and found.bound >= best
    assert found.objective == pytest.approx(best, rel=1e-4)


def test_quick_propagation_loses_no_point_and_narrows_about_as_far(random_model):
    narrowed = alike = 0
    for seed in range(150):
        model, points = random_model(seed)
        tape, box = compile_tape(Factorable(model))
        before, thorough = np.ptp(box[:3], axis=1), box.copy()
        assert propagate(tape, thorough, 8) and propagate_quickly(tape, box, 8), seed
        assert ((box[:3, 0] <= points) & (points <= box[:3, 1])).all(), seed
        if (np.ptp(thorough[:3], axis=1) < 0.9 * before).any():
            narrowed += 1
            alike += (np.abs(box[:3] - thorough[:3]).sum(axis=1) <= 0.05 * before).all()
    assert narrowed > 30 and alike > 0.8 * narrowed


def test_a_program_without_its_defined_columns_has_the_same_bound():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(60):
        matrix = rng.normal(size=(6, 7))
        matrix[:3, 4:] = np.eye(3)  # the first three rows define the last three columns
        pattern = [[4 + i, 0, 1, 2, 3] for i in range(3)] + [list(range(7))] * 3
        rows = Rows.with_pattern(pattern)
        rows.values[:] = [matrix[i, j] for i, columns in enumerate(pattern) for j in columns]
        rows.upper[:] = rng.normal(size=6)
        rows.lower[:3] = rows.upper[:3]
        box = np.sort(rng.uniform(0.2, 2, (7, 2)) * [-1, 1])
        lp = SmallLP(gone=Substitution.of(np.array([KEPT] * 4 + [0, 1, 2])))
        lp.load(rows, box)
        for column in 0, 6:
            system = matrix[3:], rows.upper[3:], matrix[:3], rows.upper[:3]
            reference = linprog(np.eye(7)[column], *system, bounds=box)
            expected = reference.fun if reference.success else math.inf
            assert lp.minimize(column, 1.0, 60).bound == pytest.approx(expected, abs=1e-7)
            outcomes.add(reference.success)
        assert lp.failures == 0
    assert outcomes == {True, False}


def test_presolve_changes_no_value_at_a_feasible_point(model_of):
    model = model_of(
        "x*z + y*z + w*z + sin(u)*f",
        "y == 2*x",
        "3*w + y == 0",
        "u == x + 1",
        **dict.fromkeys("xyzwu", (-9, 9)),
        f=(2, 2),
    )
    found = replacements(model)
    assert len(found.forms) == 3 and found.definitions == {0, 1}
    problem = Factorable(model, found)
    tape, _ = compile_tape(problem)
    point = np.array([0.75, 1.5, 3.0, -0.5, 1.75, 2.0])
    assert node_values(tape, point)[problem.objective] == pytest.approx(model.assess(point)[0])
    assert len(problem.nodes) < len(Factorable(model).nodes)


@pytest.mark.parametrize(
    ("constraints", "minimum"),
    [
        (["y == 0.1*x", "0.3*x == 3*y"], 4),  # equal as decimals, though not in doubles
        (["y == 0.1*x", "0.3*x - 3*y + 0*z >= 0"], 4),
        (["y == x", "y == 2*x"], 0),
        (["y == 0.1*x", "y <= 0.2"], 2),
        (["y == 0.1*x", "a + b - c <= 0"], 4),
        (["y == 0.1*x", "a + b == c"], 4),
    ],
)
def test_presolve_keeps_what_the_equations_mean(model_of, constraints, minimum):
    fixed = {"a": (0.1, 0.1), "b": (0.2, 0.2), "c": (0.3, 0.3)}
    model = model_of("-x*exp(z)", *constraints, x=(0, 4), y=(0, 9), z=(-1, 0), **fixed)
    found = solve(model, absolute_gap=1e-6)
    assert found.status == "optimal" and found.bound <= -minimum
    assert found.objective == pytest.approx(-minimum, abs=1e-3)


def test_suspects_pass_over_a_constraint_that_is_met(model_of):
    bounds = dict.fromkeys("xyuv", (0, 2))
    problem = Factorable(model_of("x", "(x - y)^2 >= 1", "u*v <= 3", **bounds))
    tape, box = compile_tape(problem)
    assert propagate(tape, box, 8)
    point = node_values(tape, np.ones(4))
    point[problem.bodies] = 1.0, 2.0  # both are wrong, but u v <= 3 holds anyway
    inquiry = Inquiry(tape, problem.objective, len(box), box)
    blames = inquiry.suspects(box, point, np.zeros(len(box)), gap=1.0)
    assert list(blames) == [0, 1]


def test_reliability_learns_which_split_raises_the_bound():
    reliability, trials = Reliability(), []

    def parts_of(k):
        return [Region(np.zeros((2, 2)), split=Split(k, bound=0.0, gap=1.0))] * 2

    def try_out(part):
        trials.append(part.split.node)
        return 0.2 * part.split.node

    chosen = [reliability.choose({0: 2.0, 1: 1.0}, parts_of, try_out) for _ in range(50)]
    assert chosen == [0] * PLAIN_SPLITS + [1] * (50 - PLAIN_SPLITS)
    assert len(trials) < 10


def test_the_augmented_lagrangian_solves_hock_schittkowski_71(model_of):
    constraints = "a*b*c*d >= 25", "a^2 + b^2 + c^2 + d^2 == 40"
    problem = Factorable(
        model_of("a*d*(a + b + c) + c", *constraints, **dict.fromkeys("abcd", (1, 5)))
    )
    tape, box = compile_tape(problem)
    outputs = np.array([problem.objective, *problem.constraints])
    solver = AugmentedLagrangian(tape, Problem(outputs, box[outputs[1:]], box[:4]), Clock())
    start = np.array([1.0, 5, 5, 1])
    assert solver.solve(start, 10.0).point == pytest.approx([1, 4.743, 3.8211, 1.3794], abs=1e-3)
    assert solver.solve(start, 10.0, cutoff=16.0) is None


def test_hopping_finds_the_best_spread_of_nine_points():
    local = SpatialSteps(spread_points(9), Strategy(), Clock()).local
    rng = np.random.default_rng(0)
    hopping = Hopping(local, local.sides, lambda: rng.uniform(*local.sides.T))
    assert hopping.improve(None, Incumbent(), 1e5).point is None
    assert hopping.improve(None, Incumbent(), 7e5).value == pytest.approx(-1 / 4)  # a 3 x 3 grid


def test_a_repair_moves_the_variables_that_have_room():
    matrix = np.array([[1.0] * 20 + [1e-3]])
    sides, ranges = np.array([[1.0, 9.0]] * 21), np.array([[20.005, 20.005]])
    start = np.append(1 + np.geomspace(1e-12, 1e-10, 20), 5.01)
    repair = Repair(sides, np.ones(21), ranges, lambda x: matrix @ x, lambda _: matrix)
    assert min(abs(matrix @ x - 20.005).item() for x in repair.versions(start)) < 1e-12
