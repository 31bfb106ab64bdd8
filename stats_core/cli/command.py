"""One run of the command: read the flags and the data, analyse, and write."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..advice import no_effect_note, problem_of, suggestions_of
from ..analysis.analyses import analysed, check_spec
from ..analysis.datasets import datasets_from
from ..errors import DataError, LimitError, StatsError, UndefinedError, quoted
from ..report.change_table import ChangeTable
from ..report.page import Page
from ..report.setting import Wording
from ..results.rendering import Printable
from .arguments import parse, spec_from
from .inputs import Input
from .output import (
    STANDARD_STREAM,
    Target,
    check_distinct,
    check_replaceable,
    progress_line,
    save,
    say,
    show_suggestion,
    strict_json,
    write,
)
from .preview import preview
from .spelling import in_flags
from .suggestions import command_line, words_for
from .trial import trying_remedies, working_suggestions

_BAD_DATA, _BAD_USAGE, _DIFFERENCE_FOUND, _UNDECIDED = 1, 2, 3, 4


_OTHER_IMAGES = (".png", ".pdf", ".jpg", ".jpeg", ".tif", ".tiff", ".eps", ".gif", ".webp")


def run(argv: Sequence[str] | None) -> int:
    """Return the exit status."""
    notes: list[str] = []
    try:
        flags = parse(sys.argv[1:] if argv is None else argv, notes)
        given = Input(flags.files)
        try:
            return _run(given, flags, notes)
        except StatsError as error:
            with progress_line("Trying commands to suggest"):
                suggestions = working_suggestions(suggestions_of(error), flags, given)
            problem = problem_of(error) + (" Run one of these:" if suggestions else "")
            _complain(in_flags(problem, flags), in_flags(tuple(notes), flags))
            for suggestion in suggestions:
                show_suggestion(suggestion.meaning, command_line(words_for(suggestion, flags)))
            return _status_for(error)
    except SystemExit:  # --help or --version has been printed
        return 0
    except (StatsError, OSError, MemoryError) as error:
        _complain(_message(error), notes)
        return _status_for(error)


def _complain(message: str, notes: Sequence[str]) -> None:
    for note in notes:  # what was decided on the way may be the cause
        say(note)
    say(f"error: {message}")


def _status_for(error: Exception) -> int:
    is_about_data = isinstance(error, (DataError, UndefinedError, LimitError, OSError, MemoryError))
    return _BAD_DATA if is_about_data else _BAD_USAGE


def _message(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'Cannot write'}: {error.strerror}."
    return str(error) or "The data are too large for this machine's memory."


def _run(given: Input, flags: Namespace, notes: list[str]) -> int:
    spec = spec_from(flags, notes)
    outputs = {"html": flags.html, "svg": flags.svg}
    targets = {form: Target.of(path) for form, path in outputs.items() if path is not None}
    check_distinct(flags.files, list(targets.values()))
    for target in targets.values():
        check_replaceable(target)
    if flags.preview:
        _print(preview(given, spec), flags)
        for note in notes:
            say(in_flags(note, flags))
        return 0
    check_spec(spec, has_several_files=len(flags.files) > 1)
    source = given.source()  # before any progress is shown, since the user may be typing the data
    with progress_line("Reading") as progress:
        datasets = datasets_from(source, replace(spec, progress=progress), notes)
    with progress_line("Testing") as progress:
        spec = replace(spec, progress=progress, remedy_runs=trying_remedies(flags, given))
        analysis = in_flags(analysed(datasets, spec), flags)
    notes.clear()
    if flags.rank_one and targets and "ranks" not in analysis._panels(Wording()):
        reason = "only a rank test of matched samples has a diagram of ranks"
        say(in_flags(no_effect_note("rank_one", reason), flags))
    rank_one: Any = flags.rank_one if flags.rank_one and targets else "lowest"
    for form, target in targets.items():
        wording = {
            "title": flags.title,
            "value_label": flags.value_label,
            "group_label": flags.group_label,
            "rank_one": rank_one,
        }
        with progress_line("Drawing"):
            draw = (
                analysis.to_html if form == "html" else partial(analysis.to_svg, panel=flags.panel)
            )
            text = draw(**wording)
        save(target, text)
    if flags.svg is not None and flags.svg.lower().endswith(_OTHER_IMAGES):
        say(
            f"Wrote SVG to {quoted(flags.svg)}, despite its name. To convert a figure, write it to "
            "figure.svg and run: rsvg-convert --zoom 4 figure.svg -o figure.png"
        )
    if STANDARD_STREAM not in outputs.values():
        _print(analysis._ranked_from(rank_one), flags)
    return _status_of(analysis, flags)


def _status_of(analysis: Page, flags: Namespace) -> int:
    table = analysis if isinstance(analysis, ChangeTable) else None
    if (table and table.regressions) or (flags.exit_code and analysis._differs):
        return _DIFFERENCE_FOUND
    return _UNDECIDED if flags.strict and table and table._is_undecided else 0


def _print(result: Printable, flags: Namespace) -> None:
    with progress_line("Writing"):
        if flags.paper and isinstance(result, Page):
            text = result.to_paper()
        elif flags.markdown:
            text = result.to_markdown().removesuffix("\n")
        else:
            text = strict_json(result.to_dict()) if flags.json else str(result)
    write(sys.stdout, text)
