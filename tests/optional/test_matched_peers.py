"""Matched samples beside SciPy, and from pandas."""

import random

import pytest

import stats_core as sc

from support import close

stats = pytest.importorskip("scipy.stats")
pd = pytest.importorskip("pandas")

SIDES = pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])


@pytest.fixture(params=range(6))
def conditions(request):
    generator = random.Random(request.param)
    subjects = [generator.gauss(0, 3) for _ in range(generator.randrange(12, 40))]
    return [[round(generator.gauss(subject + i / 2, 2)) for subject in subjects] for i in range(4)]


@SIDES
def test_t_tests(conditions, alternative):
    x, y, *_ = conditions
    side = {"alternative": alternative}
    for ours, theirs in [
        (sc.paired_t_test(x, y, **side), stats.ttest_rel(x, y, **side)),
        (sc.one_sample_t_test(x, mu=1, **side), stats.ttest_1samp(x, 1, **side)),
    ]:
        found = ours.statistic, ours.pvalue, ours.interval.low, ours.interval.high
        assert found == close((*theirs, *theirs.confidence_interval()), 1e-9)


@SIDES
@pytest.mark.parametrize(("zeros", "their_zeros"), [("drop", "wilcox"), ("pratt", "pratt")])
def test_signed_ranks_and_signs(conditions, alternative, zeros, their_zeros):
    x, y, *_ = conditions
    ours = sc.wilcoxon_signed_rank(
        x, y, alternative=alternative, zeros=zeros, method="normal", continuity=False
    )
    theirs = stats.wilcoxon(x, y, their_zeros, alternative=alternative, method="asymptotic")
    assert ours.pvalue == close(theirs.pvalue, 1e-9)
    signs = sc.sign_test(x, y, alternative=alternative)
    tosses = stats.binomtest(signs.above, signs.above + signs.below, alternative=alternative)
    assert signs.pvalue == close(tosses.pvalue, 1e-9)


def test_friedman(conditions):
    ours = sc.friedman(conditions)
    assert (ours.statistic, ours.pvalue) == close(tuple(stats.friedmanchisquare(*conditions)), 1e-9)


def test_series_whose_indexes_differ_are_never_paired_by_position():
    x, y = pd.Series([7, 9, 14], list("abc")), pd.Series([12, 6, 4], list("cab"))
    for call in (lambda: sc.paired_t_test(x, y), lambda: sc.Matched({"x": x, "y": y})):
        with pytest.raises(sc.DataError, match="reindex"):
            call()
    assert sc.paired_t_test(x, y.reindex(x.index)) == sc.paired_t_test([7, 9, 14], [6, 4, 12])


def test_a_wide_frame_and_its_shuffled_long_form_agree(conditions):
    wide = pd.DataFrame(dict(zip("abcd", conditions)))
    long = wide.reset_index().melt("index").sample(frac=1, random_state=1)
    matched = sc.read_matched(long, subject="index", categories=["a", "b", "c", "d"])
    assert sc.friedman(matched).pvalue == sc.friedman(wide).pvalue == sc.friedman(conditions).pvalue


def test_a_column_that_numbers_the_subjects_gets_a_note():
    frame = pd.DataFrame({"id": range(1, 7), "a": [7, 9, 4, 8, 2, 6], "b": [3, 9, 1, 5, 5, 7]})
    assert any("'id'" in note for note in sc.friedman(frame).notes)
