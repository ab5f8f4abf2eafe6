"""Nodes that take whole values only, and the rounding of their bounds.

Such a node is called *integral*. An integer variable is one. So is a sum of integral nodes with
whole coefficients, a product of two, and the absolute value or a positive whole power of one.

The interval [l, u] of an integral node may shrink to [ceil(l), floor(u)]. Propagation rounds
outwards, so l and u are true bounds, and no tolerance is needed. What rounding gains is then
propagated in turn:

>>> from infimum.algebra.tape import compile_tape
>>> model = Model()
>>> n, x = model.integer("n", 0, 10), model.variable("x", 0, 10)
>>> model.subject_to(2 * n <= 7, x <= n)
>>> problem = Factorable(model)
>>> tape, box = compile_tape(problem)
>>> propagate_integers(tape, box, integral_nodes(model, problem)), box[:2].round(9).tolist()
(True, [[0.0, 3.0], [0.0, 3.0]])
"""

import numpy as np

from infimum.algebra.factorable import LOG, POWER, Factorable
from infimum.algebra.forms import CONSTANT
from infimum.algebra.model import Model
from infimum.algebra.registry import KINDS, PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Bools, Floats, Ints
from infimum.jit import kernel
from infimum.spatial.propagation import PROPAGATION_ROUNDS, propagate
from infimum.spatial.quick_propagation import propagate_quickly

MAX_ROUNDINGS = 6  # of one box; each is followed by propagation
NEARLY_WHOLE = 1e-7  # a relaxed value this near to a whole number is within the LP's tolerance
WORTH_PROPAGATING = 1e-6  # a smaller move only takes back what outward rounding has added


def integer_indices(model: Model) -> Ints:
    return np.array([variable.index for variable in model.integers], dtype=np.int64)


def integral_nodes(model: Model, problem: Factorable) -> Bools:
    """Marks the nodes whose value is whole wherever those of the integer variables are."""
    marks = [variable.integer for variable in model.variables]
    for node in problem.nodes[problem.size :]:
        if node.kind == SUM:
            is_integral = all(
                factor.denominator == 1 and (term == CONSTANT or marks[term])
                for term, factor in node.terms
            )
        elif node.kind == PRODUCT:
            is_integral = marks[node.first] and marks[node.second]
        elif node.kind == POWER:
            is_integral = marks[node.first] and node.exponent > 0 and node.exponent.is_integer()
        else:
            is_integral = marks[node.first] and node.kind == KINDS["abs"]
        marks.append(is_integral)
    return np.array(marks, dtype=bool)


def whole_poles(problem: Factorable, integral: Bools) -> Ints:
    """The integral nodes that cannot be 0, as their logarithm or a negative power is taken."""
    poles = {
        node.first
        for node in problem.nodes
        if node.kind == LOG or (node.kind == POWER and node.exponent < 0)
    }
    return np.array(sorted(pole for pole in poles if integral[pole]), dtype=np.int64)


def step_off_zero(box: Floats, poles: Ints) -> bool:
    """Move each end of these rows that is 0 inwards by 1, in place. Returns whether some was."""
    is_zero = box[poles] == 0
    box[poles] += np.where(is_zero, [1, -1], 0)
    return bool(is_zero.any())


def fractional(integers: Ints, box: Floats, point: Floats) -> Ints:
    """Those of the integer variables whose value at the point, within the box, is not whole."""
    values = point[integers].clip(box[integers, 0], box[integers, 1])
    return integers[np.abs(values - values.round()) > NEARLY_WHOLE]


def propagate_integers(tape: Tape, box: Floats, integral: Bools, quickly: bool = False) -> bool:
    """Alternate propagation and rounding, in place. False if nothing is left."""
    narrow = propagate_quickly if quickly else propagate
    for _ in range(MAX_ROUNDINGS):
        if not narrow(tape, box, PROPAGATION_ROUNDS):
            return False
        is_left, has_moved = round_inwards(box, integral)
        if not (is_left and has_moved):
            break
    return is_left


@kernel
def round_inwards(box: Floats, integral: Bools) -> tuple[bool, bool]:
    """Round the marked rows in place. Returns whether none is empty, and whether some has moved."""
    has_moved = False
    for k in range(len(integral)):
        if integral[k]:
            lower, upper = np.ceil(box[k, 0]), np.floor(box[k, 1])
            if lower > upper:
                return False, True
            if lower - box[k, 0] > WORTH_PROPAGATING or box[k, 1] - upper > WORTH_PROPAGATING:
                has_moved = True
            box[k, 0], box[k, 1] = lower + 0.0, upper + 0.0  # adding 0 turns -0 into 0
    return True, has_moved
