"""Models on which one technique of the default search once got in the way of another."""

import pytest

from infimum import Model, solve
from infimum.algebra.factorable import Factorable
from infimum.clock import Clock, OutOfTime
from infimum.modeling import sin
from infimum.spatial.cuts.outer import OuterApproximation
from infimum.spatial.strategy import Strategy

pytestmark = pytest.mark.slow


def test_a_sum_of_squares_that_is_large_enough_does_not_steer_the_splits():
    model = Model()
    x, y, z = (model.variable(name, 2, 9) for name in "xyz")
    model.minimize(x * y * z / 20 + 9 * sin(x * y) + 9 * sin(y * z + x))
    model.subject_to(x**2 + y**2 >= 1)
    assert solve(model, node_limit=200).status == "optimal"


@pytest.mark.parametrize("constraint", ["(x - 3*y) * z == 0", "sqrt(x - 3*y) + sqrt(3*y - x) <= z"])
def test_presolve_does_not_lay_bare_the_rounding_of_decimals(model_of, constraint):
    model = model_of("x + z", "0.1*x == 0.3*y", constraint, x=(1, 9), y=(1, 9), z=(1, 9))
    assert solve(model).objective == pytest.approx(4)


def test_presolve_does_not_follow_a_recurrence_in_exact_fractions():
    model = Model()
    state = model.variable("start", 0.3, 0.3)
    for _ in range(60):
        state = (state * state + 1) / 4
    model.minimize(state)
    assert solve(model, node_limit=1).objective == pytest.approx(2 - 3**0.5)


def test_presolve_makes_no_coefficient_that_the_tape_refuses(model_of):
    model = model_of("y + a * a * x", a=(1e-160, 1e-160), x=(1, 2), y=(1, 2))
    assert solve(model).objective == pytest.approx(1)


def test_the_search_for_convex_blocks_can_be_interrupted():
    model, clock = Model(), Clock()
    x = [model.variable(f"x{i}", -1, 1) for i in range(4)]
    for weight in range(1, 50):
        model.subject_to(weight * sum(v**2 for v in x) + x[0] * x[1] <= weight)
    problem, clock.interrupted = Factorable(model), True
    with clock.enforced(), pytest.raises(OutOfTime):
        OuterApproximation(model, problem, Strategy())
