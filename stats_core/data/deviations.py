"""Deviations from each group's centre, for the checks of assumptions."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import Any

from ..errors import DataError
from .dataset import Dataset
from .exact_moments import exact_moments
from .float_moments import float_moments
from .moments import moments_of
from .order import ordered_groups
from .paper_ties import noise, paper_ties


class Deviations:
    """`data` holds |x − centre| for every value, in some unit."""

    def __init__(self, data: Dataset, from_median: bool) -> None:
        data.require_values()
        data.require_finite()
        magnitudes = (max(max(sample), -min(sample)) for sample in data.samples)
        plain = data.is_float and all(2.0**-900 < m < 2.0**900 or not m for m in magnitudes)
        if not (plain and (from_median or data.counts is None)):
            data = data.exact()
        self._source = data
        # The deviation of x is |factor·x − centre|, where the centre is a sum of two terms.
        if data.is_float:
            self._factor, centres = 1, _float_centres(data, from_median)
            samples = [[abs(x - a - b) for x in s] for s, (a, b) in zip(data.samples, centres)]
        else:
            self._factor, centres = _exact_centres(data, from_median)
            times = self._factor
            samples = [[abs(times * x - a) for x in s] for s, (a, _) in zip(data.samples, centres)]
        self._centres = [abs(a) for a, _ in centres]
        self.data = replace(data, samples=list(map(tuple, samples)), denominator=1)

    def levelled(self) -> Dataset:
        """Return the deviations, made exactly constant if each group's are so on paper."""
        pairs = zip(self.data.samples, self._centres)
        if not self._source.had_floats or any(
            max(sample) - min(sample) > noise(centre + max(sample)) for sample, centre in pairs
        ):
            return self.data
        levels = [max(sample) for sample in self.data.samples]
        if max(levels) - min(levels) <= noise(max(map(sum, zip(levels, self._centres)))):
            levels = [levels[0]] * len(levels)
        flat = [(level,) * len(sample) for level, sample in zip(levels, self.data.samples)]
        return replace(self.data, samples=flat)

    def retied(self) -> Dataset:
        """Return the deviations with the ties restored that rounding broke."""
        if not self._source.had_floats:
            return self.data
        values = list(chain.from_iterable(self.data.samples))
        sources = zip(self._source.samples, self._centres)
        magnitudes = (max(abs(x) * self._factor, centre) for own, centre in sources for x in own)
        merged = paper_ties(values, magnitudes, max(self._centres) + max(values))
        samples = [tuple(map(merged.get, sample, sample)) for sample in self.data.samples]
        return replace(self.data, samples=samples)


def _float_centres(data: Dataset, from_median: bool) -> Sequence[tuple[Any, Any]]:
    if not from_median:
        return [float_moments(sample)[:2] for sample in data.samples]
    centres = []
    for low, high in (group.middle() for group in ordered_groups(data)):
        centre = (low + high) / 2
        centres.append((centre, math.fsum((low, high, -centre, -centre)) / 2))
    return centres


def _exact_centres(data: Dataset, from_median: bool) -> tuple[int, Sequence[tuple[Any, Any]]]:
    """Return a factor that makes every centre as whole as the values, and the scaled centres."""
    if from_median:
        return 2, [(sum(group.middle()), 0) for group in ordered_groups(data)]
    factor = math.lcm(*data.sizes)
    centres = [mean * data.denominator * factor for mean, _ in exact_moments(data)]
    whole = type(data.samples[0][0]) is int
    return factor, [(int(centre) if whole else centre, 0) for centre in centres]


def residuals(data: Dataset) -> Sequence[Sequence[float]]:
    """Return each group's residuals in order, in a unit that keeps their squares within range."""
    if data.counts is not None:
        raise DataError("It needs every value, and a frequency table is never expanded.")
    moments = moments_of(data)
    if type(moments.means[0]) is float:
        centres = zip(ordered_groups(data), moments.means, moments.residues)
        return [
            array("d", [x - m - residue for x in group.values]) for group, m, residue in centres
        ]
    given, data, found = data, data.exact(), []
    unit = Fraction(2) ** moments.exponent * data.denominator
    means = [mean * unit for mean in moments.means]
    if data is not given:  # its floats were summed as floats
        means = [mean * data.denominator for mean, _ in exact_moments(data)]
    for group, centre in zip(ordered_groups(data), means):
        if type(group.values[0]) is int and 2.0**-300 < unit < 2.0**300:  # twice as fast in floats
            whole, scale = round(centre), float(1 / unit)
            rest = float(centre - whole)
            found.append(array("d", [(x - whole - rest) * scale for x in group.values]))
        else:
            top, bottom = centre.as_integer_ratio()
            up, down = unit.denominator, bottom * unit.numerator
            found.append(array("d", [(x * bottom - top) * up / down for x in group.values]))
    return found
