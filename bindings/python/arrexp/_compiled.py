"""What programs and rule sets share: options, pickling, and the methods that the C code calls."""
import inspect
import json
import math
import re
import sys
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from . import _native
from ._errors import (KINDS, BuildError, Error, EvaluationError, ExpressionWarning, Fields,
                      LimitError, ParseError)
from ._values import as_text, name_of, plain_or_raise, too_large

ANY_COUNT = 2**32 - 1
LARGEST_SEARCHED = 16 << 20  # bytes; a larger record is not searched for a key to suggest
SOURCE_KINDS = KINDS.index(ParseError), KINDS.index(BuildError)
ENCODED_TWICE = re.compile(rb'\s*"[ \\nrt]*[{[][ \\nrt{]*\\"')

# Writes a record that is to be searched. Measuring it has already ruled out a cycle.
SEARCH_ENCODER = json.JSONEncoder(skipkeys=True, check_circular=False, default=lambda _: None)

# Either text in some syntax, or an array expression as Python lists and scalars.
Expression: TypeAlias = object


# Freezing these two classes would make compiling a small expression much slower.
@dataclass
class Options:
    """The options of compile(), in a form that the caller cannot change afterwards."""
    syntax: str
    flags: int
    max_steps: int
    max_memory: int
    constants: bytes | None
    functions: tuple[tuple[str, Callable[..., object]], ...]
    print: Callable[[str], object] | None
    now: float | None


def encode(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError as fault:
        error = ParseError("this is half of a surrogate pair, which is not text")
        error.line = text.count("\n", 0, fault.start) + 1
        error.column = fault.start - text.rfind("\n", 0, fault.start)
        raise error from None


@dataclass
class Source:
    text: bytes
    is_text: bool  # if not, the user never saw the text, so errors give no line or column

    @classmethod
    def of(cls, expression: Expression, syntax: str) -> "Source":
        if isinstance(expression, str):
            return cls(encode(expression), True)
        if isinstance(expression, bytes):
            return cls(expression, True)
        if syntax in ("dala", "elise"):
            raise TypeError(f"a source in {syntax} must be text")
        return cls(as_text(expression, "the expression", _native.DEFAULT_MEMORY), False)

    def looks_like_jsonlogic(self) -> bool:
        """Whether it starts with an object, perhaps in an array, whose first key is an operator."""
        key = re.match(rb'[\s[]*{\s*"([ !#-~]+)"', self.text)
        return key is not None and key[1].decode() in _native.JSONLOGIC_OPERATORS

    def is_encoded_twice(self) -> bool:
        """Whether it is a JSON string that starts as the text of a call does."""
        return ENCODED_TWICE.match(self.text) is not None


def arity(function: Callable[..., object]) -> tuple[int, int]:
    """The least and most arguments that a function takes, so that a bad call is a build error."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # some built-in functions do not say
        return 0, ANY_COUNT
    named = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    unbounded = any(each.kind == each.VAR_POSITIONAL for each in parameters)
    return sum(each.default is each.empty for each in named), ANY_COUNT if unbounded else len(named)


def limit(name: str, value: int | None) -> int:
    """Checks a limit, and returns it as the library wants it, with zero for the default."""
    if value is None:
        return 0
    if not 0 < value <= sys.maxsize or value != int(value):
        raise ValueError(f"{name} must be a whole number from 1 to {sys.maxsize}")
    return int(value)


def room_for(max_memory: int) -> int:
    """The bytes that data may take which Python does not itself hold in memory."""
    return max_memory if max_memory > _native.DEFAULT_MEMORY else _native.DEFAULT_MEMORY


def warn_caller(warning: Any) -> None:
    """Gives a warning at the nearest line outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)


