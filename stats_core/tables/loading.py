"""From a file's bytes to `Groups`, with notes on everything that was decided or left out."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any

from ..data.from_samples import rows
from ..data.groups import Groups
from ..errors import DataError, LimitError, quoted
from .decoding import decode
from .layout import choose_layout
from .numerals import MISSING, read_numbers
from .options import FileOptions, folded
from .sheet import Column, Sheet, read_sheet

MOST_GROUPS = 500


def load(raw: bytes, options: FileOptions, remarks: list[str], notes: list[str]) -> Groups:
    """Read a file. `remarks` gains sentences on its form, and `notes` on the data themselves."""
    sheet = read_sheet(decode(raw, options.encoding, remarks), options, remarks)
    layout = choose_layout(sheet, options)
    notes += layout.notes
    if layout.labels is None:
        _check_labels([column.name for column in layout.values], "The file has", notes)
        meaning = _meanings(sheet, layout.values, options)
        samples = {column.name: _without_padding(column.cells) for column in layout.values}
        if padding := len(sheet.lines) * len(samples) - sum(map(len, samples.values())):
            remarks.append(f"Shorter columns end in empty cells ({padding}), which are not values.")
        by_name = {name: list(map(meaning.__getitem__, cells)) for name, cells in samples.items()}
        return Groups(by_name, levels=options.levels)
    labels = _labels(sheet, layout.labels, options, notes)
    meaning = _meanings(sheet, layout.values, options)
    values = map(meaning.__getitem__, layout.values[0].cells)
    return Groups.from_columns(labels, values, levels=options.levels)


def _labels(sheet: Sheet, column: Column, options: FileOptions, notes: list[str]) -> list[Any]:
    gaps, counts = {"", *map(folded, options.missing)}, Counter(column.cells)
    _check_count(len(counts.keys() - {""}), f"Column {quoted(column.name)} has")
    labels = {c: None if folded(c) in gaps else unicodedata.normalize("NFC", c) for c in counts}
    for cell, label in labels.items():
        if "\n" in cell and sheet.delimiter in cell:
            raise DataError(
                f"{sheet.place(column, cell)}: {quoted(cell)} runs over several rows. "
                "Look for a stray quote."
            )
        if label is not None and folded(label) in MISSING:
            notes.append(
                f"Kept {quoted(label)} as a group, with {rows(counts[cell])}. If it marks a "
                f"missing label, give --missing {label}."
            )
    _check_labels(
        {label: None for label in labels.values() if label is not None}, "There are", notes
    )
    return list(map(labels.__getitem__, column.cells))


def _check_count(count: int, subject: str) -> None:
    if count > MOST_GROUPS:
        raise LimitError(
            f"{subject} {count} groups, and the limit is {MOST_GROUPS}. That usually means the "
            "wrong column: choose another with --group."
        )


def _check_labels(labels: Collection[str], subject: str, notes: list[str]) -> None:
    _check_count(len(labels), subject)
    spellings = defaultdict(list)
    for label in labels:
        spellings[folded(label)].append(quoted(label))
    notes += [
        f"The labels {' and '.join(alike)} differ only in letter case or spacing, and were kept "
        "as separate groups."
        for alike in spellings.values()
        if len(alike) > 1
    ]


def _meanings(sheet: Sheet, columns: Sequence[Column], options: FileOptions) -> dict[str, Any]:
    """Return what each distinct cell stands for: a number, a level, or None for a gap."""

    def locate(cell: str) -> str:
        return sheet.place(next(column for column in columns if cell in column.cells), cell)

    meaning: dict[str, Any] = dict.fromkeys(chain.from_iterable(c.cells for c in columns))
    gaps = MISSING | set(map(folded, options.missing))
    if options.levels is None:
        cells = [
            cell
            for cell in meaning
            if (cell.lower() if cell.isascii() else folded(cell)) not in gaps
        ]
        return {**meaning, **read_numbers(cells, options.decimal, sheet.delimiter, locate)}
    levels = {folded(level): level for level in options.levels}
    for cell in meaning:
        meaning[cell] = levels.get(folded(cell))
        if meaning[cell] is None and folded(cell) not in gaps:
            raise DataError(
                f"{locate(cell)}: {quoted(cell)} is not in --levels. Correct it, add it to "
                "--levels, or list it in --missing if it marks a gap."
            )
    return meaning


def _without_padding(cells: Sequence[str]) -> Sequence[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
