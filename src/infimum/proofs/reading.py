"""A proof as a stream of lines, of which only one is in memory at a time.

Checking may take minutes. So the file is first skimmed, without being parsed, and refused at once
if it is too large, is packed too tightly, has a line that is too long, or lacks its last line.
"""

import gzip
import io
import json
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn, TextIO

from infimum.errors import InputError, excerpt
from infimum.formats.text import GZIP_SIGNATURE, wide_encoding
from infimum.proofs.header import END, FORMAT, MAX_CHARACTERS, MAX_LINE, VERSION

CHUNK = 2**20  # characters that are skimmed at a time; less than a line may have
MAX_HEADER = 10_000  # characters
MAX_PACKING = 100  # characters from one byte of gzip data; a search's proofs give about 5
AFTER_HEADER = re.compile(r'}\s*\[\s*"')  # tells a proof even if its format is misspelt
SIGNATURE = 4  # bytes that tell the encoding


def is_proof(path: Path) -> bool:
    """Whether the file begins like a proof, and not like a certificate of version 1."""
    try:
        with _opened(path) as text:
            beginning = text.read(MAX_HEADER)
    except InputError:
        return False
    return f'"{FORMAT}"' in beginning or bool(AFTER_HEADER.search(beginning))


class Lines:
    """Goes through the lines of a proof that are not blank. It starts at the header.

    Attributes:
        number: That of the current line, counted from 1.
        current: Its content, which is an object for the header, and a list for any other.

    Raises:
        InputError: If the file is unreadable, truncated, too large, or not made of such lines.
    """

    def __init__(self, path: Path) -> None:
        self._rest = _numbered_lines(path)
        self.number, self.current = next(self._rest)

    def advance(self) -> bool:
        """Go to the next line. If there is none, return False and stand at an ["end"]."""
        following = next(self._rest, None)
        self.number, self.current = following or (self.number, ["end"])
        return following is not None


def _numbered_lines(path: Path) -> Iterator[tuple[int, Any]]:
    _skim(path)
    with _opened(path) as text:
        is_first = True
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), start=1):
            if line.isspace():
                continue
            content = _parsed(line, number)
            if is_first:
                _check_header(content)
            elif not (isinstance(content, list) and content):
                raise InputError(f"line {number}: expected a list that begins with a word")
            is_first = False
            yield number, content


@contextmanager
def _opened(path: Path) -> Iterator[TextIO]:
    """The text of a file, unpacked and decoded as its first bytes say."""
    try:
        with path.open("rb") as file:
            source: Any = file
            if file.peek(SIGNATURE).startswith(GZIP_SIGNATURE):
                source = gzip.GzipFile(fileobj=file)
            encoding = wide_encoding(source.peek(SIGNATURE)[:SIGNATURE]) or "utf-8-sig"
            yield io.TextIOWrapper(source, encoding)
    except (gzip.BadGzipFile, zlib.error, EOFError):
        raise InputError("the gzip data is truncated or damaged") from None
    except UnicodeError:
        raise InputError("the text is truncated or damaged") from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})") from None


def _skim(path: Path) -> None:
    """Raise an `InputError` if the file exceeds a limit, or lacks its last line."""
    too_large = InputError(f"the proof exceeds the limit of {MAX_CHARACTERS:,} characters")
    size = lines = line_length = 0
    ending = ""
    with _opened(path) as text:
        if path.stat().st_size > MAX_CHARACTERS:
            raise too_large
        while chunk := text.read(CHUNK):
            size += len(chunk)
            if size > MAX_CHARACTERS:
                raise too_large
            bytes_read = os.lseek(text.fileno(), 0, os.SEEK_CUR)
            if size > CHUNK + MAX_PACKING * bytes_read:
                raise InputError(
                    f"the gzip data expands over {MAX_PACKING} times; if you trust it, unpack it"
                )
            first, newline, _ = chunk.partition("\n")
            line_length += len(first)
            if line_length > MAX_LINE:
                raise InputError(f"line {lines + 1} exceeds the limit of {MAX_LINE:,} characters")
            if newline:
                lines += chunk.count("\n")
                _, _, unfinished = chunk.rpartition("\n")
                line_length = len(unfinished)
            ending = (ending + chunk.rstrip())[-MAX_HEADER:]
    if not "".join(ending.split()).endswith(END):
        raise InputError(f"the proof is truncated: its last line should be {END}")


def _parsed(line: str, number: int) -> Any:
    try:
        return _DECODER.decode(line)
    except json.JSONDecodeError as error:
        raise InputError(f"line {number}: not valid JSON: {error.msg}") from None
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None
    except ValueError:
        raise InputError(f"line {number}: a number is too long, or is not finite") from None
    except RecursionError:
        raise InputError(f"line {number}: its lists are nested too deeply") from None


def _refuse_constant(name: str) -> NoReturn:
    """Python's reader would take NaN and Infinity, which JSON does not have."""
    raise ValueError(name)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A header with two bounds could show one to a person, and the other to the checker."""
    content = dict(pairs)
    if len(content) < len(pairs):
        raise InputError("a key stands twice")
    return content


_DECODER = json.JSONDecoder(parse_constant=_refuse_constant, object_pairs_hook=_without_repeats)


def _check_header(header: object) -> None:
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise InputError(f"not a proof: its first line should have the 'format' {FORMAT!r}")
    for key in "version", "model", "bound":
        if not isinstance(header.get(key), str | int | float):
            raise InputError(f"the first line has no {key!r}")
    if header["version"] != VERSION:
        found = excerpt(header["version"])
        raise InputError(f"version {found} is unknown; a proof has version {VERSION}")
