"""The offers of a question, as whole commands to copy."""

from __future__ import annotations

import csv
import io
import shlex
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ..tables.request import Offer
from .arguments import parser
from .flag_values import DELIMITER_NAMES

_LAYOUT = ("group", "value", "columns", "wide", "rows")
_FLAG_OF_OPTION = {"missing_values": "missing"}


def command_for(offer: Offer, flags: Namespace) -> str:
    """Keep the user's other flags. An offer of a layout replaces the layout that was given."""
    command, given = parser(), dict(vars(flags))
    if {"columns", "rows"} & offer.options.keys() or {"group", "value"} <= offer.options.keys():
        given.update((name, command.get_default(name)) for name in _LAYOUT)
    given.update((_FLAG_OF_OPTION.get(name, name), own) for name, own in offer.options.items())
    given["paired"] &= given["subject"] is None  # which implies it
    words = [
        f"./{path}" if path.startswith("-") and path != "-" else path for path in given.pop("files")
    ]
    for name, own in given.items():
        if own != command.get_default(name):
            words += _spelled(f"--{name.replace('_', '-')}", own)
    return f"stats-core {shlex.join(words)}{offer.meaning and f'  # {offer.meaning}'}"


def _spelled(flag: str, value: Any) -> Iterator[str]:
    if value is True:
        yield flag
        return
    text = _listed(value) if isinstance(value, (list, tuple)) else str(value)
    if flag == "--delimiter":
        text = {own: name for name, own in DELIMITER_NAMES.items() if own.isspace()}.get(text, text)
    yield from [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _listed(words: Any) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(words)
    return line.getvalue()
