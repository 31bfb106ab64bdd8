import math
from functools import partial
from itertools import product

import pytest

import stats_core as sc

from support import SURVEY, UNEVEN, close, follow_advice

X, Y = UNEVEN["B"], UNEVEN["C"]


def test_worked_values():
    anova = sc.trimmed_anova(SURVEY)
    assert (anova.statistic, *anova.df) == close((2.474481, 4, 29.571842375160344), 1e-6)
    yuen = sc.yuen_test(SURVEY["A"], SURVEY["B"], trim=0.1, mu=1)
    assert (yuen.statistic, *yuen.df) == close((-3.252263, 29.1859433088941), 1e-6)


def test_without_trimming_they_are_welchs_tests():
    assert sc.trimmed_anova(UNEVEN, trim=0).pvalue == close(sc.welch_anova(UNEVEN).pvalue)
    yuen, welch = sc.yuen_test(X, Y, trim=0), sc.welch_t_test(X, Y)
    assert (yuen.pvalue, yuen.interval.low) == close((welch.pvalue, welch.interval.low))


def test_trim_is_the_decimal_that_it_prints_as():
    assert math.floor(0.29 * 100) == 28
    assert sc.yuen_test([0] * 29 + [1] * 71, Y, trim=0.29).trimmed_means[0] == 1


@pytest.mark.parametrize("options", [{}, {"method": "bootstrap", "resamples": 200}])
def test_how_far_out_an_outlier_lies_does_not_matter(options):
    near, far = (sc.yuen_test([*X, outlier], Y, **options) for outlier in (1e9, 1e300))
    assert (far.statistic, far.pvalue) == close((near.statistic, near.pvalue))


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_bootstrap_against_every_resample(alternative):
    x, y, options = [1, 2, 6], [4, 7, 9], {"trim": 0, "alternative": alternative}
    sign = {"two-sided": abs, "less": lambda t: -t, "greater": lambda t: t}[alternative]
    seen, hits = sign(sc.welch_t_test(x, y).statistic), []
    for a, b in product(product([-6, -3, 9], repeat=3), product([-8, 1, 7], repeat=3)):
        test = sc.welch_t_test(a, b, confidence=None)  # of the centered groups, times three
        hits.append(not test.standard_error or sign(test.statistic) >= seen)
    result = sc.yuen_test(x, y, method="bootstrap", resamples=4000, **options)
    assert result.pvalue == close(sum(hits) / len(hits), abs=0.015)


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_the_bootstrap_interval_ends_where_p_passes_the_level(alternative):
    options = {"method": "bootstrap", "resamples": 399, "alternative": alternative}
    end = sc.yuen_test(X, Y, **options).interval.high
    inside, outside = (sc.yuen_test(X, Y, mu=end + d, **options).pvalue for d in (-1e-6, 1e-6))
    assert outside <= 0.05 < inside


def test_the_bootstrap_depends_on_the_seed_and_on_no_order():
    def p(groups, seed=0):
        return sc.trimmed_anova(groups, method="bootstrap", resamples=300, seed=seed).pvalue

    groups = list(SURVEY.values())
    assert p(groups) == p([sample[::-1] for sample in groups[::-1]]) != p(groups, 1)


def test_resamples_without_spread_are_noted():
    result = sc.trimmed_anova(
        [[1, 2, 3, 4, 5], [51, 52, 53, 54, 55]], method="bootstrap", resamples=200
    )
    assert result.pvalue > 0.1
    assert "had no variation" in result.notes[1]


def test_small_groups_are_sent_to_a_test_that_keeps_its_level():
    crowd, lopsided = [range(6)] * 9, [[1, 2, 4, 7, 8], range(40)]
    assert follow_advice(sc.trimmed_anova(crowd).notes[0], crowd)[0].method == "bootstrap"
    assert "kruskal_wallis" in sc.trimmed_anova(lopsided).notes[0]
    for method in ("t", "bootstrap"):
        assert "mann_whitney" in sc.yuen_test(lopsided, method=method, resamples=9).notes[-1]
    assert sc.trimmed_anova([range(10)] * 4).notes == ()


def test_what_cannot_be_done_is_named():
    with pytest.raises(sc.UndefinedError, match=r"of 0.4 leaves one of the 5 in group 'A'"):
        sc.trimmed_anova(UNEVEN, trim=0.4)
    with pytest.raises(sc.StatsError, match=r"trim must .* got 20"):
        sc.yuen_test(X, Y, trim=20)
    with pytest.raises(sc.UndefinedError, match="leaves of group 0 is constant"):
        sc.trimmed_anova([[1, 5, 5, 5, 9], Y])
    with pytest.raises(sc.LimitError, match='method="t"'):
        sc.yuen_test(X, Y, method="bootstrap", resamples=10**9)


def test_each_pair_is_yuens_test_at_bonferronis_level():
    pair, alone = (
        sc.pairwise_yuen(UNEVEN).pair("B", "C"),
        sc.yuen_test(X, Y, confidence=1 - 0.05 / 6),
    )
    assert (pair.center1, pair.center2) == close(alone.trimmed_means)
    assert (pair.pvalue_adjusted, pair.interval.low) == close(
        (6 * alone.pvalue, alone.interval.low)
    )


def test_the_bootstrap_is_named_and_its_interval_can_be_one_sided():
    less = sc.yuen_test(X, Y, method="bootstrap", resamples=199, alternative="less")
    assert (less.interval.low, "bootstrap" in less.test) == (-math.inf, True)
    assert less.difference < less.interval.high < math.inf
    assert "bootstrap" in sc.trimmed_anova(UNEVEN, method="bootstrap", resamples=9).test


def test_too_few_resamples_bound_nothing():
    interval = sc.yuen_test(X, Y, method="bootstrap", resamples=9).interval
    assert (interval.low, interval.high) == (-math.inf, math.inf)


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_no_spread_and_no_difference_is_no_evidence_for_either_side(alternative):
    same = [[2] * 5] * 2
    tests = [sc.yuen_test, sc.paired_t_test, partial(sc.contrast, weights="linear")]
    assert [test(same, alternative=alternative).pvalue for test in tests] == [1, 1, 1]
    assert sc.dunnett(same, control=0, alternative=alternative).pair(1, 0).pvalue == 1


@pytest.mark.parametrize("seed", range(3))
def test_the_end_counts_the_data_among_the_resamples(seed):
    test = partial(sc.yuen_test, X, Y, method="bootstrap", resamples=58, seed=seed, trim=0.1)
    end = test().interval.high
    assert test(mu=end + 1e-6).pvalue <= 0.05 < test(mu=end - 1e-6).pvalue


@pytest.mark.parametrize("procedure", [sc.yuen_test, sc.pairwise_yuen])
@pytest.mark.parametrize("middle", [3, 4])
def test_spread_that_trimming_removed_is_not_said_to_be_absent(procedure, middle):
    (note,) = procedure([[1, 3, 3, 3, 5], [1, middle, middle, middle, 5]]).notes
    assert "trimming leaves each constant" in note
