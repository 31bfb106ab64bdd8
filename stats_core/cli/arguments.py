"""The flags, and the help text. Those of the analysis come from the declarations of the `Spec`."""

from __future__ import annotations

import argparse
import re
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NoReturn

from .. import __version__
from ..advice import no_effect_note
from ..combinations import effective, without_effect
from ..errors import StatsError, quoted
from ..option_types import ANY, SWITCH, one_of
from ..reader.cells import is_missing_cell, keys_of
from ..report.page import Panel
from ..report.setting import RankOne
from ..spec import (
    DECLARATIONS,
    PERCENT,
    ROWS,
    THRESHOLDS,
    Declaration,
    Effect,
    Given,
    Spec,
    given_among,
    spec_of,
)
from .output import STANDARD_STREAM, write

_OUTPUT = "output"
_IF_DRAWN = Effect(lambda given: given.keys() & {"html", "svg"}, "nothing is drawn")
_OF_THE_OUTPUT = {
    "preview": Declaration(
        ROWS, "--preview", SWITCH, "show the first rows, and run nothing", False
    ),
    "strict": Declaration(
        PERCENT,
        "--strict",
        SWITCH,
        "exit with 4 if a row is inconclusive or left out",
        False,
        needs=THRESHOLDS,
    ),
    "json": Declaration(_OUTPUT, "--json", SWITCH, "print JSON instead of text", False),
    "markdown": Declaration(_OUTPUT, "--markdown", SWITCH, "print Markdown instead of text", False),
    "paper": Declaration(
        _OUTPUT, "--paper", SWITCH, "print the results and methods in APA style", False
    ),
    "html": Declaration(
        _OUTPUT, "--html OUT", ANY, "also write an HTML report; - prints it instead of text"
    ),
    "svg": Declaration(
        _OUTPUT, "--svg OUT", ANY, "also write the figure; - prints it instead of text"
    ),
    "title": Declaration(
        _OUTPUT,
        "--title TEXT",
        ANY,
        "the title of the HTML report and the figure",
        effect=_IF_DRAWN,
    ),
    "value_label": Declaration(
        _OUTPUT, "--value-label TEXT", ANY, "what the figure calls the outcome", effect=_IF_DRAWN
    ),
    "group_label": Declaration(
        _OUTPUT, "--group-label TEXT", ANY, "what the figure calls the factor", effect=_IF_DRAWN
    ),
    "panel": Declaration(
        _OUTPUT, "--panel", one_of(Panel), "with --svg, one panel without a caption", needs=("svg",)
    ),
    "rank_one": Declaration(
        _OUTPUT,
        "--rank-one END",
        one_of(RankOne),
        "lowest or highest, in the diagram of ranks",
        effect=_IF_DRAWN,
    ),
    "exit_code": Declaration(
        _OUTPUT,
        "--exit-code",
        SWITCH,
        "exit with 3 if the test finds a difference",
        False,
        rivals=("tests",),
    ),
}
FLAGS = {name: d for name, d in {**DECLARATIONS, **_OF_THE_OUTPUT}.items() if d.flag}
_OF_A_PREVIEW = (
    "preview", "sheet", "sheets", "cell_range", "delimiter", "encoding", "as_is", "json", "markdown"
)  # fmt: skip

_DESCRIPTION = "Say whether the groups in a file differ, which ones, and by how much."
_EVERYDAY = (
    "group", "value", "wide", "subject", "blocks", "factors", "covariates", "cluster", "success",
    "event", "method", "control", "by", "outcomes", "fail_worse", "paper", "html", "json",
)  # fmt: skip
_EVERYDAY_EXAMPLES = """\
examples:
  independent groups     stats-core trial.csv --group diet --value gain
  before and after       stats-core pressure.csv --paired
  groups over time       stats-core visits.csv --group arm --factor week --subject id
  an A/B test            stats-core ab.csv --successes orders --trials visitors
  gate a pull request    stats-core old.json new.json --fail-worse 3% --strict --markdown"""
_FURTHER_EXAMPLES = """\
  against a control      stats-core trial.csv --control hay --html report.html
  skew or outliers       stats-core trial.csv --test trimmed_anova:bootstrap
  a trial in blocks      stats-core trial.csv --group variety --value yield --block field
  adjust for a baseline  stats-core trial.csv --group arm --value after --covariate before
  with drop-outs         stats-core visits.csv --group arm --factor week --subject id --mixed
  a split plot           stats-core plots.csv --group water --factor seed --cluster field,water
  cured or not, by site  stats-core trial.csv --group arm --success cured --block site
  censored times         stats-core trial.csv --group arm --value days --event died
  related questions      stats-core a.jsonl b.jsonl --subject item --cluster passage
  a baseline table       stats-core trial.csv --group arm --outcomes age:smoker --no-tests
  ordinal data           stats-core survey.csv --wide --levels never,sometimes,always
  pass or fail           stats-core evals.csv --subject task --success pass
  a contingency table    stats-core pages.csv --counts
  part of a sheet        stats-core book.xlsx --range B2:E40 --where sex=F

exit status:
  0  success
  1  bad data
  2  bad usage, or a table that can be read in several ways
  3  a regression; or with --exit-code, the groups differ significantly
  4  with --strict, the gate is undecided"""

_FILE_HELP = (
    "a text, .xlsx or JSON table, or - for standard input. With several files, each is one group"
)
_NEGATIVE = re.compile(r"-[\d.,]")
# Stands in for a value of --, which argparse drops before Python 3.13. No argument can hold a lone
# high surrogate, and unlike NUL it passes the csv module of Python 3.9.
_DASHES = "\ud800"


