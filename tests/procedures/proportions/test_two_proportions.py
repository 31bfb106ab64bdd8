import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.data.contingency import ONE_OUTCOME

from support import assert_sound, close

COUNT = st.one_of(st.integers(0, 12), st.integers(0, 10**9))
ROW = st.lists(COUNT, min_size=2, max_size=2).filter(any)
SIDES = st.sampled_from(["two-sided", "less", "greater"])


def test_worked_values():
    result = sc.proportions_test([[7, 27], [1, 33]])
    assert (result.statistic, result.pvalue) == close((2.258317958127243, 0.023925843480626652))
    assert (result.interval.low, result.interval.high) == close(
        (0.028370507968999554, 0.34393992194574036)
    )
    margin = sc.proportions_test(
        [[1200, 3], [4, 0]], mu=-0.1, alternative="greater", confidence=0.9
    )
    assert margin.statistic == close(11.273115164830637)
    assert (margin.interval.low, margin.interval.high) == (close(-0.0051345801660729355), 1)
    assert sc.proportions_test([[9, 0], [0, 14]]).interval.low == close(0.7008549515804559)


@given(st.lists(st.integers(1, 30), min_size=4, max_size=4), st.floats(-0.9, 0.9))
def test_z_uses_the_likeliest_proportions(cells, mu):
    a, b, c, d = cells
    low, high = max(0, mu), min(1, 1 + mu)
    for _ in range(50):
        p = (low + high) / 2
        slope = a / p - b / (1 - p) + c / (p - mu) - d / (1 - p + mu)
        low, high = (p, high) if slope > 0 else (low, p)
    variance = p * (1 - p) / (a + b) + (p - mu) * (1 - p + mu) / (c + d)
    z = (a / (a + b) - c / (c + d) - mu) / math.sqrt(variance)
    assert sc.proportions_test([[a, b], [c, d]], mu=mu).statistic == close(z, 1e-9, 1e-12)


@given(ROW, ROW, st.just(0) | st.floats(-0.99, 0.99), SIDES, st.sampled_from([0.6, 0.95, 0.999]))
def test_the_interval_holds_what_is_not_rejected(first, second, mu, alternative, confidence):
    result = sc.proportions_test(
        [first, second], mu=mu, alternative=alternative, confidence=confidence
    )
    low, high = result.interval.low, result.interval.high
    assert -1 <= low <= result.difference <= high <= 1
    assert (low <= mu <= high) == (result.pvalue >= 1 - confidence)
    assert_sound(result)


def test_an_end_of_the_interval_has_the_level_as_its_p():
    table = [[3, 10**9], [11, 10**9]]
    interval = sc.proportions_test(table).interval
    for end in (interval.low, interval.high):
        assert sc.proportions_test(table, mu=end).pvalue == close(0.05, 1e-10)


def test_no_events_still_bound_the_difference():
    result = sc.proportions_test([[0, 12], [0, 30]], alternative="less")
    z = sc.Normal().ppf(0.95)
    assert (result.pvalue, result.interval.high) == (1, close(z * z / (12 + z * z)))
    assert sc.proportions_test([[0, 120], [0, 300]], mu=0.1, alternative="less").pvalue < 0.001


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ([[1, 2, 3], [3, 4, 5]], {}, "3 outcomes.*chi_squared_test"),
        ([[1, 2], [3, 4], [5, 6]], {}, "pairwise_proportions"),
        ([[1, 2], [3, 4]], {"mu": 5}, "between −1 and 1"),
    ],
)
def test_refusals(table, options, message):
    with pytest.raises(sc.StatsError, match=message):
        sc.proportions_test(table, **options)


@pytest.mark.parametrize("mu", [-1, 1, 1.5])
def test_a_difference_of_proportions_lies_between_minus_one_and_one(mu):
    with pytest.raises(sc.StatsError, match=f"got {mu}"):
        sc.proportions_test([[3, 2], [1, 5]], mu=mu)


@pytest.mark.parametrize("test", [sc.proportions_test, sc.fisher_exact_test])
@pytest.mark.parametrize("table", [[[4, 0], [7, 0]], [[0, 4], [0, 7]]])
def test_one_outcome_alone_gets_a_note(test, table):
    result = test(table)
    assert result.pvalue == 1
    assert ONE_OUTCOME in result.notes


def test_small_counts_name_the_exact_test_only_where_it_tests_the_same():
    assert "fisher_exact_test" in " ".join(sc.proportions_test([[3, 2], [1, 5]]).notes)
    (note,) = sc.proportions_test([[3, 2], [1, 5]], mu=0.1).notes
    assert "fisher_exact_test" not in note
