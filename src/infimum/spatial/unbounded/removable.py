"""Bounds near a removable singularity, where interval arithmetic meets 0 / 0.

sin(x) / x is undefined at 0, but bounded around it. Let u be a node, and let a denominator vanish
where u = c. With h = u - c, each node that depends on u is written as

    h^k g(u),    with a whole number k, and g smooth on an interval U that holds c and u's range.

Two Taylor series are kept for g, in ball arithmetic: one at c, and one whose coefficients hold
those at every point of U. If the first begins with an exact 0, then g(u) / h is smooth too. Its
coefficients are divided differences of g, so each lies within the next one of g on U. Both series
are then shifted by one place, and k rises by 1. That is l'Hopital's rule with a remainder.

Products add the orders k, and sums are brought to their lowest. A node with k >= 0 is bounded. All
nodes that do not depend on u are balls from the box, so (x^p - 1) / p is bounded at p = 0 too.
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

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import arb, arb_series, fmpq

from infimum.algebra.definitions import NotSmooth
from infimum.algebra.factorable import LOG, POWER, Node
from infimum.algebra.forms import CONSTANT, ONE, Form, ratio, scaled, summed
from infimum.algebra.registry import FUNCTIONS, PRODUCT, SUM
from infimum.arrays import Floats
from infimum.rigorous.intervals import INF, Interval, enclosed

TERMS = 9  # of a series; a zero of order k uses up k of them
MAX_NODES = 60  # that are followed from u, and likewise down from a denominator
MAX_PLACES = 500  # that are examined
MAX_EXPONENT = 20  # of a power whose order is kept
MAX_BINARY_EXPONENT = 2000  # beyond that of any double
NEAR = 100  # a range is near c if it is no further from c than this many of its widths
TRIAL_WIDTH = 2.0**-20  # relative, of the box on which a singularity is tested


class _Expansion(NamedTuple):
    """h^order g(u)."""

    order: int
    at_centre: list[arb]  # the Taylor coefficients of g at c
    throughout: list[arb]  # and at any point of U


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
        offsets = _ball(*box[self.base]) - _exact(self.centre)
        reach = offsets.union(arb(0))
        found: dict[int, _Expansion] = {}
        with_pole: set[int] = set()
        for index in self.dependents:
            try:
                expansion = _shifted(self._expansion(index, found, box, reach))
            except NotSmooth:
                continue  # to its users, this node is a ball like any other
            found[index] = expansion
            if expansion.order < 0 or with_pole.intersection(self.nodes[index].operands):
                with_pole.add(index)
            if index in with_pole and expansion.order >= 0:
                value = _range_of(expansion, offsets)
                if value.is_finite():
                    yield index, _doubles_around(value)

    def _expansion(
        self, index: int, found: dict[int, _Expansion], box: Floats, reach: arb
    ) -> _Expansion:
        def operand(key: int) -> _Expansion:
            if key in found:
                return found[key]
            return _constant(arb(1) if key == CONSTANT else _ball(*box[key]))

        node = self.nodes[index]
        if index in self.lines:
            slope, intercept = self.lines[index]
            value, rest = _exact(slope * self.centre + intercept), [arb(0)] * (TERMS - 2)
            tail = [_exact(slope), *rest]
            return _Expansion(0, [value, *tail], [value + _exact(slope) * reach, *tail])
        if index in self.multiples:
            c, bottom = self.multiples[index]
            return _constant(_exact(c) * _ball(*box[bottom]))._replace(order=1)
        if node.kind == SUM:
            terms = [_times(_constant(_exact(c)), operand(key)) for key, c in node.terms]
            return _sum(terms, reach)
        if node.kind == PRODUCT:
            return _times(operand(node.first), operand(node.second))
        return _function(node, operand(node.first), reach)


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
    places |= {
        (node.first, ONE) for node in nodes if node.kind == LOG
    }  # as in log(a / b) / (a - b)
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
    trial = np.repeat(box.clip(-1 / TRIAL_WIDTH, 1 / TRIAL_WIDTH) @ [[0.375], [0.625]], 2, axis=1)
    trial[singularity.base] = float(singularity.centre) + np.array([-TRIAL_WIDTH, TRIAL_WIDTH]) ** 3
    return any(singularity.enclosures(trial))


def _lines(
    nodes: Sequence[Node], users: dict[int, list[int]], base: int
) -> dict[int, tuple[Fraction, Fraction]]:
    """The nodes that equal a u + b, each with its a and b."""
    own = _form_of(nodes, base)
    own_constant = own.pop(CONSTANT, Fraction(0))
    lines = {base: (ONE, Fraction(0))}
    for key in list(own)[:1]:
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


def _constant(value: arb) -> _Expansion:
    coefficients = [value, *[arb(0)] * (TERMS - 1)]
    return _Expansion(0, coefficients, coefficients)


def _shifted(f: _Expansion) -> _Expansion:
    """The same function, with the zeros of g at the centre moved into the order."""
    while len(f.at_centre) > 1 and f.at_centre[0].is_zero():
        f = _Expansion(f.order + 1, f.at_centre[1:], f.throughout[1:])
    return f


def _lowered(f: _Expansion, order: int, reach: arb) -> _Expansion:
    """The same function with a lower order. Each step multiplies g by h, which lies in `reach`."""
    while f.order > order:
        below = [arb(0), *f.throughout]
        throughout = [reach * own + other for own, other in zip(f.throughout, below, strict=False)]
        f = _Expansion(f.order - 1, [arb(0), *f.at_centre[:-1]], throughout)
    return f


def _sum(terms: list[_Expansion], reach: arb) -> _Expansion:
    order = min(term.order for term in terms)
    terms = [_lowered(term, order, reach) for term in terms]
    at_centre = zip(*(term.at_centre for term in terms), strict=False)
    throughout = zip(*(term.throughout for term in terms), strict=False)
    return _Expansion(
        order, [sum(c, arb(0)) for c in at_centre], [sum(c, arb(0)) for c in throughout]
    )


def _times(f: _Expansion, g: _Expansion) -> _Expansion:
    count = min(len(f.at_centre), len(g.at_centre))
    at_centre = _series(f.at_centre) * _series(g.at_centre)
    throughout = _series(f.throughout) * _series(g.throughout)
    return _Expansion(f.order + g.order, _first(at_centre, count), _first(throughout, count))


def _function(node: Node, f: _Expansion, reach: arb) -> _Expansion:
    count, order = len(f.at_centre), 0
    if node.kind == POWER and node.exponent.is_integer() and abs(node.exponent) <= MAX_EXPONENT:
        order = f.order * int(node.exponent)
    elif f.order < 0:
        raise NotSmooth("a pole")
    else:
        f = _lowered(f, 0, reach)
    if abs(order) > MAX_EXPONENT * TERMS:
        raise NotSmooth("a zero or a pole of too high an order")
    exponent = (
        [_series([arb(node.exponent), *[arb(0)] * (count - 1)])] if node.kind == POWER else []
    )
    at_centre, throughout = (
        _first(FUNCTIONS[node.kind].series(_series(coefficients), *exponent), count)
        for coefficients in (f.at_centre, f.throughout)
    )
    return _Expansion(order, at_centre, throughout)


def _range_of(f: _Expansion, offsets: arb) -> arb:
    """h^k g(u), with g by its Taylor polynomial at the centre and by Lagrange's remainder."""
    value = f.throughout[-1]
    for own, direct in zip(f.at_centre[-2::-1], f.throughout[-2::-1], strict=True):
        value = own + offsets * value
        if not value.rad() <= direct.rad():
            value = direct
    for _ in range(f.order):
        value *= offsets
    return value


def _series(coefficients: list[arb]) -> arb_series:
    if not all(coefficient.is_finite() for coefficient in coefficients):
        raise NotSmooth("an unbounded value")
    return arb_series(coefficients, prec=len(coefficients))


def _first(series: arb_series, count: int) -> list[arb]:
    if series.prec < count:
        raise NotSmooth("too few terms")
    return [series[k] for k in range(count)]


def _ball(lower: float, upper: float) -> arb:
    if not math.isfinite(upper - lower):
        return arb(0, INF)
    return arb(float(lower)).union(arb(float(upper)))


def _exact(number: Fraction) -> arb:
    return arb(fmpq(number.numerator, number.denominator))


def _doubles_around(ball: arb) -> Interval:
    def exactly(end: arb) -> Interval:
        mantissa, exponent = map(int, end.man_exp())
        if abs(exponent) > MAX_BINARY_EXPONENT:
            return -INF, INF
        return enclosed(mantissa * Fraction(2) ** exponent)

    return exactly(ball.lower())[0], exactly(ball.upper())[1]
