"""What the user has said about a table, its checks, and the errors that prompt for more."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, AnyStr, Literal, NamedTuple, TypeVar

from .._pickles import pickled_by_name
from ..errors import DataError, StatsError, quoted
from ..validation.containers import items_of, ordered_names
from ..validation.options import Missing, check_choice, check_flag

_LARGE = 2_000_000  # bytes
_FLAGS = {"missing_values": "--missing"}

DecimalMark = Literal[".", ","]


@pickled_by_name
class Suggestion(NamedTuple):
    """Options that would settle an unclear table, and what they would mean."""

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
        if "footer" not in suggestion.options
    ]
    error = kind("\n".join([f"{problem} Add one of these:", *lines]) if lines else problem)
    error.problem, error.suggestions = problem, suggestions
    return error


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
    # The rest is for the command alone.
    wide: bool = False
    footer: int = 0
    counts: bool = False
    success: str | None = None
    by_flags: bool = False
    progress: Callable[[int, int], object] | None = None

    def watching(self, chunks: Iterable[AnyStr], size: int) -> Iterator[AnyStr]:
        """Pass on the chunks of a file, and report progress if it is large."""
        done = 0
        for chunk in chunks:
            if self.progress and size > _LARGE:
                self.progress(done := min(done + len(chunk), size), size)
            yield chunk

    def option(self, name: str) -> str:
        """Spell an option as the user would give it."""
        return _FLAGS.get(name, "--" + name.replace("_", "-")) if self.by_flags else f"{name}="

    def missing_suggestion(
        self, marks: Iterable[Any], meaning: str = "it marks a missing value"
    ) -> Suggestion:
        """Suggest reading these marks as missing values, along with those already listed."""
        return Suggestion({"missing_values": [*self.missing_values, *marks]}, meaning)


def as_list(given: Any, name: str) -> tuple[Any, ...]:
    """One word or number is a list of one."""
    return (given,) if isinstance(given, (str, int, float)) else items_of(given, name)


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
    if request.sheet is not None and not isinstance(request.sheet, str):
        raise StatsError(f"sheet must be a sheet's name; got {quoted(request.sheet)}.")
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


def _check_layout(request: Request) -> None:
    names = "group", "value", "columns", "subject"
    given = {name: getattr(request, name) is not None for name in names}
    given.update(wide=request.wide, rows=request.rows, counts=request.counts)
    clashes = [("wide", "group"), ("wide", "value"), ("wide", "rows"), ("rows", "value")]
    clashes += [("rows", "subject"), ("counts", "wide"), ("counts", "value")]
    clashes += (
        [] if request.rows or request.counts else [("columns", "group"), ("columns", "value")]
    )
    for one, other in clashes:
        if given[one] and given[other]:
            raise StatsError(
                f"{request.option(one)} and {request.option(other)} ask for different layouts. "
                "Leave out one."
            )
    if request.columns is not None and not request.columns:
        raise StatsError(f"{request.option('columns')} is empty. Name the columns that are groups.")
