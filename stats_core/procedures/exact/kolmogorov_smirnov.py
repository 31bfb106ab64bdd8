"""The distribution of the Kolmogorov-Smirnov D, by counting lattice paths (Hodges 1958).

A path takes the pooled values in order. After s of them, i from the first sample, the difference
between the distribution functions is (i·N − s·n₁) / (n₁n₂). It is seen only where a block of ties
ends.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import add

from ...advice import Advice, Note
from ...errors import LimitError
from ...plain.base import Alternative
from ...results.pvalue import PValue, from_counts
from .budget import Cost
from .combinatorics import multinomial_bits

_MOST_REFLECTED = 500  # values in each of two equal, untied samples, for which a formula is quicker


def exact_ks_pvalue(
    sizes: Sequence[int], blocks: Sequence[int], distance: int, alternative: Alternative
) -> PValue:
    """Return the proportion of paths that reach this distance, which is D·n₁n₂."""
    n1, n2 = sizes
    n = sum(sizes)
    band = min(n1, n2, 2 * distance // n + max(blocks) + 1 if alternative == "two-sided" else n)
    size = 32 + multinomial_bits(sizes) / 7.5
    if not Cost(n * (2e-6 + band * (30 + 0.2 * size) * 1e-9), 2 * band * size).affordable():
        raise LimitError(
            Note(
                f"The exact distribution of {n} values would take over a minute or 1 GB. Use ",
                Advice(method="asymptotic"),
                ".",
            )
        )
    total = math.comb(n, n1)
    if n1 == n2 <= _MOST_REFLECTED and len(blocks) == n and distance:
        return from_counts(_by_reflection(n1, math.ceil(distance / n1), alternative), total)
    ways, first, taken = [1], 0, 0  # ways[0] counts the paths with i = first
    for block in blocks:
        for step in range(block - 1, -1, -1):
            taken += 1
            ways = list(map(add, [*ways, 0], [0, *ways]))
            low = max(first, taken - n2)
            high = n1
            if not step and alternative != "less":
                low = max(low, (taken * n1 - distance) // n + 1)
            if not step and alternative != "greater":
                high = min(high, (taken * n1 + distance - 1) // n)
            ways = ways[low - first : max(0, high + 1 - first)]
            first = low
    return from_counts(total - sum(ways), total)


def _by_reflection(n: int, lead: int, alternative: Alternative) -> int:
    """Count the paths on which one sample leads by so much (Gnedenko and Korolyuk 1951)."""
    if alternative != "two-sided":
        return math.comb(2 * n, n + lead)
    return 2 * sum(
        (-1) ** (j - 1) * math.comb(2 * n, n + j * lead) for j in range(1, n // lead + 1)
    )
