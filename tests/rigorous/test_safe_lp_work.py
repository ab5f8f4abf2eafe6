"""The work of a linear program, which decides the course of a search."""

import highspy
import numpy as np
import pytest

from infimum.rigorous.safe_lp import RUN, Rows, SafeLP


class WithoutCount:
    """HiGHS as it answers after a failed run, with a number that it has never set."""

    def __init__(self, highs):
        self.highs = highs

    def __getattr__(self, name):
        if name == "getInfoValue":
            return lambda _: (highspy.HighsStatus.kWarning, 2 * 10**9)
        return getattr(self.highs, name)


@pytest.mark.slow
def test_an_invalid_count_of_steps_is_no_work():
    rows, lp = Rows.with_pattern([[0, 1]]), SafeLP()
    rows.values[:], rows.lower[:] = 1.0, 3.0
    lp._highs = WithoutCount(lp._highs)
    lp.load(rows, np.array([[0.0, 2.0], [0.0, 2.0]]))
    assert lp.minimize(0, 1.0, 60).bound == pytest.approx(1)
    assert lp.work < 2 * RUN
