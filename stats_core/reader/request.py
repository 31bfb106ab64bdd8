"""What the user has said about a table, and its checks."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import chain, groupby
from typing import Any, AnyStr, Literal

from ..advice import Note, Option, Suggestion
from ..data.validation.containers import is_collection, items_of, ordered_names
from ..data.validation.options import Missing, check_choice, check_flag
from ..design import Design, check_together, idle_note
from ..errors import StatsError, quoted
from .cells import folded, text_of

_LARGE = 2_000_000  # bytes
Condition = tuple[Any, tuple[Any, ...]]  # a column's name, and the values to look for in it
DecimalMark = Literal[".", ","]
# What the second of the summaries holds, by the prefix before its column's name.
VARIANCE, STANDARD_ERROR = "variance=", "se="
SPREAD_NAMES = {"": "standard deviation", VARIANCE: "variance", STANDARD_ERROR: "standard error"}
_LISTS_OF_COLUMNS = ("columns", "covariates", "subject", "by", "outcomes", "categorical")


class Listed(str):
    """A name that was typed between commas. `whole` is the list, which may be one column's name."""

    whole = ""


class RowLimit:
    """Makes a trial reading stop after the first rows, and remembers whether more followed."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.was_reached = False


@dataclass(frozen=True)
class Request(Design):
    """A design, with the other options of the readers. Whatever is None is found from the table."""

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
    cell_range: str | None = None
    where: tuple[Condition, ...] = ()
    exclude: tuple[Condition, ...] = ()
    sheets: tuple[str, ...] | None = None
    successes: Any = None
    trials: Any = None
    summaries: tuple[Any, ...] | None = None
    categorical: tuple[Any, ...] = ()
    words_are_categories: bool | None = None  # None: only among `outcomes`
    # The rest is for the command alone.
    wide: bool = False
    footer: int = 0
    counts: bool = False
    success: str | None = None
    quantile: float | None = None
    by_flags: bool = False
    progress: Callable[[int, int], object] | None = None
    row_limit: RowLimit | None = None

    @property
    def given(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        return {
            field.name: value
            for field in fields(self)
            if type(value := getattr(self, field.name)) is not type(field.default)
            or value != field.default
        }

    @property
    def can_have_categories(self) -> bool:
        """An outcome without an order needs independent groups, and a word for each case."""
        has_further_roles = self.matched or self.keys.keys() - {"by"}
        return not (has_further_roles or self.counts or self.aggregates)

    @property
    def takes_words(self) -> bool:
        """Whether a column of words is read as categories, without being named as such."""
        return bool(self.words_are_categories and self.can_have_categories and not self.levels)

    @property
    def has_mixed_outcomes(self) -> bool:
        """Whether each column of `outcomes` has its own type."""
        is_allowed = self.can_have_categories and self.words_are_categories is not False
        return bool(self.outcomes) and is_allowed

    @property
    def spread_prefix(self) -> str:
        """The key in `SPREAD_NAMES` of the second of the summaries."""
        name = str(self.summaries[1]) if self.summaries and self.summaries[1:] else ""
        return max(filter(name.startswith, SPREAD_NAMES))

    @property
    def aggregates(self) -> tuple[Any, ...]:
        """The columns that describe a whole group in each row, if any were named."""
        if self.summaries and self.spread_prefix:
            mean, spread, *size = self.summaries
            return (mean, spread.removeprefix(self.spread_prefix), *size)
        return self.summaries or (() if self.successes is None else (self.successes, self.trials))

    @property
    def layout_names(self) -> list[Any]:
        """The columns that were named as holding the labels or the values."""
        names = [self.group, self.value, *(self.columns or ()), *self.outcomes]
        return [name for name in (*names, *self.aggregates) if name is not None]

    @property
    def column_names(self) -> list[Any]:
        """All columns that were named."""
        filtered = [name for name, _ in (*self.where, *self.exclude)]
        return [*self.layout_names, *chain(*self.keys.values()), *filtered]

    def for_header(self, header: Iterable[Any]) -> Request:
        """Take a list that is the name of a column for that name, and spell out the spans."""
        header = list(header)
        present = {folded(text_of(name)) for name in header}
        changes: dict[str, Any] = {}
        for role in _LISTS_OF_COLUMNS:
            names: list[Any] = []
            for whole, parts in groupby(getattr(self, role) or (), typed_list):
                if not whole:
                    names += parts
                else:
                    names += [whole] if folded(whole) in present else map(str, parts)
            if names:
                changes[role] = tuple(names)
        spec = replace(self, **changes)
        return spec._with_spans_of(header) if self.by_flags and self.outcomes else spec

    def _with_spans_of(self, header: Sequence[Any]) -> Request:
        """A span first:last passes over the columns that have another role."""
        folded_header = [folded(text_of(name)) for name in header]
        filtered = [name for name, values in self.where if len(values) == 1]
        roles = [self.group, *chain(*self.keys.values()), *filtered]
        taken = {folded(text_of(name)) for name in roles if name is not None}

        def spelled_out(name: str) -> Sequence[Any]:
            ends = [folded(end) for end in name.split(":")]
            if folded(name) in folded_header or len(ends) != 2 or set(ends) - set(folded_header):
                return [name]
            first, last = sorted(map(folded_header.index, ends))
            span = [header[i] for i in range(first, last + 1) if folded_header[i] not in taken]
            return span or [name]

        outcomes, categorical = (
            tuple(chain.from_iterable(spelled_out(str(name)) for name in names))
            for names in (self.outcomes, self.categorical)
        )
        return replace(self, outcomes=outcomes, categorical=categorical)

    def finds_its_columns(self, header: Collection[Any]) -> bool:
        names = self.for_header(header).column_names
        return {folded(text_of(name)) for name in names} <= {folded(text_of(c)) for c in header}

    def watching(self, chunks: Iterable[AnyStr], size: int) -> Iterator[AnyStr]:
        """Pass on the chunks of a file, and report progress if it is large."""
        done = 0
        for chunk in chunks:
            if self.progress and size > _LARGE:
                self.progress(done := min(done + len(chunk), size), size)
            yield chunk

    def missing_suggestion(
        self, marks: Iterable[Any], meaning: str = "it marks a missing value"
    ) -> Suggestion:
        """Suggest reading these marks as missing values, along with those already listed."""
        return Suggestion({"missing_values": [*self.missing_values, *marks]}, meaning)


def typed_list(name: Any) -> str:
    return name.whole if isinstance(name, Listed) else ""


def request_of(arguments: Mapping[str, Any]) -> Request:
    """Take the options among these arguments, and copy those that could be read only once."""
    options = {f.name: arguments[f.name] for f in fields(Request) if f.name in arguments}
    if isinstance(pair := options.get("group"), list):
        if len(pair) not in (1, 2):
            raise StatsError(f"group must name one column, or two factors; got {quoted(pair)}.")
        options.update(group=pair[0], factors=[*pair[1:], *(options.get("factors") or ())])
    for name, value in list(options.items()):
        if name in _CONVERSIONS and value is None:
            del options[name]
        elif name in _CONVERSIONS:
            options[name] = _CONVERSIONS[name](value, name)
    check_flag("matched", options.setdefault("matched", False))
    options["matched"] |= "subject" in options
    return Request(**options)


def _as_list(given: Any, name: str) -> tuple[Any, ...]:
    """One word or number is a list of one."""
    return (given,) if isinstance(given, (str, int, float)) else items_of(given, name)


def _as_names(given: Any, name: str) -> tuple[Any, ...]:
    names = _as_list(given, name)
    if not names:
        raise StatsError(Note(Option(name), " is empty. Give one or more names, or leave it out."))
    return names


def _as_subject(given: Any, name: str) -> tuple[Any, ...]:
    """Only a list is several columns, since a tuple can be the name of one."""
    return _as_names(given if isinstance(given, list) else [given], name)


def _as_conditions(given: Any, name: str) -> tuple[Condition, ...]:
    if not isinstance(given, Mapping):
        raise StatsError(
            f"{name} must map each column to a value or a list of them; got {quoted(given)}."
        )
    return tuple(
        (column, items_of(values, name) if is_collection(values) else (values,))
        for column, values in given.items()
    )


def _as_levels(levels: Any, name: str) -> Any:
    names = ordered_names(levels, name)
    return levels if isinstance(levels, Mapping) else names


_CONVERSIONS: dict[str, Callable[[Any, str], Any]] = {
    **dict.fromkeys(["factors", "blocks", "covariates", "missing_values", "summaries"], _as_list),
    **dict.fromkeys(["columns", "sheets", "by", "outcomes", "categorical"], _as_names),
    **dict.fromkeys(["where", "exclude"], _as_conditions),
    "subject": _as_subject,
    **dict.fromkeys(["average_by", "cluster"], lambda column, _: (column,)),
    "categories": ordered_names,
    "levels": _as_levels,
}


def check_request(spec: Request) -> None:
    check_choice("missing", spec.missing, Missing)
    check_flag("rows", spec.rows)
    check_flag("as_is", spec.as_is)
    if spec.header is not None and (type(spec.header) is not int or spec.header < 0):
        raise StatsError(
            f"header must be the header's line number, or 0 for none; got {quoted(spec.header)}."
        )
    if spec.decimal is not None:
        check_choice("decimal", spec.decimal, DecimalMark)
    delimiter = spec.delimiter
    if delimiter is not None and not (
        isinstance(delimiter, str) and len(delimiter) == 1 and delimiter not in '"\r\n\0'
    ):
        raise StatsError(
            Note(
                Option("delimiter"),
                f" must be one character other than a quote; got {quoted(delimiter)}.",
            )
        )
    for sheet in (spec.sheet, *(spec.sheets or ())):
        if sheet is not None and not isinstance(sheet, str):
            raise StatsError(f"A sheet must be given by its name; got {quoted(sheet)}.")
    if spec.cell_range is not None and not isinstance(spec.cell_range, str):
        raise StatsError(f'cell_range must be text such as "B2:E9"; got {quoted(spec.cell_range)}.')
    if spec.encoding is not None:
        _check_encoding(spec)
    check_together({**spec.given, "reading": True})
    if len(spec.factors) > 2:
        raise StatsError(
            Note(
                Option("factors"),
                f" takes up to two columns, and {quoted(list(spec.factors))} were given. Give "
                "the others to ",
                Option("blocks"),
                " or ",
                Option("by"),
                ".",
            )
        )
    if spec.aggregates and len(spec.crossed) > 1:
        raise StatsError(
            Note(
                "Summaries and counts allow only one further factor or block. Give the values "
                "themselves, or give the other columns to ",
                Option("by"),
                ".",
            )
        )
    if spec.summaries is not None and len(spec.summaries) != 3:
        raise StatsError(
            Note(
                Option("summaries"),
                " names three columns: those of the mean, the standard deviation and the size; "
                f"got {quoted(list(spec.summaries))}.",
            )
        )


def _check_encoding(spec: Request) -> None:
    try:
        "a".encode(spec.encoding or "?")
    except (LookupError, ValueError, TypeError):
        raise StatsError(
            Note(
                Option("encoding"),
                f": Python knows no text encoding called {quoted(spec.encoding)}.",
            )
        ) from None


def refuse_unused(spec: Request, source: str, *options: str) -> None:
    for name in filter(spec.given.__contains__, options):
        raise StatsError(Note(Option(name), f" has no meaning for {source}. Leave it out."))


def unused_notes(spec: Request, source: str, *options: str) -> list[str]:
    given = filter(spec.given.__contains__, options)
    return [idle_note(name, f"it has no meaning for {source}") for name in given]
