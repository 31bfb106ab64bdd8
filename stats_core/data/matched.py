"""`Matched`: samples from the same subjects, the ways to build them, and how tests read them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from operator import itemgetter
from typing import Any, Union

from ..advice import Advice, BadCell, Note, Option, asking
from ..errors import DataError, quoted
from .dataset import Dataset, Holder
from .groups import Groups, read, read_two, selected, split
from .samples import (
    HOW_TO_DROP,
    PLAIN_TYPES,
    copies,
    counted,
    is_short_list,
    labels_in_use,
    locate_by_position,
    read_sample,
    unified,
    with_cautions,
    with_levels,
    with_losses,
)
from .validation.containers import is_collection, items_of, labelled, labels_of, plain_label
from .validation.foreign import frame_columns, indexes_differ
from .validation.input_warnings import counter_notes, index_notes, layout_notes, unit_notes
from .validation.numbers import is_missing
from .validation.options import Missing, check_choice
from .validation.samples import (
    Levels,
    Locate,
    Sample,
    declared_levels,
    scored,
    scores_of,
    sole_type,
    usable,
)

_INDEPENDENT = (
    "These are Groups, which are independent, and this procedure is for matched samples. If the "
    "same subjects were measured each time, build a Matched from the raw data. Otherwise use "
    "welch_t_test, mann_whitney, welch_anova or kruskal_wallis, or proportions_test for binary "
    "outcomes."
)

UNALIGNED = (
    "The series have different indexes, so it is unclear which values belong together. Align them "
    "with y.reindex(x.index), or give lists to match them by position."
)


class RepeatedSubject(BadCell):
    """A subject has several values in one condition. The reader adds the suggestions."""

    @classmethod
    def at(cls, subject: Any, condition: str) -> RepeatedSubject:
        problem = Note(
            f"Subject {quoted(subject)} occurs twice under {condition}. If those are repeats, "
            "average them, as ",
            Option("average_by"),
            " does in a table. If they are different subjects, rename one, or give ",
            Option("subject"),
            " several columns.",
        )
        return asking(cls, problem, [])


class Matched(Holder):
    """Checked, immutable samples from the same subjects: position i in each is subject i.

    Args:
        data: A mapping of label to sample, or a sequence of samples, all of one length.
        levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or a
            mapping of level to score.
        missing: "drop" leaves out the whole subject of a missing value, with a note. "raise" makes
            it an error.

    >>> matched = Matched({"before": [7, None, 9], "after": [6, 5, 4]})
    >>> matched.labels, matched.n, matched.dropped
    (('before', 'after'), 2, 1)
    """

    def __init__(
        self, data: MatchedLike, *, levels: Levels = None, missing: Missing = "drop"
    ) -> None:
        check_choice("missing", missing, Missing)
        if isinstance(data, Matched) and (levels is not None or missing != "drop"):
            raise DataError("This Matched is already read. Give the options with the raw data.")
        vars(self)["_data"] = read_conditions(data, levels, missing)

    @classmethod
    def from_columns(
        cls,
        subjects: Iterable[Any],
        labels: Iterable[Any],
        values: Iterable[Any],
        *,
        categories: Iterable[Any] | None = None,
        levels: Levels = None,
        missing: Missing = "drop",
    ) -> Matched:
        """Read a row for each subject and condition, in any order.

        Args:
            subjects: The subject of each value.
            labels: The condition of each value.
            values: The values.
            categories: The labels to keep, in the order wanted.
            levels: The scores of ordinal data: a sequence of the levels from lowest to highest, or
                a mapping of level to score.
            missing: "drop" leaves a missing value out with a note, and "raise" makes it an error.

        Returns:
            The `Matched`.
        """
        check_choice("missing", missing, Missing)
        return cls._holding(read_by_name(subjects, labels, values, categories, levels, missing))

    @property
    def n(self) -> int:
        """How many subjects have a value under every label."""
        return self._data.n

    def __repr__(self) -> str:
        return f"<Matched: {self.n} subjects under {', '.join(map(quoted, self.labels))}>"


MatchedLike = Union[Matched, Mapping[Any, Iterable[Any]], Iterable[Any]]


def read_conditions(
    matched: MatchedLike, levels: Levels = None, missing: Missing = "drop"
) -> Dataset:
    """Check the `matched` argument of a test."""
    if isinstance(matched, Matched):
        return matched._data
    if isinstance(matched, Holder):
        raise DataError(_INDEPENDENT)
    labels, entries = labelled(matched)
    data = read_by_position(labels, entries, levels, missing)
    if is_short_list(matched):
        return data
    data = data.noting(*index_notes(matched, labels))
    if type(matched) is dict or data.has_levels:
        return data
    layout = matched, data.labels, data.samples
    return data.noting(*layout_notes(*layout), *counter_notes(*layout))


def read_pair(x: MatchedLike, y: Iterable[Any] | None) -> Dataset:
    """Check the arguments of a paired test: two samples, or matched data of two conditions."""
    data = read_conditions(x) if y is None else read_by_position(("x", "y"), (x, y))
    if len(data.labels) != 2:
        raise DataError(
            Note(
                f"This procedure compares two conditions, and there are {len(data.labels)}: "
                f"{quoted(data.labels)}. Pick two, or use ",
                Advice("repeated_measures_anova", "friedman"),
                ".",
            )
        )
    return data


def read_pair_or_sample(x: Any, y: Iterable[Any] | None) -> Dataset:
    """Like `read_pair`, but a flat sample is taken as the differences themselves."""
    x, is_flat = flat_or_not(x) if y is None else (x, False)
    return read_one(x) if is_flat else read_pair(x, y)


def flat_or_not(data: Any) -> tuple[Any, bool]:
    """Tell one sample from several. The look uses up an iterator, so use what is returned."""
    if isinstance(data, (Holder, Mapping)) or frame_columns(data) or not is_collection(data):
        return data, False
    data = list(data) if iter(data) is data else data
    return data, not is_collection(next(iter(data), None))


def read_one(sample: Any) -> Dataset:
    data = read_sample(sample)
    if not data.n:
        raise DataError("The sample has no usable value. Give one or more numbers.")
    return data


SamplesLike = Union[Groups, Matched, Mapping[Any, Iterable[Any]], Iterable[Any]]


def read_any(samples: SamplesLike) -> Dataset:
    return read_conditions(samples) if isinstance(samples, Matched) else read(samples)


def read_any_two(x: SamplesLike, y: Iterable[Any] | None) -> Dataset:
    return read_pair(x, y) if isinstance(x, Matched) else read_two(x, y)


def read_one_or_more(samples: SamplesLike) -> Dataset:
    """Like `read_any`, but also take one sample: flat, or alone in a list or a dict."""
    samples, is_flat = flat_or_not(samples)
    if is_flat:
        return read_one(samples)
    if isinstance(samples, (dict, list, tuple)) and len(samples) == 1:
        labels, (sample,) = labelled(samples)
        return replace(read_one(sample), labels=labels)
    return read_any(samples)


def read_by_position(
    labels: tuple[Any, ...], entries: Collection[Any], levels: Any = None, missing: Missing = "drop"
) -> Dataset:
    samples = copies(labels, entries)
    types = {*map(sole_type, samples)}
    sizes = tuple(map(len, samples))
    plain = {*map(type, entries)} == {list}
    if not plain and indexes_differ(*entries):
        raise DataError(UNALIGNED)
    are_alike = types in PLAIN_TYPES and len(set(sizes)) == 1
    if levels is None and are_alike and len(sizes) > 1:
        floats = float in types
        data = Dataset(labels, sizes, samples, is_float=floats, had_floats=floats, is_matched=True)
        data = with_cautions(data)
    else:
        _require_equal_lengths(labels, sizes)
        levels = declared_levels(entries) if levels is None else levels
        data = _whole_subjects(labels, samples, levels, missing, locate_by_position)
    return data if plain else data.noting(*unit_notes(entries))


def read_by_name(
    subjects: Any, labels: Any, values: Any, categories: Any, levels: Any, missing: Missing
) -> Dataset:
    if indexes_differ(subjects, labels, values):
        raise DataError(UNALIGNED)
    levels = declared_levels([values]) if levels is None else levels
    subjects = labels_of(subjects, "The column of subjects")
    labels = labels_of(labels, "The column of labels")
    values = items_of(values, "The column of values")
    if not len(subjects) == len(labels) == len(values):
        raise DataError(
            f"There are {len(subjects)} subjects, {len(labels)} labels and {len(values)} values. "
            "Give one subject and one label for each value, with None for a missing value."
        )
    by_label = split(labels, tuple(zip(subjects, values)), missing)
    nameless = len(values) - sum(map(len, by_label.values()))
    notes: list[str] = []
    if categories is not None:
        by_label, notes = selected(by_label, categories)
    tables = [_by_subject(label, pairs, missing) for label, pairs in by_label.items()]
    nameless += sum(map(len, by_label.values())) - sum(map(len, tables))
    if nameless:
        notes.append(f"Dropped {counted(nameless)} with no subject or no label.")
    names = list(dict.fromkeys(name for table in tables for name in table))

    def locate_by_subject(label: Any) -> Locate:
        return lambda position: f"Subject {quoted(names[position])} under {quoted(label)}"

    samples = [tuple(map(table.get, names)) for table in tables]
    return _whole_subjects(tuple(by_label), samples, levels, missing, locate_by_subject).noting(
        *notes
    )


def _by_subject(label: Any, pairs: Sequence[tuple[Any, Any]], missing: Missing) -> dict[Any, Any]:
    table = {}
    for given, value in pairs:
        subject = plain_label(given)
        if type(subject) is not str and is_missing(subject):
            if missing == "raise":
                raise DataError(f"A subject under {quoted(label)} has no name. {HOW_TO_DROP}.")
            continue
        try:
            repeated = subject in table
        except TypeError:
            raise DataError(
                f"{quoted(subject)} cannot name a subject. Use text or a number."
            ) from None
        if repeated:
            raise RepeatedSubject.at(subject, quoted(label))
        table[subject] = value
    return table


def _require_equal_lengths(labels: tuple[Any, ...], sizes: tuple[int, ...]) -> None:
    first, *others = [(label, size) for label, size in zip(labels, sizes) if size] or [(None, 0)]
    for label, size in others:
        if size != first[1]:
            raise DataError(
                f"Matched samples must be equally long, but {quoted(first[0])} has {first[1]} "
                "values "
                f"and {quoted(label)} has {size}. Put None for each missing value, or match by "
                "name with Matched.from_columns. For independent groups, use welch_t_test or "
                "welch_anova."
            )


def _whole_subjects(
    labels: tuple[Any, ...],
    samples: Sequence[Sample],
    levels: Any,
    missing: Missing,
    locator: Callable[[Any], Locate],
) -> Dataset:
    scores = None if levels is None else scores_of(levels)
    if scores is not None:
        samples = [scored(sample, scores, locator(label)) for label, sample in zip(labels, samples)]
    refuse_missing = HOW_TO_DROP if missing == "raise" else ""
    numbers = [
        usable(sample, locator(label), refuse_missing) for label, sample in zip(labels, samples)
    ]
    used, notes = labels_in_use(labels, numbers)
    samples, numbers = list(compress(samples, numbers)), list(filter(None, numbers))
    incomplete = [
        list(map(is_missing, sample))
        for sample, kept in zip(samples, numbers)
        if len(kept) < len(sample)
    ]
    dropped, whole, present = 0, None, list(map(len, numbers))
    if incomplete:
        whole = [not any(subject) for subject in zip(*incomplete)]
        if not any(whole):
            label, fewest = min(zip(used, map(len, numbers)), key=itemgetter(1))
            raise DataError(
                f"No subject has a value under every label; {quoted(label)} has only {fewest}. "
                "Check its spelling, and that the same subjects were measured each time."
            )
        numbers = [usable(tuple(compress(sample, whole)), str) for sample in samples]
        dropped = whole.count(False)
        notes = (f"Dropped {counted(dropped, 'subject')} with a missing value.", *notes)
    data = with_levels(unified(used, numbers, 0, notes), scores)
    if dropped:
        data = with_losses(data, used, present, map(len, samples))
    return replace(data, dropped=dropped, is_matched=True, kept=whole)
