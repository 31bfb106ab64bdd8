"""The distribution of Spearman's coefficient over all permutations, with any ties."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from operator import mul

from ...errors import LimitError
from ...plain.base import Alternative
from ...plain.correlation import extreme_pairings, lowest_terms
from ...results.pvalue import PValue, from_counts
from .budget import OUT_OF_REACH, Cost
from .combinatorics import split_count

_MOST_PAIRS = 300


def exact_spearman_pvalue(x: Sequence[int], y: Sequence[int], alternative: Alternative) -> PValue:
    """Return the proportion of permutations of y whose Σxy is as far from its mean."""
    n = len(x)
    x, y = lowest_terms(x), lowest_terms(y)
    x, y = min((x, y), (y, x), key=lambda way: _cost(*way))
    if not _cost(x, y).affordable():
        raise LimitError(
            f"The exact distribution of {n} pairs, with these ties, would take over a minute or "
            '1 GB. Use method="t".'
        )
    return from_counts(extreme_pairings(x, y, alternative), math.factorial(n))


def _largest_sum(x: Sequence[int], y: Sequence[int]) -> int:
    return sum(map(mul, sorted(x), sorted(y)))


def _bytes_per_count(n: int) -> int:
    return math.factorial(n).bit_length() // 8 + 1


def _cost(x: Sequence[int], y: Sequence[int]) -> Cost:
    if len(x) > _MOST_PAIRS:
        return OUT_OF_REACH
    blocks = list(Counter(y).values())
    length = _bytes_per_count(len(x)) * _largest_sum(x, y)
    moves = math.prod(block + 1 for block in blocks) * len(blocks)
    return Cost(
        moves * (2e-6 + 1.5e-9 * length), 2 * split_count(len(x) // 2, blocks) * (length + 300)
    )
