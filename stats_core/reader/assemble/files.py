"""Several files or sheets, each of which is one group."""

from __future__ import annotations

import io
import os
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat
from pathlib import PurePath
from typing import Any, NamedTuple

from ...advice import (
    AS_IS,
    MOST_SUGGESTIONS,
    Note,
    Option,
    Question,
    Suggesting,
    Suggestion,
    asking,
)
from ...data.units import units_in
from ...data.validation.containers import distinct
from ...errors import DataError, StatsError, quoted
from ...spec import Spec
from ..cells import folded, key_of
from ..infer.columns import Survey
from ..infer.layout import Layout, lone_column
from ..infer.subjects import surveyed
from ..sources.benchmarks import Benchmarks
from ..sources.opening import is_file, is_path, opened
from ..table import SAMPLE_ROWS, Column, OpenTable
from ..values import Numbers, in_one_scale, joined_numbers, scores_among
from .labels import check_labels
from .load import Loaded, load
from .unit_column import unit_in_header


class Part(NamedTuple):
    """A file or a sheet."""

    label: str
    title: str  # for messages
    source: Any
    spec: Spec


def parts_of(source: Any, spec: Spec, notes: list[str]) -> list[Part]:
    """Return the parts that are each a group, or none if the source is one table."""
    are_files = isinstance(source, (list, tuple)) and bool(source) and all(map(is_path, source))
    if are_files and spec.sheets:
        raise StatsError(
            Note(Option("sheets"), " reads the sheets of one workbook. Give one file.")
        )
    if are_files:
        paths = list(map(os.fsdecode, source))
        parts = [
            Part(name, os.path.basename(path), path, spec)
            for name, path in zip(_names(paths), paths)
        ]
    elif spec.sheets:
        names = distinct(spec.sheets, "The sheets")
        workbook: Any = source
        contents = workbook.read() if is_file(workbook) else None
        parts = [
            Part(
                name,
                name,
                io.BytesIO(contents) if isinstance(contents, bytes) else source,
                replace(spec, sheet=name),
            )
            for name in names
        ]
    else:
        return []
    if spec.columns is not None or spec.rows or spec.wide or spec.counts:
        raise _one_group_each(spec)
    check_labels([part.label for part in parts], "The list of files", notes, limited=spec.by_flags)
    return parts


def _one_group_each(spec: Spec) -> StatsError:
    part = "sheet" if spec.sheets else "file"
    return StatsError(
        Note(f"Each {part} is one group, so only ", Option("value"), " can choose among columns.")
    )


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


def load_part(part: Part, notes: list[str]) -> Loaded | Benchmarks:
    part_notes: list[str] = []
    where = f"In {quoted(part.title)}"
    try:
        with opened(part.source, part.spec, part_notes, lone=True) as table:
            found = (
                table
                if isinstance(table, Benchmarks)
                else _load_group(table, part.spec, part_notes)
            )
    except Suggesting as error:
        suggestions = [
            s for s in error.suggestions if not (part.spec.sheets and "sheet" in s.options)
        ]
        raise asking(type(error), Note(f"{where}: ", error.problem), suggestions) from None
    except StatsError as error:
        raise type(error)(Note(f"{where}: ", error)) from None
    notes += [Note(f"{where}: ", note) for note in part_notes]
    return found


def _load_group(table: OpenTable, spec: Spec, notes: list[str]) -> Loaded:
    if spec.group is not None:
        raise _one_group_each(spec)
    survey, roles = surveyed(table.columns, spec)
    layout = lone_column(survey, notes)
    loaded = load(table, survey, layout, roles, notes)
    if spec.matched and not spec.subject and not spec.as_is:
        _require_plain_list(survey, layout, loaded)
    if len(table.columns) == 1 and not (spec.as_is or spec.where or spec.exclude):
        return loaded._replace(blank_lines=_blank_lines(table, loaded.lines, spec))
    return loaded


def _blank_lines(table: OpenTable, lines: Sequence[int], spec: Spec) -> int:
    """Count the lines under the header that hold no value. One at the very end means nothing."""
    if not lines:
        return 0
    first = min(lines[0], table.area.top + 1) if table.area else lines[0]
    is_cut = spec.footer or spec.cell_range or spec.row_limit
    at_the_end = 0 if is_cut else table.last_line() - lines[-1]
    return lines[-1] - first + 1 - len(lines) + (at_the_end if at_the_end > 1 else 0)


