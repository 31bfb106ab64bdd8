"""From loaded columns to a `Dataset`: of groups, matched samples, counts or summaries."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from ...advice import MOST_SUGGESTIONS, Note, Option, Question, Suggestion, asking
from ...data.dataset import Dataset
from ...data.groups import binary_tally, read_columns, read_counts, read_summaries, split
from ...data.matched import read_by_name, read_by_position
from ...data.observations import read_observations
from ...data.samples import HOW_TO_DROP, counted, read_samples
from ...data.summary import Summary
from ...data.validation.containers import ordered_names
from ...data.validation.numbers import checked_count, comparable, is_missing, to_float
from ...data.validation.samples import scores_of
from ...errors import DataError, StatsError, quoted, quoted_list
from ...spec import SPREAD_NAMES, STANDARD_ERROR, VARIANCE, Spec
from .. import limits
from ..cells import key_of, keys_of, matching_key, text_of
from ..infer.evidence import SIZES, words_in
from ..infer.layout import Layout
from ..values import Numbers, exact_values
from .labels import check_labels
from .load import Loaded
from .reshaping import averaged, crossed, lengthened


class Builder(NamedTuple):
    """How to make a data set, and the labels that have rows in it, in case that fails."""

    build: Callable[[], Dataset]
    labels: Iterable[Any]


def dataset_of(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    if spec.average_by:
        loaded = averaged(loaded, spec, notes)
    if spec.is_two_way:
        loaded = crossed(loaded, spec)
    if spec.counts:
        return _from_counts(loaded, spec, notes)
    if spec.aggregates:
        return _from_aggregates(loaded, spec, notes)
    first = next(iter(loaded.columns.values()))
    if first.unit:
        notes.append(
            f"The table states the unit of each value, and all values are in {quoted(first.unit)}."
        )
    if first.is_nominal and not first.levels:
        raise DataError("Every value is missing. Check the column.")
    if spec.needs_a_model and not spec.is_two_way:
        return _factorial(loaded, layout, spec, notes)
    arranged = partial(_matched if spec.matched else _grouped, layout=layout, spec=spec)
    data = _clustered(loaded, arranged, notes) if spec.cluster else arranged(loaded, notes=notes)
    denominator = data.denominator * 10 ** (first.decimals or 0)
    return replace(data, denominator=denominator, is_nominal=first.is_nominal)


def _clustered(loaded: Loaded, arranged: Callable[..., Dataset], notes: list[str]) -> Dataset:
    """Number the clusters, and arrange those numbers just as the values, whatever the layout."""
    labels = loaded.keys["cluster"]
    numbers = {label: i for i, label in enumerate(dict.fromkeys(labels)) if not is_missing(label)}
    codes = list(map(numbers.get, labels))
    values, clusters = {}, {}
    for column, given in loaded.columns.items():
        kept = [math.nan if code is None else value for value, code in zip(given.values, codes)]
        values[column] = given._replace(values=kept)
        clusters[column] = Numbers([v if is_missing(v) else c for v, c in zip(kept, codes)], 0)
    data = arranged(loaded._replace(columns=values), notes=notes)
    found = arranged(loaded._replace(columns=clusters), notes=[]).samples
    if data.is_matched and len(set(found)) > 1:
        several = next(of_subject for of_subject in zip(*found) if len(set(of_subject)) > 1)
        names = [label for label, number in numbers.items() if number in several]
        raise DataError(
            Note(
                f"A subject is in more than one cluster: {quoted_list(names)}. Correct that or, "
                "if the ids restart in each cluster, give both columns to ",
                Option("subject"),
                ".",
            )
        )
    if unlabelled := codes.count(None):
        notes.append(f"Took the values of {counted(unlabelled)} with no cluster as missing.")
    return data.changed(clusters=found)


def _factorial(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    """The groups are the cells, and the rows themselves go along for the model."""
    if loaded.is_ragged:
        raise DataError("The columns differ in length. Put None for each missing value.")
    first = "condition" if spec.matched else "group"
    if layout.labels and layout.labels.named:
        first = layout.labels.name
    long = lengthened(loaded, spec)
    labels = long.labels or []
    check_labels(labels, "The table", spec, notes, limited=False)
    if (order := _categories(layout, labels, spec)) is not None:
        rank = {label: i for i, label in enumerate(order)}
        rows = [i for i, label in enumerate(labels) if label in rank or is_missing(label)]
        if others := len(labels) - len(rows):
            notes.append(f"Left out {counted(others)} whose label is not in categories.")
        rows.sort(key=lambda row: rank.get(labels[row], 0))
    else:
        rows = list(range(len(labels)))

    def picked(entries: Sequence[Any]) -> list[Any]:
        return [entries[row] for row in rows]

    def named(role: str) -> dict[Any, list[Any]]:
        columns = long.columns_of(role, len(getattr(spec, role)))
        return dict(zip(getattr(spec, role), map(picked, columns)))

    (numbers,) = long.columns.values()
    values = exact_values(numbers)
    if long.levels is not None:
        values = list(map(scores_of(long.levels).get, values))
    if first in (*spec.crossed, *spec.covariates):  # the name of another column
        first = f"the {first} compared"
    found = read_observations(
        picked(values),
        {first: picked(labels), **named("factors")},
        named("blocks"),
        named("covariates"),
        picked(long.keys["subject"]) if spec.matched else None,
    )
    if spec.missing == "raise" and len(found.outcomes) * len(found.outcomes[0].values) < len(rows):
        raise DataError(f"A value or a label is missing. {HOW_TO_DROP}.")
    return found.by_cell()


def _grouped(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    limited = (spec.by_flags or layout.guessed) and not spec.is_two_way
    samples = [numbers.values for numbers in loaded.columns.values()]
    if loaded.labels is None:
        names = [column.name for column in loaded.columns]
        check_labels(names, "The table", spec, notes, limited=limited)
        return _from_samples(names, samples, loaded.levels, spec, notes)
    where = f"Column {quoted(layout.labels.name)}" if layout.labels else "The table"
    check_labels(loaded.labels, where, spec, notes, limited=limited)
    labels, values = loaded.labels, samples[0]
    if len(samples) > 1 or spec.rows:
        rows = [row or [None] for row in _without_padding(list(map(list, zip(*samples))), notes)]
        labels = [label for label, row in zip(loaded.labels, rows) for _ in row]
        values = list(chain.from_iterable(rows))
    categories = _categories(layout, labels, spec)
    return read_columns(labels, values, categories, loaded.levels, spec.missing)


def _from_samples(
    names: Sequence[Any],
    samples: Sequence[list[Any]],
    levels: Any,
    spec: Spec,
    notes: list[str],
) -> Dataset:
    """Samples of one name are one group."""
    by_name: dict[Any, list[Any]] = {}
    for name, values in zip(names, _without_padding(samples, notes)):
        by_name.setdefault(name, []).extend(values)
    notes += [
        f"Took all columns called {quoted(name)} as one group."
        for name, count in Counter(names).items()
        if count > 1
    ]
    kept = kept_names(list(by_name), spec, notes)
    return read_samples(tuple(kept), [by_name[name] for name in kept], levels, spec.missing)


def _without_padding(samples: Sequence[list[Any]], notes: list[str]) -> list[list[Any]]:
    """Blanks at the end only fill a short group up to the length of the others."""
    trimmed, padding = [], 0
    for values in samples:
        end = len(values)
        while end and values[end - 1] is None:
            end -= 1
        trimmed.append(values[:end])
        padding += len(values) - end
    if padding:
        notes.append(f"Shorter groups end in empty cells ({padding}), which are not values.")
    return trimmed


def _categories(layout: Layout, labels: Sequence[Any], spec: Spec) -> list[Any] | None:
    """Return the labels that were asked for, else the order that the column brings."""
    if spec.categories is not None:
        return chosen(spec.categories, labels, spec)
    order = layout.labels and layout.labels.order
    if not order:
        return None
    present = dict.fromkeys(label for label in labels if not is_missing(label))
    return sorted(
        present, key=lambda label: order.index(label if not spec.is_two_way else label[0])
    )


def kept_names(names: Sequence[Any], spec: Spec, notes: list[str]) -> list[Any]:
    kept = list(names) if spec.categories is None else chosen(spec.categories, names, spec)
    if others := [name for name in names if name not in kept]:
        notes.append(
            f"Left out {', '.join(map(quoted, others))}, as not among the groups asked for."
        )
    return kept


def chosen(categories: Any, labels: Sequence[Any], spec: Spec) -> list[Any]:
    """Match categories to labels, or with two factors to the first.

    A file's "1.0" is found by 1.
    """
    by_level: dict[Any, list[Any]] = defaultdict(list)
    for label in dict.fromkeys(labels):
        if not is_missing(label):
            by_level[label if not spec.is_two_way else label[0]].append(label)
    found = []
    for name in ordered_names(categories, "categories"):
        alike = (
            [name]
            if name in by_level
            else [level for level in by_level if text_of(level) == text_of(name)]
        )
        alike = alike or [level for level in by_level if matching_key(level) == matching_key(name)]
        if len(alike) != 1:
            raise DataError(
                f"The category {quoted(name)} never occurs. Choose among the labels "
                f"{', '.join(map(quoted, islice(by_level, limits.MOST_GROUPS)))}."
            )
        found += by_level[alike[0]]
    return found


def _matched(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> Dataset:
    if loaded.is_ragged:
        raise DataError(
            "The columns differ in length, so their rows cannot be subjects. Put None for each "
            "missing value, or use read_groups if the groups are independent."
        )
    names = [column.name for column in loaded.columns]
    samples = [numbers.values for numbers in loaded.columns.values()]
    subjects = loaded.keys.get("subject")
    if loaded.labels is None:
        check_labels(names, "The table", spec, notes, limited=layout.guessed)
        if layout.guessed:
            notes.append("Took each row as one subject.")
    elif spec.rows:
        names, samples = loaded.labels, [list(row) for row in zip(*samples)]
    elif subjects is None:  # each label is a file
        notes.append("Matched the files by the position of their values.")
        by_label = split(tuple(loaded.labels), tuple(samples[0]), spec.missing)
        names, samples = list(by_label), list(by_label.values())
    else:
        where = f"Column {quoted(layout.labels.name)}" if layout.labels else "The table"
        check_labels(loaded.labels, where, spec, notes, limited=layout.guessed)
        categories = _categories(layout, loaded.labels, spec)
        return read_by_name(
            subjects, loaded.labels, samples[0], categories, loaded.levels, spec.missing
        )
    _require_distinct_names(names)
    kept = kept_names(names, spec, notes)
    samples = [samples[names.index(name)] for name in kept]
    if subjects is None:
        return read_by_position(tuple(kept), samples, loaded.levels, spec.missing)
    labels = [name for name in kept for _ in subjects]
    return read_by_name(
        subjects * len(kept), labels, list(chain(*samples)), None, loaded.levels, spec.missing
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


def _from_aggregates(loaded: Loaded, spec: Spec, notes: list[str]) -> Dataset:
    """Read rows of successes and trials, which add up within a label, or of mean, sd and n."""
    labels = loaded.labels or []
    check_labels(labels, "The table", spec, notes, limited=spec.by_flags and not spec.is_two_way)
    rows = list(zip(labels, *map(_unscaled, loaded.columns.values())))
    by_label: dict[Any, list[list[Any]]] = defaultdict(list)
    for label, *cells in rows:
        is_single = spec.summaries is not None and cells[2] == 1  # which has no sd
        if not any(map(is_missing, [label, cells[0], cells[-1]] if is_single else [label, *cells])):
            by_label[label].append(cells)
    if dropped := len(rows) - sum(map(len, by_label.values())):
        if spec.missing == "raise":
            raise DataError(f"A label or a number is missing in {counted(dropped)}. {HOW_TO_DROP}.")
        notes.append(f"Dropped {counted(dropped)} with a missing value.")
    kept = kept_names(list(by_label), spec, notes)
    if spec.summaries is not None:
        return read_summaries(
            tuple(kept), [_summary(label, by_label[label], spec) for label in kept]
        )
    if any(len(by_label[label]) > 1 for label in kept):
        notes.append("Added up the rows of each group.")
    tallies = {label: Counter[int]() for label in kept}
    for label, tally in tallies.items():
        for cells in by_label[label]:
            tally.update(binary_tally(label, cells))
    return read_counts(tallies, None)


def _summary(label: Any, rows: Sequence[Sequence[Any]], spec: Spec) -> Summary:
    if len(rows) > 1:
        raise DataError(
            Note(
                f"Group {quoted(label)} has {len(rows)} rows of summaries, and needs one. Choose "
                "among them with ",
                Option("where"),
                ", or split the table with ",
                Option("by"),
                ".",
            )
        )
    ((mean, spread, n),) = rows
    spread = 0 if is_missing(spread) else comparable(spread)
    try:
        if spread < 0:
            raise DataError(f"A {SPREAD_NAMES[spec.spread_prefix]} is never negative.")
        variances = {"": spread * spread, VARIANCE: spread, STANDARD_ERROR: n * spread * spread}
        return Summary(n, mean, variances[spec.spread_prefix])
    except DataError as error:
        raise DataError(
            Note(
                Note(f"Group {quoted(label)}: ", error, " Check the order in "),
                Option("summaries"),
                ".",
            )
        ) from None


def _unscaled(numbers: Numbers) -> list[Any]:
    """Return the numbers that were typed: whole ones as ints, and others as floats."""

    def unscaled(value: Any) -> Any:
        if type(value) is not int or not numbers.decimals:
            return value
        exact = Fraction(value, 10**numbers.decimals)
        return int(exact) if exact.denominator == 1 else to_float(exact)

    return list(map(unscaled, numbers.values))


def _from_counts(loaded: Loaded, spec: Spec, notes: list[str]) -> Dataset:
    """The outcomes become levels. Of two, success has the score 1 and failure 0."""
    labels = loaded.labels or []
    outcomes = [text_of(column.name) for column in loaded.columns]
    check_labels(labels, "The table", spec, notes, limited=True)
    if any(map(is_missing, labels)) or len(set(labels)) < len(labels):
        raise DataError("With --counts each row is one group, and needs a label of its own.")
    if len(keys_of(outcomes)) < max(2, len(outcomes)):
        raise DataError(
            "With --counts each outcome needs a column with a name of its own, two or more."
        )
    columns = [
        [
            checked_count(count, f"Row {quoted(label)}, column {quoted(outcome)}")
            for label, count in zip(labels, _unscaled(numbers))
        ]
        for outcome, numbers in zip(outcomes, loaded.columns.values())
    ]
    _refuse_totals(outcomes, columns, spec)
    table = {label: dict(zip(outcomes, row)) for label, row in zip(labels, zip(*columns))}
    kept = {label: table[label] for label in kept_names(labels, spec, notes)}
    data = read_counts(kept, _scores(outcomes, spec, notes))
    return data.changed(is_nominal=spec.levels is None and len(outcomes) > 2)


def _refuse_totals(outcomes: list[str], columns: list[list[int]], spec: Spec) -> None:
    """A count of successes beside the number of all cases is common, and is no pair of outcomes."""
    for name, column in zip(outcomes, columns):
        is_largest = column == list(map(max, *columns))
        if is_largest and words_in(name) & SIZES and not spec.as_is:
            problem = (
                f"Column {quoted(name)} may count all cases, and --counts needs each outcome's own "
                "count. If it is an outcome, give --as-is."
            )
            suggestions = [
                Suggestion(
                    {"successes": other, "trials": name}, f"{quoted(other)} counts the successes"
                )
                for other in outcomes
                if other != name
            ]
            raise asking(Question, problem, suggestions[:MOST_SUGGESTIONS])


def _scores(outcomes: list[str], spec: Spec, notes: list[str]) -> dict[Any, int]:
    by_key = {key_of(name): name for name in outcomes}
    if spec.levels is not None:
        if unknown := [name for key, name in by_key.items() if key not in keys_of(spec.levels)]:
            raise DataError(f"Column {quoted(unknown[0])} is not in --levels. Add it there.")
        return {by_key.get(key_of(level), level): i for i, level in enumerate(spec.levels, 1)}
    if len(outcomes) > 2 and spec.success is None:
        return {name: i for i, name in enumerate(outcomes, 1)}
    success = outcomes[0] if spec.success is None else by_key.get(key_of(spec.success))
    if success is None or len(outcomes) > 2:
        raise StatsError(
            f"With --counts, --success names one of two columns. These are {quoted(outcomes)}."
        )
    if spec.success is None:
        notes.append(
            f"Took {quoted(success)} as the success, since it comes first. To choose, give "
            "--success."
        )
    return {name: int(name == success) for name in sorted(outcomes, key=success.__eq__)}
