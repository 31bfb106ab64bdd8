"""The nonparametric tests, and ranks themselves."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial
from typing import Any, Literal, NamedTuple

from ..._pickles import pickled_by_name
from ...data.matched import read_conditions, read_pair_or_sample
from ...data.paired import Paired
from ...data.ranks import cdf_differences, shared_blocks
from ...data.validation.options import check_choice
from ...data.within_subjects import ranks_within
from ...distributions.normal_t import Normal, symmetric_log_p
from ...errors import DataError, LimitError
from ...plain.base import Alternative
from ...plain.ranks import doubled_midranks
from ...procedures.exact.kolmogorov_smirnov import exact_ks_pvalue
from ...procedures.exact.signed_rank import SignedRanks, signed_ranks
from ...procedures.posthoc.pairwise_ranks import dunn
from ...procedures.ranks.brunner_munzel import brunner_munzel
from ...procedures.ranks.friedman import friedman
from ...procedures.ranks.kolmogorov_smirnov import kolmogorov_smirnov, log_kolmogorov_tail
from ...procedures.ranks.kruskal_wallis import kruskal_wallis
from ...procedures.ranks.mann_whitney import mann_whitney
from ...procedures.ranks.mood import Ties, mood_median
from ...procedures.ranks.signed_rank import signed_rank_test
from .arguments import (
    NanPolicy,
    Samples,
    check_method,
    flag_of,
    samples_of,
    side_of,
    taking_mode,
    values_of,
)
from .arrays import Array, answers_in_kind
from .counts import check_lambda
from .results import UNDEFINED, SignificanceResult, significance

RankMethod = Literal["average", "min", "max", "dense", "ordinal"]
ZeroMethod = Literal["wilcox", "pratt", "zsplit"]
WilcoxonMethod = Literal["auto", "exact", "asymptotic", "approx"]
_MOST_EXACT, _MOST_EXACT_IF_TIED = 50, 13

UMethod = Literal["auto", "asymptotic", "exact"]
KsMethod = Literal["auto", "exact", "asymp"]
Reference = Literal["t", "normal"]
_MOST_FOR_EXACT_U, _MOST_FOR_EXACT_D = 8, 10_000
_MOST_PAIRS_FOR_EXACT_D = 2_000_000
# SciPy names the alternatives after the distribution functions, and reads only the first letter.
_SIDES_OF_D = {"t": "two-sided", "l": "greater", "g": "less"}


@pickled_by_name
class MedianTestResult(NamedTuple):
    statistic: float
    pvalue: float
    median: float
    table: Array | None


class WilcoxonResult(SignificanceResult):
    """It has `zstatistic` only if the asymptotic method was asked for."""

    zstatistic: float


class MannwhitneyuResult(SignificanceResult):
    """It has `zstatistic` only if the asymptotic method was asked for."""

    zstatistic: float


@answers_in_kind
def rankdata(
    a: Any,
    method: RankMethod = "average",
    *,
    axis: int | None = None,
    nan_policy: NanPolicy = "propagate",
) -> Any:
    """`rank`, with SciPy's other ways to rank ties."""
    check_choice("method", method, RankMethod)
    values = values_of(a)
    (known,) = samples_of(values, axis=axis, nan_policy=nan_policy) or [[]]
    doubled, blocks = doubled_midranks(sorted(known))
    places = {value: place for place, value in enumerate(doubled)}
    seen = Counter[Any]()

    def rank_of(value: Any) -> float:
        tied = blocks[places[value]]
        seen[value] += 1
        before = (doubled[value] - tied - 1) // 2
        by_method = {"min": before + 1, "max": before + tied, "dense": places[value] + 1}
        return {**by_method, "average": doubled[value] / 2, "ordinal": before + seen[value]}[method]

    return Array(rank_of(value) if value in places else math.nan for value in values)


