"""Telling a column of codes for groups, such as 1, 1, 2, 2, from a column of values.

Ratings and small counts repeat too. So codes must also differ in kind from the other columns, or
stand in an order that chance would hardly give.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

Numbers = Sequence[float]

_HARDLY = 1 / 250


def are_codes(column: Numbers, others: Sequence[Numbers]) -> bool:
    counts = Counter(column)
    repeats = min(counts.values(), default=0) > 1 or len(column) >= 5 * len(counts)
    if len(counts) < 2 or not repeats:
        return False
    if not (others := [other for other in others if len(set(other)) > 1]):
        return False
    if any(_is_another_kind(other, counts) for other in others):
        return True
    if not _is_in_blocks_or_turns(column, len(counts)):
        return False
    if all(map(is_sorted, others)):  # every column was sorted by itself
        return len(column) > 4 and _counts_from_one(counts, others, 2 * len(counts))
    return _chance_of_order(counts) < _HARDLY or _counts_from_one(counts, others, len(counts) + 1)


def _is_another_kind(values: Numbers, codes: Counter[float]) -> bool:
    """Tell whether the values are far more varied than the codes, and finer or far away."""
    if len(set(values)) < 2 * len(codes):
        return False
    finer = all(map(_is_whole, codes)) and 2 * sum(map(_is_whole, values)) < len(values)
    apart = min(map(abs, values)) > 3 * max(map(abs, codes))
    return finer or apart or len(set(values)) >= 8 * len(codes)


def _is_whole(value: float) -> bool:
    return value % 1 == 0


def _is_in_blocks_or_turns(column: Numbers, k: int) -> bool:
    return sum(1 for _ in groupby(column)) == k or list(column[k:]) == list(column[:-k])


def is_sorted(values: Numbers) -> bool:
    return list(values) in (sorted(values), sorted(values, reverse=True))


def _chance_of_order(counts: Counter[float]) -> float:
    """Return the share of all orders of these codes that are in blocks."""
    ways = math.lgamma(sum(counts.values()) + 1) - sum(math.lgamma(n + 1) for n in counts.values())
    return math.exp(math.lgamma(len(counts) + 1) - ways)


def _counts_from_one(counts: Counter[float], others: Sequence[Numbers], variety: int) -> bool:
    """Tell whether the codes are 1, 2, … in equal numbers, beside a column of that variety."""
    counting = list(counts) == list(range(1, len(counts) + 1)) and len(set(counts.values())) == 1
    return counting and any(len(set(other)) >= variety for other in others)
