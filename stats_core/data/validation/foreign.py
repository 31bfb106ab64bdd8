"""What the containers of other libraries hold, found without importing those libraries.

A pandas series answers to any word in its index as an attribute, and so does a frame to the names
of its columns. So methods are looked up on the type.
"""

from __future__ import annotations

from typing import Any


def has(thing: Any, *names: str) -> bool:
    return all(hasattr(type(thing), name) for name in names)


def unwrapped(thing: Any) -> Any:
    """Return the array or scalar behind a lazy or decorated one."""
    if has(thing, "compute", "ndim"):  # Dask and xarray; only a computed array shows its mask
        thing = thing.compute()
    if has(thing, "coords", "data"):  # xarray
        thing = thing.data
    if has(thing, "to_value"):  # a quantity of astropy
        return thing.to_value()
    return thing.magnitude if has(thing, "magnitude", "units") else thing


def python_items(column: Any) -> list[Any] | None:
    """Let an array or a series hand over plain Python values, if it can."""
    if has(column, "mask", "unmasked"):  # a masked array of astropy
        return [
            None if masked else item for item, masked in zip(column.unmasked.tolist(), column.mask)
        ]
    for method in ("to_pylist", "tolist", "to_list"):
        if has(column, method):
            return list(getattr(column, method)())
    return None


def frame_columns(frame: Any) -> list[tuple[Any, Any]] | None:
    """Return the named columns of a frame or a structured array, or None for anything else.

    A pandas index is not among them, even where Arrow or Parquet stores it as a column.
    """
    if type(frame) is list:  # the usual case, for which asking takes a tenth of a small test
        return None
    columns = _stored_columns(frame)
    return columns and [column for column in columns if not _is_index(column[0], frame)]


def stored_index(frame: Any) -> list[tuple[Any, Any]]:
    """Return the named columns that hold the index of a pandas frame."""
    columns = frame.items() if type(frame) is dict else _stored_columns(frame) or ()
    return [(name, column) for name, column in columns if _is_index(name, frame)]


def is_unnamed_index(name: Any) -> bool:
    """Tell the name under which Arrow and Parquet store an index that has none."""
    return isinstance(name, str) and name.startswith("__index_level_") and name.endswith("__")


def _is_index(name: Any, frame: Any) -> bool:
    if is_unnamed_index(name):
        return True
    metadata = frame.schema.pandas_metadata if has(frame, "column_names", "schema") else None
    return name in (metadata or {}).get("index_columns", ())


def _stored_columns(frame: Any) -> list[tuple[Any, Any]] | None:
    if has(frame, "get_columns"):  # polars
        return [(column.name, column) for column in frame.get_columns()]
    if has(frame, "column_names", "columns"):  # pyarrow
        return list(zip(frame.column_names, frame.columns))
    if has(frame, "items") and (has(frame, "columns") or has(frame, "colnames")):
        return list(frame.items())
    names = getattr(frame.dtype, "names", None) if has(frame, "dtype") else None
    return [(name, frame[name]) for name in names] if names else None


def ordered_categories(column: Any) -> tuple[Any, ...] | None:
    """Return the categories of an ordered categorical column, lowest first."""
    dtype = column.dtype if has(column, "dtype") else None
    if getattr(dtype, "ordered", False) or type(dtype).__name__ == "Enum":  # pandas, polars
        return tuple(python_items(dtype.categories) or ())  # type: ignore[union-attr]
    if hasattr(dtype, "pyarrow_dtype"):  # a pandas series that Arrow backs
        column = column.array.__arrow_array__()
    if has(column, "to_pylist") and getattr(column.type, "ordered", False):
        whole = column.combine_chunks() if has(column, "combine_chunks") else column
        return tuple(whole.dictionary.to_pylist())
    return None


def unit_of(column: Any) -> str | None:
    for name in ("unit", "units"):
        if has(column, name) and getattr(column, name) is not None:
            return str(getattr(column, name))
    unit = column.attrs.get("units") if has(column, "attrs") else None
    return None if unit is None else str(unit)


def index_of(column: Any) -> Any:
    """Return the index of a pandas series, or None."""
    return column.index if has(column, "index", "reindex") else None


def indexes_differ(*columns: Any) -> bool:
    indexes = [index for index in map(index_of, columns) if index is not None]
    return not all(index.equals(indexes[0]) for index in indexes[1:])


def ungrouped_rows(groups: Any) -> int:
    """Count the rows that a pandas groupby leaves out, because their label is missing."""
    return int(groups.ngroup().isna().sum()) if has(groups, "ngroup") else 0
