"""The linear relaxation of a problem, ready to be solved on any box.

The linear program has a column for each node of the tape, between the bounds that the box gives
it. Its rows hold wherever each node has its true value, so its minimum is a lower bound. They are
of two kinds.

The rows of `mccormick` tie each node to its operands. They treat each product on its own, and so
miss that a sum such as x^2 - xy + y^2 is convex as a whole.

So each sum that is the objective or a constraint is tested for convexity once, by its interval
Hessian on the root's box. A convex function lies above its tangent planes, and two of those become
rows: one at the incumbent, and one at the parent's relaxed solution.

`rigorous.safe_lp` solves the program, and proves its bound from the duals.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.registry import SUM
from infimum.algebra.tape import Tape, node_values
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.rigorous.safe_lp import Rows, SafeLP, Solution
from infimum.rigorous.small_lp import SmallLP
from infimum.rigorous.substitution import KEPT, Substitution
from infimum.search.loop import Incumbent
from infimum.spatial.alphabb import eigenvalue_alphas, tangent
from infimum.spatial.cuts.pool import CuttingLP
from infimum.spatial.derivatives import hessian
from infimum.spatial.integers.secants import Secants
from infimum.spatial.mccormick import fill_rows, row_pattern
from infimum.spatial.propagation import natural_extension

TANGENTS = 2  # to each convex sum: one for each hint
CONVEX = 1e-9  # an alpha this small, relative to the Hessian, is rounding

# What the test for convexity may cost.
MAX_CONVEX_VARIABLES = 1000  # its Hessians are dense
CONVEXITY_WORK = 2e7  # matrix entries, in all
NODES_PER_SWEEP = 10  # a Hessian sweeps the tape roughly once for this many of its nodes

# The work of a node besides its programs; see `SafeLP.work`.
LOAD_WORK = 300
LOAD_WORK_PER_ROW = 0.5

# A node and a sign. The problem presses sign * node down, so it is this that needs an
# underestimate: the sign is 1 for the objective or an upper limit, and -1 for a lower limit.
Side = tuple[int, float]


class _ConvexSide(NamedTuple):
    node: int
    sign: float
    alphas: Floats  # tiny shifts that make up for rounding in the test


def bounded_sides(problem: Factorable) -> list[Side]:
    """The objective, and each finite side of each constraint."""
    sides = [(problem.objective, 1.0)]
    for node in problem.constraints:
        lower, upper = problem.ranges[node]
        if math.isfinite(lower):
            sides.append((node, -1.0))
        if math.isfinite(upper):
            sides.append((node, 1.0))
    return sides


class Relaxation:
    """One linear program, whose coefficients are written anew for each box.

    Args:
        tape: The problem.
        box: It must contain all later boxes.
        sides: The nodes to test for convexity, as `bounded_sides` lists them.
        clock: Limits the time of each solve.
        dense: Whether a small program goes to the dense simplex method before HiGHS.
        substitute: Whether the dense method works without the columns of the sums.
    """

    def __init__(
        self,
        tape: Tape,
        box: Floats,
        sides: list[Side],
        clock: Clock,
        dense: bool = False,
        substitute: bool = False,
    ) -> None:
        self.tape = tape
        self.clock = clock
        self._convex = _convex_sides(tape, box, sides)
        pattern = row_pattern(tape)
        gone = _sums_to_substitute(tape, pattern) if substitute else None
        self.lp: SafeLP | CuttingLP = SmallLP(tape.unit, gone=gone) if dense else SafeLP(tape.unit)
        self._first_tangent = len(pattern)
        for side in self._convex:
            pattern += [[side.node, *range(tape.size)]] * TANGENTS
        self.rows = Rows.with_pattern(pattern)
        self.secants: Secants | None = None  # for a model with integers, set by its steps
        self._loads = 0
        self._incumbent = Incumbent()
        self._at_incumbent: Floats = np.zeros(len(box))  # the value of each node there

    @property
    def work(self) -> float:
        """An estimate of the time of all programs so far, from counts alone."""
        work_of_load = LOAD_WORK + LOAD_WORK_PER_ROW * len(self.rows.lower)
        return self._loads * work_of_load + self.lp.work

    def load(self, box: Floats, hints: tuple[Floats, Floats], basis: Any = None) -> None:
        """Set up the relaxation on a box, with tangents at two vectors of node values."""
        self._loads += 1
        fill_rows(self.tape, box, *hints, self.rows)
        if self.secants is not None:
            self.secants.fill(box, hints, self.rows)
        row = self._first_tangent
        for side in self._convex:
            for hint in hints:
                self._fill_tangent(row, side, box, hint)
                row += 1
        self.lp.load(self.rows, box, basis)

    def load_near(
        self, box: Floats, incumbent: Incumbent, hint: Floats | None = None, basis: Any = None
    ) -> None:
        """`load`, with tangents at the incumbent, and at `hint` if there is one."""
        if incumbent.point is not None and incumbent is not self._incumbent:
            values = node_values(self.tape, incumbent.point)
            self._incumbent = incumbent
            self._at_incumbent = np.nan_to_num(values, posinf=0, neginf=0)
        self.load(box, (self._at_incumbent, self._at_incumbent if hint is None else hint), basis)

    def minimize(self, node: int, sign: float = 1.0) -> Solution:
        """Minimise `sign` times a node over the relaxation that is loaded."""
        return self.lp.minimize(node, sign, self.clock.remaining)

    def _fill_tangent(self, row: int, side: _ConvexSide, box: Floats, hint: Floats) -> None:
        """Write the row sign * node - slopes'x >= intercept."""
        n = self.tape.size
        point = np.clip(hint[:n], box[:n, 0], box[:n, 1])
        slopes, intercept = tangent(self.tape, box, side.node, side.sign, side.alphas, point)
        first, end = self.rows.starts[row], self.rows.starts[row + 1]
        self.rows.values[first] = side.sign
        self.rows.values[first + 1 : end] = -slopes
        self.rows.lower[row] = intercept


