"""Dates, which a workbook stores as numbers that only their format tells apart."""

from __future__ import annotations

import re
from datetime import datetime, timedelta

# The built-in formats for dates and times, with the East Asian and Thai ones.
_BUILT_IN = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)


def is_date_format(number: int, code: str | None) -> bool:
    if code is None:
        return number in _BUILT_IN
    return bool(re.search("[ymdhs]", _LITERAL.sub("", code[:500]), re.IGNORECASE))


def iso_text(serial: float, from_1904: bool) -> str:
    """The system of 1900 counts a 29 February that never was, as its day 60."""
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if serial < 60 else 30)
    try:
        moment = epoch + timedelta(milliseconds=round(serial * 86_400_000))
    except (OverflowError, ValueError):
        return f"day {serial}"
    if 0 < serial < 1 or (serial == 0 and not from_1904):
        return moment.time().isoformat()
    return moment.isoformat().removesuffix("T00:00:00")
