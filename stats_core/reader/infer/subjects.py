"""Finding out which subject each row belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

from ...errors import quoted
from ..request import Question, Request, Suggestion, asking
from ..table import Column
from ..values import with_both_words
from .columns import Survey
from .layout import Layout, choose_layout

_MOST_TRIED, MOST_SUGGESTIONS = 10, 6


def apart_from_subjects(
    columns: Sequence[Column], request: Request
) -> tuple[Survey, Column | None]:
    """Survey all columns but the one that was named as the subjects'."""
    request = with_both_words([c for c in columns if c.name != request.subject], request)
    survey = Survey(columns, request)
    if request.subject is None:
        return survey, None
    subjects = survey.named(request.subject, "subject")
    for name in (request.group, request.value, *(request.columns or ())):
        if name is not None and survey.all_named(name, "subject") == [subjects]:
            problem = (
                f"Column {quoted(subjects.name)} cannot name the subjects and serve otherwise."
            )
            raise asking(Question, f"{problem} Give each column one part.", [])
    return Survey([column for column in columns if column is not subjects], request), subjects


def matched_layout(survey: Survey, subjects: Column | None, notes: list[str]) -> Layout:
    """A long table is never matched by the order of its rows, so it needs its subjects named."""
    if subjects or survey.request.rows:
        return choose_layout(survey, notes)._replace(subjects=subjects)
    try:
        layout = choose_layout(survey, notes)
    except Question:
        if survey.request.columns or not _long_suggestions(survey):
            raise
    else:
        if layout.labels is None:
            return layout
    independent = "leave out --paired" if survey.request.by_flags else "use read_groups"
    problem = (
        "A table with a row for each value needs a column that names the subjects. Give "
        f"{survey.request.option('subject')}, or {independent} if the groups are independent."
    )
    wide = [] if survey.texts else survey.wide_suggestions(survey.values)
    raise survey.question(problem, [*_long_suggestions(survey), *wide])


def _long_suggestions(survey: Survey) -> list[Suggestion]:
    """Offer each two columns that both repeat, though no pair of their cells does."""
    distinct = {column: len(set(column.texts)) for column in survey.columns[:_MOST_TRIED]}
    repeating = [column for column, count in distinct.items() if 1 < count < len(column.texts)]
    crossed = [
        (subjects, labels)
        for subjects, labels in permutations(repeating, 2)
        if len(set(zip(subjects.texts, labels.texts))) == len(labels.texts)
    ]
    crossed.sort(key=lambda pair: (distinct[pair[0]] * distinct[pair[1]], distinct[pair[1]]))
    suggestions = [
        Suggestion({"subject": survey.handle(subjects), **suggestion.options})
        for subjects, labels in crossed
        for suggestion in survey.long_suggestions(
            [labels], [c for c in survey.values if c is not subjects]
        )
        if survey.handle(subjects) not in suggestion.options.values()
    ]
    return list({repr(suggestion): suggestion for suggestion in suggestions}.values())[
        :MOST_SUGGESTIONS
    ]
