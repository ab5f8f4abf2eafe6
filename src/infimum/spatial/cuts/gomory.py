"""Gomory's mixed-integer cuts, each proven as a bound on both sides of a split.

At a vertex of the relaxation, n constraints are tight. Let d_p >= 0 be the slack of each. An
integer variable is then x = v + sum of g_p d_p, and its value v may have a fractional part f. Take
whole numbers n_p near g_p for the slacks that are whole, and 0 for the others, and put h = g - n.
Then

    s = x - sum of n_p d_p = v + sum of h_p d_p

is whole, so it is at most floor(v) or at least floor(v) + 1. In either case

    sum of c_p d_p >= 1,    for c_p = max(-h_p / f, h_p / (1 - f)),

which the vertex, with d = 0, does not meet.

In floating point that only suggests a left side a'x, and a split s whose coefficients we check to
be whole. The right side is the lesser of two lower bounds on a'x, one for each side of the split.
The formulas above give the multipliers, and `rigorous.safe_lp` proves each bound from them. So the
cut holds however inexact the inverse of the basis is.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from infimum.arrays import Bools, Floats, Ints
from infimum.rigorous.intervals import INF, Interval
from infimum.rigorous.safe_lp import Rows, bound_on_box, reduced_costs
from infimum.rigorous.simplex import AT_UPPER, FREE
from infimum.rigorous.small_lp import MAX_COLUMNS
from infimum.search.loop import Incumbent
from infimum.spatial.cuts.pool import CuttingLP, stacked
from infimum.spatial.relaxation import Relaxation

MAX_ROUNDS = 12
PROGRESS = 0.05  # the share of the bound's rise so far that the last rounds must have added
PATIENCE = 2  # the number of those rounds
WORTH_KEEPING = 0.02  # of the gap; cuts that close less only slow the search down

CUTS_PER_ROUND = 15
MAX_TRIES = 40  # variables in one round
LEAST_FRACTION = 0.02  # nearer to a whole number, the cut's coefficients grow too large
NEARLY_WHOLE = 1e-9
WHOLE_BITS = 16  # of a row's entries, if its slack is to count as whole
LARGEST_WHOLE = 1e6  # of the split's coefficients and side
NEGLIGIBLE = 1e-6  # of the cut's largest term; a smaller one is moved into its right side
LEAST_DEPTH = 1e-3  # the distance from the vertex to the cut, in units of the columns
MOST_PARALLEL = 0.95  # the cosine between two cuts of one round


class _Vertex(NamedTuple):
    """A vertex in terms of the slacks d of its tight constraints, which are rows or bounds."""

    point: Floats
    tight: Ints  # the constraints, among the rows and then the columns
    scales: Floats  # of each, which make its slack positive, and whole where that can be done
    normals: Floats  # the coefficients of x in each slack, a row each
    rates: Floats  # g, a row for each column
    is_whole: Bools  # of each slack
    is_equation: Bools  # whether the slack is always 0


class _Cut(NamedTuple):
    """coefficients'x >= side."""

    coefficients: Floats
    side: float
    depth: float  # its distance from the vertex


def add_gomory_cuts(
    relaxation: Relaxation, root: Floats, incumbent: Incumbent, integral: Bools
) -> None:
    """Make rounds of cuts on the root's box. Those that end up tight stay, if they have paid."""
    cutting = relaxation.lp
    if not isinstance(cutting, CuttingLP) or len(cutting.projection.nodes) > MAX_COLUMNS:
        return
    lp, nodes = cutting.lp, cutting.projection.nodes
    first_cut = len(cutting.projection.kept_rows)
    bounds: list[float] = []  # after each round
    tight = cutting.lasting
    while not relaxation.clock.expired:
        relaxation.load_near(root, incumbent)
        found = relaxation.minimize(cutting.objective)
        basis = lp.basis()
        has_vertex = isinstance(basis, np.ndarray)  # only the dense method's basis gives one
        if found.point is None or not (math.isfinite(found.bound) and has_vertex):
            break
        bounds.append(found.bound)
        of_cuts = basis[first_cut : first_cut + len(cutting.lasting.lower)]
        tight = _chosen(cutting.lasting, of_cuts != FREE)
        if _has_stalled(bounds) or len(bounds) > MAX_ROUNDS:
            break
        units = relaxation.tape.unit[nodes]
        new = gomory_cuts(lp.rows, lp.box, basis, found.point[nodes], integral[nodes], units)
        if len(new.lower) == 0:
            break
        cutting.lasting = stacked(tight, new)
    cutting.lasting = tight if _has_paid(bounds, incumbent) else Rows.with_pattern([])


def _has_stalled(bounds: list[float]) -> bool:
    if len(bounds) <= PATIENCE:
        return False
    return bounds[-1] - bounds[-1 - PATIENCE] <= PROGRESS * (bounds[-1] - bounds[0])


def _has_paid(bounds: list[float], incumbent: Incumbent) -> bool:
    """Whether the bound has risen by enough of the gap, or of its own size if that is less."""
    if not bounds:
        return False
    first, last = bounds[0], bounds[-1]
    return last - first > WORTH_KEEPING * min(incumbent.value - first, abs(first) + abs(last))


@np.errstate(all="ignore")  # whatever is not finite gives no cut
def gomory_cuts(
    rows: Rows, box: Floats, basis: Ints, point: Floats, integral: Bools, units: Floats
) -> Rows:
    """Cuts that all points of a program meet if they are whole in the `integral` columns.

    `basis` marks the rows and then the columns that are tight at `point`, as `simplex` does.
    """
    try:
        vertex = _vertex_of(rows, box, basis, point, integral, units)
    except np.linalg.LinAlgError:
        return Rows.with_pattern([])
    distances = np.where(integral, _distance_from_whole(point), 0)
    candidates = np.argsort(-distances, kind="stable")[:MAX_TRIES]
    candidates = candidates[distances[candidates] > LEAST_FRACTION]
    cuts = [_cut_for(j, vertex, rows, box, integral, units) for j in candidates]
    return _deepest([cut for cut in cuts if cut is not None], units)


