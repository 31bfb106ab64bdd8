import math

import pytest

import stats_core as sc

from support import SURVEY, close


def test_worked_values():
    table = [[56, 944], [81, 919]]
    result = sc.chi_squared_test(table)
    assert (result.statistic, result.pvalue) == close((4.513558306005148, 0.033627214755599745))
    assert result.cramers_v == close(0.04948496844277368)
    assert result.to_dict()["expected"] == [[68.5, 931.5]] * 2
    assert (result.n, result.k, result.notes) == (2000, 2, ())
    assert sc.chi_squared_test(table, continuity=False).statistic == close(4.897524203564614)
    assert sc.chi_squared_test(sc.Groups(SURVEY)).statistic == close(24.652387386700862)


def test_the_correction_never_passes_zero():
    assert sc.chi_squared_test([[1200, 3], [4, 0]]).pvalue == 1


def test_empty_rows_and_columns_cost_no_degrees_of_freedom():
    result = sc.chi_squared_test([[3, 0, 9], [0, 0, 0], [8, 0, 2], [4, 0, 4]])
    assert (result.df, result.pvalue) == ((2,), close(math.exp(-3.3)))
    assert (result.labels, result.outcomes) == ((0, 2, 3), ("column 1", "column 3"))
    assert sum(note.startswith("Left out") for note in result.notes) == 2


def test_one_outcome():
    result = sc.chi_squared_test([[0, 12], [0, 30]])
    assert (result.statistic, result.pvalue, result.cramers_v) == (0, 1, 0)
    assert "Only one outcome" in result.notes[-1]


@pytest.mark.parametrize(("last", "warns"), [(5, False), (4, True)])
def test_an_expected_count_under_five_names_the_exact_test(last, warns):
    notes = sc.chi_squared_test([[5, 5], [5, last]]).notes
    assert any("fisher_exact_test" in note for note in notes) == warns


def test_huge_counts_lose_no_digits():
    n = 10**17
    statistic = sc.chi_squared_test([[n + 1, n - 1], [n - 1, n + 1]], continuity=False).statistic
    assert statistic == close(4 / n)


def test_the_name_says_whether_it_was_corrected():
    tests = [sc.chi_squared_test([[11, 9], [4, 16]], continuity=flag) for flag in (True, False)]
    assert ["Yates" in test.test for test in tests] == [True, False]
