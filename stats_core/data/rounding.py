"""Telling true variation within groups from rounding, such as that of 0.1 + 0.2 against 0.3.

Differences within 4 ulp of the largest |x| that they came from count as equal.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import compress, count, repeat, takewhile
from operator import le, sub
from typing import Any, NamedTuple

from .dataset import Dataset

WITHIN_ROUNDING = (
    "The values vary only in their last binary digits, as rounding errors do, so the result may "
    "reflect nothing else. Round them to the digits that were measured."
)

# The tolerances, from the narrowest. That of one subtraction is `rounding_error`.
ULP = Fraction(1, 2**52)  # of one stored value, relative to its size
_CLOSE = 1e-13  # of values that a few operations made, relative to their size
OF_A_STATISTIC = 1e-12  # of a studentized statistic, relative to its size or to 1
OF_RESIDUALS = 1e-9  # of residuals, which carry the rounding of any offset, relative to their range


class Span(NamedTuple):
    """The range of a group whose values all lie within rounding of each other."""

    low: float
    high: float
    varies: bool


def narrow_spans(data: Dataset) -> Iterator[Span | None]:
    """Yield each group's span, or None if it has true variation. Exact types have no rounding."""
    for summary in data.summaries or ():
        sd = math.sqrt(summary.variance)
        yield Span(summary.mean, summary.mean, sd > 0) if sd <= _CLOSE * abs(summary.mean) else None
    for sample in data.samples:
        # Two values nearly always settle it, without a pass over all.
        if data.is_float and _close(sample[0], sample[-1]) and _close(min(sample), max(sample)):
            yield Span(min(sample), max(sample), min(sample) < max(sample))
        else:
            yield None


def is_rounding(spans: Sequence[Span]) -> bool:
    """Tell whether the variation within these groups, or their difference, is only rounding."""
    low = min(span.low for span in spans)
    high = max(span.high for span in spans)
    return any(span.varies for span in spans) or (low < high and _close(low, high))


def rounding_notes(data: Dataset) -> tuple[str, ...]:
    if data.samples and not (data.is_float and _close(data.samples[0][0], data.samples[0][-1])):
        return ()  # the usual case, settled without building a generator
    spans = [span for span in takewhile(bool, narrow_spans(data)) if span]
    return (WITHIN_ROUNDING,) if len(spans) == len(data.sizes) and is_rounding(spans) else ()


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_CLOSE)


def rounding_error(magnitude: Any) -> Any:
    """Return 4 ulp of a float, or about as much of a float that has been made exact."""
    if type(magnitude) is float:
        return 4 * math.ulp(magnitude) if magnitude < math.inf else 0
    return magnitude // 2**50 if type(magnitude) is int else magnitude / 2**50


def rounding_ties(values: Sequence[Any], magnitudes: Iterable[Any], largest: Any) -> dict[Any, Any]:
    """Map each finite value that is tied but for rounding with a smaller one to that one.

    `magnitudes` gives what each value came from, and is only read if some values are close.
    """
    distinct = sorted(set(values))
    steps = map(sub, distinct[1:], distinct)
    close = list(compress(count(), map(le, steps, repeat(rounding_error(largest)))))
    noises = {distinct[i + step]: 0 for i in close for step in (0, 1)}
    for value, magnitude in zip(values, magnitudes if close else ()):
        if value in noises:
            noises[value] = max(noises[value], rounding_error(magnitude))
    merged: dict[Any, Any] = {}
    for i in close:
        last, value = distinct[i : i + 2]
        first = merged.get(last, last)
        # Being close to one noisy value does not make two precise ones equal.
        if all(value - earlier <= max(noises[earlier], noises[value]) for earlier in (first, last)):
            merged[value] = first
    return merged


def without_rounding(
    differences: Sequence[Any], magnitudes: Callable[[], Iterable[Any]], largest: Any
) -> list[Any]:
    """Restore the zeros and ties among finite differences, so that the unit changes no rank.

    `magnitudes` yields the largest |x| behind each difference, and `largest` is that of all.
    """
    sizes = list(map(abs, differences))
    if min(sizes) <= rounding_error(largest):
        sizes = [
            0 * size if size <= rounding_error(magnitude) else size
            for size, magnitude in zip(sizes, magnitudes())
        ]
    # A zero is settled, and its noise must not swallow a small but precise difference.
    unsettled = (size and magnitude for size, magnitude in zip(sizes, magnitudes()))
    ties = rounding_ties(sizes, unsettled, largest)
    sizes = [ties.get(size, size) for size in sizes]
    return [size if difference > 0 else -size for difference, size in zip(differences, sizes)]
