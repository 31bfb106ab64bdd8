"""Values that a table lost, and that the data set which is made of it no longer shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import repeat
from typing import Any

from ...data.dataset import Dataset
from ...data.samples import with_losses
from ...data.validation.numbers import is_missing
from ...spec import Spec
from .load import Loaded


def with_losses_of_table(data: Dataset, loaded: Loaded, spec: Spec) -> Dataset:
    """Count the missing cells that went into an average, into a sum, or at the end of a column.

    A column that ends early may only be shorter, but a gate cannot know that.
    """
    ends_early = loaded.labels is None and any(
        numbers.values[-1:] == [None] for numbers in loaded.columns.values()
    )
    is_padded = ends_early and not (loaded.is_ragged or spec.as_is)
    if not (spec.average_by or spec.successes is not None or is_padded):
        return data
    given, kept = Counter[Any](), Counter[Any]()
    for column, numbers in loaded.columns.items():
        for label, value in zip(loaded.labels or repeat(column.name), numbers.values):
            given[label] += 1
            kept[label] += not is_missing(value)
    if given == kept:
        return data
    return with_losses(data, given, map(kept.__getitem__, given), given.values())


def with_blank_lines(data: Dataset, files: Mapping[str, Loaded]) -> Dataset:
    """In a file of one column, a blank line is a missing value."""
    are_double_spaced = all(0 <= len(file.lines) - file.blank_lines <= 1 for file in files.values())
    if are_double_spaced or not any(file.blank_lines for file in files.values()):
        return data
    sizes = dict(zip(data.labels, data.sizes))
    kept = [sizes.get(label, 0) for label in files]
    given = [len(file.lines) + file.blank_lines for file in files.values()]
    return with_losses(data, files, kept, given)
