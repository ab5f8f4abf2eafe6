"""Narrowing a box of a box QP to where a global minimiser can lie.

At a global minimiser of u'Mu, no single variable can be moved to a better place within the
problem's own bounds [l_i, h_i]. As a function of x_i alone the objective is

    M_ii x_i^2 + 2 p_i x_i + a constant,    where p_i = M_i0 + sum over j != i of M_ij x_j.

    If M_ii > 0, the best x_i is -p_i / M_ii, clipped to [l_i, h_i].
    Otherwise it is l_i if p_i + M_ii (l_i + h_i) / 2 is positive, and h_i if that is negative.

In both cases the best x_i falls as p_i rises. So the range of p_i over a node's box gives a range
for x_i, and the box can be cut down to it. That narrows the other p_j in turn, so it is repeated.

In the code M_ii is `curvature` and p_i is `pull`.
"""

from collections.abc import Callable

import numpy as np

from infimum.arrays import Floats
from infimum.problems.box_qp import BoxQP

PROGRESS = 0.9  # another round needs some side to shrink below this share of its width
ERROR_PER_TERM = 1e-15  # relative; several times what one term of a sum can lose to rounding
SPARE_TERMS = 9  # for the operations that follow the sum


def tightened(
    problem: BoxQP, box: Floats, observe: Callable[[Floats], None] | None = None
) -> Floats | None:
    """`box` less parts where no global minimiser of the problem lies; None if nothing is left.

    `observe` gets the box after each round.

    For x^2 - xy - y on the unit square, y must be 1, and then x must be 1/2:

    >>> problem = BoxQP.on_unit_box([[1, -1], [0, 0]], [0, -1])
    >>> tightened(problem, problem.sides).round(9).tolist()
    [[0.5, 0.5], [1.0, 1.0]]
    """
    curvature = np.diag(problem.matrix)[1:]
    linear = problem.matrix[0, 1:]
    coupling = problem.matrix[1:, 1:] - np.diag(curvature)
    largest_u = np.append(1, np.abs(problem.sides).max(axis=1))
    largest_pull = np.abs(problem.matrix[1:]) @ largest_u
    rounding = (problem.size + SPARE_TERMS) * ERROR_PER_TERM * largest_pull

    for _ in range(problem.size):
        widths = box[:, 1] - box[:, 0]
        central_pull = linear + coupling @ box.mean(axis=1)
        spread = np.abs(coupling) @ widths / 2 + rounding
        lowest, _ = _best_places(problem, central_pull + spread)
        _, highest = _best_places(problem, central_pull - spread)
        lower, upper = np.maximum(box[:, 0], lowest), np.minimum(box[:, 1], highest)
        box = np.column_stack([lower, upper])
        if observe:
            observe(box)
        if (lower > upper).any():
            return None
        if (upper - lower >= PROGRESS * widths).all():
            break
    return box


def _best_places(problem: BoxQP, pull: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest best x_i for this pull. They differ only if both ends tie."""
    curvature = np.diag(problem.matrix)[1:]
    lower, upper = problem.sides.T
    convex = curvature > 0
    with np.errstate(over="ignore"):
        vertex = (-pull / np.where(convex, curvature, 1)).clip(lower, upper)
    slope_at_middle = pull + curvature * (lower + upper) / 2
    lowest_end = np.where(slope_at_middle < 0, upper, lower)
    highest_end = np.where(slope_at_middle > 0, lower, upper)
    return np.where(convex, vertex, lowest_end), np.where(convex, vertex, highest_end)