def _vertex_of(
    rows: Rows, box: Floats, basis: Ints, point: Floats, integral: Bools, units: Floats
) -> _Vertex:
    m, n = len(rows.lower), len(box)
    tight = np.flatnonzero(basis != FREE)
    matrix = sparse.csr_array((rows.values, rows.columns, rows.starts), shape=(m, n))
    normals = sparse.vstack([matrix, sparse.eye_array(n)]).tocsr()[tight].toarray()
    scales = np.where(basis[tight] == AT_UPPER, -1.0, 1.0) * _whole_scales(normals)
    normals *= scales[:, None]
    rates = np.linalg.inv(normals)
    is_whole = ((normals == 0) | (integral & (normals % 1 == 0))).all(axis=1)
    is_whole &= _distance_from_whole(normals @ point) < NEARLY_WHOLE
    widths = np.concatenate([rows.upper - rows.lower, box[:, 1] - box[:, 0]])[tight]
    is_equation = widths * np.abs(scales) <= NEARLY_WHOLE * (np.abs(normals) @ units)
    return _Vertex(point, tight, scales, normals, rates, is_whole, is_equation)


def _cut_for(
    j: int, vertex: _Vertex, rows: Rows, box: Floats, integral: Bools, units: Floats
) -> _Cut | None:
    """The proven cut from the fractional variable j; None if it fails or is too shallow.

    Above, `fraction` is f, `whole` is n, `rest` is h, `weights` are c and `coefficients` are a.
    """
    point, fraction = vertex.point, vertex.point[j] % 1
    whole = np.where(vertex.is_whole, np.ceil(vertex.rates[j] - (1 - fraction)), 0)
    rest = vertex.rates[j] - whole
    split = -(whole @ vertex.normals)
    split[j] += 1
    if not _is_split(split, point, integral):
        return None
    weights = np.where(vertex.is_equation, 0, np.maximum(-rest / fraction, rest / (1 - fraction)))
    coefficients = weights @ vertex.normals
    sizes = np.abs(coefficients * units)
    coefficients[sizes < NEGLIGIBLE * sizes.max()] = 0

    below, side = float(np.floor(split @ point)), INF
    for multiplier, limits in (
        (-1 / fraction, (-INF, below)),
        (1 / (1 - fraction), (below + 1, INF)),
    ):
        duals = np.zeros(len(rows.lower) + len(box))
        duals[vertex.tight] = vertex.scales * (weights - multiplier * rest)
        of_rows = np.append(duals[: len(rows.lower)], multiplier)  # the box needs no duals
        total, reduced = reduced_costs(_with_row(rows, split, limits), coefficients, of_rows)
        side = min(side, bound_on_box(total, reduced, box))
    depth = float((side - coefficients @ point) / np.linalg.norm(coefficients * units))
    return _Cut(coefficients, side, depth) if LEAST_DEPTH < depth < INF else None


def _whole_scales(matrix: Floats) -> Floats:
    """For each row, a factor that makes its entries whole and coprime, or else 1."""
    _, exponents = np.frexp(np.abs(matrix).max(axis=1))
    scales = 2.0 ** (WHOLE_BITS - exponents)
    scaled = matrix * scales[:, None]
    divisors = np.gcd.reduce(scaled.astype(np.int64), axis=1)
    return np.where((scaled % 1 == 0).all(axis=1), scales / divisors, 1.0)


def _distance_from_whole(values: Floats) -> Floats:
    return np.abs(values - values.round())


def _is_split(split: Floats, point: Floats, integral: Bools) -> bool:
    """Whether split'x is certainly whole wherever the `integral` columns are."""
    is_moderate = max(np.abs(split).max(), abs(split @ point)) < LARGEST_WHOLE
    return bool(is_moderate and (split % 1 == 0).all() and not split[~integral].any())


def _deepest(cuts: list[_Cut], units: Floats) -> Rows:
    """The deepest cuts, without any that is nearly parallel to a deeper one."""
    chosen: list[_Cut] = []
    directions = np.zeros((0, len(units)))
    for cut in sorted(cuts, key=lambda cut: -cut.depth):
        direction = cut.coefficients * units / np.linalg.norm(cut.coefficients * units)
        if len(chosen) < CUTS_PER_ROUND and (directions @ direction < MOST_PARALLEL).all():
            chosen.append(cut)
            directions = np.vstack([directions, direction])
    return _rows_of([cut.coefficients for cut in chosen], [cut.side for cut in chosen])


def _with_row(rows: Rows, vector: Floats, limits: Interval) -> Rows:
    """The rows, and after them one that keeps vector'x within the limits."""
    new = _rows_of([vector], [limits[0]])
    new.upper[0] = limits[1]
    return stacked(rows, new)


def _chosen(rows: Rows, marks: Bools) -> Rows:
    """Only the marked rows."""
    lengths = np.diff(rows.starts)
    entries = np.repeat(marks, lengths)
    starts = np.cumsum([0, *lengths[marks]], dtype=np.int32)
    return Rows(
        starts, rows.columns[entries], rows.values[entries], rows.lower[marks], rows.upper[marks]
    )


def _rows_of(vectors: list[Floats], lower: list[float]) -> Rows:
    """The sparse rows vector'x >= lower."""
    rows = Rows.with_pattern([np.flatnonzero(vector).tolist() for vector in vectors])
    rows.values[:] = [value for vector in vectors for value in vector[vector != 0]]
    rows.lower[:] = lower
    return rows
