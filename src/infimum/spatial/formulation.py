"""A model in the form that the general search works on: a tape, and a box for its nodes.

The model is taken apart into nodes, each a variable or a sum, a product or a function of earlier
ones. Then *redundant* nodes are added, which change no solution but strengthen the relaxation: the
identities of `rlt`, and those that show convex parts to `cuts`. They follow the model's own nodes
on the tape. The local solver and the arguments for unbounded boxes have no use for them, so these
take their copies of the problem first.
"""

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model
from infimum.algebra.scaling import extended_units
from infimum.algebra.tape import Tape, compile_tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.rigorous.intervals import REALS
from infimum.search.loop import Incumbent
from infimum.spatial.cuts.outer import OuterApproximation
from infimum.spatial.points.local import LocalSolver
from infimum.spatial.presolve import presolved
from infimum.spatial.propagation import PROPAGATION_ROUNDS, forward, propagate
from infimum.spatial.quick_propagation import propagate_quickly
from infimum.spatial.rlt import add_rlt
from infimum.spatial.rounded_data import RoundedData
from infimum.spatial.strategy import Strategy
from infimum.spatial.unbounded.infinities import Infinities
from infimum.spatial.unbounded.periods import periods
from infimum.spatial.unbounded.rays import Rays

STEP_SHARE = 0.3  # of the remaining time; the most that one step before the search may take


class Formulation:
    """One model, taken apart as the strategy says.

    Attributes:
        problem: All nodes, with exact coefficients.
        tape: The same in arrays, for compiled code.
        box: The range of each node, from which the root starts.
        size: The number of variables, which are the first nodes.
        objective: Its node.
        own_nodes: The number of nodes that are not redundant.
    """

    def __init__(self, model: Model, strategy: Strategy, clock: Clock) -> None:
        self.model = model
        self.strategy = strategy
        self.clock = clock
        self.problem = problem = presolved(model) if strategy.presolve else Factorable(model)
        self.size = problem.size
        self.objective = problem.objective
        self.own_nodes = len(problem.nodes)

        self.data = RoundedData(model, problem)
        self.local = LocalSolver(model, problem, self.data, clock, strategy.interior_point)
        self.infinities = Infinities(problem, clock)
        self.rays = Rays(problem, clock)
        self.outer = OuterApproximation(model, problem, strategy)
        one_period = periods(model, problem)

        began = clock.elapsed
        if strategy.bounding == "rlt":
            self._add_redundant_nodes()
        self.seconds_for_redundant_nodes = clock.elapsed - began

        self.tape, self.box = self._compiled()
        self.box[self.data.nodes] = REALS  # `RoundedData` confines these, box by box
        for variable, side in one_period.items():
            self.box[variable] = side

    def cut_off(self, box: Floats, incumbent: Incumbent) -> None:
        """Keep only the points of the box that are at least as good as the incumbent."""
        box[self.objective, 1] = min(box[self.objective, 1], incumbent.value)

    def propagate(self, box: Floats, quickly: bool = False) -> bool:
        """Narrow the box in place, as far as the strategy wants. False if nothing is left."""
        if self.strategy.tightening == "none":  # every bound still needs the ranges of the nodes
            return forward(self.tape, box)
        if quickly:
            return propagate_quickly(self.tape, box, PROPAGATION_ROUNDS)
        return propagate(self.tape, box, PROPAGATION_ROUNDS)

    def _add_redundant_nodes(self) -> None:
        if not self.outer.replaces_all_products():
            self._add_rlt()
        self.outer.add_nodes()

    def _add_rlt(self) -> None:
        add_rlt(self.problem)

    def _compiled(self) -> tuple[Tape, Floats]:
        """The tape and the box of all nodes so far. The model's own nodes keep their units."""
        if len(self.problem.nodes) <= len(self.local.box):
            return self.local.tape, self.local.box.copy()
        return compile_tape(self.problem, extended_units(self.local.tape.unit, self.problem))
