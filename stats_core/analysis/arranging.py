"""What the analyses take from a long table: groups, matched samples, or the cases of a model."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress, repeat
from typing import Any

from ..advice import Note, Option
from ..data.dataset import Dataset
from ..data.groups import read_counts
from ..data.matched import read_by_name, read_by_position
from ..data.observations import Observations, read_observations
from ..data.samples import HOW_TO_DROP, counted, from_raw
from ..data.validation.numbers import is_missing
from ..data.validation.samples import Locate, scores_of
from ..errors import DataError, LimitError, quoted, quoted_list
from ..procedures.binary.rows import pooled_groups, read_binary_rows
from ..procedures.survival.follow_up import read_times
from ..reader.limits import MOST_CASES_EXPANDED
from ..reader.long_table import LongTable
from ..reader.values import exact_values
from ..spec import Spec
from .aggregates import from_aggregates, from_counts, successes_and_trials

_Named = dict[Any, Sequence[Any]]


def dataset_of(table: LongTable, spec: Spec, notes: list[str]) -> Dataset:
    if "frequency" in table.roles:
        _require_counts_will_do(spec)
    if spec.is_two_way:
        table = table.in_cells()
    if spec.adjusts_proportions:
        return _binary_cases(table.in_order(), spec)
    if spec.event:
        return _times_to_events(table.in_order(), spec)
    if spec.counts:
        return from_counts(table, spec, notes)
    if spec.aggregates:
        return from_aggregates(table, spec, notes)
    numbers = table.numbers
    if numbers.unit:
        notes.append(
            "The table states the unit of each value, and all values are in "
            f"{quoted(numbers.unit)}."
        )
    if numbers.is_nominal and not numbers.levels:
        raise DataError("Every value is missing. Check the column.")
    if spec.needs_a_model and not spec.is_two_way:
        return _cases_of_a_model(table, spec)
    data = _matched(table, spec) if spec.matched else _independent(table, spec)
    return replace(
        data,
        denominator=data.denominator * 10 ** (numbers.decimals or 0),
        is_nominal=numbers.is_nominal,
        clusters=_clusters(table, data) if spec.cluster else None,
    )


def _require_counts_will_do(spec: Spec) -> None:
    has_further_roles = spec.keys.keys() - {"by", "frequency", "factors", "blocks"}
    is_a_model = spec.needs_a_model and not spec.is_two_way
    if spec.matched or has_further_roles or is_a_model:
        raise LimitError(
            Note(
                f"The frequencies add up to more than {MOST_CASES_EXPANDED:,} cases, and this "
                f"design needs a row for each case. For a binary outcome, give its counts to ",
                Option("successes"),
                " and ",
                Option("trials"),
                ".",
            )
        )


def _tallied(table: LongTable) -> Dataset:
    """Add up the frequencies of each value in each group."""
    tallies = {label: Counter[Any]() for label in table.groups}
    rows = table.by_group(list(zip(table.numbers.values, *table.roles["frequency"])))
    for label, tally in tallies.items():
        for value, frequency in rows[label]:
            tally[value] += frequency
    unlabelled = len(table.labels) - sum(map(len, rows.values()))
    notes = [f"Dropped {counted(unlabelled)} with no label."] if unlabelled else []
    return read_counts(tallies, table.numbers.levels).noting(*notes)


def _independent(table: LongTable, spec: Spec) -> Dataset:
    if "frequency" in table.roles:
        return _tallied(table)
    samples = list(map(tuple, table.by_group(table.numbers.values).values()))
    unlabelled = len(table.labels) - sum(map(len, samples))
    if unlabelled and spec.missing == "raise":
        line = next(compress(table.lines, map(is_missing, table.labels)))
        raise DataError(f"Row {line}: the label is missing. {HOW_TO_DROP}.")

    def locator(label: Any) -> Locate:
        return lambda i: f"Group {quoted(label)}, row {table.by_group(table.lines)[label][i]}"

    levels = table.numbers.levels
    return from_raw(tuple(table.groups), samples, levels, spec.missing, locator, unlabelled)


def _matched(table: LongTable, spec: Spec) -> Dataset:
    values, levels = table.numbers.values, table.numbers.levels
    if spec.subject:
        order = table.groups if table.is_ordered else None
        return read_by_name(table.subjects(), table.labels, values, order, levels, spec.missing)
    samples = table.by_group(values)
    return read_by_position(tuple(samples), samples.values(), levels, spec.missing)


def _clusters(table: LongTable, data: Dataset) -> list[Sequence[int]]:
    """Return the number of each value's cluster, in the order of the samples."""
    (clusters,) = table.roles["cluster"]
    numbers = {label: i for i, label in enumerate(dict.fromkeys(clusters))}
    has_value = [not is_missing(value) for value in table.numbers.values]
    if not data.is_matched:
        found = table.by_group(list(zip(clusters, has_value)))
        return [tuple(numbers[c] for c, counts in found[label] if counts) for label in data.labels]
    subjects = table.subjects()
    of_subject: dict[Any, dict[Any, None]] = defaultdict(dict)
    for subject, cluster in compress(zip(subjects, clusters), has_value):
        of_subject[subject][cluster] = None
    in_order = dict.fromkeys(chain(*table.by_group(subjects).values()))
    named = (subject for subject in in_order if not is_missing(subject))
    each = [list(of_subject[subject]) for subject in compress(named, data.kept or repeat(True))]
    if several := next((names for names in each if names[1:]), None):
        problem = (
            f"A subject is in more than one cluster: {quoted_list(several)}. Correct that or, if "
            "the ids restart in each cluster, give both columns to "
        )
        raise DataError(Note(problem, Option("subject"), "."))
    return [tuple(numbers[name] for (name,) in each)] * len(data.labels)


