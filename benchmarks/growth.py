"""Measure how time and peak memory grow with the values and the groups, on awkward input too."""

from __future__ import annotations

import random
import time
import tracemalloc
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import stats_core as sc

from harness import (
    Samples,
    command_line,
    duration,
    in_a_new_process,
    markdown,
    normal_groups,
    peak_megabytes,
    publish,
    setting,
)

PAGE = "performance.md"
SIZES = (10**4, 10**5, 10**6)
BY_VALUES = [
    *(sc.fisher_anova, sc.welch_anova, sc.wilcox_anova, sc.kruskal_wallis, sc.mann_whitney),
    *(sc.mood_median, sc.hodges_lehmann, sc.levene, sc.fligner_killeen, sc.shapiro_wilk),
    *(sc.dunn, sc.compare),
]
BY_GROUPS = [
    *(sc.welch_anova, sc.kruskal_wallis, sc.levene, sc.pairwise_t, sc.tukey_hsd, sc.games_howell),
    *(sc.conover_iman, sc.dunn, sc.nemenyi, sc.steel_dwass, sc.pairwise_mann_whitney),
    sc.pairwise_mood_median,
]
SHAPES: dict[str, Callable[[Samples], Samples]] = {
    "random": lambda groups: groups,
    "sorted": lambda groups: [sorted(group) for group in groups],
    "reversed": lambda groups: [sorted(group, reverse=True) for group in groups],
    "constant": lambda groups: [[0.1] * len(group) for group in groups],
    "two-valued": lambda groups: [[float(v > 10) for v in group] for group in groups],
    "one missing": lambda groups: [[*groups[0][1:], None], groups[1]],
}


def seconds(call: Callable[[], object]) -> float:
    """The best of three runs, or one run of a slow call."""
    best = float("inf")
    for _ in range(3):
        start = time.perf_counter()
        call()
        best = min(best, time.perf_counter() - start)
        if best > 2:
            break
    return best


def cost(call: Callable[[], object]) -> str:
    """Memory is traced in a run of its own, since tracing is slow. The input is not counted."""
    time_taken = duration(seconds(call))
    tracemalloc.start()
    call()
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return f"{time_taken}, {megabytes:.{2 if megabytes < 1 else 0}f} MB"


def whole(procedure: Any, groups: Any) -> None:
    """Run a procedure with all that a user would ask of it."""
    result = procedure([*groups[0], *groups[1]] if procedure is sc.shapiro_wilk else groups)
    if isinstance(result, sc.PosthocResult):
        result.letters()


def rows(procedures: Iterable[Any], inputs: list[Any], measure: Any = cost) -> list[list[str]]:
    return [
        [f"`{p.__name__}`", *(measure(partial(whole, p, data)) for data in inputs)]
        for p in procedures
    ]


def by_values() -> str:
    inputs = [normal_groups(random.Random(1), 2, n // 2) for n in SIZES]
    table = rows(BY_VALUES, inputs)
    counts = [[{v: n // 100 + i * v for v in range(50)} for i in range(2)] for n in SIZES]
    on_counts = (
        cost(lambda c=c: sc.compare(sc.Groups.from_counts(c), method="ranks")) for c in counts
    )
    table.append(["`compare` on counts of 50 distinct values", *on_counts])
    return markdown(["two groups", *(f"{n:,} values" for n in SIZES)], table)


def streaming() -> str:
    sizes = (10**5, 10**7)
    cells = [cost(lambda n=n: sc.Summary.of(i / 7 for i in range(n))) for n in sizes]
    return markdown(
        ["", *(f"{n:,} values" for n in sizes)], [["`Summary.of` on a generator", *cells]]
    )


def resident_cost(call: Callable[[], object]) -> str:
    """Time one run, and see how far it raises the process's peak memory."""
    before, start = peak_megabytes(), time.perf_counter()
    call()
    return f"{duration(time.perf_counter() - start)}, {peak_megabytes() - before:.0f} MB"


def cost_in_a_new_process(call: Callable[[], object]) -> str:
    """For calls that tracing would slow down to many minutes."""
    return in_a_new_process(resident_cost, call)


def by_groups() -> str:
    *small, large = (normal_groups(random.Random(1), k, 20) for k in (5, 50, 500))
    table = zip(rows(BY_GROUPS, small), rows(BY_GROUPS, [large], cost_in_a_new_process))
    header = ["groups of 20", "5 (10 pairs)", "50 (1,225 pairs)", "500 (124,750 pairs)"]
    return f"{markdown(header, [[*row, last] for row, (_, last) in table])}\n\n{setting()}"


def by_shapes() -> str:
    million = normal_groups(random.Random(1), 2, 500_000)
    inputs = [shape(million) for shape in SHAPES.values()]
    procedures = sc.fisher_anova, sc.kruskal_wallis, sc.hodges_lehmann
    table = rows(procedures, inputs, lambda call: duration(seconds(call)))
    return markdown(["a million values", *SHAPES], table)


def main() -> None:
    tables = {"shapes": by_shapes, "streaming": streaming, "values": by_values, "groups": by_groups}
    parser = command_line(__doc__)
    parser.add_argument("--only", choices=tables, help="make just this table")
    flags = parser.parse_args()
    for name in [flags.only] if flags.only else tables:
        publish("large-data.md" if name == "streaming" else PAGE, name, tables[name](), flags.write)


if __name__ == "__main__":
    main()
