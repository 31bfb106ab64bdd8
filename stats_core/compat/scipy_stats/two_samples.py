"""The tests of two independent samples by their order."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial
from typing import Any, Literal

from ...descriptive.ranks import cdf_differences, shared_blocks
from ...distributions.normal_t import Normal, symmetric_log_p
from ...errors import LimitError
from ...exact.kolmogorov_smirnov import exact_ks_pvalue
from ...posthoc.pairwise_ranks import dunn
from ...ranks.brunner_munzel import brunner_munzel
from ...ranks.kolmogorov_smirnov import kolmogorov_smirnov, log_kolmogorov_tail
from ...ranks.mann_whitney import mann_whitney
from ...validation.options import Alternative, check_choice
from .arguments import NanPolicy, check_method, flag_of, samples_of, side_of, taking_mode
from .results import UNDEFINED, SignificanceResult, significance

UMethod = Literal["auto", "asymptotic", "exact"]
KsMethod = Literal["auto", "exact", "asymp"]
Law = Literal["t", "normal"]
_MOST_FOR_EXACT_U, _MOST_FOR_EXACT_D = 8, 10_000
_MOST_PAIRS_FOR_EXACT_D = 2_000_000
# SciPy names the sides after the distribution functions, and reads only the first letter.
_SIDES_OF_D = {"t": "two-sided", "l": "greater", "g": "less"}


class KstestResult(SignificanceResult):
    """It unpacks as (statistic, pvalue)."""

    statistic_location: float = math.nan
    statistic_sign: float = math.nan


def mannwhitneyu(
    x: Any,
    y: Any,
    use_continuity: bool = True,
    alternative: Alternative = "two-sided",
    axis: int | None = 0,
    method: UMethod = "auto",
    *,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> SignificanceResult:
    """`mann_whitney`. "auto" is exact only without ties, and with a sample of eight or fewer."""
    check_method(method, "mann_whitney, which is exact under ties")
    check_choice("method", method, UMethod)
    use_continuity = flag_of(use_continuity, "use_continuity")
    side, samples = (
        side_of(alternative),
        samples_of(x, y, axis=axis, nan_policy=nan_policy, keepdims=keepdims),
    )
    if not samples:
        return UNDEFINED
    pooled = samples[0] + samples[1]
    is_easy = min(map(len, samples)) <= _MOST_FOR_EXACT_U and len(set(pooled)) == len(pooled)
    is_exact = method == "exact" or (method == "auto" and is_easy)
    result = mann_whitney(
        samples,
        alternative=side,
        method="exact" if is_exact else "normal",
        continuity=use_continuity,
    )
    if not (is_exact or use_continuity or min(pooled) < max(pooled)):
        return SignificanceResult(result.statistic, math.nan)
    return SignificanceResult(result.statistic, result.pvalue)


def ranksums(
    x: Any,
    y: Any,
    alternative: Alternative = "two-sided",
    *,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> SignificanceResult:
    """The z of `dunn` on two groups, without the correction for ties."""
    side, samples = (
        side_of(alternative),
        samples_of(x, y, axis=axis, nan_policy=nan_policy, keepdims=keepdims),
    )
    z = dunn(samples, tie_correction=False).comparisons[0].statistic if samples else math.nan
    return SignificanceResult(z, _normal_p(z, side))


def brunnermunzel(
    x: Any,
    y: Any,
    alternative: Alternative = "two-sided",
    distribution: Law = "t",
    nan_policy: NanPolicy = "propagate",
    *,
    axis: int | None = 0,
    keepdims: bool = False,
) -> SignificanceResult:
    """`brunner_munzel`, with the opposite sign."""
    check_choice("distribution", distribution, Law)
    side, samples = (
        side_of(alternative),
        samples_of(x, y, axis=axis, nan_policy=nan_policy, keepdims=keepdims),
    )
    t, pvalue = significance(partial(brunner_munzel, alternative=side, confidence=None), samples)
    if distribution == "normal":
        return SignificanceResult(0.0 - t, _normal_p(t, side))
    return SignificanceResult(0.0 - t, math.nan if math.isinf(t) else pvalue)


@taking_mode
def ks_2samp(
    data1: Any,
    data2: Any,
    alternative: Alternative = "two-sided",
    method: KsMethod = "auto",
    *,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> KstestResult:
    """`kolmogorov_smirnov`, with the sides swapped and the exact law of untied values."""
    check_choice("method", method, KsMethod)
    side = side_of(_SIDES_OF_D.get(str(alternative).lower()[:1], alternative))
    samples = samples_of(data1, data2, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    if not samples:
        return KstestResult(*UNDEFINED)
    (x, y), (n1, n2) = map(sorted, samples), map(len, samples)
    gaps = dict(
        zip(sorted({*x, *y}), cdf_differences(shared_blocks(Counter(x), Counter(y)), n1, n2))
    )
    falls = side == "greater" or (side == "two-sided" and -min(gaps.values()) > max(gaps.values()))
    location = (min if falls else max)(x + y, key=gaps.__getitem__)
    statistic = kolmogorov_smirnov(samples, alternative=side, method="asymptotic").statistic
    pvalue = _asymptotic_ks_pvalue(statistic, n1, n2, side) if statistic else 1.0
    is_quick = max(n1, n2) <= _MOST_FOR_EXACT_D or n1 * n2 <= _MOST_PAIRS_FOR_EXACT_D
    if gaps[location] and (method == "exact" or (method == "auto" and is_quick)):
        try:
            pvalue = exact_ks_pvalue((n1, n2), [1] * (n1 + n2), abs(gaps[location]), side).value
        except LimitError:
            if method == "exact":
                raise
    result = KstestResult(statistic, pvalue)
    result.statistic_location, result.statistic_sign = location, -1 if falls else 1
    return result


def _asymptotic_ks_pvalue(d: float, n1: int, n2: int, side: Alternative) -> float:
    """Approximate p as SciPy does. Kolmogorov's limit is far off where one sample is small."""
    n = n1 * n2 / (n1 + n2)
    if side != "two-sided":  # Hodges (1958), equation 5.3
        z, (small, large) = math.sqrt(n) * d, sorted((n1, n2))
        return math.exp(-2 * z * z - 2 * z * (large + 2 * small) / math.sqrt(n) / (n1 + n2) / 3)
    # Two-sided, D is taken as that of one sample of this effective size.
    size = max(round(n), 1)
    one_sided = _one_sample_tail(d, size)
    if one_sided < 0.1 or d >= 0.5:  # D seldom passes d on both sides, and past ½ never
        return min(1.0, 2 * one_sided)
    z = math.sqrt(size) * d
    corrected = z + 1 / (6 * math.sqrt(size)) + (z - 1) / (4 * size)  # Vrbik (2018)
    return math.exp(log_kolmogorov_tail(corrected**2)) if corrected > 0 else 1.0


def _one_sample_tail(d: float, n: int) -> float:
    """Return P(D⁺ ≥ d) for one sample (Birnbaum and Tingey 1951)."""

    def term(j: int) -> float:
        log_ways = math.lgamma(n + 1) - math.lgamma(j + 1) - math.lgamma(n - j + 1)
        reached = d + j / n
        return math.exp(log_ways + (n - j) * math.log1p(-reached) + (j - 1) * math.log(reached))

    return d * math.fsum(term(j) for j in range(n) if d + j / n < 1)


def _normal_p(z: float, side: Alternative) -> float:
    return math.nan if math.isnan(z) else math.exp(symmetric_log_p(Normal(), z, side))
