"""The reason "rows": a sum of linear inequalities, each of which the checker derives itself.

A row names a term w, a multiplier m, and at most two numbers as a hint. What it stands for depends
on the term:

    w = c + sum of c_j u_j   [w, m]         m (w - sum of c_j u_j) = m c
    w = u v                  [w, m, a, b]   m (w - b u - a v) >= -m a b
    w = f(u)                 [w, m, s]      m (w - s u) >= the least of m (f(u) - s u) on the box

The second is McCormick's inequality m (u - a)(v - b) >= 0, for which the box must fix the signs of
both factors. The third gives tangents and secants. If u is whole, only its whole values count,
which gives the secants between neighbouring whole numbers.

The rows add up, without rounding, to one inequality: sum of r_j w_j >= c. If the left side stays
below c on the whole box, the box is empty. And each r_k w_k is at least c less the most that the
other terms can be. This one rule gives the bound of a linear program from its multipliers, however
inexact they are, as well as tightening by reduced costs and propagation through a sum.
"""

import math
from typing import Any, NamedTuple

from flint import fmpq

from infimum.proofs.boxes import Box, Empty, Finding
from infimum.proofs.functions import function, offsets
from infimum.proofs.terms import ZERO, Form, Term
from infimum.proofs.values import Flaw, double, exact, fields, index, items, rational, short


class Row(NamedTuple):
    """m (w - the sum of the slopes times the operands of w) >= m side, for a multiplier m."""

    slopes: tuple[fmpq, ...]
    side: fmpq


class Inequality(Finding):
    """The sum of r_j w_j is at least `constant`, with the r_j of `form`.

    The sign of a fraction is read off its numerator `p`, which is quicker than a comparison.
    """

    def __init__(self, box: Box, form: Form, constant: fmpq) -> None:
        self.form = form
        self._most: Form = {}  # of each r_j w_j on the box, if that is finite
        self._unlimited: set[int] = set()
        self._room = -constant  # by which the finite ones together may exceed the constant
        for k, factor in form.items():
            if not factor:
                continue
            end = box.upper[k] if factor.p > 0 else box.lower[k]
            if math.isinf(end):
                self._unlimited.add(k)
            elif end:
                self._most[k] = factor * rational(end)
                self._room = short(self._room + self._most[k])

    def closes(self) -> bool:
        return not self._unlimited and self._room.p < 0

    def excludes(self, k: int, start: float, end: float) -> bool:
        """Strictly between the ends, r_k w_k is below its value at the better one of them."""
        factor = self.form.get(k, ZERO)
        best = end if factor.p > 0 else start
        if not factor or math.isinf(best) or not self._unlimited <= {k}:
            return False
        room_of_others = self._room - self._most.get(k, ZERO)
        return bool((room_of_others + factor * rational(best)).p <= 0)


def rows(box: Box, argument: object) -> Finding:
    """Derive the rows that the argument names, and add them up."""
    weighted: list[tuple[int, fmpq, Row]] = []
    of_sums: Form = {}  # their multipliers; a long sum is gone through once, however often named
    for line in items(argument):
        k, multiplier = fields(items(line)[:2], 2)
        term, multiplier = box.terms.all[index(k, len(box.lower))], exact(multiplier)
        if not multiplier:
            continue
        if term.operator == "variable":
            raise Flaw(f"{box.name(k)} is a variable, and has no row")
        if term.operator == "+":
            fields(line, 2)
            of_sums[k] = short(of_sums.get(k, ZERO) + multiplier)
        elif term.operator == "*":
            weighted.append((k, multiplier, _row_of_product(box, term, multiplier, line)))
        elif row := _row_of_function(box, term, multiplier, line):
            weighted.append((k, multiplier, row))
        else:
            return Empty()
    for k, multiplier in of_sums.items():
        term = box.terms.all[k]
        weighted.append((k, multiplier, Row(term.factors, fmpq(term.constant))))
    return _added_up(box, weighted)


def _added_up(box: Box, weighted: list[tuple[int, fmpq, Row]]) -> Inequality:
    """The sum of some rows, each with the number of its term and its multiplier."""
    form: Form = {}
    constant = ZERO
    for k, multiplier, (slopes, side) in weighted:
        constant = short(constant + multiplier * side)
        form[k] = short(form.get(k, ZERO) + multiplier)
        for operand, slope in zip(box.terms.all[k].operands, slopes, strict=True):
            form[operand] = short(form.get(operand, ZERO) - multiplier * slope)
    return Inequality(box, form, constant)


def _row_of_product(box: Box, term: Term, multiplier: fmpq, line: list[Any]) -> Row:
    """McCormick's inequality at the corner (a, b)."""
    k, _, a, b = fields(line, 4)
    (u, v), a, b = term.operands, double(a), double(b)
    u_above, u_below = box.lower[u] >= a, box.upper[u] <= a
    v_above, v_below = box.lower[v] >= b, box.upper[v] <= b
    if multiplier.p > 0:
        holds = (u_above and v_above) or (u_below and v_below)
    else:
        holds = (u_above and v_below) or (u_below and v_above)
    if not holds:
        raise Flaw(f"the row of term {k} at the corner ({a!r}, {b!r}) does not hold on this box")
    of_u, of_v = rational(b), rational(a)
    return Row((of_u, of_v), -of_u * of_v)


def _row_of_function(box: Box, term: Term, multiplier: fmpq, line: list[Any]) -> Row | None:
    """A line of the given slope below or above the graph; None if the box has no part of that."""
    k, _, slope = fields(line, 3)
    [u], slope = term.operands, double(slope)
    least, most = offsets(function(term.operator, term.exponent), slope, box[u], box.terms.whole[u])
    if least > most:
        return None
    side = least if multiplier.p > 0 else most
    if math.isinf(side):
        raise Flaw(f"no line of the given slope bounds term {k} on this box")
    return Row((rational(slope),), rational(side))
