"""Run the largest matched designs that the limit on exact tests lets through."""

from __future__ import annotations

import random
import resource
import time

from exact import MEMORY_CAP, PAGE, Started

import stats_core as sc
from stats_core.procedures.exact.budget import Progress

from harness import command_line, duration, in_a_new_process, markdown, peak_megabytes, publish

SCALES = {"untied": 10**9, "five-point scale": 5}


def run(k: int, n: int, scale: int, progress: Progress = None) -> None:
    generator = random.Random(1)
    subjects = [generator.choices(range(scale), k=k) for _ in range(n)]
    test = sc.wilcoxon_signed_rank if k == 2 else sc.friedman
    test(dict(enumerate(zip(*subjects))), method="exact", progress=progress)


def is_accepted(k: int, n: int, scale: int) -> bool:
    def cancel(done: int, total: int) -> None:
        raise Started

    try:
        run(k, n, scale, cancel)
    except sc.LimitError:
        return False
    except Started:
        pass
    return True


def largest_accepted(k: int, scale: int) -> int:
    """Add subjects, in steps of about 5%, until the first refusal."""
    n = 2
    while is_accepted(k, larger := n + max(1, n // 20), scale):
        n = larger
    return n


def run_under_a_cap(k: int, n: int, scale: int) -> tuple[float, float]:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    start = time.perf_counter()
    run(k, n, scale)
    return time.perf_counter() - start, peak_megabytes()


def cell(k: int, scale: int) -> str:
    n = largest_accepted(k, scale)
    seconds, megabytes = in_a_new_process(run_under_a_cap, k, n, scale)
    print(k, n, seconds, flush=True)
    return f"**{n:,}** ({duration(seconds)}, {megabytes:.0f} MB)"


def main() -> None:
    flags = command_line(__doc__).parse_args()
    designs = {"signed rank": 2} | {f"Friedman, {k} conditions": k for k in (3, 4, 5)}
    rows = [[name, *(cell(k, s) for s in SCALES.values())] for name, k in designs.items()]
    publish(PAGE, "matched", markdown(["test", *SCALES], rows), flags.write)


if __name__ == "__main__":
    main()
