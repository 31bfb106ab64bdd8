"""Order statistics of a sample, whether it is a list or a frequency table."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, repeat
from operator import sub
from typing import Any

from .dataset import Dataset, as_exact
from .validation.numbers import to_float
from .validation.options import as_printed


class Ordered:
    """Values in order. `before[i]` is how many values come before `values[i]`."""

    def __init__(self, values: list[Any], before: Sequence[int], denominator: int) -> None:
        self.values, self.before, self.denominator = values, before, denominator
        self.n = before[-1]

    def at(self, position: int) -> Any:
        """Return the value at that position, counted from 0."""
        return self.values[bisect_right(self.before, position) - 1]

    def count_under(self, value: Any) -> int:
        return self.before[bisect_left(self.values, value)]

    def count_up_to(self, value: Any) -> int:
        return self.before[bisect_right(self.values, value)]

    def middle(self) -> tuple[Any, Any]:
        """Return the two values whose mean is the median; for an odd n they are the same."""
        return self.at((self.n - 1) // 2), self.at(self.n // 2)

    def quartile(self, quarters: int) -> float:
        """Return the minimum (0), a quartile or the maximum (4), by R's default rule."""
        return self.quantile(quarters, 4)

    def quantile(self, part: int, whole: int) -> float:
        """Return the quantile part/whole, which is linear between the two nearest values."""
        position, rest = divmod(part * (self.n - 1), whole)
        low = self.at(position)
        return between(low, self.at(position + 1) if rest else low, rest, whole, self.denominator)


def between(low: Any, high: Any, part: int, whole: int, denominator: int) -> float:
    """Return the point part/whole of the way from low to high, rounded once."""
    if low == high:
        return to_float(low, denominator)
    if low == -math.inf:
        return 0.0 if high == math.inf else -math.inf
    if high == math.inf:
        return math.inf
    (a, b), (c, d) = low.as_integer_ratio(), high.as_integer_ratio()
    return to_float(a * d * (whole - part) + c * b * part, whole * b * d * denominator)


def size_for_quantile(q: float, beyond: int) -> int:
    """Return how many values it takes to expect that many on each side of the quantile."""
    level = as_printed(q)
    return math.ceil(beyond / min(level, 1 - level))


def median_difference(first: Ordered, second: Ordered) -> float:
    """Subtract before rounding, so that a common offset costs no digits."""
    (a, b), (c, d) = first.middle(), second.middle()
    if any(abs(value) == math.inf for value in (a, b, c, d)):
        one, other = first.quartile(2), second.quartile(2)
        return 0.0 if one == other else one - other
    (exact,), denominator = as_exact([(a, b, c, d)])
    return to_float(sum(exact[:2]) - sum(exact[2:]), 2 * denominator * first.denominator)


def ordered_groups(data: Dataset) -> list[Ordered]:
    """Sort each group, once."""
    groups: list[Ordered] | None = data.cache.get("order")
    if groups is None:
        data.require_values()
        if data.counts is None:
            groups = [_from_list(sorted(sample), data) for sample in data.samples]
        else:
            groups = [from_tally(tally, data) for tally in data.tallies()]
        data.cache["order"] = groups
    return groups


def expanded(data: Dataset) -> list[list[Any]]:
    """Return each group's values in order, written out even if they came as counts."""
    return [
        list(
            chain.from_iterable(map(repeat, group.values, map(sub, group.before[1:], group.before)))
        )
        for group in ordered_groups(data)
    ]


def ordered_pool(data: Dataset) -> Ordered:
    """Sort all values together."""
    if data.counts is None:
        runs = chain.from_iterable(group.values for group in ordered_groups(data))
        return _from_list(sorted(runs), data)
    pooled: Counter[Any] = Counter()
    for tally in data.tallies():
        pooled.update(tally)
    return from_tally(pooled, data)


def pair_of(data: Dataset, i: int, j: int) -> Dataset:
    """Return two of the groups. They come sorted, so ranking them is only a merge."""
    first, second = ordered_groups(data)[i], ordered_groups(data)[j]
    if data.counts is None:
        pair = data.only(i, j, samples=(tuple(first.values), tuple(second.values)))
    else:
        pair = data.only(i, j)
    pair.cache["order"] = [first, second]
    return pair


def from_tally(tally: Mapping[Any, int], data: Dataset) -> Ordered:
    values = sorted(tally)
    return Ordered(values, [0, *accumulate(map(tally.__getitem__, values))], data.denominator)


def _from_list(values: list[Any], data: Dataset) -> Ordered:
    return Ordered(values, range(len(values) + 1), data.denominator)
