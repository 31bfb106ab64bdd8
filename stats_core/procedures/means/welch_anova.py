"""Welch's ANOVA, Cochran's test that it corrects, and the variant of Hartung, Argaç and Makambi."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read
from ...data.moments import Moments, moments_of
from ...data.validation.options import check_choice
from ...distributions.f_beta import F
from ...distributions.gamma_chi2 import ChiSquared
from ...results.base import Result, outcome
from ...results.declaration import MEANS, omnibus_test
from ...results.references import COCHRAN_1937, HARTUNG_2002, WELCH_1951, cites
from .small_groups import HARTUNG, WELCH, Rule, small_group_notes

Weights = Literal["hartung", "unbiased"]

_TOO_SMALL_FOR_COCHRAN = (
    "With groups this small the test rejects too often (an inflated Type I error rate): in "
    "simulations, 10% of true null hypotheses at the 5% level with groups of ten."
)


@omnibus_test("independent", MEANS)
@cites(COCHRAN_1937)
def cochran_anova(groups: GroupsLike) -> Result:
    """Test that large normal groups have equal means.

    Q = Σwᵢ(mᵢ − c̄)², on χ²(k − 1). It takes the variances as known, so with small groups it has a
    far too high Type I error rate, and a note says so; `welch_anova` is its correction.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ. The weights are
    wᵢ = nᵢ/vᵢ, and c̄ is the weighted mean.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is Q.

    >>> round(cochran_anova([[1, 2, 3], [4, 6, 8]]).statistic, 6)
    9.6
    """
    test = "Cochran's test of means"
    data = read(groups)
    weighted = Weighted(moments_of(data), test)
    notes = (
        (Note(f"{_TOO_SMALL_FOR_COCHRAN} Prefer ", Advice("welch_anova"), "."),)
        if min(data.sizes) < max(50, 8 * math.sqrt(weighted.k))
        else ()
    )
    return Result(**outcome(test, data, weighted.q, ChiSquared(weighted.k - 1), notes))


@omnibus_test("independent", MEANS)
@cites(WELCH_1951)
def welch_anova(groups: GroupsLike) -> Result:
    """Test that normal groups have equal means, whatever their variances.

    Q / (k − 1 + 2(k − 2)λ/(k + 1)), on F(k − 1, (k² − 1)/(3λ)). With many small groups, or a tiny
    one among large ones, it has an inflated Type I error rate, and a note says so.

    There are k groups and N values; group i has size nᵢ, mean mᵢ and variance vᵢ, and νᵢ = nᵢ − 1.
    With weights wᵢ = nᵢ/vᵢ and the weighted mean c̄, Q = Σwᵢ(mᵢ − c̄)² and λ = Σ(1 − wᵢ/Σw)²/νᵢ.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.

    Returns:
        A `Result` whose statistic is F.

    >>> round(welch_anova([[1, 2, 3], [4, 6, 8], [2, 3, 7]]).pvalue, 4)
    0.1182
    """
    test = "Welch's ANOVA"
    data = read(groups)
    return _welch(test, data, Weighted(moments_of(data), test), WELCH)


@omnibus_test("independent", MEANS)
@cites(HARTUNG_2002)
def hartung_argac_makambi_anova(groups: GroupsLike, *, weights: Weights = "hartung") -> Result:
    """Test that normal groups have equal means, with Welch's test damped for small groups.

    The formulas of `welch_anova`, with the weights wᵢ = nᵢ/(φᵢvᵢ).

    Group i has size nᵢ and variance vᵢ.

    Args:
        groups: Two or more independent samples: a mapping of label to values, a sequence of
            samples, or a `Groups`.
        weights: "hartung" takes φ = (n + 2)/(n + 1). "unbiased" takes φ = (n − 1)/(n − 3), which
            needs four values in each group.

    Returns:
        A `Result` whose statistic is F.

    >>> round(hartung_argac_makambi_anova([[1, 2, 3], [4, 6, 8]]).statistic, 6)
    7.68
    """
    check_choice("weights", weights, Weights)
    test = f"Hartung-Argaç-Makambi ANOVA ({weights} weights)"
    data = read(groups)
    if weights == "hartung":
        weighted = Weighted(moments_of(data), test, lambda n: (n + 2) / (n + 1))
    else:
        weighted = Weighted(moments_of(data), test, lambda n: (n - 1) / (n - 3), least=4)
    return _welch(test, data, weighted, HARTUNG)


def _welch(test: str, data: Dataset, weighted: Weighted, too_small: Rule) -> Result:
    notes = small_group_notes(data.sizes, too_small)
    return Result(**outcome(test, data, weighted.welch(), F(*weighted.welch_df()), notes))


class Weighted:
    """With wᵢ = nᵢ/(φᵢvᵢ): the relative weights h, each tᵢ² = wᵢ(mᵢ − c̄)², their sum Q, and λ."""

    def __init__(
        self,
        moments: Moments,
        test: str,
        inflation: Callable[[int], float] = lambda n: 1,
        least: int = 2,
    ) -> None:
        moments.require_group_variances(test, least)
        weights = [n / (inflation(n) * v) for n, v in zip(moments.sizes, moments.variances)]
        total = math.fsum(weights)
        self.k = moments.k
        self.nu = [n - 1 for n in moments.sizes]
        self.h = [w / total for w in weights]
        self.t_squared = [w * d * d for w, d in zip(weights, moments.deviations(weights))]
        self.q = math.fsum(self.t_squared)
        self.lambda_ = math.fsum([(1 - h) ** 2 / nu for h, nu in zip(self.h, self.nu)])

    def welch(self) -> float:
        """Return Q / (k − 1 + 2(k − 2)λ/(k + 1))."""
        return self.q / (self.k - 1 + 2 * (self.k - 2) * self.lambda_ / (self.k + 1))

    def welch_df(self) -> tuple[int, float]:
        return self.k - 1, (self.k * self.k - 1) / (3 * self.lambda_)
