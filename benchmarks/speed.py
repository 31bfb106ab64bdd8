"""Time the public functions beside their peers, on the same Python lists, in one run."""

from __future__ import annotations

import math
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas
import scikit_posthocs
from scipy import stats
from statsmodels.formula.api import logit, mixedlm, ols
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.power import TTestIndPower

import stats_core as sc
from stats_core import plain
from stats_core.compat import scipy_stats

from harness import (
    command_line,
    duration,
    five_point_groups,
    markdown,
    new_figure,
    normal_groups,
    publish,
    race,
    save_figure,
    setting,
    times,
)

Call = Callable[[Any], float]
PAGE = "performance.md"


class Case(NamedTuple):
    """Both calls return one number, on which they must agree."""

    work: str
    make: Callable[[random.Random], Any]
    ours: Call
    theirs: Call
    peer: str = "SciPy"
    tolerance: float = 1e-8


def normal(k: int, n: int) -> Callable[[random.Random], Any]:
    return partial(normal_groups, k=k, n=n)


def probability(generator: random.Random) -> float:
    return generator.uniform(0.001, 0.2)


def sort_all(groups: Any) -> object:
    return sorted(chain.from_iterable(groups))


def scipy_tukey(groups: Any) -> float:
    return stats.tukey_hsd(*groups).confidence_interval().low[0, 1]


def posthoc(ours: Any, theirs: Any) -> tuple[Call, Call, str]:
    return (
        lambda g: ours(g).comparisons[1].pvalue_adjusted,
        lambda g: theirs(g, p_adjust="bonferroni").iloc[0, 2],
        "scikit-posthocs",
    )


def p_of(ours: Any, theirs: Any, **options: Any) -> tuple[Call, Call]:
    return lambda g: ours(g).pvalue, lambda g: theirs(*g, **options).pvalue


def quantile(name: str, theirs: Any, *parameters: float) -> Case:
    distribution, work = getattr(sc, name), f"`{name}({', '.join(map(str, parameters))}).isf(p)`"
    return Case(
        work,
        probability,
        lambda p: distribution(*parameters).isf(p),
        lambda p: theirs.isf(p, *parameters),
    )


def as_arrays(generator: random.Random) -> Any:
    return list(map(np.array, normal_groups(generator, 3, 333_334)))


def counts(rows: int, columns: int, n: int) -> Callable[[random.Random], Any]:
    def make(generator: random.Random) -> Any:
        cells = Counter(generator.choices(range(rows * columns), k=n))
        return [[cells[i * columns + j] for j in range(columns)] for i in range(rows)]

    return make


def t_interval(ours: Any, theirs: Any, **options: Any) -> tuple[Call, Call]:
    return lambda g: ours(g).interval.low, lambda g: theirs(*g, **options).confidence_interval().low


def mean(values: Any) -> float:
    return sum(values) / len(values)


def unbalanced_cells(generator: random.Random) -> Any:
    return {
        (a, b): normal_groups(generator, 1, generator.randint(8, 12))[0]
        for a in "abc"
        for b in "FM"
    }


def statsmodels_two_way(cells: Any) -> float:
    rows = [(a, b, y) for (a, b), values in cells.items() for y in values]
    model = ols("y ~ a * b", pandas.DataFrame(rows, columns=["a", "b", "y"])).fit()
    return anova_lm(model, typ=2).loc["a", "PR(>F)"]


def trial_with_a_baseline(generator: random.Random) -> Any:
    before, noise = normal_groups(generator, 2, 100)
    return {
        "a": ["abc"[i % 3] for i in range(100)],
        "b": [generator.choice("FM") for _ in range(100)],
        "x": before,
        "y": list(map(sum, zip(before, noise))),
    }


def ancova(table: Any) -> float:
    factors = {name: table[name] for name in "ab"}
    return sc.factorial_anova(table["y"], factors, covariates={"x": table["x"]}).pvalue


def statsmodels_ancova(table: Any) -> float:
    return anova_lm(ols("y ~ a * b + x", pandas.DataFrame(table)).fit(), typ=2).loc["a", "PR(>F)"]


def four_visits(generator: random.Random) -> Any:
    """Two arms of 50 subjects, each with a level of its own."""
    levels = [generator.gauss(0, 1) for _ in range(100)]
    rows = [
        (subject, "ab"[subject % 2], f"w{week}", generator.gauss(level, 1))
        for subject, level in enumerate(levels)
        for week in range(4)
    ]
    return dict(zip(["id", "arm", "week", "y"], map(list, zip(*rows))))


