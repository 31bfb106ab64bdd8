"""How to read a file, as far as the user has said."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass

from ..errors import StatsError


class UsageError(StatsError):
    """The command needs other flags; the data may be fine."""


@dataclass(frozen=True)
class FileOptions:
    """Whatever is None is found from the file."""

    group: str | None = None
    value: str | None = None
    wide: bool = False
    levels: tuple[str, ...] | None = None
    missing: tuple[str, ...] = ()
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None


def folded(text: str) -> str:
    """Return the form in which names are matched: letter case and spacing do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())
