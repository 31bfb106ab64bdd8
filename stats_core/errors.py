"""The exceptions."""

from __future__ import annotations

from collections.abc import Sequence

from ._pickles import pickled_by_name


@pickled_by_name
class StatsError(ValueError):
    """The base of every error here; raised itself for a bad option or parameter."""


class DataError(StatsError):
    """The input cannot be read as data."""


class UndefinedError(StatsError):
    """The data are valid, but this test has no value on them."""


class LimitError(StatsError):
    """The work would pass a stated limit of size."""


def quoted(value: object) -> str:
    """Return a repr that is short enough for a message."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # an integer or a nesting that Python will not print
        return f"a huge {type(value).__name__}"
    return text if len(text) <= 60 else text[:57] + "..."


def quoted_list(names: Sequence[object], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more
