"""Simulate the planned, robust, matched and yes-or-no procedures: size, power and coverage."""

import math
import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from statistics import NormalDist, fmean
from typing import Any, NamedTuple

import stats_core as sc

from choosing import ALPHA, PAGE, SCENARIOS, Scenario, normal, rounded, shifted, skewed
from harness import command_line, markdown, publish

Call = Callable[[Any], Any]
Draw = Callable[[random.Random], Any]
SEEDS = count()
# The points at which exponential groups are lined up, so that each null hypothesis holds.
MEAN, TRIMMED_MEAN, EVEN_ODDS = (
    1.0,
    1 + (math.log(0.2) - 4 * math.log(0.8)) / 3,
    4 * math.log(1.6) / 3,
)


class Procedure(NamedTuple):
    call: Call
    center: float = MEAN


def ends(test: Call, **options: Any) -> Call:
    """Run a test of two groups on the first and the last."""
    return lambda groups: test(groups[0], groups[-1], **options)


def sampling(resamples: int = 199) -> dict[str, Any]:
    """Few resamples keep a test's level, if each data set gets its own."""
    return {"resamples": resamples, "seed": next(SEEDS)}


def by_mean(x: list[float], y: Sequence[float] = (0,)) -> float:
    return fmean(x) - fmean(y)


INDEPENDENT = {
    "trimmed_anova": Procedure(sc.trimmed_anova, TRIMMED_MEAN),
    "trimmed_anova, bootstrap": Procedure(
        lambda g: sc.trimmed_anova(g, method="bootstrap", **sampling()), TRIMMED_MEAN
    ),
    "pairwise_yuen": Procedure(partial(sc.pairwise_yuen, confidence=None), TRIMMED_MEAN),
    "dunnett": Procedure(partial(sc.dunnett, control=0, confidence=None)),
    "dunnett, unpooled": Procedure(partial(sc.dunnett, control=0, confidence=None, pooled=False)),
    "contrast": Procedure(partial(sc.contrast, weights="linear")),
    "contrast, unpooled": Procedure(partial(sc.contrast, weights="linear", pooled=False)),
    "jonckheere_terpstra": Procedure(sc.jonckheere_terpstra, EVEN_ODDS),
    "welch_t_test": Procedure(ends(sc.welch_t_test)),
    "yuen_test": Procedure(ends(sc.yuen_test), TRIMMED_MEAN),
    "yuen_test, bootstrap": Procedure(
        lambda g: sc.yuen_test(g[0], g[-1], method="bootstrap", **sampling()), TRIMMED_MEAN
    ),
    "mann_whitney": Procedure(ends(sc.mann_whitney), EVEN_ODDS),
    "brunner_munzel": Procedure(ends(sc.brunner_munzel), EVEN_ODDS),
    "brunner_munzel, permutation": Procedure(
        lambda g: sc.brunner_munzel(g[0], g[-1], method="permutation", **sampling()), EVEN_ODDS
    ),
    "kolmogorov_smirnov": Procedure(ends(sc.kolmogorov_smirnov), EVEN_ODDS),
    "permutation_test": Procedure(
        lambda g: sc.permutation_test([g[0], g[-1]], by_mean, **sampling())
    ),
    "equivalence_test": Procedure(ends(sc.equivalence_test, margin=(-math.inf, 0))),
}
MATCHED = {
    **{
        test.__name__: ends(test)
        for test in (sc.paired_t_test, sc.wilcoxon_signed_rank, sc.sign_test)
    },
    "repeated_measures_anova": sc.repeated_measures_anova,
    "friedman": sc.friedman,
    "friedman, f": partial(sc.friedman, method="f"),
    "pairwise_paired_t": partial(sc.pairwise_paired_t, confidence=None),
    **{
        test.__name__: test
        for test in (sc.pairwise_wilcoxon, sc.nemenyi_friedman, sc.conover_friedman)
    },
}
YES_OR_NO: dict[str, Call] = {
    "proportions_test": lambda g: sc.proportions_test(sc.Groups([g[0], g[-1]]), confidence=None),
    "fisher_exact_test": lambda g: sc.fisher_exact_test(sc.Groups([g[0], g[-1]])),
    "chi_squared_test": lambda g: sc.chi_squared_test(sc.Groups(g)),
    "pairwise_proportions": lambda g: sc.pairwise_proportions(sc.Groups(g), confidence=None),
    "mcnemar": ends(sc.mcnemar),
    "cochran_q": sc.cochran_q,
    "pairwise_mcnemar": sc.pairwise_mcnemar,
}


