"""The part of a sheet that is read: a range that was given, or the block that holds the data.

Blocks lie apart by empty columns, or by a blank row that a new header follows.
"""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, dropwhile
from typing import Any, NamedTuple

from ...advice import AS_IS, Note, Option, Question, Suggestion, asking
from ...errors import quoted
from ...spec import Spec
from .. import limits
from ..cells import (
    folded,
    is_number,
    is_unsaved_formula,
    is_value,
    key_of,
    keys_of,
    rough_number,
    text_of,
)
from ..infer.evidence import CENTERS, OTHERS, SPREADS, TOTALS, words_in
from ..infer.totals import are_anova_summaries
from ..options import finds_its_columns
from ..table import (
    Batch,
    CellRange,
    Grid,
    Row,
    batch_of,
    column_position,
    first_batches,
    has_rows,
    split_head,
)

_RANGE = re.compile(r"([A-Z]{0,3})([1-9]\d{0,7})?:([A-Z]{0,3})([1-9]\d{0,7})?", re.ASCII)
_MOST_LISTED = 8
_ROWS_JUDGED = 30
_ROWS_OF_A_T_TEST = range(7, 14)
# What spreadsheets and their users call the results that they put beside the data.
_RESULTS = TOTALS | CENTERS | SPREADS | OTHERS - {"n"} | {"observations"}
_SYMBOLS = words_in("ss df ms f p t n")  # which are also units, elements and the like
_BESIDE_SYMBOLS = words_in("value stat statistic crit critical one two tail")


class Block(NamedTuple):
    """`rows` hold only the block's own cells."""

    area: CellRange
    rows: list[Row]

    @property
    def width(self) -> int:
        return self.area.right - self.area.left + 1

    @property
    def header(self) -> Row:
        """The first row below any title."""
        return next((row for row in self.rows if row.filled > 1), self.rows[0])

    def __str__(self) -> str:
        names = [cell for cell in self.header.cells if cell]
        more = ", …" if len(names) > _MOST_LISTED else ""
        return f"{self.area} ({', '.join(map(quoted, names[:_MOST_LISTED]))}{more})"


def parsed_range(text: str) -> CellRange | None:
    """Read B2:E9, B2:E, B:E or 2:9. Return None for anything else."""
    match = _RANGE.fullmatch(text.strip().upper().replace("$", ""))
    if match is None:
        return None
    left, top, right, bottom = match.groups()
    if bool(left) != bool(right) or not (left or top):
        return None
    area = CellRange(
        top=int(top or 1),
        left=column_position(left or "A"),
        bottom=int(bottom) if bottom else None,
        right=column_position(right) if right else limits.MOST_COLUMNS,
    )
    return area if area.left <= area.right and area.top <= (area.bottom or area.top) else None


def cropped(batches: Iterable[Batch], area: CellRange) -> Iterator[Batch]:
    """Yield the rows that hold anything within the area, and read no further than its end."""
    bottom = area.bottom or math.inf
    for batch in batches:
        rows = [row[area.left : area.right + 1] for row in batch.rows]
        kept = [
            area.top <= line <= bottom and is_filled(row) for line, row in zip(batch.lines, rows)
        ]
        yield batch._replace(rows=rows).only(kept)
        if batch.lines and batch.lines[-1] >= bottom:
            return


def blanked(batches: Iterable[Batch], areas: Sequence[CellRange]) -> Iterator[Batch]:
    """Empty the cells in these areas, each of which is one row."""
    for batch in batches:
        for area in areas:
            if area.top in batch.lines:
                row = batch.rows[batch.lines.index(area.top)]
                row[area.left : area.right + 1] = [""] * len(row[area.left : area.right + 1])
        yield batch.only(list(map(is_filled, batch.rows)))


def is_filled(row: Sequence[Any]) -> bool:
    """None is a cell that holds an error."""
    return any(map(text_of, row)) or None in row


def within_range(grid: Grid, spec: Spec, notes: list[str]) -> tuple[CellRange, Iterable[Batch]]:
    """Return the range that was asked for, and its cells."""
    assert spec.cell_range is not None
    head, rest = split_head(grid.batches)
    rows_follow, rest = has_rows(rest)
    area = parsed_range(spec.cell_range)
    fault = "is no range such as B2:E9, or B2:E to run to the end"
    if area is not None:
        inside = cropped(chain([batch_of(head)], rest), area)
        first = first_batches(inside)
        if any(batch.rows for batch in first):
            notes.append(f"Read only the cells {spec.cell_range.strip().upper()}.")
            if grid.unit == "Line" and any("\n" in cell for row in head for cell in row.cells):
                notes.append(
                    "A cell runs over several lines, and the range counts lines, not rows."
                )
            return area, chain(first, inside)
        fault = "is empty"
    problem = Note(Option("cell_range"), f" {quoted(spec.cell_range)} {fault}.")
    raise _which_block(problem, blocks_of(head, grid.table_starts, rows_follow=rows_follow), spec)


