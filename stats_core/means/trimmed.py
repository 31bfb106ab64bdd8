"""Welch's tests on trimmed means, which outliers and skew disturb far less than plain means."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, Literal

from ..data.groups import GroupsLike, read, read_two
from ..data.moments import Moments
from ..descriptive.trimming import Trimmed
from ..distributions.f_beta import F
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..errors import UndefinedError, quoted
from ..exact.budget import Progress
from ..exact.monte_carlo import Resampler
from ..results.declaration import TRIMMED_MEANS, omnibus_test
from ..results.formatting import percent_text
from ..results.no_spread import spread_notes
from ..results.pvalue import from_log
from ..results.result import outcome
from ..results.trimmed import TrimmedAnovaResult, YuenResult
from ..special.arithmetic import ratio
from ..validation.numbers import Number, to_float
from ..validation.options import Alternative, check_choice, checked_confidence, checked_mu, oriented
from .cautions import trimmed_notes
from .standard_errors import interval_about, t_interval, welch_error
from .trimmed_bootstrap import TrimmedBootstrap
from .weights import Weighted

YuenMethod = Literal["t", "bootstrap"]
AnovaMethod = Literal["f", "bootstrap"]


@omnibus_test("independent", TRIMMED_MEANS)
def yuen_test(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    trim: Number = 0.2,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    method: YuenMethod = "t",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> YuenResult:
    """Test that two groups have trimmed means that differ by `mu`, whatever their spreads.

    ⌊trim·n⌋ values are cut from each end, and h remain. It is Welch's t test with the trimmed mean
    for m, the winsorized sum of squares over h(h − 1) for v/n, and h − 1 degrees of freedom in each
    group. "bootstrap" takes p and the interval from resamples of the centred groups.

    >>> yuen_test([1, 2, 3, 4, 90], [5, 6, 7, 8, 9]).difference
    -4.0

    Yuen (1974), Biometrika 61.
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, YuenMethod)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
    resampler, data = Resampler(resamples, seed, progress), read_two(x, y)
    trimmed = Trimmed(data, trim, "Yuen's test")
    moments = trimmed.moments
    difference, (se, df) = moments.difference(0, 1), welch_error(moments, 0, 1)
    gap = moments.difference_beyond(mu) if mu else difference
    t, law = ratio(gap, se), None

    def score(resample: Moments) -> float:
        error, _ = welch_error(resample, 0, 1)
        return oriented(resample.difference(0, 1) / error, alternative) if error else math.inf

    if method == "bootstrap" and se:
        bootstrap, interval = TrimmedBootstrap(trimmed, score, resampler, "t"), None
        p = bootstrap.pvalue(oriented(t, alternative))
        if confidence is not None:
            margin = bootstrap.critical(confidence) * se
            interval = interval_about(moments, difference, margin, confidence, alternative)
    else:
        law = StudentT(df)
        log_p = symmetric_log_p(law, t, alternative) if gap or se else 0.0
        removed = trimmed.removed_spread_notes(0, 1, "mann_whitney")
        p = from_log(log_p, removed or spread_notes(gap, se))
        interval = t_interval(moments, difference, se, df, confidence, alternative)
    cautions = trimmed_notes(moments.sizes, any(trimmed.cuts), "mann_whitney") if se else ()
    test, notes = titled("Yuen's test", trimmed, method), trimmed.notes + p.notes + cautions
    return YuenResult(
        **outcome(test, data, t, law, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        trim=trimmed.trim,
        trimmed_means=trimmed.means(),
        difference=moments.in_units(difference),
        standard_error=moments.in_units(se),
        interval=interval,
        mu=to_float(mu),
        alternative=alternative,
    )


@omnibus_test("independent", TRIMMED_MEANS)
def trimmed_anova(
    groups: GroupsLike,
    *,
    trim: Number = 0.2,
    method: AnovaMethod = "f",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> TrimmedAnovaResult:
    """Test that groups have equal trimmed means, whatever their spreads.

    It is Welch's ANOVA on the trimmed means and the errors of `yuen_test`. "bootstrap" refers the
    statistic to resamples of the centred groups, and keeps its level on small skewed groups.

    >>> trimmed_anova([[1, 2, 3, 4, 90], [5, 6, 7, 8, 9], [2, 4, 6, 9, 9]]).trimmed_means[:2]
    (3.0, 7.0)

    Wilcox (1995), British Journal of Mathematical and Statistical Psychology 48.
    """
    check_choice("method", method, AnovaMethod)
    resampler, data = Resampler(resamples, seed, progress), read(groups)
    name = "Trimmed-means ANOVA"
    trimmed = Trimmed(data, trim, name)
    moments = trimmed.moments
    if not all(moments.variances):
        raise UndefinedError(
            f"{name} needs spread in each group, and what trimming leaves of group "
            f"{quoted(data.labels[moments.variances.index(0)])} is constant. Use a smaller trim, "
            "or kruskal_wallis."
        )
    weighted, law = Weighted(moments, name), None
    statistic = weighted.welch()

    def score(resample: Moments) -> float:
        return Weighted(resample, name).welch() if all(resample.variances) else math.inf

    if method == "bootstrap":
        p = TrimmedBootstrap(trimmed, score, resampler, "f").pvalue(statistic)
    else:
        law = F(*weighted.welch_df())
        cautions = trimmed_notes(
            moments.sizes, any(trimmed.cuts), "kruskal_wallis", "trimmed_anova"
        )
        p = from_log(law.logsf(statistic), cautions)
    test, notes = titled(name, trimmed, method), trimmed.notes + p.notes
    return TrimmedAnovaResult(
        **outcome(test, data, statistic, law, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        trim=trimmed.trim,
        trimmed_means=trimmed.means(),
    )


def titled(test: str, trimmed: Trimmed, method: str = "") -> str:
    how = ", bootstrap" if method == "bootstrap" else ""
    return f"{test} ({percent_text(trimmed.trim)} cut from each end{how})"
