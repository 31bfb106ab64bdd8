import math
from decimal import Decimal

import pytest

import stats_core as sc

from support import VISITS, close

A, B = VISITS["A"], VISITS["B"]


def test_worked_values():
    paired, one = sc.paired_t_test(A, B), sc.one_sample_t_test(A, mu=19.3)
    assert (paired.statistic, paired.pvalue) == close((-2.6010243550494203, 0.03156751743277772))
    assert (paired.df, paired.n, paired.k, one.k) == ((8,), 9, 2, 1)
    for result, figures in (
        (paired, (-0.44444, 0.17087, -0.86701, -0.78265, -0.83848, -0.05041)),
        (one, (20.27778, 0.64437, 0.5058, 0.45659, 18.79185, 21.7637)),
    ):
        sizes = result.difference, result.standard_error, result.cohens_d, result.hedges_g
        assert (*sizes, result.interval.low, result.interval.high) == close(figures, abs=1e-5)


def test_a_summary_stands_for_its_sample():
    expected, found = (sc.one_sample_t_test(x, mu=19.3) for x in (A, sc.Summary.of(A)))
    assert (found.pvalue, found.interval.low) == close((expected.pvalue, expected.interval.low))
    assert sc.one_sample_t_test(sc.Summary(5, 2, 0)).statistic == math.inf
    assert "rounding" in sc.one_sample_t_test(sc.Summary(10, 0.1, 1e-34), mu=0.1).notes[0]


def test_one_side():
    less, greater = (
        sc.paired_t_test(A, B, alternative="less"),
        sc.paired_t_test(B, A, alternative="greater"),
    )
    assert less.pvalue == greater.pvalue == close(0.03156751743277772 / 2)
    assert (less.interval.low, less.interval.high) == (-math.inf, -greater.interval.low)
    assert less.interval.high == close(sc.paired_t_test(A, B, confidence=0.9).interval.high)


@pytest.mark.parametrize(
    ("x", "y", "mu", "statistic"),
    [
        ([0.3, 0.7, 1.2], [0.2, 0.6, 1.1], 0, math.inf),
        ([1000.3, 0.7, 1.2], [1000.2, 0.6, 1.1], 0.1, 0),
        ([0.3, 0.7, 1.2], [0.2, 0.6, 1.1], Decimal("0.2"), -math.inf),
        ([0.1 + 0.2, 0.7], [0.3, 0.7], 0, 0),
        ([Decimal("0.3"), 1], [Decimal("0.2"), Decimal("0.9")], 0.1, 0),
        ([1e20, 2.0, 4.0], [1e20, 1.0, 2.0], 0, math.sqrt(3)),
    ],
)
def test_differences_that_are_constant_without_rounding(x, y, mu, statistic):
    assert sc.paired_t_test(x, y, mu=mu).statistic == close(statistic)


def test_an_offset_in_the_sample_and_in_mu_costs_no_digits():
    assert sc.one_sample_t_test([10**40 + v for v in (1, 2, 6)], mu=10**40).statistic == close(
        3 / math.sqrt(7 / 3)
    )


def test_too_few_values():
    with pytest.raises(sc.UndefinedError, match="sign_test"):
        sc.one_sample_t_test([1])
    with pytest.raises(sc.DataError, match="no usable value"):
        sc.one_sample_t_test([None])
    with pytest.raises(sc.DataError, match="one_sample_t_test"):
        sc.paired_t_test([1, 2, 4])


def test_one_sample_prints_its_mean():
    assert str(sc.one_sample_t_test([1, 3], mu=5)).split()[3:5] == ["groups", "mean"]
