"""A bound from a local minimum and its multipliers, without solving a linear program.

Let p be the values of the tape's nodes at a local minimum, and a_k the derivative of the Lagrangian
by node k there. Write each node as its tangent at p and a remainder,

    w_k = sum over its operands u of s_ku w_u + R_k,    with the slopes s_ku at p.

Adding these equations, each times a_k, gives for every point

    objective = sum of a_k R_k + sum of r_j w_j,

where r_j is the Lagrangian's slope for a variable, minus the multiplier for a constraint, and 0 for
the other nodes. This is `rigorous.safe_lp` with the a_k as duals, so it holds however inexact they
are. It remains to bound the remainders on the box:

    a sum           R_k is a constant;
    a function      R_k = f(u) - s u lies in a strip, as in `mccormick`;
    a product u v   R_k = (u - p_u)(v - p_v) - p_u p_v, and a square likewise.

The products and squares together make a quadratic form d'Qd in the distances d = w - p. That is at
least its smallest eigenvalue times |d|^2, and so at least 0 if Q is positive semidefinite.

If each a_k f is convex and Q is semidefinite, every remainder is least at p, and the bound equals
the local minimum. So a convex model is solved at once, in work that grows as the model does. So is
a nonconvex one whose Lagrangian is convex. For other models the bound holds, but is weak.
"""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from infimum.algebra.factorable import POWER
from infimum.algebra.functions import function_envelope, function_slope
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape, node_values
from infimum.arrays import EPSILON, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.eigenvalues import smallest_eigenvalue, surrounded
from infimum.rigorous.intervals import TINY, add_down, multiply, row
from infimum.rigorous.safe_lp import LARGEST_DUAL, SMALLEST_DUAL, Rows, bound_on_box, reduced_costs
from infimum.spatial.points.interior import Stationary
from infimum.spatial.points.sparse_derivatives import point_adjoints

EIGENVALUE_WORK = 5e8  # the sum of the cubes of the blocks' orders; half a second or so
SPARE_ROUNDINGS = 8  # of a sum of positive numbers, besides one for each of them


@np.errstate(all="ignore")  # whatever is not finite ends as a bound of -inf
def linearization_bound(tape: Tape, outputs: Ints, box: Floats, at: Stationary) -> float:
    """A proven lower bound on the first of `outputs` in the box.

    Args:
        tape: The problem.
        outputs: The nodes of the objective and of the constraints.
        box: An interval for each node. Those of the constraints lie within their sides.
        at: Any point, with a multiplier for each constraint.

    >>> from infimum.algebra.factorable import Factorable
    >>> from infimum.algebra.model import Model
    >>> from infimum.algebra.tape import compile_tape
    >>> from infimum.spatial.propagation import natural_extension
    >>> model = Model()
    >>> x, y = model.variable("x", -9, 9), model.variable("y", -9, 9)
    >>> model.minimize(x**2 - x * y + y**2 - x - y)
    >>> problem = Factorable(model)
    >>> tape, box = compile_tape(problem)
    >>> at, outputs = Stationary(np.ones(2), np.zeros(0)), np.array([problem.objective])
    >>> round(linearization_bound(tape, outputs, natural_extension(tape, box), at), 9)
    -1.0
    """
    values = node_values(tape, at.point)
    weights = np.concatenate([[1.0], at.multipliers])
    seeds = np.bincount(outputs, weights, len(values)).astype(float)
    duals = point_adjoints(tape, values, seeds)
    if not (np.isfinite(values).all() and (np.abs(duals) < LARGEST_DUAL).all()):
        return -math.inf
    duals[np.abs(duals) <= SMALLEST_DUAL] = 0

    rows = _empty_rows(tape)
    _fill_tangents(tape, box, values, rows)
    if not np.isfinite(rows.values).all():
        return -math.inf
    cost = np.zeros(len(values))
    cost[outputs[0]] = 1.0
    constant, reduced = reduced_costs(rows, cost, duals[tape.size :])
    linear = bound_on_box(constant, reduced, box)
    return add_down(linear, -_largest_loss(tape, box, values, duals))


