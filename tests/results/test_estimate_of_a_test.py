"""Every result has an estimate and an interval, which are None where its test has none."""

import pickle

import pytest

import stats_core as sc

from support import close

X, Y = [1, 2, 4, 9], [2, 5, 5, 20]


@pytest.mark.parametrize(
    ("result", "estimate"),
    [
        (sc.welch_t_test(X, Y), 4 - 8),
        (sc.paired_t_test(X, Y), 4 - 8),
        (sc.ratio_test(X, Y), 4 / 8),
        (sc.contrast([X, Y], [2, -2]), 2 * 4 - 2 * 8),
        (sc.binomial_test(3, 12), 0.25),
        (sc.mcnemar([1, 1, 0, 1], [0, 1, 0, 0]), 0.75 - 0.25),
        (sc.linear_regression([0, 1, 2, 3], [0, 3, 3, 6]), 1.8),
        (sc.pearson_correlation([0, 1, 2, 3], [0, 3, 3, 6]), 0.9**0.5),
    ],
    ids=lambda value: getattr(value, "test", ""),
)
def test_the_estimate_lies_in_the_interval(result, estimate):
    assert result.estimate == close(estimate)
    assert result.interval.low < estimate < result.interval.high
    assert pickle.loads(pickle.dumps(result)).estimate == result.estimate


def test_an_odds_ratio_needs_no_interval():
    result = sc.fisher_exact_test([[8, 2], [1, 5]])
    assert (result.estimate, result.interval) == (result.odds_ratio, None)


@pytest.mark.parametrize("test", [sc.welch_anova, sc.kruskal_wallis, sc.mood_median, sc.levene])
def test_a_test_without_either(test):
    result = test([X, Y])
    assert (result.estimate, result.interval) == (None, None)
    assert not {"estimate", "interval"} & result.to_dict().keys()
    with pytest.raises(AttributeError, match=r"Use \.pvalue"):
        _ = result.p_value
