"""Exact first and second derivatives of a tape at a point, in work that follows their sparsity.

Each node w_k depends on few variables, and its gradient is kept for those alone. The chain rule
gives all gradients in one pass from the variables up:

    grad w_k = sum over the operands u of w_k of (dw_k/du) grad u.

A weighted sum L of nodes, such as a Lagrangian, has an adjoint dL/dw_k for each node, which one
pass down gives. Only products and functions contribute to its Hessian:

    a product   w_k = u v:    (dL/dw_k) (grad u grad v' + grad v grad u'),
    a function  w_k = g(u):   the same with v = u, times g''(u) / 2.

Which numbers are multiplied, and where each product is added, is the same at every point. So that
is listed once, and an evaluation only runs down the lists.

>>> from infimum.algebra.factorable import Factorable
>>> from infimum.algebra.model import Model
>>> from infimum.algebra.tape import compile_tape, node_values
>>> model = Model()
>>> model.minimize(model.variable("x") * model.variable("y") ** 2)
>>> problem = Factorable(model)
>>> tape, _ = compile_tape(problem)
>>> derivatives = sparse_derivatives(tape, np.array([problem.objective]))
>>> values = node_values(tape, np.array([2.0, 3.0]))
>>> derivatives.jacobian(values).toarray().tolist()
[[9.0, 12.0]]
>>> derivatives.hessian_places.T.tolist(), derivatives.hessian(values, np.ones(1)).round(9).tolist()
([[1, 0], [1, 1]], [6.0, 4.0])
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from infimum.algebra.functions import function_derivatives, function_slope
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape, sweep_back
from infimum.arrays import Floats, Ints
from infimum.jit import kernel

# The longest lists. A function of a long sum has a dense Hessian, and many such a dense Jacobian.
MAX_GRADIENT_STEPS = 2_000_000
MAX_HESSIAN_STEPS = 3_000_000


class _Chain(NamedTuple):
    """Step i adds partials[edge[i]] * gradients[source[i]] to gradients[target[i]]."""

    starts: Ints  # the gradient of node k has the entries from starts[k] up to starts[k + 1]
    variable: Ints  # of each entry
    target: Ints
    source: Ints
    edge: Ints


class _Pairs(NamedTuple):
    """Step i adds the weight of node[i], times two entries of gradients, to entry place[i]."""

    place: Ints
    node: Ints
    left: Ints
    right: Ints


class SparseDerivatives:
    """The derivatives of some nodes, the outputs. Each method takes the `node_values` of a point.

    Attributes:
        jacobian_places: The output and the variable of each of the `slopes`, in two rows.
        hessian_places: The same for the lower triangle of the Hessian; None if that is too dense.
    """

    def __init__(self, tape: Tape, outputs: Ints, chain: _Chain) -> None:
        self.tape, self.outputs, self._chain = tape, outputs, chain
        rows, offsets = _expanded(np.diff(chain.starts)[outputs])
        self._entries = chain.starts[outputs[rows]] + offsets
        self.jacobian_places = np.array([rows, chain.variable[self._entries]])
        self.hessian_places, self._pairs = _hessian_steps(tape, chain)

    def slopes(self, values: Floats) -> Floats:
        """The entries of the Jacobian of the outputs."""
        return _gradients(self.tape, self._chain, values)[self._entries]

    def jacobian(self, values: Floats) -> sparse.csr_array:
        """The gradient of each output, a row each."""
        shape = len(self.outputs), self.tape.size
        return sparse.csr_array((self.slopes(values), tuple(self.jacobian_places)), shape)

    def hessian(self, values: Floats, weights: Floats) -> Floats:
        """The entries of the Hessian of the sum of the outputs, each times its weight."""
        assert self.hessian_places is not None
        seeds = np.bincount(self.outputs, weights, len(values)).astype(float)
        entries = np.zeros(self.hessian_places.shape[1])
        gradients = _gradients(self.tape, self._chain, values)
        adjoints = point_adjoints(self.tape, values, seeds)
        _add_curvatures(self.tape, self._pairs, values, gradients, adjoints, entries)
        rows, columns = self.hessian_places
        return np.where(rows == columns, 2 * entries, entries)  # both products fall on a diagonal


def sparse_derivatives(tape: Tape, outputs: Ints) -> SparseDerivatives | None:
    """Prepare the derivatives of these nodes. None if even their gradients are too dense."""
    chain = _gradient_steps(tape)
    return None if chain is None else SparseDerivatives(tape, outputs, chain)


def _gradient_steps(tape: Tape) -> _Chain | None:
    """An edge joins a node to an operand: first the terms of all sums, then two for each node."""
    kinds, terms, term_starts = tape.kind.tolist(), tape.term.tolist(), tape.starts.tolist()
    firsts, seconds = tape.first.tolist(), tape.second.tolist()
    starts, variable = list(range(tape.size + 1)), list(range(tape.size))
    target, source, edge = [], [], []
    for k in range(tape.size, len(kinds)):
        if kinds[k] == SUM:
            operands = [(t, terms[t]) for t in range(term_starts[k], term_starts[k + 1])]
        else:
            operands = [(len(terms) + 2 * k, firsts[k])]
            if kinds[k] == PRODUCT:
                operands.append((len(terms) + 2 * k + 1, seconds[k]))
        entry_of: dict[int, int] = {}
        for number, operand in operands:
            for entry in range(starts[operand], starts[operand + 1]):
                target.append(entry_of.setdefault(variable[entry], starts[k] + len(entry_of)))
                source.append(entry)
                edge.append(number)
            if len(target) > MAX_GRADIENT_STEPS:
                return None
        variable += entry_of
        starts.append(len(variable))
    lists = starts, variable, target, source, edge
    return _Chain(*(np.array(each, dtype=np.int64) for each in lists))


def _hessian_steps(tape: Tape, chain: _Chain) -> tuple[Ints | None, _Pairs]:
    """The places of the Hessian's entries, and the steps that fill them; None if too many.

    Each product and function has a step for each pair of entries in the gradients of u and v.
    """
    nodes = tape.size + np.flatnonzero(tape.kind[tape.size :] != SUM)
    left = tape.first[nodes]
    right = np.where(tape.kind[nodes] == PRODUCT, tape.second[nodes], left)
    lengths = np.diff(chain.starts)
    counts = lengths[left] * lengths[right]
    if counts.sum() > MAX_HESSIAN_STEPS:
        return None, _Pairs(*np.zeros((len(_Pairs._fields), 0), dtype=np.int64))
    owner, offsets = _expanded(counts)
    in_left, in_right = np.divmod(offsets, lengths[right[owner]])
    left, right = chain.starts[left[owner]] + in_left, chain.starts[right[owner]] + in_right
    i, j = chain.variable[left], chain.variable[right]
    keys, place = np.unique(np.maximum(i, j) * tape.size + np.minimum(i, j), return_inverse=True)
    return np.array(np.divmod(keys, tape.size)), _Pairs(place, nodes[owner], left, right)


def _expanded(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes, laid end to end: each item's group, and its place in that."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


@kernel
def _gradients(tape: Tape, chain: _Chain, values: Floats) -> Floats:
    """The entries of all nodes' gradients. `partials` has dw_k/du for each edge."""
    terms = len(tape.term)
    partials = np.zeros(terms + 2 * len(values))
    for t in range(terms):
        partials[t] = tape.factor[t, 0]
    for k in range(tape.size, len(values)):
        a, b = values[tape.first[k]], values[tape.second[k]]
        if tape.kind[k] == PRODUCT:
            partials[terms + 2 * k], partials[terms + 2 * k + 1] = b, a
        elif tape.kind[k] != SUM:
            partials[terms + 2 * k] = function_slope(tape.kind[k], tape.exponent[k], a)
    gradients = np.zeros(len(chain.variable))
    for i in range(tape.size):
        gradients[i] = 1.0
    for i in range(len(chain.target)):
        gradients[chain.target[i]] += partials[chain.edge[i]] * gradients[chain.source[i]]
    return gradients


@kernel
def point_adjoints(tape: Tape, values: Floats, seeds: Floats) -> Floats:
    """The derivative by each node of the sum of all nodes, each times its seed."""
    adjoint = seeds.copy()
    sweep_back(tape, values, adjoint, len(values) - 1)
    return adjoint


@kernel
def _add_curvatures(
    tape: Tape, pairs: _Pairs, values: Floats, gradients: Floats, weights: Floats, entries: Floats
) -> None:
    """`weights` come in as the adjoints, and are overwritten. A kink counts as straight."""
    for k in range(tape.size, len(values)):
        if tape.kind[k] != SUM and tape.kind[k] != PRODUCT:
            x = values[tape.first[k]]
            _, (curvature, _) = function_derivatives(tape.kind[k], tape.exponent[k], (x, x))
            weights[k] *= curvature / 2 if abs(curvature) < np.inf else 0.0
    for i in range(len(pairs.place)):
        product = gradients[pairs.left[i]] * gradients[pairs.right[i]]
        entries[pairs.place[i]] += weights[pairs.node[i]] * product
