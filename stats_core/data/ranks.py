"""Midranks and rank sums, and the counts of ordered pairs on which other rank tests rest."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain, repeat
from operator import mul
from typing import Any

from ..plain.base import Alternative
from ..plain.ranks import (
    doubled_u,
    h_statistic,
    midranks,
    midranks_of_blocks,
    rank_sums,
    ranks_between,
    tie_term,
    toward_null,
)
from .dataset import Dataset
from .samples import read_sample

SumsAndTies = tuple[list[int], int]

_SMALL = 400
_WINDOW = 4096

TieBlocks = list[tuple[int, int]]

Tally = Mapping[Any, int]


def rank(values: Iterable[Any]) -> list[float]:
    """Return each value's rank, in input order. Ties share their midrank.

    Args:
        values: Numbers, none of them missing.

    Returns:
        A list of ranks, from 1 for the smallest value.

    >>> rank([30, 10, 30, 20])
    [3.5, 1.0, 3.5, 2.0]
    """
    (sample,) = read_sample(values, refuse_missing="Remove it: it has no rank").samples
    return midranks(sample)


class RankTable:
    """The rank sums of all groups in the pooled order, and what the ties do to their variance."""

    def __init__(self, sizes: tuple[int, ...], doubled_sums: list[int], tie_term: int) -> None:
        self.sizes = sizes
        self.n = n = sum(sizes)
        self.doubled_sums = doubled_sums
        self.tie_term = tie_term
        self.all_tied = tie_term == n**3 - n

    def mean_ranks(self) -> tuple[float, ...]:
        return tuple([total / (2 * n) for total, n in zip(self.doubled_sums, self.sizes)])

    def difference(self, i: int, j: int) -> float:
        """Return mean rank i minus mean rank j, rounded once."""
        sums, sizes = self.doubled_sums, self.sizes
        return (sums[i] * sizes[j] - sums[j] * sizes[i]) / (2 * sizes[i] * sizes[j])

    def h(self, tie_correction: bool = True) -> tuple[int, int]:
        """Return Kruskal and Wallis's H as a ratio of integers, which is 0 if all values tie."""
        top, bottom = h_statistic(self.sizes, self.doubled_sums, self._ties(tie_correction))
        return top, bottom or 1

    def z(self, alternative: Alternative, *, continuity: bool) -> float:
        """Return Mann and Whitney's (U − n₁n₂/2) / √(S²n₁n₂/N), with U moved by ½ if asked."""
        n1, n2 = self.sizes
        distance = doubled_u(n1, self.doubled_sums[0]) - n1 * n2
        if continuity:
            distance = toward_null(distance, 1, alternative)
        variance = self.variance()
        return distance / (2 * math.sqrt(variance * n1 * n2 / self.n)) if variance else 0.0

    def epsilon_squared(self) -> float:
        """Return the proportion of the ranks' sum of squares that lies between the groups."""
        top, bottom = self.h()
        return top / (bottom * (self.n - 1))

    def variance(self, tie_correction: bool = True) -> float:
        """Return S², the variance of all N ranks."""
        return (self.n**3 - self.n - self._ties(tie_correction)) / (12 * (self.n - 1))

    def ms_within(self) -> float:
        """Return the pooled variance of the ranks within groups, S²(N − 1 − H)/(N − k)."""
        between, under_between = ranks_between(self.sizes, self.doubled_sums)
        within = (self.n**3 - self.n - self.tie_term) * under_between - 12 * between
        return within / (12 * under_between * (self.n - len(self.sizes)))

    def _ties(self, tie_correction: bool) -> int:
        return self.tie_term if tie_correction else 0


def ranks_of(data: Dataset) -> RankTable:
    """Rank the data, once, by whichever route is fastest for their size and ties."""
    table: RankTable | None = data.cache.get("ranks")
    if table is None:
        data.require_values()
        n = sum(data.sizes)
        if data.counts is not None or (n > _SMALL and _mostly_ties(max(data.samples, key=len))):
            sums, ties = _by_tallies(data.tallies())
        else:
            rank = _by_windows if n > 2 * _WINDOW else _by_merging
            sums, ties = rank([*map(sorted, data.samples)])
        table = data.cache["ranks"] = RankTable(data.sizes, sums, ties)
    return table


def tallied_midranks(tallies: Sequence[Mapping[Any, int]]) -> tuple[dict[Any, int], list[int]]:
    """Like `doubled_midranks`, from each group's counts."""
    pooled: dict[Any, int] = dict.fromkeys(sorted(set().union(*tallies)), 0)
    for tally in tallies:
        for value, times in tally.items():
            pooled[value] += times
    return midranks_of_blocks(dict(zip(pooled, accumulate(pooled.values()))))


def tie_blocks(data: Dataset) -> list[int]:
    """Return how many values share each distinct value, from the lowest up."""
    return tallied_midranks(data.tallies())[1]


def as_scores(data: Dataset, score: Callable[[list[int]], Sequence[Any]] = list) -> Dataset:
    """Replace each value by a score of its doubled midrank; by default, by that rank itself."""
    doubled, _ = tallied_midranks(data.tallies())
    scores = score(list(doubled.values()))
    look_up = dict(zip(doubled, scores)).__getitem__
    samples = [tuple(map(look_up, sample)) for sample in data.samples]
    floats = type(scores[0]) is float
    return replace(data, samples=samples, denominator=1, is_float=floats, had_floats=floats)


