import math
import statistics

import mpmath
import pytest

import stats_core as sc

from support import SURVEY, VISITS, close


def ends(estimate):
    return estimate.interval.low, estimate.interval.high


def summaries(n, *means):
    return sc.Groups.from_summaries({i: sc.Summary(n, mean, 1) for i, mean in enumerate(means)})


def test_worked_values():
    assert ends(sc.cohens_d(SURVEY["A"], SURVEY["B"])) == close((-0.681278, 0.481037), 2e-6)
    paired = sc.cohens_d(sc.Matched([VISITS["A"], VISITS["B"]]), confidence=0.99)
    assert (paired.estimate, *ends(paired)) == close((-0.867008, -1.874887, 0.162915), 4e-6)
    assert ends(sc.eta_squared(SURVEY)) == close((0, 0.160278), 4e-6)
    assert ends(sc.eta_squared(SURVEY, confidence=0.9)) == close((0.004707, 0.142309), abs=1e-6)


def t_cdf(t, df, delta):
    """Integrate Φ(t·s − δ) over the distribution of the sd."""

    def integrand(s):
        log_density = (df - 1) * mpmath.log(s) + df / 2 * (mpmath.log(df / 2) - s * s)
        return 2 * mpmath.exp(log_density - mpmath.loggamma(df / 2)) * mpmath.ncdf(t * s - delta)

    edges = [1 + k / math.sqrt(df) for k in (-9, -3, 0, 3, 9)] + [
        (delta + k) / t for k in (-8, 0, 8)
    ]
    with mpmath.workdps(25):
        df = mpmath.mpf(df)
        return float(mpmath.quad(integrand, sorted({0, *(e for e in edges if 0 < e < 12)})))


@pytest.mark.parametrize(
    ("n", "d"), [(2, 0.3), (2, 900), (3, 1e6), (40, 0.01), (500, 3), (4_000_000, 0.4)]
)
def test_the_ends_of_d_leave_the_stated_tails(n, d):
    scale = math.sqrt(n / 2)
    tails = [
        t_cdf(d * scale, 2 * n - 2, end * scale) for end in ends(sc.cohens_d(summaries(n, d, 0)))
    ]
    assert tails == close([0.975, 0.025], 1e-7)


@pytest.mark.parametrize(("n", "d"), [(30, 3), (3_000_000, 0.5), (10**11, 2)])
def test_for_two_groups_far_apart_eta_squared_follows_from_d(n, d):
    expected = [end**2 / (end**2 + 4) for end in ends(sc.cohens_d(summaries(n, d, 0)))]
    assert ends(sc.eta_squared(summaries(n, d, 0))) == close(tuple(expected), 1e-9)


def test_equal_means():
    half_width = sc.Normal().isf(0.025) * math.sqrt(2 / 8)
    assert ends(sc.cohens_d(summaries(8, 0, 0))) == close((-half_width, half_width), 1e-9)
    assert "does not show that they are equal" in sc.eta_squared(summaries(8, 0, 0)).notes[0]


def test_without_spread_the_interval_is_a_point():
    for groups, d, eta in [([[2, 2], [2, 2]], 0, 0), ([[1, 1], [2, 2]], -math.inf, 1)]:
        assert (ends(sc.cohens_d(groups)), ends(sc.eta_squared(groups))) == ((d, d), (eta, eta))
        assert "single point" in sc.cohens_d(groups).notes[0]


def test_unequal_variances_get_a_note_on_the_interval():
    for estimate in (sc.cohens_d, sc.eta_squared):
        assert "too narrow" in estimate([[1, 50, 99], [4, 5, 6] * 9]).notes[0]


@pytest.mark.parametrize("estimate", [sc.cohens_d, sc.eta_squared])
def test_the_ends_never_cross(estimate):
    for gap in range(1, 40, 3):
        interval = estimate([[1, 2, 4], [gap * 1000, gap * 1000 + 5]], confidence=1e-13).interval
        assert interval.low <= interval.high


def test_only_means_that_are_too_close_get_that_note():
    spread = [1, 2, 4, 7]
    assert "closer together" in sc.eta_squared([spread, spread]).notes[-1]
    assert not sc.eta_squared([spread, [3, 5, 6, 9]]).notes
    assert "closer together" not in " ".join(sc.eta_squared([[1, 1], [1, 1]]).notes)


@pytest.mark.parametrize("confidence", [0.999999, 0.999999999999999])
def test_the_interval_of_d_keeps_its_digits_far_out(confidence):
    groups = sc.Groups.from_summaries({"a": sc.Summary(10, 1, 1), "b": sc.Summary(10, 0, 1)})
    delta = sc.cohens_d(groups, confidence=confidence).interval.low * 5**0.5
    with mpmath.workdps(30):
        tail = mpmath.quad(
            lambda v: mpmath.ncdf(delta - mpmath.sqrt(5 * v / 18)) * v**8 * mpmath.exp(-v / 2),
            [0, 2, 5, 10, 20, 40, 200],
        ) / (2**9 * mpmath.gamma(9))

    assert float(tail) == close({0.999999: 5e-7}.get(confidence, 5e-16), 1e-8)


def test_eta_squared_says_that_many_small_groups_bias_it():
    groups = {i: [i % 3, i % 3 + 2, i % 3 + 4] for i in range(12)}
    omega_squared = (24 - 11 * 4) / (24 + 96 + 4)
    for result in (sc.eta_squared(groups), sc.compare(groups, method="fisher")):
        assert any("biased" in note and f"{omega_squared:.3g}" in note for note in result.notes)
    assert not sc.eta_squared([[1, 2, 3], [4, 5, 6], [5, 6, 7]]).notes


# The pooled d of these is significant, though Welch's test is not.
FEW_AND_WIDE, MANY_AND_NARROW = [2, 9, 16, 23, 30], [9, 10, 11] * 10


def test_the_unpooled_d_follows_welchs_t():
    x, y = FEW_AND_WIDE, MANY_AND_NARROW
    sd = math.sqrt((statistics.variance(x) + statistics.variance(y)) / 2)
    d, welch = sc.cohens_d(x, y, pooled=False), sc.welch_t_test(x, y)
    assert d.estimate == close(6 / sd)
    deltas = [end * sd / welch.standard_error for end in d.interval]
    tails = [t_cdf(welch.statistic, welch.df[0], delta) for delta in deltas]
    assert tails == close([0.975, 0.025], 1e-7)
    assert (d.interval.low < 0, sc.cohens_d(x, y).interval.low < 0) == (True, False)


def test_the_printed_d_makes_the_assumptions_of_its_test():
    groups = {"x": FEW_AND_WIDE, "y": MANY_AND_NARROW}
    pooled, unpooled = (sc.cohens_d(groups, pooled=flag) for flag in (True, False))
    for result, d in (
        (sc.compare(groups), unpooled),
        (sc.welch_t_test(groups), unpooled),
        (sc.compare(groups, method="fisher"), pooled),
        (sc.student_t_test(groups), pooled),
    ):
        assert f"d = {d.estimate:.2f}" in result.to_paper()
        assert ("unpooled" in str(result)) == (d is unpooled)
        assert getattr(result.cohens_d, "estimate", result.cohens_d) == pooled.estimate
    assert f"−{-unpooled.interval.low:.2f} to" in " ".join(str(sc.compare(groups)).split())
