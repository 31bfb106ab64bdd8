"""What the three correlations share: their input, their result, and Fisher's interval."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import Any

from ...data.dataset import Dataset
from ...data.matched import MatchedLike, read_pair
from ...data.rounding import WITHIN_ROUNDING, narrow_spans
from ...errors import UndefinedError, quoted
from ...plain.base import Alternative, complement
from ...plain.correlation import MOST_EXACT_WITH_TIES
from ...results.base import Result
from ...results.estimate import Interval, IntervalOrNone, estimate_columns
from ...results.formatting import alternative_text
from ...results.rendering import Block, Table
from ...special.arithmetic import root_of_ratio, sign
from ..exact.combinatorics import multinomial_bits

EXACT_FIT = "The pairs lie exactly on a line, so the statistic is infinite and p is only its limit."
_DISAGREES = (
    "The confidence interval is an approximation, and here it disagrees with p about a correlation "
    "of 0. Go by p."
)


class CrossProducts:
    """The sums of squares and products about the means, times n. They are exact.

    So 1 − r² comes from the residuals without cancellation, whatever the offset.
    """

    def __init__(self, x: Sequence[Any], y: Sequence[Any]) -> None:
        self.n = n = len(x)
        self.sum_x, self.sum_y = sum(x), sum(y)
        self.xx = n * sum(map(mul, x, x)) - self.sum_x**2
        self.yy = n * sum(map(mul, y, y)) - self.sum_y**2
        self.xy = n * sum(map(mul, x, y)) - self.sum_x * self.sum_y
        self.unexplained = self.xx * self.yy - self.xy**2  # (1 − r²)·xx·yy

    @property
    def r(self) -> float:
        return sign(self.xy) * root_of_ratio(self.xy**2, self.xx * self.yy)

    @property
    def t(self) -> float:
        """r√((n − 2)/(1 − r²))"""
        return sign(self.xy) * root_of_ratio((self.n - 2) * self.xy**2, self.unexplained)


@dataclass(frozen=True)
class CorrelationResult(Result):
    """The result of a correlation. Its statistic is t, or for Kendall's τ it is z.

    It also has the fields of every `Result`.

    Attributes:
        coefficient: Pearson's r, Spearman's ρ or Kendall's τ-b, from −1 to 1.
        interval: Its confidence interval, or None if it was skipped.
        method: How p was computed: "t", "normal" or "exact".
        alternative: The alternative hypothesis.
    """

    coefficient: float
    interval: IntervalOrNone
    method: str
    alternative: Alternative

    @property
    def _statistic_symbol(self) -> str:
        return "z" if self.test.startswith("Kendall") else "t"

    def _body(self) -> list[Block]:
        header, (cells,) = estimate_columns("correlation", [(self.coefficient, self.interval)])
        return [
            Table(["variables", *header], [[", ".join(map(str, self.labels)), *cells]]),
            self._figures(self._statistic_symbol),
            alternative_text("the correlation", self.alternative, 0),
        ]


def read_variables(x: MatchedLike, y: Iterable[Any] | None) -> Dataset:
    """Check that there are enough complete pairs, and that both variables vary."""
    data = read_pair(x, y)
    if data.n < 3:
        raise UndefinedError(
            f"This test needs three or more complete pairs, and there are {data.n}. Collect more."
        )
    for label, sample in zip(data.labels, data.samples):
        if sample.count(sample[0]) == data.n:
            raise UndefinedError(
                f"All values of {quoted(label)} are equal, so nothing can vary with them. Check "
                "that it is the right variable."
            )
    if WITHIN_ROUNDING not in data.notes and any(
        span and span.varies for span in narrow_spans(data)
    ):
        return data.noting(WITHIN_ROUNDING)
    return data


def interval_notes(interval: Interval | None, pvalue: float) -> tuple[str, ...]:
    if interval is None:
        return ()
    if interval.low == interval.high:
        return (
            (
                "The correlation is perfect, so the interval is a single point and shows no "
                "uncertainty."
            ),
        )
    is_significant = pvalue <= complement(interval.confidence)
    return (_DISAGREES,) if interval._covers(0) == is_significant else ()


def approximation_notes(
    log_p: float, x_blocks: Sequence[int], y_blocks: Sequence[int]
) -> tuple[str, ...]:
    """Warn where the ranks take so few arrangements that no large-sample distribution holds."""
    n = sum(x_blocks)
    expected_together = (n - max(x_blocks)) * (n - max(y_blocks)) / n  # away from both modes
    if n <= MOST_EXACT_WITH_TIES or expected_together < 2:
        return (
            'The pairs are so few, or so heavily tied, that p is rough. Prefer method="exact".',
        )
    arrangements = (
        min(multinomial_bits(x_blocks), multinomial_bits(y_blocks)) if log_p < -10 else math.inf
    )
    if log_p < -arrangements * math.log(2):
        return (
            (
                "This p is smaller than any permutation of the pairs allows. Take it only as very "
                "small."
            ),
        )
    return ()
