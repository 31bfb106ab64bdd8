"""Loading the columns that a layout needs, and keeping the rows and values that are data."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, filterfalse, groupby, islice
from typing import Any, NamedTuple

from ...advice import AS_IS, BadCell, Note, Option, Question, Suggestion, asking
from ...data.dataset import DesignWarning
from ...data.measures import meaning_of
from ...data.samples import counted
from ...data.validation.containers import ordered_names
from ...data.validation.numbers import comparable, is_missing, to_float
from ...errors import DataError, quoted
from ...option_types import each_column
from ...results.plain_data import FrozenDict
from ...spec import Spec
from ..cells import UNREADABLE, is_unsaved_formula, key_of, keys_of, text_of
from ..infer.columns import Survey, holds_measurements, holds_times, ordered_words
from ..infer.evidence import Certainty, words_in
from ..infer.index_columns import are_serial, has_equal_blocks, is_written_once, names_rows
from ..infer.layout import Layout, groups_among
from ..infer.subjects import NUMERIC_ROLES, KeyColumns
from ..infer.totals import (
    MOST_SUMMARY_ROWS,
    Sign,
    may_end_in_means,
    sentinels_in,
    subtotal_labels,
    summary_rows,
)
from ..options import missing_suggestion
from ..table import SAMPLE_ROWS, Body, Column, OpenTable
from ..values import (
    Numbers,
    counts_in,
    exact_values,
    in_one_scale,
    in_one_unit,
    read_levels,
    read_numbers,
    refuse_quantity_as_name,
    without_marks,
    words_of,
)
from .categories import has_levels, nominal_columns, outcome_called, read_categories
from .events import read_events
from .labels import (
    commented_labels,
    completed,
    filled_down_note,
    read_labels,
    spelling_notes,
    warnings_about_missing_words,
)
from .selection import Wanted, row_filters, selected_rows
from .unit_column import read_units, unit_column

_MOST_WATCHED, _MOST_WATCHED_FAR, _ROWS_WATCHED_FAR = 12, 3, 200_000
_MOST_WATCHED_IF_MATCHED = 50
_LONGEST_CODE = 60
_ANSWERS = words_in("answer completion explanation output prediction resps response")


class Loaded(NamedTuple):
    """The values of each column beside what else is known of each row.

    Unless each column is an outcome, all are in one scale and have the same levels.
    """

    columns: dict[Column, Numbers]
    labels: list[Any] | None
    keys: dict[
        str, list[Any]
    ]  # by role; tuples for `by` and `covariates`, or where a role has several columns
    key_names: dict[str, list[Any]]  # of the columns that have each role
    lines: Sequence[int]
    is_ragged: bool
    watched: dict[Column, list[str]]  # the first rows of some columns that were not asked for
    warnings: tuple[DesignWarning, ...] = ()  # about the rows that were read
    units: Sequence[str] = ()  # of each row, where a column states them
    blank_lines: int = 0  # in a file that has only one column
    event: str = ""  # says which entries mark the event
    unused: tuple[Any, ...] = ()  # the names of the columns that have no role
    orders: Mapping[Any, Sequence[Any]] = FrozenDict()  # of ordered categoricals with a role
    medians: tuple[Column, ...] = ()  # the outcomes that are to be given as medians

    @property
    def levels(self) -> Any:
        return next(iter(self.columns.values())).levels

    @property
    def levels_crossed(self) -> list[Any]:
        """Each row's levels of the further factors and the blocks, if there are any."""
        roles = [self.keys[role] for role in ("factors", "blocks") if role in self.keys]
        return roles[0] if len(roles) == 1 else list(zip(*roles))

    def columns_of(self, role: str, count: int) -> list[Sequence[Any]]:
        """Return the entries of each of the role's columns, of which there are that many."""
        entries = self.keys.get(role, [])
        if count == 1 and role != "covariates":
            return [entries]
        return [[key and key[i] for key in entries] for i in range(count)]

    def only(self, rows: Sequence[int]) -> Loaded:
        """Return these rows, which come in order."""

        def picked(entries: Sequence[Any]) -> list[Any]:
            return [entries[row] for row in rows[: bisect_left(rows, len(entries))]]

        return self._replace(
            columns={
                c: numbers._replace(values=picked(numbers.values))
                for c, numbers in self.columns.items()
            },
            labels=self.labels and picked(self.labels),
            keys={option: picked(keys) for option, keys in self.keys.items()},
            lines=picked(self.lines),
            units=picked(self.units),
            watched={column: picked(texts) for column, texts in self.watched.items()},
        )


