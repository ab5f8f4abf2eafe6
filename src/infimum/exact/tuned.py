"""Runs the doubly nonnegative search on a model that is a box QP, an StQP or a dense QCQP.

That search works on a rounded matrix, and for an StQP in other variables. So each point that it
offers is mapped back and evaluated in the model itself, and so is each state that it reports.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from infimum.algebra.expressions import evaluate
from infimum.algebra.feasibility import FEASIBILITY, violation
from infimum.algebra.model import Model
from infimum.algebra.quadratic import exact_qcqp
from infimum.arrays import Floats
from infimum.problems.box_qp import BoxQP
from infimum.problems.dense_models import dense_form
from infimum.problems.matrices import affine, lifted, quadratic_model
from infimum.problems.stqp import StQP
from infimum.problems.structure import Dense, OverBox, OverSimplex
from infimum.proofs.writing import write_proof
from infimum.quadratic.box_search import BoxSteps
from infimum.quadratic.constrained_search import ConstrainedSteps
from infimum.quadratic.proving.constrained import ProvingConstrainedSteps
from infimum.quadratic.proving.over_box import ProvingBoxSteps
from infimum.quadratic.proving.over_simplex import ProvingSimplexSteps
from infimum.quadratic.proving.steps import Proving
from infimum.quadratic.simplex_search import SimplexSteps
from infimum.search.gap import GapFloor
from infimum.search.loop import Limits, State, Visit

Tuned = OverBox | OverSimplex | Dense
ROUNDING_MARGIN = 10  # the gap must be this many times what the bound loses to rounding
LOSS_IN_PROOF = 10  # a proof's margins cost about this many times that loss
FINAL_CHECKS = 2  # making the result takes about as long as this many checks of a point


class TunedSearch:
    """Making one finds a first point. `is_accurate_enough` then says whether to `run` it."""

    margin = ROUNDING_MARGIN

    def __init__(self, model: Model, structure: Tuned, limits: Limits) -> None:
        self.model = model
        self.structure = structure
        self.limits = limits
        self.floor = GapFloor(model, limits.gap)
        self._seconds_per_check = 0.0
        with limits.clock.paused():
            if isinstance(structure, Dense):
                _load_constrained_kernels()
            else:
                _load_kernels()
        self.steps = self._made_steps()

    def is_accurate_enough(self) -> bool:
        """False if rounding could keep the gap from closing, as it does on a very wide box.

        The general search does not multiply the model out, and often copes with such a model.
        It also takes a model for which no point was found, and can prove that it has none.
        """
        best = self.steps.best
        if best.point is None:
            return False
        if isinstance(self.structure, Dense) and self.structure.problem.dwarfs(best.point):
            return False
        return self.margin * self.steps.rounding <= self.limits.tolerance(best.value, best.floor)

    def run(self, observe: Callable[[Visit[Any]], None], report: Callable[[State], None]) -> State:
        """Search. `observe` gets each node, and `report` the interim states of the root."""

        def observe_in_model(visit: Visit[Any]) -> None:
            observe(replace(visit, state=self._in_model(visit.state)))

        def report_in_model(state: State) -> None:
            report(self._in_model(state))

        # In a model of 100,000 terms, a check takes long enough to matter for the time limit.
        with self.limits.clock.reserving(FINAL_CHECKS * self._seconds_per_check):
            return self._in_model(self.steps.search(observe_in_model, report_in_model))

    def _made_steps(self) -> BoxSteps | SimplexSteps | ConstrainedSteps:
        structure, limits = self.structure, self.limits
        if isinstance(structure, Dense):
            return ConstrainedSteps(structure.problem, limits, self._value_of, self._floor_of)
        if isinstance(structure, OverBox):
            return BoxSteps(structure.problem, limits, self._value_of, self._floor_of)
        return SimplexSteps(
            structure.problem, limits, self._value_of, structure.rounding, self._floor_of
        )

    def _model_point(self, point: Floats) -> Floats:
        return self.structure.point(point) if isinstance(self.structure, OverSimplex) else point

    def _value_of(self, point: Floats) -> float:
        began = self.limits.clock.elapsed
        x = self._model_point(point).tolist()
        (value,) = evaluate([self.model.objective], x)
        is_feasible = violation(self.model, x) <= FEASIBILITY
        self._seconds_per_check = self.limits.clock.elapsed - began
        return self.model.sign * value if is_feasible else math.inf

    def _floor_of(self, point: Floats, value: float) -> float:
        structure = self.structure
        if isinstance(structure, OverBox):
            matrix = structure.problem.matrix
        elif isinstance(structure, Dense):
            matrix = structure.problem.objective
        else:
            matrix = structure.objective
        return self.floor.of_quadratic(matrix, self._model_point(point), value)

    def _in_model(self, state: State) -> State:
        assert state.incumbent.point is not None
        point = self._model_point(state.incumbent.point)
        return replace(state, incumbent=state.incumbent._replace(point=point))


class ProvingSearch(TunedSearch):
    """The same search, whose `run` writes a proof and returns the bound that this gives."""

    margin = ROUNDING_MARGIN * LOSS_IN_PROOF

    def __init__(self, model: Model, structure: Tuned, limits: Limits, path: Path) -> None:
        # The reasons for a simplex need an equation. Under an inequality it counts as dense.
        has_slack = isinstance(structure, OverSimplex) and not structure.exact.equations[0]
        if has_slack and (problem := dense_form(model, structure.exact)):
            structure = Dense(structure.exact, problem)
        super().__init__(model, structure, limits)
        self.path = path

    def is_accurate_enough(self) -> bool:
        return isinstance(self.steps, Proving) and super().is_accurate_enough()

    def run(self, observe: Callable[[Visit[Any]], None], report: Callable[[State], None]) -> State:
        assert isinstance(self.steps, Proving)
        with self.steps.recording() as record:
            state = super().run(observe, report)
            bound = min(record.bound(), state.incumbent.value)
            write_proof(self.path, self.model, bound, state.incumbent.point, record.lines(bound))
        return replace(state, bound=bound)

    def _made_steps(self) -> BoxSteps | SimplexSteps | ConstrainedSteps:
        structure, common = self.structure, (self.limits, self._value_of, self._floor_of)
        if isinstance(structure, Dense):
            return ProvingConstrainedSteps(structure, *common)
        if isinstance(structure, OverBox):
            return ProvingBoxSteps(structure, *common)
        if structure.exact.equations[0]:
            return ProvingSimplexSteps(self.model, structure, *common)
        return super()._made_steps()


@cache
def _load_kernels() -> None:
    """Start on two tiny problems, so that the first run after installation compiles the kernels
    in one go."""
    cycle = np.roll(np.eye(5), 1, axis=0)
    BoxSteps(BoxQP.on_unit_box(cycle, -np.ones(5)), Limits(nodes=1)).search()
    SimplexSteps(StQP.from_matrix(cycle + np.eye(5)), Limits(nodes=0))


@cache
def _load_constrained_kernels() -> None:
    """The same for the search under constraints, whose kernels a box QP need not wait for."""
    model = quadratic_model(lifted(-np.eye(2)), (0, 1), [affine([1, 2], -2)])
    problem = dense_form(model, exact_qcqp(model))
    assert problem is not None
    ConstrainedSteps(problem, Limits(nodes=1), lambda x: -float(x @ x)).search()
