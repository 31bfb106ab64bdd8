import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import SURVEY, all_permutations, close, follow_advice, samples


def placements(sample, other):
    return [sum((v > w) + (v == w) / 2 for w in other) / len(other) for v in sample]


def test_the_papers_example():
    x, y = [1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 4, 1, 1], [3, 3, 4, 3, 1, 2, 3, 1, 1, 5, 4]
    result = sc.brunner_munzel(y, x)
    assert (result.statistic, *result.df, result.pvalue) == close((3.1375, 17.683, 0.005786), 1e-4)
    assert (result.superiority, result.interval.low, result.interval.high) == close(
        (0.789, 0.5952, 0.9827), 1e-4
    )


def test_its_error_is_welchs_on_the_shares():
    x, y = SURVEY["A"], SURVEY["D"]
    welch, result = sc.welch_t_test(placements(x, y), placements(y, x)), sc.brunner_munzel(x, y)
    assert (2 * result.statistic, *result.df) == close((welch.statistic, *welch.df))


@given(samples(st.integers(0, 4), (2, 2), (2, 3)))
def test_the_permutation_p_against_all_all_permutations(groups):
    distribution = [
        sc.brunner_munzel(permuted, confidence=None).statistic
        for permuted in all_permutations(groups)
    ]
    t = sc.brunner_munzel(groups).statistic
    for alternative, hits in {
        "less": [value <= t for value in distribution],
        "two-sided": [abs(value) >= abs(t) for value in distribution],
    }.items():
        result = sc.brunner_munzel(groups, method="permutation", alternative=alternative)
        assert result.pvalue == close(sum(hits) / len(distribution))


@pytest.mark.parametrize(
    ("alternative", "p"), [("two-sided", 2 / 35), ("less", 1 / 35), ("greater", 1)]
)
def test_groups_that_do_not_overlap(alternative, p):
    result = sc.brunner_munzel([1, 2, 4], [6, 7, 8, 9], alternative=alternative)
    assert (result.statistic, result.superiority, result.pvalue) == (-math.inf, 0, close(p))
    assert "do not overlap" in result.notes[0]


def test_huge_groups_that_do_not_overlap():
    groups = sc.Groups.from_counts({"a": {1: 9000}, "b": {2: 8000}})
    assert sc.brunner_munzel(groups).log_pvalue == close(
        math.log(2) - math.log(math.comb(17000, 8000))
    )


def test_small_groups_are_sent_to_permutation():
    groups = [[1, 5, 9], range(60)]
    (better,) = follow_advice(sc.brunner_munzel(groups).notes[0], groups)
    assert "9999 random permutations" in better.notes[0]


def test_an_interval_that_is_cut_off_says_so():
    x, y = [1, 2, 3, 4, 5, 8], [6, 7, 9, 10, 11, 12]
    low, high = sc.brunner_munzel(x, y), sc.brunner_munzel(y, x)
    assert (low.interval.low, high.interval.high) == (0, 1)
    assert "interval is too narrow" in low.notes[-1]
    assert high.notes == low.notes
    assert not sc.brunner_munzel(SURVEY["A"], SURVEY["B"]).notes


def test_separation_the_other_way_is_no_evidence():
    result = sc.brunner_munzel([1, 2, 3], [4, 5, 6], alternative="greater")
    assert (result.pvalue, result.log_pvalue) == (1, 0)


def test_rare_values_get_a_note():
    result = sc.brunner_munzel([1] + [0] * 9, [1] + [0] * 299)
    assert any('method="permutation"' in note for note in result.notes)
