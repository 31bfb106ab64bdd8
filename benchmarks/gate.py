"""Measure the gate: its errors and power, on simulated and real timings, and its speed."""

from __future__ import annotations

import compileall
import json
import math
import random
import re
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain
from pathlib import Path
from statistics import NormalDist
from typing import Any, NamedTuple

import stats_core as sc
from stats_core.analysis.groups import holder_of
from stats_core.data.clusters import read_clustered

from harness import ROOT, command_line, duration, markdown, process_cost, publish, setting, times

THRESHOLD, RUNS = 0.03, 15
METHODS = ("ranks", "geometric", "means")
Suite = dict[object, dict[str, list[float]]]

NUMBERS = random.Random(0).sample(range(10**6), 5000)
TEXT = json.dumps(NUMBERS)
FUNCTIONS: list[Callable[[], object]] = [
    lambda: sorted(NUMBERS),
    lambda: json.loads(TEXT),
    lambda: json.dumps(NUMBERS),
    lambda: re.findall(r"\d+5\b", TEXT),
    lambda: {n: n for n in NUMBERS},
    lambda: sum(n * n for n in NUMBERS),
    lambda: "".join(map(str, NUMBERS)),
    lambda: [word.strip() for word in TEXT.split(",")],
    lambda: statistics.pvariance(NUMBERS),
    lambda: pow(3, 7**300, 11**300),
]

OURS = """
import contextlib, io, sys
from stats_core import cli
with contextlib.redirect_stdout(io.StringIO()):
    print(cli.main([*sys.argv[1:], "--fail-above", "3%"]), file=sys.__stdout__)
"""
THEIRS = """
import collections, sys
from scipy.stats import mannwhitneyu
old, new = collections.defaultdict(list), collections.defaultdict(list)
for runs, path in zip((old, new), sys.argv[1:]):
    for name, _, value, _ in map(str.split, open(path)):
        runs[name].append(float(value))
print(min(mannwhitneyu(old[name], new[name]).pvalue for name in old))
"""


def noisy_runs(generator: random.Random, center: float, count: int = RUNS) -> list[float]:
    def one_run() -> float:
        outlier = generator.uniform(1, 1.5) if generator.random() < 0.05 else 1
        return center * generator.lognormvariate(0, 0.02) * outlier

    return [one_run() for _ in range(count)]


def simulated(suites: int) -> str:
    """In each scenario, the first benchmark changes by one factor and the others by another."""
    limit = 1 + THRESHOLD
    scenarios: dict[str, tuple[float, float, Callable[[list[Any]], bool]]] = {
        "false alarm: nothing changed": (1, 1, lambda found: "regression" in found),
        "false alarm: all on the threshold": (limit, limit, lambda found: "regression" in found),
        "caught: one is 10% slower": (1.10, 1, lambda found: found[0] == "regression"),
        "caught: one is 6% slower": (1.06, 1, lambda found: found[0] == "regression"),
        "wrongly within: one is 5% slower": (1.05, 1, lambda found: found[0] == "within"),
        "rightly within: one is unchanged": (1, 1, lambda found: found[0] == "within"),
    }

    @cache
    def verdicts(method: str, first: float, others: float) -> list[list[Any]]:
        generator, found = random.Random(1), []
        for _ in range(suites):
            suite = {
                i: {"old": noisy_runs(generator, 100), "new": noisy_runs(generator, 100 * factor)}
                for i, factor in enumerate([first] + [others] * 29)
            }
            table = sc.compare_changes(suite, method=method, fail_above=THRESHOLD)
            found.append([row.verdict for row in table.rows])
        return found

    def percent(outcomes: Iterable[bool]) -> str:
        return f"{100 * statistics.fmean(outcomes):.1f}"

    rows = [
        [name, *(percent(map(counts, verdicts(method, first, others))) for method in METHODS)]
        for name, (first, others, counts) in scenarios.items()
    ]
    on_threshold = (chain(*verdicts(method, limit, limit)) for method in METHODS)
    wrongly_within = (percent(v == "within" for v in found) for found in on_threshold)
    rows.append(["wrongly within: of all rows on the threshold", *wrongly_within])
    return markdown(["", *(f"`{method}`" for method in METHODS)], rows)


class Answers(NamedTuple):
    """How cases are drawn. Clusters of size 1 are independent cases."""

    is_matched: bool
    clusters: int
    size: int
    correlation: float = 0.0  # within a cluster, of the normal values behind the outcomes


def answers(generator: random.Random, design: Answers, loss: float, gain: float) -> Any:
    """Return outcomes whose proportion falls from 80% by exactly this relative loss."""
    clusters = [cluster for cluster in range(design.clusters) for _ in range(design.size)]

    def outcomes(proportion: float) -> list[int]:
        cut = NormalDist().inv_cdf(proportion) if proportion else -math.inf
        shifts = [generator.gauss(0, design.correlation**0.5) for _ in range(design.clusters)]
        within = (1 - design.correlation) ** 0.5
        return [int(generator.gauss(shifts[cluster], within) < cut) for cluster in clusters]

    old = outcomes(0.8)
    if not design.is_matched:
        labels = clusters, [cluster + design.clusters for cluster in clusters]
        return holder_of(read_clustered(old, outcomes(0.8 * (1 - loss)), labels))
    lost, gained = outcomes(loss + gain * 0.2 / 0.8), outcomes(gain)
    new = [1 - lose if was_right else win for was_right, lose, win in zip(old, lost, gained)]
    pairs = sc.Matched([old, new])
    return pairs if design.size == 1 else holder_of(read_clustered(pairs, None, clusters))


