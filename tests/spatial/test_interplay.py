"""Models on which one technique of the default search once got in the way of another."""

import pytest

from infimum import Model, solve
from infimum.modeling import sin

pytestmark = pytest.mark.slow


def test_a_sum_of_squares_that_is_large_enough_does_not_steer_the_splits():
    model = Model()
    x, y, z = (model.variable(name, 2, 9) for name in "xyz")
    model.minimize(x * y * z / 20 + 9 * sin(x * y) + 9 * sin(y * z + x))
    model.subject_to(x**2 + y**2 >= 1)
    assert solve(model, node_limit=200).status == "optimal"
