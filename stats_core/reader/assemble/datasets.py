"""From loaded columns to a `Dataset`: of independent groups, of matched samples, or of counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...data.dataset import Dataset
from ...data.groups import read_columns, read_counts
from ...data.matched import read_by_name, read_by_position
from ...data.samples import read_samples
from ...errors import DataError, StatsError, quoted
from ...validation.containers import ordered_names
from ...validation.numbers import checked_count, is_missing, to_float
from ..cells import key_of, keys_of, text_of
from ..infer.evidence import TOTALS, words_in
from ..infer.layout import Layout
from ..request import AS_IS, Question, Request, asking
from ..table import Column
from ..values import Numbers
from .labels import check_labels
from .load import Loaded

_ALL_CASES = TOTALS | {"n", "all", "trials", "visitors", "visits", "users", "cases", "size"}


def grouped(loaded: Loaded, layout: Layout, request: Request, notes: list[str]) -> Dataset:
    limited = request.by_flags or layout.guessed
    if loaded.labels is None or layout.labels is None:
        samples = [(column.name, numbers) for column, numbers in loaded.columns.items()]
        check_labels([name for name, _ in samples], "The table", request, notes, limited=limited)
        return from_samples(samples, loaded.levels, request, notes)
    check_labels(
        loaded.labels, f"Column {quoted(layout.labels.name)}", request, notes, limited=limited
    )
    first, *more = loaded.columns.values()
    if more or request.rows:
        across = zip(*(numbers.values for numbers in loaded.columns.values()))
        samples = [
            (label, first._replace(values=list(row))) for label, row in zip(loaded.labels, across)
        ]
        labels, values = _stacked(samples, notes)
    else:
        labels, values = loaded.labels, first.values
    categories = categories_of(layout.labels, labels, request)
    return scaled(read_columns(labels, values, categories, loaded.levels, request.missing), first)


def from_samples(
    samples: Sequence[tuple[Any, Numbers]], levels: Any, request: Request, notes: list[str]
) -> Dataset:
    """Samples of one name are one group. All are in one scale."""
    by_name: dict[Any, list[Any]] = {}
    for (name, _), values in zip(
        samples, _without_padding([numbers for _, numbers in samples], notes)
    ):
        if name in by_name:
            note = f"Took all columns called {quoted(name)} as one group."
            if note not in notes:
                notes.append(note)
        by_name.setdefault(name, []).extend(values)
    names = kept_names(list(by_name), request, notes)
    data = read_samples(tuple(names), [by_name[name] for name in names], levels, request.missing)
    return scaled(data, samples[0][1])


def categories_of(column: Column, labels: Sequence[Any], request: Request) -> list[Any] | None:
    """Return the labels that were asked for, else the order that the column brings."""
    if request.categories is not None:
        return chosen(request.categories, labels)
    present = set(labels)
    return [label for label in column.order if label in present] if column.order else None


def kept_names(names: Sequence[Any], request: Request, notes: list[str]) -> list[Any]:
    kept = list(names) if request.categories is None else chosen(request.categories, names)
    if others := [name for name in names if name not in kept]:
        notes.append(f"Left out {', '.join(map(quoted, others))}, as not in categories.")
    return kept


def chosen(categories: Any, labels: Sequence[Any]) -> list[Any]:
    """Match categories to labels. A file's labels are text, so 1 finds "1"."""
    present = dict.fromkeys(labels)
    by_text = {text_of(label): label for label in present}
    found = []
    for name in ordered_names(categories, "categories"):
        if name not in present and text_of(name) not in by_text:
            raise DataError(
                f"The category {quoted(name)} never occurs. Choose among the labels "
                f"{quoted([label for label in present if label is not None])}."
            )
        found.append(name if name in present else by_text[text_of(name)])
    return found


def _stacked(
    samples: Sequence[tuple[Any, Numbers]], notes: list[str]
) -> tuple[list[Any], list[Any]]:
    rows = _without_padding([numbers for _, numbers in samples], notes)
    labels = [label for (label, _), row in zip(samples, rows) for _ in row or [None]]
    return labels, [value for row in rows for value in row or [None]]


def _without_padding(samples: Sequence[Numbers], notes: list[str]) -> list[list[Any]]:
    """Blanks at the end only fill a short group up to the length of the others."""
    trimmed, padding = [], 0
    for values, _ in samples:
        end = len(values)
        while end and values[end - 1] is None:
            end -= 1
        trimmed.append(values[:end])
        padding += len(values) - end
    if padding:
        notes.append(f"Shorter groups end in empty cells ({padding}), which are not values.")
    return trimmed


def scaled(data: Dataset, numbers: Numbers) -> Dataset:
    return replace(data, denominator=data.denominator * 10 ** (numbers.decimals or 0))


