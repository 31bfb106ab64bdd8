"""Student's and Welch's tests of two means."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import GroupsLike, read_two
from ..data.moments import moments_of, within_df
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..results.declaration import MEANS, omnibus_test
from ..results.means import TTestResult
from ..results.no_spread import spread_notes
from ..results.result import outcome
from ..special.arithmetic import ratio
from ..validation.numbers import Number, to_float
from ..validation.options import Alternative, check_choice, checked_confidence, checked_mu
from .cautions import pooling_notes, welch_notes
from .hedges import hedges_factor
from .standard_errors import pooled_error, t_interval, welch_error


@omnibus_test("independent", MEANS)
def student_t_test(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that two normal groups with one common variance have means that differ by `mu`.

    t = (m₁ − m₂ − μ) / √(MSW·(1/n₁ + 1/n₂)), on t(N − 2). Where the smaller group has the
    larger variance it rejects too often, and a note says so.

    >>> round(student_t_test([4, 5, 7], [7, 7, 7]).pvalue, 4)
    0.1318

    Student (1908), Biometrika 6.
    """
    return _t_test(x, y, mu, alternative, confidence, pooled=True)


@omnibus_test("independent", MEANS)
def welch_t_test(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that two normal groups have means that differ by `mu`, whatever their variances.

    t = (m₁ − m₂ − μ) / √(v₁/n₁ + v₂/n₂), on t with Satterthwaite's degrees of freedom.

    >>> round(welch_t_test([4, 5, 7], [7, 7, 7]).pvalue, 4)
    0.1994

    Welch (1947), Biometrika 34.
    """
    return _t_test(x, y, mu, alternative, confidence, pooled=False)


def _t_test(
    x: GroupsLike,
    y: Iterable[Any] | None,
    mu: Any,
    alternative: Alternative,
    confidence: float | None,
    pooled: bool,
) -> TTestResult:
    check_choice("alternative", alternative, Alternative)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
    test = "Student's t test" if pooled else "Welch's t test"
    return t_on_groups(test, read_two(x, y), mu, alternative, confidence, pooled)


def t_on_groups(
    test: str,
    data: Dataset,
    mu: Any,
    alternative: Alternative,
    confidence: float | None,
    pooled: bool,
) -> TTestResult:
    moments = moments_of(data)
    if not pooled:
        instead = "student_t_test or mann_whitney" if moments.n > 2 else "mann_whitney"
        moments.require_own_variances(test, constant=True, instead=instead)
    pooled_df = within_df(data, test, instead="mann_whitney")
    msw = moments.ss_within() / pooled_df
    se, df = (pooled_error(msw, *data.sizes), pooled_df) if pooled else welch_error(moments, 0, 1)
    difference = moments.difference(0, 1)
    gap = moments.difference_beyond(mu) if mu else difference
    t, d, law = ratio(gap, se), ratio(gap, math.sqrt(msw)), StudentT(df)
    interval = t_interval(moments, difference, se, df, confidence, alternative)
    if pooled:
        cautions = pooling_notes(moments, "welch_t_test")
    else:
        cautions = welch_notes(data.sizes, "student_t_test")
    return TTestResult(
        **outcome(
            test,
            data,
            t,
            law,
            spread_notes(gap, se) + cautions,
            log_pvalue=symmetric_log_p(law, t, alternative) if gap or se else 0.0,
        ),
        difference=moments.in_units(difference),
        standard_error=moments.in_units(se),
        interval=interval,
        cohens_d=d,
        hedges_g=d * hedges_factor(pooled_df) + 0.0 if se else d,
        mu=to_float(mu),
        alternative=alternative,
    )
