"""Job: tables and measured values."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from infimum.hilbert.solve import FIRST_ORDER
from infimum.replication.measurements import (
    Measured,
    read_measurements,
    write_json,
    write_measurements,
)
from infimum.replication.tables import write_table


def run(out: dict[str, Path], runs: Path, rates: Path, discretised: Path) -> None:
    record, grids = json.loads(runs.read_text()), pd.read_csv(discretised)
    main, control, search = record["main"], record["control"], record["switching_search"]
    sweeps = pd.json_normalize(record["sweeps"])
    write_table(out["stages"], _stages(record))
    write_table(out["sweeps"], _sweeps(sweeps))

    work = _work(sweeps, grids, main["upper"])
    write_table(out["work"], work, digits=4)

    value, answer = search["value"], record["control_answer"]
    switches = ", ".join(f"{t:.6f}" for t in search["times"])
    measured = {
        "closes": Measured(
            main["upper"] - main["lower"], note=f"It takes {main['seconds']:.1f} s."
        ),
        "bracket-holds": Measured(
            _distance(value, main), note=f"That search gives {value:.8f}, switching at {switches}."
        ),
        "upper-is-attained": Measured(abs(record["rechecked"][0] - main["upper"])),
        "symmetric": Measured(abs(np.diff(record["rechecked"])[0])),
        "iterations": Measured(main["iterations"]),
        "lifts": Measured(main["order"] - FIRST_ORDER),
        "lipschitz": Measured(record["lipschitz"]),
        "delta-7": Measured(record["deltas"][7][0]),
        "bracket": Measured([main["lower"], main["upper"]]),
        "lemma-3": Measured(int((sweeps["order"] > sweeps["order_bound"]).sum())),
        "theorem-2": Measured(
            round((np.log10(sweeps["iterations"]) - sweeps["log10_iteration_bound"]).max(), 1)
        ),
        "control": Measured(
            _distance(answer, control) + (control["status"] != "optimal"),
            note=f"[{control['lower']:.4f}, {control['upper']:.4f}] against {answer:.4f}, "
            f"at order {control['order']}.",
        ),
        "beats-discretisation": _against_discretisation(work),
    }
    write_measurements(out["measured"], read_measurements(rates) | measured)
    summary = {key: main[key] for key in ("lower", "upper", "iterations", "order")}
    write_json(out["facts"], summary)


def _distance(value: float, bracket: dict[str, Any]) -> float:
    return float(max(0, bracket["lower"] - value, value - bracket["upper"]))


def _stages(record: dict[str, Any]) -> pd.DataFrame:
    papers = dict(enumerate(f"{pair[0]:.1e}" for pair in record["deltas"]))
    return pd.DataFrame(
        {
            "M": stage["order"],
            "L R(M, G)": papers.get(stage["order"]),
            "our Delta": f"{stage['truncation']:.1e}",
            "boxes": stage["boxes"],
            "lower": f"{stage['lower']:.7f}",
            "upper": f"{stage['upper']:.7f}",
        }
        for stage in record["main"]["stages"]
    )


def _sweeps(sweeps: pd.DataFrame) -> pd.DataFrame:
    names = {
        "tolerance": "epsilon",
        "rho": "rho",
        "order": "order",
        "order_bound": "Lemma 3",
        "iterations": "iterations",
        "bound": "Theorem 2",
        "default.order": "default: order",
        "default.iterations": "default: iterations",
    }
    bound = sweeps["log10_iteration_bound"].map("1e{:.0f}".format)
    return sweeps.assign(bound=bound)[list(names)].rename(columns=names)


def _work(sweeps: pd.DataFrame, grids: pd.DataFrame, optimum: float) -> pd.DataFrame:
    """A discretisation proves nothing about the infinite problem, so its accuracy is taken
    generously: its own gap, or its distance from the optimum that branch-and-lift certified."""
    lifted = sweeps[sweeps["rho"] == sweeps["rho"][0]]
    names = {"tolerance": "accuracy", "default.iterations": "nodes", "default.seconds": "seconds"}
    ours = lifted[list(names)].rename(columns=names)
    ours = ours.assign(method="branch-and-lift", unknowns=lifted["default.order"] + 1)
    accuracy = np.maximum(grids["objective"] - grids["bound"], grids["objective"] - optimum)
    theirs = grids.assign(unknowns=grids["cells"], accuracy=accuracy)
    return pd.concat([ours, theirs])[["method", "unknowns", "accuracy", "nodes", "seconds"]]


def _against_discretisation(work: pd.DataFrame) -> Measured:
    """Nodes on the finest grid, over our iterations for an accuracy at least as good."""
    finest, sdp = (
        work[work["method"] == name].iloc[-1] for name in ("branch and bound", "Shor's SDP")
    )
    ours = work[work["method"] == "branch-and-lift"].sort_values("accuracy")
    ours = ours.iloc[max(0, sum(ours["accuracy"] <= finest["accuracy"]) - 1)]
    note = (
        f"With {finest['unknowns']} cells, {finest['nodes']} nodes give an accuracy of "
        f"{finest['accuracy']:.1g}. Without any branching, Shor's SDP gives {sdp['accuracy']:.1g} "
        f"with {sdp['unknowns']} cells, but no bound for the infinite problem."
    )
    return Measured(round(finest["nodes"] / ours["nodes"], 1), note=note)
