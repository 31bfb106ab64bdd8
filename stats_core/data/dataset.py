"""The checked data that every test starts from."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any, Literal, NamedTuple, TypeVar

from .._pickles import pickled_by_name
from ..advice import Advice, Note
from ..errors import DataError, quoted
from ..special.arithmetic import as_integers
from .validation.samples import Sample, sole_type

_INFINITIES = (math.inf, -math.inf)
_PER_GROUP = ("labels", "sizes", "samples", "counts", "summaries", "clusters")

AnyHolder = TypeVar("AnyHolder", bound="Holder")

_FLOAT_DENOMINATOR_BITS = 1200
_MOST_BITS_IN_ALL = 2**24


@pickled_by_name
class Matching(NamedTuple):
    """A warning about matching, as releases 0.2.0 and 0.3.0 stored it."""

    reason: str
    options: tuple[tuple[str, Any], ...]


@pickled_by_name
class DesignWarning(NamedTuple):
    """Why the reading may not fit the design, and the reader's options for each that would."""

    text: str
    remedies: tuple[tuple[tuple[str, Any], ...], ...]
    stops_a_gate: bool = False  # since it pools what may be separate benchmarks
    finding: str = ""  # what was seen in the table, without the advice that `text` goes on to give
    is_for_gates: bool = False  # no other analysis need mention it
    concern: str = ""  # the sentence between the finding and the advice, on what can go wrong


class WarningText(NamedTuple):
    """The sentences of a warning. Each may have fields such as {0} for its details."""

    finding: str
    concern: str
    advice: str

    def warning(
        self, *details: object, remedies: Iterable[Mapping[str, Any]], stops_a_gate: bool = False
    ) -> DesignWarning:
        finding, concern, advice = (sentence.format(*details) for sentence in self)
        text = " ".join(filter(None, [f"{finding}.", concern, advice]))
        roles = tuple(tuple(remedy.items()) for remedy in remedies)
        return DesignWarning(text, roles, stops_a_gate, finding, concern=concern)


LOOKS_MATCHED = WarningText(
    "The table looks matched: {}",
    "If the same subjects were measured each time, this is the wrong analysis.",
    "Then use:",
)


@pickled_by_name
class Source(NamedTuple):
    """Where a reader found the data: a sentence, and the names of the variables if known."""

    sentence: str
    group: str | None
    value: str | None
    matching: Matching | None = None
    warnings: tuple[DesignWarning, ...] = ()
    factor: str | None = None  # the second factor, where the labels are pairs
    unit: str = ""
    is_benchmark: bool = False
    labels: tuple[Any, ...] = ()  # of the whole source, where a data set may lack some
    left_out: tuple[tuple[Any, tuple[Any, ...]], ...] = ()  # other data sets, with their labels
    are_quantiles: bool = False  # each value is the quantile of one process
    by_level: tuple[tuple[str, Any], ...] = ()  # the design that splits by the second factor
    rows: tuple[tuple[Any, int], ...] = ()  # of an outcome: each label's cases, missing ones too
    subject: str | None = None  # the column that names the subjects
    better: Literal["lower", "higher", ""] = ""  # as a benchmark tool declared it
    failed: tuple[Any, ...] = ()  # the labels under which a benchmark tool reported a failure
    unused: tuple[Any, ...] = ()  # the columns that have no role
    preparation: tuple[str, ...] = ()  # how the rows were chosen or averaged, for a paper
    sentence_of_all: str = ""  # as `sentence`, with all the outcomes that were read together
    is_for_medians: bool = False  # the user asked for the medians of this outcome

    @property
    def has_gate_warnings(self) -> bool:
        """Whether the values may not be one measure of one benchmark."""
        return any(warning.stops_a_gate or warning.is_for_gates for warning in self.warnings)