def load(
    table: OpenTable, survey: Survey, layout: Layout, roles: KeyColumns, notes: list[str]
) -> Loaded:
    spec = survey.spec
    if table.is_ragged and (layout.labels or roles.where or roles.exclude):
        raise DataError(
            "The columns differ in length. Give one label for each value, with None for a missing "
            "value."
        )
    names = _names_of_rows(survey, layout, roles)
    units = _column_of_units(table, survey, layout)
    wanted = _wanted(table, survey, layout, roles, units, notes)
    body, watched = selected_rows(table, wanted, spec, notes)
    columns = _filled_columns(body, survey, layout, notes)
    read = _columns_by_type(table, body, columns, survey, notes)

    def labels_in(column: Column) -> list[Any]:
        return read_labels(body, column, table.labels_are_text, spec)

    with_a_role = {*layout.values, layout.labels, units, *roles.where, *roles.exclude}
    loaded = Loaded(
        columns={column: read[column] for column in columns},
        labels=labels_in(layout.labels) if layout.labels else None,
        keys={
            **{column.name_by_position: labels_in(column) for column in roles.labelling},
            **_covariates(body, roles.keys.get("covariates", []), survey, table.delimiter),
        },
        key_names={role: [c.name for c in found] for role, found in roles.keys.items()},
        lines=body.lines,
        units=read_units(body, units) if units else (),
        is_ragged=table.is_ragged,
        orders={column.name: column.order for column in roles.labelling if column.order},
        unused=tuple(
            c.name for c in survey.columns if c not in with_a_role and not _is_an_index(c, survey)
        ),
        medians=tuple(outcome_called(name, "medians", columns, survey) for name in spec.medians),
        watched={
            replace(column, name=survey.handle(column)): list(map(text_of, cells))
            for column, cells in watched.items()
        },
        warnings=(
            *(
                DesignWarning(filled_down_note(c), ())
                for c in wanted.written_once
                if c in roles.where
            ),
            *_rival_values(survey, layout),
        ),
    )
    for column in roles.keys.get("frequency", ()):
        (numbers,) = _numbers(body, [column], table.delimiter, replace(spec, levels=None))
        loaded.keys["frequency"] = counts_in(numbers, column, body.lines)
    for column in roles.keys.get("event", ()):
        loaded.keys["event"], meaning, warnings = read_events(body, column, spec, notes)
        loaded = loaded._replace(event=meaning, warnings=(*loaded.warnings, *warnings))
    if not spec.as_is:
        loaded = _without_commented(loaded, notes)
    if _measurements(loaded) and not spec.as_is and wanted.last_line == math.inf:
        loaded = _without_summaries(loaded, table, body, names, spec, notes)
    return _with_whole_labels(loaded, layout, roles, spec, notes)


def _is_an_index(column: Column, survey: Survey) -> bool:
    """Tell the row names that pandas and R write beside any table."""
    first, *others = survey.columns
    is_unnamed = not column.named and all(other.named for other in others)
    return column.is_index or (column is first and is_unnamed and names_rows(column))


def _rival_values(survey: Survey, layout: Layout) -> Iterator[DesignWarning]:
    """A guess prefers bare numbers, though numbers with a unit may be the measurements."""
    spec, (values, *others) = survey.spec, layout.values
    if others or spec.value is not None or spec.outcomes:
        return
    is_a_measure = bool(meaning_of("", str(values.name)).measure)
    for column in survey.texts:
        is_rival = holds_measurements(column) or holds_times(column) or column.holds_durations
        if is_rival and not is_a_measure and column is not layout.labels:
            finding = (
                f"The values were taken from column {quoted(values.name)}, but column "
                f"{quoted(column.name)} holds measurements too"
            )
            text = Note(f"{finding}. Say which to compare, with ", Option("value"), ".")
            yield DesignWarning(text, (), is_for_gates=True)


def _column_of_units(table: OpenTable, survey: Survey, layout: Layout) -> Column | None:
    """Several outcomes have no one unit, and counts, words and cells with a unit need none."""
    spec, values = survey.spec, layout.values
    are_bare_numbers = not any(
        column in survey.texts or column.holds_quantities for column in values
    )
    if table.is_ragged or spec.outcomes[1:] or spec.counts or spec.successes is not None:
        return None
    found = unit_column(table.columns, values) if are_bare_numbers and not spec.levels else None
    return found if found in survey.columns and found is not layout.labels else None


