from typing import Any

from ._errors import Fields

SYNTAXES: list[str]
JSONLOGIC_OPERATORS: list[str]
VERSION: str
DEFAULT_MEMORY: int
ARREXP_LENIENT: int
ARREXP_CHECK: int
ARREXP_WIDE_INTEGERS: int
ARREXP_DENY_WARNINGS: int
ARREXP_DENY_ALL_WARNINGS: int


def fits_in_full(value: object, limit: int, /) -> bool:
    """Whether what json.dumps() would visit fits the limit, counting a shared part each time.

    It raises RecursionError for a value that is too deep for the library, or holds itself.
    """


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

    def _emit(self, text: bytes, /) -> bytes:
        """Translates the program's source into an array expression."""


class Lines:
    def __init__(self, program: Program, threads: int, enough: int, keeps_going: bool, copies: bool,
                 /) -> None:
        """A stream that stops for `enough` bytes of results. If `copies`, Python parses them."""

    def aggregate(self, aggregates: str, text: bytes, group: Program | None,
                  group_text: bytes | None, /) -> None:
        """Sends the results to totals() instead. Call it once, before any feed().

        Given the group's text, the two are compiled together and share one read of each record.
        """

    def feed(self, piece: bytes, start: int,
             /) -> tuple[int, bytes, list[tuple[int, int, int, Any]], BaseException | None]:
        """Adds a piece of the text from `start`, or ends the text with an empty piece.

        Returns how far into the piece it got, and the results. Then, for each failure, its offset
        among them, its record's line and column (from 0), and the Error. Last comes any exception
        that ended the stream.
        """

    def totals(self) -> list[dict[str, Any]]: ...
