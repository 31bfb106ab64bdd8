"""Post hoc procedures on the ranks of all groups together."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Literal

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read
from ..data.moments import within_df
from ..descriptive.ranks import ranks_of
from ..distributions.base import Distribution
from ..distributions.gamma_chi2 import ChiSquared
from ..distributions.normal_t import Normal, StudentT, symmetric_log_p
from ..distributions.studentized_range import StudentizedRange
from ..means.standard_errors import pooled_error
from ..results.declaration import RANKS, pairwise_procedure
from ..results.no_spread import spread_notes
from ..results.posthoc import PosthocResult
from ..special.arithmetic import ratio
from ..validation.options import check_choice, check_flag
from .adjust import Adjustment
from .cautions import direction_notes, tie_notes, tiny_pair_notes
from .table import Row, tabulate

NemenyiMethod = Literal["range", "chi2"]


@pairwise_procedure("independent", RANKS)
def conover_iman(
    groups: GroupsLike, *, adjust: Adjustment = "bonferroni", control: Any = None
) -> PosthocResult:
    """Test each pair of mean ranks, with the variance that is left within groups.

    t = (r̄ᵢ − r̄ⱼ) / √(S²·(N − 1 − H)/(N − k)·(1/nᵢ + 1/nⱼ)), on t(N − k): `pairwise_t` on ranks.

    >>> round(conover_iman([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 1).statistic, 4)
    -3.6742

    Conover and Iman (1979), On Multiple-Comparisons Procedures, report LA-7677-MS.
    """
    check_choice("adjust", adjust, Adjustment)
    test, data = "Conover-Iman", read(groups)
    ranks = ranks_of(data)
    law = StudentT(within_df(data, test, instead="dunn"))
    compare = _standardised(data, ranks.ms_within(), law, lambda t: (t, symmetric_log_p(law, t)))
    return tabulate(test, "mean rank", data, compare, adjust, control, tie_notes(data))


@pairwise_procedure("independent", RANKS)
def dunn(
    groups: GroupsLike,
    *,
    adjust: Adjustment = "bonferroni",
    control: Any = None,
    tie_correction: bool = True,
) -> PosthocResult:
    """Test each pair of mean ranks, with the variance of all ranks.

    z = (r̄ᵢ − r̄ⱼ) / √(S²·(1/nᵢ + 1/nⱼ)), on the normal law.

    >>> round(dunn([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue_adjusted, 4)
    0.0219

    Dunn (1964), Technometrics 6.
    """
    check_choice("adjust", adjust, Adjustment)
    check_flag("tie_correction", tie_correction)
    data, law = read(groups), Normal()
    variance = _rank_variance(data, tie_correction)
    compare = _standardised(data, variance, law, lambda z: (z, symmetric_log_p(law, z)))
    return tabulate("Dunn", "mean rank", data, compare, adjust, control, tie_notes(data))


@pairwise_procedure("independent", RANKS)
def nemenyi(
    groups: GroupsLike, *, method: NemenyiMethod = "range", tie_correction: bool = True
) -> PosthocResult:
    """Test all pairs of mean ranks, with the family-wise error controlled.

    With Dunn's z, "range" refers √2·|z| to the studentized range of k means with infinite df.
    "chi2" refers z² to χ²(k − 1), which is far more cautious.

    >>> round(nemenyi([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).pair(0, 2).pvalue, 4)
    0.0199

    Nemenyi (1963), Distribution-free Multiple Comparisons.
    """
    check_choice("method", method, NemenyiMethod)
    check_flag("tie_correction", tie_correction)
    data = read(groups)
    k = len(data.labels)
    law = StudentizedRange(k, math.inf) if method == "range" else ChiSquared(k - 1)

    def refer(z: float) -> tuple[float, float]:
        statistic = math.sqrt(2) * abs(z) if method == "range" else z * z
        return statistic, law.logsf(statistic)

    compare = _standardised(data, _rank_variance(data, tie_correction), law, refer)
    return tabulate(f"Nemenyi ({method})", "mean rank", data, compare, notes=tie_notes(data))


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
        notes = spread_notes(difference, se) + tiny_pair_notes(sizes[i], sizes[j], log_p, sizes)
        notes += direction_notes(data, i, j, log_p)
        return Row(centers[i], centers[j], difference, statistic, law, log_p, notes)

    return compare
