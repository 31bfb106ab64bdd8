import math
import random
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.data.matched import read_conditions
from stats_core.data.within_subjects import ranks_within
from stats_core.procedures.exact.friedman import can_count_orderings

from support import VISITS, close, follow_advice, midranks


def test_worked_values():
    result, by_f = sc.friedman(VISITS), sc.friedman(VISITS, method="f")
    assert (result.q, result.kendalls_w, result.log_pvalue) == close(
        (16.5, 11 / 18, -7.01825), 1e-6
    )
    assert (result.df, result.n, result.notes, result.mean_ranks[0]) == ((3,), 9, (), 12.5 / 9)
    assert (by_f.statistic, by_f.df, by_f.q) == (close(8 * 16.5 / (27 - 16.5)), (3, 24), 16.5)
    assert ["Kendall's W" in str(test) for test in (result, by_f)] == [True, True]


@given(st.sampled_from([(2, 6), (3, 4), (4, 2)]), st.data())
def test_the_exact_distribution_agrees_with_listing_the_orders(shape, data):
    k, n = shape
    rows = data.draw(
        st.lists(st.lists(st.integers(0, 3), min_size=k, max_size=k), min_size=1, max_size=n)
    )
    ranks = [[int(2 * rank) for rank in midranks(row)] for row in rows]

    def spread(table):
        return sum(sum(column) ** 2 for column in zip(*table))

    distribution = list(map(spread, product(*map(permutations, ranks))))
    expected = sum(value >= spread(ranks) for value in distribution) / len(distribution)
    assert sc.friedman(list(zip(*rows)), method="exact").pvalue == close(expected)


def test_sampling_estimates_the_exact_p_and_both_report_progress():
    table, calls = [values[:5] for values in VISITS.values()][1:], []
    exact = sc.friedman(table, method="exact", progress=lambda *call: calls.append(call))
    sampled = sc.friedman(
        table, method="permutation", seed=1, progress=lambda *call: calls.append(call)
    )
    assert sampled.pvalue == close(exact.pvalue, abs=4 * math.sqrt(exact.pvalue / 9999))
    assert sampled == sc.friedman([values[::-1] for values in table], method="permutation", seed=1)
    assert {(1000, 1000), (9999, 9999)} < set(calls)


@pytest.mark.parametrize(("k", "n"), [(3, 50), (4, 15), (5, 6)])
@pytest.mark.parametrize("scale", [3, 6, 20, 10**9])
def test_the_promised_designs_are_within_reach(k, n, scale):
    generator = random.Random(1)
    table = [[generator.randrange(scale) for _ in range(n)] for _ in range(k)]
    assert can_count_orderings(ranks_within(read_conditions(table)))


def test_work_past_the_limit_is_refused():
    table = [[i * j % 31 for i in range(300)] for j in range(12)]
    with pytest.raises(sc.LimitError, match='"permutation"'):
        sc.friedman(table, method="exact")
    with pytest.raises(sc.LimitError, match="fewer resamples"):
        sc.friedman(table, method="permutation", resamples=10**9)


@pytest.mark.parametrize(
    ("k", "n", "method"), [(3, 9, "exact"), (12, 4, "permutation"), (3, 10, None)]
)
def test_few_subjects_get_a_note_that_can_be_followed(k, n, method):
    table = [[(i * j + j) % 13 + j / 99 for i in range(n)] + [7] * 5 for j in range(k)]
    advised = follow_advice(" ".join(sc.friedman(table).notes), table)
    assert [result.method for result in advised] == [method] * bool(method)


def test_values_that_are_equal_without_rounding_are_tied_and_infinities_rank():
    assert sc.friedman([[0.1 + 0.2, 1], [0.3, math.inf], [0.2, -math.inf]]).mean_ranks == (
        2.25,
        2.75,
        1,
    )


@pytest.mark.parametrize("method", ["chi2", "f", "exact", "permutation"])
def test_only_data_without_any_order_get_the_note_on_no_variation(method):
    (note,) = sc.friedman([[1, 2], [1, 2]]).notes
    assert note in sc.friedman([[1, 2], [1, 2]], method=method).notes
    for conditions in ([[1, 2], [2, 1]], [[1, 1], [2, 2]], [[1, 1, 1, 2], [2, 2, 2, 1]]):
        assert note not in sc.friedman(conditions, method=method, resamples=3).notes
