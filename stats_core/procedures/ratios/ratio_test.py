"""`ratio_test`: by what factor two samples differ."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from ...advice import Note, Option
from ...data.binary import as_indicators, case_by_case
from ...data.dataset import Dataset
from ...data.matched import SamplesLike, read_any_two
from ...data.validation.numbers import Number, comparable, to_float
from ...data.validation.options import (
    check_choice,
    checked_confidence,
    checked_level,
    checked_parameter,
)
from ...errors import DataError, StatsError, quoted
from ...plain.base import Alternative, complement
from ...results.base import Result, outcome
from ...results.estimate import IntervalOrNone, estimate_columns
from ...results.formatting import alternative_text, change_text
from ...results.paper import apa_format, paper_text, result_sentence
from ...results.references import (
    FIELLER_1954,
    HODGES_LEHMANN_1963,
    KOOPMAN_1984,
    NAM_BLACKWELDER_2002,
    OWEN_2001,
    TAMHANE_LOGAN_2004,
    cites,
)
from ...results.rendering import Block, Table
from ..proportions.two_proportions import success_text
from .base import Ratio, lowest_values, refuse_scores
from .fieller import ClusteredRatio, MeanRatio
from .geometric import GeometricRatio, name_of_test
from .proportions import ProportionRatio
from .quantile_ratio import QuantileRatio
from .rank_ratio import RankRatio

RatioMethod = Literal["means", "geometric", "ranks", "proportions", "quantile"]
_PAIRED = " (paired)"
BOTH_ZERO = "Both samples are all 0, so their ratio has no value. It is given as 1."
_UNBOUNDED = (
    "The data set no bound on one side of the ratio, so its confidence interval reaches 0 or "
    "infinity."
)
_DISAGREES = (
    "The confidence interval and p disagree here, as they can under ties or with very few values: "
    "the evidence is borderline."
)
_USE_MEANS = Note("Use ", Option("method", "means"), ".")
ONLY_A_POINT = (
    "So many values are tied that the confidence interval is a single point. If they were rounded "
    "or put in buckets, that can hide a change."
)
TWO_LEVELS = "The outcome has two levels, so the ratio is that of their proportions, not of scores."


@dataclass(frozen=True)
class RatioResult(Result):
    """The result of `ratio_test`. Its statistic is t, z, or by ranks U or W⁺.

    It also has the fields of every `Result`.

    Attributes:
        ratio: The first sample over the second, by the method's measure.
        interval: The confidence interval of the ratio, or None if it was skipped. An end may be 0
            or infinite.
        mu: The ratio under the null hypothesis.
        method: What was compared.
        alternative: The alternative hypothesis.
        q: The quantile that was compared, or None.
        centers: The means, geometric means, medians, proportions or quantiles of the two samples.
    """

    ratio: float
    interval: IntervalOrNone
    mu: float
    method: RatioMethod
    alternative: Alternative
    q: float | None = None
    centers: tuple[float, ...] = ()

    def to_paper(self) -> str:
        """Return the result in APA style, followed by any notes."""
        return paper_text(
            [" ".join([result_sentence(self), *self._about_geometric_means()])], self.notes
        )

    def _about_geometric_means(self) -> list[str]:
        if self.method != "geometric" or not self.centers:
            return []
        write = apa_format(*self.centers)
        means = [f"{write(center)} for {label}" for label, center in zip(self.labels, self.centers)]
        test = name_of_test(is_matched=self.test.endswith(_PAIRED))
        return [f"The geometric means were {' and '.join(means)}, and the test was {test}."]

    @property
    def _statistic_symbol(self) -> str:
        if self.method != "ranks":
            return super()._statistic_symbol
        return "W⁺" if self.test.endswith(_PAIRED) else "U"

    def _body(self) -> list[Block]:
        direction = " / ".join(map(str, self.labels))
        header, (cells,) = estimate_columns("ratio", [(self.ratio, self.interval)])
        return [
            Table(["groups", *header, "change"], [[direction, *cells, change_text(self.ratio)]]),
            self._figures(self._statistic_symbol),
            *self._about_geometric_means(),
            alternative_text(direction, self.alternative, self.mu),
        ]


@cites(
    FIELLER_1954,
    TAMHANE_LOGAN_2004,
    HODGES_LEHMANN_1963,
    KOOPMAN_1984,
    NAM_BLACKWELDER_2002,
    OWEN_2001,
)
def ratio_test(
    x: SamplesLike,
    y: Iterable[Any] | None = None,
    *,
    method: RatioMethod = "means",
    q: Number | None = None,
    mu: Number = 1,
    alternative: Alternative = "two-sided",
    confidence: float | None = 0.95,
) -> RatioResult:
    """Test that x is `mu` times as large as y, and estimate that ratio.

    The confidence interval holds the ratios that the test would not reject. Scores of levels have
    no ratio, so two levels are compared by their proportions, and more are refused.

    Args:
        x, y: Two independent samples. Or x alone, as a `Groups` of two, or as a `Matched` of two
            for paired samples. Plain data are values, never counts.
        method: "means" is Fieller's test: Welch's or the paired t test of x against mu·y. It
            takes negative values if the mean of x is positive, and that of y significantly so.
            "geometric" is that t test on the logs. "ranks" is the Mann-Whitney or signed-rank test,
            with the Hodges-Lehmann estimate on the logs. Those two need values above 0.
            "proportions" is a score test for a binary outcome: Koopman's, or for paired samples
            Nam and Blackwelder's. "quantile" is the empirical likelihood ratio test, for
            independent samples. It takes values of 0 and inf, unless the quantile is among them.
        q: The quantile for that method, such as 0.99. Each sample needs 3/min(q, 1 − q) values.
        mu: The ratio under the null hypothesis.
        alternative: "two-sided", or "greater" or "less" to test that the ratio is above or below
            `mu`.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        A `RatioResult`.

    >>> result = ratio_test([11, 12, 13], [9, 10, 11])
    >>> result.ratio, round(result.interval.low, 3), round(result.pvalue, 4)
    (1.2, 0.976, 0.0705)
    """
    level = checked_quantile(method, q)
    check_choice("alternative", alternative, Alternative)
    mu = comparable(checked_parameter("mu", mu, "positive and finite"))
    confidence = checked_confidence(confidence)
    data = read_any_two(x, y)
    if method != "proportions" and len(data.levels) == 2:
        method, data = "proportions", data.noting(TWO_LEVELS)
    if method == "proportions":
        data, success = as_zeros_and_ones(data)
        data = data.noting(*([f"{success_text(success)}."] if success != "1" else []))
    model = ratio_of(data, method, level)
    statistic, distribution, p = model.test(mu, alternative)
    notes = p.notes + cautions_on(model)
    interval = None
    if confidence is not None:
        interval = model.interval(confidence, alternative)
        is_unbounded = (interval.low in (0, -math.inf) and alternative != "less") or (
            interval.high == math.inf and alternative != "greater"
        )
        if is_unbounded:
            notes += (_UNBOUNDED,)
        if interval.low == interval.high and method in ("ranks", "quantile"):
            notes += (ONLY_A_POINT,)
        if interval._covers(to_float(mu)) == (p.value <= complement(confidence)):
            notes += (_DISAGREES,)
    test = model.name + (_PAIRED if data.is_matched else "")
    return RatioResult(
        **outcome(test, data, statistic, distribution, notes, log_pvalue=p.log, pvalue=p.value),
        ratio=model.estimate,
        interval=interval,
        mu=to_float(mu),
        method=method,
        alternative=alternative,
        q=level,
        centers=tuple(model.centers),
    )


def checked_quantile(method: object, q: object) -> float | None:
    """Check the method, and return the quantile that it takes, if any."""
    check_choice("method", method, RatioMethod)
    if q is None and method != "quantile":
        return None
    quantile = checked_level("q", q, 0.99)
    if method != "quantile":
        raise StatsError('q is for method="quantile". Give that too, or leave out q.')
    return quantile


def as_zeros_and_ones(data: Dataset) -> tuple[Dataset, str]:
    """Return the data with 1 for a success, and the name of that outcome."""
    if data.clusters or data.is_matched:
        ones, success = case_by_case(data, None)
    else:
        ones, success = as_indicators(data)
        ones = replace(ones, notes=data.notes)
    return replace(ones, source=data.source, losses=data.losses), success


def ratio_of(data: Dataset, method: RatioMethod, q: float | None = None) -> Ratio:
    """Check that the values suit the method. For "proportions" they are zeros and ones."""
    if method != "proportions":
        refuse_scores(data)
    if method != "means":
        data.require_values()
    if method != "quantile":
        data.require_finite()
    for label, lowest in zip(data.labels, lowest_values(data)):
        where = f"Group {quoted(label)} holds"
        if lowest < 0 and method == "quantile":
            raise DataError(
                Note(f"{where} a negative value, and the values must be 0 or more. ", _USE_MEANS)
            )
        if lowest <= 0 and method in ("geometric", "ranks"):
            held = "a negative value" if lowest else "0"
            raise DataError(Note(f"{where} {held}, which has no logarithm. ", _USE_MEANS))
    if data.clusters and method != "geometric":
        return ClusteredRatio(data)
    if method == "quantile" and q is not None:
        return QuantileRatio(data, q)
    models: dict[str, Callable[[Dataset], Ratio]] = {
        "means": MeanRatio,
        "geometric": GeometricRatio,
        "ranks": RankRatio,
        "proportions": ProportionRatio,
    }
    return models[method](data)


def cautions_on(model: Ratio) -> tuple[str, ...]:
    notes = model.cautions()
    if model.centers == (0, 0):
        notes += (BOTH_ZERO,)
    return notes
