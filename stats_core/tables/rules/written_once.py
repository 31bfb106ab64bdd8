"""A label that is written once, above the rows that it stands for."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Any


def is_written_once(labels: Sequence[Any]) -> bool:
    """None is a blank. A gap among labels that are otherwise repeated is only a gap."""
    if labels[0] is None or None not in labels:
        return False
    written = [label for label in labels if label is not None]
    if len(set(written)) < 2 or any(a is not None and a == b for a, b in zip(labels, labels[1:])):
        return False
    if labels[1] is not None and labels[2:3] != [None]:  # a column that only ends early
        return False
    most_written = 2 / 3 if len(set(written)) == len(written) else 1 / 2
    return len(written) <= most_written * len(labels)


def filled_down(labels: Sequence[Any]) -> list[Any]:
    return list(accumulate(labels, lambda above, own: above if own is None else own))
