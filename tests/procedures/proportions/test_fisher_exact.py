import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import assert_sound, close

SIDES = st.sampled_from(["two-sided", "less", "greater"])


@st.composite
def tables(draw, rows, columns, most):
    row = st.lists(st.integers(0, most), min_size=(k := draw(columns)), max_size=k).filter(any)
    table = [draw(row) for _ in range(draw(rows))]
    return [dict(enumerate(row)) for row in table]


def all_tables(rows, columns):
    if len(rows) == 1:
        yield [columns]
        return
    for cells in product(*(range(total + 1) for total in columns[:-1])):
        if 0 <= (last := rows[0] - sum(cells)) <= columns[-1]:
            left = [total - cell for total, cell in zip(columns, (*cells, last))]
            yield from ([[*cells, last], *rest] for rest in all_tables(rows[1:], left))


def weight(table):
    return Fraction(1, math.prod(math.factorial(cell) for row in table for cell in row))


def listed(table, alternative="two-sided"):
    """Return p and the table's probability."""
    others = list(all_tables(list(map(sum, table)), list(map(sum, zip(*table)))))
    extreme = {
        "two-sided": lambda other: weight(other) <= weight(table) * Fraction(10**7 + 1, 10**7),
        "less": lambda other: other[0][0] <= table[0][0],
        "greater": lambda other: other[0][0] >= table[0][0],
    }[alternative]
    total = sum(map(weight, others))
    return float(sum(map(weight, filter(extreme, others))) / total), float(weight(table) / total)


@given(st.sampled_from([5, 150]).flatmap(lambda most: tables(st.just(2), st.just(2), most)), SIDES)
def test_two_by_two_agrees_with_listing_the_tables(table, alternative):
    result = sc.fisher_exact_test(table, alternative=alternative, success=0)
    expected = listed([list(row.values()) for row in table], alternative)
    assert (result.pvalue, result.statistic) == close(expected)
    assert_sound(result)


@given(tables(st.integers(2, 3), st.integers(2, 4), 3))
def test_larger_tables_agree_with_listing_them(table):
    result = sc.fisher_exact_test(table)
    assert (result.pvalue, result.statistic) == close(listed([list(row.values()) for row in table]))


@given(
    st.sampled_from(
        [tables(st.just(2), st.just(2), 10**5), tables(st.just(3), st.just(3), 5)]
    ).flatmap(lambda table: table)
)
def test_the_order_of_rows_and_columns_changes_no_two_sided_p(table):
    mirrored = [dict(enumerate(reversed(row.values()))) for row in table]
    for test in (sc.fisher_exact_test, sc.chi_squared_test):
        assert test(table).pvalue == close(test(table[::-1]).pvalue, 1e-11, 1e-300)
        assert test(table).pvalue == close(test(mirrored).pvalue, 1e-11, 1e-300)
        assert test(table).pvalue <= 1


def test_a_p_of_one_in_twenty_is_not_rounded_past_it():
    result = sc.fisher_exact_test([[3, 0], [0, 3]], alternative="greater")
    assert (result.pvalue, result.odds_ratio) == (0.05, math.inf)
    assert "the odds of 0 lie above those of 1" in str(result)


def test_odds_ratios():
    assert sc.fisher_exact_test([[7, 27], [1, 33]]).odds_ratio == 7 * 33 / 27
    assert sc.fisher_exact_test([[7, 27], [1, 33]], success=1).odds_ratio == 27 / (7 * 33)
    assert sc.fisher_exact_test([[0, 12], [0, 30]]).odds_ratio is None
    assert sc.fisher_exact_test([[3, 1, 4], [1, 5, 9]]).odds_ratio is None


def test_huge_counts():
    assert sc.fisher_exact_test([[501_000, 499_000], [499_000, 501_000]]).pvalue == close(
        0.004698431265590302, 1e-9
    )
    n = 5 * 10**8
    central = 2 * n * math.log(2) - math.log(math.pi * n) / 2  # ln C(2n, n), by Stirling
    assert sc.fisher_exact_test([[n, 0], [0, n]]).log_pvalue == close(math.log(2) - central)


