"""What kind of cells each column holds, and the prompt that lists them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ...advice import MOST_SUGGESTIONS, Note, Option, Question, Suggestion, asking
from ...data.units import TIME_OF_WORD, words_of_name
from ...data.validation.foreign import is_unnamed_index
from ...data.validation.numbers import plain_number
from ...errors import quoted
from ...spec import Spec
from ..cells import (
    folded,
    has_known_unit,
    is_missing_cell,
    is_unsaved_formula,
    key_of,
    keys_of,
    quantity_of,
    text_of,
)
from ..table import SAMPLE_ROWS, Column
from .evidence import GROUPS, SUBJECTS, words_in
from .index_columns import (
    are_serial,
    counts_from_start,
    is_counter,
    is_written_once,
    numbers_blocks,
    numbers_rows,
)

_MOST_LISTED = 30
_IDENTIFIERS = SUBJECTS | words_in("uuid timestamp ts stamp date datetime created started")


class Survey:
    """Kinds go by most of a column's cells, so that one bad cell is reported as such."""

    def __init__(self, columns: Sequence[Column], spec: Spec) -> None:
        self.spec = spec
        self.kinds = {column: _kind(column, spec) for column in columns}
        # Arrow and Parquet say by its name that such a column only numbers the rows.
        self.row_numbers = [
            c for c in columns if is_unnamed_index(c.name) and self.kinds[c] == "numbers"
        ]
        filled = [c for c in columns if c.named or self.kinds[c] != "empty"]
        self.columns = [column for column in filled if column not in self.row_numbers]
        self.texts = self._of_kind("text")
        self.values = self._of_kind("numbers", "levels", "binary")
        if self.texts and all(map(is_counter, self.values)):
            self._take_quantities_as_values()
        # A lone column of binary outcomes holds labels. Without numbers, ordinal data are values.
        flags = self._of_kind("binary")
        worded = list(filter(ordered_words, self.texts))
        if not self.texts and len(flags) == 1 and len(self.values) > 1:
            self.texts = flags
            self.values = [c for c in self.values if c not in flags]
        elif not self.values and len(set(map(ordered_words, worded))) == 1:
            self.texts = [c for c in self.texts if c not in worded]
            self.values = worded

    def _take_quantities_as_values(self) -> None:
        """Beside measurements, such a column is more often a dose or the time of day."""
        found = [column for column in self.texts if column.holds_durations]
        found = found or list(filter(holds_measurements, self.texts))
        if self.values and not found:  # few different times are likelier than a count of rows
            found = list(filter(holds_times, self.texts))
        self.values = found or self.values
        self.texts = [column for column in self.texts if column not in found]

    def _of_kind(self, *kinds: str) -> list[Column]:
        """Nested fields come into a guess only where a record's own fields give none."""
        columns = [column for column in self.columns if self.kinds[column] in kinds]
        top_level = [column for column in columns if not column.is_nested]
        if top_level == columns or all(map(counts_from_start, top_level)):
            return columns
        return top_level

    def matching(self, name: Any) -> list[Column]:
        """Match a name exactly, else in any letter case, else as "column 3" by its position."""
        wanted = folded(text_of(name))
        for fits in (
            lambda column: type(column.name) is type(name) and column.name == name,
            lambda column: folded(text_of(column.name)) in (wanted, wanted.lstrip("# ")),
            lambda column: wanted == column.name_by_position,
        ):
            if matches := list(filter(fits, self.kinds)):
                return matches
        return []

    def all_named(self, name: Any, role: str) -> list[Column]:
        if matches := self.matching(name):
            return matches
        problem = Note(Option(role), f": no column is called {quoted(name)}.")
        raise self.question(problem, None if role in ("group", "value", "columns") else [])

    def named(self, name: Any, role: str) -> Column:
        first, *more = self.all_named(name, role)
        if more:
            problem = Note(Option(role), f": more than one column is called {quoted(name)}.")
            raise self.question(
                problem, [Suggestion({role: self.handle(c)}) for c in (first, *more)]
            )
        return first

    def handle(self, column: Column) -> Any:
        """Return a name that picks this column, and that can be typed."""
        name = " ".join(column.name.split()) if isinstance(column.name, str) else column.name
        unique = [folded(text_of(c.name)) for c in self.kinds].count(folded(text_of(name))) == 1
        return name if unique and str(name).isprintable() else column.name_by_position

    def question(self, problem: str, suggestions: Iterable[Suggestion] | None = None) -> Question:
        """List the columns."""
        listed = [f"{quoted(c.name)} ({self.kinds[c]})" for c in self.columns]
        more = f" and {len(listed) - _MOST_LISTED} more" if len(listed) > _MOST_LISTED else ""
        suggestions = list(self.layout_suggestions() if suggestions is None else suggestions)
        listing = f"The table has {', '.join(listed[:_MOST_LISTED])}{more}."
        return asking(Question, Note(problem, f" {listing}"), suggestions)

    def layout_suggestions(self) -> list[Suggestion]:
        few = self.values[:_MOST_LISTED]
        counters = [c for c in few if numbers_rows(c, [other for other in few if other is not c])]
        values = [column for column in self.values if column not in counters] or self.values
        if self.spec.matched and not self.spec.subject:
            return self.wide_suggestions(values)
        wide = self.wide_suggestions(
            [c for c in values if not (_is_called_a_group(c) or _identifies_rows(c))]
        )
        nested = [c for c in self.columns if c.is_nested and self.kinds[c] in ("numbers", "binary")]
        return (
            self.long_suggestions(self.likely_labels(), list(dict.fromkeys(values + nested))) + wide
        )

    def likely_labels(self) -> list[Column]:
        """Return the columns that could hold the groups, the likeliest first."""
        candidates = [c for c in (*self.texts, *self.values)[:_MOST_LISTED] if _could_be_labels(c)]

        def may_name_subjects(column: Column) -> bool:
            are_codes = column not in self.texts or are_serial(column.texts)
            return _identifies_rows(column) or (are_codes and _has_many_labels(column))

        def unlikeliness(column: Column) -> tuple[bool, bool, bool, int]:
            """Of two columns of codes, the one with more levels more often names the subjects."""
            is_measured = column not in self.texts and column.has_fractions
            levels = 0 if column in self.texts else count_levels(column)
            return not _is_called_a_group(column), is_measured, _has_many_labels(column), levels

        return sorted(
            [c for c in candidates if not may_name_subjects(c)] or candidates, key=unlikeliness
        )

    def long_suggestions(
        self, labels: Sequence[Column], values: Sequence[Column]
    ) -> list[Suggestion]:
        """Keep a column that the user has named rightly."""
        labels = self._given(self.spec.group) or [c for c in labels if not _names_each_row(c)]
        values = self._given(self.spec.value) or values
        values = sorted(values[:_MOST_LISTED], key=_unlikeliness_as_values)
        # The likeliest labels come with several values, but leave room for the next.
        most = MOST_SUGGESTIONS if len(labels) == 1 else MOST_SUGGESTIONS // 2
        pairs = [
            (g, v)
            for g in labels[:MOST_SUGGESTIONS]
            for v in [v for v in values if v is not g][:most]
        ]
        pairs = [(g, v) for g, v in pairs if not numbers_blocks(v, g)] or pairs
        return [
            Suggestion({"group": self.handle(g), "value": self.handle(v)})
            for g, v in pairs[:MOST_SUGGESTIONS]
        ]

    def wide_suggestions(self, values: Sequence[Column]) -> list[Suggestion]:
        if len(values) < 2:
            return []
        names = [self.handle(column) for column in values]
        return [Suggestion({"columns": names}, "each of these columns is a group")]

    def _given(self, name: Any) -> list[Column]:
        return [
            c
            for c in self.columns
            if name is not None and folded(text_of(c.name)) == folded(text_of(name))
        ][:1]


