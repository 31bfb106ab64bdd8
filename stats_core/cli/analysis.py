"""From the data and the flags to the analysis that they ask for."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from typing import Any, Union

from ..advice import AS_IS, Question, Suggestion, asking
from ..analysis.categories import (
    are_categories,
    category_report,
    is_beside_numbers,
    require_proportions,
)
from ..analysis.changes import change_table
from ..analysis.compare import Choices, analyse, holder_of
from ..analysis.compare_table import control_among, report_by_design
from ..analysis.many import report_set
from ..analysis.plans import Procedure, name_of, with_options
from ..data.dataset import Dataset, Holder
from ..data.validation.input_warnings import natural_order
from ..data.validation.options import check_choice
from ..design import idle_note
from ..errors import StatsError, quoted
from ..procedures.exact.budget import Progress
from ..procedures.proportions.chi_squared import chi_squared_test
from ..procedures.ratios.ratio_test import RatioMethod
from ..report.categories import CategoryReport, CountsReport
from ..report.change_table import ChangeTable
from ..report.report import Report
from ..report.report_set import ReportSet
from ..report.thresholds import Gate
from .advice import Adviser
from .inputs import THRESHOLDS, asks_for_changes, request_from
from .procedures import planned

Analysis = Union[Report, ChangeTable, ReportSet]


# Among outcomes of several types, these flags are only for some.
_OF_LEVELS = dict.fromkeys(("levels", "success"))
_OF_NUMBERS = dict.fromkeys(("method", "test", "posthoc", "trim"))


def check_plan(flags: Namespace) -> None:
    """Refuse procedures that do not fit the flags, unless that depends on the data."""
    if asks_for_changes(flags):
        _check_changes(flags)
    elif not (
        _has_its_own_test(flags) or flags.counts or flags.adjust or flags.method == "geometric"
    ):
        planned(flags)


def analysis_of(datasets: dict[Any, Dataset], flags: Namespace, progress: Progress) -> Analysis:
    (name, first), *_ = datasets.items()
    are_benchmarks = len(flags.files) > 1 and first.source is not None and first.source.is_benchmark
    names_a_procedure = flags.test or flags.posthoc or flags.trim is not None
    if asks_for_changes(flags) or (are_benchmarks and not names_a_procedure):
        return _changes(datasets, flags, are_benchmarks=are_benchmarks)
    if flags.method == "geometric":
        raise asking(
            Question, "--method geometric is for ratios.", [Suggestion({"relative": True})]
        )
    if flags.counts and len(first.levels) == 2 and flags.method is None:
        flags = with_flags(flags, method="proportions")
    analyse_one = _by_design if _has_its_own_test(flags) else _on_groups
    if name is None:
        return analyse_one(first, flags, progress)
    each = with_flags(flags, adjust=None)  # which is over the data sets
    if not _has_its_own_test(flags):
        planned(each)

    def analyse_as_its_type(data: Dataset) -> Report:
        fitting = each
        if flags.outcomes and (data.is_nominal or not data.has_levels):
            fitting = with_flags(fitting, **_OF_LEVELS)
        if is_beside_numbers(data, datasets.values()):
            fitting = with_flags(fitting, **_OF_NUMBERS)
        return analyse_one(data, fitting, progress)

    return report_set(datasets, analyse_as_its_type, flags.alpha, flags.adjust or "holm")


def with_flags(flags: Namespace, **changes: Any) -> Namespace:
    return Namespace(**{**vars(flags), **changes})


def _has_its_own_test(flags: Namespace) -> bool:
    return bool(flags.factors or flags.blocks or flags.covariates or flags.cluster)


def _gate_of(flags: Namespace) -> Gate:
    sizes = (getattr(flags, name) for name in THRESHOLDS)
    return Gate(*(None if size is None else float(size) for size in sizes))


def _check_changes(flags: Namespace) -> None:
    if flags.method is not None:
        check_choice("For percent changes, --method", flags.method, RatioMethod)


def _changes(
    datasets: dict[Any, Dataset], flags: Namespace, *, are_benchmarks: bool
) -> ChangeTable:
    _check_changes(flags)
    gate = _gate_of(flags)
    if gate.thresholds:
        for data in datasets.values():
            _refuse_pooled_benchmarks(data)
    if flags.levels is not None and flags.average_by is not None:
        raise StatsError(
            "--average-by would average the scores of --levels, and a ratio of scores means "
            "nothing. With two levels, give --success in place of --levels."
        )
    is_binary = (
        flags.counts
        or flags.successes is not None
        or (flags.success is not None and flags.average_by is None)
    )
    method: RatioMethod = "means"
    if is_binary:
        method = "proportions"
    elif flags.quantile:
        method = "quantile"
    elif are_benchmarks and any(data.summaries is None for data in datasets.values()):
        method = "ranks"
    labels = tuple(dict.fromkeys(label for data in datasets.values() for label in data.labels))
    control = control_among(labels, flags.control)
    is_idle = flags.correction and flags.matched
    idle = [idle_note("correction", "a ratio compares only two conditions")] if is_idle else []
    holders = {name: holder_of(data.noting(*idle)) for name, data in datasets.items()}
    return change_table(
        holders,
        control=control,
        method=flags.method or method,
        q=flags.quantile,
        gate=gate,
        alpha=flags.alpha,
        adjust=flags.adjust or "holm",
    )


def _refuse_pooled_benchmarks(data: Dataset) -> None:
    """Pooled, the benchmarks would hide any regression in their own variation."""
    for doubt in data.source.all_doubts if data.source else ():
        if not doubt.stops_a_gate:
            continue
        suggestions = []
        for options in map(dict, doubt.remedies):
            if "matched" in options:
                suggestions.append(Suggestion(options, "the rows are cases of one benchmark"))
            elif "cluster" in options and "by" not in options:
                suggestions.append(Suggestion(options, "they are related cases of one benchmark"))
            elif "by" in options:
                suggestions.append(Suggestion(options, "they are separate benchmarks"))
        problem = (
            f"{doubt.finding}. A gate needs each benchmark by itself, with --by and several runs "
            "of each. To pool the rows all the same, give --as-is."
        )
        raise asking(
            Question, problem, [*suggestions, AS_IS._replace(meaning="they are to be pooled")]
        )


def _on_groups(data: Dataset, flags: Namespace, progress: Progress) -> Report:
    if data.is_nominal:
        return _on_categories(data, flags, progress)
    plan, kind, test, pairs = planned(flags)
    if are_categories(data, as_proportions=plan.counts_outcomes):
        return _on_categories(data, flags, progress)
    test = test or plan.test_for(len(data.labels))
    control = control_among(data.labels, flags.control)
    if name_of(test) == "jonckheere_terpstra":
        data = _in_a_chosen_order(data, flags)
    choices = Choices(
        test=_with_shared_options(test, flags, progress),
        pairs=with_options(
            _with_shared_options(pairs, flags, progress), adjust=flags.adjust or "bonferroni"
        ),
        alpha=flags.alpha,
        control=control,
        pairs_chosen=flags.posthoc is not None,
        correction=flags.correction,
        run=Adviser(flags, kind),
    )
    return analyse(holder_of(data), plan, choices)


def _by_design(data: Dataset, flags: Namespace, progress: Progress) -> Report:
    return report_by_design(
        data, request_from(flags), flags.method, flags.alpha, flags.control, flags.correction
    )


def _in_a_chosen_order(data: Dataset, flags: Namespace) -> Dataset:
    """A trend follows the order of the groups, which must not be an accident of the rows."""
    labels = list(data.labels)
    ordered = natural_order(labels)
    is_chosen = flags.categories or flags.columns or flags.as_is
    if ordered is None or labels in (ordered, ordered[::-1]) or is_chosen:
        return replace(data, label_order=data.labels)
    problem = f"A trend needs the groups in order, and they come as {quoted(labels)}. Give --order."
    suggestions = [
        Suggestion({"categories": ordered}, "the trend follows the labels"),
        Suggestion({"categories": labels}, "it follows the rows"),
    ]
    raise asking(Question, problem, suggestions)


def _on_categories(data: Dataset, flags: Namespace, progress: Progress) -> Report:
    require_proportions(flags.method)
    if flags.posthoc is not None:
        raise StatsError(
            "The pairs of categories get the test of the whole table. Leave out --posthoc."
        )
    _, kind, test, _ = planned(with_flags(flags, method="proportions"))

    def run(procedure: Procedure, samples: Holder) -> Any:
        return Adviser(flags, kind)(with_options(procedure, progress=progress), samples)

    if test is None and flags.counts and data.is_nominal:
        test = chi_squared_test  # as released

    return category_report(
        data,
        flags.alpha,
        control_among(data.labels, flags.control),
        adjust=flags.adjust or "bonferroni",
        test=test and _with_shared_options(test, flags, progress),
        run=run,
        kind=CountsReport if flags.counts else CategoryReport,
    )


def _with_shared_options(procedure: Procedure, flags: Namespace, progress: Progress) -> Procedure:
    options = {"resamples": flags.resamples, "seed": flags.seed, "progress": progress}
    if flags.trim is not None:
        options["trim"] = flags.trim
    return with_options(procedure, **options)
