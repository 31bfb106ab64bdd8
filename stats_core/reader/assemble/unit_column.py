"""A column that states the unit of each row's value."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ...data.measures import meaning_of
from ...data.units import TIME_OF_WORD, units_in, words_of_name
from ..cells import is_missing_cell, text_of
from ..infer.evidence import SPREADS
from ..infer.index_columns import filled_down, is_counter
from ..table import Body, Column
from ..values import Numbers, common_unit

_NAMES = frozenset({"unit", "units", "uom"})
_TOKEN = re.compile(r"[^\s\d]{1,20}")
_UNCERTAINTIES = SPREADS | {"error", "err", "range"}


def unit_column(columns: Sequence[Column], values: Sequence[Column]) -> Column | None:
    """Find the column of the values' unit. A "unit" may also be a ward, or the unit of a dose."""
    candidates = (column for column in columns if is_called_a_unit(column) and _holds_units(column))
    return next((unit for unit in candidates if _belongs_to(unit, values, columns)), None)


def is_called_a_unit(column: Column) -> bool:
    return bool(_NAMES.intersection(words_of_name(str(column.name))))


def _holds_units(column: Column) -> bool:
    entries = {text for text in column.texts if not is_missing_cell(text)}
    known = list(filter(_is_unit, entries))
    return bool(known) and all(map(_TOKEN.fullmatch, entries)) and 2 * len(known) >= len(entries)


def _is_unit(text: str) -> bool:
    """A lone capital other than B is a label."""
    if len(text) == 1 and text.isupper():
        return text == "B"
    return bool(units_in(text) or meaning_of(text, "").measure)


def _belongs_to(unit: Column, values: Sequence[Column], columns: Sequence[Column]) -> bool:
    """Go by the names, as of time and time_unit, and else by the numbers just before the unit."""
    owner = set(words_of_name(str(unit.name))) - _NAMES
    if any(owner.intersection(words_of_name(str(column.name))) for column in values):
        return True
    measure = meaning_of(next(filter(None, unit.texts)), "").measure
    if measure and all(meaning_of("", str(column.name)).measure == measure for column in values):
        return True
    numbers = [c for c in columns if c in values or (c.present and not _has_no_unit_of_its_own(c))]
    if any(owner.intersection(words_of_name(str(column.name))) for column in numbers):
        return False
    before = [column for column in numbers if column.position < unit.position]
    return (before[-1] if before else numbers[0]) in values


def _has_no_unit_of_its_own(column: Column) -> bool:
    return is_counter(column) or bool(_UNCERTAINTIES.intersection(words_of_name(str(column.name))))


def read_units(body: Body, column: Column) -> list[str]:
    """A row without a unit has that of the row above it."""

    def unit_of(cell: Any) -> str | None:
        return None if is_missing_cell(cell) else TIME_OF_WORD.get(text_of(cell), text_of(cell))

    return [unit or "" for unit in filled_down(body.mapped(column, unit_of))]


def unit_in_header(column: Column) -> str:
    units = units_in(str(column.name))
    return units[0] if len(units) == 1 else ""


def in_one_unit_by_row(numbers: Numbers, units: Sequence[str]) -> Numbers:
    """Zero and missing values need no unit."""
    stated = (unit for unit, value in zip(units, numbers.values) if value and value == value)
    target, factors = common_unit(list(dict.fromkeys(stated)) or units[:1])
    values = [value and value * factors.get(unit, 1) for value, unit in zip(numbers.values, units)]
    return numbers._replace(values=values, unit=target)
