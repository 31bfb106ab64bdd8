"""Exact distributions over the 2ᵐ ways to give signs to m values."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import add, mul
from typing import Any, NamedTuple

from ...advice import Advice, Note
from ...errors import LimitError
from ...plain.base import Alternative
from ...plain.permutations import sign_patterns_up_to
from ...plain.ranks import FEW_SIGNS, doubled_midranks, toward_null
from ...results.pvalue import PValue, from_counts
from .budget import Cost, Meter, Progress


class SignedRanks(NamedTuple):
    """The doubled ranks of the differences that are not 0, and the sum of the positive ones."""

    doubled: list[int]
    positive: int

    def z(self, alternative: Alternative, *, continuity: bool) -> float:
        """Return (W⁺ − T/2) / √(Σr²/4) for ranks r that total T, with W⁺ moved by ½ if asked."""
        distance = 2 * self.positive - sum(self.doubled)
        if continuity:
            distance = toward_null(distance, 2, alternative)
        squares = sum(map(mul, self.doubled, self.doubled))
        return distance / math.sqrt(squares) if squares else 0.0

    def lower_tail(self, alternative: Alternative) -> tuple[list[int], int]:
        """Return the ranks in lowest terms, and the W⁺ up to which one tail of p runs."""
        unit = math.gcd(*self.doubled)
        scores = sorted(rank // unit for rank in self.doubled)
        positive = self.positive // unit
        negative = sum(scores) - positive
        limits = {"less": positive, "greater": negative, "two-sided": min(positive, negative)}
        return scores, limits[alternative]

    def extreme_patterns(
        self, alternative: Alternative, watch: Callable[[list[int]], Iterable[int]] = iter
    ) -> int:
        """Count the patterns of signs that are as extreme. `watch` may report on the progress."""
        scores, limit = self.lower_tail(alternative)
        patterns: int = 2 ** len(scores)
        mirrored = sum(scores) - limit - 1  # by symmetry, only the lower half need be counted
        hits = sign_patterns_up_to(watch(scores), min(limit, mirrored), len(scores) + 1)
        if mirrored < limit:
            hits = patterns - hits
        return min(patterns, 2 * hits) if alternative == "two-sided" else hits


def signed_ranks(differences: Sequence[Any], *, ranks_zeros: bool = False) -> SignedRanks:
    """Zeros are dropped before ranking, or by Pratt's rule after it."""
    ranked = differences if ranks_zeros else list(filter(None, differences))
    doubled, _ = doubled_midranks(sorted(map(abs, ranked)))
    positive = sum([doubled[difference] for difference in ranked if difference > 0])
    return SignedRanks([doubled[abs(difference)] for difference in ranked if difference], positive)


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
