"""The columns that say whose each row is, or where it belongs: subjects, replicates, factors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, permutations
from typing import NamedTuple

from ...advice import MOST_SUGGESTIONS, Note, Option, Question, Suggestion, asking
from ...errors import quoted
from ...spec import Spec
from ..cells import folded, text_of
from ..options import for_header
from ..table import Column
from ..values import with_both_words
from .columns import Survey, count_levels
from .layout import Layout, choose_layout

_MOST_TRIED = 10
NUMERIC_ROLES = ("covariates", "event", "frequency")


class KeyColumns(NamedTuple):
    """The named columns that hold neither the labels nor the values."""

    keys: dict[str, list[Column]]  # by role
    where: list[Column]
    exclude: list[Column]

    @property
    def labelling(self) -> list[Column]:
        """The keys that hold labels, and not numbers."""
        return [c for role in self.keys if role not in NUMERIC_ROLES for c in self.keys[role]]


def surveyed(columns: Sequence[Column], spec: Spec) -> tuple[Survey, KeyColumns]:
    """Find the columns that have a role, and survey the others."""
    spec = for_header(spec, (column.name for column in columns))
    columns = _told_apart(columns, spec)
    spec = with_both_words([c for c in columns if c.name not in spec.subject], spec)
    whole = Survey(columns, spec)
    keys = {role: [whole.named(name, role) for name in names] for role, names in spec.keys.items()}
    where = [whole.named(name, "where") for name, _ in spec.where]
    exclude = [whole.named(name, "exclude") for name, _ in spec.exclude]
    if not (keys or where):
        return whole, KeyColumns(keys, where, exclude)
    in_layout = [found[0] for name in spec.layout_names if len(found := whole.matching(name)) == 1]
    _require_one_role(keys, in_layout)
    constant = [column for column, (_, values) in zip(where, spec.where) if len(values) == 1]
    aside = {*chain(*keys.values()), *constant} - set(in_layout)
    return Survey([c for c in columns if c not in aside], spec), KeyColumns(keys, where, exclude)


def _told_apart(columns: Sequence[Column], spec: Spec) -> Sequence[Column]:
    """Columns of one name are one group, unless only they are chosen, and by their positions."""
    asked = {folded(text_of(name)) for name in spec.columns or ()}
    chosen = [column for column in columns if column.name_by_position in asked]
    if len(asked) < 2 or len(chosen) < len(asked) or any(c.name != chosen[0].name for c in chosen):
        return columns
    return [
        replace(c, name=f"{c.name} ({c.name_by_position})") if c in chosen else c for c in columns
    ]


def _require_one_role(keys: dict[str, list[Column]], in_layout: list[Column]) -> None:
    """Only a cluster, or a unit whose replicates are averaged, may also be a subject or a block."""
    taken = list(in_layout)
    for role, columns in keys.items():
        if role in ("subject", "cluster") and len(columns) > 1:
            continue  # numbers that start anew in each arm need the arm, whatever else it is
        may_double = role in ("average_by", "cluster")
        for column in columns:
            if column in (in_layout if may_double else taken):
                problem = Note(
                    f"Column {quoted(column.name)} cannot serve as ",
                    Option(role),
                    " and otherwise too. Give each column one part.",
                )
                raise asking(Question, problem, [])
            if not may_double:
                taken.append(column)


def matched_layout(survey: Survey, notes: list[str]) -> Layout:
    """A long table is never matched by the order of its rows, so it needs its subjects named."""
    if survey.spec.subject or survey.spec.rows:
        return choose_layout(survey, notes)
    try:
        layout = choose_layout(survey, notes)
    except Question:
        if survey.spec.columns or not _long_suggestions(survey):
            raise
    else:
        if layout.labels is None:
            return layout
    independent = "leave out --paired" if survey.spec.by_flags else "use read_groups"
    problem = Note(
        "A table with a row for each value needs a column that names the subjects. Give ",
        Option("subject"),
        f", or {independent} if the groups are independent.",
    )
    wide = [] if survey.texts else survey.wide_suggestions(survey.values)
    raise survey.question(problem, [*_long_suggestions(survey), *wide])


def _long_suggestions(survey: Survey) -> list[Suggestion]:
    """Suggest each two columns that both repeat, though no pair of their cells does."""
    distinct = {column: count_levels(column) for column in survey.columns[:_MOST_TRIED]}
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
