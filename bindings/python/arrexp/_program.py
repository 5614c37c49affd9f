"""A compiled expression."""
from collections.abc import Iterator
from typing import Any

from . import _lines, _native
from ._compiled import Compiled, Source
from ._errors import Error, OnError, report


class Program(Compiled):
    """A compiled expression, which threads may share and pickle can store.

    Call it with a record to get the value. The record is Python's values, or JSON text as bytes.
    """

    def formulas(self, *data: object, on_error: OnError = None) -> list[Any]:
        """The value of each formula of a Dala source. With on_error, None for one that fails."""
        values = self._formulas(*data)
        for index, value in enumerate(values):
            if isinstance(value, Error):
                report(value, on_error)
                values[index] = None
        return values

    def columns(self, table: Any, *, on_error: OnError = None) -> Any:
        """A NumPy array of the value for each row of a mapping of columns, or of a data frame.

        With on_error, a row that fails is passed to it as an Error, and gives None.
        """
        from . import _columns  # nothing else needs NumPy
        if self._formula_count != 1:
            self._refuse_formulas()
        return _columns.evaluate(self, self._text(), table, on_error)

    def lines(self, file: _lines.File, *, threads: int = 1,
              on_error: OnError = None) -> Iterator[Any]:
        """The value for each record of a JSON Lines file, which is evaluated without the GIL.

        With on_error, a record that fails is passed to it as an Error, and left out.
        """
        blocks = _lines.blocks(self._open(threads, on_error, copies=True), file, threads, on_error)
        return _lines.values(blocks)

    def lines_as_json(self, file: _lines.File, *, threads: int = 1,
                      on_error: OnError = None) -> Iterator[bytes]:
        """The same results as JSON Lines, in blocks of whole lines."""
        return _lines.blocks(self._open(threads, on_error), file, threads, on_error)

    def totals(self, file: _lines.File, aggregates: str = "count,sum", *,
               group_by: "Program | None" = None, threads: int = 1,
               on_error: OnError = None) -> list[dict[str, Any]]:
        """Any of "count,sum,mean,min,max" of those results: in one dict, or one for each group."""
        if not isinstance(aggregates, str):
            raise TypeError('the aggregates must be a string, such as "count,sum"')
        stream = self._open(threads, on_error, group=group_by)
        # Two expressions can be compiled into one program only if their options are the same.
        group_text = group_by._text() if group_by and group_by._options == self._options else None
        stream.aggregate(aggregates, self._text(), group_by, group_text)
        for _ in _lines.blocks(stream, file, threads, on_error):
            pass
        return stream.totals()

    def _text(self) -> bytes:
        assert isinstance(self._source, Source)
        return self._source.text

    def _open(self, threads: int, on_error: OnError, *, group: "Program | None" = None,
              copies: bool = False) -> _native.Lines:
        if threads < 1:
            raise ValueError("threads must be at least 1")
        if not (group is None or isinstance(group, Program)):
            raise TypeError("group_by must be a compiled program")
        for program in filter(None, (self, group)):
            if program._formula_count != 1:
                program._refuse_formulas()
            # An exception from Python code can be passed on only from the caller's own thread.
            if program._options.functions or program._options.print:
                threads = 1
        enough = 2 * _lines.piece_size(threads)
        return _native.Lines(self, threads, enough, on_error is not None, copies)
