import dataclasses
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stats_core as sc

from support import close

METHODS = ("pdf", "cdf", "sf", "logcdf", "logsf")


def powers(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


def distributions(df):
    return st.one_of(
        st.builds(sc.Normal, st.floats(-9, 9), df),
        st.builds(sc.StudentT, df),
        st.builds(sc.F, df | st.just(2), df | st.just(math.inf)),
        st.builds(sc.ChiSquared, df | st.just(2)),
        st.builds(sc.Gamma, df, df),
        st.builds(sc.Beta, df, df),
    )


TAILS = powers(-300, -0.31) | powers(-4, -0.01)


@settings(max_examples=settings().max_examples * 3)
@given(distributions(powers(-1, 2) | powers(-1, 9)), TAILS, st.sampled_from(["ppf", "isf"]))
def test_floats_agree_with_the_precise_evaluator(distribution, p, inverse):
    precise, x = distribution.precise(18), getattr(distribution, inverse)(p)
    assert x == close(float(getattr(precise, inverse)(p)), 1e-11, abs=1e-305)
    for method in METHODS:
        assert getattr(distribution, method)(x) == close(
            float(getattr(precise, method)(x)), abs=1e-305
        )


def around(x):
    return x * (1 - 1e-9), math.nextafter(x, 0), x, math.nextafter(x, math.inf), x * (1 + 1e-9)


@pytest.mark.parametrize(
    ("distribution", "seam"),
    [
        (sc.ChiSquared(0.08), 3),  # series and fraction, at the smallest shape for floats
        (sc.ChiSquared(0.0799), 3),  # the same, handed over
        (sc.ChiSquared(24), 24),  # the two fractions, and Stirling's series
        (sc.ChiSquared(1), 114.7),  # floats and the exact exponent
        (sc.ChiSquared(1e9), 1e9),
        (sc.Gamma(100, 0.3), 45),  # the deviance's series ends
        (sc.Gamma(100.1, 0.3), 19.5),
        (sc.Gamma(0.5), 1e-280),
        (sc.Beta(2.9, 0.04), 0.5),
        (sc.Beta(1e9, 0.05), 1 - 1.5e-9),
        (sc.F(7, 9), 1),
        (sc.F(2, 5), 5e-280),
        (sc.StudentT(1e9), math.sqrt(3)),
        (sc.StudentT(3), 1e140),
        (sc.Normal(), 37),
        (sc.Normal(), 2.0**-52),
    ],
    ids=str,
)
def test_seams_between_algorithms(distribution, seam):
    for x in around(seam):
        for method in METHODS:
            expected = float(getattr(distribution.precise(18), method)(x))
            assert getattr(distribution, method)(x) == close(expected, abs=1e-305)


@pytest.mark.parametrize("digits", [1, 30, 300])
def test_precise_agrees_with_mpmaths_own_functions(digits):
    mp = mpmath.MPContext()
    mp.dps = digits + 40
    x, half = mp.mpf(13) / 10, mp.mpf(0.5)
    expected = {
        sc.Normal(1, 2): mp.erfc((x - 1) / mp.sqrt(8)) / 2,
        sc.StudentT(7.5): mp.betainc(3.75, half, 0, 7.5 / (7.5 + x * x), regularized=True) / 2,
        sc.F(3, 8): mp.betainc(4, 1.5, 0, 8 / (8 + 3 * x), regularized=True),
        sc.F(2, 8): (1 + x / 4) ** -4,
        sc.ChiSquared(3): mp.gammainc(1.5, x / 2, regularized=True),
        sc.Gamma(2.5, Fraction(1, 300)): mp.gammainc(2.5, 300 * x, regularized=True),
    }
    for distribution, tail in expected.items():
        found = distribution.precise(digits).sf(Decimal("1.3"))
        assert len(found.as_tuple().digits) == digits
        assert abs(mp.mpf(str(found)) / tail - 1) < mp.mpf(10) ** (1 - digits) * 0.51


def test_precise_reaches_a_thousand_digits_and_takes_arguments_exactly():
    assert sc.Beta(2, 1).precise(1000).ppf(Fraction(1, 9)) == Decimal("0." + "3" * 1000)
    assert sc.Beta(1, 1).precise(30).cdf(0.1) == Decimal("0.100000000000000005551115123126")
    assert sc.Beta(1, 1).precise(3).sf(1 - Fraction(1, 10**200)) == Decimal("1e-200")
    assert sc.Beta(1, 1).precise(2).cdf(Decimal("0.9999")) == 1
    assert sc.Normal().precise(20).isf(Decimal("0.025")) == Decimal("1.9599639845400542355")


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (lambda: sc.StudentT(1).sf(1e200), 1e-200 / math.pi),
        (lambda: sc.StudentT(1).pdf(0), 1 / math.pi),
        (lambda: sc.StudentT(2).cdf(-3), 0.5 - 1.5 / math.sqrt(11)),
        (lambda: sc.StudentT(1).ppf(0.5 + 2**-40), math.tan(math.pi * 2**-40)),
        (lambda: sc.F(1, 1).isf(1e-40), (2e40 / math.pi) ** 2),
        (lambda: sc.ChiSquared(4).logsf(3000), math.log(1501) - 1500),
        (lambda: sc.Normal().logsf(500), -125007.13355063158),
        (lambda: sc.Normal().logcdf(-1e100), -5e199),
        (lambda: sc.F(8, 18000).logsf(2001), -5702.752598549909),
        (lambda: sc.Gamma(0.002).ppf(0.3), 2.044840660955771e-262),
        (lambda: sc.Beta(1, 1).sf(1 - Fraction(1, 10**30)), 1e-30),
        (lambda: sc.Normal(10**30, Decimal("0.1")).sf(10**30 + 1), math.erfc(math.sqrt(50)) / 2),
    ],
)
def test_closed_forms_and_worked_values(found, expected):
    assert found() == close(expected)


