"""Proofs that a model is unbounded: a feasible point p, and a direction d in which it improves.

On the ray x = p + t d, every node is a function of t alone. It is built again as such, with exact
coefficients, so that what cancels along the ray cancels exactly. For all t beyond some T we show:

* every formula is defined;
* each constraint either keeps the value that it has at p, or stays between its sides;
* the objective plus sqrt(log t) has an upper bound, so that the objective falls without limit.

The bounds come from interval arithmetic and from `growth`. The direction is rational, so there are
ever larger t at which the integer variables are whole, as they are at p.

The directions come from `directions`. They are guesses, and a wrong guess only fails its proof.
"""

from fractions import Fraction
from itertools import islice

import numpy as np

from infimum.algebra.factorable import POWER, Factorable
from infimum.algebra.forms import CONSTANT, ONE, Form, bits, scaled, summed
from infimum.algebra.functions import function_derivatives
from infimum.algebra.model import Model
from infimum.algebra.registry import FUNCTIONS, PRODUCT, SUM
from infimum.algebra.tape import Tape, compile_tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.errors import InputError
from infimum.rigorous.intervals import INF, REALS
from infimum.spatial.propagation import forward
from infimum.spatial.unbounded.directions import Directions, OwnProblem
from infimum.spatial.unbounded.growth import Growth

STARTS = (2.0**8, 2.0**40, 2.0**160)  # the values of T that are tried, in units
MAX_PROOFS = 6  # that are attempted from one point
MAX_BITS = 2000  # of a coefficient along the ray
PARAMETER = 0  # the node of t, the one variable on a ray


class Rays:
    """Looks for rays of one problem. Make it before redundant nodes are added."""

    def __init__(self, problem: Factorable, clock: Clock) -> None:
        self.problem = OwnProblem.of(problem)
        self._directions = Directions(self.problem, clock)

    def find(self, tape: Tape, point: Floats, far_point: Floats) -> Floats | None:
        """A direction in which the model is proven unbounded from a feasible point, or None.

        `far_point` is a better point, which may lie in such a direction.
        """
        for direction in islice(self._directions.promising(tape, point, far_point), MAX_PROOFS):
            if self.proves(point, direction):
                return np.array(direction, dtype=float)
        return None

    def proves(self, point: Floats, direction: list[Fraction]) -> bool:
        """Whether the ray from a feasible point is one along which the model is unbounded."""
        for k, step in enumerate(direction):
            lower, upper = self.problem.ranges[k]
            if (step > 0 and upper < INF) or (step < 0 and lower > -INF):
                return False
        model = Model()
        model.variable("t", 0, None)
        line = Factorable(model)
        forms = self._along(line, point, direction)
        if forms is None:
            return False
        slow_rise = line.power(line.function("log", {PARAMETER: ONE}), 0.5)
        descent = line.node_of(summed([dict(forms[self.problem.objective]), slow_rise]))
        bodies = {k: line.node_of(forms[k]) for k in self.problem.constraints}
        return self._holds_far_out(line, descent, bodies)

    def _along(
        self, line: Factorable, point: Floats, direction: list[Fraction]
    ) -> list[Form] | None:
        """Each node as a function of t, built in `line`. None if a coefficient grows too long."""
        forms: list[Form] = []
        for k, node in enumerate(self.problem.nodes):
            if k < self.problem.size:
                form = {CONSTANT: Fraction(point[k]), PARAMETER: direction[k]}
            elif node.kind == SUM:
                terms = [
                    scaled({CONSTANT: ONE} if j == CONSTANT else dict(forms[j]), factor)
                    for j, factor in node.terms
                ]
                form = summed(terms) if terms else {}
            elif node.kind == PRODUCT:
                form = line.product(forms[node.first], forms[node.second])
            elif node.kind == POWER:
                form = line.power(forms[node.first], node.exponent)
            else:
                form = line.function(FUNCTIONS[node.kind].name, forms[node.first])
            if any(bits(c) > MAX_BITS for c in form.values()):
                return None
            forms.append({j: c for j, c in form.items() if c} or {CONSTANT: Fraction(0)})
        return forms

    def _holds_far_out(self, line: Factorable, descent: int, bodies: dict[int, int]) -> bool:
        """Whether the three conditions hold beyond some T.

        In `line`, `descent` is the node of the objective plus sqrt(log t), and `bodies` has the
        node of each constraint.
        """
        try:
            tape, whole = compile_tape(line, np.ones(len(line.nodes)))
        except InputError:  # a coefficient has left the range of doubles
            return False
        growth = Growth(line.nodes)
        moves = [True]  # whether each node depends on t
        for node in line.nodes[1:]:
            moves.append(any(moves[operand] for operand in node.operands))

        def keeps_its_value(body: int) -> bool:
            atoms = (atom for term in growth.multiplied_out[body] for atom, _ in term)
            return not any(atom.node != CONSTANT and moves[atom.node] for atom in atoms)

        moving = {k: body for k, body in bodies.items() if not keeps_its_value(body)}
        for start in STARTS:
            box = whole.copy()
            box[PARAMETER, 0] = start
            if not _is_defined_throughout(tape, growth, box, moves):
                continue
            is_inside = all(
                self.problem.ranges[k][0] <= box[body, 0]
                and box[body, 1] <= self.problem.ranges[k][1]
                for k, body in moving.items()
            )
            if is_inside and box[descent, 1] < INF:
                return True
        return False


def _is_defined_throughout(tape: Tape, growth: Growth, box: Floats, moves: list[bool]) -> bool:
    """Enclose all nodes on the ray, in place. False unless each is defined on all of it.

    The row of a node rests only on earlier ones, so it holds if those are defined.
    """
    if not forward(tape, box):
        return False
    for k, node in enumerate(growth.nodes):
        if node.kind in (SUM, PRODUCT):
            is_open = np.isinf(box[node.operands]).any()
            if is_open and not (growth.narrow(growth.on(box), k) and forward(tape, box)):
                return False
        elif node.operands and moves[k]:
            operand = float(box[node.first, 0]), float(box[node.first, 1])
            # Only a pole, a jump or an end of the domain leaves both derivatives unknown.
            is_polynomial = node.kind == POWER and node.exponent > 0 and node.exponent.is_integer()
            derivatives = function_derivatives(node.kind, node.exponent, operand)
            if derivatives == (REALS, REALS) and not is_polynomial:
                return False
    return True
