"""Spelling a suggestion as a whole command, which pastes into the user's shell."""

from __future__ import annotations

import csv
import io
import os
import re
import shlex
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..reader.request import FLAG_OF_OPTION, Suggestion, clashes_among
from .arguments import parser

_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:-]+(?:=[\w./\\:-]*)?")
_LIVE_IN_DOUBLE_QUOTES = re.compile('[$`"“”„!]|%.*%|\\\\$')
_CONDITIONS = ("where", "exclude")


def words_for(suggestion: Suggestion, flags: Namespace) -> list[str]:
    """Return the command's arguments. The user's other flags stay, unless they clash with these."""
    defaults = parser().get_default
    changes = {FLAG_OF_OPTION.get(name, name): value for name, value in suggestion.options.items()}
    for name in changes.keys() & _CONDITIONS:
        added = [(column, (value,)) for column, value in changes[name].items()]
        changes[name] = [*(getattr(flags, name) or ()), *added]
    given = {
        name: value for name, value in {**vars(flags), **changes}.items() if value != defaults(name)
    }
    for pair in [*clashes_among(given), ("wide", "columns")]:
        if changes.keys() & pair:
            given = {
                name: value for name, value in given.items() if name in changes or name not in pair
            }
    if "subject" in given:  # which implies it
        given.pop("paired", None)
    words = [
        f"./{path}" if path.startswith("-") and path != "-" else path for path in given.pop("files")
    ]
    for name, value in given.items():
        for single in value if name in _CONDITIONS else [value]:
            words += _spelled(name, single)
    return words


def _spelled(name: str, value: Any) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if value is True:
        return [flag]
    if name in _CONDITIONS:
        text = f"{value[0]}={_listed(value[1])}"
    elif name == "delimiter" and value.isspace():
        text = "space" if value == " " else "tab"
    else:
        text = _listed(value) if isinstance(value, (list, tuple)) else str(value)
    return [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _listed(words: Any) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(words)
    return line.getvalue()


def command_line(words: Sequence[str], *, for_windows: bool = os.name == "nt") -> str:
    return " ".join(
        ["stats-core", *map(_quoted_for_windows if for_windows else _quoted_for_posix, words)]
    )


def _quoted_for_posix(word: str) -> str:
    """zsh would replace a bare =name by the path of that program."""
    safe = shlex.quote(word)
    return f"'{safe}'" if safe.startswith("=") else safe


def _quoted_for_windows(word: str) -> str:
    """Double quotes serve both cmd and PowerShell, except where either expands what is in them.

    Only PowerShell has a way to quote such text.
    """
    if _PLAIN_ON_WINDOWS.fullmatch(word) and not (word.startswith("-") and "." in word):
        return word
    if not _LIVE_IN_DOUBLE_QUOTES.search(word):
        return f'"{word}"'
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
