"""The correlations, and the fitted line."""

from __future__ import annotations

import math
from typing import Any, Literal, NamedTuple

from ..._pickles import pickled_by_name
from ...data.dataset import as_exact
from ...data.validation.options import check_choice
from ...distributions.normal_t import NORMAL, StudentT, symmetric_log_p
from ...errors import DataError, StatsError, quoted
from ...plain.base import Alternative, oriented
from ...plain.correlation import fisher_interval
from ...plain.tails import critical_scores
from ...procedures.correlation.coefficient import CrossProducts
from ...procedures.correlation.kendall import Concordance
from ...procedures.correlation.pearson import linear_regression
from ...procedures.correlation.spearman import spearman_correlation
from ...procedures.exact.combinatorics import pairs_between
from ...special.arithmetic import ratio
from .arguments import (
    NanPolicy,
    Samples,
    are_finite,
    cannot,
    level_of,
    samples_of,
    side_of,
    values_of,
)
from .arrays import answers_in_kind
from .results import ConfidenceInterval, SignificanceResult

_LARGEST_FACTORIAL = 180  # beyond it, n/n! underflows
_MOST_EXACT = 33  # pairs, under SciPy's method="auto"


class CorrelationTuple(SignificanceResult):
    """It unpacks as (statistic, pvalue)."""

    @property
    def correlation(self) -> float:
        return self.statistic

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), "correlation": self.statistic}


class PearsonRResult(CorrelationTuple):
    """It unpacks as (statistic, pvalue)."""

    _n: int
    _alternative: Alternative

    @answers_in_kind
    def confidence_interval(
        self, confidence_level: float = 0.95, method: None = None
    ) -> ConfidenceInterval:
        if method is not None:
            raise cannot(f"method={quoted(method)}", "Use stats_core.bootstrap")
        level, r = level_of(confidence_level), float(self.statistic)
        variance = ratio(1, max(self._n - 3, 0))
        scores = critical_scores(level, self._alternative)
        return ConfidenceInterval(*fisher_interval(r, variance, scores))


@pickled_by_name
class _Line(NamedTuple):
    slope: float
    intercept: float
    rvalue: float
    pvalue: float
    stderr: float


class LinregressResult(_Line):
    """It unpacks as (slope, intercept, rvalue, pvalue, stderr)."""

    intercept_stderr: float

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), "intercept_stderr": self.intercept_stderr}


@answers_in_kind
def pearsonr(
    x: Any,
    y: Any,
    *,
    alternative: Alternative = "two-sided",
    method: None = None,
    axis: int | None = 0,
) -> PearsonRResult:
    """`pearson_correlation`."""
    if method is not None:
        raise cannot(f"method={quoted(method)}", "Use stats_core.permutation_test")
    side, (x, y) = side_of(alternative), _equally_long(x, y)
    if len(x) < 2:
        raise DataError(
            "A correlation needs two or more pairs, and x and y must have length at least 2."
        )
    result = PearsonRResult(*_pearson(samples_of(x, y, axis=axis, paired=True), side))
    result._n, result._alternative = len(x), side
    return result


