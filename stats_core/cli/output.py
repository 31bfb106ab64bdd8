"""Writing to the console and to files, without ever harming the input or leaving half a file."""

from __future__ import annotations

import errno
import io
import json
import math
import os
import re
import shutil
import stat
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any, NamedTuple, TextIO

from ..errors import StatsError, quoted
from ..procedures.exact.budget import Progress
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
    "µ": "u",
    "∞": "inf",
    "×": "x",
    "τ": "tau",
    "\u00a0": " ",
}

STANDARD_STREAM = "-"
_MOST_LINKS = 40
# An optional byte-order mark, any XML declaration or comments, and then a tag of HTML or SVG.
_HTML_OR_SVG = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:<[?!](?!doctype)[^>]*>\s*)*"
    rb"<(?:!doctype\s+)?(?:html|head|body|div|p|h1|svg)[\s>]",
    re.IGNORECASE,
)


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


def show_suggestion(meaning: str, command: str) -> None:
    """The explanation has its own line, since zsh and cmd would take a comment for arguments."""
    with suppress(OSError):
        if meaning:
            write(sys.stderr, visible(f"If {meaning}:"))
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
    """Lend a callback that keeps a percentage on a terminal's stderr, and wipe it afterwards.

    Work that takes a while also shows its seconds, even if it never reports its progress.
    """
    stream = sys.stderr
    if stream is None or not stream.isatty() or sys.platform == "emscripten":  # has no threads
        yield None
        return
    from threading import Event, Lock, Thread

    parts, width, lock, finished = {"percent": "", "seconds": ""}, 0, Lock(), Event()

    def show(part: str, text: str) -> None:
        nonlocal width
        with lock:
            if parts[part] != text:
                parts[part] = text
                line = f"{work}:{''.join(parts.values())}"
                width = max(width, len(line))
                print(f"\r{line:{width}}", end="", file=stream, flush=True)

    def count_seconds() -> None:
        start = time.monotonic()
        while not finished.wait(1):
            show("seconds", f" ({time.monotonic() - start:.0f} s)")

    clock = Thread(target=count_seconds, daemon=True)
    clock.start()
    try:
        yield lambda done, total: show("percent", f" {100 * done // total}%")
    finally:
        finished.set()
        clock.join()
        if width:
            print(f"\r{' ' * width}\r", end="", file=stream, flush=True)


class Target(NamedTuple):
    """Where an output goes. It is resolved once, so what is checked is what is written."""

    given: str
    place: str | int | None  # a path without links, an open descriptor, or None for standard output

    @classmethod
    def of(cls, given: str) -> Target:
        if given == STANDARD_STREAM:
            return cls(given, None)
        descriptor = _descriptor_named(given)
        return cls(given, os.path.realpath(given) if descriptor is None else descriptor)


def _descriptor_named(path: str) -> int | None:
    """Follow a name such as /dev/stderr or /dev/fd/3 to the descriptor, and not on to its file."""
    descriptor_folders = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd")}
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        folder = os.path.realpath(folder)
        if folder in descriptor_folders and name.isdecimal():
            return int(name)
        path = os.path.join(folder, name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def check_distinct(inputs: Sequence[str], targets: Sequence[Target]) -> None:
    """Compare by identity, since a link or a redirection is another name of the same file."""
    read = {_of_place(path) for path in inputs if path != STANDARD_STREAM} | {_of_stream(sys.stdin)}
    printed = _of_stream(sys.stdout)
    if printed and printed in read:
        raise StatsError("The standard output is an input file. Redirect it to another file.")
    in_use = {printed, _of_stream(sys.stderr)}
    replaced: set[object] = set()
    for target in targets:
        with _naming(target):
            file = None if target.place is None else _of_place(target.place)
        replaces = isinstance(target.place, str)
        if file and (file in read or file in replaced or (replaces and file in in_use)):
            raise StatsError(
                f"{quoted(target.given)} is also an input or another output, which would be lost. "
                "FILE, --html, --svg and the standard streams must be different files."
            )
        (replaced if replaces else in_use).add(file)


def check_replaceable(target: Target) -> None:
    """In `--html a.txt b.txt c.txt`, the first file was meant as data."""
    if not (isinstance(target.place, str) and os.path.isfile(target.place)):
        return
    with _naming(target), open(target.place, "rb") as file:
        start = file.read(4096)
    if start.strip() and not _HTML_OR_SVG.match(start):
        raise StatsError(
            f"{quoted(target.given)} holds something other than HTML or SVG, which would be lost. "
            "Give --html or --svg the name of a new file, or delete that one first."
        )


def _of_place(place: str | int) -> object:
    try:
        return _identity(os.stat(place))
    except FileNotFoundError:
        return os.path.normcase(os.path.realpath(str(place)))


def _of_stream(stream: IO[Any] | None) -> object:
    with suppress(OSError, ValueError):
        return stream and _identity(os.fstat(stream.fileno()))
    return None


def _identity(status: os.stat_result) -> object:
    """A terminal, a pipe or a device holds nothing that could be lost."""
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def save(target: Target, text: str) -> None:
    place = target.place
    with _naming(target):
        if place is None:
            write_utf8(sys.stdout, text)
        elif isinstance(place, int) or (os.path.exists(place) and not os.path.isfile(place)):
            _write(place, text)
        else:
            _replace(place, text)


def _replace(path: str, text: str) -> None:
    """Write beside the file and then rename, so that a failure leaves the old one whole."""
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    with tempfile.TemporaryDirectory(prefix=".", dir=os.path.dirname(path)) as folder:
        draft = os.path.join(folder, "draft")
        _write(draft, text)
        if os.path.exists(path):
            shutil.copymode(path, draft)
        os.replace(draft, path)


def _write(place: str | int, text: str) -> None:
    with open(place, "w", encoding="utf-8", closefd=isinstance(place, str)) as file:
        file.write(text)


@contextmanager
def _naming(target: Target) -> Iterator[None]:
    """Report a failure under the name that the user gave."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, target.given) from None
