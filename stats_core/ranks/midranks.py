"""`rank`: the midranks of one sample."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..data.from_samples import read_sample
from ..data.ranking import doubled_midranks


def rank(values: Iterable[Any]) -> list[float]:
    """Return each value's rank, in input order. Ties share their midrank.

    >>> rank([30, 10, 30, 20])
    [3.5, 1.0, 3.5, 2.0]
    """
    (sample,) = read_sample(values, refuse_missing="Remove it: it has no rank").samples
    doubled, _ = doubled_midranks(sorted(sample))
    return [doubled[value] / 2 for value in sample]
