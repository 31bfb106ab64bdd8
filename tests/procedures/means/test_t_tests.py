import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import close, samples

X = [20.0, 20.5, 19.5, 20.4, 20.9, 20.4, 21.6, 19.1]
Y = [21.7, 19.4, 19.1, 20.9, 22.2, 22.8, 23.0, 28.2, 24.1, 16.7, 22.1, 19.6, 20.0]
BOTH = pytest.mark.parametrize("test", [sc.student_t_test, sc.welch_t_test])


def test_worked_values():
    r = sc.student_t_test(X, Y)
    assert (r.statistic, r.pvalue) == close((-1.1853330990777775, 0.2504997348834092))
    assert (r.cohens_d, r.hedges_g) == close((-0.532639523714353, -0.511286193190051))
    assert (r.interval.low, r.interval.high) == close((-3.382747839533571, 0.9365939933797242))
    r = sc.welch_t_test(X, Y, mu=0.5, alternative="less", confidence=0.99)
    assert (*r.df, r.pvalue) == close((14.777650783751513, 0.028067033397728047))
    assert (r.interval.low, r.interval.high) == close((-math.inf, 0.9444043107397339))
    assert (r.standard_error, r.cohens_d) == close((0.8313795072276191, -0.7503852409560696))


@BOTH
@given(samples(st.integers(-9, 9), (2, 2), (2, 6)))
def test_less_is_greater_the_other_way_round(test, groups):
    x, y = groups
    assert test(x, y, alternative="less").pvalue == test(y, x, alternative="greater").pvalue


@BOTH
@pytest.mark.parametrize("confidence", [0.2, 0.9])
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_the_interval_ends_where_the_test_rejects(test, confidence, alternative):
    end = test(X, Y, confidence=confidence, alternative=alternative).interval.low
    result = test(X, Y, mu=end, alternative=alternative, confidence=None)
    assert (result.pvalue, result.interval) == (close(1 - confidence), None)


@BOTH
def test_without_spread(test):
    r = test([1, 1, 1], [2, 2], alternative="greater")
    assert (r.statistic, r.pvalue, r.cohens_d, r.hedges_g) == (-math.inf, 1, -math.inf, -math.inf)
    assert (r.interval.low, r.interval.high, r.df) == (-1, -1, (3,))
    assert test([1, 1], [1, 1], alternative="less").pvalue == 1
    assert test([0.3] * 3, [0.1] * 3, mu=0.2).pvalue == 1
    assert test([3, 3], [1, 1], mu=Decimal("1.99999999999999999999")).pvalue == 0


def test_hedges_correction_at_both_ends():
    assert sc.student_t_test([1, 2], [5]).hedges_g == 0
    huge = sc.student_t_test(sc.Groups.from_counts([{0: 10**9, 1: 10**9}, {0: 10**9, 2: 10**9}]))
    assert 1 - huge.hedges_g / huge.cohens_d == close(3 / 16e9, 1e-4)


@pytest.mark.parametrize(
    ("x", "y", "mu", "statistic"),
    [
        (0.3, 0.1, 0.2, 0),
        (1000.3, 1000.1, Decimal("0.2"), 0),
        (Decimal("0.3"), Decimal("0.1"), 0.2, 0),
        (0.3, 0.1, 0.2 - 1e-15, math.inf),
        (0.3, 0.1, 0.2 + 1e-15, -math.inf),
        (Decimal("0.3"), Decimal("0.1"), Decimal("0.2") - Decimal("1e-25"), math.inf),
    ],
)
def test_constants_that_are_mu_apart_without_rounding(x, y, mu, statistic):
    assert sc.student_t_test([x, x], [y, y], mu=mu).statistic == statistic


@pytest.mark.parametrize("unit", [2.0**-600, Fraction(1, 3000), 10**30])
def test_mu_is_in_the_unit_of_the_data(unit):
    x, y = [4 * unit, 5 * unit, 9 * unit], [1 * unit, 2 * unit, 6 * unit]
    assert sc.welch_t_test(x, y, mu=2 * unit).statistic == close(1 / math.sqrt(14 / 3))


def test_mu_meets_the_means_before_they_are_rounded():
    x, y = [2.0**52 + v for v in (0, 1, 1)], [2.0**52 + v for v in (0, 0, 1)]
    assert sc.student_t_test(x, y, mu=1).statistic == close(-math.sqrt(2))
    tiny = [[v * 2.0**-900 for v in sample] for sample in (x, y)]
    assert sc.student_t_test(tiny).statistic == close(math.sqrt(0.5))


def test_a_mu_far_away_is_named():
    assert sc.student_t_test([1, 2], [3, 5], mu=1e140).pvalue < 1e-270
    with pytest.raises(sc.LimitError, match=r"mu = 1e\+160"):
        sc.student_t_test([1, 2], [3, 5], mu=1e160)


@pytest.mark.parametrize(
    ("x", "y", "mu", "statistic"),
    [
        (1000.3, 1000.2, Fraction(1, 10), 0),
        (1000.3, 1000.2, 0.1 + 1e-11, -math.inf),
        (Fraction(3, 10), 0, 0.3, 0),
        (Fraction(3, 10), 0, Fraction(3, 10) - Fraction(1, 10**18), math.inf),
        (0.25, 0.125, 0, math.inf),
    ],
)
def test_only_floats_excuse_constants_that_miss_mu(x, y, mu, statistic):
    assert sc.welch_t_test([x] * 3, [y] * 3, mu=mu).statistic == statistic


def test_a_far_mu_is_taken_up_to_its_limit():
    assert sc.welch_t_test([0, 2], [0, 2], mu=-1e140).statistic == close(1e140 / math.sqrt(2))
