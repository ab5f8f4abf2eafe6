"""The reason "range": interval arithmetic on the definition of one product or function.

Let w = u v or w = f(u). The ranges of the operands give an interval that holds w. So w cannot lie
outside it, and if that interval misses the range of w, the box is empty.

The same test works backwards, without any inverse function. An operand cannot lie in some part of
its range if the box becomes empty when the operand is confined to that part.
"""

import math

from flint import arb

from infimum.proofs.boxes import Box, Finding
from infimum.proofs.functions import function, offsets
from infimum.proofs.values import EMPTY, Flaw, Interval, enclosure, hull, index


class Range(Finding):
    """What the definition of the term with the number `argument` shows."""

    def __init__(self, box: Box, argument: object) -> None:
        self.box, self.number = box, index(argument, len(box.lower))
        self.term = box.terms.all[self.number]
        if self.term.operator in ("variable", "+"):
            raise Flaw(f"{box.name(self.number)} is neither a product nor a function")

    def closes(self) -> bool:
        return self._misses([self.box[k] for k in self.term.operands])

    def excludes(self, k: int, start: float, end: float) -> bool:
        """Forwards for the term itself. For an operand, by the domain, or else backwards."""
        box, term = self.box, self.term
        if k == self.number:
            least, most = self._values([box[j] for j in term.operands])
            return least >= end or most <= start
        if term.operator != "*" and k in term.operands:
            first, last = function(term.operator, term.exponent).domain
            if end <= first or start >= last:
                return True
        part = max(start, box.lower[k]), min(end, box.upper[k])
        return self._misses([part if j == k else box[j] for j in term.operands])

    def _misses(self, operands: list[Interval]) -> bool:
        """Whether the term cannot meet its range, if its operands lie in these intervals."""
        (least, most), (lower, upper) = self._values(operands), self.box[self.number]
        return least > most or least > upper or most < lower

    def _values(self, operands: list[Interval]) -> Interval:
        if any(lower > upper for lower, upper in operands):
            return EMPTY
        if self.term.operator == "*":  # its extremes lie at the corners
            return hull([_times(a, b) for a in operands[0] for b in operands[1]])
        return offsets(function(self.term.operator, self.term.exponent), 0.0, operands[0])


def _times(a: float, b: float) -> Interval:
    """Enclose the product of two ends. Zero times an infinite end is zero."""
    if a == 0 or b == 0:
        return 0.0, 0.0
    if math.isinf(a) or math.isinf(b):
        return a * b, a * b
    return enclosure(arb(a) * arb(b))
