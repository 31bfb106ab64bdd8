"""Numbers as people type them. Each keeps exactly the digits that were typed."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from decimal import Decimal

from ..errors import DataError, quoted

MISSING = frozenset({"", "na", "n/a", "nan", "null", "#n/a", "<na>"})

_SIGNS = "-+−–"
_BLANKS = " \u00a0\u2009\u202f'’"  # these can only ever separate thousands


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands}{_BLANKS}])\d{{3}}(?:\1\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    digits = rf"(?:\d+|{grouped}{lakhs})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(
        rf"[{_SIGNS}]?(?:(?:{digits})(?:e[{_SIGNS}]?\d{{1,4}})?|inf|infinity)",
        re.ASCII | re.IGNORECASE,
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {
    decimal: str.maketrans(f"{decimal}−–", ".--", thousands + _BLANKS)
    for decimal, thousands in (".,", ",.")
}


def is_number(cell: str) -> bool:
    """Tell whether the cell is a number with either decimal mark."""
    return bool(_PATTERNS["."].fullmatch(cell) or _PATTERNS[","].fullmatch(cell))


def read_numbers(
    cells: Collection[str], decimal: str | None, delimiter: str, locate: Callable[[str], str]
) -> dict[str, Decimal]:
    """Read distinct cells, all with one decimal mark. `locate` says where a cell first stands."""
    mark = decimal or _decimal_mark(cells, delimiter, locate)
    fits, to_plain = _PATTERNS[mark].fullmatch, _TO_PLAIN[mark]
    for cell in cells:
        if fits(cell):
            continue
        if is_number(cell):
            raise DataError(
                f"{locate(cell)}: {quoted(cell)} is not a number when the decimal mark is "
                f"'{mark}', as it is {'by --decimal' if decimal else 'in other cells'}. "
                "Correct the cell, or give the other mark with --decimal."
            )
        raise DataError(
            f"{locate(cell)}: {quoted(cell)} is not a number. Correct it, or list it in --missing "
            "if it marks a gap. For ordered words give --levels; if this line is the header, "
            "give its number with --header."
        )
    return {cell: Decimal(cell.translate(to_plain)) for cell in cells}


def _decimal_mark(cells: Collection[str], delimiter: str, locate: Callable[[str], str]) -> str:
    """Let the first cell that can be read in only one way decide for all."""
    doubtful = []
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
            doubtful += [cell] * bool(marks)
    # 1.234 is plainly a decimal, unless semicolons or a neighbour like 987 suggest thousands.
    hundreds = delimiter != "," and any(len(cell) == 3 and cell.isdigit() for cell in cells)
    for cell in doubtful:
        if "," in cell or delimiter == ";" or hundreds:
            point, comma = (cell.translate(_TO_PLAIN[mark]) for mark in ".,")
            raise DataError(
                f"{locate(cell)}: {quoted(cell)} is ambiguous, and no other cell settles it. "
                f"Give --decimal . to read it as {point}, or --decimal , to read it as {comma}."
            )
    return "."


def marks_of(cell: str) -> list[str]:
    """Return the decimal marks with which the cell is a number."""
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]


def plain_text(number: str, mark: str) -> str:
    """Rewrite a number that has this decimal mark in the way that Python reads."""
    return number.translate(_TO_PLAIN[mark])
