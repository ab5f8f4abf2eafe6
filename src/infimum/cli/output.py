"""Options and output that the commands share."""

import errno
import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import Annotated, Any

import typer

from infimum.errors import InputError

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]


def progress(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def announce_compilation() -> AbstractContextManager[None]:
    """Explain the wait of a first run."""
    from infimum.jit import on_first_compilation

    return on_first_compilation(
        lambda: progress("Compiling kernels; only the first run does this.")
    )


@contextmanager
def saving(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None


def expect_writable(certificate: Path, model: Path) -> None:
    """Refuse a bad place for a certificate before the work that would be lost."""
    with saving(certificate):
        if certificate.exists() and certificate.samefile(model):
            raise InputError(f"{certificate}: the certificate would overwrite the model")
        if certificate.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        TemporaryFile(dir=next(folder for folder in certificate.parents if folder.exists())).close()


def printable(label: object) -> str:
    """A name from the user's file, with no way to send control codes to the terminal."""
    return name if (name := str(label)).isprintable() else ascii(name)


def outcome(status: str, reason: str, count: int, step: str, seconds: float) -> str:
    """How a search ended, after `count` of its kind of `step`, such as a node."""
    explained = f"{status} ({reason})" if reason else status
    work = f"1 {step}" if count == 1 else f"{count} {step}s"
    return f"{explained}, after {work} and {seconds:.2f} s"


def print_point(x: Mapping[str, float]) -> None:
    width = max(map(len, x), default=0)
    for name, value in x.items():
        print(f"  {printable(name):<{width}} = {value:.10g}")


def print_json(**fields: Any) -> None:
    """JSON has no infinity: a number that is not finite becomes null."""
    finite = json.loads(json.dumps(fields), parse_constant=lambda _: None)
    print(json.dumps(finite))
