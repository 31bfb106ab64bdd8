"""Bringing all samples to one type of number, without rounding any."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from ..validation.samples import Sample

_FLOAT_DENOMINATOR_BITS = 1200
_MOST_BITS_IN_ALL = 2**24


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
