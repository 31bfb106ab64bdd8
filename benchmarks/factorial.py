"""Simulate the Type I error rates of `factorial_anova`, and how often a note warns of them."""

import random
from collections.abc import Callable, Sequence
from functools import partial

import stats_core as sc

from harness import command_line, markdown, publish, rate_cells

PAGE, RUNS, ALPHA = "evidence.md", 4000, 0.05
Trial = Callable[[random.Random], sc.FactorialAnovaResult]


def cases(sizes: Sequence[int]) -> list[int]:
    return [group for group, n in enumerate(sizes) for _ in range(n)]


def ancova(generator: random.Random, sizes: Sequence[int], sds: Sequence[float]) -> object:
    groups = cases(sizes)
    x = [generator.gauss(0, 1) for _ in groups]
    y = [generator.gauss(before, sds[group]) for before, group in zip(x, groups)]
    return sc.factorial_anova(y, {"arm": groups}, covariates={"x": x})


def crossed(generator: random.Random, sizes: Sequence[int], sds: Sequence[float]) -> object:
    cells = cases(sizes)
    y = [generator.gauss(0, sds[cell]) for cell in cells]
    return sc.factorial_anova(y, {"arm": [c // 2 for c in cells], "sex": [c % 2 for c in cells]})


def in_blocks(generator: random.Random, blocks: int, sds: Sequence[float]) -> object:
    arms, places = zip(*((arm, block) for arm in range(len(sds)) for block in range(blocks)))
    y = [generator.gauss(block, sds[arm]) for arm, block in zip(arms, places)]
    return sc.factorial_anova(y, {"arm": arms}, blocks={"block": places})


def over_time(
    generator: random.Random,
    sizes: Sequence[int],
    sds: Sequence[float] = (1, 1, 1),
    growth: float = 0,
    correction: str = "greenhouse-geisser",
) -> object:
    """Five visits. Each subject has its own rate of `growth`, which breaks sphericity."""
    rows = []
    for subject, arm in enumerate(cases(sizes)):
        level, rate = generator.gauss(0, 1), generator.gauss(0, growth)
        for week in range(5):
            rows.append((sds[arm] * generator.gauss(level + rate * week, 1), arm, week, subject))
    y, arms, weeks, subjects = zip(*rows)
    factors = {"arm": arms, "week": weeks}
    return sc.factorial_anova(y, factors, subjects=subjects, correction=correction)


EVEN, UNEVEN = (10, 10, 10), (6, 10, 20)
SCENARIOS = [
    *(
        (f"ANCOVA, sizes {sizes}, sds {sds}", partial(ancova, sizes=sizes, sds=sds), "arm")
        for sizes, sds in [
            (EVEN, (1, 1, 1)),
            (UNEVEN, (1, 1, 1)),
            (EVEN, (1, 1, 2)),
            (EVEN, (1, 1, 4)),
            (UNEVEN, (1, 1, 2)),
            (UNEVEN, (1.5, 1, 1)),
            (UNEVEN, (3, 1, 1)),
            ((30, 50, 100), (1.5, 1, 1)),
        ]
    ),
    *(
        (f"2 × 2, sizes {sizes}, sds {sds}", partial(crossed, sizes=sizes, sds=sds), "arm × sex")
        for sizes, sds in [
            ((8, 8, 8, 8), (1, 1, 1, 1)),
            ((8, 8, 8, 8), (1, 1, 1, 3)),
            ((5, 15, 15, 15), (2, 1, 1, 1)),
        ]
    ),
    *(
        (f"6 blocks, sds {sds}", partial(in_blocks, blocks=6, sds=sds), "arm")
        for sds in [(1, 1, 1, 1), (1, 1, 1, 4)]
    ),
    *(
        (f"mixed, sizes {sizes}, sds {sds}", partial(over_time, sizes=sizes, sds=sds), "arm × week")
        for sizes, sds in [(EVEN, (1, 1, 1)), (EVEN, (1, 1, 3)), (UNEVEN, (2, 1, 1))]
    ),
    *(
        (
            f"mixed, growth {growth}, {correction}",
            partial(over_time, sizes=EVEN, growth=growth, correction=correction),
            "arm × week",
        )
        for growth, correction in [
            (1.5, "greenhouse-geisser"),
            (1.5, "huynh-feldt"),
            (0, "none"),
            (0.5, "none"),
            (1.5, "none"),
        ]
    ),
]


def row(name: str, trial: Trial, term: str) -> list[str]:
    generator, outcomes = random.Random(name), []
    for _ in range(RUNS):
        result = trial(generator)
        (p,) = (found.pvalue for found in result.terms if found.name == term)
        outcomes.append((p <= ALPHA, bool(result.notes)))
    return [name, term, *rate_cells(outcomes)]


def main() -> None:
    flags = command_line(__doc__).parse_args()
    header = ["design", "term", "rejected", "with a note", "rejected without a note"]
    table = markdown(header, [row(*scenario) for scenario in SCENARIOS])
    publish(PAGE, "factorial", table, flags.write)


if __name__ == "__main__":
    main()
