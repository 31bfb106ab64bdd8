"""A report contradicts neither itself nor the data."""

import re
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.analysis import groups as analysis
from stats_core.analysis.groups import disagreement_notes
from stats_core.analysis.named import methods_of, offered
from stats_core.analysis.plans import PLANS

from support import answer_of, close, samples

TESTS = [
    partial(test, **options)
    for test in offered("test").values()
    for options in methods_of(test).values() or [{}]
    if options.get("method") not in ("permutation", "bootstrap")
]
# One outlier gives a the higher mean, though its values lie below those of b.
OUTLIER = sc.Groups({"a": [*range(10, 21), 2000], "b": range(21, 33)})


def analyse(groups, test, pairs, alpha, **more):
    choices = analysis.Choices(test, pairs, alpha, **more)
    return analysis.analyse(groups, PLANS["independent"]["means"], choices)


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
    higher = re.findall(r"\b([ab])(?:'s [\w ]+ is \S+| ranks) higher than", answer_of(report))
    if report.omnibus._tells_direction and pair.difference:
        assert higher == ["a" if pair.difference > 0 else "b"]
    else:
        assert not higher
    if pair.interval and (pair.interval.low <= 0 <= pair.interval.high) == differ:
        assert "disagree" in " ".join(report.notes)


@pytest.mark.parametrize("test", [sc.mann_whitney, sc.kruskal_wallis, sc.mood_median])
def test_the_pair_compares_what_the_test_does(test):
    report = analyse(OUTLIER, test, sc.games_howell, 0.05)
    swapped = test({"b": range(21, 33), "a": [*range(10, 21), 2000]})
    assert "b ranks higher than a" in answer_of(report)
    assert report.posthoc.pair("b", "a").statistic == swapped.statistic
    assert report.posthoc.pair("b", "a")._reversed() == report.posthoc.comparisons[0]


def test_a_procedure_that_is_the_same_test_is_kept():
    assert sc.compare(OUTLIER).posthoc == sc.games_howell(OUTLIER)
    report = analyse(OUTLIER, sc.student_t_test, sc.games_howell, 0.05)
    assert report.posthoc == sc.tukey_hsd(OUTLIER)


def test_an_interval_that_disagrees_is_named():
    report = analyse(sc.Groups([[1, 2, 3], [3, 4, 5]]), sc.cochran_anova, sc.games_howell, 0.05)
    assert report.omnibus.pvalue < 0.05 < sc.welch_t_test([1, 2, 3], [3, 4, 5]).pvalue
    assert "with the interval of Games-Howell" in report.posthoc.test
    assert "they disagree about a difference of 0" in " ".join(report.notes)


def test_a_procedure_chosen_by_name_stands_and_the_sentence_says_that_it_disagrees():
    report = analyse(OUTLIER, sc.mann_whitney, sc.games_howell, 0.05, pairs_chosen=True)
    assert report.posthoc == sc.games_howell(OUTLIER)
    assert "disagree" in answer_of(report)
    assert "significantly in mean" not in answer_of(report)  # which the rank test did not show


def test_a_mean_rank_is_never_told_as_lying_above():
    report = sc.compare({"a": [1] * 40 + [4] * 20, "b": [2] * 60, "c": [3] * 300}, method="ranks")
    assert "c ranks higher than b (medians 3 and 2, probability of superiority 1.00)" in answer_of(
        report
    )
    assert "above" not in answer_of(report)
    assert "steel_dwass" in " ".join(report.notes)


def test_a_restated_pair_is_the_test():
    report = analyse(OUTLIER, sc.kruskal_wallis, sc.games_howell, 0.05)
    (pair,), test = report.posthoc, report.omnibus
    for name in ("statistic", "distribution", "df", "pvalue", "log_pvalue"):
        assert getattr(pair, name) == getattr(test, name)
    assert (pair.log_pvalue_adjusted, report.posthoc.notes) == (test.log_pvalue, ())
    assert str(report.posthoc).startswith("Kruskal-Wallis test on the pair")
    assert " statistic " in str(pair)
    assert analyse(OUTLIER, sc.james_anova, sc.games_howell, 0.05).posthoc.notes == ()


def test_a_lone_value_stops_only_the_procedures_that_need_more():
    lone = sc.Groups([[9], [1, 2, 4]])
    assert analyse(lone, sc.fisher_anova, sc.games_howell, 0.05).posthoc == sc.tukey_hsd(lone)
    with pytest.raises(sc.UndefinedError, match="Conover-Iman"):
        analyse(sc.Groups([[1], [2]]), sc.kruskal_wallis, sc.games_howell, 0.05)


def test_a_p_equal_to_alpha_differs():
    report = analyse(sc.Groups([[1, 2, 3], [4, 5, 6]]), sc.mann_whitney, sc.games_howell, 0.1)
    assert answer_of(report).startswith(
        "The 2 groups differ significantly at the 0.1 level (Mann-Whitney test, p = 0.10)."
    )


@pytest.mark.parametrize(
    ("means", "count", "pairs"),
    [
        ((0, 0.15, 0.3), "1 of the 3 pairs differs", ["20"]),
        ((0.9, 0, 0.1), "2 of the 3 pairs differ", ["01", "02"]),
        ((0, 1, 3), "All 3 pairs differ", ["20", "21", "10"]),
    ],
)
def test_the_sentence_counts_the_pairs(means, count, pairs):
    answer = answer_of(sc.compare([[m - 0.1, m, m + 0.1] for m in means], method="fisher"))
    assert f"{count} significantly: " in answer
    named = re.findall(r"the mean for group (\d) is \S+ higher than that for group (\d)", answer)
    assert list(map("".join, named)) == pairs


def test_the_table_of_checks():
    checks = str(sc.compare([[1, 2, 3, 4], [0, 20, 40, 60]])).partition("Checks, which")[2]
    spread, normality = (re.split("  +", line) for line in checks.splitlines()[4:6])
    assert spread[1:3] == ["evidence of unequal variances", "10.8"]  # 722 / (401 / 6)
    assert normality[1] == "no clear sign of non-normal values"


def test_a_restated_pair_takes_the_tests_own_difference_and_interval():
    test = partial(sc.yuen_test, trim=0.05, method="bootstrap", resamples=99)
    table, alone = analyse(OUTLIER, test, sc.pairwise_yuen, 0.05).posthoc, test(OUTLIER)
    (pair,) = table
    assert (pair.difference, pair.interval) == (alone.difference, alone.interval)
    assert (table.notes, table.test) == (alone.notes, "Yuen's test on the pair")


def test_many_disagreements_are_counted():
    table = sc.games_howell([[1, 2, 4], [2, 3, 5], [2, 3, 6], [1, 3, 5]])
    (note,) = disagreement_notes(table, 1)
    assert "0 with 3 and 3 more." in note
