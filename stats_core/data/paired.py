"""The differences x − y of matched samples. One sample counts as its own differences."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import repeat
from operator import is_, sub
from typing import Any

from ..advice import Advice, Note
from ..errors import DataError, quoted
from .dataset import Dataset
from .rounding import rounding_error, rounding_ties, without_rounding
from .validation.numbers import to_float

_SAFE = 2.0**1000  # under it, no difference of floats overflows
_INFINITIES = (math.inf, -math.inf)


class Paired:
    """`values` holds x − y for each subject, over `data.denominator`."""

    def __init__(self, data: Dataset) -> None:
        self._finite = [_finite(sample) for sample in data.samples] if data.had_floats else []
        self._largest = max([max(max(sample), -min(sample)) for sample in self._finite], default=0)
        if data.is_float and self._largest > _SAFE:
            data = data.exact()
            self._finite = list(map(_finite, data.samples))
            self._largest = Fraction(self._largest) * data.denominator
        self.data = data
        self.values: Sequence[Any] = data.samples[0]
        if len(data.samples) > 1:
            self.values = _subtract(data, is_finite=all(map(is_, self._finite, data.samples)))

    def as_sample(self, values: Sequence[Any]) -> Dataset:
        """Return values in the unit of the differences as one sample, without notes."""
        return self.data.only(0, samples=(tuple(values),))

    def is_level(self) -> bool:
        """Tell whether all differences are equal but for rounding."""
        if max(self.values) - min(self.values) > 2 * rounding_error(self._largest):
            return False
        ties = rounding_ties(self.values, self._magnitudes(0), self._largest)
        return len(set(map(ties.get, self.values, self.values))) == 1

    def beyond(self, mu: Any) -> list[Any]:
        """Return each difference less mu, with the zeros and ties that rounding has hidden."""
        shift, rounded = self._in_units(mu)
        values = (
            [d if d in _INFINITIES else d - shift for d in self.values] if shift else [*self.values]
        )
        largest = max(self._largest, rounded)
        if not largest:
            return values
        signed = without_rounding(_finite(values), partial(self._magnitudes, rounded), largest)
        return [d if d in _INFINITIES else tied for d, tied in zip(values, signed)]

    def _in_units(self, mu: Any) -> tuple[Any, Any]:
        """Return mu in the unit of the values, and its size if it may carry rounding."""
        if not mu:
            return 0, 0
        if self.data.is_float:
            shift = max(-_SAFE * 4, min(to_float(mu), _SAFE * 4))
            return shift, abs(shift)
        exact = Fraction(mu) * self.data.denominator
        rounded = abs(exact) if type(mu) is float and not mu.is_integer() else 0
        return exact.numerator if exact.denominator == 1 else exact, rounded

    def _magnitudes(self, least: Any) -> Iterator[Any]:
        subjects = zip(*self._finite) if self._finite else repeat((0,), len(self.values))
        return (max(least, *map(abs, subject)) for subject in subjects)


def _finite(values: Sequence[Any]) -> Sequence[Any]:
    """Put 0 in place of each infinity."""
    if math.inf in values or -math.inf in values:
        return [0 if value in _INFINITIES else value for value in values]
    return values


def _subtract(data: Dataset, *, is_finite: bool) -> list[Any]:
    x, y = data.samples
    if is_finite:
        return list(map(sub, x, y))
    for position, (a, b) in enumerate(zip(x, y), 1):
        if a == b and a in _INFINITIES:
            raise DataError(
                Note(
                    f"Usable subject {position} has {a} under both {quoted(data.labels[0])} and "
                    f"{quoted(data.labels[1])}, so no difference. Remove it, or use ",
                    Advice("friedman"),
                    ".",
                )
            )
    return list(map(_difference, x, y))


def _difference(a: Any, b: Any) -> Any:
    """Subtracting an infinity from a huge integer would overflow."""
    if a in _INFINITIES:
        return a
    return -b if b in _INFINITIES else a - b
