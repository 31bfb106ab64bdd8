"""What a piece of work will cost, what it may cost, and how far along it is."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, Optional

Progress = Optional[Callable[[int, int], object]]

MOST_SECONDS = 60
MOST_BYTES = 1e9


class Cost(NamedTuple):
    """An estimate from the data alone. Seconds are those of CPython 3.11 on a 2020s server."""

    seconds: float
    memory: float

    def affordable(self) -> bool:
        return self.seconds <= MOST_SECONDS and self.memory <= MOST_BYTES


OUT_OF_REACH = Cost(math.inf, math.inf)


class Meter:
    """Passes on the proportion of the work that is done, in at most a thousand calls."""

    def __init__(self, progress: Progress, total: int = 1000) -> None:
        self._progress, self._total = progress, total
        self._part, self._reported = 0.0, -1

    def advance(self, part: float) -> None:
        if self._progress is not None:
            self._part += part
            thousandths = min(int(1000 * self._part), 999)
            if thousandths > self._reported:
                self._reported = thousandths
                self._progress(thousandths * self._total // 1000, self._total)

    def watch(self, items: Sequence[int], part: float = 1.0) -> Iterable[int]:
        """Pass on the items, which together are this part of the work."""
        return items if self._progress is None else self._advancing(items, part / len(items))

    def _advancing(self, items: Sequence[int], each: float) -> Iterator[int]:
        for item in items:
            yield item
            self.advance(each)

    def finish(self) -> None:
        if self._progress is not None:
            self._progress(self._total, self._total)
