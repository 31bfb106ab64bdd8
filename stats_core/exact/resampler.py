"""The one source of random resamples: seeded, private, metered, and held to the budget."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, TypeVar

from ..errors import LimitError
from ..validation.options import checked_sampling
from .budget import Cost, Meter, Progress
from .shares import PValue, share

Item = TypeVar("Item")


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

    def require(self, each: Cost, what: str, instead: str = "", count: int = 0) -> None:
        """Refuse, before it starts, work whose every resample costs this much."""
        if not affordable(each, count or self.resamples):
            raise LimitError(
                f"So many {what} would take over a minute or 1 GB. Ask for fewer resamples"
                f"{instead and f', or use {instead}'}."
            )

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
        random, n = self.random, len(values)
        for i in range(places):
            j = i + int(random() * (n - i))
            values[i], values[j] = values[j], values[i]

    def draw(self, values: Sequence[Item]) -> list[Item]:
        """Return as many values, drawn with replacement."""
        random, floor, n = self.random, math.floor, float(len(values))
        return [values[floor(random() * n)] for _ in values]

    def pvalue(self, hits: int, what: str = "relabellings", tails: int = 1) -> PValue:
        """Return (1 + hits)/(1 + resamples) for each tail, which keeps the test's level."""
        count = self.resamples
        tail = (1 + hits) / (1 + count)
        error = tails * math.sqrt(tail * (1 - tail) / count)
        note = f"p comes from {count} random {what}; its Monte Carlo standard error is {error:.2g}."
        if not hits:
            note += " None was as extreme as the data, so the exact p may be far smaller."
        return share(min(tails * (1 + hits), 1 + count), 1 + count)._replace(notes=(note,))


def affordable(each: Cost, resamples: int) -> bool:
    return Cost(min(resamples, 10**18) * each.seconds, each.memory).affordable()
