"""Every name and option of the layer against SciPy itself, on seeded awkward input.

`excuse` holds each difference that remains, and the migration page lists the same.
"""

import inspect
import math
import random
import warnings
from fractions import Fraction
from functools import partial
from itertools import product
from statistics import mean

import pytest
from hypothesis import settings

from stats_core.compat import scipy_stats as ours

np, theirs = pytest.importorskip("numpy"), pytest.importorskip("scipy.stats")
IS_1_17 = pytest.importorskip("scipy", "1.17").__version__.startswith("1.17.")
SIDES, NANS, BOTH = ["two-sided", "less", "greater"], ["propagate", "omit", "raise"], [True, False]
SIDED = {"alternative": SIDES, "nan_policy": NANS}
CENTERED = {"center": ["median", "mean"], "nan_policy": NANS}
# Each name with how many samples it takes, whether they are paired, and its options.
ON_SAMPLES = {
    "ttest_ind": (2, False, {**SIDED, "equal_var": BOTH, "trim": [0, 0, 0.2, 0.35]}),
    "ttest_rel": (2, True, SIDED),
    "ttest_1samp": (1, False, {**SIDED, "popmean": [0, 2, 1.5]}),
    "f_oneway": (3, False, {"equal_var": BOTH, "nan_policy": NANS}),
    "alexandergovern": (3, False, {"nan_policy": NANS}),
    "tukey_hsd": (3, False, {"equal_var": BOTH}),
    "dunnett": (
        2,
        False,
        {"alternative": SIDES, "control": [[1.0, 2, 2, 4], [2.0, 2]], "rng": [1]},
    ),
    "rankdata": (
        1,
        False,
        {"method": ["average", "min", "max", "dense", "ordinal"], "nan_policy": NANS},
    ),
    "mannwhitneyu": (
        2,
        False,
        {**SIDED, "use_continuity": BOTH, "method": ["auto", "auto", "exact", "asymptotic"]},
    ),
    "ranksums": (2, False, SIDED),
    "kruskal": (3, False, {"nan_policy": NANS}),
    "median_test": (
        2,
        False,
        {"ties": ["below", "above", "ignore"], "correction": BOTH, "nan_policy": NANS},
    ),
    "wilcoxon": (
        2,
        True,
        {
            **SIDED,
            "zero_method": ["wilcox", "pratt", "zsplit"],
            "correction": BOTH,
            "method": ["auto", "auto", "exact", "asymptotic"],
        },
    ),
    "friedmanchisquare": (3, True, {"nan_policy": NANS}),
    "brunnermunzel": (2, False, {**SIDED, "distribution": ["t", "normal"]}),
    "ks_2samp": (2, False, {**SIDED, "method": ["auto", "exact", "asymp"]}),
    "levene": (3, False, CENTERED),
    "fligner": (3, False, CENTERED),
    "bartlett": (3, False, {"nan_policy": NANS}),
    "shapiro": (1, False, {"nan_policy": NANS}),
    "sem": (1, False, {"ddof": [0, 1, 2], "nan_policy": NANS}),
    "pearsonr": (2, True, {"alternative": SIDES}),
    "pointbiserialr": (2, True, {"nan_policy": NANS}),
    "spearmanr": (2, True, SIDED),
    "kendalltau": (
        2,
        True,
        {**SIDED, "method": ["auto", "exact", "asymptotic"], "variant": ["b", "c"]},
    ),
    "linregress": (2, True, SIDED),
    "describe": (1, False, {"ddof": [0, 1], "bias": BOTH, "nan_policy": NANS}),
    "zscore": (1, False, {"ddof": [0, 1], "nan_policy": NANS}),
    "skew": (1, False, {"bias": BOTH, "nan_policy": NANS}),
    "kurtosis": (1, False, {"bias": BOTH, "fisher": BOTH, "nan_policy": NANS}),
    "gmean": (1, False, {"nan_policy": NANS}),
    "trim_mean": (1, False, {"proportiontocut": [0, 0.1, 0.25, 0.5, 0.7], "nan_policy": NANS}),
    "iqr": (
        1,
        False,
        {
            "rng": [(25, 75), (90, 10)],
            "scale": [1, "normal"],
            "interpolation": ["linear", "lower", "higher", "midpoint", "nearest"],
            "nan_policy": NANS,
        },
    ),
    "median_abs_deviation": (
        1,
        False,
        {"center": [None, np.mean], "scale": [2, "normal"], "nan_policy": NANS},
    ),
}
ATTRIBUTES = ["statistic", "pvalue", "df", "zstatistic", "median", "table", "dof", "expected_freq"]
ATTRIBUTES += [
    "statistic_location",
    "statistic_sign",
    "k",
    "n",
    "correlation",
    "slope",
    "intercept",
]
ATTRIBUTES += [
    "rvalue",
    "stderr",
    "intercept_stderr",
    "nobs",
    "minmax",
    "variance",
    "skewness",
    "kurtosis",
]
ROUNDS = {"tukey_hsd": 10, "dunnett": 20}  # which SciPy is slow at
TOLERANCES = {"dunnett": 5e-3, "shapiro": 1e-5, "tukey_hsd": 1e-6, "studentized_range": 1e-6}


