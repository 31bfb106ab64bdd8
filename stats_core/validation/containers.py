"""Opening the user's containers, without importing the libraries that made them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..errors import DataError, quoted

_GROUPS_HINT = 'Give one sample for each group, as in {"a": [1, 2], "b": [3, 4]}'


def iterate(container: Any, what: str) -> Iterator[Any]:
    """Iterate over a sample or a column, refusing whatever iteration would misread."""
    if isinstance(container, Mapping):
        problem = "is a mapping. For a frequency table, use Groups.from_counts"
    elif isinstance(container, (bytes, bytearray)):
        problem = "is bytes. Give a list of numbers"
    elif hasattr(container, "columns") or getattr(container, "ndim", 1) > 1:
        problem = "has more than one dimension. Give a single column"
    elif getattr(getattr(container, "dtype", None), "kind", None) in ("m", "M"):
        problem = "holds dates or durations. Convert them to numbers, in a unit of your choice"
    elif type(container).__name__ == "Summary":
        problem = "is a Summary. Use Groups.from_summaries"
    else:
        try:
            return iter(container)  # type: ignore[no-any-return]
        except TypeError:
            problem = f"is {quoted(container)}, not a collection of values. {_GROUPS_HINT}"
    raise DataError(f"{what} {problem}.")


def items_of(container: Any, what: str) -> tuple[Any, ...]:
    """Copy out a sample or a column. Arrays and series hand over plain Python values."""
    items = iterate(container, what)
    to_list = getattr(container, "tolist", None) or getattr(container, "to_list", None)
    return tuple(to_list() if to_list else items)


def labelled(groups: Any) -> tuple[tuple[Any, ...], Iterable[Any]]:
    """Split a mapping, a data frame or a sequence into its labels and its entries."""
    if type(groups) is list or type(groups) is tuple:
        return tuple(range(len(groups))), groups
    if type(groups) is dict:
        return tuple(map(plain_label, groups)), groups.values()
    if hasattr(groups, "items"):
        pairs = list(groups.items())
    elif hasattr(groups, "get_columns"):  # a polars frame
        pairs = [(column.name, column) for column in groups.get_columns()]
    elif hasattr(groups, "__iter__") and not isinstance(groups, (str, bytes, set, frozenset)):
        if getattr(groups, "ndim", 1) == 0:
            raise DataError(f"Cannot read {quoted(groups)} as groups. {_GROUPS_HINT}.")
        pairs = list(enumerate(groups))
    else:
        raise DataError(f"Cannot read {quoted(groups)} as groups. {_GROUPS_HINT}.")
    labels = tuple(plain_label(label) for label, _ in pairs)
    return distinct(labels, "The labels of the groups"), [entry for _, entry in pairs]


def plain_label(label: Any) -> Any:
    """Turn a numpy scalar into the Python value that it equals."""
    if type(label) is not str and hasattr(label, "dtype") and getattr(label, "ndim", 1) == 0:
        return label.item() if label.dtype.kind in "biufUS" else label
    return label


def ordered_names(container: Any, what: str) -> tuple[Any, ...]:
    """Read `levels` or `categories`: distinct values whose order matters."""
    if isinstance(container, (str, set, frozenset)) or not hasattr(container, "__iter__"):
        raise DataError(f"{what} must be a list of values in order; got {quoted(container)}.")
    names = container if isinstance(container, Mapping) else items_of(container, what)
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
