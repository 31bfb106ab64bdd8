"""The door of the procedures that take independent samples, unless they come as a `Matched`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Union

from .dataset import Dataset
from .groups import Groups, read, read_two
from .matched import Matched, read_conditions, read_pair

SamplesLike = Union[Groups, Matched, Mapping[Any, Iterable[Any]], Iterable[Any]]


def read_any(samples: SamplesLike) -> Dataset:
    return read_conditions(samples) if isinstance(samples, Matched) else read(samples)


def read_any_two(x: SamplesLike, y: Iterable[Any] | None) -> Dataset:
    return read_pair(x, y) if isinstance(x, Matched) else read_two(x, y)
