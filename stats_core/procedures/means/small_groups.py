"""The group sizes on which a test that estimates each variance has an inflated Type I error rate.

Each rule marks where the test rejects over 7.5% of true null hypotheses at the 5% level, on normal
data with equal variances. The constants were fitted to simulations of 700 designs, and
benchmarks/cautions.py checks them on others.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...advice import Advice, Note
from ...data.moments import Moments
from ...distributions.f_beta import F

Sizes = tuple[int, ...]
Rule = Callable[[Sizes], bool]

_TOO_OFTEN = (
    "Some groups are too small to estimate their own variance, so the test rejects too often "
    "(an inflated Type I error rate)."
)
_POOLING = "The smaller groups have the larger variances. Pooling them can make p far too small."


@dataclass(frozen=True)
class _Strain:
    """Each group strains a weighted test by being small: beside a large one, or among many."""

    power: float  # of the group's degrees of freedom
    lopsided: float  # the strain of the first kind that is too much by itself
    crowded: float  # and of the second
    few: int = 4  # up to this many groups make no crowd
    dilution: float = 0  # the power of k − 1 by which more groups ease the first kind

    def __call__(self, sizes: Sizes) -> bool:
        k = len(sizes)
        largest = max(sizes)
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


def strains_trimmed(kept: Sizes) -> bool:
    """On the sizes that trimming leaves. It also allows for a small group of four times the sd."""
    return min(kept) <= 3 or _TRIMMED(kept)


def _smallest_groups_part(sizes: Sizes) -> float:
    """Return the smallest group's part of the variance of all means."""
    return 1 / min(sizes) / sum([1 / n for n in sizes])


def strains_brown_forsythe(sizes: Sizes) -> bool:
    return bool(
        _smallest_groups_part(sizes) ** 3 > 0.34 * (min(sizes) - 1) * (len(sizes) - 1) ** 0.5
    )


def strains_mehrotra(sizes: Sizes) -> bool:
    return bool(
        _smallest_groups_part(sizes) ** 2 > 0.54 * (min(sizes) - 1) ** 0.5 * (len(sizes) - 1)
    )


def strains_wilcox(sizes: Sizes) -> bool:
    return bool(_smallest_groups_part(sizes) ** 2 > 0.02 * (min(sizes) - 1) ** 1.5)


@lru_cache(maxsize=64)
def strains_box(sizes: Sizes) -> bool:
    """Box's test credits the denominator with N − k degrees of freedom, and it has fewer."""
    total = sum(sizes)
    k = len(sizes)
    true_df = (k - 1) ** 2 / sum([((total - n) / total) ** 2 / (n - 1) for n in sizes])
    return true_df < 100 and F(k - 1, true_df).sf(F(k - 1, total - k).isf(0.05)) > 0.02 + 0.03 * k


def pooling_misleads(moments: Moments) -> bool:
    """Tell whether, with equal means, MSB would be expected to exceed MSW by half or more."""
    total, k, sizes = moments.n, moments.k, moments.sizes
    if min(sizes) == max(sizes):
        return False
    expected = sum([(total - n) * v for n, v in zip(sizes, moments.variances)]) / (total * (k - 1))
    return expected * (total - k) > 1.5 * moments.ss_within()


def is_inflated(df: tuple[int, int], actual: F, bias: float = 1) -> bool:
    """Tell whether F(df) at the 5% level rejects over 7.5% of statistics from bias × `actual`."""
    return actual.sf(_critical_f(*df) / bias) > 0.075


@lru_cache(maxsize=256)
def _critical_f(df1: int, df2: int) -> float:
    return F(df1, df2).isf(0.05)


def inflates_f_test(sizes: Sequence[int], sums_of_squares: Sequence[float]) -> bool:
    """Judge groups with these variances by Box's (1954) approximation to the distribution of F."""
    total, k, within = sum(sizes), len(sizes), sum(sums_of_squares)
    if min(sizes) < 2 or not within:
        return False
    groups = [(n, ss / within / (n - 1)) for n, ss in zip(sizes, sums_of_squares)]
    between = sum([(total - n) * v for n, v in groups])
    squares = sum([n * v for n, v in groups]) ** 2
    squares += total * sum([(total - 2 * n) * v * v for n, v in groups])
    actual = F(between**2 / squares, 1 / sum([(n - 1) * v * v for n, v in groups]))
    return is_inflated((k - 1, total - k), actual, between * (total - k) / (total * (k - 1)))


def pooling_notes(moments: Moments, instead: Advice) -> tuple[str, ...]:
    if not pooling_misleads(moments):
        return ()
    advice = Note(" Prefer ", instead, ".") if min(moments.sizes) > 1 else ""
    return (Note(_POOLING, advice),)


def small_group_notes(sizes: Sizes, too_small: Rule) -> tuple[str, ...]:
    """Warn of an omnibus test, and name one that keeps its Type I error rate on the same sizes."""
    if not too_small(sizes):
        return ()
    unpooled = None if strains_mehrotra(sizes) else Advice("mehrotra_anova")
    return (_too_often(Advice("fisher_anova"), unpooled),)


def welch_notes(sizes: Sizes, pooled: Advice, unpooled: Advice | None = None) -> tuple[str, ...]:
    """Warn of Welch's t test, or of Games and Howell's table of them."""
    if not WELCH(sizes):
        return ()
    return (_too_often(pooled, None if WELCH((min(sizes), max(sizes))) else unpooled),)


def trimmed_notes(kept: Sizes, is_cut: bool, by_ranks: str, bootstrap: str = "") -> tuple[str, ...]:
    """Warn of a test on trimmed means. `bootstrap` is a function whose bootstrap does better."""
    if not (strains_trimmed if is_cut else WELCH)(kept):
        return ()
    if bootstrap and min(kept) > 3:  # with fewer, so many resamples are flat that it never rejects
        return (Note(f"{_TOO_OFTEN} Prefer ", Advice(bootstrap, method="bootstrap"), "."),)
    return (_too_often(Advice(by_ranks), None),)


def _too_often(pooled: Advice, unpooled: Advice | None) -> str:
    if unpooled:
        condition = " if the variances can be taken as equal."
        return Note(f"{_TOO_OFTEN} Prefer ", unpooled, ", or ", pooled, condition)
    return Note(f"{_TOO_OFTEN} If the variances can be taken as equal, prefer ", pooled, ".")