def _columns_by_type(
    table: OpenTable, body: Body, columns: list[Column], survey: Survey, notes: list[str]
) -> dict[Column, Numbers]:
    """Read each column as categories, as ordinal levels, or as numbers."""
    spec = survey.spec
    read = {c: read_categories(body, c, spec) for c in nominal_columns(columns, survey)}
    rest = [column for column in columns if column not in read]
    ordinal = rest if spec.levels is not None or any(map(ordered_words, rest)) else []
    if spec.has_mixed_outcomes:  # levels that fit no column are reported for the first
        fitting = [column for column in rest if has_levels(column, survey)]
        ordinal = fitting or ordinal or (columns if spec.levels is not None else [])
    given = words_of(body, ordinal, spec) if spec.success is not None else spec.levels
    for column in ordinal:
        levels = given
        if levels is None:
            levels = _levels_of([column] if spec.has_mixed_outcomes else ordinal)
        values = read_levels(body, column, ordered_names(levels, "levels"), spec)
        read[column] = Numbers(values, None, levels=levels)
    if numeric := [column for column in columns if column not in read]:
        _refuse_unsaved_footer(table, numeric, spec)
        refuse_quantity_as_name(numeric, spec)
        notes += _duration_notes(numeric)
        read.update(zip(numeric, _numbers(body, numeric, table.delimiter, spec)))
    return read


def _measurements(loaded: Loaded) -> list[Numbers]:
    """Return the numeric outcomes or, if there are none, the frequencies and covariates."""
    outcomes = [n for n in loaded.columns.values() if n.levels is None and not n.is_nominal]
    others = [loaded.keys.get("frequency"), *zip(*loaded.keys.get("covariates", ()))]
    return outcomes or [Numbers(list(values), None) for values in others if values]


def _covariates(
    body: Body, columns: Sequence[Column], survey: Survey, delimiter: str
) -> dict[str, list[Any]]:
    """Return each row's numbers, under the name of their role."""
    spec, found = replace(survey.spec, levels=None), []
    for column in columns:
        if Survey([column], spec).texts:
            others = [name for name, c in zip(spec.covariates, columns) if c is not column]
            as_blocks = {"covariates": others or None, "blocks": [*spec.blocks, column.name]}
            problem = Note(
                f"A covariate is a number, and column {quoted(column.name)} holds words. To "
                "adjust for its categories, give it to ",
                Option("blocks"),
                ".",
            )
            raise asking(Question, problem, [Suggestion(as_blocks)])
        (numbers,) = _numbers(body, [column], delimiter, spec)
        if not spec.as_is:
            refuse_sentinels([numbers], spec)
        found.append(exact_values(numbers))
    return {"covariates": list(zip(*found))} if columns else {}


def _names_of_rows(survey: Survey, layout: Layout, roles: KeyColumns) -> Column | None:
    """Return the column in which a row of summaries would be named, unless the table is long."""
    if layout.labels:
        return (
            survey.columns[0]
            if survey.spec.rows and survey.columns[0] not in layout.values
            else None
        )
    candidates = [*roles.keys.get("subject", ()), survey.columns[0]]
    return None if candidates[0] in layout.values else candidates[0]


def _wanted(
    table: OpenTable,
    survey: Survey,
    layout: Layout,
    roles: KeyColumns,
    units: Column | None,
    notes: list[str],
) -> Wanted:
    names = _names_of_rows(survey, layout, roles)
    keys = roles.labelling
    columns = [*layout.values, layout.labels, names, units, *keys, *chain(*roles.keys.values())]
    unused = [c for c in survey.columns if c not in (*layout.values, layout.labels, units)]
    wanted = Wanted(
        list(dict.fromkeys(filter(None, columns))),
        *_to_watch(unused, layout, survey.spec),
        row_filters(roles, survey.spec),
        splitting=roles.keys.get("by", ()),
    )
    if not wanted.filters:
        return wanted
    labelling = dict.fromkeys(filter(None, [layout.labels, *keys, *roles.where, *roles.exclude]))
    written_once = [
        column
        for column in labelling
        if is_written_once([text or None for text in column.texts])
        and (column is layout.labels or column.position < layout.values[0].position)
    ]
    for column in set(written_once) - {layout.labels, *keys, *roles.where}:
        if not has_equal_blocks(column.texts):
            if not survey.spec.as_is:
                raise _flags_or_labels(column, survey, roles)
            written_once.remove(column)
    last_line = _last_line_of_data(table, survey, layout, names, notes)
    return wanted._replace(written_once=written_once, last_line=last_line)


