"""Time limits, on a clock that the tests move by hand."""

import math
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

import infimum
from infimum import clock as clocks
from infimum.clock import GRACE, ITEMS_PER_LOOK, Clock, OutOfTime, watched
from infimum.instances.polynomial_models import convex_chain
from infimum.jit import around_each_loading


@pytest.fixture
def now(monkeypatch):
    """Each look at the clock takes `now.tick` seconds."""
    now = SimpleNamespace(seconds=0.0, tick=0.0)

    def monotonic():
        now.seconds += now.tick
        return now.seconds

    monkeypatch.setattr(clocks, "time", SimpleNamespace(monotonic=monotonic))
    return now


def test_a_pause_within_a_pause_counts_once(now):
    clock = Clock(10)
    now.seconds += 1
    with clock.paused(), clock.paused():
        now.seconds += 5
    assert clock.elapsed == 1


def test_a_reserve_is_given_back(now):
    clock = Clock(10)
    now.seconds = 8
    with clock.reserving(3):
        assert clock.expired
    assert clock.remaining == 2


@pytest.mark.parametrize(("limit", "granted"), [(None, 3), (6, 1)])
def test_winding_up_grants_time_after_ctrl_c_within_the_limit(now, limit, granted):
    clock = Clock(limit)
    now.seconds, clock.interrupted = 5, True
    with clock.winding_up(3):
        assert clock.remaining == granted
    assert clock.expired and clock.interrupted


def test_a_watched_loop_stops_only_under_an_enforced_limit_and_after_the_grace(now):
    clock, items = Clock(1), range(3 * ITEMS_PER_LOOK)
    now.seconds = 1 + GRACE / 2
    with clock.enforced():
        assert list(watched(items)) == list(items)
        now.seconds += GRACE
        with pytest.raises(OutOfTime):
            list(watched(items))
    assert list(watched(items)) == list(items)


def test_the_end_of_a_share_does_not_end_the_whole_search(now):
    clock, items = Clock(10), range(3 * ITEMS_PER_LOOK)
    with clock.enforced(), clock.share(0.3):
        now.seconds = 5
        assert clock.expired and list(watched(items)) == list(items)


@pytest.mark.slow
def test_a_model_too_large_for_the_limit_gets_a_status_that_says_so(now):
    model = convex_chain(ITEMS_PER_LOOK)
    now.tick = 0.2
    result = infimum.solve(model, time_limit=1)
    assert (result.status, result.reason, result.bound) == ("limit", "time limit", -math.inf)
    assert result.x is None


@pytest.mark.slow
def test_time_spent_on_a_stronger_relaxation_is_not_held_back_a_second_time(now, monkeypatch):
    def take_long(*_):
        now.seconds += 31

    model = infimum.Model()
    model.minimize((model.integer("n", 0, 9) - 2.6) ** 2)
    infimum.solve(model)  # so that the kernels are loaded
    monkeypatch.setattr("infimum.spatial.integers.formulation.add_if_it_pays", take_long)
    assert infimum.solve(model, time_limit=60, without=["elimination"]).status == "optimal"


@pytest.mark.slow
def test_each_compilation_is_surrounded_once():
    import numba

    events = []

    @contextmanager
    def surround():
        events.append("start")
        yield
        events.append("end")

    inner = numba.njit(lambda x: x + 1)
    outer = numba.njit(lambda x: 2 * inner(x))
    with around_each_loading(surround):
        events.clear()
        assert outer(1) == outer(1) == 4
    assert events == ["start", "end"]
