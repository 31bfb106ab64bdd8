"""Deciding which columns hold the labels and the values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...advice import AS_IS, MOST_SUGGESTIONS, Note, Option, Question, Suggestion, asking
from ...data.validation.input_warnings import are_codes
from ...errors import StatsError, quoted
from ..cells import folded
from ..table import Column, no_table
from ..values import binary_suggestions
from .aggregates import (
    count_suggestions,
    named_trials,
    require_standard_deviation,
    summary_suggestions,
)
from .columns import Survey, count_levels
from .evidence import SUBJECTS, Certainty, words_in
from .index_columns import (
    counts_from_start,
    filled_down,
    is_counter,
    is_index,
    is_written_once,
    names_rows,
    numbers_blocks,
    numbers_rows,
    rows_may_be_groups,
)
from .totals import derived_columns, has_summaries_in_columns, has_summaries_in_rows

_SUMMARIES = Note(
    "This table holds summaries of the groups, and not their values. With a row for each group, ",
    Option("summaries"),
    " names the columns of the mean, the standard deviation and the size.",
)

_NAMES_OF_CODES = frozenset({"group", "groups", "category", "class", "label"})
_NAMES_OF_COUNTERS = frozenset({"id", "index", "row", "no", "subject"})
_MOST_COMPARED = 10


class Layout(NamedTuple):
    """Without `labels`, each column of values is a group. With them, each row joins its label's."""

    values: list[Column]
    labels: Column | None = None
    guessed: bool = False


def choose_layout(survey: Survey, notes: list[str]) -> Layout:
    spec = survey.spec
    if len(survey.columns) < 2:
        raise no_table(spec)
    group, value = (
        None if name is None else survey.named(name, role)
        for name, role in ((spec.group, "group"), (spec.value, "value"))
    )
    if spec.aggregates or spec.outcomes:
        return _beside_named_values(survey, group, notes)
    named = [c for name in spec.columns or () for c in survey.all_named(name, "columns")]
    if not (named or (group and value)):
        notes += left_out(survey.row_numbers, "is the index of a pandas frame")
    if not spec.as_is:
        _refuse_summaries(survey, by_columns=not (named or value))
    if spec.rows:
        labels = group or survey.columns[0]
        rest = [c for c in survey.columns if c is not labels]
        if spec.counts and not named:
            _refuse_words_among_counts(survey, labels)
        return Layout(named or without_derived(rest, survey, notes), labels)
    if named:
        return Layout(list(dict.fromkeys(named)))
    if spec.wide:
        return _all_columns(survey, notes)
    if group is not None and group is value:
        problem = Note(Option("group"), " and ", Option("value"), " name the same column.")
        raise asking(Question, Note(problem, " Give two."), [])
    return Layout([value], group) if group and value else _guessed(survey, group, value, notes)


def _named_values(survey: Survey) -> list[Column]:
    """Return the columns of the outcomes, of the summaries, or of the successes and trials."""
    spec = survey.spec
    role = "outcomes" if spec.outcomes else "summaries"
    named = [(name, role) for name in spec.outcomes or spec.aggregates]
    if spec.successes is not None:
        named = list(
            zip(spec.aggregates, ("successes", "failures" if spec.trials is None else "trials"))
        )
    columns = [survey.named(name, role) for name, role in named]
    if len(set(columns)) < len(columns):
        raise StatsError(Note(Option(named[-1][1]), " repeats a column. Name each one once."))
    if spec.summaries:
        require_standard_deviation(survey, columns)
    return columns


def _beside_named_values(survey: Survey, group: Column | None, notes: list[str]) -> Layout:
    values = _named_values(survey)
    if group in values:
        raise StatsError(Note(Option("group"), " names a column of values. Give another."))
    if group is None:
        others = [column for column in survey.columns if column not in values]
        texts = [column for column in others if column in survey.texts]
        likely = [column for column in survey.likely_labels() if column in others]
        candidates = (texts or others) if survey.spec.aggregates else likely
        if len(candidates) != 1:
            suggestions = [Suggestion({"group": survey.handle(column)}) for column in candidates]
            raise survey.question("Which column holds the groups?", suggestions[:MOST_SUGGESTIONS])
        (group,) = candidates
        notes.append(f"Took the groups from column {quoted(group.name)}.")
    return Layout(values, group)