def proportions(trials: int) -> str:
    designs = {
        "30 pairs": Answers(True, 30, 1),
        "200 pairs": Answers(True, 200, 1),
        "1,000 pairs": Answers(True, 1000, 1),
        **{
            f"{kind} in {clusters} clusters of {size}, correlation {correlation}": Answers(
                kind == "pairs", clusters, size, correlation
            )
            for kind in ("pairs", "independent cases")
            for clusters, size in ((20, 10), (100, 5))
            for correlation in (0.3, 0.7)
        },
    }
    cases = {"1%": (0.01, 0), "3%": (0.03, 0), "10%": (0.1, 0), "3%, with gains": (0.03, 0.1)}
    rows = []
    for name, design in designs.items():
        generator, cells = random.Random(name), []
        for loss, gain in cases.values():
            if gain and not design.is_matched:
                cells.append("")
                continue
            data = (answers(generator, design, loss, gain) for _ in range(trials))
            tables = (sc.compare_changes(d, method="proportions", fail_below=loss) for d in data)
            found = Counter(table.rows[0].verdict for table in tables)
            cells.append(
                " / ".join(f"{100 * found[v] / trials:.1f}" for v in ("within", "regression"))
            )
        rows.append([name, *cells])
    return markdown(["", *(f"loss {name}" for name in cases)], rows)


def timed_suite(*, is_interleaved: bool) -> Suite:
    sides, functions = ("old", "new"), list(enumerate(FUNCTIONS))
    order = [(side, function) for side in sides for function in functions for _ in range(RUNS)]
    if is_interleaved:
        # The side that runs second gains from the first, so they take turns at that too.
        turns = [sides[::-1] if run % 2 else sides for run in range(RUNS)]
        order = [(side, function) for turn in turns for function in functions for side in turn]
    suite: Suite = {name: {"old": [], "new": []} for name, _ in functions}
    for side, (name, function) in order:
        function()  # or the second side would find the caches warm
        start = time.perf_counter()
        for _ in range(3):
            function()
        suite[name][side].append(time.perf_counter() - start)
    return suite


def real(suites: int) -> str:
    thresholds, rows = (0, THRESHOLD, 0.10), []
    pairs = [[timed_suite(is_interleaved=way) for way in (False, True)] for _ in range(suites)]
    for name, timed in zip(("back to back", "interleaved"), zip(*pairs)):
        failed = [
            sum(
                bool(sc.compare_changes(s, method="ranks", fail_above=limit).regressions)
                for s in timed
            )
            for limit in thresholds
        ]
        slowed = [
            {"old": runs["old"], "new": [1.05 * time for time in runs["new"]]}
            for suite in timed
            for runs in suite.values()
        ]
        table = sc.compare_changes(dict(enumerate(slowed)), method="ranks", fail_above=THRESHOLD)
        within = sum(row.verdict == "within" for row in table.rows)
        counts = [f"{count} of {suites}" for count in failed]
        rows.append([name, *counts, f"{within} of {len(slowed)}"])
    header = [
        "",
        *(f"suites that fail at {limit:.0%}" for limit in thresholds),
        "rows that are within 3%, though made 5% slower",
    ]
    return f"{markdown(header, rows)}\n\n{setting()} It is a shared virtual machine."


def speed() -> str:
    rows, generator = [], random.Random(2)
    compileall.compile_dir(ROOT / "stats_core", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "old.txt"), Path(folder, "new.txt")
        for count in (200, 2000):
            for path in paths:
                lines = (
                    f"BenchmarkCase{i}-8 1000 {value:.0f} ns/op\n"
                    for i in range(count)
                    for value in noisy_runs(generator, 1500, 20)
                )
                path.write_text("".join(lines))
            runs = [[process_cost(program, *paths) for program in (OURS, THEIRS)] for _ in range(5)]
            ours, theirs = (sorted(costs)[2] for costs in zip(*runs))
            cells = (f"{duration(seconds)}, {peak:.0f} MB" for seconds, peak, _ in (ours, theirs))
            rows.append([f"{count:,}", *cells, times(theirs[0] / ours[0])])
    return markdown(["benchmarks", "the command", "a script with SciPy", "peer ÷ ours"], rows)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("tables", nargs="*", help="only these: gate, proportions, drift, suites")
    flags = parser.parse_args()
    tables = {
        "gate": ("evidence.md", lambda: simulated(1000)),
        "proportions": ("evidence.md", lambda: proportions(4000)),
        "drift": ("evidence.md", lambda: real(60)),
        "suites": ("performance.md", speed),
    }
    for name in flags.tables or tables:
        page, measure = tables[name]
        publish(page, name, measure(), flags.write)


if __name__ == "__main__":
    main()
