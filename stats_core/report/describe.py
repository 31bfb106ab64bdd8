"""Each group in a few numbers, and the points of it that a figure draws."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from .._pickles import pickled_by_name
from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..data.outcomes import words_by_value
from ..data.quantiles import Ordered, ordered_groups
from ..data.validation.numbers import to_float
from ..errors import DataError
from ..procedures.proportions.binomial import wilson_interval
from ..results.estimate import Interval, estimate_columns
from ..results.formatting import column_format, percent_text
from ..results.rendering import Block, Printable, Table

_POINTS_IN_ALL = 1200
_MOST_POINTS, _MOST_SUBJECTS, _LEAST_POINTS = 200, 60, 12

Columns = list[tuple[str, list[Any]]]
_MOST_LEVELS = 11
_DISTINCT = 2.0**-600  # a variance, in the unit that all groups share
_COLUMNS = {
    "mean": "mean",
    "sd": "sd",
    "minimum": "min",
    "q1": "q1",
    "median": "median",
    "q3": "q3",
    "maximum": "max",
}


@pickled_by_name
@dataclass(frozen=True)
class Marks:
    """Points to draw, and the ends of the whiskers. An infinite value is not among them.

    Matched points are in the order of their subjects. `center` stands in for the mean. `outside`
    counts the values under and over the whiskers.
    """

    points: tuple[float, ...] = ()
    whiskers: tuple[float, ...] = ()
    thinned: bool = False
    center: float | None = None
    outside: tuple[int, int] = (0, 0)


def marks_of(data: Dataset) -> tuple[Marks, ...]:
    if data.summaries is not None:
        return (Marks(),) * len(data.labels)
    most = max(_LEAST_POINTS, min(_MOST_POINTS, _POINTS_IN_ALL // len(data.labels)))
    return tuple(_marks(group, most) for group in ordered_groups(data))


def subject_marks(data: Dataset) -> tuple[Marks, ...]:
    most = max(_LEAST_POINTS, min(_MOST_SUBJECTS, _POINTS_IN_ALL // len(data.labels)))
    subjects = sorted(
        subject
        for subject in zip(*data.samples)
        if math.inf not in subject and -math.inf not in subject
    )
    kept = [subjects[i] for i in evenly(len(subjects), most)]
    values = (
        [to_float(subject[j], data.denominator) for subject in kept]
        for j in range(len(data.labels))
    )
    return tuple(Marks(tuple(points), thinned=len(kept) < data.n) for points in values)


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


def evenly(n: int, most: int) -> Sequence[int]:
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

    points = tuple(filter(math.isfinite, map(value, evenly(group.n, most))))
    q1, q3 = group.quartile(1), group.quartile(3)
    if not (math.isfinite(q1) and math.isfinite(q3)):
        return Marks(points, (), group.n > most)
    reach = 1.5 * (q3 - q1)  # Tukey's fences
    under, up_to = count_under(q1 - reach, inclusive=False), count_under(q3 + reach, inclusive=True)
    whiskers = (min(value(under), q1), max(value(up_to - 1), q3))
    if not all(map(math.isfinite, whiskers)):
        return Marks(points, (q1, q3), group.n > most)
    return Marks(points, whiskers, group.n > most, outside=(under, group.n - up_to))


def level_counts(data: Dataset) -> tuple[tuple[Any, ...], list[tuple[int, ...]]]:
    """Return the levels, lowest first, and each group's counts. Words of one score make one."""
    if not data.levels:
        return (), [()] * len(data.labels)
    words = dict(sorted(words_by_value(data).items()))
    levels = tuple(
        synonyms[0] if len(synonyms) == 1 else " / ".join(map(str, synonyms))
        for synonyms in words.values()
    )
    return levels, [tuple([tally.get(value, 0) for value in words]) for tally in data.tallies()]


def level_at(
    quarters: int, counts: Sequence[int], levels: Sequence[Any], between: str = " to "
) -> str:
    """Name a quartile, which may lie between two levels."""
    ends = list(accumulate(counts))
    position, rest = divmod(quarters * (ends[-1] - 1), 4)
    low, high = (
        bisect_right(ends, place) for place in (position, position + 1 if rest else position)
    )
    return str(levels[low]) if low == high else f"{levels[low]}{between}{levels[high]}"


def level_range(group: Description, levels: Sequence[Any]) -> str:
    """Name the quartiles. One that lies between two levels has both, around a slash."""
    return " to ".join(level_at(quarters, group.counts, levels, "/") for quarters in (1, 3))


