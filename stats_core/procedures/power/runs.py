"""How many runs a gate needs to decide a row."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from ...plain.base import complement
from ...plain.tails import normal_isf
from ...results.estimate import Interval

_POWER = 0.9  # with which the number of runs that is advised would decide a row


def runs_to_decide(
    runs: int, interval: Interval | None, thresholds: Sequence[Fraction], alpha: float
) -> float:
    """Return roughly how many runs on each side would show an unchanged row to be within.

    The standard error of the log ratio is read off its interval, and falls with the root of the
    runs. Less than a doubling seldom changes a verdict. It is infinite if nothing can be said.
    """
    margin = min(abs(math.log(ratio)) for ratio in thresholds)
    if interval is None or not (margin and 0 < interval.low <= interval.high < math.inf):
        return math.inf
    width = math.log(interval.high) - math.log(interval.low)
    error = width / (2 * normal_isf(complement(interval.confidence) / 2)) if width else 0.0
    shift = normal_isf(alpha) + normal_isf(1 - _POWER)
    return runs * max(2.0, (shift * error / margin) ** 2)
