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
from typing import Any

from flint import fmpq

from infimum.proofs.boxes import Box, Empty, Finding
from infimum.proofs.functions import function, offsets
from infimum.proofs.terms import ZERO, Form, Term
from infimum.proofs.values import (
    Flaw,
    double,
    exact,
    fields,
    index,
    items,
    rational,
    short,
)


class Inequality(Finding):
    """The sum of r_j w_j is at least `constant`, with the r_j of `form`."""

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
        factor = self.form.get(k, ZERO)
        best = end if factor.p > 0 else start  # r_k w_k stays strictly below r_k times this
        if not factor or math.isinf(best) or not self._unlimited <= {k}:
            return False
        return bool((self._room - self._most.get(k, ZERO) + factor * rational(best)).p <= 0)


def rows(box: Box, argument: object) -> Finding:
    """Add the rows up."""
    form: Form = {}
    constant = ZERO
    for row in items(argument):
        k, multiplier = fields(items(row)[:2], 2)
        term, multiplier = box.terms.all[index(k, len(box.lower))], exact(multiplier)
        if not multiplier:
            continue
        if term.operator == "+":
            fields(row, 2)
            slopes, side = term.factors, term.constant
        elif term.operator == "*":
            slopes, side = _corner(box, term, multiplier, row)
        elif term.operator == "variable":
            raise Flaw(f"{box.name(k)} is a variable, and has no row")
        else:
            [u], slope = term.operands, double(fields(row, 3)[2])
            f = function(term.operator, term.exponent)
            least, most = offsets(f, slope, box[u], box.terms.whole[u])
            if least > most:  # the function is defined nowhere on the box
                return Empty()
            end = least if multiplier.p > 0 else most
            if math.isinf(end):
                raise Flaw(f"no line of the given slope bounds term {k} on this box")
            slopes, side = (rational(slope),), rational(end)
        constant = short(constant + multiplier * side)
        form[k] = short(form.get(k, ZERO) + multiplier)
        for operand, factor in zip(term.operands, slopes, strict=True):
            form[operand] = short(form.get(operand, ZERO) - multiplier * factor)
    return Inequality(box, form, constant)


def _corner(
    box: Box, term: Term, multiplier: fmpq, row: list[Any]
) -> tuple[tuple[fmpq, ...], fmpq]:
    """The slopes and the side of McCormick's inequality."""
    k, _, a, b = fields(row, 4)
    (u, v), a, b = term.operands, double(a), double(b)
    u_above, u_below = box.lower[u] >= a, box.upper[u] <= a
    v_above, v_below = box.lower[v] >= b, box.upper[v] <= b
    if multiplier.p > 0:
        holds = (u_above and v_above) or (u_below and v_below)
    else:
        holds = (u_above and v_below) or (u_below and v_above)
    if not holds:
        raise Flaw(f"the row of term {k} at the corner ({a!r}, {b!r}) does not hold on this box")
    slopes = rational(b), rational(a)
    return slopes, -slopes[0] * slopes[1]
