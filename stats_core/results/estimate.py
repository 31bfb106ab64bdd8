"""Confidence intervals, and estimates."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Optional, Union

from ..plain.base import complement
from .formatting import column_format, number_text, percent_text
from .paper import estimate_sentence, paper_text
from .rendering import Block, Heading, Notes, Printable, Recordable, Table

INTERVAL_DISAGREES = (
    "The confidence interval and p come from different methods, and here they disagree about a "
    "difference of 0: the evidence is borderline."
)


@dataclass(frozen=True)
class Interval(Printable):
    """A confidence interval. It unpacks as `low, high = interval`.

    Attributes:
        low: The lower limit, which may be −inf.
        high: The upper limit, which may be inf.
        confidence: The coverage that it achieves, which a discrete method can put above the level
            asked for.
    """

    low: float
    high: float
    confidence: float

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def _negated(self) -> Interval:
        return Interval(0.0 - self.high, 0.0 - self.low, self.confidence)

    def _covers(self, value: float) -> bool:
        return self.low <= value <= self.high

    def _blocks(self) -> list[Block]:
        write = column_format((self.low, self.high), self.high - self.low)
        return [f"{write(self.low)} to {write(self.high)} ({percent_text(self.confidence)})"]


# An interval is None only under `confidence=None` or after a rank procedure, which the caller
# knows. With Any in its place, a type checker accepts both `interval.low` and `interval is None`.
if TYPE_CHECKING:
    IntervalOrNone = Union[Interval, Any]
else:
    IntervalOrNone = Optional[Interval]


@dataclass(frozen=True)
class Estimate(Recordable):
    """An estimate with its confidence interval.

    Attributes:
        name: What is estimated, and how it sets the groups against each other.
        estimate: The estimate.
        interval: The confidence interval of the estimate, or None if it was skipped.
        n: How many values were used, or for matched samples how many subjects.
        labels: The groups' labels.
        notes: Sentences on what was left out, and on reasons for caution.
    """

    name: str
    estimate: float
    interval: IntervalOrNone
    n: int
    labels: tuple[Any, ...]
    notes: tuple[str, ...]

    def to_paper(self) -> str:
        """Return the estimate as a sentence in APA style, followed by any notes."""
        name = f"For {' and '.join(map(str, self.labels))}, the estimate ({self.name})"
        return paper_text([estimate_sentence(name, self.estimate, self.interval)], self.notes)

    def _reciprocal(self) -> Estimate:
        """Turn a ratio around."""
        ends = self.interval
        interval = ends and Interval(_inverse(ends.high), _inverse(ends.low), ends.confidence)
        estimate, labels = _inverse(self.estimate), self.labels[::-1]
        return replace(self, estimate=estimate, interval=interval, labels=labels)

    def _blocks(self) -> list[Block]:
        header, (cells,) = estimate_columns("estimate", [(self.estimate, self.interval)])
        table = Table(
            ["groups", *header, "n"], [[", ".join(map(str, self.labels)), *cells, self.n]]
        )
        return [Heading(self.name), table, Notes(self.notes)]


if TYPE_CHECKING:
    EstimateOrNone = Union[Estimate, Any]
else:
    EstimateOrNone = Optional[Estimate]


def _inverse(ratio: float) -> float:
    return 1 / ratio if ratio else math.inf


def estimate_columns(
    name: str, estimates: Sequence[tuple[float, Interval | None]]
) -> tuple[list[str], list[list[str]]]:
    """Return the header and the rows for estimates beside their intervals, in one format."""
    intervals = [interval for _, interval in estimates if interval]
    rows = [[value, i.low, i.high] if i else [value] for value, i in estimates]
    widths = [i.high - i.low for i in intervals if 0 < i.high - i.low < math.inf]
    write = column_format([value for row in rows for value in row], min(widths, default=0))
    header = [name]
    if intervals:
        level = percent_text(intervals[0].confidence)
        header += [f"{level} low", f"{level} high"]
    return header, [list(map(write, row)) for row in rows]


def estimate_table(
    groups: str, name: str, estimate: float, interval: Interval | None, standard_error: float
) -> Table:
    header, (cells,) = estimate_columns(name, [(estimate, interval)])
    row = [groups, *cells, number_text(standard_error, 3)]
    return Table(["groups", *header, "standard error"], [row])


class Difference(NamedTuple):
    """What a test of two samples estimates. `name` is empty for the difference of their centers."""

    value: float
    interval: IntervalOrNone
    name: str = ""


def confidence_for(alpha: float) -> float | None:
    """Return 1 − alpha, or None where no float lies between that and 1."""
    confidence = complement(alpha)
    return confidence if confidence < 1 else None
