"""What the functions share: their result, their options, and checks of their input."""

from __future__ import annotations

import math
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import Any, Literal

Alternative = Literal["two-sided", "less", "greater"]


@dataclass(frozen=True)
class Result:
    """The outcome of a test.

    Attributes:
        statistic: The test statistic.
        df: The degrees of freedom of its null distribution, if that has any.
        pvalue: The p-value. One that is too small for a float is 0.0.
        estimate: What the test estimates, or None if it estimates nothing.
        interval: The estimate's confidence interval, as (low, high), or None.
    """

    # Without the prefix "typing.", a dataclass fails in a file that is loaded by path.
    statistic: typing.Final[float]
    df: typing.Final[tuple[float, ...]]
    pvalue: typing.Final[float]
    estimate: typing.Final[float | Any] = None
    interval: typing.Final[tuple[float, float] | Any] = None


class UndefinedError(ValueError):
    """The input is valid, but the result does not exist."""


def checked_sample(name: str, values: Iterable[Any], least: int) -> list[float]:
    """Return the values as a list of at least `least` ints and floats, without NaN."""
    if isinstance(values, (bytes, Mapping)) or getattr(values, "ndim", 1) != 1:
        raise TypeError(f"{name} must be a list, not a {type(values).__name__}.")
    sample = list(values)
    if not set(map(type, sample)) <= {int, float, bool}:
        # tolist() turns a numpy scalar into an int or a float.
        sample = [v.tolist() if hasattr(v, "tolist") else v for v in sample]
        for value in sample:
            if not isinstance(value, (int, float)):
                raise TypeError(f"{name} holds {value!r}. Give only ints and floats.")
    if not all(value <= math.inf for value in sample):
        raise ValueError(f"{name} holds NaN. Remove missing values first.")
    if len(sample) < least:
        raise ValueError(f"{name} needs {least} or more values; it has {len(sample)}.")
    return sample


def checked_floats(name: str, values: Iterable[float], least: int) -> list[float]:
    """Return a sample whose values can be added and squared without loss."""
    sample = checked_sample(name, values, least)
    largest = max(map(abs, sample))
    if largest and not 1e-100 < largest < 1e100:
        raise ValueError(f"{name} must be finite, of size 1e-100 to 1e100. Rescale it.")
    if largest > 2**53 and any(float(value) != value for value in sample):
        raise ValueError(f"{name} has more digits than a float. Subtract an offset.")
    return sample


def checked_pairs(
    x: Iterable[float], y: Iterable[float], least: int
) -> tuple[list[float], list[float]]:
    """Return two samples of equal length, whose values are paired by position."""
    if isinstance(x, (set, frozenset)) or isinstance(y, (set, frozenset)):
        raise TypeError("A set has no order, so it cannot be paired. Give lists.")
    x, y = checked_sample("x", x, least), checked_sample("y", y, least)
    if len(x) != len(y):
        raise ValueError(f"x and y need equal lengths; got {len(x)} and {len(y)}.")
    return x, y


def checked_groups(groups: Iterable[Iterable[float]]) -> list[Iterable[float]]:
    """Return two or more groups as a list. The caller checks their values."""
    if isinstance(groups, Mapping) or getattr(groups, "ndim", 1) != 1:
        raise TypeError(f"Give a list of samples, not a {type(groups).__name__}.")
    groups = list(groups)
    if len(groups) < 2:
        raise ValueError(f"The test needs two or more groups; got {len(groups)}.")
    return groups


def checked_trials(successes: int, n: int) -> tuple[int, int]:
    """Return the numbers of successes and of trials as ints."""
    if not (isinstance(successes, Integral) and isinstance(n, Integral)):
        raise TypeError(f"successes and n must be ints; got {successes!r} and {n!r}.")
    if not (0 <= successes <= n and 1 <= n <= 10**18):
        raise ValueError(f"Got {successes} of {n}. Give 0 to n successes of 1 to 1e18.")
    return int(successes), int(n)


def check_alternative(alternative: Alternative) -> None:
    if alternative not in ("two-sided", "less", "greater"):
        raise ValueError('alternative must be "two-sided", "less" or "greater".')


def check_level(name: str, value: float) -> None:
    if not isinstance(value, (int, float)):
        raise TypeError(f"{name} must be an int or a float; got {value!r}.")
    if not 0 < value < 1:
        raise ValueError(f"{name} must lie between 0 and 1; got {value!r}.")


def check_options(alternative: Alternative, confidence: float | None) -> None:
    check_alternative(alternative)
    if confidence is not None:
        check_level("confidence", confidence)


@lru_cache(maxsize=64)
def complement(level: float) -> float:
    """Return 1 − level as a person would: 0.05 from 0.95, not 0.050000000000000044."""
    return float(1 - Fraction(str(level)))


def oriented(statistic: float, alternative: Alternative) -> float:
    """Turn a signed statistic so that large values speak for the alternative."""
    if alternative == "two-sided":
        return abs(statistic)
    return statistic if alternative == "greater" else -statistic


def tail_of(confidence: float, alternative: Alternative) -> float:
    """Return the probability beyond each finite end of a confidence interval."""
    return complement(confidence) / (2 if alternative == "two-sided" else 1)