def _mostly_ties(sample: Sequence[Any]) -> bool:
    """Judge from the repeats among 2√n values. With n/20 distinct, about 40 are expected."""
    probe = sample[:: math.isqrt(len(sample)) // 2 + 1]
    return len(probe) - len(set(probe)) > min(40, 0.6 * len(probe))


def _by_tallies(tallies: Sequence[Mapping[Any, int]]) -> SumsAndTies:
    doubled, blocks = tallied_midranks(tallies)
    sums = [sum(map(mul, map(doubled.__getitem__, tally), tally.values())) for tally in tallies]
    return sums, tie_term(blocks)


def _by_merging(ordered: Sequence[list[Any]]) -> SumsAndTies:
    """Rank samples that are each in order."""
    if len(ordered) <= 3 and (sums := _untied_sums(*ordered)):
        return sums[: len(ordered)], 0
    return rank_sums(ordered)


def _untied_sums(a: Sequence[Any], b: Sequence[Any], c: Sequence[Any] = ()) -> list[int] | None:
    """Walk up two or three samples at once. Return None at a tie or at infinity, the end mark.

    This plain loop beats the builtins, because it neither hashes nor pools the values.
    """
    na, nb, nc = len(a), len(b), len(c)
    b, c = [*b, math.inf], [*c, math.inf]
    j = k = b_under_a = c_under_a = c_under_b = 0
    y, z, previous = b[0], c[0], math.nan
    for x in [*a, math.inf]:
        while y < x:
            while z < y:
                if z == previous:
                    return None
                k += 1
                previous, z = z, c[k]
            if y == previous:
                return None
            c_under_b += k
            j += 1
            previous, y = y, b[j]
        while z < x:
            if z == previous:
                return None
            k += 1
            previous, z = z, c[k]
        if x == previous:
            return None
        b_under_a += j
        c_under_a += k
        previous = x
    if j < nb or k < nc:
        return None
    b_under_a, c_under_a = b_under_a - nb, c_under_a - nc  # the end mark counted them all
    return [
        na * (na + 1) + 2 * (b_under_a + c_under_a),
        nb * (nb + 1) + 2 * (na * nb - b_under_a + c_under_b),
        nc * (nc + 1) + 2 * ((na + nb) * nc - c_under_a - c_under_b),
    ]


def _by_windows(ordered: list[list[Any]]) -> SumsAndTies:
    """Merge one range of values at a time, so that the work stays in the processor's cache."""
    width = max(_WINDOW, 32 * len(ordered))
    edges = sorted(chain.from_iterable(sample[15::16] for sample in ordered))[:: width // 16]
    cuts = [[0, *map(bisect_left, repeat(sample), edges), len(sample)] for sample in ordered]
    sums = [0] * len(ordered)
    ties = 0
    before = 0
    for w in range(len(edges) + 1):
        window = [sample[cut[w] : cut[w + 1]] for sample, cut in zip(ordered, cuts)]
        window_sums, window_ties = _by_merging(window)
        sums = [
            s + added + 2 * before * len(part) for s, added, part in zip(sums, window_sums, window)
        ]
        ties += window_ties
        before += sum(map(len, window))
    return sums, ties


def shared_blocks(first: Mapping[Any, int], second: Mapping[Any, int]) -> TieBlocks:
    """From two tallies, return how often each sample holds each value, from the lowest up."""
    return [(first.get(value, 0), second.get(value, 0)) for value in sorted({*first, *second})]


def placement_sums(blocks: Iterable[tuple[int, int]]) -> tuple[int, int, int]:
    """A value's placement is 2 for each value of the other sample under it, and 1 for each tie.

    Return the first sample's sum of placements P, and each sample's nΣp² − P².
    """
    n1 = n2 = total = squares1 = squares2 = 0
    for x, y in blocks:
        of_x, of_y = 2 * n2 + y, 2 * n1 + x
        total += x * of_x
        squares1 += x * of_x * of_x
        squares2 += y * of_y * of_y
        n1, n2 = n1 + x, n2 + y
    return total, n1 * squares1 - total**2, n2 * squares2 - (2 * n1 * n2 - total) ** 2


def cdf_differences(blocks: TieBlocks, n1: int, n2: int) -> list[int]:
    """Return the first distribution function less the second at each value, times n₁n₂."""
    return list(accumulate([x * n2 - y * n1 for x, y in blocks]))


def doubled_rises(tallies: Sequence[Tally]) -> int:
    """Count 2 for each pair that rises and 1 for each tie, merging neighbours as a sort does."""
    total = 0
    while len(tallies) > 1:
        pairs = list(zip(tallies[::2], tallies[1::2]))
        total += sum([_between(*pair) for pair in pairs])
        if len(tallies) == 2:
            break
        tallies = [*(_merged(*pair) for pair in pairs), *tallies[2 * len(pairs) :]]
    return total


def _between(earlier: Tally, later: Tally) -> int:
    values = sorted(earlier)
    before = [0, *accumulate(map(earlier.__getitem__, values))]
    return sum(
        times * (before[bisect_left(values, value)] + before[bisect_right(values, value)])
        for value, times in later.items()
    )


def _merged(first: Tally, second: Tally) -> Tally:
    merged = Counter(first)
    merged.update(second)
    return merged
