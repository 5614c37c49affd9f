"""Converts Python's less usual values to the plain ones that JSON has."""
import json
import math
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Any

from . import _native
from ._errors import DataError, LimitError

VALUE_SIZE = 16  # the bytes that the memory limit counts for any value


def is_huge(value: object) -> bool:
    """Whether a number is far beyond a double's range. Converting one can take hours."""
    if isinstance(value, Decimal):
        return value.is_finite() and not value.is_zero() and value.adjusted() > 308
    return isinstance(value, int) and value.bit_length() > 1024


def plain_number(value: int | float | Decimal) -> int | float:
    if is_huge(value):
        raise ValueError("a number too large for a double to hold faithfully; pass it as a string")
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
    if isinstance(value, (int, float, Decimal)):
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
    if hasattr(value, "dtype") and value.dtype.kind in "biufUTO":
        return (value.astype(float) if value.dtype.kind == "f" else value).tolist()
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray, memoryview)):
        return list(value)
    raise ValueError(f"a value of type {type(value).__name__}, which JSON does not have")


def name_of(path: str | None) -> str:
    return "a function's result" if path is None else "the data" if path == "." else f"${path}"


def too_large(name: str) -> LimitError:
    return LimitError(f"{name} passes the memory limit, max_memory, when it is copied in full")


def exceeds(value: Any, limit: int) -> bool:
    """Whether a range or a broadcast array, whose items take no memory yet, is too long to copy."""
    if type(value) is range:
        return bool(value[limit // VALUE_SIZE:])
    if not (hasattr(value, "dtype") and hasattr(value, "strides")):
        return False
    repeats = any(not step and length != 1 for step, length in zip(value.strides, value.shape))
    return repeats and math.prod(max(length, 1) for length in value.shape) > limit // VALUE_SIZE


def plain_or_raise(value: object, name: str, limit: int) -> object:
    if exceeds(value, limit):
        raise too_large(name)
    try:
        return plain(value)
    except ValueError as error:
        raise DataError(f"{name} holds {error}") from None


def all_plain(value: object, name: str, limit: int, known: dict[int, tuple[object, Any]]) -> object:
    """Converts a value and its items. json.dumps() alone would confuse the keys 1 and "1".

    `known` maps an id to its object, which keeps the id from being reused, and to the conversion.
    """
    if value is None or isinstance(value, (str, float)):
        return value
    if isinstance(value, int) and not is_huge(value):
        return value
    if id(value) not in known:
        result = value if type(value) is list else plain_or_raise(value, name, limit)
        rest = repeat(name), repeat(limit), repeat(known)
        if isinstance(result, dict):
            result = dict(zip(result, map(all_plain, result.values(), *rest)))
        elif isinstance(result, list):
            result = list(map(all_plain, result, *rest))
        known[id(value)] = value, result
    return known[id(value)][1]


def as_text(value: object, name: str, limit: int) -> bytes:
    """Writes a value as JSON. The library is left to report a bad number or string."""
    try:
        value = all_plain(value, name, limit, {})
        if not _native.fits_in_full(value, limit):
            raise too_large(name)
        return json.dumps(value).encode()
    except RecursionError:
        raise LimitError(f"{name} is nested too deeply, or holds itself") from None
