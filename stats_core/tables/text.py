"""A table in text: finding its delimiter."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from ..errors import StatsError
from .aligned import ANY_GAPS, GAPS, WIDE_GAPS
from .cells import is_value, key_of, keys_of
from .grid import Row, rows_of
from .gridded import grid_table
from .header import find_header
from .numerals import is_number
from .request import Request
from .splitting import MARKDOWN, is_markdown_rule, split_blocks
from .table import Table

_DELIMITERS = ("\t", ";", "|", ",", WIDE_GAPS, ANY_GAPS)
_NO_DELIMITER = "\x1f"
_LINES_JUDGED, _CHARACTERS_JUDGED, _CELLS_JUDGED = 200, 2_000_000, 300
_BATCH = 500  # so few rows stay in the processor's cache, and are freed before the collector looks


def text_table(
    batches: Iterator[list[str]], request: Request, notes: list[str], lone: bool
) -> Table:
    """`lone` says that the file is one group, and so may well be one column."""
    lines = _first_lines(batches, request)
    delimiter = request.delimiter
    if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\t ]*', lines[0], re.IGNORECASE):
        delimiter, lines[0] = delimiter or declared[1], ""
    judged = [line for line in lines if line][:_LINES_JUDGED]
    if lone and delimiter is None and _is_one_column(judged, request):
        delimiter = _NO_DELIMITER
    elif delimiter in (None, "|") and _is_markdown(judged):
        delimiter = MARKDOWN
        if any("|" not in line and any(map(str.isalnum, line)) for line in judged):
            notes.append("Skipped the text around the table.")
    elif delimiter is None or delimiter == " ":
        choices = _DELIMITERS if delimiter is None else GAPS
        sample = lines[: lines.index(next(filter(None, lines), "")) + 2 * _LINES_JUDGED]
        delimiter = max(choices, key=lambda choice: _merit(sample, choice, request))
    short = (own[at : at + _BATCH] for own in batches for at in range(0, len(own), _BATCH))
    blocks = split_blocks(chain([lines], short), delimiter, request)
    return grid_table(blocks, request, notes, "Line", delimiter, lone)


def _first_lines(batches: Iterator[list[str]], request: Request) -> list[str]:
    """Return enough lines to judge by. Those above a given header are made blank."""
    lines: list[str] = []
    above, size, filled = max((request.header or 0) - 1, 0), 0, 0
    for batch in batches:
        skipped = min(len(batch), max(above - len(lines), 0))
        lines += [""] * skipped + batch[skipped:]
        size, filled = (
            size + sum(map(len, batch[skipped:])),
            filled + sum(map(bool, batch[skipped:])),
        )
        if filled > _LINES_JUDGED or size > _CHARACTERS_JUDGED:
            break
    return lines


def _is_markdown(lines: Sequence[str]) -> bool:
    return any("|" in above and is_markdown_rule(line) for above, line in zip(lines, lines[1:]))


def _is_one_column(lines: Sequence[str], request: Request) -> bool:
    """Tell "10,5" with a decimal comma from "1,5", "2,7", "3,4", where a column counts the rows."""
    cells = [line.strip().strip('"') for line in lines if not line.startswith("#")]
    known = keys_of([*(request.levels or ()), *request.missing_values])
    values = [cell for cell in cells if is_value(cell) or key_of(cell) in known]
    if request.decimal is None and all("," in cell for cell in cells):
        starts = [cell.partition(",")[0] for cell in values]
        counted = starts in (list(map(str, range(i, i + len(starts)))) for i in (0, 1))
        return len(values) == len(cells) and not counted
    return bool(values) and 2 * len(values) > len(cells) - min(cells.index(values[0]), 5)


def _merit(lines: list[str], delimiter: str, request: Request) -> tuple[bool, float]:
    """Judge a delimiter by whether it sets values free, then by how regular its table is.

    Among equals the first listed wins, so "A;1,5" splits at the semicolon.
    """
    rows: list[Row] = []
    with suppress(StatsError):  # an open quote is reported later, if this delimiter wins
        for block in split_blocks([lines], delimiter, replace(request, as_is=True)):
            cut = block._replace(rows=[row[:_CELLS_JUDGED] for row in block.rows])
            rows += islice(rows_of(cut), _LINES_JUDGED)
    start = find_header(rows, request) if request.header is None else 0
    if start is None or start + 1 >= len(rows) or max(row.filled for row in rows) < 2:
        return False, 0
    header, body = rows[start], [row for row in rows[start + 1 :] if not row.text.startswith("# ")]
    levels = keys_of(request.levels or ())
    cells = [cell for row in body for cell in row.cells]
    values = sum(is_number(cell) or bool(levels and key_of(cell) in levels) for cell in cells)
    frees_values = values > 0.3 * len(body)
    # A header left whole above rows like "A  1" and "5": these commas are decimal marks.
    torn = start > 0 and 0 < sum(map(is_number, header.cells)) < header.filled
    split = sum(len(row.cells) > 1 for row in body) / (len(body) or 1)
    if delimiter not in GAPS:
        return frees_values and not (torn and delimiter == ","), 2 if frees_values else split
    fitting = sum(len(row.cells) - len(header.cells) in (0, 1) for row in body) / (len(body) or 1)
    return frees_values and not torn, 0.9 * split * (1 + fitting) / 2
