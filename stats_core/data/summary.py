"""`Summary`: all that the tests on means need to know about a sample."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from .._pickles import pickled_by_name
from ..errors import DataError, LimitError, quoted
from .moments import exact_moments
from .samples import read_sample
from .validation.containers import iterate
from .validation.numbers import comparable, is_missing, to_float, whole_number

_CHUNK = 4096


@pickled_by_name
@dataclass(frozen=True)
class Summary:
    """A sample's size, mean and variance (divisor n − 1). Adding two gives the Summary of both.

    Attributes:
        n: How many values the sample has.
        mean: Their mean.
        variance: Their variance, with divisor n − 1. For one value it is 0, or may be given as
            None.

    >>> Summary.of([1, 2]) + Summary.of([3, None, 4, 5])
    Summary(n=5, mean=3.0, variance=2.5)
    """

    n: int
    mean: float
    variance: float

    def __post_init__(self) -> None:
        n = whole_number(self.n)
        if n is None or n < 0:
            raise DataError(f"Summary: n must be a whole number, 0 or more; got {quoted(self.n)}.")
        # SQL gives NULL, and pandas NaN, for the mean of no values and the variance of one.
        mean = 0.0 if n < 1 and is_missing(self.mean) else _finite("mean", self.mean)
        variance = (
            0.0 if n < 2 and is_missing(self.variance) else _finite("variance", self.variance)
        )
        if variance < 0 or (variance and n < 2) or (mean and not n):
            raise DataError(
                f"No sample has n = {quoted(n)}, mean {mean} and variance {variance}. A variance "
                "is never negative and is 0 for n under 2; for n = 0 the mean is 0 too."
            )
        vars(self).update(n=n, mean=mean, variance=variance)

    @classmethod
    def of(cls, values: Iterable[Any]) -> Summary:
        """Summarize a sample in one pass and constant memory.

        Args:
            values: Any iterable of numbers. Missing values are skipped.

        Returns:
            Their `Summary`.
        """
        stream = iterate(values, "The sample")
        sums = _Sums()
        seen = 0
        while chunk := tuple(islice(stream, _CHUNK)):
            data = read_sample(chunk, first_position=seen + 1)
            if data.sizes[0]:
                sums.add(data.sizes[0], *exact_moments(data)[0])
            seen += len(chunk)
        return sums.summary()

    def __add__(self, other: Summary) -> Summary:
        if not isinstance(other, Summary):
            return NotImplemented
        sums = _Sums()
        for part in (self, other):
            sums.add(part.n, Fraction(part.mean), Fraction(part.variance))
        return sums.summary()

    def __radd__(self, other: int) -> Summary:
        """Let the built-in `sum`, which starts from 0, merge many."""
        return self if type(other) is int and other == 0 else NotImplemented


class _Sums:
    """Running sums of x and x². They are fractions, so their difference cannot cancel."""

    def __init__(self) -> None:
        self.n = 0
        self.total = Fraction(0)
        self.squares = Fraction(0)

    def add(self, n: int, mean: Fraction, variance: Fraction) -> None:
        self.n += n
        self.total += n * mean
        self.squares += (n - 1) * variance + n * mean * mean

    def summary(self) -> Summary:
        mean = self.total / (self.n or 1)
        variance = (self.squares - mean * self.total) / max(self.n - 1, 1)
        largest = sys.float_info.max
        if abs(mean) > largest or variance > largest or 0 < variance < sys.float_info.min:
            raise LimitError(
                "The mean or the variance is outside the range of floats, which a Summary holds. "
                "Change the unit, or give the values to Groups."
            )
        return Summary(self.n, float(mean), float(variance))


def _finite(name: str, value: object) -> float:
    number = comparable(value)
    if number is None or not math.isfinite(to_float(number)):
        raise DataError(f"Summary: the {name} must be a finite number; got {quoted(value)}.")
    return to_float(number)
