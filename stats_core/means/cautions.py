"""Notes for the designs on which a test on means rejects too often."""

from __future__ import annotations

from ..data.moments import Moments


def pooling_notes(moments: Moments, instead: str) -> tuple[str, ...]:
    """Warn where, with equal means, MSB would be expected to exceed MSW by half or more."""
    n, k, sizes = moments.n, moments.k, moments.sizes
    if min(sizes) == max(sizes):
        return ()
    expected = sum([(n - own) * v for own, v in zip(sizes, moments.variances)]) / (n * (k - 1))
    if expected * (n - k) <= 1.5 * moments.ss_within():
        return ()
    return (
        "The smaller groups have the larger variances. Pooling them can make p far too small: "
        f"prefer {instead}.",
    )
