"""The long table: one row for each observation, whatever the layout that it was read from."""

from __future__ import annotations

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from ..advice import Note, Option
from ..data.groups import split
from ..data.samples import counted, rows_by_key
from ..data.validation.containers import plain_label
from ..data.validation.numbers import is_missing
from ..errors import DataError, quoted
from ..spec import MODEL_TERMS, Spec
from .assemble.labels import check_labels, kept_names
from .assemble.load import Loaded
from .assemble.reshaping import averaged, in_declared_order
from .infer.layout import Layout
from .table import Column
from .values import Numbers, joined_numbers

Roles = dict[str, list[Sequence[Any]]]


class LongTable(NamedTuple):
    """Each analysis takes from it what it needs.

    Attributes:
        columns: The values. Where a row stands for many cases, its counts or its summaries.
        labels: The group of each row, or its condition.
        roles: For each role, the entries of its columns. Those that name something together,
            such as a subject, count as one column.
        lines: Where each row is in its source.
        groups: The distinct labels in their order, with any that has no row.
        name: What the labels are of.
        is_ordered: Whether that order was given, and is not merely that of the rows.
    """

    columns: dict[Column, Numbers]
    labels: Sequence[Any]
    roles: Roles
    lines: Sequence[int]
    groups: Sequence[Any] = ()
    name: Any = None
    is_ordered: bool = False

    @property
    def numbers(self) -> Numbers:
        return next(iter(self.columns.values()))

    def by_group(self, entries: Sequence[Any]) -> dict[Any, list[Any]]:
        """Split the entries of the rows, and leave out those without a label."""
        found = split(self.labels, entries, "drop")
        return {label: found.get(label, []) for label in self.groups}

    def subjects(self) -> Sequence[Any]:
        """Without a column of subjects, rows are matched by their position in their condition."""
        if "subject" in self.roles:
            return self.roles["subject"][0]
        positions = {label: count(1) for label in set(self.labels)}
        return [next(positions[label]) for label in self.labels]

    def only(self, rows: Iterable[int]) -> LongTable:
        positions = _compact(rows)

        def picked(entries: Sequence[Any]) -> list[Any]:
            return [entries[row] for row in positions]

        return self._replace(
            columns={
                c: held._replace(values=picked(held.values)) for c, held in self.columns.items()
            },
            labels=picked(self.labels),
            roles={role: list(map(picked, columns)) for role, columns in self.roles.items()},
            lines=_compact(map(self.lines.__getitem__, positions)),
        )

    def in_order(self) -> LongTable:
        """Sort the rows by their group, if the groups were given an order."""
        if not self.is_ordered:
            return self
        rank = {label: i for i, label in enumerate(self.groups)}
        return self.only(sorted(range(len(self.labels)), key=lambda i: rank.get(self.labels[i], 0)))

    def in_cells(self) -> LongTable:
        """Label each row by its group and its level of the one further factor or block."""
        table = self.in_order()
        (levels,) = chain(table.roles.get("factors", ()), table.roles.get("blocks", ()))
        cells = [None if any(map(is_missing, cell)) else cell for cell in zip(table.labels, levels)]
        return table._replace(labels=cells, groups=distinct_labels(cells))


def long_table(loaded: Loaded, layout: Layout, spec: Spec, notes: list[str]) -> LongTable:
    if spec.average_by:
        loaded = averaged(loaded, spec, notes)
    if loaded.is_ragged and (spec.matched or (spec.needs_a_model and not spec.is_two_way)):
        raise DataError(
            "The columns differ in length, so their rows cannot be subjects or cases. Put None for "
            "each missing value, or use read_groups if the groups are independent."
        )
    if spec.event and loaded.labels is None:
        problem = " needs one column of times, beside one of groups. Name them with "
        raise DataError(
            Note(Option("event"), problem, Option("value"), " and ", Option("group"), ".")
        )
    roles: Roles = {role: [entries] for role, entries in loaded.keys.items()}
    roles.update((role, loaded.columns_of(role, len(getattr(spec, role)))) for role in MODEL_TERMS)
    table = LongTable(loaded.columns, loaded.labels or [], roles, loaded.lines)
    if (loaded.labels is None or spec.rows) and not (spec.counts or spec.aggregates):
        table = _lengthened(table, spec, notes)
    else:
        table = table._replace(groups=distinct_labels(table.labels))
    if spec.cluster:
        table = _only_clustered_values(table, notes)
    if layout.labels or loaded.labels is None:  # the names of files have been checked
        is_limited = layout.guessed or spec.counts or (spec.by_flags and not spec.matched)
        where = f"Column {quoted(layout.labels.name)}" if layout.labels else "The table"
        check_labels(table.groups, where, notes, limited=is_limited and not spec.needs_a_model)
    if spec.matched and not spec.needs_a_model:
        if loaded.labels is None and layout.guessed:
            notes.append("Took each row as one subject.")
        elif loaded.labels and not (spec.subject or spec.rows):
            notes.append("Matched the files by the position of their values.")
    name = "condition" if spec.matched else "group"
    if layout.labels and layout.labels.named:
        name = layout.labels.name
    table = _with_chosen_groups(table._replace(name=name), layout, spec, notes)
    return _by_ordered_factors(
        table, [loaded.orders.get(n) for n in loaded.key_names.get("factors", ())]
    )


