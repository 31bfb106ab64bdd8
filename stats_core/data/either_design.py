"""The door of the procedures that take independent samples, unless they come as a `Matched`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Union

from ..validation.containers import labelled
from .dataset import Dataset
from .independent import Independent, read, read_two
from .matched import Matched, flat_or_not, read_conditions, read_one, read_pair

SamplesLike = Union[Independent, Matched, Mapping[Any, Iterable[Any]], Iterable[Any]]


def read_any(samples: SamplesLike) -> Dataset:
    return read_conditions(samples) if isinstance(samples, Matched) else read(samples)


def read_any_two(x: SamplesLike, y: Iterable[Any] | None) -> Dataset:
    return read_pair(x, y) if isinstance(x, Matched) else read_two(x, y)


def read_one_or_more(samples: SamplesLike) -> Dataset:
    """Like `read_any`, but also take one sample: flat, or alone in a list or a dict."""
    samples, is_flat = flat_or_not(samples)
    if is_flat:
        return read_one(samples)
    if isinstance(samples, (dict, list, tuple)) and len(samples) == 1:
        labels, (sample,) = labelled(samples)
        return replace(read_one(sample), labels=labels)
    return read_any(samples)
