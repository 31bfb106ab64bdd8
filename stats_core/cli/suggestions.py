"""Spelling a suggestion as a whole command, which pastes into the user's shell."""

from __future__ import annotations

import csv
import io
import os
import re
import shlex
from argparse import Namespace
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ..advice import Suggestion
from ..design import breaches_among
from ..reader.request import typed_list
from .arguments import flag_of, given_among

_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:-]+(?:=[\w./\\:-]*)?")
_LIVE_IN_DOUBLE_QUOTES = re.compile('[$`"“”„!]|%.*%|\\\\$')
_CONDITIONS = ("where", "exclude")


def words_for(suggestion: Suggestion, flags: Namespace) -> list[str]:
    """Return the command's arguments: the user's flags that do not clash, and then the new ones."""
    changes = dict(suggestion.options)
    if "where" in changes:  # it adds to the user's conditions
        changes["where"] = [*(flags.where or ()), *changes["where"].items()]
    if "exclude" in changes:  # it replaces them
        changes["exclude"] = list(changes["exclude"].items()) or None
    given = given_among({**vars(flags), **changes})
    while stale := _made_stale(given, changes):
        del given[stale]
    given.pop("resampling", None)
    words = [
        f"./{path}" if path.startswith("-") and path != "-" else path for path in given.pop("files")
    ]
    kept = [name for name in given if name not in changes]
    suggested = [name for name in given if name in changes]
    for name in [*kept, *suggested]:
        for single in _occurrences(name, given[name]):
            words += spelled_flag(name, single)
    return words


def _made_stale(given: dict[str, Any], changes: dict[str, Any]) -> str | None:
    """Return an option of the user's that the changes exclude, or leave without what it needs."""
    for rule, one, other in breaches_among(given):
        involved = [name.partition("=")[0] for name in ([one, other] if other else [one])]
        others = [] if other else rule.others.split()
        is_caused = changes.keys() & involved or rule.relation == "needs" or changes.keys() & others
        if is_caused and other != "preview":
            for name in involved:
                if name not in changes:
                    return name
    return None


def _occurrences(name: str, value: Any) -> list[Any]:
    """Return a value for each time that the flag is given. A list of columns stays as typed."""
    if not isinstance(value, list):
        return [[value] if name == "subject" else value]
    if name in (*_CONDITIONS, "factors", "blocks"):
        return value
    return [whole or list(names) for whole, names in groupby(value, typed_list)]


def spelled_flag(name: str, value: Any) -> list[str]:
    flag = flag_of(name)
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
