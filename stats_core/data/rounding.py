"""Telling true variation within groups from rounding, such as that of 0.1 + 0.2 against 0.3."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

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
