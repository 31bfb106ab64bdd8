import pytest

import stats_core as sc

from support import UNEVEN, close


def test_worked_values():
    linear = sc.contrast(UNEVEN, "linear")
    assert (linear.statistic, linear.df, linear.weights) == (
        close(3.887045, 1e-6),
        (31,),
        (-1.5, -0.5, 0.5, 1.5),
    )
    welch = sc.contrast(UNEVEN, [-3, 1, 1, 1], pooled=False, mu=1, alternative="greater")
    assert (*welch.df, welch.log_pvalue) == close((13.626015202815973, -5.253623), 1e-6)


@pytest.mark.parametrize("pooled", [True, False])
def test_two_opposite_weights_are_a_pairwise_t_test(pooled):
    result = sc.contrast(UNEVEN, {"D": 1, "B": -1}, pooled=pooled)
    pair = sc.pairwise_t(UNEVEN, adjust="none", pooled=pooled).pair("D", "B")
    assert (result.estimate, result.pvalue, result.interval.low) == close(
        (pair.difference, pair.pvalue, pair.interval.low)
    )


def test_thirds_sum_to_zero_under_any_offset():
    groups = [[10**30 + v for v in sample] for sample in ([1, 2], [3, 5], [4, 8], [6, 10])]
    assert sc.contrast(groups, [-1, 1 / 3, 1 / 3, 1 / 3]).estimate == close(4.5)


@pytest.mark.parametrize("scale", [1e-90, 1e90])
def test_the_scale_of_the_weights_changes_no_p(scale):
    assert sc.contrast(UNEVEN, [scale, 0, 0, -scale]).pvalue == close(
        sc.contrast(UNEVEN, [1, 0, 0, -1]).pvalue
    )


def test_a_group_without_weight_needs_no_variance():
    result = sc.contrast([[1, 2, 4], [9], [5, 7, 8]], [1, 0, -1], pooled=False)
    assert result.pvalue == close(sc.welch_t_test([1, 2, 4], [5, 7, 8]).pvalue)


def test_pooling_with_quieter_groups_gets_a_note():
    groups = [[1, 9, 20], [5, 17, 30], [3, 3, 4], [4, 5, 5]]
    assert "pooled=False" in sc.contrast(groups, [1, -1, 0, 0]).notes[0]
    assert sc.contrast(groups, [0, 0, 1, -1]).notes == ()


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        ([1, 1, -1, 0], "sum to 0, and these sum to 1"),
        ([1, -1], "2 weights for the 4 groups"),
        ({"A": 1, "Z": -1}, "no group 'Z'"),
        ([0, 0, 0, 0], "not all be 0"),
        ([1, None, -1, 0], "finite; got None"),
        ("quadratic", '"linear"'),
    ],
)
def test_bad_weights_are_named(weights, words):
    with pytest.raises(sc.StatsError, match=words):
        sc.contrast(UNEVEN, weights)


def test_unpooled_a_constant_group_serves_and_a_lone_value_does_not():
    result = sc.contrast([[2, 2, 2], [1, 3, 8]], [-1, 1], pooled=False)
    assert (result.test, result.df) == ("Contrast of means (Welch)", (2,))
    with pytest.raises(sc.UndefinedError, match=r"^Contrast.*pooled=True"):
        sc.contrast([[2], [1, 3, 8]], [-1, 1], pooled=False)
