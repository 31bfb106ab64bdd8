"""The standard error of a difference of means, and the interval that it gives."""

from __future__ import annotations

import math

from ..data.moments import Moments
from ..distributions.normal_t import critical_t_for, satterthwaite
from ..results.estimate import Interval
from ..validation.options import Alternative


def pooled_error(ms_within: float, n1: int, n2: int) -> float:
    return math.sqrt(ms_within * (1 / n1 + 1 / n2))


def welch_error(moments: Moments, i: int, j: int) -> tuple[float, float]:
    """Return the unpooled standard error of mean i minus mean j, and Satterthwaite's df."""
    n1, n2 = moments.sizes[i], moments.sizes[j]
    e1, e2 = moments.variances[i] / n1, moments.variances[j] / n2
    return math.sqrt(e1 + e2), satterthwaite((e1, e2), (n1 - 1, n2 - 1))


def interval_about(
    moments: Moments,
    difference: float,
    margin: float,
    confidence: float,
    alternative: Alternative = "two-sided",
) -> Interval:
    """Return difference ± margin in the data's units, open at one end for a one-sided test."""
    low = -math.inf if alternative == "less" else moments.in_units(difference - margin)
    high = math.inf if alternative == "greater" else moments.in_units(difference + margin)
    return Interval(low, high, confidence)


def t_interval(
    moments: Moments,
    difference: float,
    se: float,
    df: float,
    confidence: float | None,
    alternative: Alternative = "two-sided",
    family: int = 1,
) -> Interval | None:
    """Without variation the interval is a point, on either side."""
    if confidence is None:
        return None
    if not se:
        return interval_about(moments, difference, 0.0, confidence)
    margin = critical_t_for(df, confidence, alternative, family) * se
    return interval_about(moments, difference, margin, confidence, alternative)