def random_intercept(table: Any) -> float:
    factors = {name: table[name] for name in ("arm", "week")}
    return sc.mixed_model(table["y"], factors, clusters=table["id"]).residual_variance


def statsmodels_random_intercept(table: Any) -> float:
    return mixedlm("y ~ arm * week", pandas.DataFrame(table), groups="id").fit().scale


def patients(generator: random.Random, n: int) -> Any:
    """Two arms at four sites, with an age, a binary outcome and a time that may be censored."""
    ages = [generator.gauss(60, 10) for _ in range(n)]
    return {
        "arm": [i % 2 for i in range(n)],
        "site": generator.choices("wxyz", k=n),
        "age": ages,
        "y": [int(generator.gauss(age, 20) > 65) for age in ages],
        "days": [generator.expovariate(0.01) for _ in ages],
    }


def logistic(table: Any) -> float:
    arm, site, age = ({name: table[name]} for name in ("arm", "site", "age"))
    return sc.logistic_model(table["y"], arm, blocks=site, covariates=age).statistic


def statsmodels_logistic(table: Any) -> float:
    """Fit the model, and again without each term for its likelihood-ratio test."""
    frame = pandas.DataFrame(table)
    formulas = "arm + site + age", "site + age", "arm + age", "arm + site"
    full, without_arm, *_ = (logit(f"y ~ {terms}", frame).fit(disp=0).llf for terms in formulas)
    return 2 * (full - without_arm)


def scipy_log_rank(table: Any) -> float:
    days, is_censored, arm = (
        np.array(table["days"]),
        np.array(table["y"]) == 0,
        np.array(table["arm"]),
    )
    samples = (
        stats.CensoredData.right_censored(days[arm == i], is_censored[arm == i]) for i in (0, 1)
    )
    return stats.logrank(*samples).pvalue


