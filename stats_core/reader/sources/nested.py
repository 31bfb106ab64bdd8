"""Nested records: a field is a column named by its dotted path, such as result.score."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from ...advice import Note, Option, Question, asking
from ...errors import DataError, quoted, quoted_list
from ...option_types import typed_list
from ...spec import Spec
from .. import limits
from ..cells import folded, text_of
from ..options import finds_its_columns

_RECORDS_SEARCHED = 50


def is_nested(record: Mapping[Any, Any]) -> bool:
    return any(isinstance(cell, Mapping) for cell in record.values())


def flattened(record: Mapping[Any, Any], depth: int = 1) -> dict[Any, Any]:
    """Name each field by its path. A key that really holds a dot wins."""
    if depth > limits.DEEPEST:
        raise DataError(
            f"A record is nested too deeply for a table: over {limits.DEEPEST} levels. Flatten it."
        )
    flat: dict[Any, Any] = {}
    for key, cell in record.items():
        if type(cell) is dict or isinstance(cell, Mapping):
            for path, inner in flattened(cell, depth + 1).items():
                flat.setdefault(f"{key}.{path}", inner)
        else:
            flat[key] = cell
    return flat


def asked_names(spec: Spec) -> set[str]:
    """Return every name that a role gives, and each list that may be one column's name."""
    names = spec.column_names
    return {folded(text_of(name)) for name in (*names, *filter(None, map(typed_list, names)))}


def _lists_in(document: Mapping[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    for path, entry in flattened(document).items():
        if isinstance(entry, list) and entry and isinstance(entry[0], dict):
            yield path, entry


def records_in(document: Mapping[str, Any], spec: Spec) -> tuple[str, list[Any]] | None:
    """Return the list of records that is meant, with its path, or None if the document is a table.

    It is the list whose path a column's name begins with, or the one that has the columns named, or
    else the only one.
    """
    lists, asked = dict(_lists_in(document)), asked_names(spec)
    paths = [p for p in lists if any(name.startswith(f"{folded(p)}.") for name in asked)]
    if not paths and asked:
        paths = [path for path, records in lists.items() if _has_columns(records, spec)]
    top_level = [path for path in lists if path in document]
    if len(top_level) == 1 and (not paths or top_level[0] in paths):
        paths = top_level
    if not lists or (not paths and asked and _is_the_table(document, spec)):
        return None
    path, *others = paths or lists
    if others:
        longest = max([path, *others], key=lambda name: len(lists[name]))
        example = f"{longest}.{next(iter(flattened(lists[longest][0])), 'score')}"
        problem = Note(
            f"The document has several lists of records: {quoted_list([path, *others])}. Name "
            "a column by its whole path, as in ",
            Option("value"),
            f" {quoted(example)}.",
        )
        raise asking(Question, problem, [])
    return path, lists[path]


def _is_the_table(document: Mapping[str, Any], spec: Spec) -> bool:
    are_columns = all(isinstance(entry, list) for entry in document.values())
    return are_columns and finds_its_columns(spec, document)


def _has_columns(records: list[Any], spec: Spec) -> bool:
    first = (record for record in islice(records, _RECORDS_SEARCHED) if isinstance(record, dict))
    return finds_its_columns(spec, {path for record in first for path in flattened(record)})
