"""Two one-sided tests: of equivalence, or of non-inferiority."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Union

from ...advice import Advice
from ...data.matched import SamplesLike, read_any_two
from ...data.validation.numbers import Number, comparable, to_float
from ...data.validation.options import checked_level
from ...errors import StatsError, quoted
from ...plain.base import Alternative, complement
from ...results.base import Result, outcome
from ...results.estimate import Interval, estimate_table
from ...results.formatting import direction_text, number_text, with_minus
from ...results.paper import (
    apa_format,
    apa_interval,
    apa_p,
    apa_statistic,
    paper_text,
    without_zero,
)
from ...results.pvalue import is_significant
from ...results.references import SCHUIRMANN_1987, cites
from ...results.rendering import Block
from .small_groups import welch_notes
from .t_tests import t_by_design

Margin = Union[Number, Sequence[Number]]
_CONSTANT = "There is no variation, so p is only its limit and the interval is a single point."


@dataclass(frozen=True)
class EquivalenceResult(Result):
    """The result of `equivalence_test`. A small p shows that the difference lies inside `margin`.

    It also has the fields of every `Result`.

    Attributes:
        difference: The difference of the means, first minus second.
        standard_error: The standard error of the difference.
        interval: Its confidence interval, at the level 1 − 2·alpha.
        margin: The lower and upper limit of equivalence.
        alpha: The significance level of each one-sided test.
    """

    difference: float
    standard_error: float
    interval: Interval
    margin: tuple[float, float]
    alpha: float

    def to_paper(self) -> str:
        """Return the result and its conclusion in APA style, followed by any notes."""
        is_shown, (low, high) = is_significant(self, self.alpha), self.margin
        first, second = self.labels
        if math.isfinite(low) and math.isfinite(high):
            margin = f"{with_minus(number_text(low, 15))} to {with_minus(number_text(high, 15))}"
            claim = f"equivalent to {second} within the margin of {margin}"
            test = "two one-sided tests"
        else:
            side, end = ("above", low) if math.isfinite(low) else ("below", high)
            margin = with_minus(number_text(end, 15))
            claim = f"non-inferior to {second}, with a difference {side} the margin of {margin}"
            test = "one-sided test"
        write = apa_format(self.difference, *self.interval)
        sentences = (
            f"The difference {direction_text(*self.labels)} was {write(self.difference)}, "
            f"{apa_interval(self.interval, write)}. At α = {without_zero(f'{self.alpha:g}')}, "
            f"{first} was {'' if is_shown else 'not '}shown to be {claim} ({test}), "
            f"{apa_statistic('t', self.statistic, self.df, self.n)}, {apa_p(self.log_pvalue)}."
        )
        return paper_text([sentences], self.notes)

    def _body(self) -> list[Block]:
        direction = direction_text(*self.labels)
        low, high = self.margin
        bounds = (("over", low), ("under", high))
        inside = " and ".join(
            f"{side} {number_text(end, 15)}" for side, end in bounds if math.isfinite(end)
        )
        shown = "show" if is_significant(self, self.alpha) else "neither show nor rule out"
        if self.interval.high < low or self.interval.low > high:
            shown = "rule out"
        return [
            estimate_table(
                direction, "difference", self.difference, self.interval, self.standard_error
            ),
            self._figures("t"),
            f"At α = {self.alpha:g}, the data {shown} that {direction} is {inside}.",
        ]


@cites(SCHUIRMANN_1987)
def equivalence_test(
    x: SamplesLike, y: Iterable[Any] | None = None, *, margin: Margin, alpha: float = 0.05
) -> EquivalenceResult:
    """Test whether the difference of two means, x − y, lies inside a margin. A small p shows that.

    Two one-sided tests (TOST): Welch's t test, or for a `Matched` the paired one, is run against
    each finite end of the margin, and the larger p is the result.

    Args:
        x, y: Two independent samples. Or x alone, as a `Groups` of two, or as a `Matched` of two
            for paired samples.
        margin: A positive number for ± that, or (low, high). One infinite end tests
            non-inferiority.
        alpha: The significance level α. The confidence interval is at 1 − 2α, so it lies inside the
            margin exactly when p < α.

    Returns:
        An `EquivalenceResult`.

    >>> equivalence_test([9, 10, 11, 10], [10, 11, 10, 10], margin=2).pvalue < 0.05
    True
    """
    low, high = _checked_margin(margin)
    alpha = checked_level("alpha", alpha, 0.05)
    if alpha >= 0.5:
        raise StatsError(f"alpha must be under 0.5, such as 0.05; got {quoted(alpha)}.")
    data = read_any_two(x, y)
    test = f"Equivalence test ({'paired' if data.is_matched else 'Welch'})"
    sides: list[tuple[Any, Alternative]] = [(low, "greater"), (high, "less")]
    one_sided = [
        t_by_design(test, data, mu=end, alternative=side)
        for end, side in sides
        if abs(end) != math.inf
    ]
    weaker = max(one_sided, key=lambda result: result.log_pvalue)
    interval = t_by_design(test, data, complement(2 * alpha)).interval
    assert interval is not None
    notes: tuple[str, ...] = () if weaker.standard_error else (_CONSTANT,)
    if not data.is_matched:
        notes += welch_notes(data.sizes, Advice("student_t_test"))
    return EquivalenceResult(
        **outcome(
            test, data, weaker.statistic, weaker.distribution, notes, log_pvalue=weaker.log_pvalue
        ),
        difference=weaker.difference,
        standard_error=weaker.standard_error,
        interval=interval,
        margin=(to_float(low), to_float(high)),
        alpha=alpha,
    )


def _checked_margin(margin: Any) -> tuple[Any, Any]:
    if isinstance(margin, (tuple, list)) and len(margin) == 2:
        low, high = map(comparable, margin)
    else:
        high = comparable(margin)
        low = None if high is None else -high
    if low is None or high is None or not low < high or (low, high) == (-math.inf, math.inf):
        raise StatsError(
            "margin must be a positive number, or (low, high) with low under high and at most one "
            f"end infinite; got {quoted(margin)}."
        )
    return low, high
