"""Choosing rows by `where` and `exclude`, as the table streams past."""

from __future__ import annotations

import math
from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, compress, islice
from typing import Any, NamedTuple

from ...advice import Note, Option
from ...data.samples import counted
from ...errors import DataError, quoted
from ...spec import Spec
from ..cells import UNREADABLE, is_number, matching_key, text_of
from ..infer.subjects import KeyColumns
from ..table import Body, Chunk, Column, ColumnCells, OpenTable, check_size
from ..values import unreadable
from .labels import filled_down_note

_MOST_LISTED = 20


class RowFilter:
    """One condition. It remembers what it has met, to say what it matched or could have.

    A number matches by value, unless the column also spells it as it was typed: 1.1 and 1.10 may be
    two versions. That shows only at the end, so rows in other spellings are kept until then.
    """

    def __init__(self, column: Column, values: Sequence[Any], option: str) -> None:
        self.column, self.option = column, option
        self._wanted = {matching_key(value): value for value in values}
        self._typed = {v.strip() for v in values if isinstance(v, str) and is_number(v.strip())}
        self._matched: dict[Any, None] = {}
        self._seen: dict[str, None] = {}
        self._undecided: dict[str, list[int]] = defaultdict(list)  # the lines of each spelling

    def keeps(self, cells: Sequence[Any], lines: Sequence[int]) -> list[bool]:
        try:
            distinct = dict.fromkeys(cells)
        except TypeError:
            raise DataError(
                f"Column {quoted(self.column.name)} has nested cells, which cannot be matched."
            ) from None
        matches = {cell for cell in distinct if matching_key(cell) in self._wanted}
        self._matched.update((cell, None) for cell in distinct if cell in matches)
        self._seen.update(dict.fromkeys(map(text_of, islice(distinct, _MOST_LISTED + 1))))
        self._seen = dict.fromkeys(islice(self._seen, _MOST_LISTED + 1))
        for text in map(text_of, distinct):
            if text.startswith(UNREADABLE):
                raise unreadable(f"Column {quoted(self.column.name)}", text)
        respelled = set(filter(self._is_respelled, matches))
        for cell, line in zip(cells, lines) if respelled else ():
            if cell in respelled:
                self._undecided[cell].append(line)
        keeps_matches = self.option == "where"
        return [(cell in matches) == keeps_matches or cell in respelled for cell in cells]

    def _is_respelled(self, cell: Any) -> bool:
        is_typed = matching_key(cell) in map(matching_key, self._typed)
        return is_typed and isinstance(cell, str) and cell.strip() not in self._typed

    def settle(self) -> set[int]:
        """Return the lines that were kept, and prove not to pass."""
        as_typed = {matching_key(cell) for cell in self._matched if text_of(cell) in self._typed}
        failing: set[int] = set()
        for cell, lines in self._undecided.items():
            is_match = matching_key(cell) not in as_typed
            if not is_match:
                del self._matched[cell]
            if is_match != (self.option == "where"):
                failing.update(lines)
        return failing

    def absent_values(self, *, names_data_sets: bool) -> list[str]:
        """Refuse a value that never occurs, since it is likely a typing error.

        An excluded data set only gets a note: a benchmark that was removed stays on that list.
        """
        found = set(map(matching_key, self._matched))
        notes: list[str] = []
        for value in (value for key, value in self._wanted.items() if key not in found):
            absence = f"{quoted(value)} never occurs in column {quoted(self.column.name)}"
            if not (names_data_sets and self.option == "exclude"):
                listed = ", ".join(map(quoted, islice(self._seen, _MOST_LISTED)))
                more = " and more" if len(self._seen) > _MOST_LISTED else ""
                raise DataError(
                    Note(Option(self.option), f": {absence}, which holds {listed}{more}.")
                )
            notes.append(Note(Option("exclude"), f": {absence}, so it had no effect."))
        return notes

    @property
    def has_matched(self) -> bool:
        return bool(self._matched)

    def __str__(self) -> str:
        values = " or ".join(quoted(text_of(cell)) for cell in islice(self._matched, _MOST_LISTED))
        more = " or others" if len(self._matched) > _MOST_LISTED else ""
        return (
            f"{quoted(self.column.name)} {'is' if self.option == 'where' else 'is not'} "
            f"{values}{more}"
        )


