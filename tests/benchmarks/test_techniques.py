"""The contest with each technique turned off: its choice of models, and its arithmetic."""

from collections import defaultdict
from pathlib import Path

import pandas as pd

from infimum.benchmarks.technique_runs import FIND_POINTS, NEED_INTEGERS, chosen_trials
from infimum.benchmarks.techniques import NOTHING, OPEN, QUICK, compared
from infimum.spatial.strategy import technique_names


def test_the_sets_of_techniques_name_real_ones():
    assert set(technique_names()) >= FIND_POINTS | NEED_INTEGERS


def test_a_technique_runs_only_where_its_loss_could_show():
    draw = pd.DataFrame(
        [
            ("easy", "continuous", "infimum", True, 1.0, True),
            ("whole", "mixed-integer", "infimum", True, 2.0, True),
            ("slow", "continuous", "infimum", True, 2.1, True),
            ("open", "continuous", "infimum", False, 10.0, True),
            ("lost", "continuous", "infimum", False, 10.0, False),
            ("lost", "continuous", "SCIP", True, 1.0, True),
        ],
        columns=["model", "group", "solver", "solved", "seconds", "best"],
    )
    files = [Path(f"{name}.nl") for name in draw["model"].unique()]
    tried = defaultdict(set)
    for path, off, part, limit in chosen_trials(draw, files, time_limit=4):
        tried[path.stem, part, limit].add(off)
    everything = {NOTHING, *technique_names()}
    assert tried == {
        ("easy", QUICK, 4): everything - NEED_INTEGERS,
        ("whole", QUICK, 4): everything,
        ("open", OPEN, 2): {NOTHING} | FIND_POINTS - NEED_INTEGERS,
    }


def test_runs_are_compared_on_the_same_models():
    scored = pd.DataFrame(
        [
            (NOTHING, "a", QUICK, True, 0.9, 10, True),
            (NOTHING, "b", QUICK, True, 0.9, 10, True),
            (NOTHING, "unused", QUICK, True, 0.0, 0, True),
            (NOTHING, "c", OPEN, False, 2.0, 500, True),
            ("covers", "c", OPEN, False, 2.0, 500, False),
            ("covers", "b", QUICK, False, 3.9, 900, True),
            ("covers", "a", QUICK, True, 0.9, 50, True),
        ],
        columns=["off", "name", "part", "solved", "charged", "nodes", "best"],
    )
    [row] = compared(scored.assign(wrong=False, invalid=False, crash="")).values.tolist()
    assert row == ["covers", 2, 1, 2.0, 3.0, 1, 1, 0]