def _flags_or_labels(column: Column, survey: Survey, roles: KeyColumns) -> Question:
    """`where` takes such a column for labels, so it can keep the other blocks."""
    excluded: dict[Any, list[Any]] = defaultdict(list)
    for found, (_, values) in zip(roles.exclude, survey.spec.exclude):
        excluded[survey.handle(found)] += values
    unwanted = keys_of(excluded.pop(survey.handle(column)))
    others = [text for text in dict.fromkeys(column.texts) if text and key_of(text) not in unwanted]
    suggestions = [AS_IS._replace(meaning="each entry flags its own row")]
    if others and len(column.texts) < SAMPLE_ROWS:
        options = {"where": {survey.handle(column): others}, "exclude": dict(excluded)}
        suggestions.append(Suggestion(options, "it labels the rows below it too"))
    problem = Note(
        f"Column {quoted(column.name)} is mostly empty. Does an entry flag one row, or label "
        "the block below it? For blocks, name those to keep with ",
        Option("where"),
        ".",
    )
    return asking(Question, problem, suggestions)


def _to_watch(unused: Sequence[Column], layout: Layout, spec: Spec) -> tuple[list[Column], int]:
    """Return the unused columns that may reveal the design, and how many rows to keep of them.

    A long table that is sorted by its labels shows only one group in its first rows.
    """
    if spec.matched:  # each subject is in every group, so the first rows are enough
        varying = (column for column in unused if len(set(column.texts)) > 1)
        return [*islice(filter(_is_categorical, varying), _MOST_WATCHED_IF_MATCHED)], SAMPLE_ROWS
    is_long = len(layout.values) == 1 or spec.outcomes or spec.successes is not None
    columns = sorted(filter(_is_categorical, unused), key=_is_prose) if is_long else []
    is_sorted = layout.labels is None or len(list(groupby(layout.labels.texts))) == len(
        set(layout.labels.texts)
    )
    if is_sorted and len(layout.values[0].sample) == SAMPLE_ROWS:
        return [*filterfalse(_is_prose, columns)][:_MOST_WATCHED_FAR], _ROWS_WATCHED_FAR
    return columns[:_MOST_WATCHED], SAMPLE_ROWS


def _is_categorical(column: Column) -> bool:
    """Tell words and whole numbers, and other numbers that come again, as doses do."""
    is_an_answer = words_in(str(column.name)) & _ANSWERS  # of a model, and so an outcome
    if is_an_answer or any(isinstance(cell, (list, dict)) for cell in column.sample):
        return False
    return not column.has_fractions or 2 * len(set(column.texts)) <= len(column.texts)


def _is_prose(column: Column) -> bool:
    return max(map(len, column.texts)) > _LONGEST_CODE


def _last_line_of_data(
    table: OpenTable, survey: Survey, layout: Layout, names: Column | None, notes: list[str]
) -> float:
    """Summaries are of all rows, so in a short table, find them before filtering."""
    spec, lines = survey.spec, table.sample_lines
    if spec.as_is or spec.levels is not None or len(lines) >= SAMPLE_ROWS:
        return math.inf
    columns = [[math.nan if x is None else x for x in column.numbers] for column in layout.values]
    if layout.labels and not spec.rows:
        signs = signs_by_labels(lines, [text or None for text in layout.labels.texts])
    else:
        signs = signs_by_names(lines, names.texts if names else None)
    count = _count_summary_rows(table, lines, columns, signs, spec, notes)
    return lines[-count] - 1 if count else math.inf


def _without_commented(loaded: Loaded, notes: list[str]) -> Loaded:
    if not loaded.labels or not (commented := commented_labels(loaded.labels, notes)):
        return loaded
    return loaded.only([row for row, label in enumerate(loaded.labels) if label not in commented])


