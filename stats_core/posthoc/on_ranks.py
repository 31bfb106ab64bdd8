"""Post hoc procedures on ranks: of all groups together, or of each pair by itself."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read
from ..data.moments import within_df
from ..data.order import median_difference, ordered_groups, pair_of
from ..data.ranking import ranks_of
from ..distributions.base import Distribution
from ..distributions.skewed import ChiSquared
from ..distributions.studentized_range import StudentizedRange
from ..distributions.symmetric import Normal, StudentT, symmetric_log_p
from ..means.t_tests import pooled_error
from ..ranks import mann_whitney, mood
from ..results.no_spread import NO_VARIATION, ratio, spread_notes
from ..results.posthoc import PosthocResult
from ..validation.options import check_choice, check_flag
from .adjust import METHODS
from .table import Row, tabulate


def conover_iman(
    groups: GroupsLike, *, adjust: str = "bonferroni", control: Any = None
) -> PosthocResult:
    """Test each pair of mean ranks, with the variance that is left within groups.

    t = (r̄ᵢ − r̄ⱼ) / √(S²·(N − 1 − H)/(N − k)·(1/nᵢ + 1/nⱼ)), on t(N − k): `pairwise_t` on ranks.

    >>> round(conover_iman([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 1).statistic, 4)
    -3.6742

    Conover and Iman (1979), On Multiple-Comparisons Procedures, report LA-7677-MS.
    """
    check_choice("adjust", adjust, METHODS)
    test, data = "Conover-Iman", read(groups)
    ranks = ranks_of(data)
    law = StudentT(within_df(data, test, instead="dunn"))
    compare = _standardised(data, ranks.ms_within(), law, lambda t: (t, symmetric_log_p(law, t)))
    return tabulate(test, "mean rank", data, compare, adjust, control)


def dunn(
    groups: GroupsLike,
    *,
    adjust: str = "bonferroni",
    control: Any = None,
    tie_correction: bool = True,
) -> PosthocResult:
    """Test each pair of mean ranks, with the variance of all ranks.

    z = (r̄ᵢ − r̄ⱼ) / √(S²·(1/nᵢ + 1/nⱼ)), on the normal law.

    >>> round(dunn([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue_adjusted, 4)
    0.0219

    Dunn (1964), Technometrics 6.
    """
    check_choice("adjust", adjust, METHODS)
    check_flag("tie_correction", tie_correction)
    data, law = read(groups), Normal()
    variance = _rank_variance(data, tie_correction)
    compare = _standardised(data, variance, law, lambda z: (z, symmetric_log_p(law, z)))
    return tabulate("Dunn", "mean rank", data, compare, adjust, control)


def nemenyi(
    groups: GroupsLike, *, method: str = "range", tie_correction: bool = True
) -> PosthocResult:
    """Test all pairs of mean ranks, with the family-wise error controlled.

    With Dunn's z, "range" refers √2·|z| to the studentized range of k means with infinite df.
    "chi2" refers z² to χ²(k − 1), which is far more cautious.

    >>> round(nemenyi([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue, 4)
    0.0199

    Nemenyi (1963), Distribution-free Multiple Comparisons.
    """
    check_choice("method", method, ("range", "chi2"))
    check_flag("tie_correction", tie_correction)
    data = read(groups)
    k = len(data.labels)
    law = StudentizedRange(k, math.inf) if method == "range" else ChiSquared(k - 1)

    def refer(z: float) -> tuple[float, float]:
        statistic = math.sqrt(2) * abs(z) if method == "range" else z * z
        return statistic, law.logsf(statistic)

    compare = _standardised(data, _rank_variance(data, tie_correction), law, refer)
    return tabulate(f"Nemenyi ({method})", "mean rank", data, compare)


def _rank_variance(data: Dataset, tie_correction: bool) -> float:
    ranks = ranks_of(data)
    return ranks.variance(tie_correction or ranks.all_tied)


def _standardised(
    data: Dataset,
    variance: float,
    law: Distribution,
    refer: Callable[[float], tuple[float, float]],
) -> Callable[[int, int], Row]:
    """`refer` turns a difference over its standard error into the statistic and ln p."""
    ranks, sizes = ranks_of(data), data.sizes
    centers = ranks.mean_ranks()

    def compare(i: int, j: int) -> Row:
        difference, se = ranks.difference(i, j), pooled_error(variance, sizes[i], sizes[j])
        statistic, log_p = refer(ratio(difference, se))
        notes = spread_notes(difference, se)
        return Row(centers[i], centers[j], difference, statistic, law, log_p, notes)

    return compare


def steel_dwass(groups: GroupsLike) -> PosthocResult:
    """Test all pairs by their own ranks, with the family-wise error controlled.

    q = √2·|z| with Mann-Whitney's z on the pair alone, on the studentized range of k means with
    infinite df. No pair's result depends on the values of another group.

    >>> round(steel_dwass([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue, 4)
    0.1212

    Steel (1960), Technometrics 2; Dwass (1960); Critchlow and Fligner (1991).
    """
    data = read(groups)
    law = StudentizedRange(len(data.labels), math.inf)

    def compare(i: int, j: int) -> Row:
        ranks = ranks_of(pair_of(data, i, j))
        q = math.sqrt(2) * abs(mann_whitney.normal_z(ranks, "two-sided", continuity=False))
        first, second = ranks.mean_ranks()
        notes = (NO_VARIATION,) if ranks.all_tied else ()
        return Row(first, second, ranks.difference(0, 1), q, law, law.logsf(q), notes)

    return tabulate("Steel-Dwass", "mean rank", data, compare)


def pairwise_mann_whitney(
    groups: GroupsLike,
    *,
    adjust: str = "bonferroni",
    control: Any = None,
    method: str = "auto",
    continuity: bool = True,
) -> PosthocResult:
    """Run `mann_whitney` on each pair, and adjust the p-values.

    The statistic is U of the first group, and the centers are mean ranks within the pair.

    >>> pairwise_mann_whitney([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue
    0.1
    """
    check_choice("adjust", adjust, METHODS)
    check_choice("method", method, mann_whitney.METHODS)
    check_flag("continuity", continuity)
    data = read(groups)

    def compare(i: int, j: int) -> Row:
        pair = pair_of(data, i, j)
        test, ranks = mann_whitney.u_test(pair, "two-sided", method, continuity), ranks_of(pair)
        (first, second), difference = ranks.mean_ranks(), ranks.difference(0, 1)
        return Row(
            first,
            second,
            difference,
            test.statistic,
            None,
            test.log_pvalue,
            test.notes,
            None,
            test.pvalue,
        )

    return tabulate(
        f"Pairwise Mann-Whitney tests ({method})", "mean rank", data, compare, adjust, control
    )


def pairwise_mood_median(
    groups: GroupsLike,
    *,
    adjust: str = "bonferroni",
    control: Any = None,
    ties: str = "below",
    continuity: bool = True,
) -> PosthocResult:
    """Run `mood_median` on each pair, and adjust the p-values. The centers are medians.

    >>> pairwise_mood_median([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).difference
    -6.0
    """
    check_choice("adjust", adjust, METHODS)
    check_choice("ties", ties, mood.TIES)
    check_flag("continuity", continuity)
    data = read(groups)
    ordered = ordered_groups(data)
    medians = [group.quartile(2) for group in ordered]

    def compare(i: int, j: int) -> Row:
        test = mood.median_test(pair_of(data, i, j), ties, continuity)
        difference = median_difference(ordered[i], ordered[j])
        return Row(
            medians[i],
            medians[j],
            difference,
            test.statistic,
            test.distribution,
            test.log_pvalue,
            test.notes,
        )

    return tabulate(
        f"Pairwise Mood's median tests (ties {ties})", "median", data, compare, adjust, control
    )
