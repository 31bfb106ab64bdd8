"""One run of the command: read the flags and the file, analyse, and write."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path

from ..data.groups import Groups
from ..errors import DataError, StatsError
from ..report.analysis import analyse, procedures
from ..report.binding import Procedure, confidence_for, takes, with_options
from ..report.report import Report
from ..tables.decoding import SAVE_AS_CSV
from ..tables.loading import load
from ..tables.options import FileOptions, UsageError
from .advice import respelled
from .arguments import parser
from .console import progress_line, say, strict_json, write
from .procedures import look_up, offered

_BAD_DATA, _BAD_USAGE = 1, 2


def run(argv: Sequence[str] | None) -> int:
    """Return the exit status."""
    notes: list[str] = []
    try:
        _run(argv, notes)
    except (StatsError, OSError, MemoryError) as error:
        for note in notes:  # what was decided on the way may be the cause
            say(note)
        say(f"error: {_message(error)}")
        return _BAD_USAGE if type(error) in (UsageError, StatsError) else _BAD_DATA
    return 0


def _message(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'Cannot write'}: {error.strerror}."
    return str(error) or "The file is too large for this machine's memory."


def _run(argv: Sequence[str] | None, notes: list[str]) -> None:
    try:
        flags = parser().parse_args(argv)
    except SystemExit:  # --help or --version has been printed
        return
    _check_together(flags)
    test, posthoc = _procedures(flags)
    options = FileOptions(
        **{field.name: getattr(flags, field.name) for field in fields(FileOptions)}
    )
    remarks: list[str] = []
    try:
        groups = load(_contents(flags.file), options, remarks, notes)
    finally:
        for remark in remarks:
            say(remark)
    report = _report(groups, test, posthoc, flags)
    report = replace(report, notes=(*notes, *report.notes))
    notes.clear()
    for path, render in ((flags.html, report.to_html), (flags.svg, report.to_svg)):
        if path is not None:
            Path(path).write_text(render(), encoding="utf-8")
    write(sys.stdout, strict_json(report.to_dict()) if flags.json else str(report))


def _check_together(flags: Namespace) -> None:
    if flags.wide and (flags.group is not None or flags.value is not None):
        raise UsageError("--wide takes every column as a group. Leave out --group and --value.")
    paths = [Path(path).resolve() for path in (flags.file, flags.html, flags.svg) if path]
    if len(set(paths)) < len(paths):
        raise UsageError("FILE, --html and --svg must be different files, or one would be lost.")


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
        raise UsageError(
            "This pairwise procedure controls the family-wise error itself. With --adjust, give "
            f"--posthoc as one of {valid}."
        )
    return test, with_options(posthoc, adjust=flags.adjust or "bonferroni")


def _contents(file: str) -> bytes:
    if file != "-":
        raw = Path(file).read_bytes()
        if file.lower().endswith((".xlsx", ".xlsm", ".ods")):
            raise DataError(SAVE_AS_CSV)
        return raw
    if sys.stdin is None:
        raise UsageError("Standard input is closed. Give a file.")
    return sys.stdin.buffer.read()


def _report(groups: Groups, test: Procedure, posthoc: Procedure, flags: Namespace) -> Report:
    with progress_line() as progress:
        shared = {"confidence": confidence_for(flags.alpha), "progress": progress}
        test = with_options(test, resamples=flags.resamples, seed=flags.seed, **shared)
        run = partial(respelled, adjusted=flags.adjust is not None)
        chosen = flags.posthoc is not None
        return analyse(groups, test, with_options(posthoc, **shared), flags.alpha, chosen, run)
