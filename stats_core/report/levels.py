"""Ordered words in a report: which there are, and how often each group gave each."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ..data.dataset import Dataset
from ..data.outcomes import words_by_value


def level_counts(data: Dataset) -> tuple[tuple[Any, ...], list[tuple[int, ...]]]:
    """Return the levels, lowest first, and each group's counts. Words of one score make one."""
    if not data.levels:
        return (), [()] * len(data.labels)
    words = dict(sorted(words_by_value(data).items()))
    levels = tuple(own[0] if len(own) == 1 else " / ".join(map(str, own)) for own in words.values())
    return levels, [tuple([tally.get(value, 0) for value in words]) for tally in data.tallies()]


def level_at(quarters: int, counts: Sequence[int], levels: Sequence[Any]) -> str:
    """Name a quartile, which may lie between two levels."""
    ends = list(accumulate(counts))
    position, rest = divmod(quarters * (ends[-1] - 1), 4)
    low, high = (bisect_right(ends, own) for own in (position, position + bool(rest)))
    return str(levels[low]) if low == high else f"{levels[low]} to {levels[high]}"
