"""Job: how fast projections converge (section 2), and what that means for the work (Example 5)."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.polynomial.legendre import leggauss, legvander

from infimum.arrays import Floats
from infimum.hilbert.bases import BASES
from infimum.hilbert.functional import StepFunction
from infimum.replication.measurements import Measured, write_measurements
from infimum.replication.tables import write_table

HIGHEST = 128
FITTED = np.arange(32, HIGHEST + 1)


def run(out: dict[str, Path]) -> None:
    errors = pd.DataFrame(
        {
            "step": _projection_errors(lambda t: 1.0 * (t > 0)),
            "once differentiable": _projection_errors(lambda t: t * np.abs(t)),
            "smooth": _projection_errors(np.exp),
            "smooth, Fourier basis": _projection_errors(np.exp, fourier=True),
        }
    )
    write_table(out["errors"], errors.rename_axis("order").reset_index())
    slopes = {
        name: np.polyfit(np.log(FITTED), np.log(errors[name][FITTED]), 1)[0] for name in errors
    }
    ratios = (errors["smooth"].shift(-1) / errors["smooth"])[:10]
    measured = {
        "example-2-rate": Measured(slopes["step"]),
        "remark-2-differentiable": Measured(slopes["once differentiable"]),
        "remark-2-smooth": Measured(ratios.max()),
        "remark-2-smooth-fourier": Measured(slopes["smooth, Fourier basis"]),
        "example-3-failure": Measured(min(map(_lost_energy, (1, 4, 16, 64)))),
        "example-5-growth": Measured(
            _log_iterations(lambda error: error**-0.5)
            / _log_iterations(lambda error: -math.log(error))
        ),
    }
    write_measurements(out["measured"], measured)


def _projection_errors(function: Callable[[Floats], Floats], fourier: bool = False) -> Floats:
    """|g - P_M g| on [-1, 1] for each M, by Gauss's rule on either side of 0."""
    nodes, weights = leggauss(4 * HIGHEST)
    t, w = np.concatenate([nodes - 1, nodes + 1]) / 2, np.tile(weights, 2) / 2
    k = np.arange(HIGHEST + 1)
    columns = (
        np.cos(np.pi * (np.outer(t, (k + 1) // 2) - ((k > 0) & (k % 2 == 0)) / 2))
        if fourier
        else legvander(t, HIGHEST)
    )
    parts = columns * ((w * function(t)) @ columns / (w @ columns**2))
    return np.sqrt(w @ (function(t)[:, None] - parts.cumsum(axis=1)) ** 2)


def _lost_energy(order: int) -> float:
    """The share of |x|^2 that the projection misses, for a fast square wave in C."""
    cells = 40 * order
    wave = StepFunction(np.linspace(-1, 1, cells + 1), np.resize([1.0, -1.0], cells))
    return float(1 - np.sum(wave.coefficients(BASES["legendre"], order) ** 2) / 2)


def _log_iterations(order_for: Callable[[float], float], tolerance: float = 1e-5) -> float:
    """The logarithm of Theorem 2's bound for boxes, with rho and all constants 1."""
    return (math.ceil(order_for(tolerance / 4)) + 1) * math.log(math.ceil(4 / tolerance))
