"""The Hodges-Lehmann estimate of a shift."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

from ..data.differences import Differences
from ..data.groups import GroupsLike, read_two
from ..data.order import between
from ..distributions.symmetric import Normal
from ..exact.untied_u import SMALL_PRODUCT, small_lower_half
from ..results.estimates import Interval, ShiftEstimate
from ..results.formatting import percent_text
from ..validation.numbers import to_float
from ..validation.options import checked_confidence, complement, printed_ratio

HEAVY_TIES = (
    "So many differences are tied that the estimate is an end of its own interval. It moves only "
    "in whole steps of the scale, so a narrow interval is no sign of precision."
)
_ROUGH = "One group has under ten values, so the normal law behind this confidence is rough."


def hodges_lehmann(
    x: GroupsLike, y: Iterable[Any] | None = None, *, confidence: float | None = 0.95
) -> ShiftEstimate:
    """Estimate how far y lies above x, if the two differ only by a shift.

    The shift is the median of all differences y − x. Its interval runs from the c-th smallest to
    the c-th largest of them, with c from the law of U.

    >>> estimate = hodges_lehmann([0, 6, 7], [1, 2, 12], confidence=0.9)
    >>> estimate.shift, estimate.interval
    (1.0, Interval(low=-6.0, high=12.0, confidence=0.9))

    Hodges and Lehmann (1963), Annals of Mathematical Statistics 34.
    """
    confidence = checked_confidence(confidence)
    data = read_two(x, y)
    differences, pairs = Differences(data), math.prod(data.sizes)
    middle = differences.at(*range((pairs + 1) // 2, pairs // 2 + 2))
    shift = between(middle[0], middle[-1], 2, differences.denominator)
    interval, notes = None, data.notes
    if confidence is not None:
        depth = _exact_depth if pairs <= SMALL_PRODUCT else _normal_depth
        c, achieved = depth(data.sizes[0], data.sizes[1], confidence)
        if c > 0:
            (low,), (high,) = differences.at(c), differences.at(pairs + 1 - c)
            unit = differences.denominator
            interval = Interval(to_float(low, unit), to_float(high, unit), achieved)
            notes += (_ROUGH,) if pairs > SMALL_PRODUCT and min(data.sizes) < 10 else ()
            notes += (HEAVY_TIES,) if shift in (interval.low, interval.high) else ()
        else:
            interval = Interval(-math.inf, math.inf, 1.0)
            notes += (
                f"The groups are too small for a finite {percent_text(confidence)} interval.",
            )
    return ShiftEstimate(shift, interval, sum(data.sizes), data.labels, notes)


def _exact_depth(m: int, n: int, confidence: float) -> tuple[int, float]:
    """Return the largest c with P(U ≤ c − 1) ≤ α/2, and the coverage that it achieves."""
    lower, total = small_lower_half(m, n), math.comb(m + n, m)
    top, bottom = printed_ratio(confidence)
    c = bisect_right(lower, (bottom - top) * total // (2 * bottom))
    return c, (total - 2 * lower[c - 1]) / total


def _normal_depth(m: int, n: int, confidence: float) -> tuple[int, float]:
    """Like `_exact_depth`, with the normal law and a continuity correction."""
    sd = math.sqrt(m * n * (m + n + 1) / 12)
    c = (m * n + 1 - max(1, math.ceil(2 * sd * Normal().isf(complement(confidence) / 2)))) // 2
    achieved = 1 - 2 * Normal().sf((m * n + 1 - 2 * c) / (2 * sd))
    return c, max(achieved, confidence)  # it can fall short only by rounding
