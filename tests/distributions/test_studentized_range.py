import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import close

DF = st.floats(0, 14).map(lambda exponent: 10**exponent) | st.just(math.inf)


@given(DF, st.floats(-100, -0.01))
def test_the_range_of_two_is_t(df, exponent):
    t = sc.StudentT(df).isf(10**exponent / 2)
    assert sc.StudentizedRange(2, df).sf(t * math.sqrt(2)) == close(10**exponent, 1e-9)
    assert sc.StudentizedRange(2, df).isf(10**exponent) == close(t * math.sqrt(2), 1e-9)


@pytest.mark.parametrize(
    ("k", "df", "q", "tail"),
    [
        (7, 12, 0.7, 0.9984492556406901),
        (7, 12, 4.1, 0.1320490032985462),
        (7, 12, 45, 9.586930081477404e-12),
        (30, 1, 3259774.677953225, 1e-6),
        (30, 150, 45, 6.075875437640452e-66),
        (200, 2.4, 7.5, 0.3828371384337023),
        (200, math.inf, 15, 5.525531531790374e-22),
    ],
)
def test_worked_values(k, df, q, tail):
    assert sc.StudentizedRange(k, df).sf(q) == close(tail, 1e-9)


@given(st.sampled_from([3, 12, 100]), DF, st.floats(-30, -0.3))
def test_the_tails_sum_to_one_and_invert(k, df, exponent):
    distribution, p = sc.StudentizedRange(k, df), 10**exponent
    assert distribution.cdf(distribution.ppf(p)) == close(p, 1e-9)
    assert distribution.sf(distribution.isf(p)) == close(p, 1e-9)
    middle = distribution.isf(0.6)  # here the two tails are separate integrals
    assert distribution.cdf(middle) + distribution.sf(middle) == close(1, 1e-10)


def test_the_ends_and_the_limits():
    distribution = sc.StudentizedRange(4, 10)
    assert [
        distribution.sf(0),
        distribution.sf(math.inf),
        distribution.cdf(0),
        distribution.cdf(10**400),
    ] == [1, 0, 0, 1]
    assert [
        distribution.ppf(0),
        distribution.ppf(1),
        distribution.sf(5e-324),
        distribution.cdf(1e308),
    ] == [0, math.inf, 1, 1]
    assert sc.StudentizedRange(4, 1e20).logsf(1e9) == close(-0.5e20 * math.log1p(0.005), 1e-9)
    for call in (lambda: sc.StudentizedRange(10**6, 5), lambda: distribution.isf(1e-200)):
        with pytest.raises(sc.LimitError):
            call()
    for k, df in ((1, 5), (2.5, 5), (3, 0.5)):
        with pytest.raises(sc.StatsError, match="must be"):
            sc.StudentizedRange(k, df)
