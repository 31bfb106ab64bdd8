"""Measure the reader: questions on ordinary tables, and time and memory on large files."""

from __future__ import annotations

import contextlib
import io
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from stats_core import cli

from harness import (
    ROOT,
    command_line,
    duration,
    in_a_new_process,
    markdown,
    peak_megabytes,
    publish,
    setting,
)

PAGE = "reading.md"
LARGE = {"a million rows of 2 columns": (10**6, 1), "200,000 rows of 40 columns": (200_000, 39)}


def ordinary(count: int) -> str:
    sys.path.append(str(ROOT / "tests"))
    from ordinary_tables import LAYOUTS, SCALES, outcomes

    rows = []
    for layout in LAYOUTS:
        found = sum((outcomes(scale, layout, count) for scale in SCALES), Counter[str]())
        total = sum(found.values())
        rows.append([layout, f"{total:,}", f"{100 * found['asked'] / total:.2f}%", found["lost"]])
    return markdown(["layout", "tables", "drew a question", "lost a row or a column"], rows)


def write_large(path: Path, rows: int, columns: int) -> None:
    generator = random.Random(1)
    with path.open("w") as file:
        print("g", *(f"v{i}" for i in range(columns)), sep=",", file=file)
        for _ in range(rows):
            values = (f"{generator.gauss(10, 1):.6f}" for _ in range(columns))
            print(generator.choice(["ash", "beech", "cedar"]), *values, sep=",", file=file)


def command_cost(path: Path) -> list[str]:
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        if cli.main([str(path), "--group", "g", "--value", "v0"]):
            raise SystemExit("The command failed.")
    return [duration(time.perf_counter() - start), f"{peak_megabytes():.0f} MB"]


def large() -> str:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, shape in LARGE.items():
            write_large(path := Path(folder, "data.csv"), *shape)
            rows.append([name, *in_a_new_process(command_cost, path)])
    return (
        f"{markdown(['the command on a CSV file of', 'time', 'peak memory'], rows)}\n\n{setting()}"
    )


def main() -> None:
    flags = command_line(__doc__).parse_args()
    publish(PAGE, "large", large(), flags.write)
    publish(PAGE, "ordinary", ordinary(500), flags.write)


if __name__ == "__main__":
    main()