def items_in_clusters(generator: random.Random) -> Any:
    """Two arms of 250 clusters, each of 20 items."""
    return normal_groups(generator, 2, 5000), [[i // 20 + j for i in range(5000)] for j in (0, 250)]


def statsmodels_clustered_arrays(data: Any) -> float:
    samples, clusters = data
    design = np.column_stack([np.ones(10_000), np.repeat([1, 0], 5000)])
    groups = {"groups": np.concatenate(clusters)}
    return OLS(np.concatenate(samples), design).fit(cov_type="cluster", cov_kwds=groups).bse[1]


def scipy_ratio_of_quantiles(samples: Any) -> float:
    def ratio(x: Any, y: Any, axis: int) -> Any:
        return np.quantile(x, 0.99, axis=axis) / np.quantile(y, 0.99, axis=axis)

    found = stats.bootstrap(samples, ratio, n_resamples=999, batch=50, method="percentile")
    return found.confidence_interval.low


KRUSKAL = p_of(sc.kruskal_wallis, stats.kruskal)
FISHER = p_of(sc.fisher_anova, stats.f_oneway)
CASES = [
    Case(
        "`plain.kruskal_wallis`, 3 × 10", normal(3, 10), *p_of(plain.kruskal_wallis, stats.kruskal)
    ),
    Case("`plain.fisher_anova`, 3 × 10", normal(3, 10), *p_of(plain.fisher_anova, stats.f_oneway)),
    Case(
        "`plain.welch_t_test` with interval, 2 × 10",
        normal(2, 10),
        lambda g: plain.welch_t_test(*g).interval[0],
        lambda g: stats.ttest_ind(*g, equal_var=False).confidence_interval().low,
    ),
    Case(
        "`plain.chi_squared_test`, 3 × 3",
        counts(3, 3, 200),
        lambda table: plain.chi_squared_test(table).pvalue,
        lambda table: stats.chi2_contingency(table).pvalue,
    ),
    Case("`kruskal_wallis`, 3 × 10", normal(3, 10), *KRUSKAL),
    Case("`kruskal_wallis`, 3 × 100", normal(3, 100), *KRUSKAL),
    Case("`kruskal_wallis`, 3 × 1,000", normal(3, 1000), *KRUSKAL),
    Case("`kruskal_wallis`, a million untied floats", normal(3, 333_334), *KRUSKAL, tolerance=1e-6),
    Case(
        "`kruskal_wallis`, a million on a five-point scale",
        partial(five_point_groups, k=3, n=333_334),
        *KRUSKAL,
        tolerance=1e-6,
    ),
    Case("`fisher_anova`, 3 × 10", normal(3, 10), *FISHER),
    Case("`fisher_anova`, a million floats", normal(3, 333_334), *FISHER),
    Case("`fisher_anova`, a million floats in numpy arrays", as_arrays, *FISHER),
    Case(
        "`welch_anova`, 3 × 10",
        normal(3, 10),
        *p_of(sc.welch_anova, stats.f_oneway, equal_var=False),
    ),
    Case(
        "`student_t_test` with interval, 2 × 10",
        normal(2, 10),
        *t_interval(sc.student_t_test, stats.ttest_ind),
    ),
    Case(
        "`welch_t_test` with interval, 2 × 10",
        normal(2, 10),
        *t_interval(sc.welch_t_test, stats.ttest_ind, equal_var=False),
    ),
    Case(
        "`mann_whitney`, exact, 2 × 10",
        normal(2, 10),
        *p_of(sc.mann_whitney, stats.mannwhitneyu, method="exact"),
    ),
    Case(
        "`mann_whitney`, normal, 2 × 100",
        normal(2, 100),
        *p_of(sc.mann_whitney, stats.mannwhitneyu),
    ),
    Case(
        "`paired_t_test` with interval, 20 pairs",
        normal(2, 20),
        *t_interval(sc.paired_t_test, stats.ttest_rel),
    ),
    Case(
        "`wilcoxon_signed_rank`, 20 pairs",
        normal(2, 20),
        *p_of(sc.wilcoxon_signed_rank, stats.wilcoxon),
    ),
    Case("`friedman`, 3 × 20", normal(3, 20), *p_of(sc.friedman, stats.friedmanchisquare)),
    Case(
        "`fisher_exact_test`, 2 × 2, N = 68",
        counts(2, 2, 68),
        lambda table: sc.fisher_exact_test(table).pvalue,
        lambda table: stats.fisher_exact(table).pvalue,
    ),
    Case(
        "`chi_squared_test`, 3 × 3",
        counts(3, 3, 200),
        lambda table: sc.chi_squared_test(table).pvalue,
        lambda table: stats.chi2_contingency(table).pvalue,
    ),
    Case(
        "`binomial_test` with interval, n = 235",
        lambda generator: generator.randint(95, 140),
        lambda x: sc.binomial_test(x, 235).interval.low,
        lambda x: stats.binomtest(x, 235).proportion_ci().low,
    ),
    Case(
        "`dunnett` with intervals, 4 × 10",
        normal(4, 10),
        lambda g: sc.dunnett(g, control=0).comparisons[0].interval.low,
        lambda g: stats.dunnett(*g[1:], control=g[0]).confidence_interval().low[0],
        tolerance=2e-2,  # SciPy samples
    ),
    Case(
        "`yuen_test` with interval, 20 and 20",
        normal(2, 20),
        *t_interval(sc.yuen_test, stats.ttest_ind, trim=0.2, equal_var=False),
    ),
    Case(
        "`brunner_munzel`, 20 and 20, no interval",
        normal(2, 20),
        *p_of(partial(sc.brunner_munzel, confidence=None), stats.brunnermunzel),
    ),
    Case(
        "`kolmogorov_smirnov`, 30 and 30",
        normal(2, 30),
        *p_of(sc.kolmogorov_smirnov, stats.ks_2samp),
    ),
    Case(
        "`bootstrap`, 30 values, one Python function",
        normal(1, 30),
        lambda g: sc.bootstrap(g[0], mean).interval.low,
        lambda g: stats.bootstrap(g, mean, vectorized=False).confidence_interval.low,
        tolerance=5e-3,  # both sample
    ),
    Case(
        "`conover_iman`, 5 × 20",
        normal(5, 20),
        *posthoc(sc.conover_iman, scikit_posthocs.posthoc_conover),
    ),
    Case("`dunn`, 5 × 20", normal(5, 20), *posthoc(sc.dunn, scikit_posthocs.posthoc_dunn)),
    Case(
        "`tukey_hsd` with intervals, 5 × 20",
        normal(5, 20),
        lambda g: sc.tukey_hsd(g).comparisons[0].interval.low,
        scipy_tukey,
    ),
    Case(
        "`hodges_lehmann`, 2 × 3,000, no interval",
        normal(2, 3000),
        lambda g: sc.hodges_lehmann(g, confidence=None).shift,
        lambda g: np.median(np.subtract.outer(g[1], g[0])),
        "numpy, all differences",
    ),
    Case(
        "`pearson_correlation`, 30 pairs",
        normal(2, 30),
        *p_of(sc.pearson_correlation, stats.pearsonr),
    ),
    Case(
        "`spearman_correlation`, 30 pairs",
        normal(2, 30),
        *p_of(sc.spearman_correlation, stats.spearmanr),
    ),
    Case("`kendall_tau`, 30 pairs", normal(2, 30), *p_of(sc.kendall_tau, stats.kendalltau)),
    Case(
        "`linear_regression`, 30 pairs",
        normal(2, 30),
        *p_of(sc.linear_regression, stats.linregress),
    ),
    Case(
        "`two_way_anova`, 3 × 2 cells of about ten",
        unbalanced_cells,
        lambda cells: sc.two_way_anova(cells).pvalue,
        statsmodels_two_way,
        "statsmodels",
    ),
    Case(
        "`factorial_anova`, 3 × 2 and a covariate, 100 rows",
        trial_with_a_baseline,
        ancova,
        statsmodels_ancova,
        "statsmodels",
    ),
    Case(
        "`mixed_model` with a random intercept, 100 subjects at 4 visits",
        four_visits,
        random_intercept,
        statsmodels_random_intercept,
        "statsmodels",
        tolerance=1e-3,  # its optimiser stops earlier
    ),
    Case(
        "`logistic_model` with a block and a covariate, 500 rows",
        lambda generator: patients(generator, 500),
        logistic,
        statsmodels_logistic,
        "statsmodels",
        tolerance=1e-4,
    ),
    Case(
        "`log_rank_test`, 1,000 cases",
        lambda generator: patients(generator, 1000),
        lambda table: sc.log_rank_test(table["days"], table["arm"], events=table["y"]).pvalue,
        scipy_log_rank,
        "SciPy",
    ),
    Case(
        "`clustered_t_test`, 10,000 items in 500 clusters",
        items_in_clusters,
        lambda data: sc.clustered_t_test(*data[0], clusters=data[1]).standard_error,
        statsmodels_clustered_arrays,
        "statsmodels, without a formula",
        tolerance=5e-3,  # its estimator is CR1
    ),
    Case(
        "`ratio_test` of p99 with interval, 2 × 100,000",
        normal(2, 100_000),
        lambda g: sc.ratio_test(g, method="quantile", q=0.99).interval.low,
        scipy_ratio_of_quantiles,
        "SciPy's bootstrap, 999 resamples",
        tolerance=1e-3,
    ),
    Case(
        "`power_t_test`, solving for n",
        lambda generator: generator.uniform(0.2, 1),
        lambda d: sc.power_t_test(difference=d, power=0.8).n,
        lambda d: math.ceil(TTestIndPower().solve_power(d, alpha=0.05, power=0.8)),
        "statsmodels",
    ),
    Case(
        "`F(3, 27.5).sf(3.1)`",
        lambda _: 3.1,
        lambda x: sc.F(3, 27.5).sf(x),
        lambda x: stats.f.sf(x, 3, 27.5),
    ),
    Case(
        "the SciPy layer's `norm.cdf`, 20,000 values",
        normal(1, 20_000),
        lambda g: scipy_stats.norm.cdf(g[0], 10)[-1],
        lambda g: stats.norm.cdf(g[0], 10)[-1],
    ),
    quantile("Normal", stats.norm, 0, 1),
    quantile("StudentT", stats.t, 27.5),
    quantile("F", stats.f, 3, 27.5),
    quantile("ChiSquared", stats.chi2, 4),
    quantile("Gamma", stats.gamma, 2.5),
    quantile("Beta", stats.beta, 2, 12),
    quantile("StudentizedRange", stats.studentized_range, 5, 95),
]

FIRST_CALL = """
import random, time, stats_core as sc
groups = [[random.gauss(0, 1) for _ in range(20)] for _ in range(5)]
sc.tukey_hsd, sc.dunnett, sc.StudentizedRange
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""
COLD = {
    "`tukey_hsd` with intervals, 5 × 20": "sc.tukey_hsd(groups)",
    "`dunnett` with intervals, 4 × 10": "sc.dunnett([g[:10] for g in groups[:4]], control=0)",
    "`StudentizedRange(5, 95).isf(p)`": "sc.StudentizedRange(5, 95).isf(0.05)",
}


def first_call(statement: str) -> float:
    command = [sys.executable, "-c", FIRST_CALL.format(statement)]
    return sorted(float(subprocess.check_output(command)) for _ in range(5))[2]


def beside_peers(cases: list[Case]) -> str:
    rows = []
    for case in cases:
        data = case.make(random.Random(0))
        if not math.isclose(case.ours(data), case.theirs(data), rel_tol=case.tolerance):
            raise SystemExit(f"{case.work}: {case.ours(data)} is not {case.theirs(data)}")
        ours, theirs = race(case.make, [case.ours, case.theirs])
        timed = {case.work: ours}
        if case.work in COLD:
            timed["the same, first call in a process"] = first_call(COLD[case.work])
        rows += [
            [w, duration(t), case.peer, duration(theirs), times(theirs / t)]
            for w, t in timed.items()
        ]
    return markdown(["work", "ours", "peer", "peer's time", "peer ÷ ours"], rows)


def beside_sorting() -> str:
    large = [
        ("`kruskal_wallis`, a million untied floats", normal(3, 333_334), sc.kruskal_wallis),
        ("`fisher_anova`, a million floats", normal(3, 333_334), sc.fisher_anova),
        ("`hodges_lehmann` with interval, 2 × 100,000", normal(2, 100_000), sc.hodges_lehmann),
        (
            "`clustered_t_test`, a million values in clusters of 20",
            normal(2, 500_000),
            partial(sc.clustered_t_test, clusters=[[i // 20 for i in range(500_000)]] * 2),
        ),
        (
            "`ratio_test` of p99 with interval, a million values",
            normal(2, 500_000),
            partial(sc.ratio_test, method="quantile", q=0.99),
        ),
    ]
    rows = []
    for work, make, call in large:
        ours, sorting = race(make, [call, sort_all])
        rows.append([work, times(ours / sorting)])
    return markdown(["work", "our time ÷ that of `sorted()` on the same values"], rows)


def against_size(write: bool) -> str:
    sizes = [10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 333_334]
    lines = {
        "kruskal_wallis, untied floats": (normal_groups, KRUSKAL),
        "kruskal_wallis, five-point scale": (five_point_groups, KRUSKAL),
        "fisher_anova, floats": (normal_groups, FISHER),
    }
    figure, axes = new_figure(1, 3.6)
    rows = []
    for name, (make, calls) in lines.items():
        raced = [race(partial(make, k=3, n=n), calls, 0.7) for n in sizes]
        ratios = [theirs / ours for ours, theirs in raced]
        axes.loglog([3 * n for n in sizes], ratios, marker="o", label=name)
        rows.append([name, crossing([3 * n for n in sizes], ratios)])
    axes.axhline(1, color="black", linewidth=1)
    axes.set(xlabel="values, in three groups", ylabel="SciPy's time ÷ ours")
    axes.set_yticks([0.3, 1, 3, 10, 30], ["0.3×", "1×", "3×", "10×", "30×"])
    axes.legend()
    if write:
        save_figure(figure, "speed.svg")
    return markdown(["work", "SciPy is faster above"], rows)


def crossing(sizes: list[int], ratios: list[float]) -> str:
    for small, large, ahead, behind in zip(sizes, sizes[1:], ratios, ratios[1:]):
        if behind < 1:
            size = small * (large / small) ** (math.log(ahead) / math.log(ahead / behind))
            return f"about {float(f'{size:.1g}'):,.0f} values"
    return "no size up to a million"


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--only", help="time just the rows whose name matches this pattern")
    flags = parser.parse_args()
    if flags.only:
        print(beside_peers([case for case in CASES if re.search(flags.only, case.work)]))
        return
    versions = setting("scipy", "numpy", "scikit-posthocs", "statsmodels")
    publish(PAGE, "peers", f"{beside_peers(CASES)}\n\n{versions}", flags.write)
    publish(PAGE, "sorting", beside_sorting(), flags.write)
    publish(PAGE, "crossing", against_size(flags.write), flags.write)


if __name__ == "__main__":
    main()
