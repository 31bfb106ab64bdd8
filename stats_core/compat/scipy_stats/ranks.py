"""Ranks, the tests of several groups by ranks, and the signed-rank test."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any, Literal, NamedTuple

from ..._pickles import pickled_by_name
from ...data.matched import read_conditions, read_pair_or_sample
from ...descriptive.paired import Paired
from ...descriptive.ranks import doubled_midranks
from ...descriptive.within_subjects import ranks_within
from ...errors import DataError
from ...ranks.friedman import friedman
from ...ranks.kruskal_wallis import kruskal_wallis
from ...ranks.mood import Ties, mood_median
from ...ranks.signed_rank import SignedRanks, signed_rank_test, signed_ranks
from ...validation.options import Alternative, check_choice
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
from .arrays import Array
from .counts import check_lambda
from .results import UNDEFINED, SignificanceResult, significance

RankMethod = Literal["average", "min", "max", "dense", "ordinal"]
ZeroMethod = Literal["wilcox", "pratt", "zsplit"]
WilcoxonMethod = Literal["auto", "exact", "asymptotic", "approx"]
_MOST_EXACT, _MOST_EXACT_IF_TIED = 50, 13


@pickled_by_name
class MedianTestResult(NamedTuple):
    statistic: float
    pvalue: float
    median: float
    table: Array | None


class WilcoxonResult(SignificanceResult):
    """It has `zstatistic` only if the asymptotic method was asked for."""

    zstatistic: float


def rankdata(
    a: Any,
    method: RankMethod = "average",
    *,
    axis: int | None = None,
    nan_policy: NanPolicy = "propagate",
) -> Array:
    """`rank`, with SciPy's other ways to rank ties."""
    check_choice("method", method, RankMethod)
    values = values_of(a)
    (known,) = samples_of(values, axis=axis, nan_policy=nan_policy) or [[]]
    doubled, blocks = doubled_midranks(sorted(known))
    places, seen = {value: place for place, value in enumerate(doubled)}, Counter[Any]()

    def rank_of(value: Any) -> float:
        tied = blocks[places[value]]
        seen[value] += 1
        before = (doubled[value] - tied - 1) // 2
        by_method = {"min": before + 1, "max": before + tied, "dense": places[value] + 1}
        return {**by_method, "average": doubled[value] / 2, "ordinal": before + seen[value]}[method]

    return Array(rank_of(value) if value in places else math.nan for value in values)


def kruskal(
    *samples: Any, nan_policy: NanPolicy = "propagate", axis: int | None = 0, keepdims: bool = False
) -> SignificanceResult:
    """`kruskal_wallis`."""
    groups = samples_of(*samples, axis=axis, nan_policy=nan_policy, keepdims=keepdims, fewest=2)
    return significance(kruskal_wallis, groups)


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
    side, given = side_of(alternative), [x] if y is None else [x, y]
    samples = samples_of(*given, axis=axis, nan_policy=nan_policy, keepdims=keepdims, paired=True)
    statistic = pvalue = z = math.nan
    if samples:
        data = read_pair_or_sample(samples[0], samples[1] if y is not None else None)
        differences = Paired(data).beyond(0)
        untied = all(differences) and len(set(map(abs, differences))) == data.n
        is_small = data.n <= (_MOST_EXACT if untied else _MOST_EXACT_IF_TIED)
        is_exact = method == "exact" or (method == "auto" and is_small)
        ranks = signed_ranks(differences, "drop" if zero_method == "wilcox" else "pratt")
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
        statistic, negative = shown.positive / 2, (sum(shown.doubled) - shown.positive) / 2
        if tested.doubled or is_exact:
            pvalue, z = test.pvalue, test.z
        if side == "two-sided":
            statistic, z = min(statistic, negative), -abs(z)
    result = WilcoxonResult(statistic, pvalue)
    if method in ("asymptotic", "approx"):
        result.zstatistic = z
    return result


def _with_split_zeros(ranks: SignedRanks, zeros: int) -> SignedRanks:
    return SignedRanks(
        ranks.doubled + [zeros + 1] * zeros, ranks.positive + zeros * (zeros + 1) // 2
    )
