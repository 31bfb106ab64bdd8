"""Telling what a source is, and opening it as a `Table`."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any

from ..errors import DataError, StatsError, quoted
from ..validation.foreign import frame_columns, has
from . import limits
from .decoding import decoded, line_batches
from .formats import refuse_foreign
from .frames import frame_table
from .json_tables import is_json, json_table
from .records import cursor_table, records_table
from .request import Request
from .table import Table
from .text import text_table

_CHUNK = 1 << 16
_ZIP = b"PK\x03\x04"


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
    name, chunks = name_of(file) or "", _chunks(file)
    if request.progress:
        chunks = request.watching(chunks, _size_of(file))
    start = next(chunks)
    texts: Iterable[str] = chain([start], chunks)
    if isinstance(start, bytes):
        refuse_foreign(start)
        if start.startswith(_ZIP) or name.lower().endswith((".xlsx", ".xlsm")):
            from .xlsx.choosing import workbook_table  # text needs neither zipfile nor XML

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
