"""The search of `constrained_search`, with a proof.

A proof starts from the model's own bounds. So the root is narrowed again here, by all linear rows,
including those that only bound one variable.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.problems import dense_qcqp
from infimum.problems.structure import Dense
from infimum.proofs.quadratic.lagrangian import least_rise
from infimum.proofs.values import rational
from infimum.quadratic.constrained_dnn import ConstrainedDNN
from infimum.quadratic.constrained_search import ConstrainedSteps, Region
from infimum.quadratic.first_order import FloorOf
from infimum.quadratic.lifted_cuts import PRODUCT, QUADRATIC, TRIANGLE
from infimum.quadratic.proving.leaves import Draft, Forms, Terms
from infimum.quadratic.proving.record import PLAIN_LEAF
from infimum.quadratic.proving.steps import Proving
from infimum.rigorous.linear_rows import implied_box
from infimum.rigorous.safe_lp import LARGEST_DUAL, SMALLEST_DUAL
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits

LINEAR_ROWS = "linear rows"


class ProvingConstrainedSteps(Proving[Region], ConstrainedSteps):
    """Narrows by the reason `linear rows`, and leaves out middles by the reason `semidefinite`."""

    def __init__(
        self,
        structure: Dense,
        limits: Limits,
        value_of: Callable[[Floats], float],
        floor_of: FloorOf,
    ) -> None:
        ConstrainedSteps.__init__(self, structure.problem, limits, value_of, floor_of)
        self.forms = forms = Forms(structure.exact)
        self.root = Region(forms.problem.sides)
        # The rows that narrow a box one at a time, with their signs. An equation has both.
        self._rows = np.concatenate([forms.linear, forms.equations])
        self._signs = np.repeat([1, -1], [len(forms.linear), len(forms.equations)])
        # The linear rows of the `DenseQCQP`, and those that `lifted_cuts` takes as forms.
        self._in_problem = np.flatnonzero(np.count_nonzero(forms.vectors[:, 1:], axis=1) > 1)
        self._in_cuts = np.setdiff1d(self._in_problem, forms.equations)

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        self.record.visit(node)
        box = self._narrowed_by_each_row(node.region.box)
        if box is None:
            self.record.close(np.inf, PLAIN_LEAF)
            return None
        narrowed = self._ranges.narrowed(box)
        sums = [self._sum_of(duals) for duals in self._ranges.duals]
        if narrowed is None:
            self.record.close(np.inf, ["leaf", LINEAR_ROWS, sums])
            return None
        self.record.narrow(box, narrowed, LINEAR_ROWS, sums)
        return replace(node.region, box=narrowed)

    def branch(self, region: Region) -> list[Region]:
        if region.parts:
            assert self.leaf is not None
            (_, end), (start, _) = sorted(region.parts)
            step = ["split", region.variable, float(end)]
            if end < start:
                step += [float(start), self.reason, self.leaf.argument()]
            first, second = region.parts
            self.record.split(step, is_upper_first=first > second)
        return ConstrainedSteps.branch(self, region)

    def box_of(self, region: Region) -> Floats:
        return region.box

    def draft_of(self, relaxation: ConstrainedDNN) -> Draft:
        """The relaxation's rows are normalised, so their multipliers are scaled back."""
        _, dual, cuts, multipliers, _ = relaxation.warm_start()
        kinds, names = cuts[:, 0], cuts[:, 1:]
        numbers, units = self._forms_of(relaxation.problem)
        p, q = names[kinds == PRODUCT, :2].T
        weights = multipliers[kinds == PRODUCT] * units[p] * units[q]
        products = Terms.products(numbers[p], numbers[q], weights)

        used = names[kinds == QUADRATIC, 0]
        rows, change = self.forms.curved[used], self.centred.change
        matrices = self.forms.problem.rows[rows].toarray().reshape(-1, len(change), len(change))
        units = _units(relaxation.problem.quadratic.functions[used], change.T @ matrices @ change)
        curved = Terms.products(0, self.forms.of_row(rows), multipliers[kinds == QUADRATIC] * units)

        triangles = Terms.triangles(names[kinds == TRIANGLE], multipliers[kinds == TRIANGLE])
        return Draft(
            products.joined(curved), triangles, corner=dual[0, 0], scales=relaxation.scales
        )

    def _narrowed_by_each_row(self, box: Floats) -> Floats | None:
        """Propagate through the linear rows, with a step for each pass. None if nothing is left."""

        def note(after: Floats, ends: Floats) -> None:
            """A row is used if one of the ends that it implies has become a new side."""
            nonlocal box
            used = ((ends[..., None] == after) & (after != box)).any(axis=(1, 2))
            pairs = np.column_stack([self._rows[used], self._signs[used]])
            self.record.narrow(box, after, LINEAR_ROWS, [[pair] for pair in pairs.tolist()])
            box = after

        vectors = self._signs[:, None] * self.forms.vectors[self._rows]
        return implied_box(vectors, box, observe=note)

    def _sum_of(self, duals: Floats) -> list[tuple[int, float]]:
        """The rows and multipliers that `rigorous.safe_lp` uses of these duals."""
        is_usable = (np.abs(duals) > SMALLEST_DUAL) & (np.abs(duals) < LARGEST_DUAL)
        used = is_usable & (self.problem.linear.equations | (duals > 0))
        return list(zip(self._in_problem[used].tolist(), duals[used].tolist(), strict=True))

    def _forms_of(self, centred: dense_qcqp.Centred) -> tuple[Ints, Floats]:
        """For each form of `lifted_cuts`, its number in the proof and the ratio of the two."""
        variables = np.arange(1, self.size + 1)
        bounds = np.concatenate([[0], variables, -variables])
        normalised = centred.linear.functions[~centred.linear.equations]
        units = _units(normalised, self.forms.vectors[self._in_cuts] @ self.centred.change)
        numbers = np.concatenate([bounds, self.forms.of_row(self._in_cuts)])
        return numbers, np.concatenate([np.ones(len(bounds)), units])

    def _parabola(
        self, variable: int, centred: dense_qcqp.Centred, relaxation: ConstrainedDNN
    ) -> tuple[float, float]:
        """The t and g of f >= t + g (1 - z^2), as the leaf proves them."""
        assert self.leaf is not None
        return self.leaf.bound, self.leaf.concavity(variable)

    def _parts(
        self, box: Floats, variable: int, centred: dense_qcqp.Centred, relaxation: ConstrainedDNN
    ) -> tuple[tuple[float, float], ...]:
        """The search maps the box to z with rounding, so the part left out is checked exactly."""
        parts = super()._parts(box, variable, centred, relaxation)
        (lower, end), (start, upper) = sorted(parts)
        bound, concavity = map(rational, self._parabola(variable, centred, relaxation))
        if bound + concavity * least_rise(lower, upper, end, start) >= rational(self.best.value):
            return parts
        middle = centred.middle[variable]
        halves = (lower, middle), (middle, upper)
        return halves if parts[0] < parts[1] else halves[::-1]


def _units(normalised: Floats, plain: Floats) -> Floats:
    """For each function, the ratio of its two sizes. It is 0 for a function that is 0."""
    axes = tuple(range(1, plain.ndim))
    sizes = np.abs(plain).sum(axis=axes)
    return np.abs(normalised).sum(axis=axes) / np.where(sizes > 0, sizes, np.inf)
