"""Differences that are equal but for rounding, as 0.3 − 0.2 and 0.2 − 0.1 are.

Those within 4 ulp of the largest |x| that they came from count as equal.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, count, repeat
from operator import le, sub
from typing import Any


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
