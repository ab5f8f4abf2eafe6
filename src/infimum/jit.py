"""The one way in which kernels are compiled.

A kernel is a function that numba compiles to machine code. The code is cached on disk, under a
fingerprint of every source file and constant that went into it. numba alone would notice an edit
only in the kernel's own file, and would keep running the old code of a callee in another.

numba is imported when a kernel is first called. So a module may define kernels, as every operator
does, without slowing down the commands that never run them.
"""

import hashlib
import inspect
import math
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache, cached_property, partial, update_wrapper
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
FINGERPRINT_LENGTH = 12  # hexadecimal digits: 48 bits tell the versions of one kernel apart


def kernel(function: Function) -> Function:
    """Compile a function with numba on its first call, and cache the result on disk.

    Division by zero gives an infinity or NaN, as in NumPy. There is no fastmath: outward rounding
    and repeatable searches rely on the exact order of operations.

    Args:
        function: A function at the top level of a module, in the subset of Python that numba knows.

    Returns:
        The kernel, which both Python and other kernels can call.
    """
    return cast(Function, _Kernel(function))


def uncompiled(function: Function) -> Function:
    """The plain Python function that a kernel was made from.

    >>> from infimum.rigorous.intervals import negate
    >>> uncompiled(negate)((1.0, 2.0))
    (-2.0, -1.0)
    """
    return cast(Function, inspect.unwrap(function))


def switch(cases: Mapping[int, Callable[..., Any]]) -> Callable[[int, tuple[Any, ...]], Any]:
    """Let a kernel choose among other kernels by number, at the cost of an `if`.

    Inside a kernel, `switch({3: f, 4: g})(key, (x, p))` compiles to

        if key == 3: return f(x, p)
        if key == 4: return g(x, p)

    This serves where the cases are discovered at import, so that nobody can write them out.

    Args:
        cases: Kernels, or functions of `math` with one parameter, by their key. All must return the
            same type. One with fewer parameters than there are arguments gets only the first ones.

    Returns:
        A function of a key, which must be among the cases, and a tuple of arguments. Only kernels
        can call it.

    Raises:
        TypeError: If a case is no kernel.
    """
    for case in cases.values():
        if not isinstance(case, _Kernel) and case.__module__ != math.__name__:
            raise TypeError(f"{case.__module__}.{case.__name__} must be marked with @kernel")
    return cast(Any, _Switch(cases))


@contextmanager
def on_first_compilation(action: Callable[[], None]) -> Iterator[None]:
    """Call `action` once if, inside the block, a kernel has to be compiled instead of loaded."""
    from numba.core import event

    once = cache(action)

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            once()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


@contextmanager
def around_each_loading(surround: Callable[[], AbstractContextManager[None]]) -> Iterator[None]:
    """Inside the block, compile or load each kernel within `surround()`, such as `Clock.paused`."""
    with surround():
        from numba.core import event

    outermost, thread = ExitStack(), threading.get_ident()

    class Listener(event.Listener):
        depth = 0  # numba takes its lock again for each kernel that this one calls

        def on_start(self, _: object) -> None:
            if threading.get_ident() == thread:
                self.depth += 1
                if self.depth == 1:
                    outermost.enter_context(surround())

        def on_end(self, _: object) -> None:
            if threading.get_ident() == thread:
                self.depth -= 1
                if self.depth == 0:
                    outermost.close()

    with event.install_listener("numba:compiler_lock", Listener()):
        yield


