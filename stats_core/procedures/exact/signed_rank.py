"""Exact distributions over the 2ᵐ ways to give signs to m values."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import add

from ...advice import Advice, Note
from ...errors import LimitError
from ...plain.base import Alternative
from ...plain.ranks import FEW_SIGNS, SignedRanks
from ...results.pvalue import PValue, from_counts
from .budget import Cost, Meter, Progress


def signed_rank_pvalue(ranks: SignedRanks, alternative: Alternative, progress: Progress) -> PValue:
    """Return the proportion of sign patterns whose sum of positive ranks is as extreme."""
    m = len(ranks.doubled)
    if m > FEW_SIGNS:
        scores, limit = ranks.lower_tail(alternative)
        if not _cost(scores, min(limit, sum(scores) - limit - 1)).affordable():
            raise LimitError(
                Note(
                    f"The exact distribution of {m} signed ranks would take over a minute or 1 "
                    "GB. Use ",
                    Advice(method="normal"),
                    ".",
                )
            )
    meter = Meter(progress)
    hits = ranks.extreme_patterns(alternative, meter.watch)
    meter.finish()
    return from_counts(hits, 2**m)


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
