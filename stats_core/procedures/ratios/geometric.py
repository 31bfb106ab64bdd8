"""The ratio of two geometric means: Welch's or the paired t test on the logs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.matched import SamplesLike, read_any_two
from ...data.moments import moments_of
from ...data.observations import Observations
from ...data.validation.numbers import to_float
from ...data.validation.options import checked_confidence
from ...errors import DataError, quoted
from ...plain.base import Alternative
from ...results.base import POINT
from ...results.estimate import Estimate, Interval
from ...results.references import BLAND_ALTMAN_1996, cites
from ..means.clustered import ClusteredTTestResult, t_on_clusters
from ..means.small_groups import WELCH
from ..means.t_tests import TTestResult, t_by_design
from .base import (
    Ratio,
    RatioOutcome,
    exp_or_inf,
    outcome_of,
    refuse_scores,
    scaled,
    with_ties_restored,
)

GEOMETRIC_MEAN = "geometric mean"
_TOO_SMALL = "A group is too small to estimate its own variance, so the interval is too narrow."


@cites(BLAND_ALTMAN_1996)
def geometric_mean_ratio(
    x: SamplesLike, y: Iterable[Any] | None = None, *, confidence: float | None = 0.95
) -> Estimate:
    """Estimate how many times as large as y the values of x typically are. All must be positive.

    The confidence interval is Welch's on the logs, or for a `Matched` the paired one, transformed
    back.

    Args:
        x, y: Two independent samples. Or x alone, as a `Groups` of two, or as a `Matched` of two
            for paired samples.
        confidence: The level of the confidence interval, or None to skip it.

    Returns:
        An `Estimate` of the geometric mean of x over that of y.

    >>> round(geometric_mean_ratio([2, 8, 32], [1, 4, 16]).estimate, 12)
    2.0
    """
    confidence = checked_confidence(confidence)
    data = read_any_two(x, y)
    refuse_scores(data)
    test = t_by_design("The ratio of geometric means", logarithms(data), confidence)
    of_logs = test.interval
    interval = of_logs and from_logs(of_logs)
    name = f"Ratio of geometric means{' (paired)' if data.is_matched else ''}, first over second"
    notes = data.notes if test.standard_error else (*data.notes, POINT)
    if not data.is_matched and WELCH(data.sizes):
        notes += (_TOO_SMALL,)
    return Estimate(name, exp_or_inf(test.difference), interval, data.n, data.labels, notes)


class GeometricRatio(Ratio):
    name = "Ratio of geometric means"

    def __init__(self, data: Dataset) -> None:
        super().__init__(data)
        self._logs = logarithms(self.data)
        self.estimate = exp_or_inf(self._t_test(self._logs).difference)
        self.centers = _geometric_mean(self.data, 0), _geometric_mean(self.data, 1)

    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome:
        logs = self._logs if mu == 1 else logarithms(with_ties_restored(scaled(self.data, mu)))
        return outcome_of(self._t_test(logs, alternative))

    def interval(self, confidence: float, alternative: Alternative) -> Interval:
        return from_logs(self._t_test(self._logs, alternative, confidence).interval)

    def _t_test(
        self, logs: Dataset, alternative: Alternative = "two-sided", confidence: float | None = None
    ) -> TTestResult | ClusteredTTestResult:
        if logs.clusters:
            return t_on_clusters(logs, alternative=alternative, confidence=confidence)
        return t_by_design(self.name, logs, confidence, alternative=alternative)


def name_of_test(*, is_matched: bool) -> str:
    test = "the paired t test" if is_matched else "Welch's t test"
    return f"{test} on the logarithms"


def _geometric_mean(data: Dataset, i: int) -> float:
    alone = data.only(i, is_matched=False)
    largest = to_float(max(alone.samples[0]), data.denominator)
    return largest * math.exp(moments_of(logarithms(alone)).mean(0))


def from_logs(interval: Interval) -> Interval:
    return Interval(exp_or_inf(interval.low), exp_or_inf(interval.high), interval.confidence)


def natural_logs(data: Dataset) -> Dataset:
    """Return ln x for each value, in the same design."""
    refuse_scores(data)
    _require_positive(data, "Compare means or ranks instead.")

    def logs_of(values: Iterable[Any]) -> tuple[float, ...]:
        return tuple([_log_ratio(value, data.denominator) for value in values])

    rows: Observations | None = data.observations
    if rows:
        logs = [logs_of(each.numerators()) for each in rows.outcomes]
        cells = rows.with_outcomes(logs).by_cell()
        return cells.changed(notes=data.notes, source=data.source)
    samples = list(map(logs_of, data.samples))
    return data.changed(samples=samples, denominator=1, is_float=True, had_floats=True)


def _require_positive(data: Dataset, way_out: str) -> None:
    data.require_values()
    data.require_finite()
    for label, sample in zip(data.labels, data.samples):
        if min(sample) <= 0:
            problem = (
                f"A ratio of geometric means needs positive values, and group {quoted(label)} "
                f"holds {to_float(min(sample), data.denominator):g}. "
            )
            raise DataError(Note(problem, way_out))


def logarithms(data: Dataset) -> Dataset:
    """Return ln(x/r), where r is the largest value; for matched pairs, the subject's second."""
    test = Advice("paired_t_test" if data.is_matched else "welch_t_test")
    _require_positive(data, Note("Compare differences instead, with ", test, "."))
    if data.is_matched:
        samples = [tuple(map(_log_ratio, *data.samples)), (0.0,) * data.n]
    else:
        largest = max(map(max, data.samples))
        samples = [
            tuple([_log_ratio(value, largest) for value in sample]) for sample in data.samples
        ]
    return replace(data, samples=samples, denominator=1, is_float=True, had_floats=True)


def _log_ratio(value: Any, reference: Any) -> float:
    if value < 2 * reference and reference < 2 * value:
        return math.log1p((value - reference) / reference)
    if type(value) is float and 1e-300 < value / reference < 1e300:
        return math.log(value / reference)
    top, bottom = (Fraction(value) / Fraction(reference)).as_integer_ratio()
    return math.log(top) - math.log(bottom)
