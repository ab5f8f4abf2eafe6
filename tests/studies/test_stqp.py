import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

from infimum.problems.stqp import StQP
from infimum.stqp.ghost import FilterOptions, Ghost
from infimum.stqp.landscape import Landscape
from infimum.stqp.multistart import multistart
from infimum.stqp.pool import SearchOptions, SearchPool
from infimum.studies.stqp.control import against_random_filter, area_under_roc
from infimum.studies.stqp.shares import NAMED_GRAPHS, Replicas
from infimum.studies.stqp.trials import CONTROL, classify


def test_auc_agrees_with_scikit_learn():
    rng = np.random.default_rng(0)
    good, scores = rng.random(50) < 0.3, rng.integers(5, size=50)
    assert area_under_roc(good, scores) == pytest.approx(roc_auc_score(good, scores))


def test_the_control_detects_a_filter_that_knows_the_outcome(random_graph):
    pool = SearchPool(Landscape(StQP.from_graph(random_graph(80, 0.7))), (0,), SearchOptions())
    values = np.reshape([end.value for end in multistart(pool, range(3)).ends], (3, -1))
    sizes = np.rint(0.5 / (1 + values)).astype(int)
    oracle = Ghost(pool, FilterOptions())
    oracle.scores = lambda numbers: sizes[:, numbers] - sizes.mean()
    found = against_random_filter(oracle, sizes)
    assert found["auc"] == 1
    assert found["accepted_mean"] > found["random_mean"] + 0.5


@pytest.mark.parametrize(
    ("heuristics", "v1", "saving", "expected"),
    [
        ((9, 9, 9), 9, 0.0, ("trivial", "loss")),
        ((8, 8, 8), 8, 0.4, ("tied", "win")),
        ((8, 8, 8), 8, 0.1, ("tied", "tie")),
        ((8, 8, 8), 7, 0.9, ("tied", "misclassified")),
        ((9, 8, 8), 9, 0.0, ("different", "win")),
    ],
)
def test_trials_are_classified_as_in_section_7(heuristics, v1, saving, expected):
    runs = pd.DataFrame(
        {"method": ["h1", "h2", "h3", "them", "v1"], "best": [*heuristics, max(heuristics), v1]}
    )
    runs[["graph", "seed", "saving"]] = ["g", 0, saving]
    runs[["vertices", "searches", "spurious", "agreement", *CONTROL]] = 0
    assert tuple(classify(runs, {"g": 9}).loc[0, ["group", "v1_outcome"]]) == expected


def test_a_replica_has_73_graphs_with_the_19_named_ones(repository):
    graphs = pd.read_csv(repository / "data/dimacs.csv")["name"]
    trials = pd.DataFrame({"graph": graphs.repeat(2).to_numpy(), "one": 1})
    replicas = Replicas(trials)
    assert set(replicas.total(trials["one"])) == {73}
    assert set(replicas.total(trials["graph"].str.fullmatch(NAMED_GRAPHS))) == {19}
