"""A permutation problem in small integers, and which of its outcomes are less extreme."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, chain, repeat
from operator import mul

from ...plain.base import Alternative
from .combinatorics import multinomial_bits


class RankSumProblem:
    """Groups of given sizes that share out tied blocks of scores.

    Scores are the doubled ranks, shifted to start at 0 and divided by their gcd. Groups are
    ordered by size. All but the last two are called *outer*; the next is the *inner* group; the
    sum of the largest follows from the others.
    """

    def __init__(
        self,
        sizes: Sequence[int],
        doubled_sums: Sequence[int],
        blocks: Sequence[int],
        alternative: Alternative,
    ) -> None:
        order = sorted(range(len(sizes)), key=sizes.__getitem__)
        self.sizes = [sizes[i] for i in order]
        self.blocks = blocks
        self.n = sum(sizes)
        self.k = len(sizes)
        lowest = blocks[0] + 1
        shifted = [2 * end - t + 1 - lowest for end, t in zip(accumulate(blocks), blocks)]
        unit = math.gcd(*shifted)
        self.scores = [rank // unit for rank in shifted]
        self.observed = [(doubled_sums[i] - sizes[i] * lowest) // unit for i in order]
        self.score_total = sum(map(mul, self.scores, blocks))
        self.two_sided = alternative == "two-sided"
        self._inner_is_high = (alternative == "greater") == (order[0] == 0)
        common = math.lcm(*sizes)
        self._weights = [common // n for n in self.sizes]
        self._threshold = self._weigh(self.observed)[0]

    def span(self, outer_sums: Sequence[int]) -> tuple[int, int]:
        """Return the least and the greatest sum of the inner group that is less extreme.

        Two-sided, that is where Σ(N·sᵢ − nᵢ·total)²/nᵢ, which orders outcomes as H does, is under
        its observed value: a quadratic in the inner sum. The span is empty if low > high.
        """
        if not self.two_sided:
            seen = self.observed[0]
            return (0, seen - 1) if self._inner_is_high else (seen + 1, self.score_total)
        used, drift = self._weigh(outer_sums)
        inner, last = self._weights[-2:]
        both = inner + last
        square = both * (self._threshold - 1 - used) - inner * last * drift * drift
        if square < 0:
            return 0, -1
        radius = math.isqrt(square)
        center = both * self.sizes[-2] * self.score_total - last * drift
        return -((radius - center) // (both * self.n)), (center + radius) // (both * self.n)

    def _weigh(self, sums: Sequence[int]) -> tuple[int, int]:
        used = drift = 0
        for total, size, weight in zip(sums, self.sizes, self._weights):
            deviation = self.n * total - size * self.score_total
            used += weight * deviation * deviation
            drift += deviation
        return used, drift

    def all_scores(self) -> list[int]:
        """Return one score for each value, lowest first."""
        return list(chain.from_iterable(map(repeat, self.scores, self.blocks)))

    def bits(self) -> float:
        return multinomial_bits(self.sizes)
