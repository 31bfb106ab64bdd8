import math

import mpmath
import pytest

import stats_core as sc
from stats_core.distributions.dunnett import Dunnett

from support import close

EVEN = math.sqrt(0.5)


@pytest.mark.parametrize(
    ("groups", "tails", "df", "critical"),
    [(2, 2, 10, 2.57), (5, 2, 20, 2.73), (9, 2, 60, 2.77), (3, 1, 5, 2.68), (9, 1, 30, 2.54)],
)
def test_dunnetts_published_tables(groups, tails, df, critical):
    assert Dunnett((EVEN,) * groups, tails, df).isf(0.05) == pytest.approx(critical, abs=0.006)


@pytest.mark.parametrize("m", [2, 7, 400])
def test_each_of_equal_groups_is_as_likely_to_be_the_highest(m):
    assert Dunnett((EVEN,) * m, 1, 9).cdf(0) == close(1 / (m + 1), 1e-8)


@pytest.mark.parametrize("tails", [1, 2])
@pytest.mark.parametrize("t", [0.01, 2, 30, 1e40])
def test_groups_without_error_of_their_own_act_as_one(tails, t):
    expected = math.log(tails) + sc.StudentT(3.5).logsf(t)
    assert Dunnett((0, 0, 0), tails, 3.5).logsf(t) == close(expected, 0, 1e-9)


def tail_by_mpmath(spreads, tails, w):
    def integrand(z):
        inside = 0
        for spread in map(mpmath.mpf, spreads):
            shift = mpmath.sqrt(1 - spread**2) * z
            out = sum(mpmath.ncdf((side * shift - w) / spread) for side in (1, -1)[:tails])
            inside += mpmath.log1p(-min(out, 1))
        return -mpmath.expm1(inside) * mpmath.npdf(z) / mpmath.ncdf(-w)

    steps = [s * w + d * weight for s in (1, -1) for weight in spreads for d in (-6, -1, 0, 1, 6)]
    edges = sorted({*range(-int(abs(w)) - 9, int(abs(w)) + 10, 3), *steps})
    return float(mpmath.quad(integrand, edges, maxdegree=4) * mpmath.ncdf(-w))


@pytest.mark.parametrize(
    ("spreads", "tails", "w"),
    [((0.003, 0.02, 0.9), 2, 2.5), ((0.3, 0.99), 1, 14), ((0.6, 0.7), 1, -1)],
)
def test_a_known_sd_against_adaptive_quadrature(spreads, tails, w):
    assert Dunnett(spreads, tails, math.inf).sf(w) == close(tail_by_mpmath(spreads, tails, w), 1e-9)


@pytest.mark.parametrize("tails", [1, 2])
@pytest.mark.parametrize("p", [0.9, 0.05, 1e-12])
def test_the_quantile_inverts_the_tail(tails, p):
    distribution = Dunnett((0.2, 0.7, 1), tails, 4)
    assert distribution.sf(distribution.isf(p)) == close(p, 1e-9)
