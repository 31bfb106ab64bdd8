import math
from fractions import Fraction

import pytest

import stats_core as sc

from support import VISITS, close


def tail(x, n):
    return Fraction(sum(math.comb(n, i) for i in range(x + 1)), 2**n)


def test_worked_values():
    result = sc.sign_test(VISITS["A"], VISITS["B"])
    assert (result.statistic, result.above, result.below, result.pvalue) == (2, 2, 6, 74 / 256)
    interval = result.interval
    assert (result.median, interval.low, interval.high) == close((-0.4, -1, 0.1))
    assert interval.confidence == 1 - 20 / 512
    assert "median" in str(result)


@pytest.mark.parametrize(
    ("above", "below"), [(0, 5), (3, 3), (3, 4), (12, 5), (480, 560), (0, 1500)]
)
def test_p_is_a_binomial_tail(above, below):
    d, n = [1] * above + [0] + [-1] * below, above + below
    less, greater = tail(above, n), tail(below, n)
    for side, p in (
        ("less", less),
        ("greater", greater),
        ("two-sided", min(1, 2 * less, 2 * greater)),
    ):
        log_p = math.log(p.numerator) - math.log(p.denominator)
        assert sc.sign_test(d, alternative=side).log_pvalue == close(log_p, abs=1e-12)


@pytest.mark.parametrize("n", [6, 25, 1000, 1001])
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_interval_is_the_deepest_that_keeps_its_level(n, alternative):
    interval = sc.sign_test(range(1, n + 1), mu=3, alternative=alternative, confidence=0.9).interval
    sides = 2 if alternative == "two-sided" else 1
    c = int(n + 1 - interval.high if alternative == "less" else interval.low)
    assert sides * tail(c - 1, n) <= Fraction(1, 10) < sides * tail(c, n)
    assert interval.confidence == close(float(1 - sides * tail(c - 1, n)))
    assert interval.high == (math.inf if alternative == "greater" else n + 1 - c)
    assert (interval.low == -math.inf) == (alternative == "less")


def test_too_few_for_an_interval_and_zeros_without_rounding():
    result = sc.sign_test([0.1 + 0.2, 0.7, 2], [0.3, 0.5, 1])
    assert (result.above, result.interval.high) == (2, math.inf)
    assert "too small" in result.notes[1]
    assert sc.sign_test([1], confidence=None).interval is None


def test_the_interval_of_decimals_is_in_their_unit():
    interval = sc.sign_test([Fraction(v, 10) for v in range(1, 7)]).interval
    assert (interval.low, interval.high) == (0.1, 0.6)


def test_zeros_are_counted_in_a_note():
    assert sc.sign_test([0, 1, -1]).notes[0] == sc.sign_test([0, 1, 1]).notes[0]
    assert sc.sign_test([0, 0]).notes[0] != sc.sign_test([0, 1]).notes[0]
