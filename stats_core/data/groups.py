"""`Groups`: independent samples that have been checked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import labelled
from ..validation.options import Missing, check_choice
from ..validation.samples import Levels
from .from_columns import read_columns
from .from_reductions import read_counts, read_summaries
from .from_samples import read_layout
from .independent import GroupsLike, Independent
from .summary import Summary


class Groups(Independent):
    """Checked, immutable data. Moments and ranks are computed once, when first needed.

    `data` maps each label to a sample, or is a sequence of samples, labelled 0, 1, 2…
    `levels` scores text: a sequence from lowest to highest, or a mapping of value to score.
    `missing="raise"` makes a missing value an error, where the default drops it with a note.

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
        """Read a column of labels beside a column of values. `categories` selects and orders."""
        return cls._holding(read_columns(labels, values, categories, levels, missing))

    @classmethod
    def from_counts(
        cls, counts: Mapping[Any, Mapping[Any, int]], *, levels: Levels = None
    ) -> Groups:
        """Read a frequency table, {label: {value: count}}. It is never expanded."""
        return cls._holding(read_counts(counts, levels))

    @classmethod
    def from_summaries(cls, summaries: Mapping[Any, Summary]) -> Groups:
        """Read {label: Summary}, which is enough for the tests on means."""
        labels, entries = labelled(summaries)
        for label, entry in zip(labels, entries):
            if not isinstance(entry, Summary):
                raise DataError(
                    f"Group {quoted(label)} is {quoted(entry)}. Give a Summary(n, mean, variance)."
                )
        return cls._holding(read_summaries(labels, list(entries)))

    @property
    def sizes(self) -> tuple[int, ...]:
        """How many values each group has."""
        return self._data.sizes

    def __repr__(self) -> str:
        sizes = ", ".join(f"{quoted(label)}: {n}" for label, n in zip(self.labels, self.sizes))
        return f"<Groups of sizes {{{sizes}}}>"