def _empty_rows(tape: Tape) -> Rows:
    """A row for each node but the variables, with room for the node and its operands."""
    kinds, terms = tape.kind[tape.size :], np.diff(tape.starts)[tape.size :]
    operands = np.select([kinds == SUM, kinds == PRODUCT], [terms, 2], default=1)
    starts = np.cumsum(np.concatenate([[0], 1 + operands]), dtype=np.int32)
    columns, values = np.zeros(starts[-1], dtype=np.int32), np.zeros(starts[-1])
    return Rows(starts, columns, values, np.zeros(len(kinds)), np.zeros(len(kinds)))


@kernel
def _fill_tangents(tape: Tape, box: Floats, values: Floats, rows: Rows) -> None:
    """Each row's sides enclose the remainder of its node, less the part that goes into d'Qd."""
    for k in range(tape.size, len(values)):
        i, kind, u, v = k - tape.size, tape.kind[k], tape.first[k], tape.second[k]
        at = rows.starts[i]
        rows.columns[at], rows.values[at] = k, 1.0
        if kind == SUM:
            for t in range(tape.starts[k], tape.starts[k + 1]):
                at += 1
                rows.columns[at], rows.values[at] = tape.term[t], -tape.factor[t, 0]
            sides = row(tape.constant, k)
        elif kind == PRODUCT:
            rows.columns[at + 1], rows.values[at + 1] = u, -values[v]
            rows.columns[at + 2], rows.values[at + 2] = v, -values[u]
            sides = multiply((-values[u], -values[u]), (values[v], values[v]))
        elif kind == POWER and tape.exponent[k] == 2:
            rows.columns[at + 1], rows.values[at + 1] = u, -2 * values[u]
            sides = multiply((-values[u], -values[u]), (values[u], values[u]))
        else:
            slope = function_slope(kind, tape.exponent[k], values[u])
            rows.columns[at + 1], rows.values[at + 1] = u, -slope
            sides = function_envelope(kind, tape.exponent[k], row(box, u), slope)
        rows.lower[i], rows.upper[i] = sides


def _largest_loss(tape: Tape, box: Floats, values: Floats, duals: Floats) -> float:
    """An upper bound on -d'Qd in the box. Distances are in the nodes' units, which round nothing.

    By Gershgorin's theorem, -d'Qd is at most the sum of d_i^2 times the amount by which row i of Q
    fails to be diagonally dominant. A block of Q gets its eigenvalue's bound if that is less.
    """
    matrix = _quadratic_form(tape, duals)
    if not np.isfinite(matrix.data).all():
        return math.inf
    rounded_up = 1 + (len(values) + SPARE_ROUNDINGS) * EPSILON
    reach = (np.abs(box - values[:, None]).max(axis=1) / tape.unit) ** 2 + TINY
    diagonal = matrix.diagonal()
    off_diagonal = abs(matrix - sparse.diags_array(diagonal)).sum(axis=1)
    deficits = off_diagonal * rounded_up - diagonal
    _, block_of = connected_components(matrix, directed=False)
    losses = np.bincount(block_of, np.where(deficits > 0, deficits * reach, 0))

    orders = np.bincount(block_of)
    by_block, ends = np.argsort(block_of, kind="stable"), np.cumsum(orders)
    work = 0.0
    for block in np.flatnonzero((losses > 0) & (orders > 1)):
        work += float(orders[block]) ** 3
        if work > EIGENVALUE_WORK:
            break
        nodes = by_block[ends[block] - orders[block] : ends[block]]
        least = smallest_eigenvalue(surrounded(matrix[nodes][:, nodes].toarray(), 0.0))
        losses[block] = 0 if least >= 0 else np.fmin(losses[block], -least * reach[nodes].sum())
    return float(losses.sum() * rounded_up**2 + TINY)


def _quadratic_form(tape: Tape, duals: Floats) -> sparse.csr_array:
    """Q. No two nodes are the same product, so each entry is exact."""
    is_square = (tape.kind == POWER) & (tape.exponent == 2)
    nodes = np.flatnonzero(((tape.kind == PRODUCT) | is_square) & (duals != 0))
    u = tape.first[nodes]
    v = np.where(is_square[nodes], u, tape.second[nodes])
    entries = duals[nodes] * tape.unit[u] * tape.unit[v] / 2
    half = sparse.csr_array((entries, (u, v)), shape=(len(duals), len(duals)))
    return sparse.csr_array(half + half.T)
