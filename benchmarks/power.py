"""Check each solved sample size, by running our own test on simulated data of that size."""

from __future__ import annotations

import math
import random
from bisect import bisect
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import Any

import stats_core as sc

from harness import command_line, markdown, publish

RUNS = 10_000
GENERATOR = random.Random(1)


def normal(n: int, mean: float = 0) -> list[float]:
    return [GENERATOR.gauss(mean, 1) for _ in range(n)]


@cache
def binomial_cdf(n: int, p: float) -> list[float]:
    def term(x: int) -> float:
        ways = math.lgamma(n + 1) - math.lgamma(x + 1) - math.lgamma(n - x + 1)
        return math.exp(ways + x * math.log(p) + (n - x) * math.log1p(-p))

    return list(accumulate(map(term, range(n))))


def binomial(n: int, p: float) -> int:
    return bisect(binomial_cdf(n, p), GENERATOR.random())


def t_test(n: int, difference: float, design: str = "independent", **side: Any) -> sc.Result:
    if design == "matched":
        return sc.one_sample_t_test(normal(n, difference), confidence=None, **side)
    return sc.student_t_test(normal(n, difference), normal(n), confidence=None, **side)


def anova(n: int, k: int, cohens_f: float) -> sc.Result:
    """One group lies apart from all others."""
    apart = cohens_f * k / math.sqrt(k - 1)
    return sc.fisher_anova([normal(n, apart), *(normal(n) for _ in range(k - 1))])


def proportions(n: int, baseline: float, difference: float) -> sc.Result:
    counts = [(binomial(n, p), n) for p in (baseline + difference, baseline)]
    return sc.proportions_test(sc.Groups.from_successes(counts), confidence=None)


def mcnemar(n: int, discordant: float, difference: float) -> sc.Result:
    count = binomial(n, discordant)
    first = binomial(count, (discordant + difference) / (2 * discordant))
    return sc.mcnemar([[n - count, first], [count - first, 0]], confidence=None)


Plan = Callable[..., sc.PowerResult]
CASES: list[tuple[Plan, Callable[..., sc.Result], dict[str, Any]]] = [
    (sc.power_t_test, t_test, {"difference": 0.5}),
    (sc.power_t_test, t_test, {"difference": 2}),
    (sc.power_t_test, t_test, {"difference": 0.5, "design": "matched", "alternative": "greater"}),
    (sc.power_anova, anova, {"k": 4, "cohens_f": 0.25}),
    (sc.power_anova, anova, {"k": 8, "cohens_f": 0.8}),
    (sc.power_proportions, proportions, {"baseline": 0.04, "difference": 0.006}),
    (sc.power_proportions, proportions, {"baseline": 0.5, "difference": 0.2}),
    (sc.power_proportions, proportions, {"baseline": 0.2, "difference": 0.5}),
    (sc.power_proportions, proportions, {"baseline": 0.01, "difference": 0.04}),
    (sc.power_proportions, proportions, {"baseline": 0.001, "difference": 0.01}),
    (sc.power_mcnemar, mcnemar, {"discordant": 0.15, "difference": 0.02}),
    (sc.power_mcnemar, mcnemar, {"discordant": 0.3, "difference": 0.2}),
]


def main() -> None:
    flags = command_line(__doc__).parse_args()
    rows = []
    for plan, test, options in CASES:
        planned = plan(**options, power=0.8)
        significant = sum(test(planned.n, **options).pvalue <= 0.05 for _ in range(RUNS))
        call = f"`{plan.__name__}`, " + ", ".join(
            f"{name} {value}" for name, value in options.items()
        )
        noted = planned.notes[0].split()[-1].rstrip(".") if planned.notes else ""
        rows.append(
            [call, f"{planned.n:,}", f"{planned.power:.1%}", f"{significant / RUNS:.1%}", noted]
        )
    header = ["planned for 80%", "n", "its power", "simulated", "exact, in a note"]
    publish("evidence.md", "sample-sizes", markdown(header, rows), flags.write)


if __name__ == "__main__":
    main()
