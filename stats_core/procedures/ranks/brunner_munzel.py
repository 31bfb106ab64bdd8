"""The Brunner-Munzel test."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.groups import GroupsLike, read_two
from ...data.moments import satterthwaite
from ...data.ranks import placement_sums, shared_blocks
from ...data.validation.options import check_choice, checked_confidence, number_of_tails
from ...distributions.normal_t import StudentT, critical_t_for, symmetric_log_p
from ...errors import UndefinedError, quoted
from ...plain.base import Alternative, oriented
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import DISTRIBUTIONS, omnibus_test
from ...results.estimate import Interval, IntervalOrNone, estimate_columns
from ...results.formatting import SIDES
from ...results.pvalue import PValue, from_counts, from_log
from ...results.references import BRUNNER_MUNZEL_2000, NEUBERT_BRUNNER_2007, cites
from ...results.rendering import Block, Table
from ...special.arithmetic import ratio
from ..exact.budget import Cost, Progress
from ..exact.combinatorics import multinomial, multinomial_bits
from ..exact.monte_carlo import Permutations, Resampler, require_permutations
from .approximation import MOSTLY_TIED, TOO_EXTREME, is_beyond_every_permutation, is_mostly_tied

Method = Literal["t", "permutation"]
_SEPARATED = (
    "The groups do not overlap, so t is infinite. p is the chance of that, and the interval, "
    "a single point, says nothing of the uncertainty."
)
_CUT_OFF = "So near to 0 or 1 the interval is too narrow, and its coverage too low."
_PERMUTE = Advice("brunner_munzel", method="permutation")


@dataclass(frozen=True)
class BrunnerMunzelResult(Result):
    """The result of `brunner_munzel`, whose statistic is t.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        superiority: The probability that a value of the first group exceeds one of the second, a
            tie as ½.
        interval: The confidence interval of that probability, or None if it was skipped.
        alternative: The alternative hypothesis.
    """

    method: str
    superiority: float
    interval: IntervalOrNone
    alternative: Alternative

    _short_name = "Brunner-Munzel test"
    _symbol = "t"

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return 0.0 - self.statistic

    def _body(self) -> list[Block]:
        first, second = self.labels
        header, (cells,) = estimate_columns("superiority", [(self.superiority, self.interval)])
        return [
            Table(["groups", *header], [[f"{first} above {second}", *cells]]),
            self._figures("t"),
            f"Alternative: {first} tends to lie {SIDES[self.alternative]} {second}.",
        ]


@omnibus_test("independent", DISTRIBUTIONS)
@cites(BRUNNER_MUNZEL_2000, NEUBERT_BRUNNER_2007)
def brunner_munzel(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    method: Method = "t",
    resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> BrunnerMunzelResult:
    """Test that a value of x is as likely to lie above one of y as below, whatever their variances.

    A value's placement is the proportion of the other sample under it, a tie as ½. `superiority` is
    the mean placement of x, and t = (superiority − ½)/se, with Welch's standard error and degrees
    of freedom for the two samples of placements.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        alternative: "two-sided", or "greater" or "less" to test that x tends to lie above or below
            y.
        confidence: The level of the confidence interval, or None to skip it.
        method: "t", or "permutation", which changes p alone: the confidence interval is always that
            of the t distribution.
        resamples: How many random samples a Monte Carlo method draws.
        seed: The seed of those draws. The same seed gives the same result.
        progress: A function to call with the work done and the work in all, during a long
            computation.

    Returns:
        A `BrunnerMunzelResult`.

    >>> brunner_munzel([1, 2, 4, 5, 7, 8], [3, 6, 9, 10, 11, 12]).superiority
    0.16666666666666666
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, Method)
    confidence = checked_confidence(confidence)
    resampler = Resampler(resamples, seed, progress)
    data = read_two(x, y)
    data.require_values()
    if min(data.sizes) < 2:
        raise UndefinedError(
            Note(
                "The Brunner-Munzel test needs 2 or more values in each group, and group "
                f"{quoted(data.labels[data.sizes.index(1)])} has one. Use ",
                Advice("mann_whitney"),
                " instead.",
            )
        )
    superiority, t, squares = _studentized(data.tallies(), data.sizes)
    df = satterthwaite(squares, [n - 1 for n in data.sizes])
    distribution = None
    if not (t or any(squares)):
        p = PValue(1.0, 0.0, (NO_VARIATION,))
    elif method == "permutation":
        p = _by_permutation(data, t, alternative, resampler)
    elif math.isinf(t):
        p = _separated(data.sizes, t, alternative)
    else:
        distribution = StudentT(df)
        log_p = symmetric_log_p(distribution, t, alternative)
        p = from_log(log_p, _approximation_notes(data, log_p))
    interval = None
    notes = (_SEPARATED, *p.notes) if math.isinf(t) else p.notes
    if confidence is not None:
        se = math.sqrt(sum(squares))
        margin = se and se * critical_t_for(df, confidence, alternative)
        low = 0.0 if alternative == "less" else min(max(superiority - margin, 0.0), 1.0)
        high = 1.0 if alternative == "greater" else min(max(superiority + margin, 0.0), 1.0)
        interval = Interval(low, high, confidence)
        if se > 0 and not margin < superiority < 1 - margin:
            notes += (_CUT_OFF,)
    test = f"Brunner-Munzel test ({method})"
    return BrunnerMunzelResult(
        **outcome(test, data, t, distribution, notes, log_pvalue=p.log, pvalue=p.value),
        method=method,
        superiority=superiority,
        interval=interval,
        alternative=alternative,
    )


