"""Standardised effect sizes, with intervals from the noncentral distributions."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.matched import SamplesLike, read_any_two
from ...data.moments import moments_of
from ...data.validation.options import check_flag, checked_confidence
from ...distributions.noncentral import f_limits, t_limits
from ...plain.base import complement
from ...results.base import POINT
from ...results.estimate import Estimate, Interval
from ...results.references import COHEN_1988, STEIGER_2004, cites
from .fisher_anova import analysis_of_variance
from .small_groups import pooling_misleads
from .t_tests import TTestResult, t_by_design

_POOLING = "The smaller groups have the larger variances, so the interval is too narrow."
_MANY_GROUPS, _NOTABLE_BIAS = 10, 0.1
_TOO_CLOSE = (
    "The means are closer together than chance usually leaves them, so the interval shrinks to 0. "
    "That does not show that they are equal."
)


@cites(COHEN_1988, STEIGER_2004)
def cohens_d(
    x: SamplesLike,
    y: Iterable[Any] | None = None,
    *,
    pooled: bool = True,
    confidence: float | None = 0.95,
) -> Estimate:
    """Estimate how many standard deviations the mean of x lies above that of y.

    d = (m₁ − m₂)/√MSW; for a `Matched`, the mean of the differences over their sd. The confidence
    interval holds each d under which the observed t is not extreme. It assumes normal data.

    Here m₁ and m₂ are the means, v₁ and v₂ are the variances, and MSW is the pooled variance.

    Args:
        x, y: Two independent samples. Or x alone, as a `Groups` of two, or as a `Matched` of two
            for paired samples.
        pooled: Whether independent samples are assumed to have one variance. If False, d is
            (m₁ − m₂)/√((v₁ + v₂)/2), and its interval agrees with Welch's t test.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        An `Estimate` of d.

    >>> round(cohens_d([4, 5, 7, 8], [1, 2, 4, 5]).estimate, 4)
    1.6432
    """
    check_flag("pooled", pooled)
    confidence = checked_confidence(confidence)
    data = read_any_two(x, y)
    test = t_by_design("Cohen's d", data, pooled=pooled)
    notes = _estimate_notes(data, varies=test.standard_error > 0, pooled=pooled)
    if not (pooled or data.is_matched):
        return replace(unpooled_d(test, unpooled_scale(data), confidence), notes=notes)
    measure = "Cohen's d of the differences" if data.is_matched else "Cohen's d"
    scale = math.sqrt(1 / data.n if data.is_matched else sum([1 / n for n in data.sizes]))
    interval = _interval_of_d(test, scale, confidence)
    name = f"{measure}, first minus second"
    return Estimate(name, test.cohens_d, interval, data.n, data.labels, notes)


def unpooled_scale(data: Dataset) -> float:
    """Return the unpooled d over Welch's t. Without any variation, both are 0 or infinite."""
    (v1, v2), (n1, n2) = moments_of(data).variances, data.sizes
    return math.sqrt((v1 / n1 + v2 / n2) / ((v1 + v2) / 2)) if v1 or v2 else 1.0


def unpooled_d(welch: TTestResult, scale: float, confidence: float | None) -> Estimate:
    interval = _interval_of_d(welch, scale, confidence)
    name = "Cohen's d, unpooled, first minus second"
    return Estimate(name, welch.statistic * scale, interval, welch.n, welch.labels, ())


def _interval_of_d(test: TTestResult, scale: float, confidence: float | None) -> Interval | None:
    """`scale` is d over t."""
    if confidence is None:
        return None
    if not (test.statistic or test.standard_error):
        return Interval(0.0, 0.0, confidence)
    low, high = t_limits(test.statistic, test.df[0], complement(confidence) / 2)
    return Interval(low * scale, high * scale, confidence)


@cites(STEIGER_2004)
def eta_squared(groups: GroupsLike, *, confidence: float | None = 0.95) -> Estimate:
    """Estimate the proportion of the variance that lies between normal groups of one variance.

    η² = SSB/(SSB + SSW). Each end of the confidence interval is λ/(λ + N), for the noncentrality λ
    under which the observed F is just extreme, or 0.

    SSB and SSW are the sums of squares between and within the groups, of N values in all.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        An `Estimate` of η².

    >>> round(eta_squared([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).estimate, 4)
    0.8125
    """
    confidence = checked_confidence(confidence)
    data = read(groups)
    anova = analysis_of_variance("η²", data)
    interval = None
    if confidence is not None:
        limits = f_limits(
            anova.statistic, anova.k - 1, anova.n - anova.k, complement(confidence) / 2
        )
        low, high = (limit / (limit + data.n) if limit < math.inf else 1.0 for limit in limits)
        interval = Interval(low, high, confidence)
    varies = any(moments_of(data).variances)
    notes = _estimate_notes(data, varies=varies)
    if interval and not interval.high and varies:
        notes += (_TOO_CLOSE,)
    notes += bias_notes(data, lies_above=interval is not None and anova.eta_squared > interval.high)
    return Estimate("η²", anova.eta_squared, interval, data.n, data.labels, notes)


def bias_notes(data: Dataset, lies_above: bool = False) -> tuple[str, ...]:
    """Warn where η² `lies_above` its own interval, or where many small groups inflate it."""
    if not lies_above and (len(data.sizes) < _MANY_GROUPS or data.n == len(data.sizes)):
        return ()
    anova = analysis_of_variance("η²", data)
    if not lies_above and anova.eta_squared - anova.omega_squared < _NOTABLE_BIAS:
        return ()
    return (
        (
            Note(
                "η² is biased upward, the more so the smaller the groups are. The nearly unbiased "
                f"estimate is ω² = {anova.omega_squared:.3g}, which ",
                Advice("fisher_anova"),
                " gives.",
            )
        ),
    )


def _estimate_notes(data: Dataset, *, varies: bool, pooled: bool = True) -> tuple[str, ...]:
    if not varies:
        return (*data.notes, POINT)
    if pooled and not data.is_matched and pooling_misleads(moments_of(data)):
        return (*data.notes, _POOLING)
    return data.notes
