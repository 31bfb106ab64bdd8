"""From rows of cells, with whatever stands above and among them, to a `Table`."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, takewhile
from typing import Any

from ...advice import AS_IS, Note, Option, Question, Suggestion, asking
from ...data.samples import counted
from ...errors import quoted
from ...spec import Spec
from ..cells import folded, is_number, is_value, key_of, keys_of, quantity_of, rough_number, text_of
from ..table import (
    Batch,
    CellRange,
    Grid,
    OpenTable,
    Row,
    batch_of,
    has_rows,
    no_table,
    split_head,
    streamed_table,
    without_footer,
)
from ..values import with_lone_words
from .blocks import blanked, block_of_data, blocks_of, cropped, within_range
from .fixed_width import SPACINGS, realigned, without_gaps

_ROWS_JUDGED = 200


def grid_table(grid: Grid, spec: Spec, notes: list[str], *, lone: bool = False) -> OpenTable:
    """With `lone`, one column is a table too."""
    unit, delimiter = grid.unit, grid.delimiter
    area, head, rest = _part_to_read(grid, spec, notes)
    if spec.success is not None and max((row.filled for row in head), default=0) == 1:
        spec = with_lone_words(["".join(row.cells) for row in head], spec)
    head = _below_title(head, spec, notes, unit, lone)
    names, head = _names_and_body(head, spec, notes, unit)
    header_text, has_index = names.text, False
    cells = names.cells
    if any(cells) and lacks_index_name(cells, _uncommented(head), delimiter):
        cells, header_text, has_index = ["", *cells], "", True
    if not has_index:  # a workbook's rows end at their last cell, and so may a spanning header
        cells = cells + [""] * (_width(head, cells, unit) - len(cells))
    body: Iterable[Batch] = chain([batch_of(head)], rest)
    if not spec.as_is or any(is_hashed(row.cells[0]) and row.filled == 1 for row in head):
        body = without_comments(body, head, len(cells), notes)
    if delimiter in SPACINGS and spec.cell_range is None:
        body = realigned(body, header_text, delimiter, len(cells), spec)
    table = streamed_table(_spread(cells, head), body, spec, unit, area.left if area else 0)
    return table._replace(
        columns=[replace(c, is_index=has_index and not c.position) for c in table.columns],
        remarks=grid.remarks,
        delimiter=delimiter if grid.sheet is None else "",
        area=area or CellRange(names.line, 0, None, len(cells) - 1),
        is_cropped=area is not None,
        last_line=grid.last_line,
    )


def _part_to_read(
    grid: Grid, spec: Spec, notes: list[str]
) -> tuple[CellRange | None, list[Row], Iterator[Batch]]:
    """Return the range that is read, unless that is everything; its first rows; and the rest."""
    if grid.total_rows and not (spec.as_is or spec.footer):  # a footer may count that row
        grid = grid._replace(batches=blanked(grid.batches, grid.total_rows))
        rows = ", ".join(map(str, grid.total_rows))
        notes.append(f"Left out {rows}, which the workbook declares as a table's total row.")
    if spec.cell_range is not None:
        if grid.delimiter in SPACINGS:
            grid = grid._replace(batches=without_gaps(grid.batches, spec))
        given, batches = within_range(grid, spec, notes)
        return given, *split_head(without_footer(batches, spec.footer))
    head, rest = split_head(without_footer(grid.batches, spec.footer))
    if spec.as_is:
        return None, head, rest
    rows_follow, rest = has_rows(rest)
    from_header = [row for row in head if row.line >= (spec.header or 0)]
    area = block_of_data(
        blocks_of(from_header, grid.table_starts, rows_follow=rows_follow), spec, notes
    )
    if area is None:
        return None, head, rest
    return area, *split_head(cropped(chain([batch_of(head)], rest), area))


def _below_title(head: list[Row], spec: Spec, notes: list[str], unit: str, lone: bool) -> list[Row]:
    if spec.header:
        head = [row for row in head if row.line >= spec.header]
        if head and head[0].line != spec.header:
            problem = f"The header cannot be {unit.lower()} {spec.header}: that line is empty."
            raise asking(Question, problem, [Suggestion({"header": head[0].line})])
    start = find_header(head[:_ROWS_JUDGED], spec)
    if lone and head and start is None:
        start = _start_of_one_column(head, spec)
    if start is None or (start + 1 >= len(head) and not (lone or spec.rows)):
        raise no_table(spec)
    if spec.header == 0 and not (lone or spec.as_is):
        start = sum(1 for _ in takewhile(partial(_is_title, spec=spec), head[:-1]))
    elif spec.header is not None:
        return head
    if start:
        notes.append(
            Note(
                f"Skipped the text above {unit.lower()} {head[start].line} as a title. If the "
                "header is elsewhere, give ",
                Option("header"),
                ".",
            )
        )
    return head[start:]


def _is_title(row: Row, spec: Spec) -> bool:
    return row.filled == 1 and not _is_lone_value(row, spec)


def _start_of_one_column(head: Sequence[Row], spec: Spec) -> int:
    """Return the position of the last row of words above the values, if there is one."""
    values = (i for i, row in enumerate(head) if _is_lone_value(row, spec))
    return max(next(values, 1) - 1, 0)


def _is_lone_value(row: Row, spec: Spec) -> bool:
    cell = "".join(row.cells)
    return is_value(cell) or key_of(cell) in keys_of([*(spec.levels or ()), *spec.missing_values])


def _names_and_body(
    head: list[Row], spec: Spec, notes: list[str], unit: str
) -> tuple[Row, list[Row]]:
    first, *body = head
    if spec.header is None and body and is_hashed(first.cells[0]) and not _has_number(first):
        widths = [len(row.cells) for row in _uncommented(body)] or [0]
        names = unhashed_names(first.cells, max(set(widths), key=widths.count))
        if names is None and not any(map(is_hashed, (row.cells[0] for row in body[:1]))):
            notes.append(f"Skipped {unit.lower()} {first.line}, a remark.")
            return _names_and_body(body, spec, notes, unit)
        first = first._replace(cells=names or first.cells, text=first.text.replace("#", " ", 1))
    elif spec.header == 0 or (spec.header is None and _is_headless(head, spec, unit)):
        if spec.header is None and max(row.filled for row in head) > 1:
            notes.append(f"{unit} {first.line} is data, so the columns are named by number.")
        width = max(len(row.cells) for row in head) if spec.rows else len(first.cells)
        return first._replace(cells=[""] * width, text=""), head
    further = further_header_rows(_uncommented(body[:_ROWS_JUDGED])) if len(body) > 2 else 0
    if further and not is_hashed(body[0].cells[0]):
        lines = " and ".join(str(row.line) for row in body[:further])
        notes.append(
            f"Took {unit.lower()}{'s' if further > 1 else ''} {lines} as part of the header."
        )
        return first, body[further:]
    return first, body


def _is_headless(head: list[Row], spec: Spec, unit: str) -> bool:
    """Ask where the first row could be names or values."""
    rows = [head[0], *_uncommented(head[1:_ROWS_JUDGED])]
    if max(row.filled for row in rows) == 1:
        have_units = all(quantity_of("".join(row.cells)) for row in rows[:2])
        return have_units or _is_lone_value(rows[0], spec)
    if is_data(rows) or (len(rows) == 1 and _has_number(rows[0])):
        return True
    if not could_be_data(rows) or _are_evident_names(rows, spec):
        return False
    if spec.as_is:
        return True
    number = next(filter(is_number, rows[0].cells))
    suggestions = [
        Suggestion({"header": 0}, "it is a value"),
        Suggestion({"header": rows[0].line}, "it is a name"),
    ]
    problem = f"{unit} {rows[0].line} holds the number {quoted(number)}: is it a name or a value?"
    raise asking(
        Question, problem, [*(suggestions[::-1] if _stands_out(rows) else suggestions), AS_IS]
    )


def _are_evident_names(rows: Sequence[Row], spec: Spec) -> bool:
    """Years or doses may name columns: if the user has used them so, or the layout is given."""
    words = [key_of(cell) for cell in rows[0].cells if not is_value(cell)]
    if keys_of([spec.group, spec.value, *(spec.columns or ())]) & set(words):
        return True
    return (spec.wide or spec.columns is not None) and _stands_out(rows)


def _stands_out(rows: Sequence[Row]) -> bool:
    """Tell whether the first row's numbers are in order, and lie well outside all the others."""
    first, *others = ([x for x in map(rough_number, row.cells) if x is not None] for row in rows)
    values = [x for row in others for x in row]
    low = min(values)
    high = max(values)
    outside = all(x < low or x > high for x in first)
    return outside and first == sorted(set(first)) and all(x % 1 == 0 for x in first)