def _by_ordered_factors(table: LongTable, orders: Sequence[Sequence[Any] | None]) -> LongTable:
    """A factor's levels come in the order of the rows, so sort those as its categorical asks."""
    if not any(orders):
        return table
    rows = rows_by_key(zip(table.labels, *table.roles["factors"]))
    cells = in_declared_order(list(rows), [table.groups, *orders])
    return table.only(chain.from_iterable(map(rows.__getitem__, cells)))


def _compact(numbers: Iterable[int]) -> array[int]:
    """In a list, a million row numbers would take 40 MB."""
    return array("I", numbers)


def distinct_labels(labels: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(plain_label(label) for label in dict.fromkeys(labels) if not is_missing(label))


def _lengthened(wide: LongTable, spec: Spec, notes: list[str]) -> LongTable:
    """Put the columns one under another. Each holds a group or, with `rows`, each row does."""
    first, *_ = wide.columns
    names = [column.name for column in wide.columns]
    groups = wide.labels if spec.rows else names
    of_columns = [name for name in names for _ in wide.lines]
    long = LongTable(
        columns={first: joined_numbers(list(wide.columns.values()))},
        labels=[*wide.labels] * len(names) if spec.rows else of_columns,
        roles={role: [[*c] * len(names) for c in columns] for role, columns in wide.roles.items()},
        lines=_compact(wide.lines) * len(names),
        groups=distinct_labels(groups),
    )
    if spec.needs_a_model:
        if spec.matched and not spec.subject:  # a model names the subjects that it drops
            subjects = of_columns if spec.rows else [f"line {line}" for line in long.lines]
            long.roles["subject"] = [subjects]
        return long
    if spec.matched:
        _require_distinct_names(groups)
        return long
    notes += [
        f"Took all columns called {quoted(name)} as one group."
        for name, times in Counter(() if spec.rows else names).items()
        if times > 1
    ]
    rows, height = range(len(long.labels)), len(wide.lines)
    if spec.rows:
        samples = [rows[start::height] for start in range(height)]
    else:
        samples = [rows[i * height : (i + 1) * height] for i in range(len(names))]
    samples = [_without_padding(sample, long.numbers.values) for sample in samples]
    if padding := len(rows) - sum(map(len, samples)):
        notes.append(f"Shorter groups end in empty cells ({padding}), which are not values.")
    return long.only(chain.from_iterable(samples)) if padding or spec.rows else long


def _without_padding(rows: range, values: Sequence[Any]) -> range:
    """Blanks at the end only fill a short group up to the length of the others."""
    end = len(rows)
    while end and values[rows[end - 1]] is None:
        end -= 1
    return rows[:end]


def _require_distinct_names(names: Sequence[Any]) -> None:
    for name, times in Counter(names).items():
        if is_missing(name):
            raise DataError("A row has no label. Name each condition, or remove the row.")
        if times > 1:
            raise DataError(
                f"{times} conditions are called {quoted(name)}. Give each its own name, or average "
                "them if they are repeats."
            )


def _only_clustered_values(table: LongTable, notes: list[str]) -> LongTable:
    (clusters,), (column, numbers) = table.roles["cluster"], next(iter(table.columns.items()))
    if not (unlabelled := sum(map(is_missing, clusters))):
        return table
    notes.append(f"Took {counted(unlabelled, 'value')} with no cluster as missing.")
    values = [math.nan if is_missing(c) else value for value, c in zip(numbers.values, clusters)]
    return table._replace(columns={**table.columns, column: numbers._replace(values=values)})


def _with_chosen_groups(
    table: LongTable, layout: Layout, spec: Spec, notes: list[str]
) -> LongTable:
    """Keep the groups that were asked for, or else put them in the order that the column brings."""
    if spec.categories is not None:
        groups = kept_names(table.groups, spec, notes)
        if others := set(table.groups).difference(groups):
            table = table.only(i for i, label in enumerate(table.labels) if label not in others)
        return table._replace(groups=groups, is_ordered=True)
    order = layout.labels and layout.labels.order
    if not order or spec.counts or spec.aggregates:
        return table
    return table._replace(groups=sorted(table.groups, key=order.index), is_ordered=True)
