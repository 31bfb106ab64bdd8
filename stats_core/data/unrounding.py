"""Sorted values with their ties spread out again, as they were before rounding."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence
from itertools import compress, count, groupby, islice, repeat
from operator import le, sub

_NOISE = 1e-9  # of a group's range: values that are closer than this count as tied
_ENOUGH_TO_SEE_TWO_VALUES = 10


def unrounded(groups: Sequence[Sequence[float]]) -> Iterable[Sequence[float]]:
    """Spread tied values evenly over the step that they were rounded to.

    Otherwise one tie among three values gives p = 0. The step is the least gap in any group.
    """
    repeats, steps = zip(*map(_repeats_and_step, groups))
    most_distinct = max(len(x) - len(own) for x, own in zip(groups, repeats))
    two_valued = most_distinct == 2 and max(map(len, groups)) >= _ENOUGH_TO_SEE_TWO_VALUES
    if two_valued or not any(repeats):
        return groups
    return (_spread(x, own, min(steps)) for x, own in zip(groups, repeats))


def _repeats_and_step(x: Sequence[float]) -> tuple[Sequence[int], float]:
    """Return the positions of the values that are tied with the one before, and the least gap."""
    gaps, noise = list(map(sub, islice(x, 1, None), x)), _NOISE * (x[-1] - x[0])
    repeats = array("q", compress(count(1), map(le, gaps, repeat(noise))))
    for i in repeats:
        gaps[i - 1] = math.inf
    return repeats, min(gaps)


def _spread(x: Sequence[float], repeats: Sequence[int], step: float) -> Sequence[float]:
    """Only the ties are visited, as large samples have few."""
    spread = array("d", x)
    for _, run in groupby(enumerate(repeats), lambda place: place[1] - place[0]):
        places = [i for _, i in run]
        for rank, i in enumerate([places[0] - 1, *places]):
            spread[i] += step * ((rank + 0.5) / (len(places) + 1) - 0.5)
    return spread
