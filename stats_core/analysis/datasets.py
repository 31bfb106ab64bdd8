"""The reader's steps in their order: open, survey, choose a layout, load, split, and assemble."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ..advice import Note, Suggesting, asking, joined
from ..data.dataset import Dataset, Source
from ..data.matched import RepeatedSubject
from ..data.validation.numbers import is_missing
from ..errors import DataError, quoted
from ..reader.assemble.benchmarks import Builder, benchmark_datasets
from ..reader.assemble.files import (
    Part,
    check_value_names,
    first_rows_of,
    load_part,
    parts_of,
    stacked,
)
from ..reader.assemble.labels import chosen
from ..reader.assemble.load import Loaded, load, refuse_sentinels
from ..reader.assemble.losses import with_blank_lines, with_losses_of_table
from ..reader.assemble.reshaping import data_sets, in_stated_unit, replicates_in
from ..reader.infer.layout import Layout, choose_layout
from ..reader.infer.subjects import matched_layout, surveyed
from ..reader.options import check_layout
from ..reader.sources.benchmarks import Benchmarks
from ..reader.sources.opening import name_of, opened
from ..spec import Spec
from .arranging import dataset_of
from .provenance import origin_of_parts, origin_of_table
from .warnings.rules import ways_with_repeats

Builders = dict[Any, Builder]


def datasets_from(source: Any, spec: Spec, notes: list[str]) -> dict[Any, Dataset]:
    """Return each data set by its name, which is None for a lone one.

    `notes` gains what is decided on the way, which may also explain an error.
    """
    check_layout(spec)
    if spec.success is not None and not spec.counts:
        spec = replace(spec, levels=(spec.success,))
    parts = parts_of(source, spec, notes)
    builders = _of_parts(parts, spec, notes) if parts else _of_one_source(source, spec, notes)
    datasets = {}
    left_out: dict[str, list[Any]] = defaultdict(list)
    repeats = []
    for name, builder in builders.items():
        try:
            datasets[name] = builder.build()
        except RepeatedSubject as error:
            repeats.append(error)
            left_out[error.problem].append(name)
        except DataError as error:
            if len(builders) == 1 or isinstance(error, Suggesting):
                raise
            left_out[Note(error)].append(name)
    if repeats and not datasets:
        raise repeats[0]
    notes += [
        Note(f"Left out {', '.join(map(quoted, names))}: ", reason)
        for reason, names in left_out.items()
    ]
    if not datasets:
        raise DataError(joined(" ", ["No data set can be compared.", *notes[-len(left_out) :][:3]]))
    others = tuple(
        (name, _distinct(builder.labels))
        for name, builder in builders.items()
        if name not in datasets
    )
    return {
        name: replace(
            data,
            notes=(*notes, *data.notes),
            source=data.source and data.source._replace(left_out=others),
        )
        for name, data in datasets.items()
    }


def _distinct(labels: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(label for label in dict.fromkeys(labels) if not is_missing(label))


def _of_one_source(source: Any, spec: Spec, notes: list[str]) -> Builders:
    # In a contingency table, words name columns and are in no cell.
    of_cells = replace(spec, levels=None, success=None, rows=True) if spec.counts else spec
    with opened(source, of_cells, notes) as table:
        if isinstance(table, Benchmarks):
            return benchmark_datasets({name_of(source) or "input": table}, spec, notes)
        survey, roles = surveyed(table.columns, of_cells)
        layout = matched_layout(survey, notes) if spec.matched else choose_layout(survey, notes)
        loaded = load(table, survey, layout, roles, notes)

    def origin(name: Any, part: Loaded) -> Source:
        return origin_of_table(source, survey, layout, part)

    return _builders(loaded, layout, spec, origin, notes, files={})


def _of_parts(parts: Sequence[Part], spec: Spec, notes: list[str]) -> Builders:
    found = {part.label: load_part(part, notes) for part in parts}
    benchmarks = {label: part for label, part in found.items() if isinstance(part, Benchmarks)}
    tables = {label: part for label, part in found.items() if isinstance(part, Loaded)}
    if not tables:
        return benchmark_datasets(benchmarks, spec, notes)
    if benchmarks:
        raise DataError(
            f"Only {', '.join(map(quoted, benchmarks))} of the files is the output of a benchmark "
            "tool. Check that the others hold their runs."
        )
    check_value_names(tables, spec, notes)
    labels, each = list(tables), list(tables.values())
    loaded = stacked(labels, each, spec)
    first_rows = data_sets(first_rows_of(labels, each, spec), spec, [])

    def origin(name: Any, part: Loaded) -> Source:
        return origin_of_parts(part, first_rows.get(name), spec)

    return _builders(loaded, Layout(list(loaded.columns)), spec, origin, notes, files=tables)


def _builders(
    loaded: Loaded,
    layout: Layout,
    spec: Spec,
    origin: Callable[[Any, Loaded], Source],
    notes: list[str],
    *,
    files: Mapping[str, Loaded],
) -> Builders:
    parts = data_sets(loaded, spec, notes)

    def labels_of(part: Loaded) -> Iterable[Any]:
        return part.labels or [column.name for column in part.columns]

    @cache
    def all_labels() -> tuple[Any, ...]:
        labels = _distinct(labels_of(loaded))
        order = layout.labels and layout.labels.order
        return tuple(sorted(labels, key=order.index)) if order else labels

    def build(name: Any, part: Loaded) -> Dataset:
        part = in_stated_unit(part, spec)
        if part.levels is None and not (spec.as_is or spec.counts or spec.aggregates):
            refuse_sentinels(list(part.columns.values()), spec)
        part_notes: list[str] = []
        try:
            data = dataset_of(part, layout, spec, notes if len(parts) == 1 else part_notes)
        except RepeatedSubject as error:
            raise asking(RepeatedSubject, error.problem, ways_with_repeats(part, spec)) from None
        data = with_blank_lines(with_losses_of_table(data, part, spec), files)
        source = origin(name, part)
        may_lack_labels = spec.by or spec.outcomes or data.dropped
        if may_lack_labels and spec.categories is None and not spec.crossed:
            source = source._replace(labels=all_labels())
        if spec.outcomes and not spec.needs_a_model:
            source = source._replace(rows=_rows_by_label(part, spec, all_labels()))
        return replace(data, notes=(*part_notes, *data.notes), source=source)

    return {
        name: Builder(partial(build, name, part), labels_of(part)) for name, part in parts.items()
    }


def _rows_by_label(part: Loaded, spec: Spec, order: Sequence[Any]) -> tuple[tuple[Any, int], ...]:
    """Count each group's cases, with a value or without, in an order that all outcomes share."""
    labels = part.labels or []
    if spec.average_by:
        labels = [labels[first] for first, *_ in replicates_in(part)]
    counts = Counter(labels)
    if spec.categories is not None:
        order = chosen(spec.categories, labels, spec)
    return tuple((label, counts[label]) for label in order if label in counts)
