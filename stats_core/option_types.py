"""The types of options: how each is read from a flag's text, and checked as a Python value."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial
from itertools import chain
from typing import Any, Literal, NamedTuple, get_args

from .advice import Note, Option
from .data.validation.containers import is_collection, items_of, ordered_names
from .data.validation.options import (
    check_choice,
    check_flag,
    checked_integer,
    checked_level,
    checked_threshold,
)
from .errors import StatsError, quoted

DecimalMark = Literal[".", ","]
_DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_DECIMAL_NAMES = {"point": ".", "dot": ".", "comma": ","}


class OptionType(NamedTuple):
    """`checked` takes a value and the option's name, and returns what the `Spec` holds.

    `from_text` gives such a value, or raises a ValueError that says what to type. `action` is
    that of argparse, where a flag is a switch or may be repeated.
    """

    checked: Callable[[Any, str], Any] = lambda value, name: value
    from_text: Callable[[str], Any] = str
    action: Literal["store_true", "store_false", "append", "extend"] | None = None
    choices: tuple[str, ...] | None = None


class Condition(NamedTuple):
    """A column's name, and the values to look for in it."""

    column: Any
    values: tuple[Any, ...]


class Listed(str):
    """A name that was typed between commas. `whole` is the list, which may be one column's name."""

    whole = ""


class Percent(float):
    """A proportion that is written as a percentage."""

    def __str__(self) -> str:
        return f"{Decimal(repr(self)).scaleb(2):f}%"


def typed_list(name: Any) -> str:
    return name.whole if isinstance(name, Listed) else ""


def _parse_words(text: str) -> tuple[str, ...]:
    cells = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)


def _parse_columns(text: str) -> list[str]:
    """Each name remembers the whole text, in case a column is called that."""
    names = list(map(Listed, _parse_words(text)))
    for name in names:
        name.whole = text
    return [text] if names == [text] else [*names]


def _parse_condition(text: str) -> Condition:
    column, equals, values = text.partition("=")
    if not (column.strip() and equals):
        raise ValueError("give a column and its values, as in sex=F or dose=0,10")
    return Condition(column.strip(), _parse_words(values) or ("",))


def _parse_percent(text: str, limit: float) -> Percent:
    """The sign is required, since 3 could as well mean 300%."""
    if not re.fullmatch(r"\d{0,9}\.?\d{1,15}%", text, re.ASCII):
        raise ValueError("give a percentage with a % sign, such as 3%")
    if (size := Percent(Decimal(text[:-1]).scaleb(-2))) >= limit:
        raise ValueError("nothing can fall by 100% or more")
    return size


def _parse_trim(text: str) -> float:
    with suppress(ArithmeticError, ValueError):
        trim = float(Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1))
        if 0 <= trim < 0.5:
            return trim
    raise ValueError("give the proportion to cut from each end, from 0 to under 0.5")


def _parse_quantile(text: str) -> float:
    """Read 0.99, 99% or p99. A bare 99 is refused, since 0.5 could then mean two things."""
    percent = re.fullmatch(r"[pP](.*)|(.*)%", text)
    with suppress(ArithmeticError, ValueError):
        q = float(Decimal(percent[1] or percent[2] or "").scaleb(-2) if percent else text)
        if 0 < q < 1:
            return q
    raise ValueError("give a number between 0 and 1, such as 0.99 for p99")


