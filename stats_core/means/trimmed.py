"""Welch's tests on trimmed means, which outliers and skew disturb far less than plain means."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read, read_two
from ..data.moments import Moments, moments_of
from ..data.rounding import OF_A_STATISTIC
from ..descriptive.trimming import Trimmed
from ..distributions.f_beta import F
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..errors import UndefinedError, quoted
from ..exact.budget import Cost, Progress
from ..exact.monte_carlo import Resampler
from ..results.base import Result, constant_notes, outcome
from ..results.declaration import TRIMMED_MEANS, omnibus_test
from ..results.estimate import Difference, IntervalOrNone, estimate_table
from ..results.formatting import alternative_text, column_format, direction_text, percent_text
from ..results.pvalue import PValue, from_log
from ..results.rendering import Block, Table
from ..special.arithmetic import ratio
from ..validation.numbers import Number, to_float
from ..validation.options import (
    Alternative,
    as_printed,
    check_choice,
    checked_confidence,
    checked_mu,
    complement,
    oriented,
)
from .small_groups import trimmed_notes
from .standard_errors import interval_about, t_interval, welch_error
from .welch_anova import Weighted

YuenMethod = Literal["t", "bootstrap"]
AnovaMethod = Literal["f", "bootstrap"]


@dataclass(frozen=True)
class _TrimmedResult(Result):
    method: str
    trim: float
    trimmed_means: tuple[float, ...]

    def _effect(self, data: Dataset) -> tuple[str, float]:
        winsorized = Trimmed(data, self.trim, self.test).winsorized()
        return "winsorized_eta_squared", moments_of(winsorized).eta_squared()

    def _means_table(self) -> Table:
        means = self.trimmed_means
        write = column_format(means, max(means) - min(means))
        return Table(["group", "trimmed mean"], zip(self.labels, map(write, means)))


@dataclass(frozen=True)
class TrimmedAnovaResult(_TrimmedResult):
    """A result with each group's mean after the share `trim` was cut from both its ends."""

    _name = "trimmed-means ANOVA"

    def _body(self) -> list[Block]:
        return [self._figures("F"), self._means_table()]


@dataclass(frozen=True)
class YuenResult(_TrimmedResult):
    """A result with the difference of two trimmed means, first minus second."""

    difference: float
    standard_error: float
    interval: IntervalOrNone
    mu: float
    alternative: Alternative

    _name = "Yuen's test"

    def _difference_estimate(self) -> Difference:
        return Difference(self.difference, self.interval)

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        return [
            self._means_table(),
            estimate_table(
                direction, "difference", self.difference, self.interval, self.standard_error
            ),
            self._figures("t"),
            alternative_text(direction, self.alternative, self.mu),
        ]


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
    group. "bootstrap" takes p and the interval from resamples of the centered groups.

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
    excess = moments.difference_beyond(mu) if mu else difference
    t, distribution = ratio(excess, se), None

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
        distribution = StudentT(df)
        log_p = symmetric_log_p(distribution, t, alternative) if excess or se else 0.0
        removed = trimmed.removed_variation_notes(0, 1, "mann_whitney")
        p = from_log(log_p, removed or constant_notes(excess, se))
        interval = t_interval(moments, difference, se, df, confidence, alternative)
    cautions = trimmed_notes(moments.sizes, any(trimmed.cuts), "mann_whitney") if se else ()
    test, notes = titled("Yuen's test", trimmed, method), trimmed.notes + p.notes + cautions
    return YuenResult(
        **outcome(test, data, t, distribution, notes, log_pvalue=p.log, pvalue=p.value),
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
    statistic to resamples of the centered groups, and keeps its level on small skewed groups.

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
            f"{name} needs variation in each group, and what trimming leaves of group "
            f"{quoted(data.labels[moments.variances.index(0)])} is constant. Use a smaller trim, "
            "or kruskal_wallis."
        )
    weighted, distribution = Weighted(moments, name), None
    statistic = weighted.welch()

    def score(resample: Moments) -> float:
        return Weighted(resample, name).welch() if all(resample.variances) else math.inf

    if method == "bootstrap":
        p = TrimmedBootstrap(trimmed, score, resampler, "f").pvalue(statistic)
    else:
        distribution = F(*weighted.welch_df())
        cautions = trimmed_notes(
            moments.sizes, any(trimmed.cuts), "kruskal_wallis", "trimmed_anova"
        )
        p = from_log(distribution.logsf(statistic), cautions)
    test, notes = titled(name, trimmed, method), trimmed.notes + p.notes
    return TrimmedAnovaResult(
        **outcome(test, data, statistic, distribution, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        trim=trimmed.trim,
        trimmed_means=trimmed.means(),
    )


def titled(test: str, trimmed: Trimmed, method: str = "") -> str:
    how = ", bootstrap" if method == "bootstrap" else ""
    return f"{test} ({percent_text(trimmed.trim)} cut from each end{how})"


class TrimmedBootstrap:
    """A large `score` speaks against the null hypothesis. It is inf for a constant resample."""

    def __init__(
        self,
        trimmed: Trimmed,
        score: Callable[[Moments], float],
        resampler: Resampler,
        approximate: str,
    ) -> None:
        n = trimmed.moments.n + 2 * sum(trimmed.cuts)
        each = Cost(5e-6 * (2 + trimmed.moments.k) + 1e-7 * n * (1 + math.log10(n) / 2), 100 * n)
        resampler.require(each, f"resamples of {n} values", f'method="{approximate}"')
        self._resampler, self._instead = resampler, approximate
        self._scores = sorted(score(trimmed.resampled(resampler.draw)) for _ in resampler.rounds())

    def pvalue(self, seen: float) -> PValue:
        least = seen if math.isinf(seen) else seen - OF_A_STATISTIC * (1 + abs(seen))
        p = self._resampler.pvalue(sum(score >= least for score in self._scores), "resamples")
        flat = self._scores.count(math.inf) / len(self._scores)
        if flat < 0.01:
            return p
        note = (
            f"{percent_text(flat, 2)} of the resamples had no variation and count as extreme, so p "
            f'cannot be smaller than that. Use a smaller trim, or method="{self._instead}".'
        )
        return p._replace(notes=(*p.notes, note))

    def critical(self, confidence: float) -> float:
        """Return the score beyond which p is at most 1 − confidence."""
        rank = math.floor(as_printed(complement(confidence)) * (1 + len(self._scores)))
        return self._scores[-min(rank, len(self._scores))] if rank else math.inf