@dataclass(frozen=True)
class Description(Printable):
    """One group in a few numbers. What its data do not determine is None.

    Attributes:
        label: The group's label.
        n: How many values it has.
        mean: Their mean, which for a binary outcome is the proportion of successes.
        sd: Their standard deviation, with divisor n − 1.
        minimum, q1, median, q3, maximum: The five-number summary, with quartiles by linear
            interpolation.
        counts: How often each of the report's `levels` occurs.
    """

    label: Any
    n: int
    mean: float | None
    sd: float | None
    minimum: float | None
    q1: float | None
    median: float | None
    q3: float | None
    maximum: float | None
    counts: tuple[int, ...] = ()

    def _blocks(self) -> list[Block]:
        return [group_table([self], {}, number_columns([self]))]


def describe(data: Dataset, counts: Sequence[tuple[int, ...]]) -> tuple[Description, ...]:
    def one(i: int) -> Description:
        quartiles = (
            [None] * 5 if data.summaries else map(ordered_groups(data)[i].quartile, range(5))
        )
        low, q1, median, q3, high = quartiles
        mean, sd = _mean_and_sd(data, i)
        return Description(
            data.labels[i], data.sizes[i], mean, sd, low, q1, median, q3, high, counts[i]
        )

    return tuple(map(one, range(len(data.labels))))


def _mean_and_sd(data: Dataset, i: int) -> tuple[float | None, float | None]:
    """Sum the group alone where an infinity or a vast scale in another would matter."""
    moments = data.cache.get("moments")
    if moments is None or not moments.variances[i] > _DISTINCT:
        try:
            moments = moments_of(data.only(i))
            i = 0
        except DataError:
            return None, None
    sd = moments.in_units(math.sqrt(moments.variances[i]))
    return moments.mean(i), sd if moments.sizes[i] > 1 else None


def group_table(
    groups: Sequence[Description],
    letters: Mapping[Any, str],
    columns: Columns,
    factor: str = "group",
) -> Table:
    words: Columns = [(factor, [group.label for group in groups])]
    if letters:
        words.append(("letters", [letters[group.label] for group in groups]))
    header, cells = zip(*words, ("n", [group.n for group in groups]), *columns)
    return Table(header, zip(*cells), len(words))


def number_columns(groups: Sequence[Description], only: int = len(_COLUMNS)) -> Columns:
    detail = min((group.sd for group in groups if group.sd), default=0.0)
    columns: Columns = []
    for field, title in list(_COLUMNS.items())[:only]:
        values = [getattr(group, field) for group in groups]
        if any(value is not None for value in values):
            columns.append((title, list(map(column_format(values, detail), values))))
    return columns


def count_columns(groups: Sequence[Description], levels: Sequence[Any]) -> Columns:
    return [
        (str(level), [count_text(group.counts[i], group.n) for group in groups])
        for i, level in enumerate(levels)
    ]


def count_text(count: int, n: int) -> str:
    return f"{count:,} ({percent_of(count / n)})"


def percent_of(proportion: float) -> str:
    """One decimal, or more where a count would pass for none or for all."""
    is_extreme = 0 < min(proportion, 1 - proportion) < 0.001
    return percent_text(proportion, 1) if is_extreme else f"{100 * proportion:.1f}%"


def level_columns(groups: Sequence[Description], levels: Sequence[Any]) -> Columns:
    """Give every count and the median or, on a long scale, the quartiles: all in its own words."""
    few = len(levels) <= _MOST_LEVELS
    titles = list(_COLUMNS.values())[2:]
    quartiles: Columns = [
        (titles[quarters], [level_at(quarters, group.counts, levels) for group in groups])
        for quarters in ([2] if few else range(5))
    ]
    return count_columns(groups, levels) + quartiles if few else quartiles


def proportion_columns(
    groups: Sequence[Description], marks: Sequence[Marks], confidence: float | None, yes: str
) -> Columns:
    proportions = [
        (
            100 * (group.mean or 0.0),
            Interval(100 * min(mark.whiskers), 100 * max(mark.whiskers), confidence)
            if confidence
            else None,
        )
        for group, mark in zip(groups, marks)
    ]
    header, rows = estimate_columns("percent", proportions)
    counts = [round((group.mean or 0.0) * group.n) for group in groups]
    return [(yes, counts), *zip(header, map(list, zip(*rows)))]
