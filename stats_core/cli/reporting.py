"""The report that the flags ask for, on data that have been read."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import Groups
from ..data.matched import Matched
from ..errors import StatsError
from ..exact.budget import Progress
from ..proportions.chi_squared import chi_squared_test
from ..report.analysis import Choices, analyse
from ..report.binding import Procedure, with_options
from ..report.categories import CategoryReport
from ..report.plans import PLANS
from ..report.report import Report
from ..tables.request import Offer
from .advice import Adviser
from .console import progress_line
from .offers import command_for
from .planning import control_among, planned


def report_on(data: Dataset, flags: Namespace) -> Report | CategoryReport:
    unordered = flags.counts and flags.levels is None and len(data.levels) > 2
    with progress_line("Testing") as progress:
        if unordered:
            return _on_categories(data, flags, progress)
        if flags.counts and len(data.levels) == 2 and flags.method is None:
            return _on_groups(data, flags, "proportions", progress)
        return _on_groups(data, flags, flags.method, progress)


def _on_groups(data: Dataset, flags: Namespace, method: str | None, progress: Progress) -> Report:
    plan, kind, test, pairs = planned(Namespace(**{**vars(flags), "method": method}))
    control = control_among(data.labels, flags.control)

    def matched_command(options: dict[str, Any]) -> str:
        """The procedures for independent groups do not carry over."""
        design = {"paired": "subject" not in options, **options}
        reset = dict.fromkeys(["test", "posthoc", *["method"] * (method not in PLANS["matched"])])
        return command_for(Offer({**design, **reset}), flags)

    choices = Choices(
        test=_sampling(test or plan.test_for(len(data.labels)), flags, progress),
        pairs=with_options(pairs, adjust=flags.adjust or "bonferroni", progress=progress),
        alpha=flags.alpha,
        control=control,
        pairs_chosen=flags.posthoc is not None,
        run=Adviser(kind, flags.adjust is not None, control is not None),
        spell=matched_command,
        spell_method="--method {}".format,
    )
    return analyse((Matched if data.is_matched else Groups)._holding(data), plan, choices)


def _on_categories(data: Dataset, flags: Namespace, progress: Progress) -> CategoryReport:
    for name in ("method", "posthoc", "adjust", "control"):
        if getattr(flags, name) is not None:
            raise StatsError(
                f"Three or more outcomes without an order get one test, so --{name} has no "
                "meaning. Leave it out, or give their order with --levels."
            )
    _, kind, test, _ = planned(Namespace(**{**vars(flags), "method": "proportions"}))
    test = _sampling(test or chi_squared_test, flags, progress)
    return CategoryReport(
        Adviser(kind, False, False)(test, Groups._holding(data)), data, flags.alpha
    )


def _sampling(test: Procedure, flags: Namespace, progress: Progress) -> Procedure:
    return with_options(test, resamples=flags.resamples, seed=flags.seed, progress=progress)
