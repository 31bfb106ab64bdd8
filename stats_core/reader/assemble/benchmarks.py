"""From runs to groups: the benchmarks of one file, or the files for each benchmark."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, compress
from operator import and_
from typing import Any, NamedTuple, Optional

from ...advice import MOST_SUGGESTIONS, Note, Option, Question, Suggestion, asking
from ...data.dataset import Dataset, Source
from ...data.groups import read_counts, read_summaries
from ...data.matched import read_by_position
from ...data.measures import Better
from ...data.quantiles import ordered_groups, size_for_quantile
from ...data.samples import counted, read_samples, with_losses
from ...data.summary import Summary
from ...data.units import conversion
from ...data.validation.options import as_printed
from ...errors import DataError, StatsError, quoted
from ...results.formatting import percentile_text
from ...spec import Spec
from ..cells import folded, text_of
from ..options import unused_notes
from ..sources.benchmarks import NAME_KEYS, Benchmarks, Record, Run
from ..table import column_at
from .labels import kept_names
from .selection import RowFilter

FEWEST_PROCESSES = 5
_MOST_QUOTED, _LONGEST_QUOTATION = 5, 200
_MEANS = "Each value is the mean of one process."
_OF_MEANS = (
    "A run of a benchmark tool is often the mean of many operations. A quantile of the runs then "
    "hides the tail of single operations."
)
_NOT_INDEPENDENT = (
    f"With fewer than {FEWEST_PROCESSES} processes, the values are iterations within a process, "
    "which are not independent. They hide what differs from one process to the next, so p can be "
    "too small."
)


class Series(NamedTuple):
    """The values of one benchmark in one file, or a list of their one Summary."""

    values: list[Any]
    unit: str
    runs: Sequence[Run]
    attempts: int = 0  # how many runs there would be, had each given a value


Found = dict[str, Optional[Series]]  # None stands for a benchmark with no usable run


def benchmark_datasets(
    files: Mapping[str, Benchmarks], spec: Spec, notes: list[str]
) -> dict[Any, Builder]:
    """Return how to build each data set, by its name."""
    tools = " and ".join(dict.fromkeys(file.tool for file in files.values()))
    sentence = f"Read the runs of {tools} from {', '.join(map(quoted, files))}."
    without_effect = [
        "footer",
        "decimal",
        "missing_values",
        "categorical",
        *(["group", "levels"] if len(files) > 1 else ["by"]),
    ]
    notes += unused_notes(spec, f"the output of {tools}", *without_effect)
    named = _by_name(files)
    names = _selected(list(dict.fromkeys(chain(*named.values()))), spec, notes)
    named = {
        label: {name: records[name] for name in records if name in names}
        for label, records in named.items()
    }
    omissions = [note for label in files for note in _omissions(label, files[label], named[label])]
    builders: dict[Any, Builder] = {}
    figures = _figures(files.values(), spec, omissions)
    notes += omissions
    for figure in figures:
        found = {label: _series_of(named[label], figure, label, notes) for label in files}
        if spec.quantile:  # which goes back to the runs
            notes[:] = [note for note in notes if note not in (_MEANS, _NOT_INDEPENDENT)]
        if len(files) == 1:
            (by_benchmark,) = found.values()
            datasets: dict[Any, Found] = {None: by_benchmark}
            source = Source(sentence, "benchmark", figure, labels=tuple(by_benchmark))
        else:
            datasets = _by_benchmark(found, files, list(names), notes)
            source = Source(sentence, "file", figure, labels=tuple(files))
        source = source._replace(
            better=_declared_direction(files.values(), figure), failed=_failed(files, named)
        )
        for name, groups in datasets.items():
            if spec.outcomes:
                name = figure if name is None else (name, figure)
            builders[name] = Builder(partial(_dataset, groups, source, files, spec), groups)
    return builders


def _failed(
    files: Mapping[str, Benchmarks], named: Mapping[str, Mapping[str, list[Record]]]
) -> tuple[str, ...]:
    """Return the groups in which the tool reports a failure: files, or one file's benchmarks."""
    failed = {
        label: [
            name
            for name, records in named[label].items()
            if file.failures or any(record.failures for record in records)
        ]
        for label, file in files.items()
    }
    if len(files) == 1:
        return tuple(*failed.values())
    return tuple(label for label, names in failed.items() if names)


