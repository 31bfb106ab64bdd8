"""Building a `Dataset` from each layout of input."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import DataError, LimitError, quoted
from ..validation.containers import items_of, labelled, ordered_names, plain_label
from ..validation.levels import scored, scores_of
from ..validation.numbers import is_missing, whole_number
from ..validation.options import check_choice
from ..validation.samples import Locate, Sample, sole_type, usable
from .common_form import in_common_form
from .dataset import Dataset

MOST_VALUES = 10**18
_HOW_TO_DROP = 'Remove it, or pass missing="drop" to leave such rows out'


def read_samples(labels: tuple[Any, ...], entries: Iterable[Any]) -> Dataset:
    """Read one sample for each label, with the default options."""
    samples = _copies(labels, entries)
    types = {*map(sole_type, samples)}
    if len(types) > 1 or None in types or len(samples) < 2:
        return _checked(labels, samples, None, "drop", _locate_by_position)
    floats = float in types
    return Dataset(labels, tuple(map(len, samples)), samples, is_float=floats, had_floats=floats)


def read_groups(groups: Any, levels: Any, missing: str) -> Dataset:
    check_choice("missing", missing, ("drop", "raise"))
    labels, entries = labelled(groups)
    if levels is None and missing == "drop":
        return read_samples(labels, entries)
    return _checked(labels, _copies(labels, entries), levels, missing, _locate_by_position)


def read_sample(sample: Any, refuse_missing: str = "", first_position: int = 1) -> Dataset:
    """Read a lone sample, which may be empty, as a group labelled "x"."""
    values = items_of(sample, "The sample")
    kept = usable(values, lambda i: f"Value {first_position + i}", refuse_missing)
    return _unified(("x",), [kept], len(values) - len(kept))


def read_columns(labels: Any, values: Any, categories: Any, levels: Any, missing: str) -> Dataset:
    check_choice("missing", missing, ("drop", "raise"))
    labels = items_of(labels, "The column of labels")
    values = items_of(values, "The column of values")
    if len(labels) != len(values):
        raise DataError(
            f"There are {len(labels)} labels but {len(values)} values. "
            "Give one label for each value, with None for a gap."
        )
    by_label = _split(labels, values, missing)
    unlabelled = len(values) - sum(map(len, by_label.values()))
    unselected = 0
    if categories is not None:
        by_label = _selected(by_label, ordered_names(categories, "categories"))
        unselected = len(values) - unlabelled - sum(map(len, by_label.values()))

    def locate_by_row(label: Any) -> Locate:
        def locate(position: int) -> str:
            rows = [i for i, own in enumerate(labels, 1) if not is_missing(own) and own == label]
            return f"Group {quoted(label)}, row {rows[position]}"

        return locate

    samples = list(map(tuple, by_label.values()))
    data = _checked(tuple(by_label), samples, levels, missing, locate_by_row, unlabelled)
    if unselected:
        return data.noting(f"Left out {rows(unselected)} whose label is not in categories.")
    return data


def read_counts(table: Any, levels: Any) -> Dataset:
    labels, entries = labelled(table)
    scores = None if levels is None else scores_of(levels)
    samples, counts, dropped = [], [], 0
    for label, entry in zip(labels, entries):
        locate = _locate_by_position(label, "entry")
        values, times = _occurring(label, entry)
        if scores is not None:
            values = scored(values, scores, locate)
        samples.append(usable(values, locate))
        counts.append([count for value, count in zip(values, times) if not is_missing(value)])
        dropped += sum(times) - sum(counts[-1])
    data = _without_empty(labels, samples, dropped, levels is not None)
    kept = tuple(tuple(group) for group in counts if group)
    return replace(data, counts=kept, sizes=checked_sizes(map(sum, kept)))


def read_summaries(labels: tuple[Any, ...], summaries: Sequence[Any]) -> Dataset:
    used, notes = _labels_in_use(labels, [summary.n for summary in summaries])
    kept = tuple(summary for summary in summaries if summary.n)
    sizes = checked_sizes(summary.n for summary in kept)
    return Dataset(used, sizes, (), summaries=kept, notes=notes)


def checked_sizes(sizes: Iterable[int]) -> tuple[int, ...]:
    sizes = tuple(sizes)
    if sum(sizes) > MOST_VALUES:
        raise LimitError(f"The counts add up to more than {MOST_VALUES:.0e}. Check their unit.")
    return sizes


def rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count} rows"


def _copies(labels: tuple[Any, ...], entries: Iterable[Any]) -> list[Sample]:
    return [
        tuple(entry) if type(entry) is list else items_of(entry, f"Group {quoted(label)}")
        for label, entry in zip(labels, entries)
    ]


def _locate_by_position(label: Any, unit: str = "value") -> Locate:
    return lambda position: f"Group {quoted(label)}, {unit} {position + 1}"


def _checked(
    labels: tuple[Any, ...],
    samples: Sequence[Sample],
    levels: Any,
    missing: str,
    locator: Callable[[Any], Locate],
    dropped: int = 0,
) -> Dataset:
    scores = None if levels is None else scores_of(levels)
    refuse_missing = _HOW_TO_DROP if missing == "raise" else ""
    kept = []
    for label, sample in zip(labels, samples):
        locate = locator(label)
        values = sample if scores is None else scored(sample, scores, locate)
        kept.append(values if sole_type(values) else usable(values, locate, refuse_missing))
        dropped += len(sample) - len(kept[-1])
    return _without_empty(labels, kept, dropped, levels is not None)


def _without_empty(
    labels: tuple[Any, ...], samples: Sequence[Sample], dropped: int, has_levels: bool
) -> Dataset:
    used, notes = _labels_in_use(labels, samples)
    return _unified(used, [sample for sample in samples if sample], dropped, has_levels, notes)


def _unified(
    labels: tuple[Any, ...],
    samples: Sequence[Sample],
    dropped: int,
    has_levels: bool = False,
    notes: tuple[str, ...] = (),
) -> Dataset:
    samples, denominator, types = in_common_form(samples)
    return Dataset(
        labels,
        tuple(map(len, samples)),
        samples,
        denominator,
        is_float=types == {float},
        had_floats=float in types,
        has_levels=has_levels,
        dropped=dropped,
        notes=_dropped_notes(dropped) + notes,
    )


def _labels_in_use(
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
    return (f"Dropped {rows(dropped)} with a missing value.",) if dropped else ()


def _split(labels: Sample, values: Sample, missing: str) -> dict[Any, list[Any]]:
    by_label: dict[Any, list[Any]] = {}
    for row, (label, value) in enumerate(zip(labels, values), 1):
        try:
            by_label[label].append(value)
        except (KeyError, TypeError) as error:
            if not is_missing(label):
                if isinstance(error, TypeError):
                    raise DataError(
                        f"Row {row}: {quoted(label)} cannot be a label. Use text or a number."
                    ) from None
                by_label[plain_label(label)] = [value]
            elif missing == "raise":
                raise DataError(
                    f"Row {row}: the label {quoted(label)} is missing. {_HOW_TO_DROP}."
                ) from None
    return by_label


def _selected(by_label: dict[Any, list[Any]], categories: tuple[Any, ...]) -> dict[Any, list[Any]]:
    for category in categories:
        if category not in by_label:
            raise DataError(
                f"The category {quoted(category)} never occurs. "
                f"Choose among the labels {quoted(list(by_label))}."
            )
    return {category: by_label[category] for category in categories}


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
