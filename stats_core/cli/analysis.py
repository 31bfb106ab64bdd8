"""From the data and the flags to the analysis that they ask for."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any, Union

from ..data.dataset import Dataset, Holder
from ..data.groups import Groups
from ..data.matched import Matched
from ..errors import StatsError, quoted
from ..exact.budget import Progress
from ..means.crossed import Crossed
from ..means.two_way_anova import obstacle_to_interaction
from ..proportions.chi_squared import chi_squared_test
from ..ratios.ratio_test import RatioMethod
from ..reader.request import AS_IS, Question, Suggestion, asking
from ..report.change_table import ChangeTable
from ..report.changes import change_table
from ..report.compare import Choices, analyse
from ..report.gate import Gate
from ..report.many import ReportSet, report_set
from ..report.plans import PLANS, TWO_FACTOR_METHODS, Procedure, name_of, with_options
from ..report.report import CategoryReport, Report
from ..report.two_way import two_way_report
from ..results.references import references_of
from ..validation.input_warnings import natural_order
from ..validation.options import check_choice
from .advice import Adviser, Unsuitable
from .inputs import second_factor_of
from .procedures import control_among, planned
from .suggestions import command_line, words_for

Analysis = Union[Report, CategoryReport, ChangeTable, ReportSet]


_THRESHOLDS = ("fail_above", "fail_below", "fail_worse")
_FOR_ONE_FACTOR = ("method", "test", "posthoc", "adjust", "trim", *_THRESHOLDS)


def check_plan(flags: Namespace) -> None:
    """Refuse flags that cannot go together, unless that depends on the data."""
    if second_factor_of(flags) is not None or flags.method in TWO_FACTOR_METHODS:
        _check_two_factors(flags)
    elif _asks_for_changes(flags):
        _check_changes(flags)
    elif not (flags.counts or flags.method == "geometric" or flags.adjust):
        planned(flags)


def analysis_of(datasets: dict[Any, Dataset], flags: Namespace, progress: Progress) -> Analysis:
    (name, first), *_ = datasets.items()
    are_benchmarks = len(flags.files) > 1 and first.source is not None and first.source.is_benchmark
    names_a_procedure = flags.test or flags.posthoc or flags.trim is not None
    if _asks_for_changes(flags) or (are_benchmarks and not names_a_procedure):
        return _changes(datasets, flags, are_benchmarks=are_benchmarks)
    if flags.method == "geometric":
        raise asking(
            Question, "--method geometric is for ratios.", [Suggestion({"relative": True})]
        )
    if flags.counts and len(first.levels) == 2 and flags.method is None:
        flags = with_flags(flags, method="proportions")
    is_unordered = flags.counts and flags.levels is None and len(first.levels) > 2
    has_two_factors = second_factor_of(flags) is not None
    analyse_one = _on_two_factors if has_two_factors else _on_groups
    if name is None:
        return (_on_categories if is_unordered else analyse_one)(first, flags, progress)
    if is_unordered:
        raise StatsError("With --by, three or more outcomes need their order. Give --levels.")
    each = with_flags(flags, adjust=None)  # which is over the data sets
    if not has_two_factors:
        planned(each)
    return report_set(
        datasets,
        partial(analyse_one, flags=each, progress=progress),
        flags.alpha,
        flags.adjust or "holm",
    )


def with_flags(flags: Namespace, **changes: Any) -> Namespace:
    return Namespace(**{**vars(flags), **changes})


def _asks_for_changes(flags: Namespace) -> bool:
    return bool(flags.relative or _gate_of(flags).thresholds)


def _gate_of(flags: Namespace) -> Gate:
    sizes = (getattr(flags, name) for name in _THRESHOLDS)
    return Gate(*(None if size is None else float(size) for size in sizes))


def _check_changes(flags: Namespace) -> None:
    for name in ("test", "posthoc", "trim"):
        if getattr(flags, name) is not None:
            raise StatsError(
                f"--{name} has no meaning for percent changes. Choose their test with --method."
            )
    if flags.method is not None:
        check_choice("For percent changes, --method", flags.method, RatioMethod)


def _changes(
    datasets: dict[Any, Dataset], flags: Namespace, *, are_benchmarks: bool
) -> ChangeTable:
    _check_changes(flags)
    gate = _gate_of(flags)
    if gate.thresholds and not flags.as_is:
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
    elif are_benchmarks and any(data.summaries is None for data in datasets.values()):
        method = "ranks"
    labels = tuple(dict.fromkeys(label for data in datasets.values() for label in data.labels))
    control = control_among(labels, flags.control)
    holders = {name: _holder(data) for name, data in datasets.items()}
    return change_table(
        holders,
        control=control,
        method=flags.method or method,
        gate=gate,
        alpha=flags.alpha,
        adjust=flags.adjust or "holm",
        spell=partial(command_for_design, flags),
    )


def _refuse_pooled_benchmarks(data: Dataset) -> None:
    """Pooled, the benchmarks would hide any regression in their own variation."""
    for doubt in data.source.all_doubts if data.source else ():
        if not doubt.stops_a_gate:
            continue
        suggestions = []
        for options in map(dict, doubt.remedies):
            if options.pop("matched", False):
                options["paired"] = "subject" not in options
                suggestions.append(Suggestion(options, "the rows are cases of one benchmark"))
            elif "by" in options:
                suggestions.append(Suggestion(options, "they are separate benchmarks"))
        finding = doubt.text.partition(". ")[0]
        problem = (
            f"{finding}. A gate needs each benchmark by itself, with --by and several runs of "
            "each. To pool the rows all the same, give --as-is."
        )
        raise asking(
            Question, problem, [*suggestions, AS_IS._replace(meaning="they are to be pooled")]
        )


def _holder(data: Dataset) -> Holder:
    return (Matched if data.is_matched else Groups)._holding(data)


def _on_groups(data: Dataset, flags: Namespace, progress: Progress) -> Report:
    plan, kind, test, pairs = planned(flags)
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
        run=Adviser(kind, adjusted=flags.adjust is not None, has_control=control is not None),
        spell=partial(command_for_design, flags),
        spell_method="--method {}".format,
    )
    return analyse(_holder(data), plan, choices)


def _check_two_factors(flags: Namespace) -> None:
    column = second_factor_of(flags)
    if column is None:
        raise StatsError(
            f"--method {flags.method} needs a second factor. Name it with --factor or --block."
        )
    is_on_means = flags.method in (
        None,
        "means",
        "fisher",
        "blocks" if flags.factor is None else "two-way",
    )
    has_words = flags.success is not None or (flags.levels is not None and flags.method is None)
    names_a_procedure = (
        flags.test
        or flags.posthoc
        or flags.trim is not None
        or (flags.adjust and not (flags.by or flags.outcomes))
    )
    if is_on_means and not (
        has_words or flags.successes or names_a_procedure or _asks_for_changes(flags)
    ):
        return
    without = {"factor": None, "block": None}
    suggestions = [
        Suggestion(
            {**without, "by": [*(flags.by or ()), column]},
            "each of its levels is to be compared by itself",
        ),
        Suggestion({**without, "subject": column}, "each level has one value in each group"),
    ]
    problem = (
        "With a second factor, only means can be compared, by the two-way ANOVA and its own pairs. "
        "For anything else, give the column to --by or --subject."
    )
    raise asking(Question, problem, suggestions)


def _on_two_factors(data: Dataset, flags: Namespace, progress: Progress) -> Report:
    cells = Crossed(data)
    if flags.factor is not None and (obstacle := obstacle_to_interaction(cells)):
        raise asking(
            Unsuitable,
            f"{obstacle} Use --block.",
            [Suggestion({"factor": None, "method": None, "block": flags.factor})],
        )
    control = control_among(cells.levels[0], flags.control)
    spell = partial(command_for_design, flags)
    return two_way_report(data, flags.alpha, control, spell, interaction=flags.factor is not None)


def _in_a_chosen_order(data: Dataset, flags: Namespace) -> Dataset:
    """A trend follows the order of the groups, which must not be an accident of the rows."""
    labels = list(data.labels)
    ordered = natural_order(labels)
    is_chosen = flags.order or flags.columns or flags.as_is
    if ordered is None or labels in (ordered, ordered[::-1]) or is_chosen:
        return replace(data, label_order=data.labels)
    problem = f"A trend needs the groups in order, and they come as {quoted(labels)}. Give --order."
    suggestions = [
        Suggestion({"order": ordered}, "the trend follows the labels"),
        Suggestion({"order": labels}, "it follows the rows"),
    ]
    raise asking(Question, problem, suggestions)


def command_for_design(flags: Namespace, options: dict[str, Any]) -> str:
    """Spell another design as a command. Procedures for independent groups do not carry over."""
    if options.pop("matched", False):
        options.update(paired="subject" not in options, test=None, posthoc=None, trim=None)
        if flags.method not in PLANS["matched"]:
            options["method"] = None
    if options.keys() & {"factor", "block"}:
        options.update(dict.fromkeys(_FOR_ONE_FACTOR), relative=False, strict=False)
    elif second_factor_of(flags) is not None:
        options = {
            "by": [*(flags.by or ()), second_factor_of(flags)],
            "factor": None,
            "block": None,
            "method": None,
        }
    return command_line(words_for(Suggestion(options), flags))


def _on_categories(data: Dataset, flags: Namespace, progress: Progress) -> CategoryReport:
    for name in ("method", "posthoc", "adjust", "control"):
        if getattr(flags, name) is not None:
            raise StatsError(
                f"Three or more outcomes without an order get one test, so --{name} has no "
                "meaning. Leave it out, or give their order with --levels."
            )
    _, kind, test, _ = planned(with_flags(flags, method="proportions"))
    test = _with_shared_options(test or chi_squared_test, flags, progress)
    run = Adviser(kind, adjusted=False, has_control=False)
    return CategoryReport(
        run(test, Groups._holding(data)), data, flags.alpha, references_of(test)[:1]
    )


def _with_shared_options(procedure: Procedure, flags: Namespace, progress: Progress) -> Procedure:
    options = {"resamples": flags.resamples, "seed": flags.seed, "progress": progress}
    if flags.trim is not None:
        options["trim"] = flags.trim
    return with_options(procedure, **options)
