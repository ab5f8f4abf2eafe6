"""The non-monotone Barzilai-Borwein method on f1, f2 and f3, compiled.

A search is a small state machine: `_advance` takes the product S y at its trial point and
proposes the next one. That lets the caller form the products of many searches at once
(`advance_batch`), or run one search alone on the coordinates still alive (`finish`).

The globalisation is of the kind in Grippo and Sciandrone (2002): a few tentative steps under a
non-monotone watchdog and, should none be accepted, a non-monotone line search from the anchor.
The matrix is A = offset ee' + S throughout; see `Landscape`.
"""

import numpy as np

from infimum.arrays import Bools, Floats, Ints
from infimum.jit import kernel

Sparse = tuple[Ints, Ints, Floats]  # row starts, columns, values
Form = tuple[int, float, float, float]  # 1, 2 or 3; its parameter; offset; longest step over |x|

MEMORY = 10  # accepted values that the reference value looks back on
TENTATIVE_STEPS = 5
DECREASE = 1e-4
TOLERANCE = 1e-8  # on the gradient, scaled to the unit sphere
ROUNDING = 1e-14  # relative noise in f that the acceptance test forgives
DEAD = 1e-3  # a falling weight this far below the largest one is dropped

# Rows of a search's vectors.
TRIAL, LAST, LAST_GRADIENT, ANCHOR, ANCHOR_GRADIENT = range(5)
VECTORS = 5
# Entries of a search's scalars; the last MEMORY ones are the accepted values.
CALLS, NORM, STEP, ANCHOR_STEP, TRIES, ACCEPTED, RESIDUAL, HISTORY = range(8)
SCALARS = HISTORY + MEMORY


@kernel
def outer(kind: int, parameter: float, s: float, q: float) -> tuple[float, float, float]:
    """f_kind as a function of s = |x|^2 and q = f0(x^2 / s), with both partial derivatives."""
    if kind == 1:  # (7), parameter epsilon
        cubic = s * s * (3 - 2 * s)
        return q * cubic + (s - 1) ** 2 / parameter, (s - 1) * (2 / parameter - 6 * q * s), cubic
    if kind == 2:  # (8)
        return q, 0.0, 1.0
    return s * s * (q + parameter) / 2 - s, s * (q + parameter) - 1, s * s / 2  # (11), rho


@kernel
def _weigh(x: Floats, y: Floats) -> float:
    """Set y = x^2 / |x|^2 and return |x|^2."""
    s = 0.0
    for i in range(len(x)):
        s += x[i] * x[i]
    inverse = 1 / s
    for i in range(len(x)):
        y[i] = x[i] * x[i] * inverse
    return s


@kernel
def begin(starts: Floats) -> tuple[Floats, Floats]:
    """The vectors and scalars of new searches, with their starts scaled to the unit sphere."""
    count, size = starts.shape
    vectors, scalars = np.zeros((count, VECTORS, size)), np.zeros((count, SCALARS))
    y = np.empty(size)
    for search in range(count):
        scale = 1 / np.sqrt(_weigh(starts[search], y))
        for i in range(size):
            vectors[search, TRIAL, i] = vectors[search, ANCHOR, i] = starts[search, i] * scale
        scalars[search, STEP] = np.inf
    return vectors, scalars


