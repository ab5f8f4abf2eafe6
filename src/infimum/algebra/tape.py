"""A factorable problem as flat arrays, and its values and gradients in floating point.

The tape lists the nodes in an order in which they can be computed. Kernels run along it, so that
one set of them, compiled once, serves every model.

Values are computed from the first node to the last. Gradients are computed backwards, by reverse
differentiation: the adjoint of a node is the derivative of the output by that node, and each node
passes its adjoint on to its operands, times its own derivative by each.

>>> from infimum.algebra.model import Model
>>> model = Model()
>>> x, y = model.variable("x", 0, 4), model.variable("y", 0, 4)
>>> model.minimize(x * y**2)
>>> problem = Factorable(model)
>>> tape, box = compile_tape(problem)
>>> values = node_values(tape, np.array([2.0, 3.0]))
>>> values
array([ 2.,  3.,  9., 18.])
>>> gradients(tape, values, np.array([problem.objective]))
array([[ 9., 12.]])
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT
from infimum.algebra.functions import function_slope, function_value
from infimum.algebra.operators.sum import sum_value
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.scaling import node_units
from infimum.arrays import Floats, Ints
from infimum.clock import watched
from infimum.errors import InputError
from infimum.jit import kernel
from infimum.rigorous.intervals import REALS, Interval, enclosed

# Coefficients keep clear of underflow and overflow, where rounding errors are not relative.
SMALLEST_COEFFICIENT, LARGEST_COEFFICIENT = 1e-290, 1e290


class Tape(NamedTuple):
    """The fields of every `Node`, as arrays with an entry per node.

    The terms of all sums stand in `term` and `factor`, those of node k from `starts[k]` up to
    `starts[k + 1]`. An exact coefficient need not be a double, so each is a row of two doubles that
    enclose it.
    """

    size: int  # the number of variables, which come first
    kind: Ints
    first: Ints
    second: Ints
    exponent: Floats
    constant: Floats  # a row per node: the constant term of a sum
    starts: Ints
    term: Ints  # the node that each term refers to
    factor: Floats  # a row per term
    unit: Floats  # the typical size of each node; see `scaling`


def compile_tape(problem: Factorable, units: Floats | None = None) -> tuple[Tape, Floats]:
    """Lay a problem out for the kernels.

    Args:
        problem: The nodes and their ranges.
        units: The unit of each node, if these are known already.

    Returns:
        The tape, and the box that the problem allows: a row (lower, upper) for every node.

    Raises:
        InputError: If a coefficient is too large or too small to be rounded safely.
    """
    nodes = problem.nodes
    constants, starts, terms, factors = [], [0], [], []
    for node in watched(nodes):
        form = dict(node.terms)
        constants.append(_enclosure(form.pop(CONSTANT, Fraction(0))))
        terms += list(form)
        factors += [_enclosure(factor) for factor in form.values()]
        starts.append(len(terms))
    tape = Tape(
        size=problem.size,
        kind=np.array([node.kind for node in nodes]),
        first=np.array([node.first for node in nodes]),
        second=np.array([node.second for node in nodes]),
        exponent=np.array([node.exponent for node in nodes]),
        constant=np.array(constants),
        starts=np.array(starts),
        term=np.array(terms, dtype=np.int64),
        factor=np.array(factors).reshape(-1, 2),
        unit=node_units(problem) if units is None else units,
    )
    box = np.array([problem.ranges.get(index, REALS) for index in range(len(nodes))])
    return tape, box


def _enclosure(exact: Fraction) -> Interval:
    ends = enclosed(exact)
    if exact and not SMALLEST_COEFFICIENT < abs(ends[0]) < LARGEST_COEFFICIENT:
        raise InputError("a coefficient of the model is outside the range 1e-290 to 1e290")
    return ends


@kernel
def node_values(tape: Tape, x: Floats) -> Floats:
    """The value of every node at the point x. It is not finite where the node is undefined."""
    values = np.empty(len(tape.kind))
    for k in range(len(values)):
        if k < tape.size:
            values[k] = x[k]
        elif tape.kind[k] == SUM:
            values[k] = sum_value(tape, values, k)
        elif tape.kind[k] == PRODUCT:
            values[k] = values[tape.first[k]] * values[tape.second[k]]
        else:
            values[k] = function_value(tape.kind[k], tape.exponent[k], values[tape.first[k]])
    return values


@kernel
def sweep_back(tape: Tape, values: Floats, adjoint: Floats, last: int) -> None:
    """The chain rule in reverse, in place, at the point of these `node_values`.

    `adjoint` comes with a weight for each node up to `last`. It ends with the derivative of the
    weighted sum of these nodes by each of them.
    """
    for k in range(last, tape.size - 1, -1):
        weight, a, b = adjoint[k], tape.first[k], tape.second[k]
        if weight == 0:
            continue
        if tape.kind[k] == SUM:
            for t in range(tape.starts[k], tape.starts[k + 1]):
                adjoint[tape.term[t]] += weight * tape.factor[t, 0]
        elif tape.kind[k] == PRODUCT:
            adjoint[a] += weight * values[b]
            adjoint[b] += weight * values[a]
        elif tape.exponent[k] == 2:  # most functions are squares, and a general power is slow
            adjoint[a] += weight * 2 * values[a]
        else:
            adjoint[a] += weight * function_slope(tape.kind[k], tape.exponent[k], values[a])


@kernel
def gradients(tape: Tape, values: Floats, outputs: Ints) -> Floats:
    """The gradient of each node in `outputs`, a row each, at the point of these `node_values`."""
    rows, adjoint = np.empty((len(outputs), tape.size)), np.empty(len(values))
    for row, output in enumerate(outputs):
        for k in range(max(output + 1, tape.size)):
            adjoint[k] = 0.0
        adjoint[output] = 1.0
        sweep_back(tape, values, adjoint, output)
        for i in range(tape.size):
            rows[row, i] = adjoint[i]
    return rows
