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
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits


class ProvingConstrainedSteps(Proving[Region], ConstrainedSteps):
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
        # The rows that narrow a box, with each equation twice.
        self._rows = np.concatenate([forms.linear, forms.equations])
        self._vectors = np.vstack([forms.vectors[forms.linear], -forms.vectors[forms.equations]])
        # Those that `lifted_cuts` takes as forms.
        variables = np.count_nonzero(forms.vectors[:, 1:], axis=1)
        self._in_cuts = np.setdiff1d(np.flatnonzero(variables > 1), forms.equations)

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        self.record.visit(node)
        before = node.region.box

        def note(after: Floats, ends: Floats) -> None:
            nonlocal before
            is_new = (ends[..., None] == after) & (after != before)
            rows = np.unique(self._rows[is_new.any(axis=(1, 2))])
            self.record.narrow(before, after, "linear rows", rows.tolist())
            before = after

        box = implied_box(self._vectors, before, observe=note)
        if box is None:
            self.record.close(np.inf, PLAIN_LEAF)
            return None
        return replace(node.region, box=box)

    def branch(self, region: Region) -> list[Region]:
        if region.parts:
            assert self.leaf is not None
            (_, end), (start, _) = sorted(region.parts)
            step = ["split", region.variable, float(end)]
            if end < start:
                step += [float(start), self.reason, self.leaf.argument()]
            self.record.split(step, is_upper_first=region.parts[0] > region.parts[1])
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
        return Draft(products.joined(curved), triangles, corner=dual[0, 0], scales=relaxation.scales)

    def _forms_of(self, centred: dense_qcqp.Centred) -> tuple[Ints, Floats]:
        """For each form of `lifted_cuts`, its number in the proof, and the factor between the two."""
        variables = np.arange(1, self.size + 1)
        bounds = np.concatenate([[0], variables, -variables])
        normalised = centred.linear.functions[~centred.linear.equations]
        units = _units(normalised, self.forms.vectors[self._in_cuts] @ self.centred.change)
        numbers = np.concatenate([bounds, self.forms.of_row(self._in_cuts)])
        return numbers, np.concatenate([np.ones(len(bounds)), units])

    def _parabola(
        self, variable: int, centred: dense_qcqp.Centred, relaxation: ConstrainedDNN
    ) -> tuple[float, float]:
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
