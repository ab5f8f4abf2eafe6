"""A convex envelope that is not polyhedral: that of a function which is convex on each facet.

Jach et al. (2008; survey, section 4.2.2) assume two things of f on a box. It is convex once any one
variable is fixed, and its Hessian has a negative eigenvalue everywhere. Examples are x / y and
x^2 + 3xy + y^2. By the second, f minus an affine function has no minimum inside the box. By the
first, its minimum on each of the 2n facets is a convex problem. So for any slopes s, the plane

    s'x + b(s),    with b(s) = the least of f(y) - s'y over the facets,

is easy to find, and lies below f. The envelope at x is the highest such plane there.

We find it by cutting planes. A linear program gives the plane that is highest at x and lies below
f at the points met so far, which is an upper estimate. Its slopes give b(s), a lower estimate, and
new points on the facets. We repeat until the two estimates agree, and return the lower.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.method import UNSEEN, Method
from infimum.relaxations.linear import least_point
from infimum.relaxations.perturbations import convex_minimum
from infimum.spatial.standalone.box_function import BoxFunction

MAX_VARIABLES = 6  # the first points are all the vertices
MAX_ROUNDS = 200  # the result lies below the envelope after any number
ACCURACY = 1e-7  # relative to the range of f over the vertices, plus its curvature at one
CHECKED_SHARES = 0.0, 0.5, 1.0  # of each side: the grid on which the assumptions are checked
ROUNDING = 1e-10  # an eigenvalue below this share of the Hessian's largest entry counts as 0
GIVEN_ASSUMPTIONS = "numerical bound, given its assumptions"


def facet_envelope(model: Model, point: ArrayLike) -> float:
    """The convex envelope at a point, of an indefinite objective that is convex on each facet.

    Args:
        model: With 2 to 6 variables, finite bounds that differ, and no constraints. If it
            maximises, the assumptions are on the objective's negative. They are checked only on a
            coarse grid, and if they fail elsewhere the result may be too high.
        point: A value for each variable, within the bounds.

    Returns:
        The value of the convex envelope, or of the concave one if the model maximises.

    Raises:
        InputError: If the model or the point is not as above.

    >>> model = Model()
    >>> model.minimize(model.variable("x", 1, 4) / model.variable("y", 1, 4))
    >>> round(facet_envelope(model, [2.5, 2.5]), 4)
    0.9
    """
    function = BoxFunction(model)
    t = function.t_of(point)
    _check_assumptions(function)
    facets = []
    for variable, end in product(range(function.size), [0.0, 1.0]):
        facets.append(function.cube.copy())
        facets[-1][variable] = end
    return model.sign * envelope_from_faces(function, t, facets)


def envelope_from_faces(function: BoxFunction, t: Floats, faces: list[Floats]) -> float:
    """The height at t of the highest plane that lies below f on these faces, where f is convex."""
    points = [np.array(vertex) for vertex in product([0.0, 1.0], repeat=function.size)]
    values = [function.value(vertex) for vertex in points]
    level = min(values)
    curvature = np.abs(function.hessian(np.zeros_like(function.cube))).max()
    unit = float(np.ptp(values) + curvature) or 1.0
    best = -np.inf
    for _ in range(MAX_ROUNDS):
        rows = np.column_stack([np.ones(len(points)), points])
        plane = least_point(-np.append(1, t), (rows, (np.array(values) - level) / unit))
        assert isinstance(plane, np.ndarray), "the vertices hold every plane down"
        slopes, upper = unit * plane[1:], level + unit * (plane[0] + plane[1:] @ t)
        intercepts, touching = zip(*_face_minima(function, slopes, faces), strict=True)
        best = max(best, min(intercepts) + slopes @ t)
        if upper - best <= ACCURACY * unit:
            break
        points += touching
        values += map(function.value, touching)
    return float(best)


def sampled_hessians(function: BoxFunction) -> Iterator[tuple[list[float], Floats]]:
    """The points of a coarse grid, each with the Hessian there."""
    for t in map(np.array, product(CHECKED_SHARES, repeat=function.size)):
        hessian, x = function.hessian(np.column_stack([t, t]))[..., 0], function.x_of(t).tolist()
        if not np.isfinite(hessian).all():
            raise InputError(f"the objective has no Hessian at {x}")
        yield x, hessian


def _face_minima(
    function: BoxFunction, slopes: Floats, faces: list[Floats]
) -> list[tuple[float, Floats]]:
    """The least value of f(y) - s'y on each face, and where it is taken."""
    terms = [function.value_and_gradient, lambda y: (-slopes @ y, -slopes)]
    return [convex_minimum(terms, face) for face in faces]


def _check_assumptions(function: BoxFunction) -> None:
    if not (2 <= function.size <= MAX_VARIABLES and function.widths.all()):
        raise InputError(f"the envelope needs 2 to {MAX_VARIABLES} variables, none of them fixed")
    for x, hessian in sampled_hessians(function):
        negative = -ROUNDING * np.abs(hessian).max()
        if np.linalg.eigvalsh(hessian)[0] >= negative:
            raise InputError(f"the objective's Hessian has no negative eigenvalue at {x}")
        for free in ~np.eye(function.size, dtype=bool):
            if np.linalg.eigvalsh(hessian[np.ix_(free, free)])[0] < negative:
                raise InputError(f"with one variable fixed, the objective is not convex at {x}")


METHODS = [
    Method(
        "facet-envelope",
        "relaxation",
        "4.2.2",
        "Jach et al. (2008)",
        facet_envelope,
        GIVEN_ASSUMPTIONS,
        note=f"{UNSEEN} Ours computes the envelope at one point by cutting planes, not by formula.",
    )
]
