"""What integer variables add to `spatial.formulation`.

The problem gets further redundant nodes, from `totals`, `logarithms` and `odd_cycles`. It gets none
of those if `elimination` can solve it without a search. And whenever a box is propagated, the
bounds of the nodes that take whole values are rounded inwards.
"""

from infimum.algebra.model import Model
from infimum.algebra.scaling import extended_units
from infimum.algebra.tape import compile_tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.rigorous.intervals import REALS
from infimum.spatial.formulation import STEP_SHARE, Formulation
from infimum.spatial.integers.elimination import Elimination, plan_elimination
from infimum.spatial.integers.integrality import (
    integer_indices,
    integral_nodes,
    propagate_integers,
    round_inwards,
    step_off_zero,
    whole_poles,
)
from infimum.spatial.integers.logarithms import add_logarithms
from infimum.spatial.integers.odd_cycles import add_odd_cycles, unit_products
from infimum.spatial.integers.rlt_trial import add_if_it_pays
from infimum.spatial.integers.totals import add_totals
from infimum.spatial.propagation import forward
from infimum.spatial.rlt import add_rlt
from infimum.spatial.strategy import Strategy


class IntegerFormulation(Formulation):
    """One model with integer variables, taken apart.

    Attributes:
        integers: The indices of those variables.
        integral: Marks the nodes that take whole values only.
        totals: The nodes that `totals` has added.
        elimination: The plan, if that method is affordable.
    """

    def __init__(self, model: Model, strategy: Strategy, clock: Clock) -> None:
        self.totals: list[int] = []
        self.elimination: Elimination | None = None
        super().__init__(model, strategy, clock)
        self.integers = integer_indices(model)
        self.integral = integral_nodes(model, self.problem)
        self._poles = whole_poles(self.problem, self.integral)

    def propagate(self, box: Floats, quickly: bool = False) -> bool:
        if not self._propagate_and_round(box, quickly):
            return False
        if len(self._poles) == 0 or not step_off_zero(box, self._poles):
            return True
        return bool((box[:, 0] <= box[:, 1]).all()) and self._propagate_and_round(box, quickly)

    def round_variables(self, box: Floats) -> bool:
        """Round the sides of the integer variables inwards, in place. False if nothing is left."""
        is_left, _ = round_inwards(box, self.integral[: self.size])
        return is_left

    def _propagate_and_round(self, box: Floats, quickly: bool) -> bool:
        if self.strategy.integer_propagation and self.strategy.tightening != "none":
            return propagate_integers(self.tape, box, self.integral, quickly)
        return super().propagate(box, quickly) and self.round_variables(box)

    def _add_redundant_nodes(self) -> None:
        if self.strategy.elimination:
            self.elimination = self._plan_elimination()
        if self.elimination is not None:  # no search is expected
            self.outer.add_nodes()  # if there is one after all, its program relies on these
            return
        is_convex = self.outer.replaces_all_products()
        super()._add_redundant_nodes()
        if self.strategy.totals:
            self.totals = add_totals(self.problem, self.local.integer.tolist())
            self.outer.watched += self.totals
        if self.strategy.logarithms:
            add_logarithms(self.problem)
        if self.strategy.odd_cycles and not is_convex:
            self._add_odd_cycles()

    def _add_rlt(self) -> None:
        if not self.strategy.rlt_trial:
            super()._add_rlt()
            return
        with self.clock.share(STEP_SHARE):
            add_if_it_pays(add_rlt, self.problem, self.local, self.clock)

    def _add_odd_cycles(self) -> None:
        products = unit_products(self.problem)
        if len(products) == 0:
            return
        tape, box = compile_tape(self.problem, extended_units(self.local.tape.unit, self.problem))
        if forward(tape, box):
            with self.clock.share(STEP_SHARE):
                add_odd_cycles(self.problem, products, tape, box, self.clock)

    def _plan_elimination(self) -> Elimination | None:
        """The plan for the box that the constraints leave, on the model's own nodes."""
        tape, box = self.local.tape, self.local.box.copy()
        box[self.data.nodes] = REALS
        if not forward(tape, box):
            return None
        self.data.confine(tape, box)
        if not propagate_integers(tape, box, integral_nodes(self.model, self.problem)):
            return None
        return plan_elimination(self.problem, tape, box, self.local.integer)
