"""Job: tables and measured values from the raw runs."""

from dataclasses import asdict
from pathlib import Path

import pandas as pd

from infimum.errors import InputError
from infimum.replication.measurements import (
    Measured,
    Measurement,
    Uncovered,
    read_measurements,
    write_json,
    write_measurements,
)
from infimum.replication.statistics import geometric_mean
from infimum.replication.tables import write_table
from infimum.studies.stqp import tables
from infimum.studies.stqp.instances import best_known_sizes
from infimum.studies.stqp.shares import (
    NAMED_GRAPHS,
    SHARES,
    Replicas,
    named_graphs_solved,
    summarised,
)
from infimum.studies.stqp.trials import classify


def run(
    out: dict[str, Path],
    runs: list[Path],
    theory: Path,
    tabu: Path,
    index: Path,
    wanted: list[str],
    own_best: dict[str, int | None],
) -> None:
    if not runs:
        raise InputError("stqp: none of the config's graphs is available")
    everything = pd.concat(
        [pd.read_csv(path, converters={"graph": str, "variant": str}) for path in runs],
        ignore_index=True,
    )
    dimacs = best_known_sizes(index)
    best_known = dimacs | own_best
    default = everything[everything["variant"] == "default"]
    trials = classify(default, best_known)

    # Every reading, the default too, on the same graphs and seeds.
    shared = everything.groupby(["graph", "seed"])["variant"].transform("nunique")
    readings = everything[shared == shared.max()].groupby("variant", sort=False)
    sensitivity = [
        tables.sensitivity_row(name, rows, classify(rows, best_known)) for name, rows in readings
    ]
    extended = trials.merge(pd.read_csv(tabu, converters={"graph": str}))
    for name, table in {
        "trials": trials,
        "table_1": tables.table_1(trials),
        "table_2": tables.table_2(trials),
        "table_3": tables.table_3(trials),
        "table_a1": tables.table_a1(default, trials),
        "table_a2": tables.table_a2(extended),
        "extension": tables.extension(extended),
        "control": tables.control(trials),
        "sensitivity": pd.DataFrame(sensitivity),
    }.items():
        write_table(out[name], table)

    on_dimacs = trials[trials["graph"].isin(dimacs.keys() - own_best.keys())]
    measured = read_measurements(theory) | _on_any_graphs(default, trials)
    measured["no-spurious-points"] = _spurious_points(everything)
    measured |= _on_dimacs_graphs(on_dimacs, pd.Series(list(dimacs)), wanted)
    write_measurements(out["measured"], measured)
    facts = {
        "graphs": trials["graph"].nunique(),
        "seeds": trials["seed"].nunique(),
        "starts": default.loc[default["method"] == "them", "starts"].max(),
        "searches": trials["them_searches"].sum(),
        "spurious": trials["spurious"].sum(),
        "variant_graphs": readings.get_group("default")["graph"].nunique(),
        "control": {k: v and asdict(v) for k, v in tables.control_measures(trials).items()},
    }
    write_json(out["facts"], facts)


def _on_any_graphs(runs: pd.DataFrame, trials: pd.DataFrame) -> dict[str, Measurement]:
    them, v1 = (runs[runs["method"] == method].reset_index() for method in ("them", "v1"))
    ratio = (v1["training_seconds"] / them["search_seconds"])[v1["one_class"] == 0]
    cost: Measurement = Uncovered("config", "Every training set had one class.")
    if len(ratio):
        by_graph = ratio.groupby(v1["graph"]).median()
        note = f"Between {by_graph.min():.2g} and {by_graph.max():.2g}, by graph."
        cost = Measured(float(f"{geometric_mean(by_graph):.2g}"), note=note)
    return {
        "v1-within-them": Measured(
            int(((trials["v1"] > trials["them"]) | (trials["saving"] < 0)).sum())
        ),
        "training-cost": cost,
    }


def _spurious_points(runs: pd.DataFrame) -> Measurement:
    """Judged on the method as published, without our acceleration."""
    them = runs[runs["method"] == "them"]
    plain, fast = them[~them["accelerated"].astype(bool)], them[them["variant"] == "default"]
    if plain.empty:
        return Uncovered("config", "No variant of the config turns the acceleration off.")
    note = (
        f"Out of {plain['searches'].sum():,} searches without acceleration. With it, "
        f"{fast['spurious'].sum()} of {fast['searches'].sum():,} are spurious, "
        f"and {fast['not_cliques'].sum()} of those are no clique at all."
    )
    return Measured(int(plain["spurious"].sum()), note=note)


def _on_dimacs_graphs(
    trials: pd.DataFrame, graphs: pd.Series, wanted: list[str]
) -> dict[str, Measurement]:
    def lacking(needed: pd.Series) -> Uncovered | None:
        if left_out := sum(~needed.isin(wanted)):
            return Uncovered("config", f"The config leaves out {left_out} of {len(needed)} graphs.")
        if absent := sum(~needed.isin(trials["graph"])):
            return Uncovered("data", f"{absent} of {len(needed)} graphs were not available.")
        return None

    named = graphs[graphs.str.fullmatch(NAMED_GRAPHS)]
    measured: dict[str, Measurement] = {
        "named-graphs": lacking(named) or named_graphs_solved(trials[trials["graph"].isin(named)])
    }
    if gap := lacking(graphs):
        return measured | dict.fromkeys([*SHARES, "svm-beats-chance"], gap)
    replicas = Replicas(trials)
    measured |= {name: summarised(share(trials, replicas)) for name, share in SHARES.items()}
    if auc := tables.over_graphs(trials, trials["auc"]):
        measured["svm-beats-chance"] = auc
    return measured