class Compiled(_native.Program):
    variables: tuple[tuple[str, ...], ...]  # the keys of each place that is read in the data

    def __init__(self, expression: Expression, *, syntax: str = "json", lenient: bool = False,
                 check: bool = False, deny_warnings: bool | Literal["all"] = False,
                 max_steps: int | None = None, max_memory: int | None = None,
                 constants: Mapping[str, object] | None = None,
                 functions: Mapping[str, Callable[..., object]] | None = None,
                 print: Callable[[str], object] | None = None, now: float | None = None) -> None:
        if syntax not in _native.SYNTAXES:
            raise ValueError(f"there is no syntax {syntax!r}; choose from {_native.SYNTAXES}")
        if now is not None and not math.isfinite(now):
            raise ValueError("now must be a number of milliseconds since 1970")
        flags = (_native.ARREXP_WIDE_INTEGERS | bool(lenient) * _native.ARREXP_LENIENT
                 | bool(check) * _native.ARREXP_CHECK
                 | bool(deny_warnings) * _native.ARREXP_DENY_WARNINGS
                 | (deny_warnings == "all") * _native.ARREXP_DENY_ALL_WARNINGS)
        memory = limit("max_memory", max_memory)
        options = Options(syntax, flags, limit("max_steps", max_steps), memory,
                          None if constants is None
                          else as_text(constants, "a constant", room_for(memory)),
                          tuple((functions or {}).items()), print, now)
        for warning in self._build(self._read(expression, syntax), options):
            warn_caller(self._error(warning))
        if syntax in ("json", "jsonlogic"):
            self._warn_of_encoding(BuildError if deny_warnings == "all" else ExpressionWarning)

    def _warn_of_encoding(self, kind: type[Error]) -> None:
        named = [(None, self._source)] if isinstance(self._source, Source) else self._source.items()
        for name, source in named:
            if source.is_encoded_twice():
                warning = kind("this is JSON text inside a string, and so a truthy constant; "
                               "pass the text itself, without json.dumps()")
                warning.rule, warning.pointer = name, ""
                if kind is BuildError:
                    raise warning
                warn_caller(warning)

    def _read(self, expression: Expression, syntax: str) -> Source | dict[str, Source]:
        return Source.of(expression, syntax)

    def _build(self, source: Source | dict[str, Source], options: Options) -> list[Fields]:
        if hasattr(self, "_source"):
            raise TypeError("a program is compiled only once")
        self._source, self._options = source, options
        self._room = room_for(options.max_memory)
        self._names = () if isinstance(source, Source) else tuple(source)
        variables, self._formula_count, found = self._compile(
            source.text if isinstance(source, Source)
            else tuple((name, rule.text) for name, rule in source.items()),
            _native.SYNTAXES.index(options.syntax), options.flags, options.max_steps,
            options.max_memory, options.constants,
            tuple((name, *arity(function)) for name, function in options.functions),
            options.print is not None, math.nan if options.now is None else options.now)
        self.variables = tuple(variables)
        return found

    def __reduce__(self) -> tuple[Any, ...]:
        return blank, (type(self),), (self._source, self._options)

    def __setstate__(self, state: tuple[Source | dict[str, Source], Options]) -> None:
        self._build(*state)

    # The C code calls the rest.

    def _error(self, fields: Fields) -> Error:
        kind, cause, message, pointer, line, column, _, in_data, rule = fields
        # While compiling, an error in data is in the constants, whose text the user never saw.
        if in_data and not hasattr(self, "variables"):
            return KINDS[kind](f"in the constants, {message}")
        name = self._names[rule - 1] if rule else None
        source = self._source if isinstance(self._source, Source) else self._source.get(name or "")
        if kind in SOURCE_KINDS and self._options.syntax != "jsonlogic":
            if message.endswith("choose the syntax jsonlogic"):
                message += ': pass syntax="jsonlogic"'
            elif source and source.looks_like_jsonlogic():
                message += '; if this is a JSONLogic rule, pass syntax="jsonlogic"'
        error = KINDS[kind](message)
        error._cause = cause
        error.in_data = in_data != 0
        error.pointer = None if in_data else pointer
        error.rule = name
        if line and (in_data or source and source.is_text):
            error.line, error.column = line, column
        return error

    def _warn_of_data(self, fields: Fields) -> None:
        """A filter cannot make this one an exception, since a record would then lose its result."""
        warning = self._error(fields)
        try:
            warn_caller(warning)
        except ExpressionWarning as raised:
            warnings.showwarning(raised, ExpressionWarning, "<expression>", raised.line or 0)

    def _plain(self, value: object, path: str | None) -> object:
        return plain_or_raise(value, name_of(path), self._room)

    def _refuse_repeats(self, path: str | None) -> None:
        raise too_large(f"what {name_of(path)} repeats")

    def _refuse_depth(self, most: int, path: str | None) -> None:
        raise LimitError(f"{name_of(path)} is nested more than {most} deep, or holds itself")

    def _refuse_missing_key(self, error: Error, data: object) -> None:
        """Raises the error for a missing key, with a suggestion if there is one.

        The library can suggest a key only if it sees the whole record. So the program runs again on
        that, unless it has callbacks, which would then be called twice.
        """
        if not (self._options.functions or self._options.print):
            try:
                if _native.fits_in_full(data, LARGEST_SEARCHED):
                    self(SEARCH_ENCODER.encode(data).encode())
            except EvaluationError as again:
                if again._cause == error._cause and again.pointer == error.pointer:
                    error = again
            except (ValueError, RecursionError):
                pass  # a part that the expression never reads is not JSON
        raise error

    def _refuse_formulas(self) -> None:
        raise BuildError(f"the source has {self._formula_count} formulas, and not one; "
                         "formulas() gives the value of each")

    def _call(self, index: int, args: list[object]) -> tuple[object, str | None]:
        try:
            return self._options.functions[index][1](*args), None
        except Error as error:
            return None, error.message.replace("\0", " ").encode(errors="replace").decode()

    def _print(self, text: str) -> None:
        assert self._options.print
        self._options.print(text)


def blank(kind: type[Compiled]) -> Compiled:
    """The object that unpickling compiles into."""
    return kind.__new__(kind)