def _studentized(
    tallies: Sequence[Mapping[Any, int]], sizes: Sequence[int]
) -> tuple[float, float, list[float]]:
    """Return the superiority, t, and each sample's squared standard error."""
    n1, n2 = sizes
    total, ss1, ss2 = placement_sums(shared_blocks(*tallies))
    whole, excess = 2 * n1 * n2, total - n1 * n2
    # One division of integers, so that permutations with equal t stay equal.
    t_squared = ratio(excess * excess * (n1 - 1) * (n2 - 1), ss1 * (n2 - 1) + ss2 * (n1 - 1))
    squares = [ss1 / ((n1 - 1) * whole**2), ss2 / ((n2 - 1) * whole**2)]
    return total / whole, math.copysign(math.sqrt(t_squared), excess), squares


def _separated(sizes: Sequence[int], t: float, alternative: Alternative) -> PValue:
    sides = number_of_tails(alternative)
    if oriented(t, alternative) < 0:
        return PValue(1.0, 0.0)
    if (bits := multinomial_bits(sizes)) > 10_000:
        return from_log(math.log(sides) - bits * math.log(2))
    return from_counts(sides, multinomial(sizes))


def _by_permutation(
    data: Dataset, t: float, alternative: Alternative, resampler: Resampler
) -> PValue:
    require_permutations(
        data, resampler, Cost(1e-5 + 1e-6 * data.n, 200 * data.n), Advice(method="t")
    )
    permutations = Permutations(data, resampler)
    scores = (
        _studentized(list(map(Counter, permuted)), data.sizes)[1] for permuted in permutations
    )
    seen = oriented(t, alternative)
    return permutations.pvalue(sum(oriented(score, alternative) >= seen for score in scores))


def _approximation_notes(data: Dataset, log_p: float) -> tuple[str, ...]:
    if min(data.sizes) <= 5:
        return (
            (
                Note(
                    "A group has under six values, so the test rejects too often (an inflated "
                    "Type I error rate). Prefer ",
                    _PERMUTE,
                    ".",
                )
            ),
        )
    if is_mostly_tied(data):
        return (Note(f"{MOSTLY_TIED} Prefer ", _PERMUTE, "."),)
    return (
        (Note(f"{TOO_EXTREME} Prefer ", _PERMUTE, "."),)
        if is_beyond_every_permutation(log_p, data.sizes)
        else ()
    )
