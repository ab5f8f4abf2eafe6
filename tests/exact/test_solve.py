import csv
import math
import signal
from typing import get_args

import numpy as np
import pytest

import infimum
from infimum import InputError, solve
from infimum.modeling import Model, cos, exp
from infimum.spatial.strategy import Bounding, Branching, Tightening
from infimum.studies.canonical_dual.instances import example_6

FREE, POSITIVE = (None, None), (0, None)
CAMEL = "(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2"


def assert_solved(result, optimum):
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, abs=1e-4, rel=1e-4)
    assert result.bound <= optimum + 1e-12 * (1 + abs(optimum))
    assert result.violation <= 1e-6 and result.gap <= 1e-4


@pytest.mark.parametrize("tightening", get_args(Tightening))
def test_tightening_keeps_the_optimum(model_of, tightening):
    model = model_of("x + y", "y^2 >= 2*x + 1.5", x=(0, 10), y=(0, 10))
    assert_solved(solve(model, tightening=tightening), math.sqrt(1.5))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formulas", "variables", "optimum"),
    [
        (["7", "x*y == 1"], {"x": (0.5, 2), "y": (0.5, 2)}, 7),
        (["x*y + sin(y)"], {"x": (2, 2), "y": (0, 0)}, 0),
        (["x*y^2 - y"], {"x": (2, 2), "y": (-1, 1)}, -1 / 8),
        (["x*log(x)"], {"x": (0, 1)}, -1 / math.e),
        (["x - log(x)"], {"x": (-1, 3)}, 1),
        (["x - sqrt(x)"], {"x": (-1, 3)}, -1 / 4),
        (["sqrt(x)"], {"x": (-1, 3)}, 0),
        (["x + 1/x"], {"x": (0, 5)}, 2),
        (["1/(x - 1)"], {"x": (1, 3)}, 0.5),
        (["x^2 + 1/x^2"], {"x": (-2, 3)}, 2),
        (["x", "1/x >= 2"], {"x": (-1, 1)}, 0),
        (["abs(x - 1) + abs(x + y) - abs(y)/2"], {"x": (-3, 3), "y": (-2, 2)}, -0.5),
        (["x^x"], {"x": (0.1, 2)}, math.exp(-1 / math.e)),
        (["x^y"], {"x": (-2, 2), "y": (3, 3)}, -8),
        (["(x + 1e17) - 1e17"], {"x": (1, 2)}, 1),
        (["x*y - y^2"], {"x": (0, 1e-200), "y": (0, 1)}, -1),
        (["x^3 - 3*x"], {"x": (-1.9, 2)}, -2),
        (
            ["-x*y", "x + y == 0.1", "z == 0.2", "x + y + z == 0.3"],
            dict.fromkeys("xyz", (0, 1)),
            -0.0025,
        ),
        # Missing bounds: implied by one constraint, by several, by the incumbent, or not needed.
        (["x*y", "x^2 + y^2 <= 2"], {"x": FREE, "y": FREE}, -1),
        (["-x^2 - y^2", "-1 <= x + y <= 1", "-1 <= x - y <= 1"], {"x": FREE, "y": FREE}, -1),
        (["x^2 - 2*x + (y - x)^2"], {"x": FREE, "y": FREE}, -1),
        (["sin(x)", "slack >= x^2"], {"x": (0, 5), "slack": POSITIVE}, -1),
        (["2*x + y", "x + y >= 1"], {"x": POSITIVE, "y": POSITIVE}, 1),
    ],
)
def test_closed_forms(model_of, formulas, variables, optimum):
    assert_solved(solve(model_of(*formulas, **variables), node_limit=2000), optimum)


def test_the_left_well(model_of):
    left = min(np.roots([4, 0, -4, 0.3]))
    result = solve(model_of("(x^2 - 1)^2 + 0.3*x", x=(-2, 2)))
    assert_solved(result, (left**2 - 1) ** 2 + 0.3 * left)
    assert result.x["x"] == pytest.approx(left, abs=1e-4)


@pytest.mark.parametrize(
    "formulas",
    [
        ["x", "x^2 + y^2 <= -1"],
        ["log(x - 5)"],
        ["x", "x*y >= 1", "x^2 + y^2 <= 1.9"],
        ["x", "1 <= 0"],
    ],
)
def test_infeasible(model_of, formulas):
    result = solve(model_of(*formulas, x=(-2, 2), y=(-2, 2)))
    assert (result.status, result.x, result.bound) == ("infeasible", None, math.inf)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["log(x)", "1/x", "y/x"])
def test_an_unbounded_objective_certifies_nothing(model_of, objective):
    result = solve(model_of(objective, x=(-1, 1), y=(1, 2)))
    assert (result.status, result.bound) == ("limit", -math.inf)


