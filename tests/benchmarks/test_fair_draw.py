"""Scores against a bracket, and a contest that outlives a solver's crash."""

import csv
import math
import multiprocessing
from functools import partial

import pandas as pd
import pytest

from infimum.benchmarks import isolation
from infimum.benchmarks.fair_draw import by_size
from infimum.benchmarks.scip import scip_solver
from infimum.benchmarks.scoring import score_in_bracket, summarise_in_bracket

INF = math.inf


def scored(**cells):
    run = {"solver": "a", "sense": "min", "seconds": 1, "limit": 10, "crash": None, "megabytes": 1}
    return score_in_bracket(pd.DataFrame([run | cells]), gap=1e-4, accuracy=1e-5)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("primal", "dual", "solved", "objective", "bound", "flags"),
    [
        (100, 90, True, 100.005, 99.999, {"best"}),
        (100, 90, True, 95, 95, {"best"}),  # a new best point
        (100, 90, False, 100.2, 50, set()),
        (100, 90, True, 101, 101, {"wrong", "invalid"}),
        (100, 90, False, 80, 50, {"wrong", "best"}),
        (100, 90, False, None, 100.01, {"invalid"}),
        (100, 90, True, None, INF, {"wrong", "invalid"}),  # called infeasible
        (100, None, False, 0, -INF, {"best"}),
        (100, 100.005, True, 100.005, 100.005, {"best"}),
        (None, INF, True, None, INF, set()),
        (None, INF, False, 3, 0, {"wrong", "best"}),
    ],
)
def test_scores_against_a_bracket(sign, primal, dual, solved, objective, bound, flags):
    values = {"primal": primal, "dual": dual, "objective": objective, "bound": bound}
    cells = {name: None if value is None else sign * value for name, value in values.items()}
    row = scored(sense="min" if sign > 0 else "max", solved=solved, **cells).iloc[0]
    assert {flag for flag in ("wrong", "invalid", "best") if row[flag]} == flags


def test_a_late_run_and_a_crash_are_not_solved():
    known = {"primal": 1.0, "dual": 1.0}
    late = scored(**known, solved=True, objective=1.0, bound=1.0, seconds=12.5)
    nothing = dict.fromkeys(["solved", "objective", "bound", "seconds"], math.nan)
    crashed = scored(**known, **nothing, crash="ValueError")
    summary = summarise_in_bracket(pd.concat([late, crashed]), ["solver"], shift=1).iloc[0]
    assert summary["solved"] == summary["wrong answers"] == summary["invalid bounds"] == 0
    assert summary["crashes"] == summary["best known point"] == 1
    assert summary["most seconds over the limit"] == 2.5
    assert summary["mean seconds"] == pytest.approx(10)


def test_the_table_by_size_shows_what_each_solver_alone_solves():
    runs = pd.DataFrame(
        [
            ("p", 20, "a", True, True),
            ("p", 20, "b", True, True),
            ("q", 3, "a", False, True),
            ("q", 3, "b", True, False),
            ("r", 101, "a", True, True),
            ("r", 101, "b", False, False),
        ],
        columns=["name", "variables", "solver", "solved", "best"],
    )
    assert by_size(runs.assign(group="g")).values.tolist() == [
        ["g", "1 to 20", 2, 1, 2, 0, 1, 2, 1],
        ["g", "over 100", 1, 1, 0, 1, 0, 1, 0],
    ]


@pytest.mark.slow
def test_the_contest_goes_on_after_an_error(tmp_path):
    pytest.importorskip("pyscipopt")
    (tmp_path / "none.lp").write_text("Minimize\n x\nSubject To\n c: x <= -1\nEnd\n")
    problems = {name: tmp_path / f"{name}.lp" for name in ("missing", "none")}
    runs = isolation.run_isolated(problems, partial(scip_solver, 1e-4, 10), patience=120)
    missing, infeasible = runs.to_dict("records")
    assert missing["crash"].startswith("OSError")
    assert (infeasible["crash"], infeasible["solved"], infeasible["bound"]) == ("", True, INF)
    assert not multiprocessing.active_children()


def test_every_model_of_the_index_can_be_downloaded(repository):
    rows = list(csv.DictReader((repository / "data/minlplib_wide.csv").read_text().splitlines()))
    downloads = (repository / "data/downloads.csv").read_text()
    assert all(f"minlplib-wide/{row['name']}.nl," in downloads for row in rows)
    assert sum(row["benchmark"] == "yes" for row in rows) == 180
