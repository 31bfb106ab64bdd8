"""What the bootstrap draws from: each group's values, or the subjects of matched samples."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from ..data.dataset import Dataset
from ..exact.monte_carlo import Resampler
from ..validation.numbers import to_float

_FEWEST_BLOCKS = 50


class Strata:
    """Each stratum is sorted, so the order of rows changes no draw."""

    def __init__(
        self, data: Dataset, statistic: Callable[[Sequence[list[Any]]], float], resampler: Resampler
    ) -> None:
        self._is_matched, self._statistic, self._resampler = data.is_matched, statistic, resampler
        strata: Sequence[Any] = [zip(*data.samples)] if data.is_matched else data.samples
        self._strata: list[list[Any]] = list(map(sorted, strata))
        # The jackknife may call the statistic about as often as the resampling did.
        self.most_blocks = max(_FEWEST_BLOCKS, resampler.resamples // len(strata))

    def _evaluate(self, strata: list[list[Any]]) -> float:
        return self._statistic(list(map(list, zip(*strata[0]))) if self._is_matched else strata)

    def resampled(self) -> list[float]:
        draw = self._resampler.draw
        return [self._evaluate(list(map(draw, self._strata))) for _ in self._resampler.rounds()]

    def acceleration(self) -> float:
        """Return a sixth of the skewness of the jackknife's influence values, over all strata."""
        influences: list[float] = []
        for i, stratum in enumerate(self._strata):
            if len(stratum) > 1:
                without = list(map(to_float, self._jackknife(i)))
                m = len(without)
                centre = without[0] + sum([(value - without[0]) / m for value in without])
                influences += [(centre - value) * (m - 1) / m for value in without]
        length = math.hypot(*influences)
        return sum([(own / length) ** 3 for own in influences]) / 6 if length else 0.0

    def _jackknife(self, i: int) -> list[float]:
        """Leave out each value in turn or, where they are too many, each random block of them."""
        values, n = self._strata[i].copy(), len(self._strata[i])
        blocks = min(n, self.most_blocks)
        if blocks < n:
            self._resampler.shuffle(values, n)
        found = []
        for block in range(blocks):
            strata = [own.copy() if j != i else values.copy() for j, own in enumerate(self._strata)]
            del strata[i][block::blocks]
            found.append(self._evaluate(strata))
        return found
