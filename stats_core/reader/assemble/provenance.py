"""What a report says of where its data came from, and its doubts about the design."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from ...data.dataset import Doubt, Matching, Source
from ...data.groups import split
from ...data.samples import counted
from ...errors import quoted
from ...validation.numbers import is_missing
from ...validation.samples import scores_of
from ..infer.columns import Survey
from ..infer.layout import Layout
from ..infer.matched_look import come_again, may_name_subjects, move_together, names_subjects
from ..infer.pooling import counts_runs, pooling_in
from ..infer.second_factor import could_be_factor, ranks_within_groups, second_factor
from ..request import Request
from ..sources.opening import name_of
from ..table import SAMPLE_ROWS
from ..values import Numbers
from .load import Loaded

_MOST_NAMED, _MOST_CORRELATED = 6, 10
_MOST_ROWS_JUDGED = 3000
_NESTED = (
    "The rows that share a value of column {} resemble each other, so they are not independent, "
    "and p can be far too small. Compare their means:"
)
_CROSSED = (
    "Column {} explains much of the variation within the groups. Ignoring it can hide an effect or "
    "invent one. Take it into account:"
)
_POOLED = (
    "The entries of column {} come again in each {}, and their rows were pooled. If they are "
    "separate benchmarks or tasks, compare each by itself:"
)
_ONE_RUN_EACH = (
    "Column {} names the same rows in each {}, and they were pooled as independent. If they are "
    "the same subjects or cases, match them:"
)
_OR_REPLICATES = (
    "Column {} explains much of the variation within the groups. Take it into account as a second "
    "factor or, if the rows that share its value are replicates, average them:"
)


def origin_of_table(source: Any, survey: Survey, layout: Layout, loaded: Loaded) -> Source:
    request = survey.request
    name = name_of(source)
    where = f"Read from {quoted(name) if name else 'a table'}"
    columns = _listed([column.name for column in loaded.columns])
    keys = _about_keys(request)
    factor = None if request.factor is None else str(request.factor)
    if layout.labels is None:
        matching = None if request.matched or factor else _wide_matching(survey, loaded)
        return Source(f"{where}: columns {columns}{keys}.", None, None, matching, factor=factor)
    group = str(layout.labels.name) if layout.labels.named else None
    if request.rows:
        held = "counts" if request.counts else "values"
        return Source(
            f"{where}: a row for each group, with {held} in {columns}{keys}.",
            group,
            None,
            factor=factor,
        )
    values, *_ = loaded.columns
    sentence = f"{where}: {columns} by {quoted(layout.labels.name)}{keys}."
    origin = Source(sentence, group, str(values.name) if values.named else None, factor=factor)
    if request.summaries:
        return origin._replace(value=None)
    if request.aggregates or request.matched or factor or request.average_by is not None:
        return origin
    options: tuple[tuple[str, Any], ...] = (("group", survey.handle(layout.labels)),)
    if not request.outcomes:
        options += (("value", survey.handle(values)),)
    matching = _long_matching(survey, loaded, options)
    subject = None if matching is None else dict(matching.options)["subject"]
    doubts = _factor_doubts(survey, loaded, options, subject)
    return origin._replace(matching=matching, doubts=tuple(doubts))


def pooling_doubts(
    parts: Sequence[Mapping[Any, Sequence[tuple[Any, str]]]], request: Request
) -> tuple[Doubt, ...]:
    """Name the first unused column that may tell benchmarks apart, given each part's entries."""
    part = "sheet" if request.sheets else "file"
    for name in parts[0]:
        is_in_all = all(name in entries for entries in parts)
        pooling = pooling_in(name, [entries[name] for entries in parts]) if is_in_all else None
        if pooling == "repeated":
            remedy = ("by", [*(request.by or ()), name])
            return (Doubt(_POOLED.format(quoted(name), part), ((remedy,),), stops_a_gate=True),)
        if pooling == "once":
            text = _ONE_RUN_EACH.format(quoted(name), part)
            return (Doubt(text, ((("matched", True), ("subject", name)),), stops_a_gate=True),)
    return ()


def origin_of_parts(doubts: tuple[Doubt, ...], loaded: Loaded, request: Request) -> Source:
    part = "sheet" if request.sheets else "file"
    values, *_ = loaded.columns
    by_label = split(tuple(loaded.labels or ()), tuple(loaded.columns[values].values), "drop")
    sentence = (
        f"Read from {counted(len(by_label), part)}: "
        f"{_listed(list(by_label))}{_about_keys(request)}."
    )
    value = str(values.name) if values.named and not request.summaries else None
    origin = Source(
        sentence, part, value, factor=None if request.factor is None else str(request.factor)
    )
    if loaded.keys.keys() - {"by"} or request.matched or request.aggregates:
        return origin
    if doubts:
        return origin._replace(doubts=doubts)
    samples = [Numbers(sample, None) for sample in by_label.values()]
    return origin._replace(matching=_together(samples, list(by_label), ()))


