"""A report on each of several data sets, with their p-values adjusted for their number."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ..advice import Note, problem_of
from ..data.dataset import Dataset, Holder
from ..errors import StatsError, UndefinedError
from ..procedures.posthoc.adjust import Adjustment, adjust_pvalues
from ..report.names import listed
from ..report.report import Report
from ..report.report_set import ReportSet
from ..results.plain_data import FrozenDict
from .baseline import summary_of
from .describe import shared_setting
from .gathering import gathered_notes, left_out_notes, nothing_compared


def report_set(
    datasets: Mapping[Any, Any],
    analyse_one: Callable[[Any], Report],
    alpha: float,
    adjust: Adjustment,
) -> ReportSet:
    reports: dict[Any, Report] = {}
    errors: dict[Any, StatsError] = {}
    for name, data in datasets.items():
        try:
            reports[name] = analyse_one(data)
        except StatsError as error:
            errors[name] = error
    if not reports:
        raise nothing_compared(errors)
    pvalues = adjust_pvalues(
        {name: report.omnibus.pvalue for name, report in reports.items()}, method=adjust
    )
    untested = {
        name: summary_of(data)
        for name, error in errors.items()
        if isinstance(error, UndefinedError) and (data := _outcome_of_a_table(datasets[name]))
    }
    notes = [
        *left_out_notes({name: errors[name] for name in errors if name not in untested}),
        *(Note(f"No test for {listed([name])}: ", problem_of(errors[name])) for name in untested),
        *gathered_notes({name: report.notes for name, report in reports.items()}),
    ]
    return ReportSet(
        FrozenDict(reports),
        FrozenDict(pvalues),
        tuple(notes),
        alpha,
        adjust,
        shared_setting([report._setting for report in reports.values()]),
        untested=FrozenDict(untested),
        _names=tuple(datasets),
    )


def _outcome_of_a_table(entry: Any) -> Dataset | None:
    """A column of a table keeps its row in the report, even where its test is undefined."""
    data = entry._data if isinstance(entry, Holder) else entry
    return data if isinstance(data, Dataset) and data.source and data.source.rows else None
