"""Telling what a source is, and opening it as a `Table`."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any

from ...errors import DataError, StatsError, quoted
from ...validation.foreign import frame_columns, has
from .. import limits
from ..request import Request
from ..table import Table
from .decoding import decoded, line_batches
from .delimited import text_table
from .in_memory import cursor_table, frame_table, records_table
from .json_tables import is_json, json_table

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
    path = getattr(source, "name", None) if _is_file(source) else source
    if isinstance(path, (str, os.PathLike)) and path != "<stdin>":
        return os.path.basename(os.fsdecode(path))
    return None


def _is_file(source: Any) -> bool:
    return not frame_columns(source) and callable(getattr(source, "read", None))


@contextmanager
def opened(source: Any, request: Request, notes: list[str], lone: bool = False) -> Iterator[Table]:
    """`lone` says that the source is a single group."""
    if is_path(source):
        if "\n" in os.fsdecode(source):
            raise DataError("The source is text, not a path. Give io.StringIO(text).")
        with open(source, "rb") as file:
            yield _file_table(file, request, notes, lone)
    elif _is_file(source):
        yield _file_table(source, request, notes, lone)
    else:
        yield _object_table(source, request, notes)


def _object_table(source: Any, request: Request, notes: list[str]) -> Table:
    is_frame = isinstance(source, Mapping) or frame_columns(source) is not None
    if is_frame or callable(getattr(source, "fetchmany", None)):
        _refuse_unused(
            request, "a table with named columns", "header", "sheet", "delimiter", "encoding"
        )
        return frame_table(source, notes) if is_frame else cursor_table(source, request, notes)
    if not has(source, "__iter__") or isinstance(source, (bytes, bytearray, set, frozenset)):
        raise DataError(
            f"Cannot read {quoted(source)} as a table. Give a path, an open file, a frame, a "
            "mapping of name to column, rows as dicts, or a cursor."
        )
    _refuse_unused(request, "rows", "sheet", "delimiter", "encoding")
    return records_table(source, request, notes)


def _file_table(file: IO[Any], request: Request, notes: list[str], lone: bool) -> Table:
    name = name_of(file) or ""
    chunks = _chunks(file)
    if request.progress:
        chunks = request.watching(chunks, _size_of(file))
    start = next(chunks)
    texts: Iterable[str] = chain([start], chunks)
    if isinstance(start, bytes):
        refuse_foreign(start)
        if start.startswith(_ZIP) or name.lower().endswith((".xlsx", ".xlsm")):
            from .xlsx import workbook_table  # text needs neither zipfile nor XML

            return workbook_table(_seekable(file, start, chunks), request, notes, lone)
        texts = decoded(chain([start], chunks), request, notes)
    _refuse_unused(request, "a file that is no workbook", "sheet")
    batches = line_batches(texts, request)
    first = next(filter(None, batches))
    batches = chain([first], batches)
    if request.delimiter is None and is_json("\n".join(first[:50]), name):
        return json_table(batches, request, notes)
    return text_table(batches, request, notes, lone)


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


def _seekable(file: IO[bytes], start: bytes, rest: Iterable[bytes]) -> IO[bytes]:
    """An archive is read from its end, so a pipe has to be held in memory."""
    if hasattr(file, "seekable") and file.seekable():
        return file
    held = io.BytesIO()
    for chunk in chain([start], rest):
        if held.write(chunk) and held.tell() > limits.MOST_CHARACTERS:
            raise limits.too_large(f"The workbook has over {limits.MOST_CHARACTERS:,} bytes")
    return held


def _refuse_unused(request: Request, source: str, *options: str) -> None:
    for option in options:
        if getattr(request, option) is not None:
            raise StatsError(f"{request.option(option)} has no meaning for {source}. Leave it out.")


def refuse_foreign(start: bytes) -> None:
    for signature, name, way_out in _FORMATS:
        if re.match(signature, start, re.DOTALL):
            raise DataError(f"This file is {name}, which cannot be read here. {way_out}")
