"""The distribution of Jonckheere's J, and so of Kendall's τ, over all permutations.

It works with S = 2J − E[2J], the rising pairs less the falling ones. S treats groups and blocks
of ties alike, so either can be assigned into the other.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import add, mul, sub

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.ranks import doubled_rises, tie_blocks
from ...errors import LimitError
from ...plain.base import Alternative, oriented
from ...plain.ranks import SMALL_PRODUCT
from ...results.pvalue import PValue, from_counts
from .budget import OUT_OF_REACH, Cost, Meter, Progress
from .combinatorics import multinomial, multinomial_bits, pairs_between, split_count, splits
from .monte_carlo import Resampler, random_permutations
from .rank_sum import exact_rank_sum_pvalue
from .rank_sum_untied import cumulative_counts, small_lower_half

_MOST_PARTS = 300


def variance_of_j(sizes: Sequence[int], blocks: Sequence[int]) -> Fraction:
    """Return the variance of J under ties, which is a quarter of that of S."""
    (a, b, c), (a_n, b_n, c_n), (a_t, b_t, c_t) = map(_sums, ([sum(sizes)], sizes, blocks))
    return (
        Fraction(a - a_n - a_t, 72) + Fraction(b_n * b_t, 36 * b or 1) + Fraction(c_n * c_t, 8 * c)
    )


def _sums(parts: Sequence[int]) -> tuple[int, int, int]:
    """Return Σx(x − 1)(2x + 5), Σx(x − 1)(x − 2) and Σx(x − 1)."""
    pairs = sum([x * (x - 1) for x in parts if x > 1])
    triples = sum([x * (x - 1) * (x - 2) for x in parts if x > 2])
    return 2 * triples + 9 * pairs, triples, pairs


def exact_jonckheere_pvalue(
    data: Dataset, s: int, alternative: Alternative, progress: Progress
) -> PValue:
    """Return the proportion of permutations whose S is as extreme. "greater" is a rise."""
    if len(data.sizes) == 2:  # J is U of the second group
        return exact_rank_sum_pvalue(data.only(1, 0), alternative, progress, "normal")
    meter = Meter(progress)
    p = exact_pvalue_of_s(data.sizes, tie_blocks(data), s, alternative, meter)
    if p is None:
        raise LimitError(
            Note(
                f"The exact distribution of {data.n} values in {len(data.sizes)} groups, with "
                "these ties, would take over a minute or 1 GB. Use ",
                Advice(method="permutation"),
                " or ",
                Advice(method="normal"),
                ".",
            )
        )
    meter.finish()
    return p


def exact_pvalue_of_s(
    sizes: Sequence[int], blocks: Sequence[int], s: int, alternative: Alternative, meter: Meter
) -> PValue | None:
    """Take the sizes of the groups and of the blocks of ties. Return None if it costs too much."""
    ways = [(sizes, blocks), (blocks, sizes)]
    for rows, columns in ways:
        if max(columns) == 1:
            return (
                _untied(rows, s, alternative, meter) if _untied_cost(rows, s).affordable() else None
            )
    rows, columns = min(ways, key=lambda way: _tied_cost(*way))
    if not _tied_cost(rows, columns).affordable():
        return None
    seen, counts = oriented(s, alternative), _tied_distribution(rows, columns, meter)
    hits = sum(count for value, count in counts.items() if oriented(value, alternative) >= seen)
    return from_counts(hits, multinomial(columns))


def sampled_jonckheere_pvalue(
    data: Dataset, s: int, alternative: Alternative, resampler: Resampler
) -> PValue:
    k = len(data.sizes)
    center = pairs_between(data.sizes)
    each = Cost(6e-6 * k + 5e-7 * data.n * math.log2(k), 200 * data.n)
    resampler.require(each, f"permutations of {data.n} values", Advice(method="normal"))
    seen = oriented(s, alternative)
    hits = 0
    for groups in random_permutations(data, resampler):
        hits += oriented(doubled_rises(list(map(Counter, groups))) - center, alternative) >= seen
    return resampler.pvalue(hits)


def _untied(sizes: Sequence[int], s: int, alternative: Alternative, meter: Meter) -> PValue:
    """The distribution is symmetric, so only the nearer tail is counted."""
    total = multinomial(sizes)
    last = _nearer_tail(sizes, s)
    if pairs_between(sizes) <= SMALL_PRODUCT:
        counts: Sequence[int] = small_lower_half(*sizes)[: last + 1]
    else:
        counts = cumulative_counts(sizes, last, meter)
    if alternative == "two-sided":
        return from_counts(min(2 * counts[-1], total), total)
    if oriented(s, alternative) > 0:
        return from_counts(counts[-1], total)
    return from_counts(total - (counts[-2] if len(counts) > 1 else 0), total)


def _nearer_tail(sizes: Sequence[int], s: int) -> int:
    return (pairs_between(sizes) - abs(s)) // 2


def _untied_cost(sizes: Sequence[int], s: int) -> Cost:
    length = _nearer_tail(sizes, s) + 1
    size = 32 + multinomial_bits(sizes) / 7.5
    steps = (sum(sizes) - max(sizes)) * (length + 3 * min(length, max(sizes)))
    return Cost(steps * (45 + 0.9 * size) * 1e-9 + (size / 1e5) ** 2, 3 * length * (size + 8))


def _tied_distribution(rows: Sequence[int], columns: Sequence[int], meter: Meter) -> dict[int, int]:
    """Assign each row into the columns. A state's counts for all values of S lie in one integer."""
    width = multinomial(columns).bit_length() // 8 + 1
    level = {(0,) * len(columns): 1}
    for size in rows:
        following = defaultdict[tuple[int, ...], int](int)
        for used, packed in level.items():
            gains = list(map(add, accumulate(used), [0, *accumulate(used)]))
            for parts in splits(size, list(map(sub, columns, used))):
                offset = 8 * width * sum(map(mul, parts, gains))  # in bits
                moved = (packed * multinomial(parts)) << offset
                following[tuple(map(add, used, parts))] += moved
            meter.advance(1 / len(rows) / len(level))
        level = following
    center = pairs_between(rows)
    counts = level[tuple(columns)].to_bytes(width * (2 * center + 1), "little")
    return {
        i - center: int.from_bytes(counts[i * width : (i + 1) * width], "little")
        for i in range(2 * center + 1)
    }


def _tied_cost(rows: Sequence[int], columns: Sequence[int]) -> Cost:
    if len(columns) > _MOST_PARTS or sum(rows) > 10 * _MOST_PARTS:
        return OUT_OF_REACH
    width = multinomial_bits(columns) / 8 + 1
    seconds = 0.0
    memory = 0.0
    assigned = 0
    pairs = 0
    for size in rows:
        states, after = split_count(assigned, columns), split_count(assigned + size, columns)
        pairs, assigned = pairs + size * assigned, assigned + size
        length = width * (2 * pairs + 1)
        moves = states * min(split_count(size, columns), after)
        weight = 1 + size * math.log2(len(columns)) / 90  # of multiplying by the ways to assign it
        seconds += moves * (3e-6 + 5e-7 * len(columns) + 1e-9 * length * weight)
        memory = max(memory, (states + after) * (length + 200 + 8 * len(columns)))
    return Cost(seconds, memory)