@answers_in_kind
def kruskal(
    *samples: Any, nan_policy: NanPolicy = "propagate", axis: int | None = 0, keepdims: bool = False
) -> SignificanceResult:
    """`kruskal_wallis`."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    return significance(kruskal_wallis, groups)


@answers_in_kind
def friedmanchisquare(
    *samples: Any, axis: int | None = 0, nan_policy: NanPolicy = "propagate", keepdims: bool = False
) -> SignificanceResult:
    """`friedman`."""
    conditions = samples_of(
        *samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True, fewest=3
    )
    return significance(friedman, conditions, _no_subject_varies)


def _no_subject_varies(conditions: Samples) -> bool:
    table = ranks_within(read_conditions(conditions))
    return not (table.conditions or table.error)


@answers_in_kind
def median_test(
    *samples: Any,
    ties: Ties = "below",
    correction: bool = True,
    lambda_: float | str | None = 1,
    nan_policy: NanPolicy = "propagate",
) -> MedianTestResult:
    """`mood_median`."""
    check_lambda(lambda_, "mood_median")
    given = list(map(values_of, samples))
    groups = samples_of(*given, nan_policy=nan_policy, fewest=2)
    if not groups and all(given) and nan_policy == "propagate":
        return MedianTestResult(*UNDEFINED, math.nan, None)
    if not groups:
        raise DataError("A sample is empty. Give each one or more values.")
    result = mood_median(groups, ties=ties, continuity=flag_of(correction, "correction"))
    if not (any(result.above) and any(result.below)):
        raise DataError("All values count on one side of the median. Try another choice of ties.")
    return MedianTestResult(
        result.statistic, result.pvalue, result.median, Array([result.above, result.below])
    )


@answers_in_kind
@taking_mode
def wilcoxon(
    x: Any,
    y: Any = None,
    zero_method: ZeroMethod = "wilcox",
    correction: bool = False,
    alternative: Alternative = "two-sided",
    method: WilcoxonMethod = "auto",
    *,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
    keepdims: bool = False,
) -> WilcoxonResult:
    """`wilcoxon_signed_rank`. Two-sided, the statistic is the smaller of the two rank sums."""
    check_method(method, "wilcoxon_signed_rank, which is exact under ties")
    check_choice("method", method, WilcoxonMethod)
    check_choice("zero_method", zero_method, ZeroMethod)
    side = side_of(alternative)
    given = [x] if y is None else [x, y]
    samples = samples_of(*given, axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True)
    statistic = pvalue = z = math.nan
    if samples:
        data = read_pair_or_sample(samples[0], samples[1] if y is not None else None)
        differences = Paired(data).beyond(0)
        untied = all(differences) and len(set(map(abs, differences))) == data.n
        is_small = data.n <= (_MOST_EXACT if untied else _MOST_EXACT_IF_TIED)
        is_exact = method == "exact" or (method == "auto" and is_small)
        ranks = signed_ranks(differences, ranks_zeros=zero_method != "wilcox")
        shown = _with_split_zeros(ranks, differences.count(0)) if zero_method == "zsplit" else ranks
        tested = ranks if is_exact else shown
        test = signed_rank_test(
            data,
            tested,
            0,
            side,
            "exact" if is_exact else "normal",
            flag_of(correction, "correction"),
        )
        statistic = shown.positive / 2
        negative = (sum(shown.doubled) - shown.positive) / 2
        if tested.doubled or is_exact:
            pvalue, z = test.pvalue, test.z
        if side == "two-sided":
            statistic = min(statistic, negative)
            z = -abs(z)
    result = WilcoxonResult(statistic, pvalue)
    if method in ("asymptotic", "approx"):
        result.zstatistic = z
    return result


def _with_split_zeros(ranks: SignedRanks, zeros: int) -> SignedRanks:
    return SignedRanks(
        ranks.doubled + [zeros + 1] * zeros, ranks.positive + zeros * (zeros + 1) // 2
    )


class KstestResult(SignificanceResult):
    """It unpacks as (statistic, pvalue)."""

    statistic_location: float = math.nan
    statistic_sign: float = math.nan

    def _asdict(self) -> dict[str, Any]:
        return {
            **super()._asdict(),
            "statistic_location": self.statistic_location,
            "statistic_sign": self.statistic_sign,
        }


@answers_in_kind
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
) -> MannwhitneyuResult:
    """`mann_whitney`. "auto" is exact only without ties, and with a sample of eight or fewer."""
    check_method(method, "mann_whitney, which is exact under ties")
    check_choice("method", method, UMethod)
    use_continuity = flag_of(use_continuity, "use_continuity")
    side = side_of(alternative)
    samples = samples_of(x, y, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    statistic = pvalue = z = math.nan
    if samples:
        pooled = samples[0] + samples[1]
        is_easy = min(map(len, samples)) <= _MOST_FOR_EXACT_U and len(set(pooled)) == len(pooled)
        is_exact = method == "exact" or (method == "auto" and is_easy)
        test = mann_whitney(
            samples,
            alternative=side,
            method="exact" if is_exact else "normal",
            continuity=use_continuity,
        )
        statistic, varies = test.statistic, min(pooled) < max(pooled)
        if is_exact or use_continuity or varies:
            pvalue = test.pvalue
        if varies:
            z = test.z
    result = MannwhitneyuResult(statistic, pvalue)
    if method == "asymptotic":
        result.zstatistic = z
    return result


@answers_in_kind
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
    side = side_of(alternative)
    samples = samples_of(x, y, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    z = dunn(samples, tie_correction=False).comparisons[0].statistic if samples else math.nan
    return SignificanceResult(z, _normal_p(z, side))


@answers_in_kind
def brunnermunzel(
    x: Any,
    y: Any,
    alternative: Alternative = "two-sided",
    distribution: Reference = "t",
    nan_policy: NanPolicy = "propagate",
    *,
    axis: int | None = 0,
    keepdims: bool = False,
) -> SignificanceResult:
    """`brunner_munzel`, with the opposite sign."""
    check_choice("distribution", distribution, Reference)
    side = side_of(alternative)
    samples = samples_of(x, y, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    t, pvalue = significance(partial(brunner_munzel, alternative=side, confidence=None), samples)
    if distribution == "normal":
        return SignificanceResult(0.0 - t, _normal_p(t, side))
    return SignificanceResult(0.0 - t, math.nan if math.isinf(t) else pvalue)


@answers_in_kind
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
    """`kolmogorov_smirnov`, with "less" and "greater" swapped, and exact p as if without ties."""
    check_choice("method", method, KsMethod)
    side = side_of(_SIDES_OF_D.get(str(alternative).lower()[:1], alternative))
    samples = samples_of(data1, data2, axis=axis, nan_policy=nan_policy, keepdims=keepdims)
    if not samples:
        return KstestResult(*UNDEFINED)
    (x, y), (n1, n2) = map(sorted, samples), map(len, samples)
    differences = dict(
        zip(sorted({*x, *y}), cdf_differences(shared_blocks(Counter(x), Counter(y)), n1, n2))
    )
    falls = side == "greater" or (
        side == "two-sided" and -min(differences.values()) > max(differences.values())
    )
    location = (min if falls else max)(x + y, key=differences.__getitem__)
    statistic = kolmogorov_smirnov(samples, alternative=side, method="asymptotic").statistic
    pvalue = _asymptotic_ks_pvalue(statistic, n1, n2, side) if statistic else 1.0
    is_quick = max(n1, n2) <= _MOST_FOR_EXACT_D or n1 * n2 <= _MOST_PAIRS_FOR_EXACT_D
    if differences[location] and (method == "exact" or (method == "auto" and is_quick)):
        try:
            pvalue = exact_ks_pvalue(
                (n1, n2), [1] * (n1 + n2), abs(differences[location]), side
            ).value
        except LimitError:
            if method == "exact":
                raise
    result = KstestResult(statistic, pvalue)
    result.statistic_location = location
    result.statistic_sign = -1 if falls else 1
    return result


def _asymptotic_ks_pvalue(d: float, n1: int, n2: int, side: Alternative) -> float:
    """Approximate p as SciPy does. Kolmogorov's limit is far off where one sample is small."""
    n = n1 * n2 / (n1 + n2)
    if side != "two-sided":  # Hodges (1958), equation 5.3
        z = math.sqrt(n) * d
        small, large = sorted((n1, n2))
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
