"""The arithmetic of the benchmark of proofs."""

import pandas as pd
import pytest

from infimum.benchmarks.proofs import CLOSE, score, summarise

RUN = {"set": "a", "solved": True, "verified": True, "infeasible": False, "objective": -100.0}
COSTS = {"plain s": 2, "writing s": 2, "checking s": 2, "kB": 1}


def test_only_close_proofs_count_and_enter_the_means():
    runs = [
        RUN | COSTS | {"bound": -100.019, "writing s": 8, "kB": 100},
        RUN | COSTS | {"infeasible": True, "objective": None, "checking s": 18},
        RUN | COSTS | {"bound": -100.021, "writing s": 99},
        RUN | COSTS | {"bound": -100, "verified": False},
        RUN | COSTS | {"bound": -100, "objective": None},
        RUN | COSTS | {"bound": -100, "solved": False, "writing s": 99},
        {"set": "b", "crash": "no answer"},
    ]
    scored = score(pd.DataFrame(runs), gap=1e-4)
    assert scored[CLOSE].tolist() == [True, True, False, False, False, True, False]
    summary = summarise(scored).set_index("set")
    assert summary.loc["all"].tolist() == pytest.approx([7, 5, 3, 2, 3, 10, 100])
    assert summary.loc["b", "verified"] == 0 and pd.isna(summary.loc["b", "mean kB"])
