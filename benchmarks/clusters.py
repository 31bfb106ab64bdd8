"""Simulate the Type I error rates of `clustered_t_test` and of the ratio of quantiles."""

import math
import random
from collections.abc import Callable, Iterable
from functools import partial
from statistics import NormalDist

import stats_core as sc

from harness import command_line, markdown, publish, rate_cells

PAGE, RUNS, ALPHA = "evidence.md", 4000, 0.05
CORRELATION = 0.3  # of two cases in one cluster, before any rounding to 0 and 1
COUNTS = (6, 10, 20, 50, 200)
SIZES: dict[str, Callable[[int], int]] = {
    "equal": lambda position: 8,
    "very unequal": lambda position: (40, 2, 2, 3, 8)[position % 5],
}
OUTCOMES: dict[str, Callable[[float], float]] = {
    "normal": lambda z: z,
    "binary, 50%": lambda z: int(z > 0),
    "binary, 10%": lambda z: int(z > NormalDist().inv_cdf(0.9)),
}


def sample(generator: random.Random, clusters: list[int], outcome: Callable) -> list[float]:
    effects = {cluster: generator.gauss(0, CORRELATION**0.5) for cluster in dict.fromkeys(clusters)}
    return [outcome(generator.gauss(effects[c], (1 - CORRELATION) ** 0.5)) for c in clusters]


def clustered(generator: random.Random, design: str, count: int, sizes: str, kind: str) -> object:
    """Independent groups share the clusters out. Matched conditions both have them all."""
    cases = [cluster for cluster in range(count) for _ in range(SIZES[sizes](cluster // 2))]
    if design == "matched":
        pair = [sample(generator, cases, OUTCOMES[kind]) for _ in range(2)]
        return sc.clustered_t_test(sc.Matched(pair), clusters=cases, confidence=None)
    halves = [[cluster for cluster in cases if cluster % 2 == side] for side in (0, 1)]
    x, y = (sample(generator, half, OUTCOMES[kind]) for half in halves)
    return sc.clustered_t_test(x, y, clusters=halves, confidence=None)


def rejection_cell(results: Iterable[sc.Result]) -> str:
    rejected, _, silent = rate_cells([(r.pvalue <= ALPHA, bool(r.notes)) for r in results])
    return rejected if rejected == silent else f"{rejected} ({silent})"


def cluster_table() -> str:
    rows = []
    for design in ("independent", "matched"):
        for sizes in SIZES:
            for kind in OUTCOMES:
                generator, cells = random.Random(f"{design} {sizes} {kind}"), []
                for count in COUNTS:
                    results = (
                        clustered(generator, design, count, sizes, kind) for _ in range(RUNS)
                    )
                    cells.append(rejection_cell(results))
                rows.append([design, sizes, kind, *cells])
    return markdown(["design", "sizes", "outcome", *(f"{n} clusters" for n in COUNTS)], rows)


def rare_table() -> str:
    """One arm has five times as many clusters as the other."""
    rows = []
    for rate in (0.02, 0.05, 0.1, 0.3):
        generator, cells, cut = random.Random(rate), [], NormalDist().inv_cdf(1 - rate)
        for count in (8, 20, 50, 100):
            arms = [
                [f"{arm} {cluster}" for cluster in range(clusters) for _ in range(5)]
                for arm, clusters in (("a", count), ("b", 5 * count))
            ]
            results = (
                sc.clustered_t_test(
                    *(sample(generator, arm, lambda z, cut=cut: int(z > cut)) for arm in arms),
                    clusters=arms,
                    confidence=None,
                )
                for _ in range(RUNS)
            )
            cells.append(rejection_cell(results))
        rows.append([f"{rate:.0%}", *cells])
    return markdown(["events", *(f"{n} and {5 * n} clusters" for n in (8, 20, 50, 100))], rows)


def latencies(generator: random.Random, n: int, sigma: float, q: float, step: float) -> list[float]:
    """Return lognormal values whose quantile q is 100, rounded up to a step if there is one."""
    center = math.log(100) - sigma * NormalDist().inv_cdf(q)
    values = [generator.lognormvariate(center, sigma) for _ in range(n)]
    return [step * math.ceil(value / step + 0.5) for value in values] if step else values


SHAPES = {
    "alike": (0.5, 0.5, 0),
    "unlike shapes": (0.2, 1, 0),
    "ties, steps of 2%": (0.5, 0.5, 2),
    "ties, steps of 20%": (0.5, 0.5, 20),
}


def quantile_table() -> str:
    rows = []
    for q in (0.5, 0.9, 0.95, 0.99):
        for beyond in (3, 10, 50):
            n, cells = round(beyond / (1 - q)), []
            for name, (*sigmas, step) in SHAPES.items():
                generator = random.Random(f"{q} {n} {name}")
                draw = partial(latencies, generator, n, q=q, step=step)
                tests = (
                    sc.ratio_test(*map(draw, sigmas), method="quantile", q=q, confidence=None)
                    for _ in range(RUNS // 2)
                )
                cells.append(rate_cells([(test.pvalue <= ALPHA, False) for test in tests])[0])
            rows.append([q, f"{n:,}", *cells])
    return markdown(["q", "values in each", *SHAPES], rows)


def main() -> None:
    tables = {"clusters": cluster_table, "rare-events": rare_table, "quantiles": quantile_table}
    parser = command_line(__doc__)
    parser.add_argument("--only", choices=tables, help="make just this table")
    flags = parser.parse_args()
    for name in [flags.only] if flags.only else tables:
        publish(PAGE, name, tables[name](), flags.write)


if __name__ == "__main__":
    main()
