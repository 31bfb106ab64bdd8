"""Logistic regression: published values, closed forms, separation and bad input."""

import math
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stats_core as sc

from support import assert_sound, close, columns, trial

Z = sc.Normal().isf(0.025)


def log_likelihood(*cells):
    """Each cell has its successes, its trials and a proportion."""
    return sum(
        count * math.log(chance)
        for x, n, p in cells
        for count, chance in ((x, p), (n - x, 1 - p))
        if count
    )


def deviance_at(ratio, first, second):
    """Profile the likelihood of two groups at an odds ratio, by ternary search."""

    def fit(log_odds):
        odds = math.exp(log_odds)
        return log_likelihood(
            (*first, odds * ratio / (1 + odds * ratio)), (*second, odds / (1 + odds))
        )

    low, high = -15, 15
    for _ in range(100):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (left, high) if fit(left) < fit(right) else (low, right)
    return 2 * (log_likelihood(*((x, n, x / n) for x, n in (first, second))) - fit(low))


def two_groups(first, second):
    successes, trials = zip(first, second)
    return sc.logistic_model(successes, {"arm": [*"ab"]}, trials=trials)


def fitted(rows, **changes):
    c = {**columns(rows), **changes}
    return sc.logistic_model(
        c["cured"],
        {"arm": c["arm"], "sex": c["sex"]},
        blocks={"site": c["site"]},
        covariates={"age": c["age"]},
    )


def test_the_tobacco_budworms_give_the_published_deviances():
    """Collett (1991): the deviance is 6.757, and 16.984 without sex and 118.799 without dose."""
    dead, sex = [1, 4, 9, 13, 18, 20, 0, 2, 6, 10, 12, 16], ["male"] * 6 + ["female"] * 6
    result = sc.logistic_model(
        dead, {"sex": sex}, covariates={"dose": [*range(6)] * 2}, trials=[20] * 12
    )
    assert [term.statistic for term in result.terms] == close([10.227, 112.042], 1e-4)
    assert math.log(result.pairwise("sex").pair("male", "female").ratio.estimate) == close(
        1.1007, 1e-4
    )
    assert (result.n, result.df, result.notes) == (240, (1,), ())


@pytest.mark.parametrize("table", [((12, 30), (20, 35)), ((1, 9), (70, 80)), ((0, 10), (6, 10))])
def test_two_groups_have_the_profile_likelihood_interval(table):
    (x1, n1), (x2, n2) = table
    result = two_groups(*table)
    (pair,) = result.pairwise("arm")
    assert [result.statistic, pair.statistic] == close([deviance_at(1, *table)] * 2, 1e-8)
    assert pair.ratio.estimate == close(x1 * (n2 - x2) / (x2 * (n1 - x1)), 1e-8)
    for end in filter(None, pair.ratio.interval):
        assert deviance_at(end, *table) == close(Z * Z, 1e-6)
    error = math.sqrt(x1 * (n1 - x1) / n1**3 + x2 * (n2 - x2) / n2**3)
    assert pair.interval.high == close(x1 / n1 - x2 / n2 + Z * error, 1e-5)


def test_a_saturated_model_standardizes_the_cells_and_averages_their_log_odds():
    factors = {"arm": [*"aabb"], "sex": [*"fmfm"]}
    result = sc.logistic_model([18, 24, 64, 4], factors, trials=[20, 60, 80, 10])
    means = result.marginal_means("arm")
    expected = [(100 * 0.9 + 70 * 0.4) / 170, (100 * 0.8 + 70 * 0.4) / 170]
    assert [mean.estimate for mean in means.values()] == close(expected, 1e-9)
    error = math.hypot(100 * math.sqrt(0.09 / 20), 70 * math.sqrt(0.24 / 60)) / 170
    assert means["a"].interval.low == close(expected[0] - Z * error, 1e-6)
    assert result.pairwise("arm").pair("a", "b").ratio.estimate == close(math.sqrt(9 / 4), 1e-9)
    (at_f,) = result.pairwise("arm", at={"sex": "f"})
    (alone,) = two_groups((18, 20), (64, 80)).pairwise("arm")
    assert [at_f.pvalue, *at_f.interval, *at_f.ratio.interval] == close(
        [alone.pvalue, *alone.interval, *alone.ratio.interval], 1e-5
    )
    assert (at_f.n1, at_f.n2) == (20, 80)


def figures_of(result):
    pair = result.pairwise("arm", control="a").pair("b", "a")
    return [*(term.statistic for term in result.terms), *pair.interval, *pair.ratio.interval]


def test_the_order_of_rows_and_the_scale_of_a_covariate_change_nothing():
    rows = trial(3, arms="ab")
    expected = close(figures_of(fitted(rows)), 1e-6)
    assert figures_of(fitted(rows[::-1])) == expected
    for scale, offset in ((2.0**900, 0), (2.0**-900, 0), (Fraction(1, 3), 10**18)):
        assert (
            figures_of(fitted(rows, age=[row["age"] * scale + offset for row in rows])) == expected
        )


