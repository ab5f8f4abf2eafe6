"""Linear inequalities that hold for Z = uu' at each feasible point of a QCQP on [-1, 1]^n.

Call a linear function f'u that is nonnegative at all feasible points a *form*. The forms are the
constant 1, the distances 1 + u_i and 1 - u_i from the bounds, and the linear inequalities. There
are three kinds of cut:

    (PRODUCT, p, q)               f_p'Z f_q >= 0, as the product of two forms is nonnegative
    (TRIANGLE, i, j, k, a, b)     1 + a Z_ij + b Z_ik + ab Z_jk >= 0; see `triangles`
    (QUADRATIC, k)                <Q_k, Z> >= 0, which is the constraint itself

The products are those of the reformulation-linearization technique. They include Z_ii <= 1,
McCormick's inequalities and the linear constraints. A cut's name is a row of six integers, and
means the same on every box. So a node can start from the cuts of its parent.

Few of all cuts matter, and only those are written out, as sparse rows over the upper triangle of Z.
The magnitudes of a cut's terms add up to at most `CUT_SIZE`.
"""

from typing import NamedTuple

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.jit import kernel
from infimum.problems.dense_qcqp import Centred
from infimum.quadratic import triangles

PRODUCT, TRIANGLE, QUADRATIC = range(3)
NAME_FIELDS = 6
KEY_BITS = np.array([48, 32, 16, 4, 2, 0])  # where each field goes in a key of 64 bits
CUT_SIZE = 4.0
ROOT_OF_2 = 2**0.5
SMALLEST_NORM = 1e-30  # squared; a cut with smaller coefficients is left without weight
MIN_VIOLATION = 1e-7  # of a cut that is worth adding
NEW_CUTS = 5  # at most, of each kind, per round and variable
# Products of dense forms are dense. These limit their entries, per entry of Z.
NEW_ENTRIES = 4  # in one round
MAX_ENTRIES = 200  # of all the products in use


class CutRows(NamedTuple):
    """Cuts `constant + values @ y[places] >= 0`, where y is a flattened matrix."""

    starts: Ints  # of each cut's part of `places` and `values`, and the end of the last
    places: Ints
    values: Floats
    constants: Floats
    inverse_norms: Floats  # 1 / |values|^2 for each cut, or 0 if it has no entries


