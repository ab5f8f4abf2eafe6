"""From raw runs to trials: one row per graph and seed, classified as in section 7."""

import numpy as np
import pandas as pd

HEURISTICS = ["h1", "h2", "h3"]
CRITERIA = ["v1", "r1", "r2"]
CONTROL = ["auc", "accepted_mean", "random_mean", "random_best", "random_matches"]


def classify(runs: pd.DataFrame, best_known: dict[str, int | None]) -> pd.DataFrame:
    """`runs` holds one variant. A method's column in the result is the best clique it found."""
    by_trial = runs.set_index(["graph", "seed"])
    them, v1 = (by_trial[by_trial["method"] == method] for method in ("them", "v1"))
    trials = pd.DataFrame({"vertices": them["vertices"]})
    trials["best_known"] = pd.array([best_known.get(graph) for graph, _ in them.index], "Int64")
    for method, rows in by_trial.groupby("method", sort=False):
        trials[method] = rows["best"]
        if method in ("them", *CRITERIA, "v2"):
            trials[f"{method}_searches"] = rows["searches"]
    trials[["spurious", "agreement"]] = them[["spurious", "agreement"]]
    trials[["saving", *CONTROL]] = v1[["saving", *CONTROL]]

    agree = trials[HEURISTICS].min(axis=1) == trials["them"]
    solved = (trials["them"] >= trials["best_known"]).fillna(False).astype(bool)
    trials["group"] = np.select([agree & solved, agree], ["trivial", "tied"], "different")
    saving = trials["saving"].round(6)
    trials["v1_outcome"] = np.select(
        [trials["v1"] < trials["them"], ~agree | (saving >= 0.4), saving >= 0.1],
        ["misclassified", "win", "tie"],
        "loss",
    )
    if "v2" in trials:
        lead = trials["v2"] - trials["them"]
        trials["v2_outcome"] = np.select([lead > 0, lead == 0], ["win", "tie"], "loss")
    return trials.reset_index()


def gamma_columns(trials: pd.DataFrame) -> list[str]:
    return [column for column in trials if column.startswith("gamma ")]


def figure_1_trials(trials: pd.DataFrame) -> pd.DataFrame:
    """The non-trivial trials in which some criterion reaches THEM."""
    return trials[(trials["group"] != "trivial") & (trials[CRITERIA].max(axis=1) == trials["them"])]
