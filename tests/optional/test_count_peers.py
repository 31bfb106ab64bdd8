"""Counts beside SciPy, and from other libraries' containers."""

import random

import pytest

import stats_core as sc

from support import close

stats = pytest.importorskip("scipy.stats")
np = pytest.importorskip("numpy")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")

CASES = pd.DataFrame({"g": [*"aaaaabbbbbb"], "y": [0, 1, 1, 0, 1, 0, 0, 1, 0, 0, 0]})
WORDS = pd.Categorical.from_codes(CASES.y, ["no", "yes"], ordered=True)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("size", [10, 300, 10_000])
def test_beside_scipy(size, alternative):
    generator = random.Random(size)
    for _ in range(5):
        (a, b), _ = table = [
            [size + generator.randrange(9 * int(size**0.5)) for _ in "ab"] for _ in "ab"
        ]
        ours, theirs = (
            f(table, alternative=alternative) for f in (sc.fisher_exact_test, stats.fisher_exact)
        )
        assert (ours.odds_ratio, ours.pvalue) == close(tuple(theirs), 1e-9)
        assert sc.chi_squared_test(table).pvalue == close(
            stats.chi2_contingency(table).pvalue, 1e-9
        )
        ours, theirs = (
            f(a, a + b, p=0.52, alternative=alternative)
            for f in (sc.binomial_test, stats.binomtest)
        )
        found = ours.pvalue, ours.interval.low, ours.interval.high
        assert found == close((theirs.pvalue, *theirs.proportion_ci()), 1e-9)


@pytest.mark.parametrize(
    "table",
    [
        pd.crosstab(CASES.g, CASES.y),
        pd.crosstab(CASES.g, CASES.y == 1, margins=True),
        pd.crosstab(CASES.g, WORDS),
        pd.crosstab(CASES.g, CASES.y).reset_index(),
        {label: sample.value_counts() for label, sample in CASES.groupby("g").y},
        pd.DataFrame([[3, 2], [1, 5]]),
        pl.DataFrame([[3, 2], [1, 5]], orient="row"),
        pl.DataFrame({"g": ["a", "b"], "yes": [3, 1], "no": [2, 5]}),
        np.array([[3, 2], [1, 5]]),
        sc.Groups.from_columns(CASES.g, pd.Series(WORDS)),
    ],
)
def test_tables(table):
    assert sc.proportions_test(table).proportions == (3 / 5, 1 / 6)


@pytest.mark.parametrize(
    "cases",
    [
        CASES,
        CASES.groupby("g").y,
        (CASES.y + 1).groupby(CASES.g),
        pd.DataFrame({"a": CASES.y, "b": CASES.y}),
        np.array([[True, False], [True, True]]),
    ],
)
def test_cases_are_never_read_as_counts(cases):
    with pytest.raises(sc.DataError, match="Groups"):
        sc.chi_squared_test(cases)


def test_small_integer_types_do_not_overflow():
    table = [[2_000_000_000, 1_999_900_000], [1_999_950_000, 2_000_000_000]]
    for test in (sc.chi_squared_test, sc.fisher_exact_test, sc.proportions_test, sc.mcnemar):
        assert test(np.array(table, np.int32)) == test(table)


def test_mcnemar_turns_a_crosstab_by_its_names():
    x, y = pd.Series([1, 1, 1, 0, 0, 1]), pd.Series([0, 0, 1, 1, 0, 0])
    for table in (pd.crosstab(x, y), pd.crosstab(x, y, margins=True), pd.crosstab(x, y).iloc[::-1]):
        assert sc.mcnemar(table).discordant == sc.mcnemar(x, y).discordant == (3, 1)


def test_value_counts_meet_their_weights_by_name():
    counts = pd.Series([*"aabbbbbb"]).value_counts()
    assert sc.goodness_of_fit(counts, expected=pd.Series({"a": 1, "b": 3})).statistic == 0
