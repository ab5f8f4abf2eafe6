"""Constraints widened by a trace, since in doubles 0.1 + 0.2 <= 0.3 is false.

The trace is the most that a constraint's value can change if every variable and coefficient in it
is off by the relative amount `FORGIVEN`. It is estimated from the magnitudes that the nodes have on
a box, so it follows the model's units, and shrinks with the box where bounds are loose. Any trace
is valid: widening only weakens a bound, which so still holds for the model as written.

The tape has collected like terms, and no longer shows that 0.1 x + 0.2 x - 0.3 x, which is 3e-17 x
there, came from larger ones. The errors of such coefficients are kept aside, and added.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from infimum.algebra.factorable import LOG, POWER, Factorable
from infimum.algebra.feasibility import constant_error, weighted_terms
from infimum.algebra.forms import CONSTANT
from infimum.algebra.functions import function_value
from infimum.algebra.model import Model
from infimum.algebra.registry import PRODUCT, SUM
from infimum.algebra.tape import Tape
from infimum.arrays import EPSILON, Floats, Ints
from infimum.jit import kernel

FORGIVEN = 16 * EPSILON  # relative; the rounding of decimal data, and of a few operations on them
MOST_FORGIVEN = 1e-11  # of a constraint's unit and side; loose bounds overstate its terms


class RoundedData:
    """The sides of a problem's constraints. Make it before redundant nodes are added."""

    def __init__(self, model: Model, problem: Factorable) -> None:
        self.nodes = np.array(problem.constraints, dtype=np.int64)
        self.sides = np.array([problem.ranges[k] for k in problem.constraints]).reshape(-1, 2)
        self._side_sizes = np.abs(np.nan_to_num(self.sides, posinf=0, neginf=0)).max(axis=1)
        self.bodies = problem.bodies
        self._cancellations = list(_cancellations(model, problem)) if problem.has_merged else []
        # The zero of an inequality stays if it is what keeps a pole out of the box.
        poles = [
            n.first for n in problem.nodes if n.kind == LOG or (n.kind == POWER and n.exponent < 0)
        ]
        guards_pole = np.isin(self.nodes, poles) & (self.sides[:, 0] < self.sides[:, 1])
        self._outwards = np.where((self.sides == 0) & guards_pole[:, None], 0, [-1, 1])

    def confine(self, tape: Tape, box: Floats) -> None:
        """Narrow the constraints' rows of the box, in place, to their sides widened for it."""
        if len(self.nodes) == 0:
            return
        traces = self.traces(tape, box)[self.nodes]
        lower, upper = (self.sides + self._outwards * traces[:, None]).T
        box[self.nodes, 0] = np.fmax(box[self.nodes, 0], lower)
        box[self.nodes, 1] = np.fmin(box[self.nodes, 1], upper)

    def traces(self, tape: Tape, box: Floats) -> Floats:
        """For each node, what rounding could change on this box."""
        sizes = magnitudes(tape, box)
        traces = perturbations(tape, box, sizes, FORGIVEN)
        most = MOST_FORGIVEN * (tape.unit[self.nodes] + self._side_sizes)
        if (traces[self.nodes] > most).any():
            # If terms cancel all over the box, the constraint's unit is no larger than their
            # rounding, and no guide. Then the limit is the trace that they have at their own units.
            at_units = perturbations(tape, box, tape.unit, FORGIVEN)[self.nodes]
            most = np.where(tape.unit[self.nodes] <= at_units, np.maximum(most, at_units), most)
            traces[self.nodes] = np.minimum(traces[self.nodes], most)
        return traces + self.cancelled(sizes)

    def cancelled(self, sizes: Floats) -> Floats:
        """Each node's error from coefficients that cancelled, at these sizes of the nodes."""
        errors = np.zeros(len(sizes))
        for body, node, error in self._cancellations:
            errors[body] += error if node == CONSTANT else error * sizes[node]
        return errors


def _cancellations(model: Model, problem: Factorable) -> Iterator[tuple[int, int, float]]:
    """A constraint's node, the node of a term whose coefficient cancelled, and that one's error."""
    for constraint, body in zip(model.constraints, problem.bodies, strict=True):
        weights = weighted_terms(constraint.body)
        terms = [term for term in weights if not term.is_number]
        errors: dict[int, float] = defaultdict(float)
        for term, form in zip(terms, problem.forms_of(terms), strict=True):
            weight, error = weights[term]
            for node, factor in form.items():
                own_error = 0 if factor.denominator == 1 else EPSILON * abs(weight)
                errors[node] += (error + own_error) * abs(float(factor))
        errors[CONSTANT] += constant_error(constraint.body)
        collected = problem.form_of(body)
        for node, error in errors.items():
            if error > FORGIVEN * abs(float(collected.get(node, 0))) > 0:
                yield body, node, error


@kernel
def magnitudes(tape: Tape, box: Floats) -> Floats:
    """The largest magnitude of each node on a box. Its unit stands in for an infinite end."""
    sizes = np.zeros(len(box))
    for k in range(len(box)):
        for end in box[k, 0], box[k, 1]:
            sizes[k] = max(sizes[k], abs(end) if abs(end) < np.inf else tape.unit[k])
    return sizes


@kernel
def perturbations(tape: Tape, box: Floats, sizes: Floats, share: float) -> Floats:
    """About how far each node moves if all variables and coefficients move by this share.

    `sizes` are the `magnitudes` of the box. A function is tried at both ends of its operand, and
    the smaller change counts, so that a pole at one end does not swamp the estimate.
    """
    moves = np.zeros(len(box))
    for k in range(len(box)):
        kind, a, b = tape.kind[k], tape.first[k], tape.second[k]
        if k < tape.size:
            move = share * sizes[k]
        elif kind == SUM:
            move = share * abs(tape.constant[k, 0])
            for t in range(tape.starts[k], tape.starts[k + 1]):
                move += abs(tape.factor[t, 0]) * moves[tape.term[t]]
        elif kind == PRODUCT:
            move = sizes[a] * moves[b] + sizes[b] * moves[a] + moves[a] * moves[b]
        else:
            move = np.inf
            for end in box[a, 0], box[a, 1]:
                value = function_value(kind, tape.exponent[k], end)
                change = abs(function_value(kind, tape.exponent[k], end + moves[a]) - value)
                if change + share * abs(value) < move:
                    move = change + share * abs(value)
        moves[k] = move if move < np.inf else 0.0
    return moves


@kernel
def is_nearly_within(tape: Tape, values: Floats, nodes: Ints, ranges: Floats, share: float) -> bool:
    """Whether these nodes miss their ranges by no more than a move by this share could mend."""
    box = np.empty((len(values), 2))
    for k, value in enumerate(values):
        box[k, 0] = box[k, 1] = value
    moves = perturbations(tape, box, np.abs(values), share)
    for i, k in enumerate(nodes):
        slack = moves[k] + share * tape.unit[k]
        if not ranges[i, 0] - slack <= values[k] <= ranges[i, 1] + slack:
            return False
    return True
