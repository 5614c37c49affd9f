"""The exceptions, and the warning."""
from collections.abc import Callable
from typing import TypeAlias

# An arrexp_error: kind, cause, message, pointer, line, column, offset, in_data and rule.
Fields: TypeAlias = tuple[int, int, str, str, int, int, int, int, int]


class Error(ValueError):
    """What went wrong, and where. A part of the place that does not apply is None."""

    pointer: str | None = None  # a JSON Pointer to the sub-expression; "" for the whole
    line: int | None = None  # from 1
    column: int | None = None  # from 1, in code points
    in_data = False  # whether the line and column are in the data, and not in the expression
    rule: str | None = None
    file: str | None = None
    file_line: int | None = None  # of the record, from 1
    row: int | None = None  # of the columns, from 0
    _cause = 0  # an arrexp_cause

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        parts = []
        if self.file_line is not None:
            column = f":{self.column}" if self.in_data and self.column else ""
            parts.append(f"{self.file}:{self.file_line}{column}")
        elif self.in_data and self.line:
            parts.append(f"data:{self.line}:{self.column}")
        if self.row is not None:
            parts.append(f"row {self.row}")
        if self.rule is not None:
            parts.append(f"rule {self.rule!r}")
        if not self.in_data and (self.line or self.pointer):
            parts.append(f"expression:{self.line}:{self.column}" if self.line
                         else f"at {self.pointer}")
        return ": ".join([*parts, self.message])


class ParseError(Error):
    """The expression's text is malformed."""


class BuildError(Error):
    """The expression is well formed, but not valid."""


class DataError(Error):
    """The data is not valid JSON, or holds a value that JSON does not have."""


class EvaluationError(Error):
    """The expression cannot give a value for this data."""


class LimitError(Error):
    """A limit on nesting, size, steps or memory was passed."""


class ExpressionWarning(Error, UserWarning):
    """The expression is valid, but probably a mistake."""


# In the order of arrexp_error_kind.
KINDS = ExpressionWarning, ParseError, BuildError, DataError, EvaluationError, LimitError

OnError: TypeAlias = Callable[[Error], object] | None


def report(error: Error, on_error: OnError) -> None:
    if on_error is None:
        raise error
    on_error(error)
