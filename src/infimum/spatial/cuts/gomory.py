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

import numpy as np
from scipy import sparse

from infimum.arrays import Bools, Floats, Ints
from infimum.rigorous.intervals import INF
from infimum.rigorous.safe_lp import Rows, bound_on_box, reduced_costs
from infimum.rigorous.simplex import AT_UPPER, FREE
from infimum.rigorous.small_lp import MAX_COLUMNS
from infimum.search.loop import Incumbent
from infimum.spatial.cuts.pool import CuttingLP, stacked
from infimum.spatial.relaxation import Relaxation

MAX_ROUNDS = 12
PATIENCE, PROGRESS = 2, 0.05  # so many rounds must add this share to the bound's rise so far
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


def add_gomory_cuts(
    relaxation: Relaxation, root: Floats, incumbent: Incumbent, integral: Bools
) -> None:
    """Rounds of cuts on the root's box. Those that end up tight stay, if they have raised the
    bound."""
    cutting = relaxation.lp
    if not isinstance(cutting, CuttingLP) or len(cutting.projection.nodes) > MAX_COLUMNS:
        return
    lp, nodes = cutting.lp, cutting.projection.nodes
    first = len(cutting.projection.kept_rows)
    bounds: list[float] = []
    tight = cutting.lasting
    while not relaxation.clock.expired:
        relaxation.load_near(root, incumbent)
        found = relaxation.minimize(cutting.objective)
        basis = lp.basis()
        if found.point is None or not (
            math.isfinite(found.bound) and isinstance(basis, np.ndarray)
        ):
            break
        bounds.append(found.bound)
        tight = _chosen(cutting.lasting, basis[first : first + len(cutting.lasting.lower)] != FREE)
        has_stalled = len(bounds) > PATIENCE and bounds[-1] - bounds[-1 - PATIENCE] <= PROGRESS * (
            bounds[-1] - bounds[0]
        )
        if has_stalled or len(bounds) > MAX_ROUNDS:
            break
        units = relaxation.tape.unit[nodes]
        new = gomory_cuts(lp.rows, lp.box, basis, found.point[nodes], integral[nodes], units)
        if len(new.lower) == 0:
            break
        cutting.lasting = stacked(tight, new)
    has_paid = False
    if bounds:
        room = min(incumbent.value - bounds[0], abs(bounds[0]) + abs(bounds[-1]))
        has_paid = bounds[-1] - bounds[0] > WORTH_KEEPING * room
    cutting.lasting = tight if has_paid else Rows.with_pattern([])


@np.errstate(all="ignore")  # whatever is not finite gives no cut
def gomory_cuts(
    rows: Rows, box: Floats, basis: Ints, point: Floats, integral: Bools, units: Floats
) -> Rows:
    """Cuts that all points of a program meet if they are whole in the `integral` columns.

    `basis` marks the rows and then the columns that are tight at `point`, as `simplex` does.
    """
    m, n = len(rows.lower), len(box)
    held = np.flatnonzero(basis)
    matrix = sparse.csr_array((rows.values, rows.columns, rows.starts), shape=(m, n))
    signs = np.where(basis[held] == AT_UPPER, -1.0, 1.0)
    slacks = sparse.vstack([matrix, sparse.eye_array(n)]).tocsr()[held].toarray()
    scales = signs * _whole_scales(slacks)
    slacks *= scales[:, None]
    try:
        rates = np.linalg.inv(slacks)  # g, a row for each column
    except np.linalg.LinAlgError:
        return Rows.with_pattern([])
    is_whole = ((slacks == 0) | (integral & (slacks % 1 == 0))).all(axis=1)
    is_whole &= _distance_from_whole(slacks @ point) < NEARLY_WHOLE
    widths = np.concatenate([rows.upper - rows.lower, box[:, 1] - box[:, 0]])[held]
    is_equation = widths * np.abs(scales) <= NEARLY_WHOLE * (np.abs(slacks) @ units)

    distances = np.where(integral, _distance_from_whole(point), 0)
    candidates = np.argsort(-distances, kind="stable")[:MAX_TRIES]
    found = []
    for j in candidates[distances[candidates] > LEAST_FRACTION]:
        fraction = point[j] % 1
        whole = np.where(is_whole, np.ceil(rates[j] - (1 - fraction)), 0)
        rest = rates[j] - whole
        weights = np.where(is_equation, 0, np.maximum(-rest / fraction, rest / (1 - fraction)))
        cut, split = weights @ slacks, np.eye(1, n, j)[0] - whole @ slacks
        cut[np.abs(cut * units) < NEGLIGIBLE * np.abs(cut * units).max()] = 0
        if not _is_split(split, point, integral):
            continue
        side = INF
        for multiplier in -1 / fraction, 1 / (1 - fraction):
            duals = np.zeros(m + n)
            duals[held] = scales * (weights - multiplier * rest)
            side = min(side, _least(rows, box, cut, duals[:m], split, split @ point, multiplier))
        depth = (side - cut @ point) / np.linalg.norm(cut * units)
        if LEAST_DEPTH < depth < INF:
            found.append((depth, cut, side))
    return _deepest(found, units)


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
    is_moderate = max(np.abs(split).max(), abs(split @ point)) < LARGEST_WHOLE
    return bool(is_moderate and (split % 1 == 0).all() and not split[~integral].any())


def _least(
    rows: Rows, box: Floats, cut: Floats, duals: Floats, split: Floats, at: float, multiplier: float
) -> float:
    """A lower bound on cut'x where split'x is whole, and above `at` if the multiplier is positive,
    or else not above it."""
    side = _rows_of([split], [np.floor(at) + 1 if multiplier > 0 else -INF])
    side.upper[0] = INF if multiplier > 0 else np.floor(at)
    total, reduced = reduced_costs(stacked(rows, side), cut, np.append(duals, multiplier))
    return bound_on_box(total, reduced, box)


def _deepest(found: list[tuple[float, Floats, float]], units: Floats) -> Rows:
    """The deepest cuts, without any that is nearly parallel to a deeper one."""
    cuts: list[Floats] = []
    sides, directions = [], np.zeros((0, len(units)))
    for _, cut, side in sorted(found, key=lambda each: -each[0]):
        direction = cut * units / np.linalg.norm(cut * units)
        if len(cuts) < CUTS_PER_ROUND and (directions @ direction < MOST_PARALLEL).all():
            cuts.append(cut)
            sides.append(side)
            directions = np.vstack([directions, direction])
    return _rows_of(cuts, sides)


def _chosen(rows: Rows, marks: Bools) -> Rows:
    lengths = np.diff(rows.starts)
    entries = np.repeat(marks, lengths)
    starts = np.cumsum([0, *lengths[marks]], dtype=np.int32)
    return Rows(
        starts, rows.columns[entries], rows.values[entries], rows.lower[marks], rows.upper[marks]
    )


def _rows_of(vectors: list[Floats], lower: list[float]) -> Rows:
    rows = Rows.with_pattern([np.flatnonzero(vector).tolist() for vector in vectors])
    rows.values[:] = [value for vector in vectors for value in vector[vector != 0]]
    rows.lower[:] = lower
    return rows
