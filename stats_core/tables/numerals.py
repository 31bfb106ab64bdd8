"""Numbers as people type them."""

from __future__ import annotations

import re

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


def marks_of(cell: str) -> list[str]:
    """Return the decimal marks with which the cell is a number."""
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]


def plain_text(number: str, mark: str) -> str:
    """Rewrite a number that has this decimal mark in the way that Python reads."""
    return number.translate(_TO_PLAIN[mark])
