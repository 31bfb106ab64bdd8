"""Several files, each of which is one group."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from ..data.dataset import Dataset
from ..errors import StatsError, quoted
from .grouping import from_samples
from .labels import check_labels
from .layout import lone_column
from .loading import load
from .request import Offering, Request, asking
from .screening import refuse_sentinels
from .sources import is_path, opened
from .survey import Survey
from .values import Numbers, in_one_scale


def are_files(source: Any) -> bool:
    return isinstance(source, (list, tuple)) and bool(source) and all(map(is_path, source))


def read_files(paths: Sequence[Any], request: Request, notes: list[str]) -> Dataset:
    if request.group is not None or request.columns is not None or request.rows or request.wide:
        raise StatsError(
            f"Each file is one group, so only {request.option('value')} can choose among columns."
        )
    names = _names(list(map(os.fsdecode, paths)))
    check_labels(names, "The list of files", request.by_flags, request, notes)
    columns = in_one_scale([_read_one(path, request, notes) for path in paths])
    if request.levels is None and not request.as_is:
        refuse_sentinels(columns, request)
    return from_samples(list(zip(names, columns)), request.levels, request, notes)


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


def _read_one(path: Any, request: Request, notes: list[str]) -> Numbers:
    own: list[str] = []
    name = quoted(os.path.basename(os.fsdecode(path)))
    try:
        with opened(path, request, own, lone=True) as table:
            survey = Survey(table.columns, request)
            (numbers,) = load(table, survey, lone_column(survey, own), own).columns.values()
    except Offering as error:
        raise asking(type(error), f"In {name}: {error.problem}", error.offers) from None
    except StatsError as error:
        raise type(error)(f"In {name}: {error}") from None
    notes += [f"In {name}: {note}" for note in own]
    return numbers
