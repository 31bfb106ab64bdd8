"""Order statistics of all differences y − x, without listing them.

With both samples sorted, the differences form a table that rises along each row. A `_Cut`
divides it at a pivot in one linear pass. Two cuts enclose the wanted rank, and are drawn together
until few enough differences lie between them to sort.

Every comparison is of y − x with the pivot, never of y with x + pivot, so the answer is exactly
what sorting the rounded differences would give.
"""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, compress, count
from operator import gt, itemgetter, lt, mul, sub
from typing import Any, NamedTuple

from ...data.dataset import Dataset
from ...data.quantiles import Ordered, from_tally, ordered_groups
from ...special.arithmetic import ratio


class _Cut(NamedTuple):
    pivot: Any
    widths: list[int]  # for each row, how many of its cells are at most the pivot
    cells: int
    rank: int  # how many differences those cells stand for


class _JustUnder:
    """A pivot that a difference is at most only if it is less than `bound`."""

    def __init__(self, bound: Any) -> None:
        self.bound = bound

    def __ge__(self, difference: Any) -> bool:
        return bool(difference < self.bound)


class Differences:
    """The differences between two groups' values: second minus first, over `denominator`."""

    def __init__(self, data: Dataset) -> None:
        data.require_values()
        data.require_finite()
        x, y = ordered_groups(data)
        if data.is_float and max(-x.values[0], x.values[-1], -y.values[0], y.values[-1]) > 1e307:
            data = data.exact()  # a difference could overflow
            x, y = ordered_groups(data)
        self.denominator, self.count = data.denominator, x.n * y.n
        self._lay_out(compact(x, data), compact(y, data))

    def _lay_out(self, x: Ordered, y: Ordered, weighted: bool = False) -> None:
        self._x, self._y = x, y
        self._weighted = weighted or x.n > len(x.values) or y.n > len(y.values)
        self._row_weights: list[int] = (
            list(map(sub, x.before[1:], x.before)) if self._weighted else []
        )
        rows, columns = len(x.values), len(y.values)
        self._few = max(rows + columns, 1500)
        lowest, highest = y.values[0] - x.values[-1], y.values[-1] - x.values[0]
        self._none = _Cut(lowest, [0] * rows, 0, 0)
        self._all = _Cut(highest, [columns] * rows, rows * columns, self._rank_of([columns] * rows))
        self._sketch = self._sketched() if rows * columns > self._few else []

    def at(self, *ranks: int) -> list[Any]:
        """Return the differences at these ranks, counted from 1: one rank, or two neighbours."""
        low, high = self._enclose(ranks[0], self._none, self._all)
        found = self._between(low, high, [rank for rank in ranks if rank <= high.rank])
        return found if len(found) == len(ranks) else [*found, self._next_above(high)]

    def _enclose(self, rank: int, low: _Cut, high: _Cut) -> tuple[_Cut, _Cut]:
        """Narrow low.rank < rank ≤ high.rank. Interpolation is quick, and halving is sure."""
        last: _Cut | None = None
        slope, stalled = 0.0, 0
        while high.cells - low.cells > self._few and not _all_equal(low, high):
            live = high.cells - low.cells
            pivot = None
            if stalled < 3:
                pivot, slope = self._interpolated(rank, low, high, last, slope)
            if pivot is None:
                low, high = self._halved(rank, low, high)
                last = None
                stalled = 3 if stalled else 0
                continue
            cut = self._cut(pivot)
            if last is not None and cut.rank != last.rank:
                slope = ratio(cut.pivot - last.pivot, cut.rank - last.rank)
            low, high = (cut, high) if cut.rank < rank else (low, cut)
            converging = last is None or 4 * abs(cut.rank - rank) < abs(last.rank - rank)
            if not converging and 2 * (high.cells - low.cells) > live:
                stalled += 1
            last = cut
        return low, high

    def _interpolated(
        self, rank: int, low: _Cut, high: _Cut, last: _Cut | None, slope: float
    ) -> tuple[Any, float]:
        """Guess a pivot strictly between the cuts, with the difference's growth for each rank."""
        if last is None:
            sketch = self._sketch
            per_entry = self._all.rank / len(self._sketch)
            i = min(int(rank / per_entry), len(sketch) - 1)
            reach = len(sketch) // 40 + 1
            start = max(i - reach, 0)
            stop = min(i + reach, len(sketch) - 1)
            slope = ratio(sketch[stop] - sketch[start], stop - start or 1) / per_entry
            pivot = sketch[i]
        else:
            # Once close, aim a little past the rank, so that the next cut lands on its other side.
            miss = rank - last.rank
            margin = self._few * self._all.rank / self._all.cells / 6
            step = slope * (miss + math.copysign(margin, miss - 0.5))
            if not math.isfinite(step):
                return None, slope
            whole = math.ceil(step) if step > 0 else math.floor(step)
            pivot = last.pivot + (step if type(last.pivot) is float else whole)
        inside = not isinstance(low.pivot, _JustUnder) and not isinstance(high.pivot, _JustUnder)
        return (pivot if inside and low.pivot < pivot < high.pivot else None), slope

    def _halved(self, rank: int, low: _Cut, high: _Cut) -> tuple[_Cut, _Cut]:
        """Cut at the weighted median of the rows' medians, which removes a quarter or more."""
        x, y = self._x.values, self._y.values
        medians = [
            (y[(low.widths[i] + high.widths[i]) // 2] - x[i], high.widths[i] - low.widths[i])
            for i in _live_rows(low, high)
        ]
        pivot = _weighted_ranks(medians, [(high.cells - low.cells + 1) // 2])[0]
        cut = self._cut(pivot)
        if cut.rank < rank:
            return cut, high
        under = self._cut(_JustUnder(pivot))
        return (under, cut) if under.rank < rank else (low, under)

    def _cut(self, pivot: Any) -> _Cut:
        y, widths, width = self._y.values, [], 0
        ahead = y[0]
        try:
            for x in self._x.values:
                while ahead - x <= pivot:
                    width += 1
                    ahead = y[width]
                widths.append(width)
        except IndexError:  # the rest of the rows are whole; cheaper than a test at every step
            widths += [width] * (len(self._x.values) - len(widths))
        cells = sum(widths)
        return _Cut(pivot, widths, cells, self._rank_of(widths) if self._weighted else cells)

    def _rank_of(self, widths: list[int]) -> int:
        """Return how many differences the first cells of each row stand for."""
        if not self._weighted:
            return sum(widths)
        return int(sum(map(mul, self._row_weights, map(self._y.before.__getitem__, widths))))

    def _weight(self, row: int, column: int) -> int:
        return int(self._row_weights[row] * (self._y.before[column + 1] - self._y.before[column]))

    def _between(self, low: _Cut, high: _Cut, ranks: list[int]) -> list[Any]:
        if _all_equal(low, high):
            return [high.pivot] * len(ranks)
        x, y = self._x.values, self._y.values
        starts, stops = low.widths, high.widths
        wanted = [rank - low.rank for rank in ranks]
        if not self._weighted:
            cells = [v - x[i] for i in _live_rows(low, high) for v in y[starts[i] : stops[i]]]
            cells.sort()
            return [cells[rank - 1] for rank in wanted]
        weighted = [
            (y[j] - x[i], self._weight(i, j))
            for i in _live_rows(low, high)
            for j in range(starts[i], stops[i])
        ]
        return _weighted_ranks(weighted, wanted)

    def _next_above(self, cut: _Cut) -> Any:
        y = self._y.values
        return min(y[width] - x for x, width in zip(self._x.values, cut.widths) if width < len(y))

    def _sketched(self) -> list[Any]:
        """Return the sorted differences of evenly spaced quantiles, a small copy of the table."""
        size = math.isqrt(self._few // 6)
        x, y = (
            [sample.at((2 * i + 1) * sample.n // (2 * size)) for i in range(size)]
            for sample in (self._x, self._y)
        )
        return sorted([high - low for low in x for high in y])


def compact(sample: Ordered, data: Dataset) -> Ordered:
    """Ready a sample for many passes: merge equal values, if there are many."""
    probe = sample.values[:: len(sample.values) // 64 + 1]
    following = sample.values[1 :: len(sample.values) // 64 + 1]
    if data.counts is None and 2 * sum(map(lt, probe, following)) < len(following):
        return from_tally(Counter(sample.values), data)
    if data.is_float and len(sample.values) > 10_000:
        # New floats lie in memory in their sorted order, which makes each pass twice as fast.
        return Ordered(array("d", sample.values).tolist(), sample.before, 1)
    return sample


def _all_equal(low: _Cut, high: _Cut) -> bool:
    return isinstance(low.pivot, _JustUnder) and low.pivot.bound is high.pivot


def _live_rows(low: _Cut, high: _Cut) -> list[int]:
    return list(compress(count(), map(lt, low.widths, high.widths)))


def _weighted_ranks(weighted: list[tuple[Any, int]], ranks: Sequence[int]) -> list[Any]:
    weighted.sort(key=itemgetter(0))
    ends = list(accumulate(map(itemgetter(1), weighted)))
    return [weighted[bisect_left(ends, rank)][0] for rank in ranks]


# Order statistics of the averages (dᵢ + dⱼ)/2 with i ≤ j, without listing them.
#
# The sums dᵢ + dⱼ are the differences between d and −d. That table holds each sum twice, but those
# on its diagonal once. With the diagonal counted double, every sum is there exactly twice.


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
        before = [d.n - count_before for count_before in reversed(d.before)]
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
        return super()._weight(row, column) + (self._row_weights[row] if on_diagonal else 0)
