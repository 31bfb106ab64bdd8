"""Trimmed means, with the variances that let Welch's formulas serve them (Yuen 1974)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...advice import Advice, Note
from ...data.dataset import Dataset
from ...data.moments import Moments, moments_of
from ...data.quantiles import Ordered, expanded, ordered_groups
from ...data.rounding import rounding_notes
from ...data.validation.numbers import comparable, to_float
from ...data.validation.options import as_printed
from ...errors import StatsError, UndefinedError, quoted

_FARTHEST = 2.0**200  # an outlier is held to this many units, so that its square stays a float


class Trimmed:
    """In `moments`, a group's size is the h values that remain and its mean is theirs.

    Its variance is the winsorized sum of squares over h − 1.
    """

    def __init__(self, data: Dataset, trim: Any, test: str, cuts: Sequence[int] = ()) -> None:
        """`cuts` says how many values go from each end of each group, if not ⌊trim·n⌋."""
        top, bottom = _checked_trim(trim)
        data.require_values()
        data.require_finite()
        self._data, self.trim = data, top / bottom
        self.cuts = cuts or [n * top // bottom for n in data.sizes]
        sizes = tuple([n - 2 * cut for n, cut in zip(data.sizes, self.cuts)])
        if min(sizes) < 2 and not cuts:
            raise _too_few(data, sizes, self.trim, test)
        groups = list(zip(ordered_groups(data), self.cuts))
        k = len(sizes)
        if data.counts is None:
            kept = [tuple(group.values[cut : group.n - cut]) for group, cut in groups]
            ends = [(middle[0], middle[-1]) * cut for middle, cut in zip(kept, self.cuts)]
            samples = [*kept, *map(tuple.__add__, kept, ends)]
            counts = None
        else:
            tables = [_kept_counts(*group, back) for back in (False, True) for group in groups]
            samples = [tuple(table) for table in tables]
            counts = [[*table.values()] for table in tables]
        # Both sets of groups are summed together, so that they share one unit.
        both = replace(
            data, labels=data.labels * 2, sizes=sizes + data.sizes, samples=samples, counts=counts
        )
        self._both = both
        self._kept = both.only(*range(k))
        sums = moments_of(both)
        variances = [
            v * (n - 1) / (h - 1 or 1) for v, n, h in zip(sums.variances[k:], data.sizes, sizes)
        ]
        self.moments = Moments(
            self._kept, sums.means[:k], sums.residues[:k], variances, sums.exponent
        )
        self.notes = () if rounding_notes(data) else rounding_notes(self._kept)

    def removed_variation_notes(self, i: int, j: int, instead: str) -> tuple[str, ...]:
        """Speak up if these two groups vary, but what trimming leaves of them does not."""
        groups = ordered_groups(self._data)
        varies = any(groups[g].values[0] < groups[g].values[-1] for g in (i, j))
        if not varies or self.moments.variances[i] or self.moments.variances[j]:
            return ()
        return (
            (
                Note(
                    "The groups vary, but trimming leaves each constant, so the standard error is "
                    "0 and neither p nor the interval means anything. Use a smaller trim, or ",
                    Advice(instead),
                    ".",
                )
            ),
        )

    def means(self) -> tuple[float, ...]:
        return tuple(map(self.moments.mean, range(self.moments.k)))

    def winsorized(self) -> Dataset:
        return self._both.only(*range(self.moments.k, 2 * self.moments.k))

    def resampled(self, draw: Callable[[Sequence[float]], list[float]]) -> Moments:
        """Return the moments of one draw from each group, once centered on its trimmed mean."""
        k = self.moments.k
        means, variances = [0.0] * k, [0.0] * k
        for i, values in self._centered:
            means[i], variances[i] = _trimmed(draw(values), self.cuts[i])
        return Moments(self._kept, means, [0.0] * k, variances)

    @cached_property
    def _centered(self) -> list[tuple[int, list[float]]]:
        """The groups come in an order of their own, so that the user's order changes no draw."""
        moments, centered = self.moments, []
        unit = moments.unit * self._data.denominator
        for values, mean, residue in zip(expanded(self._data), moments.means, moments.residues):
            center = Fraction(mean) + Fraction(residue)
            offsets = (to_float(Fraction(value) / unit - center) for value in values)
            centered.append([max(-_FARTHEST, min(offset, _FARTHEST)) for offset in offsets])
        return sorted(enumerate(centered), key=lambda group: group[1])


def _trimmed(values: list[float], cut: int) -> tuple[float, float]:
    """Resamples lie about 0 in a safe unit, so plain floats serve, ten times as fast."""
    n = len(values)
    kept = sorted(values)[cut : n - cut]
    if kept[0] == kept[-1]:
        return kept[0], 0.0
    winsorized = kept + [kept[0], kept[-1]] * cut
    distance = math.dist(winsorized, [sum(winsorized) / n] * n)
    return sum(kept) / len(kept), distance * distance / (len(kept) - 1)


def _kept_counts(group: Ordered, cut: int, put_back: bool) -> dict[Any, int]:
    """With `put_back`, what was cut from an end counts as the last value kept there."""
    spans = zip(group.values, group.before, group.before[1:])
    counts = {value: min(end, group.n - cut) - max(start, cut) for value, start, end in spans}
    for position in (cut, group.n - cut - 1) if put_back else ():
        counts[group.at(position)] += cut
    return {value: count for value, count in counts.items() if count > 0}


def _checked_trim(trim: object) -> tuple[int, int]:
    number = comparable(trim)
    if number is None or not 0 <= number < 0.5:
        raise StatsError(
            "trim must be the proportion to cut from each end, from 0 to under 0.5, such as 0.2; "
            f"got {quoted(trim)}."
        )
    return as_printed(number).as_integer_ratio()


def _too_few(data: Dataset, sizes: tuple[int, ...], trim: float, test: str) -> UndefinedError:
    i = sizes.index(min(sizes))
    label = quoted(data.labels[i])
    n = data.sizes[i]
    if n == 1:
        cause: str = Note(f"group {label} has one. Use ", Advice("kruskal_wallis"), " instead")
    else:
        cause = f"a trim of {trim:g} leaves one of the {n} in group {label}. Use a smaller trim"
    return UndefinedError(Note(f"{test} needs 2 or more values in each group, and ", cause, "."))
