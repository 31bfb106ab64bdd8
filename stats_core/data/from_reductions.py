"""A `Dataset` from data that were reduced elsewhere: frequency tables, or summaries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import labelled
from ..validation.foreign import index_of
from ..validation.numbers import checked_sizes, is_missing, whole_number
from ..validation.samples import Sample, own_levels, scored, scores_of, usable
from .dataset import Dataset
from .from_samples import (
    labels_in_use,
    locate_by_position,
    with_cautions,
    with_levels,
    without_empty,
)


def read_counts(table: Any, levels: Any) -> Dataset:
    labels, entries = labelled(table)
    levels = own_levels(map(index_of, entries)) if levels is None else levels
    scores = None if levels is None else scores_of(levels)
    samples, counts, dropped = [], [], 0
    for label, entry in zip(labels, entries):
        locate = locate_by_position(label, "entry")
        values, times = _occurring(label, entry)
        if scores is not None:
            values = scored(values, scores, locate)
        samples.append(usable(values, locate))
        counts.append([count for value, count in zip(values, times) if not is_missing(value)])
        dropped += sum(times) - sum(counts[-1])
    data = with_levels(without_empty(labels, samples, dropped), scores)
    kept = tuple(tuple(group) for group in counts if group)
    return replace(data, counts=kept, sizes=checked_sizes(map(sum, kept)))


def read_summaries(labels: tuple[Any, ...], summaries: Sequence[Any]) -> Dataset:
    used, notes = labels_in_use(labels, [summary.n for summary in summaries])
    kept = tuple(summary for summary in summaries if summary.n)
    sizes = checked_sizes(summary.n for summary in kept)
    return with_cautions(Dataset(used, sizes, (), summaries=kept, notes=notes))


def _occurring(label: Any, entry: Any) -> tuple[Sample, list[int]]:
    """Return the values of one group of a frequency table that occur, and their counts."""
    if not hasattr(entry, "items"):
        raise DataError(
            f"Group {quoted(label)} is {quoted(entry)}. from_counts needs a mapping of value to "
            "count, such as {1: 20, 2: 35}."
        )
    values, counts = [], []
    for value, given in entry.items():
        count = whole_number(given)
        if count is None or count < 0:
            raise DataError(
                f"Group {quoted(label)}, value {quoted(value)}: the count is {quoted(given)}. "
                "A count must be a whole number, 0 or more."
            )
        if count:
            values.append(value)
            counts.append(count)
    checked_sizes(counts)
    return tuple(values), counts
