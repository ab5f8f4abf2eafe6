"""The envelope of a function that is concave in some variables and convex in the rest.

Let f(y, z) be concave in each y_i on its own, and convex in z. Then f minus an affine function is
least where y is a vertex of its box. So the envelope depends only on the faces on which y is fixed
at a vertex, and f is convex on each. The cutting planes of `facet_envelope` find it from those.

The survey's section 4.2.2 names four such cases. With a single y these are the functions of
Tawarmalani and Sahinidis (2001), and with a single z some of Ballerstein and Michaels (2014).
A convex h(z) >= 0 times a g(y) >= 0 that is concave in each variable is the product of Khajavirad
and Sahinidis (2012, 2013). Without any z the function is edge-concave, the faces are the vertices,
and the envelope is polyhedral (Meyer and Floudas, 2005a).
"""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from infimum.algebra.model import Model
from infimum.errors import InputError
from infimum.method import Method
from infimum.relaxations.facet_envelope import (
    GIVEN_ASSUMPTIONS,
    MAX_VARIABLES,
    ROUNDING,
    envelope_from_faces,
    sampled_hessians,
)
from infimum.spatial.standalone.box_function import BoxFunction


def convex_concave_envelope(model: Model, point: ArrayLike) -> float:
    """The convex envelope at a point, of an objective that is convex but for concave variables.

    Args:
        model: With up to 6 variables, finite bounds and no constraints. If it maximises, the
            assumptions are on the objective's negative. A variable counts as concave if interval
            arithmetic shows that. Convexity in the others is checked only on a coarse grid, and if
            it fails elsewhere the result may be too high.
        point: A value for each variable, within the bounds.

    Returns:
        The value of the convex envelope, or of the concave one if the model maximises.

    Raises:
        InputError: If the model or the point is not as above.

    >>> model = Model()
    >>> model.minimize(model.variable("y", 1, 16) ** 0.5 / model.variable("z", 1, 4))
    >>> round(convex_concave_envelope(model, [8.5, 2.5]), 4)
    0.9
    """
    function = BoxFunction(model)
    t = function.t_of(point)
    if function.size > MAX_VARIABLES:
        raise InputError(f"the envelope is limited to {MAX_VARIABLES} variables")
    is_concave = function.hessian(function.cube)[..., 1].diagonal() <= 0
    for x, hessian in sampled_hessians(function):
        curvatures = np.linalg.eigvalsh(hessian[np.ix_(~is_concave, ~is_concave)])
        if (curvatures < -ROUNDING * np.abs(hessian).max()).any():
            raise InputError(
                f"with its concave variables fixed, the objective is not convex at {x}"
            )
    sides = [[(0.0, 0.0), (1.0, 1.0)] if concave else [(0.0, 1.0)] for concave in is_concave]
    return model.sign * envelope_from_faces(function, t, list(map(np.array, product(*sides))))


METHODS = [
    Method(
        "convex-concave-envelope",
        "relaxation",
        "4.2.2",
        "Tawarmalani and Sahinidis (2001)",
        convex_concave_envelope,
        GIVEN_ASSUMPTIONS,
        note="We could not open the paper. Ours computes the envelope at one point by cutting "
        "planes. It also takes the edge-concave functions of Meyer and Floudas (2005a).",
    )
]
