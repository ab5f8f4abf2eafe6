"""Figures of the relaxations: alphaBB, McCormick's envelopes, and their gaps by size."""

from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from infimum.arrays import Floats
from infimum.replication.measurements import Measured
from infimum.replication.plots import BLUE, GREEN, GREY, ORANGE, RED, figure
from infimum.replication.statistics import mean_with_interval
from infimum.studies.textbook import formulas
from infimum.studies.textbook.compare_bounds import leads_by_size
from infimum.studies.textbook.formulas import DOUBLE_WELL, PRODUCT_BOX, TUTORIALS_ALPHA

CURVE_POINTS = 101
SURFACE_POINTS = 21
SHADE = 0.15  # the opacity of the area between two curves
WELL_SIDE = (-1.6, 1.6)  # the part of the double well that is shown
BOX_COUNTS = (1, 2, 4, 8)


def wrong_alpha(path: Path) -> None:
    """The tutorial's alphaBB example, whose "underestimator" lies above the function."""
    x = np.linspace(*formulas.BOWL_SIDE, CURVE_POINTS)
    f = formulas.cosine_bowl(x)
    curve = formulas.underestimator(x, f, TUTORIALS_ALPHA)
    with figure(path, height=3.1, width=0.5) as axes:
        axes.plot(x, f, "k-", label=r"$f = \cos x + x^2$, which is $L$ with $\alpha = 0$")
        axes.plot(x, curve, "--", color=RED, label=r"the tutorial's $L$, with $\alpha = -1/2$")
        axes.fill_between(x, f, curve, color=RED, alpha=SHADE, linewidth=0)
        axes.set(xlabel="$x$")
        axes.legend()


def underestimators(path: Path) -> None:
    """alphaBB on the double well, as its side is divided into more and more boxes."""
    with figure(path, columns=len(BOX_COUNTS), height=2.3, sharey=True) as panels:
        for axes, count in zip(panels, BOX_COUNTS, strict=True):
            bound = np.inf
            for lower, upper in pairwise(np.linspace(*WELL_SIDE, count + 1)):
                x = np.linspace(lower, upper, CURVE_POINTS)
                f = DOUBLE_WELL(x)
                below = formulas.underestimator(x, f, formulas.convexifying_alpha(DOUBLE_WELL, x))
                axes.plot(x, below, "-", color=BLUE)
                axes.plot(x, f, "k-")
                axes.fill_between(x, below, f, color=BLUE, alpha=SHADE, linewidth=0)
                bound = min(bound, below.min())
            axes.axhline(bound, color=RED, linestyle="--", linewidth=1)
            boxes = "1 box" if count == 1 else f"{count} boxes"
            axes.set(xlabel="$x$", title=f"{boxes}: bound {bound:.2f}")
        panels[0].set(ylabel="$(x^2 - 1)^2 + 0.3x$")


def mccormick_envelopes(path: Path) -> None:
    """The tetrahedron that McCormick's inequalities bound, and a cut through it."""
    x, y = (np.linspace(*side, SURFACE_POINTS) for side in PRODUCT_BOX)
    below, above = formulas.envelopes(formulas.mccormick_planes(*PRODUCT_BOX), x, y)
    with figure(path, columns=2, height=2.7) as (flat, cut):
        space = flat.figure.add_subplot(flat.get_subplotspec(), projection="3d")
        flat.remove()
        _tetrahedron(space, *np.meshgrid(x, y))

        cut.plot(x, above, "--", color=ORANGE, label="concave envelope")
        cut.plot(x, x * y, "k-", label="$xy$")
        cut.plot(x, below, "-.", color=BLUE, label="convex envelope")
        cut.fill_between(x, below, above, color=GREY, alpha=SHADE)
        cut.set(xlabel="$x$", title="along the diagonal from (1, 2) to (3, 5)")
        cut.legend()


def _tetrahedron(space: Any, x: Floats, y: Floats) -> None:
    # This is xy less its tangent plane at the middle of the box, which lets the shape show.
    saddle = (x - x.mean()) * (y - y.mean())
    space.plot_wireframe(x, y, saddle, rstride=2, cstride=2, color="k", linewidth=0.4)

    low = [(x[corner], y[corner], saddle[corner]) for corner in [(0, -1), (-1, 0)]]
    high = [(x[corner], y[corner], saddle[corner]) for corner in [(0, 0), (-1, -1)]]
    # Each envelope is two triangles that meet in a ridge along one diagonal of the box.
    for ridge, tips, colour in (low, high, BLUE), (high, low, ORANGE):
        space.plot(*np.transpose(ridge), "-", color=colour, linewidth=2)
        for tip in tips:
            face = np.transpose([*ridge, tip])
            space.plot_trisurf(*face, color=colour, alpha=SHADE / 2, edgecolor=colour)
    space.set(xlabel="$x$", ylabel="$y$", xticks=[1, 2, 3], yticks=[2, 3, 4, 5], zticks=[-1, 0, 1])
    space.set_title("$xy$ less its central tangent plane")
    space.view_init(elev=18, azim=-62)


def gaps_by_size(path: Path, gaps: pd.DataFrame) -> None:
    """The gap that each bound leaves, and the lead of the eigenvalue shift, against the size."""
    curves = [
        ("alphabb", r"$\alpha$BB with Gershgorin's rule", {"color": GREEN, "fmt": "^:"}),
        ("mccormick", "McCormick", {"color": ORANGE, "fmt": "s--"}),
        ("eigenvalue", "eigenvalue shift", {"color": BLUE, "fmt": "o-"}),
    ]
    sizes = gaps.groupby("variables")
    with figure(path, columns=2, height=2.2) as (left, right):
        for column, label, style in curves:
            means = {size: mean_with_interval(values) for size, values in sizes[column]}
            _plot_with_intervals(left, means, label=label, **style)
        left.set(ylabel="minimum less bound")
        left.legend()

        _plot_with_intervals(right, leads_by_size(gaps, "mccormick"), color=BLUE, fmt="o-")
        right.axhline(0, color="k", linewidth=0.8)
        right.set(ylabel="lead of the shift")


def _plot_with_intervals(axes: Any, by_size: dict[int, Measured], **style: Any) -> None:
    means = np.array([found.value for found in by_size.values()])
    ends = np.array([found.interval for found in by_size.values()]).T
    axes.errorbar(list(by_size), means, np.abs(ends - means), capsize=2, **style)
    axes.set(xlabel="variables", xticks=list(by_size))
