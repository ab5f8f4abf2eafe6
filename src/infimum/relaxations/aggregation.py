"""Constraint aggregation: narrow a box by one redundant constraint (survey, section 4.2.2).

Let a quadratic model have the objective f and the constraints g_k <= 0, and let U be a cutoff. For
any multipliers y >= 0, every feasible point that is as good as the cutoff satisfies

    f(x) - U + sum of y_k g_k(x) <= 0.

We take the multipliers of a local minimiser. The left side is then stationary at that point, and
about 0. If it is strictly convex, the inequality describes a tiny ellipsoid, to whose extent the
box shrinks. No single constraint could do that, which is why boxes cluster around a minimiser.

The products (x_i - l_i)(x_i - u_i) <= 0 of the present box are among the g_k, and so are the
squares of the linear equations. Adding multiples of these makes the left side convex if it was not.
We try several multiples, and repeat on the narrower box.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from infimum.algebra.model import Model, expect_continuous
from infimum.algebra.quadratic import exact_qcqp
from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.method import UNSEEN, Method
from infimum.problems.matrices import lifted
from infimum.relaxations.lifting import Lifting
from infimum.relaxations.qcqp import MAX_VARIABLES
from infimum.relaxations.scaled import in_box_frame
from infimum.spatial.standalone.domain_reduction import upper_limit

# All of these are in the scaled model, whose box is [-1, 1] and whose coefficients are at most 1.
ACTIVE = 1e-5  # a constraint with less slack may get a multiplier
ROUNDING = 1e-12  # is taken off the left side, relative to its coefficients
PENALTY = 100  # the multiple of each squared equation
SHIFTS = np.geomspace(1e-6, 1e2, 9)  # the least eigenvalues that the box's products are to give
MAX_ROUNDS = 50
SETTLED = 0.99  # rounds end when no side has shrunk below this share of its width


def aggregated_box(model: Model, cutoff: float, point: ArrayLike) -> Floats | None:
    """Narrow the bounds of a quadratic model by the Lagrangian at a local optimum.

    Args:
        model: A quadratic model in up to 130 variables, with both bounds on each.
        cutoff: Points with a worse objective may be removed.
        point: An approximate local optimum. A poor one makes the box wider, but not wrong.

    Returns:
        A row (lower, upper) for each variable, or None if no point is left.

    Raises:
        InputError: If an argument is not as above.

    >>> model = Model()
    >>> x, y = model.variable("x", 0, 3), model.variable("y", 0, 3)
    >>> model.minimize(x**2 + y**2)
    >>> model.subject_to(x + y >= 2)
    >>> aggregated_box(model, 2.0, [1, 1]).round(4).tolist()
    [[1.0, 1.0], [1.0, 1.0]]
    """
    expect_continuous(model)
    if len(model.variables) > MAX_VARIABLES:
        raise InputError(f"aggregation is limited to {MAX_VARIABLES} variables")
    exact_qcqp(model)  # refuses a model that is not quadratic, and says why
    scaled, x = in_box_frame(model), np.asarray(point, dtype=float)
    if x.shape != scaled.centre.shape or not np.isfinite(x).all() or cutoff is None:
        raise InputError("expected a cutoff, and a point with a finite value for each variable")
    z = (x - scaled.centre) / np.where(scaled.radius > 0, scaled.radius, 1)
    aggregate, limit = _lagrangian(Lifting(scaled), z), upper_limit(model, cutoff)
    size = np.abs(aggregate).sum() + (abs(limit) + abs(scaled.offset)) / scaled.unit
    aggregate[0, 0] -= (limit - scaled.offset) / scaled.unit + ROUNDING * size

    box = np.tile([-1.0, 1.0], (len(z), 1))
    for _ in range(MAX_ROUNDS):
        before = np.ptp(box, axis=1)
        if not _narrow(box, aggregate):
            return None
        if (np.ptp(box, axis=1) >= SETTLED * before).all():
            break
    sides = np.array([(v.lower, v.upper) for v in model.variables])
    narrowed = scaled.centre[:, None] + scaled.radius[:, None] * box
    margin = ROUNDING * (np.abs(scaled.centre) + scaled.radius)
    return np.clip(narrowed + np.outer(margin, [-1, 1]), sides[:, :1], sides[:, 1:])


def _lagrangian(lifting: Lifting, z: Floats) -> Floats:
    """Its matrix, with the multipliers that come nearest to making it stationary at z."""
    problem = lifting.problem
    _, values = problem.values(z)
    active, equations = np.flatnonzero(values >= -ACTIVE), np.flatnonzero(problem.equations)
    chosen = np.concatenate([active, equations])  # an equation may also have a negative multiplier
    signs = np.concatenate([np.ones(len(active)), -np.ones(len(equations))])
    multipliers = np.zeros(len(values))
    if len(chosen):
        gradient = 2 * problem.objective[1:] @ np.append(1, z)
        weights, _ = nnls(problem.jacobian(z)[chosen].T * signs, -gradient)
        np.add.at(multipliers, chosen, signs * weights)
    return problem.lagrangian(multipliers) + PENALTY * lifting.planes.T @ lifting.planes


def _narrow(box: Floats, aggregate: Floats) -> bool:
    """Intersect the box in place with the extents of the ellipsoids. False if nothing is left."""
    lower, upper = box.T
    products = lifted(np.eye(len(box)), -(lower + upper), lower @ upper)
    least = np.linalg.eigvalsh(aggregate[1:, 1:])[0]
    for multiple in np.unique((SHIFTS - least).clip(0)):
        convex = aggregate + multiple * products
        centre = -np.linalg.solve(convex[1:, 1:], convex[0, 1:])
        depth = -convex[0, 0] - convex[0, 1:] @ centre
        depth += ROUNDING * np.abs(convex).max() * (1 + centre @ centre)
        if depth < 0:
            return False
        radii = np.sqrt(depth * np.diag(np.linalg.inv(convex[1:, 1:])))
        box[:, 0] = np.maximum(box[:, 0], centre - radii)
        box[:, 1] = np.minimum(box[:, 1], centre + radii)
    return bool((box[:, 0] <= box[:, 1]).all())


METHODS = [
    Method(
        "constraint-aggregation",
        "bound tightening",
        "4.2.2",
        "Domes and Neumaier (2016)",
        aggregated_box,
        "box, to numerical accuracy",
        note=f"{UNSEEN} Ours takes only quadratic models, and unlike theirs is not rigorous.",
    )
]
