import math
import pickle
import random
import re
from fractions import Fraction
from itertools import combinations, permutations
from statistics import NormalDist

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import (
    ANY_NUMBER,
    ANY_OPTION,
    CORRELATIONS,
    FLOATS,
    TYPES_SCALES_AND_OFFSETS,
    UNITLESS,
    VISITS,
    assert_sound,
    close,
    figures,
    midranks,
    options_of,
)

X, Y = VISITS["A"], VISITS["B"]
WHOLE = [[round(10 * value) for value in sample] for sample in (X, Y)]
every = pytest.mark.parametrize("function", [getattr(sc, name) for name in CORRELATIONS])


def sum_of_products(x, y):
    return sum(a * b for a, b in zip(x, y)) - Fraction(sum(x) * sum(y)) / len(x)


def kendalls_s(x, y):
    products = ((a - c) * (b - d) for (a, b), (c, d) in combinations(zip(x, y), 2))
    return sum((product > 0) - (product < 0) for product in products)


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (
            sc.pearson_correlation,
            [0.9678003312457581, 1.911358863312022e-05, 0.8500146975847668, 0.9934163725714753],
        ),
        (
            sc.spearman_correlation,
            [0.9288784237188525, 0.0007716049382716049, 0.5998022515849458, 0.9891891267392529],
        ),
        (
            sc.kendall_tau,
            [0.816982446237566, 0.0013117283950617284, 0.5140665778532637, 0.9387133569375679],
        ),
    ],
)
def test_worked_values(function, expected):
    result = function(X, Y)
    assert [result.coefficient, result.pvalue, *result.interval] == close(expected, 1e-9)
    assert function(X, Y, alternative="less").interval.low == -1


def test_a_worked_line():
    line = sc.linear_regression(X, Y)
    found = [
        line.slope,
        line.intercept,
        line.standard_error,
        line.intercept_standard_error,
        line.r_squared,
    ]
    expected = [
        1.0173567234074186,
        0.09248866423844859,
        0.1000125935876755,
        2.036208265218988,
        0.9366374811593992,
    ]
    assert [*found, line.interval.high] == close([*expected, 1.253848927669529], 1e-10)
    assert line.statistic == close(sc.pearson_correlation(X, Y).statistic, 1e-14)
    assert "slope was 1.02 (Linear regression), t(7) = 10.17, p < .001" in line.to_paper()


@pytest.mark.parametrize(
    ("function", "statistic"),
    [(sc.spearman_correlation, sum_of_products), (sc.kendall_tau, kendalls_s)],
)
@given(
    pairs=st.lists(st.tuples(st.integers(0, 5), st.integers(0, 4)), min_size=3, max_size=6).filter(
        lambda pairs: all(len(set(sample)) > 1 for sample in zip(*pairs))
    ),
    alternative=st.sampled_from(["two-sided", "less", "greater"]),
)
def test_exact_p_counts_the_permutations(function, statistic, pairs, alternative):
    x, y = ([int(2 * rank) for rank in midranks(sample)] for sample in zip(*pairs))
    turn = {"two-sided": abs, "less": lambda s: -s, "greater": lambda s: s}[alternative]
    seen = turn(statistic(x, y))
    hits = sum(turn(statistic(x, order)) >= seen for order in permutations(y))
    result = function(*zip(*pairs), alternative=alternative)
    assert (result.method, result.pvalue) == ("exact", close(hits / math.factorial(len(x))))


@pytest.mark.parametrize("distinct", [6, 10**9])
def test_kendalls_s_is_jonckheeres_statistic(distinct):
    generator = random.Random(1)
    x, y = ([generator.randrange(top) for _ in range(4500)] for top in (9, distinct))
    trend = sc.jonckheere_terpstra([[b for a, b in zip(x, y) if a == dose] for dose in range(9)])
    assert sc.kendall_tau(x, y).statistic == close(trend.z)


def test_kendalls_normal_approximation_without_ties():
    x, y = range(60), [i * 17 % 60 for i in range(60)]
    z = kendalls_s(x, y) / math.sqrt(60 * 59 * 125 / 18)
    assert sc.kendall_tau(x, y).pvalue == close(2 * NormalDist().cdf(-abs(z)), 1e-10)


@pytest.mark.parametrize(
    ("function", "n", "tie", "method"),
    [
        (sc.spearman_correlation, 9, 1, "exact"),
        (sc.spearman_correlation, 10, 0, "t"),
        (sc.kendall_tau, 50, 0, "exact"),
        (sc.kendall_tau, 51, 0, "normal"),
        (sc.kendall_tau, 10, 1, "normal"),
    ],
)
def test_where_auto_is_exact(function, n, tie, method):
    assert function([tie, *range(1, n)], [i * 7 % n for i in range(n)]).method == method


