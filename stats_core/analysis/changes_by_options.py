"""Percent changes in a table: the method that its options imply, and the tables a gate refuses."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._migrations import warnings_of
from ..advice import AS_IS, Note, Option, Question, Suggestion, asking, no_effect_note
from ..data.dataset import Dataset
from ..errors import StatsError
from ..procedures.ratios.ratio_test import RatioMethod
from ..report.change_table import ChangeTable
from ..report.thresholds import Gate
from ..spec import Spec
from .changes import change_table
from .groups import holder_of
from .plans import control_among

_AVERAGED_SCORES = Note(
    Option("average_by"),
    " would average the scores of the levels, and a ratio of scores means nothing. With two "
    "levels, give ",
    Option("success"),
    " in place of ",
    Option("levels"),
    ".",
)
_POOLED = Note(
    ". A gate needs each benchmark by itself, with ",
    Option("by"),
    " and several runs of each. To pool the rows all the same, give ",
    Option("as_is"),
    ".",
)


def changes_in(datasets: Mapping[Any, Dataset], spec: Spec) -> ChangeTable:
    gate = Gate(spec.fail_above, spec.fail_below, spec.fail_worse)
    for data in datasets.values() if gate.thresholds else ():
        _refuse_pooled_benchmarks(data)
    if spec.levels is not None and spec.average_by:
        raise StatsError(_AVERAGED_SCORES)
    labels = tuple(dict.fromkeys(label for data in datasets.values() for label in data.labels))
    notes = []
    if spec.correction and spec.matched:
        notes.append(no_effect_note("correction", "a ratio compares only two conditions"))
    return change_table(
        {name: holder_of(data.noting(*notes)) for name, data in datasets.items()},
        control=control_among(labels, spec.control),
        method=spec.method or _default_method(datasets, spec),
        q=spec.quantile,
        gate=gate,
        alpha=spec.alpha,
        adjust=spec.adjust or "holm",
    )


def are_benchmark_files(datasets: Mapping[Any, Dataset]) -> bool:
    """Whether each group is the output of a benchmark tool."""
    source = next(iter(datasets.values())).source
    return source is not None and source.is_benchmark and source.group == "file"


def _default_method(datasets: Mapping[Any, Dataset], spec: Spec) -> RatioMethod:
    has_successes = spec.success is not None and not spec.average_by
    if spec.counts or spec.successes is not None or has_successes:
        return "proportions"
    if spec.quantile:
        return "quantile"
    has_runs = any(data.summaries is None for data in datasets.values())
    return "ranks" if has_runs and are_benchmark_files(datasets) else "means"


def _refuse_pooled_benchmarks(data: Dataset) -> None:
    """Pooled, the benchmarks would hide any regression in their own variation."""
    for warning in warnings_of(data.source) if data.source else ():
        if not warning.stops_a_gate:
            continue
        suggestions = []
        for options in map(dict, warning.remedies):
            if "matched" in options:
                suggestions.append(Suggestion(options, "the rows are cases of one benchmark"))
            elif "cluster" in options and "by" not in options:
                suggestions.append(Suggestion(options, "they are related cases of one benchmark"))
            elif "by" in options:
                suggestions.append(Suggestion(options, "they are separate benchmarks"))
        suggestions.append(AS_IS._replace(meaning="they are to be pooled"))
        raise asking(Question, warning.finding + _POOLED, suggestions)
