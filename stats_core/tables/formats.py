"""Formats that are not read, known by their first bytes, each with its way out."""

from __future__ import annotations

import re

from ..errors import DataError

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


def refuse_foreign(start: bytes) -> None:
    for signature, name, way_out in _FORMATS:
        if re.match(signature, start, re.DOTALL):
            raise DataError(f"This file is {name}, which cannot be read here. {way_out}")
