"""Tables in memory: frames, mappings of name to column, records and database cursors."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count, islice
from typing import Any, NamedTuple

from ...data.validation.containers import items_of, labels_of, plain_label
from ...data.validation.foreign import (
    frame_columns,
    has,
    indexes_differ,
    is_unnamed_index,
    ordered_categories,
    stored_index,
    unwrapped,
)
from ...errors import DataError, StatsError, quoted
from ...spec import Spec
from ..cells import UNREADABLE, folded
from ..options import refuse_unused, unused_notes
from ..table import (
    SAMPLE_ROWS,
    Batch,
    Body,
    Chunk,
    Grid,
    OpenTable,
    column_at,
    no_table,
    streamed_table,
)
from .header import grid_table
from .nested import asked_names, flattened, is_nested

_CHUNK = 8192
_MOST_NESTED = 200  # fields that no role names
_INDEXES_DIFFER = "The series have different indexes. Their rows were matched by position."


def frame_table(source: Any) -> OpenTable:
    index = _index_columns(source)
    others = frame_columns(source) or source.items()
    pairs = [*index, *(pair for pair in others if not is_unnamed_index(pair[0]))]
    names = [plain_label(name) for name, _ in pairs]
    held = [_sliceable(column, name) for name, column in pairs]
    if not any(map(len, held)):
        raise DataError("The table has no rows. Check the query or the filter that made it.")
    length = max(map(len, held))

    def cells_of(position: int, start: int, stop: int) -> list[Any]:
        column = held[position]
        part = column.iloc[start:stop] if has(column, "iloc") else column[start:stop]
        try:
            cells = labels_of(part, f"Column {quoted(names[position])}")
        except StatsError:
            raise
        except (OverflowError, ValueError) as error:  # such as a date beyond Python's years
            fault = (
                f"{UNREADABLE}Python cannot hold a cell of this column ({error}). Cast it to text."
            )
            return [fault] * (stop - start)
        return [*cells, *[""] * (stop - start - len(cells))]

    def chunk_from(start: int) -> Chunk:
        stop = min(start + _CHUNK, length)
        return Chunk(
            range(start + 1, stop + 1), lambda column: cells_of(column.position, start, stop)
        )

    def remarks(body: Body) -> list[str]:
        return [_INDEXES_DIFFER] if indexes_differ(*(held[c.position] for c in body.cells)) else []

    sample_size = min(length, SAMPLE_ROWS)
    columns = [
        replace(
            column_at(i, name, cells_of(i, 0, sample_size)),
            order=ordered_categories(held[i]),
            is_index=i < len(index),
        )
        for i, name in enumerate(names)
    ]
    return OpenTable(
        columns,
        chunks=map(chunk_from, range(0, length, _CHUNK)),
        sample_lines=range(1, sample_size + 1),
        unit="Row",
        remarks=remarks,
        labels_are_text=False,
        is_ragged=min(map(len, held)) < length,
    )


def _index_columns(frame: Any) -> list[tuple[Any, Any]]:
    """Return the levels of a pandas index as columns, unless it only counts the rows."""
    if stored := stored_index(frame):
        return stored
    if not has(frame, "index", "reindex"):
        return []
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    return [
        (level.name, level)
        for level in levels
        if level.name is not None or level.dtype.kind not in "iu"
    ]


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


def cursor_table(cursor: Any, spec: Spec) -> OpenTable:
    """A relation of DuckDB serves as a cursor, though some versions can only fetch all rows."""
    if hasattr(cursor, "description") and cursor.description is None:
        raise DataError("The cursor holds no result. Execute a query first.")
    if not (hasattr(cursor, "description") or hasattr(cursor, "keys")):
        raise DataError(
            "The result has one value to a row, and no named columns. Select a column of labels "
            "and one of values, and leave out .scalars()."
        )
    if hasattr(cursor, "fetchmany"):
        batches = iter(lambda: list(cursor.fetchmany(SAMPLE_ROWS)), [])
    else:
        batches = iter([cursor.fetchall()])

    names = (
        [field[0] for field in cursor.description]
        if hasattr(cursor, "description")
        else [*cursor.keys()]
    )
    rows = (_cursor_cells(row, names) for row in chain.from_iterable(batches))
    return streamed_table(names, _batches(rows), spec, "Row")._replace(labels_are_text=False)


def _cursor_cells(row: Any, names: Sequence[Any]) -> list[Any]:
    if not isinstance(row, Mapping):
        return list(row)
    _require_distinct(names)
    return list(row.values())


def _require_distinct(names: Sequence[Any]) -> None:
    if len(set(names)) < len(names):
        repeated = next(name for name in names if names.count(name) > 1)
        raise DataError(
            f"Two columns are called {quoted(repeated)}, and rows that are dicts keep only one. "
            "Give each column its own name, or give the rows as tuples."
        )


def records_table(
    records: Iterable[Any], spec: Spec, notes: list[str], path: str = ""
) -> OpenTable:
    """The first records name the columns. Rows without names are read like those of a file.

    `path` is where the records lie in their document. A column may be called by it too.
    """
    if isinstance(records, csv.DictReader):
        _require_distinct(records.fieldnames or ())
    records = iter(records)
    first = list(islice(records, SAMPLE_ROWS))
    if not first:
        raise no_table(spec)
    if _as_mapping(first[0]) is None:
        rows = (_cells(row, number) for number, row in enumerate(chain(first, records), 1))
        table = grid_table(Grid(_batches(rows), "Row"), spec, notes)
    else:
        refuse_unused(spec, "records with names", "cell_range")
        notes += unused_notes(spec, "records with names", "header", "footer")
        table = _named_table(first, records, spec, notes, path)
    return table._replace(labels_are_text=False)


def _named_table(
    first: list[Any], rest: Iterator[Any], spec: Spec, notes: list[str], path: str
) -> OpenTable:
    sample = [_as_mapping(record) or {} for record in first]
    top_level = {key for record in sample for key in record}
    is_flat = not any(map(is_nested, sample))
    seen = dict.fromkeys(
        key for record in sample for key in (record if is_flat else flattened(record))
    )
    asked = asked_names(spec)

    def name_of(key: Any) -> Any:
        if path and folded(f"{path}.{key}") in asked:
            return f"{path}.{key}"
        return key.name if isinstance(key, _Repeated) else key

    # Mappings that are keyed by ids would make endless columns.
    unasked = [key for key in seen if key not in top_level and folded(name_of(key)) not in asked]
    ignored = set(unasked[_MOST_NESTED:])
    keys = [key for key in seen if key not in ignored]
    rows = _by_name(chain(first, rest), keys, seen, notes, is_flat=is_flat)
    table = streamed_table(list(map(name_of, keys)), _batches(rows), spec, "Row")
    columns = [replace(c, is_nested=key not in top_level) for c, key in zip(table.columns, keys)]
    return table._replace(columns=columns)


class _Repeated(NamedTuple):
    """The key of a column whose name an earlier one has, as after a join."""

    name: Any
    position: int


def _as_mapping(record: Any) -> Mapping[Any, Any] | None:
    if isinstance(record, Mapping):
        if not isinstance(record, dict):
            _require_distinct(list(record))
        return record
    if has(record, "_fields"):
        names = record._fields
    elif has(record, "_asdict"):
        return dict(record._asdict())
    elif has(record, "keys"):
        names = record.keys()
    else:
        return None
    cells: dict[Any, Any] = {}
    for position, (name, cell) in enumerate(zip(names, record)):
        cells[_Repeated(name, position) if name in cells else name] = cell
    return cells


def _cells(row: Any, number: int) -> list[Any]:
    if isinstance(row, (str, Mapping)) or not has(row, "__iter__"):
        raise DataError(
            f"Row {number} is {quoted(row)}. Give every row as a list, or every row as a dict."
        )
    return list(items_of(row, f"Row {number}"))


def _by_name(
    records: Iterable[Any],
    keys: Sequence[Any],
    names: dict[Any, None],
    notes: list[str],
    *,
    is_flat: bool,
) -> Iterator[list[Any]]:
    """Yield the cells under `keys`. `names` holds all that the first records have."""
    late: dict[Any, int] = {}
    for number, given in enumerate(records, 1):
        record = _as_mapping(given)
        if record is None or isinstance(record.get(None), list):  # csv.DictReader's extra cells
            raise DataError(
                f"Row {number}, {quoted(given)}, does not have one name for each cell, as the "
                "others do. Correct it or remove it."
            )
        if not is_flat:
            record = flattened(record)
        if not record.keys() <= names.keys() and len(late) < 10:
            late.update((key, number) for key in record if key not in names and key not in late)
        yield [record.get(name, "") for name in keys]
    notes += [
        f"Left out {quoted(key)}, which first occurs in row {row}." for key, row in late.items()
    ]


def _batches(rows: Iterable[list[Any]]) -> Iterator[Batch]:
    rows = iter(rows)
    for start in count(1, SAMPLE_ROWS):
        if not (batch := list(islice(rows, SAMPLE_ROWS))):
            return
        yield Batch(range(start, start + len(batch)), batch).only(list(map(bool, batch)))
