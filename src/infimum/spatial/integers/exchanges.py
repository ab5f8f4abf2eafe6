"""Improving a point by moving one or two of its integers by 1.

Rounding and diving reach whole values that are feasible, but seldom the best ones nearby. Where a
constraint is tight, no single variable can move, so pairs are tried too: one up and another down,
as in an exchange. There are too many pairs to evaluate. So the effects of two single moves are
added, which is exact for linear constraints, and only the pairs that look best by this are
evaluated.

The continuous variables stay as they are, but for an `epigraph` variable. Nothing here is trusted:
a point becomes the incumbent only through the local solver's check.
"""

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.forms import CONSTANT
from infimum.algebra.tape import node_values
from infimum.arrays import Floats, Ints
from infimum.search.loop import Incumbent
from infimum.spatial.integers.epigraph import epigraph_of
from infimum.spatial.points.local import LocalSolver

# Points to evaluate: so many at once, and so many more for each box that the search has bounded.
FREE_POINTS = 5000
POINTS_PER_BOX = 10

MAX_STEPS = 50  # from one point
MAX_ENTRIES = 4e6  # pairs of moves times constraints; and moves times nodes; more are not tried
PAIRS_PER_MOVE = 3  # that are evaluated in one step
ALLOWED_MISS = 1e-10  # of a constraint's unit
LEAST_GAIN = 1e-9  # relative


class Exchanges:
    """The search of one model's neighbourhoods."""

    def __init__(self, local: LocalSolver, problem: Factorable, integers: Ints) -> None:
        self.local = local
        self.integers = integers
        self._evaluated = 0
        self._starts: set[bytes] = set()  # the values of the integers at each
        objective = problem.form_of(problem.objective)
        others = [k for k in objective if 0 <= k < problem.size and not local.integer[k]]
        self._epigraph = epigraph_of(problem, others[0]) if len(others) == 1 else None
        is_kept = np.ones(len(local.ranges), dtype=bool)
        if self._epigraph is not None:
            objective = self._epigraph.objective(local.box)
            is_kept = local.outputs[1:] != self._epigraph.body
        objective.pop(CONSTANT, None)
        self._terms = np.array(list(objective), dtype=np.int64)
        self._factors = np.array([float(factor) for factor in objective.values()])
        self._bodies = local.outputs[1:][is_kept]
        room = ALLOWED_MISS * local.tape.unit[self._bodies]
        self._lower, self._upper = local.ranges[is_kept].T + np.array([-room, room])

    def improve(self, start: Floats, incumbent: Incumbent, boxes: int) -> Incumbent:
        """The better of the incumbent and the end of a descent from a point with whole values.

        There is a descent only if these values are new, and if it is affordable after so many
        `boxes`.
        """
        is_affordable = self._evaluated < FREE_POINTS + POINTS_PER_BOX * boxes
        entries = 2 * len(self.integers) * PAIRS_PER_MOVE * len(self.local.tape.kind)
        if not is_affordable or entries > MAX_ENTRIES:
            return incumbent
        point = start[: len(self.local.sides)].copy()
        point[self.integers] = point[self.integers].round()
        if (key := point[self.integers].tobytes()) in self._starts:
            return incumbent
        self._starts.add(key)
        for _ in range(MAX_STEPS):
            if self.local.clock.expired or (better := self._step(point)) is None:
                break
            point = better
        if self._epigraph is not None:
            point = self._epigraph.completed(self.local.tape, point)
        return self.local.better(point, incumbent)

    def _step(self, point: Floats) -> Floats | None:
        """The best neighbour that was found, if it is better than the point."""
        here = self._outputs(point[None])[0]
        moves = self._single_moves(point)
        if len(moves) == 0:
            return None
        outputs = self._outputs(point + moves)
        if len(moves) ** 2 * len(here) <= MAX_ENTRIES:
            pairs = self._promising_pairs(moves, outputs, here)
            moves = np.vstack([moves, pairs])
            outputs = np.vstack([outputs, self._outputs(point + pairs)])
        costs = self._costs(outputs)
        is_better = costs.min() + LEAST_GAIN * abs(costs.min()) < self._costs(here[None])[0]
        return point + moves[costs.argmin()] if is_better else None

    def _single_moves(self, point: Floats) -> Floats:
        """A row for each move of one integer by 1 that stays within its bounds."""
        variables, signs = np.tile(self.integers, 2), np.repeat([-1.0, 1.0], len(self.integers))
        lower, upper = self.local.sides[variables].T
        can_move = (lower <= point[variables] + signs) & (point[variables] + signs <= upper)
        moves = np.zeros((can_move.sum(), len(point)))
        moves[np.arange(len(moves)), variables[can_move]] = signs[can_move]
        return moves

    def _promising_pairs(self, moves: Floats, outputs: Floats, here: Floats) -> Floats:
        """The sums of two moves that would be feasible and best if their effects added up."""
        first, second = np.triu_indices(len(moves), 1)
        guesses = self._costs(outputs[first] + outputs[second] - here)
        best = np.argsort(guesses, kind="stable")[: PAIRS_PER_MOVE * len(moves)]
        best = best[np.isfinite(guesses[best])]
        return moves[first[best]] + moves[second[best]]

    def _outputs(self, points: Floats) -> Floats:
        """For each point, the objective less its constant, and then the constraints' bodies."""
        tape = self.local.tape
        self._evaluated += len(points)
        values = np.array([node_values(tape, x) for x in points]).reshape(-1, len(tape.kind))
        return np.column_stack([values[:, self._terms] @ self._factors, values[:, self._bodies]])

    def _costs(self, outputs: Floats) -> Floats:
        """The objective of each row, or infinity if it is undefined or misses a constraint."""
        objective, bodies = outputs[:, 0], outputs[:, 1:]
        is_feasible = ((self._lower <= bodies) & (bodies <= self._upper)).all(axis=1)
        return np.where(is_feasible & np.isfinite(objective), objective, np.inf)
