"""Several files, each of which is one group."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from ..data.dataset import Dataset
from ..errors import StatsError, quoted
from .cells import key_of
from .grouping import from_samples
from .labels import check_labels
from .layout import lone_column
from .loading import Loaded, load
from .origin import origin_of_files
from .request import Offering, Request, asking
from .screening import refuse_sentinels
from .sources import is_path, opened
from .subjects import apart_from_subjects, require_plain_list
from .values import Numbers, in_one_scale
from .yes_or_no import scores_among


def are_files(source: Any) -> bool:
    return isinstance(source, (list, tuple)) and bool(source) and all(map(is_path, source))


def read_files(paths: Sequence[Any], request: Request, notes: list[str]) -> Dataset:
    names = file_names(paths, request, notes)
    columns, levels = in_common_scale([load_file(path, request, notes) for path in paths], request)
    data = from_samples(list(zip(names, columns)), levels, request, notes)
    return replace(data, source=origin_of_files(names, columns, request))


def file_names(paths: Sequence[Any], request: Request, notes: list[str]) -> list[str]:
    layouts = request.rows, request.wide, request.counts
    if request.group is not None or request.columns is not None or any(layouts):
        raise StatsError(
            f"Each file is one group, so only {request.option('value')} can choose among columns."
        )
    names = _names(list(map(os.fsdecode, paths)))
    check_labels(names, "The list of files", request.by_flags, request, notes)
    return names


def in_common_scale(files: Sequence[Loaded], request: Request) -> tuple[list[Numbers], Any]:
    """Return the values of each file, and the levels that they share."""
    columns = in_one_scale([numbers for own in files for numbers in own.columns.values()])
    if request.levels is None and not request.as_is:
        refuse_sentinels(columns, request)
    if request.success is None:
        return columns, request.levels
    words = [word for own in columns for word in dict.fromkeys(own.values) if isinstance(word, str)]
    levels = scores_among(words, request)
    spelling = {word: own for word in words for own in levels if key_of(own) == key_of(word)}
    return [
        own._replace(values=[spelling.get(v, v) for v in own.values]) for own in columns
    ], levels


def _names(paths: list[str]) -> list[str]:
    """Name each by its stem, or by as much more as tells them apart."""
    pure = list(map(PurePath, paths))
    for names in (
        [path.stem for path in pure],
        [path.name for path in pure],
        [f"{path.parent.name}/{path.stem}" for path in pure],
        list(map(str, pure)),
    ):
        if len(set(names)) == len(names):
            return names
    raise StatsError("The same file is given twice. Give each once.")


def load_file(path: Any, request: Request, notes: list[str]) -> Loaded:
    own: list[str] = []
    name = quoted(os.path.basename(os.fsdecode(path)))
    try:
        with opened(path, request, own, lone=True) as table:
            survey, subjects = apart_from_subjects(table.columns, request)
            layout = lone_column(survey, own)._replace(subjects=subjects)
            loaded = load(table, survey, layout, own)
            if request.matched and not (subjects or request.as_is):
                require_plain_list(survey, layout, loaded)
    except Offering as error:
        raise asking(type(error), f"In {name}: {error.problem}", error.offers) from None
    except StatsError as error:
        raise type(error)(f"In {name}: {error}") from None
    notes += [f"In {name}: {note}" for note in own]
    return loaded