@pytest.mark.parametrize(
    ("table", "alternative"),
    [
        ([[3, 1, 4], [1, 5, 9], [2, 6, 3]], "two-sided"),
        ([[70, 50], [300, 280]], "greater"),
        ([[7, 5], [30, 12]], "less"),
    ],
)
def test_sampling_agrees_with_counting(table, alternative):
    sampled = sc.fisher_exact_test(
        table, alternative=alternative, method="permutation", resamples=4000
    )
    assert sampled.pvalue == close(
        sc.fisher_exact_test(table, alternative=alternative).pvalue, 0, 0.02
    )


def test_a_seed_gives_one_p_in_any_order():
    table = [[3, 1, 4], [1, 5, 9]]
    options = {"method": "permutation", "resamples": 300}
    forms = table, table[::-1], list(zip(*table))
    assert len({sc.fisher_exact_test(form, **options).pvalue for form in forms}) == 1


class Started(Exception):
    pass


def stop(done, total):
    raise Started


@pytest.mark.parametrize(
    "table",
    [
        [[45, 50, 51, 52, 53], [53, 49, 49, 49, 49]],
        [[20, 22, 23], [22, 24, 21], [23, 21, 24]],
        [[3, 3, 3, 3], [3, 4, 3, 2], [3, 3, 4, 3], [4, 2, 3, 4]],
    ],
)
def test_the_promised_sizes_are_accepted_and_can_be_cancelled(table):
    with pytest.raises(Started):
        sc.fisher_exact_test(table, progress=stop)


@pytest.mark.parametrize(
    ("table", "options", "way_out"),
    [
        ([[40 + i * j % 17 for i in range(9)] for j in range(9)], {}, "permutation"),
        ([[10**9, 10**9, 1], [10**9, 10**9, 2]], {}, "permutation"),
        ([list(range(2, 302))] * 2, {}, "permutation"),
        ([[10**17, 10**17], [10**17, 10**17 + 10**9]], {}, "chi_squared_test"),
        ([[3, 4], [5, 6]], {"method": "permutation", "resamples": 10**9}, "fewer resamples"),
    ],
)
def test_limits_come_before_the_work(table, options, way_out):
    with pytest.raises(sc.LimitError, match=way_out):
        sc.fisher_exact_test(table, progress=stop, **options)


def test_the_advice_of_pearsons_test_can_be_followed():
    table = [[2 + i * j % 7 for i in range(9)] for j in range(9)]
    assert 'method="permutation"' in sc.chi_squared_test(table).notes[-1]


def test_a_larger_table_has_no_sides():
    with pytest.raises(sc.StatsError, match="needs a 2 × 2 table"):
        sc.fisher_exact_test([[3, 1, 4], [1, 5, 9]], alternative="less")


def test_success_reads_bare_words_and_is_checked_on_any_table():
    words = {"a": ["y", "y", "y", "n"], "b": ["n", "n", "n", "y"]}
    assert sc.fisher_exact_test(words, success="n").odds_ratio == close(1 / 9)
    with pytest.raises(sc.StatsError, match="'w'"):
        sc.fisher_exact_test({"a": {"x": 1, "y": 2, "z": 3}, "b": {"x": 2}}, success="w")


@pytest.mark.parametrize("large", [200_000, 10**12])
def test_the_work_follows_the_number_of_tables_and_not_the_cases(large):
    table, row = [[large, 10, 3], [large, 2, 8]], large + 13

    def weight(a, b):
        """The ways to choose the first row, without the factor that all tables share."""
        ways = math.perm(row, a + b) * math.perm(2 * large + 23 - row, 23 - a - b)
        return ways * math.comb(12, a) * math.comb(11, b)

    weights = [weight(a, b) for a in range(13) for b in range(12)]
    ceiling = weight(10, 3) + weight(10, 3) // 10**7
    expected = sum(each for each in weights if each <= ceiling) / sum(weights)
    assert sc.fisher_exact_test(table).pvalue == close(expected)
    assert sc.fisher_exact_test(list(zip(*table))).pvalue == close(expected)


def test_two_large_columns_beside_a_small_row():
    ways = {(a, 4 - a - c, c) for a in range(5) for c in range(5 - a)}
    weights = {cells: math.prod(map(math.comb, (10**9, 2 * 10**9, 10**9), cells)) for cells in ways}
    seen = weights[3, 0, 1]
    expected = sum(each for each in weights.values() if each <= seen) / sum(weights.values())
    table = [[10**9 - 3, 2 * 10**9, 10**9 - 1], [3, 0, 1]]
    assert sc.fisher_exact_test(table).pvalue == close(expected)
