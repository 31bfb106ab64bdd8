"""Wilcoxon's signed-rank test."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.matched import MatchedLike, read_pair_or_sample
from ...data.paired import Paired
from ...data.validation.numbers import Number, to_float
from ...data.validation.options import check_choice, check_flag, check_progress, checked_mu
from ...distributions.normal_t import NORMAL, symmetric_log_p
from ...plain.base import Alternative
from ...plain.ranks import FEW_SIGNS
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import MEDIANS, omnibus_test
from ...results.formatting import SIDES, direction_text, number_text
from ...results.pvalue import PValue, from_log
from ...results.references import PRATT_1959, WILCOXON_1945, cites
from ...results.rendering import Block
from ...special.arithmetic import ratio
from ..exact.budget import Progress
from ..exact.signed_rank import SignedRanks, signed_rank_pvalue, signed_ranks

SignedRankMethod = Literal["auto", "exact", "normal"]
Zeros = Literal["drop", "pratt"]


_EXACT = Advice(method="exact")
_MOST_SURELY_EXACT = 1000


@dataclass(frozen=True)
class WilcoxonSignedRankResult(Result):
    """The result of `wilcoxon_signed_rank`. Its statistic W⁺ sums the ranks above `mu`.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        z: W⁺ standardized, as the normal approximation takes it.
        rank_biserial: The rank-biserial correlation, from −1 (all below `mu`) to 1 (all above).
        mu: The center under the null hypothesis.
        alternative: The alternative hypothesis.
    """

    method: str
    z: float
    rank_biserial: float
    mu: float
    alternative: Alternative

    _short_name = "Wilcoxon signed-rank test"
    _symbol = "W⁺"

    def _effect(self, data: Dataset) -> tuple[str, float]:
        return "rank_biserial", self.rank_biserial

    def _body(self) -> list[Block]:
        figures = self._figures(
            "W⁺", ("z", self.z), ("rank-biserial", self.rank_biserial), digits=15
        )
        return [figures, alternative_sentence(self.labels, self.alternative, self.mu)]


@omnibus_test("matched", MEDIANS)
@cites(WILCOXON_1945, PRATT_1959)
def wilcoxon_signed_rank(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    mu: Number = 0,
    alternative: Alternative = "two-sided",
    method: SignedRankMethod = "auto",
    zeros: Zeros = "drop",
    continuity: bool = True,
    progress: Progress = None,
) -> WilcoxonSignedRankResult:
    """Test that the differences x − y, or one sample, are symmetric about `mu`.

    W⁺ sums the ranks of |d − μ| over the differences d above μ. The exact distribution is
    conditional on the ties.

    Args:
        x, y: One sample, two paired samples, or a `Matched` of two conditions.
        mu: The center μ under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the differences tend to lie
            above or below `mu`.
        method: "exact" or "normal". "auto" is exact for up to 50 differences that are not 0.
        zeros: "drop" removes differences of 0 before ranking, and "pratt" after.
        continuity: Whether the normal approximation has a continuity correction.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `WilcoxonSignedRankResult`.

    >>> result = wilcoxon_signed_rank([0.3, 0.7, 1.2, 2.0], [0.2, 0.8, 0.9, 1.5])
    >>> result.statistic, result.pvalue
    (8.5, 0.375)
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, SignedRankMethod)
    check_choice("zeros", zeros, Zeros)
    check_flag("continuity", continuity)
    check_progress(progress)
    mu = checked_mu(mu)
    data = read_pair_or_sample(x, y)
    ranks = signed_ranks(Paired(data).beyond(mu), ranks_zeros=zeros == "pratt")
    return signed_rank_test(data, ranks, mu, alternative, method, continuity, progress)


def signed_rank_test(
    data: Dataset,
    ranks: SignedRanks,
    mu: Any,
    alternative: Alternative,
    method: SignedRankMethod,
    continuity: bool,
    progress: Progress = None,
) -> WilcoxonSignedRankResult:
    doubled, positive = ranks
    total = sum(doubled)
    m = len(doubled)
    distance = 2 * positive - total  # four times W⁺ − T/2
    z = ranks.z(alternative, continuity=continuity)
    if method == "auto":
        method = "exact" if m <= FEW_SIGNS else "normal"
    if not m:
        p = PValue(1.0, 0.0, (NO_VARIATION,))
    elif method == "exact":
        p = signed_rank_pvalue(ranks, alternative, progress)
    else:
        log_p = symmetric_log_p(NORMAL, z, alternative)
        p = from_log(log_p, _approximation_notes(doubled))
    notes = p.notes + zero_notes(data.n, m)
    test = f"Wilcoxon signed-rank test ({method})"
    return WilcoxonSignedRankResult(
        **outcome(test, data, positive / 2, None, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        z=z,
        rank_biserial=ratio(distance, total),
        mu=to_float(mu),
        alternative=alternative,
    )


def _approximation_notes(doubled: list[int]) -> tuple[str, ...]:
    if len(doubled) < 10:
        return (
            Note(
                "Under ten differences count, so this p is rough. For the exact p, use ",
                _EXACT,
                ".",
            ),
        )
    # W⁺ then moves in steps far larger than the continuity correction allows for.
    ties = Counter(doubled).values()
    if len(doubled) <= _MOST_SURELY_EXACT and (len(ties) <= 2 or 2 * max(ties) > len(doubled)):
        return (
            Note(
                "Most differences have the same size, so this p can be too small. Use ", _EXACT, "."
            ),
        )
    return ()


def alternative_sentence(labels: tuple[Any, ...], alternative: Alternative, mu: float) -> str:
    side = SIDES[alternative]
    return f"Alternative: {direction_text(*labels)} tends to lie {side} {number_text(mu, 15)}."


def zero_notes(n: int, signed: int) -> tuple[str, ...]:
    note = f"Differences of 0 have no sign, and count for neither side: {n - signed} of {n}."
    return (note,) if 0 < signed < n else ()
