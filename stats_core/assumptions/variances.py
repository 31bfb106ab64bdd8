"""Tests that all groups have the same spread."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

from ..data.deviations import Deviations
from ..data.groups import GroupsLike, read
from ..data.moments import moments_of
from ..data.ranking import as_scores
from ..distributions.skewed import ChiSquared
from ..errors import UndefinedError, quoted
from ..means.fisher import analysis_of_variance
from ..results.no_spread import ratio, spread_notes
from ..results.result import Result, outcome
from ..special.arithmetic import FLOATS
from ..special.normal import normal_scores
from ..validation.options import check_choice

Center = Literal["median", "mean"]


def levene(groups: GroupsLike, *, center: Center = "median") -> Result:
    """Test that all groups have the same spread.

    Fisher's ANOVA on |x − center of its group|. With the median, this is Brown and Forsythe's
    test of variances, which bears skew well; `brown_forsythe_anova` is their test of *means*.

    >>> round(levene([[1, 2, 3], [0, 5, 10]]).statistic, 4)
    2.4615

    Levene (1960), in Contributions to Probability and Statistics; Brown and Forsythe (1974).
    """
    check_choice("center", center, Center)
    test, data = f"Levene's test ({center})", read(groups)
    deviations = Deviations(data, from_median=center == "median")
    if max(data.sizes) < 3:
        raise UndefinedError(
            f"{test} needs a group with three or more values, as two are always equally far from "
            f"their center, and group {quoted(data.labels[0])} has {data.sizes[0]}. "
            "Use fligner_killeen instead."
        )
    anova = analysis_of_variance(test, replace(deviations.levelled(), notes=()))
    return Result(
        **outcome(
            test,
            data,
            anova.statistic,
            anova.distribution,
            anova.notes,
            log_pvalue=anova.log_pvalue,
        )
    )


def bartlett(groups: GroupsLike) -> Result:
    """Test that normal groups have equal variances. On other shapes it misleads: use `levene`.

    Σνᵢ·ln(MSW/vᵢ) / (1 + (Σ1/νᵢ − 1/(N − k)) / (3(k − 1))), on χ²(k − 1).

    >>> round(bartlett([[1, 2, 3], [0, 5, 10]]).pvalue, 4)
    0.0804

    Bartlett (1937), Proceedings of the Royal Society A 160.
    """
    test, data = "Bartlett's test", read(groups)
    moments = moments_of(data)
    moments.require_own_variances(test, instead="fligner_killeen")
    k, df, nu = moments.k, moments.n - moments.k, [n - 1 for n in moments.sizes]
    msw = moments.ss_within() / df
    # Adding Σνᵢ(vᵢ/MSW − 1), which is 0, makes every term positive, so that none cancels.
    total = math.fsum(
        FLOATS.deviance(own, own * (v / msw), own * ((v - msw) / msw))
        for own, v in zip(nu, moments.variances)
    )
    correction = 1 + (math.fsum(1 / own for own in nu) - 1 / df) / (3 * (k - 1))
    return Result(**outcome(test, data, max(total, 0.0) / correction, ChiSquared(k - 1)))


def fligner_killeen(groups: GroupsLike) -> Result:
    """Test that all groups have the same spread, by ranks.

    Rank all |x − median of its group|, score them a = Φ⁻¹(½ + rank/(2(N + 1))), and refer
    SSB(a)/var(a) to χ²(k − 1).

    >>> round(fligner_killeen([[1, 2, 3], [0, 5, 10]]).pvalue, 4)
    0.2879

    Fligner and Killeen (1976), as modified by Conover, Johnson and Johnson (1981).
    """
    data = read(groups)
    n = sum(data.sizes)

    def scores(doubled_ranks: list[int]) -> list[float]:
        """From the lower tail, where the probabilities keep their digits; the sign is moot."""
        return normal_scores((2 * n + 2 - rank) / (4 * n + 4) for rank in doubled_ranks)

    moments = moments_of(as_scores(Deviations(data, from_median=True).retied(), scores))
    ssb = moments.ss_between()
    variance = (ssb + moments.ss_within()) / (n - 1)
    law, notes = ChiSquared(moments.k - 1), spread_notes(ssb, variance)
    return Result(**outcome("Fligner-Killeen test", data, ratio(ssb, variance), law, notes))