def _without_summaries(
    loaded: Loaded,
    table: OpenTable,
    body: Body,
    names: Column | None,
    spec: Spec,
    notes: list[str],
) -> Loaded:
    columns = _measurements(loaded)
    if loaded.labels and not spec.rows:
        refuse_subtotals(loaded.labels, columns[0], spec)
        signs = signs_by_labels(loaded.lines, loaded.labels)
    else:
        signs = signs_by_names(
            loaded.lines, list(map(text_of, body.cells[names])) if names else None
        )
    floats = list(map(_floats, columns)) if signs else []
    count = _count_summary_rows(table, loaded.lines, floats, signs, spec, notes)
    if count:
        return loaded.only(range(len(loaded.lines) - count))
    if not loaded.labels and floats and may_end_in_means(floats):
        text = (
            f"{table.unit} {loaded.lines[-1]}, the last, equals the means of those above it. If it "
            "is no measurement, leave it out:"
        )
        without = _without_last_rows(table, loaded.lines, 1, spec)
        remedies = tuple(tuple(suggestion.options.items()) for suggestion in without)
        return loaded._replace(warnings=(*loaded.warnings, DesignWarning(text, remedies)))
    return loaded


def _with_whole_labels(
    loaded: Loaded, layout: Layout, roles: KeyColumns, spec: Spec, notes: list[str]
) -> Loaded:
    """Fill in the labels that are written once, and file the keys under their roles."""
    labels, warnings = loaded.labels, list(loaded.warnings)
    if labels and layout.labels:
        labels = completed(labels, layout.labels, notes)
        warnings += warnings_about_missing_words(labels, layout.labels)
    keys: dict[str, list[Any]] = {}
    for role, columns in roles.keys.items():
        if role in NUMERIC_ROLES:
            keys[role] = loaded.keys[role]
            continue
        entries = [loaded.keys[column.name_by_position] for column in columns]
        if layout.labels or role != "subject":
            entries = [completed(cells, column, notes) for cells, column in zip(entries, columns)]
        for cells, column in zip(entries, columns):
            distinct = dict.fromkeys(cells)
            notes += spelling_notes(distinct, f"entries of column {quoted(column.name)}")
            warnings += warnings_about_missing_words(distinct, column)
        if role == "blocks":
            remaining = iter(entries)
            widths = [len(each_column([block])) for block in spec.blocks]
            entries = [_together(list(islice(remaining, width))) for width in widths]
        keys[role] = list(zip(*entries)) if role == "by" else _together(entries)
    return loaded._replace(labels=labels, keys=keys, warnings=tuple(dict.fromkeys(warnings)))


def _together(columns: Sequence[list[Any]]) -> list[Any]:
    """Return each row's entry or, for several columns, its tuple of entries."""
    if len(columns) == 1:
        return columns[0]
    return [None if any(map(is_missing, key)) else key for key in zip(*columns)]


def _duration_notes(columns: Sequence[Column]) -> list[str]:
    return [
        f"Read the durations in column {quoted(column.name)} in seconds, so that 1:30 is 90."
        for column in columns
        if column.holds_durations
    ]


def _refuse_unsaved_footer(table: OpenTable, columns: Sequence[Column], spec: Spec) -> None:
    """Formulas without results in the last rows alone are most likely summaries."""
    lines = table.sample_lines
    unsaved = [
        (row, text)
        for column in columns
        for row, text in enumerate(column.texts)
        if is_unsaved_formula(text)
    ]
    if unsaved and len(lines) < SAMPLE_ROWS:
        row, text = min(unsaved)
        if row > 1 and len(lines) - row <= MOST_SUMMARY_ROWS:
            problem = f"{table.unit} {lines[row]}: {text.lstrip(UNREADABLE)}"
            raise asking(BadCell, problem, _without_last_rows(table, lines, len(lines) - row, spec))


def _filled_columns(body: Body, survey: Survey, layout: Layout, notes: list[str]) -> list[Column]:
    """Drop the unnamed columns that stayed empty. Judge a guess again, now that all rows are in."""
    columns = [c for c in layout.values if c in survey.columns or any(map(text_of, body.cells[c]))]
    if (
        layout.guessed
        and not layout.labels
        and len(body.lines) > SAMPLE_ROWS
        and not survey.spec.as_is
    ):
        stride = len(body.lines) // SAMPLE_ROWS + 1
        thinned = [replace(c, sample=list(islice(body.cells[c], 0, None, stride))) for c in columns]
        groups_among(thinned, Survey(thinned, survey.spec), [])
    return columns


def _levels_of(columns: Sequence[Column]) -> tuple[Any, ...] | None:
    orders = set(filter(None, map(ordered_words, columns)))
    if len(orders) > 1:
        raise DataError(
            f"The columns order their words differently: {quoted(orders)}. Give levels=."
        )
    return next(iter(orders), None)


