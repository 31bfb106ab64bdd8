"""Writing to a console that may lack some characters, or be closed already."""

from __future__ import annotations

import errno
import io
import json
import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from ..exact.budget import Progress
from ..results.formatting import visible

_SPELLED_OUT = {
    "−": "-",
    "²": "2",
    "⁺": "+",
    "η": "eta",
    "ω": "omega",
    "ε": "eps",
    "χ": "chi",
    "…": "...",
}


def write(stream: TextIO | None, text: str, end: str = "\n") -> None:
    """Write a line. What the stream cannot show is spelled out, or written as an escape."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    for symbol, spelling in _SPELLED_OUT.items():
        if not symbol.encode(encoding, "ignore"):
            text = text.replace(symbol, spelling)
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding) + end)
        stream.flush()
    except OSError as error:
        # Python flushes again as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # a closed pipe; EINVAL on Windows
            raise


def write_utf8(stream: TextIO | None, document: str) -> None:
    """Write HTML or SVG, which is read as UTF-8 whatever the console's encoding is."""
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8")
    write(stream, document, end="")


def say(message: str) -> None:
    with suppress(OSError):
        write(sys.stderr, f"stats-core: {visible(message)}")


def show_command(command: str) -> None:
    with suppress(OSError):
        write(sys.stderr, visible(command))


def strict_json(data: Any) -> str:
    return json.dumps(_finite(data), indent=2, allow_nan=False)


def _finite(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(_finite, data))
    if isinstance(data, float) and math.isinf(data):
        return "Infinity" if data > 0 else "-Infinity"
    return data


@contextmanager
def progress_line(work: str) -> Iterator[Progress]:
    """Lend a callback that keeps a percentage on a terminal's stderr, and wipe it afterwards."""
    stream, shown = sys.stderr, ""

    def show(done: int, total: int) -> None:
        nonlocal shown
        if shown != (text := f"{work}: {100 * done // total}%"):
            shown = text
            print(f"\r{text}", end="", file=stream, flush=True)

    try:
        yield show if stream is not None and stream.isatty() else None
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=stream, flush=True)
