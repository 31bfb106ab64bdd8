"""Measure how often each procedure rejects: exactly for Kruskal-Wallis, by simulation otherwise."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, product
from typing import Any, NamedTuple, get_args

import stats_core as sc
from stats_core.procedures.ranks.kruskal_wallis import KruskalWallisMethod

from harness import command_line, markdown, new_figure, publish, save_figure

PAGE, ALPHA = "evidence.md", 0.05
APPROXIMATIONS = get_args(KruskalWallisMethod)[:12]
RANK_DESIGNS = {  # the groups' sizes, and how many values share each rank
    "3·3·3": ((3, 3, 3), [1] * 9),
    "5·5·5": ((5, 5, 5), [1] * 15),
    "3·3·3·3": ((3, 3, 3, 3), [1] * 12),
    "2·4·8": ((2, 4, 8), [1] * 14),
    "3·5·7": ((3, 5, 7), [1] * 15),
    "8·8·8 tied": ((8, 8, 8), [3, 5, 8, 5, 3]),
    "3·6·12 tied": ((3, 6, 12), [12, 6, 3]),
}
ON_MEANS = [
    *(sc.fisher_anova, sc.welch_anova, sc.hartung_argac_makambi_anova, sc.james_anova),
    *(sc.alexander_govern_anova, sc.ozdemir_kurt_anova, sc.brown_forsythe_anova),
    *(sc.mehrotra_anova, sc.box_anova, sc.wilcox_anova, sc.cochran_anova, sc.scott_smith_anova),
]
WITH_INTERVALS = [sc.games_howell, sc.tukey_hsd, sc.pairwise_t]
POSTHOC = [
    *WITH_INTERVALS,
    *(sc.conover_iman, sc.dunn, sc.nemenyi, sc.steel_dwass),
    *(sc.pairwise_mann_whitney, sc.pairwise_mood_median),
]


def normal(generator: random.Random) -> float:
    return generator.gauss(0, 1)


def skewed(generator: random.Random) -> float:
    return generator.expovariate(1) - 1


def rounded(generator: random.Random) -> float:
    return min(2, max(-2, round(generator.gauss(0, 1))))


class Scenario(NamedTuple):
    sizes: Sequence[int]
    sds: Sequence[float] = (1, 1, 1, 1)
    noise: Callable[[random.Random], float] = normal
    means: Sequence[float] = (0, 0, 0, 0)

    def draw(self, generator: random.Random) -> sc.Groups:
        groups = zip(self.sizes, self.sds, self.means)
        return sc.Groups(
            [[m + sd * self.noise(generator) for _ in range(n)] for n, sd, m in groups]
        )


EVEN, UNEVEN, RISING, FALLING = (10, 10, 10, 10), (6, 10, 14, 20), (1, 1, 2, 4), (4, 2, 1, 1)
SCENARIOS = {
    "equal": Scenario(EVEN),
    "small": Scenario((5, 5, 5, 5)),
    "unequal": Scenario(EVEN, RISING),
    "large": Scenario((50, 50, 50, 50), RISING),
    "with": Scenario(UNEVEN, RISING),
    "against": Scenario(UNEVEN, FALLING),
    "skew": Scenario(EVEN, noise=skewed),
    "skew, against": Scenario(UNEVEN, FALLING, skewed),
}
PAIR_SCENARIOS = {
    **{name: SCENARIOS[name] for name in ("equal", "small", "unequal", "with", "against", "skew")},
    "five-point": Scenario(EVEN, noise=rounded),
    "one apart": Scenario(EVEN, means=(0, 0, 0, 3)),
}


def outcomes(sizes: Sequence[int], blocks: Sequence[int]) -> list[tuple[list[list[int]], int]]:
    """Return one permutation for each set of rank sums and squares, and how many share it."""
    level: dict[Any, tuple[list[list[int]], int]] = {(): ([[] for _ in sizes], 1)}
    for end, tied in zip(accumulate(blocks), blocks):
        assigns = [d for d in product(range(tied + 1), repeat=len(sizes)) if sum(d) == tied]
        following: dict[Any, tuple[list[list[int]], int]] = {}
        for (groups, ways), assign in product(level.values(), assigns):
            grown = [group + [2 * end - tied + 1] * more for group, more in zip(groups, assign)]
            if all(len(group) <= n for group, n in zip(grown, sizes)):
                key = sorted(
                    (n, len(g), sum(g), sum(r * r for r in g)) for n, g in zip(sizes, grown)
                )
                orders = math.factorial(tied) // math.prod(map(math.factorial, assign))
                known = following.get(tuple(key), (grown, 0))[1]
                following[tuple(key)] = grown, known + ways * orders
        level = following
    return list(level.values())


def true_sizes(sizes: Sequence[int], blocks: Sequence[int]) -> dict[str, Counter[float]]:
    """Return, for each method, the exact probability of each p-value that it can give."""
    distribution = outcomes(sizes, blocks)
    total = sum(ways for _, ways in distribution)
    found: dict[str, Counter[float]] = {method: Counter() for method in (*APPROXIMATIONS, "exact")}
    by_h: dict[float, dict[str, float]] = {}
    for groups, ways in distribution:
        ids = sc.kruskal_wallis(groups, method="ids")  # the one p that H does not determine
        if ids.h not in by_h:
            by_h[ids.h] = {m: sc.kruskal_wallis(groups, method=m).pvalue for m in found}
        for method, p in {**by_h[ids.h], "ids": ids.pvalue}.items():
            found[method][p] += ways / total
    return found


def rank_table() -> str:
    distributions = [true_sizes(*design) for design in RANK_DESIGNS.values()]

    def cell(distribution: Counter[float]) -> str:
        sizes = (
            sum(share for p, share in distribution.items() if p <= alpha) for alpha in (0.05, 0.01)
        )
        return " / ".join(f"{100 * size:.1f}" for size in sizes)

    rows = [
        [f"`{method}`", *(cell(distribution[method]) for distribution in distributions)]
        for method in distributions[0]
    ]
    return markdown(["method", *RANK_DESIGNS], rows)


def rejection_rates(
    scenarios: dict[str, Scenario], rejects: dict[str, Callable[..., bool]], runs: int
) -> dict[str, list[float]]:
    """Every procedure sees the same samples."""
    rates: dict[str, list[float]] = {name: [] for name in rejects}
    for seed, scenario in enumerate(scenarios.values()):
        generator, hits = random.Random(seed), Counter[str]()
        for _ in range(runs):
            groups = scenario.draw(generator)
            hits.update(name for name, reject in rejects.items() if reject(groups, scenario))
        for name in rejects:
            rates[name].append(100 * hits[name] / runs)
    return rates


def rejects_overall(test: Any, groups: sc.Groups, scenario: Scenario) -> bool:
    return test(groups).pvalue <= ALPHA


def rejects_a_true_pair(procedure: Any, groups: sc.Groups, scenario: Scenario) -> bool:
    table = procedure(groups, **({"confidence": None} if procedure in WITH_INTERVALS else {}))
    means = scenario.means
    return any(c.pvalue_adjusted <= ALPHA and means[c.first] == means[c.second] for c in table)


def shifted(scenario: Scenario) -> Scenario:
    """Move the last group by 3.5 standard errors of its distance from the others' mean."""
    *others, last = (sd * sd / n for sd, n in zip(scenario.sds, scenario.sizes))
    return scenario._replace(means=(0, 0, 0, 3.5 * math.sqrt(last + sum(others) / 9)))


