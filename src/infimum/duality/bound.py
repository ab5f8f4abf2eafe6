"""The canonical dual as a bound at the root of the general search.

For a QCQP the dual bound is often far stronger than a linear relaxation, and where the duality gap
is 0 it ends the search at once. It costs a semidefinite program, so it is computed only at the
root, on the box that propagation has left. `certify` checks it in exact arithmetic.
"""

import math
from fractions import Fraction

import numpy as np

from infimum.algebra.model import Model
from infimum.algebra.quadratic import ExactQCQP
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.duality.certify import certify
from infimum.duality.interior import solve_interior
from infimum.duality.rounded_data import cost_of_rounding
from infimum.duality.scaling import Scaling
from infimum.errors import InputError
from infimum.problems.qcqp import QCQP
from infimum.problems.structure import Structure, recognise
from infimum.proofs.dual_bound import Proof

# Beyond these, the bound would hold up the start of the search for too long.
MAX_VARIABLES = 150
MAX_CONSTRAINTS = 300
MAX_TERMS = 50_000  # products formed in multiplying the model out

NARROWEST = 1e-12  # in its units; a range that rounding has left narrower is widened for scaling
ACCURACY = 1e-8  # asked of the interior-point method; well below the usual gaps of a search


def root_bound_is_affordable(model: Model) -> bool:
    return len(model.variables) <= MAX_VARIABLES and len(model.constraints) <= MAX_CONSTRAINTS


def root_bound(
    structure: Structure, sides: Floats, clock: Clock, units: Floats, errors: Floats
) -> float:
    """A proven lower bound on the minimised objective, for variables within `sides`.

    `units` are the variables'. The bound holds even if the rows of the constraints are off by their
    `errors`. It is -inf if the model is no QCQP there, if time is up, or if no proof is found.
    """
    found = _proven(structure, sides, clock, units)
    if found is None:
        return -math.inf
    _, proof = found
    return proof.safe_bound - cost_of_rounding(proof, errors)


def root_proof(
    model: Model, sides: Floats, clock: Clock, units: Floats
) -> tuple[float, list[object]] | None:
    """The same bound for the model's doubles, with the argument of the reason `dual` for it."""
    found = _proven(recognise(model, MAX_TERMS), sides, clock, units)
    if found is None:
        return None
    exact, proof = found
    ranges = [[end if math.isfinite(end) else None for end in pair] for pair in exact.sides]
    bound, *multipliers = (
        f"{number.numerator}/{number.denominator}"
        for number in [proof.bound or Fraction(0), *proof.multipliers]
    )
    return proof.safe_bound, [bound, ranges, multipliers]


def _proven(
    structure: Structure, sides: Floats, clock: Clock, units: Floats
) -> tuple[ExactQCQP, Proof] | None:
    """The problem on a box that holds `sides`, and the proof of its bound."""
    if clock.expired:
        return None
    widths = sides[:, 1] - sides[:, 0]
    slivers = (widths > 0) & (widths < NARROWEST * units)
    sides = sides + np.where(slivers, NARROWEST * units, 0)[:, None] * [-1, 1]
    exact = structure.qcqp_within(sides, MAX_TERMS)
    if exact is None:
        return None
    try:
        scaling = Scaling(QCQP.from_exact(exact), units)
    except InputError:  # numbers too extreme for the dual, which the search can do without
        return None
    multipliers = solve_interior(scaling.scaled, ACCURACY, clock).multipliers
    proof = certify(exact, scaling, multipliers)
    return None if proof is None else (exact, proof)
