"""`compare` and `compare_many`: a whole analysis of groups that are given, and not read."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..advice import Note
from ..data.dataset import Dataset
from ..data.groups import Groups
from ..data.matched import Matched, SamplesLike
from ..data.validation.containers import of_one_argument
from ..data.validation.options import check_choice, checked_level
from ..errors import DataError, StatsError, UndefinedError
from ..procedures.posthoc.adjust import Adjustment
from ..report.report import Report
from ..report.report_set import ReportSet
from ..results.references import HOLM_1979, cites
from .categories import are_categories, category_report, is_beside_numbers, require_proportions
from .factorial import two_way_report
from .gathering import is_one_dataset
from .groups import Choices, analyse, holder_of
from .log_scale import on_the_log_scale
from .many import report_set
from .plans import (
    TWO_FACTOR_METHODS,
    Method,
    plan_for,
    sampling_of,
)


@of_one_argument
def compare(
    groups: SamplesLike, *, method: Method | None = None, alpha: float = 0.05, control: Any = None
) -> Report:
    """Say whether the groups differ, which ones, and by how much.

    The checks of assumptions never choose the test, since that would distort its p-value. The data
    choose only for categories, which get Fisher's exact test if an expected count is under 5.

    Args:
        groups: Independent groups in any form, or a `Matched` for samples from the same subjects.
        method: What to compare: "means", "geometric" means, "ranks" or "proportions". Geometric
            means are compared as the means of the logarithms, and reported as ratios. Independent
            groups also take "trimmed" means, "fisher" for means of one variance, and "welch", which
            is "means". Groups whose labels are pairs take "two-way", or "blocks", which has no
            interaction. The default is "ranks" for ordinal data, else "means".
        alpha: The significance level. Confidence intervals are at 1 − alpha.
        control: The label of a group to compare every other group with, in place of all pairs.

    Returns:
        A `Report`.

    >>> compare({"a": [1, 2, 3], "b": [2, 3, 4], "c": [8, 9, 10]}).letters
    {'a': 'a', 'b': 'a', 'c': 'b'}
    """
    if method is not None:
        check_choice("method", method, Method)
    alpha = checked_level("alpha", alpha, 0.05)
    data = (groups if isinstance(groups, Matched) else Groups(groups))._data
    if method == "geometric":
        return on_the_log_scale(data, lambda logs: _compared(logs, "means", alpha, control))
    return _compared(data, method, alpha, control)


def _compared(data: Dataset, method: Method | None, alpha: float, control: Any) -> Report:
    if not data.is_matched and _has_two_factors(data, method):
        return two_way_report(data, alpha, control, interaction=method != "blocks")
    if are_categories(data, as_proportions=method == "proportions"):
        require_proportions(method)
        return category_report(data, alpha, control)
    plan = plan_for(sampling_of(data.is_matched), method, data.has_levels)
    test = plan.test_for(len(data.labels))
    pairs = plan.pairs_for(control is not None)
    choices = Choices(test, pairs, alpha, control)
    try:
        return analyse(holder_of(data), plan, choices)
    except UndefinedError as error:
        if not plan.instead or (max(data.sizes) == 1 and not data.is_matched):
            raise  # with one value to a group, no method has pairs
        raise UndefinedError(Note(error, f" With compare, use method={plan.instead}.")) from None


def _has_two_factors(data: Dataset, method: Method | None) -> bool:
    """Cells that a reader made from two columns are analysed so, unless a one-way test is named."""
    if method in TWO_FACTOR_METHODS:
        return True
    if data.source is None or data.source.factor is None or method in ("welch", "fisher"):
        return False
    if method not in (None, "means") or (method is None and data.has_levels):
        raise StatsError(
            'With a second factor only means can be compared, by method="two-way" or "blocks". To '
            "compare within each of its levels, give it to read_many as by=; if it names subjects, "
            "give it to read_matched as subject=."
        )
    return True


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
        adjust: How to adjust for the number of data sets: any method of `adjust_pvalues`.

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
