"""From loaded columns to a `Dataset`: of groups, matched samples, counts or summaries."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from ..advice import Note, Option
from ..data.dataset import Dataset
from ..data.groups import read_columns, split
from ..data.matched import read_by_name, read_by_position
from ..data.observations import read_observations
from ..data.samples import HOW_TO_DROP, counted, read_samples
from ..data.validation.numbers import is_missing
from ..data.validation.samples import scores_of
from ..errors import DataError, quoted, quoted_list
from ..reader.assemble.labels import check_labels, chosen, kept_names
from ..reader.assemble.load import Loaded
from ..reader.assemble.reshaping import averaged, crossed, lengthened
from ..reader.infer.layout import Layout
from ..reader.values import Numbers, exact_values
from ..spec import Spec
from .aggregates import from_aggregates, from_counts


def dataset_of(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    if spec.average_by:
        loaded = averaged(loaded, spec, notes)
    if spec.is_two_way:
        loaded = crossed(loaded, spec)
    if spec.counts:
        return from_counts(loaded, spec, notes)
    if spec.aggregates:
        return from_aggregates(loaded, spec, notes)
    first = next(iter(loaded.columns.values()))
    if first.unit:
        notes.append(
            f"The table states the unit of each value, and all values are in {quoted(first.unit)}."
        )
    if first.is_nominal and not first.levels:
        raise DataError("Every value is missing. Check the column.")
    if spec.needs_a_model and not spec.is_two_way:
        return _factorial(loaded, layout, spec, notes)
    arranged = partial(_matched if spec.matched else _grouped, layout=layout, spec=spec)
    data = _clustered(loaded, arranged, notes) if spec.cluster else arranged(loaded, notes=notes)
    denominator = data.denominator * 10 ** (first.decimals or 0)
    return replace(data, denominator=denominator, is_nominal=first.is_nominal)


def _clustered(loaded: Loaded, arranged: Callable[..., Dataset], notes: list[str]) -> Dataset:
    """Number the clusters, and arrange those numbers just as the values, whatever the layout."""
    labels = loaded.keys["cluster"]
    numbers = {label: i for i, label in enumerate(dict.fromkeys(labels)) if not is_missing(label)}
    codes = list(map(numbers.get, labels))
    values, clusters = {}, {}
    for column, given in loaded.columns.items():
        kept = [math.nan if code is None else value for value, code in zip(given.values, codes)]
        values[column] = given._replace(values=kept)
        clusters[column] = Numbers([v if is_missing(v) else c for v, c in zip(kept, codes)], 0)
    data = arranged(loaded._replace(columns=values), notes=notes)
    found = arranged(loaded._replace(columns=clusters), notes=[]).samples
    if data.is_matched and len(set(found)) > 1:
        several = next(of_subject for of_subject in zip(*found) if len(set(of_subject)) > 1)
        names = [label for label, number in numbers.items() if number in several]
        raise DataError(
            Note(
                f"A subject is in more than one cluster: {quoted_list(names)}. Correct that or, "
                "if the ids restart in each cluster, give both columns to ",
                Option("subject"),
                ".",
            )
        )
    if unlabelled := codes.count(None):
        notes.append(f"Took the values of {counted(unlabelled)} with no cluster as missing.")
    return data.changed(clusters=found)


def _factorial(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    """The groups are the cells, and the rows themselves go along for the model."""
    if loaded.is_ragged:
        raise DataError("The columns differ in length. Put None for each missing value.")
    first = "condition" if spec.matched else "group"
    if layout.labels and layout.labels.named:
        first = layout.labels.name
    long = lengthened(loaded, spec)
    labels = long.labels or []
    check_labels(labels, "The table", spec, notes, limited=False)
    if (order := _categories(layout, labels, spec)) is not None:
        rank = {label: i for i, label in enumerate(order)}
        rows = [i for i, label in enumerate(labels) if label in rank or is_missing(label)]
        if others := len(labels) - len(rows):
            notes.append(f"Left out {counted(others)} whose label is not in categories.")
        rows.sort(key=lambda row: rank.get(labels[row], 0))
    else:
        rows = list(range(len(labels)))

    def picked(entries: Sequence[Any]) -> list[Any]:
        return [entries[row] for row in rows]

    def named(role: str) -> dict[Any, list[Any]]:
        columns = long.columns_of(role, len(getattr(spec, role)))
        return dict(zip(getattr(spec, role), map(picked, columns)))

    (numbers,) = long.columns.values()
    values = exact_values(numbers)
    if long.levels is not None:
        values = list(map(scores_of(long.levels).get, values))
    if first in (*spec.crossed, *spec.covariates):  # the name of another column
        first = f"the {first} compared"
    found = read_observations(
        picked(values),
        {first: picked(labels), **named("factors")},
        named("blocks"),
        named("covariates"),
        picked(long.keys["subject"]) if spec.matched else None,
    )
    if spec.missing == "raise" and len(found.outcomes) * len(found.outcomes[0].values) < len(rows):
        raise DataError(f"A value or a label is missing. {HOW_TO_DROP}.")
    return found.by_cell()


def _grouped(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    limited = (spec.by_flags or layout.guessed) and not spec.is_two_way
    samples = [numbers.values for numbers in loaded.columns.values()]
    if loaded.labels is None:
        names = [column.name for column in loaded.columns]
        check_labels(names, "The table", spec, notes, limited=limited)
        return _from_samples(names, samples, loaded.levels, spec, notes)
    where = f"Column {quoted(layout.labels.name)}" if layout.labels else "The table"
    check_labels(loaded.labels, where, spec, notes, limited=limited)
    labels, values = loaded.labels, samples[0]
    if len(samples) > 1 or spec.rows:
        rows = [row or [None] for row in _without_padding(list(map(list, zip(*samples))), notes)]
        labels = [label for label, row in zip(loaded.labels, rows) for _ in row]
        values = list(chain.from_iterable(rows))
    categories = _categories(layout, labels, spec)
    return read_columns(labels, values, categories, loaded.levels, spec.missing)


def _from_samples(
    names: Sequence[Any],
    samples: Sequence[list[Any]],
    levels: Any,
    spec: Spec,
    notes: list[str],
) -> Dataset:
    """Samples of one name are one group."""
    by_name: dict[Any, list[Any]] = {}
    for name, values in zip(names, _without_padding(samples, notes)):
        by_name.setdefault(name, []).extend(values)
    notes += [
        f"Took all columns called {quoted(name)} as one group."
        for name, count in Counter(names).items()
        if count > 1
    ]
    kept = kept_names(list(by_name), spec, notes)
    return read_samples(tuple(kept), [by_name[name] for name in kept], levels, spec.missing)


def _without_padding(samples: Sequence[list[Any]], notes: list[str]) -> list[list[Any]]:
    """Blanks at the end only fill a short group up to the length of the others."""
    trimmed, padding = [], 0
    for values in samples:
        end = len(values)
        while end and values[end - 1] is None:
            end -= 1
        trimmed.append(values[:end])
        padding += len(values) - end
    if padding:
        notes.append(f"Shorter groups end in empty cells ({padding}), which are not values.")
    return trimmed


def _categories(layout: Layout, labels: Sequence[Any], spec: Spec) -> list[Any] | None:
    """Return the labels that were asked for, else the order that the column brings."""
    if spec.categories is not None:
        return chosen(spec.categories, labels, spec)
    order = layout.labels and layout.labels.order
    if not order:
        return None
    present = dict.fromkeys(label for label in labels if not is_missing(label))
    return sorted(
        present, key=lambda label: order.index(label if not spec.is_two_way else label[0])
    )


def _matched(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    if loaded.is_ragged:
        raise DataError(
            "The columns differ in length, so their rows cannot be subjects. Put None for each "
            "missing value, or use read_groups if the groups are independent."
        )
    names = [column.name for column in loaded.columns]
    samples = [numbers.values for numbers in loaded.columns.values()]
    subjects = loaded.keys.get("subject")
    if loaded.labels is None:
        check_labels(names, "The table", spec, notes, limited=layout.guessed)
        if layout.guessed:
            notes.append("Took each row as one subject.")
    elif spec.rows:
        names, samples = loaded.labels, [list(row) for row in zip(*samples)]
    elif subjects is None:  # each label is a file
        notes.append("Matched the files by the position of their values.")
        by_label = split(tuple(loaded.labels), tuple(samples[0]), spec.missing)
        names, samples = list(by_label), list(by_label.values())
    else:
        where = f"Column {quoted(layout.labels.name)}" if layout.labels else "The table"
        check_labels(loaded.labels, where, spec, notes, limited=layout.guessed)
        categories = _categories(layout, loaded.labels, spec)
        return read_by_name(
            subjects, loaded.labels, samples[0], categories, loaded.levels, spec.missing
        )
    _require_distinct_names(names)
    kept = kept_names(names, spec, notes)
    samples = [samples[names.index(name)] for name in kept]
    if subjects is None:
        return read_by_position(tuple(kept), samples, loaded.levels, spec.missing)
    labels = [name for name in kept for _ in subjects]
    return read_by_name(
        subjects * len(kept), labels, list(chain(*samples)), None, loaded.levels, spec.missing
    )


def _require_distinct_names(names: Sequence[Any]) -> None:
    for name, count in Counter(names).items():
        if is_missing(name):
            raise DataError("A row has no label. Name each condition, or remove the row.")
        if count > 1:
            raise DataError(
                f"{count} conditions are called {quoted(name)}. Give each its own name, or average "
                "them if they are repeats."
            )