@pytest.mark.parametrize("function", [sc.spearman_correlation, sc.kendall_tau])
def test_a_large_exact_distribution_is_refused(function):
    with pytest.raises(sc.LimitError, match='Use method="'):
        function([i // 2 for i in range(80)], [i * 7 % 40 for i in range(80)], method="exact")


@pytest.mark.parametrize("function", [sc.spearman_correlation, sc.kendall_tau])
def test_an_approximation_warns_of_rare_values(function):
    rare = [1] + [0] * 39
    assert 'method="exact"' in function(rare, rare).notes[0]
    assert function(rare, rare, method="exact").pvalue == close(1 / 40)


def test_near_one_the_statistic_keeps_its_digits():
    result = sc.pearson_correlation([0, 1, 2], [0, 10**9, 2 * 10**9 + 1])
    assert result.statistic == close(math.sqrt(3) * (2 * 10**9 + 1))


def test_a_perfect_fit_gets_a_note():
    exact = sc.linear_regression([1, 2, 4], [3, 6, 12])
    assert (exact.statistic, exact.pvalue, *exact.interval) == (math.inf, 0, 3, 3)
    assert "only its limit" in exact.notes[0]
    assert "but for rounding" in sc.pearson_correlation([0.1, 0.2, 0.3], [0.3, 0.6, 0.9]).notes[0]
    assert "last binary digits" in sc.kendall_tau([0.3, 0.1 + 0.2, 0.3], [1, 2, 3]).notes[0]


@every
@pytest.mark.parametrize("change", TYPES_SCALES_AND_OFFSETS)
def test_type_scale_and_offset_change_no_statistic(function, change):
    changed = function(list(map(change, WHOLE[0])), WHOLE[1])
    assert figures(changed, UNITLESS) == close(figures(function(*WHOLE), UNITLESS))


def test_a_standard_error_whose_square_is_beyond_the_floats():
    tiny = sc.linear_regression([v * 2.0**-900 for v in WHOLE[0]], WHOLE[1])
    assert tiny.standard_error == close(sc.linear_regression(*WHOLE).standard_error * 2.0**900)


@every
def test_an_incomplete_pair_is_dropped_with_a_note(function):
    result = function(sc.Matched({"dose": [None, *X, 3], "gain": [1, *Y, math.nan]}))
    assert figures(result) == figures(function(X, Y))
    assert (result.labels, result.notes[0]) == (
        ("dose", "gain"),
        "Dropped 2 subjects with a missing value.",
    )
    assert pickle.loads(pickle.dumps(result)) == result


@every
@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        ([1, 1, 1], [1, 2, 3], "'x' are equal"),
        ([1, 2], [3, 5], "three or more"),
        ([1, 2, 3], [1, 2], "equally long"),
        (sc.Groups([X, Y]), None, "independent"),
    ],
)
def test_what_has_no_correlation_is_refused(function, x, y, words):
    with pytest.raises(sc.StatsError, match=words):
        function(x, y)


def test_an_infinity_has_a_rank_but_no_product():
    assert sc.spearman_correlation([1, 2, math.inf], [1, 2, 3]).coefficient == 1
    with pytest.raises(sc.DataError, match="spearman_correlation"):
        sc.pearson_correlation([1, 2, math.inf], [1, 2, 3])


@every
@given(data=st.data())
def test_any_input_gives_a_sound_result_or_one_of_our_errors(function, data):
    values = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(1, 3)]))
    pairs = data.draw(st.lists(st.tuples(values, values), min_size=3, max_size=6))
    options = data.draw(
        st.dictionaries(st.sampled_from(options_of(function.__name__)), ANY_OPTION, max_size=1)
    )
    try:
        result = function(*zip(*pairs), **options)
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        assert_sound(result)
        assert not re.search(r"\bnan\b", f"{result} {result.to_paper()}")


@pytest.mark.parametrize("correlation", [sc.spearman_correlation, sc.kendall_tau])
@pytest.mark.parametrize("x", [[1, 2, 3, 4], [1, 2, 3, 4, 5, 6], [1, 1, 2, 2, 2, 3]])
def test_perfect_ranks_reach_as_far_as_the_nearest_imperfect_ones(correlation, x):
    others = [correlation(x, y, method="exact") for y in set(permutations(x)) if list(y) != x]
    nearest = max(others, key=lambda result: result.coefficient)
    assert tuple(correlation(x, x).interval) == close((nearest.interval.low, 1))
    assert tuple(correlation(x, [-v for v in x]).interval) == close((-1, -nearest.interval.low))
