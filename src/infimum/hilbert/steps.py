"""Algorithm 1 as steps of the search loop. A lift is a branching with a single child."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from infimum.hilbert.bounding import ConcavePart, lmi_bound
from infimum.hilbert.functional import Functional, StepFunction
from infimum.hilbert.moments import (
    Minimum,
    Slabs,
    is_infeasible,
    linear,
    minimize_convex,
    moment_range,
)
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent

NARROWEST = 1e-9
RANGE_ACCURACY = 1e-5


@dataclass(frozen=True)
class Variant:
    """Departures from the paper. With all of them off, this is its algorithm."""

    moment_cuts: bool = True  # bound over the functions in C; branch on negative eigenvectors
    sharp_truncation: bool = True
    symmetry: bool = True
    polish: bool = True


PLAIN = Variant(False, False, False, False)


@dataclass(frozen=True)
class Region:
    """The functions in C whose coefficients up to `order` lie in `slabs`: the paper's X_M(A)."""

    order: int
    slabs: Slabs  # of a lower order until `tighten` has carried out a lift
    whole: bool = True  # never split, and so symmetric
    solution: Minimum | None = None  # at first the parent's
    gap: float = math.inf  # U0 - L0


class LiftSteps:
    def __init__(
        self, functional: Functional, variant: Variant, rho: float, tolerance: float
    ) -> None:
        self.functional, self.basis, self.variant = functional, functional.basis, variant
        self.rho, self.tolerance = rho, tolerance
        self.delta = cache(lambda order: functional.truncation(order, variant.sharp_truncation))
        self._curvature = cache(functional.curvature)
        self._concave = cache(
            lambda order: ConcavePart.of(self._curvature(order), self._resolution(order) / 2)
        )

    def _resolution(self, order: int) -> float:
        """The size of U0 - L0 that matters at this order: less is hidden by Delta_M."""
        return max(min(self.rho, 1) * self.delta(order), self.tolerance / 4)

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        region, size = node.region, node.region.order + 1
        known = region.slabs.directions.shape[1]
        slabs = region.slabs.padded(size)
        if known < size:  # the lift: bound each new direction by (14)
            cuts = self.variant.moment_cuts
            new = self._concave(region.order).directions if cuts else np.eye(size)[known:]
            ranges = [
                moment_range(self.basis, d, slabs, RANGE_ACCURACY, region.solution) for d in new
            ]
            sides = np.reshape(ranges, (-1, 2))
            if (sides[:, 0] > sides[:, 1]).any():
                return None
            slabs = (
                Slabs(new, sides) if cuts else Slabs(np.eye(size), np.vstack([slabs.sides, sides]))
            )
        elif not self.variant.moment_cuts and is_infeasible(self.basis, slabs, region.solution):
            return None
        return replace(region, slabs=slabs)

    def bound(self, region: Region, incumbent: Incumbent) -> tuple[float, Region]:
        """L0 - Delta_M. U0 is F_M at the coefficients of a function in the region."""
        order, slabs, expand = region.order, region.slabs, self.functional.expand
        delta, accuracy = self.delta(order), self._resolution(order) / 10
        if self.variant.moment_cuts:
            concave = self._concave(order)
            found = minimize_convex(
                self.basis,
                lambda point: concave.relax(expand(point), point, slabs.sides),
                slabs,
                accuracy,
                region.solution,
                enough=incumbent.value + delta,
            )
            lower = found.bound
        else:
            downhill = linear(expand(slabs.sides.mean(axis=1)).gradient)
            found = minimize_convex(self.basis, downhill, slabs, math.inf, region.solution)
            lower = lmi_bound(
                self.functional, self._curvature(order), slabs.sides, found.coefficients
            )
        gap = expand(found.coefficients).value - lower
        return math.nextafter(lower - delta, -math.inf), replace(region, solution=found, gap=gap)

    def improve(self, region: Region, incumbent: Incumbent) -> Incumbent:
        """F itself at a function in C, which is at most the paper's U0 + Delta_M."""
        assert region.solution is not None
        function = region.solution.function.simplified()
        if self.variant.polish:
            function = self.functional.polish(function)
        value = self.functional.upper_bound(function, incumbent.value)
        return Incumbent(value, packed(function)) if value < incumbent.value else incumbent

    def branch(self, region: Region) -> list[Region]:
        assert region.solution is not None
        order, sides = region.order, region.slabs.sides
        widths = np.diff(sides)[:, 0]
        scores = widths
        if self.variant.moment_cuts:
            concave = self._concave(order)
            scores = concave.secant_gaps(region.solution.coefficients, sides).clip(0)
            scores = scores + 1e-3 * concave.strengths * widths**2
        scores = scores * (widths > NARROWEST)
        # (19): U_M - L_M, which is U0 - L0 + 2 Delta_M, is at most 2 (1 + rho) Delta_M.
        if region.gap <= 2 * self.rho * self.delta(order) or not scores.any():
            can_gain = order < self.basis.max_order and self.delta(order) > self.tolerance / 100
            return [replace(region, order=order + 1)] if can_gain else []
        k = scores.argmax()
        left, right = sides.copy(), sides.copy()
        left[k, 1] = right[k, 0] = sides[k].mean()
        mirrored = region.whole and self.variant.symmetry and self.functional.is_even
        if mirrored:
            right[k, 0] = 0.0
        return [
            replace(region, slabs=Slabs(region.slabs.directions, half), whole=False)
            for half in ([right] if mirrored else [left, right])
        ]


def packed(function: StepFunction) -> np.ndarray:
    """A step function as the search loop's point: the breaks, then the levels."""
    return np.concatenate([function.breaks, function.levels])


def unpacked(point: np.ndarray) -> StepFunction:
    return StepFunction(*np.split(point, [len(point) // 2 + 1]))
