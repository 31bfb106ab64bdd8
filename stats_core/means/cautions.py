"""Notes for the designs on which a test on means rejects too often."""

from __future__ import annotations

from ..data.moments import Moments
from .small_groups import WELCH, Rule, Sizes, mehrotra

_POOLING = "The smaller groups have the larger variances. Pooling them can make p far too small."


def pooling_notes(moments: Moments, instead: str) -> tuple[str, ...]:
    """Warn where, with equal means, MSB would be expected to exceed MSW by half or more."""
    n, k, sizes = moments.n, moments.k, moments.sizes
    if min(sizes) == max(sizes):
        return ()
    expected = sum([(n - own) * v for own, v in zip(sizes, moments.variances)]) / (n * (k - 1))
    if expected * (n - k) <= 1.5 * moments.ss_within():
        return ()
    if instead == "welch_anova" and not all(moments.variances):
        instead = "mehrotra_anova"  # which bears a constant group
    advice = f" Prefer {instead}." if min(sizes) > 1 else ""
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


def _too_often(pooled: str, unpooled: str | None) -> str:
    fault = "Some groups are too small to estimate their own spread, so the test rejects too often."
    if unpooled:
        return f"{fault} Prefer {unpooled}, or {pooled} if the spreads can be taken as equal."
    return f"{fault} If the spreads can be taken as equal, prefer {pooled}."
