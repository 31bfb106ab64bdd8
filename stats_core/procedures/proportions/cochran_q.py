"""Cochran's Q test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ...data.binary import MatchedOutcomes, read_outcomes
from ...data.dataset import Dataset
from ...data.validation.options import check_choice, checked_sampling
from ...results.base import Result, outcome
from ...results.declaration import PROPORTIONS, omnibus_test
from ...results.references import COCHRAN_1950, cites
from ...results.rendering import Block
from ..exact.budget import Progress
from ..ranks.friedman import q_test
from .two_proportions import proportion_blocks

Method = Literal["chi2", "exact", "permutation"]


@dataclass(frozen=True)
class CochranQResult(Result):
    """The result of `cochran_q`, whose statistic is Q.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        success: The outcome that counted as success, as text.
        proportions: The proportion of successes under each condition.
    """

    method: str
    success: str
    proportions: tuple[float, ...]

    _short_name = "Cochran's Q test"
    _symbol = "Q"

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "kendalls_w", self.statistic / (self.n * (self.k - 1))

    def _in_a_report(self) -> list[Block]:
        return [self._figures("Q")]

    def _body(self) -> list[Block]:
        return [*proportion_blocks(self.success, self.labels, self.proportions), self._figures("Q")]


@omnibus_test("matched", PROPORTIONS)
@cites(COCHRAN_1950)
def cochran_q(
    matched: MatchedOutcomes,
    *,
    method: Method = "chi2",
    success: Any = None,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> CochranQResult:
    """Test that the same subjects succeed equally often under all conditions.

    It is Friedman's test on the zeros and ones.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        method: The null distribution of Q: "chi2", "exact" or "permutation".
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `CochranQResult`.

    >>> result = cochran_q({"a": [1, 1, 1, 1], "b": [0, 0, 0, 1], "c": [0, 0, 0, 1]})
    >>> result.statistic, result.proportions
    (6.0, (1.0, 0.25, 0.25))
    """
    check_choice("method", method, Method)
    resamples, seed = checked_sampling(resamples, seed, progress)
    test = f"Cochran's Q test ({method})"
    data, yes = read_outcomes(matched, success)
    q = q_test(test, "cochran_q", data.without_notes(), method, resamples, seed, progress)

    return CochranQResult(
        **outcome(
            test, data, q.q, q.distribution, q.notes, log_pvalue=q.log_pvalue, pvalue=q.pvalue
        ),
        method=method,
        success=yes,
        proportions=tuple(sum(sample) / data.n for sample in data.samples),
    )
