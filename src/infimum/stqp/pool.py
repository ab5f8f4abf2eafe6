"""A seeded stream of starts, and the local searches already run from them."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from infimum.arrays import Floats, Ints
from infimum.clock import Clock
from infimum.stqp.formulations import formulations
from infimum.stqp.landscape import Landscape
from infimum.stqp.local_search import EndPoint, local_searches

Pair = tuple[int, int]  # a start's number, and a formulation's position (0 for f1)
BLOCK = 256  # starts drawn at a time


@dataclass(frozen=True)
class SearchOptions:
    """What the paper leaves open about starts and local searches."""

    starts: Literal["signed", "nonnegative", "gaussian"] = "signed"
    epsilon: float = 1.0
    rho: float = 1.0
    max_step: float | None = None
    accelerate: bool = True


class StopSearch(Exception):
    """The clock has expired, or the observer has seen enough."""


class SearchPool:
    """Runs each pair of start and formulation at most once, however many strategies ask for it."""

    def __init__(
        self,
        landscape: Landscape,
        seed: tuple[int, ...],
        options: SearchOptions,
        observer: Callable[[EndPoint], None] = lambda end: None,
        clock: Clock | None = None,
    ) -> None:
        self.landscape, self.options = landscape, options
        self.formulations = formulations(options.epsilon, options.rho)
        self._seed, self._observer, self._clock = seed, observer, clock
        self._blocks: dict[int, Floats] = {}
        self._ends: dict[Pair, EndPoint] = {}

    def starts(self, numbers: Iterable[int] | Ints) -> Floats:
        """Starts as drawn, one a row. A search scales its start to the unit sphere."""
        rows = [self._block(number // BLOCK)[number % BLOCK] for number in map(int, numbers)]
        return np.array(rows).reshape(-1, self.landscape.size)

    def _block(self, index: int) -> Floats:
        if index not in self._blocks:
            rng, shape = np.random.default_rng([*self._seed, index]), (BLOCK, self.landscape.size)
            if self.options.starts == "gaussian":
                self._blocks[index] = rng.standard_normal(shape)
            else:
                self._blocks[index] = rng.random(shape)
                if self.options.starts == "signed":
                    self._blocks[index] = 2 * self._blocks[index] - 1
        return self._blocks[index]

    def search(self, pairs: list[Pair]) -> list[EndPoint]:
        """The end point of each pair."""
        for position, formulation in enumerate(self.formulations):
            new = [pair for pair in pairs if pair[1] == position and pair not in self._ends]
            ends = local_searches(
                self.landscape,
                formulation,
                self.starts(start for start, _ in new),
                max_step=self.options.max_step or math.inf,
                accelerate=self.options.accelerate,
                clock=self._clock,
            )
            for pair, end in zip(new, ends, strict=False):
                self._ends[pair] = end
                self._observer(end)
            if new and new[-1] not in self._ends:
                raise StopSearch
        return [self._ends[pair] for pair in pairs]
