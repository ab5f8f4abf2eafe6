"""The search of `box_search`, with a proof."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from infimum.arrays import Floats
from infimum.problems.structure import OverBox
from infimum.quadratic.box_dnn import BoxDNN
from infimum.quadratic.box_search import BoxSteps, Region
from infimum.quadratic.box_tightening import tightened
from infimum.quadratic.first_order import FloorOf
from infimum.quadratic.proving.leaves import Draft, Forms, Terms
from infimum.quadratic.proving.record import PLAIN_LEAF
from infimum.quadratic.proving.steps import Proving
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent, Limits


class ProvingBoxSteps(Proving[Region], BoxSteps):
    """Narrows by the reason `best place`, and splits at a value or by the reason `concave`."""

    def __init__(
        self,
        structure: OverBox,
        limits: Limits,
        value_of: Callable[[Floats], float],
        floor_of: FloorOf,
    ) -> None:
        BoxSteps.__init__(self, structure.problem, limits, value_of, floor_of)
        self.forms = Forms(structure.exact)

    def tighten(self, node: Node[Region], incumbent: Incumbent) -> Region | None:
        self.record.visit(node)
        boxes = [node.region.box]
        box = tightened(self.problem, node.region.box, observe=boxes.append)
        for before, after in pairwise(boxes):
            self.record.narrow(before, after, "best place", None)
        if box is None:
            self.record.close(np.inf, PLAIN_LEAF)
            return None
        return replace(node.region, box=box)

    def branch(self, region: Region) -> list[Region]:
        children = BoxSteps.branch(self, region)
        if children:
            k = region.variable
            first, second = (child.box[k].tolist() for child in children)
            (_, end), (start, _) = sorted([first, second])
            step = ["split", k, end]
            if end != start:
                step += [start, "concave", None]
            self.record.split(step, is_upper_first=first > second)
        return children

    def box_of(self, region: Region) -> Floats:
        return region.box

    def draft_of(self, relaxation: BoxDNN) -> Draft:
        """The multipliers of the cuts and of the diagonal, under the numbers of the proof.

        `box_dnn` counts each cut twice, and writes a product as a triangle whose first index is 0.
        Its shift d of the diagonal is not positive even for a binary variable, since C_ii is not.
        So -d is a multiplier of (1 - z_i)(1 + z_i), and the bound holds on the whole box.
        """
        _, dual, cuts, multipliers = relaxation.warm_start()
        numbers = self.centred.kept
        cuts = np.column_stack([numbers[cuts[:, :3]], cuts[:, 3:]])
        cuts, multipliers = cuts[multipliers > 0], 2 * multipliers[multipliers > 0]
        is_product = cuts[:, 0] == 0
        _, j, k, a, b = cuts[is_product].T
        shift = np.diag(relaxation.matrix - dual)[1:].clip(max=0)
        squares = Terms.products(-numbers[1:], numbers[1:], -shift)
        products = Terms.products(a * j, b * k, multipliers[is_product]).joined(squares)
        triangles = Terms.triangles(cuts[~is_product], multipliers[~is_product])
        return Draft(products, triangles, corner=dual[0, 0])

    def _tangent_bound(self, matrix: Floats, u: Floats) -> float:
        """The tangent's slopes are multipliers of the bounds. They leave (z - s)'B(z - s)."""
        gradient = 2 * matrix[1:] @ u
        sides = np.where(gradient > 0, 1, -1) * self.centred.kept[1:]
        corner = float(u[1:] @ matrix[1:, 1:] @ u[1:])
        return self.propose(Draft(Terms.products(0, sides, np.abs(gradient)), corner=corner))
