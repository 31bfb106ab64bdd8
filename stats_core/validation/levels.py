"""Ordered words, and the scores that stand for them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, Union

from ..errors import DataError, quoted
from .containers import ordered_names
from .foreign import ordered_categories
from .numbers import is_missing, plain_number
from .samples import Locate, Sample

Levels = Union[Iterable[Any], Mapping[Any, Any], None]


def own_levels(samples: Iterable[Any]) -> tuple[Any, ...] | None:
    """Return the words of ordered categorical samples, lowest first. Numbers stay numbers."""
    orders = {ordered_categories(sample) for sample in samples}
    worded = [order for order in orders if order and None in map(plain_number, order)]
    if len(worded) > 1:
        raise DataError(
            f"The samples order their words differently: {quoted(worded[0])} and "
            f"{quoted(worded[1])}. Give one order, with Groups(…, levels=[…])."
        )
    return worded[0] if worded else None


def scores_of(levels: Any) -> dict[Any, Any]:
    """Read `levels` as a mapping from value to score, with NaN for a missing one."""
    names = ordered_names(levels, "levels")
    if not isinstance(levels, Mapping):
        return {name: score for score, name in enumerate(names, 1)}
    scores = dict(zip(names, map(plain_number, levels.values())))
    for (name, score), given in zip(scores.items(), levels.values()):
        if score is None:
            raise DataError(
                f"levels gives {quoted(name)} the score {quoted(given)}. "
                "A score must be a number, or None for a missing value."
            )
    return scores


def scored(values: Sample, scores: dict[Any, Any], locate: Locate) -> Sample:
    try:
        return tuple(map(scores.__getitem__, values))
    except (KeyError, TypeError):
        return tuple(_score(value, scores, locate, i) for i, value in enumerate(values))


def _score(value: Any, scores: dict[Any, Any], locate: Locate, position: int) -> Any:
    try:
        return scores[value]
    except (KeyError, TypeError):
        if is_missing(value):
            return math.nan
    raise DataError(
        f"{locate(position)}: {quoted(value)} is not in levels {quoted(list(scores))}. "
        "Correct it, or add it to levels (with the score None to count it as missing)."
    )
