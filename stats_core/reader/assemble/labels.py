"""From cells to the labels of groups."""

from __future__ import annotations

import math
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from typing import Any

from ...advice import Note, Option
from ...data.dataset import DesignWarning
from ...data.validation.containers import ordered_names, plain_label
from ...data.validation.numbers import is_missing
from ...errors import DataError, LimitError, quoted, quoted_list
from ...spec import Spec
from .. import limits
from ..cells import UNREADABLE, is_missing_cell, key_of, keys_of, matching_key, text_of
from ..infer.index_columns import filled_down, is_written_once
from ..sources.header import comment_notes, is_commented_label
from ..table import Body, Column
from ..values import unreadable


def read_labels(body: Body, column: Column, as_text: bool, spec: Spec) -> list[Any]:
    """A blank or a null becomes None, and a word among `missing_values` NaN."""
    missing = keys_of(spec.missing_values)

    def label_of(cell: Any) -> Any:
        if not isinstance(cell, str) and is_missing(cell):
            return None
        if missing and key_of(cell) in missing:
            return math.nan
        if not (as_text or isinstance(cell, str)):
            return plain_label(cell)
        if (text := text_of(cell)).startswith(UNREADABLE):
            raise unreadable(body.place_of(column, cell), text)
        return unicodedata.normalize("NFC", text) or None

    return body.mapped(column, label_of)


def completed(labels: list[Any], column: Column, notes: list[str]) -> list[Any]:
    """Give a label that is written once to each of the rows under it."""
    if not is_written_once(labels):
        return labels
    notes.append(filled_down_note(column))
    return filled_down(labels)


def filled_down_note(column: Column) -> str:
    return f"Took each label in column {quoted(column.name)} for the unlabelled rows below it too."


def commented_labels(labels: Sequence[Any], notes: list[str]) -> set[Any]:
    distinct = set(labels)
    commented = {label for label in distinct if is_commented_label(label, distinct)}
    notes += comment_notes(sum(map(labels.count, commented)))
    return commented


def check_labels(labels: Collection[Any], where: str, notes: list[str], *, limited: bool) -> None:
    if limited and len(labels) > limits.MOST_GROUPS:
        raise LimitError(
            Note(
                f"{where} has {len(labels)} groups, and the limit is {limits.MOST_GROUPS}. That "
                "usually means the wrong column: choose another with ",
                Option("group"),
                ".",
            )
        )
    notes += spelling_notes(labels, "groups")


def warnings_about_missing_words(labels: Iterable[Any], column: Column) -> list[DesignWarning]:
    """NA may be a missing value, but also North America, so only the user can drop it."""
    words = [
        word for word in dict.fromkeys(labels) if isinstance(word, str) and is_missing_cell(word)
    ]
    if not words:
        return []
    text = Note(
        f"Column {quoted(column.name)} holds {quoted_list(words)}, which was taken as a label "
        "like any other. If it marks a missing value, this result is wrong: add ",
        Option("missing_values", words),
        ".",
    )
    return [DesignWarning(text, ())]


def spelling_notes(labels: Collection[Any], kept_as: str) -> list[str]:
    spellings = defaultdict(list)
    for label in labels:
        if isinstance(label, str):
            spellings[key_of(unicodedata.normalize("NFKC", label).rstrip("."))].append(label)
    return [
        f"The labels {' and '.join(map(quoted, alike))} differ only in {_difference(alike)}, "
        f"and were kept as separate {kept_as}."
        for alike in spellings.values()
        if len(alike) > 1
    ]


def _difference(labels: Sequence[str]) -> str:
    key, *others = keys_of(labels)
    if others:
        return "a full stop or the form of their characters"
    return "letter case or spacing" if isinstance(key, str) else "how the number is written"


def kept_names(names: Sequence[Any], spec: Spec, notes: list[str]) -> list[Any]:
    kept = list(names) if spec.categories is None else chosen(spec.categories, names)
    wanted = set(kept)
    if others := [name for name in names if name not in wanted]:
        listed = quoted_list(others, limits.MOST_GROUPS)
        notes.append(f"Left out {listed}, as not among the groups asked for.")
    return kept


def chosen(categories: Any, labels: Iterable[Any]) -> list[Any]:
    """Match categories to labels. A file's "1.0" is found by 1."""
    known = {label: None for label in dict.fromkeys(labels) if not is_missing(label)}
    found = []
    for name in ordered_names(categories, "categories"):
        alike = [name] if name in known else [k for k in known if text_of(k) == text_of(name)]
        alike = alike or [label for label in known if matching_key(label) == matching_key(name)]
        if len(alike) != 1:
            raise DataError(
                f"The category {quoted(name)} never occurs. Choose among the labels "
                f"{', '.join(map(quoted, islice(known, limits.MOST_GROUPS)))}."
            )
        found += alike
    return found