def _has_number(row: Row) -> bool:
    return any(map(is_number, row.cells))


def _uncommented(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if not is_hashed(row.cells[0])] or list(rows)


def _width(body: Sequence[Row], names: Sequence[str], unit: str) -> int:
    widest = max((len(row.cells) for row in _uncommented(body)), default=0)
    return widest if unit == "Row" or is_spanning(names, widest) else len(names)


def _spread(names: list[str], body: Sequence[Row]) -> list[str]:
    """Give a name that is written once to each of the columns under it."""
    width = max((row.filled for row in body), default=0)
    if not is_spanning(names, width):
        return names
    starts = [i for i, name in enumerate(names) if name]
    span = starts[1] - starts[0]
    spread = list(names)
    for start in starts:
        spread[start : start + span] = [names[start]] * span
    return spread[: len(names)]


def find_header(rows: Sequence[Row], spec: Spec) -> int | None:
    """Return the position of the table's first row, below any title. None if there is no table."""
    widths = [row.filled for row in rows if row.filled > 1]
    if not widths:
        return None
    usual = max(set(widths), key=lambda width: (widths.count(width), width))
    # A header may leave its first column unnamed; a title fills only the first cell.
    wide_enough = [
        i for i, row in enumerate(rows) if row.filled > 1 or (usual == 2 and _lacks_first(rows, i))
    ]
    if spec.group is not None and spec.value is not None:
        wanted = {folded(text_of(name)) for name in (spec.group, spec.value)}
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
    first, *below = (
        next(i for i, cell in enumerate(row.cells) if cell) for row in rows[position : position + 2]
    )
    return bool(below) and first > below[0]