def row_filters(roles: KeyColumns, spec: Spec) -> list[RowFilter]:
    return [
        RowFilter(column, values, option)
        for option in ("where", "exclude")
        for column, (_, values) in zip(getattr(roles, option), getattr(spec, option))
    ]


class _FilledDown:
    """Gives a label that is written once to the rows under it, before a filter can remove it."""

    def __init__(self) -> None:
        self._above: Any = ""

    def __call__(self, cells: list[Any]) -> list[Any]:
        filled = list(
            accumulate(
                cells, lambda above, cell: cell if text_of(cell) else above, initial=self._above
            )
        )
        self._above = filled[-1]
        return filled[1:]


class Wanted(NamedTuple):
    """What to load of a table."""

    columns: Sequence[Column]
    watched: Sequence[Column]
    watched_rows: int  # how many of their first rows are enough
    filters: Sequence[RowFilter]
    splitting: Sequence[Column] = ()  # the columns whose entries name data sets
    written_once: Sequence[Column] = ()
    last_line: float = math.inf


def selected_rows(
    table: OpenTable, wanted: Wanted, spec: Spec, notes: list[str]
) -> tuple[Body, dict[Column, ColumnCells]]:
    """Load the rows that pass the filters.

    Return the columns, and the start of the watched ones.
    """
    body = Body(
        {column: ColumnCells() for column in wanted.columns}, lines := array("I"), table.unit
    )
    watched = {column: ColumnCells() for column in wanted.watched}
    fillers = {column: _FilledDown() for column in wanted.written_once}
    total = 0
    for chunk in table.chunks:
        if spec.row_limit and total >= spec.row_limit.rows:
            spec.row_limit.was_reached = True
            break
        total += len(chunk.lines)
        loading = [
            *body.cells.items(),
            *(watched.items() if len(lines) < wanted.watched_rows else ()),
        ]
        if wanted.filters:
            chunk = _filtered(chunk, wanted, fillers)
        if chunk.lines:
            lines.extend(chunk.lines)
            for column, cells in loading:
                cells.add(chunk.cells(column))
        check_size(len(lines), list(body.cells.values()))
    for row_filter in wanted.filters:
        notes += row_filter.absent_values(names_data_sets=row_filter.column in wanted.splitting)
    if failing := {line for row_filter in wanted.filters for line in row_filter.settle()}:
        kept = [line not in failing for line in lines]
        for cells in (*body.cells.values(), *watched.values()):
            cells.keep_only(kept)
        lines[:] = array("I", compress(lines, kept))
    notes += map(filled_down_note, wanted.written_once)
    if conditions := ", and ".join(str(one) for one in wanted.filters if one.has_matched):
        if not lines:
            raise DataError(f"There is no row in which {conditions}. Check the conditions.")
        notes.append(f"Kept {len(lines)} of {counted(total)}: those in which {conditions}.")
    notes += table.remarks(body)
    return body, watched


def _filtered(chunk: Chunk, wanted: Wanted, fillers: dict[Column, _FilledDown]) -> Chunk:
    filled = {column: fill(chunk.cells(column)) for column, fill in fillers.items()}

    def cells_of(column: Column) -> list[Any]:
        return filled[column] if column in filled else chunk.cells(column)

    verdicts = [f.keeps(cells_of(f.column), chunk.lines) for f in wanted.filters]
    kept = [line <= wanted.last_line and all(row) for line, *row in zip(chunk.lines, *verdicts)]
    return Chunk([*compress(chunk.lines, kept)], lambda column: [*compress(cells_of(column), kept)])
