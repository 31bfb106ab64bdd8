"""From a file's bytes to its text."""

from __future__ import annotations

import codecs
import re

from ..errors import DataError

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
SAVE_AS_CSV = "This is a spreadsheet workbook or an archive, not text. Save the sheet as CSV."


def decode(raw: bytes, encoding: str | None, remarks: list[str]) -> str:
    """Return the text with plain line ends. A guess at the encoding goes into `remarks`."""
    if raw.startswith(_WORKBOOKS):
        raise DataError(SAVE_AS_CSV)
    if raw.startswith(b"\x1f\x8b"):
        raise DataError("This file is compressed with gzip. Unpack it first.")
    text = _decoded(raw, encoding or _marked_encoding(raw) or _unmarked_encoding(raw, remarks))
    text = re.sub("\r+\n?", _line_ends, text.replace("\ufeff", "").rstrip("\x1a"))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise DataError(
            f"Line {line} holds a NUL character, so this is not a table in text. Save it as CSV, "
            "or name its encoding with --encoding."
        )
    return text


def _line_ends(match: re.Match[str]) -> str:
    """Some programs double the CR before an LF; without an LF, each CR ends a line."""
    return "\n" if match[0].endswith("\n") else "\n" * len(match[0])


def _marked_encoding(raw: bytes) -> str | None:
    return next((name for mark, name in _MARKS if raw.startswith(mark)), None)


def _unmarked_encoding(raw: bytes, remarks: list[str]) -> str:
    even, odd = raw[:4096:2], raw[1:4096:2]
    if max(even.count(0), odd.count(0)) > len(even) / 3:
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        # If part of it is good UTF-8, no one encoding would spell every label right.
        if raw.decode("utf-8", "ignore").isascii():
            remarks.append("Read the file as Windows-1252. If labels look wrong, give --encoding.")
            return "cp1252"
    return "utf-8"


def _decoded(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        before = raw[:start].decode("latin-1").replace("\0", "")
        line = len(re.findall("\r+\n|\r|\n", before)) + 1
        raise DataError(
            f"Line {line}: the byte 0x{raw[start : start + 1].hex()} is not valid in {encoding}. "
            "Name the file's encoding with --encoding, or save it as UTF-8."
        ) from None
