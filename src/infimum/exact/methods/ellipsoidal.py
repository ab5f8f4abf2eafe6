"""The entry for the search that covers a box with overlapping ellipsoids."""

from infimum.algebra.model import Model
from infimum.exact.result import SolveResult, result_of
from infimum.method import NUMERICAL_OPTIMUM, UNSEEN, Method
from infimum.search.loop import Limits
from infimum.spatial.standalone.ellipsoidal import ellipsoidal_search


def ellipsoidal_branching(model: Model, limits: Limits | None = None) -> SolveResult:
    """Optimise a smooth objective on its box, by quadratic bounds on overlapping ellipsoids.

    `infimum.spatial.standalone.ellipsoidal` explains the method.

    Args:
        model: With up to 10 variables, finite bounds and no constraints.
        limits: The gap, the clock and the number of nodes; by default a gap of 1e-4.

    Returns:
        A result like that of `infimum.solve`, but whose bound does not allow for rounding.

    Raises:
        InputError: If the model is not as above, or its objective is not finite on the box.

    >>> model = Model()
    >>> x = model.variable("x", -2, 2)
    >>> model.minimize((x**2 - 1) ** 2 + 0.3 * x)
    >>> found = ellipsoidal_branching(model)
    >>> found.status, round(found.objective, 3)
    ('optimal', -0.305)
    """
    limits = limits or Limits()
    state = ellipsoidal_search(model, limits)
    return result_of(model, state, limits.clock.elapsed)


METHODS = [
    Method(
        "ellipsoidal-branching",
        "search",
        "4.2.1",
        "Cartis et al. (2015)",
        ellipsoidal_branching,
        NUMERICAL_OPTIMUM,
        note=f"{UNSEEN} Ours bounds by a quadratic from an interval Hessian, and has no cubic.",
    )
]
