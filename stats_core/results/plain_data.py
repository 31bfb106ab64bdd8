"""Results as dicts, lists, strings, numbers and None: nested, or as flat records."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields
from typing import Any, NoReturn

from .._pickles import pickled_by_name

_LABEL_FIELDS = ("label", "first", "second", "control")


@pickled_by_name
class FrozenDict(dict[Any, Any]):
    """A dict that cannot change, so that a frozen result can hold it."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self: Any, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("This part of a result cannot be changed. Copy it with dict() first.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


def plain_fields(result: Any) -> dict[str, Any]:
    names = [field.name for field in fields(result) if not field.name.startswith("_")]
    names += getattr(result, "_computed_fields", ())  # which take too long to make unasked
    return {name: _plain_field(name, getattr(result, name)) for name in names}


def _plain_field(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {plain(key): plain(entry) for key, entry in value.items()}
    if name in ("expected", "covariance"):  # the fields that may hold a whole table
        return [list(row) if isinstance(row, tuple) else row for row in value]
    if name == "left_out":
        return [_plain_field("name", entry) for entry in value]
    if isinstance(value, tuple) and name not in _LABEL_FIELDS:
        return list(map(plain, value))
    return plain(value)


def plain(value: Any) -> Any:
    """Whatever is not plain data, such as a distribution or a tuple as a label, becomes text."""
    if value is None or type(value) in (str, int, float, bool):
        return value
    return plain_fields(value) if hasattr(value, "_blocks") else str(value)


def record_of(result: Any) -> dict[str, Any]:
    """Flatten a test or an estimate. What has a value for each group is left out."""
    record: dict[str, Any] = {}
    for name, value in plain_fields(result).items():
        if name == "df":
            record.update(df_columns(value))
        elif name == "interval":
            record.update(interval_columns(value))
        elif name == "margin":
            record["margin_low"], record["margin_high"] = value
        elif name == "notes":
            record[name] = " ".join(value)
        elif not isinstance(value, (list, dict)):
            record[name] = value
    return record


def df_columns(df: Iterable[float]) -> dict[str, float | None]:
    df1, df2 = [*map(float, df), None, None][:2]
    return {"df1": df1, "df2": df2}


def interval_columns(interval: dict[str, float] | None) -> dict[str, float | None]:
    names = {"interval_low": "low", "interval_high": "high", "confidence": "confidence"}
    return {column: interval[name] if interval else None for column, name in names.items()}
