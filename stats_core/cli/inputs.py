"""What the command reads: its files or standard input."""

from __future__ import annotations

import io
import os
import sys
from typing import IO, Any

from ..errors import StatsError
from .output import STANDARD_STREAM

_MOST_HELD = 8_000_000  # bytes of a pipe


class Input:
    """The source of the data, which can be read again to try a suggested command."""

    def __init__(self, files: list[str]) -> None:
        self._files = files
        self._stream: Any = None
        self._start: int | None = None
        if STANDARD_STREAM not in files:
            return
        if len(files) > 1:
            raise StatsError("Standard input has no name to give its group. Give files only.")
        if sys.stdin is None:
            raise StatsError("Standard input is closed. Give a file.")

    @property
    def can_be_read_again(self) -> bool:
        return self._start is not None or all(map(os.path.isfile, self._files))

    def source(self) -> Any:
        if STANDARD_STREAM not in self._files:
            return self._files if len(self._files) > 1 else self._files[0]
        if self._stream is None:
            self._stream = _rewindable(sys.stdin.buffer)
            self._start = None if isinstance(self._stream, _Resumed) else self._stream.tell()
        elif self._start is not None:
            self._stream.seek(self._start)
        return self._stream


def _rewindable(stream: IO[bytes]) -> IO[bytes] | _Resumed:
    """Hold a short pipe in memory. A long one is streamed, and can be read only once."""
    if stream.seekable():
        return stream
    start = stream.read(_MOST_HELD)
    return io.BytesIO(start) if len(start) < _MOST_HELD else _Resumed(start, stream)


class _Resumed:
    """A stream whose start has been read already."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest
        self.fileno = rest.fileno

    def read(self, size: int = -1) -> bytes:
        if size < 0:
            return self._start.read() + self._rest.read()
        return self._start.read(size) or self._rest.read(size)
