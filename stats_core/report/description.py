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
from ..results.formatting import column_format
from ..results.printing import Printable
from .marks import Marks as Marks  # the pickles of release 0.1.0 look for it here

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
    """One group in a few numbers. What its data do not determine is None."""

    label: Any
    n: int
    mean: float | None
    sd: float | None
    minimum: float | None
    q1: float | None
    median: float | None
    q3: float | None
    maximum: float | None

    def _blocks(self) -> list[Block]:
        return [description_table([self], {})]


def describe(data: Dataset) -> tuple[Description, ...]:
    order: list[Sequence[float | None]] = [[None] * 5] * len(data.labels)
    if data.summaries is None:
        order = [list(map(group.quartile, range(5))) for group in ordered_groups(data)]
    return tuple(
        Description(label, n, *_mean_and_sd(data, i), *order[i])
        for i, (label, n) in enumerate(zip(data.labels, data.sizes))
    )


def _mean_and_sd(data: Dataset, i: int) -> tuple[float | None, float | None]:
    """Sum the group alone, so that an infinity or a vast scale in another does not matter."""
    try:
        moments = moments_of(data.only(i))
    except DataError:
        return None, None
    sd = moments.in_units(math.sqrt(moments.variances[0]))
    return moments.mean(0), sd if moments.n > 1 else None


def description_table(groups: Sequence[Description], letters: Mapping[Any, str]) -> Table:
    detail = min((group.sd for group in groups if group.sd), default=0.0)
    columns: dict[str, list[Any]] = {"group": [group.label for group in groups]}
    if letters:
        columns["letters"] = [letters[group.label] for group in groups]
    left = len(columns)
    columns["n"] = [group.n for group in groups]
    for field, title in _COLUMNS.items():
        values = [getattr(group, field) for group in groups]
        if any(value is not None for value in values):
            columns[title] = list(map(column_format(values, detail), values))
    return Table(list(columns), zip(*columns.values()), left)
