"""Simulate the Type I error rates of the stratified tests and of logistic regression."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import stats_core as sc

from harness import command_line, markdown, publish, rate_cells

PAGE, RUNS, ALPHA = "evidence.md", 2000, 0.05


def cases(
    generator: random.Random, sizes: Sequence[int], strata: int
) -> list[tuple[int, int, float]]:
    """Return each case's group, stratum and effect of that stratum. `sizes` are those in each."""
    effects = [generator.gauss(0, 0.7) if strata > 1 else 0.0 for _ in range(strata)]
    groups = [group for group, size in enumerate(sizes) for _ in range(size)]
    return [(group, stratum, effect) for stratum, effect in enumerate(effects) for group in groups]


def binary(
    generator: random.Random, sizes: Sequence[int], strata: int, risk: float, is_logistic: bool
) -> sc.Result:
    groups, blocks, effects = zip(*cases(generator, sizes, strata))
    ages = [generator.gauss(0, 1) if is_logistic else 0.0 for _ in groups]
    odds = [risk / (1 - risk) * math.exp(effect + age / 2) for effect, age in zip(effects, ages)]
    outcomes = [int(generator.random() < each / (1 + each)) for each in odds]
    if not is_logistic:
        return sc.cochran_mantel_haenszel(outcomes, groups, blocks=blocks)
    sites = {"site": blocks} if strata > 1 else None
    return sc.logistic_model(outcomes, {"arm": groups}, blocks=sites, covariates={"age": ages})


def survival(
    generator: random.Random, sizes: Sequence[int], strata: int, censored: float
) -> sc.Result:
    groups, blocks, effects = zip(*cases(generator, sizes, strata))
    due = [generator.expovariate((1 - censored) * math.exp(effect)) for effect in effects]
    last_seen = [generator.expovariate(censored) for _ in due]
    events = [a < b for a, b in zip(due, last_seen)]
    return sc.log_rank_test(list(map(min, due, last_seen)), groups, events=events, blocks=blocks)


BINARY = [
    ((50, 50), 4, 0.3), ((50, 50), 4, 0.01), ((10, 90), 4, 0.01), ((10, 90), 4, 0.05),
    ((10, 10), 1, 0.3), ((30, 30), 1, 0.05), ((8, 300), 1, 0.3), ((10, 10, 80), 2, 0.03),
    ((1, 1), 30, 0.4), ((2, 2), 25, 0.3), ((10, 10), 10, 0.3),
]  # fmt: skip
SURVIVAL = [
    ((50, 50), 1, 0.2), ((50, 50), 1, 0.9), ((10, 10), 1, 0.2), ((10, 10), 1, 0.8),
    ((10, 90), 1, 0.2), ((10, 90), 1, 0.9), ((5, 100), 1, 0.2), ((7, 100), 1, 0.01),
    ((10,) * 5, 1, 0.2), ((20,) * 5, 1, 0.2), ((30,) * 5, 1, 0.2),
    ((1, 1), 30, 0.5), ((3, 3), 20, 0.8),
]  # fmt: skip
SCENARIOS = [
    *(("`cochran_mantel_haenszel`", partial(binary, is_logistic=False), each) for each in BINARY),
    *(("`logistic_model`", partial(binary, is_logistic=True), each) for each in BINARY),
    *(("`log_rank_test`", survival, each) for each in SURVIVAL),
]


def row_of(
    scenario: tuple[str, Callable[..., sc.Result], tuple[Sequence[int], int, float]],
) -> list[object]:
    name, trial, (sizes, strata, rate) = scenario
    generator, outcomes = random.Random(repr((name, sizes, strata, rate))), []
    for _ in range(RUNS):
        try:
            result = trial(generator, sizes, strata, rate)
        except sc.UndefinedError:
            continue
        is_noted = any("p can be too small" in note for note in result.notes)
        outcomes.append((result.pvalue <= ALPHA, is_noted))
    design = ", ".join(map(str, sizes)), strata, f"{rate:.0%}"
    return [name, *design, f"{100 * (1 - len(outcomes) / RUNS):.1f}", *rate_cells(outcomes)]


def main() -> None:
    flags = command_line(__doc__).parse_args()
    header = ["test", "groups in each stratum", "strata", "risk, or censored", "refused"]
    header += ["rejected", "with a note", "rejected without a note"]
    with ProcessPoolExecutor() as pool:
        publish(PAGE, "adjusted", markdown(header, pool.map(row_of, SCENARIOS)), flags.write)


if __name__ == "__main__":
    main()