def _numbers(body: Body, columns: Sequence[Column], delimiter: str, spec: Spec) -> list[Numbers]:
    numbers = read_numbers(body, columns, delimiter, spec)
    numbers = in_one_scale(numbers if spec.outcomes else in_one_unit(numbers))
    return [without_marks(column, spec.missing_values) for column in numbers]


def _count_summary_rows(
    table: OpenTable,
    lines: Sequence[int],
    columns: Sequence[Sequence[float]],
    signs: Sequence[Sign],
    spec: Spec,
    notes: list[str],
) -> int:
    """Return how many rows at the end are surely summaries. Ask about those that may be."""
    if not signs:
        return 0
    count, certainty = summary_rows(columns, signs)
    if certainty is Certainty.NO:
        return 0
    where = f"{counted(count)} at the end, from {table.unit.lower()} {lines[-count]} on"
    if certainty is Certainty.PERHAPS:
        problem = f"The table has {where}, that may only sum up those above. If so, leave that out."
        raise asking(Question, problem, [*_without_last_rows(table, lines, count, spec), AS_IS])
    notes.append(f"Left out {where}, that only {'sums' if count == 1 else 'sum'} up those above.")
    return count


def _without_last_rows(
    table: OpenTable, lines: Sequence[int], count: int, spec: Spec
) -> list[Suggestion]:
    meaning = "those rows are to be left out"
    if table.area is None:
        return []
    if spec.by_flags and not (table.is_cropped or spec.where or spec.exclude):
        return [Suggestion({"footer": spec.footer + count}, meaning)]
    options: dict[str, Any] = {"cell_range": str(table.area._replace(bottom=lines[-count - 1]))}
    return [Suggestion({**options, "footer": 0} if spec.footer else options, meaning)]


def signs_by_labels(lines: Sequence[int], labels: Sequence[Any]) -> list[Sign]:
    """Only rows after the last one with a group's label can be summaries."""
    tail = labels[-MOST_SUMMARY_ROWS:]
    earlier = set(labels[: -len(tail)])
    repeating = len(earlier.union(tail)) < len(labels)
    signs = []
    for back, label in enumerate(reversed(tail), 1):
        if label is not None and (label in earlier or tail.count(label) > 1):
            break
        signs.append(
            Sign(text_of(label), repeating and label is not None, _is_after_blank(lines, back))
        )
    return signs[::-1]


def signs_by_names(lines: Sequence[int], names: Sequence[str] | None) -> list[Sign]:
    """Any last row can be a summary. `names` are the cells of a column that may name the rows."""
    count = min(MOST_SUMMARY_ROWS, len(lines))
    tail = names[-count:] if names else [""] * count
    first = names[:2] if names else []

    def is_odd(name: str) -> bool:
        return not are_serial([*first, name]) if are_serial(first) else any(first) and not name

    return [
        Sign(name, is_odd(name), _is_after_blank(lines, count - i)) for i, name in enumerate(tail)
    ]


def _is_after_blank(lines: Sequence[int], back: int) -> bool:
    return back + 2 <= len(lines) and lines[-back] - lines[-back - 1] > lines[1] - lines[0]


def refuse_subtotals(labels: Sequence[Any], values: Numbers, spec: Spec) -> None:
    scale = 10 ** (values.decimals or 0)
    found = subtotal_labels(labels, lambda row: _float(values.values[row], scale))
    if found := [label for label in found if label is not None and label == label]:
        suggestion = missing_suggestion(spec, found, "they are to be left out")
        problem = f"The rows labelled like {quoted(found[0])} seem to sum up the group above them."
        raise asking(Question, problem, [suggestion, AS_IS])


def refuse_sentinels(columns: Sequence[Numbers], spec: Spec) -> None:
    """Ask about codes such as −999. The columns are in one scale."""
    found = sentinels_in([column.values for column in columns], 10 ** (columns[0].decimals or 0))
    if marks := [int(mark) if mark.is_integer() else mark for mark in found]:
        suggestion = missing_suggestion(spec, marks)
        shown = " and ".join(map(str, marks))
        problem = f"The value {shown} lies far from all others. Is it a measurement?"
        raise asking(Question, problem, [suggestion, AS_IS])


def _floats(column: Numbers) -> Sequence[float]:
    scale = 10 ** (column.decimals or 0)
    return array("d", (_float(value, scale) for value in column.values))


def _float(value: Any, scale: int) -> float:
    return math.nan if value is None or value != value else to_float(comparable(value), scale)
