"""The values themselves under other labels: in every way, or at random."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, chain, combinations, permutations, product
from typing import Any

from ..data.dataset import Dataset
from ..descriptive.quantiles import expanded
from .budget import Cost
from .resampler import Resampler
from .shares import PValue, share
from .splitting import multinomial, multinomial_bits

Samples = list[list[Any]]


class Relabellings:
    """Yields every relabelling if there are no more than the resamples, and else random ones.

    Matched values change places within their subjects only.
    """

    def __init__(self, data: Dataset, resampler: Resampler) -> None:
        self._data, self._resampler = data, resampler
        self.listed = _count(data, resampler.resamples)

    def __iter__(self) -> Iterator[Samples]:
        data, resampler = self._data, self._resampler
        if not self.listed:
            return (_reordered if data.is_matched else random_relabellings)(data, resampler)
        if data.is_matched:
            tables = product(*map(permutations, zip(*data.samples)))
            return resampler.metered((list(map(list, zip(*own))) for own in tables), self.listed)
        return resampler.metered(_dealt(_pool(data), data.sizes), self.listed)

    def pvalue(self, hits: int, tails: int = 1) -> PValue:
        if self.listed:
            return share(min(tails * hits, self.listed), self.listed)
        return self._resampler.pvalue(hits, tails=tails)


def require_relabellings(
    data: Dataset, resampler: Resampler, each: Cost, instead: str = ""
) -> None:
    """Refuse work that is too large. `each` includes what the caller does with a relabelling."""
    what = f"relabellings of {sum(data.sizes)} values"
    resampler.require(each, what, instead, _count(data, resampler.resamples))


def random_relabellings(data: Dataset, resampler: Resampler) -> Iterator[Samples]:
    """The pool is sorted and the groups are dealt by size, so no order changes the draws."""
    pool, sizes = _pool(data), data.sizes
    by_size = sorted(range(len(sizes)), key=sizes.__getitem__)
    ends = dict(zip(by_size, accumulate(sorted(sizes))))
    for _ in resampler.rounds():
        resampler.shuffle(pool, len(pool) - max(sizes))
        yield [pool[ends[i] - size : ends[i]] for i, size in enumerate(sizes)]


def _reordered(data: Dataset, resampler: Resampler) -> Iterator[Samples]:
    subjects = sorted(map(sorted, zip(*data.samples)))
    for _ in resampler.rounds():
        for subject in subjects:
            resampler.shuffle(subject, len(subject) - 1)
        yield list(map(list, zip(*subjects)))


def _dealt(values: list[Any], sizes: tuple[int, ...]) -> Iterator[Samples]:
    if len(sizes) == 1:
        yield [values]
        return
    for places in map(set, combinations(range(len(values)), sizes[0])):
        for others in _dealt([v for i, v in enumerate(values) if i not in places], sizes[1:]):
            yield [[values[i] for i in sorted(places)], *others]


def _pool(data: Dataset) -> list[Any]:
    return sorted(chain.from_iterable(expanded(data)))


def _count(data: Dataset, most: int) -> int:
    """Return how many relabellings there are, or 0 if that is over `most`."""
    parts, power = ([1] * len(data.sizes), data.n) if data.is_matched else (list(data.sizes), 1)
    if multinomial_bits(parts) * power > most.bit_length() + 1:
        return 0
    total: int = multinomial(parts) ** power
    return total if total <= most else 0
