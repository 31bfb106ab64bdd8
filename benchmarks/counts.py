"""Time the exact tests on counts: Fisher's beside R's fisher.test, and a billion trials."""

from __future__ import annotations

import math
import random
import resource
import shutil
import subprocess
import time

from exact import MEMORY_CAP, PAGE

import stats_core as sc

from harness import (
    Samples,
    command_line,
    duration,
    in_a_new_process,
    markdown,
    peak_megabytes,
    publish,
    race,
)

DESIGNS = ((2, 5, 500), (3, 3, 200), (4, 4, 50))
IN_R = """
m <- matrix(c({cells}), nrow = {rows}, byrow = TRUE)
seconds <- system.time(p <- fisher.test(m, workspace = 2e7)$p.value)[["elapsed"]]
cat(sprintf("%.17g", c(p, seconds)))
"""
QUARTER = 250_000_000
BILLIONS = {
    "`binomial_test`": lambda x: sc.binomial_test(QUARTER + x, 4 * QUARTER, p=0.25),
    "`mcnemar`": lambda x: sc.mcnemar([[0, 2 * QUARTER + x], [2 * QUARTER - x, 0]]),
    "`fisher_exact_test`": lambda x: sc.fisher_exact_test([[QUARTER + x, QUARTER], [QUARTER] * 2]),
}


def drawn(rows: int, columns: int, n: int) -> Samples:
    """Nearly equal margins allow the most tables."""
    cells = random.Random(1).choices(range(rows * columns), k=n)
    return [[cells.count(i * columns + j) for j in range(columns)] for i in range(rows)]


def run_under_a_cap(table: Samples) -> tuple[float, float, float]:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    start = time.perf_counter()
    return sc.fisher_exact_test(table).pvalue, time.perf_counter() - start, peak_megabytes()


def time_in_r(table: Samples, our_p: float) -> str:
    if not shutil.which("Rscript"):
        return "not installed"
    program = IN_R.format(cells=",".join(str(x) for row in table for x in row), rows=len(table))
    done = subprocess.run(
        ["Rscript", "-"], input=program, capture_output=True, text=True, check=True
    )
    their_p, seconds = map(float, done.stdout.split())
    if not math.isclose(our_p, their_p, rel_tol=1e-6):
        raise SystemExit(f"R gives {their_p}, and we give {our_p}")
    return duration(seconds)


def beside_r() -> str:
    lines = []
    for rows, columns, n in DESIGNS:
        table = drawn(rows, columns, n)
        p, seconds, megabytes = in_a_new_process(run_under_a_cap, table)
        ours = f"{duration(seconds)}, {megabytes:.0f} MB"
        lines.append([f"{rows} × {columns}, N = {n}", ours, time_in_r(table, p)])
    return markdown(["table", "`fisher_exact_test`", "R's `fisher.test`"], lines)


def on_a_billion() -> str:
    seconds = race(lambda generator: generator.randrange(10_000, 60_000), list(BILLIONS.values()))
    return markdown(["", *BILLIONS], [["a billion trials", *map(duration, seconds)]])


def main() -> None:
    flags = command_line(__doc__).parse_args()
    publish(PAGE, "counts", f"{beside_r()}\n\n{on_a_billion()}", flags.write)


if __name__ == "__main__":
    main()
