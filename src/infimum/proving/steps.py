"""The steps of the search that writes a proof, for `search.loop`.

They are those of `spatial.steps`, as far as the checker can follow them. The incumbent is given,
and so is the *cutoff*, which lies the gap below it. Every box is held to objectives up to the
cutoff, so a box that the plain search would prune turns out to be empty here.
"""

import math
from dataclasses import dataclass, field, replace

from infimum.algebra.model import Model
from infimum.proving.journal import Page
from infimum.proving.programs import Programs
from infimum.proving.propagation import LOWER, UPPER
from infimum.proving.root import Root
from infimum.proving.splitting import Splitter
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent
from infimum.spatial.branching import node_prices, violations
from infimum.spatial.region import Origin, Region

PROPAGATION_ROUNDS = 8


@dataclass(frozen=True)
class Part(Region):
    """A region with its page, and the least objective that its own or earlier pages prove."""

    page: Page = field(default_factory=Page)
    floor: float = -math.inf

    def proven_bound(self, objective: int) -> float:
        """The best bound that the pages give on this region, for the node `objective`."""
        return max(self.floor, float(self.box[objective, LOWER]))


class ProvingSteps:
    """Shows that no feasible point of a model has an objective below `cutoff`."""

    def __init__(self, model: Model, programs: Programs, cutoff: float) -> None:
        self.model, self.programs, self.cutoff = model, programs, cutoff
        self.problem, self.journal = programs.problem, programs.journal
        self.root = Root(model, programs, cutoff)
        self.splitter: Splitter | None = None  # made once the root is bounded

    def tighten(self, node: Node[Part], incumbent: Incumbent) -> Part | None:
        """Propagate, or do all the work of the root. None if the page now closes the box."""
        if node.depth == 0:
            return replace(node.region, box=self.root.box) if self.root.tighten() else None
        part = replace(node.region, box=node.region.box.copy())
        if part.page.propagate(self.problem, part.box, PROPAGATION_ROUNDS):
            return part
        self._learn(part, math.inf)
        return None

    def bound(self, part: Part, incumbent: Incumbent) -> tuple[float, Part]:
        """Solve the relaxation, and keep what the choice of a split needs of its solution."""
        box, programs, objective = part.box.copy(), self.programs, self.problem.objective
        programs.load(box, part.point, part.basis)
        bound, found = programs.bound(box, part.page, part.floor)
        self._learn(part, bound)
        if bound == math.inf:
            return bound, part
        bounded = Part(box, page=part.page, floor=max(bound, part.floor))
        if found.point is not None and found.duals is not None:
            tape, rows = self.problem.tape, programs.rows
            bounded = replace(
                bounded,
                point=found.point,
                bound=float(found.point[objective]),
                basis=programs.lp.basis(),
                violations=violations(tape, rows, found.point, found.duals, objective),
                prices=node_prices(tape, rows, found.duals),
            )
        return bounded.proven_bound(objective), bounded

    def improve(self, part: Part, incumbent: Incumbent) -> Incumbent:
        """The point is given, so this search looks for none."""
        return incumbent

    def branch(self, part: Part) -> list[Part]:
        """The two sides of a split, as the checker will form them; none if there is no split."""
        if self.splitter is None:  # this is the root
            self.programs.root = part.box
            self.splitter = Splitter(self.model, self.problem, part.box, self.cutoff, self._try_out)
        if (choice := self.splitter.choose(part)) is None:
            return []
        k, at, split = choice
        end, start = (math.floor(at), math.floor(at) + 1) if self.problem.whole[k] else (at, at)
        is_inside = part.box[k, LOWER] <= end < part.box[k, UPPER]
        if not is_inside or float(start) != start:  # a huge whole number may be no double
            return []

        children = []
        child = Part(part.box, part.point, basis=part.basis, split=split, floor=part.floor)
        pages = self.journal.split(part.page, k, at)
        for page, side, value in zip(pages, (UPPER, LOWER), (end, start), strict=True):
            box, origin = part.box.copy(), None
            box[k, side] = value
            if part.point is not None and k < self.problem.size and end < part.point[k] < start:
                origin = Origin(k, value - part.point[k], part.bound)
            children.append(replace(child, box=box, origin=origin, page=page))
        return children

    def _learn(self, part: Part, bound: float) -> None:
        if self.splitter is not None:
            self.splitter.learn(part, bound)

    def _try_out(self, child: Region) -> float:
        """The bound of a box outside the tree. Its page is never written."""
        box, page = child.box, Page()
        if self.programs.clock.expired or not page.propagate(self.problem, box, PROPAGATION_ROUNDS):
            return math.inf
        return self.programs.estimate(box, child.point, child.basis)
