"""Tukey's and Dunnett's tables."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from itertools import permutations
from typing import Any

from ..._pickles import pickled_by_name
from ...data.groups import read
from ...data.validation.options import checked_level
from ...distributions.studentized_range import StudentizedRange, critical_range
from ...errors import DataError
from ...plain.base import Alternative, complement
from ...procedures.posthoc.dunnett import dunnett as against_control
from ...procedures.posthoc.pairwise_means import mean_pairs
from ...procedures.posthoc.result import PosthocResult
from ...results.formatting import number_text
from ...results.rendering import Table, as_text
from .arguments import are_finite, flag_of, if_finite, side_of, values_of
from .arrays import Array, answers_in_kind
from .results import ConfidenceInterval, attempt


@pickled_by_name
class TukeyHSDResult:
    """`statistic[i, j]` is mean i minus mean j."""

    def __init__(self, samples: list[list[Any]], pooled: bool) -> None:
        # A NaN spoils its own sample's differences, and a pooled variance.
        whole = [_has_no_nan([sample]) for sample in samples]
        usable = [sample if is_whole else [0, 0] for sample, is_whole in zip(samples, whole)]
        self._pairs = mean_pairs(read(usable), "", pooled, None)
        self._pooled = pooled
        self._k = len(samples)
        self._has_error = [all(whole)] * len(whole) if pooled else whole
        moments = self._pairs.moments
        self.statistic = _matrix(lambda i, j: moments.in_units(moments.difference(i, j)), whole)
        self.pvalue = _matrix(self._pvalue, self._has_error)

    @answers_in_kind
    def confidence_interval(self, confidence_level: float = 0.95) -> Any:
        alpha = complement(checked_level("confidence_level", confidence_level, 0.95))
        margins = _matrix(partial(self._margin, alpha), self._has_error)
        return _interval_of(self.statistic - margins, self.statistic + margins)

    def __str__(self) -> str:
        return _as_table(self, {f"{i} − {j}": (i, j) for i, j in permutations(range(self._k), 2)})

    def _pvalue(self, i: int, j: int) -> float:
        t, se, df = self._pairs.t(i, j)
        if not (se or (t and self._pooled)):
            return math.nan
        return StudentizedRange(self._k, df).sf(math.sqrt(2) * abs(t))

    def _margin(self, alpha: float, i: int, j: int) -> float:
        _, se, df = self._pairs.t(i, j)
        if not (se or self._pooled):
            return math.nan
        critical = critical_range(StudentizedRange(self._k, df), alpha)
        return self._pairs.moments.in_units(se * critical)


@pickled_by_name
class DunnettResult:
    """`statistic[i]` is the t of sample i against the control."""

    def __init__(self, samples: list[list[Any]], alternative: Alternative) -> None:
        self._samples = samples
        self._alternative: Alternative = alternative
        pairs = self._table(None) or [None] * (len(samples) - 1)
        tests = [pair if pair and (pair.statistic or _varies(samples)) else None for pair in pairs]
        self.statistic = Array(pair.statistic if pair else math.nan for pair in tests)
        self.pvalue = Array(pair.pvalue if pair else math.nan for pair in tests)

    @answers_in_kind
    def confidence_interval(self, confidence_level: float = 0.95) -> Any:
        table = self._table(checked_level("confidence_level", confidence_level, 0.95))
        if table is None:
            return _interval_of(self.pvalue, self.pvalue)
        intervals = [pair.interval for pair in table if pair.interval]
        return _interval_of(
            Array(interval.low for interval in intervals),
            Array(interval.high for interval in intervals),
        )

    def __str__(self) -> str:
        return _as_table(self, {f"{i} − control": i for i in range(len(self.pvalue))})

    def _table(self, confidence: float | None) -> PosthocResult | None:
        samples = self._samples
        test = partial(
            against_control, control=0, alternative=self._alternative, confidence=confidence
        )
        return attempt(test, if_finite(samples)) if _has_no_nan(samples) else None


@answers_in_kind
def tukey_hsd(*samples: Any, equal_var: bool = True) -> TukeyHSDResult:
    """`tukey_hsd`, or `games_howell`, as matrices."""
    groups = list(map(values_of, samples))
    if len(groups) < 2 or min(map(len, groups)) < 2 or not are_finite(groups):
        raise DataError("Give two or more samples, each of two or more finite values.")
    return TukeyHSDResult(groups, flag_of(equal_var, "equal_var"))


@answers_in_kind
def dunnett(
    *samples: Any,
    control: Any,
    alternative: Alternative = "two-sided",
    rng: Any = None,
    random_state: Any = None,
) -> DunnettResult:
    """`dunnett`. It draws no random numbers, so every `rng` gives the one right answer."""
    groups = list(map(values_of, (control, *samples)))
    if not samples or not all(groups) or max(map(len, groups)) < 2:
        raise DataError(
            "Give a control and one or more samples, none empty and one with two values."
        )
    return DunnettResult(groups, side_of(alternative))


def _matrix(entry: Callable[[int, int], float], known: list[bool]) -> Array:
    places = list(enumerate(known))
    return Array([[entry(i, j) if a and b else math.nan for j, b in places] for i, a in places])


def _has_no_nan(samples: list[list[Any]]) -> bool:
    return all(value == value for sample in samples for value in sample)


def _interval_of(low: Any, high: Any) -> Any:
    """Here the ends are arrays, which a NamedTuple of Python 3.9 cannot say by a type variable."""
    return ConfidenceInterval(low, high)


def _varies(samples: list[list[Any]]) -> bool:
    return any(min(sample) < max(sample) for sample in samples)


def _as_table(result: TukeyHSDResult | DunnettResult, places: dict[str, Any]) -> str:
    columns = result.statistic, result.pvalue, *result.confidence_interval()
    rows = [
        [name, *(number_text(column[at], 4) for column in columns)] for name, at in places.items()
    ]
    return as_text([Table(["pair", "statistic", "p", "95% low", "95% high"], rows)])
