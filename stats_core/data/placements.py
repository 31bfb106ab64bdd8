"""Where the values of two samples lie among each other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Any

Blocks = list[tuple[int, int]]


def shared_blocks(first: Mapping[Any, int], second: Mapping[Any, int]) -> Blocks:
    """From two tallies, return how often each sample holds each value, from the lowest up."""
    return [(first.get(value, 0), second.get(value, 0)) for value in sorted({*first, *second})]


def placement_sums(blocks: Iterable[tuple[int, int]]) -> tuple[int, int, int]:
    """A value's placement is 2 for each value of the other sample under it, and 1 for each tie.

    Return the first sample's sum of placements P, and each sample's nΣp² − P².
    """
    n1 = n2 = total = squares1 = squares2 = 0
    for x, y in blocks:
        of_x, of_y = 2 * n2 + y, 2 * n1 + x
        total += x * of_x
        squares1 += x * of_x * of_x
        squares2 += y * of_y * of_y
        n1, n2 = n1 + x, n2 + y
    return total, n1 * squares1 - total**2, n2 * squares2 - (2 * n1 * n2 - total) ** 2


def distribution_gaps(blocks: Blocks, n1: int, n2: int) -> list[int]:
    """Return the first distribution function less the second at each value, times n₁n₂."""
    return list(accumulate([x * n2 - y * n1 for x, y in blocks]))