def matched(loaded: Loaded, layout: Layout, request: Request, notes: list[str]) -> Dataset:
    if loaded.is_ragged:
        raise DataError(
            "The columns differ in length, so their rows cannot be subjects. Put None for each "
            "missing value, or use read_groups if the groups are independent."
        )
    names = [column.name for column in loaded.columns]
    samples = [numbers.values for numbers in loaded.columns.values()]
    if loaded.labels is None or layout.labels is None:
        check_labels(names, "The table", request, notes, limited=layout.guessed)
        if layout.guessed:
            notes.append("Took each row as one subject.")
        subjects = loaded.subjects and [loaded.subjects] * len(names)
        data = matched_samples(names, samples, subjects, loaded.levels, request, notes)
    elif request.rows:
        across = [list(row) for row in zip(*samples)]
        data = matched_samples(loaded.labels, across, None, loaded.levels, request, notes)
    else:
        where = f"Column {quoted(layout.labels.name)}"
        check_labels(loaded.labels, where, request, notes, limited=layout.guessed)
        categories = categories_of(layout.labels, loaded.labels, request)
        long = loaded.subjects, loaded.labels, samples[0]
        data = read_by_name(*long, categories, loaded.levels, request.missing)
    return scaled(data, next(iter(loaded.columns.values())))


def matched_samples(
    names: Sequence[Any],
    samples: Sequence[list[Any]],
    subjects: Sequence[list[Any]] | None,
    levels: Any,
    request: Request,
    notes: list[str],
) -> Dataset:
    """Match one sample for each name: by its subjects if they are known, else by position."""
    _require_distinct_names(names)
    kept = kept_names(names, request, notes)
    places = list(map(names.index, kept))
    if not subjects:
        return read_by_position(tuple(kept), [samples[i] for i in places], levels, request.missing)
    return read_by_name(
        [subject for i in places for subject in subjects[i]],
        [names[i] for i in places for _ in samples[i]],
        [value for i in places for value in samples[i]],
        None,
        levels,
        request.missing,
    )


def _require_distinct_names(names: Sequence[Any]) -> None:
    for name, count in Counter(names).items():
        if is_missing(name):
            raise DataError("A row has no label. Name each condition, or remove the row.")
        if count > 1:
            raise DataError(
                f"{count} conditions are called {quoted(name)}. Give each its own name, or average "
                "them if they are repeats."
            )


def from_counts(loaded: Loaded, layout: Layout, request: Request, notes: list[str]) -> Dataset:
    """The outcomes become levels. Of two, success has the score 1 and failure 0."""
    labels = loaded.labels or []
    outcomes = [text_of(column.name) for column in loaded.columns]
    check_labels(labels, "The table", request, notes, limited=True)
    if any(map(is_missing, labels)) or len(set(labels)) < len(labels):
        raise DataError("With --counts each row is one group, and needs a label of its own.")
    if len(keys_of(outcomes)) < max(2, len(outcomes)):
        raise DataError(
            "With --counts each outcome needs a column with a name of its own, two or more."
        )
    columns = [
        _counts(outcome, numbers, labels)
        for outcome, numbers in zip(outcomes, loaded.columns.values())
    ]
    _refuse_totals(outcomes, columns, request)
    table = {label: dict(zip(outcomes, row)) for label, row in zip(labels, zip(*columns))}
    return read_counts(table, _scores(outcomes, request, notes))


def _counts(outcome: str, numbers: Numbers, labels: Sequence[Any]) -> list[int]:
    def exact(value: Any) -> Any:
        if type(value) is not int or not numbers.decimals:
            return value
        exact_value = Fraction(value, 10**numbers.decimals)
        return exact_value if exact_value.denominator == 1 else to_float(exact_value)

    return [
        checked_count(exact(value), f"Row {quoted(label)}, column {quoted(outcome)}")
        for label, value in zip(labels, numbers.values)
    ]


def _refuse_totals(outcomes: list[str], columns: list[list[int]], request: Request) -> None:
    """A count of successes beside the number of all cases is common, and is no pair of outcomes."""
    for name, column in zip(outcomes, columns):
        largest = column == list(map(max, *columns))
        if largest and words_in(name) & _ALL_CASES and not request.as_is:
            problem = (
                f"Column {quoted(name)} may count all cases, and --counts needs each outcome's own "
                "count. If so, subtract the others from it."
            )
            raise asking(Question, problem, [AS_IS._replace(meaning="it is an outcome")])


def _scores(outcomes: list[str], request: Request, notes: list[str]) -> dict[Any, int]:
    by_key = {key_of(name): name for name in outcomes}
    if request.levels is not None:
        if unknown := [name for key, name in by_key.items() if key not in keys_of(request.levels)]:
            raise DataError(f"Column {quoted(unknown[0])} is not in --levels. Add it there.")
        return {by_key.get(key_of(level), level): i for i, level in enumerate(request.levels, 1)}
    if len(outcomes) > 2 and request.success is None:
        return {name: i for i, name in enumerate(outcomes, 1)}
    success = outcomes[0] if request.success is None else by_key.get(key_of(request.success))
    if success is None or len(outcomes) > 2:
        raise StatsError(
            f"With --counts, --success names one of two columns. These are {quoted(outcomes)}."
        )
    if request.success is None:
        notes.append(
            f"Took {quoted(success)} as the success, since it comes first. To choose, give "
            "--success."
        )
    return {name: int(name == success) for name in sorted(outcomes, key=success.__eq__)}
