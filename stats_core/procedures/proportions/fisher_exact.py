"""Fisher's exact test."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...data.binary import binary_counts, column_of
from ...data.contingency import ONE_OUTCOME, TableLike, read_table
from ...data.validation.options import check_choice, checked_sampling
from ...errors import StatsError
from ...plain.base import Alternative
from ...results.base import Result, outcome
from ...results.declaration import PROPORTIONS, omnibus_test
from ...results.formatting import SIDES
from ...results.pvalue import PValue
from ...results.references import FISHER_1935, FREEMAN_HALTON_1951, cites
from ...results.rendering import Block
from ...special.arithmetic import ratio
from ...special.counting.discrete import Counts, Hypergeometric, log_probability
from ..exact.budget import Meter, Progress
from ..exact.fisher_rxc import exact_fisher_pvalue, sampled_fisher_pvalue
from .two_proportions import success_text

Method = Literal["exact", "permutation"]


@dataclass(frozen=True)
class FisherExactResult(Result):
    """The result of `fisher_exact_test`, whose statistic is the table's probability.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        odds_ratio: The first group's odds of success over the second's. None beyond 2 × 2, and at
            0/0.
        success: The outcome that counted as success, as text. None beyond two outcomes.
        alternative: The alternative hypothesis.
    """

    method: str
    odds_ratio: float | None
    success: str | None
    alternative: Alternative

    _symbol = "table probability"

    def _paper_statistic(self, symbol: str, statistic: float, df: Sequence[float]) -> list[str]:
        return []

    def _body(self) -> list[Block]:
        odds = [] if self.odds_ratio is None else [("odds ratio", self.odds_ratio)]
        blocks: list[Block] = [] if self.success is None else [success_text(self.success)]
        blocks.append(self._figures("probability of the table", *odds))
        if self.success is not None and self.k == 2:
            first, second = self.labels
            side = SIDES[self.alternative]
            blocks.append(f"Alternative: the odds of {first} lie {side} those of {second}.")
        return blocks


@omnibus_test("independent", PROPORTIONS)
@cites(FISHER_1935, FREEMAN_HALTON_1951)
def fisher_exact_test(
    table: TableLike,
    *,
    alternative: Alternative = "two-sided",
    method: Method = "exact",
    success: Any = None,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> FisherExactResult:
    """Test that all groups have the same distribution of outcomes, given the table's margins.

    Two-sided, p is the total probability of the tables no more likely than this one.

    Args:
        table: A contingency table with a row of counts for each group, or a `Groups` of outcomes.
        alternative: "two-sided", or on a 2 × 2 table "greater" or "less" to test that the first
            group has the higher or the lower proportion of successes.
        method: "exact", or "permutation" to estimate p from random tables.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `FisherExactResult`.

    >>> result = fisher_exact_test([[3, 1], [1, 3]], alternative="greater")
    >>> round(result.pvalue, 4), result.odds_ratio
    (0.2429, 9.0)
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, Method)
    resamples, seed = checked_sampling(resamples, seed, progress)
    given = read_table(table, success)
    data, outcomes, counts, *_ = given.occurring()
    yes = None
    if len(outcomes) <= 2:
        binary = binary_counts(given, success)
        data, counts, yes = binary.data, binary.rows, binary.success
    elif success is not None:
        column_of(given, success)
    if alternative != "two-sided" and not _is_fourfold(counts):
        raise StatsError(
            f"A one-sided test needs a 2 × 2 table, and this one is {len(counts)} × "
            f"{len(counts[0])}. Leave out alternative, or pick two groups and two outcomes."
        )
    if len(outcomes) == 1:
        p = PValue(1.0, 0.0, (ONE_OUTCOME,))
    elif method == "permutation":
        p = sampled_fisher_pvalue(counts, alternative, resamples, seed, progress)
    else:
        p = _exact_pvalue(counts, alternative, progress)
    test = f"Fisher's test ({method})"
    probability = 1.0 if len(outcomes) == 1 else math.exp(log_probability(counts))
    return FisherExactResult(
        **outcome(test, data, probability, None, p.notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        odds_ratio=_odds_ratio(counts) if _is_fourfold(counts) else None,
        success=yes,
        alternative=alternative,
    )


def _is_fourfold(counts: Counts) -> bool:
    return len(counts) == len(counts[0]) == 2


def _exact_pvalue(counts: Counts, alternative: Alternative, progress: Progress) -> PValue:
    if not _is_fourfold(counts):
        return exact_fisher_pvalue(counts, progress)
    (a, b), (c, d) = counts
    p = Hypergeometric(a + b, a + c, a + b + c + d).pvalue(a, alternative)
    Meter(progress).finish()
    return PValue(*p)


def _odds_ratio(counts: Counts) -> float | None:
    (a, b), (c, d) = counts
    return ratio(a * d, b * c) if a * d or b * c else None
