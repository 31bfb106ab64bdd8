"""The archive of a workbook (ECMA-376, part 1, clause 18), and what all its sheets share."""

from __future__ import annotations

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import IO, Any, NamedTuple
from xml.parsers import expat

from ...errors import DataError, StatsError
from ...spec import Spec
from .. import limits
from ..options import watching

_CHUNK = 1 << 16
_MOST_DEPTH = 100
# Sheets shrink some twentyfold. A large part that shrank far more than that is no table.
_LARGE_PART, _MOST_SHRINKING = 50_000_000, 200
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OverflowError, OSError)

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
TRUE = ("1", "true")

# The built-in formats for dates and times, with the East Asian and Thai ones.
_BUILT_IN = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
_BUILT_IN_DURATIONS = (45, 46, 47)  # mm:ss, [h]:mm:ss and mm:ss.0
# A sheet that is formatted to its last row has millions of empty cells and rows, which a regular
# expression skips ten times as fast as the parser. One that the next depends on for its place
# stays.
_EMPTY_CELLS = re.compile(rb'(?:<c r="[A-Z]+\d+"[^<>/]*(?:/>|></c>))+(?=<c r=|</row>)')
_EMPTY_ROWS = re.compile(rb'(?:<row r="\d+"[^<>/]*(?:/>|></row>))+(?=<row r=)')
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)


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
    def __init__(self, file: IO[bytes], spec: Spec) -> None:
        self._spec = spec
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
        parser = _Parser()
        quiet = 0
        for chunk in watching(self._spec, self.chunks(path), self._parts[path.lower()].file_size):
            ended = parser.feed(_EMPTY_ROWS.sub(b"", _EMPTY_CELLS.sub(b"", chunk)))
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
        element = Element(*self._open.pop(), "".join(self._text), self._open[-1][0])
        # A phonetic guide to Japanese text is no part of that text.
        if element.name != "t" or all(outer != "rPh" for outer, _ in self._open):
            self._ended.append(element)
        self._text.clear()


def _refuse_declaration(*declaration: Any) -> None:
    """Only a document type can define an entity, and no workbook needs one."""
    raise damaged("its XML declares a document type, whose entities are never expanded")


class Sheet(NamedTuple):
    name: str
    path: str
    visible: bool


class Book:
    def __init__(self, file: IO[bytes], spec: Spec) -> None:
        self.archive = Archive(file, spec)
        path = next(iter(self._related("", "officeDocument").values()), "xl/workbook.xml")
        if path not in self.archive or not path.endswith(".xml"):
            raise DataError(
                "This file is a compressed archive or a binary workbook, not .xlsx. Unpack it, or "
                "save the sheet as CSV or .xlsx."
            )
        self.sheets: list[Sheet] = []
        self.from_1904 = self.may_be_uncalculated = False
        worksheets = self._related(path, "worksheet")
        for name, attributes, _, _ in self.archive.elements(path):
            if name == "workbookPr":
                self.from_1904 |= attributes.get("date1904") in TRUE
            elif name == "calcPr":
                is_manual = attributes.get("calcMode") == "manual"
                self.may_be_uncalculated = is_manual or attributes.get("fullCalcOnLoad") in TRUE
            elif name == "sheet":
                link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
                if link in worksheets:
                    visible = attributes.get("state", "visible") == "visible"
                    self.sheets.append(Sheet(attributes["name"], worksheets[link], visible))
        self.strings = [
            s for part in self._related(path, "sharedStrings").values() for s in self._strings(part)
        ]
        formats = [
            f for part in self._related(path, "styles").values() for f in self._formats(part)
        ]
        self.date_styles = {
            str(i) for i, (number, code) in enumerate(formats) if is_date_format(number, code)
        }
        self.duration_styles = {
            str(i) for i, (number, code) in enumerate(formats) if is_duration_format(number, code)
        }

    def tables_in(self, sheet: Sheet) -> list[dict[str, str]]:
        """Return the attributes of each table that the sheet declares."""
        paths = self._related(sheet.path, "table").values()
        elements = (element for path in paths for element in self.archive.elements(path))
        return [element.attributes for element in elements if element.name == "table"]

    def _related(self, path: str, kind: str) -> dict[str, str]:
        """Return the paths of the parts of one kind that a part links to, by their ids."""
        folder, name = posixpath.split(path)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link["Id"]: posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            for _, link, _, _ in (self.archive.elements(links) if links in self.archive else ())
            if link.get("Type", "").endswith(f"/{kind}")
        }

    def _strings(self, path: str) -> list[str]:
        strings, runs, size = [], [], 0
        for element in self.archive.elements(path):
            if element.name == "t":
                runs.append(element.text)
            elif element.name == "si":
                strings.append(joined(runs))
                runs = []
            size += len(element.text) + 20
            if size > limits.MOST_CHARACTERS:
                raise limits.too_large(
                    f"The workbook has over {limits.MOST_CHARACTERS:,} characters"
                )
        return strings

    def _formats(self, path: str) -> list[tuple[int, str | None]]:
        """Return the number format of each style, with its code unless it is built in."""
        codes, formats = {}, []
        for name, attributes, _, parent in self.archive.elements(path):
            if (name, parent) == ("numFmt", "numFmts"):
                codes[int(attributes["numFmtId"])] = attributes["formatCode"]
            elif (name, parent) == ("xf", "cellXfs"):
                formats.append(int(attributes.get("numFmtId", 0)))
        return [(number, codes.get(number)) for number in formats]


def joined(runs: list[str]) -> str:
    """An escape stands for one UTF-16 unit, so an emoji takes two."""
    text, escapes = _ESCAPE.subn(lambda match: chr(int(match[1], 16)), "".join(runs))
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace") if escapes else text


def is_duration_format(number: int, code: str | None) -> bool:
    """Tell elapsed time, as in [h]:mm, and minutes with seconds but no hours."""
    if code is None:
        return number in _BUILT_IN_DURATIONS
    bare = _LITERAL.sub("", code[:500]).lower()
    return "[" in bare or ("s" in bare and not re.search("[ydh]", bare))


def duration_text(days: float) -> str:
    minutes, milliseconds = divmod(round(abs(days) * 86_400_000), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".rstrip("0").removesuffix(".")
    return f"{'-' if days < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds}"


def is_date_format(number: int, code: str | None) -> bool:
    if code is None:
        return number in _BUILT_IN
    return bool(re.search("[ymdhs]", _LITERAL.sub("", code[:500]), re.IGNORECASE))


def iso_text(serial: float, from_1904: bool) -> str:
    """The system of 1900 counts a 29 February that never was, as its day 60."""
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if serial < 60 else 30)
    try:
        moment = epoch + timedelta(milliseconds=round(serial * 86_400_000))
    except (OverflowError, ValueError):
        return f"day {serial}"
    if 0 < serial < 1 or (serial == 0 and not from_1904):
        return moment.time().isoformat()
    return moment.isoformat().removesuffix("T00:00:00")
