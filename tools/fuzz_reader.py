"""Fuzz the file reader: any bytes must give groups or one of our errors.

Run it as `python tools/fuzz_reader.py -max_total_time=300`, with the fuzz extra installed.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["stats_core"]):
    from stats_core import StatsError, compare
    from stats_core.tables.loading import load
    from stats_core.tables.options import FileOptions

OPTIONS = [
    *[FileOptions()] * 4,
    FileOptions(wide=True),
    FileOptions(group="g", value="v"),
    FileOptions(levels=("lo", "hi")),
    FileOptions(header=0),
    FileOptions(header=2, decimal=","),
    FileOptions(delimiter=" ", missing=("-",)),
    FileOptions(encoding="utf-16"),
]
SEEDS = [
    'Title, 2020\n\n,g,v\n0,a,"1,234.5"\n1,a,NA\n2,b,-3e2\n3,b,4\n',
    "sep=;\r\ng;v\r\na;1,5\r\na;2\r\nb;−3\r\nb;1.000,5\r\n",
    'g    v\n---  ---\na b  1.5\na b\n"c"  inf\n"c"  2\n',
    "a\tb\nlo\thi\nhi\t\nlo\tlo\n",
]


def read_one(data: bytes) -> None:
    """The first byte picks the options, and the rest is the file."""
    try:
        groups = load(data[1:], OPTIONS[sum(data[:1]) % len(OPTIONS)], [], [])
        report = compare(groups, method="ranks")
    except StatsError:
        return
    str(report).encode()
    report.to_html().encode()


def main() -> None:
    with tempfile.TemporaryDirectory() as corpus:
        for choice in range(len(OPTIONS)):
            for number, seed in enumerate(SEEDS):
                Path(corpus, f"{choice}-{number}").write_bytes(bytes([choice]) + seed.encode())
        atheris.Setup([*sys.argv, "-max_len=400", "-timeout=10", corpus], read_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
