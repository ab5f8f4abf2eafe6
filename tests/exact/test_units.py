"""The answers of `solve` and `solve_dual` do not depend on the units that a model is written in."""

import math
import re
from typing import NamedTuple

import numpy as np
import pytest

from infimum import solve, solve_dual
from infimum.algebra.feasibility import FEASIBILITY
from infimum.proofs.verification import certificate_of, verify

FREE, POSITIVE, UNIT, LOOSE = (None, None), (0, None), (0, 1), (0, 1e9)
NODE_LIMIT = 3000


class Case(NamedTuple):
    """A model to minimise, and its minimum in closed form; None if it is infeasible."""

    minimum: float | None
    formulas: str  # the objective and the constraints, separated by semicolons
    variables: dict


# Those whose dual has no gap.
QUADRATIC = {
    "box": Case(-1.5, "x^2 - 3*x*y + y^2 - x/2 + z^2", {"x": UNIT, "y": UNIT, "z": (-1, 1)}),
    "convex box": Case(-1 / 3, "x^2 + x*y + y^2 - x", {"x": (-2, 2), "y": (-2, 2)}),
    "zero in a box": Case(0, "(x - 0.3)^2 + (y - x)^2", {"x": UNIT, "y": UNIT}),
    "zero at the origin": Case(0, "x^2 - x*y + y^2", {"x": (-1, 2), "y": (-1, 3)}),
    "simplex": Case(6 / 11, "x^2 + 2*y^2 + 3*z^2; x + y + z == 1", dict.fromkeys("xyz", UNIT)),
    "disc": Case(-1, "-x*y; x^2 + y^2 <= 2", {"x": (0, 2), "y": (0, 2)}),
    "free circle": Case(-math.sqrt(2), "x + y; x^2 + y^2 == 1", {"x": FREE, "y": FREE}),
    "linear": Case(0.25, "0.3*x + 0.7*y; x + 3*y >= 1; x >= y", {"x": POSITIVE, "y": POSITIVE}),
    "loose linear": Case(2, "x + y; x + 2*y >= 3; 2*x + y >= 3", {"x": LOOSE, "y": LOOSE}),
    "loose box": Case(-0.25, "x^2 - x + (y - x)^2", {"x": LOOSE, "y": LOOSE}),
    "loose disc": Case(-2, "-x - y; x^2 + y^2 <= 2", {"x": (-1e9, 1e9), "y": LOOSE}),
    "zero on a constraint": Case(0, "x - y; x >= y; x + y <= 1", {"x": UNIT, "y": UNIT}),
    "infeasible": Case(None, "x; x^2 + y^2 <= 1; x + y >= 1.5", {"x": (-2, 2), "y": (-2, 2)}),
    "infeasible bound": Case(None, "x; x >= 5", {"x": (1, 2)}),
}
GENERAL = {
    "horn": Case(
        0,
        "(a+b+c+d+f)^2 - 4*(a*b + b*c + c*d + d*f + f*a); a + b + c + d + f == 1",
        dict.fromkeys("abcdf", UNIT),
    ),
    "complementary": Case(1, "(x - 1)^2 + (y - 2)^2; x*y == 0", {"x": (0, 3), "y": (0, 3)}),
    "at a true zero": Case(1, "(x - 1)^2 + y^4; x + y^2 <= 0", {"x": (-1, 3), "y": (-1, 2)}),
    "loose hyperbola": Case(2, "x + y; x*y >= 1", {"x": LOOSE, "y": LOOSE}),
    "loose well": Case(-0.25, "x^4 - x^2", {"x": (-1e9, 1e9)}),
    "loose slack": Case(-1, "t; t >= sin(x)", {"x": (0, 6), "t": (-1e9, 1e9)}),
    "exponential": Case(2 - 2 * math.log(2), "exp(x) - 2*x", {"x": (-3, 5)}),
    "loose exponential": Case(2 - 2 * math.log(2), "exp(x) - 2*x", {"x": LOOSE}),
    "tiny exponential": Case(-math.exp(-50), "-exp(-50 - (x - 3)^2)", {"x": (0, 9)}),
    "logarithm": Case(2, "x + y; log(x) + log(y) >= 0", {"x": (0, 50), "y": (0, 9)}),
    "entropy": Case(-1 / math.e, "x*log(x)", {"x": UNIT}),
    "root of a sine": Case(math.pi, "x; sin(x) == 0", {"x": (1, 7)}),
    "double root": Case(0.7, "x; (x - 0.7)^2 + (y - x)^2 <= 0", {"x": UNIT, "y": UNIT}),
    "rosenbrock": Case(0, "100*(y - x^2)^2 + (1 - x)^2", {"x": (-2, 3), "y": (-2, 2)}),
    "rastrigin": Case(0, "10 + x^2 - 10*cos(6*x)", {"x": (-4, 5)}),
    "flat zero": Case(0, "x*sin(x) + y^2 - x*y", {"x": (-1, 1.5), "y": (-1, 2)}),
    "camel": Case(
        -1.0316284535,
        "(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2",
        {"x": (-3, 3), "y": (-2, 2)},
    ),
    "unbounded sides": Case(
        -1, "-x^2 - y^2; x + y <= 1; x + y >= -1; x - y <= 1; y - x <= 1", {"x": FREE, "y": FREE}
    ),
    "no point": Case(None, "x; x*y >= 1; x^2 + y^2 <= 1.9", {"x": (-2, 2), "y": (-2, 2)}),
}


