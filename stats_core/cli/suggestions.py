"""Spelling a suggestion as a whole command, which pastes into the user's shell."""

from __future__ import annotations

import csv
import io
import os
import re
import shlex
from argparse import Namespace
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from ..advice import Suggestion
from ..analysis.analyses import ANALYSES, OF_BENCHMARKS, Analysis
from ..combinations import conflicts, obstacles_to, without_effect
from ..option_types import each_column, typed_list
from ..reader.options import LAYOUTS
from ..spec import CHANGES, DECLARATIONS, Given, given_among
from .arguments import FLAGS

_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:-]+(?:=[\w./\\:-]*)?")
_LIVE_IN_DOUBLE_QUOTES = re.compile('[$`"“”„!]|%.*%|\\\\$')
_THE_QUESTION = (*CHANGES, "event", "frequency")  # without which a command would answer another
_CONDITIONS = ("where", "exclude")


def words_for(suggestion: Suggestion, flags: Namespace) -> list[str]:
    """Return the command's arguments: the user's flags that do not clash, and then the new ones."""
    changes = dict(suggestion.options)
    if "where" in changes:  # it adds to the user's conditions
        changes["where"] = [*(flags.where or ()), *changes["where"].items()]
    if "exclude" in changes:  # it replaces them
        changes["exclude"] = list(changes["exclude"].items()) or None
    given = given_among({**vars(flags), **changes}, FLAGS)
    analyses = [*ANALYSES, OF_BENCHMARKS] if flags.files[1:] else ANALYSES
    while stale := next(_made_stale(given, changes, analyses), None):
        del given[stale]
    words = [f"./{path}" if path.startswith("-") and path != "-" else path for path in flags.files]
    kept = [name for name in given if name not in changes]
    suggested = [name for name in given if name in changes]
    for name in [*kept, *suggested]:
        for single in _occurrences(name, given[name]):
            words += spelled_flag(name, single)
    return words


def redesigning(roles: Given) -> Suggestion:
    """Return the changes for another design that a report suggests."""
    dropped = ["html", "svg"]  # or the command would replace the report that holds it
    if roles.get("matched"):  # for which those of independent groups are no use
        dropped += ["test", "posthoc"]
    return Suggestion({**dict.fromkeys(dropped), **roles})


def _made_stale(given: Given, changes: Given, analyses: Sequence[Analysis]) -> Iterator[str]:
    """Yield the user's options that the changes rule out, or leave without an effect."""
    if "preview" in given:
        return
    kept = {*changes, *(name for name in _THE_QUESTION if name in given)}
    unused = without_effect(given, FLAGS)
    used = {name: value for name, value in given.items() if name not in unused}
    stale = [*unused, *(name for conflict in conflicts(used, FLAGS) for name in conflict.options)]
    of_the_spec = {name: value for name, value in used.items() if name in DECLARATIONS}
    for entries in (LAYOUTS, analyses):
        stale += obstacles_to(entries, of_the_spec, keeping=kept)
    yield from (name for name in stale if name not in kept)


def _occurrences(name: str, value: Any) -> list[Any]:
    """Return a value for each time that the flag is given. A list of columns stays as typed."""
    if not isinstance(value, list):
        return [[value] if name in ("subject", "cluster") else value]
    if name in (*_CONDITIONS, "factors"):
        return value
    if name == "blocks":
        columns_of_blocks = [each_column([block]) for block in value]
        return [typed_list(columns[0]) or columns for columns in columns_of_blocks]
    return [whole or list(names) for whole, names in groupby(value, typed_list)]


def spelled_flag(name: str, value: Any) -> list[str]:
    flag = FLAGS[name].flag
    if isinstance(value, bool):
        return [flag]
    if name in _CONDITIONS:
        text = f"{value[0]}={_listed(value[1])}"
    elif isinstance(value, dict):  # of levels
        text = _listed(f"{word}={score}" for word, score in value.items())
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
