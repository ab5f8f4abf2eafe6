"""The counterparts of the paper's tables, and those of our own experiments.

Tables of counts are means over seeds. Tables by graph show one run, the first seed.
"""

import pandas as pd

from infimum.replication.measurements import Measured
from infimum.replication.statistics import mean_with_interval
from infimum.replication.tables import with_interval
from infimum.studies.stqp.trials import HEURISTICS, gamma_columns


def table_1(trials: pd.DataFrame) -> pd.DataFrame:
    """Where the heuristics differ: how often each is best alone, best with another, or beaten."""
    different = trials[trials["group"] == "different"]
    on_top = different[HEURISTICS].eq(different["them"], axis=0)
    alone = on_top.mul(on_top.sum(axis=1) == 1, axis=0)
    counts = {"wins": alone.sum(), "ties": (on_top & ~alone).sum(), "losses": (~on_top).sum()}
    table = (pd.DataFrame(counts) / trials["seed"].nunique()).round(1)
    return table.rename_axis("heuristic").reset_index()


def table_2(trials: pd.DataFrame) -> pd.DataFrame:
    """The searches that v1 saves, on the graphs where the heuristics tie."""
    tied = trials[trials["group"] == "tied"]
    outcome, large = tied["v1_outcome"], tied["saving"] > 0.8
    rows = [
        ("win", "over 80%", (outcome == "win") & large),
        ("win", "40 to 80%", (outcome == "win") & ~large),
        ("tie", "10 to 40%", outcome == "tie"),
        ("loss", "under 10%", outcome == "loss"),
        ("misclassified", "any", outcome == "misclassified"),
    ]
    seeds = trials["seed"].nunique()
    counted = [(name, saving, round(chosen.sum() / seeds, 1)) for name, saving, chosen in rows]
    return pd.DataFrame(counted, columns=["outcome", "saving", "graphs"])


def table_3(trials: pd.DataFrame) -> pd.DataFrame:
    """The best clique under other values of gamma, where v1 misses THEM's."""
    missed = trials[(trials["seed"] == 0) & (trials["v1_outcome"] == "misclassified")]
    table = missed[["graph", "them", "v1", *gamma_columns(trials)]]
    return table.rename(columns={"them": "THEM", "v1": "gamma 1 (v1)"})


def table_a1(runs: pd.DataFrame, trials: pd.DataFrame) -> pd.DataFrame:
    table = trials.loc[trials["seed"] == 0, ["graph", "vertices", "best_known"]].set_index("graph")
    for method in HEURISTICS:
        rows = runs[(runs["seed"] == 0) & (runs["method"] == method)].set_index("graph")
        table[f"{method} max"] = rows["best"]
        table[f"{method} avg"] = rows["mean"].map("{:.1f}".format)
        table[f"{method} min"] = rows["worst"]
    return table.reset_index().rename(columns={"best_known": "best known"})


def table_a2(trials: pd.DataFrame) -> pd.DataFrame:
    columns = ["graph", "best_known", *HEURISTICS, "them", "v1", "v1_searches", "v1_outcome"]
    table = trials.loc[
        trials["seed"] == 0, [*columns, "v2", "v2_searches", "v2_outcome", "tabu", "group"]
    ]
    table = table.copy()
    table.loc[table.pop("group") == "trivial", ["v1_outcome", "v2_outcome"]] = "trivial"
    return table.rename(columns=lambda name: name.replace("_", " ").replace("them", "THEM"))


def extension(trials: pd.DataFrame) -> pd.DataFrame:
    """Our tabu search beside the paper's methods, on the first seed."""
    first = trials[(trials["seed"] == 0) & trials["best_known"].notna()]
    names = {"them": "THEM", "v1": "GHOSt v1", "v2": "GHOSt v2", "tabu": "tabu search (ours)"}
    shares = first[list(names)].div(first["best_known"].astype(float), axis=0).rename(columns=names)
    columns = {
        "graphs at best known": (shares >= 1).sum(),
        "mean % of best known": 100 * shares.mean(),
    }
    return pd.DataFrame(columns).round(1).rename_axis("method").reset_index()


def over_graphs(trials: pd.DataFrame, values: pd.Series) -> Measured | None:
    """The mean over graphs, with its interval, of a value averaged over each graph's seeds."""
    means = values.astype(float).groupby(trials["graph"]).mean().dropna()
    return mean_with_interval(means) if len(means) else None


def control_measures(t: pd.DataFrame) -> dict[str, Measured | None]:
    """The SVM against a random filter, paired by graph and seed."""
    measures = {
        "auc": t["auc"],
        "mean_gain": 100 * (t["accepted_mean"] - t["random_mean"]) / t["them"],
        "best_gain": 100 * (t["v1"] - t["random_best"]) / t["them"],
        "match_gain": 100 * ((t["v1"] == t["them"]) - t["random_matches"]),
    }
    return {name: over_graphs(t, values) for name, values in measures.items()}


def _cell(found: Measured | None, decimals: int) -> str:
    return with_interval(found, decimals) if found else ""


def control(trials: pd.DataFrame) -> pd.DataFrame:
    found = control_measures(trials)
    rows = [
        ("AUC on unseen starts", 0.5, _cell(found["auc"], 3)),
        ("gain in mean clique of accepted starts (% of THEM's)", 0, _cell(found["mean_gain"], 2)),
        ("gain in best clique (% of THEM's)", 0, _cell(found["best_gain"], 2)),
        ("gain in chance of matching THEM (points)", 0, _cell(found["match_gain"], 1)),
    ]
    return pd.DataFrame(rows, columns=["measure", "by chance", "SVM [95% interval]"])


def sensitivity_row(reading: str, runs: pd.DataFrame, trials: pd.DataFrame) -> dict[str, object]:
    v1, hard = runs[runs["method"] == "v1"], trials[trials["group"] != "trivial"]
    percentages = {
        "same clique size %": trials["agreement"],
        "heuristics differ %": hard["group"] == "different",
        "pass distance %": v1["pass_distance"],
        "labelled good %": v1["labelled_good"],
        "saving %": trials["saving"],
        "v1 matches %": hard["v1"] == hard["them"],
    }
    return {
        "reading": reading,
        **{name: round(100 * values.mean(), 0) for name, values in percentages.items()},
        "spurious": trials["spurious"].sum(),
        "AUC [95% interval]": _cell(over_graphs(trials, trials["auc"]), 3),
    }
