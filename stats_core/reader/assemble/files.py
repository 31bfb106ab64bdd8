"""Several files, each of which is one group."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from ...data.dataset import Dataset
from ...errors import StatsError, quoted
from ..cells import key_of
from ..infer.columns import Survey
from ..infer.layout import Layout, lone_column
from ..infer.subjects import MOST_SUGGESTIONS, apart_from_subjects
from ..request import AS_IS, Question, Request, Suggesting, Suggestion, asking
from ..sources.opening import is_path, opened
from ..values import Numbers, in_one_scale, scores_among
from .datasets import from_samples, matched_samples, scaled
from .labels import check_labels
from .load import Loaded, load, refuse_sentinels
from .provenance import origin_of_files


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
    check_labels(names, "The list of files", request, notes, limited=request.by_flags)
    return names


def in_common_scale(files: Sequence[Loaded], request: Request) -> tuple[list[Numbers], Any]:
    """Return the values of each file, and the levels that they exact_value."""
    columns = in_one_scale([numbers for file in files for numbers in file.columns.values()])
    if request.levels is None and not request.as_is:
        refuse_sentinels(columns, request)
    if request.success is None:
        return columns, request.levels
    words = [
        word
        for numbers in columns
        for word in dict.fromkeys(numbers.values)
        if isinstance(word, str)
    ]
    levels = scores_among(words, request)
    spelling = {word: level for word in words for level in levels if key_of(level) == key_of(word)}
    return [
        numbers._replace(values=[spelling.get(v, v) for v in numbers.values]) for numbers in columns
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
    file_notes: list[str] = []
    name = quoted(os.path.basename(os.fsdecode(path)))
    try:
        with opened(path, request, file_notes, lone=True) as table:
            survey, subjects = apart_from_subjects(table.columns, request)
            layout = lone_column(survey, file_notes)._replace(subjects=subjects)
            loaded = load(table, survey, layout, file_notes)
            if request.matched and not (subjects or request.as_is):
                require_plain_list(survey, layout, loaded)
    except Suggesting as error:
        raise asking(type(error), f"In {name}: {error.problem}", error.suggestions) from None
    except StatsError as error:
        raise type(error)(f"In {name}: {error}") from None
    notes += [f"In {name}: {note}" for note in file_notes]
    return loaded


def matched_files(paths: Sequence[Any], request: Request, notes: list[str]) -> Dataset:
    names = file_names(paths, request, notes)
    files = [load_file(path, request, notes) for path in paths]
    columns, levels = in_common_scale(files, request)
    subjects = None if request.subject is None else [file.subjects or [] for file in files]
    if subjects is None:
        notes.append("Matched the files by the position of their values.")
    samples = [numbers.values for numbers in columns]
    data = scaled(matched_samples(names, samples, subjects, levels, request, notes), columns[0])
    return replace(data, source=origin_of_files(names, columns, request))


def require_plain_list(survey: Survey, layout: Layout, loaded: Loaded) -> None:
    """Files are matched by position only if nothing in them could say otherwise."""
    if others := [column for column in survey.columns if column not in layout.values]:
        suggestions = [
            Suggestion({"subject": survey.handle(column)}) for column in others[:MOST_SUGGESTIONS]
        ]
        raise survey.question("Does a column name the subjects?", [*suggestions, AS_IS])
    lines = loaded.lines
    if lines and lines[-1] - lines[0] >= len(lines):
        problem = (
            "Lines without a value stand between the values, and the files are matched by "
            "position. If one marks a missing value, write NA there."
        )
        raise asking(Question, problem, [Suggestion(AS_IS.options, "they mark nothing")])