def block_of_data(blocks: Sequence[Block], spec: Spec, notes: list[str]) -> CellRange | None:
    """Return where the data stand, or None if the sheet is one table. Ask if that is unclear."""
    if len(blocks) < 2:
        return None
    candidates = blocks
    if spec.header:
        candidates = [block for block in blocks if block.area.top == spec.header]
    names = spec.column_names
    if names:
        candidates = [block for block in candidates if finds_its_columns(spec, _names_in(block))]
    if len(candidates) > 1 or not names:
        data = [block for block in candidates if _could_be_data(block, spec)]
        candidates = data or list(filter(_holds_summaries, candidates))
    if not candidates:
        return None
    if len(candidates) > 1:
        raise _which_block("Which table should be read?", candidates, spec)
    (chosen,) = candidates
    others = [str(block.area) for block in blocks if block is not chosen]
    more = f" and {len(others) - _MOST_LISTED} more" if len(others) > _MOST_LISTED else ""
    notes.append(
        Note(
            f"Read the table in {chosen.area}, and left out the cells in "
            f"{', '.join(others[:_MOST_LISTED])}{more}. To choose others, give ",
            Option("cell_range"),
            ".",
        )
    )
    return chosen.area


def _which_block(problem: str, blocks: Sequence[Block], spec: Spec) -> Question:
    likeliest = sorted(
        blocks, key=lambda block: (_holds_results(block), -_count_values(block, spec))
    )
    listed = likeliest[:_MOST_LISTED]
    suggestions = [Suggestion({"cell_range": str(block.area)}) for block in listed]
    if spec.cell_range is None:
        suggestions.append(AS_IS._replace(meaning="all of it is one table"))
    found = (
        f"There are cells in {'; '.join(map(str, listed))}." if listed else "There are no cells."
    )
    return asking(Question, Note(problem, f" {found}"), suggestions)


def _names_in(block: Block) -> set[str]:
    by_position = {f"column {i + 1}" for i in range(block.area.left, block.area.right + 1)}
    return by_position | {folded(cell) for row in block.rows[:_ROWS_JUDGED] for cell in row.cells}


def _count_values(block: Block, spec: Spec) -> int:
    levels = keys_of(spec.levels or ())
    return sum(
        is_number(cell) or is_unsaved_formula(cell) or bool(levels and key_of(cell) in levels)
        for row in block.rows
        for cell in row.cells
    )


def _could_be_data(block: Block, spec: Spec) -> bool:
    """A remark, a list of settings and a spreadsheet's own results cannot."""
    rows = [row for row in block.rows if row.filled > 1 or block.width == 1]
    words = [row.cells[0] for row in rows if not is_value(row.cells[0])]
    is_settings = block.width == 2 and len(set(words)) == len(rows)
    is_large_enough = len(rows) > 2 and _count_values(block, spec) > 3
    return is_large_enough and not is_settings and not _holds_results(block)


def _holds_results(block: Block) -> bool:
    """Tell by the names of statistics, across the header or down the first column, or by shape."""
    if _starts_a_t_test(block.rows, 0) or _holds_summaries(block):
        return True
    for cells in (block.header.cells, [row.cells[0] for row in block.rows]):
        names = [cell for cell in cells if cell]
        statistics = sum(map(_names_a_result, names))
        if statistics > 1 and 2 * statistics > len(names):
            return True
    return False


def _names_a_result(name: str) -> bool:
    """A symbol counts in "P-value" and "F crit", but not in "soil P" or "time (ms)"."""
    words = words_in(name)
    return bool(words & _RESULTS or (words & _SYMBOLS and words <= _SYMBOLS | _BESIDE_SYMBOLS))


def _starts_a_t_test(rows: Sequence[Row], column: int) -> bool:
    """Tell a spreadsheet's test of two samples, in any language.

    Under its names, three or four rows have a number for each sample, and the others have one.
    """
    named = [row.cells[column : column + 3] for row in rows if any(row.cells[column : column + 1])]
    if len(named) not in _ROWS_OF_A_T_TEST or any(is_number(cells[0]) for cells in named):
        return False
    numbers = "".join(str(sum(map(is_number, cells))) for cells in named)
    return bool(re.fullmatch("0?2{3,4}1{3,}", numbers))


def _holds_summaries(block: Block) -> bool:
    rows = [list(map(rough_number, row.cells)) for row in block.rows[:_ROWS_JUDGED]]
    return are_anova_summaries([row for row in rows if row[-1:] != [None]])


