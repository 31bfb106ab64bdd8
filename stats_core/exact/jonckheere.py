"""The distribution of Jonckheere's J over all permutations: exact, or sampled.

It works with S = 2J − E[2J], the rising pairs less the falling ones. S treats groups and blocks
of ties alike, so either can be assigned into the other.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from operator import add, mul, sub

from ..data.dataset import Dataset
from ..descriptive.ranks import doubled_rises, tie_blocks
from ..errors import LimitError
from ..results.pvalue import PValue, from_counts
from ..validation.options import Alternative, oriented
from .budget import OUT_OF_REACH, Cost, Meter, Progress
from .combinatorics import multinomial, multinomial_bits, split_count, splits
from .monte_carlo import Resampler, random_permutations
from .rank_sum import exact_rank_sum_pvalue
from .rank_sum_untied import cumulative_counts

_MOST_PARTS = 300


def pairs_between(sizes: Sequence[int]) -> int:
    return (sum(sizes) ** 2 - sum([n * n for n in sizes])) // 2


def exact_jonckheere_pvalue(
    data: Dataset, s: int, alternative: Alternative, progress: Progress
) -> PValue:
    """Return the proportion of permutations whose S is as extreme. "greater" is a rise."""
    sizes = data.sizes
    blocks = tie_blocks(data)
    meter = Meter(progress)
    if len(sizes) == 2:  # J is U of the second group
        return exact_rank_sum_pvalue(data.only(1, 0), alternative, progress, "normal")
    if len(blocks) == data.n:
        _require(_untied_cost(sizes, s), data)
        p = _untied(sizes, s, alternative, meter)
    else:
        ways: list[tuple[Sequence[int], Sequence[int]]] = [(sizes, blocks), (blocks, sizes)]
        rows, columns = min(ways, key=lambda way: _tied_cost(*way))
        _require(_tied_cost(rows, columns), data)
        distribution = _tied_distribution(rows, columns, meter)
        seen = oriented(s, alternative)
        hits = sum(
            count for value, count in distribution.items() if oriented(value, alternative) >= seen
        )
        p = from_counts(hits, multinomial(columns))
    meter.finish()
    return p


def sampled_jonckheere_pvalue(
    data: Dataset, s: int, alternative: Alternative, resampler: Resampler
) -> PValue:
    k = len(data.sizes)
    center = pairs_between(data.sizes)
    each = Cost(6e-6 * k + 5e-7 * data.n * math.log2(k), 200 * data.n)
    resampler.require(each, f"permutations of {data.n} values", 'method="normal"')
    seen = oriented(s, alternative)
    hits = 0
    for groups in random_permutations(data, resampler):
        hits += oriented(doubled_rises(list(map(Counter, groups))) - center, alternative) >= seen
    return resampler.pvalue(hits)


def _require(cost: Cost, data: Dataset) -> None:
    if not cost.affordable():
        raise LimitError(
            f"The exact distribution of {data.n} values in {len(data.sizes)} groups, with these "
            "ties, would "
            'take over a minute or 1 GB. Use method="permutation" or method="normal".'
        )


def _untied(sizes: Sequence[int], s: int, alternative: Alternative, meter: Meter) -> PValue:
    """The distribution is symmetric, so only the nearer tail is counted."""
    total = multinomial(sizes)
    counts = cumulative_counts(sizes, _nearer_tail(sizes, s), meter)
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
