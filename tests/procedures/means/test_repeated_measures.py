import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import VISITS, close


def test_worked_values():
    result = sc.repeated_measures_anova(VISITS)
    assert result.df == close((1.4280275000323115, 11.424220000258492))
    assert (result.statistic, result.pvalue) == close((7.89668, 0.010885599552425015), 1e-6)
    sums = result.ss_conditions, result.ss_subjects, result.ss_error
    assert sums == close((10.74222, 135.81722, 10.88278), 1e-6)
    effects = result.epsilon, result.partial_eta_squared, result.generalized_eta_squared
    assert effects == close((0.47601, 0.49675, 0.06823), abs=1e-5)
    assert "Greenhouse-Geisser" in str(result)


def test_the_other_corrections():
    shrunk = 1.4280275000323115
    huynh_feldt = sc.repeated_measures_anova(VISITS, correction="huynh-feldt")
    assert huynh_feldt.epsilon == close((9 * shrunk - 2) / (3 * (8 - shrunk)))
    assert sc.repeated_measures_anova(VISITS, correction="none").df == (3, 24)
    for spherical in (
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]],
    ):
        assert sc.repeated_measures_anova(spherical, correction="huynh-feldt").epsilon == 1


def test_two_subjects_give_the_least_epsilon():
    assert sc.repeated_measures_anova([[1, 2], [4, 3], [9, 5], [0, 7]]).epsilon == close(1 / 3)


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=2, max_size=6))
def test_with_two_conditions_it_is_the_paired_t_test(pairs):
    table = [[value / 10 for value in column] for column in zip(*pairs)]
    anova, t = sc.repeated_measures_anova(table), sc.paired_t_test(table)
    assert (anova.statistic, anova.pvalue) == close((t.statistic**2, t.pvalue), 1e-9, 1e-20)


def test_conditions_that_differ_by_constants_without_rounding():
    result = sc.repeated_measures_anova([[0.3, 0.7, 1.2], [0.2, 0.6, 1.1], [0.1 + 0.2, 0.7, 1.2]])
    assert (result.statistic, result.ss_error, result.df) == (math.inf, 0, (2, 4))
    with pytest.raises(sc.UndefinedError, match="friedman"):
        sc.repeated_measures_anova([[1], [2]])
