"""From loaded columns to a `Dataset` of independent groups."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import read_columns
from ..data.samples import read_samples
from ..errors import DataError, quoted
from ..validation.containers import ordered_names
from .cells import text_of
from .labels import check_labels
from .layout import Layout
from .loading import Loaded
from .request import Request
from .table import Column
from .values import Numbers


def grouped(loaded: Loaded, layout: Layout, request: Request, notes: list[str]) -> Dataset:
    limited = request.by_flags or layout.guessed
    if loaded.labels is None or layout.labels is None:
        samples = [(column.name, own) for column, own in loaded.columns.items()]
        check_labels([name for name, _ in samples], "The table", limited, request, notes)
        return from_samples(samples, loaded.levels, request, notes)
    check_labels(loaded.labels, f"Column {quoted(layout.labels.name)}", limited, request, notes)
    first, *more = loaded.columns.values()
    if more or request.rows:
        across = zip(*(own.values for own in loaded.columns.values()))
        samples = [
            (label, first._replace(values=list(row))) for label, row in zip(loaded.labels, across)
        ]
        labels, values = _stacked(samples, notes)
    else:
        labels, values = loaded.labels, first.values
    categories = categories_of(layout.labels, labels, request)
    return scaled(read_columns(labels, values, categories, loaded.levels, request.missing), first)


def from_samples(
    samples: Sequence[tuple[Any, Numbers]], levels: Any, request: Request, notes: list[str]
) -> Dataset:
    """Samples of one name are one group. All are in one scale."""
    by_name: dict[Any, list[Any]] = {}
    for (name, _), values in zip(samples, _without_padding([own for _, own in samples], notes)):
        if name in by_name:
            note = f"Took all columns called {quoted(name)} as one group."
            notes += [note] * (note not in notes)
        by_name.setdefault(name, []).extend(values)
    names = kept_names(list(by_name), request, notes)
    data = read_samples(tuple(names), [by_name[name] for name in names], levels, request.missing)
    return scaled(data, samples[0][1])


def categories_of(column: Column, labels: Sequence[Any], request: Request) -> list[Any] | None:
    """Return the labels that were asked for, else the order that the column brings."""
    if request.categories is not None:
        return chosen(request.categories, labels)
    present = set(labels)
    return [own for own in column.order if own in present] if column.order else None


def kept_names(names: Sequence[Any], request: Request, notes: list[str]) -> list[Any]:
    kept = list(names) if request.categories is None else chosen(request.categories, names)
    if others := [name for name in names if name not in kept]:
        notes.append(f"Left out {', '.join(map(quoted, others))}, as not in categories.")
    return kept


def chosen(categories: Any, labels: Sequence[Any]) -> list[Any]:
    """Match categories to labels. A file's labels are text, so 1 finds "1"."""
    present = dict.fromkeys(labels)
    by_text = {text_of(label): label for label in present}
    found = []
    for name in ordered_names(categories, "categories"):
        if name not in present and text_of(name) not in by_text:
            raise DataError(
                f"The category {quoted(name)} never occurs. Choose among the labels "
                f"{quoted([label for label in present if label is not None])}."
            )
        found.append(name if name in present else by_text[text_of(name)])
    return found


def _stacked(
    samples: Sequence[tuple[Any, Numbers]], notes: list[str]
) -> tuple[list[Any], list[Any]]:
    rows = _without_padding([own for _, own in samples], notes)
    labels = [label for (label, _), row in zip(samples, rows) for _ in row or [None]]
    return labels, [value for row in rows for value in row or [None]]


def _without_padding(samples: Sequence[Numbers], notes: list[str]) -> list[list[Any]]:
    """Blanks at the end only fill a short group up to the length of the others."""
    trimmed, padding = [], 0
    for values, _ in samples:
        end = len(values)
        while end and values[end - 1] is None:
            end -= 1
        trimmed.append(values[:end])
        padding += len(values) - end
    if padding:
        notes.append(f"Shorter groups end in empty cells ({padding}), which are not values.")
    return trimmed


def scaled(data: Dataset, numbers: Numbers) -> Dataset:
    return replace(data, denominator=data.denominator * 10 ** (numbers.decimals or 0))
