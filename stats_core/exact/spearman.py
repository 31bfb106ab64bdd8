"""The distribution of Spearman's coefficient over all permutations, with any ties."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from operator import mul

from ..errors import LimitError
from ..results.pvalue import PValue, from_counts
from ..validation.options import Alternative, oriented
from .budget import OUT_OF_REACH, Cost
from .combinatorics import split_count

_MOST_PAIRS = 300


def exact_spearman_pvalue(x: Sequence[int], y: Sequence[int], alternative: Alternative) -> PValue:
    """Return the proportion of permutations of y whose Σxy is as far from its mean."""
    n = len(x)
    x, y = _reduced(x), _reduced(y)
    x, y = min((x, y), (y, x), key=lambda way: _cost(*way))
    if not _cost(x, y).affordable():
        raise LimitError(
            f"The exact distribution of {n} pairs, with these ties, would take over a minute or "
            '1 GB. Use method="t".'
        )
    center = sum(x) * sum(y)
    seen = oriented(n * sum(map(mul, x, y)) - center, alternative)
    counts = enumerate(_counts_of_sums(x, y))
    hits = sum(
        count for total, count in counts if oriented(n * total - center, alternative) >= seen
    )
    return from_counts(hits, math.factorial(n))


def _reduced(ranks: Sequence[int]) -> list[int]:
    """Shift and scale to the smallest whole numbers, which changes no correlation."""
    lowest = min(ranks)
    step = math.gcd(*(rank - lowest for rank in ranks))
    return [(rank - lowest) // step for rank in ranks]


def _largest_sum(x: Sequence[int], y: Sequence[int]) -> int:
    return sum(map(mul, sorted(x), sorted(y)))


def _bytes_per_count(n: int) -> int:
    return math.factorial(n).bit_length() // 8 + 1


def _counts_of_sums(x: Sequence[int], y: Sequence[int]) -> list[int]:
    """Count the permutations with Σxy = 0, 1, …, by giving each x a partner in turn.

    A state says how many of each value of y are left. Its counts for all sums lie in one integer.
    """
    values, blocks = zip(*Counter(y).items())
    width = _bytes_per_count(len(x))
    states = {blocks: 1}
    for score in sorted(x):
        following = defaultdict[tuple[int, ...], int](int)
        for left, packed in states.items():
            for j, partners in enumerate(left):
                if partners:
                    offset = 8 * width * score * values[j]  # in bits
                    following[(*left[:j], partners - 1, *left[j + 1 :])] += (
                        packed * partners
                    ) << offset
        states = following
    (packed,) = states.values()
    counts = packed.to_bytes(width * (_largest_sum(x, y) + 1), "little")
    return [int.from_bytes(counts[i : i + width], "little") for i in range(0, len(counts), width)]


def _cost(x: Sequence[int], y: Sequence[int]) -> Cost:
    if len(x) > _MOST_PAIRS:
        return OUT_OF_REACH
    blocks = list(Counter(y).values())
    length = _bytes_per_count(len(x)) * _largest_sum(x, y)
    moves = math.prod(block + 1 for block in blocks) * len(blocks)
    return Cost(
        moves * (2e-6 + 1.5e-9 * length), 2 * split_count(len(x) // 2, blocks) * (length + 300)
    )
