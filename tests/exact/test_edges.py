"""Models without bounds, with poles, or with formulas that overflow inside.

Optima are closed forms, or else come from a fine grid that shares no code with the solver.
"""

import math

import numpy as np
import pytest

from infimum import Model, solve
from infimum.algebra.expressions import Constraint

pytestmark = pytest.mark.slow

FREE, POSITIVE, UNIT = (None, None), (0, None), (0, 1)
E = math.e


def on_grid(function, lower, upper):
    return function(np.linspace(lower, upper, 400_001)).min()


def assert_certified(result, optimum):
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=2e-4, abs=1e-9)
    assert result.bound <= optimum + 1e-12 * abs(optimum)


WITHOUT_BOUNDS = [
    (["x^4 - 3*x^2 + x"], FREE, on_grid(lambda x: x**4 - 3 * x**2 + x, -2, 2)),
    (["x^4 + y^4 - 4*x*y"], FREE, -2),
    (["exp(x) - x^3"], FREE, on_grid(lambda x: np.exp(x) - x**3, 0, 6)),
    (["exp(-2*x) - 2*exp(-x)"], FREE, -1),
    (["x*exp(-x^2)"], FREE, -1 / math.sqrt(2 * E)),
    (["x/(1 + x^2)"], FREE, -1 / 2),
    (["-x^2/(1 + x^2)"], FREE, -1),  # which is not attained
    (["x*log(x) - 3*x"], POSITIVE, -(E**2)),
    (["x*y + 1/x + 1/y"], POSITIVE, 3),
    (["x + y", "x^4 + y^4 - 3*x*y <= 1"], FREE, -2 * math.sqrt((3 + math.sqrt(17)) / 4)),
    (["2*pi*x*(x + y)", "pi*x^2*y == 355"], POSITIVE, 6 * math.pi * (355 / math.tau) ** (2 / 3)),
    (["sin(x) + cos(3*x)"], FREE, on_grid(lambda x: np.sin(x) + np.cos(3 * x), 0, 7)),
    (["3*sin(x - y) + (x - y)^4"], FREE, on_grid(lambda u: 3 * np.sin(u) + u**4, -2, 2)),
]


@pytest.mark.parametrize(("formulas", "side", "optimum"), WITHOUT_BOUNDS)
def test_variables_without_bounds(model_of, formulas, side, optimum):
    assert_certified(solve(model_of(*formulas, x=side, y=side)), optimum)


SINGULAR = [
    ("x*log(x/2)", UNIT, -2 / E),
    ("x*(log(x) + 1)", UNIT, -(E**-2)),
    ("-x*log(1/x)", UNIT, -1 / E),
    ("x*log(x^2)", (-1, 1), -2 / E),
    ("x^2*log(x)", UNIT, -1 / (2 * E)),
    ("sqrt(x)*log(x)", UNIT, -2 / E),
    ("sin(x)*log(x)", UNIT, on_grid(lambda x: np.sin(x) * np.log(x), 0.1, 1)),
    ("x*log(x/(x + y)) + y*log(y/(x + y))", UNIT, -2 * math.log(2)),
    ("4*(1/x^12 - 1/x^6)", (0, 3), -1),
    ("1/x^2 - 1/x", (-3, 3), -1 / 4),
    ("1/x + log(x)", (0, 5), 1),
    ("sin(x)/x", (-10, 10), on_grid(lambda x: np.sin(x) / x, 4, 5)),
    ("(cos(x) - 1)/x^2", (-3, 3), -1 / 2),  # at the singularity itself
    ("(x^2 - 1)/(x - 1) + x^2", (-2, 2), 3 / 4),
    ("x/(exp(x) - 1) + x^2", (-2, 2), on_grid(lambda x: x / np.expm1(x) + x**2, 0.1, 1)),
    ("(x - y)/(log(x) - log(y)) - x", (1, 4), 3 / math.log(4) - 4),
    ("1/(1 + exp(-400*x)) + (x + 3)^2", (-5, 5), 0),
    ("exp(400*x)/(1 + exp(400*x)) + (x - 3)^2", (-5, 5), 1),
    ("log(1 + exp(400*x))/400 + (x - 3)^2", (-5, 5), 2.75),
    ("log(1/(1 + exp(-400*x)))/400 + (x + 3)^2", (-5, 5), -3.25),
    ("log(cosh(500*x))/500 + (x - 4)^2", (-5, 5), 3.75 - math.log(2) / 500),
    ("x^200/(1 + x^200) + (x - 50)^2", (0, 100), 1),
    ("(min(x, 1e15) - 1)^2 + x", (0, 4), 3 / 4),
    ("(min(x, 1e15) - 1)^2 + x", POSITIVE, 3 / 4),
]


