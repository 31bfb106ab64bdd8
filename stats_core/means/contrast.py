"""A planned contrast of means."""

from __future__ import annotations

import math
from fractions import Fraction

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read
from ..data.moments import Moments, moments_of, within_df
from ..distributions.normal_t import StudentT, satterthwaite, symmetric_log_p
from ..results.no_spread import spread_notes
from ..results.planned import ContrastResult
from ..results.result import outcome
from ..special.arithmetic import ratio
from ..validation.input_warnings import trend_order_notes
from ..validation.numbers import Number, to_float
from ..validation.options import (
    Alternative,
    check_choice,
    check_flag,
    checked_confidence,
    checked_mu,
)
from ..validation.weights import ContrastWeights, checked_weights
from .cautions import welch_notes
from .standard_errors import t_interval

_POOLING = (
    "The groups that weigh most have the larger variances. Pooling them with the others can make "
    "p far too small. Prefer pooled=False."
)


def contrast(
    groups: GroupsLike,
    weights: ContrastWeights,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    pooled: bool = True,
    confidence: float | None = 0.95,
) -> ContrastResult:
    """Test that a weighted sum of the means of normal groups is `mu`. The weights sum to 0.

    t = (Σcᵢmᵢ − μ) / √(MSW·Σcᵢ²/nᵢ) on t(N − k). With `pooled=False` the error is √(Σcᵢ²vᵢ/nᵢ), on
    Satterthwaite's degrees of freedom. "linear" takes the groups as equally spaced, in their order.

    >>> doses = {"none": [1, 2, 3], "low": [2, 3, 5], "high": [5, 6, 7]}
    >>> contrast(doses, {"none": -1, "low": 0.5, "high": 0.5}).estimate
    2.6666666666666665

    Scheffé (1959), The Analysis of Variance; Satterthwaite (1946), Biometrics Bulletin 2.
    """
    check_choice("alternative", alternative, Alternative)
    check_flag("pooled", pooled)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
    test, data = f"Contrast of means ({'pooled' if pooled else 'Welch'})", read(groups)
    given = checked_weights(weights, data.labels)
    moments, c = (moments_of(data), given) if pooled else _weighted_groups(data, given, test)
    factors = [float(weight * weight / n) for weight, n in zip(c, moments.sizes)]
    largest = max(factors)  # taken out, so that no product underflows
    own = [factor / largest * v for factor, v in zip(factors, moments.variances)]
    if pooled:
        df: float = within_df(data, test)
        square = moments.ss_within() / df * (sum(factors) / largest)
        cautions: tuple[str, ...] = (_POOLING,) if sum(own) > 1.5 * square else ()
    else:
        square, df = sum(own), satterthwaite(own, [n - 1 for n in moments.sizes])
        cautions = welch_notes((min(moments.sizes), max(moments.sizes)), "pooled=True")
    if isinstance(weights, str):
        cautions += trend_order_notes(data.labels, data.label_order)
    se, gap = math.sqrt(square) * math.sqrt(largest), moments.contrast_beyond(c, mu)
    t, law, estimate = ratio(gap, se), StudentT(df), to_float(moments.contrast(c))
    log_p = symmetric_log_p(law, t, alternative) if gap or se else 0.0
    return ContrastResult(
        **outcome(test, data, t, law, spread_notes(gap, se) + cautions, log_pvalue=log_p),
        estimate=moments.in_units(estimate),
        standard_error=moments.in_units(se),
        interval=t_interval(moments, estimate, se, df, confidence, alternative),
        weights=tuple(map(float, given)),
        mu=to_float(mu),
        alternative=alternative,
    )


def _weighted_groups(
    data: Dataset, weights: list[Fraction], test: str
) -> tuple[Moments, list[Fraction]]:
    """Without pooling, a group of weight 0 plays no part and needs no variance."""
    moments = moments_of(data.only(*(i for i, weight in enumerate(weights) if weight)))
    moments.require_own_variances(test, constant=True, instead="pooled=True")
    return moments, list(filter(None, weights))