def sample(generator, n):
    kind = generator.choice(["spread"] * 4 + ["tied"] * 3 + ["constant", "with NaN"])
    if kind == "constant":
        return [float(generator.randint(1, 2))] * n
    values = [
        generator.randint(0, 4) if kind == "tied" else generator.randint(-99999, 99999) / 8192
        for _ in range(n)
    ]
    return [
        math.nan if kind == "with NaN" and i % 3 == 1 else float(v) for i, v in enumerate(values)
    ]


def parts(function, *arguments, **options):
    """Return everything that the call gives, by name."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            result = function(*arguments, **options)
        except (ValueError, ZeroDivisionError):
            return {"raises": 1.0}
        found = {name: getattr(result, name) for name in ATTRIBUTES if hasattr(result, name)}
        if isinstance(result, tuple):
            found["length"] = len(result)
        if hasattr(result, "confidence_interval"):
            found["low"], found["high"] = result.confidence_interval(0.9)
        for method in ("exact", "wilson", "wilsoncc") if hasattr(result, "proportion_ci") else ():
            found[method] = tuple(result.proportion_ci(0.9, method))
    found = {**found, "value": result} if set(found) <= {"length"} else found
    return {
        name: np.array(math.nan if part is None else part, dtype=float)
        for name, part in found.items()
    }


def excuse(name, samples, options, scipy):
    """Return the parts in which SciPy is wrong on this input, or uses another approximation."""
    known = [[v for v in sample if v == v] for sample in samples]
    pooled, flat = (
        [v for sample in known for v in sample],
        [len(set(sample)) < 2 for sample in known],
    )
    if name == "wilcoxon":
        pooled = [0, *(abs(x - y) for x, y in zip(*samples) if x - y == x - y)]
        if options["method"] == "auto" and pooled == [0, 0]:
            return set(ATTRIBUTES) | {"raises", "length"}  # it fails on a lone zero
    if (
        name in ("spearmanr", "kendalltau")
        and "raises" in scipy
        and sum(x + y == x + y for x, y in zip(*samples)) < 3
    ):
        return set(ATTRIBUTES) | {"raises", "length"}  # it fails on under three complete pairs
    if name == "describe" and options["nan_policy"] == "omit" and all(flat):
        return {"skewness", "kurtosis"}  # beside a NaN, it gives a constant sample 0 and −3
    if name == "spearmanr" and options["nan_policy"] == "raise" and any(flat):
        return set(ATTRIBUTES) | {"raises", "length"}  # a constant sample hides a NaN from it
    if (
        options.get("method") == "exact"
        and name in ("mannwhitneyu", "wilcoxon")
        and len(set(pooled)) < len(pooled)
    ):
        return {"pvalue"}  # its exact distribution ignores ties
    if (name == "fligner" and all(flat)) or (name == "kruskal" and len(set(pooled)) == 1):
        return {"statistic", "pvalue"}  # it can read rounding noise as a difference
    if name == "ks_2samp":
        x, y = known
        gaps = [
            sum(v <= at for v in x) * len(y) - sum(v <= at for v in y) * len(x)
            for at in set(pooled)
        ]
        widest = round(float(np.nan_to_num(scipy.get("statistic", 0))) * len(x) * len(y))
        by_rounding = gaps.count(widest) + gaps.count(-widest) > 1  # picks among equal gaps
        asymptotic = {"pvalue"} if options["method"] == "asymp" else set()
        return asymptotic | ({"statistic_location", "statistic_sign"} if by_rounding else set())
    if name == "fligner" and options["center"] == "mean":
        exact = [abs(Fraction(v) - mean(map(Fraction, sample))) for sample in known for v in sample]
        rounded = [abs(v - np.mean(sample)) for sample in known for v in sample]
        if len(set(exact)) < len(set(rounded)):
            return {"statistic", "pvalue"}  # rounding breaks its ties
    if name in ("levene", "fligner") and max(map(len, known)) < 3:
        return {"statistic", "pvalue"}  # two values are always equally far from their center
    if name == "dunnett" and (np.isnan(scipy.get("statistic", 0)).any() or all(flat)):
        return {"pvalue", "low", "high"}  # p is 1 beside a statistic of NaN
    if name.startswith("ttest") and options["alternative"] != "two-sided":
        return {end for end in ("low", "high") if np.isnan(scipy.get(end, 0))}  # 0 × inf
    return set()


def changed_in_1_18(name, samples):
    """Return the parts in which the layer gives what 1.17 gave, or what only 1.18 has."""
    known = [[v for v in sample if v == v] for sample in samples]
    is_constant = len({v for sample in known for v in sample}) == 1
    if IS_1_17:
        return {"zstatistic"} if name == "mannwhitneyu" else set()
    if name == "mannwhitneyu" and is_constant:
        return {"pvalue", "zstatistic"}
    if name == "shapiro" and is_constant:
        return {"statistic", "pvalue"}
    if name == "linregress":
        xs = [x for x, y in zip(*samples) if x + y == x + y]
        if len(xs) > 1 and len(set(xs)) == 1:
            return set(ATTRIBUTES) | {"raises", "length"}
        if len(xs) == 2:
            return {"pvalue", "stderr", "intercept_stderr"}
    return set()


def assert_same(name, arguments, options, excused=lambda scipy: set(), changed=frozenset()):
    mine, scipy = (parts(getattr(module, name), *arguments, **options) for module in (ours, theirs))
    tolerance = TOLERANCES.get(name, 1e-9)
    for part in {*mine, *scipy} - excused(scipy) - changed:
        context = f"{part} of {name}{tuple(arguments)} {options}: {mine} against {scipy}"
        assert part in mine and part in scipy, context
        np.testing.assert_allclose(
            mine[part], scipy[part], tolerance, tolerance, err_msg=context, strict=True
        )


@pytest.mark.parametrize("name", ON_SAMPLES)
def test_on_samples(name):
    generator, (count, paired, choices) = random.Random(name), ON_SAMPLES[name]
    for _ in range(ROUNDS.get(name, 250) * settings().max_examples // 60):
        sizes = generator.choices([0, 1, 2, 2, 3, 3, 4, 5, 6, 7, 9, 14, 20, 60], k=count)
        samples = [sample(generator, n) for n in (sizes[:1] * count if paired else sizes)]
        options = {option: generator.choice(values) for option, values in choices.items()}
        excused = partial(excuse, name, samples, options)
        assert_same(name, samples, options, excused, changed_in_1_18(name, samples))


def test_on_counts_and_summaries():
    generator = random.Random(1)
    for side in SIDES * 40:
        rows, columns = generator.choice([(2, 2), (2, 2), (2, 3), (3, 3), (1, 3)])
        scale, flag = generator.choice([1, 1, 0.37]), generator.choice(BOTH)
        table = [generator.choices([0, 1, 2, 5, 9, 40], k=columns) for _ in range(rows)]
        weighted, n = [[scale * count for count in row] for row in table], sum(table[0])
        assert_same("chi2_contingency", [weighted], {"correction": flag})
        assert_same("chisquare", weighted[:2], {"sum_check": flag, "ddof": [0, -1]})
        binomial = [table[0][0], n, generator.choice([0.5, 0.1, 0.83, 0, 1]), side]
        if n or IS_1_17:  # without trials, 1.18 gives NaN in place of an error
            assert_same("binomtest", binomial, {})
        assert_same(
            "false_discovery_control",
            [[c / 40 for c in table[0]]],
            {"method": "bh" if flag else "by"},
        )
        summaries = [1.5, table[0][0], 2 + n * scale, generator.choice([1.5, 4]), table[0][1], 7]
        assert_same("ttest_ind_from_stats", [*summaries, flag, side], {})
        if rows == columns == 2:
            assert_same("fisher_exact", [table, side], {})
        else:  # SciPy samples this p
            assert_same("fisher_exact", [table], {}, lambda scipy: {"pvalue"})


@pytest.mark.parametrize(
    ("name", "shapes"),
    [
        ("norm", []),
        ("t", [3.5]),
        ("t", [0]),
        ("f", [3, [2, 27.5, 9, 4, 1, 8]]),
        ("chi2", [4]),
        ("gamma", [0.5]),
        ("beta", [2, 12]),
        ("studentized_range", [3, 10]),
        ("binom", [[5, 5, 0, 9, 900, 3], 0.5]),
        ("binom", [12, [0, 0.1, 0.83, 1, 0.3, 2]]),
        ("poisson", [[0, 0.2, 3, 700, 2.5, -1]]),
        ("hypergeom", [np.array([20, 500, 12, 12, 9000, 3]), 7, 12]),
    ],
)
def test_the_distributions(name, shapes):
    methods = {"cdf", "sf", "logcdf", "logsf", "ppf", "isf", "interval", "pdf"}
    arguments, placings = (
        [0, 0.03, 0.9, 1, 2.5, math.nan],
        [{}, {"loc": -1, "scale": 2.5}, {"scale": 0}],
    )
    if name == "studentized_range":
        methods, arguments, placings = methods - {"pdf"}, [0.4], placings[1:]
    elif name in ("binom", "poisson", "hypergeom"):
        methods, placings = methods - {"pdf"} | {"pmf", "logpmf"}, [{}, {"loc": -1}]
    else:
        methods |= {"logpdf"}
    for method, placing in product(
        ["mean", "var", "std", "median"], placings if len(arguments) > 1 else []
    ):
        found, expected = (
            parts(getattr(getattr(module, name)(*shapes, **placing), method))["value"]
            for module in (ours, theirs)
        )
        np.testing.assert_allclose(found, expected, 1e-9, 1e-14, err_msg=method)
    for method, placing in product(sorted(methods), placings):
        x = [min(v, 0.95) for v in arguments] if method == "interval" else arguments
        if name == "hypergeom" and method.endswith(("cdf", "sf")) and method != "isf":
            x = np.floor(x)  # between whole numbers, SciPy gives NaN
        expected = parts(getattr(getattr(theirs, name), method), x, *shapes, **placing)["value"]
        distribution = getattr(ours, name)
        for found in (
            getattr(distribution, method)(x, *shapes, **placing),
            getattr(distribution(*shapes, **placing), method)(x),
        ):
            np.testing.assert_allclose(
                np.array(found), expected, TOLERANCES.get(name, 1e-9), 1e-14, err_msg=method
            )


@pytest.mark.parametrize(
    "name", [name for name in ours.__all__ if inspect.isfunction(getattr(ours, name))]
)
def test_the_arguments_and_defaults_are_scipys(name):
    mine, scipy = (
        inspect.signature(getattr(module, name)).parameters.values() for module in (ours, theirs)
    )
    renamed = {"args": "samples"} if IS_1_17 and name == "tukey_hsd" else {}
    assert [(p.name, p.kind, p.default) for p in mine] == [
        (renamed.get(p.name, p.name), p.kind, p.default) for p in scipy
    ]


def test_numpy_input_gets_numpy_output():
    x, y = np.array([3.0, 1, 4, 1.5, 9]), np.array([2.0, 7, 1, 8, 2.5])
    series = pytest.importorskip("pandas").Series(x)
    for ranks in (ours.rankdata(x), ours.rankdata(series)):
        assert (np.sum(ranks), ranks.mean(), ranks[x > 3].tolist()) == (15, 3, [4, 5])
    dunnett, line = ours.dunnett(x, control=y), ours.linregress(x, y)
    arrays = [
        ours.zscore(series),
        ours.norm.cdf(x),
        ours.t(df=x).interval(0.9)[0],
        ours.chi2_contingency(np.array([x, y])).expected_freq,
        ours.tukey_hsd(x, y).confidence_interval().low,
        dunnett.confidence_interval().high,
    ]
    scalars = [line.slope, line.intercept_stderr, ours.ttest_ind(x, y).confidence_interval().low]
    assert set(map(type, arrays)) == {np.ndarray}
    assert set(map(type, scalars)) == {np.float64}
    assert type(ours.ttest_ind(list(x), list(y)).pvalue) is float
