"""Converts NumPy arrays to the library's columns, and its results to an array."""
import json
from collections.abc import Iterator, Mapping, Set, Sized
from typing import Any

import numpy

from ._compiled import Compiled
from ._errors import DataError, Error, OnError, report

FALSE, TRUE, NUMBER, OTHER = range(4)  # what a row gave; native/columns.c has the same list
EXACT = 2**53  # a double holds every integer up to here
# The index of the timezone in a call of each operator that reads a time.
TIMEZONE_AT = {"format-time": 2, "time-part": 3, "start-of": 3, "add-time": 4, "time-between": 4}


def read(column: Any) -> tuple[Any, Any]:
    """Returns a column as an array, and a mask of its nulls, which is None if it has none."""
    masked = isinstance(column, numpy.ma.MaskedArray)
    if masked and column.ndim > 1:
        return read(column.tolist())
    # NumPy would make strings of [1, "a"], and might round pandas' own kinds of integer.
    if isinstance(getattr(column, "dtype", None), numpy.dtype):
        array = numpy.asarray(column)
    else:
        array = numpy.fromiter(column, object, len(column))
    nulls = None
    if masked:
        nulls = numpy.broadcast_to(column.mask, array.shape)
    elif hasattr(column, "isna"):
        nulls = numpy.asarray(column.isna())
    if array.dtype.kind == "M":
        array = numpy.where(numpy.isnat(array), numpy.nan, array.astype("M8[ms]").astype("i8"))
    if array.dtype.kind not in "biufUTO":
        raise DataError(f"a column has the type {array.dtype}, which JSON does not have")
    if array.dtype.kind in "fT" and array.ndim == 1:
        nulls = numpy.isnan(array) if nulls is None else nulls | numpy.isnan(array)
    return array, nulls if nulls is not None and nulls.any() else None


def as_list(array: Any, nulls: Any) -> list[Any]:
    items = [None if isinstance(item, float) and item != item else item for item in array.tolist()]
    for row in () if nulls is None else nulls.nonzero()[0]:
        items[row] = None
    return items


def bits(flags: Any) -> Any:
    return numpy.packbits(flags, bitorder="little")


def as_arrow(array: Any, nulls: Any) -> tuple[bool, Any, Any] | None:
    """Returns Arrow buffers, or None unless the items are booleans or fit in doubles."""
    kind = array.dtype.kind
    if array.ndim != 1 or kind not in "biuf":
        return None
    if kind in "iu" and max(-int(array.min(initial=0)), int(array.max(initial=0))) > EXACT:
        return None
    data = bits(array) if kind == "b" else numpy.require(array, float, ["C", "ALIGNED"])
    return kind == "b", data, None if nulls is None else bits(~nulls)


def prepare(columns: dict[str, Any], keys: tuple[str, ...]) -> object:
    """Returns the column for the variable with these keys, in a form that the C code takes."""
    if not keys:
        lists = [as_list(*read(column)) for column in columns.values()]
        return [dict(zip(columns, row)) for row in zip(*lists)]
    if keys[0] not in columns:
        return None
    array, nulls = read(columns[keys[0]])
    return len(keys) == 1 and as_arrow(array, nulls) or as_list(array, nulls)


def nodes(expression: object) -> Iterator[object]:
    pending = [expression]
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, list):
            pending += node


def read_in_a_timezone(expression: object, names: Set[str]) -> Set[str]:
    """The columns that an array expression may pass to a time operator along with a timezone."""
    words: set[str] = set()
    for call in nodes(expression):
        if isinstance(call, list) and call and isinstance(call[0], str):
            at = TIMEZONE_AT.get(call[0], len(call))
            if at < len(call) and call[at] != "UTC":
                words.update(node for node in nodes(call[1:at]) if isinstance(node, str))
    wildcards = {word[1:].split(".")[0] for word in words if word.startswith("$")}
    if wildcards - names or words & {"var", "data"}:
        return names  # a bound name, or the whole record, may hold any column
    return (wildcards | words) & names


def keep_local_times(program: Compiled, text: bytes, columns: dict[str, Any]) -> None:
    """A pandas time with no timezone is not UTC where a call names one, so there it stays text."""
    naive = {name for name, column in columns.items() if hasattr(column, "isna")
             and isinstance(dtype := getattr(column, "dtype", None), numpy.dtype)
             and dtype.kind == "M"}
    if naive:
        for name in naive & read_in_a_timezone(json.loads(program._emit(text)), set(columns)):
            columns[name] = columns[name].astype(object)


def gather(kinds: Any, numbers: Any, others: list[Any], on_error: OnError) -> Any:
    if kinds.max(initial=FALSE) <= TRUE:
        return kinds.view(bool)
    if kinds.min() == kinds.max() == NUMBER:
        return numbers
    results = (kinds == TRUE).astype(object)
    results[kinds == NUMBER] = numbers[kinds == NUMBER]
    for row, value in zip((kinds == OTHER).nonzero()[0].tolist(), others):
        if isinstance(value, Error):
            value.row = row
            report(value, on_error)
            value = None
        results[row] = value
    return results


def columns_of(table: Any) -> dict[str, Any]:
    if not (isinstance(table, numpy.ndarray) or hasattr(table, "keys")):
        raise TypeError("the table must be a mapping of columns, a structured array or a DataFrame")
    names = (table.dtype.names or ()) if isinstance(table, numpy.ndarray) else table.keys()
    columns = {}
    for name in names:
        if name in columns:
            raise DataError(f"the table has two columns named {name!r}")
        column = columns[name] = table[name]
        if isinstance(column, str | bytes | Mapping | Set) or not isinstance(column, Sized):
            raise DataError(f"the column {name!r} must be a sequence with an item for each row, "
                            f"not {type(column).__name__}")
    return columns


def evaluate(program: Compiled, text: bytes, table: Any, on_error: OnError) -> Any:
    columns = columns_of(table)
    lengths = {len(column) for column in columns.values()}
    if len(lengths) != 1:
        raise DataError(f"the table needs columns of one length, but has lengths {sorted(lengths)}")
    count = lengths.pop()
    keep_local_times(program, text, columns)
    kinds, numbers = numpy.zeros(count, numpy.uint8), numpy.empty(count)
    others = program._columns([prepare(columns, keys) for keys in program.variables], count, kinds,
                              numbers, on_error is not None)
    return gather(kinds, numbers, others, on_error)
