"""Writing a proof. The checker uses nothing of this module.

A search visits its nodes in any order, and knows its bound only at the end. A proof states the
bound first, and lists the nodes depth-first. So the steps of each node go to a temporary file as
they come, and are copied from there in the right order. Only their positions stay in memory.
"""

import gzip
import json
from collections.abc import Hashable, Iterable, Iterator, Sequence
from os import SEEK_END, PathLike
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from infimum.algebra.model import Model
from infimum.formats.atomic import written_whole
from infimum.proofs.header import END, FORMAT, VERSION, WORDS, fingerprint

FASTEST = 1  # gzip's level; the digits of doubles gain little from a higher one
_ENCODER = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False)


def encoded(lines: Iterable[Any]) -> bytes:
    """Lists or objects, as lines of JSON."""
    return "".join([_ENCODER.encode(line) + "\n" for line in lines]).encode()


class Tree:
    """The steps of the nodes of a search. Use it in a `with` statement."""

    def __init__(self) -> None:
        self._file = TemporaryFile()  # noqa: SIM115 (it is closed on leaving the block)
        self._nodes: dict[Hashable, tuple[int, int, Sequence[Hashable]]] = {}

    def __enter__(self) -> "Tree":
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def record(
        self, name: Hashable, steps: Iterable[list[Any]], children: Sequence[Hashable] = ()
    ) -> None:
        """Keep the steps of a node, in place of any that were recorded under its name.

        Args:
            name: Anything that tells the node from the others.
            steps: They end with a leaf if it has no children, and with a split if it has two.
            children: The names of the nodes whose steps follow, the lower side of a split first.
        """
        start = self._file.seek(0, SEEK_END)
        self._nodes[name] = start, self._file.write(encoded(steps)), children

    def lines(self, root: Hashable) -> Iterator[bytes]:
        """The text of the tree below a node, in pieces."""
        pending = [root]
        while pending:
            start, length, children = self._nodes[pending.pop()]
            self._file.seek(start)
            yield self._file.read(length)
            pending += reversed(children)


def write_proof(
    path: str | PathLike[str],
    model: Model,
    bound: float,
    point: Iterable[float] | None,
    tree: Iterable[bytes],
    terms: Iterable[list[Any]] = (),
) -> None:
    """Write the whole file, or raise an OSError and leave `path` as it was.

    Args:
        path: The file is packed with gzip if its name ends in .gz.
        model: What the proof is about.
        bound: On the minimised objective. It is infinite for an infeasible model.
        point: The best one that is known, if any.
        tree: As `Tree.lines` gives it.
        terms: The lines that declare terms.
    """
    words = {value: word for word, value in WORDS.items()}
    stated = words.get(bound, float(model.sign * bound) + 0.0)
    header = {"format": FORMAT, "version": VERSION, "model": fingerprint(model), "bound": stated}
    points = [] if point is None else [["point", [float(x) for x in point]]]
    with written_whole(Path(path)) as partial, partial.open("wb") as plain:
        # Without a name and a time in gzip's header, equal proofs are equal files.
        is_packed = partial.suffix.lower() == ".gz"
        with gzip.GzipFile("", "wb", FASTEST, plain, mtime=0) if is_packed else plain as file:
            file.write(encoded([header, *points, *terms]))
            file.writelines(tree)
            file.write(END.encode() + b"\n")
