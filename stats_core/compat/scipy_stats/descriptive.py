"""The descriptions of one sample."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ..._pickles import pickled_by_name
from ...data.dataset import as_exact
from ...data.matched import read_one
from ...data.moments import moments_of
from ...data.rounding import rounding_error
from ...data.validation.numbers import to_float
from ...data.validation.options import check_choice
from ...distributions.normal_t import NORMAL
from ...errors import DataError, StatsError, quoted
from ...results.pvalue import log_or_minus_inf
from ...special.arithmetic import ratio, root_of_ratio, sign
from .arguments import NanPolicy, are_finite, flag_of, number_of, samples_of, values_of
from .arrays import Array, answers_in_kind

Interpolation = Literal["linear", "lower", "higher", "midpoint", "nearest"]


@pickled_by_name
class DescribeResult(NamedTuple):
    nobs: int
    minmax: tuple[Any, Any]
    mean: float
    variance: float
    skewness: float
    kurtosis: float


class _Deviations:
    """The exact deviations of finite values from their mean, in a unit of their own."""

    def __init__(self, values: Sequence[Any]) -> None:
        (whole,), denominator = as_exact([tuple(values)])
        self.n, total = len(whole), sum(whole)
        self.values = [self.n * value - total for value in whole]
        self.unit = self.n * denominator
        self.squares = self.power_sum(2)

    def power_sum(self, power: int) -> Any:
        return sum(deviation**power for deviation in self.values)


def _sample(a: Any, axis: int | None, nan_policy: NanPolicy, keepdims: bool = False) -> list[Any]:
    """Return no values at all where the result is NaN."""
    (values,) = samples_of(a, axis=axis, nan_policy=nan_policy, keepdims=keepdims) or [[]]
    return values


def _varies(values: list[Any]) -> bool:
    """As in SciPy, floats that differ only by rounding are constant."""
    if not (values and are_finite([values])):
        return False
    low, high = min(values), max(values)
    return bool(
        high - low > (rounding_error(max(-low, high)) if type(low) is type(high) is float else 0)
    )


def _mean(values: list[Any]) -> float:
    if not (values and are_finite([values])):
        return float(sum(values)) if values else math.nan
    (whole,), denominator = as_exact([tuple(values)])
    return ratio(sum(whole), len(values) * denominator)


def _over_df(squares: Any, df: float, unit: int) -> float:
    """Return a sum of squares over its degrees of freedom, where 0/0 is NaN."""
    if df <= 0:
        return math.inf if squares else math.nan
    return ratio(squares, Fraction(df) * unit**2)


@answers_in_kind
def describe(
    a: Any,
    axis: int | None = 0,
    ddof: int = 1,
    bias: bool = True,
    nan_policy: NanPolicy = "propagate",
) -> DescribeResult:
    """The size, range, mean, variance, skewness and excess kurtosis."""
    given = values_of(a)
    if not given:
        raise DataError("The input must not be empty. Give one or more numbers.")
    values = _sample(given, axis, nan_policy)
    variance = math.nan
    if values and are_finite([values]):
        deviations = _Deviations(values)
        variance = _over_df(
            deviations.squares, deviations.n - number_of(ddof, "ddof"), deviations.unit
        )
    return DescribeResult(
        nobs=len(values if nan_policy == "omit" else given),
        minmax=(min(values, default=math.nan), max(values, default=math.nan)),
        mean=_mean(values),
        variance=variance,
        skewness=skew(values, bias=bias),
        kurtosis=kurtosis(values, bias=bias),
    )


@answers_in_kind
def sem(
    a: Any,
    axis: int | None = 0,
    ddof: int = 1,
    nan_policy: NanPolicy = "propagate",
    *,
    keepdims: bool = False,
) -> float:
    """The standard error of the mean, as in `one_sample_t_test`."""
    samples = samples_of(a, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    if not are_finite(samples) or len(samples[0]) < 2:
        return math.nan
    moments = moments_of(read_one(samples[0]))
    if moments.n <= ddof:
        return math.inf if moments.ss_within() else math.nan
    return moments.in_units(math.sqrt(moments.ss_within() / (moments.n - ddof) / moments.n))


@answers_in_kind
def zscore(a: Any, axis: int | None = 0, ddof: int = 0, nan_policy: NanPolicy = "propagate") -> Any:
    """Each value's distance from the mean, in standard deviations."""
    given = values_of(a)
    values = _sample(given, axis, nan_policy)
    if not _varies(values):
        return Array([math.nan] * len(given))
    deviations = _Deviations(values)
    df, largest = max(deviations.n - number_of(ddof, "ddof"), 0), max(map(abs, deviations.values))
    largest_score = math.sqrt(df * ratio(largest**2, deviations.squares))
    scores = (ratio(deviation, largest) * largest_score for deviation in deviations.values)
    return Array(next(scores) if value == value else math.nan for value in given)