def rate_table(rates: dict[str, list[float]], columns: Sequence[str], runs: int, bold: bool) -> str:
    def cell(rate: float) -> str:
        error = math.sqrt(rate * (100 - rate) / runs)
        return (
            f"**{rate:.1f}** ± {error:.1f}" if bold and rate > 7.5 else f"{rate:.1f} ± {error:.1f}"
        )

    rows = [[f"`{name}`", *map(cell, row)] for name, row in rates.items()]
    return (
        f"{markdown(['', *columns], rows)}\n\nEach figure comes from {runs:,} simulated data sets."
    )


def plot(rates: dict[str, list[float]], columns: Sequence[str], title: str, name: str) -> None:
    figure, panels = new_figure(len(columns), 0.9 + 0.22 * len(rates))
    for i, (panel, column) in enumerate(zip(panels, columns)):
        values = [row[i] for row in rates.values()]
        panel.barh(list(rates), values, color=["#b83a14" if v > 7.5 else "#7fa8d4" for v in values])
        panel.axvline(100 * ALPHA, color="black", linewidth=1)
        panel.set_title(column.replace(", ", ",\n"), fontsize=9)
        panel.set(xlim=(0, 1.05 * max(map(max, rates.values()))), xticks=[5, 20])
    panels[0].invert_yaxis()
    figure.supxlabel(title, fontsize=9)
    save_figure(figure, name)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--runs", type=int, default=10_000, help="data sets for each scenario")
    flags = parser.parse_args()
    tests = {test.__name__: partial(rejects_overall, test) for test in ON_MEANS}
    tables = {procedure.__name__: partial(rejects_a_true_pair, procedure) for procedure in POSTHOC}
    apart = {name: shifted(scenario) for name, scenario in SCENARIOS.items()}
    for name, scenarios, rejects, title in (
        ("size", SCENARIOS, tests, "True null hypotheses rejected at the 5% level (%)"),
        ("power", apart, tests, ""),
        (
            "familywise",
            PAIR_SCENARIOS,
            tables,
            "Data sets with a false difference at the 5% level (%)",
        ),
    ):
        rates = rejection_rates(scenarios, rejects, flags.runs)
        publish(
            PAGE, name, rate_table(rates, list(scenarios), flags.runs, bool(title)), flags.write
        )
        if flags.write and title:
            plot(rates, list(scenarios), title, f"{name}.svg")
    publish(PAGE, "kruskal", rank_table(), flags.write)


if __name__ == "__main__":
    main()
