"""Converts Python's less usual values to the plain ones that JSON has."""
import json
import math
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Any

from ._errors import DataError, LimitError


def plain_number(value: int | float | Decimal) -> int | float:
    if isinstance(value, int | Decimal) and Decimal(value).is_finite() and value == int(value):
        if abs(int(value)) < 2**64:
            return int(value)
        if Decimal(repr(float(Decimal(value)))) != value:
            raise ValueError("an integer that a double cannot hold faithfully; pass it as a string")
    if isinstance(value, Decimal) and value.is_nan() or not math.isfinite(value):
        raise ValueError(f"{value}, which is no JSON number; pass None for a value that is absent")
    return float(value)


def plain(value: Any) -> object:
    """Converts a value, but not its items. If it cannot, the ValueError describes the value."""
    if isinstance(value, int | float | Decimal):
        return plain_number(value)
    if isinstance(value, str):
        raise ValueError("a string with half of a surrogate pair")
    if isinstance(value, date):
        return value.isoformat() if value == value else None  # pandas has NaT
    if hasattr(value, "keys"):
        if not all(isinstance(key, str) for key in value.keys()):
            raise ValueError("a key that is not a string")
        return dict(value)
    # NumPy's booleans, numbers, strings and objects, alone or in arrays.
    if hasattr(value, "dtype") and value.dtype.kind in "biufUO":
        return (value.astype(float) if value.dtype.kind == "f" else value).tolist()
    if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray | memoryview):
        return list(value)
    raise ValueError(f"a value of type {type(value).__name__}, which JSON does not have")


def name_of(path: str | None) -> str:
    return "a function's result" if path is None else "the data" if path == "." else f"${path}"


def plain_or_raise(value: object, name: str) -> object:
    try:
        return plain(value)
    except ValueError as error:
        raise DataError(f"{name} holds {error}") from None


def all_plain(value: object, name: str) -> object:
    """Converts a value and its items. json.dumps() alone would confuse the keys 1 and "1"."""
    if value is None or isinstance(value, str | int | float):
        return value
    value = plain_or_raise(value, name)
    if isinstance(value, dict):
        return dict(zip(value, map(all_plain, value.values(), repeat(name))))
    return list(map(all_plain, value, repeat(name))) if isinstance(value, list) else value


def as_text(value: object, name: str) -> bytes:
    """Writes a value as JSON. The library is left to report a bad number or string."""
    try:
        return json.dumps(all_plain(value, name)).encode()
    except RecursionError:
        raise LimitError(f"{name} is nested too deeply, or holds itself") from None