@answers_in_kind
def pointbiserialr(
    x: Any,
    y: Any,
    *,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> CorrelationTuple:
    """`pearson_correlation`, where x is binary."""
    pairs = samples_of(
        *_equally_long(x, y), axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True
    )
    return CorrelationTuple(*_pearson(pairs, "two-sided"))


@answers_in_kind
def spearmanr(
    a: Any,
    b: Any = None,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    alternative: Alternative = "two-sided",
) -> CorrelationTuple:
    """`spearman_correlation` with method="t"."""
    if b is None:
        raise cannot("a table of variables", "Call spearmanr on each two of its columns")
    side = side_of(alternative)
    pairs = samples_of(*_equally_long(a, b), axis=axis, nan_policy=nan_policy, paired=True)
    if not _both_vary(pairs):
        return CorrelationTuple(math.nan, math.nan)
    if len(pairs[0]) == 2:
        return CorrelationTuple(Concordance(*pairs).tau_b, math.nan)
    result = spearman_correlation(*pairs, alternative=side, confidence=None, method="t")
    return CorrelationTuple(result.coefficient, result.pvalue)


@answers_in_kind
def kendalltau(
    x: Any,
    y: Any,
    *,
    nan_policy: NanPolicy = "propagate",
    method: str = "auto",
    variant: str = "b",
    alternative: Alternative = "two-sided",
    axis: int | None = None,
    keepdims: bool = False,
) -> CorrelationTuple:
    """`kendall_tau`, with SciPy's rule for when p is exact, and with Stuart's τ-c."""
    check_choice("method", method, Literal["auto", "asymptotic", "exact"])
    check_choice("variant", variant, Literal["b", "c"])
    side = side_of(alternative)
    samples = samples_of(
        *_equally_long(x, y), axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True
    )
    if not _both_vary(samples):
        return CorrelationTuple(math.nan, math.nan)
    pairs, n = Concordance(*samples), len(samples[0])
    tau = pairs.tau_b
    if variant == "c":
        levels = min(len(pairs.x_blocks), len(pairs.y_blocks))
        tau = 2 * pairs.s * levels / (n**2 * (levels - 1))
    if method == "exact" and pairs.has_ties:
        raise StatsError(
            "Ties found, which this exact method refuses. stats_core.kendall_tau takes them."
        )
    is_nearly_perfect = abs(pairs.s) >= pairs_between(pairs.x_blocks) - 2
    is_cheap = not pairs.has_ties and (n <= _MOST_EXACT or is_nearly_perfect)
    if method == "exact" or (method == "auto" and is_cheap):
        if is_nearly_perfect and n > _LARGEST_FACTORIAL:
            return CorrelationTuple(tau, 0.0 if oriented(tau, side) > 0 else 1.0)
        return CorrelationTuple(tau, pairs.exact_pvalue(side).value)
    return CorrelationTuple(tau, math.exp(symmetric_log_p(NORMAL, pairs.z, side)))


@answers_in_kind
def linregress(
    x: Any,
    y: Any,
    alternative: Alternative = "two-sided",
    *,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> LinregressResult:
    """`linear_regression`."""
    side = side_of(alternative)
    pairs = samples_of(
        *_equally_long(x, y), axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True
    )
    *figures, intercept_error = _line(pairs, side)
    result = LinregressResult(*figures)
    result.intercept_stderr = intercept_error
    return result


def _line(pairs: Samples, side: Alternative) -> tuple[float, ...]:
    """Return the fields of a `LinregressResult`."""
    if not are_finite(pairs) or len(pairs[0]) < 2:
        return (math.nan,) * 6
    x, y = pairs
    if min(x) == max(x):
        raise DataError("Cannot calculate a linear regression if all x values are identical.")
    if min(y) == max(y):
        pvalue, error = (1.0, 0.0) if len(x) == 2 else (math.nan, math.nan)
        return 0.0, float(y[0]), math.nan, pvalue, error, error
    if len(x) == 2:  # counted twice, they give the same line, without any error
        x, y, side = 2 * x, 2 * y, "two-sided"
    line = linear_regression(x, y, alternative=side, confidence=None)
    r = math.copysign(math.sqrt(line.r_squared), line.slope)
    return (
        line.slope,
        line.intercept,
        r,
        line.pvalue,
        line.standard_error,
        line.intercept_standard_error,
    )


def _equally_long(x: Any, y: Any) -> Samples:
    x, y = values_of(x), values_of(y)
    if len(x) != len(y):
        raise DataError(
            f"x and y must have the same length, and have {len(x)} and {len(y)} values."
        )
    return [x, y]


def _both_vary(samples: Samples) -> bool:
    return bool(samples) and all(min(sample) < max(sample) for sample in samples)


def _pearson(pairs: Samples, side: Alternative) -> tuple[float, float]:
    if not (are_finite(pairs) and _both_vary(pairs)):
        return math.nan, math.nan
    exact, _ = as_exact(list(map(tuple, pairs)))
    sums = CrossProducts(*exact)
    if sums.n == 2:
        return sums.r, 1.0
    return sums.r, math.exp(symmetric_log_p(StudentT(sums.n - 2), sums.t, side))
