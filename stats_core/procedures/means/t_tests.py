"""The t tests: of one sample, of paired samples, and Student's and Welch's of two groups."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read_two
from ...data.matched import MatchedLike, read_one, read_pair
from ...data.moments import moments_of, within_df
from ...data.paired import Paired
from ...data.rounding import rounding_notes
from ...data.summary import Summary
from ...data.validation.numbers import Number, to_float
from ...data.validation.options import check_choice, checked_confidence, checked_mu
from ...distributions.normal_t import StudentT, symmetric_log_p
from ...errors import UndefinedError
from ...plain.base import Alternative
from ...results.base import Result, constant_notes, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.estimate import IntervalOrNone, estimate_table
from ...results.formatting import alternative_text, direction_text
from ...results.references import STUDENT_1908, WELCH_1947, cites
from ...results.rendering import Block
from ...special.arithmetic import FLOATS, ratio, sign
from .small_groups import pooling_notes, welch_notes
from .standard_errors import pooled_error, t_interval, welch_error

_WELCH, _POOLED = Advice("welch_t_test"), Advice("student_t_test")
_POOLED_OR_RANKS = Advice("student_t_test", "mann_whitney")


@dataclass(frozen=True)
class TTestResult(Result):
    """The result of a t test, whose statistic is t.

    It also has the fields of every `Result`.

    Attributes:
        difference: The difference of the means, first minus second; for one sample, its mean.
        standard_error: The standard error of the difference.
        interval: The confidence interval of the difference, or None if it was skipped.
        cohens_d: The difference less `mu`, over the pooled standard deviation, or over that of the
            paired differences.
        hedges_g: Cohen's d, corrected for its bias in small samples.
        mu: The difference under the null hypothesis.
        alternative: The alternative hypothesis.
        cohens_d_unpooled: For Welch's test, the difference less `mu`, over √((v₁ + v₂)/2). This d
            is the one that is printed, since the test does not pool the variances. Otherwise None.
    """

    difference: float
    standard_error: float
    interval: IntervalOrNone
    cohens_d: float
    hedges_g: float
    mu: float
    alternative: Alternative
    cohens_d_unpooled: float | None = None

    def _paper_effect(self) -> tuple[str, float]:
        unpooled = self.cohens_d_unpooled
        return "cohens_d", self.cohens_d if unpooled is None else unpooled

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _effect(self, data: Dataset) -> tuple[str, float] | None:
        if not data.is_matched:
            return None
        return "partial_eta_squared", 1 / (1 + ratio(self.df[0], self.statistic * self.statistic))

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        name = "difference" if self.k > 1 else "mean"
        effects = [("Cohen's d", self.cohens_d), ("Hedges' g", self.hedges_g)]
        if self.cohens_d_unpooled is not None:
            effects = [("Cohen's d, unpooled", self.cohens_d_unpooled)]
        return [
            estimate_table(direction, name, self.difference, self.interval, self.standard_error),
            self._figures("t", *effects),
            alternative_text(direction, self.alternative, self.mu),
        ]


@omnibus_test("independent", MEANS)
@cites(STUDENT_1908)
def student_t_test(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that two normal groups with one common variance have means that differ by `mu`.

    t = (m₁ − m₂ − μ) / √(MSW·(1/n₁ + 1/n₂)), on t(N − 2). Where the smaller group has the larger
    variance it has an inflated Type I error rate, and a note says so.

    Sample i has size nᵢ and mean mᵢ, N = n₁ + n₂, and MSW is the pooled variance.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        mu: The difference μ of the means under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the mean of x less that of y
            is above or below `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `TTestResult`.

    >>> round(student_t_test([4, 5, 7], [7, 7, 7]).pvalue, 4)
    0.1318
    """
    return _t_test(x, y, mu, alternative, confidence, pooled=True)