def _about_keys(request: Request) -> str:
    if request.factor is not None:
        return f" and {quoted(request.factor)}"
    return "" if request.subject is None else f", matched by {quoted(request.subject)}"


def _listed(names: Sequence[Any]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + more


def _long_matching(
    survey: Survey, loaded: Loaded, options: tuple[tuple[str, Any], ...]
) -> Matching | None:
    for column, texts in loaded.watched.items():
        is_whole = not any(number % 1 for number in column.present)
        if (
            is_whole
            and may_name_subjects(texts[:SAMPLE_ROWS], loaded.labels or ())
            and come_again(texts)
        ):
            reason = f"the entries of column {quoted(column.name)} recur across groups"
            is_counter = counts_runs(column.name, texts, is_repeated=False)
            subject = ("subject", survey.handle(column))
            return Matching(reason, (subject, *options), stops_a_gate=not is_counter)
    return None


def _factor_doubts(
    survey: Survey, loaded: Loaded, options: tuple[tuple[str, Any], ...], subject: Any
) -> Iterator[Doubt]:
    """Look at the first rows of the unused columns, or at a random part if they are many.

    The column `subject` has drawn a doubt already, and needs no other unless its subjects repeat.
    """
    (numbers,) = loaded.columns.values()
    watched = range(min(map(len, loaded.watched.values()), default=0))
    rows = (
        watched
        if len(watched) <= _MOST_ROWS_JUDGED
        else random.Random(0).sample(watched, _MOST_ROWS_JUDGED)
    )
    scores = None if loaded.levels is None else scores_of(loaded.levels)
    values = {
        row: numbers.values[row] if scores is None else scores.get(numbers.values[row])
        for row in rows
    }
    all_labels = loaded.labels or []
    rows = [row for row in rows if not (is_missing(values[row]) or is_missing(all_labels[row]))]
    columns = {column: [texts[row] for row in rows] for column, texts in loaded.watched.items()}
    columns = {column: levels for column, levels in columns.items() if could_be_factor(levels)}
    if not columns:
        return
    labels = [all_labels[row] for row in rows]
    ranks = ranks_within_groups(labels, [values[row] for row in rows])
    for column, levels in columns.items():
        finding = second_factor(labels, levels, ranks, len(columns))
        names = finding.options if finding else []
        if scores is not None:  # two factors need means
            names = [name for name in names if name not in ("block", "factor")]
        handle = survey.handle(column)
        if (
            finding
            and names
            and not (handle == subject and names == ["block"] and finding.is_complete)
        ):
            by = [*(survey.request.by or ()), handle]
            remedies = tuple((*options, (name, by if name == "by" else handle)) for name in names)
            text = _OR_REPLICATES if "average_by" in names else _CROSSED
            yield Doubt(
                (_NESTED if finding.is_nested else text).format(quoted(column.name)),
                remedies,
                stops_a_gate="by" in names and not counts_runs(handle, levels, is_repeated=True),
            )


def _wide_matching(survey: Survey, loaded: Loaded) -> Matching | None:
    values, columns = list(loaded.columns), list(loaded.columns.values())
    given = survey.request.columns
    options = (("columns", list(given)),) if given else ()
    names = [column.name for column in values]
    if loaded.is_ragged or len(set(names)) < len(names):
        return None
    for column in survey.columns if _whole_rows(columns) else ():
        if column not in values and names_subjects(column, values[:_MOST_CORRELATED]):
            is_counter = counts_runs(column.name, column.texts, is_repeated=False)
            reason = f"column {quoted(column.name)} names each row"
            return Matching(reason, options, stops_a_gate=not is_counter)
    if loaded.levels is not None:
        scores = scores_of(loaded.levels)
        columns = [
            Numbers([*map(scores.get, column.values[:SAMPLE_ROWS])], None) for column in columns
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
    if len({len(column.values) for column in columns}) > 1:
        return []
    rows = list(islice(zip(*(column.values for column in columns[:_MOST_CORRELATED])), SAMPLE_ROWS))
    whole = [row for row in rows if all(v is not None and v == v for v in row)]
    return whole if len(columns) > 1 and 3 * len(whole) >= 2 * len(rows) else []
