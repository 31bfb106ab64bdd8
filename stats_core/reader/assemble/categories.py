"""Outcomes that are categories without an order: telling such columns, and reading them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...advice import Note, Option
from ...data.validation.input_warnings import natural_order
from ...data.validation.numbers import is_missing
from ...errors import DataError, StatsError, quoted
from ...spec import Spec
from ..cells import UNREADABLE, folded, is_missing_cell, key_of, keys_of, text_of
from ..infer.columns import Survey, ordered_words
from ..table import Body, Column
from ..values import Numbers, unreadable


def outcome_called(name: Any, option: str, outcomes: Sequence[Column], survey: Survey) -> Column:
    """Find a column that an option marks among the outcomes."""
    column = survey.named(name, option)
    if column not in outcomes:
        raise StatsError(
            Note(
                Option(option),
                f" marks columns of outcomes, and {quoted(column.name)} is none. Give it to ",
                Option("outcomes"),
                " or ",
                Option("value"),
                " too, or leave it out.",
            )
        )
    return column


def nominal_columns(columns: Sequence[Column], survey: Survey) -> list[Column]:
    """Return those that were named as categorical, or that hold words where words may stand."""
    spec = survey.spec
    named = [outcome_called(name, "categorical", columns, survey) for name in spec.categorical]
    if spec.has_mixed_outcomes:
        return [
            column
            for column in columns
            if column in named or (holds_words(column, spec) and not has_levels(column, survey))
        ]
    are_words = spec.takes_words and all(holds_words(column, spec) for column in columns)
    return list(columns) if named or are_words else []


def holds_words(column: Column, spec: Spec) -> bool:
    """A fraction among the words is the sign of a measurement, as in a column of <5 and 7.2."""
    is_text = Survey([column], replace(spec, levels=None)).texts
    return bool(is_text) and not (column.has_fractions or column.holds_quantities)


def has_levels(column: Column, survey: Survey) -> bool:
    """Tell whether the levels that were given, or else the column's own, are for this outcome.

    One word among the levels is enough, so that the others are reported and not taken as they come.
    """
    levels = survey.spec.levels
    if levels is None:
        return ordered_words(column) is not None
    words = {key for key in keys_of(levels) if isinstance(key, str)}
    return survey.kinds[column] == "levels" or not words.isdisjoint(map(key_of, column.texts))


def read_categories(body: Body, column: Column, spec: Spec) -> Numbers:
    missing = keys_of(spec.missing_values)

    def category_of(cell: Any) -> Any:
        text = text_of(cell)
        if text.startswith(UNREADABLE):
            raise unreadable(body.place_of(column, cell), text)
        if is_missing_cell(cell) or key_of(cell) in missing:
            return None if isinstance(cell, str) and not text else math.nan
        if isinstance(cell, (list, dict)):
            raise DataError(
                f"{body.place_of(column, cell)}: {quoted(cell)} is not one category. Give a "
                "column with a word or a code in each row."
            )
        return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else text

    return Numbers(body.mapped(column, category_of), None, is_nominal=True)


def with_categories(columns: dict[Column, Numbers]) -> dict[Column, Numbers]:
    """Give nominal columns the categories that occur as levels, each in its commonest spelling."""
    if not any(numbers.is_nominal for numbers in columns.values()):
        return columns
    counts = Counter(value for numbers in columns.values() for value in numbers.values)
    words = [word for word, _ in counts.most_common() if not is_missing(word)]
    commonest = {key_of(word): word for word in reversed(words)}
    spelling = {word: commonest[key_of(word)] for word in words}
    alphabetical = sorted(commonest.values(), key=folded)
    levels = tuple((alphabetical and natural_order(alphabetical)) or alphabetical)
    return {
        column: numbers._replace(values=[spelling.get(v, v) for v in numbers.values], levels=levels)
        for column, numbers in columns.items()
    }
