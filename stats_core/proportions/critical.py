"""The two normal scores between which a test does not reject."""

from __future__ import annotations

import math

from ..distributions.symmetric import Normal
from ..validation.options import Alternative, complement

NORMAL = Normal()


def tail_of(confidence: float, alternative: Alternative, family: int = 1) -> float:
    """Return the probability beyond each closed end of an interval."""
    return complement(confidence) / (2 if alternative == "two-sided" else 1) / family


def critical_scores(
    confidence: float, alternative: Alternative, family: int = 1
) -> tuple[float, float]:
    """Return the z of an interval's low and high end. That of an open end is infinite."""
    tail = tail_of(confidence, alternative, family)
    z = NORMAL.isf(tail) if tail <= 0.5 else NORMAL.ppf(confidence)
    return -math.inf if alternative == "less" else -z, math.inf if alternative == "greater" else z