def rescaled(model_of, case, seed):
    """The model in random units, with some right sides moved to the left, and its objective's."""
    rng = np.random.default_rng(seed)

    def power_of_ten():
        return 10.0 ** int(rng.integers(-15, 16)) if seed else 1.0

    units = {name: power_of_ten() for name in case.variables}
    text = re.sub(r"\b[a-z]\b", lambda name: f"({name[0]}/{units[name[0]]})", case.formulas)
    objective, *constraints = text.split(";")
    for k, constraint in enumerate(constraints):
        left, relation, right = re.split("([<>=]=)", constraint)
        if rng.random() < 0.5:
            left, right = f"{left} - ({right})", "0"
        factor = power_of_ten()
        constraints[k] = f"{factor}*({left}) {relation} {factor}*({right})"
    variables = {
        name: [None if side is None else side * units[name] for side in sides]
        for name, sides in case.variables.items()
    }
    unit = power_of_ten()
    return model_of(f"{unit}*({objective})", *constraints, **variables), unit


def assert_answer(status, objective, bound, minimum, unit):
    if minimum is None:
        assert status == "infeasible"
        return
    assert status == "optimal"
    assert objective / unit == pytest.approx(minimum, rel=1e-4, abs=0 if minimum else 1e-6)
    shortfall = minimum - bound / unit
    assert -1e-9 * (abs(minimum) or 1) <= shortfall <= 2e-4 * (abs(minimum) or 5)


@pytest.mark.slow
@pytest.mark.parametrize("name", QUADRATIC | GENERAL)
def test_solve_in_any_units(model_of, name):
    case = (QUADRATIC | GENERAL)[name]
    for seed in range(5):
        model, unit = rescaled(model_of, case, seed)
        found = solve(model, node_limit=NODE_LIMIT)
        assert_answer(found.status, found.objective, found.bound, case.minimum, unit)
        assert not found.warnings


@pytest.mark.slow
@pytest.mark.parametrize("name", QUADRATIC)
def test_the_dual_in_any_units(model_of, name):
    case = QUADRATIC[name]
    for seed in range(3):
        model, unit = rescaled(model_of, case, seed)
        found = solve_dual(model)
        objective = found.point and found.point.objective
        assert_answer(found.status, objective, found.bound, case.minimum, unit)
        assert verify(model, certificate_of(found.proof, found.problem, model.sign)).valid


@pytest.mark.parametrize(
    ("formulas", "variables", "maximum"),
    [
        (["R", "R*C <= 2e-12"], {"R": (1, 1000), "C": (1e-13, 1e-9)}, 20),
        (["-log(h)/log(10)", "h*o == 1e-14", "h == o"], dict.fromkeys("ho", (1e-14, 1)), 7),
        (["-x", "x^2 == 2e10"], {"x": (0, 1e7)}, -math.sqrt(2e10)),
        (
            ["u + v", "u <= 1e-10*x", "v <= 1e-10*y", "x + y <= 1e12"],
            {"x": (0, 1e12), "y": (0, 1e12), "u": (0, 100), "v": (0, 100)},
            100,
        ),
        (["y - x", "x - y >= 1"], dict.fromkeys("xy", (1.7e9, 1.8e9)), -1),
        (["x - 1000", "x^2 - 2000*x + 1e6 <= 1"], {"x": (0, 2000)}, 1),
        (["x", "x + 1e17 - 1e17 <= 1"], {"x": (0, 5)}, 1),
    ],
)
def test_models_in_the_units_of_their_fields(model_of, formulas, variables, maximum):
    model = model_of(*formulas, sense="maximize", **variables)
    found = solve(model, node_limit=NODE_LIMIT)
    assert found.status == "optimal" and found.violation <= FEASIBILITY
    assert found.objective == pytest.approx(maximum, rel=1e-4)
    assert found.bound >= maximum - 1e-12 * abs(maximum)


