"""Opening a sample or a column, in whatever container it comes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from os import PathLike
from typing import Any

from ..errors import DataError, quoted
from .foreign import frame_columns, has, python_items, unwrapped

GROUPS_HINT = 'Give one sample for each group, as in {"a": [1, 2], "b": [3, 4]}'

_ONE_SAMPLE_HINT = "To test a single sample, use one_sample_t_test or wilcoxon_signed_rank"
TABLE_HINT = "For a file, records or a long frame, use read_groups"


def iterate(container: Any, what: str) -> Iterator[Any]:
    """Iterate over a sample, refusing whatever iteration would misread."""
    container = unwrapped(container)
    if _holds_times(container):
        raise DataError(
            f"{what} holds dates or durations. Convert them to numbers, in a unit of your choice."
        )
    return _iterate(container, what)


def _iterate(container: Any, what: str) -> Iterator[Any]:
    if isinstance(container, Mapping):
        problem = f"is a mapping. For a frequency table, use Groups.from_counts. {TABLE_HINT}"
    elif isinstance(container, PathLike):
        problem = f"is a path. {TABLE_HINT}"
    elif isinstance(container, (bytes, bytearray)):
        problem = "is bytes. Give a list of numbers"
    elif getattr(container, "ndim", 1) > 1 or frame_columns(container) is not None:
        problem = "has more than one dimension. Give a single column"
    elif type(container).__name__ in ("Groups", "Matched"):
        problem = f"is {quoted(container)}. Give it alone, to a procedure for several samples"
    elif type(container).__name__ == "Summary":
        problem = "is a Summary. Use Groups.from_summaries"
    else:
        try:
            return iter(container)  # type: ignore[no-any-return]
        except TypeError:
            problem = (
                f"is {quoted(container)}, not a collection of values. "
                f"{GROUPS_HINT}. {_ONE_SAMPLE_HINT}"
            )
    raise DataError(f"{what} {problem}.")


def _holds_times(container: Any) -> bool:
    return getattr(getattr(container, "dtype", None), "kind", None) in ("m", "M")


def items_of(container: Any, what: str) -> tuple[Any, ...]:
    """Copy out a sample. Arrays and series hand over plain Python values."""
    if type(container) is list or type(container) is tuple:
        return tuple(container)
    container = unwrapped(container)
    items = iterate(container, what)
    return tuple(python_items(container) or items)


def labels_of(container: Any, what: str) -> tuple[Any, ...]:
    """Copy out a column of labels, which may be dates."""
    container = unwrapped(container)
    items, plain = _iterate(container, what), python_items(container)
    # A time finer than Python's own would come back as a bare count of nanoseconds.
    lossy = _holds_times(container) and int in map(type, plain or ())
    return tuple(items if lossy or plain is None else plain)


def plain_label(label: Any) -> Any:
    """Turn a scalar of numpy or pyarrow into the Python value that it equals."""
    if type(label) is str:
        return label
    if has(label, "as_py"):
        return label.as_py()
    if hasattr(label, "dtype") and getattr(label, "ndim", 1) == 0:
        return unwrapped(label).item() if label.dtype.kind in "biufUS" else label
    return label


def ordered_names(container: Any, what: str) -> tuple[Any, ...]:
    """Read `levels` or `categories`: distinct values whose order matters."""
    if isinstance(container, (str, set, frozenset)) or not hasattr(container, "__iter__"):
        raise DataError(f"{what} must be a list of values in order; got {quoted(container)}.")
    names = container if isinstance(container, Mapping) else labels_of(container, what)
    return distinct(tuple(map(plain_label, names)), what)


def distinct(names: tuple[Any, ...], what: str) -> tuple[Any, ...]:
    seen = set()
    for name in names:
        try:
            repeated = name in seen
        except TypeError:
            raise DataError(f"{what}: {quoted(name)} cannot be hashed. Use text.") from None
        if repeated:
            raise DataError(f"{what}: {quoted(name)} occurs twice. Give each one once.")
        seen.add(name)
    return names
