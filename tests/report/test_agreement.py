"""A report contradicts neither itself nor the data."""

from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.cli.procedures import methods_of, offered
from stats_core.report.analysis import analyse

from support import close, samples

TESTS = [
    partial(test, **options)
    for test in offered("--test").values()
    for options in methods_of(test).values() or [{}]
    if options.get("method") != "permutation"
]
# One outlier gives a the higher mean, though its values lie below those of b.
OUTLIER = sc.Groups({"a": [*range(10, 21), 2000], "b": range(21, 33)})


def opening(report):
    return " ".join(str(report).split("\n\n")[0].split())


@given(
    st.sampled_from(TESTS),
    samples(st.integers(0, 9), (2, 2), (2, 7)),
    st.sampled_from([0.05, 0.2, 0.5]),
)
def test_with_two_groups_test_pair_letters_sentence_and_interval_agree(test, values, alpha):
    try:
        report = analyse(sc.Groups(dict(zip("ab", values))), test, sc.games_howell, alpha)
    except sc.UndefinedError:
        return
    (pair,), differ = report.posthoc, report.omnibus.pvalue <= alpha
    assert pair.pvalue_adjusted == close(report.omnibus.pvalue, 1e-6)
    assert (report.letters["a"] != report.letters["b"]) == differ
    assert ("a above b" in opening(report)) == (differ and pair.difference > 0)
    assert ("b above a" in opening(report)) == (differ and pair.difference < 0)
    if pair.interval and (pair.interval.low <= 0 <= pair.interval.high) == differ:
        assert "disagree" in " ".join(report.notes)


@pytest.mark.parametrize("test", [sc.mann_whitney, sc.kruskal_wallis, sc.mood_median])
def test_the_pair_compares_what_the_test_does(test):
    report = analyse(OUTLIER, test, sc.games_howell, 0.05)
    swapped = test({"b": range(21, 33), "a": [*range(10, 21), 2000]})
    assert "b above a in me" in opening(report)
    assert report.posthoc.pair("b", "a").statistic == swapped.statistic
    assert report.posthoc.pair("b", "a")._reversed() == report.posthoc.comparisons[0]


def test_a_procedure_that_is_the_same_test_is_kept():
    assert sc.compare(OUTLIER).posthoc == sc.games_howell(OUTLIER)
    report = analyse(OUTLIER, sc.student_t_test, sc.games_howell, 0.05)
    assert report.posthoc == sc.tukey_hsd(OUTLIER)


def test_an_interval_that_disagrees_is_named():
    report = analyse(sc.Groups([[1, 2, 3], [3, 4, 5]]), sc.cochran_anova, sc.games_howell, 0.05)
    assert report.omnibus.pvalue < 0.05 < sc.welch_t_test([1, 2, 3], [3, 4, 5]).pvalue
    assert "The interval comes from Games-Howell" in " ".join(report.notes)


def test_a_procedure_chosen_by_name_stands_and_the_sentence_says_that_it_disagrees():
    report = analyse(OUTLIER, sc.mann_whitney, sc.games_howell, 0.05, pairs_chosen=True)
    assert report.posthoc == sc.games_howell(OUTLIER)
    assert "disagree" in opening(report)


def test_a_mean_rank_is_never_told_as_lying_above():
    report = sc.compare({"a": [1] * 40 + [4] * 20, "b": [2] * 60, "c": [3] * 300}, method="ranks")
    assert "in mean rank" in opening(report)
    assert "above" not in opening(report)
    assert "steel_dwass" in " ".join(report.notes)
