"""The Kruskal-Wallis test, and the approximations to the distribution of H."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...advice import Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import exact_moments
from ...data.ranks import as_scores, ranks_of
from ...data.validation.options import check_choice, check_flag, checked_sampling
from ...distributions.base import Distribution
from ...distributions.f_beta import Beta, F
from ...distributions.gamma_chi2 import ChiSquared, Gamma, chi_squared_on
from ...errors import UndefinedError, quoted
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import RANKS, omnibus_test
from ...results.formatting import column_format
from ...results.references import KRUSKAL_WALLIS_1952, cites
from ...results.rendering import Block, Table
from ..exact.budget import Progress
from .approximation import approximation_notes, way_to_exact_p

KruskalWallisMethod = Literal[
    "chi2", "kw-gamma", "kw-gamma-chi2", "kw-beta", "kw-beta-f",
    "wallace-f1", "wallace-f2", "wallace-f3", "wallace-beta1", "wallace-beta2", "wallace-beta3",
    "ids", "exact", "permutation",
]  # fmt: skip

_BROKEN_DOWN = (
    "H has reached the greatest value that this approximation allows, so it has broken down and "
    "p = 0 is not to be believed."
)


@dataclass(frozen=True)
class KruskalWallisResult(Result):
    """The result of `kruskal_wallis`. Its statistic is H, or what the method makes of H.

    It also has the fields of every `Result`.

    Attributes:
        h: Kruskal and Wallis's H.
        method: How p was computed.
        mean_ranks: Each group's mean rank, where 1 is the lowest value.
        epsilon_squared: ε² = H/(N − 1), the proportion of the variation in the N ranks that lies
            between groups.
    """

    h: float
    method: str
    mean_ranks: tuple[float, ...]
    epsilon_squared: float

    _short_name = "Kruskal-Wallis test"

    @property
    def _statistic_symbol(self) -> str:
        return "H" if self.statistic == self.h else super()._statistic_symbol

    def _body(self) -> list[Block]:
        effect = ("ε²", self.epsilon_squared)
        write = column_format(self.mean_ranks, max(self.mean_ranks))
        return [
            self._figures("H", effect)
            if self.statistic == self.h
            else self._figures(self._statistic_symbol, ("H", self.h), effect),
            Table(["group", "mean rank"], zip(self.labels, map(write, self.mean_ranks))),
        ]


@omnibus_test("independent", RANKS)
@cites(KRUSKAL_WALLIS_1952)
def kruskal_wallis(
    groups: GroupsLike,
    *,
    method: KruskalWallisMethod = "chi2",
    tie_correction: bool = True,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> KruskalWallisResult:
    """Test that all groups come from one distribution, against some tending to lie higher.

    H = Σnᵢ(r̄ᵢ − (N + 1)/2)² / S². With a group under five values, or with nearly all values tied,
    every approximation is off, and a note says so.

    There are k groups and N values; group i has size nᵢ and mean rank r̄ᵢ. S² is the variance of
    all ranks.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        method: The null distribution of H: "chi2", "exact", "permutation", or a finer
            approximation. Those are "kw-gamma", "kw-gamma-chi2", "kw-beta" and "kw-beta-f" (Kruskal
            and Wallis); "wallace-f1", "wallace-f2", "wallace-f3", "wallace-beta1", "wallace-beta2"
            and "wallace-beta3" (Wallace); and "ids" (Iman and Davenport, with Satterthwaite's df).
        tie_correction: Whether the variance of the ranks allows for ties.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `KruskalWallisResult`.

    >>> result = kruskal_wallis([[1, 2], [3, 4], [5, 6]], method="exact")
    >>> round(result.h, 4), round(result.pvalue, 4)
    (4.5714, 0.0667)
    """
    check_choice("method", method, KruskalWallisMethod)
    check_flag("tie_correction", tie_correction)
    resamples, seed = checked_sampling(resamples, seed, progress)
    data = read(groups)
    ranks = ranks_of(data)
    top, bottom = ranks.h(tie_correction)
    statistic = h = top / bottom
    notes: tuple[str, ...] = (NO_VARIATION,) if ranks.all_tied else ()
    distribution: Distribution | None = None
    pvalue = log_pvalue = None
    if method == "chi2":
        distribution = chi_squared_on(len(data.sizes) - 1)
    elif method in ("exact", "permutation"):
        from ..exact.rank_sum import exact_rank_sum_pvalue, sampled_rank_sum_pvalue

        pvalue, log_pvalue, more = (
            exact_rank_sum_pvalue(data, "two-sided", progress, "chi2")
            if method == "exact"
            else sampled_rank_sum_pvalue(data, "two-sided", resamples, seed, progress, "chi2")
        )
        notes += more
    else:
        statistic, distribution, more = _approximate(method, data, top, bottom)
        notes += more
    if distribution is not None:
        log_pvalue = distribution.logsf(statistic)
        notes += approximation_notes(data, log_pvalue, "kruskal_wallis")
    return KruskalWallisResult(
        **outcome(
            f"Kruskal-Wallis test ({method}{'' if tie_correction else ', no tie correction'})",
            data,
            statistic,
            distribution,
            notes,
            log_pvalue=log_pvalue,
            pvalue=pvalue,
        ),
        h=h,
        method=method,
        mean_ranks=ranks.mean_ranks(),
        epsilon_squared=top / (bottom * (ranks.n - 1)),
    )


# Distributions for Kruskal-Wallis's H that match more of its moments than χ² does.
#
# They are from Kruskal and Wallis (1952), Wallace (1959), and Iman and Davenport (1976). All is
# kept in fractions and rounded once, or the cases σ² = 0 and H = M would be missed.


def _approximate(
    method: str, data: Dataset, h_top: int, h_bottom: int
) -> tuple[float, Distribution, tuple[str, ...]]:
    """Return the statistic, its distribution, and any note, for H = h_top / h_bottom."""

    def positive(parameter: Fraction) -> Fraction:
        if parameter <= 0:
            smallest = data.labels[data.sizes.index(min(data.sizes))]
            raise UndefinedError(
                Note(
                    f"The {method} approximation has no distribution for groups as small as "
                    f"{quoted(smallest)}. ",
                    way_to_exact_p(data, "kruskal_wallis"),
                )
            )
        return parameter

    h = Fraction(h_top, h_bottom)
    n = sum(data.sizes)
    k = len(data.sizes)
    mu = Fraction(k - 1)
    within = positive(Fraction(n - k))
    variance = (
        2 * mu
        - Fraction(2 * (3 * k * k - 6 * k + n * (2 * k * k - 6 * k + 1)), 5 * n * (n + 1))
        - Fraction(6, 5) * sum(Fraction(1, size) for size in data.sizes)
    )
    if method == "kw-gamma":
        return float(h), Gamma(float(mu * mu / positive(variance)), float(variance / mu)), ()
    if method == "kw-gamma-chi2":
        df = 2 * mu * mu / positive(variance)
        return float(2 * mu * h / variance), ChiSquared(float(df)), ()
    if method.startswith("kw-beta"):
        most = Fraction(n**3 - sum(size**3 for size in data.sizes), n * (n + 1))
        df1 = positive(2 * mu * (mu * (most - mu) - variance) / (most * positive(variance)))
        df2 = positive(df1 * (most - mu) / mu)
    else:
        most, d = Fraction(n - 1), Fraction(1)
        if method.endswith("1"):
            d = positive(2 * (within * mu - variance) / ((n - 1) * positive(variance)))
        elif method.endswith("2"):
            d = positive(1 - Fraction(6 * (n + 1), (n - 1) * (5 * n + 6)))
        df1 = mu * d
        df2 = _satterthwaite_df(data) if method == "ids" else within * d
    notes = (Note(f"{_BROKEN_DOWN} ", way_to_exact_p(data, "kruskal_wallis")),) if h >= most else ()
    if "beta" in method and method != "kw-beta-f":
        return float(h / most), Beta(float(df1 / 2), float(df2 / 2)), notes
    # With M = N − 1, this is Wallace's W = (N − k)H / (μ(N − 1 − H)).
    f = float(h * (most - mu) / (mu * (most - h))) if h < most else math.inf
    return f, F(float(df1), float(df2)), notes


def _satterthwaite_df(data: Dataset) -> Fraction:
    """Return (Σνᵢuᵢ)² / Σνᵢuᵢ², where uᵢ is the variance of group i's ranks."""
    terms = [(n - 1, u) for n, (_, u) in zip(data.sizes, exact_moments(as_scores(data)))]
    squares = sum((nu * u * u for nu, u in terms), Fraction(0))
    if not squares:
        return Fraction(sum(nu for nu, _ in terms))
    return sum((nu * u for nu, u in terms), Fraction(0)) ** 2 / squares
