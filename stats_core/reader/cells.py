"""Single cells. One from text is a str; one from a workbook, JSON or a frame may be any value."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..data.units import units_in
from ..data.validation.containers import plain_label
from ..data.validation.foreign import has
from ..data.validation.numbers import comparable, is_missing, to_float

MISSING_WORDS = frozenset({"", "na", "n/a", "nan", "null", "#n/a", "<na>"})
# Starts a cell that cannot be read, and its fault follows. That is an error only where it is used.
UNREADABLE = "\uffff"
_FORMULA = f"{UNREADABLE}the formula in cell"
_DURATION = re.compile(
    r"(-?)(?:(\d{1,9}):(?=[0-5]\d:))?(\d{1,9}):([0-5]\d(?:[.,]\d{1,9})?)", re.ASCII
)

_CURRENCY = r"[A-Z]{0,2}[$€£¥₹₩₽]|[A-Z]{3}(?= )"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+−]?)(?:(?P<currency>{_CURRENCY})\s?)?(?P<number>[-+−]?[\d.,].{{0,40}}?)"
    r"\s?(?P<unit>(?:[^\W\d_]|[%‰°$€£¥₹₩₽])(?:[^\W\d_]|[/²³·]){0,11})?"
)
_SIGNS = "-+−–"
_BLANKS = " \u00a0\u2009\u202f'’"  # these can only ever separate thousands
_TO_PLAIN = {
    decimal: str.maketrans(f"{decimal}−–", ".--", thousands + _BLANKS)
    for decimal, thousands in (".,", ",.")
}


def folded(text: str) -> str:
    """Return the form in which names are matched: letter case and spacing do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def text_of(cell: Any) -> str:
    """Write a cell as a text file would hold it."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    return "" if is_missing(cell) else str(cell)


def is_missing_cell(cell: Any) -> bool:
    return folded(cell) in MISSING_WORDS if isinstance(cell, str) else is_missing(cell)


def is_value(text: str) -> bool:
    """Tell whether the text could stand in a column of numbers."""
    return is_number(text) or text.casefold() in MISSING_WORDS or is_unsaved_formula(text)


def unsaved_formula(reference: str) -> str:
    return (
        f"{_FORMULA} {reference} has no stored result. Open the workbook in a spreadsheet program, "
        "set its calculation to automatic, and save it."
    )


def is_unsaved_formula(cell: Any) -> bool:
    return isinstance(cell, str) and cell.startswith(_FORMULA)


def seconds_of(cell: Any) -> Fraction | None:
    """Read a timedelta, or a duration written as m:ss or h:mm:ss."""
    if has(cell, "total_seconds") and not is_missing(cell):
        nanoseconds = 1000 * cell.microseconds + getattr(cell, "nanoseconds", 0)
        return 86_400 * int(cell.days) + int(cell.seconds) + Fraction(nanoseconds, 10**9)
    match = _DURATION.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if match is None:
        return None
    minus, hours, minutes, seconds = match.groups()
    length = 3600 * int(hours or 0) + 60 * int(minutes) + Fraction(seconds.replace(",", "."))
    return -length if minus else length


def quantity_of(cell: Any) -> tuple[str, str] | None:
    """Split text such as "12,5 ms" or "$12.50" into its number and its unit."""
    match = _QUANTITY.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if match is None or bool(match["currency"]) == bool(match["unit"]):
        return None
    number = match["sign"] + match["number"]
    return (number, match["currency"] or match["unit"]) if is_number(number) else None


def has_known_unit(cell: Any) -> bool:
    """Tell "12 ms" or "$12" from "12 ok" or "12A", where nobody has said that it is a value."""
    quantity = quantity_of(cell)
    return quantity is not None and bool(units_in(quantity[1]) or not quantity[1].isalpha())


def rough_number(cell: Any, mark: str = ".") -> float | None:
    """Read a cell well enough to judge a layout: by that decimal mark, or else by the other."""
    if not isinstance(cell, str):
        number = comparable(cell)
        return None if number is None or number != number else to_float(number)
    marks = marks_of(cell := cell.strip())
    return float(plain_text(cell, mark if mark in marks else marks[0])) if marks else None


def key_of(cell: Any) -> Any:
    """Return what a cell is matched by: a number by its value, and a word in any letter case."""
    if not isinstance(cell, str):
        return cell if comparable(cell) is not None else folded(text_of(cell))
    marks = marks_of(cell := cell.strip())
    return Decimal(plain_text(cell, marks[0])) if marks else folded(cell)


def matching_key(cell: Any) -> Any:
    """Like `key_of`, but a float is the decimal that it prints as, and a boolean is a word."""
    if is_missing(cell) or isinstance(plain_label(cell), bool):
        return folded(text_of(plain_label(cell)))
    key = key_of(plain_label(cell))
    return Decimal(repr(key)) if type(key) is float else key


def keys_of(cells: Iterable[Any]) -> frozenset[Any]:
    return frozenset(map(key_of, cells))


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands}{_BLANKS}])\d{{3}}(?:\1\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    digits = rf"(?:\d+|{grouped}{lakhs})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(
        rf"[{_SIGNS}]?(?:(?:{digits})(?:e[{_SIGNS}]?\d{{1,4}})?|inf|infinity)",
        re.ASCII | re.IGNORECASE,
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def is_number(cell: str) -> bool:
    """Tell whether the cell is a number with either decimal mark."""
    return bool(_PATTERNS["."].fullmatch(cell) or _PATTERNS[","].fullmatch(cell))


def marks_of(cell: str) -> list[str]:
    """Return the decimal marks with which the cell is a number."""
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]


def plain_text(number: str, mark: str) -> str:
    """Rewrite a number that has this decimal mark in the way that Python reads."""
    return number.translate(_TO_PLAIN[mark])
