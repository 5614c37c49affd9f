from typing import Any

from ._errors import Fields

SYNTAXES: list[str]
VERSION: str
ARREXP_LENIENT: int
ARREXP_CHECK: int
ARREXP_WIDE_INTEGERS: int
ARREXP_DENY_WARNINGS: int


class Program:
    def __call__(self, data: object = ..., /) -> Any: ...

    def _compile(self, source: bytes | tuple[tuple[str, bytes], ...], syntax: int, flags: int,
                 max_steps: int, max_memory: int, constants: bytes | None,
                 functions: tuple[tuple[str, int, int], ...], prints: bool, now: float,
                 /) -> tuple[list[tuple[str, ...]], int, list[Fields]]:
        """Returns the variables' keys, the number of formulas, and the warnings."""

    def _formulas(self, *data: object) -> list[Any]:
        """Returns each formula's value or Error."""

    def _rules(self, *data: object) -> list[Any]:
        """Returns each rule's value or Error."""

    def _matches(self, *data: object) -> list[Any]:
        """Returns the index of each truthy rule, and the Error of each that fails."""

    def _columns(self, columns: list[Any], row_count: int, kinds: Any, numbers: Any,
                 keeps_going: bool, /) -> list[Any]:
        """Fills in each row's kind and number, and returns the other rows' values or Errors.

        A column is None if it is missing, a list, or (is boolean, Arrow's data, its validity).
        """

    def _open_lines(self, threads: int, keeps_going: bool, /) -> object:
        """Returns a stream for feed_lines()."""

    def _open_totals(self, threads: int, keeps_going: bool, aggregates: str, text: bytes,
                     group: "Program | None", group_text: bytes | None, /) -> object:
        """Returns a stream whose results go to list_totals() instead.

        Given the group's text, the two are compiled together and share one read of each record.
        """


def feed_lines(stream: object, piece: bytes, /) -> tuple[bytes, list[tuple[int, int, int, Any]]]:
    """Adds a piece of the text, or ends it with an empty one.

    Returns the results, and for each failure its offset among them, its record's line and column
    (from 0), and the Error.
    """


def list_totals(stream: object, /) -> list[dict[str, Any]]: ...