class LiftedCuts:
    """All cuts of one problem. The rows are over y, where Z = `units` * y entry by entry."""

    def __init__(self, problem: Centred, units: Floats) -> None:
        order = len(units)
        bounds = np.vstack([np.eye(order), -np.eye(order)[1:]])
        bounds[:, 0] = 1
        inequalities = problem.linear.only(~problem.linear.equations).one_sided()
        self.forms = np.vstack([bounds, inequalities])
        self.quadratics = problem.quadratic.one_sided()
        self.units = units
        self._lengths = np.count_nonzero(self.forms, axis=1)
        self._supports = np.argsort(self.forms == 0, axis=1, kind="stable")
        norms = np.linalg.norm(self.forms, axis=1)
        self._directions = self.forms / np.where(norms > 0, norms, 1)[:, None]

    def violated(self, matrix: Floats, known: Ints) -> Ints:
        """The names of the cuts that Z = `matrix` violates most, other than the `known` ones."""
        order = len(matrix)
        # The last key is beyond all, so that a search for any key ends within the array.
        known_keys = np.sort(np.append(_keys(known), np.iinfo(np.int64).max))

        def deepest(kind: int, fields: Ints, depths: Floats) -> Ints:
            """The names of the deepest new cuts of one kind, from their other fields."""
            names = np.zeros((len(fields), NAME_FIELDS), dtype=np.int64)
            names[:, 0] = kind
            names[:, 1 : 1 + fields.shape[1]] = fields
            keys = _keys(names)
            unknown = known_keys[np.searchsorted(known_keys, keys)] != keys
            return names[unknown][np.argsort(-depths[unknown])[: NEW_CUTS * order]]

        slacks = self._directions @ matrix @ self._directions.T
        pairs = np.argwhere(slacks < -MIN_VIOLATION)
        pairs = pairs[pairs[:, 0] < pairs[:, 1]]
        products = deepest(PRODUCT, pairs, -slacks[pairs[:, 0], pairs[:, 1]])
        in_use = self._entries(known[known[:, 0] == PRODUCT]).sum()
        room = min(NEW_ENTRIES * order**2, MAX_ENTRIES * order**2 - in_use)
        products = products[np.cumsum(self._entries(products)) <= room]

        triples, excess = triangles.violated(matrix[1:, 1:].copy(), order, MIN_VIOLATION)
        triples[:, :3] += 1  # their indices were counted without u_0

        slacks = self.quadratics.reshape(-1, order**2) @ matrix.ravel()
        missed = np.argwhere(slacks < 0)
        return np.concatenate(
            [
                deepest(QUADRATIC, missed, -slacks[missed[:, 0]]),
                products,
                deepest(TRIANGLE, triples, excess),
            ]
        )

    def rows(self, names: Ints) -> CutRows:
        """The cuts with these names, written out."""
        room = int(self._entries(names).sum())
        sparse_forms = self.forms, self._supports, self._lengths
        return CutRows(*_written_out(names, *sparse_forms, self.quadratics, self.units, room))

    def _entries(self, names: Ints) -> Ints:
        """For each cut, a limit on its number of entries."""
        order = len(self.units)
        entries = np.where(names[:, 0] == TRIANGLE, 3, order * (order + 1) // 2)
        is_product = names[:, 0] == PRODUCT
        terms = self._lengths[names[is_product, 1]] * self._lengths[names[is_product, 2]]
        entries[is_product] = np.minimum(entries[is_product], terms)
        return entries


def _keys(names: Ints) -> Ints:
    """A distinct integer for each cut."""
    return names @ (1 << KEY_BITS)


@kernel
def _written_out(
    names: Ints,
    forms: Floats,
    supports: Ints,
    lengths: Ints,
    quadratics: Floats,
    units: Floats,
    room: int,
) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """The fields of `CutRows`. Form p has entries at the first `lengths[p]` of `supports[p]`."""
    order = len(units)
    starts = np.zeros(len(names) + 1, dtype=np.uint32)
    places, values = np.empty(room, dtype=np.uint32), np.empty(room)
    constants, inverse_norms = np.zeros(len(names)), np.zeros(len(names))
    listed = np.empty(order * order, dtype=np.int64)  # the places of one cut's terms, with repeats
    sums = np.zeros(order * order)  # its coefficients, by place
    end = 0
    for c in range(len(names)):
        kind, p, q, terms = names[c, 0], names[c, 1], names[c, 2], 0
        if kind == PRODUCT:
            for s in range(lengths[p]):
                for t in range(lengths[q]):
                    i, j = supports[p, s], supports[q, t]
                    listed[terms] = min(i, j) * order + max(i, j)
                    sums[listed[terms]] += forms[p, i] * forms[q, j]
                    terms += 1
        elif kind == TRIANGLE:
            k, a, b = names[c, 3], names[c, 4], names[c, 5]
            listed[0], listed[1], listed[2] = p * order + q, p * order + k, q * order + k
            sums[0], sums[listed[0]], sums[listed[1]], sums[listed[2]] = 1, a, b, a * b
            terms = 3
        else:
            for i in range(order):
                for j in range(i, order):
                    listed[terms] = i * order + j
                    sums[listed[terms]] = quadratics[p, i, j] if i == j else 2 * quadratics[p, i, j]
                    terms += 1

        constants[c], sums[0] = sums[0], 0  # as Z_00 = 1
        norm = 0.0
        for t in range(terms):
            place = listed[t]
            if sums[place] != 0:
                places[end], values[end] = place, sums[place] * units.flat[place]
                sums[place] = 0
                norm += values[end] ** 2
                end += 1
        starts[c + 1] = end
        if norm > SMALLEST_NORM:
            inverse_norms[c] = 1 / norm
    return starts, places[:end], values[:end], constants, inverse_norms


@kernel
def combined(starts: Ints, places: Ints, values: Floats, weights: Floats, size: int) -> Floats:
    """The sum of each cut's coefficients times its weight, as a flattened matrix of this size."""
    total = np.zeros(size)
    for c in range(len(weights)):
        for entry in range(starts[c], starts[c + 1]):
            total[places[entry]] += weights[c] * values[entry]
    return total


@kernel
def project(
    matrix: Floats,
    shift: Floats,
    weights: Floats,
    sweeps: int,
    starts: Ints,
    places: Ints,
    values: Floats,
    constants: Floats,
    inverse_norms: Floats,
) -> None:
    """Move a symmetric matrix towards the nearest one that meets the cuts, by Hildreth's method.

    `triangles.project` explains the method. Here y is the upper triangle with the diagonal divided
    by the root of 2, so that distances between vectors y are as those between the matrices.
    `shift` is `combined` for the `weights`. Both are updated in place.
    """
    order = len(matrix)
    for i in range(order):
        matrix[i, i] /= ROOT_OF_2
    given = matrix.reshape(order * order)
    y = np.empty(len(given))
    for place in range(len(y)):
        y[place] = given[place] + shift[place]
    for _ in range(sweeps):
        for c in range(len(weights)):
            slack = constants[c]
            for entry in range(starts[c], starts[c + 1]):
                slack += values[entry] * y[places[entry]]
            step = max(-slack * inverse_norms[c], -weights[c])
            if step != 0:
                weights[c] += step
                for entry in range(starts[c], starts[c + 1]):
                    y[places[entry]] += step * values[entry]
    for place in range(len(y)):
        shift[place] = y[place] - given[place]
    for i in range(order):
        matrix[i, i] = ROOT_OF_2 * y[i * order + i]
        for j in range(i + 1, order):
            matrix[i, j] = matrix[j, i] = y[i * order + j]
