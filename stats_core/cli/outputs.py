"""Writing files, without ever harming the input or leaving half a file."""

from __future__ import annotations

import errno
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

from ..errors import StatsError


def check_distinct(inputs: Sequence[str], outputs: Sequence[str]) -> None:
    """Compare by identity, since a link or a redirection is another name of the same file."""
    read = [_of_stream(sys.stdin) if path == "-" else _of_path(path) for path in inputs]
    written = [own for own in (*map(_of_path, outputs), _of_stream(sys.stdout)) if own]
    if len(set(written)) < len(written) or set(written) & set(read):
        raise StatsError(
            "FILE, --html, --svg and the standard output must be different files, or one would be "
            "lost."
        )


def _of_path(path: str) -> object:
    try:
        return _identity(os.stat(path))
    except FileNotFoundError:
        return os.path.normcase(os.path.realpath(path))


def _of_stream(stream: IO[Any] | None) -> object:
    with suppress(OSError, ValueError):
        return stream and _identity(os.fstat(stream.fileno()))
    return None


def _identity(status: os.stat_result) -> object:
    """A terminal, a pipe or a device holds nothing that could be lost."""
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def save(path: str, text: str) -> None:
    """Write beside the file and then rename, so that a failure leaves the old one whole."""
    if os.path.exists(path) and not os.path.isfile(path):
        _write(path, text)
        return
    target = os.path.realpath(path)
    try:
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with tempfile.TemporaryDirectory(prefix=".", dir=os.path.dirname(target)) as folder:
            draft = os.path.join(folder, "draft")
            _write(draft, text)
            if os.path.exists(target):
                shutil.copymode(target, draft)
            os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def _write(path: str, text: str) -> None:
    with open(path, "w", encoding="utf-8") as file:
        file.write(text)
