"""The Kaplan-Meier estimate of a survival curve, and its median."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import repeat
from operator import sub
from typing import Any, NamedTuple

from ...data.validation.numbers import comparable, to_float
from ...results.formatting import number_text
from ...results.rendering import Block, Printable, Table

_ROUNDING = 1e-9  # of a product of many fractions that is exactly ½


class FollowUp(NamedTuple):
    """The times of some cases, in order, and how many of them had the event at each, in order."""

    times: Sequence[Any]
    events: Counter[Any]

    def at_risk(self, times: Iterable[Any]) -> list[int]:
        """A case that is censored at one of these times is still at risk then."""
        earlier = map(bisect_left, repeat(self.times), times)
        return list(map(sub, repeat(len(self.times)), earlier))


class Step(NamedTuple):
    """The curve from one time on, with its pointwise confidence limits."""

    time: Any
    at_risk: int
    events: int
    survival: float
    low: float
    high: float


def steps_of(cases: FollowUp, times: Sequence[Any], z: float) -> Iterator[Step]:
    """Yield the curve at these times, among which must be all times of events.

    The limits have Greenwood's variance on the log(−log) scale. Where the curve falls to 0 that
    variance is undefined, and the upper limit stays as it was.
    """
    survival = low = high = 1.0
    greenwood = 0.0
    for time, n in zip(times, cases.at_risk(times)):
        events = cases.events.get(time, 0)
        if events == n:
            survival = low = 0.0
        elif events:
            survival *= (n - events) / n
            greenwood += events / (n * (n - events))
            power = math.exp(z * math.sqrt(greenwood) / -math.log(survival))
            low, high = survival**power, survival ** (1 / power)
        yield Step(time, n, events, survival, low, high)


def median_with_limits(cases: FollowUp, z: float) -> list[float]:
    """The limits are where the curve's own limits reach ½ (Brookmeyer and Crowley 1982)."""
    steps = list(steps_of(cases, list(cases.events), z))
    curves = ([getattr(step, name) for step in steps] for name in ("survival", "low", "high"))
    return [_time_to_half([step.time for step in steps], curve) for curve in curves]


def _time_to_half(times: Sequence[Any], curve: Sequence[float]) -> float:
    """Where the curve stays at exactly ½ until a later event, take the midpoint."""
    for i, height in enumerate(curve):
        if height <= 0.5 + _ROUNDING:
            stays = height >= 0.5 - _ROUNDING and i + 1 < len(times)
            return to_float((Fraction(times[i]) + Fraction(times[i + 1 if stays else i])) / 2)
    return math.inf


@dataclass(frozen=True)
class SurvivalCurve(Printable):
    """The Kaplan-Meier curve of one group. Each tuple has an entry for each of the `times`.

    Attributes:
        label: The group's label.
        times: Each time at which a case had the event or was censored, in order.
        at_risk: How many cases were at risk just before that time.
        events: How many had the event at that time.
        censored: How many were censored at that time.
        survival: The estimated probability of being free of the event after that time.
        low, high: Its pointwise confidence limits. They are empty if the intervals were skipped.
    """

    label: Any
    times: tuple[float, ...]
    at_risk: tuple[int, ...]
    events: tuple[int, ...]
    censored: tuple[int, ...]
    survival: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]

    def to_records(self) -> list[dict[str, Any]]:
        """Return one flat dict for each time, ready for `csv.DictWriter` or a data frame."""
        columns = self.to_dict()
        label, times = columns.pop("label"), columns.pop("times")
        columns = {"time": times, **{name: column for name, column in columns.items() if column}}
        return [{"label": label, **dict(zip(columns, row))} for row in zip(*columns.values())]

    def _blocks(self) -> list[Block]:
        records = self.to_records()
        _, *names = records[0]
        rows = ([number_text(record[name]) for name in names] for record in records)
        return [Table([name.replace("_", " ") for name in names], rows, left=0)]


def survival_curve(label: Any, cases: FollowUp, z: float | None) -> SurvivalCurve:
    """Without a z there are no limits."""
    leaving = Counter(cases.times)
    times, at_risk, events, survival, low, high = zip(*steps_of(cases, list(leaving), z or 0.0))
    return SurvivalCurve(
        label,
        times=tuple([to_float(comparable(time)) for time in times]),
        at_risk=at_risk,
        events=events,
        censored=tuple([leaving[time] - count for time, count in zip(times, events)]),
        survival=survival,
        low=() if z is None else low,
        high=() if z is None else high,
    )
