"""The logs of positive data, taken of ratios so that no unit costs digits."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..errors import DataError, quoted
from ..validation.numbers import to_float
from .dataset import Dataset


def logarithms(data: Dataset) -> Dataset:
    """Return ln(x/r), where r is the largest value; for matched pairs, the subject's second."""
    data.require_values()
    data.require_finite()
    for label, sample in zip(data.labels, data.samples):
        if min(sample) <= 0:
            raise DataError(
                f"A ratio needs positive values, and group {quoted(label)} holds "
                f"{to_float(min(sample), data.denominator):g}. Compare differences instead, with "
                f"{'paired_t_test' if data.is_matched else 'welch_t_test'}."
            )
    if data.is_matched:
        samples = [tuple(map(_log_ratio, *data.samples)), (0.0,) * data.n]
    else:
        largest = max(map(max, data.samples))
        samples = [tuple([_log_ratio(value, largest) for value in own]) for own in data.samples]
    return replace(data, samples=samples, denominator=1, is_float=True, had_floats=True)


def _log_ratio(value: Any, reference: Any) -> float:
    if value < 2 * reference and reference < 2 * value:
        return math.log1p((value - reference) / reference)
    if type(value) is float and 1e-300 < value / reference < 1e300:
        return math.log(value / reference)
    top, bottom = (Fraction(value) / Fraction(reference)).as_integer_ratio()
    return math.log(top) - math.log(bottom)
