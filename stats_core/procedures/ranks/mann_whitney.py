"""The Mann-Whitney test."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read_two
from ...data.ranks import ranks_of, tie_blocks
from ...data.validation.options import check_choice, check_flag, checked_sampling
from ...distributions.normal_t import NORMAL, symmetric_log_p
from ...plain.base import Alternative
from ...plain.ranks import SMALL_PRODUCT, doubled_u
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import RANKS, omnibus_test
from ...results.formatting import SIDES
from ...results.pvalue import from_log
from ...results.references import MANN_WHITNEY_1947, cites
from ...results.rendering import Block
from ..exact.budget import Progress
from ..exact.rank_sum import can_count, exact_rank_sum_pvalue, sampled_rank_sum_pvalue
from .approximation import approximation_notes, is_mostly_tied

MannWhitneyMethod = Literal["auto", "exact", "normal", "permutation"]

_MOST_FOR_STEPS = 2000


@dataclass(frozen=True)
class MannWhitneyResult(Result):
    """The result of `mann_whitney`, whose statistic is U of the first group.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        z: U standardized, as the normal approximation takes it.
        superiority: The probability that a value of the first group exceeds one of the second, a
            tie as ½.
        rank_biserial: The rank-biserial correlation: twice that probability, less 1.
        alternative: The alternative hypothesis.
    """

    method: str
    z: float
    superiority: float
    rank_biserial: float
    alternative: Alternative

    _short_name = "Mann-Whitney test"
    _symbol = "U"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return n1 * n2 - self.statistic

    def _body(self) -> list[Block]:
        first, second = self.labels
        effects = ("superiority", self.superiority), ("rank-biserial", self.rank_biserial)
        return [
            self._figures(f"U of {first}", ("z", self.z), *effects, digits=15),
            f"Alternative: {first} tends to lie {SIDES[self.alternative]} {second}.",
        ]


@omnibus_test("independent", RANKS)
@cites(MANN_WHITNEY_1947)
def mann_whitney(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    method: MannWhitneyMethod = "auto",
    continuity: bool = True,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> MannWhitneyResult:
    """Test that two groups come from one distribution, against x tending to lie higher or lower.

    This is also called the Wilcoxon rank-sum test. U counts the n₁n₂ pairs of values in which x is
    the greater, a tie as ½. The exact distribution is conditional on the ties.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        alternative: "two-sided", or "greater" or "less" to test that x tends to lie above or below
            y.
        method: "exact", "normal" or "permutation". "auto" is exact when n₁n₂ ≤ 2500 or nearly all
            values are tied, and otherwise normal.
        continuity: Whether the normal approximation has a continuity correction.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `MannWhitneyResult`.

    >>> result = mann_whitney([1, 2, 2], [3, 4, 5])
    >>> result.statistic, result.pvalue, result.method
    (0.0, 0.1, 'exact')
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, MannWhitneyMethod)
    check_flag("continuity", continuity)
    resamples, seed = checked_sampling(resamples, seed, progress)
    return u_test(read_two(x, y), alternative, method, continuity, resamples, seed, progress)


def u_test(
    data: Dataset,
    alternative: Alternative,
    method: MannWhitneyMethod,
    continuity: bool,
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
    call: str = "mann_whitney",
) -> MannWhitneyResult:
    ranks = ranks_of(data)
    pairs = math.prod(data.sizes)
    z = ranks.z(alternative, continuity=continuity)
    doubled = doubled_u(data.sizes[0], ranks.doubled_sums[0])
    if method == "auto":
        exact = pairs <= SMALL_PRODUCT or (is_mostly_tied(data) and can_count(data, alternative))
        method = "exact" if exact else "normal"
    if method == "exact":
        p = exact_rank_sum_pvalue(data, alternative, progress, "normal")
    elif method == "permutation":
        p = sampled_rank_sum_pvalue(data, alternative, resamples, seed, progress, "normal")
    else:
        log_p = 0.0 if ranks.all_tied else symmetric_log_p(NORMAL, z, alternative)
        p = from_log(log_p, approximation_notes(data, log_p, call) or _step_notes(data, call))
    return MannWhitneyResult(
        **outcome(
            f"Mann-Whitney test ({method})",
            data,
            doubled / 2,
            None,
            (NO_VARIATION,) if ranks.all_tied else p.notes,
            log_pvalue=p.log,
            pvalue=p.value,
        ),
        method=method,
        z=z,
        superiority=doubled / (2 * pairs),
        rank_biserial=(doubled - pairs) / pairs,
        alternative=alternative,
    )


def _step_notes(data: Dataset, call: str) -> tuple[str, ...]:
    """On two distinct values U moves in large steps, for which a correction of ½ is too little."""
    ranks = ranks_of(data)
    may_be_binary = 4 * ranks.tie_term >= ranks.n**3 - 4 * ranks.n
    if ranks.n > _MOST_FOR_STEPS or not may_be_binary or len(tie_blocks(data)) != 2:
        return ()
    return (
        (
            Note(
                "There are only two distinct values, so this p is too small. For the exact p, use ",
                Advice(call, method="exact"),
                ".",
            )
        ),
    )
