"""Graph files: DIMACS (ASCII and binary), Matrix Market and edge lists, told apart by content."""

import re
import warnings
from array import array
from collections.abc import Hashable, Iterator
from itertools import chain, islice
from os import PathLike

import numpy as np

from infimum.arrays import Ints
from infimum.errors import InputError, InputNotice, blame, excerpt
from infimum.formats.text import MEGABYTE, decode, is_legacy, read_bytes
from infimum.problems.graph import Graph, check_order

MAX_BYTES = 256 * MEGABYTE
Line = tuple[int, list[str]]  # its number and its words
_BINARY_HEADER = re.compile(rb"(\d{1,9})[ \t]*\r?\n(?=[cp])")
_DIMACS_LINE = re.compile(r"^[ \t]*(p[ \t]+\w+[ \t]+\S+[ \t]+\S+|e[ \t]+\d+[ \t]+\d+)", re.I | re.M)
_COLUMN_NAMES = [("source", "target"), ("from", "to"), ("node1", "node2"), ("src", "dst")]


def read_graph(path: str | PathLike[str]) -> Graph:
    """Read a graph of at most 20,000 vertices from a file of at most 256 MB, gzipped or not.

    Repeated edges, loops and edge directions are ignored. So are weights, with a warning.
    """
    with blame(path):
        content = read_bytes(path, MAX_BYTES)
        if header := _BINARY_HEADER.match(content):
            return _read_binary(content[header.end() :], int(header[1]))
        text = decode(content)
        if text.lstrip()[:14].lower() == "%%matrixmarket":
            return _read_matrix_market(text)
        if _DIMACS_LINE.search(text) or re.match(r"\s*(c( [^\n]*)?\n\s*)*c( \S+){2}", text[:999]):
            return _read_dimacs(text)
        graph = _read_edge_list(text)
        if not all(str(label).isascii() for label in graph.labels) and is_legacy(content):
            message = "the file is not UTF-8, so its labels were read as Windows-1252"
            warnings.warn(message, InputNotice, stacklevel=2)
        return graph


def _lines(text: str) -> Iterator[Line]:
    """The lines that are neither blank nor a comment in the `#` or `%` style."""
    for number, line in enumerate(re.finditer(r"[^\n]*\n?", text), start=1):
        if (words := line[0].split()) and words[0][0] not in "#%":
            yield number, words


def _count(word: str, number: int) -> int:
    if not (word.isdecimal() and len(word) < 19):
        raise InputError(f"line {number}: expected a whole number, found {excerpt(word)}")
    return int(word)


def _edge(words: list[str], number: int, order: int) -> tuple[int, int]:
    if len(words) < 2:
        raise InputError(f"line {number}: an edge needs two vertices; is the file truncated?")
    u, v = _count(words[0], number), _count(words[1], number)
    if not (0 < u <= order and 0 < v <= order):
        stray = v if 0 < u <= order else u
        raise InputError(f"line {number}: vertex {stray} is outside the range 1 to {order}")
    return u - 1, v - 1


def _numbered_graph(order: int, ends: "array[int]") -> Graph:
    return Graph.from_edges(range(1, order + 1), np.array(ends, dtype=np.int32).reshape(-1, 2))


def _notice(what: str) -> None:
    warnings.warn(f"{what} are ignored", InputNotice, stacklevel=4)


def _problem_line(lines: Iterator[Line]) -> tuple[int, int]:
    """Read up to `p edge N M` and return N and M."""
    for number, words in lines:
        if words[0][0] in "cC":
            continue
        if words[0].lower() != "p" or len(words) < 4:
            found = excerpt(" ".join(words))
            raise InputError(f"line {number}: expected 'p edge VERTICES EDGES', found {found}")
        if words[1].lower() not in ("edge", "edges", "col", "clq"):
            raise InputError(f"line {number}: problem type {excerpt(words[1])} is not a graph")
        order, edges = _count(words[2], number), _count(words[3], number)
        with blame(f"line {number}"):
            check_order(order)
        return order, edges
    raise InputError("no line 'p edge VERTICES EDGES' follows the comments; is the file truncated?")


def _read_dimacs(text: str) -> Graph:
    lines = _lines(text)
    order, declared = _problem_line(lines)
    ends = array("i")
    weighted = False
    for number, words in lines:
        kind = words[0].lower()
        if kind == "e":
            ends.extend(_edge(words[1:], number, order))
        elif kind == "n":
            weighted = True
        elif kind[0] != "c" and kind not in ("d", "v", "x"):  # geometry and generator settings
            raise InputError(f"line {number}: unexpected {excerpt(' '.join(words))}")
    graph = _numbered_graph(order, ends)
    listed = len(ends) // 2
    if listed < declared and declared not in (2 * listed, 2 * graph.edge_count):
        raise InputError(f"{declared} edges are declared but {listed} listed; is it truncated?")
    if weighted:
        _notice("vertex weights")
    return graph


