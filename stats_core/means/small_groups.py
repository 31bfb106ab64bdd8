"""The group sizes on which a test that estimates each variance rejects too often.

Each rule marks where the test rejects over 7.5% of true null hypotheses at the 5% level, on normal
data with equal spreads. The constants were fitted to simulations of 700 designs, and
benchmarks/cautions.py checks them on others.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ..distributions.f_beta import F

Sizes = tuple[int, ...]
Rule = Callable[[Sizes], bool]


@dataclass(frozen=True)
class _Strain:
    """Each group strains a weighted test by being small: beside a large one, or among many."""

    power: float  # of the group's degrees of freedom
    lopsided: float  # the strain of the first kind that is too much by itself
    crowded: float  # and of the second
    few: int = 4  # up to this many groups make no crowd
    dilution: float = 0  # the power of k − 1 by which more groups ease the first kind

    def __call__(self, sizes: Sizes) -> bool:
        k, largest = len(sizes), max(sizes)
        crowd = max(0, 1 - self.few / k) / self.crowded
        limit = self.lopsided * (k - 1) ** self.dilution
        strains = [((1 - n / largest) ** 2 / limit + crowd) / (n - 1) ** self.power for n in sizes]
        return bool(sum(strains) > 1)


WELCH = _Strain(1.5, 0.28, 0.69)  # and Games-Howell
_TRIMMED = _Strain(1.5, 0.1, 0.4, few=2)
HARTUNG = _Strain(2, 0.64, 0.92)
JAMES_FIRST = _Strain(1.5, 0.43, 0.63, few=0)
JAMES_SECOND = _Strain(2.5, 0.3, 0.69, few=3)
NORMALISED = _Strain(2, 0.15, 1.8, dilution=0.5)


def trimmed(kept: Sizes) -> bool:
    """On the sizes that trimming leaves. It also allows for a small group of four times the sd."""
    return min(kept) <= 3 or _TRIMMED(kept)


def _smallest_share(sizes: Sizes) -> float:
    """Return the smallest group's share of the variance of all means."""
    return 1 / min(sizes) / sum([1 / n for n in sizes])


def brown_forsythe(sizes: Sizes) -> bool:
    return bool(_smallest_share(sizes) ** 3 > 0.34 * (min(sizes) - 1) * (len(sizes) - 1) ** 0.5)


def mehrotra(sizes: Sizes) -> bool:
    return bool(_smallest_share(sizes) ** 2 > 0.54 * (min(sizes) - 1) ** 0.5 * (len(sizes) - 1))


def wilcox(sizes: Sizes) -> bool:
    return bool(_smallest_share(sizes) ** 2 > 0.02 * (min(sizes) - 1) ** 1.5)


@lru_cache(maxsize=64)
def box(sizes: Sizes) -> bool:
    """Box's law credits the denominator with N − k degrees of freedom, and it has fewer."""
    total, k = sum(sizes), len(sizes)
    true_df = (k - 1) ** 2 / sum([((total - n) / total) ** 2 / (n - 1) for n in sizes])
    return true_df < 100 and F(k - 1, true_df).sf(F(k - 1, total - k).isf(0.05)) > 0.02 + 0.03 * k
