"""The flags, and the help text."""

from __future__ import annotations

import argparse
import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import Any, NoReturn, get_args

from .. import __version__
from ..analysis.plans import Method
from ..design import check_together
from ..errors import StatsError, quoted
from ..procedures.means.repeated_measures import Correction
from ..procedures.posthoc.adjust import Adjustment
from ..reader.cells import is_missing_cell, keys_of
from ..reader.request import Listed
from ..report.page import Panel
from ..report.setting import RankOne
from .output import write

DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " ", "comma": ",", "semicolon": ";"}

ADJUSTMENTS = get_args(Adjustment)
_METHODS = (*get_args(Method), "geometric")

_EXAMPLES = """\
examples:
  independent groups     stats-core trial.csv --group diet --value gain
  against a control      stats-core trial.csv --control hay --html report.html
  skew or outliers       stats-core trial.csv --test trimmed_anova:bootstrap
  gate a pull request    stats-core old.json new.json --fail-worse 3% --strict --markdown
  a trial in blocks      stats-core trial.csv --group variety --value yield --block field
  allow for a baseline   stats-core trial.csv --group arm --value after --covariate before
  groups over time       stats-core visits.csv --group arm --factor week --subject id
  related questions      stats-core a.jsonl b.jsonl --subject item --cluster passage
  a baseline table       stats-core trial.csv --group arm --outcomes age:smoker --adjust none
  before and after       stats-core pressure.csv --paired
  ordinal data           stats-core survey.csv --wide --levels never,sometimes,always
  pass or fail           stats-core evals.csv --subject task --success pass
  a contingency table    stats-core pages.csv --counts
  an A/B test            stats-core ab.csv --successes orders --trials visitors
  part of a sheet        stats-core book.xlsx --range B2:E40 --where sex=F

The exit status is 0 on success, 1 for bad data, 2 for bad usage or an unclear table,
3 on a regression, or with --exit-code if the groups differ, and 4 with --strict if the gate
is undecided."""

