"""Which cuts a model gets, and the linear program that takes them.

Cuts make each box dearer and the tree smaller. In a nonconvex continuous model the splits that are
needed anyway also refine the tangents, so such a model gets cuts only if it has a convex quadratic
or several cones. Splitting an integer refines nothing else, so a model with integers always gets
them.
"""

from functools import partial

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model
from infimum.algebra.registry import SUM
from infimum.algebra.tape import Tape
from infimum.arrays import Floats, Ints
from infimum.clock import watched
from infimum.rigorous.intervals import REALS
from infimum.rigorous.small_lp import SmallLP
from infimum.spatial.cuts.coefficients import tighten_coefficients
from infimum.spatial.cuts.cones import Cone, Cones, find_cones, pressures
from infimum.spatial.cuts.pool import CuttingLP, Separator
from infimum.spatial.cuts.projection import ABSENT, Projection
from infimum.spatial.cuts.quadratics import (
    BLOCKS_PER_LOOK,
    add_squares,
    convex_sums,
    is_true_product,
)
from infimum.spatial.cuts.ratios import add_ratios
from infimum.spatial.cuts.tangents import Tangents
from infimum.spatial.integers.integrality import integral_nodes
from infimum.spatial.relaxation import Relaxation, Side, bounded_sides
from infimum.spatial.strategy import Strategy

BYTES_PER_PLACE = 30  # in a pool, which two children share
MIN_CONES = 3  # of a continuous model; splits deal with fewer as quickly


class OuterApproximation:
    """The convex parts of one problem. Make it before redundant nodes are added.

    Attributes:
        watched: Further nodes that are to be minimised or maximised, and so need a column.
        pool_bytes: About what the cuts add to the memory of an open node.
    """

    def __init__(self, model: Model, problem: Factorable, strategy: Strategy) -> None:
        self.model = model
        self.problem = problem
        self.strategy = strategy
        self.watched: list[int] = []
        self.pool_bytes = 0
        self._integer = np.array([variable.integer for variable in model.variables], dtype=bool)
        self._sides = bounded_sides(problem)
        self._sums = []
        if strategy.cuts and strategy.convex_quadratics:
            self._sums = convex_sums(problem, self._sides, self._integer)
        self._replaced = [convex.node for convex in self._sums if convex.is_replaced]

    @property
    def other_sides(self) -> list[Side]:
        """The `bounded_sides` of the problem, but for those that get squares."""
        with_squares = {(convex.node, convex.sign) for convex in self._sums}
        return [side for side in self._sides if side not in with_squares]

    def replaces_all_products(self) -> bool:
        """Whether squares stand in for every product, so that nothing should be built on those."""
        replaced = [convex for convex in self._sums if convex.is_replaced]
        covered = {term for convex in replaced for block in convex.blocks for term in block.terms}
        return bool(covered) and all(
            k in covered or not is_true_product(self.problem, node)
            for k, node in enumerate(self.problem.nodes)
        )

    def add_nodes(self) -> None:
        """Add the nodes that show convex parts to the problem."""
        if self.strategy.cuts and self.strategy.ratios:
            add_ratios(self.problem)
        for convex in watched(self._sums, BLOCKS_PER_LOOK):
            add_squares(self.problem, convex, self._integer)

    def attach(self, relaxation: Relaxation, root: Floats) -> None:
        """Let the relaxation add cuts from now on, if they should pay. They hold within `root`."""
        strategy, problem, tape = self.strategy, self.problem, relaxation.tape
        if not strategy.cuts:
            return
        cones = find_cones(problem, root) if strategy.cones else []
        if not (self._integer.any() or self._sums or self._has_convex_cones(cones, root)):
            return
        needed = [problem.objective, *self.watched, *(k for cone in cones for k in cone.nodes)]
        needed += [k for k in problem.constraints if tape.kind[k] != SUM]
        projection = Projection(tape, relaxation.rows, needed, self._replaced)
        relaxation.lp = self._cutting_lp(tape, root, projection, cones)
        self.pool_bytes = BYTES_PER_PLACE * relaxation.lp.places

    def _cutting_lp(
        self, tape: Tape, root: Floats, projection: Projection, cones: list[Cone]
    ) -> CuttingLP:
        """The smaller program, with the sources of cuts that the strategy allows."""
        strategy, integral = self.strategy, integral_nodes(self.model, self.problem)
        separators: list[Separator] = [Cones(cones, projection.column_of, tape.unit)]
        if strategy.tangents:
            has_secants = integral if strategy.secants else np.zeros_like(integral)
            separators.append(Tangents(tape, root, projection, has_secants))
        tighten = None
        if strategy.coefficients and self._integer.any():
            signs, is_whole = self._limited_sides(projection), integral[projection.nodes]
            tighten = partial(tighten_coefficients, signs=signs, integral=is_whole)
        lp = SmallLP(tape.unit[projection.nodes], strategy.dense_simplex)
        return CuttingLP(lp, projection, separators, self.problem.objective, tighten)

    def _has_convex_cones(self, cones: list[Cone], root: Floats) -> bool:
        """Whether there are several cones of which the model needs only the inside."""
        if len(cones) < MIN_CONES:
            return False
        signs = pressures(self.problem, self._sides, root)
        return sum(signs[cone.node] == {cone.sign} for cone in cones) >= MIN_CONES

    def _limited_sides(self, projection: Projection) -> Ints:
        """The `signs` of `tighten_coefficients`, for the inequalities that have no column."""
        ranges = np.array([self.problem.ranges.get(k, REALS) for k in projection.owners.tolist()])
        # Such a row holds the negated terms of its sum, so its sides are swapped.
        has_lower, has_upper = np.isfinite(ranges.reshape(-1, 2)).T
        signs = np.select([has_lower == has_upper, has_lower], [0, 1], -1)
        return np.where(projection.column_of[projection.owners] == ABSENT, signs, 0)
