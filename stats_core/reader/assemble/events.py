"""The column that says which times ended in the event, and which were censored."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...advice import MOST_SUGGESTIONS, BadCell, Note, Option, Suggestion, asking
from ...data.dataset import DesignWarning
from ...data.validation.numbers import is_missing
from ...errors import DataError, quoted, quoted_list
from ...spec import Spec
from ..cells import folded, key_of, keys_of
from ..table import Body, Column
from .categories import read_categories

_HAPPENED, _CENSORED = keys_of([1, "true"]), keys_of([0, "false"])


class Events(NamedTuple):
    """Each row's 1, 0 or None. `meaning` says which entries were taken as the event."""

    indicators: list[int | None]
    meaning: str
    warnings: tuple[DesignWarning, ...]


def read_events(body: Body, column: Column, spec: Spec, notes: list[str]) -> Events:
    entries = read_categories(body, column, spec).values
    words = [word for word in dict.fromkeys(entries) if not is_missing(word)]
    codes = keys_of(spec.event_codes) or _HAPPENED
    happened = [word for word in words if key_of(word) in codes]
    censored = [word for word in words if key_of(word) not in codes]
    name = quoted(column.name)
    if not spec.event_codes and not keys_of(censored) <= _CENSORED:
        problem = f"Column {name} holds {quoted_list(words)}, and not only 1 and 0."
        raise _which_is_the_event(problem, column, words)
    if len(keys_of(censored)) > 1 and (absent := codes - keys_of(words)) and spec.event_codes:
        lacking = [code for code in spec.event_codes if key_of(code) in absent]
        problem = f"Column {name} holds {quoted_list(words)}, and never {quoted_list(lacking)}."
        raise _which_is_the_event(problem, column, words)
    if None in entries and not censored:
        raise DataError(
            f"Column {name} marks the events, and is otherwise blank. A blank is a missing value, "
            "so write 0 where the time is censored."
        )
    meaning = f"{name} is {' or '.join(happened or spec.event_codes or ['1'])}"
    others = f"censored where it is {' or '.join(censored)}" if censored else "never censored"
    notes.append(f"A time was taken as an event where {meaning}, and as {others}.")
    indicators = {**dict.fromkeys(happened, 1), **dict.fromkeys(censored, 0)}
    return Events(list(map(indicators.get, entries)), meaning, _upside_down(column, censored, spec))


def _which_is_the_event(problem: str, column: Column, words: list[Any]) -> BadCell:
    suggestions = [
        Suggestion({"event": f"{column.name}={word}"}, f"{quoted(word)} marks the event")
        for word in (words if len(words) <= MOST_SUGGESTIONS else [])
    ]
    advice = Note(" Name the value that marks the event, as in ", Option("event", "COL=VALUE"), ".")
    return asking(BadCell, problem + advice, suggestions)


def _upside_down(column: Column, censored: list[Any], spec: Spec) -> tuple[DesignWarning, ...]:
    """In a column that is called "censored", 1 may well mean that there was no event."""
    if spec.event_codes or "cens" not in folded(str(column.name)):
        return ()
    text = (
        f"The name of column {quoted(column.name)} suggests that it marks the censored times, and "
        "not the events. If so, this result is wrong. Then use:"
    )
    remedy = ("event", f"{column.name}={next(iter(censored), 0)}")
    return (DesignWarning(text, ((remedy,),)),)