def blocks_of(rows: list[Row], table_starts: Collection[int], *, rows_follow: bool) -> list[Block]:
    """Cut across and down in turn, until no piece can be cut. They come in reading order.

    If more rows follow these, the lowest blocks run on to the end.
    """
    if not rows:
        return []
    right = max(len(row.cells) for row in rows) - 1
    pending, blocks = [Block(CellRange(rows[0].line, 0, rows[-1].line, right), rows)], []
    while pending:
        pieces = _side_by_side(pending.pop())
        if len(pieces) == 1:
            pieces = _stacked(pieces[0], table_starts)
        if len(pieces) == 1:
            blocks += pieces
        else:
            pending += pieces
    if rows_follow:
        blocks = [
            block
            if any(_lies_under(other.area, block.area) for other in blocks)
            else block._replace(area=block.area._replace(bottom=None))
            for block in blocks
        ]
    return sorted(blocks, key=lambda block: (block.area.top, block.area.left))


def _lies_under(lower: CellRange, upper: CellRange) -> bool:
    return lower.top > upper.top and lower.left <= upper.right and upper.left <= lower.right


def _side_by_side(block: Block) -> list[Block]:
    used = {i for row in block.rows for i, cell in enumerate(row.cells) if cell}
    tests = {i for i in used if _starts_a_t_test(block.rows, i)}  # which may follow without a gap
    starts = sorted(i for i in used if i - 1 not in used or i in tests)
    ends = sorted(i for i in used if i + 1 not in used or i + 1 in tests)
    if (starts, ends) == ([0], [block.width - 1]):
        return [block]
    strips = [_columns_of(block, start, end) for start, end in zip(starts, ends)]
    spans = [(starts[0], ends[0])]
    for earlier, strip, start, end in zip(strips, strips[1:], starts[1:], ends[1:]):
        if tests.isdisjoint([spans[-1][0], start]) and _are_one_table(earlier, strip):
            start, _ = spans.pop()
        spans.append((start, end))
    return [_columns_of(block, start, end) for start, end in spans]


def _columns_of(block: Block, first: int, last: int) -> Block:
    rows = [row._replace(cells=row.cells[first : last + 1]) for row in block.rows]
    rows = [row for row in rows if any(row.cells)]
    left = block.area.left
    return Block(CellRange(rows[0].line, left + first, rows[-1].line, left + last), rows)


def _are_one_table(left: Block, right: Block) -> bool:
    """One column is no table by itself, so it joins a neighbour that starts or ends with it."""
    start_together = bool(_edge(left.rows) & _edge(right.rows))
    end_together = bool(_edge(left.rows[::-1]) & _edge(right.rows[::-1]))
    if min(left.width, right.width) == 1:
        return start_together or end_together
    return start_together and end_together


def _edge(rows: Sequence[Row]) -> set[int]:
    """Return the lines at which a table may begin: a title or footnote need not belong to it."""
    lines = set()
    for row in rows[:_ROWS_JUDGED]:
        lines.add(row.line)
        if not _is_remark(row):
            break
    return lines


def _is_remark(row: Row) -> bool:
    return row.filled == 1 and not is_number("".join(row.cells))


def _stacked(block: Block, table_starts: Collection[int]) -> list[Block]:
    rows, starts = block.rows, [0]
    for i in range(1, len(rows)):
        follows_blank = rows[i].line > rows[i - 1].line + 1
        if rows[i].line in table_starts or (
            follows_blank and _starts_a_table(rows[i : i + _ROWS_JUDGED], rows[starts[-1] : i])
        ):
            starts.append(i)
    pieces = [rows[start:stop] for start, stop in zip(starts, [*starts[1:], len(rows)])]
    return [
        Block(block.area._replace(top=piece[0].line, bottom=piece[-1].line), piece)
        for piece in pieces
    ]


def _is_named(row: Row) -> bool:
    return not is_value(row.cells[0])


def _starts_a_table(below: Sequence[Row], above: Sequence[Row]) -> bool:
    """Tell a new header, which may have a title, under rows that were a table already."""
    header, *body = [*dropwhile(_is_remark, below)] or [below[0]]
    earlier_header, *earlier_body = [*dropwhile(_is_remark, above[:_ROWS_JUDGED])] or [above[0]]
    if not body or not earlier_body or header.cells[0].startswith("#"):
        return False
    has_values = any(cell and is_value(cell) for cell in header.cells)
    is_repeated = header.cells[1:] == earlier_header.cells[1:]
    if is_repeated and all(row.cells[1:] != header.cells[1:] for row in (*earlier_body, body[0])):
        return header.filled > 2 or not has_values
    # Numbers can name columns too. The corner is then blank, above the names of the rows.
    if (
        not header.cells[0]
        and header.filled > 1
        and all(map(_is_named, (earlier_body[-1], body[0])))
    ):
        return not earlier_header.cells[0]
    is_under_numbers = any(is_number(cell) for row in earlier_body for cell in row.cells)
    names_numbers = any(name and is_number(cell) for name, cell in zip(header.cells, body[0].cells))
    return is_under_numbers and names_numbers and not has_values