def _declared_direction(files: Iterable[Benchmarks], figure: str) -> Better:
    """A declaration in one file holds for all."""
    declared: set[Better] = {way for file in files for name, way in file.better if name == figure}
    if len(declared) > 1:
        raise DataError(
            f"The Unit lines for {quoted(figure)} say both better=lower and better=higher. "
            "Make them agree."
        )
    return declared.pop() if declared else ""


def _by_name(files: Mapping[str, Benchmarks]) -> dict[str, dict[str, list[Record]]]:
    """File the records under their short names, or their full ones where two would clash.

    A record without a full name is the benchmark that the other files know by its short one.
    """
    stated: dict[str, set[str]] = defaultdict(set)
    clashing = set()
    for file in files.values():
        in_file = {(record.name, record.full_name) for record in file.records}
        clashing |= {
            name for name, count in Counter(name for name, _ in in_file).items() if count > 1
        }
        for name, full_name in in_file:
            stated[name] |= {full_name} - {""}
    clashing |= {name for name, full_names in stated.items() if len(full_names) > 1}
    named: dict[str, dict[str, list[Record]]] = {label: defaultdict(list) for label in files}
    for label, file in files.items():
        for record in file.records:
            is_lengthened = record.name in clashing and record.full_name
            named[label][record.full_name if is_lengthened else record.name].append(record)
    return named


def _by_benchmark(
    found: Mapping[str, Found],
    files: Mapping[str, Benchmarks],
    names: Sequence[str],
    notes: list[str],
) -> dict[str, Found]:
    has_one_each = all(len(series) == 1 for series in found.values())
    if len(names) > 1 and has_one_each and not any(file.failures for file in files.values()):
        firsts = {label: next(iter(series.items())) for label, series in found.items()}
        if len(different := dict.fromkeys(name for name, _ in firsts.values())) > 1:
            _note(
                notes,
                "Each file holds one benchmark, and they were compared though their names differ: "
                f"{_listed(different)}.",
            )
        return {next(iter(different)): {label: series for label, (_, series) in firsts.items()}}
    datasets = {
        name: {label: series[name] for label, series in found.items() if name in series}
        for name in names
    }
    return {name: groups for name, groups in datasets.items() if groups}


def _figures(files: Collection[Benchmarks], spec: Spec, omissions: list[str]) -> list[str]:
    """Return the figures that were asked for, or else the tool's main one."""
    runs = (run for file in files for record in file.records for run in record.runs)
    figures = list(dict.fromkeys(run.figure for run in runs))
    if not figures:
        raise DataError(" ".join(["The benchmark output holds no measured run.", *omissions[:3]]))
    if spec.value is None and not spec.outcomes:
        return [*(file.main_figure for file in files if file.main_figure in figures), *figures][:1]
    role = "outcomes" if spec.outcomes else "value"
    by_folded = {folded(figure): figure for figure in reversed(figures)}
    asked = spec.outcomes or [spec.value]
    for name in asked:
        if folded(text_of(name)) not in by_folded:
            problem = Note(
                Option(role), f": the runs have no {quoted(name)}. They have {_listed(figures)}."
            )
            choices = [figures] if spec.outcomes else figures[:MOST_SUGGESTIONS]
            raise asking(Question, problem, [Suggestion({role: choice}) for choice in choices])
    return list(dict.fromkeys(by_folded[folded(text_of(name))] for name in asked))


