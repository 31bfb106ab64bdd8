import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core import plain

from support import close

DF = st.one_of(st.floats(math.log(0.1), math.log(1e6)).map(math.exp), st.integers(1, 24))
TAIL = st.one_of(st.floats(1e-3, 0.999), st.floats(-690, -7).map(math.exp))


@given(TAIL, DF, DF)
def test_the_tails_match_those_on_mpmath(p, df1, df2):
    for sf, distribution, parameters in (
        (plain.normal_sf, sc.Normal(), ()),
        (plain.t_sf, sc.StudentT(df1), (df1,)),
        (plain.chi2_sf, sc.ChiSquared(df1), (df1,)),
        (plain.f_sf, sc.F(df1, df2), (df1, df2)),
    ):
        x = distribution.isf(p)
        assert sf(x, *parameters) == close(float(distribution.precise(17).sf(x)))


@given(TAIL, DF)
def test_the_quantiles_match_those_on_mpmath(p, df):
    assert plain.normal_isf(p) == close(float(sc.Normal().precise(17).isf(p)))
    assert plain.t_isf(p, df) == close(float(sc.StudentT(df).precise(17).isf(p)), 1e-11)


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("t_sf(1e250, 1)", 1 / (math.pi * 1e250)),  # Cauchy's distribution
        ("t_isf(1e-300, 1)", 1 / (math.pi * 1e-300)),
        ("t_isf(1e-300, 0.5)", math.inf),
        ("t_sf(1e200, 30)", 0),
        ("t_sf(-math.inf, 3)", 1),
        ("t_sf(0, 3)", 0.5),
        ("t_sf(2, math.inf)", math.erfc(math.sqrt(2)) / 2),
        ("t_isf(0.5, 3)", 0),
        ("t_isf(1, 3)", -math.inf),
        ("normal_sf(39)", 0),
        ("normal_isf(0)", math.inf),
        ("chi2_sf(-1, 3)", 1),
        ("chi2_sf(1e-300, 3)", 1),
        ("chi2_sf(math.inf, 3)", 0),
        ("f_sf(1e290, 2, 2)", 1e-290),  # whose tail is 1/(1 + x)
        ("f_sf(math.inf, 3, 5)", 0),
        ("f_sf(0, 3, 5)", 1),
        ("f_sf(3, 2, math.inf)", math.exp(-3)),
    ],
)
def test_the_ends_of_the_range(call, expected):
    assert eval(f"plain.{call}") == close(expected)


@pytest.mark.parametrize(
    "call",
    [
        "t_sf(math.nan, 3)", "t_sf(1, 0)", "t_sf(1, 0.01)", "t_sf(10**400, 3)", "t_isf(1.5, 3)",
        "normal_sf('1')", "normal_isf(math.nan)", "chi2_sf(1, math.inf)", "f_sf(1, 1e30, 3)",
        "wilson_interval(5, 3)", "wilson_interval(0, 0)", "wilson_interval(0.5, 3)",
        "wilson_interval(1, 3, confidence=95)", "quantile_interval([1, 2], 99)",
        "bootstrap_interval([1], sum)", "bootstrap_interval({1, 2}, sum)",
        "bootstrap_interval([1, 2], sum, seed=None)",
        "bootstrap_interval([1, 2], lambda _: math.nan)",
    ],
)  # fmt: skip
def test_what_cannot_be_served_is_refused(call):
    with pytest.raises((ValueError, TypeError), match=r"\w+ \w+"):
        eval(f"plain.{call}")


@given(st.integers(0, 50), st.integers(1, 50), st.sampled_from([0.5, 0.95, 0.999]))
def test_wilsons_ends_are_where_the_score_test_just_rejects(successes, failures, confidence):
    n = successes + failures
    low, high = plain.wilson_interval(successes, n, confidence=confidence)
    assert (low, high) == tuple(
        sc.binomial_test(successes, n, interval="wilson", confidence=confidence).interval
    )
    z = (high - successes / n) / math.sqrt(high * (1 - high) / n)
    assert math.erf(z / math.sqrt(2)) == close(confidence, 1e-9)


@given(
    st.integers(1, 60),
    st.sampled_from(["0.01", "0.25", "0.5", "0.9"]),
    st.sampled_from(["0.5", "0.75", "0.875", "0.95"]),
)
def test_a_quantiles_interval_is_the_innermost_with_small_enough_tails(n, q, confidence):
    chance, tail = Fraction(q), (1 - Fraction(confidence)) / 2
    terms = [math.comb(n, k) * chance**k * (1 - chance) ** (n - k) for k in range(n + 1)]
    ranks = range(1, n + 1)
    low = max((r for r in ranks if sum(terms[:r]) <= tail), default=-math.inf)
    high = min((r for r in ranks if sum(terms[r:]) <= tail), default=math.inf)
    found = plain.quantile_interval(list(ranks)[::-1], float(q), confidence=float(confidence))
    assert found == (low, high)


def test_the_upper_end_of_a_high_quantile_needs_enough_values():
    ends = [plain.quantile_interval(range(n), 0.99)[1] for n in (367, 368)]
    assert ends == [math.inf, 367]


@given(st.integers(1, 40), st.data(), st.sampled_from([0.2, 0.95, 1 - 1e-12]))
def test_clopper_and_pearsons_ends_are_where_the_exact_tails_reach_their_limit(n, data, confidence):
    x = data.draw(st.integers(1, n))
    low = Fraction(plain.binomial_test(x, n, confidence=confidence).interval[0])
    tail = sum(math.comb(n, k) * low**k * (1 - low) ** (n - k) for k in range(x, n + 1))
    assert float(tail) == close(float(1 - Fraction(str(confidence))) / 2, 1e-11)


def test_exact_p_values_are_rounded_once():
    assert plain.fisher_exact_test([[3, 0], [0, 3]], alternative="greater").pvalue == 0.05
    assert plain.binomial_test(1, 1, p=0.05, alternative="greater").pvalue == 0.05
    assert plain.binomial_test(1000, 1000).pvalue == 2.0**-999
    huge = [[10**18, 10**17], [10**17, 10**18]]
    sides = [plain.fisher_exact_test(huge, alternative=side).pvalue for side in ("less", "greater")]
    assert sides == [1, 0]
