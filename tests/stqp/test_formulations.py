import numpy as np
import pytest
from scipy.optimize import approx_fprime

from infimum.stqp.formulations import formulations

EPSILON, RHO = 0.3, 1.7


def as_printed(kind, x, matrix):
    """Equations (7), (8), (10) and (11), letter by letter."""
    diagonal, norm = np.diag(x), np.linalg.norm(x)
    quartic = x @ diagonal @ matrix @ diagonal @ x / 2
    if kind == 1:
        return quartic * (3 - 2 * norm**2) + (norm**2 - 1) ** 2 / EPSILON
    if kind == 2:
        return quartic / norm**4
    return x @ diagonal @ (matrix / 2 + RHO) @ diagonal @ x / 2 - norm**2


@pytest.mark.parametrize("formulation", formulations(EPSILON, RHO))
@pytest.mark.parametrize("seed", range(3))
def test_values_gradients_and_maps(formulation, seed):
    rng = np.random.default_rng(seed)
    matrix = -rng.random((6, 6))
    matrix += matrix.T
    x = rng.uniform(-1, 1, 6)
    value, gradient = formulation.value_and_gradient(x, matrix)
    assert value == pytest.approx(as_printed(formulation.kind, x, matrix))
    numeric = approx_fprime(x, lambda z: as_printed(formulation.kind, z, matrix))
    assert gradient == pytest.approx(numeric, abs=1e-4)

    y = rng.dirichlet(np.ones(6))
    x = formulation.from_simplex(y, matrix)
    assert formulation.to_simplex(x) == pytest.approx(y)
    assert formulation.value_and_gradient(x, matrix)[1] @ x == pytest.approx(0, abs=1e-12)
