"""Bounds near a removable singularity, where interval arithmetic meets 0 / 0.

sin(x) / x is undefined at 0, but bounded around it. Let u be a node, and let a denominator vanish
where u = c. With h = u - c, each node that depends on u is written as

    h^k g(u),    with a whole number k, and g smooth on an interval U that holds c and u's range.

`expansions` computes with such forms. A node with k >= 0 is bounded, whatever poles it contains.
All nodes that do not depend on u are balls from the box, so (x^p - 1) / p is bounded at p = 0 too.
If u is a quotient a / b, then a - c b counts as b h, which bounds (a - b) / log(a / b).

>>> from infimum.algebra.expressions import apply
>>> from infimum.algebra.factorable import Factorable
>>> from infimum.algebra.model import Model
>>> from infimum.algebra.tape import compile_tape
>>> from infimum.spatial.propagation import forward
>>> model = Model()
>>> x = model.variable("x", -0.1, 0.1)
>>> model.minimize(apply("sin", x) / x)
>>> problem = Factorable(model)
>>> tape, box = compile_tape(problem)
>>> forward(tape, box), box[problem.objective].tolist()
(True, [-inf, inf])
>>> [singularity] = singularities(problem.nodes, box)
>>> singularity.narrow(box), box[problem.objective].round(1).tolist()
(True, [1.0, 1.0])
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from flint import arb

from infimum.algebra.definitions import NotSmooth
from infimum.algebra.factorable import LOG, POWER, Node
from infimum.algebra.forms import CONSTANT, ONE, Form, ratio, scaled, summed
from infimum.algebra.registry import PRODUCT, SUM
from infimum.arrays import Floats
from infimum.rigorous.intervals import INF, Interval
from infimum.spatial.unbounded import expansions
from infimum.spatial.unbounded.expansions import Expansion, ball, doubles_around, exact

MAX_NODES = 60  # that are followed from u, and likewise down from a denominator
MAX_PLACES = 500  # that are examined
NEAR = 100  # a range is near c if it is no further from c than this many of its widths

# The tiny box on which a singularity is tested.
TRIAL_RADIUS = 2.0**-60  # of u around c
TRIAL_REACH = 2.0**20  # the other nodes' ranges are cut off this far from 0
TRIAL_WEIGHTS = [[0.375], [0.625]]  # of their ends; off the middle, which is often 0


class Singularity:
    """The place u = c, and the nodes that depend on u.

    Args:
        nodes: Those of the problem.
        users: For each node, those that have it as an operand.
        base: The node u.
        centre: The value c.
    """

    def __init__(
        self, nodes: Sequence[Node], users: dict[int, list[int]], base: int, centre: Fraction
    ) -> None:
        self.nodes = nodes
        self.base = base
        self.centre = centre
        self.lines = _lines(nodes, users, base)
        self.multiples = {  # the nodes that equal c h b, each with its c and its node b
            index: (c * slope, bottom)
            for line, (slope, intercept) in self.lines.items()
            for index, c, bottom in _differences(nodes, users, line, slope * centre + intercept)
        }
        reached = list(self.lines | self.multiples)
        for index in reached:  # grows as users are found
            reached += [user for user in users[index] if user not in reached]
            if len(reached) >= MAX_NODES:
                break
        self.dependents = sorted(reached[:MAX_NODES])

    def narrow(self, box: Floats) -> bool:
        """Narrow the nodes that depend on u, in place. False if nothing is left."""
        lower, upper = box[self.base]
        centre = float(self.centre)
        if not max(lower - centre, centre - upper) <= NEAR * (upper - lower) < INF:
            return True
        for index, (least, most) in self.enclosures(box):
            box[index] = max(box[index, 0], least), min(box[index, 1], most)
        return bool((box[self.dependents, 0] <= box[self.dependents, 1]).all())

    def enclosures(self, box: Floats) -> Iterator[tuple[int, Interval]]:
        """The nodes that are bounded though they contain the pole, each with its range."""
        offsets = ball(*box[self.base]) - exact(self.centre)
        reach = offsets.union(arb(0))
        found: dict[int, Expansion] = {}
        with_pole: set[int] = set()
        for index in self.dependents:
            try:
                expansion = expansions.shifted(self._expansion(index, found, box, reach))
            except NotSmooth:
                continue  # to its users, this node is a ball like any other
            found[index] = expansion
            if expansion.order < 0 or with_pole.intersection(self.nodes[index].operands):
                with_pole.add(index)
            if index in with_pole and expansion.order >= 0:
                value = expansions.range_of(expansion, offsets)
                if value.is_finite():
                    yield index, doubles_around(value)

    def _expansion(
        self, index: int, found: dict[int, Expansion], box: Floats, reach: arb
    ) -> Expansion:
        """That of one node, from those `found` for its operands. `reach` is U - c."""

        def operand(key: int) -> Expansion:
            if key in found:
                return found[key]
            return expansions.constant(arb(1) if key == CONSTANT else ball(*box[key]))

        node = self.nodes[index]
        if index in self.lines:
            slope, intercept = self.lines[index]
            return expansions.line(exact(slope * self.centre + intercept), exact(slope), reach)
        if index in self.multiples:
            c, bottom = self.multiples[index]
            return expansions.constant(exact(c) * ball(*box[bottom]))._replace(order=1)
        if node.kind == SUM:
            terms = [
                expansions.times(expansions.constant(exact(c)), operand(key))
                for key, c in node.terms
            ]
            return expansions.total(terms, reach)
        if node.kind == PRODUCT:
            return expansions.times(operand(node.first), operand(node.second))
        return expansions.function(node, operand(node.first), reach)


def singularities(nodes: Sequence[Node], box: Floats) -> list[Singularity]:
    """The places in the box at which a denominator vanishes and some node stays bounded."""
    poles = [
        index
        for index, node in enumerate(nodes)
        if node.kind == POWER
        and node.exponent < 0
        and box[node.first, 0] <= 0 <= box[node.first, 1]
    ]
    if not poles:
        return []
    users = defaultdict(list)
    for index, node in enumerate(nodes):
        for key in node.operands:
            users[key].append(index)
    places = {place for pole in poles[:MAX_PLACES] for place in _places(nodes, nodes[pole].first)}
    places |= {(node.first, ONE) for node in nodes if node.kind == LOG}  # as in log(a/b) / (a - b)
    found = []
    for base, centre in sorted(places)[:MAX_PLACES]:
        if box[base, 0] <= centre <= box[base, 1]:
            singularity = Singularity(nodes, users, base, centre)
            if _is_removable(singularity, box):
                found.append(singularity)
    return found


def _places(nodes: Sequence[Node], denominator: int) -> Iterator[tuple[int, Fraction]]:
    """Where a denominator may vanish: where a node inside it is 0, or is 1, as for a logarithm."""
    reached = [denominator]
    for index in reached:  # grows as operands are found
        yield from ((index, Fraction(0)), (index, ONE), (index, -ONE))
        if len(reached) < MAX_NODES:
            reached += [key for key in nodes[index].operands if key not in reached]


def _is_removable(singularity: Singularity, box: Floats) -> bool:
    """Whether some pole cancels on a tiny box at the centre, with the other nodes held still."""
    held = box.clip(-TRIAL_REACH, TRIAL_REACH) @ TRIAL_WEIGHTS
    trial = np.repeat(held, 2, axis=1)
    trial[singularity.base] = float(singularity.centre) + np.array([-TRIAL_RADIUS, TRIAL_RADIUS])
    return any(singularity.enclosures(trial))


def _lines(
    nodes: Sequence[Node], users: dict[int, list[int]], base: int
) -> dict[int, tuple[Fraction, Fraction]]:
    """The nodes that equal a u + b, each with its a and b."""
    own = _form_of(nodes, base)
    own_constant = own.pop(CONSTANT, Fraction(0))
    lines = {base: (ONE, Fraction(0))}
    for key in list(own)[:1]:  # such a node has every term of u, so the users of one are enough
        for index in key, *users[key]:
            form = _form_of(nodes, index)
            constant = form.pop(CONSTANT, Fraction(0))
            if slope := ratio(form, own):
                lines[index] = slope, constant - slope * own_constant
    return lines


def _differences(
    nodes: Sequence[Node], users: dict[int, list[int]], quotient: int, value: Fraction
) -> Iterator[tuple[int, Fraction, int]]:
    """If a node is a / b, the nodes c (a - value b) = c b (a / b - value), each with c and b."""
    node = nodes[quotient]
    for top, inverse in (node.first, node.second), (node.second, node.first):
        if node.kind == PRODUCT and nodes[inverse].kind == POWER and nodes[inverse].exponent == -1:
            bottom = nodes[inverse].first
            form = summed([_form_of(nodes, top), scaled(_form_of(nodes, bottom), -value)])
            key = max((key for key, factor in form.items() if factor), default=CONSTANT)
            for index in users[key]:
                if c := ratio(_form_of(nodes, index), form):
                    yield index, c, bottom


def _form_of(nodes: Sequence[Node], index: int) -> Form:
    return dict(nodes[index].terms) if nodes[index].kind == SUM else {index: ONE}
