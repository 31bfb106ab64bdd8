"""From loaded columns to a `Dataset` of matched samples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..data.dataset import Dataset
from ..data.matched import read_by_name, read_by_position
from ..errors import DataError, quoted
from ..validation.numbers import is_missing
from .files import file_names, in_common_scale, load_file
from .grouping import categories_of, kept_names, scaled
from .labels import check_labels
from .layout import Layout
from .loading import Loaded
from .origin import origin_of_files
from .request import Request


def matched(loaded: Loaded, layout: Layout, request: Request, notes: list[str]) -> Dataset:
    if loaded.is_ragged:
        raise DataError(
            "The columns differ in length, so their rows cannot be subjects. Put None for each "
            "gap, or use read_groups if the groups are independent."
        )
    names = [column.name for column in loaded.columns]
    samples = [own.values for own in loaded.columns.values()]
    if loaded.labels is None or layout.labels is None:
        check_labels(names, "The table", layout.guessed, request, notes)
        notes += ["Took each row as one subject."] * layout.guessed
        subjects = loaded.subjects and [loaded.subjects] * len(names)
        data = _joined(names, samples, subjects, loaded.levels, request, notes)
    elif request.rows:
        across = [list(row) for row in zip(*samples)]
        data = _joined(loaded.labels, across, None, loaded.levels, request, notes)
    else:
        where = f"Column {quoted(layout.labels.name)}"
        check_labels(loaded.labels, where, layout.guessed, request, notes)
        categories = categories_of(layout.labels, loaded.labels, request)
        long = loaded.subjects, loaded.labels, samples[0]
        data = read_by_name(*long, categories, loaded.levels, request.missing)
    return scaled(data, next(iter(loaded.columns.values())))


def matched_files(paths: Sequence[Any], request: Request, notes: list[str]) -> Dataset:
    names = file_names(paths, request, notes)
    files = [load_file(path, request, notes) for path in paths]
    columns, levels = in_common_scale(files, request)
    subjects = None if request.subject is None else [own.subjects or [] for own in files]
    if subjects is None:
        notes.append("Matched the files by the position of their values.")
    samples = [own.values for own in columns]
    data = scaled(_joined(names, samples, subjects, levels, request, notes), columns[0])
    return replace(data, source=origin_of_files(names, columns, request))


def _joined(
    names: Sequence[Any],
    samples: Sequence[list[Any]],
    subjects: Sequence[list[Any]] | None,
    levels: Any,
    request: Request,
    notes: list[str],
) -> Dataset:
    """Match one sample for each name: by its subjects if they are known, else by position."""
    _require_own_names(names)
    kept = kept_names(names, request, notes)
    places = list(map(names.index, kept))
    if not subjects:
        return read_by_position(tuple(kept), [samples[i] for i in places], levels, request.missing)
    return read_by_name(
        [subject for i in places for subject in subjects[i]],
        [names[i] for i in places for _ in samples[i]],
        [value for i in places for value in samples[i]],
        None,
        levels,
        request.missing,
    )


def _require_own_names(names: Sequence[Any]) -> None:
    for name, count in Counter(names).items():
        if is_missing(name):
            raise DataError("A row has no label. Name each condition, or remove the row.")
        if count > 1:
            raise DataError(
                f"{count} conditions are called {quoted(name)}. Give each its own name, or average "
                "them if they are repeats."
            )