def _omissions(label: str, file: Benchmarks, named: Mapping[str, list[Record]]) -> list[str]:
    """Say what failed, was skipped or has no runs, whichever figure is read."""
    failed: dict[str, list[str]] = defaultdict(list)
    skipped, empty = [], []
    for name, records in named.items():
        for record in records:
            for reason in record.failures:
                failed[reason].append(name)
            if record.is_skipped:
                skipped.append(name)
            elif not (record.runs or record.failures):
                empty.append(name)
    sentences = [
        f"Left out {counted(len(names), 'failed run')}, of {_listed(names)}: {reason}."
        for reason, names in failed.items()
    ]
    if skipped:
        sentences.append(f"{file.tool} skipped {_listed(skipped)}.")
    if empty:
        sentences.append(
            f"Left out {_listed(empty)}, for lack of raw data. Export the runs again, and keep the "
            f"file as {file.tool} wrote it."
        )
    if file.failures:
        sentences.insert(0, f"{file.tool} reports {_quotations(file.failures)}.")
    return [f"In {quoted(label)}: {sentence}" for sentence in sentences]


def _quotations(failures: Sequence[str]) -> str:
    more = f" and {len(failures) - _MOST_QUOTED} more" if len(failures) > _MOST_QUOTED else ""
    return ", ".join(repr(line[:_LONGEST_QUOTATION]) for line in failures[:_MOST_QUOTED]) + more


def _series_of(
    named: Mapping[str, list[Record]], figure: str, label: str, notes: list[str]
) -> Found:
    """A benchmark that was skipped is not among those found."""
    found: Found = {}
    lacking, not_finite = [], []
    for name, records in named.items():
        all_runs = [run for record in records for run in record.runs]
        runs = [run for run in all_runs if run.figure == figure]
        usable = [r for r in runs if isinstance(r.value, Summary) or math.isfinite(r.value)]
        not_finite += [name] * (len(runs) - len(usable))
        if all_runs and not runs:
            lacking.append(name)
        if all_runs or not all(record.is_skipped for record in records):
            found[name] = None
        if usable:
            finished = max(Counter(run.figure for run in all_runs).values())
            failed = sum(len(record.failures) for record in records)
            found[name] = _series(usable, notes)._replace(attempts=finished + failed)
    if not_finite:
        notes.append(
            f"In {quoted(label)}: Left out {counted(len(not_finite), 'run')} of "
            f"{_listed(not_finite)}, whose {quoted(figure)} is not a finite number."
        )
    if lacking:
        notes.append(
            f"In {quoted(label)}: Left out {_listed(lacking)}, for lack of {quoted(figure)}."
        )
    return found


def _note(notes: list[str], text: str) -> None:
    if text not in notes:
        notes.append(text)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(map(quoted, dict.fromkeys(names)))


def _series(runs: Sequence[Run], notes: list[str]) -> Series:
    for caution in dict.fromkeys(run.caution for run in runs if run.caution):
        _note(notes, caution)
    unit = runs[0].unit
    by_process: dict[Hashable, list[Any]] = defaultdict(list)
    for run in runs:
        by_process[run.process].append(_converted(run.value, run.unit, unit))
    values = list(chain.from_iterable(by_process.values()))
    if len(by_process) >= FEWEST_PROCESSES:
        if len(values) > len(by_process):
            _note(notes, _MEANS)
        return Series(
            [
                _summary_of(process).mean
                if isinstance(process[0], Summary)
                else math.fsum(process) / len(process)
                for process in by_process.values()
            ],
            unit,
            runs,
        )
    if len(values) > len(by_process) or isinstance(values[0], Summary):
        _note(notes, _NOT_INDEPENDENT)
    return Series([_summary_of(values)] if Summary in map(type, values) else values, unit, runs)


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


def _selected(names: list[str], spec: Spec, notes: list[str]) -> dict[str, None]:
    """Apply `where` and `exclude` to the one column that benchmarks have."""
    column = column_at(0, "benchmark", names)
    kept = [True] * len(names)
    for role in ("where", "exclude"):
        for name, values in getattr(spec, role):
            if name not in NAME_KEYS:
                raise StatsError(
                    Note(
                        Option(role),
                        f": benchmarks have only the column 'benchmark'; got {quoted(name)}.",
                    )
                )
            row_filter = RowFilter(column, values, role)
            kept = list(map(and_, kept, row_filter.keeps(names, range(len(names)))))
            notes += row_filter.absent_values(names_data_sets=True)
            for position in row_filter.settle():
                kept[position] = False
            if row_filter.has_matched:
                notes.append(f"Kept the runs in which {row_filter}.")
    return dict.fromkeys(compress(names, kept))


