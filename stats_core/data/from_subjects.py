"""A `Dataset` of matched samples. A subject with a gap is dropped whole."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import compress
from operator import itemgetter
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import items_of, labels_of, plain_label
from ..validation.foreign import indexes_differ
from ..validation.input_warnings import unit_notes
from ..validation.numbers import is_missing
from ..validation.options import Missing
from ..validation.samples import Locate, Sample, own_levels, scored, scores_of, sole_type, usable
from .dataset import Dataset
from .from_columns import selected, split
from .from_samples import (
    HOW_TO_DROP,
    copies,
    labels_in_use,
    locate_by_position,
    rows,
    unified,
    with_cautions,
    with_levels,
)

_INDEXES_DIFFER = (
    "The series have different indexes, so it is unclear which values belong together. Align them "
    "with y.reindex(x.index), or give lists to match them by position."
)


def read_by_position(
    labels: tuple[Any, ...], entries: Collection[Any], levels: Any = None, missing: Missing = "drop"
) -> Dataset:
    samples = copies(labels, entries)
    types, sizes = {*map(sole_type, samples)}, tuple(map(len, samples))
    plain = {*map(type, entries)} == {list}
    if not plain and indexes_differ(*entries):
        raise DataError(_INDEXES_DIFFER)
    if levels is None and types in ({float}, {int}) and len(set(sizes)) == 1 < len(sizes):
        floats = float in types
        data = Dataset(labels, sizes, samples, is_float=floats, had_floats=floats, is_matched=True)
        data = with_cautions(data)
    else:
        _require_equal_lengths(labels, sizes)
        levels = own_levels(entries) if levels is None else levels
        data = _whole_subjects(labels, samples, levels, missing, locate_by_position)
    return data if plain else data.noting(*unit_notes(entries))


def read_by_name(
    subjects: Any, labels: Any, values: Any, categories: Any, levels: Any, missing: Missing
) -> Dataset:
    if indexes_differ(subjects, labels, values):
        raise DataError(_INDEXES_DIFFER)
    levels = own_levels([values]) if levels is None else levels
    subjects = labels_of(subjects, "The column of subjects")
    labels, values = (
        labels_of(labels, "The column of labels"),
        items_of(values, "The column of values"),
    )
    if not len(subjects) == len(labels) == len(values):
        raise DataError(
            f"There are {len(subjects)} subjects, {len(labels)} labels and {len(values)} values. "
            "Give one subject and one label for each value, with None for a gap."
        )
    by_label = split(labels, tuple(zip(subjects, values)), missing)
    nameless = len(values) - sum(map(len, by_label.values()))
    notes: list[str] = []
    if categories is not None:
        by_label, notes = selected(by_label, categories)
    tables = [_by_subject(label, own, missing) for label, own in by_label.items()]
    nameless += sum(map(len, by_label.values())) - sum(map(len, tables))
    notes += [f"Dropped {rows(nameless)} with no subject or no label."] * bool(nameless)
    names = list(dict.fromkeys(name for table in tables for name in table))

    def locate_by_subject(label: Any) -> Locate:
        return lambda position: f"Subject {quoted(names[position])} under {quoted(label)}"

    samples = [tuple(map(table.get, names)) for table in tables]
    return _whole_subjects(tuple(by_label), samples, levels, missing, locate_by_subject).noting(
        *notes
    )


def _by_subject(label: Any, pairs: Sequence[tuple[Any, Any]], missing: Missing) -> dict[Any, Any]:
    table = {}
    for given, value in pairs:
        subject = plain_label(given)
        if type(subject) is not str and is_missing(subject):
            if missing == "raise":
                raise DataError(f"A subject under {quoted(label)} has no name. {HOW_TO_DROP}.")
            continue
        try:
            repeated = subject in table
        except TypeError:
            raise DataError(
                f"{quoted(subject)} cannot name a subject. Use text or a number."
            ) from None
        if repeated:
            raise DataError(
                f"Subject {quoted(subject)} occurs twice under {quoted(label)}. Give each subject "
                "one value for each label: average its repeats, or rename it if it is another."
            )
        table[subject] = value
    return table


def _require_equal_lengths(labels: tuple[Any, ...], sizes: tuple[int, ...]) -> None:
    first, *others = [(label, size) for label, size in zip(labels, sizes) if size] or [(None, 0)]
    for label, size in others:
        if size != first[1]:
            raise DataError(
                f"Matched samples must be equally long, but {quoted(first[0])} has {first[1]} "
                "values "
                f"and {quoted(label)} has {size}. Put None for each gap, or match by name with "
                "Matched.from_columns. For independent groups, use welch_t_test or welch_anova."
            )


def _whole_subjects(
    labels: tuple[Any, ...],
    samples: Sequence[Sample],
    levels: Any,
    missing: Missing,
    locator: Callable[[Any], Locate],
) -> Dataset:
    scores = None if levels is None else scores_of(levels)
    if scores is not None:
        samples = [scored(own, scores, locator(label)) for label, own in zip(labels, samples)]
    refuse_missing = HOW_TO_DROP if missing == "raise" else ""
    numbers = [usable(own, locator(label), refuse_missing) for label, own in zip(labels, samples)]
    used, notes = labels_in_use(labels, numbers)
    samples, numbers = list(compress(samples, numbers)), list(filter(None, numbers))
    gaps = [
        list(map(is_missing, own)) for own, kept in zip(samples, numbers) if len(kept) < len(own)
    ]
    dropped = 0
    if gaps:
        whole = [not any(subject) for subject in zip(*gaps)]
        if not any(whole):
            label, fewest = min(zip(used, map(len, numbers)), key=itemgetter(1))
            raise DataError(
                f"No subject has a value under every label; {quoted(label)} has only {fewest}. "
                "Check its spelling, and that the same subjects were measured each time."
            )
        numbers = [usable(tuple(compress(own, whole)), str) for own in samples]
        dropped = whole.count(False)
        notes = (f"Dropped {rows(dropped, 'subject')} with a missing value.", *notes)
    data = with_levels(unified(used, numbers, 0, notes), scores)
    return replace(data, dropped=dropped, is_matched=True)
