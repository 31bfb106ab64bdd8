"""A table in text: finding its delimiter, and splitting its lines into cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice, repeat
from typing import NamedTuple

from ...advice import AS_IS, BadCell, Note, Option, asking
from ...errors import DataError, StatsError, quoted
from ...spec import Spec
from .. import limits
from ..cells import UNREADABLE, has_known_unit, is_number, is_value, key_of, keys_of
from ..options import finds_its_columns
from ..table import Batch, Grid, Row, rows_of
from .blocks import parsed_range
from .fixed_width import ANY_SPACING, SPACINGS, WIDE_SPACING, split_aligned
from .header import find_header

_DELIMITERS = ("\t", ";", "|", ",", WIDE_SPACING, ANY_SPACING)
_NO_DELIMITER = "\x1f"
_LINES_JUDGED, _CHARACTERS_JUDGED, _CELLS_JUDGED = 200, 2_000_000, 300
_BATCH = 500  # so few rows stay in the processor's cache, and are freed before the collector looks

MARKDOWN = "| "  # bars, in a table that has a rule under its header
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(\*{1,3}|__|`|\")(.+)\1")
_RULES = ("---", "===", "```")

_QUOTED_CELL = re.compile(r'(?<![^,;\t\n])"[^"]*(?:""[^"]*)*"(?![^,;\t\n])')
_OPENING = re.compile(' *"')


def text_grid(batches: Iterator[list[str]], spec: Spec, notes: list[str], *, lone: bool) -> Grid:
    """`lone` says that the file is one group, and so may well be one column."""
    area = parsed_range(spec.cell_range or "")
    first_line = max(spec.header or 1, area.top if area else 1)
    lines = _first_lines(batches, first_line)
    delimiter = spec.delimiter
    if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\t ]*', lines[0], re.IGNORECASE):
        delimiter, lines[0] = delimiter or declared[1], ""
    if spec.header:
        lines[: spec.header - 1] = [""] * min(spec.header - 1, len(lines))
    sample = lines[first_line - 1 : area and area.bottom] or lines
    judged = [line for line in sample if line][:_LINES_JUDGED]
    table_starts: frozenset[int] = frozenset()
    if lone and delimiter is None and _is_one_column(judged, spec):
        delimiter = _NO_DELIMITER
    elif delimiter in (None, "|") and _is_markdown(lines):
        delimiter = MARKDOWN
        table_starts = _markdown_starts(lines)
        lines = _without_short_rules(lines, table_starts)
        if any("|" not in line and any(map(str.isalnum, line)) for line in judged):
            notes.append("Skipped the text around the table.")
    elif delimiter is None or delimiter == " ":
        delimiter = _likeliest_delimiter(
            sample, _DELIMITERS if delimiter is None else SPACINGS, spec
        )
    sizes = [len(lines) - 1]  # what follows the last line's end is no line

    def short_batches() -> Iterator[list[str]]:
        for batch in batches:
            sizes.append(len(batch))
            yield from (batch[at : at + _BATCH] for at in range(0, len(batch), _BATCH))

    cells = split_batches(chain([lines], short_batches()), delimiter, spec)
    return Grid(cells, "Line", delimiter, table_starts, last_line=partial(sum, sizes))


def _first_lines(batches: Iterator[list[str]], first_line: int) -> list[str]:
    """Return the lines from the start, until enough stand from `first_line` on to judge by."""
    lines: list[str] = []
    size = filled = 0
    for batch in batches:
        counting = batch[max(first_line - 1 - len(lines), 0) :]
        lines += batch
        size += sum(map(len, counting))
        filled += sum(map(bool, counting))
        if filled > _LINES_JUDGED or size > _CHARACTERS_JUDGED:
            break
    return lines


def _is_markdown(lines: Sequence[str]) -> bool:
    """A table inside a quoted cell does not count."""
    text = "\n".join(islice(filter(None, lines), _LINES_JUDGED))
    if "|" not in text:
        return False
    outside = _QUOTED_CELL.sub("", text).split("\n")
    return any(
        "|" in above and (is_markdown_rule(line) or _is_short_rule(line))
        for above, line in zip(outside, outside[1:])
    )


def _is_short_rule(line: str) -> bool:
    return "|" in line and all(
        re.fullmatch(" *:?-+:? *", cell) for cell in line.strip(" |").split("|")
    )


def _markdown_starts(lines: Sequence[str]) -> frozenset[int]:
    """A table ends at a line without a bar, unless that is one of its rules."""
    return frozenset(
        number
        for number, (above, line) in enumerate(zip(["", *lines], lines), 1)
        if "|" in line
        and "|" not in above
        and not (number > 2 and is_markdown_rule(above) and "|" in lines[number - 3])
    )


def _without_short_rules(lines: list[str], table_starts: Collection[int]) -> list[str]:
    """Only under a header is |-|-| a rule. Further down, it is a row of dashes."""
    return [
        "" if i in table_starts and _is_short_rule(line) else line for i, line in enumerate(lines)
    ]


def _likeliest_delimiter(lines: list[str], choices: Sequence[str], spec: Spec) -> str:
    start = lines.index(next(filter(None, lines), lines[0]))
    sample = lines[start : start + 2 * _LINES_JUDGED]
    text = "\n".join(sample)
    present = [
        choice for choice in choices if choice in text or (choice in SPACINGS and "\t" in text)
    ]
    if len(present) < 2:
        return (present or choices)[0]
    return max(present, key=lambda choice: _merit(sample, choice, spec))


def _is_one_column(lines: Sequence[str], spec: Spec) -> bool:
    """Tell "10,5" with a decimal comma from "1,5", "2,7", "3,4", where a column counts the rows."""
    lines = [line for line in lines if line.strip() and not line.startswith(("#", "```"))]
    if all("\t" in line for line in lines):
        return False
    cells = [line.strip().strip('"') for line in lines]
    known = keys_of([*(spec.levels or ()), *spec.missing_values])
    values = [c for c in cells if is_value(c) or key_of(c) in known or has_known_unit(c)]
    if spec.decimal is None and all("," in cell for cell in cells):
        starts = [cell.partition(",")[0] for cell in values]
        counted = starts in (list(map(str, range(i, i + len(starts)))) for i in (0, 1))
        return len(values) == len(cells) and not counted
    return bool(values) and 2 * len(values) > len(cells) - min(cells.index(values[0]), 5)


class _Merit(NamedTuple):
    """What speaks for a delimiter, the weightiest first."""

    gives_named_columns: bool
    frees_values: bool
    regularity: float


def _merit(lines: list[str], delimiter: str, spec: Spec) -> _Merit:
    """Judge a delimiter by the table that it gives.

    Among equals the first listed wins, so "A;1,5" splits at the semicolon.
    """
    rows: list[Row] = []
    with suppress(StatsError):  # an open quote is reported later, if this delimiter wins
        for block in split_batches([lines], delimiter, replace(spec, as_is=True)):
            cut = block._replace(rows=[row[:_CELLS_JUDGED] for row in block.rows])
            rows += islice(rows_of(cut), _LINES_JUDGED)
    start = find_header(rows, spec) if spec.header is None else 0
    if start is None or start + 1 >= len(rows) or max(row.filled for row in rows) < 2:
        return _Merit(gives_named_columns=False, frees_values=False, regularity=0)
    has_names = bool(spec.column_names) and any(
        finds_its_columns(spec, row.cells) for row in rows[: start + 1]
    )
    header, body = rows[start], [row for row in rows[start + 1 :] if not row.text.startswith("# ")]
    levels = keys_of(spec.levels or ())
    cells = [cell for row in body for cell in row.cells]
    values = sum(is_number(cell) or bool(levels and key_of(cell) in levels) for cell in cells)
    frees_values = values > 0.3 * len(body)
    # A header left whole above rows like "A  1" and "5": these commas are decimal marks.
    torn = start > 0 and 0 < sum(map(is_number, header.cells)) < header.filled
    split = sum(len(row.cells) > 1 for row in body) / (len(body) or 1)
    if delimiter in SPACINGS:
        fitting = sum(len(row.cells) - len(header.cells) in (0, 1) for row in body) / (
            len(body) or 1
        )
        return _Merit(has_names, frees_values and not torn, 0.9 * split * (1 + fitting) / 2)
    if not frees_values:
        return _Merit(has_names, frees_values=False, regularity=split)
    return _Merit(has_names, not (torn and delimiter == ","), regularity=1.5 if torn else 2)


def split_batches(batches: Iterable[list[str]], delimiter: str, spec: Spec) -> Iterator[Batch]:
    """Yield the rows that hold anything. Their cells may still have spaces around them."""
    quoted = QuotedSplitter(delimiter, spec)
    start = 1
    for lines in batches:
        numbers = range(start, start + len(lines))
        start = start + len(lines)
        if delimiter in SPACINGS:
            block = Batch(numbers, [split_aligned(line, delimiter) for line in lines], lines)
        elif delimiter == MARKDOWN:
            block = Batch(numbers, list(map(_split_markdown, lines)), lines)
        else:
            block = quoted.split(numbers, lines)
        yield _without_decoration(block)
    quoted.finish()


def _split_markdown(line: str) -> list[str]:
    """Prose around the table has no bar, and gives no cells."""
    if "|" not in line or is_markdown_rule(line):
        return []
    cells = [
        cell.replace("\\|", "|").strip() for cell in _BAR.split(line.strip().removeprefix("|"))
    ]
    cells = cells[:-1] if line.rstrip().endswith("|") else cells
    return [match[2] if (match := _EMPHASIS.fullmatch(cell)) else cell for cell in cells]


def is_markdown_rule(line: str) -> bool:
    return "--" in line and not line.strip("-:|+ \t") and ("|" in line or "-+-" in line)


def _without_decoration(block: Batch) -> Batch:
    text = "".join(block.texts)
    if all(map(any, block.rows)) and not any(rule in text for rule in _RULES):
        return block
    kept = [any(row) and not _is_rule(line) for row, line in zip(block.rows, block.texts)]
    return block.only(kept)


def _is_rule(line: str) -> bool:
    return not line.strip("-=`+:| \t") and any(rule in line for rule in _RULES)


# Delimited text with quoted cells.
#
# The csv module does the usual case. It cannot do the rest: its limit on a cell's size is global
# state, and it reads "4"5 as 45.


class QuotedSplitter:
    """Splits batches of lines. A quoted cell may run on from one batch into the next."""

    def __init__(self, delimiter: str, spec: Spec) -> None:
        self._delimiter, self._spec = delimiter, spec
        self._start = self._size = 0
        self._lines: list[str] = []  # of the row under way
        self._cells: list[str] = []
        self._open: list[str] | None = None  # the pieces of a cell whose quote is still open

    def split(self, numbers: Sequence[int], lines: list[str]) -> Batch:
        if self._open is None and (rows := self._one_row_to_a_line(lines)) is not None:
            return Batch(numbers, rows, lines)
        starts, rows, texts = [], [], []
        for number, line in zip(numbers, lines):
            if self._open is None:
                self._start, self._size, self._lines, self._cells = number, 0, [], []
            self._take(line)
            if self._open is None:
                self._refuse_swallowed_rows()
                starts.append(self._start)
                rows.append(self._cells)
                texts.append(self._lines[0])
        return Batch(starts, rows, texts)

    def finish(self) -> None:
        if self._open is not None:
            raise DataError(
                Note(
                    f"Line {self._start}, {quoted(self._lines[0])}: a quote is never closed. "
                    "Close it or remove it, and check ",
                    Option("delimiter"),
                    ".",
                )
            )

    def _one_row_to_a_line(self, lines: list[str]) -> list[list[str]] | None:
        if '"' not in "".join(lines):
            return list(map(str.split, lines, repeat(self._delimiter)))
        with suppress(csv.Error):
            reader = csv.reader(
                lines, delimiter=self._delimiter, skipinitialspace=True, strict=True
            )
            if len(rows := list(reader)) == len(lines):
                return rows
        return None

    def _take(self, line: str) -> None:
        self._lines.append(line)
        self._size += len(line) + 50  # an empty line takes memory too
        if self._size > 2 * limits.MOST_IN_A_LINE:
            self.finish()
        at = 0
        while at <= len(line):
            if self._open is None and (opening := _OPENING.match(line, at)):
                self._open = []
                at = opening.end()
            if self._open is None:
                end = self._end_of_cell(line, at)
                self._cells.append(line[at:end])
            else:
                closing = _closing_quote(line, at)
                self._open.append(line[at:closing].replace('""', '"'))
                if closing == len(line):
                    return
                end = self._end_of_cell(line, closing + 1)
                inside = "\n".join(self._open)
                after = line[closing + 1 : end].strip()
                self._cells.append(_with_stray_quotes(f'"{inside}"{after}') if after else inside)
                self._open = None
            at = end + 1

    def _end_of_cell(self, line: str, at: int) -> int:
        end = line.find(self._delimiter, at)
        return len(line) if end < 0 else end

    def _refuse_swallowed_rows(self) -> None:
        """Two stray quotes make one cell of the rows between them, which then look like rows."""
        if len(self._lines) == 1 or self._spec.as_is:
            return
        rows = [line.replace('"', "").split(self._delimiter) for line in self._lines if line]
        valued = all(any(is_number(cell.strip()) for cell in row) for row in rows)
        if valued and len(set(map(len, rows))) == 1 and len(rows[0]) > 1:
            problem = (
                f"Line {self._start}, {quoted(self._lines[0])}: a quoted cell runs over "
                f"{len(self._lines)} lines that look like rows. Look for a stray quote."
            )
            raise asking(BadCell, problem, [AS_IS])


def _with_stray_quotes(cell: str) -> str:
    return (
        f"{UNREADABLE}{quoted(cell)} has text after its closing quote. Remove the stray quotes, or "
        "put quotes around the whole cell."
    )


def _closing_quote(line: str, at: int) -> int:
    """Return where the first quote stands that is not doubled, or else the end of the line."""
    while (at := line.find('"', at)) >= 0 and line.startswith('""', at):
        at += 2
    return len(line) if at < 0 else at
