"""Results as dicts, lists, strings, numbers and None: nested, or as flat records."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

_LABEL_FIELDS = ("label", "first", "second", "control")


def plain_fields(result: Any) -> dict[str, Any]:
    names = [field.name for field in fields(result) if not field.name.startswith("_")]
    return {name: _plain_field(name, getattr(result, name)) for name in names}


def _plain_field(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {_plain(key): _plain(entry) for key, entry in value.items()}
    if name == "expected":  # the one field that may hold a whole table
        return [list(row) if isinstance(row, tuple) else row for row in value]
    if isinstance(value, tuple) and name not in _LABEL_FIELDS:
        return list(map(_plain, value))
    return _plain(value)


def _plain(value: Any) -> Any:
    """Whatever is not plain data, such as a distribution or a tuple as a label, becomes text."""
    if value is None or type(value) in (str, int, float, bool):
        return value
    return plain_fields(value) if hasattr(value, "_blocks") else str(value)


def record_of(result: Any) -> dict[str, Any]:
    """Flatten a test or an estimate. What has a value for each group is left out."""
    record: dict[str, Any] = {}
    for name, value in plain_fields(result).items():
        if name == "df":
            record["df1"], record["df2"] = [*map(float, value), None, None][:2]
        elif name == "interval":
            record.update(interval_columns(value))
        elif name == "margin":
            record["margin_low"], record["margin_high"] = value
        elif name == "notes":
            record[name] = " ".join(value)
        elif not isinstance(value, list):
            record[name] = value
    return record


def interval_columns(interval: dict[str, float] | None) -> dict[str, float | None]:
    names = {"interval_low": "low", "interval_high": "high", "confidence": "confidence"}
    return {column: interval[name] if interval else None for column, name in names.items()}
