"""The work at the root: identities, tightening by linear programs, and the dual bound.

Each nonlinear or unbounded variable is minimised and maximised over the relaxation, as in
`spatial.tightening`. This also finds the bounds that only several constraints together imply.
"""

import math

import numpy as np

from infimum.algebra.model import Model
from infimum.arrays import Floats, Ints
from infimum.duality.bound import root_bound_is_affordable, root_proof
from infimum.proving.journal import Deduction, Page, given
from infimum.proving.programs import Programs
from infimum.proving.propagation import LOWER, UPPER
from infimum.spatial.branching import nonlinear_variables

PROPAGATION_ROUNDS = 20
MAX_ROUNDS = 10  # of linear programs
MAX_WORK = 2e5  # variables times rows; in a larger model, only unbounded variables get programs
PROGRESS = 0.8  # another round needs some side to shrink below this share of its width
NEAR = 1e-3  # a side that can move by less than this share of its width is not worth a program
SHARE = 0.3  # of the remaining time


class Root:
    """The first box, which is narrowed in place.

    Attributes:
        box: At first, the one with which the checker begins.
        dual_bound: That of a quadratic model. It may beat the bound of a tree that is cut short.
        dual_page: A page that proves it alone.
    """

    def __init__(self, model: Model, programs: Programs, cutoff: float) -> None:
        self.model, self.programs, self.cutoff = model, programs, cutoff
        self.problem, self.journal, self.clock = programs.problem, programs.journal, programs.clock
        self.page = self.journal.root
        box, whole, objective = self.problem.box.copy(), self.problem.whole, self.problem.objective
        box[objective, UPPER] = min(box[objective, UPPER], cutoff)
        box[whole] = np.column_stack([np.ceil(box[whole, LOWER]), np.floor(box[whole, UPPER])])
        self.box: Floats = box + 0.0  # adding 0 turns -0 into 0
        self.dual_bound, self.dual_page = -math.inf, Page()

    def tighten(self) -> bool:
        """Narrow the box, and enter each step on the page. False if nothing is left."""
        box = self.box
        for k in self.problem.identities:
            box[k] = max(box[k, LOWER], 0.0), min(box[k, UPPER], 0.0)
            bounds = [(k, LOWER, 0.0), (k, UPPER, 0.0)]
            self.page.entries.append(Deduction(bounds, given("identity", k), np.False_))
        if len(crossings := np.flatnonzero(box[:, LOWER] > box[:, UPPER])) > 0:
            self.page.entries.append(self.journal.crossed(crossings[0]))
            return False
        with self.clock.share(SHARE):
            return self._propagate() and self._tighten_by_programs()

    def _propagate(self) -> bool:
        return self.page.propagate(self.problem, self.box, PROPAGATION_ROUNDS)

    def _tighten_by_programs(self) -> bool:
        """Rounds of linear programs and propagation, while they gain. False if nothing is left."""
        box, programs = self.box, self.programs
        is_open = np.isinf(box[: self.problem.size]).any(axis=1)
        variables = np.flatnonzero(nonlinear_variables(self.problem.tape) | is_open)
        if len(variables) * len(programs.rows.lower) > MAX_WORK:
            variables = np.flatnonzero(is_open)
        hint = None
        for number in range(MAX_ROUNDS):
            before = box[variables]
            programs.load(box, hint)
            bound, found = programs.bound(box, self.page)
            if bound == math.inf or (number == 0 and self._closes_by_dual()):
                return False
            hint = found.point
            if not (self._one_round(variables) and self._propagate()):
                return False
            has_shrunk = (np.diff(box[variables]) < PROGRESS * np.diff(before)).any()
            has_new_bound = np.isinf(box[variables]).sum() < np.isinf(before).sum()
            if self.clock.expired or not (has_shrunk or has_new_bound):
                break
        return True

    def _one_round(self, variables: Ints) -> bool:
        """Move each side of each variable by a program of its own. False if nothing is left.

        A solution that touches a side shows that it cannot move, and spares its own program.
        """
        box, widths = self.box, np.diff(self.box[variables])
        near = NEAR * np.where(np.isinf(widths), self.problem.tape.unit[variables, None], widths)
        pending = np.hstack([near > 0, near > 0])
        for place, side in np.argwhere(pending).tolist():
            if not pending[place, side] or self.clock.expired:
                continue
            bound, found = self.programs.narrow(variables[place], side, NEAR, box, self.page)
            if bound == math.inf:
                return False
            if found.point is not None:
                pending &= ~(np.abs(box[variables] - found.point[variables, None]) < near)
        return True

    def _closes_by_dual(self) -> bool:
        """Try the dual bound of a quadratic model, and keep it aside if it is too weak."""
        if not root_bound_is_affordable(self.model):
            return False
        size = self.problem.size
        found = root_proof(self.model, self.box[:size], self.clock, self.problem.tape.unit[:size])
        if found is None:
            return False
        bound, argument = found
        uses = self.journal.no_sides()
        uses[:size] = True
        leaf = Deduction([], given("dual", argument), uses)
        if bound < self.cutoff:
            self.dual_bound, self.dual_page = bound, Page(entries=[*self.page.entries, leaf])
            return False
        self.page.entries.append(leaf)
        return True