def _dataset(found: Found, source: Source, files: Mapping[str, Benchmarks], spec: Spec) -> Dataset:
    notes: list[str] = []
    groups = {label: series for label, series in found.items() if series}
    if len(files) > 1 and len(groups) < 2:
        lacking = [label for label in files if label not in groups]
        failures = [failure for label in lacking for failure in files[label].failures]
        cause = f", which reports {_quotations(failures[:1])}" if failures else ""
        raise DataError(f"There is no measured run in {_listed(lacking)}{cause}.")
    labels = tuple(kept_names(list(groups), spec, notes))
    unit = groups[labels[0]].unit if labels else ""
    samples = [
        [_converted(value, groups[label].unit, unit) for value in groups[label].values]
        for label in labels
    ]
    all_runs = (run for label in labels for run in groups[label].runs)
    if spec.quantile and any(isinstance(run.value, Summary) for run in all_runs):
        raise DataError("A file holds only summaries, which have no quantile. Export the runs.")
    if any(isinstance(sample[0], Summary) for sample in samples):
        if spec.matched:
            raise DataError("The file holds only summaries of the runs, which cannot be matched.")
        notes.append(
            "A file holds only the mean, standard deviation and number of the runs, so only means "
            "can be compared."
        )
        data = read_summaries(labels, list(map(_summary_of, samples)))
    elif spec.quantile:
        runs = {label: groups[label].runs for label in labels}
        data, are_quantiles = _for_a_quantile(runs, unit, spec.quantile, notes)
        source = source._replace(are_quantiles=are_quantiles)
    else:
        data = (read_by_position if spec.matched else read_samples)(labels, samples)
    series = [groups[label] for label in labels]
    data = with_losses(data, labels, [len(s.runs) for s in series], [s.attempts for s in series])
    if spec.categories is not None:
        failed = tuple(label for label in source.failed if label in labels)
        source = source._replace(labels=labels, failed=failed)
    return replace(data.noting(*notes), source=source._replace(unit=unit, is_benchmark=True))


def _for_a_quantile(
    runs: Mapping[str, Sequence[Run]], unit: str, q: float, notes: list[str]
) -> tuple[Dataset, bool]:
    """Return each process's quantile if all groups have enough processes, and else their values."""
    processes: dict[str, dict[Hashable, Counter[Any]]] = {}
    for label, of_label in runs.items():
        processes[label] = defaultdict(Counter)
        for run in of_label:
            bins: Sequence[Any] = run.histogram or [(run.value, 1)]
            for value, count in bins:
                processes[label][run.process][_converted(value, run.unit, unit)] += count
    if not all(run.histogram for run in chain(*runs.values())):
        notes.append(_OF_MEANS)
    sizes = [sum(tally.values()) for found in processes.values() for tally in found.values()]
    if min(map(len, processes.values())) < FEWEST_PROCESSES or max(sizes) == 1:
        pooled = {label: Counter[Any]() for label in processes}
        for label, found in processes.items():
            for tally in found.values():
                pooled[label].update(tally)
        return read_counts(pooled, None), False
    name, needed = percentile_text(q), size_for_quantile(q, beyond=1)
    if min(sizes) < needed:
        raise DataError(
            f"The {name} of a process needs {needed} values or more, and one has {min(sizes)}. "
            "Measure more in each process, or take a quantile nearer the median."
        )
    notes.append(f"Each value is the {name} of one process, and these were compared by ranks.")
    level = as_printed(q).as_integer_ratio()
    quantiles = [
        [group.quantile(*level) for group in ordered_groups(read_counts(found, None))]
        for found in processes.values()
    ]
    return read_samples(tuple(processes), quantiles), True


class Builder(NamedTuple):
    """How to make a data set, and the labels that have rows in it, in case that fails."""

    build: Callable[[], Dataset]
    labels: Iterable[Any]
