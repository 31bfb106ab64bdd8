"""The XML parts of a workbook's archive, as a stream of events, with guards against bombs."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple
from xml.parsers import expat

from ...errors import DataError, StatsError
from .. import limits
from ..request import Request

_CHUNK = 1 << 16
_MOST_DEPTH = 100
# Sheets shrink some twentyfold. A large part that shrank far more than that is no table.
_LARGE_PART, _MOST_SHRINKING = 50_000_000, 200
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OverflowError, OSError)


class Element(NamedTuple):
    """An element that has just ended. Names have lost their namespace prefix."""

    name: str
    attributes: dict[str, str]
    text: str
    parent: str


def damaged(fault: object) -> DataError:
    return DataError(
        f"This workbook is damaged, cut short or encrypted ({fault}). Open it in a spreadsheet "
        "program, and save the sheet as CSV or .xlsx."
    )


@contextmanager
def reporting_damage() -> Iterator[None]:
    """A damaged archive or a malformed number shows as any of many exceptions."""
    try:
        yield
    except StatsError:
        raise
    except (*_DAMAGE, RuntimeError, ValueError, LookupError) as error:
        raise damaged(str(error)[:80] or type(error).__name__) from None


class Archive:
    def __init__(self, file: IO[bytes], request: Request) -> None:
        self._request = request
        self._zip = zipfile.ZipFile(file)
        self._parts = {
            part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()
        }
        if sum(part.file_size for part in self._parts.values()) > limits.MOST_UNPACKED:
            raise limits.too_large(f"The workbook unpacks to over {limits.MOST_UNPACKED:,} bytes")

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._parts

    def chunks(self, path: str) -> Iterator[bytes]:
        part = self._parts[path.lower()]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged("its compression is not that of a workbook")
        if part.file_size > max(_LARGE_PART, _MOST_SHRINKING * part.compress_size):
            raise limits.too_large(f"A part of the workbook unpacks over {_MOST_SHRINKING}-fold")
        with self._zip.open(part) as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")

    def elements(self, path: str) -> Iterator[Element]:
        parser, quiet = _Parser(), 0
        for chunk in self._request.watching(self.chunks(path), self._parts[path.lower()].file_size):
            ended = parser.feed(chunk)
            quiet = 0 if ended else quiet + len(chunk)
            if quiet > limits.MOST_IN_A_LINE:
                raise limits.too_large(f"A cell has over {limits.MOST_IN_A_LINE:,} characters")
            yield from ended
        yield from parser.feed(b"")


class _Parser:
    def __init__(self) -> None:
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._ended: list[Element] = []
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = _refuse_declaration
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append

    def feed(self, chunk: bytes) -> list[Element]:
        self._ended = []
        self._expat.Parse(chunk, not chunk)
        return self._ended

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append((name.rpartition(":")[2], attributes))
        self._text.clear()
        if len(self._open) > _MOST_DEPTH:
            raise damaged("its XML is nested too deeply")

    def _end(self, name: str) -> None:
        self._ended.append(Element(*self._open.pop(), "".join(self._text), self._open[-1][0]))
        self._text.clear()


def _refuse_declaration(*declaration: Any) -> None:
    """Only a document type can define an entity, and no workbook needs one."""
    raise damaged("its XML declares a document type, whose entities are never expanded")