@answers_in_kind
def skew(
    a: Any,
    axis: int | None = 0,
    bias: bool = True,
    nan_policy: NanPolicy = "propagate",
    *,
    keepdims: bool = False,
) -> float:
    """m₃/m₂^1.5, or without `bias` the adjusted Fisher-Pearson coefficient."""
    values, is_biased = _sample(a, axis, nan_policy, keepdims), flag_of(bias, "bias")
    if not _varies(values):
        return math.nan
    deviations, n = _Deviations(values), len(values)
    cubes = deviations.power_sum(3)
    skewness = sign(cubes) * root_of_ratio(n * cubes**2, deviations.squares**3)
    return skewness if is_biased or n < 3 else skewness * math.sqrt(n * (n - 1)) / (n - 2)


@answers_in_kind
def kurtosis(
    a: Any,
    axis: int | None = 0,
    fisher: bool = True,
    bias: bool = True,
    nan_policy: NanPolicy = "propagate",
    *,
    keepdims: bool = False,
) -> float:
    """m₄/m₂², less 3 under `fisher`; without `bias`, from the k-statistics."""
    values, is_biased = _sample(a, axis, nan_policy, keepdims), flag_of(bias, "bias")
    if not _varies(values):
        return math.nan
    deviations, n = _Deviations(values), len(values)
    excess = Fraction(n * deviations.power_sum(4)) / deviations.squares**2 - 3
    if not is_biased and n > 3:
        excess = ((n + 1) * excess + 6) * (n - 1) / ((n - 2) * (n - 3))
    return float(excess if flag_of(fisher, "fisher") else excess + 3)


@answers_in_kind
def gmean(
    a: Any,
    axis: int | None = 0,
    dtype: Any = None,
    weights: Any = None,
    *,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> float:
    """The geometric mean. It is computed in floats, whatever `dtype` says."""
    given = a, 1 if weights is None else weights
    samples = samples_of(*given, axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True)
    if not samples or min(samples[0]) < 0 or not sum(samples[1]):
        return math.nan
    values, weights = (list(map(to_float, sample)) for sample in samples)
    terms = [weight * log_or_minus_inf(value) for value, weight in zip(values, weights)]
    add_up = math.fsum if all(map(math.isfinite, terms)) else sum
    return math.exp(add_up(terms) / math.fsum(weights))


@answers_in_kind
def trim_mean(
    a: Any,
    proportiontocut: float,
    axis: int | None = 0,
    *,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> float:
    """The mean after that proportion, rounded down, is cut from each end."""
    values = sorted(_sample(a, axis, nan_policy, keepdims))
    cut = int(number_of(proportiontocut, "proportiontocut") * len(values))
    if not 0 <= 2 * cut <= len(values):
        raise StatsError(f"proportiontocut must be from 0 to 0.5; got {quoted(proportiontocut)}.")
    return _mean(values[cut : len(values) - cut])


@answers_in_kind
def iqr(
    x: Any,
    axis: int | None = None,
    rng: Any = (25, 75),
    scale: float | str = 1.0,
    nan_policy: NanPolicy = "propagate",
    interpolation: Interpolation = "linear",
    keepdims: bool = False,
) -> float:
    """The distance between two percentiles, over `scale`."""
    check_choice("interpolation", interpolation, Interpolation)
    percents = values_of(rng)
    if len(percents) != 2:
        raise TypeError("rng must be a sequence of two percentages, such as (25, 75).")
    if not all(0 <= percent <= 100 for percent in percents):
        raise StatsError(f"rng must hold percentages from 0 to 100; got {quoted(rng)}.")
    divisor = _scale(scale, 2 * NORMAL.isf(0.25))
    values = sorted(map(to_float, _sample(x, axis, nan_policy, keepdims)))
    if not values:
        return math.nan
    low, high = (_percentile(values, percent, interpolation) for percent in sorted(percents))
    return (high - low) / divisor


def _percentile(ordered: list[float], percent: float, interpolation: Interpolation) -> float:
    position = (len(ordered) - 1) * (to_float(percent) / 100)
    low, high = ordered[math.floor(position)], ordered[math.ceil(position)]
    return {
        "linear": low if low == high else low + (high - low) * (position % 1),
        "lower": low,
        "higher": high,
        "midpoint": (low + high) / 2,
        "nearest": ordered[round(position)],
    }[interpolation]


@answers_in_kind
def median_abs_deviation(
    x: Any,
    axis: int | None = 0,
    center: Callable[..., Any] | None = None,
    scale: float | str = 1.0,
    nan_policy: NanPolicy = "propagate",
    *,
    keepdims: bool = False,
) -> float:
    """The median distance from the center, which by default is the median, over `scale`."""
    if center is not None and not callable(center):
        raise TypeError(f"center must be callable, such as statistics.mean; got {quoted(center)}.")
    divisor = _scale(scale, NORMAL.isf(0.25))
    values = list(map(to_float, _sample(x, axis, nan_policy, keepdims)))
    if not values:
        return math.nan
    middle = float((center or _median)(values))
    distances = [abs(value - middle) for value in values]
    return math.nan if any(map(math.isnan, distances)) else _median(distances) / divisor


def _median(values: list[float]) -> float:
    return _percentile(sorted(values), 50, "midpoint")


def _scale(scale: float | str, of_normal_data: float) -> float:
    if not isinstance(scale, str):
        return number_of(scale, "scale")
    if scale.lower() != "normal":
        raise StatsError(f'scale must be a number or "normal"; got {quoted(scale)}.')
    return of_normal_data