def lone_column(survey: Survey, notes: list[str]) -> Layout:
    """Find the values in a file that is one group."""
    if survey.spec.aggregates or survey.spec.outcomes:
        return Layout(_named_values(survey))
    if survey.spec.value is not None:
        return Layout([survey.named(survey.spec.value, "value")])
    if not survey.columns:
        raise no_table(survey.spec)
    values = _without_counters(survey.values, survey, notes) or survey.columns
    if len(values) != 1:
        values = sorted(values, key=count_levels)
        suggestions = [
            Suggestion({"value": survey.handle(column)})
            for column in values[::-1][:MOST_SUGGESTIONS]
        ]
        raise survey.question("Which column holds the values?", suggestions)
    if len(survey.columns) > 1:
        _refuse_counter(values[0], None, survey)
        notes.append(f"Took the values from column {quoted(values[0].name)}.")
    return Layout(values)


def _refuse_counter(values: Column, labels: Column | None, survey: Survey) -> None:
    """The count of the rows is all that is left to guess if the measurements are mostly words."""
    others = [column for column in survey.columns if column not in (values, labels)]
    if others and is_counter(values) and not survey.spec.as_is:
        problem = f"Column {quoted(values.name)} counts the rows. Which column holds the values?"
        choices = [*others[: MOST_SUGGESTIONS - 1], values]
        raise survey.question(problem, [Suggestion({"value": survey.handle(c)}) for c in choices])


def _refuse_summaries(survey: Survey, by_columns: bool) -> None:
    names = survey.texts[0] if survey.texts else None
    if names and has_summaries_in_rows(names, survey.values):
        raise survey.question(_SUMMARIES, [_as_data(survey)])
    if by_columns and has_summaries_in_columns(names, survey.values):
        raise survey.question(_SUMMARIES, [*summary_suggestions(survey), _as_data(survey)])


def _refuse_words_among_counts(survey: Survey, labels: Column) -> None:
    if words := [column for column in survey.texts if column is not labels]:
        likeliest = [labels, *words] if labels in survey.texts else [*words, labels]
        suggestions = [
            Suggestion(
                {"group": survey.handle(candidate), "columns": list(map(survey.handle, counts))}
            )
            for candidate in likeliest[:3]
            if len(counts := [column for column in survey.values if column is not candidate]) > 1
            and len(set(candidate.texts)) == len(candidate.texts)
        ]
        problem = f"Column {quoted(words[0].name)} holds no counts. Which column has the labels?"
        raise survey.question(problem, suggestions)


def _as_data(survey: Survey) -> Suggestion:
    """Under --wide the column that names the statistics would be taken for values."""
    suggestions = survey.wide_suggestions(survey.values) if survey.spec.wide else []
    return (
        AS_IS._replace(options={**suggestions[0].options, **AS_IS.options})
        if suggestions
        else AS_IS
    )


def _all_columns(survey: Survey, notes: list[str]) -> Layout:
    first, *rest = survey.columns
    unnamed_names = (
        not first.named and first in survey.texts and names_rows(first) and len(rest) > 1
    )
    if unnamed_names or (is_index(first, survey.columns) and not survey.spec.as_is):
        notes += left_out([first], "only names the rows")
        return Layout(rest)
    if counts_from_start(first) and not survey.spec.as_is:
        problem = f"Column {quoted(first.name)} counts the rows. Is it a group?"
        raise survey.question(problem, [*survey.wide_suggestions(rest), AS_IS])
    return Layout(survey.columns)


