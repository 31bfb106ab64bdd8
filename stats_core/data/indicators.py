"""Two outcomes as zeros and ones, whose mean is the proportion of yes."""

from __future__ import annotations

from .contingency import tallied
from .dataset import Dataset
from .yes_or_no import yes_or_no


def as_indicators(data: Dataset) -> tuple[Dataset, str]:
    """Return each group as counts of 0 and 1, and the name of the outcome that is 1."""
    found = yes_or_no(tallied(data), None, instead="ranks or means")
    tallies = [{own: n for own, n in ((0, no), (1, yes)) if n} for yes, no in found.rows]
    samples, counts = list(map(tuple, tallies)), [list(own.values()) for own in tallies]
    ones = Dataset(data.labels, data.sizes, samples, counts=counts, is_matched=data.is_matched)
    return ones, found.success
