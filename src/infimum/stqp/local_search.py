"""Local searches from many starts at once.

Searches begin together, sharing one single-precision matrix product per step. Each leaves the
batch once most of its coordinates have died, and ends alone in double precision.

The weights that enter the shared product are rounded to a binary grid. With a graph's integer
matrix every partial sum is then exact, so a search depends on its start alone: not on the batch,
the BLAS library, its threads or the processor. The rounding also keeps slow subnormals out.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.stqp import kernels
from infimum.stqp.formulations import Formulation
from infimum.stqp.landscape import Landscape

GRID = 2.0**-22  # sums stay below 4, so they fit the 24 bits of a float32
BATCH_SIZE = 256
BATCH_STEPS = 200
BATCH_TOLERANCE = 1e-4  # about what single precision can resolve
BATCH_EXIT = 0.15  # share of coordinates alive at which going alone is cheaper
MAX_GRADIENTS = 20_000
KKT_TOLERANCE = 1e-6


@dataclass(frozen=True)
class EndPoint:
    """Where a local search stopped."""

    point: Floats  # on the simplex
    direction: Floats  # the signed x, on the unit sphere
    value: float  # f0
    is_kkt: bool  # conditions (4), checked on all coordinates
    gradients: int
    batched_gradients: int  # the part of `gradients` that came from the shared product


def local_searches(
    landscape: Landscape,
    formulation: Formulation,
    starts: Floats,
    *,
    max_step: float = math.inf,
    accelerate: bool = True,
    clock: Clock | None = None,
) -> Iterator[EndPoint]:
    """Yield the end point of each start, in order. Starts are rows, of any non-zero length.

    `max_step` caps a step's length, relative to |x|. Without `accelerate` every search runs in
    double precision on all coordinates. The iterator ends early if the clock expires.
    """
    form = (formulation.kind, formulation.parameter, landscape.offset, max_step)
    for first in range(0, len(starts), BATCH_SIZE):
        batch = np.ascontiguousarray(starts[first : first + BATCH_SIZE], dtype=float)
        vectors, scalars = kernels.begin(batch)
        alive = np.ones(batch.shape, dtype=bool)
        if accelerate and landscape.dense is not None:
            running: Ints = np.arange(len(batch))
            weights, products = np.empty((2, *batch.shape), dtype=np.float32)
            few = int(BATCH_EXIT * landscape.size)
            for _ in range(BATCH_STEPS):
                if not len(running) or (clock and clock.expired):
                    break
                kernels.weigh_batch(vectors, scalars, running, GRID, weights)
                np.matmul(weights[: len(running)], landscape.dense, out=products[: len(running)])
                running = kernels.advance_batch(
                    form, vectors, scalars, running, products, alive, few, BATCH_TOLERANCE
                )
        for x, state, living in zip(vectors[:, kernels.ANCHOR], scalars, alive, strict=True):
            if clock and clock.expired:
                return
            batched = int(state[kernels.CALLS])
            y, value, residual = kernels.finish(
                form, landscape.sparse, x, state, living, accelerate, MAX_GRADIENTS
            )
            yield EndPoint(
                point=y,
                direction=np.copysign(np.sqrt(y), x),
                value=landscape.original_value(value),
                is_kkt=residual <= KKT_TOLERANCE,
                gradients=int(state[kernels.CALLS]),
                batched_gradients=batched,
            )
