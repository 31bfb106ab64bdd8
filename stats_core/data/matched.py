"""`Matched`, and the doors through which the tests on matched samples take their input."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Union

from ..errors import DataError, quoted
from ..validation.containers import is_collection, labelled
from ..validation.foreign import frame_columns
from ..validation.input_warnings import counter_notes, index_notes, layout_notes
from ..validation.options import Missing, check_choice
from ..validation.samples import Levels
from .dataset import Dataset
from .from_samples import read_sample
from .from_subjects import read_by_name, read_by_position
from .holder import Holder

_INDEPENDENT = (
    "These are Groups, which are independent, and this procedure is for matched samples. If the "
    "same subjects were measured each time, build a Matched from the raw data. Otherwise use "
    "welch_t_test, mann_whitney, welch_anova or kruskal_wallis, or proportions_test for yes and no."
)


class Matched(Holder):
    """Checked, immutable samples from the same subjects: position i in each is subject i.

    A subject with a gap is dropped whole, with a note. `data`, `levels` and `missing` are as for
    `Groups`.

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
        """Read a row for each subject and label, in any order. `categories` selects labels."""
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
    data = read_by_position(labels, entries, levels, missing).noting(*index_notes(matched, labels))
    if type(matched) is dict or data.has_levels:
        return data
    layout = matched, data.labels, data.samples
    return data.noting(*layout_notes(*layout), *counter_notes(*layout))


def read_pair(x: MatchedLike, y: Iterable[Any] | None) -> Dataset:
    """Check the arguments of a paired test: two samples, or matched data of two conditions."""
    data = read_conditions(x) if y is None else read_by_position(("x", "y"), (x, y))
    if len(data.labels) != 2:
        raise DataError(
            f"This procedure compares two conditions, and there are {len(data.labels)}: "
            f"{quoted(data.labels)}. Pick two, or use repeated_measures_anova or friedman."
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