def _guessed(
    survey: Survey, group: Column | None, value: Column | None, notes: list[str]
) -> Layout:
    texts, numbers = (
        [c for c in kind if c not in (group, value)] for kind in (survey.texts, survey.values)
    )
    names = list(filter(names_rows, texts))
    if not (group or value) and len(names) == len(texts) and len(numbers) > 1:
        return _without_labels(survey, names, notes)
    if not group and (len(names) < len(texts) or (value and numbers)):
        texts = [column for column in texts if column not in names]
        notes += left_out(names, "only names the rows")
    if not (value and texts):
        numbers = _without_counters(numbers, survey, notes)
    groups = [group] if group else texts or (numbers if value else [])
    values = [value] if value else numbers
    if len(groups) != 1 or len(values) != 1:
        raise _which_columns(survey, texts, numbers)
    if value is None:
        _refuse_counter(values[0], groups[0], survey)
    return _long(groups[0], values[0], notes)


def _without_labels(survey: Survey, names: list[Column], notes: list[str]) -> Layout:
    """No column of text repeats, so the groups are the columns, the rows, or coded by numbers."""
    numbers = survey.values
    if not survey.spec.as_is:
        numbers = _without_counters(numbers, survey, notes, keep=2)
        numbers = groups_among(numbers, survey, notes, rivals=_across(survey, names, numbers))
    notes += left_out(names, "only names the rows")
    notes.append(f"Took each of the {len(numbers)} columns as a group (the wide layout).")
    # A column that starts empty may fill later.
    empty = [column for column, kind in survey.kinds.items() if kind == "empty"]
    return Layout(sorted([*numbers, *empty], key=lambda column: column.position), guessed=True)


def _across(survey: Survey, names: Sequence[Column], numbers: Sequence[Column]) -> list[Suggestion]:
    """Suggest the readings in which the first column names the groups, if it may."""
    first = survey.columns[0]
    if survey.spec.matched:
        return []
    if list(names) != [first] or not rows_may_be_groups(first, numbers):
        return named_trials(survey, first, [column for column in numbers if column is not first])
    likely, fitting = count_suggestions(survey, first, numbers)
    by_rows = [Suggestion({"rows": True}, "each row is a group")]
    if survey.spec.by_flags:
        by_rows.append(Suggestion({"matched": True}, "each row is a subject"))
    return [*likely, *by_rows, *fitting]


def _without_counters(
    numbers: list[Column], survey: Survey, notes: list[str], keep: int = 1
) -> list[Column]:
    for column in numbers[:2] + numbers[2:][-1:]:
        others = [other for other in numbers if other is not column]
        counts = numbers_rows(column, others[:10]) is Certainty.SURELY
        if len(others) >= keep and (counts or is_index(column, survey.columns)):
            notes += left_out([column], "only names the rows")
            numbers = others
    return numbers


def _long(group: Column, value: Column, notes: list[str]) -> Layout:
    notes.append(
        f"Took the groups from column {quoted(group.name)} and the values from column "
        f"{quoted(value.name)}."
    )
    return Layout([value], group, guessed=True)


def _which_columns(survey: Survey, texts: list[Column], numbers: list[Column]) -> Question:
    spec = survey.spec
    suggestions = survey.layout_suggestions()
    if len(survey.texts) == 1 and len(survey.values) > 1 and spec.value is None:
        likely, _ = count_suggestions(survey, survey.texts[0], survey.values)
        suggestions = likely + suggestions
        if survey.texts == survey.columns[:1] and spec.group is None:
            suggestions.append(
                Suggestion({"rows": True}, "each row holds values of its label's group")
            )
    if spec.levels is None and spec.value is None:
        are_ids = [_could_be_ids(column, texts) for column in numbers]
        binary = _binary_readings(survey, texts)
        if all(are_ids):
            suggestions = binary or suggestions
        elif survey.columns[-1] in texts and len(texts) > 1:
            suggestions += binary
    each_column = Option("wide" if spec.by_flags else "columns")
    return survey.question(
        Note(
            "Which columns should be compared? Give ",
            Option("group"),
            " and ",
            Option("value"),
            ", or ",
            each_column,
            " if each column is a group. Ordinal data need ",
            Option("levels"),
            ".",
        ),
        suggestions,
    )


