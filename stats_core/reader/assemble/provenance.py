"""What a report says of where its data came from, and of whether they look matched."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from operator import mul
from typing import Any

from ...data.dataset import Matching, Source
from ...descriptive.ranks import doubled_midranks
from ...distributions.normal_t import StudentT
from ...errors import quoted
from ...validation.input_warnings import is_sorted
from ...validation.samples import scores_of
from ..cells import text_of
from ..infer.columns import Survey
from ..infer.evidence import TIMES, words_in
from ..infer.index_columns import names_rows, numbers_rows
from ..infer.layout import Layout
from ..request import Request
from ..sources.opening import name_of
from ..table import SAMPLE_ROWS, Column
from ..values import Numbers
from .load import Loaded

_MOST_NAMED, _MOST_WATCHED, _MOST_CORRELATED = 6, 2, 10
_SUBJECTS = frozenset({"id", "subject", "patient", "participant"})
_FEWEST_SUBJECTS, _MOST_OF_THEM = 3, 0.8


def watched_columns(survey: Survey, layout: Layout) -> tuple[Column, ...]:
    """A long table sorted by label shows no subject twice in its first rows. Load candidates."""
    labels = layout.labels
    if labels is None or len(labels.sample) < SAMPLE_ROWS:
        return ()
    unsettled = (c for c in _candidates(survey, layout) if not come_again(c.texts, c.texts))
    return tuple(islice(unsettled, _MOST_WATCHED)) if _is_in_runs(labels.texts) else ()


def origin_of_table(source: Any, survey: Survey, layout: Layout, loaded: Loaded) -> Source:
    request = survey.request
    name = name_of(source)
    where = f"Read from {quoted(name) if name else 'a table'}"
    subjects = f", matched by {quoted(layout.subjects.name)}" if layout.subjects else ""
    columns = _listed([column.name for column in loaded.columns])
    if layout.labels is None:
        matching = None if request.matched else _wide_matching(survey, loaded)
        return Source(f"{where}: columns {columns}{subjects}.", None, None, matching)
    group = str(layout.labels.name) if layout.labels.named else None
    if request.rows:
        held = "counts" if request.counts else "values"
        return Source(f"{where}: a row for each group, with {held} in {columns}.", group, None)
    (values,) = layout.values
    sentence = f"{where}: {columns} by {quoted(layout.labels.name)}{subjects}."
    value = str(values.name) if values.named else None
    return Source(sentence, group, value, _long_matching(survey, layout, loaded))


def origin_of_files(names: Sequence[str], columns: Sequence[Numbers], request: Request) -> Source:
    value = None if request.value is None else str(request.value)
    matching = None if request.matched else _together(columns, names, ())
    return Source(f"Read from {len(names)} files: {_listed(names)}.", "file", value, matching)


def _listed(names: Sequence[Any]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + more


def _candidates(survey: Survey, layout: Layout) -> list[Column]:
    labels, request = layout.labels, survey.request
    if labels is None or request.matched or request.rows:
        return []
    others = [c for c in survey.columns if c is not labels and c not in layout.values]
    return [column for column in others if may_name_subjects(column, labels)]


def _is_in_runs(labels: Sequence[str]) -> bool:
    return sum(a != b for a, b in zip(labels, labels[1:])) < len(set(labels))


def _long_matching(survey: Survey, layout: Layout, loaded: Loaded) -> Matching | None:
    for column in _candidates(survey, layout):
        if come_again(column.texts, map(text_of, loaded.watched.get(column, column.texts))):
            parts = {"subject": column, "group": layout.labels, "value": layout.values[0]}
            options = tuple((name, survey.handle(part)) for name, part in parts.items() if part)
            return Matching(
                f"the entries of column {quoted(column.name)} recur across groups", options
            )
    return None


def _wide_matching(survey: Survey, loaded: Loaded) -> Matching | None:
    values, columns = list(loaded.columns), list(loaded.columns.values())
    given = survey.request.columns
    options = (("columns", list(given)),) if given else ()
    names = [column.name for column in values]
    if loaded.is_ragged or len(set(names)) < len(names):
        return None
    for column in survey.columns if _whole_rows(columns) else ():
        if column not in values and names_subjects(column, values[:_MOST_CORRELATED]):
            return Matching(f"column {quoted(column.name)} names each row", options)
    if loaded.levels is not None:
        scores = scores_of(loaded.levels)
        columns = [
            numbers._replace(values=[*map(scores.get, numbers.values[:SAMPLE_ROWS])])
            for numbers in columns
        ]
    return _together(columns, names, options)


def _together(
    columns: Sequence[Numbers], names: Sequence[Any], options: tuple[tuple[str, Any], ...]
) -> Matching | None:
    rows = _whole_rows(columns)
    if rows and not isinstance(rows[0][0], str) and move_together(list(zip(*rows)), names):
        return Matching("the values of each row move together", options)
    return None


def _whole_rows(columns: Sequence[Numbers]) -> list[tuple[Any, ...]]:
    """Return the first rows that are complete, unless the columns are too uneven to be subjects."""
    if len({len(numbers.values) for numbers in columns}) > 1:
        return []
    rows = list(
        islice(zip(*(numbers.values for numbers in columns[:_MOST_CORRELATED])), SAMPLE_ROWS)
    )
    whole = [row for row in rows if all(v is not None and v == v for v in row)]
    return whole if len(columns) > 1 and 3 * len(whole) >= 2 * len(rows) else []


def may_name_subjects(column: Column, labels: Column) -> bool:
    """Tell a column of words or whole numbers in which nothing comes twice under one label."""
    pairs = [pair for pair in zip(column.texts, labels.texts) if all(pair)]
    whole = not any(number % 1 for number in column.present)
    return whole and len(set(pairs)) == len(pairs) > _MOST_OF_THEM * len(labels.texts)


def come_again(first: Sequence[str], everyone: Iterable[str]) -> bool:
    """Tell whether most of the first names occur more than once."""
    names = set(filter(None, first))
    counts = Counter(filter(names.__contains__, everyone))
    repeated = sum(count > 1 for count in counts.values())
    return repeated >= max(_FEWEST_SUBJECTS, _MOST_OF_THEM * len(names))


def names_subjects(column: Column, values: Sequence[Column]) -> bool:
    """Tell whether a named column beside a wide table says whose each row is."""
    if not column.named or column.is_index or len(set(column.texts)) < len(column.texts):
        return False
    if column.present:
        return bool(numbers_rows(column, values) or words_in(str(column.name)) & _SUBJECTS)
    return names_rows(column)


def move_together(columns: Sequence[Sequence[float]], names: Sequence[Any]) -> bool:
    """Test the mean correlation of neighbouring columns. Names such as "before" ask for less."""
    timed = any(words_in(str(name)) & TIMES for name in names)
    if len(columns[0]) < 3 or (all(map(is_sorted, columns)) and not timed):
        return False
    units = list(map(_standardised, columns))
    pairs = len(units) - 1
    r = sum(chain.from_iterable(map(mul, *two) for two in zip(units, units[1:]))) / pairs
    n = len(columns[0])
    df = (len(columns[0]) - 2) * pairs
    chance = StudentT(df).sf(r * math.sqrt(df / max(1 - r * r, 1e-9)))
    least = math.exp(-pairs * math.lgamma(n + 1))  # of the same order in every column
    return r > 0.2 and max(chance, least) < (0.2 if timed else 0.002)


def _standardised(values: Sequence[float]) -> list[float]:
    """Ranks, centered and of length 1. One wild row would give any values a high correlation."""
    doubled, _ = doubled_midranks(sorted(values))
    centered = [doubled[value] - len(values) - 1 for value in values]
    length = math.hypot(*centered) or 1.0
    return [rank / length for rank in centered]
