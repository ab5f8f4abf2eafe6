"""The control that the paper lacks: is the SVM better than chance?"""

import time

import numpy as np
from scipy.stats import rankdata

from infimum.arrays import Bools, Floats, Ints
from infimum.heuristics.start_filter import StartFilter
from infimum.stqp.ghost import SKIP, Ghost, passes_distance_test, passes_value_test, values_of
from infimum.stqp.multistart import multistart

SHUFFLES = 500
FEWEST_OF_A_CLASS = 5


def area_under_roc(good: Bools, scores: Floats) -> float:
    """The chance that a good start outscores a bad one; NaN if either kind is too rare to tell."""
    positives, negatives = int(good.sum()), int((~good).sum())
    if min(positives, negatives) < FEWEST_OF_A_CLASS:
        return np.nan
    return float(rankdata(scores)[good].sum() - positives * (positives + 1) / 2) / (
        positives * negatives
    )


def against_random_filter(ghost: Ghost, sizes: Ints) -> dict[str, float]:
    """Compare GHOSt v1 with its own decisions dealt out to the starts at random.

    The random filter so accepts as many starts, and runs each formulation as often. `sizes` holds
    the clique that every formulation (row) reaches from every start, so nothing is searched again.
    """
    held_out = range(ghost.size, sizes.shape[1])
    choices = ghost.choices(held_out)
    dealt = np.random.default_rng(0).permuted(np.tile(choices, (SHUFFLES, 1)), axis=1)
    decisions = np.vstack([choices, dealt])
    reached = np.where(decisions == SKIP, 0, sizes[decisions, np.array(held_out)])
    best = np.maximum(reached.max(axis=1), sizes[:, : ghost.size].max())
    accepted = np.count_nonzero(choices != SKIP)
    mean = reached.sum(axis=1) / (accepted or np.nan)

    areas = []
    for position, scores in enumerate(ghost.scores(held_out)):
        values = values_of(multistart(ghost.pool, [position], held_out.stop).ends)
        good = passes_value_test(values[ghost.size :], values[: ghost.size], ghost.options)
        if not np.isnan(area := area_under_roc(good, scores)):
            areas.append(area)
    return {
        "auc": float(np.mean(areas)) if areas else np.nan,
        "accepted_mean": mean[0],
        "random_mean": mean[1:].mean(),
        "random_best": best[1:].mean(),
        "random_matches": np.mean(best[1:] == sizes.max()),
    }


def training_statistics(ghost: Ghost) -> dict[str, float]:
    """How the training sets were labelled, and how long one SVM takes to train."""
    starts = ghost.pool.starts(range(ghost.size))
    labels = [ghost.labels(starts, ends) for ends in ghost.training]
    far = [passes_distance_test(starts, ends, ghost.options) for ends in ghost.training]
    features, began = ghost.features(starts), time.perf_counter()
    for good in labels:
        StartFilter(features, good, ghost.options.gamma, ghost.options.penalty)
    return {
        "training_seconds": (time.perf_counter() - began) / len(labels),
        "labelled_good": float(np.mean(labels)),
        "pass_distance": float(np.mean(far)),
        "one_class": sum(len(set(good)) == 1 for good in labels),
    }
