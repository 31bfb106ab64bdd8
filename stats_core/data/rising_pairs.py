"""How many pairs of values rise from one group to a later one."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

Tally = Mapping[Any, int]


def doubled_rises(tallies: Sequence[Tally]) -> int:
    """Count 2 for each pair that rises and 1 for each tie, merging neighbours as a sort does."""
    total = 0
    while len(tallies) > 1:
        pairs = list(zip(tallies[::2], tallies[1::2]))
        total += sum([_between(*pair) for pair in pairs])
        if len(tallies) == 2:
            break
        tallies = [*(_merged(*pair) for pair in pairs), *tallies[2 * len(pairs) :]]
    return total


def _between(earlier: Tally, later: Tally) -> int:
    values = sorted(earlier)
    before = [0, *accumulate(map(earlier.__getitem__, values))]
    return sum(
        times * (before[bisect_left(values, value)] + before[bisect_right(values, value)])
        for value, times in later.items()
    )


def _merged(first: Tally, second: Tally) -> Tally:
    merged = Counter(first)
    merged.update(second)
    return merged
