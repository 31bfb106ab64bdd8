"""Tables that come as columns: frames, structured arrays, and mappings of name to column."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import labels_of, plain_label
from ..validation.foreign import (
    frame_columns,
    has,
    indexes_differ,
    is_unnamed_index,
    ordered_categories,
    stored_index,
    unwrapped,
)
from .grid import SAMPLE_ROWS
from .streaming import check_size, column_at
from .table import Body, Cells, Column, Table

_CHUNK = 8192
_INDEXES_DIFFER = "The series have different indexes. Their rows were matched by position."


def frame_table(source: Any, notes: list[str]) -> Table:
    index = _index_columns(source)
    others = frame_columns(source) or source.items()
    pairs = [*index, *(pair for pair in others if not is_unnamed_index(pair[0]))]
    names = [plain_label(name) for name, _ in pairs]
    held = [_sliceable(column, name) for name, column in pairs]
    if not any(map(len, held)):
        raise DataError("The table has no rows. Check the query or the filter that made it.")
    length = max(map(len, held))

    def cells_of(position: int, stop: int) -> list[Any]:
        own = held[position]
        part = own.iloc[:stop] if has(own, "iloc") else own[:stop]
        cells = labels_of(part, f"Column {quoted(names[position])}")
        return [*cells, *[""] * (stop - len(cells))]

    def load(wanted: Sequence[Column]) -> Body:
        cells = {column: Cells() for column in wanted}
        check_size(length, list(cells.values()))
        if indexes_differ(*(held[c.position] for c in wanted)):
            notes.append(_INDEXES_DIFFER)
        for column, own in cells.items():
            whole = cells_of(column.position, length)
            for start in range(0, length, _CHUNK):
                own.add(whole[start : start + _CHUNK])
        return Body(cells, range(1, length + 1), "Row")

    columns = [
        replace(
            column_at(i, name, cells_of(i, min(length, SAMPLE_ROWS))),
            order=ordered_categories(held[i]),
            is_index=i < len(index),
        )
        for i, name in enumerate(names)
    ]
    return Table(columns, load, labels_are_text=False, is_ragged=min(map(len, held)) < length)


def _index_columns(frame: Any) -> list[tuple[Any, Any]]:
    """Return the levels of a pandas index as columns, unless it only counts the rows."""
    if stored := stored_index(frame):
        return stored
    if not has(frame, "index", "reindex"):
        return []
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    return [(own.name, own) for own in levels if own.name is not None or own.dtype.kind not in "iu"]


def _sliceable(column: Any, name: Any) -> Any:
    column = unwrapped(column)
    is_array = has(column, "dtype") or has(column, "to_pylist")
    if isinstance(column, (list, tuple, range)) or (is_array and getattr(column, "ndim", 1) == 1):
        return column
    if isinstance(column, str) or not has(column, "__iter__"):
        raise DataError(
            f"Column {quoted(name)} is {quoted(column)}, not a collection of cells. Give a mapping "
            "of name to column, or a list of rows."
        )
    return labels_of(column, f"Column {quoted(name)}")
