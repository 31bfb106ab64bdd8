"""Kendall's τ-b."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any, Literal

from ...data.matched import MatchedLike
from ...data.validation.options import check_choice, checked_confidence
from ...distributions.normal_t import NORMAL, symmetric_log_p
from ...errors import LimitError
from ...plain.base import Alternative
from ...plain.correlation import MOST_EXACT_WITH_TIES, fewest_in_adjacent, rank_interval
from ...plain.ranks import doubled_midranks
from ...plain.tails import critical_scores
from ...results.base import outcome
from ...results.estimate import Interval
from ...results.pvalue import PValue, from_log
from ...results.references import FIELLER_HARTLEY_1957, KENDALL_1945, cites
from ...special.arithmetic import ratio, root_of_ratio, sign
from ..exact.budget import Meter
from ..exact.combinatorics import pairs_between
from ..exact.jonckheere import exact_pvalue_of_s, variance_of_j
from .coefficient import CorrelationResult, approximation_notes, interval_notes, read_variables

KendallMethod = Literal["auto", "normal", "exact"]
_MOST_EXACT_UNTIED = 50
_MOST_INSERTED = 2000  # values, up to which inserting into a list beats merging


@cites(KENDALL_1945, FIELLER_HARTLEY_1957)
def kendall_tau(
    x: MatchedLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    method: KendallMethod = "auto",
) -> CorrelationResult:
    """Test that two variables are independent, by counting the subjects that they order alike.

    S is the number of concordant pairs of subjects less the discordant. τ-b is S over the geometric
    mean of the number of pairs untied in x, and untied in y. The confidence interval is
    tanh(atanh τ ± z·se), with se² = 0.437/(n − 4). Where τ is ±1, the inner end is that of the
    nearest τ that the ranks allow.

    Args:
        x, y: Two paired samples. Or x alone, as a `Matched` or a mapping of two. An incomplete pair
            is dropped with a note.
        alternative: "two-sided", or "greater" or "less" for a positive or negative correlation.
        confidence: The level of the confidence interval, or None to skip it.
        method: "exact" counts the permutations whose τ is as far from 0, with any ties. "normal"
            takes the variance of S under ties, with no continuity correction. "auto" is exact for
            up to 9 pairs, or 50 without ties.

    Returns:
        A `CorrelationResult`.

    >>> result = kendall_tau([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])
    >>> result.coefficient, round(result.pvalue, 4)
    (0.6, 0.2333)
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, KendallMethod)
    confidence = checked_confidence(confidence)
    data = read_variables(x, y)
    pairs = Concordance(*data.samples)
    if method == "auto":
        most = MOST_EXACT_WITH_TIES if pairs.has_ties else _MOST_EXACT_UNTIED
        method = "exact" if data.n <= most else "normal"
    tau, z, distribution = pairs.tau_b, pairs.z, None
    if method == "exact":
        p = pairs.exact_pvalue(alternative)
    else:
        distribution = NORMAL
        log_p = symmetric_log_p(distribution, z, alternative)
        p = from_log(log_p, approximation_notes(log_p, pairs.x_blocks, pairs.y_blocks))
    interval = None
    if confidence is not None:
        # A swap between neighbouring blocks of s and t values takes s + t from a perfect S.
        step = fewest_in_adjacent(pairs.x_blocks) / pairs_between(pairs.x_blocks)
        variance = ratio(0.437, max(data.n - 4, 0))
        scores = critical_scores(confidence, alternative)
        interval = Interval(*rank_interval(tau, step, lambda _: variance, scores), confidence)
    notes = p.notes + interval_notes(interval, p.value)
    test = f"Kendall's τ-b ({method})"
    return CorrelationResult(
        **outcome(test, data, z, distribution, notes, log_pvalue=p.log, pvalue=p.value),
        coefficient=tau,
        interval=interval,
        method=method,
        alternative=alternative,
    )


class Concordance:
    """Kendall's S, which is Jonckheere's statistic with the blocks of tied x for its groups."""

    def __init__(self, x: Sequence[Any], y: Sequence[Any]) -> None:
        n = len(x)
        subjects = sorted(zip(x, y))
        x_in_order, y_by_x = zip(*subjects)
        discordant, y_in_order = _inversions(y_by_x)
        self.x_blocks, self.y_blocks = (
            doubled_midranks(x_in_order)[1],
            doubled_midranks(y_in_order)[1],
        )
        self.has_ties = min(len(self.x_blocks), len(self.y_blocks)) < n
        self._untied = pairs_between(self.x_blocks), pairs_between(self.y_blocks)
        untied_in_either = pairs_between(list(Counter(subjects).values()))
        self.s = sum(self._untied) - untied_in_either - 2 * discordant

    @property
    def tau_b(self) -> float:
        return sign(self.s) * root_of_ratio(self.s**2, math.prod(self._untied))

    @property
    def z(self) -> float:
        return ratio(self.s / 2, math.sqrt(variance_of_j(self.x_blocks, self.y_blocks)))

    def exact_pvalue(self, alternative: Alternative) -> PValue:
        p = exact_pvalue_of_s(self.x_blocks, self.y_blocks, self.s, alternative, Meter(None))
        if p is None:
            raise LimitError(
                f"The exact distribution of {sum(self.x_blocks)} pairs, with these ties, would "
                "take "
                'over a minute or 1 GB. Use method="normal".'
            )
        return p


def _inversions(values: Sequence[Any]) -> tuple[int, list[Any]]:
    """Count the pairs that are out of order while sorting the values (Knight 1966)."""
    if len(values) > _MOST_INSERTED:
        half = len(values) // 2
        in_left, left = _inversions(values[:half])
        in_right, right = _inversions(values[half:])
        in_order = sum(map(bisect_right, repeat(left), right))
        return in_left + in_right + len(left) * len(right) - in_order, sorted(left + right)
    count = 0
    ordered: list[Any] = []
    for value in values:
        position = bisect_right(ordered, value)
        count += len(ordered) - position
        ordered.insert(position, value)
    return count, ordered
