"""The log-rank test, Kaplan-Meier curves and hazard ratios."""

import math
import pickle
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import assert_sound, close, columns, trial

# Freireich et al. (1963): weeks in remission from leukaemia. A minus marks a censored time.
TREATED = [6, 6, 6, -6, 7, -9, 10, -10, -11, 13, 16, -17, -19, -20, 22, 23, -25, -32, -32, -34, -35]
PLACEBO = [1, 1, 2, 2, 3, 4, 4, 5, 5, 8, 8, 8, 8, 11, 11, 12, 12, 15, 17, 22, 23]


def log_rank(*groups, **options):
    rows = [(abs(t), label, t > 0) for label, times in zip("abc", groups) for t in times]
    times, labels, events = zip(*rows)
    return sc.log_rank_test(times, labels, events=events, **options)


def figures(estimate):
    return [estimate.estimate, *estimate.interval]


def test_the_leukaemia_trial_gives_the_published_figures():
    result = log_rank(TREATED, PLACEBO)
    assert (result.statistic, result.events, result.notes) == (close(16.793, 1e-4), (9, 21), ())
    assert result.expected == close((19.25, 10.75), 1e-3)
    assert list(map(figures, result.medians.values())) == [[23, 13, math.inf], [8, 4, 11]]
    pair = result.pairwise().pair("b", "a")
    assert figures(pair.ratio) == close([4.817, 2.147, 10.809], 0, 5e-4)
    assert [pair.difference, *pair.interval] == close(list(map(math.log, figures(pair.ratio))))
    assert (pair.center1, pair.center2, pair.pvalue) == (8, 23, close(result.pvalue))


def test_the_curve_has_the_published_steps_and_limits():
    curve = log_rank(TREATED, PLACEBO).curves["a"]
    steps = [step for step in curve.to_records() if step["events"]]
    assert [step["at_risk"] for step in steps] == [21, 17, 15, 12, 11, 7, 6]
    survival = [0.8571, 0.8067, 0.7529, 0.6902, 0.6275, 0.5378, 0.4482]
    assert [step["survival"] for step in steps] == close(survival, 1e-4)
    assert [curve.low[0], curve.high[0], curve.low[-1], curve.high[-1]] == close(
        [0.6197, 0.9516, 0.1881, 0.6801], 3e-4
    )
    assert (sum(curve.censored), curve.times[-1]) == (12, 35) and "at risk" in str(curve)
    bare = log_rank(TREATED, PLACEBO, confidence=None)
    assert bare.medians["a"].interval is None and bare.curves["a"].low == ()


@pytest.mark.parametrize(
    ("times", "median"),
    [
        ([1, 2, 4, 9], 3),
        ([1, 2, 4], 2),
        ([1, 2, -4, -9], 2),
        ([1, 2, -3, 9], 5.5),
        ([1, -2, -3], math.inf),
        (range(1, 2001), 1000.5),
    ],
)
def test_the_median_is_the_midpoint_where_the_curve_stays_at_a_half(times, median):
    assert log_rank(times, PLACEBO).medians["a"].estimate == median


def test_the_test_is_that_of_mantel_and_haenszel_on_the_risk_sets():
    rows = trial(2)
    at_risk = [
        (int(row["died"] and row["weeks"] == week), row["arm"], (row["site"], week))
        for week in range(60)
        for row in rows
        if row["weeks"] >= week
    ]
    died, arms, risk_sets = zip(*at_risk)
    c = columns(rows)
    result = sc.log_rank_test(c["weeks"], c["arm"], events=c["died"], blocks=c["site"])
    expected = sc.cochran_mantel_haenszel(died, arms, blocks=risk_sets)
    assert (result.statistic, result.df, result.n_strata) == (close(expected.statistic), (2,), 4)
    assert [pair.pvalue_adjusted for pair in result.pairwise()] == close(
        [expected.pairwise().pair(p.first, p.second).pvalue_adjusted for p in result.pairwise()]
    )
    assert result.medians == sc.log_rank_test(c["weeks"], c["arm"], events=c["died"]).medians


