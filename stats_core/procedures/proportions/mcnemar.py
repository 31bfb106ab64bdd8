"""McNemar's test."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.binary import Agreement, MatchedOutcomes, read_agreement
from ...data.dataset import Dataset
from ...data.validation.options import check_choice, checked_confidence
from ...distributions.normal_t import NORMAL, simultaneous_scores, symmetric_log_p
from ...plain.base import Alternative, complement
from ...plain.counts import paired_proportions_interval
from ...results.base import outcome
from ...results.declaration import PROPORTIONS, omnibus_test
from ...results.estimate import INTERVAL_DISAGREES, Interval
from ...results.pvalue import CERTAIN, PValue, from_log
from ...results.references import BONETT_PRICE_2012, MCNEMAR_1947, cites
from ...results.rendering import Block
from ...special.arithmetic import ratio
from ...special.counting.discrete import (
    Probability,
    count_in_lower_tail,
    fair_tail,
    log_sum,
    sign_pvalue,
)
from .two_proportions import TwoProportionsResult

McNemarMethod = Literal["exact", "mid-p", "normal"]

_ALL_AGREE = "No subject's outcome changes, so the test has nothing to detect: p is 1."

_FEW = "Under ten subjects change, so this p is rough. For the exact p, use "


@dataclass(frozen=True)
class McNemarResult(TwoProportionsResult):
    """The result of `mcnemar`, whose statistic is b.

    It also has the fields of every `Result`.

    Attributes:
        success: The outcome that counted as success, as text.
        proportions: The proportion of successes under each condition.
        difference: The first proportion minus the second.
        interval: The confidence interval of the difference, or None if it was skipped.
        alternative: The alternative hypothesis.
        method: How p was computed.
        discordant: (b, c): how many subjects succeed under the first condition only, and under the
            second only.
    """

    method: str
    discordant: tuple[int, int]

    _short_name = "McNemar's test"
    _symbol = "first only"

    def _paper_statistic(self, symbol: str, statistic: float, df: Sequence[float]) -> list[str]:
        most = max(self.discordant)
        favoured = self.labels[self.discordant.index(most)]
        return [
            f"with {most:,} of {sum(self.discordant):,} discordant pairs in favour of {favoured}"
        ]

    def _reversed_statistic(self, n1: int, n2: int) -> float:
        return float(self.discordant[1])

    def _effect(self, data: Dataset) -> tuple[str, float]:
        b, c = self.discordant
        return "cohens_g", ratio(b - c, 2 * (b + c))

    def _in_a_report(self) -> list[Block]:
        first, second = (f"only {label}" for label in self.labels)
        return [self._figures(first, (second, self.discordant[1]), digits=15)]

    def _body(self) -> list[Block]:
        return self._about(0)


@omnibus_test("matched", PROPORTIONS)
@cites(MCNEMAR_1947, BONETT_PRICE_2012)
def mcnemar(
    x: MatchedOutcomes,
    y: Iterable[Any] | None = None,
    *,
    method: McNemarMethod = "exact",
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
    success: Any = None,
) -> McNemarResult:
    """Test that the same subjects succeed as often under x as under y.

    Only the discordant subjects count: b who succeed under x alone, and c under y alone.

    Args:
        x, y: Two paired samples of binary outcomes. Or x alone, as a `Matched` of two or as the
            table [[both, x only], [y only, neither]].
        method: "exact" is the sign test on b and c, "mid-p" counts half the probability of b
            itself, and "normal" takes z = (b − c)/√(b + c).
        alternative: "two-sided", or "greater" or "less" to test that success is more or less common
            under x.
        confidence: The level of the confidence interval, or None to skip it.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.

    Returns:
        A `McNemarResult`.

    >>> result = mcnemar([[20, 9], [2, 14]])
    >>> result.discordant, result.pvalue
    ((9, 2), 0.0654296875)
    """
    check_choice("method", method, McNemarMethod)
    check_choice("alternative", alternative, Alternative)
    confidence = checked_confidence(confidence)
    return mcnemar_on_counts(read_agreement(x, y, success), method, alternative, confidence)


def mcnemar_on_counts(
    counts: Agreement,
    method: McNemarMethod,
    alternative: Alternative,
    confidence: float | None,
    family: int = 1,
) -> McNemarResult:
    data, success, both, b, c = counts
    p = _pvalue(b, c, method, alternative) if b + c else CERTAIN._replace(notes=(_ALL_AGREE,))
    interval = None
    if confidence:
        scores = simultaneous_scores(confidence, alternative, family)
        interval = Interval(*paired_proportions_interval(b, c, data.n, scores), confidence)
    notes = p.notes
    if interval and confidence and family == 1:
        rejects = p.value < complement(confidence)
        if rejects == interval._covers(0):
            notes += (INTERVAL_DISAGREES,)
    test = f"McNemar's test ({method})"
    return McNemarResult(
        **outcome(test, data, float(b), None, notes, log_pvalue=p.log, pvalue=p.value),
        success=success,
        proportions=((both + b) / data.n, (both + c) / data.n),
        difference=(b - c) / data.n,
        interval=interval,
        alternative=alternative,
        method=method,
        discordant=(b, c),
    )


def _pvalue(b: int, c: int, method: McNemarMethod, alternative: Alternative) -> PValue:
    if method == "normal":
        log_p = symmetric_log_p(NORMAL, (b - c) / math.sqrt(b + c), alternative)
        return from_log(log_p, (Note(_FEW, Advice(method="exact"), "."),) if b + c < 10 else ())
    if method == "exact":
        return PValue(*sign_pvalue(b, c, alternative))
    if alternative == "two-sided" and b == c:
        return CERTAIN
    # Half the probability of the count itself: the mean of the tails with it and without.
    count = count_in_lower_tail(b, c, alternative)
    held = fair_tail(count, b + c)
    without = fair_tail(count - 1, b + c) if count else Probability(0.0, -math.inf)
    halved = 1 if alternative == "two-sided" else 2
    log_p = min(0.0, log_sum(held.log, without.log) - math.log(halved))
    return PValue(min(1.0, (held.value + without.value) / halved), log_p)
