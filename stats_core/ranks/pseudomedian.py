"""The pseudomedian: Hodges and Lehmann's estimate for one sample or for pairs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ..data.matched import MatchedLike, read_pair_or_sample
from ..descriptive.paired import Paired
from ..descriptive.pairwise_differences import WalshAverages
from ..exact.signed_rank import FEW_SIGNS, untied_lower_half
from ..results.estimates import Estimate
from ..validation.options import checked_confidence
from .depths import exact_depth, median_and_interval, normal_depth


def pseudomedian(
    x: MatchedLike, y: Iterable[Any] | None = None, *, confidence: float | None = 0.95
) -> Estimate:
    """Estimate the centre of the differences x − y, or of one sample, if they are symmetric.

    It is the median of all averages (dᵢ + dⱼ)/2 with i ≤ j. Its interval runs from the c-th
    smallest to the c-th largest of them, with c from the law of W⁺.

    >>> pseudomedian([0, 1, 10], confidence=0.75).estimate
    3.0

    Hodges and Lehmann (1963), Annals of Mathematical Statistics 34.
    """
    confidence = checked_confidence(confidence)
    data = read_pair_or_sample(x, y)
    data.require_finite()
    paired, n, depth = Paired(data), data.n, None
    averages = WalshAverages(paired.as_sample(paired.beyond(0)))
    if confidence is not None and n <= FEW_SIGNS:
        depth = exact_depth(untied_lower_half(n), 2**n, confidence)
    elif confidence is not None:
        depth = normal_depth(averages.count, math.sqrt(n * (n + 1) * (2 * n + 1) / 24), confidence)
    estimate, interval, notes = median_and_interval(averages, depth)
    name = (
        "Pseudomedian of the differences, first minus second" if data.is_matched else "Pseudomedian"
    )
    return Estimate(name, estimate, interval, n, data.labels, data.notes + notes)
