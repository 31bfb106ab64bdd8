"""`compare_many`: a whole analysis of each of several data sets."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ..data.validation.options import check_choice, checked_level
from ..errors import DataError, StatsError
from ..procedures.posthoc.adjust import Adjustment, adjust_pvalues
from ..report.report import Report
from ..report.report_set import ReportSet
from ..report.setting import Setting
from ..results.plain_data import FrozenDict
from ..results.references import HOLM_1979, cites
from .categories import is_beside_numbers
from .compare import compare
from .describe import shared_warnings
from .gathering import gathered_notes, is_one_dataset, left_out_notes, nothing_compared
from .plans import Method


@cites(HOLM_1979)
def compare_many(
    datasets: Mapping[Any, Any],
    *,
    method: Method | None = None,
    alpha: float = 0.05,
    control: Any = None,
    adjust: Adjustment = "holm",
) -> ReportSet:
    """Run `compare` on each data set, and adjust the omnibus p-values for their number.

    A data set that cannot be tested is named in a note, and the others go on.

    Args:
        datasets: A mapping of name to groups or a `Matched`, as `read_many` gives.
        method: What to compare, as for `compare`. Categories beside other outcomes ignore it.
        alpha: The significance level.
        control: The label of a group to compare every other group with, in place of all pairs.
        adjust: How to allow for the number of data sets: any method of `adjust_pvalues`.

    Returns:
        A `ReportSet`.

    >>> weight = {"a": [1, 2, 3], "b": [7, 8, 9]}
    >>> height = {"a": [1, 5, 9], "b": [2, 5, 8]}
    >>> found = compare_many({"weight": weight, "height": height})
    >>> [name for name, p in found.pvalues_adjusted.items() if p < 0.05]
    ['weight']
    """
    if method is not None:
        check_choice("method", method, Method)
    check_choice("adjust", adjust, Adjustment)
    alpha = checked_level("alpha", alpha, 0.05)
    if not isinstance(datasets, Mapping) or (datasets and is_one_dataset(datasets)):
        raise DataError(
            "compare_many needs a mapping of name to groups, as read_many gives. For one data set, "
            "use compare."
        )

    def analyse_one(groups: Any) -> Report:
        its_method = None if is_beside_numbers(groups, datasets.values()) else method
        return compare(groups, method=its_method, alpha=alpha, control=control)

    return report_set(datasets, analyse_one, alpha, adjust)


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
    setting = Setting(warnings=shared_warnings([report._setting for report in reports.values()]))
    return ReportSet(FrozenDict(reports), FrozenDict(pvalues), tuple(notes), alpha, adjust, setting)
