"""What the clustering methods share."""

import math

import numpy as np

from infimum.arrays import Floats


def critical_distance(dimension: int, samples: int, sigma: float) -> float:
    """The radius of a ball that holds sigma log(N) of N uniform samples, on average."""
    volume = sigma * math.log(samples) / samples
    return math.exp((math.lgamma(1 + dimension / 2) + math.log(volume)) / dimension) / math.sqrt(
        math.pi
    )


def projection(dimension: int, target: int | None, rng: np.random.Generator) -> Floats:
    """A random orthogonal map to `target` dimensions, under which the cube keeps about its spread
    per coordinate; the identity if there is nothing to reduce."""
    if target is None or target >= dimension:
        return np.eye(dimension)
    return np.linalg.qr(rng.normal(size=(dimension, target)))[0]
