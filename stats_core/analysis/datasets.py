"""From a source to its data sets, each with its notes, its origin and its warnings."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ..advice import Note, Suggesting, asking, joined
from ..data.dataset import Dataset
from ..data.matched import RepeatedSubject
from ..data.validation.containers import plain_label
from ..errors import DataError, quoted
from ..reader.assemble.benchmarks import Builder, benchmark_datasets
from ..reader.assemble.files import first_rows_of
from ..reader.assemble.labels import chosen
from ..reader.assemble.load import Loaded, refuse_sentinels
from ..reader.assemble.losses import with_blank_lines, with_losses_of_table
from ..reader.assemble.reshaping import (
    data_sets,
    in_stated_unit,
    one_row_for_each_case,
    replicates_in,
)
from ..reader.cells import text_of
from ..reader.infer.aggregates import refuse_frequency_table
from ..reader.long_table import distinct_labels, long_table
from ..reader.options import check_layout
from ..reader.pipeline import Rows, read
from ..reader.table import SAMPLE_ROWS
from ..spec import Spec
from .arranging import dataset_of
from .provenance import origin_of_parts, origin_of_table
from .warnings.rules import ways_with_repeats


def datasets_from(source: Any, spec: Spec, notes: list[str]) -> dict[Any, Dataset]:
    """Return each data set by its name, which is None for a lone one.

    `notes` gains what is decided on the way, which may also explain an error.
    """
    check_layout(spec)
    if spec.success is not None:
        success = text_of(plain_label(spec.success))  # as the cells are, to find it among them
        spec = replace(spec, success=success, levels=None if spec.counts else (success,))
    rows = read(source, spec, notes)
    if isinstance(rows, Rows):
        builders = _builders(source, rows, spec, notes)
    else:
        builders = benchmark_datasets(rows, spec, notes)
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
        (name, distinct_labels(builder.labels))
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


def _builders(source: Any, rows: Rows, spec: Spec, notes: list[str]) -> dict[Any, Builder]:
    loaded, layout, survey, files = rows
    if spec.frequency:
        loaded = one_row_for_each_case(loaded, spec, notes)
    parts = data_sets(loaded, spec, notes)
    first_rows = data_sets(first_rows_of(files, spec), spec, []) if files else {}

    def labels_of(part: Loaded) -> Iterable[Any]:
        return part.labels or [column.name for column in part.columns]

    @cache
    def all_labels() -> tuple[Any, ...]:
        labels = distinct_labels(labels_of(loaded))
        order = layout.labels and layout.labels.order
        return tuple(sorted(labels, key=order.index)) if order else labels

    @cache
    def sentence_of_all() -> str:
        assert survey is not None
        bare = loaded._replace(watched={})
        return origin_of_table(source, survey, layout, bare).sentence

    def build(name: Any, part: Loaded) -> Dataset:
        part = in_stated_unit(part, spec)
        if part.levels is None and not (spec.as_is or spec.counts or spec.aggregates):
            refuse_sentinels(list(part.columns.values()), spec)
        if part.labels and not (
            spec.as_is or spec.frequency or spec.aggregates or spec.rows or spec.counts
        ):
            _refuse_frequencies(part)
        part_notes: list[str] = []
        its_notes = notes if len(parts) == 1 else part_notes
        try:
            data = dataset_of(long_table(part, layout, spec, its_notes), spec, its_notes)
        except RepeatedSubject as error:
            ways = ways_with_repeats(first_rows.get(name, part), spec)
            raise asking(RepeatedSubject, error.problem, ways) from None
        data = with_blank_lines(with_losses_of_table(data, part, spec), files)
        if survey:
            origin = origin_of_table(source, survey, layout, part)
        else:
            origin = origin_of_parts(part, first_rows.get(name), spec)
        if survey and spec.outcomes:
            origin = origin._replace(sentence_of_all=sentence_of_all())
        may_lack_labels = spec.by or spec.outcomes or data.dropped
        if may_lack_labels and spec.categories is None and not spec.crossed:
            origin = origin._replace(labels=all_labels())
        if (spec.outcomes or not spec.tests) and not spec.needs_a_model:
            origin = origin._replace(rows=_rows_by_label(part, spec, all_labels()))
        return replace(data, notes=(*part_notes, *data.notes), source=origin)

    return {
        name: Builder(partial(build, name, part), labels_of(part)) for name, part in parts.items()
    }


def _refuse_frequencies(part: Loaded) -> None:
    if not part.watched or len(part.lines) >= SAMPLE_ROWS:
        return
    cells = list(zip(part.labels or (), *part.keys.values()))
    for numbers in part.columns.values():
        refuse_frequency_table(cells, numbers, part.watched)


def _rows_by_label(part: Loaded, spec: Spec, order: Sequence[Any]) -> tuple[tuple[Any, int], ...]:
    """Count each group's cases, with a value or without, in an order that all outcomes share."""
    labels = part.labels or []
    if spec.average_by:
        labels = [labels[first] for first, *_ in replicates_in(part)]
    counts = Counter(labels)
    for label, frequency in zip(labels, part.keys.get("frequency", ())):
        counts[label] += frequency - 1
    if spec.categories is not None:
        order = chosen(spec.categories, labels)
    return tuple((label, counts[label]) for label in order if label in counts)
