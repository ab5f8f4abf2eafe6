"""Branching into overlapping ellipsoids, with nonconvex quadratic bounds (survey, section 4.2.1).

Map the box to the unit cube, so that the ellipsoids are balls. Around the centre c of a ball with
the radius r, Taylor's theorem gives

    f(c + d) >= f(c) + g'd + d'Hd / 2,

where g is the gradient at c. For H we take the middle of an interval Hessian, and subtract from its
diagonal the sums of the radii of each row. H may be indefinite, but a quadratic is easy to minimise
on a ball all the same: for any mu >= 0 that makes H + mu I positive definite, its minimum is at
least

    -g'(H + mu I)^-1 g / 2  -  mu r^2 / 2,

and the best mu gives the minimum itself. The error of this bound falls with the cube of r.

A ball is replaced by 2^n balls of half the radius. Each is drawn around a cell, a cube of half the
side, and they overlap. A ball has to bound f only on its cell. Where it sticks out of the box and f
falls outwards, its error falls only in proportion to r. So the method suits minima inside the box.
"""

import math
from itertools import product

import numpy as np
from scipy.optimize import minimize_scalar

from infimum.algebra.model import Model
from infimum.arrays import Floats
from infimum.errors import InputError
from infimum.search.frontier import Frontier, Node, nodes_within
from infimum.search.loop import Incumbent, Limits, State, branch_and_bound
from infimum.spatial.standalone.box_function import BoxFunction

MAX_VARIABLES = 10  # a ball then has 1024 children
FINEST = 2.0**-45  # the side of a cell that is not divided
FLOOR = 1e-4  # the gap is relative to this share of f's spread, where the minimum is smaller
SAMPLES = 8  # from which that spread is estimated
LEAST_SHIFT = 1e-13  # of mu beyond the least that is allowed, relative to the largest worth trying


def ellipsoidal_search(model: Model, limits: Limits) -> State:
    """Minimise a model's objective, times its sign, on its box."""
    function = BoxFunction(model)
    if function.size > MAX_VARIABLES:
        raise InputError(f"ellipsoidal branching is limited to {MAX_VARIABLES} variables")
    frontier = Frontier[Floats](nodes_within(function.cube.nbytes))
    root = np.where(function.widths[:, None] > 0, function.cube, 0)
    return branch_and_bound(BallSteps(function), root, limits, frontier=frontier)


def least_on_ball(gradient: Floats, hessian: Floats, radius: float) -> float:
    """The minimum of g'd + d'Hd / 2 for |d| <= r, from below.

    >>> round(least_on_ball(np.array([0.0, 2.0]), np.diag([-2.0, 2.0]), 1.0), 6)
    -1.5
    """
    curvatures, axes = np.linalg.eigh(hessian)
    slopes = axes.T @ gradient
    least = max(0.0, -curvatures[0])  # of the allowed mu
    largest_shift = math.hypot(*slopes) / radius  # beyond it, the minimiser is inside the ball
    if largest_shift == 0:
        return -least * radius**2 / 2

    def drop(logarithm: float) -> float:
        """Minus the bound for mu = least + shift. The shift is sought on a logarithmic scale."""
        shift = largest_shift * math.exp(logarithm)
        inverse = slopes @ (slopes / (curvatures + least + shift))
        return float(inverse + (least + shift) * radius**2) / 2

    return -float(minimize_scalar(drop, bounds=(math.log(LEAST_SHIFT), 0), method="bounded").fun)


class BallSteps:
    """The steps that `search.loop` calls. A region is the cell that its ball is drawn around."""

    def __init__(self, function: BoxFunction) -> None:
        self.function = function
        samples = np.random.default_rng(0).random((SAMPLES, function.size))
        self.floor = FLOOR * float(np.ptp([function.value(t) for t in samples])) or 1.0

    def tighten(self, node: Node[Floats], incumbent: Incumbent) -> Floats:
        return node.region

    def bound(self, region: Floats, incumbent: Incumbent) -> tuple[float, Floats]:
        value, gradient = self.function.value_and_gradient(region.mean(axis=1))
        hessians = self.function.hessian(region)
        if not (np.isfinite(hessians).all() and np.isfinite([value, *gradient]).all()):
            return -math.inf, region
        below = hessians.mean(axis=2) - np.diag(np.ptp(hessians, axis=2).sum(axis=1) / 2)
        radius = math.hypot(*np.ptp(region, axis=1)) / 2
        return value + (least_on_ball(gradient, below, radius) if radius else 0), region

    def improve(self, region: Floats, incumbent: Incumbent) -> Incumbent:
        centre = region.mean(axis=1)
        found = Incumbent(self.function.value(centre), self.function.x_of(centre), self.floor)
        return found if found.value < incumbent.value else incumbent

    def branch(self, region: Floats) -> list[Floats]:
        if np.ptp(region, axis=1).max() <= FINEST:
            return []
        halves = [sorted({(a, (a + b) / 2), ((a + b) / 2, b)}) for a, b in region]
        return [np.array(cell) for cell in product(*halves)]
