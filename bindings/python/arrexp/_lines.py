"""Running a program over a JSON Lines file, a piece at a time."""
import json
import os
import sys
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import nullcontext
from io import BufferedIOBase, RawIOBase
from typing import IO, Any, TypeAlias

from . import _native
from ._compiled import Compiled
from ._errors import Error, OnError, report

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | BufferedIOBase | RawIOBase

PIECE = 1 << 18  # bytes; a piece and its results stay in the processor's cache
THREADED_PIECE = 1 << 24  # threads start anew for each piece, after its first megabyte


def piece_size(threads: int) -> int:
    return PIECE if threads == 1 else THREADED_PIECE


def read_bytes(file: Any, size: int) -> bytes:
    piece = getattr(file, "read1", file.read)(size)
    if not isinstance(piece, bytes):
        raise TypeError('the file must be open for blocking reads of bytes, with mode "rb"')
    return piece


def pieces(file: Any, size: int) -> Iterator[bytes]:
    """The file's bytes as they arrive, without a byte-order mark, and then an empty piece."""
    start, piece = b"", None
    while piece != b"" and start != BOM_UTF8 and BOM_UTF8.startswith(start):
        piece = read_bytes(file, len(BOM_UTF8) - len(start))
        start += piece
    if start not in (b"", BOM_UTF8):
        yield start
    while piece and (piece := read_bytes(file, size)):
        yield piece
    yield b""


def place(error: Error, file: object, line: int, column: int) -> Error:
    """Adds the file and line of its record to an error. The line and column count from 0."""
    name = getattr(file, "name", None)
    error.file = name if name and isinstance(name, str) else "<file>"
    error.file_line = line + 1
    if error.in_data and error.line and error.column:
        error.line, error.column = error.line + line, error.column + column
    return error


def feed(stream: _native.Lines, piece: bytes, file: object, on_error: OnError) -> Iterator[bytes]:
    """Feeds a piece to a stream, and yields the results and reports the errors in order."""
    fed = 0
    while True:
        fed, text, failures, exception = stream.feed(piece, fed)
        start = 0
        for end, line, column, error in failures:
            if end > start:
                yield text[start:end]
            start = end
            report(place(error, file, line, column), on_error)
        if len(text) > start:
            yield text[start:]
        if exception is not None:
            raise exception
        if fed == len(piece):
            return


def blocks(stream: _native.Lines, source: File, threads: int, on_error: OnError) -> Iterator[bytes]:
    opened: Any = (open(source, "rb") if isinstance(source, str | os.PathLike)
                   else nullcontext(source))
    with opened as file:
        for piece in pieces(file, piece_size(threads)):
            yield from feed(stream, piece, file, on_error)


def parse_line(line: bytes) -> Any:
    try:
        return json.loads(line)
    except RecursionError:  # the library allows deeper values than the json module does
        return Compiled(["data"], max_steps=sys.maxsize, max_memory=sys.maxsize)(line)


def parse(text: bytes) -> Any:
    """Parses many results in one call. The only line feeds in the text are those between them."""
    try:
        return json.loads(b"[%s]" % text.replace(b"\n", b","))
    except RecursionError:
        return map(parse_line, text.split(b"\n"))


def values(results: Iterator[bytes]) -> Iterator[Any]:
    """Parses a little at a time, since Python's values take many times the size of their text."""
    for block in results:
        start = 0
        while start < len(block):
            end = block.index(b"\n", min(start + PIECE, len(block) - 1))
            yield from parse(block[start:end])
            start = end + 1
