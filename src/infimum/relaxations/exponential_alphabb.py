"""Exponential alphaBB: a perturbation that bends most near the ends of each side.

In place of a parabola, variable i gets

    p(t) = -s (1 - exp(gamma t)) (1 - exp(gamma (1 - t))),
    p''(t) = s gamma^2 (exp(gamma t) + exp(gamma (1 - t))).

The curvature is least in the middle of the unit interval. For each rate gamma, we take the least
scale s that gives p'' >= 2 alpha_ik on every piece; see `perturbations`. Among these we keep the
one whose depth -p(1/2) is least. As gamma tends to 0, p tends to a parabola. So the method gains on
the classical one if f is least convex near the boundary of the box (survey, section 4.2.2).
"""

import math

import numpy as np

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.method import NUMERICAL_BOUND, UNSEEN, Method
from infimum.relaxations.perturbations import convex_minimum, piecewise_alphas
from infimum.spatial.standalone.box_function import BoxFunction

RATES = np.geomspace(1e-4, 50, 100)  # from all but a parabola to all but flat in the middle


def exponential_bound(model: Model, pieces: int = 8) -> float:
    """Bound a smooth objective on its box by the optimum of its exponential underestimator.

    Args:
        model: With finite bounds and no constraints.
        pieces: Into how many each side is cut, to verify convexity. There may be 100,000 cells.

    Returns:
        A number below the minimum, or above the maximum. It is infinite if the Hessian has no
        finite enclosure.

    Raises:
        InputError: If the model or `pieces` is not as above.

    The minimum is -1, and with one piece the bound is the classical one:

    >>> model = Model()
    >>> model.minimize(-model.variable("x", -1, 1) ** 6)
    >>> [round(exponential_bound(model, pieces)) for pieces in (1, 32)]
    [-15, -2]
    """
    function = BoxFunction(model)
    alphas = piecewise_alphas(function, pieces)
    if not np.isfinite(alphas).all():
        return -model.sign * math.inf
    rates, scales = np.array([_shallowest(row) for row in alphas]).T

    def perturbation(t: Floats) -> tuple[float, Floats]:
        rising, falling = np.expm1(rates * t), np.expm1(rates * (1 - t))
        return float(-scales @ (rising * falling)), scales * rates * (rising - falling)

    bound, _ = convex_minimum([function.value_and_gradient, perturbation], function.cube)
    return model.sign * bound


def _shallowest(alphas: Floats) -> tuple[float, float]:
    """gamma and s for one variable, from its alpha on each piece."""
    knots = np.linspace(0, 1, len(alphas) + 1)
    flattest = np.clip(0.5, knots[:-1], knots[1:])  # the point of each piece nearest the middle
    rates = RATES[:, None]
    curvatures = rates**2 * (np.exp(rates * flattest) + np.exp(rates * (1 - flattest)))
    scales = (2 * alphas / curvatures).max(axis=1)
    best = np.argmin(scales * np.expm1(RATES / 2) ** 2)
    return RATES[best], scales[best]


METHODS = [
    Method(
        "alpha-bb-exponential",
        "relaxation",
        "4.2.2",
        "Akrotirianakis and Floudas (2004)",
        exponential_bound,
        NUMERICAL_BOUND,
        note=f"{UNSEEN} Ours bounds one box; the scale s and the choice of rates are our own.",
    )
]
