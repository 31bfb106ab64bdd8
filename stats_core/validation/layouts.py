"""Splitting the `groups` argument into labels and samples."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from os import PathLike
from typing import Any

from ..errors import DataError, quoted
from .containers import GROUPS_HINT, TABLE_HINT, distinct, plain_label
from .foreign import frame_columns, has, is_unnamed_index, unwrapped

_MATCHED = (
    "These samples are matched, and this procedure is for independent groups. Use paired_t_test or "
    "wilcoxon_signed_rank for two conditions, repeated_measures_anova or friedman for more, and "
    "pairwise_paired_t or pairwise_wilcoxon for their pairs. For yes and no, use mcnemar."
)


def labelled(groups: Any) -> tuple[tuple[Any, ...], Collection[Any]]:
    """Read a mapping, a frame, pairs of label and sample, or a sequence of samples."""
    if type(groups) is dict and "__index_level_0__" in groups:
        groups = {label: sample for label, sample in groups.items() if not is_unnamed_index(label)}
    if type(groups) is dict:
        return tuple(map(plain_label, groups)), groups.values()
    if (type(groups) is list or type(groups) is tuple) and not (groups and _is_pair(groups[0])):
        return tuple(range(len(groups))), groups
    pairs = frame_columns(groups) or _pairs(groups)
    labels = tuple(plain_label(label) for label, _ in pairs)
    return distinct(labels, "The labels of the groups"), [entry for _, entry in pairs]


def _pairs(groups: Any) -> list[tuple[Any, Any]]:
    if has(groups, "items"):
        return list(groups.items())
    if isinstance(groups, (str, PathLike)) or has(groups, "read") or has(groups, "fetchmany"):
        raise DataError(f"Cannot read {quoted(groups)} as groups. {TABLE_HINT}.")
    if type(groups).__name__ == "Matched":  # importing it would cost every test its code
        raise DataError(_MATCHED)
    groups = unwrapped(groups)
    if not is_collection(groups) or isinstance(groups, (set, frozenset)):
        raise DataError(f"Cannot read {quoted(groups)} as groups. {GROUPS_HINT}.")
    entries = list(map(_held, groups))
    return entries if all(map(_is_pair, entries)) else list(enumerate(entries))


def _held(entry: Any) -> Any:
    """Copy a sample from itertools.groupby, which is gone once the next has been drawn."""
    return (
        (entry[0], list(entry[1])) if _is_pair(entry) and isinstance(entry[1], Iterator) else entry
    )


def _is_pair(entry: Any) -> bool:
    if not ((type(entry) is tuple or type(entry) is list) and len(entry) == 2):
        return False
    label, sample = entry
    is_label = isinstance(label, tuple) or not is_collection(label)
    return is_label and (is_collection(sample) or type(sample).__name__ == "Summary")


def is_collection(thing: Any) -> bool:
    iterable = isinstance(thing, Iterable) and not isinstance(thing, (str, bytes))
    return iterable and getattr(thing, "ndim", 1) != 0
