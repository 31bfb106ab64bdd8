"""The standard error of a difference of means, and the interval that it gives."""

from __future__ import annotations

import math

from ...data.moments import Moments
from ...distributions.normal_t import critical_t_for
from ...plain.base import Alternative
from ...plain.means import interval_ends, unpooled_error
from ...results.estimate import Interval


def pooled_error(ms_within: float, n1: int, n2: int) -> float:
    return math.sqrt(ms_within * (1 / n1 + 1 / n2))


def welch_error(moments: Moments, i: int, j: int) -> tuple[float, float]:
    """Return the unpooled standard error of mean i minus mean j, and Satterthwaite's df."""
    sizes, variances = moments.sizes, moments.variances
    return unpooled_error(variances[i], sizes[i], variances[j], sizes[j])


def interval_about(
    moments: Moments,
    difference: float,
    margin: float,
    confidence: float,
    alternative: Alternative = "two-sided",
) -> Interval:
    """Return difference ± margin in the data's units, open at one end for a one-sided test."""
    low, high = interval_ends(difference, margin, alternative)
    return Interval(moments.in_units(low), moments.in_units(high), confidence)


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