def independent(scenario: Scenario, center: float) -> Draw:
    def value(generator: random.Random) -> float:
        return scenario.noise(generator) + (MEAN - center) * (scenario.noise is skewed)

    groups = list(zip(scenario.sizes, scenario.sds, scenario.means))
    return lambda generator: [[m + sd * value(generator) for _ in range(n)] for n, sd, m in groups]


def matched(n: int, k: int, noise: Draw = normal, drift: float = 0, shift: float = 0) -> Draw:
    """`drift` is how much of each condition's noise stays in the next. The last has the shift."""

    def subject(generator: random.Random) -> list[float]:
        level, values = round(generator.gauss(0, 2)), [noise(generator)]
        while len(values) < k:
            values.append(drift * values[-1] + noise(generator))
        return [level + value + shift * (i == k - 1) for i, value in enumerate(values)]

    return lambda generator: list(map(list, zip(*(subject(generator) for _ in range(n)))))


def yes_or_no(n: int, *shares: float) -> Draw:
    return lambda generator: [[generator.random() < share for _ in range(n)] for share in shares]


def rejections(call: Call, draw: Draw, runs: int, is_null: bool = True) -> str:
    """Return the percentage, with a dagger if most rejections carry a warning."""
    generator, rejected, warned = random.Random(3), 0, 0
    for _ in range(runs):
        with suppress(sc.UndefinedError):
            result = call(draw(generator))
            is_table = isinstance(result, sc.PosthocResult)
            if (min(c.pvalue_adjusted for c in result) if is_table else result.pvalue) <= ALPHA:
                rejected += 1
                warned += any(
                    not note.startswith(("p comes", "Differences of 0", "So near"))
                    for note in result.notes
                )
    rate = f"{100 * rejected / runs:.1f}"
    if not is_null:
        return rate
    return (f"**{rate}**" if rejected > 0.075 * runs else rate) + "†" * (2 * warned > rejected)


def named(name: str) -> str:
    function, comma, rest = name.partition(",")
    return f"`{function}`{comma}{rest}"


def independent_table(nulls: dict[str, Scenario], apart: Sequence[str], runs: int) -> str:
    columns = {**nulls, **{f"power, {name}": shifted(SCENARIOS[name]) for name in apart}}
    rows = [
        [named(name)]
        + [
            rejections(call, independent(scenario, center), runs, key in nulls)
            for key, scenario in columns.items()
        ]
        for name, (call, center) in INDEPENDENT.items()
    ]
    return markdown(["", *columns], rows)


def table(calls: dict[str, Call], draws: dict[str, Draw], runs: int) -> str:
    rows = [
        [
            named(name),
            *(rejections(call, draw, runs, "power" not in key) for key, draw in draws.items()),
        ]
        for name, call in calls.items()
    ]
    return markdown(["", *draws], rows)


def coverage_table(runs: int) -> str:
    """Two groups of one shape and spread, the first one sd higher."""
    odds = {normal: NormalDist().cdf(0.5**0.5), skewed: 1 - math.exp(-1) / 2}
    intervals: dict[str, tuple[Call, Any]] = {
        "dunnett, three treatments": (lambda g: sc.dunnett(g[:4], control=0), -1),
        "contrast": (partial(sc.contrast, weights={0: 2, 1: -1, 2: -1}), 2),
        "yuen_test": (ends(sc.yuen_test), 1),
        "yuen_test, bootstrap": (
            lambda g: sc.yuen_test(g[0], g[-1], method="bootstrap", **sampling()),
            1,
        ),
        "brunner_munzel": (ends(sc.brunner_munzel), odds),
        "cohens_d": (ends(sc.cohens_d), 1),
        "eta_squared": (lambda g: sc.eta_squared(g[:2]), 0.2),
        "geometric_mean_ratio": (
            lambda g: sc.geometric_mean_ratio(map(math.exp, g[0]), map(math.exp, g[1])),
            math.e,
        ),
        "equivalence_test, α = 0.025": (ends(sc.equivalence_test, margin=1, alpha=0.025), 1),
        "paired_t_test": (ends(sc.paired_t_test), 1),
        "pseudomedian": (ends(sc.pseudomedian), 1),
        "bootstrap, of a mean": (lambda g: sc.bootstrap(g[0], by_mean, **sampling(999)), 1),
        "bootstrap, percentile": (
            lambda g: sc.bootstrap(g[0], by_mean, method="percentile", **sampling(999)),
            1,
        ),
    }
    shapes = [(n, noise) for noise in (normal, skewed) for n in (10, 30)]

    def coverage(call: Call, truth: Any, n: int, noise: Draw) -> str:
        generator, held = random.Random(4), 0
        draw = independent(Scenario([n] * 4, noise=noise, means=(1, 0, 0, 0)), MEAN)
        truth = truth[noise] if truth is odds else truth
        for _ in range(runs):
            result = call(draw(generator))
            parts = result if isinstance(result, sc.PosthocResult) else [result]
            held += all(part.interval.low <= truth <= part.interval.high for part in parts)
        return f"{100 * held / runs:.1f}"

    rows = [
        [named(name), *(coverage(*case, *shape) for shape in shapes)]
        for name, case in intervals.items()
    ]
    return markdown(["", *(f"{noise.__name__}, {n} each" for n, noise in shapes)], rows)


