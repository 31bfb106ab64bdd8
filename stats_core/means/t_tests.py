"""The t tests: of one sample, of paired samples, and Student's and Welch's of two groups."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read_two
from ..data.matched import MatchedLike, read_one, read_pair
from ..data.moments import Moments, moments_of, within_df
from ..data.rounding import rounding_notes
from ..data.summary import Summary
from ..descriptive.paired import Paired
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..errors import UndefinedError
from ..results.base import Result, constant_notes, outcome
from ..results.declaration import MEANS, omnibus_test
from ..results.estimate import IntervalOrNone, estimate_table
from ..results.formatting import alternative_text, direction_text
from ..results.rendering import Block
from ..special.arithmetic import FLOATS, ratio, sign
from ..validation.numbers import Number, to_float
from ..validation.options import Alternative, check_choice, checked_confidence, checked_mu
from .small_groups import pooling_notes, welch_notes
from .standard_errors import pooled_error, t_interval, welch_error


@dataclass(frozen=True)
class TTestResult(Result):
    """A result with the difference of two means, first minus second, or with one mean."""

    difference: float
    standard_error: float
    interval: IntervalOrNone
    cohens_d: float
    hedges_g: float
    mu: float
    alternative: Alternative

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _effect(self, data: Dataset) -> tuple[str, float] | None:
        if not data.is_matched:
            return None
        return "partial_eta_squared", 1 / (1 + ratio(self.df[0], self.statistic * self.statistic))

    def _body(self) -> list[Block]:
        direction, name = direction_text(*self.labels), "difference" if self.k > 1 else "mean"
        return [
            estimate_table(direction, name, self.difference, self.interval, self.standard_error),
            self._figures("t", ("Cohen's d", self.cohens_d), ("Hedges' g", self.hedges_g)),
            alternative_text(direction, self.alternative, self.mu),
        ]


@omnibus_test("independent", MEANS)
def student_t_test(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that two normal groups with one common variance have means that differ by `mu`.

    t = (m₁ − m₂ − μ) / √(MSW·(1/n₁ + 1/n₂)), on t(N − 2). Where the smaller group has the
    larger variance it has an inflated Type I error rate, and a note says so.

    >>> round(student_t_test([4, 5, 7], [7, 7, 7]).pvalue, 4)
    0.1318

    Student (1908), Biometrika 6.
    """
    return _t_test(x, y, mu, alternative, confidence, pooled=True)


@omnibus_test("independent", MEANS)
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

    >>> round(welch_t_test([4, 5, 7], [7, 7, 7]).pvalue, 4)
    0.1994

    Welch (1947), Biometrika 34.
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
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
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
        instead = "student_t_test or mann_whitney" if moments.n > 2 else "mann_whitney"
        moments.require_group_variances(test, constant=True, instead=instead)
    pooled_df = within_df(data, test, instead="mann_whitney")
    msw = moments.ss_within() / pooled_df
    se, df = (pooled_error(msw, *data.sizes), pooled_df) if pooled else welch_error(moments, 0, 1)
    difference = moments.difference(0, 1)
    excess = moments.difference_beyond(mu) if mu else difference
    t, d, distribution = ratio(excess, se), ratio(excess, math.sqrt(msw)), StudentT(df)
    interval = t_interval(moments, difference, se, df, confidence, alternative)
    if pooled:
        cautions = pooling_notes(moments, "welch_t_test")
    else:
        cautions = welch_notes(data.sizes, "student_t_test")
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
    )


def one_sample_t_test(
    sample: Iterable[Any] | Summary,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that a normal sample has the mean `mu`.

    t = (m − μ) / (s/√n), on t(n − 1). `difference` is the mean itself, and the interval is for it.

    >>> round(one_sample_t_test([4, 5, 7, 8], mu=3).pvalue, 4)
    0.0462

    Student (1908), Biometrika 6.
    """
    check_choice("alternative", alternative, Alternative)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
    if isinstance(sample, Summary):
        data = Dataset(("x",), (sample.n,), (), summaries=(sample,))
        data = data.noting(*rounding_notes(data))
    else:
        data = read_one(sample)
    return t_on_differences("One-sample t test", data, mu, alternative, confidence)


@omnibus_test("matched", MEANS)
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

    >>> round(paired_t_test([14, 25, 37, 48], [13, 23, 33, 43]).pvalue, 4)
    0.0462

    Student (1908), Biometrika 6.
    """
    check_choice("alternative", alternative, Alternative)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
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
            f"{test} needs two or more {'subjects' if data.is_matched else 'values'}, and there "
            f"{'is one' if n else 'is none'}. Collect more, or use sign_test."
        )
    moments, excess = _moments_and_excess(data, mu)
    sd = math.sqrt(moments.variances[0])
    se, distribution = sd / math.sqrt(n), StudentT(n - 1)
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


def _moments_and_excess(data: Dataset, mu: Any) -> tuple[Moments, float]:
    """Return the moments of the differences, and how far their mean lies beyond mu."""
    if data.summaries is None:
        data.require_finite()
        paired = Paired(data)
        if paired.is_level():
            beyond, constant = paired.beyond(mu)[0], paired.beyond(0)[0]
            return moments_of(paired.as_sample([constant] * data.n)), sign(beyond)
        data = paired.as_sample(paired.values)
    moments = moments_of(data)
    plain = not mu and type(moments.means[0]) is float
    return moments, moments.means[0] if plain else moments.difference_beyond(mu)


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


def hedges_factor(df: int) -> float:
    """Return Γ(w/2) / (√(w/2)·Γ((w − 1)/2)), in a form that keeps its digits for any w."""
    if df == 1:
        return 0.0
    a, b = df / 2, (df - 1) / 2
    return math.exp(FLOATS.log_peak(b) - FLOATS.log_peak(a) + b * math.log1p(0.5 / b) - 0.5)
