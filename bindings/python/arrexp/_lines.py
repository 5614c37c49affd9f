"""Running a program over a JSON Lines file, a piece at a time."""
import json
import os
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import nullcontext
from io import BufferedIOBase, RawIOBase
from typing import IO, Any, TypeAlias

from . import _native
from ._errors import Error, OnError, report

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | BufferedIOBase | RawIOBase

PIECE = 1 << 18  # bytes; a piece and its results stay in the processor's cache
THREADED_PIECE = 1 << 24  # threads start anew for each piece, after its first megabyte


def pieces(file: Any, size: int) -> Iterator[bytes]:
    """The file's bytes as they arrive, without a byte-order mark, and then an empty piece."""
    read = getattr(file, "read1", file.read)
    piece: object = read(len(BOM_UTF8))
    if piece == BOM_UTF8:
        piece = read(size)
    while True:
        if not isinstance(piece, bytes):
            raise TypeError('the file must be open for blocking reads of bytes, with mode "rb"')
        yield piece
        if not piece:
            return
        piece = read(size)


def place(error: Error, file: object, line: int, column: int) -> Error:
    """Adds the file and line of its record to an error. The line and column count from 0."""
    name = getattr(file, "name", None)
    error.file = name if name and isinstance(name, str) else "<file>"
    error.file_line = line + 1
    if error.in_data and error.line and error.column:
        error.line, error.column = error.line + line, error.column + column
    return error


def blocks(stream: object, source: File, threads: int, on_error: OnError) -> Iterator[bytes]:
    """Feeds all of the file to a stream, and yields the results and reports the errors in order."""
    opened: Any = (open(source, "rb") if isinstance(source, str | os.PathLike)
                   else nullcontext(source))
    with opened as file:
        for piece in pieces(file, PIECE if threads == 1 else THREADED_PIECE):
            text, failures = _native.feed_lines(stream, piece)
            start = 0
            for end, line, column, error in failures:
                if end > start:
                    yield text[start:end]
                start = end
                report(place(error, file, line, column), on_error)
            if len(text) > start:
                yield text[start:]


def values(block: bytes) -> Any:
    """Parses a block of results in one call. Its only line feeds are those between results."""
    return json.loads(b"[%s]" % block[:-1].replace(b"\n", b","))