def _kind(column: Column, spec: Spec) -> str:
    levels, missing = keys_of(spec.levels or ()), keys_of(spec.missing_values)
    cells = [
        (cell, 0 if is_unsaved_formula(cell) else number)
        for cell, number in zip(column.sample, column.numbers)
        if (levels and key_of(cell) in levels)
        or not (is_missing_cell(cell) or (missing and key_of(cell) in missing))
    ]
    if not cells:
        return "empty"
    if levels:
        return (
            "levels"
            if 2 * sum(key_of(cell) in levels for cell, _ in cells) >= len(cells)
            else "text"
        )
    if all(isinstance(cell, bool) for cell, _ in cells):
        return "binary"
    return "numbers" if 2 * sum(number is not None for _, number in cells) >= len(cells) else "text"


def _could_be_labels(column: Column) -> bool:
    """Labels vary, and come again. Names of rows and free-text answers do not."""
    texts = list(filter(None, column.texts))
    is_sorted_by_it = len(set(texts)) == 1 and len(column.texts) == SAMPLE_ROWS
    return (
        is_sorted_by_it
        or is_written_once([text or None for text in column.texts])
        or 1 < len(set(texts)) <= 2 * len(texts) / 3
    )


def count_levels(column: Column) -> int:
    return len(set(column.texts))


def holds_measurements(column: Column) -> bool:
    """Numbers with a unit are labels if they come again, as doses do."""
    has_units = column.holds_quantities and any(map(has_known_unit, column.texts))
    return has_units and not _could_be_labels(column)


def holds_times(column: Column) -> bool:
    quantities = filter(None, map(quantity_of, column.texts))
    return column.holds_quantities and any(unit in TIME_OF_WORD for _, unit in quantities)


def _has_many_labels(column: Column) -> bool:
    """There are seldom more groups than values in each, as there are of subjects' codes."""
    distinct = count_levels(column)
    return distinct > max(MOST_SUGGESTIONS, len(column.texts) / distinct)


def _identifies_rows(column: Column) -> bool:
    """Tell ids and timestamps by their names."""
    return not _IDENTIFIERS.isdisjoint(words_of_name(str(column.name)))


def _unlikeliness_as_values(column: Column) -> tuple[bool, bool]:
    is_an_id = _identifies_rows(column) or is_counter(column)
    has_few_values = 2 * count_levels(column) <= len(column.texts)
    return is_an_id, has_few_values


def _names_each_row(column: Column) -> bool:
    return count_levels(column) == len(column.texts)


def _is_called_a_group(column: Column) -> bool:
    return bool(words_in(str(column.name)) & GROUPS)


def ordered_words(column: Column) -> tuple[Any, ...] | None:
    """Return the levels that an ordered categorical column brings. Numbers stay numbers."""
    return column.order if column.order and None in map(plain_number, column.order) else None