def ratio_coverage_table(runs: int) -> str:
    def revenue(generator: random.Random) -> float:
        return generator.lognormvariate(3, 1) if generator.random() < 0.05 else 0

    shapes: dict[str, tuple[Draw, Sequence[int]]] = {
        "normal": (lambda generator: generator.gauss(10, 1), (3, 10)),
        "log-normal": (lambda generator: generator.lognormvariate(0, 1), (5, 10, 100)),
        "revenue": (revenue, (50, 200, 2000)),
    }

    def coverage(draw: Draw, method: str, design: Any) -> str:
        generator, missed, warned = random.Random(4), 0, 0
        for _ in range(runs):
            result = sc.ratio_test(design(draw(generator)), method=method)
            if not result.interval.low <= 1.2 <= result.interval.high:
                missed += 1
                warned += bool(result.notes)
        return f"{100 - 100 * missed / runs:.1f}" + "†" * (2 * warned > missed)

    def scaled(value: Draw, sizes: Sequence[int]) -> Draw:
        return lambda generator: [
            [factor * value(generator) for _ in range(n)] for factor, n in zip((1.2, 1), sizes)
        ]

    designs = [(1, sc.Groups), (5, sc.Groups), (1, sc.Matched)]
    rows = [
        [
            f"`{method}`, {name}, n = {n:,}",
            *(coverage(scaled(value, (n, times * n)), method, design) for times, design in designs),
        ]
        for method in ("means", "geometric", "ranks")
        for name, (value, sizes) in shapes.items()
        for n in sizes
        if method == "means" or (name != "revenue" and n <= 10)
    ]

    def binary(rate: float, sizes: Sequence[int]) -> Draw:
        return lambda generator: [
            [generator.random() < factor * rate for _ in range(n)]
            for factor, n in zip((1.2, 1), sizes)
        ]

    rows += [
        [
            f"`proportions`, {rate:.0%}, n = {n:,}",
            *(
                coverage(binary(rate, (n, times * n)), "proportions", design)
                for times, design in designs
            ),
        ]
        for rate, n in ((0.5, 10), (0.05, 50), (0.05, 500))
    ]
    return markdown(["", "n and n", "n and 5n", "n pairs"], rows)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="data sets for each figure")
    parser.add_argument("tables", nargs="*", help="only these tables")
    flags = parser.parse_args()
    runs, ones = flags.runs, [1] * 10
    nulls = {
        name: SCENARIOS[name] for name in ("equal", "unequal", "against", "skew", "skew, against")
    }
    tiny = {
        ", ".join(map(str, sizes)): Scenario(sizes, ones, means=[0] * 10)
        for sizes in ([2, 2, 2], [3, 3, 3], [2, 20, 20], [3, 30], [5, 5, 40], [7, 40])
    }
    subjects = {
        f"{n} × {k}": matched(n, k)
        for n, k in ((12, 4), (2, 3), (3, 3), (4, 2), (4, 4), (6, 2), (6, 3))
    }
    subjects["drift"] = matched(12, 4, drift=0.9)
    subjects.update({"skew": matched(12, 4, skewed), "five-point": matched(12, 4, rounded)})
    subjects["power"] = matched(12, 4, shift=1.2)
    shares = {
        f"3 × {n}, {share:.0%}": yes_or_no(n, *[share] * 3)
        for n, share in ((8, 0.5), (20, 0.1), (20, 0.5), (100, 0.2))
    }
    shares["power, 20% to 40%"] = yes_or_no(100, 0.2, 0.2, 0.4)
    tables = {
        "matched": lambda: table(MATCHED, subjects, runs),
        "yes-or-no": lambda: table(YES_OR_NO, shares, runs),
        "tiny": lambda: independent_table(tiny, [], runs),
        "coverage": lambda: coverage_table(runs),
        "ratios": lambda: ratio_coverage_table(runs),
        "robust": lambda: independent_table(nulls, ["equal", "skew"], runs),
    }
    for name in flags.tables or tables:
        publish(PAGE, name, tables[name](), flags.write)


if __name__ == "__main__":
    main()