@pytest.mark.parametrize("objective", ["x - y^2", "x^2 - y"])
def test_a_missing_bound_can_leave_the_model_unbounded(model_of, objective):
    result = solve(model_of(objective, x=(0, 1), y=POSITIVE))
    assert (result.status, result.bound, result.ray["x"]) == ("unbounded", -math.inf, 0)


def test_cancellation_does_not_pass_for_a_better_value(model_of):
    result = solve(model_of("x^2 - 2e7*x + 1e14 - x + 1e7", x=(1e7, 1e7 + 1)), node_limit=50)
    assert result.bound <= -0.25 <= result.objective


def test_a_python_model_in_the_max_sense():
    model = Model()
    x, y = model.variable("x", -1, 2), model.variable("y", 0, 7)
    model.maximize(np.float64(2) * exp(x) - cos(y))
    model.subject_to(np.float64(1) >= x)
    result = solve(model)
    assert result.objective == pytest.approx(2 * math.e + 1)
    assert result.objective <= result.bound <= result.objective * (1 + 1e-4)


def test_a_convex_quadratic_needs_no_branching():
    rng, model = np.random.default_rng(0), Model()
    x = np.array([model.variable(f"x{i}", -5, 5) for i in range(12)])
    factor, c = rng.normal(size=(20, 12)), rng.normal(size=12)
    matrix = factor.T @ factor
    model.minimize(sum(matrix[i, j] * x[i] * x[j] for i in range(12) for j in range(12)) + c @ x)
    result = solve(model)
    assert_solved(result, -c @ np.linalg.solve(matrix, c) / 4)
    assert result.nodes <= 1


@pytest.mark.slow
@pytest.mark.parametrize("bounding", get_args(Bounding))
@pytest.mark.parametrize("branching", get_args(Branching))
@pytest.mark.parametrize("selection", ["best-bound", "depth-first"])
def test_every_strategy_brackets_the_camels_minimum(model_of, bounding, branching, selection):
    options = {"bounding": bounding, "branching": branching, "selection": selection}
    result = solve(model_of(CAMEL, x=(-2, 2), y=(-1, 1)), gap=0.05, node_limit=1000, **options)
    assert result.bound <= -1.0316284534 <= result.objective + 1e-9
    assert result.status == "optimal" or branching == "auxiliary" or selection == "depth-first"


@pytest.mark.slow
@pytest.mark.parametrize("part", range(2))
def test_random_models_against_sampling(random_model, part):
    solved = 0
    for seed in range(1000 + part, 1200, 2):
        model, points = random_model(seed, samples=200)
        sampled = min(model.assess(point)[0] for point in points)
        result = solve(model, node_limit=100)
        assert result.bound <= sampled + 1e-9 * (1 + abs(sampled)), seed
        if result.x is not None:
            value, violation = model.assess(list(result.x.values()))
            assert value <= result.objective and violation <= 1e-6
        solved += result.status == "optimal"
    assert solved >= 80


def test_limits_and_ctrl_c_leave_a_valid_bound(model_of, ctrl_c_enabled):
    model = model_of(CAMEL, x=(-3, 3), y=(-2, 2))
    results = {
        "node limit": solve(model, node_limit=3),
        "time limit": solve(model, time_limit=1e-9),
        "interrupted": solve(model, progress=lambda _: signal.raise_signal(signal.SIGINT)),
    }
    for reason, result in results.items():
        assert (result.status, result.reason) == ("limit", reason)
        assert result.bound < -1.0316284534 <= result.objective + 1e-9
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_the_recorded_tree_tiles_the_box(model_of):
    tree = []
    options = {"bounding": "mean-value", "tightening": "none", "gap": 0.1}
    result = solve(model_of(CAMEL, x=(-2, 2), y=(-1, 1)), tree=tree, **options)
    closed = [visit.node.region.box[:2] for visit in tree if visit.fate != "branched"]
    assert len(tree) >= result.nodes
    assert sum(np.diff(box).prod() for box in closed) == pytest.approx(8)


@pytest.mark.parametrize("option", [{"gap": -1}, {"time_limit": 0}, {"bounding": "sdp"}])
def test_bad_options(model_of, option):
    with pytest.raises(InputError, match=next(iter(option)).replace("_", " ")):
        solve(model_of("x", x=(0, 1)), **option)


@pytest.mark.slow
def test_minlplib_optima(third_party):
    for row in csv.DictReader((third_party / "minlplib/index.csv").read_text().splitlines()):
        result = solve(infimum.read_model(third_party / "minlplib" / row["file"]), node_limit=400)
        optimum = float(row["optimum"])
        scale = max(1, abs(optimum))
        assert result.bound <= optimum + 1e-8 * scale, row["name"]
        assert result.objective == pytest.approx(optimum, abs=1e-4 * scale), row["name"]


def test_a_root_whose_relaxation_closes_the_gap_is_not_tightened(monkeypatch):
    monkeypatch.delattr("infimum.spatial.root.tighten_repeatedly")
    found = solve(example_6(20), dual_bound=False)
    assert found.status == "optimal" and found.objective == 0
