"""Measure the reader: questions on ordinary tables, and time and memory on large files."""

from __future__ import annotations

import compileall
import math
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness import (
    ROOT,
    command_line,
    duration,
    markdown,
    process_cost,
    publish,
    setting,
    times,
)

LARGE = {"a million rows of 2 columns": (10**6, 1), "200,000 rows of 40 columns": (200_000, 39)}
OURS = """
import contextlib, io, json, sys
from stats_core import cli
with contextlib.redirect_stdout(io.StringIO()) as printed:
    cli.main([sys.argv[1], "--group", "g", "--value", "v0", "--json"])
print(json.loads(printed.getvalue())["omnibus"]["pvalue"])
"""
THEIRS = """
import sys, warnings, pandas
from scipy import stats
warnings.simplefilter("ignore")
grouped = pandas.read_csv(sys.argv[1], usecols=["g", "v0"]).groupby("g", sort=False)["v0"]
grouped.describe()
groups = [values.to_numpy() for _, values in grouped]
stats.tukey_hsd(*groups, equal_var=False).confidence_interval()
stats.levene(*groups), [stats.shapiro(values) for values in groups]
print(stats.f_oneway(*groups, equal_var=False).pvalue)
"""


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


def large() -> str:
    rows = []
    compileall.compile_dir(ROOT / "stats_core", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        for name, shape in LARGE.items():
            write_large(path := Path(folder, "data.csv"), *shape)
            runs = [[process_cost(program, path) for program in (OURS, THEIRS)] for _ in range(5)]
            ours, theirs = (sorted(costs)[2] for costs in zip(*runs))
            if not math.isclose(ours[2], theirs[2], rel_tol=1e-6):
                raise SystemExit(f"{name}: p = {ours[2]} is not {theirs[2]}")
            costs = (f"{duration(seconds)}, {peak:.0f} MB" for seconds, peak, _ in (ours, theirs))
            rows.append([name, *costs, times(theirs[0] / ours[0])])
    header = ["a CSV file of", "the command", "pandas and SciPy", "peer ÷ ours"]
    return f"{markdown(header, rows)}\n\n{setting('pandas', 'scipy')}"


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--only", choices=["large", "ordinary"], help="make just this table")
    flags = parser.parse_args()
    if flags.only != "ordinary":
        publish("performance.md", "large", large(), flags.write)
    if flags.only != "large":
        publish("layouts.md", "ordinary", ordinary(500), flags.write)


if __name__ == "__main__":
    main()
