"""What the benchmark scripts share: timing, tables, and writing them into the docs."""

from __future__ import annotations

import argparse
import platform
import random
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from multiprocessing import get_context
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
Samples = list[list[Any]]


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--write", action="store_true", help="also put the results into docs/")
    return parser


def normal_groups(generator: random.Random, k: int, n: int) -> Samples:
    """Groups about one standard error apart, so that p is ordinary at every size."""
    return [[generator.gauss(10 + i % 3 / n**0.5, 1) for _ in range(n)] for i in range(k)]


def five_point_groups(generator: random.Random, k: int, n: int) -> Samples:
    return [generator.choices(range(1, 6), (1, 2, 3, 2, 1), k=n) for _ in range(k)]


def race(
    make: Callable[[random.Random], Any],
    calls: Sequence[Callable[[Any], object]],
    seconds: float = 2,
) -> list[float]:
    """Return each call's median time. They take turns, on the same batches of fresh input.

    No input is used twice by one call: a processor learns the branches of a repeated sort.
    """
    generator = random.Random(1)
    times: list[list[float]] = [[] for _ in calls]
    batch, deadline = 1, time.perf_counter() + seconds
    while len(times[0]) < 5 or time.perf_counter() < deadline:
        began = time.perf_counter()
        inputs = [make(generator) for _ in range(batch)]
        for call, measured in zip(calls, times):
            start = time.perf_counter()
            for data in inputs:
                call(data)
            measured.append((time.perf_counter() - start) / batch)
        if time.perf_counter() - began < 0.05:
            batch *= 2
            times = [[] for _ in calls]
    return list(map(statistics.median, times))


def peak_megabytes() -> float:
    """Return this process's own peak (Linux). Its ru_maxrss would start from its parent's."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1000


def process_cost(program: str, *paths: Path) -> tuple[float, float, float]:
    """Return the time of a whole process, its peak memory, and the number that it prints."""
    print_peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    start = time.perf_counter()
    printed = subprocess.check_output(
        [sys.executable, "-c", program + print_peak, *paths], text=True
    )
    number, peak = map(float, printed.split())
    return time.perf_counter() - start, peak / 1000, number


def in_a_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    with get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * scale:.3g} {unit}".replace("1e+03", "1000")


def times(ratio: float) -> str:
    return f"{ratio:.0f}×" if ratio >= 9.95 else f"{ratio:.2g}×"


def markdown(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def setting(*packages: str) -> str:
    """Name the processor and the versions that a figure was measured with."""
    processor, info = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    if info.exists() and (model := re.search(r"model name\s*: (.*)", info.read_text())):
        processor = model[1]
    python = f"{platform.python_implementation()} {platform.python_version()}"
    versions = [f"{name} {metadata.version(name)}" for name in packages]
    return f"Measured on {processor}, {platform.system()}, with {', '.join([python, *versions])}."


def publish(page: str, name: str, text: str, write: bool) -> None:
    """Print a result and, if asked, put it between its two markers in a page of the docs."""
    print(f"\n{text}", flush=True)
    if write:
        path, opening, closing = DOCS / page, f"<!-- {name} -->\n", f"<!-- /{name} -->"
        before, _, rest = path.read_text(encoding="utf-8").partition(opening)
        after = rest[rest.index(closing) :]
        path.write_text(f"{before}{opening}{text}\n{after}", encoding="utf-8")


def new_figure(columns: int, height: float) -> tuple[Any, Any]:
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "stats_core", "font.size": 9})
    figure = Figure(figsize=(8.5, height), layout="constrained")
    return figure, figure.subplots(1, columns, sharey=True)


def save_figure(figure: Any, name: str) -> None:
    figure.savefig(DOCS / name, metadata={"Date": None})


def rate_cells(outcomes: Sequence[tuple[bool, bool]]) -> list[str]:
    """Of (rejected, warned) for true null hypotheses, give the percentages that were rejected, that
    had a note, and that were rejected without one. A rate over 7.5% is bold."""
    counts = [
        sum(rejected for rejected, _ in outcomes),
        sum(warned for _, warned in outcomes),
        sum(rejected and not warned for rejected, warned in outcomes),
    ]
    rejected, warned, silent = (100 * count / len(outcomes) for count in counts)
    marked = [f"**{rate:.1f}**" if rate > 7.5 else f"{rate:.1f}" for rate in (rejected, silent)]
    return [marked[0], f"{warned:.0f}", marked[1]]