def _require_plain_list(survey: Survey, layout: Layout, loaded: Loaded) -> None:
    """Files are matched by position only if nothing in them could say otherwise."""
    if others := [column for column in survey.columns if column not in layout.values]:
        suggestions = [
            Suggestion({"subject": survey.handle(column)}) for column in others[:MOST_SUGGESTIONS]
        ]
        raise survey.question("Does a column name the subjects?", [*suggestions, AS_IS])
    lines, spec = loaded.lines, survey.spec
    if lines and lines[-1] - lines[0] >= len(lines) and not (spec.where or spec.exclude):
        problem = (
            "Lines without a value stand between the values, and the files are matched by "
            "position. If one marks a missing value, write NA there."
        )
        raise asking(Question, problem, [Suggestion(AS_IS.options, "they mark nothing")])


def check_value_names(parts: Mapping[str, Loaded], spec: Spec, notes: list[str]) -> None:
    """Refuse columns whose names state different units, and note other differences."""
    for columns in zip(*(loaded.columns for loaded in parts.values())):
        names = {label: str(column.name) for label, column in zip(parts, columns) if column.named}
        if len(set(map(folded, names.values()))) < 2:
            continue
        listing = ", ".join(f"{quoted(name)} in {quoted(label)}" for label, name in names.items())
        if len(set(filter(None, map(units_in, names.values())))) > 1 and not spec.as_is:
            problem = f"The columns state different units: {listing}. Convert them to one unit."
            raise asking(Question, problem, [AS_IS._replace(meaning="they are in one already")])
        notes.append(f"Compared columns whose names differ: {listing}.")


def stacked(labels: Sequence[str], parts: Sequence[Loaded], spec: Spec) -> Loaded:
    """Put the parts one under another, as a long table with these labels."""
    first = parts[0]
    each = [
        _joined(c, same) for c, *same in zip(first.columns, *(p.columns.values() for p in parts))
    ]
    columns = dict(zip(first.columns, each if spec.outcomes else in_one_scale(each)))
    if spec.success is not None:
        columns.update(_with_one_failure({c: n for c, n in columns.items() if n.levels}, spec))
    row_labels = list(
        chain.from_iterable(repeat(label, len(part.lines)) for label, part in zip(labels, parts))
    )
    return Loaded(
        columns=columns,
        labels=row_labels,
        keys={
            option: [key for part in parts for key in part.keys[option]] for option in first.keys
        },
        key_names=first.key_names,
        lines=array("q", chain.from_iterable(part.lines for part in parts)),
        units=_stacked_units(parts),
        is_ragged=False,
        watched={},
        event=first.event,
        medians=first.medians,
        unused=tuple(dict.fromkeys(name for part in parts for name in part.unused)),
        warnings=tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
    )


def _stacked_units(parts: Sequence[Loaded]) -> list[str]:
    """A part without a column of units may state its unit in the header."""
    if not any(part.units for part in parts):
        return []
    return [
        unit
        for part in parts
        for unit in part.units or repeat(unit_in_header(next(iter(part.columns))), len(part.lines))
    ]


def _joined(column: Column, parts: Sequence[Numbers]) -> Numbers:
    if len({(part.is_nominal, part.levels is None) for part in parts}) > 1:
        raise DataError(
            Note(
                f"Column {quoted(column.name)} holds numbers in one file and words in another. "
                "Correct that or, if they are categories, give it to ",
                Option("categorical"),
                ".",
            )
        )
    return joined_numbers(parts)


def _with_one_failure(columns: dict[Column, Numbers], spec: Spec) -> dict[Column, Numbers]:
    """Each part was read with its own word for a failure, and in its own spelling."""
    words = [
        word
        for numbers in columns.values()
        for word in dict.fromkeys(numbers.values)
        if isinstance(word, str)
    ]
    levels = scores_among(words, spec)
    spelling = {word: level for word in words for level in levels if key_of(level) == key_of(word)}
    return {
        column: Numbers([spelling.get(v, v) for v in numbers.values], None, levels=levels)
        for column, numbers in columns.items()
    }


def first_rows_of(files: Mapping[str, Loaded], spec: Spec) -> Loaded:
    """Stack the first rows of each part, with the unused columns that all of them have."""
    parts = list(files.values())
    heads = [p.only(range(min(map(len, p.watched.values()), default=SAMPLE_ROWS))) for p in parts]
    by_name = [{column.name: texts for column, texts in head.watched.items()} for head in heads]
    watched = {
        column: [text for entries in by_name for text in entries[column.name]]
        for column in parts[0].watched
        if all(column.name in entries for entries in by_name)
    }
    return stacked(list(files), heads, spec)._replace(watched=watched)
