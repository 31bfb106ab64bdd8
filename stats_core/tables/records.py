"""Tables that come as rows: dicts, named tuples, plain lists, and database cursors."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, count, islice
from typing import Any, NamedTuple

from ..errors import DataError, quoted
from ..validation.containers import items_of
from ..validation.foreign import has
from .grid import SAMPLE_ROWS, Block
from .gridded import grid_table
from .request import Request
from .streaming import no_table, streamed_table
from .table import Table


def cursor_table(cursor: Any, request: Request, notes: list[str]) -> Table:
    if hasattr(cursor, "description") and cursor.description is None:
        raise DataError("The cursor holds no result. Execute a query first.")
    batches = iter(lambda: list(cursor.fetchmany(SAMPLE_ROWS)), [])

    names = (
        [field[0] for field in cursor.description]
        if hasattr(cursor, "description")
        else [*cursor.keys()]
    )
    rows = (_cursor_cells(row, names) for row in chain.from_iterable(batches))
    return streamed_table(names, _blocks(rows), request, "Row")._replace(labels_are_text=False)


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


def records_table(records: Iterable[Any], request: Request, notes: list[str]) -> Table:
    """The first records name the columns. Rows without names are read like those of a file."""
    if isinstance(records, csv.DictReader):
        _require_distinct(records.fieldnames or ())
    records = iter(records)
    first = list(islice(records, SAMPLE_ROWS))
    if not first:
        raise no_table(request)
    if _as_mapping(first[0]) is None:
        rows = (_cells(row, number) for number, row in enumerate(chain(first, records), 1))
        table = grid_table(_blocks(filter(None, rows)), request, notes, "Row")
    else:
        names = dict.fromkeys(key for record in first for key in _as_mapping(record) or ())
        blocks = _blocks(_by_name(chain(first, records), names, notes))
        header = [key.name if isinstance(key, _Repeated) else key for key in names]
        table = streamed_table(header, blocks, request, "Row")
    return table._replace(labels_are_text=False)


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
    records: Iterable[Any], names: dict[Any, None], notes: list[str]
) -> Iterator[list[Any]]:
    late: dict[Any, int] = {}
    for number, given in enumerate(records, 1):
        record = _as_mapping(given)
        if record is None or isinstance(record.get(None), list):  # csv.DictReader's extra cells
            raise DataError(
                f"Row {number}, {quoted(given)}, does not have one name for each cell, as the "
                "others do. Correct it or remove it."
            )
        if not record.keys() <= names.keys() and len(late) < 10:
            late.update((key, number) for key in record if key not in names and key not in late)
        yield [record.get(name, "") for name in names]
    notes += [
        f"Left out {quoted(key)}, which first occurs in row {row}." for key, row in late.items()
    ]


def _blocks(rows: Iterable[list[Any]]) -> Iterator[Block]:
    rows = iter(rows)
    for start in count(1, SAMPLE_ROWS):
        if not (batch := list(islice(rows, SAMPLE_ROWS))):
            return
        yield Block(range(start, start + len(batch)), batch)
