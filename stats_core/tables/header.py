"""Which of the first rows are a title, names or values."""

from __future__ import annotations

from collections.abc import Sequence

from .cells import folded, is_value, text_of
from .grid import Row
from .numerals import is_number
from .request import Request


def find_header(rows: Sequence[Row], request: Request) -> int | None:
    """Return the position of the table's first row, below any title. None if there is no table."""
    widths = [row.filled for row in rows if row.filled > 1]
    if not widths:
        return None
    usual = max(set(widths), key=lambda width: (widths.count(width), width))
    # A header may leave its first column unnamed; a title fills only the first cell.
    wide_enough = [
        i for i, row in enumerate(rows) if row.filled > 1 or (usual == 2 and _lacks_first(rows, i))
    ]
    if request.group is not None and request.value is not None:
        wanted = {folded(text_of(name)) for name in (request.group, request.value)}
        for i in wide_enough:
            if wanted <= set(map(folded, rows[i].cells)):
                return i
    for i, row in enumerate(rows[2:]):
        if _is_import_ids(row):
            return i
    first = wide_enough[0]
    for following in wide_enough[1:]:
        if not _could_be_names(rows, following) or is_spanning(rows[first].cells, usual):
            break
        has_blank = rows[following].line - rows[first].line > following - first
        if has_blank or _is_set_apart(rows[first], rows[following], usual):
            first = following
    return first


def _lacks_first(rows: Sequence[Row], position: int) -> bool:
    """Tell whether the row's one cell stands over the second of the columns below it."""
    own, *below = (
        next(i for i, cell in enumerate(row.cells) if cell) for row in rows[position : position + 2]
    )
    return bool(below) and own > below[0]


def _is_set_apart(above: Row, below: Row, usual: int) -> bool:
    return (
        above.cells[0].startswith("#")
        or (", " in above.text and ", " not in below.text)
        or below.filled == usual != above.filled
        or below.filled > above.filled
    )


def is_spanning(names: Sequence[str], width: int) -> bool:
    """Tell whether two or more names each stand over the same number of columns, two or more."""
    starts = [i for i, name in enumerate(names) if name]
    if len(starts) < 2 or (span := starts[1] - starts[0]) < 2:
        return False
    evenly = starts == list(range(starts[0], starts[0] + span * len(starts), span))
    return evenly and width - span * len(starts) in (0, 1)


def is_data(rows: Sequence[Row]) -> bool:
    """Tell that the first row is data, by words that come again below it."""
    cells = rows[0].cells
    words = {cell for cell in cells if cell and not is_number(cell)}
    # Words alone, over numbers, are a header even so: files that were joined repeat theirs.
    over_numbers = any(is_number(cell) for row in rows[1:] for cell in row.cells)
    if over_numbers and not any(map(is_value, cells)):
        return False
    return bool(words) and words <= _repeated(rows, 0) | {"NA"}


def could_be_data(rows: Sequence[Row]) -> bool:
    """Tell whether the first row has a number over every column of numbers."""
    names = [rows[0].cells[i] for i in numeric_columns(rows[1:]) if i < len(rows[0].cells)]
    return any(map(is_number, names)) and all(map(is_value, names)) and _starts_level(rows)


def _starts_level(rows: Sequence[Row]) -> bool:
    """An empty corner above a full column marks a header."""
    corner, *below = (row.cells[0] for row in rows)
    return bool(corner) or not all(below) or not any(below)


def numeric_columns(rows: Sequence[Row]) -> list[int]:
    numbers = [0] * max((len(row.cells) for row in rows), default=0)
    for row in rows:
        for i, cell in enumerate(row.cells):
            numbers[i] += 1 if is_number(cell) else 0 if is_value(cell) else -1
    return [i for i, lead in enumerate(numbers) if lead > 0]


def further_header_rows(rows: Sequence[Row]) -> int:
    """Count the rows under the header that belong to it: Qualtrics' two, or units."""
    if len(rows) > 2 and _is_import_ids(rows[1]):
        return 2
    over_numbers = [rows[0].cells[i] for i in numeric_columns(rows[1:]) if i < len(rows[0].cells)]
    words = [cell for cell in over_numbers if cell]
    if not words or any(is_value(cell) or cell[0] in "<>#" for cell in words):
        return 0
    return int(len(words) > 1 or words[0][0] + words[0][-1] in ("()", "[]"))


def lacks_index_name(names: Sequence[str], body: Sequence[Row], delimiter: str) -> bool:
    """R and printed data frames give the row names no header cell at all."""
    longer = [row for row in body if len(row.cells) == len(names) + 1 and row.cells[-1]]
    firsts = [row.cells[0] for row in body]
    if 2 * len(longer) <= len(body) or len(set(firsts)) < len(firsts):
        return False
    if all(row.text.startswith('"') for row in body) and not any(map(is_number, firsts)):
        return True
    if all(cell.isascii() and cell.isdigit() for cell in firsts):
        quoted = all(row.text.startswith('"') for row in body)
        return delimiter != "," or quoted or firsts == list(map(str, range(1, len(firsts) + 1)))
    return delimiter != "," and not any(map(is_number, firsts))


def _could_be_names(rows: Sequence[Row], position: int) -> bool:
    names = [cell for cell in rows[position].cells if cell]
    valued = any(map(is_value, names))
    return not valued and len(set(names)) == len(names) and not _repeated(rows, position)


def _repeated(rows: Sequence[Row], position: int) -> set[str]:
    own = rows[position].cells
    return {a for row in rows[position + 1 :] for a, b in zip(own, row.cells) if a and a == b}


def _is_import_ids(row: Row) -> bool:
    """Tell the last of the three header rows that Qualtrics writes."""
    return all(cell.startswith('{"ImportId"') for cell in row.cells if cell)