@pytest.mark.parametrize(("objective", "side", "optimum"), SINGULAR)
def test_entropies_poles_and_overflows(model_of, objective, side, optimum):
    assert_certified(solve(model_of(objective, x=side, y=side)), optimum)


def test_the_entropy_of_a_mixture(model_of):
    objective = "a*log(a/(a + b)) + b*log(b/(a + b)) + a/2"
    model = model_of(objective, "a + b == 1", a=(0, 2), b=(0, 2))
    assert_certified(solve(model), -math.log1p(math.exp(-1 / 2)))


def test_a_constraint_that_overflows_inside_is_still_checked(model_of):
    model = model_of("-x", "log(1 + exp(400*x)) <= 1200", x=(-5, 5))
    assert_certified(solve(model), -3)


@pytest.mark.parametrize("switch", ["x + y <= 5 + 1e12*(1 - z)", "x + y + 1e12*z <= 1000000000005"])
def test_a_big_m_hides_nothing(model_of, switch):
    model = model_of("-x*y - 10*z", switch, "z*(1 - z) == 0", x=(0, 4), y=(0, 4), z=UNIT)
    assert_certified(solve(model), -16.25)


@pytest.mark.parametrize(("length", "size"), [(1e-9, 1e12), (1e8, 1e-15)])
@pytest.mark.parametrize(
    ("objective", "side", "optimum"),
    [("X^4 - 2*X^2", FREE, -1), ("1/X^12 - 2/X^6", POSITIVE, -1), ("X*log(X)", POSITIVE, -1 / E)],
)
def test_units_do_not_matter(model_of, objective, side, optimum, length, size):
    scaled = f"{size} * ({objective.replace('X', f'(x/{length})')})"
    result = solve(model_of(scaled, x=side))
    assert result.status == "optimal"
    assert result.bound / size <= optimum + 1e-12
    assert result.objective / size == pytest.approx(optimum, rel=2e-4)


@pytest.mark.parametrize("bounding", ["mccormick", "alphabb", "mean-value", "interval"])
def test_the_teaching_bounds_search_the_whole_line(model_of, bounding):
    result = solve(model_of("x^4 - 2*x^2", x=FREE), bounding=bounding, gap=1e-2)
    assert result.status == "optimal"
    assert -1.02 <= result.bound <= -1


@pytest.mark.parametrize(
    ("formulas", "side"),
    [
        (["x + y", "x <= 1", "y <= 1"], FREE),
        (["-x - y", "0.1*x - 0.3*y == 1"], POSITIVE),
        (["x^2 + y^2 - 3*x*y"], FREE),
        (["-y", "y <= x^2"], FREE),
        (["-x", "x*y >= 1"], POSITIVE),
        (["x + sin(x)"], FREE),
        (["-log(x)"], POSITIVE),
    ],
)
def test_a_ray_proves_a_model_unbounded(model_of, formulas, side):
    model = model_of(*formulas, x=side, y=side)
    result = solve(model)
    assert (result.status, result.bound) == ("unbounded", -math.inf)
    x, ray = np.array(list(result.x.values())), np.array(list(result.ray.values()))
    (near, _), (far, miss) = model.assess(x + 1e4 * ray), model.assess(x + 1e8 * ray)
    assert far < near - 1
    assert miss < 1e-6


def test_far_points_do_not_pass_for_feasible(model_of):
    assert solve(model_of("-x", "x - y >= 1", "y - x >= 0", x=FREE, y=FREE)).status == "infeasible"
    model = model_of("-x", "x - y >= 1", "y - z >= 0", "z - x >= 0", x=FREE, y=FREE, z=FREE)
    assert solve(model, node_limit=30).x is None


def test_a_fit_without_bounds_ends_by_itself_with_its_best_point(model_of, monkeypatch):
    monkeypatch.setattr("infimum.spatial.unbounded.open_search.PATIENCE", 50)
    data = {1: 7.66, 2.2: 12.48, 3.4: 16.49, 4.6: 17.25, 5.8: 17.15, 7: 18.97}
    misfit = " + ".join(f"({y} - a*(1 - exp(-{t}*k)))^2" for t, y in data.items())
    result = solve(model_of(misfit, a=FREE, k=FREE))
    assert (result.status, result.reason) == ("limit", "unbounded region")
    assert result.objective == pytest.approx(1.81419, rel=1e-5)
    assert 0 <= result.bound <= result.objective


def test_a_big_m_beside_sides_that_are_python_integers():
    model = Model()
    b, x = model.binary("b"), model.variable("x", 0)
    model.maximize(x)
    model.subject_to(Constraint(b, 1, 1), x + 1e12 * b <= 5 + 1e12)
    assert solve(model).objective == pytest.approx(5)