def _read_binary(content: bytes, preamble: int) -> Graph:
    """After the preamble, row i of the lower triangle takes i // 8 + 1 bytes."""
    text = content[:preamble].decode("latin-1")
    order, _ = _problem_line(_lines(text))
    widths = np.arange(order) // 8 + 1
    missing = preamble + int(widths.sum()) - len(content)
    if missing > 0:
        raise InputError(f"the binary adjacency matrix is truncated: {missing} bytes are missing")
    if content[len(content) + missing :].strip():
        raise InputError(f"{-missing} stray bytes follow the binary adjacency matrix")
    linked = np.zeros((order, order), dtype=bool)
    for i, end in enumerate(preamble + np.cumsum(widths)):
        row = np.frombuffer(content[end - widths[i] : end], dtype=np.uint8)
        linked[i, : i + 1] = np.unpackbits(row, count=i + 1)
    if re.search(r"^n\s", text, re.M):
        _notice("vertex weights")
    return Graph.from_adjacency(linked)


def _is_nonzero(word: str, number: int) -> bool:
    try:
        return float(word) != 0
    except ValueError:
        raise InputError(f"line {number}: expected a number, found {excerpt(word)}") from None


def _read_matrix_market(text: str) -> Graph:
    banner = text.lstrip()[:200].partition("\n")[0].lower().split()
    if banner[1:3] not in (["matrix", "coordinate"], ["matrix", "array"]):
        raise InputError("line 1: expected '%%MatrixMarket matrix coordinate' or '... array'")
    listed = banner[2] == "coordinate"
    lines = _lines(text)
    number, words = next(lines, (1, []))
    if len(words) != 2 + listed:
        raise InputError(f"line {number}: expected the matrix's size; is the file truncated?")
    order, columns, *declared = (_count(word, number) for word in words)
    with blame(f"line {number}"):
        if order != columns:
            raise InputError(f"an adjacency matrix must be square, not {order} by {columns}")
        check_order(order)
    if not listed:  # column by column; a symmetric matrix from the diagonal down
        lower = "general" not in banner
        declared = [order * (order + 1) // 2 if lower else order * order]
        cells = ((i, j) for j in range(order) for i in range(j * lower, order))
    ends = array("i")
    entries = 0
    for number, words in lines:
        entries += 1
        if entries > declared[0]:
            raise InputError(f"line {number}: more than the {declared[0]} entries declared")
        edge = _edge(words, number, order) if listed else next(cells)
        values = words[2:] if listed else words
        if not values or _is_nonzero(values[0], number):
            ends.extend(edge)
    if entries < declared[0]:
        raise InputError(
            f"{declared[0]} entries are declared but {entries} listed; is it truncated?"
        )
    return _numbered_graph(order, ends)


def _read_edge_list(text: str) -> Graph:
    """Two labels a line, separated by blanks, a comma or a semicolon; a weight may follow."""
    lines = _labelled_lines(text)
    first = next(lines, None)
    if first is None:
        raise InputError("the file holds no graph")
    if len(first[1]) > 2 and _is_matrix(text, len(first[1])):
        raise InputError("this looks like an adjacency matrix; save it in Matrix Market format")
    titles = [word.lower() for word in first[1]]
    named = next(
        ([*map(titles.index, pair)] for pair in _COLUMN_NAMES if set(pair) <= set(titles)), []
    )
    if named:
        if len(titles) > 2:
            _notice("columns other than the two ends")
        lines = ((number, [words[k] for k in named if k < len(words)]) for number, words in lines)
    else:
        lines = chain([first], lines)
    position: dict[str, int] = {}
    ends = array("i")
    weighted = False
    for number, words in lines:
        if len(words) < 2:
            raise InputError(f"line {number}: an edge needs two vertices; is the file truncated?")
        if len(words) > 2 and not words[2].startswith("{"):  # networkx appends {attributes}
            if len(words) > 4 or not all(re.fullmatch(r"[-+.\deE]+", w) for w in words[2:]):
                found = excerpt(" ".join(words))
                raise InputError(f"line {number}: expected two vertices, found {found}")
            weighted = True
        ends.extend(position.setdefault(word, len(position)) for word in words[:2])
        check_order(len(position))
    if weighted:
        _notice("edge weights")
    edges: Ints = np.array(ends, dtype=np.int32).reshape(-1, 2)
    labels: list[Hashable] = list(position)
    if all(re.fullmatch(r"0|-?[1-9][0-9]{0,17}", word) for word in position):
        numbers, rank = np.unique([int(word) for word in position], return_inverse=True)
        labels, edges = numbers.tolist(), rank[edges]
    return Graph.from_edges(labels, edges)


def _is_matrix(text: str, columns: int) -> bool:
    rows = [words for _, words in islice(_labelled_lines(text), min(columns, 10))]
    return len(rows) > 2 and all(re.fullmatch(r"[01](\.0*)?", word) for row in rows for word in row)


def _labelled_lines(text: str) -> Iterator[Line]:
    for number, words in _lines(text):
        line = " ".join(words).partition(" #")[0]
        if any(mark in line.partition("{")[0] for mark in ',;"'):
            fields = re.findall(r'"([^"]*)"|([^,;"]+)', line)
            words = [field for quoted, bare in fields if (field := (quoted or bare).strip())]
        else:
            words = line.split()
        if words:
            yield number, words