def _is_set_apart(above: Row, below: Row, usual: int) -> bool:
    return (
        above.cells[0].startswith("#")
        or (", " in above.text and ", " not in below.text)
        or (below.filled == usual and above.filled != usual)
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
            if is_number(cell):
                numbers[i] += 1
            elif not is_value(cell):
                numbers[i] -= 1
    return [i for i, lead in enumerate(numbers) if lead > 0]


def further_header_rows(rows: Sequence[Row]) -> int:
    """Count the rows under the header that belong to it: Qualtrics' two, or units."""
    if len(rows) > 2 and _is_import_ids(rows[1]):
        return 2
    over_numbers = [rows[0].cells[i] for i in numeric_columns(rows[1:]) if i < len(rows[0].cells)]
    words = [cell for cell in over_numbers if cell]
    if not words or any(is_value(cell) or cell[0] in "<>#" for cell in words):
        return 0
    is_bracketed = words[0][0] + words[0][-1] in ("()", "[]")
    return int(len(words) > 1 or is_bracketed or set(rows[0].cells) <= {"", "-", "–", "—"})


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
    cells = rows[position].cells
    return {a for row in rows[position + 1 :] for a, b in zip(cells, row.cells) if a and a == b}


def _is_import_ids(row: Row) -> bool:
    """Tell the last of the three header rows that Qualtrics writes."""
    return all(cell.startswith('{"ImportId"') for cell in row.cells if cell)


def is_hashed(cell: Any) -> bool:
    """A spreadsheet's errors, such as #N/A and #DIV/0!, start with the same sign."""
    if not isinstance(cell, str) or not (text := cell.strip()).startswith("#"):
        return False
    return not (is_value(text) or (text.isupper() and text[-1] in "!?"))


def is_commented_label(label: Any, labels: Collection[Any]) -> bool:
    return is_hashed(label) and label.strip().lstrip("# ") in labels


def unhashed_names(names: list[str], width: int) -> list[str] | None:
    """Return the header without its #, or None if the line is a remark and fits no header."""
    first, *rest = names
    if not is_hashed(first) or any(map(is_hashed, rest)):
        return names
    if len(names) == width:
        return [first.lstrip("# ") or first, *rest]
    return rest if first.strip("#") == "" and len(rest) == width else None


def without_comments(
    blocks: Iterable[Batch], sample: Sequence[Row], width: int, notes: list[str]
) -> Iterator[Batch]:
    plain = [row for row in sample if not is_hashed(row.cells[0])]
    numeric = numeric_columns(plain or sample)
    labels = {row.cells[0] for row in plain}

    def is_comment(row: list[Any]) -> bool:
        cells = list(map(text_of, row))
        values = [cells[i] for i in numeric if i < len(cells)]
        misfit = len(cells) < min(width, 2) or any(cells[width:]) or not all(map(is_value, values))
        remark = cells[0][1:2] in ("", " ") and not any(map(is_number, cells))
        return misfit or remark or is_commented_label(cells[0], labels)

    skipped = 0
    for block in blocks:
        if not block.texts or "#" in "".join(block.texts) or not block.texts[0]:
            kept = [not (is_hashed(row[0]) and is_comment(row)) for row in block.rows]
            skipped += kept.count(False)
            block = block.only(kept)
        yield block
    notes += comment_notes(skipped)


def comment_notes(count: int) -> list[str]:
    return [f"Left out {counted(count)} commented out with #."] if count else []
