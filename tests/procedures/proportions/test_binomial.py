import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import assert_sound, close

SIDES = st.sampled_from(["two-sided", "less", "greater"])


def listed(x, n, p, alternative):
    yes, no = p.numerator, p.denominator - p.numerator
    terms = [math.comb(n, i) * yes**i * no ** (n - i) for i in range(n + 1)]
    no_likelier = [term for term in terms if term * 10**7 <= terms[x] * (10**7 + 1)]
    hits = {"less": terms[: x + 1], "greater": terms[x:], "two-sided": no_likelier}[alternative]
    return sum(hits) / sum(terms)


def test_worked_values():
    result = sc.binomial_test(51, 235, p=0.16)
    assert result.pvalue == close(0.020494662881922858)
    assert (result.interval.low, result.interval.high) == close(
        (0.1660633298083073, 0.27526836402892535)
    )
    wilson = sc.binomial_test(13, 40, interval="wilson", confidence=0.9).interval
    assert (wilson.low, wilson.high) == close((0.21767620738088178, 0.45449749964502856))
    assert sc.binomial_test(1500, 2000, p=0.25).log_pvalue == close(-1102.3772125393198)
    assert "proportion of successes lies above or below 0.16" in str(result)


@given(st.sampled_from([1, 2, 9, 30, 400]), st.floats(0, 1), st.integers(0, 20), SIDES)
def test_p_agrees_with_listing_the_counts(n, share, twentieths, alternative):
    x, p = round(n * share), Fraction(twentieths, 20)
    result = sc.binomial_test(x, n, p=float(p), alternative=alternative)
    assert result.pvalue == close(listed(x, n, p, alternative), 1e-11, 1e-300)
    assert_sound(result)


@given(st.integers(1, 60), st.floats(0, 1), st.sampled_from([0.3, 0.9, 0.999]))
def test_each_end_is_where_its_one_sided_test_just_rejects(n, share, confidence):
    x = max(1, round(n * share))
    options = {"alternative": "greater", "confidence": confidence}
    exact = sc.binomial_test(x, n, **options).interval
    assert sc.binomial_test(x, n, p=exact.low, **options).pvalue == close(1 - confidence, 1e-10)
    p = sc.binomial_test(x, n, interval="wilson", **options).interval.low
    if p < 1:
        z = (x - n * p) / math.sqrt(n * p * (1 - p))
        assert sc.Normal().cdf(z) == close(confidence, 1e-10)
    assert exact.high == 1


@pytest.mark.parametrize("interval", ["wilson", "clopper-pearson"])
def test_the_ends_of_the_range(interval):
    none, every = (sc.binomial_test(x, 9, interval=interval).interval for x in (0, 9))
    assert (none.low, every.high, none.high) == (0, 1, close(1 - every.low))
    assert sc.binomial_test(3, 9, interval=interval, alternative="less").interval.low == 0
    assert sc.binomial_test(3, 9, interval=interval, confidence=None).interval is None


def test_a_billion_trials():
    n = 10**9
    assert sc.binomial_test(0, n).log_pvalue == close((1 - n) * math.log(2))
    z = (30_000 - 0.5) / math.sqrt(n / 4)
    assert sc.binomial_test(n // 2 + 30_000, n).pvalue == close(math.erfc(z / math.sqrt(2)), 1e-8)


def test_a_tiny_proportion():
    assert sc.binomial_test(3, 10, p=1e-250).log_pvalue == close(math.log(120) - 750 * math.log(10))


@pytest.mark.parametrize(
    ("x", "n", "message"),
    [
        (11, 10, "successes first"),
        (0, 0, "1 or more"),
        (0.4, 10, "whole number"),
        (True, 10, "whole number"),
        ([1, 0, 1], 3, r"sum\(outcomes\)"),
        (1, -3, "n: the count is -3"),
    ],
)
def test_bad_counts(x, n, message):
    with pytest.raises(sc.DataError, match=message):
        sc.binomial_test(x, n)


def test_the_proportion_and_an_impossible_count():
    result = sc.binomial_test(3, 12, p=0)
    assert (result.proportion, result.pvalue) == (0.25, 0)
    assert "impossible" in result.notes[0]
