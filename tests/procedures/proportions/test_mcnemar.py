import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import assert_sound, close

X, Y = [1] * 29 + [0] * 16, [1] * 20 + [0] * 9 + [1] * 2 + [0] * 14
WORDS = [[("no", "yes")[v] for v in sample] for sample in (X, Y)]


@pytest.mark.parametrize(
    ("arguments", "success"),
    [
        (([[20, 9], [2, 14]],), None),
        (({0: {0: 14, 1: 2}, 1: {1: 20, 0: 9}},), None),
        (({"no": {"no": 14, "yes": 2}, "yes": {"yes": 20, "no": 9}},), "yes"),
        ((X, Y), None),
        (([*X, None], [*map(bool, Y), True]), None),
        (([1 - v for v in X], [1 - v for v in Y]), 0),
        (({"old": X, "new": Y},), None),
        ((sc.Matched(WORDS, levels=["no", "yes"]),), None),
        (WORDS, "yes"),
    ],
)
def test_forms(arguments, success):
    result = sc.mcnemar(*arguments, success=success)
    assert (result.discordant, result.n, result.pvalue) == ((9, 2), 45, 0.0654296875)
    assert (result.proportions, result.difference) == ((29 / 45, 22 / 45), 7 / 45)
    assert result.interval.low == close(0.004734775164462507)
    assert "borderline" in result.notes[-1]
    assert "Counted as success" in str(result)


def test_iterators():
    assert sc.mcnemar(iter(X), map(bool, Y)).discordant == (9, 2)


@given(st.integers(0, 15), st.integers(0, 15), st.sampled_from(["two-sided", "less", "greater"]))
def test_exact_and_mid_p_agree_with_listing_the_counts(b, c, alternative):
    terms = [math.comb(b + c, i) / 2 ** (b + c) for i in range(b + c + 1)]
    for method, taken in (("exact", 0), ("mid-p", terms[b] / 2)):
        less, greater = sum(terms[: b + 1]) - taken, sum(terms[b:]) - taken
        p = {"less": less, "greater": greater}.get(alternative, min(1, 2 * min(less, greater)))
        result = sc.mcnemar([[3, b], [c, 2]], method=method, alternative=alternative)
        assert result.pvalue == close(p if b + c else 1) == math.exp(result.log_pvalue)
        assert -1 <= result.interval.low < result.interval.high <= 1
        assert_sound(result)


def test_the_normal_distribution_and_one_side():
    result = sc.mcnemar([[10, 2], [12, 16]], method="normal", alternative="less")
    assert (result.pvalue, result.notes) == (close(0.0037631575832289426), ())
    assert (result.interval.low, result.interval.high) == (-1, close(-0.09356745683513479))
    assert "rough" in sc.mcnemar([[10, 2], [7, 16]], method="normal").notes[0]


def test_a_billion_changes():
    result = sc.mcnemar([[5, 10**9], [0, 5]], method="mid-p")
    assert result.log_pvalue == close(-(10**9) * math.log(2))


def test_two_labelled_subjects_are_not_a_table():
    assert sc.mcnemar({"a": [1, 1], "b": [0, 1]}).n == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 1, 2], [1, 1, 0]), "3 outcomes.*friedman"),
        (([0, 1, 1], [1, 1]), "equally long"),
        (WORDS, "success="),
        (([X, Y, X],), "cochran_q"),
        ((sc.Groups([X, Y]),), "independent"),
        (({"a": [20, 9], "b": [2, 14]},), "no labels"),
        (({"a": {"x": 3, "y": 4}, "b": {"x": 5, "y": 6}},), "same two outcomes"),
        (([[0, 0], [0, 0]],), "no subject"),
        (([[3, -1], [2, 2]],), "Row 0, column 2"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(sc.StatsError, match=message):
        sc.mcnemar(*arguments)