@kernel
def _advance(form: Form, vectors: Floats, scalars: Floats, product: Floats, alive: Bools) -> int:
    """Evaluate the trial point and propose the next.

    If the point is accepted, mark its living coordinates and return their number; else return -1.
    """
    kind, parameter, offset, max_step = form
    x, last, last_gradient = vectors[TRIAL], vectors[LAST], vectors[LAST_GRADIENT]
    anchor, anchor_gradient = vectors[ANCHOR], vectors[ANCHOR_GRADIENT]
    s = scalars[NORM]
    mean = largest = 0.0
    for i in range(len(x)):
        mean += x[i] * x[i] * product[i]
        largest = max(largest, x[i] * x[i])
    mean /= s
    q = (offset + mean) / 2
    if kind == 3 and scalars[CALLS] == 0:  # a start moves from the sphere to T3^-1(y)
        scale = 1 / (s * (parameter + q))
        s, largest = s * scale, largest * scale
        for i in range(len(x)):
            x[i] *= np.sqrt(scale)
    value, radial, slope = outer(kind, parameter, s, q)

    tangential = slope / s
    ss = sg = gg = squares = moved = 0.0
    for i in range(len(x)):
        g = 2 * x[i] * (radial + tangential * (product[i] - mean))
        dx, dg = x[i] - last[i], g - last_gradient[i]
        ss += dx * dx
        sg += dx * dg
        gg += dg * dg
        squares += g * g
        moved += (x[i] - anchor[i]) ** 2
        last[i], last_gradient[i] = x[i], g

    scalars[CALLS] += 1
    fresh = scalars[ACCEPTED] == 0
    step = scalars[STEP]
    if not fresh:  # the two Barzilai-Borwein formulas in turn, where the curvature is positive
        step = np.inf if sg <= 0 else ss / sg if scalars[CALLS] % 2 else sg / gg
    unit = np.sqrt(s / (squares + 1e-300))  # moves x by its own length
    step = min(step if step < np.inf else unit, max_step * unit)

    living = -1
    reference = scalars[HISTORY:].max()
    reference += ROUNDING * abs(reference)
    if fresh or value <= reference - DECREASE * moved / scalars[ANCHOR_STEP]:
        if fresh:
            scalars[HISTORY:] = value
        scalars[HISTORY + int(scalars[ACCEPTED]) % MEMORY] = value
        scalars[ACCEPTED] += 1
        scalars[TRIES] = 0
        scalars[STEP] = scalars[ANCHOR_STEP] = step
        scalars[RESIDUAL] = np.sqrt(squares * s) / (2 * abs(slope))
        living = 0
        for i in range(len(x)):
            anchor[i], anchor_gradient[i] = x[i], last_gradient[i]
            alive[i] = (x[i] * x[i] >= DEAD * largest) | (product[i] <= mean)
            living += alive[i]
    else:
        scalars[TRIES] += 1
        if scalars[TRIES] >= TENTATIVE_STEPS or not np.isfinite(value):
            scalars[TRIES] = TENTATIVE_STEPS
            scalars[ANCHOR_STEP] /= 2
            step = scalars[ANCHOR_STEP]
            for i in range(len(x)):
                last[i], last_gradient[i] = anchor[i], anchor_gradient[i]
    for i in range(len(x)):
        x[i] = last[i] - step * last_gradient[i]
    return living


@kernel
def weigh_batch(
    vectors: Floats, scalars: Floats, running: Ints, grid: float, weights: Floats
) -> None:
    """Write the running searches' simplex points into `weights`, rounded to multiples of `grid`."""
    y = np.empty(weights.shape[1])
    for row, search in enumerate(running):
        scalars[search, NORM] = _weigh(vectors[search, TRIAL], y)
        for i in range(len(y)):
            weights[row, i] = np.rint(y[i] * (1 / grid)) * grid


@kernel
def advance_batch(
    form: Form,
    vectors: Floats,
    scalars: Floats,
    running: Ints,
    products: Floats,
    alive: Bools,
    few: int,
    tolerance: float,
) -> Ints:
    """Advance each running search once. Those with `few` coordinates alive, or a residual below
    `tolerance`, leave the batch; return the others."""
    product = np.empty(products.shape[1])
    staying = np.empty(len(running), dtype=np.bool_)
    for row, search in enumerate(running):
        for i in range(len(product)):
            product[i] = products[row, i]
        living = _advance(form, vectors[search], scalars[search], product, alive[search])
        staying[row] = living < 0 or (living > few and scalars[search, RESIDUAL] > tolerance)
    return running[staying]