def _sums_to_substitute(tape: Tape, pattern: list[list[int]]) -> Substitution:
    """Each sum of other nodes than sums, with its row in the pattern of `mccormick`."""
    row_of, is_sum = np.full(len(tape.kind), KEPT), (tape.kind == SUM).tolist()
    for i, (node, *terms) in enumerate(pattern):
        if is_sum[node] and terms and not any(is_sum[term] for term in terms):
            row_of[node] = i
    return Substitution.of(row_of)


def _convex_sides(tape: Tape, box: Floats, sides: list[Side]) -> list[_ConvexSide]:
    """The sums among `sides` that are convex on the box, and that gain from tangents."""
    if tape.size > MAX_CONVEX_VARIABLES:
        return []
    work_of_one = len(box) * len(box) / NODES_PER_SWEEP + tape.size**2 + 1
    affordable = 1 + int(CONVEXITY_WORK / work_of_one)
    sums = [(node, sign) for node, sign in sides if tape.kind[node] == SUM]
    ranges = natural_extension(tape, box)
    off_diagonal = ~np.eye(tape.size, dtype=bool)
    units = tape.unit[: tape.size]  # powers of two, so that scaling by them rounds nothing
    convex = []
    for node, sign in sums[:affordable]:
        matrix = hessian(tape, ranges, node) * np.outer(units, units)[..., None] / tape.unit[node]
        if sign < 0:
            matrix = -matrix[..., ::-1]  # negating an interval swaps its ends
        # A sum of functions of one variable each has tangents already, term by term.
        separable = not matrix[off_diagonal].any()
        if separable or not np.isfinite(matrix).all():
            continue
        alphas = eigenvalue_alphas(matrix)
        if alphas.max() <= CONVEX * np.abs(matrix).max():
            convex.append(_ConvexSide(node, sign, alphas * tape.unit[node] / units**2))
    return convex
