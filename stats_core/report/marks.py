"""What the picture needs of each group's values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..data.dataset import Dataset
from ..data.order import Ordered, ordered_groups
from ..proportions.binomial import wilson_interval
from ..validation.numbers import to_float

_POINTS_IN_ALL = 1200
_MOST_POINTS, _MOST_SUBJECTS, _LEAST_POINTS = 200, 60, 12


@dataclass(frozen=True)
class Marks:
    """Points to draw, and the ends of the whiskers. An infinite value is not among them.

    Matched points are in the order of their subjects. `center` stands in for the mean.
    """

    points: tuple[float, ...] = ()
    whiskers: tuple[float, ...] = ()
    thinned: bool = False
    center: float | None = None


def marks_of(data: Dataset) -> tuple[Marks, ...]:
    if data.summaries is not None:
        return (Marks(),) * len(data.labels)
    most = max(_LEAST_POINTS, min(_MOST_POINTS, _POINTS_IN_ALL // len(data.labels)))
    return tuple(_marks(group, most) for group in ordered_groups(data))


def subject_marks(data: Dataset) -> tuple[Marks, ...]:
    most = max(_LEAST_POINTS, min(_MOST_SUBJECTS, _POINTS_IN_ALL // len(data.labels)))
    subjects = sorted(
        own for own in zip(*data.samples) if math.inf not in own and -math.inf not in own
    )
    kept = [subjects[i] for i in _evenly(len(subjects), most)]
    values = ([to_float(own[j], data.denominator) for own in kept] for j in range(len(data.labels)))
    return tuple(Marks(tuple(own), thinned=len(kept) < data.n) for own in values)


def proportion_marks(data: Dataset, confidence: float | None) -> tuple[Marks, ...]:
    """The whiskers are the interval of each proportion. The data are zeros and ones."""
    return tuple(
        Marks(
            whiskers=wilson_interval(tally.get(1, 0), n, confidence, "two-sided")
            if confidence
            else ()
        )
        for tally, n in zip(data.tallies(), data.sizes)
    )


def _evenly(n: int, most: int) -> Sequence[int]:
    return range(n) if n <= most else [i * (n - 1) // (most - 1) for i in range(most)]


def _marks(group: Ordered, most: int) -> Marks:
    def value(position: int) -> float:
        return to_float(group.at(position), group.denominator)

    def count_under(limit: float, inclusive: bool) -> int:
        low, high = 0, group.n
        while low < high:
            middle = (low + high) // 2
            under = value(middle) <= limit if inclusive else value(middle) < limit
            low, high = (middle + 1, high) if under else (low, middle)
        return low

    points = tuple(filter(math.isfinite, map(value, _evenly(group.n, most))))
    q1, q3 = group.quartile(1), group.quartile(3)
    if not (math.isfinite(q1) and math.isfinite(q3)):
        return Marks(points, (), group.n > most)
    reach = 1.5 * (q3 - q1)  # Tukey's fences
    low, high = value(count_under(q1 - reach, False)), value(count_under(q3 + reach, True) - 1)
    whiskers = (min(low, q1), max(high, q3))
    return Marks(
        points, whiskers if all(map(math.isfinite, whiskers)) else (q1, q3), group.n > most
    )
