"""The Cochran-Mantel-Haenszel test: published values, identities and awkward strata."""

import math
import pickle
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import assert_sound, close, columns, trial

# Bickel, Hammel and O'Connell (1975): admissions to Berkeley's six largest departments.
ADMITTED = [512, 353, 120, 138, 53, 22, 89, 17, 202, 131, 94, 24]
APPLIED = [825, 560, 325, 417, 191, 373, 108, 25, 593, 375, 393, 341]
SEX, DEPARTMENT = ["men"] * 6 + ["women"] * 6, [*"ABCDEF"] * 2


def of_tables(*tables, labels="ab"):
    """Each table has each group's successes and trials."""
    rows = [
        (x, n, label, stratum)
        for stratum, table in enumerate(tables)
        for label, (x, n) in zip(labels, table)
    ]
    successes, trials, groups, strata = zip(*rows)
    return sc.cochran_mantel_haenszel(successes, groups, blocks=strata, trials=trials)


def test_the_berkeley_admissions_give_the_figures_of_r():
    result = sc.cochran_mantel_haenszel(ADMITTED, SEX, blocks=DEPARTMENT, trials=APPLIED)
    assert (result.statistic, result.pvalue) == close((1.5246, 0.2169), 1e-4, 1e-4)
    assert (result.n, result.n_strata, result.df, result.notes) == (4526, 6, (1,), ())
    ratio = result.pairwise().pair("men", "women").ratio
    assert [ratio.estimate, *ratio.interval] == close([0.9046968, 0.7719074, 1.0603298], 1e-6)


def test_one_stratum_gives_pearsons_statistic_and_the_intervals_of_wald_and_woolf():
    three = of_tables([(12, 30), (20, 35), (9, 41)], labels="abc")
    pearson = sc.chi_squared_test([[12, 18], [20, 15], [9, 32]]).statistic
    assert three.statistic == close(pearson * 105 / 106)
    (pair,) = of_tables([(12, 30), (20, 35)]).pairwise()
    z = sc.Normal().isf(0.025)
    wald = z * math.sqrt(12 * 18 / 30**3 + 20 * 15 / 35**3)
    woolf = z * math.sqrt(1 / 12 + 1 / 18 + 1 / 20 + 1 / 15)
    assert list(pair.interval) == close([12 / 30 - 20 / 35 + side * wald for side in (-1, 1)])
    assert list(pair.ratio.interval) == close([0.5 * math.exp(side * woolf) for side in (-1, 1)])


def test_strata_of_pairs_give_mcnemars_test():
    first, second = [1] * 14 + [0] * 10, [1] * 5 + [0] * 9 + [1] * 3 + [0] * 7
    result = sc.cochran_mantel_haenszel(
        first + second, ["a"] * 24 + ["b"] * 24, blocks=[*range(24)] * 2
    )
    (pair,) = result.pairwise()
    assert (result.statistic, pair.ratio.estimate, pair.difference) == close((36 / 12, 3, 6 / 24))
    error = math.sqrt(12 - 36 / 24) / 24  # that of a difference of paired proportions
    assert pair.interval.high - pair.difference == close(sc.Normal().isf(0.025) * error)


def test_the_adjusted_difference_can_oppose_the_pooled_one():
    (pair,) = of_tables([(18, 20), (64, 80)], [(24, 80), (4, 20)]).pairwise()
    assert (pair.center1, pair.center2, pair.difference) == close((0.6, 0.5, 0.1))


def test_counts_and_single_cases_agree_whatever_the_success_is_called():
    rows = [
        (word, sex, department)
        for x, n, sex, department in zip(ADMITTED, APPLIED, SEX, DEPARTMENT)
        for word in ["out"] * (n - x) + ["in"] * x
    ]
    words, sexes, departments = zip(*rows)
    counted = sc.cochran_mantel_haenszel(ADMITTED, SEX, blocks=DEPARTMENT, trials=APPLIED)
    named = sc.cochran_mantel_haenszel(words, sexes, blocks=departments, success="in")
    assert named.pairwise().to_records() == counted.pairwise().to_records()
    guessed = sc.cochran_mantel_haenszel(words, sexes, blocks=departments)
    assert guessed.success == "out" and "Took 'out' as the success" in guessed.notes[0]
    assert guessed.pairwise().comparisons[0].difference == close(
        -named.pairwise().comparisons[0].difference
    )


def test_billions_of_trials_are_not_expanded():
    result = of_tables([(5 * 10**9 + 10**5, 10**10), (5 * 10**9 - 10**5, 10**10)])
    assert result.statistic == close(8, 1e-9)


def test_pairs_are_adjusted_by_holm_with_bonferronis_intervals():
    c = columns(trial(1))
    result = sc.cochran_mantel_haenszel(c["cured"], c["arm"], blocks=c["site"])
    pairs = result.pairwise()
    assert [p.pvalue_adjusted for p in pairs] == close(
        sc.adjust_pvalues([p.pvalue for p in pairs], method="holm")
    )
    two = columns([row for row in trial(1) if row["arm"] != "c"])
    alone = sc.cochran_mantel_haenszel(two["cured"], two["arm"], blocks=two["site"])
    ours, its = pairs.pair("a", "b"), alone.pairwise(confidence=1 - 0.05 / 3).pair("a", "b")
    assert [ours.pvalue, *ours.interval, *ours.ratio.interval] == close(
        [alone.pvalue, *its.interval, *its.ratio.interval]
    )
    assert {pair.second for pair in result.pairwise(control="b")} == {"b"}
    assert result.pairwise(confidence=None).comparisons[0].ratio.interval is None


