"""The two doors through which every test on independent groups takes its input."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Union

from ..errors import DataError, quoted
from .dataset import Dataset
from .from_samples import read_layout, read_samples
from .holder import Holder


class Independent(Holder):
    """What a test needs of `Groups`, without the code for all the ways to build them."""


GroupsLike = Union[Independent, Mapping[Any, Iterable[Any]], Iterable[Any]]


def read(groups: GroupsLike) -> Dataset:
    """Check the `groups` argument of a test."""
    if isinstance(groups, Independent):
        return groups._data
    return read_layout(groups)


def read_two(x: GroupsLike, y: Iterable[Any] | None) -> Dataset:
    """Check the arguments of a two-sample test: two samples, or groups that hold exactly two."""
    data = read(x) if y is None else read_samples(("x", "y"), (x, y))
    if len(data.labels) != 2:
        raise DataError(
            f"This test compares two groups, and there are {len(data.labels)}: "
            f"{quoted(data.labels)}. Pick two, or use a test for many, such as welch_anova "
            "or kruskal_wallis."
        )
    return data
