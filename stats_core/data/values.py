"""Checking one sample's values, and bringing all samples to one type of number."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import chain, filterfalse
from operator import countOf
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import ordered_names
from ..validation.numbers import is_missing, plain_number

Sample = tuple[Any, ...]
# Says where a sample's i-th value came from, for an error message.
Locate = Callable[[int], str]

_NONE = type(None)
_FLOAT_DENOMINATOR_BITS = 1200
_MOST_BITS_IN_ALL = 2**24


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
        advice = "is text. Convert it to a number, or order the texts with Groups(…, levels=[…])"
    elif hasattr(value, "__iter__"):
        advice = "is nested. A sample must be a flat list of numbers"
    else:
        advice = "is not a real number. Convert it to an int, float, Decimal or Fraction"
    return DataError(f"{place}: {quoted(value)} {advice}.")


def in_common_form(samples: Sequence[Sample]) -> tuple[Sequence[Sample], int, set[type]]:
    """Return the samples in one form that rounds nothing, its denominator, and the types found.

    The form is floats where floats hold every value, and otherwise `as_exact`.
    """
    types = set(map(type, chain.from_iterable(samples)))
    if types == {float} or types == {int}:
        return samples, 1, types
    if types == {float, int}:
        try:
            floats = [tuple(map(float, sample)) for sample in samples]
        except OverflowError:
            floats = []
        if floats == list(samples):
            return floats, 1, {float}
    return (*as_exact(samples), types | {int})


def as_exact(samples: Sequence[Sample]) -> tuple[Sequence[Sample], int]:
    """Write all values as integers over one denominator, which is returned too.

    Integers sort, hash and subtract faster than Decimals do, and need no context. Where the
    denominator would be huge, the values become Fractions over 1. An infinity stays a float.
    """
    ratios = [
        [
            (value, 1) if type(value) is float and math.isinf(value) else value.as_integer_ratio()
            for value in sample
        ]
        for sample in samples
    ]
    common = 1
    most_bits = max(_FLOAT_DENOMINATOR_BITS, _MOST_BITS_IN_ALL // (1 + sum(map(len, samples))))
    for denominator in {bottom for sample in ratios for _, bottom in sample}:
        common = math.lcm(common, denominator)
        if common.bit_length() > most_bits:
            return _rebuilt(ratios, Fraction), 1
    return _rebuilt(ratios, lambda top, bottom: top * (common // bottom)), common


def _rebuilt(ratios: list[list[tuple[Any, int]]], build: Callable[[int, int], Any]) -> list[Sample]:
    return [
        tuple([top if type(top) is float else build(top, bottom) for top, bottom in sample])
        for sample in ratios
    ]
