"""What the reader makes of a `Spec`: the layouts that it accepts, and the columns that it names."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby
from typing import Any, AnyStr

from ..advice import Note, Option, Suggestion, no_effect_note
from ..combinations import Accepted, accepting, effective
from ..errors import StatsError, quoted
from ..option_types import BLOCKS, WORDS, each_column, typed_list
from ..spec import (
    COMPARING,
    FORMAT,
    KEY_ROLES,
    MODEL_TERMS,
    PERCENT,
    PROCEDURES,
    ROWS,
    WORD_OPTIONS,
    Spec,
    options_in,
)
from .cells import folded, text_of

_LARGE = 2_000_000  # bytes
_LISTS_OF_COLUMNS = (
    "columns",
    "covariates",
    "subject",
    "cluster",
    "by",
    "outcomes",
    "categorical",
    "medians",
)

_ALWAYS = (*options_in(ROWS, FORMAT, COMPARING, PERCENT, PROCEDURES), "sheets", "correction", "by")
_OF_CASES = {*_ALWAYS, *KEY_ROLES, *WORD_OPTIONS, "matched", "mixed"}
_OF_COLUMNS = _OF_CASES - {"event"}  # one column of events cannot serve several of times
_OF_GROUPS = (*_ALWAYS, "group", "factors", "blocks")
_OF_CODES = (*_ALWAYS, "frequency")
_OF_A_TABLE = ("group", "medians", "tests")  # of several outcomes
_CODES = "codes of categories, with one for each case in independent groups"
LAYOUTS = (
    Accepted(_CODES, [["categorical"], ["outcomes"]], {*_OF_CODES, *WORD_OPTIONS, *_OF_A_TABLE}),
    Accepted(_CODES, [["categorical"], ["rows"]], {*_ALWAYS, "group", "columns"}),
    Accepted(_CODES, [["categorical"], ["wide", "columns"]], _OF_CODES),
    Accepted(_CODES, [["categorical"]], {*_OF_CODES, "group", "value", "tests"}),
    Accepted(
        "a table of counts", [["counts"]], {*_ALWAYS, *WORD_OPTIONS, "rows", "group", "columns"}
    ),
    Accepted(
        "a table of successes and trials",
        [["successes"], ["trials", "failures"]],
        {*_OF_GROUPS, "covariates", "cluster"},
    ),
    Accepted("a table of summaries", [["summaries"]], _OF_GROUPS),
    Accepted(
        "a row for each group",
        [["rows"]],
        {*_OF_GROUPS, *MODEL_TERMS, *WORD_OPTIONS, "columns", "matched", "mixed"},
    ),
    Accepted("a column for each outcome", [["outcomes"]], {*_OF_COLUMNS, *_OF_A_TABLE}),
    Accepted("a column for each group", [["wide", "columns"]], _OF_COLUMNS),
    Accepted(
        "a column of labels beside one of values", [["group", "value"]], {*_OF_CASES, "tests"}
    ),
    Accepted("the one that is found from the table", [], _OF_CASES),
)


def check_layout(spec: Spec) -> None:
    accepting(LAYOUTS, effective(spec.given), "layout")
    if len(spec.factors) > 2:
        problem = f" takes up to two columns, and {quoted(list(spec.factors))} were given. "
        way_out = Note("Give the others to ", Option("blocks"), " or ", Option("by"), ".")
        raise StatsError(Note(Option("factors"), problem, way_out))
    if spec.summaries and len(spec.crossed) > 1:
        problem = "Summaries allow only one further factor or block. "
        way_out = Note("Give the values themselves, or give the other columns to ", Option("by"))
        raise StatsError(Note(problem, way_out, "."))
    if spec.summaries is not None and len(spec.summaries) != 3:
        problem = (
            " names three columns: those of the mean, the standard deviation and the size; got "
            f"{quoted(list(spec.summaries))}."
        )
        raise StatsError(Note(Option("summaries"), problem))


def for_header(spec: Spec, header: Iterable[Any]) -> Spec:
    """Expand spans such as age:bmi, and split "a,b" or "a=1" unless a column has that name."""
    header = list(header)
    present = {folded(text_of(name)) for name in header}

    def as_in_header(given: Iterable[Any]) -> list[Any]:
        names: list[Any] = []
        for whole, parts in groupby(given, typed_list):
            if not whole:
                names += parts
            else:
                names += [whole] if folded(whole) in present else map(str, parts)
        return names

    lists = {role: getattr(spec, role) for role in _LISTS_OF_COLUMNS}
    changes: dict[str, Any] = {r: tuple(as_in_header(names)) for r, names in lists.items() if names}
    blocks = [as_in_header(each_column([block])) for block in spec.blocks]
    changes["blocks"] = BLOCKS.checked(blocks, "blocks")
    for event in spec.event:
        if isinstance(event, str) and "=" in event and folded(event) not in present:
            name, _, codes = event.rpartition("=")
            changes.update(event=(name.strip(),), event_codes=tuple(WORDS.from_text(codes)))
    spec = replace(spec, **changes)
    return _with_spans(spec, header) if spec.outcomes else spec


def _with_spans(spec: Spec, header: Sequence[Any]) -> Spec:
    """A span first:last passes over the columns that have another role."""
    folded_header = [folded(text_of(name)) for name in header]
    filtered = [name for name, values in spec.where if len(values) == 1]
    roles = [spec.group, *chain(*spec.keys.values()), *filtered]
    taken = {folded(text_of(name)) for name in roles if name is not None}

    def spelled_out(name: Any) -> Sequence[Any]:
        ends = [folded(end) for end in name.split(":")] if isinstance(name, str) else []
        if len(ends) != 2 or folded(name) in folded_header or set(ends) - set(folded_header):
            return [name]
        first, last = sorted(map(folded_header.index, ends))
        span = [header[i] for i in range(first, last + 1) if folded_header[i] not in taken]
        return span or [name]

    outcomes, categorical, medians = (
        tuple(chain.from_iterable(map(spelled_out, names)))
        for names in (spec.outcomes, spec.categorical, spec.medians)
    )
    return replace(spec, outcomes=outcomes, categorical=categorical, medians=medians)


def finds_its_columns(spec: Spec, header: Collection[Any]) -> bool:
    names = for_header(spec, header).column_names
    return {folded(text_of(name)) for name in names} <= {folded(text_of(c)) for c in header}


def watching(spec: Spec, chunks: Iterable[AnyStr], size: int) -> Iterator[AnyStr]:
    """Pass on the chunks of a file, and report progress if it is large."""
    done = 0
    for chunk in chunks:
        if spec.progress and size > _LARGE:
            spec.progress(done := min(done + len(chunk), size), size)
        yield chunk


def missing_suggestion(
    spec: Spec, marks: Iterable[Any], meaning: str = "it marks a missing value"
) -> Suggestion:
    """Suggest reading these marks as missing values, along with those already listed."""
    return Suggestion({"missing_values": [*spec.missing_values, *marks]}, meaning)


def refuse_unused(spec: Spec, source: str, *options: str) -> None:
    for name in filter(spec.given.__contains__, options):
        raise StatsError(Note(Option(name), f" has no meaning for {source}. Leave it out."))


def unused_notes(spec: Spec, source: str, *options: str) -> list[str]:
    given = filter(spec.given.__contains__, options)
    return [no_effect_note(name, f"it has no meaning for {source}") for name in given]
