"""Cuts for second-order cones: convex sets that are written with functions which are not convex.

A cone is the set where, for nodes v, w >= 0 and numbers c_i > 0, c_0 >= 0,

    c_0 + sum of c_i u_i^2 <= v w.

    the model has                               u       v, w
    a norm r = sqrt(c_0 + sum of c_i u_i^2)     u       r, r
    a geometric mean g = sqrt(v w)              g       v, w
    a quotient q = u^2 / v                      u       q, v
    the inequality itself, also with v = w      u       v, w

For any point p put N = c_0 + sum of c_i p_i^2. By the inequality of Cauchy and Schwarz, and that of
the arithmetic and the geometric mean, all points of the cone satisfy

    c_0 + sum of c_i p_i u_i <= sqrt(N v w) <= a v + b w,    if a, b > 0 and 4 a b >= N.

We take p from the relaxed solution, and the a and b that make the right side least there. That cuts
the solution off if it is outside the cone. The c_i are rounded down, which only widens the cone,
and b is rounded up.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from infimum.algebra.factorable import POWER, Factorable, Node
from infimum.algebra.forms import CONSTANT, ONE, Form, scaled
from infimum.algebra.registry import PRODUCT, SUM
from infimum.arrays import EPSILON, Floats, Ints
from infimum.jit import kernel
from infimum.rigorous.intervals import enclosed
from infimum.rigorous.safe_lp import Rows
from infimum.spatial.cuts.pool import LEAST_MISS
from infimum.spatial.relaxation import Side

SPARE_ROUNDINGS = 8  # of b, besides one for each term of N
WIDEST_RANGE = 1e50  # of the numbers in a cut around 1, so that none overflows or underflows
MOST_SKEW = 1e3  # of sqrt(w / v), in their units; a steeper cut would upset the LP solver


class Cone(NamedTuple):
    """`squares` has the c_i by the nodes u_i, and c_0 as its constant.

    The cone gives a lower limit for `sign` times `node`.
    """

    squares: Form
    v: int
    w: int
    node: int
    sign: float

    @property
    def nodes(self) -> list[int]:
        return [self.v, self.w, *(k for k in self.squares if k != CONSTANT)]


def find_cones(problem: Factorable, root: Floats) -> list[Cone]:
    """The cones that hold at all feasible points of a box."""
    cones = [*_of_nodes(problem), *_of_constraints(problem)]
    return [
        cone
        for cone in cones
        if min(root[cone.v, 0], root[cone.w, 0]) >= 0
        and {cone.v, cone.w}.isdisjoint(cone.squares)
        and all(1 / WIDEST_RANGE < c < WIDEST_RANGE for c in cone.squares.values())
    ]


def pressures(problem: Factorable, sides: list[Side], root: Floats) -> list[set[float]]:
    """For each node, the signs s for which the problem may press s times the node down.

    They start at the `sides`, and pass down to each operand times the sign of the slope in it.
    """
    signs: list[set[float]] = [set() for _ in problem.nodes]
    for k, sign in sides:
        signs[k].add(sign)
    for k, node in reversed(list(enumerate(problem.nodes))):
        slopes = dict.fromkeys(node.operands, (-1.0, 1.0))  # the range of each derivative
        if node.kind == SUM:
            slopes = {term: (float(c), float(c)) for term, c in node.terms if term != CONSTANT}
        elif node.kind == PRODUCT:
            slopes = {node.first: tuple(root[node.second]), node.second: tuple(root[node.first])}
        for operand, ends in slopes.items():
            signs[operand] |= {
                sign * math.copysign(1, end) for sign in signs[k] for end in ends if end
            }
    return signs


def _of_nodes(problem: Factorable) -> Iterator[Cone]:
    """The norms, geometric means and quotients."""
    nodes = problem.nodes
    for k, node in enumerate(nodes):
        if _is_power(node, 1 / 2):
            form = problem.form_of(node.first)
            if squares := _as_squares(problem, form):
                yield Cone(squares, k, k, k, 1.0)
            elif len(form) == 1:
                [(term, factor)] = form.items()
                if term != CONSTANT and nodes[term].kind == PRODUCT:
                    yield Cone({k: 1 / factor}, nodes[term].first, nodes[term].second, k, -1.0)
        elif node.kind == PRODUCT:
            for above, below in (node.first, node.second), (node.second, node.first):
                squares = _as_squares(problem, problem.form_of(above))
                if squares and _is_power(nodes[below], -1):
                    yield Cone(squares, k, nodes[below].first, k, 1.0)


def _of_constraints(problem: Factorable) -> Iterator[Cone]:
    """The constraints that set a sum of squares against one product or square."""
    for body in problem.constraints:
        for sign, end in (-ONE, 0), (ONE, 1):
            if math.isinf(problem.ranges[body][end]):
                continue
            form = scaled(problem.form_of(body), sign)  # it is to be at most 0
            form[CONSTANT] = form.get(CONSTANT, 0) - sign * Fraction(problem.ranges[body][end])
            negative = [k for k, factor in form.items() if factor < 0]
            if len(negative) != 1 or negative == [CONSTANT]:
                continue
            right, factor = problem.nodes[negative[0]], -form.pop(negative[0])
            squares = _as_squares(problem, scaled(form, 1 / factor))
            if squares and right.kind == PRODUCT:
                yield Cone(squares, right.first, right.second, body, float(sign))
            elif squares and _is_power(right, 2):
                yield Cone(squares, right.first, right.first, body, float(sign))


def _as_squares(problem: Factorable, form: Form) -> Form | None:
    """The weight of each node in a form that is a positive constant plus weighted squares."""
    squares = {}
    for k, factor in form.items():
        if factor < 0 or not (k == CONSTANT or _is_power(problem.nodes[k], 2)):
            return None
        if factor > 0:
            squares[k if k == CONSTANT else problem.nodes[k].first] = factor
    return squares


def _is_power(node: Node, exponent: float) -> bool:
    return node.kind == POWER and node.exponent == exponent


class Cones:
    """Separates some cones. Each node of theirs must have a column."""

    def __init__(self, cones: list[Cone], column_of: Ints, units: Floats) -> None:
        self.count = len(cones)
        # The kernel gets the cones packed as rows: the columns are v, w and the u_i, the values
        # are the units of v and w and then the c_i, and the lower side is c_0.
        self._cones = Rows.with_pattern([column_of[cone.nodes].tolist() for cone in cones])
        weights = [
            [units[cone.v], units[cone.w], *(enclosed(cone.squares[k])[0] for k in cone.nodes[2:])]
            for cone in cones
        ]
        self._cones.values[:] = [weight for row in weights for weight in row]
        self._cones.lower[:] = [
            enclosed(cone.squares.get(CONSTANT, Fraction(0)))[0] for cone in cones
        ]

    def separate(self, point: Floats) -> Rows:
        return _planes(self._cones, point)


@kernel
def _planes(cones: Rows, point: Floats) -> Rows:
    """The rows a v + b w - sum of c_i p_i u_i >= c_0. `norm` is N, and `skew` is sqrt(w / v)."""
    starts = np.zeros(len(cones.starts), dtype=np.int32)
    columns, values = np.empty(len(cones.values), dtype=np.int32), np.empty(len(cones.values))
    lower, count, at = np.empty(len(cones.lower)), 0, 0
    for i, constant in enumerate(cones.lower):
        first, end = cones.starts[i], cones.starts[i + 1]
        v, w = cones.columns[first], cones.columns[first + 1]
        v_unit, w_unit = cones.values[first], cones.values[first + 1]
        norm = constant
        for entry in range(first + 2, end):
            norm += cones.values[entry] * point[cones.columns[entry]] ** 2
        if not 1 / WIDEST_RANGE < norm < WIDEST_RANGE:
            continue
        v_size = max(point[v] / v_unit, 1 / WIDEST_RANGE)
        w_size = max(point[w] / w_unit, 1 / WIDEST_RANGE)
        skew = min(max(math.sqrt(w_size / v_size), 1 / MOST_SKEW), MOST_SKEW)
        a = math.sqrt(norm * w_unit / v_unit) * skew / 2
        b = norm / (4 * a) * (1 + (end - first + SPARE_ROUNDINGS) * EPSILON)
        miss = norm - a * point[v] - b * point[w]
        if not miss > LEAST_MISS * (norm + a * v_unit):
            continue
        columns[at], values[at] = v, a + b if v == w else a
        at += 1
        if v != w:
            columns[at], values[at] = w, b
            at += 1
        for entry in range(first + 2, end):
            if abs(point[cones.columns[entry]]) > 1 / WIDEST_RANGE:  # else p_i is taken as 0
                columns[at] = cones.columns[entry]
                values[at] = -cones.values[entry] * point[cones.columns[entry]]
                at += 1
        lower[count] = constant
        count += 1
        starts[count] = at
    return Rows(
        starts[: count + 1], columns[:at], values[:at], lower[:count], np.full(count, np.inf)
    )
