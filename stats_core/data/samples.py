"""A `Dataset` from one sample for each label. The other layouts end here too."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import DataError, quoted
from .dataset import Dataset, in_common_form
from .rounding import rounding_notes
from .validation.containers import items_of, labelled
from .validation.foreign import ungrouped_rows
from .validation.input_warnings import index_notes, label_notes, layout_notes, unit_notes
from .validation.options import Missing
from .validation.samples import (
    Locate,
    Sample,
    as_buffers,
    declared_levels,
    scored,
    scores_of,
    sole_type,
    usable,
)

PLAIN_TYPES = ({float}, {int})
HOW_TO_DROP = 'Remove it, or pass missing="drop" to leave such rows out'


def read_samples(
    labels: tuple[Any, ...],
    entries: Collection[Any],
    levels: Any = None,
    missing: Missing = "drop",
    dropped: int = 0,
) -> Dataset:
    """Read one sample for each label."""
    are_lists = {*map(type, entries)} == {list}
    buffers = [] if are_lists or dropped or levels is not None else as_buffers(entries)
    samples = buffers or copies(labels, entries)
    types = {float} if buffers else {*map(sole_type, samples)}
    are_plain_numbers = levels is None and types in PLAIN_TYPES
    if not are_plain_numbers or len(samples) < 2 or dropped:
        levels = declared_levels(entries) if levels is None else levels
        data = from_raw(labels, samples, levels, missing, locate_by_position, dropped)
    else:
        floats = float in types
        sizes = tuple(map(len, samples))
        data = with_cautions(Dataset(labels, sizes, samples, is_float=floats, had_floats=floats))
    return data if are_lists else data.noting(*unit_notes(entries))


def read_layout(groups: Any, levels: Any = None, missing: Missing = "drop") -> Dataset:
    """Read the `groups` argument of a test, in any of its forms."""
    labels, entries = labelled(groups)
    if is_short_list(groups):
        return read_samples(labels, entries, levels, missing)
    unlabelled = 0 if type(groups) in (dict, list) else ungrouped_rows(groups)
    if unlabelled and missing == "raise":
        raise DataError(f"The label is missing in {counted(unlabelled)}. {HOW_TO_DROP}.")
    data = read_samples(labels, entries, levels, missing, unlabelled)
    data = data.noting(*index_notes(groups, labels))
    if type(groups) is dict or data.has_levels:
        return data
    return data.noting(*layout_notes(groups, data.labels, data.samples))


def is_short_list(samples: Any) -> bool:
    """Tell the usual call, which no note on the layout concerns."""
    return type(samples) is list and len(samples) < 4


def read_sample(sample: Any, refuse_missing: str = "", first_position: int = 1) -> Dataset:
    """Read a lone sample, which may be empty, as a group labelled "x"."""
    values = items_of(sample, "The sample")

    def locate(position: int) -> str:
        return f"Value {first_position + position}"

    if levels := declared_levels([sample]):
        values = scored(values, scores_of(levels), locate)
    kept = usable(values, locate, refuse_missing)
    return unified(("x",), [kept], len(values) - len(kept))


def counted(count: int, noun: str = "row") -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def rows_by_key(keys: Iterable[Any]) -> dict[Any, list[int]]:
    rows = defaultdict(list)
    for row, key in enumerate(keys):
        rows[key].append(row)
    return rows


def copies(labels: tuple[Any, ...], entries: Iterable[Any]) -> list[Sample]:
    return [
        tuple(entry) if type(entry) is list else items_of(entry, f"Group {quoted(label)}")
        for label, entry in zip(labels, entries)
    ]


def locate_by_position(label: Any, unit: str = "value") -> Locate:
    return lambda position: f"Group {quoted(label)}, {unit} {position + 1}"


def from_raw(
    labels: tuple[Any, ...],
    samples: Sequence[Sample],
    levels: Any,
    missing: Missing,
    locator: Callable[[Any], Locate],
    dropped: int = 0,
) -> Dataset:
    scores = None if levels is None else scores_of(levels)
    refuse_missing = HOW_TO_DROP if missing == "raise" else ""
    kept = []
    for label, sample in zip(labels, samples):
        locate = locator(label)
        values = sample if scores is None else scored(sample, scores, locate)
        kept.append(values if sole_type(values) else usable(values, locate, refuse_missing))
        dropped += len(sample) - len(kept[-1])
    data = with_levels(without_empty(labels, kept, dropped), scores)
    return with_losses(data, labels, map(len, kept), map(len, samples)) if dropped else data


def with_losses(
    data: Dataset, labels: Iterable[Any], kept: Iterable[int], given: Iterable[int]
) -> Dataset:
    """Record how many values each label lost. Of two accounts, the graver one holds."""
    losses = {label: (lost, total) for label, lost, total in data.losses}
    for label, n, total in zip(labels, kept, given):
        lost_before, total_before = losses.get(label, (0, 1))
        if total and (total - n) * total_before >= lost_before * total:
            losses[label] = total - n, total
    return data.changed(losses=tuple((label, *loss) for label, loss in losses.items()))


def with_levels(data: Dataset, scores: dict[Any, Any] | None) -> Dataset:
    """Keep the words that the values stand for."""
    return data if scores is None else replace(data, has_levels=True, levels=tuple(scores.items()))


def without_empty(labels: tuple[Any, ...], samples: Sequence[Sample], dropped: int) -> Dataset:
    used, notes = labels_in_use(labels, samples)
    return unified(used, [sample for sample in samples if sample], dropped, notes)


def unified(
    labels: tuple[Any, ...],
    samples: Sequence[Sample],
    dropped: int,
    notes: tuple[str, ...] = (),
) -> Dataset:
    samples, denominator, types = in_common_form(samples)
    data = Dataset(
        labels,
        tuple(map(len, samples)),
        samples,
        denominator,
        is_float=types == {float},
        had_floats=float in types,
        dropped=dropped,
        notes=_dropped_notes(dropped) + notes,
    )
    return with_cautions(data)


def with_cautions(data: Dataset) -> Dataset:
    """Add the notes that any layout of these data calls for."""
    return data.noting(*label_notes(data.labels), *rounding_notes(data))


def labels_in_use(
    labels: tuple[Any, ...], contents: Sequence[Any]
) -> tuple[tuple[Any, ...], tuple[str, ...]]:
    used = tuple(label for label, content in zip(labels, contents) if content)
    notes = tuple(
        f"Left out group {quoted(label)}, which has no usable value."
        for label, content in zip(labels, contents)
        if not content
    )
    if len(used) < 2:
        found = f"only {quoted(used[0])} has any" if used else "none has any"
        raise DataError(f"A comparison needs values in two or more groups, and {found}.")
    return used, notes


def _dropped_notes(dropped: int) -> tuple[str, ...]:
    return (f"Dropped {counted(dropped)} with a missing value.",) if dropped else ()