@pytest.mark.slow
@pytest.mark.parametrize(
    "constraint",
    [
        "x + y <= z",
        "x + y == z",
        "x + y <= 0.3",
        "x + y - 0.3 <= 0",
        "0.3 - y >= x",
        "z >= 0.1 + 0.2",
        "z == 0.1 + 0.2",
        "z - 0.1 - 0.2 >= 0",
        "0.1 + 0.2 <= 0.3",
        "w >= 0.1 + 0.2 - 0.3",
        "0.1 + 0.2 - 0.3 - w <= 0",
        "0.1*x + 0.2*x == 0.3*x",
        "0.1*x*y + 0.2*x*y <= 0.3*x*y",
        "z >= 1000000.3 - 1000000",
        "x*y <= 0.02",
        "(x + y - z)^2 <= 0",
    ],
)
def test_rounded_decimals_leave_a_model_feasible(model_of, constraint):
    model = model_of("x*y", constraint, x=(0.1, 1), y=(0.2, 1), z=(0, 0.3), w=(-1, 0))
    found, dual = solve(model, node_limit=NODE_LIMIT), solve_dual(model)
    assert_answer(found.status, found.objective, found.bound, 0.02, 1)
    assert dual.status != "infeasible" and dual.bound <= 0.02 + 1e-12
    assert dual.point.objective == pytest.approx(0.02)


def test_rounded_decimals_do_not_cut_off_the_best_point(model_of):
    binary = ["x*(x - 1) == 0", "y*(y - 1) == 0", "0.1*x + 0.2*y <= 0.3"]
    assert solve(model_of("-x - y", *binary, x=UNIT, y=UNIT)).objective == -2
    shares = ["y == 0.1*x", "z == 0.2*x", "y + z == 0.3*x"]
    assert solve(model_of("-x", *shares, x=UNIT, y=UNIT, z=UNIT)).objective == -1


@pytest.mark.parametrize("constraint", ["(a - b - c)*z == 0", "(a - b - c)*z >= 0"])
@pytest.mark.parametrize("least", [0, 1])
def test_rounded_decimals_may_cancel_inside_a_product(model_of, constraint, least):
    fixed = {"a": (0.3, 0.3), "b": (0.1, 0.1), "c": (0.2, 0.2)}
    found = solve(model_of("-z", constraint, z=(least, 2), **fixed))
    assert (found.status, found.objective) == ("optimal", -2)


def test_a_constant_that_is_lost_in_rounding_gets_a_warning(model_of):
    found = solve(model_of("x", "x - y >= 1", x=(1e17, 2e17), y=(1e17, 2e17)))
    assert "cannot decide whether constraint 1 holds" in found.warnings[0]


def test_an_absolute_gap_stops_the_search_in_the_objectives_units(model_of):
    model = model_of("1e-9*(sin(5*x) + x/10)", x=(0, 9))
    options = {"bounding": "interval", "tightening": "none"}
    assert solve(model, absolute_gap=1e-6, **options).nodes == 1 < solve(model, **options).nodes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formulas", "variables", "minimum"),
    [
        ("x; x >= y + 1; y >= x + 1", dict.fromkeys("xy", (1.7e9, 1.8e9)), math.inf),
        ("x + y; 1e9 + x*y >= 1000000001", dict.fromkeys("xy", (0, 10)), 2),
        ("(x - 1e9)*(1e9 - y); x + y <= 2000000002", dict.fromkeys("xy", (1e9, 1e9 + 10)), -1),
        ("-x - 100*z; x <= 5 + 1e10*(1 - z); z*(1 - z) == 0", {"x": (0, 10), "z": UNIT}, -105),
        ("x; x + 1e10*z <= 5 + 1e10; z >= 1", {"x": (6, 10), "z": UNIT}, math.inf),
    ],
)
def test_large_terms_do_not_hide_a_miss(model_of, formulas, variables, minimum):
    model = model_of(*formulas.split(";"), **variables)
    found, dual = solve(model, node_limit=NODE_LIMIT), solve_dual(model)
    if minimum == math.inf:
        assert found.status == "infeasible" and dual.point is None
    else:
        assert_answer(found.status, found.objective, found.bound, minimum, 1)
        assert dual.point is None or dual.point.objective >= minimum - 1e-4 * abs(minimum)


@pytest.mark.slow
def test_the_dual_does_not_take_a_small_optimum_for_zero(model_of):
    found = solve_dual(model_of("-b", "a + b == 1", "a >= 1 - 1e-10", a=UNIT, b=(0, 1e-9)))
    assert found.status == "gap" or found.point.objective == pytest.approx(-1e-10, 1e-4, 0)


def test_an_objective_that_is_lost_in_rounding_gets_a_warning(model_of):
    box = {"x": (1e9, 1e9 + 10)}
    found = solve(model_of("x^2 - 2000000006*x + 1000000006000000010", **box), node_limit=9)
    assert "gives the objective only to within" in found.warnings[0]
    assert not solve(model_of("(x - 1000000003)^2", **box)).warnings


@pytest.mark.parametrize("factor", [1e-12, 1, 1e12])
def test_a_constraint_that_is_a_formality_does_not_loosen_the_gap(model_of, factor):
    wide = (-1e12, 1e12)
    result = solve(model_of(f"{factor} * (x^2 - 3*x*y + y^4)", "x + y <= 1e12", x=wide, y=wide))
    assert result.status == "optimal"
    assert result.bound / factor == pytest.approx(-81 / 64, rel=2e-4)