NO_SOURCE = Source("", None, None)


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
    is_nominal: bool = False  # the levels have no order, and their scores only number them
    label_order: tuple[Any, ...] = ()  # the categories, if the labels were an ordered categorical
    clusters: Sequence[Sequence[Any]] | None = None  # the label of each value's cluster
    kept: Sequence[bool] | None = None  # which subjects are here, if some were dropped
    observations: Any = None  # the rows of a factorial design, whose cells the groups are
    # Where values were missing: each label, how many it lost, and how many it would have had.
    losses: tuple[tuple[Any, int, int], ...] = ()
    cache: dict[str, Any] = field(default_factory=dict, init=False)

    @property
    def n(self) -> int:
        """How many independent cases there are: values, or subjects."""
        return self.sizes[0] if self.is_matched else sum(self.sizes)

    @property
    def is_binary(self) -> bool:
        """Whether every value is 0 or 1."""
        outcomes = {0, self.denominator}
        return bool(self.samples) and all(map(outcomes.issuperset, self.samples))

    @property
    def source_sentence(self) -> str | None:
        return self.source.sentence if self.source else None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "cache"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, cache={})  # format 1 stored its cache too

    def changed(self, **changes: Any) -> Dataset:
        """Do what `dataclasses.replace` does, in a fifth of its time, which small tests notice."""
        copy = object.__new__(Dataset)
        vars(copy).update(vars(self), cache={}, **changes)
        return copy

    def noting(self, *notes: str) -> Dataset:
        """Return the same data with further notes."""
        return self.changed(notes=self.notes + notes) if notes else self

    def without_notes(self) -> Dataset:
        """Return the same data, with what has been computed of them, for a part of a larger job."""
        bare = self.changed(notes=())
        bare.cache = self.cache
        return bare

    def only(self, *groups: int, **changes: Any) -> Dataset:
        """Return the groups at these positions, without the notes on how they were read."""
        selected: dict[str, Any] = {
            name: tuple([entries[i] for i in groups])
            for name in _PER_GROUP
            if (entries := getattr(self, name))
        }
        return self.changed(**{**selected, "notes": (), **changes})

    def exact(self) -> Dataset:
        """Return the same data in a form whose arithmetic neither rounds nor overflows."""
        if not self.is_float:
            return self
        samples, denominator = as_exact(self.samples)
        return self.changed(samples=samples, denominator=denominator, is_float=False)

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
                Note(
                    "This procedure needs the values themselves, and the groups are summaries. "
                    "Give the values, or use a test on means such as ",
                    Advice("welch_anova"),
                    ".",
                )
            )

    def require_finite(self, instead: str = "") -> None:
        """Refuse ±inf, for a procedure that adds or subtracts values. `instead` is a rank test."""
        for_groups = "sign_test" if len(self.sizes) == 1 else "kruskal_wallis"
        instead = instead or ("friedman" if self.is_matched else for_groups)
        for label, sample in zip(self.labels, self.samples):
            if self.is_float and math.isfinite(sum(sample)):
                continue
            for infinity in _INFINITIES if self.had_floats else ():
                if infinity in sample:
                    where = f"usable value {sample.index(infinity) + 1}"
                    raise DataError(
                        Note(
                            f"Group {quoted(label)}, {where}: {infinity} cannot be added or "
                            "subtracted. Remove it, or use a rank test such as ",
                            Advice(instead),
                            ".",
                        )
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


@pickled_by_name
class Holder:
    _data: Dataset

    @classmethod
    def _holding(cls: type[AnyHolder], data: Dataset) -> AnyHolder:
        holder = cls.__new__(cls)
        vars(holder)["_data"] = data
        return holder

    @property
    def labels(self) -> tuple[Any, ...]:
        """The labels that have a usable value."""
        return self._data.labels

    @property
    def dropped(self) -> int:
        """How many rows, or subjects of matched data, were left out as missing."""
        return self._data.dropped

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} cannot be changed. Build new ones.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)


def in_common_form(samples: Sequence[Sample]) -> tuple[Sequence[Sample], int, set[type]]:
    """Return the samples in one form that rounds nothing, its denominator, and the types found.

    The form is floats where floats hold every value, and otherwise `as_exact`.
    """
    types = set(map(type, chain.from_iterable(samples)))
    if types == {float} or types == {int}:
        return samples, 1, types
    if types == {float, int}:
        try:
            floats = [tuple(map(float, sample)) for sample in samples]
        except OverflowError:
            floats = []
        if floats == list(samples):
            return floats, 1, {float}
    return (*as_exact(samples), types | {int})


def as_exact(samples: Sequence[Sample]) -> tuple[Sequence[Sample], int]:
    """Write all values as integers over one denominator, which is returned too.

    Integers sort, hash and subtract faster than Decimals do, and need no context. Where the
    denominator would be huge, the values become Fractions over 1. An infinity stays a float.
    """
    if all(sole_type(sample) is float and math.isfinite(sum(sample)) for sample in samples):
        return as_integers(samples)
    ratios = [
        [
            (value, 1) if type(value) is float and math.isinf(value) else value.as_integer_ratio()
            for value in sample
        ]
        for sample in samples
    ]
    common = 1
    most_bits = max(_FLOAT_DENOMINATOR_BITS, _MOST_BITS_IN_ALL // (1 + sum(map(len, samples))))
    for denominator in {bottom for sample in ratios for _, bottom in sample}:
        common = math.lcm(common, denominator)
        if common.bit_length() > most_bits:
            return _rebuilt(ratios, Fraction), 1
    return _rebuilt(ratios, lambda top, bottom: top * (common // bottom)), common


def _rebuilt(ratios: list[list[tuple[Any, int]]], build: Callable[[int, int], Any]) -> list[Sample]:
    return [
        tuple([top if type(top) is float else build(top, bottom) for top, bottom in sample])
        for sample in ratios
    ]
