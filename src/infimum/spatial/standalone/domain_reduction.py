"""The ways in which `infimum.solve` narrows a box, each to be run alone (survey, section 4.2.5).

Each function takes a model and gives a box, with a row (lower, upper) for each variable. Without a
cutoff the box holds every feasible point. With one it holds every feasible point whose objective is
at least as good as the cutoff, which is usually the value of the best point known. None means that
there is no such point. All this holds despite rounding, for the model's numbers as they are stored.

    propagated       one constraint at a time, by interval arithmetic; see `propagation`
    by_duality       from the reduced costs of a single linear program
    optimized        by two linear programs for each variable; see `tightening`

The last two start from the result of the first, and use the linear relaxation of `mccormick`.
"""

import math
from numbers import Integral, Real

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.model import Model, expect_continuous
from infimum.algebra.tape import compile_tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.errors import InputError
from infimum.rigorous.safe_lp import tighten_by_reduced_costs
from infimum.spatial.propagation import propagate
from infimum.spatial.relaxation import Relaxation, bounded_sides
from infimum.spatial.tightening import tighten_by_optimization

PASSES = 100  # of propagation, at most; it stops once a pass gains little
SETTLED = 0.999  # rounds end when no side has shrunk below this share of its width


def propagated(model: Model, cutoff: float | None = None) -> Floats | None:
    """Narrow the bounds by forward and backward passes through the model's expressions.

    Args:
        model: Any model.
        cutoff: Points with a worse objective may be removed too.

    Returns:
        A row (lower, upper) for each variable, or None if no point is left.

    >>> model = Model()
    >>> x, y = model.variable("x", 0, 10), model.variable("y", 2, 10)
    >>> model.subject_to(x * y <= 6)
    >>> propagated(model).round(6).tolist()
    [[0.0, 3.0], [2.0, 10.0]]
    """
    domain = _Domain(model, cutoff)
    return domain.sides if domain.propagate() else None


def by_duality(model: Model, cutoff: float) -> Floats | None:
    """Narrow the bounds by the dual solution of one linear relaxation.

    Let the relaxation have the value L, and a variable the reduced cost r > 0 at its lower bound l.
    The objective is then at least L + r (x - l). So a point as good as the cutoff U has
    x <= l + (U - L) / r. An upper bound works likewise.

    Args:
        model: Any model.
        cutoff: Points with a worse objective may be removed.

    Returns:
        A row (lower, upper) for each variable, or None if no point is left.
    """
    domain = _Domain(model, cutoff)
    if not domain.propagate():
        return None
    objective = domain.problem.objective
    found, limit = domain.relaxation().minimize(objective), domain.box[objective, 1]
    if found.bound > limit or found.bound == math.inf:
        return None
    if found.reduced is not None and math.isfinite(limit - found.bound):
        tighten_by_reduced_costs(found.reduced, found.bound, limit, domain.box)
    return domain.sides if domain.propagate() else None


def optimized(model: Model, cutoff: float | None = None, rounds: int = 1) -> Floats | None:
    """Narrow the bounds by minimising and maximising each variable over the linear relaxation.

    Narrower bounds give a tighter relaxation, so a further round can narrow them again.

    Args:
        model: Any model.
        cutoff: Points with a worse objective may be removed too.
        rounds: The most rounds. They end sooner once the box has settled.

    Returns:
        A row (lower, upper) for each variable, or None if no point is left.

    Neither constraint alone says anything about x:

    >>> model = Model()
    >>> x, y = model.variable("x", -1, 1), model.variable("y", -1, 1)
    >>> model.subject_to(x + y <= 0, x - y <= 0)
    >>> round(float(optimized(model)[0, 1]), 6)
    0.0
    """
    if not (isinstance(rounds, Integral) and rounds >= 1):
        raise InputError(f"the number of rounds must be a whole number from 1 up, not {rounds!r}")
    domain = _Domain(model, cutoff)
    if not domain.propagate():
        return None
    for _ in range(rounds):
        before = np.ptp(domain.sides, axis=1)
        variables = np.arange(len(before))
        is_left = tighten_by_optimization(domain.relaxation(), domain.box, variables)
        if not (is_left and domain.propagate()):
            return None
        if (np.ptp(domain.sides, axis=1) >= SETTLED * before).all():
            break
    return domain.sides


def upper_limit(model: Model, cutoff: float | None) -> float:
    """The cutoff as a limit on the function to minimise."""
    if cutoff is None:
        return math.inf
    if not (isinstance(cutoff, Real) and math.isfinite(cutoff)):
        raise InputError(f"the cutoff must be a finite number, not {cutoff!r}")
    return model.sign * float(cutoff)


class _Domain:
    """A model's tape, and the box of all its nodes."""

    def __init__(self, model: Model, cutoff: float | None) -> None:
        expect_continuous(model)
        self.problem = Factorable(model)
        self.tape, self.box = compile_tape(self.problem)
        objective = self.box[self.problem.objective]
        objective[1] = min(objective[1], upper_limit(model, cutoff))

    @property
    def sides(self) -> Floats:
        return self.box[: self.tape.size].copy()

    def propagate(self) -> bool:
        return bool(propagate(self.tape, self.box, PASSES))

    def relaxation(self) -> Relaxation:
        """Loaded on the present box, with tangents at its middle."""
        relaxation = Relaxation(self.tape, self.box, bounded_sides(self.problem), Clock())
        with np.errstate(invalid="ignore", over="ignore"):
            middle = np.nan_to_num(self.box.mean(axis=1), posinf=0, neginf=0)
        relaxation.load(self.box, (middle, middle))
        return relaxation
