"""The steps of the search that writes a proof, for `search.loop`.

They are those of `spatial.steps`, as far as the checker can follow them. The incumbent is given,
and so is the *cutoff*, which lies the gap below it. Every box is held to objectives up to the
cutoff, so a box that the plain search would prune turns out to be empty here.

The choice of a split needs no proof. So the trials of strong branching are entered on pages that
are never written.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from infimum.algebra.model import Model
from infimum.algebra.tape import node_values
from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.duality.bound import root_bound_is_affordable, root_proof
from infimum.proving.journal import Deduction, Journal, Page
from infimum.proving.lifting import Lifting
from infimum.proving.programs import Programs, crossed
from infimum.proving.propagation import LEAF, LOWER, TERM, UPPER, propagate
from infimum.search.frontier import Node
from infimum.search.loop import Incumbent
from infimum.spatial.bounding import Origin, Region
from infimum.spatial.branching import Brancher, nonlinear_variables, violations
from infimum.spatial.complementarity import complementary_pairs, split_on_pair
from infimum.spatial.integers.integrality import fractional, integer_indices
from infimum.spatial.integers.pseudocosts import Pseudocosts
from infimum.spatial.open_ends import OpenEnds
from infimum.spatial.strategy import Strategy

ROUNDS, ROUNDS_AT_ROOT = 8, 20  # of propagation
LEAST_GAIN = 0.02  # of a range, from a reduced cost

# Tightening by linear programs, at the root; compare `spatial.tightening`.
MAX_ROUNDS = 10
MAX_WORK = 2e5  # variables times rows
PROGRESS = 0.8  # another round needs some side to shrink below this share of its width
NEAR = 1e-3  # a side that can move by less than this share of its width is not worth a program
ROOT_SHARE = 0.3  # of the remaining time

FREE_TRIALS, TRIALS_PER_NODE = 200, 0.5  # of strong branching
# In units. If x y = 0, the split y <= ALMOST_ZERO leaves a side on which x is next to 0.
ALMOST_ZERO = 1e-30


@dataclass(frozen=True)
class Part(Region):
    """A region with its page, and the least objective that its own or earlier pages prove."""

    page: Page = field(default_factory=Page)
    floor: float = -math.inf

    def proven_bound(self, objective: int) -> float:
        return max(self.floor, float(self.box[objective, LOWER]))


class ProvingSteps:
    """Shows that no feasible point of a model has an objective below `cutoff`.

    Attributes:
        dual: A lower bound and a root that proves it alone. It may beat a tree that is cut short.
        has_open_end: Whether a box could not be divided because it reaches too far out.
    """

    def __init__(
        self,
        model: Model,
        problem: Lifting,
        journal: Journal,
        incumbent: Incumbent,
        cutoff: float,
        clock: Clock,
    ) -> None:
        self.model, self.problem, self.journal = model, problem, journal
        self.tape, self.objective = problem.tape, problem.objective
        self.cutoff, self.clock = cutoff, clock
        self.programs = Programs(problem, journal, clock)
        self.brancher = Brancher(self.tape, Strategy(complementarity=False), model, problem)
        self.open_ends = OpenEnds(self.tape, uses_lp=True)
        self.integers = integer_indices(model)
        self.pseudocosts = Pseudocosts(problem.size)
        self.dual = -math.inf, Page()
        self.has_open_end = False
        self._nodes = self._trials = 0
        self._at_incumbent = np.zeros(len(problem.box))
        if incumbent.point is not None:
            values = node_values(self.tape, incumbent.point)
            self._at_incumbent = np.nan_to_num(values, posinf=0, neginf=0)
        self._least_gains = np.full(len(problem.box), LEAST_GAIN)
        self._least_gains[self.objective] = math.inf

    def root(self) -> Part:
        """The box with which the checker begins."""
        box, whole = self.problem.box.copy(), self.problem.whole
        box[self.objective, UPPER] = min(box[self.objective, UPPER], self.cutoff)
        box[whole] = np.column_stack([np.ceil(box[whole, LOWER]), np.floor(box[whole, UPPER])])
        return Part(box + 0.0, page=self.journal.root)

    def tighten(self, node: Node[Part], incumbent: Incumbent) -> Part | None:
        self._nodes += 1
        part = replace(node.region, box=node.region.box.copy())
        is_left = self._propagate(part) if node.depth > 0 else self._tighten_root(part)
        return part if is_left else None

    def bound(self, part: Part, incumbent: Incumbent) -> tuple[float, Part]:
        box, programs = part.box.copy(), self.programs
        hint = self._at_incumbent if part.point is None else part.point
        programs.load(box, (self._at_incumbent, hint), part.basis)
        bound, found = programs.minimize(
            self.objective, 1.0, box, part.page, self._least_gains, part.floor
        )
        value = bound if found.point is None else float(found.point[self.objective])
        self.pseudocosts.record(part.origin, min(value, self.cutoff))
        if bound == math.inf:
            return math.inf, part
        floor = max(bound, part.floor)
        bounded = Part(box, page=part.page, floor=floor)
        if found.point is not None and found.duals is not None:
            scores = violations(self.tape, programs.rows, found.point, found.duals, self.objective)
            basis = programs.lp.basis()
            bounded = Part(box, found.point, scores, basis, value, page=part.page, floor=floor)
        return bounded.proven_bound(self.objective), bounded

    def improve(self, part: Part, incumbent: Incumbent) -> Incumbent:
        return incumbent

    def branch(self, part: Part) -> list[Part]:
        if self.programs.root is None:
            self.programs.root = part.box
            self.brancher.set_root(self.open_ends.stand_in(part.box))
            self._pairs: Ints = complementary_pairs(self.problem, part.box)
        choice = self._fractional_split(part) or self._pair_split(part) or self._spatial_split(part)
        if choice is None:
            return []
        k, at = choice
        end, start = (math.floor(at), math.floor(at) + 1) if self.problem.whole[k] else (at, at)
        if not (part.box[k, LOWER] <= end < part.box[k, UPPER] and float(start) == start):
            return []
        children = []
        pages = self.journal.split(part.page, k, at)
        for page, side, value in zip(pages, (UPPER, LOWER), (end, start), strict=True):
            box, origin = part.box.copy(), None
            box[k, side] = value
            if part.point is not None and k < self.problem.size and end < part.point[k] < start:
                origin = Origin(k, value - part.point[k], part.bound)
            children.append(
                Part(box, part.point, basis=part.basis, origin=origin, page=page, floor=part.floor)
            )
        return children

    def _propagate(self, part: Part, rounds: int = ROUNDS) -> bool:
        """Narrow the box in place. False if nothing is left."""
        notes = propagate(self.tape, part.box, self.problem.whole, rounds)
        part.page.entries.append(notes)
        return len(notes) == 0 or notes[-1, TERM] != LEAF

    def _tighten_root(self, part: Part) -> bool:
        box, entries = part.box, part.page.entries
        for k in self.problem.identities:
            box[k] = max(box[k, LOWER], 0.0), min(box[k, UPPER], 0.0)
            bounds = [(k, LOWER, 0.0), (k, UPPER, 0.0)]
            entries.append(Deduction(bounds, ["identity", k].copy, np.False_))
        if len(crossings := np.flatnonzero(box[:, LOWER] > box[:, UPPER])) > 0:
            entries.append(crossed(crossings[0], self.journal))
            return False
        if not self._propagate(part, ROUNDS_AT_ROOT):
            return False
        with self.clock.share(ROOT_SHARE):
            return self._tighten_by_programs(part)

    def _tighten_by_programs(self, part: Part) -> bool:
        """Minimise and maximise each nonlinear or unbounded variable, in rounds while that pays."""
        box, size = part.box, self.problem.size
        is_open = np.isinf(box[:size]).any(axis=1)
        variables = np.flatnonzero(nonlinear_variables(self.tape) | is_open)
        if len(variables) * len(self.programs.rows.lower) > MAX_WORK:
            variables = np.flatnonzero(is_open)
        hint = self._at_incumbent
        for number in range(MAX_ROUNDS):
            before = box[variables]
            self.programs.load(box, (self._at_incumbent, hint))
            floor, found = self.programs.minimize(
                self.objective, 1.0, box, part.page, self._least_gains
            )
            if floor == math.inf or (number == 0 and self._closes_by_dual(part)):
                return False
            hint = hint if found.point is None else found.point
            if not (self._one_round(part, variables) and self._propagate(part)):
                return False
            has_shrunk = np.diff(box[variables]) < PROGRESS * np.diff(before)
            if not (has_shrunk.any() or np.isinf(box[variables]).sum() < np.isinf(before).sum()):
                break
        return True

    def _one_round(self, part: Part, variables: Ints) -> bool:
        """A solution that touches a side shows that it cannot move, and spares its own program."""
        box = part.box
        widths = np.diff(box[variables])
        near = NEAR * np.where(np.isinf(widths), self.tape.unit[variables, None], widths)
        pending = np.hstack([near > 0, near > 0])
        for place, side in np.argwhere(pending).tolist():
            if not pending[place, side] or self.clock.expired:
                continue
            k, least_gains = variables[place], np.full(len(box), math.inf)
            least_gains[k] = NEAR
            sign = 1.0 if side == LOWER else -1.0
            floor, found = self.programs.minimize(k, sign, box, part.page, least_gains)
            if floor == math.inf:
                return False
            if found.point is not None:
                pending &= ~(np.abs(box[variables] - found.point[variables, None]) < near)
        return True

    def _closes_by_dual(self, part: Part) -> bool:
        """Try the dual bound of a quadratic model, and keep it aside if it is too weak."""
        if not root_bound_is_affordable(self.model):
            return False
        size = self.problem.size
        found = root_proof(self.model, part.box[:size], self.clock, self.tape.unit[:size])
        if found is None:
            return False
        bound, argument = found
        uses = self.journal.no_sides()
        uses[:size] = True
        leaf = Deduction([], ["dual", argument].copy, uses)
        if bound < self.cutoff:
            self.dual = bound, Page(entries=[*part.page.entries, leaf])
            return False
        part.page.entries.append(leaf)
        return True

    def _fractional_split(self, part: Part) -> tuple[int, float] | None:
        if part.point is None or len(self.integers) == 0:
            return None
        candidates = fractional(self.integers, part.box, part.point)
        if len(candidates) == 0:
            return None
        is_affordable = self._trials < FREE_TRIALS + TRIALS_PER_NODE * self._nodes
        k = self.pseudocosts.choose(part, candidates, self._try_out if is_affordable else None)
        return k, float(math.floor(part.point[k]))

    def _try_out(self, child: Region) -> float:
        self._trials += 1
        part = Part(child.box, child.point, basis=child.basis, origin=child.origin)
        if self.clock.expired or not self._propagate(part):
            return math.inf
        return self.bound(part, Incumbent())[0]

    def _pair_split(self, part: Part) -> tuple[int, float] | None:
        """For a product that must be 0, and is not at the relaxed solution."""
        if part.point is None or len(self._pairs) == 0:
            return None
        halves = split_on_pair(self._pairs, part.box, part.point, self.tape.unit)
        if not halves:
            return None
        k = _changed_node(halves[-1], part.box)
        return k, math.copysign(ALMOST_ZERO * self.tape.unit[k], part.point[k])

    def _spatial_split(self, part: Part) -> tuple[int, float] | None:
        if self.open_ends.are_in(part.box):
            halves = self.open_ends.split(part.box, part.violations)
            self.has_open_end |= not halves
        else:
            halves = self.brancher.split(part.box, part.point, part.violations)
        if not halves:
            return None
        k = _changed_node(*halves)
        return k, float(min(half[k, UPPER] for half in halves))


def _changed_node(box: Floats, other: Floats) -> int:
    return int((box != other).any(axis=1).argmax())
