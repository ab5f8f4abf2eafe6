"""What the methods for expensive functions share: the samples, and the choice of the next."""

from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import cdist
from scipy.stats import qmc

from infimum.arrays import Floats
from infimum.heuristics.objective import Objective

MAX_SAMPLES = 200  # then the method starts again, since a model's cost grows with the cube
CANDIDATES = 600


class Samples:
    """The points evaluated so far, beginning with a Latin hypercube."""

    def __init__(self, objective: Objective, rng: np.random.Generator) -> None:
        self.objective, self.rng = objective, rng
        self.points: list[Floats] = []
        self._rows: list[list[float]] = []
        count = max(2, min(2 * objective.dimension + 2, objective.remaining // 3, MAX_SAMPLES // 3))
        for u in qmc.LatinHypercube(objective.dimension, rng=rng).random(count):
            self.add(u)

    def add(self, u: Floats) -> None:
        sample = self.objective.sample(u)[1]
        self.points.append(u)
        self._rows.append([sample.value, *sample.constraints])

    def table(self) -> Floats:
        """Value and constraints by point. What was not finite counts as the worst that was."""
        rows = np.array(self._rows)
        finite = np.abs(rows) < 1e100
        worst = np.where(finite.any(axis=0), np.where(finite, rows, -np.inf).max(axis=0), 1.0)
        return np.where(
            finite, rows, worst + (np.arange(rows.shape[1]) > 0) * (1 - np.minimum(worst, 0))
        )

    def features(self, points: Floats | list[Floats]) -> Floats:
        """Where the function is really evaluated: integers rounded, and categories as one column
        per value (Garrido-Merchán and Hernández-Lobato, 2020)."""
        points, space = np.array(points), self.objective.meter.space
        if not space.integers.any() or self.objective.dimension != len(space.free):
            return points
        columns = []
        for column, k in zip(points.T, space.free, strict=True):
            count = space.upper[k] - space.lower[k] + 1
            level = np.minimum(np.floor(column * count), count - 1)
            if space.categories[k]:
                columns += [1.0 * (level == value) for value in range(int(min(count, 100)))]
            else:
                columns.append(level / (count - 1) if space.integers[k] else column)
        return np.transpose(columns)

    def most_promising(self, score: Callable[[Floats], Floats]) -> Floats:
        """The new point whose features score highest, by sampling ever closer to the best."""
        rng, shape = self.rng, (CANDIDATES, self.objective.dimension)
        seen = self.features(self.points)
        centre, pool = self.objective.best.u, rng.random(shape)
        for radius in 0.2, 0.05, 0.01:
            spread = radius * 10 ** rng.uniform(-1.5, 0, (CANDIDATES, 1))
            pool = np.vstack([pool, np.clip(centre + spread * rng.normal(size=shape), 0, 1)])
            features = self.features(pool)
            is_new = cdist(features, seen).min(axis=1) > 1e-9
            centre = pool[np.where(is_new, np.nan_to_num(score(features)), -np.inf).argmax()]
            pool = centre[None]
        return centre
