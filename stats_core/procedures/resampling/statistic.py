"""A user's statistic: what it is called with, and what it must give."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from operator import sub
from random import Random
from typing import Any

from ...data.dataset import Dataset
from ...data.quantiles import expanded
from ...data.validation.numbers import comparable, to_float
from ...errors import StatsError, UndefinedError, quoted
from ..exact.budget import Cost

Statistic = Callable[..., Any]
Evaluate = Callable[[Sequence[list[Any]]], Any]
_EPSILON = 2.0**-52
_PROBES = 16
_COARSE = 2.0**20  # a step that is this many times the data's rounding
_DISCRETE_TOLERANCE = 1e-9  # relative, for a statistic that moves only in jumps


def checked_statistic(statistic: Statistic) -> Evaluate:
    """Return a function of all samples that gives a number. The user's exceptions pass through."""
    if not callable(statistic):
        raise StatsError(
            "statistic must be a function of one list for each group, such as "
            f"lambda x, y: max(x) - max(y); got {quoted(statistic)}."
        )

    def evaluate(samples: Sequence[list[Any]]) -> Any:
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
        return number

    return evaluate


def cost_of_one(data: Dataset) -> Cost:
    """Our own part of a resample. What the statistic takes is unknown."""
    return Cost(2e-6 + 1e-7 * sum(data.sizes), 50 * sum(data.sizes))


def as_given(data: Dataset) -> Dataset:
    """Write the values out in their own unit: ints and floats as such, other types as Fractions."""
    data.require_values()
    samples = data.samples if data.counts is None else list(map(tuple, expanded(data)))
    if data.denominator != 1:
        samples = [
            tuple([v if type(v) is float else Fraction(v, data.denominator) for v in sample])
            for sample in samples
        ]
    return replace(data, samples=samples, counts=None, denominator=1)


def tie_tolerance(
    evaluate: Evaluate, data: Dataset, observed: Any, resampled: Sequence[Any]
) -> Any:
    """Return how far a value of the statistic can lie from `observed` by rounding alone.

    That depends on the statistic: a difference of two means near 1e9 carries their rounding,
    however small it is itself, and a ratio does not. So it is measured, by moving the data in their
    last binary digits. Other resamples, which an outlier can throw far out, do not set it.
    """
    if float not in map(type, resampled) or not math.isfinite(center := to_float(observed)):
        return 0
    distances = [abs(to_float(value) - center) for value in resampled]
    distances = [distance for distance in distances if 0 < distance < math.inf]
    discrete_tolerance = _DISCRETE_TOLERANCE * abs(center)
    if not distances or min(distances) > max(max(distances) / 100, discrete_tolerance):
        return 0  # nothing is near, which spares the statistic any further calls
    try:
        fine = _largest_change(evaluate, data, center, 2 * _EPSILON, _rounding_limit(data))
        coarse = _largest_change(evaluate, data, center, _COARSE * _EPSILON, math.inf)
    except Exception:  # noqa: BLE001  (it may take only whole numbers, say)
        return discrete_tolerance
    is_continuous = coarse > 100 * fine  # breaking a tie moves a discrete statistic at any step
    return 4 * (fine + math.ulp(center)) if is_continuous else discrete_tolerance


def _rounding_limit(data: Dataset) -> float:
    """Exact data are not rounded, so two values that differ must stay well apart."""
    if data.had_floats:
        return math.inf
    values = sorted(set(chain.from_iterable(data.samples)))
    return to_float(min(map(sub, values[1:], values), default=0)) / 1024


def _largest_change(
    evaluate: Evaluate, data: Dataset, observed: float, relative_step: float, largest_step: float
) -> float:
    """Move each value up or down at random, several times, and see how far the statistic moves."""
    uniform = Random(0).random

    def moved(value: Any) -> Any:
        step = min(relative_step * abs(value), largest_step) if abs(value) < math.inf else 0.0
        step = math.copysign(step, uniform() - 0.5)
        return value + (Fraction(step) if type(value) is Fraction else step)

    probes = (
        evaluate([list(map(moved, sample)) for sample in data.samples]) for _ in range(_PROBES)
    )
    return max(abs(to_float(probe) - observed) for probe in probes)
