"""The arrays in results: numpy's for a caller who brought them, and otherwise a stand-in."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import wraps
from typing import Any, TypeVar, cast

from ..._pickles import pickled_by_name
from ...data.validation.containers import is_collection, items_of
from ...data.validation.foreign import frame_columns
from ...errors import DataError, StatsError, quoted

Function = TypeVar("Function", bound=Callable[..., Any])


def _binary(function: Callable[[Any, Any], Any], swapped: bool = False) -> Any:
    def method(self: Array, other: Any) -> Any:
        return by_element(function, *((other, self) if swapped else (self, other)))

    return method


def _with_mirror(function: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    return _binary(function), _binary(function, swapped=True)


@pickled_by_name
class Array:
    """Numbers in one or two dimensions. Arithmetic and comparisons work by element."""

    def __init__(self, items: Iterable[Any]) -> None:
        if isinstance(items, (Mapping, set, frozenset)):
            raise DataError(f"{quoted(items)} has no order of values. Give a list of numbers.")
        if columns := frame_columns(items):  # iterating would give its labels or its columns
            items = zip(*(items_of(column, "A column") for _, column in columns))
        self._items: list[Any] = [
            Array(item) if type(item) is not float and is_collection(item) else item
            for item in items
        ]

    @property
    def shape(self) -> tuple[int, ...]:
        inner = self._items[0] if self._items else None
        return (len(self), *(inner.shape if isinstance(inner, Array) else ()))

    def tolist(self) -> list[Any]:
        return [item.tolist() if isinstance(item, Array) else item for item in self]

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __getitem__(self, index: Any) -> Any:
        first, *rest = index if isinstance(index, tuple) else (index,)
        if not isinstance(first, slice):
            item = self._items[operator.index(first)]
            return item[tuple(rest)] if rest else item
        return Array(item[tuple(rest)] if rest else item for item in self._items[first])

    def __repr__(self) -> str:
        return f"Array({self.tolist()})"

    def __bool__(self) -> bool:
        if len(self._flat()) != 1:
            raise StatsError(
                "An array of several values is neither true nor false. Use any() or all()."
            )
        return bool(self._flat()[0])

    def _flat(self) -> list[Any]:
        return [v for item in self for v in (item._flat() if isinstance(item, Array) else [item])]

    def all(self) -> bool:
        return all(self._flat())

    def any(self) -> bool:
        return any(self._flat())

    def sum(self) -> Any:
        return sum(self._flat())

    def __neg__(self) -> Any:
        return by_element(operator.neg, self)

    def __abs__(self) -> Any:
        return by_element(abs, self)

    __add__, __radd__ = _with_mirror(operator.add)
    __sub__, __rsub__ = _with_mirror(operator.sub)
    __mul__, __rmul__ = _with_mirror(operator.mul)
    __truediv__, __rtruediv__ = _with_mirror(operator.truediv)
    __pow__, __rpow__ = _with_mirror(operator.pow)
    __lt__, __gt__ = _with_mirror(operator.lt)
    __le__, __ge__ = _with_mirror(operator.le)
    __eq__, __ne__ = _binary(operator.eq), _binary(operator.ne)


def flat_floats(values: Any) -> Sequence[float] | None:
    """Return a list or a plain array of floats as such: they need no checks one by one."""
    if type(values).__name__ == "ndarray" and values.ndim == 1:
        values = values.tolist()
    return values if type(values) in (list, tuple) and {*map(type, values)} == {float} else None


def by_element(function: Callable[..., Any], *arguments: Any) -> Any:
    """Apply a function of numbers to numbers or lists of them, lined up by their last dimension."""
    if not any(map(is_collection, arguments)):
        return function(*arguments)
    given = [Array(argument) if is_collection(argument) else argument for argument in arguments]
    depths = [len(argument.shape) if isinstance(argument, Array) else 0 for argument in given]
    rows = [
        list(argument) if depth == max(depths) else [argument]
        for argument, depth in zip(given, depths)
    ]
    length, *others = set(map(len, rows)) - {1} or {1}
    if others:
        raise StatsError(
            f"Lists of {length} and {others[0]} values do not line up. Give equal lengths."
        )
    repeated = [row * length if len(row) == 1 else row for row in rows]
    return Array(by_element(function, *elements) for elements in zip(*repeated))


def answers_in_kind(function: Function) -> Function:
    """Give numpy's arrays and scalars to a caller who passes any, and so has numpy loaded."""

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        numpy = sys.modules.get("numpy")
        if numpy is not None and any(map(_is_numpys, (*arguments, *options.values()))):
            return _in_numpy(result, numpy)
        return result

    return cast(Function, call)


def _is_numpys(argument: Any) -> bool:
    """A result counts if it holds numpy's types, so that its methods answer in kind too."""
    return any(
        type(thing).__module__.startswith(("numpy", "pandas")) or hasattr(thing, "__array__")
        for thing in (argument, getattr(argument, "statistic", None))
    )


def _in_numpy(result: Any, numpy: Any) -> Any:
    if isinstance(result, Array):
        return numpy.array(result.tolist())
    if type(result) is float:
        return numpy.float64(result)
    attributes = getattr(result, "__dict__", {})
    if isinstance(result, tuple):
        result = tuple.__new__(type(result), [_in_numpy(item, numpy) for item in result])
    for name, value in attributes.items():
        setattr(result, name, value if name.startswith("_") else _in_numpy(value, numpy))
    return result
