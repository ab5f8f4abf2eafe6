"""The one way in which kernels are compiled."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def kernel(function: Kernel) -> Kernel:
    """Compile with numba, cached on disk. Define a kernel after those that it calls.

    There is no fastmath: outward rounding and repeatable searches rely on the exact order of
    operations.
    """
    # numba names the cache file after this, and would itself miss edits in other files.
    function.__qualname__ += "_" + _fingerprint(function)
    try:
        return cast(Kernel, numba.njit(function, cache=True, error_model="numpy"))
    except RuntimeError:  # neither the install nor the user's cache folder is writable
        return cast(Kernel, numba.njit(function, error_model="numpy"))


@contextmanager
def on_first_compilation(action: Callable[[], None]) -> Iterator[None]:
    """Call `action` if a kernel has to be compiled instead of loaded."""
    once = cache(action)

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            once()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _fingerprint(function: Callable[..., Any]) -> str:
    """A hash of the function's file, and of the kernels and constants that it uses."""
    parts = [_file_hash(function.__code__.co_filename)]
    for value in map(function.__globals__.get, function.__code__.co_names):
        if isinstance(value, numba.core.dispatcher.Dispatcher):
            parts.append(value.py_func.__qualname__)
        elif isinstance(value, int | float):
            parts.append(repr(value))
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:12]


@cache
def _file_hash(file: str) -> str:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()
