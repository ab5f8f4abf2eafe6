import numpy as np
import pytest
from sklearn.svm import SVC

from infimum.heuristics.start_filter import StartFilter
from infimum.problems.stqp import StQP
from infimum.stqp.ghost import SKIP, FilterOptions, Ghost, passes_value_test
from infimum.stqp.landscape import Landscape
from infimum.stqp.multistart import multistart
from infimum.stqp.pool import SearchOptions, SearchPool


@pytest.fixture
def new_pool(random_graph):
    landscape = Landscape(StQP.from_graph(random_graph(60, 0.7)))
    return lambda **more: SearchPool(landscape, (0,), SearchOptions(), **more)


def test_the_filter_is_scikit_learns_weighted_gaussian_svm():
    rng = np.random.default_rng(0)
    points, unseen = rng.normal(size=(2, 80, 3))
    good = points[:, 0] > 0.7
    weights = {True: 1 - good.mean(), False: good.mean()}
    peer = SVC(C=100, gamma=0.5, class_weight=weights).fit(points, good)
    scores = StartFilter(points, good, 0.5, 100).scores(unseen)
    assert scores == pytest.approx(peer.decision_function(unseen), abs=1e-2)
    assert np.mean((scores > 0) == (unseen[:, 0] > 0.7)) > 0.85


@pytest.mark.parametrize("label", [True, False])
def test_one_class_accepts_all_or_none(label):
    points = np.random.default_rng(0).normal(size=(10, 3))
    assert ((StartFilter(points, np.full(10, label), 1, 100).scores(-points) > 0) == label).all()


@pytest.mark.parametrize("shift", [-10, 10])
def test_good_means_better_whatever_the_sign(shift):
    values = np.array([0.0, 1, 5]) + shift
    assert passes_value_test(values, values, FilterOptions()).tolist() == [True, True, False]


@pytest.mark.parametrize("criterion", ["both", "value", "distance"])
def test_v1_counts_reused_searches_as_if_it_had_run_them(new_pool, criterion):
    shared, really_run, options = new_pool(), [], FilterOptions(criterion)
    them = multistart(shared, range(3))
    reused = Ghost(shared, options).v1()
    alone = Ghost(new_pool(observer=really_run.append), options).v1()
    assert [end.value for end in reused.ends] == [end.value for end in alone.ends]
    assert 150 <= len(reused.ends) == len(really_run) <= 2 * 50 + 220
    assert reused.best.value >= them.best.value


def test_v2_stops_at_thems_budget_or_at_the_safeguard(new_pool):
    ghost = Ghost(new_pool(), FilterOptions("distance"))
    outcome = ghost.v2()
    assert len(outcome.ends) == 660
    assert np.count_nonzero(ghost.choices(range(50, outcome.starts)) != SKIP) == 510
    ghost.filters = [StartFilter(np.ones((2, 60)), np.zeros(2, bool), 1, 1)] * 3
    assert (len(ghost.v2().ends), ghost.v2().starts) == (150, 4400)


def test_of_several_accepting_formulations_the_best_in_training_runs(new_pool):
    ghost = Ghost(new_pool(), FilterOptions())
    ghost.filters = [StartFilter(np.ones((2, 60)), np.ones(2, bool), 1, 1)] * 3
    best = np.argmin([np.mean([end.value for end in ends]) for ends in ghost.training])
    assert set(ghost.choices(range(50, 60))) == {best}
