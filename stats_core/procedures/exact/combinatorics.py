"""Ways to split things into parts: listed, counted or estimated."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate


def split_count(total: int, limits: Sequence[int]) -> float:
    """Return about len(splits(total, limits)), and never much less."""
    total = min(total, sum(limits) - total)
    widths = sorted(min(limit, total) + 1 for limit in limits if limit)
    if len(widths) < 2:
        return 1
    unlimited = math.comb(total + len(widths) - 1, len(widths) - 1)
    return min(unlimited, tuples_with_a_given_sum(widths), 1e100)


def tuples_with_a_given_sum(widths: Sequence[int]) -> float:
    """Bound the tuples in a box that have one sum, by the peak of the normal approximation."""
    box = float(min(math.prod(widths), 10**200))
    peak_width = math.sqrt(math.tau * sum(w * w - 1 for w in widths) / 12)
    return box / max(peak_width, *widths)


def multinomial(parts: Sequence[int]) -> int:
    """Return in how many ways Σparts things can be assigned into these parts."""
    return math.prod(map(math.comb, accumulate(parts), parts))


def splits(total: int, limits: Sequence[int]) -> list[tuple[int, ...]]:
    """Return every way to write `total` as one part for each limit, with no part over it."""
    partial: list[tuple[tuple[int, ...], int]] = [((), total)]
    room = sum(limits)
    for limit in limits:
        room -= limit
        partial = [
            ((*parts, part), left - part)
            for parts, left in partial
            for part in range(max(0, left - room), min(limit, left) + 1)
        ]
    return [parts for parts, _ in partial]


def multinomial_bits(parts: Sequence[int]) -> float:
    """Return about how many bits `multinomial` has, without computing it."""
    *smaller, largest = sorted(parts)
    n = largest + sum(smaller)
    if n - largest < 1e-6 * n:  # the difference of two such log-gammas would be noise
        arranged = (n - largest) * math.log(n)
    else:
        arranged = math.lgamma(n + 1) - math.lgamma(largest + 1)
    return (arranged - sum(math.lgamma(part + 1) for part in smaller)) / math.log(2)


def pairs_between(sizes: Sequence[int]) -> int:
    """Return how many pairs of things lie in different parts."""
    return (sum(sizes) ** 2 - sum([n * n for n in sizes])) // 2