class _Kernel:
    """Stands for a compiled function, which it makes when that is first needed."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self.name = function.__qualname__
        # Now, not at the first call: by then the file may no longer be what was imported.
        self.file_hash = _file_hash(function.__code__.co_filename)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self._for_python(*arguments, **named)

    def __reduce__(self) -> str:
        """Pickle by name, as a function does."""
        return self.name

    @cached_property
    def _for_python(self) -> Any:
        return self._compile(suffix="")

    @cached_property
    def _for_kernels(self) -> Any:
        """Without the code that converts Python's objects, which is slow to compile."""
        return self._compile(suffix="_inner", no_cpython_wrapper=True)

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when it meets the object in another kernel."""
        return self._for_kernels._numba_type_

    def _compile(self, suffix: str, **options: bool) -> Any:
        import numba

        # numba names the cache file after the function, so each version needs a copy of its own.
        copy = FunctionType(self.function.__code__, self.function.__globals__)
        copy.__defaults__ = self.function.__defaults__
        copy.__qualname__ = f"{self.name}_{_fingerprint(self)}{suffix}"
        njit = partial(numba.njit, copy, error_model="numpy", no_cfunc_wrapper=True, **options)
        try:
            return njit(cache=True)
        except RuntimeError:  # neither the install nor the user's cache folder is writable
            return njit()


class _Switch:
    """The chain of `if`s that `switch` describes, as one of numba's intrinsics."""

    def __init__(self, cases: Mapping[int, Callable[..., Any]]) -> None:
        self.cases = cases
        self.file_hash = _file_hash(__file__)  # this file writes part of the compiled code

    @cached_property
    def _numba_type_(self) -> Any:
        import numba.extending
        from numba.core.registry import cpu_target

        def choose(typing: Any, key: Any, arguments: Any) -> Any:
            """Compile each case for these types. Returns a signature and what writes the code."""
            calls = {}
            for number, case in self.cases.items():
                count = case.function.__code__.co_argcount if isinstance(case, _Kernel) else 1
                taken = tuple(arguments)[:count]
                calls[number] = typing.resolve_function_type(
                    typing.resolve_value_type(case), taken, {}
                )
            result = typing.unify_types(*(call.return_type for call in calls.values()))
            if result is None:
                returned = {self.cases[n].__name__: str(c.return_type) for n, c in calls.items()}
                raise TypeError(f"the cases of a switch return different types: {returned}")
            return result(key, arguments), lambda *given: self._write(calls, *given)

        self._intrinsic = numba.extending.intrinsic(choose)  # numba keeps only a weak reference
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(self._intrinsic)

    def _write(
        self, calls: dict[int, Any], target: Any, builder: Any, signature: Any, values: Any
    ) -> Any:
        """Write `if key == number: result = case(*arguments)` for each case, in LLVM's language."""
        from numba.core import cgutils

        key, packed = values
        arguments = list(zip(cgutils.unpack_tuple(builder, packed), signature.args[1], strict=True))
        result = cgutils.alloca_once(builder, target.get_value_type(signature.return_type))
        for number, call in calls.items():
            with builder.if_then(builder.icmp_signed("==", key, key.type(number))):
                taken = [
                    target.cast(builder, value, given, wanted)
                    for (value, given), wanted in zip(arguments, call.args, strict=False)
                ]
                callee = target.typing_context.resolve_value_type(self.cases[number])
                found = target.get_function(callee, call)(builder, taken)
                found = target.cast(builder, found, call.return_type, signature.return_type)
                builder.store(found, result)
        return builder.load(result)


def _fingerprint(root: _Kernel) -> str:
    """A hash of the files and constants of a kernel and of all that it calls, however deeply."""
    parts, reached = [], [root]
    for caller in reached:  # grows as callees are found
        parts += [caller.name, caller.file_hash]
        for value in _globals_used(caller.function):
            callees = []
            if isinstance(value, _Kernel):
                callees = [value]
            elif isinstance(value, _Switch):
                callees = [case for case in value.cases.values() if isinstance(case, _Kernel)]
                parts.append(value.file_hash)
                parts += [
                    f"{n}:{case.__module__}.{case.__name__}" for n, case in value.cases.items()
                ]
            elif isinstance(value, int | float | tuple):
                parts.append(repr(value))
            reached += [callee for callee in callees if callee not in reached]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:FINGERPRINT_LENGTH]


def _globals_used(function: Callable[..., Any]) -> Iterator[object]:
    """The global objects that a function names, also as attributes of one of our modules."""
    names = function.__code__.co_names
    for value in map(function.__globals__.get, names):
        if isinstance(value, ModuleType) and value.__name__.startswith("infimum."):
            yield from map(vars(value).get, names)
        else:
            yield value


@cache
def _file_hash(file: str) -> str:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()
