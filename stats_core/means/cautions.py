"""Notes for the designs on which a test on means rejects too often."""

from __future__ import annotations

from ..data.moments import Moments
from .small_groups import WELCH, Rule, Sizes, mehrotra, trimmed

_TOO_OFTEN = (
    "Some groups are too small to estimate their own spread, so the test rejects too often."
)
_POOLING = "The smaller groups have the larger variances. Pooling them can make p far too small."


def pooling_misleads(moments: Moments) -> bool:
    """Tell whether, with equal means, MSB would be expected to exceed MSW by half or more."""
    total, k, sizes = moments.n, moments.k, moments.sizes
    if min(sizes) == max(sizes):
        return False
    expected = sum([(total - n) * v for n, v in zip(sizes, moments.variances)]) / (total * (k - 1))
    return expected * (total - k) > 1.5 * moments.ss_within()


def pooling_notes(moments: Moments, instead: str) -> tuple[str, ...]:
    if not pooling_misleads(moments):
        return ()
    if instead == "welch_anova" and not all(moments.variances):
        instead = "mehrotra_anova"  # which bears a constant group
    advice = f" Prefer {instead}." if min(moments.sizes) > 1 else ""
    return (f"{_POOLING}{advice}",)


def small_group_notes(sizes: Sizes, too_small: Rule) -> tuple[str, ...]:
    """Warn of an omnibus test, and name one that keeps its level on the same sizes."""
    if not too_small(sizes):
        return ()
    return (_too_often("fisher_anova", None if mehrotra(sizes) else "mehrotra_anova"),)


def welch_notes(sizes: Sizes, pooled: str, unpooled: str | None = None) -> tuple[str, ...]:
    """Warn of Welch's t test, or of Games and Howell's table of them."""
    if not WELCH(sizes):
        return ()
    return (_too_often(pooled, None if WELCH((min(sizes), max(sizes))) else unpooled),)


def trimmed_notes(kept: Sizes, is_cut: bool, by_ranks: str, bootstrap: str = "") -> tuple[str, ...]:
    """Warn of a test on trimmed means. `bootstrap` is a function whose bootstrap does better."""
    if not (trimmed if is_cut else WELCH)(kept):
        return ()
    if bootstrap and min(kept) > 3:  # with fewer, so many resamples are flat that it never rejects
        return (f'{_TOO_OFTEN} Prefer {bootstrap}(groups, method="bootstrap").',)
    return (_too_often(by_ranks, None),)


def _too_often(pooled: str, unpooled: str | None) -> str:
    if unpooled:
        return f"{_TOO_OFTEN} Prefer {unpooled}, or {pooled} if the spreads can be taken as equal."
    return f"{_TOO_OFTEN} If the spreads can be taken as equal, prefer {pooled}."
