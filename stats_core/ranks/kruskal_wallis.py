"""The Kruskal-Wallis test."""

from __future__ import annotations

from typing import Literal

from ..data.groups import GroupsLike, read
from ..descriptive.ranks import ranks_of
from ..distributions.base import Distribution
from ..distributions.gamma_chi2 import ChiSquared
from ..exact.budget import Progress
from ..results.declaration import RANKS, omnibus_test
from ..results.kruskal_wallis import KruskalWallisResult
from ..results.no_spread import NO_VARIATION
from ..results.result import outcome
from ..validation.options import check_choice, check_flag, checked_sampling
from .cautions import approximation_notes

Method = Literal[
    "chi2", "kw-gamma", "kw-gamma-chi2", "kw-beta", "kw-beta-f",
    "wallace-f1", "wallace-f2", "wallace-f3", "wallace-beta1", "wallace-beta2", "wallace-beta3",
    "ids", "exact", "permutation",
]  # fmt: skip


@omnibus_test("independent", RANKS)
def kruskal_wallis(
    groups: GroupsLike,
    *,
    method: Method = "chi2",
    tie_correction: bool = True,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> KruskalWallisResult:
    """Test that all groups come from one distribution, against some tending to lie higher.

    H = Σnᵢ(r̄ᵢ − (N + 1)/2)² / S², where S² is the variance of all ranks. `method` chooses its
    law: "chi2", one of eleven finer approximations, "exact" or "permutation". With a group under
    five values, or with nearly all values tied, every approximation is off, and a note says so.

    >>> result = kruskal_wallis([[1, 2], [3, 4], [5, 6]], method="exact")
    >>> round(result.h, 4), round(result.pvalue, 4)
    (4.5714, 0.0667)

    Kruskal and Wallis (1952), Journal of the American Statistical Association 47.
    """
    check_choice("method", method, Method)
    check_flag("tie_correction", tie_correction)
    resamples, seed = checked_sampling(resamples, seed, progress)
    data = read(groups)
    ranks = ranks_of(data)
    (between, under_between), (total, under_total) = (
        ranks.ss_between(),
        ranks.ss_total(tie_correction),
    )
    top, bottom = (ranks.n - 1) * between * under_total, under_between * total or 1
    statistic = h = top / bottom
    notes: tuple[str, ...] = (NO_VARIATION,) if ranks.all_tied else ()
    law: Distribution | None = None
    pvalue = log_pvalue = None
    if method == "chi2":
        law = ChiSquared(len(data.sizes) - 1)
    elif method in ("exact", "permutation"):
        from ..exact.rank_sum import exact_rank_sum_pvalue, sampled_rank_sum_pvalue

        pvalue, log_pvalue, more = (
            exact_rank_sum_pvalue(data, "two-sided", progress, "chi2")
            if method == "exact"
            else sampled_rank_sum_pvalue(data, "two-sided", resamples, seed, progress, "chi2")
        )
        notes += more
    else:
        from .approximations import approximate

        statistic, law, more = approximate(method, data, top, bottom)
        notes += more
    if law is not None:
        log_pvalue = law.logsf(statistic)
        notes += approximation_notes(data, log_pvalue, "kruskal_wallis")
    return KruskalWallisResult(
        **outcome(
            f"Kruskal-Wallis test ({method}{'' if tie_correction else ', no tie correction'})",
            data,
            statistic,
            law,
            notes,
            log_pvalue=log_pvalue,
            pvalue=pvalue,
        ),
        h=h,
        method=method,
        mean_ranks=ranks.mean_ranks(),
        epsilon_squared=top / (bottom * (ranks.n - 1)),
    )
