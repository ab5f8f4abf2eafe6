"""A time limit that Ctrl-C can bring forward."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real
from typing import TypeVar

from infimum.errors import OptionError

Item = TypeVar("Item")
GRACE = 0.5  # seconds beyond a limit; work that can be finished in them is not thrown away
ITEMS_PER_LOOK = 1000  # of a `watched` loop, between two looks at the clock

_enforced: ContextVar["Callable[[], bool] | None"] = ContextVar("enforced", default=None)


class OutOfTime(Exception):
    """The time ran out during work that is of no use unless it is finished."""


class Clock:
    """A time limit in seconds, or none, which starts to run on construction.

    Solvers look at the clock between their steps, and so always stop cleanly.

    Example:
        >>> clock = Clock(time_limit=60)
        >>> clock.expired
        False
    """

    def __init__(self, time_limit: float | None = None) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
            raise OptionError(f"the time limit must be a positive number, not {time_limit!r}")
        self._began, self._limit = time.monotonic(), time_limit or math.inf
        self.interrupted = False

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._limit - self.elapsed)

    @property
    def expired(self) -> bool:
        return not self.remaining

    @contextmanager
    def share(self, share: float) -> Iterator[None]:
        """Let the clock expire early inside the block, after this share of the remaining time.

        Without a time limit nothing changes, so that a result does not depend on the machine.
        """
        limit = self._limit
        if limit < math.inf:
            self._limit = limit - (1 - share) * self.remaining
        try:
            yield
        finally:
            self._limit = limit

    @contextmanager
    def reserving(self, seconds: float) -> Iterator[None]:
        """Let the clock expire early inside the block, to leave this long for what follows."""
        limit = self._limit
        self._limit -= seconds
        try:
            yield
        finally:
            self._limit = limit

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Let each `watched` loop inside the block raise `OutOfTime` once the time is up.

        This is for taking a huge model apart, in functions that know nothing of a time limit.
        A `share` inside the block does not bring that forward, since the rest is still of use.
        """
        deadline = self._limit + GRACE
        token = _enforced.set(lambda: self.interrupted or self.elapsed > deadline)
        try:
            yield
        finally:
            _enforced.reset(token)

    def require(self, seconds: float) -> None:
        """Raise `OutOfTime` unless work that takes this long would end within the grace."""
        if self.elapsed + seconds > self._limit + GRACE:
            raise OutOfTime

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Leave some work, such as compiling kernels, out of the time."""
        elapsed = self.elapsed  # set back afterwards, so that a pause within this one counts once
        yield
        self._began = time.monotonic() - elapsed

    @contextmanager
    def winding_up(self, seconds: float) -> Iterator[None]:
        """If Ctrl-C has expired the clock, let it run for so much longer inside the block.

        Another Ctrl-C ends that early, and so does the time limit.
        """
        if not self.interrupted:
            yield
            return
        limit = self._limit
        self._limit, self.interrupted = min(limit, self.elapsed + seconds), False
        try:
            with self.interruptible():
                yield
        finally:
            self._limit, self.interrupted = limit, True

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Let the first Ctrl-C expire the clock. A second one raises as usual."""
        usual = signal.default_int_handler
        ours = threading.current_thread() is threading.main_thread()
        if not (ours and signal.getsignal(signal.SIGINT) is usual):
            yield
            return

        def interrupt(*_: object) -> None:
            self.interrupted = True
            signal.signal(signal.SIGINT, usual)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)


def watched(items: Iterable[Item], per_look: int = ITEMS_PER_LOOK) -> Iterable[Item]:
    """The items of a loop that is as long as a model is large; see `Clock.enforced`."""
    is_late = _enforced.get()
    return items if is_late is None else _while_in_time(items, per_look, is_late)


def _while_in_time(
    items: Iterable[Item], per_look: int, is_late: Callable[[], bool]
) -> Iterator[Item]:
    for count, item in enumerate(items, start=1):
        if count % per_look == 0 and is_late():
            raise OutOfTime
        yield item
