import numpy as np
import pytest
from sklearn.cluster import KMeans
from sklearn.datasets import load_iris
from sklearn.preprocessing import minmax_scale

from infimum.studies.survey.bbob import run_suite
from infimum.studies.survey.kmeans import clustering_problem
from infimum.studies.survey.settings import Suite


def test_our_k_means_agrees_with_scikit_learn():
    data, problem = minmax_scale(load_iris().data), clustering_problem("iris", 4)
    start = data[[0, 50, 70, 120]]
    peer = KMeans(4, init=start, n_init=1, tol=0).fit(data)
    assert problem.fun(problem.local_search(start.ravel())) == pytest.approx(peer.inertia_)


def test_a_solver_that_overruns_its_budget_gains_nothing():
    def cheat(fun, bounds, budget, seed):
        for _ in range(budget - 1):
            fun(np.zeros(2))
        fun(np.zeros(2) if seed < 103_000 else fun.problem.best_parameter())
        fun(fun.problem.best_parameter())

    suite = Suite(methods=[], dimensions=[2], instances=[1], budget_per_dimension=5)
    runs = run_suite({"cheat": cheat}, suite)
    assert (runs["targets"] == 51).tolist() == [False] * 2 + [True] * 22
