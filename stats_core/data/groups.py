"""`Groups`: independent samples, the ways to build them, and how tests read them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Union

from ..advice import Advice, Note, Option
from ..errors import DataError, quoted
from .dataset import Dataset, Holder
from .samples import (
    HOW_TO_DROP,
    counted,
    from_raw,
    labels_in_use,
    locate_by_position,
    read_layout,
    read_samples,
    with_cautions,
    with_levels,
    with_losses,
    without_empty,
)
from .summary import Summary
from .validation.containers import (
    is_collection,
    items_of,
    labelled,
    labels_of,
    ordered_names,
    plain_label,
)
from .validation.foreign import index_of, indexes_differ, ordered_categories
from .validation.input_warnings import INDEXES_DIFFER
from .validation.numbers import checked_count, checked_sizes, is_missing, whole_number
from .validation.options import Missing, check_choice
from .validation.samples import Levels, Locate, Sample, declared_levels, scored, scores_of, usable


class Groups(Holder):
    """Checked, immutable, independent samples. Their moments and ranks are computed only once.

    Args:
        data: A mapping of label to sample, or a sequence of samples, labelled 0, 1, 2…
        levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or a
            mapping of level to score.
        missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.

    >>> groups = Groups({"a": [1, None, 3], "b": [2, 5, 8]})
    >>> groups.labels, groups.sizes, groups.dropped
    (('a', 'b'), (2, 3), 1)
    """

    def __init__(
        self, data: GroupsLike, *, levels: Levels = None, missing: Missing = "drop"
    ) -> None:
        check_choice("missing", missing, Missing)
        if not isinstance(data, Groups):
            vars(self)["_data"] = read_layout(data, levels, missing)
        elif levels is None and missing == "drop":
            vars(self)["_data"] = data._data
        else:
            raise DataError("These Groups are already read. Give the options with the raw data.")

    @classmethod
    def from_columns(
        cls,
        labels: Iterable[Any],
        values: Iterable[Any],
        *,
        categories: Iterable[Any] | None = None,
        levels: Levels = None,
        missing: Missing = "drop",
    ) -> Groups:
        """Read a column of labels beside a column of values.

        Args:
            labels: The group of each value.
            values: The values.
            categories: The labels to keep, in the order wanted.
            levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or
                a mapping of level to score.
            missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.

        Returns:
            The `Groups`.
        """
        return cls._holding(read_columns(labels, values, categories, levels, missing))

    @classmethod
    def from_counts(
        cls, counts: Mapping[Any, Mapping[Any, int]], *, levels: Levels = None
    ) -> Groups:
        """Read a frequency table, which is never expanded.

        Args:
            counts: {label: {value: count}}.
            levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or
                a mapping of level to score.

        Returns:
            The `Groups`.
        """
        return cls._holding(read_counts(counts, levels))

    @classmethod
    def from_summaries(cls, summaries: Mapping[Any, Summary]) -> Groups:
        """Read each group's size, mean and variance, which are enough for the tests on means.

        Args:
            summaries: {label: Summary}.

        Returns:
            The `Groups`.
        """
        labels, entries = labelled(summaries)
        for label, entry in zip(labels, entries):
            if not isinstance(entry, Summary):
                raise DataError(
                    f"Group {quoted(label)} is {quoted(entry)}. Give a Summary(n, mean, variance)."
                )
        return cls._holding(read_summaries(labels, list(entries)))

    @classmethod
    def from_successes(cls, counts: Mapping[Any, tuple[int, int]]) -> Groups:
        """Read each group's successes out of its trials, as zeros and ones that are never expanded.

        Args:
            counts: {label: (successes, trials)}.

        Returns:
            The `Groups`.

        >>> Groups.from_successes({"A": (800, 20000), "B": (924, 20000)}).sizes
        (20000, 20000)
        """
        labels, entries = labelled(counts)
        return cls._holding(
            read_counts(dict(zip(labels, map(binary_tally, labels, entries))), None)
        )

    @property
    def sizes(self) -> tuple[int, ...]:
        """How many values each group has."""
        return self._data.sizes

    def __repr__(self) -> str:
        sizes = ", ".join(f"{quoted(label)}: {n}" for label, n in zip(self.labels, self.sizes))
        return f"<Groups of sizes {{{sizes}}}>"


GroupsLike = Union[Groups, Mapping[Any, Iterable[Any]], Iterable[Any]]


def read(groups: GroupsLike) -> Dataset:
    """Check the `groups` argument of a test."""
    if not isinstance(groups, Groups):
        return read_layout(groups)
    if groups._data.is_nominal:
        raise DataError(
            Note(
                "The outcomes are categories without an order, which have no mean and no ranks. "
                "Use ",
                Advice("chi_squared_test"),
                ", or give their order with ",
                Option("levels"),
                ".",
            )
        )
    return groups._data


def read_two(x: GroupsLike, y: Iterable[Any] | None) -> Dataset:
    """Check the arguments of a two-sample test: two samples, or groups that hold exactly two."""
    data = read(x) if y is None else read_samples(("x", "y"), (x, y))
    if len(data.labels) != 2:
        raise DataError(
            Note(
                f"This test compares two groups, and there are {len(data.labels)}: "
                f"{quoted(data.labels)}. Pick two, or use a test for many, such as ",
                Advice("welch_anova", "kruskal_wallis"),
                ".",
            )
        )
    return data


def read_columns(
    labels: Any, values: Any, categories: Any, levels: Any, missing: Missing
) -> Dataset:
    check_choice("missing", missing, Missing)
    levels = declared_levels([values]) if levels is None else levels
    notes = [INDEXES_DIFFER] if indexes_differ(labels, values) else []
    label_order = ordered_categories(labels) or ()
    labels = labels_of(labels, "The column of labels")
    values = items_of(values, "The column of values")
    if len(labels) != len(values):
        raise DataError(
            f"There are {len(labels)} labels but {len(values)} values. "
            "Give one label for each value, with None for a missing value."
        )
    by_label = split(labels, values, missing)
    unlabelled = len(values) - sum(map(len, by_label.values()))
    if categories is not None:
        by_label, unselected = selected(by_label, categories)
        notes += unselected

    def locate_by_row(label: Any) -> Locate:
        def locate(position: int) -> str:
            rows = [
                i for i, found in enumerate(labels, 1) if not is_missing(found) and found == label
            ]
            return f"Group {quoted(label)}, row {rows[position]}"

        return locate

    samples = list(map(tuple, by_label.values()))
    data = from_raw(tuple(by_label), samples, levels, missing, locate_by_row, unlabelled)
    return replace(data, label_order=label_order).noting(*notes)


def split(labels: Iterable[Any], values: Iterable[Any], missing: Missing) -> dict[Any, list[Any]]:
    by_label: dict[Any, list[Any]] = {}
    for row, (label, value) in enumerate(zip(labels, values), 1):
        try:
            by_label[label].append(value)
        except (KeyError, TypeError) as error:
            if not is_missing(label):
                if isinstance(error, TypeError):
                    raise DataError(
                        f"Row {row}: {quoted(label)} cannot be a label. Use text or a number."
                    ) from None
                by_label.setdefault(plain_label(label), []).append(value)
            elif missing == "raise":
                raise DataError(
                    f"Row {row}: the label {quoted(label)} is missing. {HOW_TO_DROP}."
                ) from None
    return by_label


def plain_labels(given: Sample) -> Sequence[Any]:
    """Return a column of labels as Python's own values, with None for a missing one."""
    with suppress(TypeError):  # `split` names what cannot be a label
        if set(map(type, set(given))) <= {str, int}:
            return given
    labels: list[Any] = [None] * len(given)
    for label, rows in split(given, tuple(range(len(given))), "drop").items():
        for row in rows:
            labels[row] = label
    return labels


