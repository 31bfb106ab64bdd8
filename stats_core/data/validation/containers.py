"""Opening a sample, a column or the `groups` argument, in whatever container it comes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import wraps
from os import PathLike
from typing import Any, TypeVar, cast

from ...errors import DataError, quoted
from .foreign import frame_columns, has, is_unnamed_index, python_items, unwrapped

GROUPS_HINT = 'Give one sample for each group, as in {"a": [1, 2], "b": [3, 4]}'

_ONE_SAMPLE_HINT = "To test a single sample, use one_sample_t_test or wilcoxon_signed_rank"
TABLE_HINT = "For a file, records or a long frame, use read_groups"

_MATCHED = (
    "These samples are matched, and this procedure is for independent groups. Use paired_t_test or "
    "wilcoxon_signed_rank for two conditions, repeated_measures_anova or friedman for more, and "
    "pairwise_paired_t or pairwise_wilcoxon for their pairs. For binary outcomes, use mcnemar."
)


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
    items = _iterate(container, what)
    plain = python_items(container)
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


Function = TypeVar("Function", bound=Callable[..., Any])


def of_one_argument(function: Function) -> Function:
    """Tell one who gives each sample by itself, as to SciPy, how to give them together."""

    @wraps(function)
    def checked(*samples: Any, **options: Any) -> Any:
        if len(samples) > 1:
            name = function.__name__
            raise TypeError(
                f"{name}() takes all groups as one argument, and its options by name. Use {name}("
                f'{{"a": x, "b": y}}) or, for the same subjects, {name}(Matched([x, y])).'
            )
        return function(*samples, **options)

    return cast(Function, checked)
