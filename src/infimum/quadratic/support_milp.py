"""An StQP as a mixed-integer linear program, by an overestimator (survey, section 5.1).

On the simplex, y'Qy is a mean of the entries (Qy)_j over the support of y, where y_j > 0. So it is
at most the largest of them, and at a minimiser they are all equal. Hence the minimum is that of

    alpha,   subject to   (Qy)_j <= alpha + U_j (1 - b_j),   y_j <= b_j,   b_j in {0, 1}.

Q is scaled to [0, 1], so that alpha >= 0 and U_j, the largest entry of row j, is large enough.
Unlike `kkt_milp`, this needs no multipliers, and its points need not be KKT points.
"""

import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from infimum.arrays import Floats, Ints
from infimum.errors import expect
from infimum.problems.stqp import StQP
from infimum.quadratic.coordinate_descent import local_minimiser
from infimum.quadratic.kkt_milp import GAP_SHARE, MAX_NODES
from infimum.search.loop import Incumbent, Limits, State

FLOOR = 0.1  # the gap is relative to this share of the spread of Q, where the minimum is smaller


def support_milp(problem: StQP, limits: Limits | None = None) -> State:
    """Minimise an StQP by letting a MILP solver choose the support.

    Args:
        problem: From `infimum.modeling`.
        limits: The gap, the clock and the number of nodes; by default a gap of 1e-4.

    Returns:
        The best point as `incumbent`, with its value computed anew; HiGHS's own `bound`; and the
        `status`.

    Raises:
        InputError: If `problem` is no StQP.

    >>> found = support_milp(StQP.from_matrix(2 * np.eye(4)))
    >>> found.status, round(found.incumbent.value, 6)
    ('optimal', 0.25)
    """
    expect(problem, StQP)
    limits, n = limits or Limits(), problem.size
    least = float(problem.matrix.min()) / 2  # of Q, which is half the StQP's matrix
    spread = float(np.ptp(problem.matrix)) / 2 or 1.0
    matrix = (problem.matrix / 2 - least) / spread
    found = milp(
        _by_column(n, alpha=1),
        integrality=_by_column(n, b=1),
        bounds=Bounds(0, 1),
        constraints=_constraints(matrix),
        options={
            "mip_rel_gap": GAP_SHARE * limits.tolerance(0, FLOOR * spread) / spread,
            "node_limit": int(min(limits.nodes, MAX_NODES)),
            "time_limit": limits.clock.remaining,
        },
    )
    start = np.ones(n) if found.x is None else found.x[:n].clip(0)
    y = local_minimiser(problem, start / start.sum())
    incumbent = Incumbent(problem.value(y), y, FLOOR * spread)
    nodes = found.mip_node_count or 0
    has_bound = found.mip_dual_bound is not None and math.isfinite(found.mip_dual_bound)
    least_alpha = found.mip_dual_bound if has_bound else 0
    bound = min(least + spread * least_alpha, incumbent.value)
    if limits.prunes(bound, incumbent):
        return State(incumbent, bound, nodes, open_nodes=0, status="optimal")
    return State(incumbent, bound, nodes, reason=limits.reason_for_gap(nodes))


def _by_column(n: int, y: int = 0, b: int = 0, alpha: int = 0) -> Ints:
    """A vector with one of these numbers for each column: n for y, n for b, and one for alpha."""
    return np.repeat([y, b, alpha], [n, n, 1])


def _constraints(matrix: Floats) -> list[LinearConstraint]:
    """The two families of rows above, and that y sums to 1."""
    n, largest = len(matrix), matrix.max(axis=1)
    return [
        LinearConstraint(np.c_[matrix, np.diag(largest), -np.ones(n)], ub=largest),
        LinearConstraint(np.c_[np.eye(n), -np.eye(n), np.zeros(n)], ub=0),
        LinearConstraint(_by_column(n, y=1), 1, 1),
    ]
