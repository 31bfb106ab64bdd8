"""Order statistics of the averages (dᵢ + dⱼ)/2 with i ≤ j, without listing them.

The sums dᵢ + dⱼ are the differences between d and −d. That table holds each sum twice, but those on
its diagonal once. With the diagonal counted double, every sum is there exactly twice.
"""

from __future__ import annotations

from itertools import compress, count
from operator import gt
from typing import Any

from .dataset import Dataset
from .differences import Differences, compact
from .order import Ordered, ordered_groups


class WalshAverages(Differences):
    """Its values are twice the averages, which `denominator` undoes."""

    def __init__(self, data: Dataset) -> None:
        data.require_finite()
        (d,) = ordered_groups(data)
        if data.is_float and max(-d.values[0], d.values[-1]) > 1e307:
            data = data.exact()  # a sum could overflow
            (d,) = ordered_groups(data)
        self.denominator, self.count = 2 * data.denominator, d.n * (d.n + 1) // 2
        d = compact(d, data)
        before = [d.n - own for own in reversed(d.before)]
        self._lay_out(
            Ordered([-value for value in reversed(d.values)], before, 1), d, weighted=True
        )

    def at(self, *ranks: int) -> list[Any]:
        return super().at(*range(2 * ranks[0], 2 * ranks[0] + len(ranks)))

    def _rank_of(self, widths: list[int]) -> int:
        has_diagonal = map(gt, widths, count(len(widths) - 1, -1))
        return super()._rank_of(widths) + int(sum(compress(self._row_weights, has_diagonal)))

    def _weight(self, row: int, column: int) -> int:
        on_diagonal = row + column == len(self._row_weights) - 1
        return super()._weight(row, column) + int(on_diagonal * self._row_weights[row])
