"""Data sets from rows that stand for many cases: counts, successes and trials, or summaries."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ..advice import MOST_SUGGESTIONS, BadCell, Note, Option, Question, Suggestion, asking
from ..data.dataset import Dataset
from ..data.groups import binary_tally, read_counts, read_summaries
from ..data.samples import HOW_TO_DROP, counted, labels_in_use
from ..data.summary import Summary
from ..data.validation.numbers import checked_count, checked_sizes, comparable, is_missing
from ..errors import DataError, StatsError, quoted
from ..procedures.binary.rows import require_enough_trials
from ..reader.cells import key_of, keys_of, text_of
from ..reader.infer.evidence import SIZES, words_in
from ..reader.long_table import LongTable
from ..reader.values import counts_in, typed_numbers
from ..spec import SPREAD_NAMES, STANDARD_ERROR, VARIANCE, Spec


def from_aggregates(table: LongTable, spec: Spec, notes: list[str]) -> Dataset:
    """Read rows of successes and trials, which add up within a label, or of mean, sd and n."""
    columns = (
        map(typed_numbers, table.columns.values())
        if spec.summaries
        else successes_and_trials(table, spec)
    )
    rows = list(zip(table.labels, *columns, *table.roles.get("cluster", ())))
    by_label: dict[Any, list[list[Any]]] = defaultdict(list)
    for label, *cells in rows:
        is_single = spec.summaries is not None and cells[2] == 1  # which has no sd
        if not any(map(is_missing, [label, cells[0], cells[-1]] if is_single else [label, *cells])):
            by_label[label].append(cells)
    if dropped := len(rows) - sum(map(len, by_label.values())):
        if spec.missing == "raise":
            raise DataError(f"A label or a number is missing in {counted(dropped)}. {HOW_TO_DROP}.")
        notes.append(f"Dropped {counted(dropped)} with a missing value.")
    kept = (
        [label for label in table.groups if label in by_label] if table.is_ordered else [*by_label]
    )
    if spec.summaries is not None:
        return read_summaries(
            tuple(kept), [_summary(label, by_label[label], spec) for label in kept]
        )
    if spec.cluster:
        return _in_clusters({label: by_label[label] for label in kept})
    if any(len(by_label[label]) > 1 for label in kept):
        notes.append("Added up the rows of each group.")
    tallies = {label: Counter[int]() for label in kept}
    for label, tally in tallies.items():
        for cells in by_label[label]:
            tally.update(binary_tally(label, cells))
    return read_counts(tallies, None)


def successes_and_trials(table: LongTable, spec: Spec) -> list[list[Any]]:
    """Return the two columns, in which None is a missing count."""
    successes, trials = (counts_in(held, c, table.lines) for c, held in table.columns.items())
    if spec.failures is not None:
        trials = [None if x is None or y is None else x + y for x, y in zip(successes, trials)]
    require_enough_trials(successes, trials, table.lines)
    return [successes, trials]


def _in_clusters(by_label: Mapping[Any, Sequence[Sequence[Any]]]) -> Dataset:
    """Each row of successes, trials and a cluster becomes a 1 and a 0, each with its count."""
    entries = [
        [
            (value, count, cluster)
            for successes, trials, cluster in rows
            for value, count in ((1, successes), (0, trials - successes))
            if count
        ]
        for rows in by_label.values()
    ]
    labels, notes = labels_in_use(tuple(by_label), entries)
    samples, counts, clusters = zip(*(zip(*group) for group in entries if group))
    sizes = checked_sizes(map(sum, counts))
    return Dataset(labels, sizes, samples, counts=counts, clusters=clusters, notes=notes)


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
        problem = Note(f"Group {quoted(label)}: ", error)
        raise DataError(Note(problem, " Check the order in ", Option("summaries"), ".")) from None


def from_counts(table: LongTable, spec: Spec, notes: list[str]) -> Dataset:
    """The outcomes become levels. Of two, success has the score 1 and failure 0."""
    labels = table.labels
    outcomes = [text_of(column.name) for column in table.columns]
    if any(map(is_missing, labels)) or len(set(labels)) < len(labels):
        raise _rows_are_no_groups(outcomes)
    if len(keys_of(outcomes)) < max(2, len(outcomes)):
        raise DataError(
            "A table of counts needs two or more outcomes, each in a column with a name of its own."
        )
    columns = [
        [
            checked_count(count, f"Row {quoted(label)}, column {quoted(outcome)}")
            for label, count in zip(labels, typed_numbers(numbers))
        ]
        for outcome, numbers in zip(outcomes, table.columns.values())
    ]
    _refuse_totals(outcomes, columns, spec)
    rows = {label: dict(zip(outcomes, row)) for label, row in zip(labels, zip(*columns))}
    kept = {label: rows[label] for label in table.groups}
    data = read_counts(kept, _scores(outcomes, spec, notes))
    return data.changed(is_nominal=spec.levels is None and len(outcomes) > 2)


def _rows_are_no_groups(outcomes: list[str]) -> DataError:
    problem = "In a table of counts each row is one group, and needs a label of its own."
    if len(outcomes) != 2:
        return DataError(problem)
    suggestions = [
        Suggestion(
            {"successes": first, "failures": second}, f"{quoted(first)} counts the successes"
        )
        for first, second in (outcomes, outcomes[::-1])
    ]
    way_out = Note(
        " Rows may share a label under ", Option("successes"), " and ", Option("failures"), "."
    )
    return asking(BadCell, problem + way_out, suggestions)


def _refuse_totals(outcomes: list[str], columns: list[list[int]], spec: Spec) -> None:
    """A count of successes beside the number of all cases is common, and is no pair of outcomes."""
    for name, column in zip(outcomes, columns):
        is_largest = column == list(map(max, *columns))
        if is_largest and words_in(name) & SIZES and not spec.as_is:
            problem = Note(
                f"Column {quoted(name)} may count all cases, and a table of counts needs each "
                "outcome's own count. If it is an outcome, give ",
                Option("as_is"),
                ".",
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
            problem = f"Column {quoted(unknown[0])} is not in "
            raise DataError(Note(problem, Option("levels"), ". Add it there."))
        return {by_key.get(key_of(level), level): i for i, level in enumerate(spec.levels, 1)}
    if len(outcomes) > 2 and spec.success is None:
        return {name: i for i, name in enumerate(outcomes, 1)}
    success = outcomes[0] if spec.success is None else by_key.get(key_of(spec.success))
    if success is None or len(outcomes) > 2:
        problem = f" names one of two columns of counts. These are {quoted(outcomes)}."
        raise StatsError(Note(Option("success"), problem))
    if spec.success is None:
        choice = f"Took {quoted(success)} as the success, since it comes first. To choose, give "
        notes.append(Note(choice, Option("success"), "."))
    return {name: int(name == success) for name in sorted(outcomes, key=success.__eq__)}