@kernel
def _restrict(matrix: Sparse, keep: Bools) -> Sparse:
    """The principal submatrix on the kept coordinates."""
    starts, columns, values = matrix
    position = np.empty(len(keep), dtype=np.int32)
    size = room = 0
    for i in range(len(keep)):
        position[i] = size
        size += keep[i]
        room += keep[i] * (starts[i + 1] - starts[i])
    room = min(room, size * size) + 1
    new_starts = np.zeros(size + 1, dtype=np.int64)
    new_columns, new_values = np.empty(room, dtype=np.uint32), np.empty(room)
    count = np.uint64(0)
    for i in range(len(keep)):
        if keep[i]:
            for k in range(np.uint64(starts[i]), np.uint64(starts[i + 1])):
                # Write always and count only if kept: a branch here would be unpredictable.
                new_columns[count], new_values[count] = position[columns[k]], values[k]
                count += np.uint64(keep[columns[k]])
            new_starts[position[i] + 1] = count
    return new_starts, new_columns, new_values


@kernel
def _multiply(matrix: Sparse, y: Floats, product: Floats) -> None:
    starts, columns, values = matrix
    for i in range(len(y)):
        product[i] = 0.0
    for i in range(len(y)):
        weight = y[i]
        if weight > 0:
            for k in range(np.uint64(starts[i]), np.uint64(starts[i + 1])):
                product[columns[k]] += values[k] * weight


@kernel
def _descend(
    form: Form,
    matrix: Sparse,
    x: Floats,
    scalars: Floats,
    protected: Bools,
    max_calls: int,
) -> Bools:
    """Move x until it is stationary or enough coordinates have died; return those to keep."""
    vectors = np.zeros((VECTORS, len(x)))
    y, product = np.empty(len(x)), np.empty(len(x))
    alive = np.empty(len(x), dtype=np.bool_)
    for i in range(len(x)):
        vectors[TRIAL, i] = vectors[ANCHOR, i] = x[i]
    scalars[ACCEPTED] = 0
    shrink = False
    while scalars[CALLS] < max_calls and not shrink:
        scalars[NORM] = _weigh(vectors[TRIAL], y)
        _multiply(matrix, y, product)
        if _advance(form, vectors, scalars, product, alive) >= 0:
            if scalars[RESIDUAL] <= TOLERANCE:
                break
            dead = 0
            for i in range(len(x)):
                dead += not (alive[i] or protected[i])
            # Shrinking costs a copy and the method's memory, so wait until it is worth that.
            shrink = dead > (len(x) // 4 if scalars[ACCEPTED] < MEMORY else 0)
    for i in range(len(x)):
        x[i] = vectors[ANCHOR, i]
        alive[i] = alive[i] or protected[i] or not shrink
    return alive


@kernel
def finish(
    form: Form,
    matrix: Sparse,
    x: Floats,
    scalars: Floats,
    alive: Bools,
    drop: bool,
    max_calls: int,
) -> tuple[Floats, float, float]:
    """Run one search to its end in double precision; return y, f0(y) and the KKT residual.

    A dropped coordinate keeps its last value. If the full KKT check finds that it should have
    grown, it comes back with that value and is never dropped again.
    """
    protected = np.full(len(x), not drop)
    y, product = np.empty(len(x)), np.empty(len(x))
    revived = True
    while revived:
        index, keep, part = np.arange(len(x)), alive, matrix
        while True:
            index, part = index[keep], _restrict(part, keep)
            point = x[index]
            keep = _descend(form, part, point, scalars, protected[index], max_calls)
            for k in range(len(index)):
                x[index[k]] = point[k]
            if keep.all():
                break
        for i in range(len(x)):
            alive[i], product[i] = False, 0.0
        for j in index:
            alive[j], product[j] = True, x[j]
        _weigh(product, y)
        _multiply(matrix, y, product)
        mean = residual = 0.0
        for j in index:
            mean += y[j] * product[j]
        revived = False
        for i in range(len(x)):
            residual = max(residual, abs(min(y[i], product[i] - mean)))
            if not alive[i] and product[i] < mean - TOLERANCE and scalars[CALLS] < max_calls:
                alive[i] = protected[i] = revived = True
    return y, (form[2] + mean) / 2, residual
