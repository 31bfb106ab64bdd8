"""What the ratio tests share: their interface, and scaling one sample by the ratio tested."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from typing import Any, NamedTuple

from ...data.dataset import Dataset
from ...data.rounding import rounding_error
from ...data.summary import Summary
from ...data.validation.numbers import to_float
from ...data.validation.options import as_printed
from ...distributions.base import Distribution
from ...errors import DataError
from ...plain.base import Alternative
from ...results.base import Result
from ...results.estimate import Interval
from ...results.pvalue import PValue


class RatioOutcome(NamedTuple):
    statistic: float
    distribution: Distribution | None
    p: PValue


class Ratio(ABC):
    """The ratio of the first sample to the second, which can be tested against any value."""

    name: str
    centers: tuple[float, float]
    estimate: float

    def __init__(self, data: Dataset) -> None:
        self.data = data.without_notes()

    @abstractmethod
    def test(self, mu: Any, alternative: Alternative) -> RatioOutcome: ...

    @abstractmethod
    def interval(self, confidence: float, alternative: Alternative) -> Interval: ...

    def cautions(self) -> tuple[str, ...]:
        return ()

    def least_pvalue(self, mu: Any, alternative: Alternative) -> float:
        """Return the smallest one-sided p that any data of these sizes could give."""
        return 0.0


def outcome_of(test: Result) -> RatioOutcome:
    return RatioOutcome(
        test.statistic, test.distribution, PValue(test.pvalue, test.log_pvalue, test.notes)
    )


def lowest_values(data: Dataset) -> list[Any]:
    """Of a summary, return a number with the sign that its lowest value must have."""
    if data.summaries is None:
        return list(map(min, data.samples))
    return [summary.mean or -summary.variance for summary in data.summaries]


def refuse_scores(data: Dataset) -> None:
    if data.levels:
        raise DataError(
            "The values are the scores of ordinal levels, and a ratio of scores means nothing. "
            "Compare the groups by ranks, without a ratio, or merge the levels into two and "
            "compare their proportions."
        )


def carries_rounding(data: Dataset, mu: Any) -> bool:
    return data.had_floats or (type(mu) is float and not mu.is_integer())


def scaled(data: Dataset, mu: Any) -> Dataset:
    """Return the samples x and mu·y, in some unit."""
    if mu == 1:
        return data
    factor = as_printed(mu)
    if data.summaries is not None:
        first, second = data.summaries
        mean, variance = Fraction(second.mean) * factor, Fraction(second.variance) * factor**2
        return replace(
            data, summaries=(first, Summary(second.n, to_float(mean), to_float(variance)))
        )
    x, y = data.samples
    if data.is_float:
        rounded = to_float(factor)
        products = tuple([value * rounded for value in y])
        if all(1e-300 < abs(product) < 1e300 for product in compress(products, y)):
            return replace(data, samples=(x, products))
    x, y = data.exact().samples
    samples = (
        tuple([value * factor.denominator for value in x]),
        tuple([value * factor.numerator for value in y]),
    )
    return replace(data.exact(), samples=samples, had_floats=carries_rounding(data, mu))


def with_ties_restored(data: Dataset) -> Dataset:
    """After scaling, give a value of y that equals one of x but for rounding the value of x."""
    if not data.had_floats:
        return data
    x, y = data.samples
    ordered = sorted(x)

    def restored(value: Any, candidates: Sequence[Any]) -> Any:
        return next((c for c in candidates if abs(c - value) <= rounding_error(value)), value)

    def neighbours(value: Any) -> Sequence[Any]:
        position = bisect_left(ordered, value)
        return ordered[max(position - 1, 0) : position + 1]

    candidates = zip(x) if data.is_matched else map(neighbours, y)
    return replace(data, samples=(x, tuple(map(restored, y, candidates))))


def exp_or_inf(x: float) -> float:
    return math.exp(x) if x < 709.78 else math.inf


def reciprocal(x: float) -> float:
    return 1 / x if x else math.inf
