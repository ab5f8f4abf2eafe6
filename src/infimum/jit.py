"""The one way in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def kernel(function: Kernel) -> Kernel:
    """Compile with numba, cached on disk, under strict IEEE arithmetic.

    The cache misses edits to a callee in another file, so kernels that call each other share a
    file. There is no fastmath: outward rounding and repeatable searches rely on the exact order
    of operations.
    """
    try:
        return cast(Kernel, numba.njit(function, cache=True, error_model="numpy"))
    except RuntimeError:  # neither the install nor the user's cache folder is writable
        return cast(Kernel, numba.njit(function, error_model="numpy"))
