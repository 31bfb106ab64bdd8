"""Differences that are equal on paper, like 0.3 − 0.2 and 0.2 − 0.1, though not in binary.

Those within 4 ulp of the largest |x| that they came from count as equal.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import compress, count, repeat
from operator import le, sub
from typing import Any


def noise(magnitude: Any) -> Any:
    """Return 4 ulp of a float, or about as much of a float that has been made exact."""
    if type(magnitude) is float:
        return 4 * math.ulp(magnitude) if magnitude < math.inf else 0
    return magnitude // 2**50 if type(magnitude) is int else magnitude / 2**50


def paper_ties(values: Sequence[Any], magnitudes: Iterable[Any], largest: Any) -> dict[Any, Any]:
    """Map each finite value that is tied on paper with a smaller one to that one.

    `magnitudes` gives what each value came from, and is only read if some values are close.
    """
    distinct = sorted(set(values))
    gaps = map(sub, distinct[1:], distinct)
    close = list(compress(count(), map(le, gaps, repeat(noise(largest)))))
    noises = {distinct[i + step]: 0 for i in close for step in (0, 1)}
    for value, magnitude in zip(values, magnitudes if close else ()):
        if value in noises:
            noises[value] = max(noises[value], noise(magnitude))
    merged: dict[Any, Any] = {}
    for i in close:
        last, value = distinct[i : i + 2]
        first = merged.get(last, last)
        # Being close to one noisy value does not make two precise ones equal.
        if all(value - own <= max(noises[own], noises[value]) for own in (first, last)):
            merged[value] = first
    return merged