class _KeepLast(argparse.Action):
    """Stores a flag's value, and notes an earlier one that it replaces."""

    def __call__(self, parser: Any, namespace: Any, value: Any, flag: Any = None) -> None:
        earlier = parser.seen.get(self.dest, value)
        if flag and earlier != value:
            parser.notes.append(
                f"{flag} was given more than once, so {quoted(earlier)} gave way to "
                f"{quoted(value)}. It takes one value: give only the one that you mean."
            )
        parser.seen[self.dest] = value
        setattr(namespace, self.dest, value)


class _ShortHelp(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, value: Any, flag: Any = None) -> None:
        lines = [
            textwrap.fill(
                FLAGS[name].help,
                95,
                initial_indent=f"  {FLAGS[name].usage:18}",
                subsequent_indent=" " * 20,
            )
            for name in _EVERYDAY
        ]
        flags = "\n".join(["everyday flags:", *lines])
        closing = "For every flag, more examples and the exit statuses, run: stats-core --help-all"
        write(
            sys.stdout,
            "\n\n".join([parser.format_usage() + _DESCRIPTION, flags, _EVERYDAY_EXAMPLES, closing]),
        )
        parser.exit()


class _Parser(argparse.ArgumentParser):
    seen: dict[str, Any]  # the flags so far, and the notes on them, in one call of `parse`
    notes: list[str]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, _KeepLast)

    def error(self, message: str) -> NoReturn:
        raise StatsError(f"{message}. See stats-core --help.")

    def _print_message(self, message: str, file: Any = None) -> None:
        write(file, message, end="")


@cache  # since each suggested command is parsed too
def parser() -> _Parser:
    command = _Parser(
        prog="stats-core",
        usage="%(prog)s FILE [FILE ...] [options]",
        description=_DESCRIPTION,
        epilog=f"{_EVERYDAY_EXAMPLES}\n{_FURTHER_EXAMPLES}",
        add_help=False,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or a flag added later would break a script that abbreviates
    )
    command.add_argument("files", metavar="FILE", nargs="+", help=_FILE_HELP)
    command.add_argument("-h", "--help", action=_ShortHelp, nargs=0, help="show the everyday flags")
    command.add_argument("--help-all", action="help", help="show every flag")
    command.add_argument("--version", action="version", version=f"%(prog)s {__version__}")

    sections = dict.fromkeys(declared.section for declared in FLAGS.values())
    groups = {section: command.add_argument_group(section) for section in sections}
    for name, declared in FLAGS.items():
        flag, _, metavar = declared.usage.partition(" ")
        _, from_text, action, choices = declared.type
        options: dict[str, Any] = {"dest": name, "action": action, "help": declared.help}
        if action not in ("store_true", "store_false"):
            options.update(metavar=metavar or None, type=_reading(from_text), choices=choices)
        groups[declared.section].add_argument(flag, **options)
    return command


def _reading(from_text: Callable[[str], Any]) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            return from_text(text)
        except ValueError as error:  # of which argparse would show only that the text is invalid
            raise argparse.ArgumentTypeError(error) from None

    return read


def parse(argv: Sequence[str], notes: list[str]) -> argparse.Namespace:
    # The intermixed parser lets flags stand between files, but mistakes what follows a bare --.
    command = parser()
    command.seen, command.notes = {}, []
    words = list(_shielded(argv))
    flags = command.parse_args(words) if "--" in words else command.parse_intermixed_args(words)
    for name, value in vars(flags).items():
        if isinstance(value, list):
            setattr(flags, name, ["--" if word == _DASHES else word for word in value])
        elif value == _DASHES:
            setattr(flags, name, "--")
    notes += command.notes
    levels = flags.levels
    if levels is not None and (not all(levels) or len(keys_of(levels)) < max(len(levels), 2)):
        command.error("--levels: give two or more different words, between commas")
    if flags.success is not None and is_missing_cell(flags.success):
        command.error("--success: give the word that means success")
    if flags.covariates == []:
        command.error("--covariate: give one or more columns, between commas")
    for role in ("factors", "blocks"):
        if names := getattr(flags, role):
            setattr(flags, role, [name for i, name in enumerate(names) if name not in names[:i]])
    flags.matched |= flags.subject is not None
    return flags


def spec_from(flags: argparse.Namespace, notes: list[str]) -> Spec:
    """Refuse flags that cannot go together, and note those that have no effect."""
    given = given_among(vars(flags), FLAGS)
    if flags.preview:
        reason = "a preview only shows the cells"
        notes += [no_effect_note(name, reason) for name in given if name not in _OF_A_PREVIEW]
        given = {name: value for name, value in given.items() if name in _OF_A_PREVIEW}
    notes += without_effect(given, FLAGS).values()
    _check_one_format(effective(given, FLAGS))
    return replace(spec_of(given), by_flags=True)


def _check_one_format(given: Given) -> None:
    printed = [f"--{name}" for name in ("json", "markdown", "paper") if name in given]
    printed += [f"--{name} -" for name in ("html", "svg") if given.get(name) == STANDARD_STREAM]
    if printed[1:]:
        raise StatsError(
            f"{printed[0]} and {printed[1]} cannot go together, since only one form can be "
            "printed. Leave out one."
        )


def _shielded(argv: Sequence[str]) -> Iterator[str]:
    """Join a value such as -999,-99 to its flag, or it would be taken for a flag itself."""
    words = list(argv)
    while words and words[0] != "--":
        word = words.pop(0)
        if word.startswith("--") and "=" not in word and words and _NEGATIVE.match(words[0]):
            word += f"={words.pop(0)}"
        yield word.removesuffix("--") + _DASHES if word.partition("=")[2] == "--" else word
    yield from words