@omnibus_test("independent", MEANS)
@cites(WELCH_1947)
def welch_t_test(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that two normal groups have means that differ by `mu`, whatever their variances.

    t = (m₁ − m₂ − μ) / √(v₁/n₁ + v₂/n₂), on t with Satterthwaite's degrees of freedom.

    Sample i has size nᵢ, mean mᵢ and variance vᵢ.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        mu: The difference μ of the means under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the mean of x less that of y
            is above or below `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `TTestResult`.

    >>> round(welch_t_test([4, 5, 7], [7, 7, 7]).pvalue, 4)
    0.1994
    """
    return _t_test(x, y, mu, alternative, confidence, pooled=False)


def _t_test(
    x: GroupsLike,
    y: Iterable[Any] | None,
    mu: Any,
    alternative: Alternative,
    confidence: float | None,
    pooled: bool,
) -> TTestResult:
    check_choice("alternative", alternative, Alternative)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    test = "Student's t test" if pooled else "Welch's t test"
    return t_on_groups(test, read_two(x, y), mu, alternative, confidence, pooled=pooled)


def t_on_groups(
    test: str,
    data: Dataset,
    mu: Any,
    alternative: Alternative,
    confidence: float | None,
    pooled: bool,
) -> TTestResult:
    moments = moments_of(data)
    if not pooled:
        instead = _POOLED_OR_RANKS if moments.n > 2 else Advice("mann_whitney")
        moments.require_group_variances(test, constant=True, instead=instead)
    pooled_df = within_df(data, test, instead="mann_whitney")
    msw = moments.ss_within() / pooled_df
    se, df = (pooled_error(msw, *data.sizes), pooled_df) if pooled else welch_error(moments, 0, 1)
    difference = moments.difference(0, 1)
    excess = moments.difference_beyond(mu) if mu else difference
    t = ratio(excess, se)
    d = ratio(excess, math.sqrt(msw))
    distribution = StudentT(df)
    interval = t_interval(moments, difference, se, df, confidence, alternative)
    cautions = pooling_notes(moments, _WELCH) if pooled else welch_notes(data.sizes, _POOLED)
    return TTestResult(
        **outcome(
            test,
            data,
            t,
            distribution,
            constant_notes(excess, se) + cautions,
            log_pvalue=symmetric_log_p(distribution, t, alternative) if excess or se else 0.0,
        ),
        difference=moments.in_units(difference),
        standard_error=moments.in_units(se),
        interval=interval,
        cohens_d=d,
        hedges_g=d * hedges_factor(pooled_df) + 0.0 if se else d,
        mu=to_float(mu),
        alternative=alternative,
        cohens_d_unpooled=None if pooled else ratio(excess, math.sqrt(sum(moments.variances) / 2)),
    )


@cites(STUDENT_1908)
def one_sample_t_test(
    sample: Iterable[Any] | Summary,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that a normal sample has the mean `mu`.

    t = (m − μ) / (s/√n), on t(n − 1). `difference` is the mean itself, and the confidence interval
    is for it.

    The sample has size n, mean m and standard deviation s.

    Args:
        sample: Two or more values, or their `Summary`.
        mu: The mean μ under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the mean is above or below
            `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `TTestResult`.

    >>> round(one_sample_t_test([4, 5, 7, 8], mu=3).pvalue, 4)
    0.0462
    """
    check_choice("alternative", alternative, Alternative)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    if isinstance(sample, Summary):
        data = Dataset(("x",), (sample.n,), (), summaries=(sample,))
        data = data.noting(*rounding_notes(data))
    else:
        data = read_one(sample)
    return t_on_differences("One-sample t test", data, mu, alternative, confidence)


@omnibus_test("matched", MEANS)
@cites(STUDENT_1908)
def paired_t_test(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that the differences x − y within subjects, if normal, have the mean `mu`.

    It is `one_sample_t_test` on the differences, so Cohen's d is in units of their sd.

    Args:
        x, y: Two paired samples of equal length. Or x alone, as a `Matched` of two conditions.
        mu: The mean difference under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the mean of x − y is above or
            below `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `TTestResult`.

    >>> round(paired_t_test([14, 25, 37, 48], [13, 23, 33, 43]).pvalue, 4)
    0.0462
    """
    check_choice("alternative", alternative, Alternative)
    mu = checked_mu(mu)
    confidence = checked_confidence(confidence)
    return t_on_differences("Paired t test", read_pair(x, y), mu, alternative, confidence)


def t_on_differences(
    test: str,
    data: Dataset,
    mu: Any,
    alternative: Alternative,
    confidence: float | None,
    family: int = 1,
) -> TTestResult:
    """`family` is how many intervals must hold together."""
    n = data.n
    if n < 2:
        raise UndefinedError(
            Note(
                f"{test} needs two or more {'subjects' if data.is_matched else 'values'}, and "
                f"there {'is one' if n else 'is none'}. Collect more, or use ",
                Advice("sign_test"),
                ".",
            )
        )
    differences, excess = differences_and_excess(data, mu)
    moments = moments_of(differences)
    sd = math.sqrt(moments.variances[0])
    se = sd / math.sqrt(n)
    distribution = StudentT(n - 1)
    t, d = ratio(excess, se), ratio(excess, sd)
    mean = moments.mean(0)
    log_p = symmetric_log_p(distribution, t, alternative) if excess or se else 0.0
    cause = "Every subject has the same difference" if data.is_matched else "The sample is constant"
    return TTestResult(
        **outcome(test, data, t, distribution, constant_notes(excess, se, cause), log_pvalue=log_p),
        difference=mean,
        standard_error=moments.in_units(se),
        interval=t_interval(
            moments, to_float(moments.means[0]), se, n - 1, confidence, alternative, family
        ),
        cohens_d=d,
        hedges_g=d * hedges_factor(n - 1) + 0.0 if se else d,
        mu=to_float(mu),
        alternative=alternative,
    )


def differences_and_excess(data: Dataset, mu: Any) -> tuple[Dataset, float]:
    """Return the differences as one sample, and how far their mean lies beyond mu."""
    if data.summaries is None:
        data.require_finite()
        paired = Paired(data)
        if paired.is_level():
            beyond = paired.beyond(mu)[0]
            constant = paired.beyond(0)[0]
            return paired.as_sample([constant] * data.n), sign(beyond)
        data = paired.as_sample(paired.values)
    moments = moments_of(data)
    plain = not mu and type(moments.means[0]) is float
    return data, moments.means[0] if plain else moments.difference_beyond(mu)


def t_by_design(
    test: str,
    data: Dataset,
    confidence: float | None = None,
    *,
    mu: Any = 0,
    alternative: Alternative = "two-sided",
    pooled: bool = False,
) -> TTestResult:
    """The paired test for matched samples; for independent ones Welch's, or Student's."""
    if data.is_matched:
        return t_on_differences(test, data, mu, alternative, confidence)
    return t_on_groups(test, data, mu, alternative, confidence, pooled)


@lru_cache(maxsize=256)
def hedges_factor(df: int) -> float:
    """Return Γ(w/2) / (√(w/2)·Γ((w − 1)/2)), in a form that keeps its digits for any w."""
    if df == 1:
        return 0.0
    a, b = df / 2, (df - 1) / 2
    return math.exp(FLOATS.log_peak(b) - FLOATS.log_peak(a) + b * math.log1p(0.5 / b) - 0.5)
