"""One run of the command: read the flags and the data, analyse, and write."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from typing import Any

from ..data.groups import Groups
from ..errors import DataError, LimitError, StatsError, UndefinedError
from ..report.analysis import analyse, procedures
from ..report.binding import Procedure, confidence_for, takes, with_options
from ..report.report import Report
from ..tables.reading import dataset_from
from ..tables.request import Offering, Request
from .advice import respelled
from .arguments import parse
from .console import progress_line, say, show_command, strict_json, write
from .offers import command_for
from .outputs import check_distinct, save
from .procedures import look_up, offered

_BAD_DATA, _BAD_USAGE = 1, 2


def run(argv: Sequence[str] | None) -> int:
    """Return the exit status."""
    notes: list[str] = []
    try:
        flags = parse(sys.argv[1:] if argv is None else argv)
        _run(flags, notes)
    except SystemExit:  # --help or --version has been printed
        return 0
    except (StatsError, OSError, MemoryError) as error:
        for note in notes:  # what was decided on the way may be the cause
            say(note)
        say(f"error: {_message(error)}")
        for offer in error.offers if isinstance(error, Offering) else ():
            show_command(command_for(offer, flags))
        about_data = isinstance(
            error, (DataError, UndefinedError, LimitError, OSError, MemoryError)
        )
        return _BAD_DATA if about_data else _BAD_USAGE
    return 0


def _message(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'Cannot write'}: {error.strerror}."
    if isinstance(error, Offering):
        return error.problem + " Run one of these:" * bool(error.offers)
    return str(error) or "The data are too large for this machine's memory."


def _run(flags: Namespace, notes: list[str]) -> None:
    check_distinct(flags.files, [path for path in (flags.html, flags.svg) if path is not None])
    test, posthoc = _procedures(flags)
    groups = Groups._holding(dataset_from(_source(flags.files), _request(flags), notes))
    report = _report(groups, test, posthoc, flags)
    notes.clear()
    for path, render in ((flags.html, report.to_html), (flags.svg, report.to_svg)):
        if path is not None:
            save(path, render())
    write(sys.stdout, strict_json(report.to_dict()) if flags.json else str(report))


def _source(files: list[str]) -> Any:
    if "-" not in files:
        return files if len(files) > 1 else files[0]
    if len(files) > 1:
        raise StatsError("Standard input has no name to give its group. Give files only.")
    if sys.stdin is None:
        raise StatsError("Standard input is closed. Give a file.")
    return sys.stdin.buffer


def _request(flags: Namespace) -> Request:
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
        by_flags=True,
    )


def _procedures(flags: Namespace) -> tuple[Procedure, Procedure]:
    test, posthoc = procedures(flags.method, has_levels=flags.levels is not None)
    if flags.test is not None:
        test = look_up("--test", flags.test)
    if flags.posthoc is not None:
        posthoc = look_up("--posthoc", flags.posthoc)
    if flags.adjust is not None and not takes(posthoc, "adjust"):
        valid = ", ".join(
            name for name, other in offered("--posthoc").items() if takes(other, "adjust")
        )
        raise StatsError(
            "This pairwise procedure controls the family-wise error itself. With --adjust, give "
            f"--posthoc as one of {valid}."
        )
    return test, with_options(posthoc, adjust=flags.adjust or "bonferroni")


def _report(groups: Groups, test: Procedure, posthoc: Procedure, flags: Namespace) -> Report:
    with progress_line() as progress:
        shared = {"confidence": confidence_for(flags.alpha), "progress": progress}
        test = with_options(test, resamples=flags.resamples, seed=flags.seed, **shared)
        run = partial(respelled, adjusted=flags.adjust is not None)
        chosen = flags.posthoc is not None
        return analyse(groups, test, with_options(posthoc, **shared), flags.alpha, chosen, run)