def _binary_readings(survey: Survey, texts: Sequence[Column]) -> list[Suggestion]:
    """Suggest columns of two words as outcomes: all of them as groups, or the last by a label."""
    spec = survey.spec
    binary = [column for column in texts if binary_suggestions([column], {}, spec)]
    if not binary:
        return []
    if len(binary) > 1 and spec.group is None:
        layout = {"columns": list(map(survey.handle, binary))}
        if as_groups := binary_suggestions(binary, layout, spec):
            return as_groups
    outcome = binary[-1]
    labels = [column for column in survey.likely_labels() if column is not outcome]
    return [
        suggestion
        for long in survey.long_suggestions(labels[:2], [outcome])
        for suggestion in binary_suggestions([outcome], long.options, spec)
    ]


def _could_be_ids(column: Column, texts: Sequence[Column]) -> bool:
    is_called_so = bool(words_in(str(column.name)) & SUBJECTS)
    return (
        is_called_so
        or counts_from_start(column)
        or any(numbers_blocks(column, labels) for labels in texts)
    )


def groups_among(
    numbers: list[Column], survey: Survey, notes: list[str], rivals: Sequence[Suggestion] = ()
) -> list[Column]:
    """Leave out what is surely no group, and ask about the rest, or about `rivals`."""
    derived, certainty = derived_columns(numbers)
    if certainty is Certainty.SURELY:
        notes += left_out(derived, "follows from the others")
        numbers = [c for c in numbers if c not in derived]
        derived = []
    reasons = dict.fromkeys(derived, "may follow from the others")
    codes = []
    for column in numbers if len(numbers) <= _MOST_COMPARED else [*numbers[:3], *numbers[-2:]]:
        others = [other for other in numbers if other is not column][:_MOST_COMPARED]
        if _holds_codes(column, others):
            codes.append(column)
            reasons[column] = "may hold codes for the groups"
        elif numbers_rows(column, others) or folded(str(column.name)) in _NAMES_OF_COUNTERS:
            reasons[column] = "may only number the rows"
    if any(column.named for column in numbers):
        reasons.update((column, "has no name") for column in numbers if not column.named)
    if not reasons and not rivals:
        return numbers
    rest = [column for column in numbers if column not in reasons]
    why = [
        f"Column {quoted(column.name)} {reason}." for column, reason in list(reasons.items())[:5]
    ]
    suggestions = [
        *rivals,
        *survey.long_suggestions(sorted(codes, key=count_levels), rest or numbers),
        *survey.wide_suggestions(rest),
        AS_IS,
    ]
    why = why or ["The groups may be the rows."]
    raise survey.question(" ".join(["Which columns should be compared?", *why]), suggestions)


def without_derived(columns: list[Column], survey: Survey, notes: list[str]) -> list[Column]:
    """Where each row is a group, leave out a mean or a total at its end."""
    derived, certainty = ([], Certainty.NO) if survey.spec.as_is else derived_columns(columns)
    rest = [column for column in columns if column not in derived]
    if certainty is Certainty.PERHAPS:
        suggestion = Suggestion(
            {"rows": True, "columns": list(map(survey.handle, rest))}, "it is to be left out"
        )
        problem = (
            f"Column {quoted(derived[0].name)} may follow from the others. Does it hold values?"
        )
        raise survey.question(problem, [suggestion, AS_IS])
    notes += left_out(derived, "follows from the others")
    return rest


def left_out(columns: Sequence[Column], reason: str) -> list[str]:
    return [f"Left out column {quoted(column.name)}, which {reason}." for column in columns]


def _holds_codes(column: Column, others: Sequence[Column]) -> bool:
    if folded(str(column.name)) in _NAMES_OF_CODES:
        return True
    rest = [other.present for other in others]
    if column.numbers[1:2] == [None] and is_written_once(column.numbers):
        return are_codes(filled_down(column.numbers), rest)
    nearly_whole = 5 * len(column.present) > 4 * max(map(len, rest), default=0)
    return nearly_whole and are_codes(column.present, rest)
