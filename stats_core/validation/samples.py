"""Checking one sample's values."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Collection, Sequence
from itertools import filterfalse
from operator import countOf
from typing import Any

from ..errors import DataError, quoted
from .containers import TABLE_HINT
from .numbers import is_missing, plain_number

Sample = tuple[Any, ...]
# Says where a sample's i-th value came from, for an error message.
Locate = Callable[[int], str]

_NONE = type(None)
_FEW = 4096


def sole_type(values: Sample) -> type | None:
    """Return float or int if the sample holds nothing else, and no NaN: the usual case."""
    first = type(values[0]) if values else None
    if countOf(map(type, values), first) < len(values):
        return None
    if first is float:
        total = sum(values)
        return float if total == total else None
    return int if first is int else None


def usable(values: Sample, locate: Locate, refuse_missing: str = "") -> Sample:
    """Return the values as plain numbers, without the missing ones.

    `refuse_missing` makes a missing value an error instead, and is that error's advice.
    """
    types = set(map(type, values))
    if types <= {float, int, _NONE}:
        numbers: Sequence[Any] = values
    else:
        numbers = list(map(plain_number, values))
        for position, number in enumerate(numbers):
            if number is None:
                raise _not_a_number(values[position], locate(position))
    if types == {float}:
        kept = tuple(filterfalse(math.isnan, numbers))
    else:
        kept = tuple([number for number in numbers if number is not None and number == number])
    if refuse_missing and len(kept) < len(values):
        position = next(i for i, value in enumerate(values) if is_missing(value))
        raise DataError(
            f"{locate(position)}: {quoted(values[position])} is a missing value. {refuse_missing}."
        )
    return kept


def _not_a_number(value: Any, place: str) -> DataError:
    if isinstance(value, (str, bytes)):
        advice = (
            "is text. Convert it to a number, or order the texts with Groups(…, levels=[…]). If it "
            f"is a label, use Groups.from_columns. {TABLE_HINT}"
        )
    elif hasattr(value, "__iter__"):
        advice = "is nested. A sample must be a flat list of numbers"
    else:
        advice = (
            f"is not a real number. Convert it to an int, float, Decimal or Fraction. {TABLE_HINT}"
        )
    return DataError(f"{place}: {quoted(value)} {advice}.")


def as_buffers(entries: Collection[Any]) -> list[Any]:
    """Copy large arrays of floats byte by byte, or return [] if any could hold something else.

    A typed buffer needs no check of each value. NaN and ±inf show in a value's highest byte.
    """
    if not all(type(own).__name__ in ("ndarray", "array") for own in entries):
        return []
    from array import array

    buffers = []
    for entry in entries:
        try:
            view = memoryview(entry)
        except (TypeError, ValueError):
            return []
        raw = view.tobytes() if view.format == "d" and view.ndim == 1 else b""
        highest = raw[7 * (sys.byteorder == "little") :: 8]
        if not raw or 0x7F in highest or 0xFF in highest:
            return []
        buffers.append(array("d", raw))
    return buffers if max(map(len, buffers), default=0) > _FEW else []
