"""Telling what a source is, and opening it as a `Table`."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any, Union

from ...data.validation.foreign import frame_columns, has
from ...errors import DataError, quoted
from ...spec import Spec
from .. import limits
from ..options import refuse_unused, unused_notes, watching
from ..table import Grid, OpenTable
from .benchmarks import (
    Benchmarks,
    refuse_benchmark_summary,
    wants_benchmarks,
)
from .decoding import decoded, line_batches
from .delimited import text_grid
from .go_output import benchmarks_in_go_output, is_go_output
from .header import grid_table
from .in_memory import cursor_table, frame_table, records_table
from .json_tables import is_json, json_table

Contents = Union[Grid, OpenTable, Benchmarks]
_CHUNK = 1 << 16
_ZIP = b"PK\x03\x04"

_SAVE = "Save the sheet as CSV or .xlsx."
_EXPORT = "Export it as CSV. In Python, read_groups also takes the frame that {} gives."
_UNPACK = "Unpack it first."
_FORMATS = (
    (
        rb"\xd0\xcf\x11\xe0",
        "an old .xls workbook, or an encrypted one",
        f"Remove any password. {_SAVE}",
    ),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis", "an OpenDocument file (.ods)", _SAVE),
    (rb"\$FL[23]", "an SPSS file", _EXPORT.format("pandas.read_spss")),
    (rb"<stata_dta>|[f-s][\x01\x02]\x01\x00", "a Stata file", _EXPORT.format("pandas.read_stata")),
    (
        rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}",
        "a SAS file",
        _EXPORT.format("pandas.read_sas"),
    ),
    (rb"PAR1\x15", "a Parquet file", _EXPORT.format("pandas.read_parquet")),
    (rb"ARROW1\x00", "an Arrow or Feather file", _EXPORT.format("pandas.read_feather")),
    (
        rb"SQLite format 3\x00",
        "an SQLite database",
        "Export a query as CSV, or give read_groups a cursor.",
    ),
    (rb"%PDF-", "a PDF document", "Copy the table into a spreadsheet, and save that."),
    (
        rb"(?i:\s*<(?:!doctype html|html|table|\?xml))",
        "HTML or XML",
        f"Open it in a spreadsheet program. {_SAVE}",
    ),
    (rb"\x1f\x8b", "compressed with gzip", _UNPACK),
    (rb"BZh[1-9]1AY", "compressed with bzip2", _UNPACK),
    (rb"\xfd7zXZ", "compressed with xz", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", "a compressed archive", _UNPACK),
)


def is_path(source: Any) -> bool:
    return isinstance(source, (str, os.PathLike))


def name_of(source: Any) -> str | None:
    """Return the name of a file, without its folder."""
    path = getattr(source, "name", None) if is_file(source) else source
    if isinstance(path, (str, os.PathLike)) and path != "<stdin>":
        return os.path.basename(os.fsdecode(path))
    return None


def is_file(source: Any) -> bool:
    return not frame_columns(source) and callable(getattr(source, "read", None))


@contextmanager
def opened(
    source: Any, spec: Spec, notes: list[str], *, lone: bool = False
) -> Iterator[OpenTable | Benchmarks]:
    """`lone` says that the source is a single group."""
    with contents_of(source, spec, notes, lone=lone) as contents:
        yield (
            grid_table(contents, spec, notes, lone=lone) if isinstance(contents, Grid) else contents
        )


@contextmanager
def contents_of(source: Any, spec: Spec, notes: list[str], *, lone: bool) -> Iterator[Contents]:
    if is_path(source):
        if "\n" in os.fsdecode(source):
            raise DataError("The source is text, not a path. Give io.StringIO(text).")
        with open(source, "rb") as file:
            yield _file_contents(file, spec, notes, lone=lone)
    elif is_file(source):
        yield _file_contents(source, spec, notes, lone=lone)
    else:
        yield _object_table(source, spec, notes)


def _object_table(source: Any, spec: Spec, notes: list[str]) -> OpenTable:
    is_frame = isinstance(source, Mapping) or frame_columns(source) is not None
    is_cursor = callable(getattr(source, "fetchmany", None)) or has(source, "fetchall", "columns")
    if is_frame or is_cursor:
        unused = "header", "sheet", "delimiter", "encoding", "cell_range"
        refuse_unused(spec, "a table with named columns", *unused)
        return frame_table(source) if is_frame else cursor_table(source, spec)
    if not has(source, "__iter__") or isinstance(source, (bytes, bytearray, set, frozenset)):
        raise DataError(
            f"Cannot read {quoted(source)} as a table. Give a path, an open file, a frame, a "
            "mapping of name to column, rows as dicts, or a cursor."
        )
    refuse_unused(spec, "rows", "sheet", "delimiter", "encoding")
    return records_table(source, spec, notes)


def _file_contents(file: IO[Any], spec: Spec, notes: list[str], *, lone: bool) -> Contents:
    name = name_of(file) or ""
    chunks = _chunks(file)
    if spec.progress:
        chunks = watching(spec, chunks, _size_of(file))
    start = next(chunks)
    texts: Iterator[str] = chain([start], chunks)
    if isinstance(start, bytes):
        refuse_foreign(start)
        if start.startswith(_ZIP) and name.lower().endswith(".eval"):
            raise DataError(
                "This seems to be a log of Inspect, which is read as JSON. Export it with: inspect "
                "log convert --to json --output-dir json LOG.eval"
            )
        if start.startswith(_ZIP) or name.lower().endswith((".xlsx", ".xlsm")):
            from .xlsx import workbook_grid  # text needs neither zipfile nor XML

            notes += unused_notes(spec, "a workbook", "delimiter", "encoding")
            return workbook_grid(seekable(file, start, chunks), spec, notes, lone=lone)
        texts = decoded(chain([start], chunks), spec, notes)
    refuse_unused(spec, "a file that is no workbook", "sheet")
    opening = next(texts)
    texts = chain([opening], texts)
    opening = opening.replace("\ufeff", "")
    if spec.delimiter is None and is_json(opening, name):
        refuse_unused(spec, "JSON", "cell_range")
        return json_table(texts, spec, notes)
    batches = line_batches(texts, spec)
    if spec.delimiter is None and wants_benchmarks(spec):
        if is_go_output(opening):
            return benchmarks_in_go_output(chain.from_iterable(batches))
        refuse_benchmark_summary(opening, spec)
    return text_grid(batches, spec, notes, lone=lone)


def _chunks(file: IO[Any]) -> Iterator[Any]:
    """Yield the contents, and last of all an empty chunk."""
    try:
        while chunk := file.read(_CHUNK):
            yield chunk
    except UnicodeError as error:
        raise DataError(
            f"The open file cannot be decoded ({error}). Give its path, or open it in binary mode."
        ) from None
    yield chunk


def _size_of(file: IO[Any]) -> int:
    """A pipe has the size 0."""
    try:
        return os.fstat(file.fileno()).st_size
    except (OSError, ValueError):
        return 0


def seekable(file: IO[bytes], start: bytes, rest: Iterable[bytes]) -> IO[bytes]:
    """An archive is read from its end, so a pipe has to be held in memory."""
    if hasattr(file, "seekable") and file.seekable():
        return file
    held = io.BytesIO()
    for chunk in chain([start], rest):
        if held.write(chunk) and held.tell() > limits.MOST_CHARACTERS:
            raise limits.too_large(f"The workbook has over {limits.MOST_CHARACTERS:,} bytes")
    return held


def refuse_foreign(start: bytes) -> None:
    for signature, name, way_out in _FORMATS:
        if re.match(signature, start, re.DOTALL):
            raise DataError(f"This file is {name}, which cannot be read here. {way_out}")