def selected(
    by_label: dict[Any, list[Any]], categories: Any
) -> tuple[dict[Any, list[Any]], list[str]]:
    """Return the rows of these labels, in their order, and a note on the others."""
    names = ordered_names(categories, "categories")
    for category in names:
        if category not in by_label:
            raise DataError(
                f"The category {quoted(category)} never occurs. "
                f"Choose among the labels {quoted(list(by_label))}."
            )
    kept = {category: by_label[category] for category in names}
    others = sum(map(len, by_label.values())) - sum(map(len, kept.values()))
    return kept, [f"Left out {counted(others)} whose label is not in categories."] if others else []


def read_counts(table: Any, levels: Any) -> Dataset:
    labels, entries = labelled(table)
    levels = declared_levels(map(index_of, entries)) if levels is None else levels
    scores = None if levels is None else scores_of(levels)
    samples, counts, totals = [], [], []
    for label, entry in zip(labels, entries):
        locate = locate_by_position(label, "entry")
        values, times = _occurring(label, entry)
        if scores is not None:
            values = scored(values, scores, locate)
        samples.append(usable(values, locate))
        counts.append([count for value, count in zip(values, times) if not is_missing(value)])
        totals.append(sum(times))
    dropped = sum(totals) - sum(map(sum, counts))
    data = with_levels(without_empty(labels, samples, dropped), scores)
    if dropped:
        data = with_losses(data, labels, map(sum, counts), totals)
    kept = tuple(tuple(group) for group in counts if group)
    return replace(data, counts=kept, sizes=checked_sizes(map(sum, kept)))


def binary_tally(label: Any, entry: Any) -> dict[int, int]:
    """Check a group's successes and trials, and return its counts of 0 and 1."""
    where = f"Group {quoted(label)}"
    pair = items_of(entry, where) if is_collection(entry) and not isinstance(entry, Mapping) else ()
    if len(pair) != 2:
        raise DataError(f"{where} is {quoted(entry)}. Give (successes, trials).")
    successes, trials = (checked_count(count, where) for count in pair)
    if successes > trials:
        raise DataError(
            f"{where} has {successes} successes in {trials} trials. Give the successes first, and "
            "then the number of all trials."
        )
    return {0: trials - successes, 1: successes}


def read_summaries(labels: tuple[Any, ...], summaries: Sequence[Any]) -> Dataset:
    used, notes = labels_in_use(labels, [summary.n for summary in summaries])
    kept = tuple(summary for summary in summaries if summary.n)
    sizes = checked_sizes(summary.n for summary in kept)
    return with_cautions(Dataset(used, sizes, (), summaries=kept, notes=notes))


def _occurring(label: Any, entry: Any) -> tuple[Sample, list[int]]:
    """Return the values of one group of a frequency table that occur, and their counts."""
    if not hasattr(entry, "items"):
        raise DataError(
            f"Group {quoted(label)} is {quoted(entry)}. from_counts needs a mapping of value to "
            "count, such as {1: 20, 2: 35}."
        )
    values, counts = [], []
    for value, given in entry.items():
        count = whole_number(given)
        if count is None or count < 0:
            raise DataError(
                f"Group {quoted(label)}, value {quoted(value)}: the count is {quoted(given)}. "
                "A count must be a whole number, 0 or more."
            )
        if count:
            values.append(value)
            counts.append(count)
    checked_sizes(counts)
    return tuple(values), counts
