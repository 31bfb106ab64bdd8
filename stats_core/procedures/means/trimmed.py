"""Welch's tests on trimmed means, which outliers and skew disturb far less than plain means."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read, read_two
from ...data.moments import Moments, moments_of
from ...data.rounding import OF_A_STATISTIC
from ...data.validation.numbers import Number, to_float
from ...data.validation.options import as_printed, check_choice, checked_confidence, checked_mu
from ...distributions.f_beta import F
from ...distributions.normal_t import StudentT, symmetric_log_p
from ...errors import UndefinedError, quoted
from ...plain.base import Alternative, complement, oriented
from ...results.base import Result, constant_notes, outcome
from ...results.declaration import TRIMMED_MEANS, omnibus_test
from ...results.estimate import Difference, IntervalOrNone, estimate_table
from ...results.formatting import alternative_text, column_format, direction_text, percent_text
from ...results.pvalue import PValue, from_log
from ...results.references import WILCOX_2012, YUEN_1974, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio
from ..exact.budget import Cost, Progress
from ..exact.monte_carlo import Resampler
from .small_groups import trimmed_notes
from .standard_errors import interval_about, t_interval, welch_error
from .trimming import Trimmed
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
    """The result of `trimmed_anova`, whose statistic is F.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        trim: The proportion that was cut from each end of each group.
        trimmed_means: Each group's trimmed mean.
    """

    _short_name = "trimmed-means ANOVA"
    _symbol = "F"

    def _body(self) -> list[Block]:
        return [self._figures("F"), self._means_table()]


@dataclass(frozen=True)
class YuenResult(_TrimmedResult):
    """The result of `yuen_test`, whose statistic is t.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        trim: The proportion that was cut from each end of each group.
        trimmed_means: Each group's trimmed mean.
        difference: The difference of the trimmed means, first minus second.
        standard_error: The standard error of the difference.
        interval: The confidence interval of the difference, or None if it was skipped.
        mu: The difference under the null hypothesis.
        alternative: The alternative hypothesis.
    """

    difference: float
    standard_error: float
    interval: IntervalOrNone
    mu: float
    alternative: Alternative

    _short_name = "Yuen's test"
    _symbol = "t"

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
@cites(YUEN_1974)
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
    """Test that two groups have trimmed means that differ by `mu`, whatever their variances.

    Of a group's n values, ⌊trim·n⌋ are cut from each end, and h remain. It is Welch's t test on the
    trimmed means, in which a group's squared standard error is its winsorized sum of squares over
    h(h − 1), on h − 1 degrees of freedom.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        trim: The proportion of values to cut from each end of each group, from 0 to under 0.5.
        mu: The difference of the trimmed means under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the trimmed mean of x less
            that of y is above or below `mu`.
        confidence: The level of the confidence interval, or None to skip it.
        method: "t", or "bootstrap" to take p and the confidence interval from resamples of the
            centered groups.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `YuenResult`.

    >>> yuen_test([1, 2, 3, 4, 90], [5, 6, 7, 8, 9]).difference
    -4.0
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, YuenMethod)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    resampler = Resampler(resamples, seed, progress)
    data = read_two(x, y)
    trimmed = Trimmed(data, trim, "Yuen's test")
    moments = trimmed.moments
    difference = moments.difference(0, 1)
    se, df = welch_error(moments, 0, 1)
    excess = moments.difference_beyond(mu) if mu else difference
    t = ratio(excess, se)
    distribution = None

    def score(resample: Moments) -> float:
        error, _ = welch_error(resample, 0, 1)
        return oriented(resample.difference(0, 1) / error, alternative) if error else math.inf

    if method == "bootstrap" and se:
        bootstrap = TrimmedBootstrap(trimmed, score, resampler, "t")
        interval = None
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
    test = titled("Yuen's test", trimmed, method)
    notes = trimmed.notes + p.notes + cautions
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
@cites(WILCOX_2012)
def trimmed_anova(
    groups: GroupsLike,
    *,
    trim: Number = 0.2,
    method: AnovaMethod = "f",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> TrimmedAnovaResult:
    """Test that groups have equal trimmed means, whatever their variances.

    It is Welch's ANOVA on the trimmed means, with the standard errors of `yuen_test`.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        trim: The proportion of values to cut from each end of each group, from 0 to under 0.5.
        method: "f" refers the statistic to the F distribution. "bootstrap" refers it to resamples
            of the centered groups, and keeps its Type I error rate on small skewed groups.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `TrimmedAnovaResult`.

    >>> trimmed_anova([[1, 2, 3, 4, 90], [5, 6, 7, 8, 9], [2, 4, 6, 9, 9]]).trimmed_means[:2]
    (3.0, 7.0)
    """
    check_choice("method", method, AnovaMethod)
    resampler = Resampler(resamples, seed, progress)
    data = read(groups)
    name = "Trimmed-means ANOVA"
    trimmed = Trimmed(data, trim, name)
    moments = trimmed.moments
    if not all(moments.variances):
        raise UndefinedError(
            Note(
                f"{name} needs variation in each group, and what trimming leaves of group "
                f"{quoted(data.labels[moments.variances.index(0)])} is constant. Use a smaller "
                "trim, or ",
                Advice("kruskal_wallis"),
                ".",
            )
        )
    weighted = Weighted(moments, name)
    distribution = None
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
    test = titled(name, trimmed, method)
    notes = trimmed.notes + p.notes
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
        resampler.require(each, f"resamples of {n} values", Advice(method=approximate))
        self._resampler, self._instead = resampler, approximate
        self._scores = sorted(score(trimmed.resampled(resampler.draw)) for _ in resampler.rounds())

    def pvalue(self, seen: float) -> PValue:
        least = seen if math.isinf(seen) else seen - OF_A_STATISTIC * (1 + abs(seen))
        p = self._resampler.pvalue(sum(score >= least for score in self._scores), "resamples")
        flat = self._scores.count(math.inf) / len(self._scores)
        if flat < 0.01:
            return p
        note = Note(
            f"{percent_text(flat, 2)} of the resamples had no variation and count as extreme, "
            "so p cannot be smaller than that. Use a smaller trim, or ",
            Advice(method=self._instead),
            ".",
        )
        return p._replace(notes=(*p.notes, note))

    def critical(self, confidence: float) -> float:
        """Return the score beyond which p is at most 1 − confidence."""
        rank = math.floor(as_printed(complement(confidence)) * (1 + len(self._scores)))
        return self._scores[-min(rank, len(self._scores))] if rank else math.inf
