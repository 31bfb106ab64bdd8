"""From runs to groups: the benchmarks of one file, or the files for each benchmark."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, compress
from operator import and_
from typing import Any, NamedTuple

from ...data.dataset import Dataset, Source
from ...data.groups import read_summaries
from ...data.matched import read_by_position
from ...data.samples import counted, read_samples
from ...data.summary import Summary
from ...data.units import conversion
from ...errors import DataError, StatsError, quoted
from ..cells import folded, text_of
from ..infer.columns import MOST_SUGGESTIONS
from ..request import Question, Request, Suggestion, asking
from ..sources.benchmarks import NAME_KEYS, Benchmarks, Run
from ..table import column_at
from .datasets import kept_names
from .selection import RowFilter

FEWEST_PROCESSES = 5
_NOT_INDEPENDENT = (
    f"With fewer than {FEWEST_PROCESSES} processes, the values are iterations within a process, "
    "which are not independent. They hide what differs from one process to the next, so p can be "
    "too small."
)


class Series(NamedTuple):
    """The values of one benchmark in one file, or a list of their one Summary."""

    values: list[Any]
    unit: str


def benchmark_datasets(
    files: Mapping[str, Benchmarks], request: Request, notes: list[str]
) -> dict[Any, Callable[[], Dataset]]:
    """Return how to build each data set, by its name."""
    tools = " and ".join(dict.fromkeys(file.tool for file in files.values()))
    figure = _figure(files.values(), request)
    found = {label: _series_of(file, figure, label, notes) for label, file in files.items()}
    names = _selected(
        list(dict.fromkeys(name for series in found.values() for name in series)), request, notes
    )
    found = {
        label: {name: series[name] for name in series if name in names}
        for label, series in found.items()
    }
    sentence = f"Read the runs of {tools} from {', '.join(map(quoted, files))}."
    if len(files) == 1:
        (by_benchmark,) = found.values()
        source = Source(sentence, "benchmark", figure, is_benchmark=True)
        return {None: partial(_dataset, by_benchmark, source, request)}
    source = Source(sentence, "file", figure, is_benchmark=True)
    if len(names) > 1 and all(len(series) == 1 for series in found.values()):
        notes.append(
            "Each file holds one benchmark, and they were compared though their names differ: "
            f"{', '.join(map(quoted, names))}."
        )
        by_file = {label: next(iter(series.values())) for label, series in found.items()}
        return {next(iter(names)): partial(_dataset, by_file, source, request)}
    return {
        name: partial(
            _dataset,
            {label: series[name] for label, series in found.items() if name in series},
            source,
            request,
        )
        for name in names
    }


def _figure(files: Iterable[Benchmarks], request: Request) -> str:
    figures = list(
        dict.fromkeys(run.figure for file in files for run in file.runs if run.value is not None)
    )
    if not figures:
        raise DataError("The benchmark output holds no run that succeeded. Check the benchmarks.")
    if request.value is None:
        return figures[0]
    for figure in figures:
        if folded(figure) == folded(text_of(request.value)):
            return figure
    problem = (
        f"{request.option('value')}: the runs have no {quoted(request.value)}. They have "
        f"{', '.join(map(quoted, figures))}."
    )
    raise asking(
        Question, problem, [Suggestion({"value": figure}) for figure in figures[:MOST_SUGGESTIONS]]
    )


def _series_of(file: Benchmarks, figure: str, label: str, notes: list[str]) -> dict[str, Series]:
    by_name: dict[str, list[Run]] = defaultdict(list)
    for run in file.runs:
        if run.figure == figure and run.value is not None:
            by_name[run.benchmark].append(run)
    failed = [run.benchmark for run in file.runs if run.figure == figure and run.value is None]
    if failed:
        notes.append(
            f"In {quoted(label)}: Left out {counted(len(failed), 'failed run')}, of "
            f"{_listed(failed)}."
        )
    if others := [
        run.benchmark for run in file.runs if run.benchmark not in by_name and run.value is not None
    ]:
        notes.append(
            f"In {quoted(label)}: Left out {_listed(others)}, for lack of {quoted(figure)}."
        )
    return {name: _series(runs, notes) for name, runs in by_name.items()}


def _listed(names: Iterable[str]) -> str:
    return ", ".join(map(quoted, dict.fromkeys(names)))


def _series(runs: Sequence[Run], notes: list[str]) -> Series:
    def note(text: str) -> None:
        if text not in notes:
            notes.append(text)

    unit = runs[0].unit
    by_process: dict[Hashable, list[Any]] = defaultdict(list)
    for run in runs:
        by_process[run.process].append(_converted(run.value, run.unit, unit))
    values = list(chain.from_iterable(by_process.values()))
    if len(by_process) >= FEWEST_PROCESSES:
        if len(values) > len(by_process):
            note("Each value is the mean of one process.")
        return Series(
            [
                _summary_of(process).mean
                if isinstance(process[0], Summary)
                else math.fsum(process) / len(process)
                for process in by_process.values()
            ],
            unit,
        )
    if len(values) > len(by_process) or isinstance(values[0], Summary):
        note(_NOT_INDEPENDENT)
    return Series([_summary_of(values)] if Summary in map(type, values) else values, unit)


def _summary_of(values: Sequence[Any]) -> Summary:
    """Merge any mixture of values and summaries."""
    summaries = [value for value in values if isinstance(value, Summary)]
    return sum(summaries, Summary.of(value for value in values if not isinstance(value, Summary)))


def _converted(value: Any, unit: str, target: str) -> Any:
    if unit == target:
        return value
    factor = conversion(unit, target)
    if factor is None:
        raise DataError(
            f"Some runs are in {quoted(unit)} and others in {quoted(target)}, which cannot be "
            "compared. Keep benchmarks of one kind, with where or exclude on 'benchmark'."
        )
    if isinstance(value, Summary):
        return Summary(value.n, value.mean * factor, value.variance * factor * factor)
    return float(Fraction(repr(value)) * factor)


def _selected(names: list[str], request: Request, notes: list[str]) -> dict[str, None]:
    """Apply `where` and `exclude` to the one column that benchmarks have."""
    column = column_at(0, "benchmark", names)
    kept = [True] * len(names)
    for option in ("where", "exclude"):
        for name, values in getattr(request, option):
            if name not in NAME_KEYS:
                raise StatsError(
                    f"{request.option(option)}: benchmarks have only the column 'benchmark'; got "
                    f"{quoted(name)}."
                )
            row_filter = RowFilter(column, values, option)
            kept = list(map(and_, kept, row_filter.keeps(names)))
            row_filter.require_each_value(request)
            notes.append(f"Kept the runs in which {row_filter}.")
    return dict.fromkeys(compress(names, kept))


def _dataset(groups: dict[str, Series], source: Source, request: Request) -> Dataset:
    notes: list[str] = []
    labels = tuple(kept_names(list(groups), request, notes))
    unit = groups[labels[0]].unit if labels else ""
    samples = [
        [_converted(value, groups[label].unit, unit) for value in groups[label].values]
        for label in labels
    ]
    if any(isinstance(sample[0], Summary) for sample in samples):
        if request.matched:
            raise DataError("The file holds only summaries of the runs, which cannot be matched.")
        notes.append(
            "A file holds only the mean, standard deviation and number of the runs, so only means "
            "can be compared."
        )
        data = read_summaries(labels, list(map(_summary_of, samples)))
    else:
        data = (read_by_position if request.matched else read_samples)(labels, samples)
    return replace(data.noting(*notes), source=source._replace(unit=unit))