@pytest.mark.parametrize("unit", [2.0**900, 2.0**-900, Decimal("0.1")])
def test_the_unit_of_time_changes_only_the_medians(unit):
    result = log_rank([t * unit for t in TREATED], [t * unit for t in PLACEBO])
    assert result.statistic == log_rank(TREATED, PLACEBO).statistic
    assert result.medians["b"].estimate == float(8 * unit)
    assert result.curves["b"].times[0] == float(unit)


def test_a_group_without_events_has_a_hazard_ratio_of_zero():
    """One event among 3 and 2 at risk has the likelihood 2/(3r + 2)."""
    pair = log_rank([-5, -5, -5], [1, -5]).pairwise().pair("a", "b")
    limit = (math.exp(3.841459 / 2) - 1) * 2 / 3
    assert figures(pair.ratio) == close([0, 0, limit], 1e-6)
    turned = log_rank([1, -5], [-5, -5, -5]).pairwise().pair("a", "b")
    assert figures(turned.ratio) == close([math.inf, 1 / limit, math.inf], 1e-6)


def test_without_events_there_is_nothing_to_test():
    result = log_rank([-5, -6], [-7, -8])
    assert result.pvalue == 1 and "nothing to test" in result.notes[0]
    assert figures(result.pairwise().comparisons[0].ratio) == [1, 0, math.inf]


def test_a_group_that_is_never_at_risk_costs_a_degree_of_freedom():
    result = log_rank(TREATED, PLACEBO, [-0.5, -0.5])
    assert (result.statistic, result.df) == (close(16.793, 1e-4), (1,))
    assert "fewer degrees of freedom" in result.notes[0]


def test_few_events_and_rounding_get_notes():
    assert "events in 'a' is 0.75" in log_rank([-9] * 5, [1, 1, 1] + [-9] * 12).notes[0]
    assert "last binary digits" in log_rank([0.3] * 20, [0.1 + 0.2] * 20).notes[-1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"times": [5, Decimal("-6.0"), 7, 8]}, "never negative, and one is -6"),
        ({"times": [5, math.inf, 7, 8]}, "row 2"),
        ({"events": [1, 2, 2, 1]}, "row 2: 2 is neither 1 nor 0"),
        ({"events": [*"ynyn"]}, "neither 1 nor 0"),
        ({"events": [1, 0]}, "2 entries"),
        ({"blocks": [1, 1, 2, 2]}, "only one group"),
    ],
)
def test_bad_input_is_named(changes, words):
    arguments = {"times": [5, 6, 7, 8], "groups": [*"aabb"], "events": [1, 0, 1, 1], **changes}
    with pytest.raises(sc.StatsError, match=words):
        sc.log_rank_test(**arguments)


def test_missing_rows_change_only_the_notes():
    plain = sc.log_rank_test([5, 6, 7, 8], [*"abab"], events=[1, 0, 1, 1])
    more = sc.log_rank_test(
        [5, 6, 7, 8, None, 1, 2], [*"ababa", None, "b"], events=[1.0, 0, True, 1, 1, 1, math.nan]
    )
    assert (more.statistic, more.medians) == (plain.statistic, plain.medians)
    assert more.notes[0] == "Dropped 3 rows with a missing value."


TIMES = st.lists(st.integers(-5, 5).filter(bool), min_size=1, max_size=6)


@given(TIMES, TIMES, TIMES)
def test_any_small_samples_give_sound_results_in_any_order(a, b, c):
    result, turned = log_rank(a, b, c), log_rank(c, b, a)
    assert turned.statistic == close(result.statistic, 1e-9, 1e-12)
    assert_sound(result)
    pairs = pickle.loads(pickle.dumps(result)).pairwise()
    ratio = pairs.pair("a", "c").ratio
    assert figures(ratio) == close(figures(turned.pairwise().pair("c", "a").ratio), 1e-8)
    for estimate in (ratio, *result.medians.values()):
        assert estimate.interval.low <= estimate.estimate <= estimate.interval.high
    assert str(result) and str(pairs) and pairs.to_paper() and result.to_paper()
