"""JSON and JSON Lines: records, rows, or a mapping of name to column."""

from __future__ import annotations

import json
import re
import string
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, islice
from typing import Any

from ...errors import DataError, quoted
from ...spec import Spec
from .. import limits
from ..options import unused_notes
from ..table import OpenTable
from .benchmarks import Benchmarks, benchmarks_in_json, tool_that_wrote, wants_benchmarks
from .in_memory import frame_table, records_table
from .nested import records_in

_LOOKS_LIKE_JSON = re.compile(r'\s*(?:\{\s*"[^"]*"\s*:|\[\s*[][{])')
_ENDINGS = (".json", ".jsonl", ".ndjson")
_SPACE = re.compile(r"[ \t\r\n]*")
_ALL_BUT_BRACKETS = re.compile(r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[^][{}"]+')
_UP_TO_AN_OPEN_STRING = re.compile(r'[^"]*(?:"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*["\n][^"]*)*')
_IN_A_BARE_TOKEN = string.ascii_letters + string.digits + "+-."
_STEP = {"[": 1, "{": 1, "]": -1, "}": -1}
_MOST_IN_A_VALUE = 50_000_000


def is_json(start: str, name: str) -> bool:
    return name.lower().endswith(_ENDINGS) or bool(_LOOKS_LIKE_JSON.match(start))


def json_table(texts: Iterable[str], spec: Spec, notes: list[str]) -> OpenTable | Benchmarks:
    stream = _Stream(_whole_tokens(texts))
    values = stream.values()
    first = list(islice(values, 1))
    if stream.is_array and not first:
        raise DataError(
            "The JSON is an empty array. If a tool such as JMH wrote it, then no benchmark ran to "
            "its end: see the tool's own output."
        )
    if first and wants_benchmarks(spec) and (tool := tool_that_wrote(first[0])):
        stream.joins_arrays = True
        return benchmarks_in_json(tool, [*first, *values])
    first += islice(values, 1)
    if len(first) == 1 and isinstance(first[0], dict) and not stream.is_array:
        table = _from_object(first[0], spec, notes)
    elif first and not isinstance(first[0], (dict, list)):
        table = records_table(({"value": v} for v in chain(first, values)), spec, notes)
    else:
        table = records_table(chain(first, values), spec, notes)
    return table._replace(labels_are_text=True)


def _from_object(whole: dict[str, Any], spec: Spec, notes: list[str]) -> OpenTable:
    """Besides label to list, read the forms that pandas writes, and records under a path."""
    columns, rows = whole.get("columns"), whole.get("data")
    if isinstance(columns, list) and isinstance(rows, list) and rows and isinstance(rows[0], list):
        index = whole.get("index")
        if isinstance(index, list) and len(index) == len(rows) and not _only_numbers_rows(index):
            columns = ["index", *columns]
            rows = [
                [label, *row] if isinstance(row, list) else row for label, row in zip(index, rows)
            ]
        return records_table([columns, *rows], spec, notes)
    if found := records_in(whole, spec):
        path, records = found
        notes.append(f"Read the records under {quoted(path)}.")
        return records_table(records, spec, notes, path)
    if whole and all(isinstance(entry, dict) for entry in whole.values()):
        keys = dict.fromkeys(chain.from_iterable(whole.values()))
        if len(keys) * len(whole) > limits.MOST_CELLS:
            raise limits.too_large(f"The table has over {limits.MOST_CELLS:,} cells")
        columns = {name: [column.get(key, "") for key in keys] for name, column in whole.items()}
        whole = {"": list(keys), **columns}
    notes += unused_notes(spec, "a table with named columns", "header", "footer")
    return frame_table(whole)


def _only_numbers_rows(index: list[Any]) -> bool:
    """Tell the default index of pandas, also after the rows were filtered or sorted."""
    return all(type(label) is int for label in index) and len(set(index)) == len(index)


def _whole_tokens(texts: Iterable[str]) -> Iterator[str]:
    """Pass the text on in pieces that end between tokens, however long its lines are."""
    held: list[str] = []
    size, next_try = 0, 0
    for text in texts:
        held.append(text.replace("\ufeff", ""))
        size += len(text)
        if size > _MOST_IN_A_VALUE:
            raise limits.too_large(f"One JSON value has over {_MOST_IN_A_VALUE:,} characters")
        if size > next_try:
            joined = "".join(held)
            closed = _UP_TO_AN_OPEN_STRING.match(joined)
            end = len(closed[0].rstrip(_IN_A_BARE_TOKEN)) if closed else 0
            yield joined[:end]
            held = [joined[end:]]
            size = len(held[0])
            next_try = 2 * size  # so that one long string is not scanned anew for each chunk
    yield "".join(held).rstrip("\x1a")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(whole := dict(pairs)) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        twice = next(a for a, b in zip(keys, keys[1:]) if a == b)
        raise DataError(
            f"The key {quoted(twice)} occurs twice in one object. Rename or merge them."
        )
    return whole


class _Stream:
    """Decodes one value at a time, so that a long array is never held whole."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self._pieces, self._text, self._at, self._lines = pieces, "", 0, 0
        self._decode = json.JSONDecoder(object_pairs_hook=_object).raw_decode
        self.is_array, self._depth = False, 0
        self.joins_arrays = False  # whether further arrays may follow, as after `cat`

    def values(self) -> Iterator[Any]:
        """Yield the items of an array, or else each value at the top."""
        self.is_array = self._next_character() == "["
        if not self.is_array:
            while self._next_character():
                yield self._value()
            return
        is_empty = True
        while (is_empty or self.joins_arrays) and self._next_character() == "[":
            for item in self._items():
                is_empty = False
                yield item
        if self._next_character():
            raise self._invalid("there is more after the array", self._at)

    def _items(self) -> Iterator[Any]:
        self._at += 1
        while self._next_character() != "]":
            yield self._value()
            if (following := self._next_character()) not in (",", "]"):
                raise self._invalid("a comma or the end of the array is missing", self._at)
            if following == ",":
                self._at += 1
        self._at += 1

    def _next_character(self) -> str:
        while True:
            self._at = _SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
            if self._at < len(self._text) or not self._read_on():
                return self._text[self._at : self._at + 1]

    def _value(self) -> Any:
        while True:
            try:
                value, self._at = self._decode(self._text, self._at)
            except json.JSONDecodeError as error:
                # No token spans pieces, so only a fault at the very end can be mended by more text.
                if self._text[error.pos :].strip() or not self._read_on():
                    raise self._invalid(error.msg, min(error.pos, len(self._text))) from None
            except DataError:
                raise
            except ValueError:
                raise self._invalid("a number has too many digits", self._at) from None
            else:
                return value

    def _read_on(self) -> bool:
        """Drop what has been decoded, and at least double the rest."""
        rest, more, size = self._text[self._at :], [], 0
        if len(rest) > _MOST_IN_A_VALUE:
            raise limits.too_large(f"One JSON value has over {_MOST_IN_A_VALUE:,} characters")
        for piece in self._pieces:
            more.append(piece)
            self._check_depth(more[-1])
            if (size := size + len(more[-1])) > len(rest):
                break
        if size:
            self._lines += self._text.count("\n", 0, self._at)
            self._text = rest + "".join(more)
            self._at = 0
        return bool(size)

    def _check_depth(self, text: str) -> None:
        """The decoder recurses in C, which on a small stack, as Pyodide's, ends the process."""
        steps = map(_STEP.__getitem__, _ALL_BUT_BRACKETS.sub("", text))
        depths = list(accumulate(steps, initial=self._depth))
        if max(depths) > limits.DEEPEST:
            raise DataError(
                f"The JSON is nested too deeply for a table: over {limits.DEEPEST} levels. Give "
                "flat records, or CSV."
            )
        self._depth = depths[-1]

    def _invalid(self, fault: str, at: int) -> DataError:
        line = self._lines + self._text.rstrip().count("\n", 0, at) + 1
        return DataError(f"Line {line}: the JSON cannot be read: {fault}. Correct it, or give CSV.")
