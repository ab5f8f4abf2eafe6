"""The one gate to the user's function: it keeps the budget, the bounds and the best point."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from infimum.arrays import Bools, Floats, Ints
from infimum.errors import InputError

INFEASIBLE = 1e15  # times 1 + violation: what a method sees at an infeasible point


# These are no `Exception`s, so that a wrapped library can neither catch nor reword them.
class Spent(BaseException):
    """The budget, or an allowance within it, is used up."""


class Stopped(BaseException):
    """The callback asked to stop."""


class Failed(BaseException):
    """Carries an exception of the user's own."""


@dataclass(frozen=True)
class Space:
    """The box, seen as a unit cube of its free variables."""

    lower: Floats
    upper: Floats
    integers: Bools  # categorical variables among them
    categories: Bools

    @cached_property
    def free(self) -> Ints:
        return np.flatnonzero(self.lower < self.upper)


class Sample(NamedTuple):
    value: float  # infinite if the function was not finite
    constraints: Floats
    gradient: Floats | None  # in the unit cube


class Meter:
    def __init__(
        self,
        fun: Callable[..., Any],
        space: Space,
        budget: int,
        args: tuple[Any, ...] = (),
        jac: Callable[..., Any] | bool | None = None,
        constraints: Sequence[Callable[..., Any]] = (),
        on_improvement: Callable[[], bool] = lambda: False,
    ) -> None:
        self.fun, self.space, self.args, self.jac = fun, space, args, jac
        self.constraints, self.on_improvement = constraints, on_improvement
        self.limit = budget
        self.calls = self.gradient_calls = self.local_searches = 0
        # An integer variable gets equal shares of the unit interval for each of its values.
        self._widths = (space.upper - space.lower + space.integers)[space.free]
        self._offsets = space.lower[space.free]
        self._rounded = bool(space.integers.any())
        self.best_x = space.lower
        self.best_value, self.best_violation, self._best_score = math.nan, math.inf, math.inf

    def to_box(self, u: Floats) -> Floats:
        space = self.space
        x = space.lower.copy()
        x[space.free] = self._offsets + self._widths * u
        if self._rounded:
            x[space.integers] = np.floor(x[space.integers])
        return np.fmax(np.fmin(x, space.upper), space.lower)  # also turns NaN into a bound

    def to_cube(self, x: Floats) -> Floats:
        return ((x + self.space.integers / 2)[self.space.free] - self._offsets) / self._widths

    def sample(self, u: Floats, with_gradient: bool = False) -> Sample:
        if self.calls >= self.limit:
            raise Spent
        x, gradient, excesses = self.to_box(u), None, _NO_CONSTRAINTS
        self.calls += 1
        try:
            raw = self.fun(x.copy(), *self.args)
            if self.jac is True:
                raw, gradient = _pair(raw)
            elif self.jac and with_gradient:
                gradient = self.jac(x.copy(), *self.args)
            value = raw if isinstance(raw, float) else _number(raw)
            if with_gradient:
                self.gradient_calls += 1
                gradient = self._in_cube(gradient)
            if self.constraints:
                excesses = np.hstack([_excess(g(x.copy(), *self.args)) for g in self.constraints])
                excesses[np.isnan(excesses)] = math.inf
            sample = Sample(value if math.isfinite(value) else math.inf, excesses, gradient)
            stop = self._record(sample, x, value)
        except Exception as error:
            raise Failed(error) from None
        if stop:
            raise Stopped
        return sample

    def _record(self, sample: Sample, x: Floats, value: float) -> bool:
        excess = violation(sample) if sample.value < math.inf else math.inf
        if self.calls > 1 and (excess, sample.value) >= (self.best_violation, self._best_score):
            return False
        self.best_x, self.best_value = x, float(value)
        self.best_violation, self._best_score = excess, sample.value
        return sample.value < math.inf and self.on_improvement()

    def _in_cube(self, gradient: Any) -> Floats:
        slopes = np.asarray(gradient, dtype=float).ravel()
        if slopes.shape != self.space.lower.shape:
            raise InputError(
                f"the gradient has {slopes.size} entries for {self.space.lower.size} variables"
            )
        if self._rounded:
            slopes = np.where(self.space.integers, 0, slopes)
        return slopes[self.space.free] * self._widths

    @contextmanager
    def allowance(self, calls: float) -> Iterator[None]:
        """Leave the block quietly once it has made this many calls."""
        outer, self.limit = self.limit, min(self.limit, self.calls + int(calls))
        try:
            yield
        except Spent:
            if self.calls >= outer:
                raise
        finally:
            self.limit = outer


_NO_CONSTRAINTS: Floats = np.empty(0)


def violation(sample: Sample) -> float:
    return float(sample.constraints.clip(0).sum()) if sample.constraints.size else 0.0


def _excess(raw: Any) -> Floats:
    if np.asarray(raw).dtype.kind not in "fiu":
        kind = type(raw).__name__
        raise InputError(f"a constraint must return numbers to be kept at most 0, not a {kind}")
    return np.asarray(raw, dtype=float).ravel()


def _pair(raw: Any) -> tuple[Any, Any]:
    if not (isinstance(raw, tuple | list) and len(raw) == 2):
        raise InputError("with jac=True the objective must return its value and its gradient")
    return raw[0], raw[1]


def _number(raw: Any) -> float:
    array = np.asarray(raw)
    if array.size != 1 or np.iscomplexobj(array) or not hasattr(array.item(), "__float__"):
        raise InputError(f"the objective must return one real number, not a {type(raw).__name__}")
    return float(array.item())
