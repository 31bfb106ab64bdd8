"""Deciding which columns hold the labels and the values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import quoted
from .numerals import MISSING, is_number
from .options import FileOptions, UsageError, folded
from .sheet import Column, Sheet

_SAMPLE = 1000
_MOST_LISTED = 30
_NOT_GROUP_NAMES = frozenset(
    {"id", "index", "row", "no", "subject", "group", "groups", "category", "class", "label"}
)


class Layout(NamedTuple):
    """With `labels`, one column of values. Without, each column of values is a group."""

    labels: Column | None
    values: list[Column]
    notes: tuple[str, ...] = ()


def choose_layout(sheet: Sheet, options: FileOptions) -> Layout:
    if options.wide:
        return _wide(sheet.columns, guessed=False)
    kinds = {column: _kind(column, options) for column in sheet.columns}
    group, value = (
        None if name is None else _named(name, flag, kinds)
        for name, flag in ((options.group, "--group"), (options.value, "--value"))
    )
    if group and value:
        if group is value:
            raise UsageError("--group and --value name the same column. Give two.")
        return Layout(group, [value])
    free = [c for c in sheet.columns if c is not group and c is not value and kinds[c] != "empty"]
    texts = [column for column in free if kinds[column] == "text"]
    numbers = [column for column in free if kinds[column] != "text"]
    if not (group or value or texts) and len(numbers) > 1 and not _not_all_groups(numbers):
        _refuse_numbers_as_names(numbers, options)
        return _wide(sheet.columns, guessed=True)
    groups = [group] if group else texts or (free if value else [])
    values = [value] if value else numbers
    if len(groups) != 1 or len(values) != 1:
        raise UsageError(
            f"Which columns should be compared? {_listing(kinds)} Give --group COL --value COL, "
            "or --wide if each column is a group. Ordered words need --levels."
        )
    if not value:
        _refuse_numbers_as_names(values, options)
    note = (
        f"Took the groups from column {quoted(groups[0].name)} and the values from column "
        f"{quoted(values[0].name)}."
    )
    return Layout(groups[0], values, (note,))


def _wide(columns: list[Column], guessed: bool) -> Layout:
    for name, count in Counter(column.name for column in columns).items():
        if count > 1:
            raise UsageError(f"Two columns are called {quoted(name)}. Rename one.")
    note = f"Took each of the {len(columns)} columns as a group (the wide layout)."
    return Layout(None, columns, (note,) if guessed else ())


def _kind(column: Column, options: FileOptions) -> str:
    """Go by most of the cells, so that one bad cell is reported as such."""
    levels = set(map(folded, options.levels or ()))
    gaps = (MISSING | set(map(folded, options.missing))) - levels
    present = [cell for cell in column.cells if cell]
    sample = [folded(cell) for cell in present[:: len(present) // _SAMPLE + 1]]
    sample = [cell for cell in sample if cell not in gaps]
    if not sample:
        return "empty"
    fitting = sum(map(levels.__contains__ if levels else is_number, sample))
    return "text" if 2 * fitting < len(sample) else "levels" if levels else "numbers"


def _not_all_groups(columns: Sequence[Column]) -> bool:
    """Tell whether a column of numbers looks like codes for groups or rows, or is a stray."""
    if any(folded(column.name) in _NOT_GROUP_NAMES for column in columns):
        return True
    if len({column.named for column in columns}) > 1:
        return True
    if len(columns) > 2:
        return False
    codes, values = sorted((Counter(column.cells) for column in columns), key=len)
    repeated = len(codes) > 1 and "" not in codes and min(codes.values()) > 1
    return repeated and len(values) >= 2 * len(codes) and all(map(str.isdigit, codes))


def _refuse_numbers_as_names(columns: Sequence[Column], options: FileOptions) -> None:
    if options.header is None and all(is_number(column.name) for column in columns):
        raise UsageError(
            f"The first row holds the number {quoted(columns[0].name)}: is it a name or a value? "
            "Give the header's line number with --header, or --header 0 if there is none."
        )


def _named(name: str, flag: str, kinds: dict[Column, str]) -> Column:
    matches = [column for column in kinds if column.name == name]
    matches = matches or [column for column in kinds if folded(column.name) == folded(name)]
    if len(matches) != 1:
        problem = "more than one column is" if matches else "no column is"
        raise UsageError(f"{flag}: {problem} called {quoted(name)}. {_listing(kinds)}")
    return matches[0]


def _listing(kinds: dict[Column, str]) -> str:
    listed = [f"{quoted(column.name)} ({kind})" for column, kind in kinds.items()]
    more = f" and {len(listed) - _MOST_LISTED} more" if len(listed) > _MOST_LISTED else ""
    return f"The file has {', '.join(listed[:_MOST_LISTED])}{more}."
