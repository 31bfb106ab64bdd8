"""Numbers such as −999, which mark a gap."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from ...validation.numbers import comparable, to_float

_SIZES = [*("9" * digits for digits in range(2, 10)), "99.9", "999.9", "9999.9", "999.99"]
_SIZES += ["777", "7777", "888", "8888", "997", "998", "9998"]
_SENTINELS = list(map(Fraction, ["-1", "-9", *_SIZES, *(f"-{size}" for size in _SIZES)]))


def sentinels_in(columns: Sequence[Sequence[Any]], scale: int) -> list[float]:
    """Return the usual marks of a gap that lie far from all others. Values are times `scale`."""
    marks: dict[Any, float] = {mark * scale: float(mark) for mark in _SENTINELS}
    if scale == 1:
        marks.update((float(mark), float(mark)) for mark in _SENTINELS)
    found = {value for column in columns for value in filter(marks.__contains__, column)}
    others = (
        [v for v in chain(*columns) if v is not None and v == v and v not in found] if found else []
    )
    if len(others) < 3:
        return []
    low, high = (to_float(comparable(end), scale) for end in (min(others), max(others)))
    return sorted({marks[own] for own in found if _is_far(marks[own], low, high)})


def _is_far(mark: float, low: float, high: float) -> bool:
    if -10 < mark < 0:  # plausible as data, unless nothing else comes near 0
        return low > max(8 * (high - low), 5)
    return (mark < 0 <= low) or max(low - mark, mark - high) > max(3 * (high - low), abs(mark) / 2)
