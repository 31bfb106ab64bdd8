"""Means and variances as fractions, for the data that plain floats would round too early."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import Any

from .dataset import Dataset
from .float_moments import float_moments

_GRID_BITS = 160


def exact_moments(data: Dataset) -> list[tuple[Fraction, Fraction]]:
    """Return each group's mean and variance, in the data's units.

    They are exact, but for lists of floats (call `data.exact()` first to get those exact too)
    and for fractions with no small common denominator, which keep some 48 digits.
    """
    if data.summaries is not None:
        return [(Fraction(s.mean), Fraction(s.variance)) for s in data.summaries]
    data.require_finite()
    if data.is_float and data.counts is None:
        return list(map(_of_floats, data.samples))
    data = data.exact()
    counts: Sequence[Any] = data.counts or [None] * len(data.samples)
    moments = map(_of_rationals, data.samples, counts)
    return [(mean / data.denominator, variance / data.denominator**2) for mean, variance in moments]


def binary_exponent(value: Fraction) -> int:
    """Return log₂|value| to within 1."""
    return value.numerator.bit_length() - value.denominator.bit_length()


def _of_floats(values: Sequence[float]) -> tuple[Fraction, Fraction]:
    _, exponent = math.frexp(max(max(values), -min(values)))
    mean, residue, variance = float_moments(tuple([math.ldexp(v, -exponent) for v in values]))
    unit = Fraction(2) ** exponent
    return (Fraction(mean) + Fraction(residue)) * unit, Fraction(variance) * unit**2


def _of_rationals(values: Sequence[Any], counts: Sequence[int] | None) -> tuple[Fraction, Fraction]:
    origin, unit = Fraction(0), Fraction(1)
    if type(values[0]) is not int:
        # Summing unrelated denominators would take quadratic time: centre, then round to a grid.
        origin = min(values)
        unit = Fraction(2) ** (binary_exponent(max(values) - origin) - _GRID_BITS)
        values = [round((value - origin) / unit) for value in values]
    n = len(values) if counts is None else sum(counts)
    weighted = values if counts is None else list(map(mul, values, counts))
    total, squares = sum(weighted), sum(map(mul, weighted, values))
    variance = Fraction(n * squares - total * total, n * (n - 1) or 1)
    return origin + Fraction(total, n) * unit, variance * unit**2
