"""Two things that swell a search tree: the cluster effect (section 4.2.2) and symmetry (5.1)."""

import math
from typing import Any

import numpy as np
import pandas as pd

from infimum.algebra.model import Model
from infimum.exact.solve import solve
from infimum.instances.polynomial_models import circle_packing
from infimum.replication.measurements import Measured
from infimum.search.loop import Limits
from infimum.spatial.standalone.lipschitz import lipschitz_search
from infimum.spatial.strategy import Bounding

TOLERANCES = (0.1, 0.03, 0.01)
SIDE = (0.0, 1.5)  # of the quartic's box, in both variables
# On that box the partial derivatives x^3 + 2x - y - 1 and 2y - x - 1 are at most this large.
LIPSCHITZ_CONSTANT = math.hypot(1.5**3 + 2, 2.5)
FIRST_ORDER, SECOND_ORDER = ["Lipschitz", "interval"], "mean value"

CIRCLES = (3, 4, 5)
PACKING_GAP = 1e-3
NODE_LIMIT = 3000


def cluster_effect_table() -> pd.DataFrame:
    """Nodes by tolerance and kind of bound, on a quartic with one regular minimiser.

    The error of a first-order bound shrinks like the width of a box, and that of a second-order
    bound like its square. Under the former, ever more small boxes survive around the minimiser.
    """
    model = Model()
    model.minimize(_quartic([model.variable(name, *SIDE) for name in "xy"]))

    def nodes(bounding: Bounding, gap: float) -> int:
        return solve(
            model,
            gap=gap,
            absolute_gap=gap,
            bounding=bounding,
            branching="widest",
            tightening="none",
        ).nodes

    def lipschitz_nodes(gap: float) -> int:
        return lipschitz_search(_quartic, [SIDE, SIDE], LIPSCHITZ_CONSTANT, Limits(gap)).nodes

    rows = [
        (gap, lipschitz_nodes(gap), nodes("interval", gap), nodes("mean-value", gap))
        for gap in TOLERANCES
    ]
    return pd.DataFrame(rows, columns=["tolerance", *FIRST_ORDER, SECOND_ORDER])


def cluster_effect(table: pd.DataFrame) -> Measured:
    """By how much the nodes grow faster under a first-order bound, as an exponent."""
    log_accuracy = -np.log(table["tolerance"])
    exponents = {
        bound: np.polyfit(log_accuracy, np.log(table[bound]), deg=1)[0]
        for bound in [*FIRST_ORDER, SECOND_ORDER]
    }
    excess = min(exponents[bound] for bound in FIRST_ORDER) - exponents[SECOND_ORDER]
    listed = ", ".join(f"{bound} {exponent:.2f}" for bound, exponent in exponents.items())
    return Measured(excess, note=f"Exponents: {listed}.")


def packing_table() -> pd.DataFrame:
    """Nodes to pack a few circles, without and with the constraints that break the symmetry."""
    rows = []
    for circles in CIRCLES:
        plain, ordered = (
            solve(circle_packing(circles, ordered), gap=PACKING_GAP, node_limit=NODE_LIMIT)
            for ordered in (False, True)
        )
        rows.append((circles, math.sqrt(ordered.objective or 0), plain.nodes, ordered.nodes))
    return pd.DataFrame(rows, columns=["points", "least distance", "nodes", "nodes if ordered"])


def symmetry_breaking(table: pd.DataFrame) -> Measured:
    """All nodes without those constraints, over all nodes with them."""
    plain, ordered = table["nodes"], table["nodes if ordered"]
    ratio = plain.sum() / ordered.sum()
    if (ordered >= NODE_LIMIT).any():
        return Measured(ratio, undecided="A search with the constraints reached the node limit.")
    if (plain >= NODE_LIMIT).any():
        note = f"A search without them stops at {NODE_LIMIT} nodes, so the true ratio is larger."
        return Measured(ratio, note=note)
    return Measured(ratio)


def _quartic(point: Any) -> Any:
    """Of two numbers, or of two variables of a model."""
    x, y = point
    return x**4 / 4 + x**2 + y**2 - x * y - x - y
