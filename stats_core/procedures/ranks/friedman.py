"""Friedman's test."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.matched import MatchedLike, read_conditions
from ...data.validation.options import check_choice, checked_sampling
from ...data.within_subjects import SubjectTable, ranks_within, residual_df
from ...distributions.base import Distribution
from ...distributions.f_beta import F
from ...distributions.gamma_chi2 import ChiSquared
from ...results.base import NO_VARIATION, Result, constant_notes, outcome
from ...results.declaration import RANKS, omnibus_test
from ...results.formatting import column_format
from ...results.references import FRIEDMAN_1937, IMAN_DAVENPORT_1980, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio
from ..exact.budget import Progress
from ..exact.friedman import can_count_orderings, exact_friedman_pvalue, sampled_friedman_pvalue
from .approximation import TOO_EXTREME, is_beyond_every_permutation

Method = Literal["chi2", "f", "exact", "permutation"]

_LEAST_DF = 20  # of the subjects whose values vary; with fewer, Q takes too few values


@dataclass(frozen=True)
class FriedmanResult(Result):
    """The result of `friedman`, whose statistic is Q, or F under the method "f".

    It also has the fields of every `Result`.

    Attributes:
        q: Friedman's Q.
        method: How p was computed.
        kendalls_w: Kendall's W, the agreement of the subjects' rankings, from 0 to 1.
        mean_ranks: Each condition's mean rank within subjects, where 1 is the lowest value.
    """

    q: float
    method: str
    kendalls_w: float
    mean_ranks: tuple[float, ...]

    _short_name = "Friedman's test"

    def _body(self) -> list[Block]:
        effect = ("Kendall's W", self.kendalls_w)
        write = column_format(self.mean_ranks, self.k)
        return [
            self._figures("F", ("Q", self.q), effect)
            if self.method == "f"
            else self._figures("Q", effect),
            Table(["condition", "mean rank"], zip(self.labels, map(write, self.mean_ranks))),
        ]


@omnibus_test("matched", RANKS)
@cites(FRIEDMAN_1937, IMAN_DAVENPORT_1980)
def friedman(
    matched: MatchedLike,
    *,
    method: Method = "chi2",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> FriedmanResult:
    """Test that no condition tends to lie higher than another within subjects.

    Rank each of n subjects' values under k conditions, and split the ranks' sum of squares into
    conditions B and residual E. Kendall's W = B/(B + E), and Q = n(k − 1)W.

    Args:
        matched: Two or more samples in which position i is subject i: a mapping of label to values,
            a sequence of samples, or a `Matched`.
        method: "chi2" refers Q to χ²(k − 1), and "exact" or "permutation" to its permutation
            distribution. "f" refers (n − 1)B/E to F(k − 1, (n − 1)(k − 1)).
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `FriedmanResult`.

    >>> result = friedman([[71, 64, 80], [74, 69, 81], [79, 70, 85]], method="exact")
    >>> result.q, round(result.pvalue, 4)
    (6.0, 0.0278)
    """
    check_choice("method", method, Method)
    resamples, seed = checked_sampling(resamples, seed, progress)
    test = f"Friedman's test ({method})"
    data = read_conditions(matched)
    return q_test(test, "friedman", data, method, resamples, seed, progress)


def q_test(
    test: str,
    function: str,
    data: Dataset,
    method: Method,
    resamples: int,
    seed: int,
    progress: Progress,
) -> FriedmanResult:
    """`function` is the name by which a note advises another method."""
    table = ranks_within(data)
    n, k, between, error = table.n, table.k, table.conditions, table.error
    statistic = q = ratio(n * (k - 1) * between, between + error)
    notes: tuple[str, ...] = () if between + error else (NO_VARIATION,)
    distribution: Distribution | None = None
    pvalue = log_pvalue = None
    if method == "chi2":
        distribution = ChiSquared(k - 1)
    elif method == "f":
        distribution = F(k - 1, residual_df(data, test, "friedman"))
        statistic = ratio((n - 1) * between, error)
        notes = constant_notes(between, error, "Every subject ranks the conditions alike")
    else:
        pvalue, log_pvalue, more = (
            exact_friedman_pvalue(table, progress)
            if method == "exact" or notes
            else sampled_friedman_pvalue(table, resamples, seed, progress)
        )
        notes += more
    if distribution is not None:
        log_pvalue = distribution.logsf(statistic)
        notes += _approximation_notes(table, log_pvalue, function)
    return FriedmanResult(
        **outcome(test, data, statistic, distribution, notes, log_pvalue=log_pvalue, pvalue=pvalue),
        q=q,
        method=method,
        kendalls_w=table.partial_eta_squared(),
        mean_ranks=tuple([total / (2 * n) for total in table.sums]),
    )


def _approximation_notes(table: SubjectTable, log_p: float, function: str) -> tuple[str, ...]:
    varying = sum([len(set(row)) > 1 for row in zip(*table.columns)])
    if varying and (varying <= 4 or varying * (table.k - 1) < _LEAST_DF):
        caution = f"Only {varying} subjects vary between the conditions, so this p is rough."
    elif is_beyond_every_permutation(log_p, [1] * table.k, subjects=varying - 1):
        caution = TOO_EXTREME
    else:
        return ()
    method = "exact" if can_count_orderings(table) else "permutation"
    return (
        Note(
            f"{caution} For the exact p, use ", Advice(function, on="matched", method=method), "."
        ),
    )
