"""Estimates from one sample: a proportion, a percentile, and the MAD."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate

from .base import (
    check_level,
    checked_floats,
    checked_sample,
    checked_trials,
    complement,
)
from .discrete import OBSERVED_WEIGHT, binomial_weights
from .tails import critical_z


def wilson_interval(
    successes: int, n: int, *, confidence: float = 0.95
) -> tuple[float, float]:
    """Return Wilson's confidence interval for a proportion, as (low, high).

    For x successes it is (x + z²/2 ± z√(x(n − x)/n + z²/4)) / (n + z²). Unlike
    p ± z·se, it stays within 0 and 1, and has a width even if all trials agree.

    Args:
        successes, n: How many independent trials succeeded, and how many there were.
        confidence: The level of the interval.

    >>> [round(end, 3) for end in wilson_interval(51, 235)]
    [0.169, 0.274]

    Wilson, E. B. (1927). J. Am. Stat. Assoc., 22(158), 209–212.
    """
    x, n = checked_trials(successes, n)
    check_level("confidence", confidence)
    z = critical_z(complement(confidence) / 2)
    return wilson_end(x, n, -z), wilson_end(x, n, z)


def wilson_end(x: float, n: float, z: float) -> float:
    """Return the high end of Wilson's interval if z ≥ 0, and otherwise the low end."""
    far = x + z * z / 2 + abs(z) * math.sqrt(x * (n - x) / n + z * z / 4)
    if z < 0:  # the ends multiply to x²/(n(n + z²)), so nothing need be subtracted
        return x * x / (n * far)
    return 1.0 if x == n else min(1.0, far / (n + z * z))


def percentile(sample: Iterable[float], percent: float) -> float:
    """Return a percentile, interpolated between the nearest values as numpy does.

    Args:
        sample: One or more values, in any order.
        percent: From 0 to 100: 50 gives the median, and 99 the 99th percentile.

    >>> percentile([10, 20, 30, 40], 75)
    32.5
    """
    ordered = sorted(checked_sample("sample", sample, 1))
    if not 0 <= percent <= 100:
        raise ValueError(f"percent must lie between 0 and 100; got {percent!r}.")
    position = float(percent) * (len(ordered) - 1) / 100
    low, high = ordered[math.floor(position)], ordered[math.ceil(position)]
    if low == high or low == -math.inf:
        return float(low)
    return low + position % 1 * (high - low)


def median_absolute_deviation(sample: Iterable[float]) -> float:
    """Return the median of the values' distances from their median.

    It is not scaled. For normal data, 1.4826 times it estimates the standard deviation.

    >>> median_absolute_deviation([1, 2, 4, 7, 100])
    3.0
    """
    sample = checked_floats("sample", sample, 1)
    median = percentile(sample, 50)
    return percentile([abs(value - median) for value in sample], 50)


def quantile_interval(
    sample: Iterable[float], q: float, *, confidence: float = 0.95
) -> tuple[float, float]:
    """Return a confidence interval for a quantile of any distribution, as (low, high).

    The number of values under the quantile is Binomial(n, q). Each end is the innermost
    value of the sample whose binomial tail is at most (1 − confidence)/2.

    An end that no value supports is infinite. For example, the 0.99 quantile needs 368
    values for an upper end.

    Args:
        sample: Independent values.
        q: The quantile, such as 0.5 for the median or 0.99 for the 99th percentile.
        confidence: The least coverage of the interval.

    >>> quantile_interval(range(1, 201), 0.9)
    (171, 189)
    """
    ordered = sorted(checked_sample("sample", sample, 1))
    check_level("q", q)
    check_level("confidence", confidence)
    n, chance = len(ordered), Fraction(str(q))
    likeliest = math.floor((n + 1) * chance)
    below, above = map(list, binomial_weights(likeliest, n, chance / (1 - chance)))
    weights = [*reversed(below), OBSERVED_WEIGHT, *above]
    # The margin lets a tail count that is just equal to its limit.
    limit = complement(confidence) / 2 * sum(weights) * (1 + 1e-12)
    in_lower_tail = sum(tail <= limit for tail in accumulate(weights))
    in_upper_tail = sum(tail <= limit for tail in accumulate(reversed(weights)))
    low_rank = likeliest - len(below) + in_lower_tail
    high_rank = likeliest + len(above) + 1 - in_upper_tail
    by_rank = [-math.inf, *ordered, math.inf]
    return by_rank[low_rank], by_rank[high_rank]
