"""Checking one sample's values: numbers, or the levels of ordinal data."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import filterfalse
from operator import countOf
from typing import Any, Union

from ...errors import DataError, quoted
from .containers import TABLE_HINT, ordered_names
from .foreign import ordered_categories
from .numbers import is_missing, plain_number

Sample = tuple[Any, ...]
# Says where a sample's i-th value came from, for an error message.
Locate = Callable[[int], str]

_NONE = type(None)
_FEW = 4096

Levels = Union[Iterable[Any], Mapping[Any, Any], None]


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
    if not all(type(entry).__name__ in ("ndarray", "array") for entry in entries):
        return []
    from array import array

    buffers = []
    for entry in entries:
        try:
            view = memoryview(entry)
        except (TypeError, ValueError):
            return []
        raw = view.tobytes() if view.format == "d" and view.ndim == 1 else b""
        highest = raw[7::8] if sys.byteorder == "little" else raw[::8]
        if not raw or 0x7F in highest or 0xFF in highest:
            return []
        buffers.append(array("d", raw))
    return buffers if max(map(len, buffers), default=0) > _FEW else []


def declared_levels(samples: Iterable[Any]) -> tuple[Any, ...] | None:
    """Return the words of ordered categorical samples, lowest first. Numbers stay numbers."""
    orders = {ordered_categories(sample) for sample in samples}
    worded = [order for order in orders if order and None in map(plain_number, order)]
    if len(worded) > 1:
        raise DataError(
            f"The samples order their words differently: {quoted(worded[0])} and "
            f"{quoted(worded[1])}. Give one order, with Groups(…, levels=[…])."
        )
    return worded[0] if worded else None


def scores_of(levels: Any) -> dict[Any, Any]:
    """Read `levels` as a mapping from value to score, with NaN for a missing one."""
    names = ordered_names(levels, "levels")
    if not isinstance(levels, Mapping):
        return {name: score for score, name in enumerate(names, 1)}
    scores = dict(zip(names, map(plain_number, levels.values())))
    for (name, score), given in zip(scores.items(), levels.values()):
        if score is None:
            raise DataError(
                f"levels gives {quoted(name)} the score {quoted(given)}. "
                "A score must be a number, or None for a missing value."
            )
    return scores


def scored(values: Sample, scores: dict[Any, Any], locate: Locate) -> Sample:
    try:
        return tuple(map(scores.__getitem__, values))
    except (KeyError, TypeError):
        return tuple(_score(value, scores, locate, i) for i, value in enumerate(values))


def _score(value: Any, scores: dict[Any, Any], locate: Locate, position: int) -> Any:
    try:
        return scores[value]
    except (KeyError, TypeError):
        if is_missing(value):
            return math.nan
    raise DataError(
        f"{locate(position)}: {quoted(value)} is not in levels {quoted(list(scores))}. "
        "Correct it, or add it to levels (with the score None to count it as missing)."
    )
