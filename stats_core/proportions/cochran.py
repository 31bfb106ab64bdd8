"""Cochran's Q test."""

from __future__ import annotations

from typing import Any, Literal

from ..data.binary import MatchedOutcomes, read_outcomes
from ..exact.budget import Progress
from ..ranks.friedman import q_test
from ..results.declaration import PROPORTIONS, omnibus_test
from ..results.proportions import CochranQResult
from ..results.result import outcome
from ..validation.options import check_choice, checked_sampling

Method = Literal["chi2", "exact", "permutation"]


@omnibus_test("matched", PROPORTIONS)
def cochran_q(
    matched: MatchedOutcomes,
    *,
    method: Method = "chi2",
    success: Any = None,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> CochranQResult:
    """Test that the same subjects have yes equally often under all conditions.

    It is Friedman's test on the zeros and ones.

    >>> result = cochran_q({"a": [1, 1, 1, 1], "b": [0, 0, 0, 1], "c": [0, 0, 0, 1]})
    >>> result.statistic, result.proportions
    (6.0, (1.0, 0.25, 0.25))

    Cochran (1950), Biometrika 37.
    """
    check_choice("method", method, Method)
    resamples, seed = checked_sampling(resamples, seed, progress)
    test, (data, yes) = f"Cochran's Q test ({method})", read_outcomes(matched, success)
    q = q_test(test, "cochran_q", data.without_notes(), method, resamples, seed, progress)

    return CochranQResult(
        **outcome(
            test, data, q.q, q.distribution, q.notes, log_pvalue=q.log_pvalue, pvalue=q.pvalue
        ),
        method=method,
        success=yes,
        proportions=tuple(sum(sample) / data.n for sample in data.samples),
    )
