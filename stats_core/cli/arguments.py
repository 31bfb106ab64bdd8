"""The flags, and the help text."""

from __future__ import annotations

import argparse
from typing import Any, NoReturn, get_args

from .. import __version__
from ..posthoc.adjust import Adjustment
from ..report.analysis import METHODS
from ..tables.options import UsageError
from .console import write
from .flag_values import (
    parse_alpha,
    parse_count,
    parse_decimal,
    parse_delimiter,
    parse_encoding,
    parse_levels,
    parse_words,
)

ADJUSTMENTS = get_args(Adjustment)


_EXAMPLES = """\
examples:
  stats-core penguins.csv
  stats-core trial.csv --group treatment --value weight --method fisher
  stats-core survey.csv --wide --levels never,sometimes,always
  stats-core small.csv --test kruskal_wallis:exact --posthoc dunn --adjust holm
  stats-core trial.csv --html report.html

The exit status is 0 on success, 1 for bad data and 2 for bad usage."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See stats-core --help.")

    def _print_message(self, message: str, file: Any = None) -> None:
        write(file, message, end="")


def parser() -> argparse.ArgumentParser:
    command = _Parser(
        prog="stats-core",
        usage="%(prog)s FILE [options]",
        description="Say whether the groups in a file differ, which ones, and by how much.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or a flag added later would break a script that abbreviates
    )
    command.add_argument("file", metavar="FILE", help="a table in text, or - for standard input")
    command.add_argument("--version", action="version", version=f"%(prog)s {__version__}")

    add = command.add_argument_group("layout (found from the file if not given)").add_argument
    add("--group", metavar="COL", help="the column of labels")
    add("--value", metavar="COL", help="the column of values")
    add("--wide", action="store_true", help="each column is a group")
    add("--levels", metavar="A,B,C", type=parse_levels, help="ordered words, lowest first")

    add = command.add_argument_group("analysis").add_argument
    add("--method", type=str.lower, choices=METHODS, help="default: welch, or ranks with --levels")
    add("--alpha", metavar="A", type=parse_alpha, default=0.05, help="the level; default: 0.05")
    add("--test", metavar="NAME", help="another omnibus test, as NAME or NAME:METHOD")
    add("--posthoc", metavar="NAME", help="another pairwise procedure, as NAME or NAME:METHOD")
    add("--adjust", metavar="M", type=str.lower, choices=ADJUSTMENTS, help=", ".join(ADJUSTMENTS))
    add(
        "--resamples",
        metavar="N",
        type=parse_count,
        default=9999,
        help="for --test NAME:permutation",
    )
    add("--seed", metavar="N", type=parse_count, default=0, help="for --test NAME:permutation")

    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON instead of text")
    add("--html", metavar="OUT", help="also write the report as one web page")
    add("--svg", metavar="OUT", help="also write the picture")

    add = command.add_argument_group("file format (found from the file if not given)").add_argument
    add("--decimal", metavar="MARK", type=parse_decimal, help=". or ,")
    add("--delimiter", metavar="CHAR", type=parse_delimiter, help="one character, tab, or space")
    add(
        "--encoding", metavar="NAME", type=parse_encoding, help="such as utf-8, cp1250 or shift_jis"
    )
    add(
        "--header", metavar="LINE", type=parse_count, help="the header's line number, or 0 for none"
    )
    add(
        "--missing",
        metavar="A,B",
        type=parse_words,
        default=(),
        help="further words that mark a gap",
    )
    return command
