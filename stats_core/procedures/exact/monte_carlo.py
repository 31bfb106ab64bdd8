"""Seeded resampling within the budget, and the permutations of the values themselves."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain, combinations, permutations, product, repeat
from typing import Any, TypeVar

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.quantiles import expanded
from ...data.validation.options import checked_sampling
from ...errors import LimitError
from ...plain.resampling import resample
from ...results.pvalue import PValue, from_counts
from .budget import Cost, Meter, Progress
from .combinatorics import multinomial, multinomial_bits

Item = TypeVar("Item")

Samples = list[list[Any]]


class Resampler:
    """Checks the three options of resampling, and draws as they ask."""

    def __init__(self, resamples: int, seed: int, progress: Progress) -> None:
        self.resamples, self._seed = checked_sampling(resamples, seed, progress)
        self.progress = progress

    @cached_property
    def random(self) -> Callable[[], float]:
        """Python promises the same stream in every version for random() alone."""
        from random import Random  # slow to import, and most calls never draw

        return Random(self._seed).random

    def require(self, each: Cost, what: str, instead: Advice | None = None, count: int = 0) -> None:
        """Refuse, before it starts, work whose every resample costs this much."""
        if not affordable(each, count or self.resamples):
            problem = f"So many {what} would take over a minute or 1 GB. Ask for fewer resamples"
            raise LimitError(Note(problem, ", or use ", instead, ".") if instead else f"{problem}.")

    def rounds(self) -> Iterator[None]:
        """Yield once for each resample."""
        return self.metered(repeat(None, self.resamples), self.resamples)

    def metered(self, items: Iterable[Item], total: int) -> Iterator[Item]:
        """Pass the items on, and report progress."""
        meter = Meter(self.progress, total)
        for item in items:
            yield item
            meter.advance(1 / total)
        meter.finish()

    def shuffle(self, values: list[Any], places: int) -> None:
        """Fill that many places at the front with a random choice of the values."""
        random = self.random
        n = len(values)
        for i in range(places):
            j = i + int(random() * (n - i))
            values[i], values[j] = values[j], values[i]

    def draw(self, values: Sequence[Item]) -> list[Item]:
        """Return as many values, drawn with replacement."""
        return resample(values, self.random)

    def pvalue(self, hits: int, what: str = "permutations", tails: int = 1) -> PValue:
        """Return (1 + hits)/(1 + resamples) for each tail, which keeps the test's level."""
        count = self.resamples
        tail = (1 + hits) / (1 + count)
        error = tails * math.sqrt(tail * (1 - tail) / count)
        note = f"p comes from {count} random {what}; its Monte Carlo standard error is {error:.2g}."
        if not hits:
            note += " None was as extreme as the data, so the exact p may be far smaller."
        return from_counts(min(tails * (1 + hits), 1 + count), 1 + count)._replace(notes=(note,))


def affordable(each: Cost, resamples: int) -> bool:
    return Cost(min(resamples, 10**18) * each.seconds, each.memory).affordable()


class Permutations:
    """Yields every permutation if there are no more than the resamples, and else random ones.

    Matched values change places within their subjects only.
    """

    def __init__(self, data: Dataset, resampler: Resampler) -> None:
        self._data, self._resampler = data, resampler
        self.listed = _count(data, resampler.resamples)

    def __iter__(self) -> Iterator[Samples]:
        data, resampler = self._data, self._resampler
        if not self.listed:
            return (_reordered if data.is_matched else random_permutations)(data, resampler)
        if data.is_matched:
            tables = product(*map(permutations, zip(*data.samples)))
            return resampler.metered(
                (list(map(list, zip(*table))) for table in tables), self.listed
            )
        return resampler.metered(_all_assignments(_pool(data), data.sizes), self.listed)

    def pvalue(self, hits: int, tails: int = 1) -> PValue:
        if self.listed:
            return from_counts(min(tails * hits, self.listed), self.listed)
        return self._resampler.pvalue(hits, tails=tails)


def require_permutations(
    data: Dataset, resampler: Resampler, each: Cost, instead: Advice | None = None
) -> None:
    """Refuse work that is too large. `each` includes what the caller does with a permutation."""
    what = f"permutations of {sum(data.sizes)} values"
    resampler.require(each, what, instead, _count(data, resampler.resamples))


def random_permutations(data: Dataset, resampler: Resampler) -> Iterator[Samples]:
    """The pool is sorted and the groups are assigned by size, so no order changes the draws."""
    pool = _pool(data)
    sizes = data.sizes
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


def _all_assignments(values: list[Any], sizes: tuple[int, ...]) -> Iterator[Samples]:
    if len(sizes) == 1:
        yield [values]
        return
    for places in map(set, combinations(range(len(values)), sizes[0])):
        for others in _all_assignments(
            [v for i, v in enumerate(values) if i not in places], sizes[1:]
        ):
            yield [[values[i] for i in sorted(places)], *others]


def _pool(data: Dataset) -> list[Any]:
    return sorted(chain.from_iterable(expanded(data)))


def _count(data: Dataset, most: int) -> int:
    """Return how many permutations there are, or 0 if that is over `most`."""
    parts, power = ([1] * len(data.sizes), data.n) if data.is_matched else (list(data.sizes), 1)
    if multinomial_bits(parts) * power > most.bit_length() + 1:
        return 0
    total: int = multinomial(parts) ** power
    return total if total <= most else 0
