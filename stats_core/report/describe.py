"""The description of a group, and the columns that show it."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from .._pickles import pickled_by_name
from ..results.cells import Columns, Estimated, table_of
from ..results.estimate import Interval
from ..results.formatting import column_format, percent_text
from ..results.rendering import Block, Printable, Table

# The names of the center and of the spread, and each group's two as text.
Figures = tuple[str, str, dict[Any, tuple[str, str]]]
_MOST_LEVELS = 11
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


def centers_and_spreads(
    groups: Sequence[Description],
    center: str,
    format_for: Callable[..., Callable[[float], str]],
    centers: Mapping[Any, float] | None = None,
) -> Figures:
    """`centers` has each group's, unless that is its own mean or median."""
    if center == "median":  # whose digits an outlier must not decide
        centers = {group.label: group.median or 0.0 for group in groups}
        errors = [(g.q3 - g.q1) / math.sqrt(g.n) for g in groups if g.q3 and g.q1 is not None]
    else:
        centers = centers or {group.label: group.mean or 0.0 for group in groups}
        errors = [group.sd / math.sqrt(group.n) for group in groups if group.sd]
    write = format_for(*centers.values(), error=min(filter(None, errors), default=0.0))

    def spread(group: Description) -> str:
        if center == "median" and group.q1 is not None and group.q3 is not None:
            return f"{write(group.q1)} to {write(group.q3)}"
        return write(group.sd) if center == "mean" and group.sd is not None else ""

    cells = {group.label: (write(centers[group.label]), spread(group)) for group in groups}
    return center, {"mean": "SD", "median": "IQR"}.get(center, ""), cells


def group_table(
    groups: Sequence[Description],
    letters: Mapping[Any, str],
    columns: Columns,
    factor: str = "group",
) -> Table:
    words: Columns = [(factor, [group.label for group in groups])]
    if letters:
        words.append(("letters", [letters[group.label] for group in groups]))
    return table_of([*words, ("n", [group.n for group in groups]), *columns], left=len(words))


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
        Estimated(
            group.mean or 0.0,
            Interval(min(mark.whiskers), max(mark.whiskers), confidence) if confidence else None,
        )
        for group, mark in zip(groups, marks)
    ]
    counts = [round((group.mean or 0.0) * group.n) for group in groups]
    return [(yes, counts), ("percent", [cell.times(100) for cell in proportions])]


def evenly(n: int, most: int) -> Sequence[int]:
    return range(n) if n <= most else [i * (n - 1) // (most - 1) for i in range(most)]
