"""The ratio by ranks: a rank test, with the Hodges-Lehmann estimate on the logs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...data.dataset import Dataset
from ...data.quantiles import ordered_groups
from ...data.rounding import rounding_ties
from ...data.validation.options import as_printed
from ...plain.base import Alternative, complement
from ...results.estimate import Interval
from ...special.arithmetic import sign
from ..exact.combinatorics import multinomial, multinomial_bits
from ..exact.signed_rank import signed_ranks
from ..ranks.hodges_lehmann import median_and_interval, rank_sum_depth, signed_rank_depth
from ..ranks.mann_whitney import u_test
from ..ranks.pairwise_differences import Differences, WalshAverages
from ..ranks.signed_rank import signed_rank_test
from .base import (
    Ratio,
    RatioOutcome,
    carries_rounding,
    exp_or_inf,
    outcome_of,
    scaled,
    with_ties_restored,
)
from .geometric import from_logs, logarithms


class RankRatio(Ratio):
    name = "Ratio by ranks"

    def __init__(self, data: Dataset) -> None:
        super().__init__(data)
        first, second = ordered_groups(self.data)
        self.centers = first.quartile(2), second.quartile(2)
        logs = logarithms(self.data)
        self._log_ratios: Differences
        if data.is_matched:
            self._log_ratios = WalshAverages(logs.only(0))
        else:
            self._log_ratios = Differences(logs.only(1, 0))
        self.estimate = exp_or_inf(median_and_interval(self._log_ratios, None)[0])

    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome:
        if self.data.is_matched:
            ranks = signed_ranks(self._signed_sizes(mu))
            return outcome_of(
                signed_rank_test(self.data, ranks, 0, alternative, "auto", continuity=True)
            )
        data = self.data if mu == 1 else with_ties_restored(scaled(self.data, mu))
        return outcome_of(u_test(data, alternative, "auto", continuity=True))

    def _signed_sizes(self, mu: Any) -> list[Any]:
        """Return numbers with the signs and the order of ln(x/μy), unrounded."""
        ratios = [Fraction(x) / (Fraction(y) * as_printed(mu)) for x, y in zip(*self.data.samples)]
        sizes = [max(value, 1 / value) for value in ratios]
        ties = {}
        if carries_rounding(self.data, mu):
            with_one = [Fraction(1), *sizes]
            ties = rounding_ties(with_one, with_one, max(with_one))
        return [sign(value - 1) * (ties.get(size, size) - 1) for value, size in zip(ratios, sizes)]

    def interval(self, confidence: float, alternative: Alternative) -> Interval:
        is_one_sided = alternative != "two-sided"
        level = (
            complement(2 * complement(confidence))
            if is_one_sided and confidence > 0.5
            else confidence
        )
        if self.data.is_matched:
            depth = signed_rank_depth(self.data.n, level)
        else:
            depth = rank_sum_depth(self.data.sizes[0], self.data.sizes[1], level)
        _, of_logs, _ = median_and_interval(self._log_ratios, depth)
        assert of_logs is not None
        interval = from_logs(of_logs)
        if not is_one_sided:
            return interval
        low, high = (0.0, interval.high) if alternative == "less" else (interval.low, math.inf)
        return Interval(low, high, (1 + interval.confidence) / 2)

    def least_pvalue(self, mu: Any, alternative: Alternative) -> float:
        return least_rank_pvalue(self.data.sizes, is_matched=self.data.is_matched)


def least_rank_pvalue(sizes: Sequence[int], *, is_matched: bool) -> float:
    """Return the probability of the one most extreme permutation."""
    if is_matched:
        return 0.5 ** sizes[0]
    return 1 / multinomial(sizes) if multinomial_bits(sizes) < 1000 else 0.0
