"""The law of U without ties, from the Gaussian binomial ∏(1 − x^(n+i)) / (1 − x^i)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import sub

from .budget import Cost, Meter
from .design import Design
from .splitting import multinomial

SMALL_PRODUCT = 2500  # up to this n₁n₂, exact laws are always cheap


@lru_cache(maxsize=64)
def small_lower_half(m: int, n: int) -> tuple[int, ...]:
    """Return how many relabellings have U ≤ 0, 1, …, mn/2, for mn up to `SMALL_PRODUCT`."""
    return tuple(cumulative_counts((m, n), m * n // 2, Meter(None)))


def cost(design: Design) -> Cost:
    m, n = design.sizes
    length = _last_needed(design) + 1
    size = 32 + design.bits() / 7.5
    rising = min(m, length / n)  # for these factors the polynomial is still shorter than needed
    return Cost((m - rising / 2) * length * (45 + 0.9 * size) * 1e-9, 3 * length * (size + 8))


def count_inside(design: Design, meter: Meter) -> int:
    m, n = design.sizes
    total = multinomial(design.sizes)
    if m * n <= SMALL_PRODUCT:
        lower = small_lower_half(m, n)
    else:
        lower = tuple(cumulative_counts((m, n), _last_needed(design), meter))

    def up_to(u: int) -> int:
        folded = min(u, m * n - u - 1)  # the law is symmetric
        count = lower[folded] if folded >= 0 else 0
        return count if folded == u else total - count

    under, top = _ends(design)
    return max(0, up_to(top) - up_to(under))


def _ends(design: Design) -> tuple[int, int]:
    """Return the U just under the less extreme ones, and the greatest of them."""
    least = design.sizes[0] * (design.sizes[0] - 1) // 2
    low, high = design.span(())
    return low - least - 1, high - least


def _last_needed(design: Design) -> int:
    m, n = design.sizes
    return max(0, *(min(u, m * n - u - 1) for u in _ends(design)))


def cumulative_counts(sizes: Sequence[int], last: int, meter: Meter) -> list[int]:
    """Count the relabellings with at most 0, 1, … `last` rising pairs among these groups."""
    n, *others = sorted(sizes, reverse=True)
    counts, factors = [1], sum(others)
    for m in others:
        for i in range(1, m + 1):
            counts += [0] * min(n, last + 1 - len(counts))
            counts[n + i :] = map(sub, counts[n + i :], counts)
            for start in range(min(i, len(counts))):
                counts[start::i] = accumulate(counts[start::i])
            meter.advance(1 / factors)
        n += m
    return list(accumulate(counts))
