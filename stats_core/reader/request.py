"""What the user has said about a table, its checks, and the errors that prompt for more."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, product
from typing import Any, AnyStr, Literal, NamedTuple, TypeVar

from .._pickles import pickled_by_name
from ..errors import DataError, StatsError, quoted
from ..validation.containers import is_collection, items_of, ordered_names
from ..validation.options import Missing, check_choice, check_flag

_LARGE = 2_000_000  # bytes
FLAG_OF_OPTION = {"missing_values": "missing", "cell_range": "range", "categories": "order"}
Condition = tuple[Any, tuple[Any, ...]]  # a column's name, and the values to look for in it
# At most one option of each pair may be given.
_CLASHES = [
    *product(["wide"], ["group", "value", "rows", "counts"]),
    *product(["rows"], ["value", "subject", "average_by"]),
    ("counts", "value"),
    *product(
        ["successes", "summaries"],
        [
            "value",
            "columns",
            "wide",
            "rows",
            "counts",
            "subject",
            "matched",
            "levels",
            "success",
            "average_by",
            "outcomes",
        ],
    ),
    ("successes", "summaries"),
    *product(["outcomes"], ["value", "columns", "wide", "rows", "counts"]),
    *product(["factor"], ["subject", "matched", "counts"]),
    ("counts", "average_by"),
    ("sheet", "sheets"),
]

DecimalMark = Literal[".", ","]


@pickled_by_name
class Suggestion(NamedTuple):
    """Options that would settle an unclear table. `meaning` completes the sentence "If …"."""

    options: dict[str, Any]
    meaning: str = ""


class Suggesting(StatsError):
    """An error that options can settle. The command spells its `suggestions` as whole commands."""

    problem = ""
    suggestions: tuple[Suggestion, ...] = ()


class Question(Suggesting):
    """The table has more than one sensible reading, or the options do not fit it."""


class BadCell(Suggesting, DataError):
    """Something in the table cannot be read as it stands."""


AnySuggesting = TypeVar("AnySuggesting", bound=Suggesting)
AS_IS = Suggestion({"as_is": True}, "everything is data")


def asking(
    kind: type[AnySuggesting], problem: str, suggestions: Iterable[Suggestion]
) -> AnySuggesting:
    """Build the error, with the likeliest suggestion first. Its text gives the arguments to add."""
    suggestions = tuple(suggestions)
    lines = [
        "    "
        + ", ".join(f"{name}={value!r}" for name, value in suggestion.options.items())
        + (suggestion.meaning and f"  # {suggestion.meaning}")
        for suggestion in suggestions
    ]
    error = kind("\n".join([f"{problem} Add one of these:", *lines]) if lines else problem)
    error.problem, error.suggestions = problem, suggestions
    return error


class RowLimit:
    """Makes a trial reading stop after the first rows, and remembers whether more followed."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.was_reached = False


@dataclass(frozen=True)
class Request:
    """The options of the readers. Whatever is None is found from the table."""

    group: Any = None
    value: Any = None
    columns: tuple[Any, ...] | None = None
    rows: bool = False
    categories: Any = None
    levels: Any = None
    missing: Missing = "drop"
    missing_values: tuple[Any, ...] = ()
    as_is: bool = False
    sheet: str | None = None
    header: int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    matched: bool = False
    subject: Any = None
    cell_range: str | None = None
    where: tuple[Condition, ...] = ()
    exclude: tuple[Condition, ...] = ()
    sheets: tuple[str, ...] | None = None
    average_by: Any = None
    successes: Any = None
    trials: Any = None
    summaries: tuple[Any, ...] | None = None
    factor: Any = None  # the column of a second factor
    by: tuple[Any, ...] | None = None
    outcomes: tuple[Any, ...] | None = None
    # The rest is for the command alone.
    wide: bool = False
    footer: int = 0
    counts: bool = False
    success: str | None = None
    by_flags: bool = False
    progress: Callable[[int, int], object] | None = None
    row_limit: RowLimit | None = None

    @property
    def aggregates(self) -> tuple[Any, ...]:
        """The columns that describe a whole group in each row, if any were named."""
        return self.summaries or (() if self.successes is None else (self.successes, self.trials))

    @property
    def layout_names(self) -> list[Any]:
        """The columns that were named as holding the labels or the values."""
        names = [self.group, self.value, *(self.columns or ()), *(self.outcomes or ())]
        return [name for name in (*names, *self.aggregates) if name is not None]

    @property
    def column_names(self) -> list[Any]:
        """All columns that were named."""
        filtered = [name for name, _ in (*self.where, *self.exclude)]
        others = [self.subject, self.average_by, self.factor, *(self.by or ()), *filtered]
        return self.layout_names + [name for name in others if name is not None]

    def watching(self, chunks: Iterable[AnyStr], size: int) -> Iterator[AnyStr]:
        """Pass on the chunks of a file, and report progress if it is large."""
        done = 0
        for chunk in chunks:
            if self.progress and size > _LARGE:
                self.progress(done := min(done + len(chunk), size), size)
            yield chunk

    def option(self, name: str) -> str:
        """Spell an option as the user would give it."""
        if not self.by_flags:
            return {"factor": "a second group=", "matched": "matched samples"}.get(name, f"{name}=")
        flag = "paired" if name == "matched" else FLAG_OF_OPTION.get(name, name)
        return "--" + flag.replace("_", "-")

    def missing_suggestion(
        self, marks: Iterable[Any], meaning: str = "it marks a missing value"
    ) -> Suggestion:
        """Suggest reading these marks as missing values, along with those already listed."""
        return Suggestion({"missing_values": [*self.missing_values, *marks]}, meaning)


