"""A user's statistic: what it is called with, and what it must give."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..data.dataset import Dataset
from ..data.order import expanded
from ..errors import StatsError, UndefinedError, quoted
from ..exact.budget import Cost
from ..validation.numbers import comparable, to_float

Statistic = Callable[..., Any]
_EPSILON = 2.0**-52


def checked_statistic(statistic: Statistic) -> Callable[[Sequence[list[Any]]], float]:
    """Return a function of all samples that gives a float. The user's exceptions pass through."""
    if not callable(statistic):
        raise StatsError(
            "statistic must be a function of one list for each group, such as "
            f"lambda x, y: max(x) - max(y); got {quoted(statistic)}."
        )

    def evaluate(samples: Sequence[list[Any]]) -> float:
        value = statistic(*samples)
        if type(value) is float and value == value:
            return value
        number = None if value is None else comparable(value)
        if number is None:
            raise StatsError(f"statistic must return one number; got {quoted(value)}.")
        if number != number:
            raise UndefinedError(
                "The statistic gave NaN, on the data or on a resample. Make it return a number for "
                "any samples, constant ones too."
            )
        return to_float(number)

    return evaluate


def cost_of_one(data: Dataset) -> Cost:
    """Our own share of a resample. What the statistic takes is unknown."""
    return Cost(2e-6 + 1e-7 * sum(data.sizes), 50 * sum(data.sizes))


def as_given(data: Dataset) -> Dataset:
    """Write the values out in their own unit: ints and floats as such, other types as Fractions."""
    data.require_values()
    samples = data.samples if data.counts is None else list(map(tuple, expanded(data)))
    if data.denominator != 1:
        samples = [
            tuple([v if type(v) is float else Fraction(v, data.denominator) for v in own])
            for own in samples
        ]
    return replace(data, samples=samples, counts=None, denominator=1)


def rounding_of(observed: float, resampled: Sequence[float], data: Dataset) -> float:
    """Return how far apart two values of the statistic can be that are equal on paper.

    A difference of two means near 1e9 carries their rounding, however small it is itself. So the
    data's rounding, as a share of their range, is passed on to the range of the sorted `resampled`.
    """
    finite = [value for value in resampled if math.isfinite(value)]
    if not finite or math.isinf(observed):
        return 0.0
    spread = finite[-1 - len(finite) // 20] / 2 - finite[len(finite) // 20] / 2
    low, high = to_float(min(map(min, data.samples))), to_float(max(map(max, data.samples)))
    blur = 8 * math.sqrt(sum(data.sizes)) * _EPSILON
    offset = max(high, -low) / (high - low) if 0 < high - low < math.inf else 1.0
    return spread * min(max(blur * offset, 1e-9), 1e-3) + blur * abs(observed)
