"""The t test of one sample, and of the differences within pairs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ..data.dataset import Dataset
from ..data.matched import MatchedLike, read_one, read_pair
from ..data.moments import Moments, moments_of
from ..data.rounding import rounding_notes
from ..data.summary import Summary
from ..descriptive.paired import Paired
from ..distributions.normal_t import StudentT, symmetric_log_p
from ..errors import UndefinedError
from ..results.declaration import MEANS, omnibus_test
from ..results.means import TTestResult
from ..results.no_spread import spread_notes
from ..results.result import outcome
from ..special.arithmetic import ratio
from ..validation.numbers import Number, to_float
from ..validation.options import Alternative, check_choice, checked_confidence, checked_mu
from .hedges import hedges_factor
from .standard_errors import t_interval


def one_sample_t_test(
    sample: Iterable[Any] | Summary,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that a normal sample has the mean `mu`.

    t = (m − μ) / (s/√n), on t(n − 1). `difference` is the mean itself, and the interval is for it.

    >>> round(one_sample_t_test([4, 5, 7, 8], mu=3).pvalue, 4)
    0.0462

    Student (1908), Biometrika 6.
    """
    check_choice("alternative", alternative, Alternative)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
    if isinstance(sample, Summary):
        data = Dataset(("x",), (sample.n,), (), summaries=(sample,))
        data = data.noting(*rounding_notes(data))
    else:
        data = read_one(sample)
    return t_on_differences("One-sample t test", data, mu, alternative, confidence)


@omnibus_test("matched", MEANS)
def paired_t_test(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> TTestResult:
    """Test that the differences x − y within subjects, if normal, have the mean `mu`.

    It is `one_sample_t_test` on the differences, so Cohen's d is in units of their sd.

    >>> round(paired_t_test([14, 25, 37, 48], [13, 23, 33, 43]).pvalue, 4)
    0.0462

    Student (1908), Biometrika 6.
    """
    check_choice("alternative", alternative, Alternative)
    mu, confidence = checked_mu(mu), checked_confidence(confidence)
    return t_on_differences("Paired t test", read_pair(x, y), mu, alternative, confidence)


def t_on_differences(
    test: str,
    data: Dataset,
    mu: Any,
    alternative: Alternative,
    confidence: float | None,
    family: int = 1,
) -> TTestResult:
    """`family` is how many intervals must hold together."""
    n = data.n
    if n < 2:
        raise UndefinedError(
            f"{test} needs two or more {'subjects' if data.is_matched else 'values'}, and there "
            f"{'is one' if n else 'is none'}. Collect more, or use sign_test."
        )
    moments, gap = _moments_and_gap(data, mu)
    sd = math.sqrt(moments.variances[0])
    se, law = sd / math.sqrt(n), StudentT(n - 1)
    t, d = ratio(gap, se), ratio(gap, sd)
    mean = moments.mean(0)
    log_p = symmetric_log_p(law, t, alternative) if gap or se else 0.0
    cause = "Every subject has the same difference" if data.is_matched else "The sample is constant"
    return TTestResult(
        **outcome(test, data, t, law, spread_notes(gap, se, cause), log_pvalue=log_p),
        difference=mean,
        standard_error=moments.in_units(se),
        interval=t_interval(
            moments, to_float(moments.means[0]), se, n - 1, confidence, alternative, family
        ),
        cohens_d=d,
        hedges_g=d * hedges_factor(n - 1) + 0.0 if se else d,
        mu=to_float(mu),
        alternative=alternative,
    )


def _moments_and_gap(data: Dataset, mu: Any) -> tuple[Moments, float]:
    """Return the moments of the differences, and how far their mean lies beyond mu."""
    if data.summaries is None:
        data.require_finite()
        paired = Paired(data)
        if paired.is_level():
            beyond, constant = paired.beyond(mu)[0], paired.beyond(0)[0]
            return moments_of(paired.as_sample([constant] * data.n)), (beyond > 0) - (beyond < 0)
        data = paired.as_sample(paired.values)
    moments = moments_of(data)
    plain = not mu and type(moments.means[0]) is float
    return moments, moments.means[0] if plain else moments.difference_beyond(mu)
