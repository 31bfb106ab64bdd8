"""The checked data that every test starts from."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from .._pickles import pickled_by_name
from ..errors import DataError, quoted
from ..validation.samples import Sample
from .common_form import as_exact

_INFINITIES = (math.inf, -math.inf)
_PER_GROUP = ("labels", "sizes", "samples", "counts", "summaries")


@pickled_by_name
class Matching(NamedTuple):
    """Why a table that was read as independent groups looks matched, and how to read it so."""

    reason: str
    options: tuple[tuple[str, Any], ...]


@pickled_by_name
class Source(NamedTuple):
    """Where a reader found the data: a sentence, and the names of the two variables if known."""

    sentence: str
    group: str | None
    value: str | None
    matching: Matching | None = None


@pickled_by_name
@dataclass(eq=False, repr=False)  # not frozen, which would add a tenth to the time of a small test
class Dataset:
    """Groups of numbers of one type. Only `cache` changes once it has been built.

    A value stands for value / `denominator`. With `counts`, each value occurs that often.
    With `summaries`, there are no values at all. A field that a stored Dataset lacks takes its
    default.
    """

    labels: tuple[Any, ...]
    sizes: tuple[int, ...]
    samples: Sequence[Sample]
    denominator: int = 1
    is_float: bool = False  # all values are floats; otherwise all are exact, or infinite
    had_floats: bool = False  # some values arrived as floats, so they may carry rounding
    has_levels: bool = False
    counts: Sequence[Sequence[int]] | None = None
    summaries: Sequence[Any] | None = None
    dropped: int = 0
    notes: tuple[str, ...] = ()
    source: Source | None = None
    is_matched: bool = False  # position i in every sample is subject i
    levels: tuple[tuple[Any, Any], ...] = ()  # each word with its score
    label_order: tuple[Any, ...] = ()  # the categories, if the labels were an ordered categorical
    cache: dict[str, Any] = field(default_factory=dict, init=False)

    @property
    def n(self) -> int:
        """How many independent cases there are: values, or subjects."""
        return self.sizes[0] if self.is_matched else sum(self.sizes)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "cache"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, cache={})  # format 1 stored its cache too

    def noting(self, *notes: str) -> Dataset:
        """Return the same data with further notes."""
        return replace(self, notes=self.notes + notes) if notes else self

    def only(self, *groups: int, **changes: Any) -> Dataset:
        """Return the groups at these positions, without the notes on how they were read."""
        part = Dataset.__new__(Dataset)  # `replace` would take a tenth of a small test's time
        fields = vars(part)
        fields.update(vars(self), notes=(), cache={})
        for name in _PER_GROUP:
            if each := fields.get(name):
                fields[name] = tuple([each[i] for i in groups])
        fields.update(changes)
        return part

    def exact(self) -> Dataset:
        """Return the same data in a form whose arithmetic neither rounds nor overflows."""
        if not self.is_float:
            return self
        samples, denominator = as_exact(self.samples)
        return replace(self, samples=samples, denominator=denominator, is_float=False)

    def tallies(self) -> list[Mapping[Any, int]]:
        """Return, for each group, how often each of its values occurs."""
        self.require_values()
        if self.counts is None:
            return list(map(_tally, self.samples))
        tallies: list[Mapping[Any, int]] = []
        for sample, counts in zip(self.samples, self.counts):
            tally = dict.fromkeys(sample, 0)
            for value, count in zip(sample, counts):
                tally[value] += count
            tallies.append(tally)
        return tallies

    def require_values(self) -> None:
        if self.summaries is not None:
            raise DataError(
                "This procedure needs the values themselves, and the groups are summaries. "
                "Give the values, or use a test on means such as welch_anova."
            )

    def require_finite(self) -> None:
        """Refuse ±inf, for a procedure that adds or subtracts values."""
        instead = "sign_test" if len(self.sizes) == 1 else "kruskal_wallis"
        instead = "friedman" if self.is_matched else instead
        for label, sample in zip(self.labels, self.samples):
            if self.is_float and math.isfinite(sum(sample)):
                continue
            for infinity in _INFINITIES if self.had_floats else ():
                if infinity in sample:
                    where = f"usable value {sample.index(infinity) + 1}"
                    raise DataError(
                        f"Group {quoted(label)}, {where}: {infinity} cannot be added or "
                        f"subtracted. Remove it, or use a rank test such as {instead}."
                    )


def _tally(sample: Sample) -> Mapping[Any, int]:
    """Count the values. Scores on a short scale count twice as fast when packed as bytes."""
    if len(sample) > 2000 and type(sample[0]) is int and len(seen := set(sample[:1000])) <= 12:
        try:
            packed = bytes(sample)
        except (TypeError, ValueError):
            return Counter(sample)
        tally = {value: packed.count(value) for value in seen}
        if sum(tally.values()) == len(sample):
            return tally
    return Counter(sample)
