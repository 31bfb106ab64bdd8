"""Simulate the Type I error rates of `mixed_model`, how often it converges, and its notes."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import stats_core as sc

from harness import command_line, markdown, publish, rate_cells

PAGE, RUNS, ALPHA = "evidence.md", 1000, 0.05
Trial = Callable[[random.Random], sc.MixedModelResult]


def with_drop_outs(
    generator: random.Random, sizes: Sequence[int], visits: int, sds: Sequence[float] = (1, 1)
) -> sc.MixedModelResult:
    """Values follow a random walk. The higher the last one, the likelier a subject is to leave."""
    rows = []
    arms = [arm for arm, size in enumerate(sizes) for _ in range(size)]
    for subject, arm in enumerate(arms):
        before = level = generator.gauss(0, 1)
        for visit in range(visits):
            level = 0.8 * level + generator.gauss(0, sds[arm] * (0.6 + 0.1 * visit))
            rows.append((level, arm, visit, before, subject))
            if generator.random() < 0.7 / (visits - 1) / (1 + math.exp(-2 * level)):
                break
    y, arm_of_row, week, baseline, subjects = zip(*rows)
    factors = {"arm": arm_of_row, "week": week}
    return sc.mixed_model(y, factors, covariates={"before": baseline}, subjects=subjects)


def in_clusters(
    generator: random.Random,
    counts: Sequence[int],
    sizes: Sequence[int] = (4,),
    sds: Sequence[float] = (0.65, 0.65),
    varying: float = 0,
) -> sc.MixedModelResult:
    """Arms are given to clusters and doses to rows. A tenth of the rows is lost."""
    rows = []
    arms = [arm for arm, count in enumerate(counts) for _ in range(count)]
    for cluster, arm in enumerate(arms):
        level = generator.gauss(0, sds[arm])
        at_dose = [generator.gauss(level, varying) for _ in range(2)]
        for row in range(generator.choice(sizes)):
            if generator.random() > 0.1:
                rows.append((generator.gauss(at_dose[row % 2], 1), arm, row % 2, cluster))
    y, arm_of_row, dose, clusters = zip(*rows)
    return sc.mixed_model(y, {"arm": arm_of_row, "dose": dose}, clusters=clusters)


class Scenario(NamedTuple):
    name: str
    trial: Trial
    terms: Sequence[str]


def drop_outs(n: int, visits: int) -> Scenario:
    trial = partial(with_drop_outs, sizes=(n // 2, n // 2), visits=visits)
    return Scenario(f"{n} subjects, {visits} visits", trial, ["arm", "arm × week"])


def clusters(n: int, sizes: Sequence[int]) -> Scenario:
    trial = partial(in_clusters, counts=(n // 2, n // 2), sizes=sizes)
    size = f"{min(sizes)} to {max(sizes)}" if sizes[1:] else sizes[0]
    return Scenario(f"{n} clusters of {size}", trial, ["arm", "dose"])


DROP_OUTS = [
    *(drop_outs(n, 6) for n in (20, 50)),
    *(drop_outs(n, 4) for n in (12, 20, 30, 50, 200)),
    Scenario(
        "15 and 45 subjects, 4 visits, sds 2 and 1",
        partial(with_drop_outs, sizes=(15, 45), visits=4, sds=(2, 1)),
        ["arm", "arm × week"],
    ),
]
CLUSTERS = [
    *(clusters(n, sizes) for sizes in [(4,), (2, 4, 8, 40)] for n in (6, 12, 50)),
    clusters(200, (4,)),
    Scenario(
        "5 and 15 clusters of 4, their sds 2 and 0.65",
        partial(in_clusters, counts=(5, 15), sds=(2, 0.65)),
        ["arm"],
    ),
    *(
        Scenario(
            f"20 clusters of 20, the dose's effect varies with sd {sd}",
            partial(in_clusters, counts=(10, 10), sizes=(20,), varying=sd / math.sqrt(2)),
            ["dose"],
        )
        for sd in (0.3, 0.7)
    ),
]


def rows_of(scenario: Scenario) -> list[list[str]]:
    generator, fits = random.Random(scenario.name), []
    for _ in range(RUNS):
        try:
            result = scenario.trial(generator)
        except sc.UndefinedError:
            continue
        pvalues = {term.name: term.pvalue for term in result.terms}
        fits.append((pvalues, any("Type I error" in note for note in result.notes)))
    converged = f"{100 * len(fits) / RUNS:.1f}"
    return [
        [
            scenario.name,
            converged,
            term,
            *rate_cells([(p[term] <= ALPHA, noted) for p, noted in fits]),
        ]
        for term in scenario.terms
    ]


def main() -> None:
    flags = command_line(__doc__).parse_args()
    header = ["design", "converged", "term", "rejected", "with a note", "rejected without a note"]
    with ProcessPoolExecutor() as pool:
        for name, scenarios in (("drop-outs", DROP_OUTS), ("random-intercept", CLUSTERS)):
            rows = [row for rows in pool.map(rows_of, scenarios) for row in rows]
            publish(PAGE, name, markdown(header, rows), flags.write)


if __name__ == "__main__":
    main()