_FILE_HELP = (
    "a table in text, .xlsx or JSON, or - for standard input. Of several, each is one group"
)
_METHOD_HELP = (
    "means (the default), ranks (with --levels) or proportions (also of words); for independent "
    "groups also trimmed, fisher (equal variances) or welch; with --relative, geometric"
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


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.seen: dict[str, Any] = {}
        self.notes: list[str] = []
        self.register("action", None, _KeepLast)

    def error(self, message: str) -> NoReturn:
        raise StatsError(f"{message}. See stats-core --help.")

    def _print_message(self, message: str, file: Any = None) -> None:
        write(file, message, end="")


def parser() -> _Parser:
    command = _Parser(
        prog="stats-core",
        usage="%(prog)s FILE [FILE ...] [options]",
        description="Say whether the groups in a file differ, which ones, and by how much.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or a flag added later would break a script that abbreviates
    )
    command.add_argument("files", metavar="FILE", nargs="+", help=_FILE_HELP)
    command.add_argument("--version", action="version", version=f"%(prog)s {__version__}")

    words: dict[str, Any] = {"type": parse_words, "action": "extend"}
    columns: dict[str, Any] = {"type": parse_columns, "action": "extend"}
    add = command.add_argument_group(
        "where the groups are (found from the file if not given)"
    ).add_argument
    add("--group", metavar="COL", help="the column of labels")
    add("--value", metavar="COL", help="the column of values")
    add("--wide", action="store_true", help="each column is a group")
    add("--columns", metavar="A,B", **columns, help="these columns are the groups, in this order")
    add("--rows", action="store_true", help="each row is a group, named in its first cell")
    add("--sheets", metavar="A,B", **words, help="each of these sheets is a group")
    add("--as-is", action="store_true", help="take every row, column and value as data")

    conditions: dict[str, Any] = {"metavar": "COL=A,B", "type": parse_condition, "action": "append"}
    add = command.add_argument_group("which cells and rows").add_argument
    add("--preview", action="store_true", help="show the first rows, and run nothing")
    add(
        "--range",
        dest="cell_range",
        metavar="B2:E9",
        help="only these cells; B2:E runs to the last row",
    )
    add("--where", **conditions, help="keep only the rows with one of these values")
    add("--exclude", **conditions, help="drop the rows with one of these values")
    add(
        "--order",
        dest="categories",
        metavar="A,B,C",
        **words,
        help="only these groups, in this order",
    )
    add("--average-by", metavar="COL", help="average the replicates that share this column's value")

    add = command.add_argument_group("if the same subjects were measured each time").add_argument
    add("--paired", dest="matched", action="store_true", help="each row is a subject")
    add("--subject", metavar="A,B", type=parse_columns, help="the columns that name the subjects")

    add(
        "--correction",
        metavar="C",
        type=str.lower,
        choices=get_args(Correction),
        help="for sphericity: greenhouse-geisser (the default), huynh-feldt or none",
    )

    repeated: dict[str, Any] = {"metavar": "COL", "action": "append"}
    add = command.add_argument_group("what else to allow for").add_argument
    add(
        "--factor",
        dest="factors",
        **repeated,
        help="a further factor, with interactions; up to two",
    )
    add("--block", dest="blocks", **repeated, help="blocks, without interactions; once or more")
    add(
        "--covariate",
        dest="covariates",
        metavar="A,B",
        **columns,
        help="numbers from before the treatment",
    )
    add("--cluster", metavar="COL", help="rows that share its value are not independent")

    add = command.add_argument_group("if the values are words, counts or summaries").add_argument
    add("--levels", metavar="A,B,C", **words, help="ordinal data, lowest first")
    add("--success", metavar="WORD", help="the values are two words, and this one is the success")
    add("--counts", action="store_true", help="a row for each group, a column for each outcome")

    add("--successes", metavar="COL", help="the column that counts the successes")
    add("--trials", metavar="COL", help="the column that counts all trials")
    add(
        "--summaries",
        metavar="MEAN,SD,N",
        **words,
        help="a row for each group; SD may be se=COL or variance=COL",
    )

    add = command.add_argument_group("what to compare").add_argument
    add("--method", metavar="M", type=str.lower, choices=_METHODS, help=_METHOD_HELP)
    add("--control", metavar="LABEL", help="set each group against this one")
    add("--alpha", metavar="A", type=parse_alpha, default=0.05, help="the level; default: 0.05")

    add = command.add_argument_group("many comparisons, and percent changes").add_argument
    add("--by", metavar="COL", **columns, help="compare within each value of this column")
    add(
        "--outcomes",
        metavar="A,B",
        **columns,
        help="compare each of these columns, or of FIRST:LAST",
    )
    add("--categorical", metavar="A,B", **columns, help="these outcomes are codes of categories")
    add("--relative", action="store_true", help="give the percent change from the control")
    add("--quantile", metavar="Q", type=parse_quantile, help="the change in this, such as 0.99")
    add("--fail-above", metavar="3%", type=parse_percent, help="exit with 3 if a rise passes this")
    add("--fail-below", metavar="3%", type=parse_percent, help="exit with 3 if a fall passes this")
    add(
        "--fail-worse", metavar="3%", type=parse_percent, help="whichever of those the unit implies"
    )
    add("--strict", action="store_true", help="exit with 4 if a row is inconclusive or left out")

    add = command.add_argument_group("other procedures").add_argument
    add("--test", metavar="NAME", help="another omnibus test, as NAME or NAME:METHOD")
    add("--posthoc", metavar="NAME", help="another pairwise procedure, as NAME or NAME:METHOD")
    add("--trim", metavar="P", type=parse_trim, help="compare means trimmed by this, such as 0.1")
    add("--adjust", metavar="M", type=str.lower, choices=ADJUSTMENTS, help=", ".join(ADJUSTMENTS))
    add(
        "--resamples",
        metavar="N",
        type=parse_count,
        default=9999,
        help="for a permutation or bootstrap test",
    )
    add(
        "--seed",
        metavar="N",
        type=parse_count,
        default=0,
        help="for a permutation or bootstrap test",
    )

    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON instead of text")
    add("--markdown", action="store_true", help="print Markdown instead of text")
    add("--paper", action="store_true", help="print the results and methods in APA style")
    add("--html", metavar="OUT", help="also write an HTML report; - prints it instead of text")
    add("--svg", metavar="OUT", help="also write the figure; - prints it instead of text")
    add("--title", metavar="TEXT", help="the title of the HTML report and the figure")
    add("--value-label", metavar="TEXT", help="what the figure calls the outcome")
    add("--group-label", metavar="TEXT", help="what the figure calls the factor")
    add("--panel", choices=get_args(Panel), help="with --svg, one panel without a caption")
    add(
        "--rank-one",
        metavar="END",
        choices=get_args(RankOne),
        help="lowest or highest, in the diagram of ranks",
    )
    add("--exit-code", action="store_true", help="exit with 3 if the test finds a difference")

    add = command.add_argument_group("file format (found from the file if not given)").add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--decimal", metavar="MARK", type=parse_decimal, help=". or ,")
    add("--delimiter", metavar="CHAR", type=parse_delimiter, help="one character, tab, or space")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1250 or shift_jis")
    add(
        "--header", metavar="LINE", type=parse_count, help="the header's line number, or 0 for none"
    )
    add("--footer", metavar="N", type=parse_count, default=0, help="leave out the last N rows")
    add(
        "--missing",
        dest="missing_values",
        metavar="A,B",
        **words,
        help="further words or numbers that mark a missing value",
    )
    return command


@cache
def _actions() -> dict[str, argparse.Action]:
    return {action.dest: action for action in parser()._actions}


def flag_of(name: str) -> str:
    """Return the flag of an option, which is known by its name in Python."""
    return _actions()[name].option_strings[0]


def given_among(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that are not at their defaults, as the table of rules takes them."""
    given = {
        name: value
        for name, value in options.items()
        if value is not None and value != _actions()[name].default
    }
    if "subject" in given:  # which implies it
        given.pop("matched", None)
    if str(given.get("test")).lower().endswith((":permutation", ":bootstrap")):
        given["resampling"] = True
    return given


def parse(argv: Sequence[str], notes: list[str]) -> argparse.Namespace:
    # The intermixed parser lets flags stand between files, but mistakes what follows a bare --.
    command = parser()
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
    if flags.fail_below is not None and flags.fail_below >= 1:
        command.error("--fail-below: nothing can fall by 100% or more")
    if flags.success is not None and is_missing_cell(flags.success):
        command.error("--success: give the word that means success")
    if flags.covariates == []:
        command.error("--covariate: give one or more columns, between commas")
    for role in ("factors", "blocks"):
        if names := getattr(flags, role):
            setattr(flags, role, list(dict.fromkeys(names)))
    flags.matched |= flags.subject is not None
    return flags


def check_flags(flags: argparse.Namespace, notes: list[str]) -> None:
    notes += check_together(given_among(vars(flags)))


def _shielded(argv: Sequence[str]) -> Iterator[str]:
    """Join a value such as -999,-99 to its flag, or it would be taken for a flag itself."""
    words = list(argv)
    while words and words[0] != "--":
        word = words.pop(0)
        if word.startswith("--") and "=" not in word and words and _NEGATIVE.match(words[0]):
            word += f"={words.pop(0)}"
        yield word.removesuffix("--") + _DASHES if word.partition("=")[2] == "--" else word
    yield from words


def parse_words(text: str) -> tuple[str, ...]:
    cells = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)


def parse_columns(text: str) -> list[str]:
    """Each name remembers the whole text, in case a column is called that."""
    names = list(map(Listed, parse_words(text)))
    for name in names:
        name.whole = text
    return [text] if names == [text] else [*names]


def parse_condition(text: str) -> tuple[str, tuple[str, ...]]:
    column, equals, values = text.partition("=")
    if not (column.strip() and equals):
        raise argparse.ArgumentTypeError("give a column and its values, as in sex=F or dose=0,10")
    return column.strip(), parse_words(values) or ("",)


class Percent(float):
    """A proportion that is written as a percentage."""

    def __str__(self) -> str:
        return f"{Decimal(repr(self)).scaleb(2):f}%"


def parse_percent(text: str) -> Percent:
    """The sign is required, since 3 could as well mean 300%."""
    if not re.fullmatch(r"\d{0,9}\.?\d{1,15}%", text, re.ASCII):
        raise argparse.ArgumentTypeError("give a percentage with its sign, such as 3%")
    return Percent(Decimal(text[:-1]).scaleb(-2))


def parse_trim(text: str) -> float:
    with suppress(ArithmeticError, ValueError):
        trim = float(Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1))
        if 0 <= trim < 0.5:
            return trim
    raise argparse.ArgumentTypeError(
        "give the proportion to cut from each end, from 0 to under 0.5"
    )


def parse_quantile(text: str) -> float:
    """Read 0.99, 99% or p99. A bare 99 is refused, since 0.5 could then mean two things."""
    percent = re.fullmatch(r"[pP](.*)|(.*)%", text)
    with suppress(ArithmeticError, ValueError):
        q = float(Decimal(percent[1] or percent[2] or "").scaleb(-2) if percent else text)
        if 0 < q < 1:
            return q
    raise argparse.ArgumentTypeError("give a number between 0 and 1, such as 0.99 for p99")


def parse_alpha(text: str) -> float:
    try:
        if 0 < float(text) < 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("give a number between 0 and 1, such as 0.05")


def parse_count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError("give a whole number")
    return int(text)


def parse_decimal(text: str) -> str:
    mark = {"point": ".", "dot": ".", "comma": ","}.get(text.lower(), text)
    if mark not in (".", ","):
        raise argparse.ArgumentTypeError("give . or ,")
    return mark


def parse_delimiter(text: str) -> str:
    delimiter = DELIMITER_NAMES.get(text.lower(), text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError("give one character other than a quote, or tab or space")
    return delimiter
