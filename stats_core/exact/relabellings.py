"""The values themselves, dealt again into groups of the same sizes: in every way, or at random."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, combinations
from typing import Any

from .resampler import Resampler
from .splitting import multinomial, multinomial_bits

Samples = Sequence[Sequence[Any]]


def few_relabellings(sizes: Sequence[int], most: int) -> int | None:
    """Return how many there are, unless that is over `most`."""
    if multinomial_bits(sizes) > most.bit_length() + 1:
        return None
    return total if (total := multinomial(sizes)) <= most else None


def all_relabellings(samples: Samples) -> Iterator[list[list[Any]]]:
    def deal(left: list[Any], sizes: list[int]) -> Iterator[list[list[Any]]]:
        if len(sizes) == 1:
            yield [left]
            return
        for places in map(set, combinations(range(len(left)), sizes[0])):
            taken = [value for i, value in enumerate(left) if i in places]
            for others in deal([v for i, v in enumerate(left) if i not in places], sizes[1:]):
                yield [taken.copy(), *others]

    return deal(list(chain.from_iterable(samples)), list(map(len, samples)))


def random_relabellings(samples: Samples, resampler: Resampler) -> Iterator[list[list[Any]]]:
    """The pool is sorted and the groups are dealt by size, so no order changes the draws."""
    pool, sizes = sorted(chain.from_iterable(samples)), list(map(len, samples))
    by_size = sorted(range(len(sizes)), key=sizes.__getitem__)
    ends = dict(zip(by_size, accumulate(sorted(sizes))))
    for _ in resampler.rounds():
        resampler.shuffle(pool, len(pool) - max(sizes))
        yield [pool[ends[i] - size : ends[i]] for i, size in enumerate(sizes)]
