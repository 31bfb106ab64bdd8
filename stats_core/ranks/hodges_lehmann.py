"""The Hodges-Lehmann estimate of a shift."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ..data.groups import GroupsLike, read_two
from ..descriptive.pairwise_differences import Differences
from ..exact.rank_sum_untied import SMALL_PRODUCT, small_lower_half
from ..results.estimates import ShiftEstimate
from ..validation.options import checked_confidence
from .depths import exact_depth, median_and_interval, normal_depth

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
    (m, n), depth = data.sizes, None
    if confidence is not None and m * n <= SMALL_PRODUCT:
        depth = exact_depth(small_lower_half(m, n), math.comb(m + n, m), confidence)
    elif confidence is not None:
        depth = normal_depth(m * n, math.sqrt(m * n * (m + n + 1) / 12), confidence)
    shift, interval, notes = median_and_interval(Differences(data), depth)
    if depth and depth.c > 0 and m * n > SMALL_PRODUCT and min(m, n) < 10:
        notes = (_ROUGH, *notes)
    return ShiftEstimate(shift, interval, m + n, data.labels, data.notes + notes)