def _cases_of_a_model(table: LongTable, spec: Spec) -> Dataset:
    """The groups are the cells, and the cases themselves go along for the model."""
    table = table.in_order()
    values = exact_values(table.numbers)
    if table.numbers.levels is not None:
        values = list(map(scores_of(table.numbers.levels).get, values))
    rows = read_observations(
        values,
        *_terms(table, spec),
        table.subjects() if spec.matched else None,
        clusters=table.roles["cluster"][0] if spec.cluster else None,
        is_mixed=spec.mixed,
    )
    return _whole(rows, table, spec).by_cell()


def _binary_cases(table: LongTable, spec: Spec) -> Dataset:
    if spec.aggregates:
        successes, trials = successes_and_trials(table, spec)
        rows = read_binary_rows(successes, *_terms(table, spec), trials=trials)
    else:
        is_ordered = table.numbers.levels is not None and not table.numbers.is_nominal
        scores = scores_of(table.numbers.levels) if is_ordered else {}
        order = sorted(scores, key=scores.__getitem__)
        rows = read_binary_rows(exact_values(table.numbers), *_terms(table, spec), order=order)
    return pooled_groups(_whole(rows, table, spec))


def _times_to_events(table: LongTable, spec: Spec) -> Dataset:
    if table.numbers.levels is not None:
        raise DataError(
            "Times to an event are numbers, and these values are words. Check the column."
        )
    groups, blocks, _ = _terms(table, spec)
    rows = read_times(exact_values(table.numbers), groups, blocks, *table.roles["event"])
    return _whole(rows, table, spec).by_cell()


def _terms(table: LongTable, spec: Spec) -> tuple[_Named, _Named, _Named]:
    """Return the factors, the blocks and the covariates."""
    first = table.name
    if first in (*spec.crossed, *spec.covariates):  # the name of another column
        first = f"the {first} compared"
    return (
        {first: table.labels, **dict(zip(spec.factors, table.roles["factors"]))},
        dict(zip(spec.block_names, table.roles["blocks"])),
        dict(zip(spec.covariates, table.roles["covariates"])),
    )


def _whole(rows: Observations, table: LongTable, spec: Spec) -> Observations:
    if spec.missing == "raise" and rows.n_values < len(table.labels):
        raise DataError(f"A value or a label is missing. {HOW_TO_DROP}.")
    return rows
