"""One run of the command: read the flags and the data, analyse, and write."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..data.dataset import Dataset
from ..data.groups import Groups
from ..data.matched import Matched
from ..errors import DataError, LimitError, StatsError, UndefinedError
from ..exact.budget import Progress
from ..proportions.chi_squared import chi_squared_test
from ..reader.api import dataset_from
from ..reader.request import Request, Suggesting, Suggestion
from ..report.compare import Choices, analyse
from ..report.plans import PLANS, Procedure, with_options
from ..report.report import CategoryReport, Report
from .arguments import parse
from .output import (
    STANDARD_STREAM,
    Target,
    check_distinct,
    progress_line,
    save,
    say,
    show_command,
    strict_json,
    write,
)
from .procedures import control_among, planned
from .suggestions import Adviser, command_for

_BAD_DATA, _BAD_USAGE, _DIFFERENCE_FOUND = 1, 2, 3


def run(argv: Sequence[str] | None) -> int:
    """Return the exit status."""
    notes: list[str] = []
    flags = Namespace()
    try:
        flags = parse(sys.argv[1:] if argv is None else argv, notes)
        differ = _run(flags, notes)
    except SystemExit:  # --help or --version has been printed
        return 0
    except (StatsError, OSError, MemoryError) as error:
        for note in notes:  # what was decided on the way may be the cause
            say(note)
        say(f"error: {_message(error)}")
        for suggestion in error.suggestions if isinstance(error, Suggesting) else ():
            show_command(command_for(suggestion, flags))
        about_data = isinstance(
            error, (DataError, UndefinedError, LimitError, OSError, MemoryError)
        )
        return _BAD_DATA if about_data else _BAD_USAGE
    return _DIFFERENCE_FOUND if differ and flags.exit_code else 0


def _message(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'Cannot write'}: {error.strerror}."
    if isinstance(error, Suggesting):
        return f"{error.problem} Run one of these:" if error.suggestions else error.problem
    return str(error) or "The data are too large for this machine's memory."


def _run(flags: Namespace, notes: list[str]) -> bool:
    """Return whether the omnibus test finds a difference."""
    outputs = {"html": flags.html, "svg": flags.svg}
    targets = {form: Target.of(path) for form, path in outputs.items() if path is not None}
    check_distinct(flags.files, list(targets.values()))
    if not flags.counts:  # whose method depends on the table
        planned(flags)  # refuse bad flags before a long read
    with progress_line("Reading") as progress:
        data = dataset_from(_source(flags.files), _request(flags, progress), notes)
    report = report_on(data, flags)
    notes.clear()
    for form, target in targets.items():
        save(target, report.to_html() if form == "html" else report.to_svg())
    if flags.markdown:
        write(sys.stdout, report.to_markdown(), end="")
    elif STANDARD_STREAM not in outputs.values():
        write(sys.stdout, strict_json(report.to_dict()) if flags.json else str(report))
    return bool(report.omnibus.pvalue <= flags.alpha)


def _source(files: list[str]) -> Any:
    if "-" not in files:
        return files if len(files) > 1 else files[0]
    if len(files) > 1:
        raise StatsError("Standard input has no name to give its group. Give files only.")
    if sys.stdin is None:
        raise StatsError("Standard input is closed. Give a file.")
    return sys.stdin.buffer


def _request(flags: Namespace, progress: Progress) -> Request:
    return Request(
        group=flags.group,
        value=flags.value,
        columns=flags.columns and tuple(flags.columns),
        rows=flags.rows,
        levels=flags.levels,
        missing_values=tuple(flags.missing or ()),
        as_is=flags.as_is,
        sheet=flags.sheet,
        header=flags.header,
        delimiter=flags.delimiter,
        decimal=flags.decimal,
        encoding=flags.encoding,
        wide=flags.wide,
        footer=flags.footer,
        matched=flags.paired,
        subject=flags.subject,
        counts=flags.counts,
        success=flags.success,
        by_flags=True,
        progress=progress,
    )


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
        reset = {"test": None, "posthoc": None}
        if method not in PLANS["matched"]:
            reset["method"] = None
        return command_for(Suggestion({**design, **reset}), flags)

    choices = Choices(
        test=_sampling(test or plan.test_for(len(data.labels)), flags, progress),
        pairs=with_options(pairs, adjust=flags.adjust or "bonferroni", progress=progress),
        alpha=flags.alpha,
        control=control,
        pairs_chosen=flags.posthoc is not None,
        run=Adviser(kind, adjusted=flags.adjust is not None, has_control=control is not None),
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
        Adviser(kind, adjusted=False, has_control=False)(test, Groups._holding(data)),
        data,
        flags.alpha,
    )


def _sampling(test: Procedure, flags: Namespace, progress: Progress) -> Procedure:
    return with_options(test, resamples=flags.resamples, seed=flags.seed, progress=progress)