def test_a_block_without_successes_leaves_the_odds_ratio_as_it_was():
    rows = trial(4, arms="ab")
    barren = [{**row, "site": "new", "cured": 0} for row in rows[:30]]
    before, after = (fitted(each).pairwise("arm").pair("a", "b") for each in (rows, rows + barren))
    assert [after.pvalue, after.ratio.estimate, *after.ratio.interval] == close(
        [before.pvalue, before.ratio.estimate, *before.ratio.interval], 1e-6
    )
    assert after.difference == close(before.difference * 150 / 180, 1e-6)


def test_groups_without_successes_have_intervals_that_are_no_points():
    result = sc.logistic_model([0, 0, 6], {"arm": [*"abc"]}, trials=[10] * 3)
    none = result.marginal_means("arm")["a"]
    assert [none.estimate, *none.interval] == close([0, 0, Z * Z / (10 + Z * Z)])
    pairs = result.pairwise("arm")
    assert (pairs.pair("a", "b").pvalue, *pairs.pair("a", "b").ratio.interval) == (1, 0, math.inf)
    assert (
        pairs.pair("c", "a").ratio.estimate
        == math.inf
        > pairs.pair("c", "a").ratio.interval.low
        > 1
    )
    assert "Every case of 'a', 'b' has the same outcome" in " ".join(result.notes)
    assert "do not determine the odds ratio" in " ".join(pairs.notes)
    constant = sc.logistic_model([0] * 6, {"arm": [*"aaabbb"]}, covariates={"x": [1, 2, 4] * 2})
    assert [term.pvalue for term in constant.terms] == [1, 1] and "no variation" in constant.notes[
        0
    ]


def test_a_covariate_that_separates_the_outcomes_is_refused():
    rows = trial(5)
    with pytest.raises(sc.UndefinedError, match=r"'age'.*complete separation"):
        fitted(rows, cured=[int(row["age"] > 50) for row in rows])
    by_arm = fitted(rows, cured=[int(row["arm"] == "a") for row in rows])
    assert by_arm.pvalue < 1e-30 and by_arm.terms[-1].pvalue == 1


def test_an_indicator_with_one_outcome_on_one_side_acts_as_a_block_does():
    c = columns(trial(6, arms="ab"))
    smoker = [int(age > 70) for age in c["age"]]
    cured = [0 if flag else x for flag, x in zip(smoker, c["cured"])]
    first, second = (
        figures_of(sc.logistic_model(cured, {"arm": c["arm"]}, **{role: {"smoker": smoker}}))
        for role in ("blocks", "covariates")
    )
    assert first == close(second, 1e-6)


def test_a_fit_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr("stats_core.procedures.binary.logistic_fit._MOST_STEPS", 2)
    with pytest.raises(sc.UndefinedError, match="did not converge"):
        fitted(trial(1))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"age": [7] * 150}, "'age' is constant"),
        ({"site": ["x"] * 150}, "two or more levels"),
        ({"site": columns(trial(1))["arm"]}, "cannot be told"),
        ({"sex": columns(trial(1))["arm"]}, "every cell"),
    ],
)
def test_terms_that_cannot_be_told_apart_are_named(changes, words):
    with pytest.raises(sc.UndefinedError, match=words):
        fitted(trial(1), **changes)


def test_few_events_and_overdispersion_get_notes():
    assert not two_groups((10, 50), (10, 50)).notes
    assert "occurs 19 times" in two_groups((40, 50), (41, 50)).notes[0]
    design = {"factors": {"arm": [*"aaaabbbb"]}, "trials": [100] * 8}
    assert not sc.logistic_model([20, 24, 25, 18, 30, 27, 35, 31], **design).notes
    (note,) = sc.logistic_model([10, 34, 25, 18, 50, 17, 25, 31], **design).notes
    assert "vary 7.7 times" in note  # Pearson's χ² is 46.21, on 6 degrees of freedom


def test_billions_of_trials_keep_their_digits():
    result = two_groups((5 * 10**9 + 10**5, 10**10), (5 * 10**9 - 10**5, 10**10))
    ratio = result.pairwise("arm").comparisons[0].ratio
    assert result.statistic == close(8, 1e-5)
    assert math.log(ratio.interval.high / ratio.estimate) == close(Z * math.sqrt(8e-10), 1e-4)


ROWS = st.tuples(st.integers(0, 1), st.sampled_from("ab"), st.sampled_from("fm"), st.integers(0, 4))


@settings(max_examples=25)
@given(st.lists(ROWS, min_size=6, max_size=14), st.sampled_from(["factors", "blocks"]))
def test_tiny_tables_give_a_sound_result_or_name_their_fault(rows, role):
    cured, arm, sex, age = zip(*rows)
    design = {"factors": {"arm": arm}, "blocks": {}, "covariates": {"age": age}}
    design[role]["sex"] = sex
    try:
        result = sc.logistic_model(cured, **design)
    except sc.UndefinedError as error:
        assert "converge" not in str(error)
        return
    assert_sound(result)
    (pair,) = pairs = pickle.loads(pickle.dumps(result)).pairwise("arm")
    low, high = pair.ratio.interval
    assert low <= pair.ratio.estimate <= high and (pair.pvalue > 0.05) == (low < 1 < high)
    assert -1 <= pair.interval.low < pair.interval.high <= 1 and str(pairs) and result.to_paper()
