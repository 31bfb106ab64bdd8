from collections import Counter

import pytest

import stats_core as sc

from support import close


def test_mendels_peas():
    result = sc.goodness_of_fit([315, 108, 101, 32], expected=[9, 3, 3, 1])
    assert (result.statistic, result.pvalue) == close((0.47002398081534774, 0.925425895103616))
    assert (result.n, result.df, result.notes) == (556, (3,), ())
    assert result.to_dict()["expected"] == [312.75, 104.25, 104.25, 34.75]
    assert "312.75" in str(result)


def test_weights_that_fit_without_rounding_give_zero():
    assert sc.goodness_of_fit([10, 20, 70], expected=[0.1, 0.2, 0.7]).statistic == 0


def test_a_category_that_is_expected_and_never_seen_counts():
    result = sc.goodness_of_fit(Counter("bbbaaa"), expected=dict.fromkeys("abc", 1))
    assert (result.labels, result.observed, result.statistic) == (("b", "a", "c"), (3, 3, 0), 3)
    assert "binomial_test" in result.notes[0]
    assert sc.goodness_of_fit([3, 3, 0]).statistic == 3


def test_notes():
    assert "order ['b', 'a']" in sc.goodness_of_fit({"b": 9, "a": 21}, expected=[1, 2]).notes[0]
    assert "neither seen" in sc.goodness_of_fit([9, 0, 21], expected=[1, 0, 2]).notes[0]
    assert sc.goodness_of_fit({"b": 9, "a": 21, None: 2, "Total": 32}).n == 30


@pytest.mark.parametrize(
    ("counts", "expected", "message"),
    [
        ([1, 0, 1, 1, 0], None, "Counter"),
        ([3, 2.5], None, "column 2: the count is 2.5"),
        ([3, 4], [1, 2, 3], "2 counts and 3 weights"),
        ([3, 4], [1, -1], "the weight is -1"),
        ([3, 4], [1, 0], "no weight"),
        ({"a": 3, "b": 4}, {"a": 1, "B": 1}, "'b' occurs"),
        ([7], None, "two or more"),
        ([], None, "two or more"),
        ([0, 0], None, "a case"),
    ],
)
def test_refusals(counts, expected, message):
    with pytest.raises(sc.DataError, match=message):
        sc.goodness_of_fit(counts, expected=expected)