def as_list(given: Any, name: str) -> tuple[Any, ...]:
    """One word or number is a list of one."""
    return (given,) if isinstance(given, (str, int, float)) else items_of(given, name)


def as_conditions(given: Any, name: str) -> tuple[Condition, ...]:
    """Read `where` or `exclude`."""
    if given is None:
        return ()
    if not isinstance(given, Mapping):
        raise StatsError(
            f"{name} must map each column to a value or a list of them; got {quoted(given)}."
        )
    return tuple(
        (column, items_of(values, name) if is_collection(values) else (values,))
        for column, values in given.items()
    )


def kept_levels(levels: Any) -> Any:
    """Check the levels, and return them in a form that can be read more than once."""
    if levels is None:
        return None
    names = ordered_names(levels, "levels")
    return levels if isinstance(levels, Mapping) else names


def check_request(request: Request) -> None:
    option = request.option
    check_choice("missing", request.missing, Missing)
    check_flag("rows", request.rows)
    check_flag("as_is", request.as_is)
    if request.header is not None and (type(request.header) is not int or request.header < 0):
        raise StatsError(
            f"header must be the header's line number, or 0 for none; got {quoted(request.header)}."
        )
    if request.decimal is not None:
        check_choice("decimal", request.decimal, DecimalMark)
    delimiter = request.delimiter
    if delimiter is not None and not (
        isinstance(delimiter, str) and len(delimiter) == 1 and delimiter not in '"\r\n\0'
    ):
        raise StatsError(
            f"{option('delimiter')} must be one character other than a quote; got "
            f"{quoted(delimiter)}."
        )
    for sheet in (request.sheet, *(request.sheets or ())):
        if sheet is not None and not isinstance(sheet, str):
            raise StatsError(f"A sheet must be given by its name; got {quoted(sheet)}.")
    if request.cell_range is not None and not isinstance(request.cell_range, str):
        raise StatsError(
            f'cell_range must be text such as "B2:E9"; got {quoted(request.cell_range)}.'
        )
    if request.encoding is not None:
        _check_encoding(request)
    _check_layout(request)


def _check_encoding(request: Request) -> None:
    try:
        "a".encode(request.encoding or "?")
    except (LookupError, ValueError, TypeError):
        raise StatsError(
            f"{request.option('encoding')}: Python knows no text encoding called "
            f"{quoted(request.encoding)}."
        ) from None


def clashes_among(given: Collection[str]) -> list[tuple[str, str]]:
    """Return the pairs of these options that cannot go together."""
    clashes = list(_CLASHES)
    if "rows" not in given and "counts" not in given:
        clashes += [("columns", "group"), ("columns", "value")]
    return [(one, other) for one, other in clashes if one in given and other in given]


def _check_layout(request: Request) -> None:
    option = request.option

    def is_given(name: str) -> bool:
        value = getattr(request, name)
        return bool(value) if name in ("wide", "rows", "counts", "matched") else value is not None

    for one, other in clashes_among(set(filter(is_given, chain(*_CLASHES)))):
        raise StatsError(
            f"{option(one)} and {option(other)} ask for different layouts. Leave out one."
        )
    for name in ("columns", "sheets", "by", "outcomes"):
        if getattr(request, name) == ():
            raise StatsError(f"{option(name)} is empty. Give one or more names, or leave it out.")
    if is_given("successes") != is_given("trials"):
        raise StatsError(f"{option('successes')} and {option('trials')} go together. Give both.")
    if request.summaries is not None and len(request.summaries) != 3:
        raise StatsError(
            f"{option('summaries')} names three columns: those of the mean, the standard deviation "
            f"and the size; got {quoted(list(request.summaries))}."
        )


def refuse_unused(request: Request, source: str, *options: str) -> None:
    for option in options:
        if getattr(request, option) is not None:
            raise StatsError(f"{request.option(option)} has no meaning for {source}. Leave it out.")