def _parse_alpha(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < 1:
            return float(text)
    raise ValueError("give a number between 0 and 1, such as 0.05")


def _parse_count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ValueError("give a whole number")
    return int(text)


def _parse_decimal(text: str) -> str:
    mark = _DECIMAL_NAMES.get(text.lower(), text)
    if mark not in get_args(DecimalMark):
        raise ValueError("give . or ,")
    return mark


def _parse_delimiter(text: str) -> str:
    delimiter = _DELIMITER_NAMES.get(text.lower(), text)
    if not _is_delimiter(delimiter):
        raise ValueError("give one character other than a quote, or tab or space")
    return delimiter


def _is_delimiter(value: Any) -> bool:
    return isinstance(value, str) and len(value) == 1 and value not in '"\r\n\0'


def _is_encoding(value: Any) -> bool:
    try:
        "a".encode(value or "?")
    except (LookupError, ValueError, TypeError):
        return False
    return True


def _where(holds: Callable[[Any], bool], expected: str) -> Callable[[Any, str], Any]:
    def checked(value: Any, name: str) -> Any:
        if not holds(value):
            raise StatsError(Note(Option(name), f" must be {expected}; got {quoted(value)}."))
        return value

    return checked


def _as_switch(value: Any, name: str) -> bool:
    check_flag(name, value)
    return bool(value)


def _as_list(given: Any, name: str) -> tuple[Any, ...]:
    """One word or number is a list of one."""
    return (given,) if isinstance(given, (str, int, float)) else items_of(given, name)


def _as_names(given: Any, name: str) -> tuple[Any, ...]:
    names = _as_list(given, name)
    if not names:
        raise StatsError(Note(Option(name), " is empty. Give one or more names, or leave it out."))
    return names


def _as_sheets(given: Any, name: str) -> tuple[str, ...]:
    return tuple(SHEET.checked(sheet, name) for sheet in _as_names(given, name))


def _as_columns_together(given: Any, name: str) -> tuple[Any, ...]:
    """Only a list is several columns, since a tuple can be the name of one."""
    return _as_names(given if isinstance(given, list) else [given], name)


def _as_blocks(given: Any, name: str) -> tuple[Any, ...]:
    """A block that is a list is named by those columns together."""
    blocks = (_as_columns_together(block, name) for block in _as_list(given, name))
    return tuple(list(columns) if columns[1:] else columns[0] for columns in blocks)


def each_column(names: Iterable[Any]) -> tuple[Any, ...]:
    """Return the names in one flat tuple. A list among them stands for its columns."""
    return tuple(chain.from_iterable(n if isinstance(n, list) else [n] for n in names))


def _as_conditions(given: Any, name: str) -> tuple[Condition, ...]:
    """Flags come as a list, since they may name a column twice."""
    if isinstance(given, list) and given and all(isinstance(one, Condition) for one in given):
        return tuple(given)
    if not isinstance(given, Mapping):
        raise StatsError(
            f"{name} must map each column to a value or a list of them; got {quoted(given)}."
        )
    return tuple(
        Condition(column, items_of(values, name) if is_collection(values) else (values,))
        for column, values in given.items()
    )


def _as_levels(levels: Any, name: str) -> Any:
    """Levels that are all written as WORD=SCORE are a mapping of word to score."""
    names = ordered_names(levels, name)
    if isinstance(levels, Mapping):
        return levels
    matches = [re.fullmatch(r"(\w+)=(-?\d+(?:\.\d+)?)", str(each), re.ASCII) for each in names]
    scores = {match[1]: Decimal(match[2]) for match in matches if match}
    return scores if len(scores) == len(names) else names


def one_of(literal: Any) -> OptionType:
    def checked(value: Any, name: str) -> Any:
        check_choice(name, value, literal)
        return value

    return OptionType(checked, str.lower, choices=get_args(literal))


def proportion_under(limit: float = math.inf) -> OptionType:
    return OptionType(
        lambda value, name: checked_threshold(name, value, limit),
        partial(_parse_percent, limit=limit),
    )


def text(expected: str) -> OptionType:
    return OptionType(_where(lambda value: isinstance(value, str), expected))


ANY = OptionType()
SWITCH = OptionType(_as_switch, action="store_true")
OFF_SWITCH = SWITCH._replace(action="store_false")
BLOCKS = OptionType(_as_blocks, _parse_columns, "append")
ONE_COLUMN = OptionType(lambda column, name: (column,))
REPEATED_COLUMN = OptionType(_as_list, action="append")
COLUMNS = OptionType(_as_names, _parse_columns, "extend")
COLUMNS_OR_NONE = COLUMNS._replace(checked=_as_list)
COLUMNS_TOGETHER = OptionType(_as_columns_together, _parse_columns)
WORDS = OptionType(_as_list, _parse_words, "extend")
LABELS = WORDS._replace(checked=ordered_names)
LEVELS = WORDS._replace(checked=_as_levels)
SHEET = text("the name of a sheet")
SHEETS = WORDS._replace(checked=_as_sheets)
CONDITIONS = OptionType(_as_conditions, _parse_condition, "append")
METHOD = text("the name of a method")._replace(from_text=str.lower)
PROCEDURE = text('a name such as "dunn", or "kruskal_wallis:exact" with a method')
ALPHA = OptionType(lambda value, name: checked_level(name, value, 0.05), _parse_alpha)
QUANTILE = OptionType(lambda value, name: checked_level(name, value, 0.99), _parse_quantile)
TRIM = OptionType(from_text=_parse_trim)
COUNT = OptionType(lambda value, name: checked_integer(name, value, 0), _parse_count)
LINE_NUMBER = OptionType(
    _where(lambda line: type(line) is int and line >= 0, "the header's line number, or 0 for none"),
    _parse_count,
)
DECIMAL_MARK = OptionType(one_of(DecimalMark).checked, _parse_decimal)
DELIMITER = OptionType(_where(_is_delimiter, "one character other than a quote"), _parse_delimiter)
ENCODING = OptionType(_where(_is_encoding, "a text encoding that Python knows, such as utf-8"))