def test_a_stratum_with_one_group_adds_nothing_and_is_counted():
    tables = [(18, 40), (24, 40)], [(24, 80), (14, 20)]
    plain, more = of_tables(*tables), of_tables(*tables, [(3, 9)], [(1, 1)])
    assert more.statistic == plain.statistic
    assert more.pairwise().comparisons[0].interval == plain.pairwise().comparisons[0].interval
    assert more.notes == ("Of the 4 strata, 2 had only one group, and added nothing to the tests.",)


def test_groups_that_share_no_stratum_are_refused():
    with pytest.raises(sc.UndefinedError, match=r"only one group.*cluster="):
        sc.cochran_mantel_haenszel([1, 0, 1, 0], [*"aabb"], blocks=[1, 1, 2, 2])
    chain = sc.cochran_mantel_haenszel(
        [5, 9, 4, 8], [*"abbc"], blocks=[1, 1, 2, 2], trials=[20] * 4
    )
    assert chain.df == (2,) and len(chain.pairwise(control="b")) == 2
    with pytest.raises(sc.UndefinedError, match="No stratum has both 'a' and 'c'"):
        chain.pairwise()
    apart = sc.cochran_mantel_haenszel(
        [5, 9, 4, 8], [*"abcd"], blocks=[1, 1, 2, 2], trials=[20] * 4
    )
    halves = of_tables([(5, 20), (9, 20)]).statistic + of_tables([(4, 20), (8, 20)]).statistic
    assert (apart.df, apart.statistic) == ((2,), close(halves))


def test_an_odds_ratio_of_zero_has_one_finite_end():
    """For one table, Sato's limit is z²(a + d + 1)/(bc)."""
    (pair,) = pairs = of_tables([(0, 10), (6, 10)]).pairwise()
    assert [pair.ratio.estimate, *pair.ratio.interval] == close([0, 0, 3.841459 * 5 / 60], 1e-6)
    turned = of_tables([(6, 10), (0, 10)]).pairwise().comparisons[0].ratio
    assert [turned.estimate, *turned.interval] == close(
        [math.inf, 60 / 5 / 3.841459, math.inf], 1e-6
    )
    assert "only one end" in pairs.notes[-1]


def test_without_any_success_no_interval_is_a_point():
    result = of_tables([(0, 10), (0, 15)], [(0, 10), (0, 15)])
    (pair,) = result.pairwise()
    wilson = 3.841459 / (20 + 3.841459)
    assert (result.pvalue, list(pair.ratio.interval)) == (1, [0, math.inf])
    assert list(pair.interval) == close([-wilson, wilson], 1e-6)


def test_rare_outcomes_and_overdispersion_get_notes():
    assert "successes in 'a' is 2.5" in of_tables([(1, 50), (4, 50)]).notes[0]
    assert "failures in 'a' is 2.5" in of_tables([(49, 50), (46, 50)]).notes[0]
    design = {"groups": [*"aaaabbbb"], "blocks": [1, 1, 2, 2] * 2, "trials": [100] * 8}
    assert not sc.cochran_mantel_haenszel([20, 24, 50, 45, 30, 27, 60, 66], **design).notes
    (note,) = sc.cochran_mantel_haenszel([10, 34, 70, 25, 30, 27, 40, 86], **design).notes
    assert "overdispersion" in note


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"outcomes": [1, 2, 3, 1]}, "has 3"),
        ({"trials": [1, 1, 0, 1]}, "Row 3 has 1 successes in 0 trials"),
        ({"trials": [1, 1, 1.5, 1]}, "The trials, row 3"),
        ({"trials": [1, 1, 1]}, "3 entries"),
        ({"trials": [2] * 4, "success": 1}, "Leave out success"),
        ({"success": "yes"}, "no outcome"),
        ({"outcomes": [None] * 4}, "missing"),
        ({"groups": [*"aaaa"]}, "two or more levels"),
        ({"blocks": None}, "chi_squared_test"),
    ],
)
def test_bad_input_is_named(changes, words):
    arguments = {"outcomes": [1, 0, 1, 1], "groups": [*"abab"], "blocks": [1, 1, 2, 2], **changes}
    with pytest.raises(sc.StatsError, match=words):
        sc.cochran_mantel_haenszel(**arguments)


def test_missing_rows_change_only_the_notes():
    more = sc.cochran_mantel_haenszel(
        [*ADMITTED, None, 3, 3, 0],
        [*SEX, "men", None, "men", "men"],
        blocks=[*DEPARTMENT, "A", "A", math.nan, "A"],
        trials=[*APPLIED, 9, 9, 9, 0],
    )
    assert (more.statistic, more.n) == (close(1.5246, 1e-4), 4526)
    assert more.notes[0] == "Dropped 4 rows with a missing value."


CELLS = st.integers(1, 6).flatmap(lambda n: st.tuples(st.integers(0, n), st.just(n)))


@given(st.lists(st.tuples(CELLS, CELLS, CELLS), min_size=1, max_size=4))
def test_any_small_tables_give_sound_results_in_any_order(tables):
    result = of_tables(*tables, labels="abc")
    turned = of_tables(*(table[::-1] for table in tables), labels="cba")
    assert turned.statistic == close(result.statistic, 1e-9, 1e-12)
    pairs = pickle.loads(pickle.dumps(result)).pairwise()
    assert_sound(result)
    assert pickle.loads(pickle.dumps(pairs)) == pairs and pairs.to_paper() and str(pairs)
    for first, second in product("ab", "c"):
        pair, other = pairs.pair(first, second), turned.pairwise().pair(first, second)
        assert [*pair.interval, *pair.ratio.interval] == close(
            [*other.interval, *other.ratio.interval], 1e-9, 1e-7
        )
        assert pair.interval.low < pair.interval.high
        assert pair.ratio.interval.low <= pair.ratio.estimate <= pair.ratio.interval.high