def test_the_ends_of_the_support():
    assert [sc.Gamma(a, 4).pdf(0) for a in (0.5, 1, 2)] == [math.inf, 0.25, 0]
    assert [sc.F(2, 5).pdf(0), sc.Beta(1, 3).pdf(0), sc.Beta(3, 1).pdf(1)] == close([1, 3, 3])
    assert [sc.Beta(2, 2).cdf(2), sc.Beta(2, 2).pdf(2), sc.F(1, 1).cdf(-1)] == [1, 0, 0]
    assert [sc.Normal().ppf(p) for p in (0, 0.5, 1)] == [-math.inf, 0, math.inf]
    assert sc.ChiSquared(3).precise(5).logsf(math.inf) == Decimal("-Infinity")
    assert sc.ChiSquared(3).precise(5).isf(1) == 0


@given(distributions(powers(-1, 9)), TAILS, TAILS)
def test_tails_are_monotone_and_sum_to_one(distribution, p, q):
    low, high = sorted([distribution.ppf(p), distribution.isf(q)])
    assert distribution.cdf(low) + distribution.sf(low) == close(1, 1e-14)
    assert distribution.cdf(low) <= distribution.cdf(high) * (1 + 1e-12)
    assert distribution.sf(low) >= distribution.sf(high) * (1 - 1e-12)


@pytest.mark.parametrize("df", [2.5, 40, 1e9])
@pytest.mark.parametrize("p", [0.4, 1e-9, 1e-300])
def test_isf_inverts_sf(df, p):
    for distribution in (sc.StudentT(df), sc.ChiSquared(df), sc.F(3, df), sc.F(df, df)):
        x = distribution.isf(p)
        assert distribution.sf(x * (1 + 1e-12)) < p < distribution.sf(x * (1 - 1e-12))


EXTREME = st.sampled_from(
    [5e-324, 1e-300, 1e-30, 0.03, 1, 2, 2.5, 1e17, 1e30, 1e308, 10**400, Decimal("1e-9999")]
)


@given(
    distributions(EXTREME),
    EXTREME | st.floats(allow_nan=False),
    st.sampled_from([*METHODS, "ppf", "isf"]),
)
def test_extremes_get_an_answer_or_one_of_our_errors(distribution, x, method):
    try:
        answer = getattr(distribution, method)(x)
    except sc.StatsError as error:
        assert isinstance(error, sc.LimitError) or not 0 <= x <= 1
    else:
        assert type(answer) is float
        assert 0 <= answer <= 1 if method in ("cdf", "sf") else not math.isnan(answer)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: sc.F(0, 3), sc.StatsError),
        (lambda: sc.F(math.inf, 3), sc.StatsError),
        (lambda: sc.ChiSquared(math.nan), sc.StatsError),
        (lambda: sc.Normal("0"), sc.StatsError),
        (lambda: sc.StudentT(3).ppf(1.5), sc.StatsError),
        (lambda: sc.Beta(2, 3).cdf(math.nan), sc.StatsError),
        (lambda: sc.Normal().precise(0), sc.StatsError),
        (lambda: sc.Normal().precise(1001), sc.LimitError),
        (lambda: sc.Normal().precise(5).sf(1e30), sc.LimitError),
        (lambda: sc.Normal().precise(5).sf(Decimal("0." + "3" * 2000)), sc.LimitError),
        (lambda: sc.ChiSquared(1e17).sf(1e17), sc.LimitError),
        (lambda: sc.F(1e17, 1e17).sf(1), sc.LimitError),
    ],
)
def test_bad_parameters_and_limits(call, error):
    with pytest.raises(sc.StatsError) as caught:
        call()
    assert type(caught.value) is error


def test_distributions_are_frozen_dataclasses():
    distribution = sc.F(2, 27.5)
    assert (str(distribution), repr(distribution)) == ("F(2, 27.5)", "F(df1=2, df2=27.5)")
    assert dataclasses.asdict(distribution) == {"df1": 2, "df2": 27.5}
    assert dataclasses.replace(distribution, df2=3) == sc.F(2, 3) != sc.Beta(2, 3)
    assert pickle.loads(pickle.dumps(distribution.precise(9))).sf(1) == distribution.precise(9).sf(
        1
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        distribution.df1 = 3
