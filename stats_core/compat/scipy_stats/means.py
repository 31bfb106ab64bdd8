"""The tests on means."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from ..._pickles import pickled_by_name
from ...data.dataset import Dataset
from ...data.groups import read
from ...distributions.normal_t import critical_t_for
from ...errors import StatsError, quoted
from ...plain.base import Alternative
from ...procedures.means.fisher_anova import fisher_anova
from ...procedures.means.normalised_anovas import alexander_govern_anova
from ...procedures.means.t_tests import TTestResult, one_sample_t_test, paired_t_test, t_on_groups
from ...procedures.means.trimming import Trimmed
from ...procedures.means.welch_anova import welch_anova
from .arguments import (
    NanPolicy,
    Samples,
    are_finite,
    cannot,
    flag_of,
    if_finite,
    level_of,
    number_of,
    samples_of,
    side_of,
)
from .arrays import answers_in_kind
from .results import UNDEFINED, ConfidenceInterval, SignificanceResult, attempt, significance


class TtestResult(SignificanceResult):
    """It unpacks as (statistic, pvalue)."""

    df: float
    _test: TTestResult | None

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), "df": self.df}

    @answers_in_kind
    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        level = level_of(confidence_level)
        test = self._test
        if test is None:
            return ConfidenceInterval(math.nan, math.nan)
        error, side = test.standard_error, test.alternative
        margin = error and error * critical_t_for(test.df[0], level, side)
        return ConfidenceInterval(
            -math.inf if side == "less" else test.difference - margin,
            math.inf if side == "greater" else test.difference + margin,
        )


@pickled_by_name
@dataclass
class AlexanderGovernResult:
    statistic: float
    pvalue: float


class _Summary(NamedTuple):
    """Unlike a `Summary` it is exact, and goes with a size that may be fractional."""

    mean: Fraction
    variance: Fraction


@answers_in_kind
def ttest_ind(
    a: Any,
    b: Any,
    *,
    axis: int | None = 0,
    equal_var: bool = True,
    nan_policy: NanPolicy = "propagate",
    alternative: Alternative = "two-sided",
    trim: float = 0,
    method: None = None,
    keepdims: bool = False,
) -> TtestResult:
    """`student_t_test`, or `welch_t_test`; with `trim`, on trimmed means."""
    if method is not None:
        raise cannot(f"method={quoted(method)}", "Use stats_core.permutation_test")
    if not 0 <= number_of(trim, "trim") < 0.5:
        raise StatsError(f"trim must be from 0 to under 0.5; got {quoted(trim)}.")
    side = side_of(alternative)
    samples = samples_of(a, b, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    cuts = [int(trim * len(sample)) for sample in samples]
    df = sum(map(len, samples)) - 2 * sum(cuts) - 2 if equal_var else 1
    if any(cuts):
        samples = list(map(_winsorized, samples, cuts))

    def test(samples: Samples) -> TTestResult:
        data = _trimmed(read(samples), trim, cuts) if any(cuts) else read(samples)
        return t_on_groups("The t test", data, 0, side, None, flag_of(equal_var, "equal_var"))

    return _t_result(test, samples, df, fixed_df=flag_of(equal_var, "equal_var"))


@answers_in_kind
def ttest_ind_from_stats(
    mean1: float,
    std1: float,
    nobs1: float,
    mean2: float,
    std2: float,
    nobs2: float,
    equal_var: bool = True,
    alternative: Alternative = "two-sided",
) -> SignificanceResult:
    """`student_t_test` or `welch_t_test`, from summaries."""
    side = side_of(alternative)
    given = [[mean1, std1, nobs1], [mean2, std2, nobs2]]
    groups = [[number_of(value, "Each summary") for value in summary] for summary in given]
    if not all(math.isfinite(mean + sd + n) and n >= 1 for mean, sd, n in groups):
        return UNDEFINED
    summaries = [_Summary(Fraction(mean), Fraction(sd) ** 2) for mean, sd, _ in groups]
    sizes: tuple[Any, ...] = tuple(n for *_, n in groups)
    data = Dataset((0, 1), sizes, (), summaries=summaries)
    pooled = flag_of(equal_var, "equal_var")
    result = _t_result(lambda _: t_on_groups("The t test", data, 0, side, None, pooled), groups, 0)
    return SignificanceResult(*result)


@answers_in_kind
def ttest_rel(
    a: Any,
    b: Any,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    alternative: Alternative = "two-sided",
    *,
    keepdims: bool = False,
) -> TtestResult:
    """`paired_t_test`."""
    samples = samples_of(a, b, axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True)
    test = partial(paired_t_test, alternative=side_of(alternative), confidence=None)
    return _t_result(test, samples, sum(map(len, samples[:1])) - 1)


@answers_in_kind
def ttest_1samp(
    a: Any,
    popmean: float,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    alternative: Alternative = "two-sided",
    *,
    keepdims: bool = False,
) -> TtestResult:
    """`one_sample_t_test`."""
    side = side_of(alternative)
    samples = samples_of(a, popmean, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    if samples and len(samples[1]) > 1:
        raise cannot("several values in popmean", "Call the function for each")

    def test(given: Samples) -> TTestResult:
        return one_sample_t_test(given[0], mu=given[1][0], alternative=side, confidence=None)

    return _t_result(test, samples, sum(map(len, samples[:1])) - 1)


@answers_in_kind
def f_oneway(
    *samples: Any,
    axis: int | None = 0,
    equal_var: bool = True,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> SignificanceResult:
    """`fisher_anova`, or `welch_anova`."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    if not are_finite(groups):
        return UNDEFINED
    found = significance(fisher_anova if flag_of(equal_var, "equal_var") else welch_anova, groups)
    if found is UNDEFINED and math.isinf(significance(fisher_anova, groups).statistic):
        return SignificanceResult(math.inf, math.nan)  # Welch's degrees of freedom are 0/0
    return found


@answers_in_kind
def alexandergovern(
    *samples: Any, nan_policy: NanPolicy = "propagate", axis: int | None = 0, keepdims: bool = False
) -> AlexanderGovernResult:
    """`alexander_govern_anova`."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    return AlexanderGovernResult(*significance(alexander_govern_anova, if_finite(groups)))


def _t_result(
    test: Callable[[Samples], TTestResult], samples: Samples, df: float, fixed_df: bool = True
) -> TtestResult:
    """`df` stands wherever the degrees of freedom are not estimated, or cannot be."""
    ours = attempt(test, if_finite(samples))
    if ours is None or not (ours.statistic or ours.standard_error):
        result = TtestResult(*UNDEFINED)
    else:
        result = TtestResult(ours.statistic, ours.pvalue)
    result._test = ours
    result.df = float(df) if samples else math.nan
    if ours and ours.standard_error and not fixed_df:
        result.df = ours.df[0]
    return result


def _winsorized(values: list[Any], cut: int) -> list[Any]:
    """This changes no trimmed statistic, and takes out the infinities that are trimmed."""
    kept = sorted(values)[cut : len(values) - cut]
    return kept + [kept[0], kept[-1]] * cut


def _trimmed(data: Dataset, trim: float, cuts: list[int]) -> Dataset:
    moments = Trimmed(data, trim, "The t test", cuts).moments
    unit = moments.unit
    summaries = [
        _Summary((Fraction(mean) + Fraction(residue)) * unit, Fraction(variance) * unit**2)
        for mean, residue, variance in zip(moments.means, moments.residues, moments.variances)
    ]
    return Dataset(data.labels, moments.sizes, (), summaries=summaries)
