"""Exact distributions over the 2ᵐ ways to give signs to m values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import add

from ..errors import LimitError
from ..results.pvalue import PValue, from_counts
from ..validation.options import Alternative
from .budget import Cost, Meter, Progress

FEW_SIGNS = 50  # up to this many, exact distributions are always cheap


def signed_rank_pvalue(
    scores: Sequence[int], positive: int, alternative: Alternative, progress: Progress
) -> PValue:
    """Return the proportion of sign patterns whose sum of positive scores is as extreme."""
    unit = math.gcd(*scores)
    outcomes = 2 ** len(scores)
    scores = sorted(score // unit for score in scores)
    positive = positive // unit
    total = sum(scores)
    tail = {"less": positive, "greater": total - positive}.get(
        alternative, min(positive, total - positive)
    )
    limit = min(
        tail, total - tail - 1
    )  # the distribution is symmetric, so only its lower half is counted
    if len(scores) > FEW_SIGNS and not _cost(scores, limit).affordable():
        raise LimitError(
            f"The exact distribution of {len(scores)} signed ranks would take over a minute or 1 "
            "GB. "
            'Use method="normal".'
        )
    count = _count_up_to(scores, limit, Meter(progress))
    count = count if limit == tail else outcomes - count
    return from_counts(min(outcomes, 2 * count) if alternative == "two-sided" else count, outcomes)


def _count_up_to(scores: Sequence[int], limit: int, meter: Meter) -> int:
    """Multiply out ∏(1 + x^score) in one integer, with a field of bits for each power of x."""
    width = len(scores) + 1
    reach = 0
    kept = (1 << (width * (limit + 1))) - 1  # a mask of the powers up to the limit
    polynomial = 1 & kept
    for score in scores:
        if score <= limit:
            polynomial += polynomial << (score * width)  # times 1 + x^score
            if (reach := reach + score) > limit:
                polynomial &= kept
        meter.advance(1 / len(scores))
    meter.finish()
    return polynomial % ((1 << width) - 1)  # the sum of the fields, by casting out nines


def _cost(scores: Sequence[int], limit: int) -> Cost:
    field = (len(scores) + 1) / 7.5
    fields = sum(
        min(reach, limit) + s for s, reach in zip(scores, accumulate(scores)) if s <= limit
    )
    return Cost(2.6e-9 * fields * field, 5 * limit * field + len(scores))


@lru_cache(maxsize=FEW_SIGNS)
def untied_lower_half(n: int) -> tuple[int, ...]:
    """Return how many patterns of the ranks 1 to n have W⁺ ≤ 0, 1, …, up to the middle."""
    counts = [1] + [0] * (n * (n + 1) // 4)
    for rank in range(1, n + 1):
        counts[rank:] = map(add, counts[rank:], counts)
    return tuple(accumulate(counts))
