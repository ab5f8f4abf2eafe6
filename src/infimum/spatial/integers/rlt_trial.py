"""Keeping the identities of `rlt` only if they earn their place.

They can make the linear program several times as large, and every box as much dearer. A continuous
search usually wins that back. But splits of integers soon make many products exact anyway. So if
the identities add much, the root is bounded with and without them, and they are taken out again
unless they raise the bound. Either way the relaxation is valid.
"""

import math
from collections.abc import Callable

import numpy as np

from infimum.algebra.factorable import Factorable
from infimum.algebra.scaling import extended_units
from infimum.algebra.tape import Tape, compile_tape
from infimum.arrays import Floats
from infimum.clock import Clock
from infimum.search.loop import Incumbent
from infimum.spatial.points.local import LocalSolver
from infimum.spatial.propagation import PROPAGATION_ROUNDS, propagate
from infimum.spatial.relaxation import Relaxation

FREE_NODES = 100  # fewer new nodes are kept without a trial
LEAST_RISE = 0.05  # of the bound's size
NEGLIGIBLE = 1e-3  # of the objective's unit; stands in for the size of a smaller bound


def add_if_it_pays(
    add: Callable[[Factorable], None], problem: Factorable, local: LocalSolver, clock: Clock
) -> None:
    """Call `add`, and undo it if its many nodes hardly help. `local` has the tape without them."""
    count, ranges = len(problem.nodes), dict(problem.ranges)
    add(problem)
    if len(problem.nodes) < count + FREE_NODES:
        return
    plain = _root_bound(problem, local.tape, local.box.copy(), clock)
    if not math.isfinite(plain):
        return
    units = extended_units(local.tape.unit, problem)
    stronger = _root_bound(problem, *compile_tape(problem, units), clock)
    if stronger - plain > LEAST_RISE * max(abs(plain), NEGLIGIBLE * units[problem.objective]):
        return
    for node in problem.nodes[count:]:
        del problem.position[node]
    del problem.nodes[count:]
    problem.ranges = ranges


@np.errstate(over="ignore", invalid="ignore")  # sides may be huge or infinite
def _root_bound(problem: Factorable, tape: Tape, box: Floats, clock: Clock) -> float:
    if not propagate(tape, box, PROPAGATION_ROUNDS):
        return math.inf
    relaxation = Relaxation(tape, box, [], clock)
    relaxation.load_near(box, Incumbent())
    return relaxation.minimize(problem.objective).bound
