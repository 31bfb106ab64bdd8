"""What all sheets of a workbook share: their list, the strings and the formats."""

from __future__ import annotations

import posixpath
import re
from typing import IO, NamedTuple

from ...errors import DataError
from .. import limits
from ..request import Request
from .archive import Archive, Element
from .dates import is_date_format

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


class Sheet(NamedTuple):
    name: str
    path: str
    visible: bool


class Book:
    def __init__(self, file: IO[bytes], request: Request) -> None:
        self.archive = Archive(file, request)
        path = next(iter(self._related("", "officeDocument").values()), "xl/workbook.xml")
        if path not in self.archive or not path.endswith(".xml"):
            raise DataError(
                "This file is a compressed archive or a binary workbook, not .xlsx. Unpack it, or "
                "save the sheet as CSV or .xlsx."
            )
        self.sheets: list[Sheet] = []
        self.from_1904 = self.never_calculated = False
        worksheets = self._related(path, "worksheet")
        for name, attributes, _, _ in self.archive.elements(path):
            if name == "workbookPr":
                self.from_1904 |= attributes.get("date1904") in _TRUE
            elif name == "calcPr":
                self.never_calculated = attributes.get("fullCalcOnLoad") in _TRUE
            elif name == "sheet":
                link = next((own for key, own in attributes.items() if key.endswith(":id")), "")
                if link in worksheets:
                    visible = attributes.get("state", "visible") == "visible"
                    self.sheets.append(Sheet(attributes["name"], worksheets[link], visible))
        self.strings = [
            s for part in self._related(path, "sharedStrings").values() for s in self._strings(part)
        ]
        self.date_styles = {
            s for part in self._related(path, "styles").values() for s in self._date_styles(part)
        }

    def _related(self, path: str, kind: str) -> dict[str, str]:
        """Return the paths of the parts of one kind that a part links to, by their ids."""
        folder, name = posixpath.split(path)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            own["Id"]: posixpath.normpath(posixpath.join(folder, own["Target"])).lstrip("/")
            for _, own, _, _ in (self.archive.elements(links) if links in self.archive else ())
            if own.get("Type", "").endswith(f"/{kind}")
        }

    def _strings(self, path: str) -> list[str]:
        strings, runs, size = [], [], 0
        for element in self.archive.elements(path):
            if is_run_of_text(element):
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

    def _date_styles(self, path: str) -> set[str]:
        codes, formats = {}, []
        for name, attributes, _, parent in self.archive.elements(path):
            if (name, parent) == ("numFmt", "numFmts"):
                codes[int(attributes["numFmtId"])] = attributes["formatCode"]
            elif (name, parent) == ("xf", "cellXfs"):
                formats.append(int(attributes.get("numFmtId", 0)))
        return {str(i) for i, own in enumerate(formats) if is_date_format(own, codes.get(own))}


def is_run_of_text(element: Element) -> bool:
    """A phonetic guide to Japanese text is no part of that text."""
    return element.name == "t" and element.parent != "rPh"


def joined(runs: list[str]) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), "".join(runs))
