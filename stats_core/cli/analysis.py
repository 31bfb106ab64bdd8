"""From the data and the flags to the analysis that they ask for."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import Groups
from ..data.matched import Matched
from ..errors import StatsError, quoted
from ..exact.budget import Progress
from ..proportions.chi_squared import chi_squared_test
from ..reader.request import Question, Suggestion, asking
from ..report.compare import Choices, analyse
from ..report.plans import PLANS, Procedure, name_of, with_options
from ..report.report import CategoryReport, Report
from ..validation.input_warnings import natural_order
from .advice import Adviser
from .procedures import control_among, planned
from .suggestions import command_line, words_for


def analysis_of(
    datasets: dict[Any, Dataset], flags: Namespace, progress: Progress
) -> Report | CategoryReport:
    (data,) = datasets.values()
    flags = _implied(flags, data)
    if flags.counts and flags.levels is None and len(data.levels) > 2:
        return _on_categories(data, flags, progress)
    return _on_groups(data, flags, progress)


def check_plan(flags: Namespace) -> None:
    """Refuse flags that cannot go together. The method for --counts depends on the table."""
    if not flags.counts:
        planned(flags)


def with_flags(flags: Namespace, **changes: Any) -> Namespace:
    return Namespace(**{**vars(flags), **changes})


def _implied(flags: Namespace, data: Dataset) -> Namespace:
    """Return the flags with what the data imply for the method."""
    if flags.counts and len(data.levels) == 2 and flags.method is None:
        return with_flags(flags, method="proportions")
    return flags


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
    return analyse((Matched if data.is_matched else Groups)._holding(data), plan, choices)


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
    return CategoryReport(run(test, Groups._holding(data)), data, flags.alpha)


def _with_shared_options(procedure: Procedure, flags: Namespace, progress: Progress) -> Procedure:
    options = {"resamples": flags.resamples, "seed": flags.seed, "progress": progress}
    if flags.trim is not None:
        options["trim"] = flags.trim
    return with_options(procedure, **options)
