"""What the analyses of many data sets share: telling them from one, and gathering their notes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from ..advice import Note, problem_of
from ..data.dataset import Holder
from ..data.validation.containers import is_collection
from ..data.validation.foreign import frame_columns
from ..errors import DataError, StatsError
from ..report.names import listed


def is_one_dataset(data: Any) -> bool:
    """Tell groups from a mapping of name to groups, whose entries hold samples and not numbers."""
    if not isinstance(data, Mapping) or not data:
        return True
    entry = next(iter(data.values()))
    if isinstance(entry, (Holder, Mapping)) or frame_columns(entry) is not None:
        return False
    return not (isinstance(entry, (list, tuple)) and entry and is_collection(entry[0]))


def gathered_notes(notes: Mapping[Any, Iterable[str]]) -> list[str]:
    """Say each thing once, with the data sets that it concerns unless it concerns all."""
    concerned: dict[str, list[Any]] = defaultdict(list)
    for name, sentences in notes.items():
        for note in dict.fromkeys(sentences):
            concerned[note].append(name)
    return [
        note if len(names) == len(notes) else Note(f"For {listed(names)}: ", note)
        for note, names in concerned.items()
    ]


def left_out_notes(errors: Mapping[Any, StatsError]) -> list[str]:
    """Name every data set that has no row, with the reason."""
    by_reason: dict[str, list[Any]] = defaultdict(list)
    for name, error in errors.items():
        by_reason[problem_of(error)].append(name)
    return [
        Note(f"Left out {listed(names, len(names))}: ", reason)
        for reason, names in by_reason.items()
    ]


def nothing_compared(errors: Mapping[Any, StatsError]) -> StatsError:
    if not errors:
        return DataError(
            "There is no data set. Give a mapping of name to groups, as read_many does."
        )
    (name, first), *others = errors.items()
    if name is None or hasattr(first, "suggestions"):
        return first
    others_too = f" The other {len(others)} failed too." if others else ""
    return type(first)(
        Note(f"No data set could be compared. In {listed([name])}: ", first, others_too)
    )
