"""Notes spelled for the shell: options as flags, and other designs as whole commands."""

from __future__ import annotations

from argparse import Namespace
from functools import cache, partial
from typing import Any

from ..advice import Mention, Note, Option, Redesign, Remedy
from ..report.setting import Setting
from ..results.plain_data import FrozenDict
from ..results.rendering import Printable
from .arguments import FLAGS
from .suggestions import command_line, redesigning, spelled_flag, words_for


def in_flags(held: Any, flags: Namespace) -> Any:
    """Return a note, or a report with all its notes, as the shell spells them."""

    @cache  # a report holds a note in several places
    def spelled(note: Note) -> str:
        return str(note.replacing(partial(_spelled, flags=flags)))

    def within(value: Any) -> Any:
        if isinstance(value, Note):
            return spelled(value)
        if type(value) is tuple:
            return tuple(map(within, value))
        if isinstance(value, FrozenDict):
            return FrozenDict({key: within(entry) for key, entry in value.items()})
        if not isinstance(value, (Printable, Setting)):
            return value
        copy = object.__new__(type(value))
        vars(copy).update({name: within(entry) for name, entry in vars(value).items()})
        return copy

    return within(held)


def _spelled(mention: Mention, flags: Namespace) -> str:
    if isinstance(mention, (Option, Remedy)):
        name, value = mention if isinstance(mention, Option) else mention.option
        if isinstance(value, list) or (name == "control" and value is not None):  # the user's text
            return command_line(spelled_flag(name, value)).removeprefix("stats-core ")
        return FLAGS[name].flag if value is None or value is True else f"{FLAGS[name].flag} {value}"
    if isinstance(mention, Redesign):
        return command_line(words_for(redesigning(mention.roles), flags))
    return " or ".join(mention.procedures)
