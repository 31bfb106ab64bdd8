"""Each group in a few numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..data.dataset import Dataset
from ..data.moments import moments_of
from ..data.order import ordered_groups
from ..errors import DataError
from ..results.blocks import Block, Table
from ..results.estimates import Interval, estimate_columns
from ..results.formatting import column_format, percent_text
from ..results.printing import Printable
from .levels import level_at
from .marks import Marks as Marks  # the pickles of release 0.1.0 look for it here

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


@dataclass(frozen=True)
class Description(Printable):
    """One group in a few numbers. What its data do not determine is None.

    `counts` has one entry for each of the report's `levels`.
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
            moments, i = moments_of(data.only(i)), 0
        except DataError:
            return None, None
    sd = moments.in_units(math.sqrt(moments.variances[i]))
    return moments.mean(i), sd if moments.sizes[i] > 1 else None


def group_table(
    groups: Sequence[Description], letters: Mapping[Any, str], columns: Columns
) -> Table:
    words: Columns = [("group", [group.label for group in groups])]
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
        (
            str(level),
            [f"{own.counts[i]} ({percent_text(own.counts[i] / own.n, 2)})" for own in groups],
        )
        for i, level in enumerate(levels)
    ]


def level_columns(groups: Sequence[Description], levels: Sequence[Any]) -> Columns:
    """Give every count and the median or, on a long scale, the quartiles: all in its own words."""
    few, titles = len(levels) <= _MOST_LEVELS, list(_COLUMNS.values())[2:]
    quartiles: Columns = [
        (titles[quarters], [level_at(quarters, group.counts, levels) for group in groups])
        for quarters in ([2] if few else range(5))
    ]
    return count_columns(groups, levels) * few + quartiles


def proportion_columns(
    groups: Sequence[Description], marks: Sequence[Marks], confidence: float | None, yes: str
) -> Columns:
    shares = [
        (
            group.mean or 0.0,
            Interval(min(own.whiskers), max(own.whiskers), confidence) if confidence else None,
        )
        for group, own in zip(groups, marks)
    ]
    header, rows = estimate_columns("proportion", shares)
    counts = [round((group.mean or 0.0) * group.n) for group in groups]
    return [(yes, counts), *zip(header, map(list, zip(*rows)))]
