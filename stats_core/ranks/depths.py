"""Intervals that run from the c-th smallest to the c-th largest of some values.

The depth c is the greatest with P(T < c) ≤ α/2, where T is the count behind the matching test.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..descriptive.pairwise_differences import Differences
from ..descriptive.quantiles import between
from ..distributions.normal_t import Normal
from ..results.estimates import Interval
from ..results.formatting import percent_text
from ..validation.numbers import to_float
from ..validation.options import complement, printed_ratio

_HEAVY_TIES = (
    "So many differences are tied that the estimate is an end of its own interval. It moves only "
    "in whole steps of the scale, so a narrow interval is no sign of precision."
)


class Depth(NamedTuple):
    c: int
    achieved: float
    asked: float


def exact_depth(lower: Sequence[int], total: int, confidence: float) -> Depth:
    """`lower` counts the outcomes with T ≤ 0, 1, …, up to the middle of its symmetric law."""
    top, bottom = printed_ratio(confidence)
    c = bisect_right(lower, (bottom - top) * total // (2 * bottom))
    return Depth(c, (total - 2 * lower[c - 1]) / total, confidence)


def normal_depth(most: int, sd: float, confidence: float) -> Depth:
    """T runs from 0 to `most`. Its law is taken as normal, with a continuity correction."""
    c = (most + 1 - max(1, math.ceil(2 * sd * Normal().isf(complement(confidence) / 2)))) // 2
    achieved = 1 - 2 * Normal().sf((most + 1 - 2 * c) / (2 * sd))
    return Depth(c, max(achieved, confidence), confidence)  # it can fall short only by rounding


def unbounded(confidence: float) -> tuple[Interval, tuple[str, ...]]:
    note = f"The data are too small a sample for a finite {percent_text(confidence)} interval."
    return Interval(-math.inf, math.inf, 1.0), (note,)


def median_and_interval(
    table: Differences, depth: Depth | None
) -> tuple[float, Interval | None, tuple[str, ...]]:
    count, unit = table.count, table.denominator
    middle = table.at(*range((count + 1) // 2, count // 2 + 2))
    median = between(middle[0], middle[-1], 2, unit)
    if depth is None:
        return median, None, ()
    if depth.c < 1:
        return median, *unbounded(depth.asked)
    ends = [
        to_float(end, unit) for rank in (depth.c, count + 1 - depth.c) for end in table.at(rank)
    ]
    return median, Interval(ends[0], ends[1], depth.achieved), (_HEAVY_TIES,) * (median in ends)
