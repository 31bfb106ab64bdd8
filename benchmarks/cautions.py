"""Simulate the designs on which results carry a warning, and their neighbours that carry none."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import stats_core as sc

from harness import Samples, command_line, markdown, publish

PAGE, ALPHA = "evidence.md", 0.05
Draw = Callable[[random.Random], Samples]
Procedures = dict[str, Callable[[sc.Groups], Any]]

ON_MEANS: Procedures = {
    "Welch": sc.welch_anova,
    "Games-Howell": partial(sc.games_howell, confidence=None),
    "HAM": sc.hartung_argac_makambi_anova,
    "James 1": partial(sc.james_anova, order=1),
    "James 2": sc.james_anova,
    "Alexander-Govern": sc.alexander_govern_anova,
    "Özdemir-Kurt": sc.ozdemir_kurt_anova,
    "Brown-Forsythe": sc.brown_forsythe_anova,
    "Mehrotra": sc.mehrotra_anova,
    "Box": sc.box_anova,
    "Wilcox": sc.wilcox_anova,
}
ON_RANKS: Procedures = {
    name: getattr(sc, name)
    for name in ("kruskal_wallis", "conover_iman", "dunn", "steel_dwass", "pairwise_mann_whitney")
}
ON_SPREAD: Procedures = {"levene": sc.levene, "fligner_killeen": sc.fligner_killeen}
NORMALITY: Procedures = {"normality": lambda groups: sc.compare(groups, method="ranks").checks[-1]}

SIZES = [[2, 4], [2, 20], [3, 10], [3, 50], [2, 20, 20], [5, 50, 50]]
SIZES += [[n] * k for k, n in ((4, 3), (4, 10), (10, 3), (10, 5), (10, 10), (20, 5))]


def drawn(sizes: Sequence[int], value: Callable[[random.Random, int], float]) -> Draw:
    return lambda generator: [[value(generator, i) for _ in range(n)] for i, n in enumerate(sizes)]


def normal(generator: random.Random, group: int) -> float:
    return generator.gauss(0, 1)


def rare(share: float) -> Callable[[random.Random, int], float]:
    return lambda generator, group: generator.random() < share


def named(sizes: Sequence[int]) -> str:
    return f"{len(sizes)} × {sizes[0]}" if len(set(sizes)) == 1 else ", ".join(map(str, sizes))


def rates(draw: Draw, procedures: Procedures, runs: int) -> list[tuple[float, bool]]:
    """Return each procedure's percentage of rejections, and whether most of those had a warning."""
    generator = random.Random(2)
    rejected, warned = dict.fromkeys(procedures, 0), dict.fromkeys(procedures, 0)
    for _ in range(runs):
        groups = sc.Groups(draw(generator))
        for name, procedure in procedures.items():
            result = procedure(groups)
            is_table = isinstance(result, sc.PosthocResult)
            if (min(c.pvalue_adjusted for c in result) if is_table else result.pvalue) <= ALPHA:
                rejected[name] += 1
                warned[name] += any("too " in note or "exact" in note for note in result.notes)
    return [(100 * rejected[name] / runs, 2 * warned[name] > rejected[name]) for name in procedures]


def table(draws: dict[str, Draw], procedures: Procedures, runs: int) -> str:
    rows = [
        [name, *(f"{rate:.1f}{'†' * warned}" for rate, warned in rates(draw, procedures, runs))]
        for name, draw in draws.items()
    ]
    return markdown(["groups", *procedures], rows)


def sweep(designs: int, runs: int) -> str:
    """Try the rules on random sizes, other than those that they were fitted to."""
    generator, found = random.Random(7), []
    for _ in range(designs):
        pool = generator.sample([2, 3, 3, 4, 4, 5, 6, 7, 9, 13, 25, 40], 3)
        sizes = generator.choices(pool, k=generator.choice([2, 3, 3, 4, 5, 7, 9]))
        found.append(rates(drawn(sizes, normal), ON_MEANS, runs))
    by_test = list(zip(*found))
    highest = [max(rate for rate, warned in rates if not warned) for rates in by_test]
    lowest = [min((rate for rate, warned in rates if warned), default=None) for rates in by_test]
    rows = [
        ["highest with no note", *(f"{rate:.1f}" for rate in highest)],
        ["lowest with a note", *("" if rate is None else f"{rate:.1f}" for rate in lowest)],
    ]
    return markdown([f"of {designs} random designs", *ON_MEANS], rows)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--runs", type=int, default=4000, help="data sets for each design")
    flags = parser.parse_args()
    with_pairs = [[2, 10, 10], [2, 2, 10, 10], [2] * 4 + [10, 10], [2, 2, 3], [2] * 7 + [3]]
    ranks = {
        "2 × 3": drawn([3, 3], normal),
        "3 × 3": drawn([3, 3, 3], normal),
        "10, 300; 0.3% ones": drawn([10, 300], rare(0.003)),
        "10, 300; 2% ones": drawn([10, 300], rare(0.02)),
        "5, 5, 200; 2% ones": drawn([5, 5, 200], rare(0.02)),
        "50, 300; 15% ones": drawn([50, 300], rare(0.15)),
    }
    shapes = {
        "4 × 30, normal, sds 1, 2, 4, 8": drawn([30] * 4, lambda g, i: g.gauss(0, 2**i)),
        "10 × 3, normal": drawn([3] * 10, normal),
        "10 × 3, normal, rounded to half an sd": drawn([3] * 10, lambda g, i: round(g.gauss(i, 2))),
        "4 × 10, normal, rounded to one sd": drawn([10] * 4, lambda g, i: round(g.gauss(i, 1))),
        "4 × 10, exponential": drawn([10] * 4, lambda g, i: g.expovariate(1)),
    }
    for name, draws, procedures in (
        ("spread", {named(sizes): drawn(sizes, normal) for sizes in with_pairs}, ON_SPREAD),
        ("normality", shapes, NORMALITY),
        ("ties", ranks, ON_RANKS),
        ("small", {named(sizes): drawn(sizes, normal) for sizes in SIZES}, ON_MEANS),
    ):
        publish(PAGE, name, table(draws, procedures, flags.runs), flags.write)
    publish(PAGE, "sweep", sweep(40, flags.runs), flags.write)


if __name__ == "__main__":
    main()
