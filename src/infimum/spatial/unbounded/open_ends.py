"""Splitting a box that has an infinite side, an *open end*.

The whole line is split at 0. A half-line [l, inf) is split at a finite point, several times as far
out as l. That gives a bounded box, which the search treats as any other, and a half-line on which
the terms that grow fastest stand out more clearly, so that `growth` may close it.

An open end has no width to compare with that of other sides. So each side is measured on the scale
asinh(x / unit), which is linear near 0 and logarithmic far out, and an open end counts as
narrower the further out it begins. No side is then split for ever while another one waits.

In sin(x - y), the sum may be bounded though neither variable is. Then no split of a variable would
narrow it, so if the relaxation errs most there, the sum itself is split.
"""

import numpy as np

from infimum.algebra.registry import PRODUCT
from infimum.algebra.tape import Tape
from infimum.arrays import Floats
from infimum.spatial.branching import (
    NEGLIGIBLE,
    blame_variables,
    divisible_widths,
    nonlinear_variables,
    split_at,
)

STRIDE = 4  # a half-line is cut this many times unit + |end| from its end
FARTHEST = 1e30  # in units; a half-line that begins further out is not split again
LINE_WIDTH = 100.0  # of the whole line on the scale above, which is more than any other side has
HALF_LINE_WIDTH = 8.0  # of a half-line that begins at 0


class OpenEnds:
    """Splits the boxes of one tape while they have open ends."""

    def __init__(self, tape: Tape, uses_lp: bool) -> None:
        self.tape = tape
        # A linear program is exact in the other variables, which may therefore stay unbounded.
        self.eligible = nonlinear_variables(tape) if uses_lp else np.ones(tape.size, dtype=bool)

    def are_in(self, box: Floats) -> bool:
        """Whether a variable that needs bounds lacks one."""
        return bool(np.isinf(box[: self.tape.size][self.eligible]).any())

    def stand_in(self, box: Floats) -> Floats:
        """The box, with each infinite side ending where it would be cut."""
        if np.isfinite(box).all():
            return box
        nearest = np.clip(0, box[:, :1], box[:, 1:])
        reach = STRIDE * (self.tape.unit[:, None] + np.abs(nearest))
        return np.where(np.isinf(box), nearest + reach * [-1, 1], box)

    def split(self, box: Floats, scores: Floats | None) -> list[Floats]:
        """Two parts of the box, the one nearer to 0 last; none if it is too far out.

        `scores` are the `violations` of the relaxation's solution, if it has one.
        """
        n, finite = self.tape.size, self.stand_in(box)
        widths = divisible_widths(finite, self.tape.unit)
        ends = np.arcsinh(finite / self.tape.unit[:, None])  # from here on, all is on that scale
        distance = np.abs(np.clip(0, ends[:, 0], ends[:, 1]))  # of each side from 0
        open_ends = np.isinf(box).sum(axis=1)
        spans = np.select(
            [open_ends == 2, open_ends == 1],
            [LINE_WIDTH, HALF_LINE_WIDTH / (1 + distance) ** 2],
            np.where(widths > 0, ends[:, 1] - ends[:, 0], 0.0),
        )
        if scores is not None and (operand := self._bounded_sum(box, scores, spans)) is not None:
            return _halves(box, operand, float(box[operand].mean()))
        is_too_far = (open_ends == 1) & (distance > np.arcsinh(FARTHEST))
        if (is_too_far[:n] & self.eligible).any():
            return []
        priorities = np.where(self.eligible, spans[:n], 0.0)
        if scores is not None:
            shares = np.nan_to_num(spans / LINE_WIDTH).clip(NEGLIGIBLE, 1)
            guided = priorities * np.nan_to_num(blame_variables(self.tape, scores, widths, shares))
            if guided.max() > NEGLIGIBLE:
                priorities = guided
        k = int(priorities.argmax())
        return _halves(box, k, _cut(box[k], finite[k], ends[k], self.tape.unit[k]))

    def split_free_variable(self, box: Floats) -> list[Floats]:
        """Split at 0 a variable that has no bound at all; no parts if there is none.

        This is for a linear program that proves nothing. Its proof needs the reduced cost of such a
        variable to be exactly 0, which rounding hides. On a half-line, the right sign is enough.
        """
        free = np.flatnonzero(np.isinf(box[: self.tape.size]).all(axis=1))
        return _halves(box, int(free[0]), 0.0) if len(free) > 0 else []

    def _bounded_sum(self, box: Floats, scores: Floats, spans: Floats) -> int | None:
        """The operand of the node with the top score, if it is a bounded sum of unbounded terms."""
        tape, k = self.tape, int(scores.argmax())
        operands = [tape.first[k], tape.second[k]] if tape.kind[k] == PRODUCT else [tape.first[k]]
        widest = int(max(operands, key=lambda operand: spans[operand]))
        terms = tape.term[tape.starts[widest] : tape.starts[widest + 1]]
        is_divisible = np.isfinite(box[widest]).all() and spans[widest] > 0
        is_suitable = scores[k] > NEGLIGIBLE and is_divisible and np.isinf(box[terms]).any()
        return widest if is_suitable else None


def _cut(side: Floats, finite: Floats, ends: Floats, unit: float) -> float:
    """Where to split a side. `finite` is its stand-in, and `ends` is that on the scale above."""
    lower, upper = side
    if np.isinf(side).any():
        return 0.0 if lower < 0 < upper else float(finite[0] if np.isinf(lower) else finite[1])
    middle = unit * np.sinh(ends.mean())
    return float(middle if lower < middle < upper else side.mean())


def _halves(box: Floats, k: int, cut: float) -> list[Floats]:
    below, above = split_at(box, k, cut, cut)
    return [above, below] if cut > 0 else [below, above]
