"""Job: all that the study computes with a solver. It is one job, since the parts are so short."""

from pathlib import Path
from typing import Any

import numpy as np

from infimum.exact.solve import solve
from infimum.formats.models import read_model
from infimum.instances.small_families import model_on_box, waves
from infimum.modeling import cos, sin
from infimum.replication.measurements import write_json, write_measurements
from infimum.replication.tables import write_table
from infimum.studies.textbook.examples import work_through_examples
from infimum.studies.textbook.root_bounds import root_gaps
from infimum.studies.textbook.searches import COARSE_GAP, Search, progress, run_experiments

RAW_DIGITS = 12
PROOF_GAP = 1e-9
# The search that the figures show.
PICTURE_SIDE = (-2.0, 2.0)
PICTURE_RADIUS = 1.5
CONTOUR_POINTS = 61


def run(out: dict[str, Path], models: list[Path], seeds: int) -> None:
    """`models` are the worked examples, and `seeds` is the number of instances of each family."""
    proven = {
        path.stem: solve(read_model(path), gap=PROOF_GAP, certificate=out[f"{path.stem}_proof"])
        for path in models
    }
    measured, numbers = work_through_examples(proven)
    write_measurements(out["measured"], measured)
    write_table(out["examples"], numbers)
    write_table(out["gaps"], root_gaps(seeds), digits=RAW_DIGITS)
    write_table(out["searches"], run_experiments(seeds), digits=RAW_DIGITS)
    write_json(out["trees"], _pictured_search() | {"traces": _pictured_progress()})


def _pictured_search() -> dict[str, Any]:
    """A search over several wells, the deepest of which lies outside the feasible disc."""
    model, [x, y] = model_on_box(PICTURE_SIDE, PICTURE_SIDE)
    model.minimize(sin(2.5 * x) * cos(2 * y) + 0.25 * x + 0.15 * y)
    model.subject_to(x**2 + y**2 <= PICTURE_RADIUS**2)
    _, tree = Search("alphabb", gap=COARSE_GAP).run(model)
    nodes = [
        {
            "number": visit.node.number,
            "parent": visit.node.parent,
            "depth": visit.node.depth,
            "fate": visit.fate,
            "box": visit.node.region.box[: len(model.variables)],
        }
        for visit in tree
    ]
    grid = np.linspace(*PICTURE_SIDE, CONTOUR_POINTS)
    return {
        "grid": grid,
        "heights": [[round(model.assess([across, up])[0], 4) for across in grid] for up in grid],
        "radius": PICTURE_RADIUS,
        "solution": tree[-1].state.incumbent.point,
        "nodes": nodes,
    }


def _pictured_progress() -> dict[str, Any]:
    """Both selection rules on the first instance of the experiment "waves"."""
    traces: dict[str, Any] = {}
    for search in Search("mean-value", "best-bound"), Search("mean-value", "depth-first"):
        _, states = progress(waves, 0, search)
        traces[search.selection] = states.to_dict("list")
    return traces
