"""A report on each of several data sets, with their p-values adjusted for their number."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ..errors import StatsError
from ..procedures.posthoc.adjust import Adjustment, adjust_pvalues
from ..report.report import Report
from ..report.report_set import ReportSet
from ..results.plain_data import FrozenDict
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
    notes = [
        *left_out_notes(errors),
        *gathered_notes({name: report.notes for name, report in reports.items()}),
    ]
    setting = shared_setting([report._setting for report in reports.values()])
    return ReportSet(FrozenDict(reports), FrozenDict(pvalues), tuple(notes), alpha, adjust, setting)
