"""Spatial branch and bound that tightens every box by linear programs (survey, section 5.1).

`infimum.solve` runs the programs of `spatial.tightening` at the root only. Here they run at every
node. A node then costs many programs instead of one, but its box is narrower and its relaxation
tighter, so the tree is smaller. Which of the two is faster depends on the problem.
"""

import numpy as np

from infimum.algebra.model import Model
from infimum.errors import expect
from infimum.exact.result import SolveResult, result_of
from infimum.method import CERTIFIED, UNSEEN, Method
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits
from infimum.spatial.region import Region
from infimum.spatial.steps import SpatialSteps
from infimum.spatial.strategy import Strategy
from infimum.spatial.tightening import tighten_repeatedly
from infimum.threads import Threads


def intensive_search(model: Model, limits: Limits | None = None) -> SolveResult:
    """Optimise a model by spatial branch and bound, with rounds of tightening at every node.

    Args:
        model: Any model that `infimum.solve` takes.
        limits: The gap, the clock and the number of nodes; by default a gap of 1e-4.

    Returns:
        A result like that of `infimum.solve`.

    >>> model = Model()
    >>> x = model.variable("x", -2, 2)
    >>> model.minimize(x**3 - 2 * x)
    >>> round(intensive_search(model).objective, 6)
    -4.0
    """
    expect(model, Model)
    limits = limits or Limits()
    with Threads().limited():
        state = IntensiveSteps(model, Strategy(), limits.clock).search(limits)
    return result_of(model, state, limits.clock.elapsed)


class IntensiveSteps(SpatialSteps):
    """The general search, with one step changed."""

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        region = super().tighten(node, incumbent)
        if region is None or node.depth == 0:  # the root has had its programs
            return region
        variables = np.flatnonzero(self.brancher.nonlinear)
        is_left = tighten_repeatedly(self.relaxation, region.box, variables, incumbent)
        return region if is_left else None


METHODS = [
    Method(
        name="intensive-tightening",
        family="search",
        section="5.1",
        reference="Liuzzi et al. (2021)",
        function=intensive_search,
        guarantee=CERTIFIED,
        note=f"{UNSEEN} Ours is `spatial` with `lp-tightening` at each node, and no dual bound.",
    )
]
