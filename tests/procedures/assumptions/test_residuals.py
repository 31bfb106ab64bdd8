import math
import random

import pytest

import stats_core as sc
from stats_core.data.groups import read
from stats_core.procedures.assumptions.normality import residual_normality

from support import close


def check(groups):
    return residual_normality(read(groups))


def rejection_rate(draw, sizes, runs=300):
    generator, rejected = random.Random(1), 0
    for _ in range(runs):
        groups = [[draw(generator, i) for _ in range(n)] for i, n in enumerate(sizes)]
        rejected += check([*groups, [0, 1, 2]]).pvalue <= 0.05
    return rejected / runs


def test_it_is_fishers_combination_of_each_groups_test():
    groups = [[2, 3, 5, 11], [0, 10, 30], [7, 7, 7], [1, 2]]
    first, second = map(sc.shapiro_wilk, groups[:2])
    product, result = first.pvalue * second.pvalue, check(groups)
    assert result.pvalue == close(product * (1 - math.log(product)))
    assert result.statistic == close((4 * first.statistic + 3 * second.statistic) / 7)
    assert result.notes == ("Groups that are constant or under three were left out: 2.",)


def test_ties_are_spread_over_the_least_step():
    spread = [[4.75, 5.25, 7], [0, 1, 2 - 1 / 3, 2, 2 + 1 / 3]]
    assert check([[5, 5, 7], [0, 1, 2, 2, 2]]).pvalue == close(check(spread).pvalue)
    assert check([[0.3, 0.1 + 0.2, 0.5], [0, 0.1, 0.2, 0.2, 0.2]]).pvalue == close(
        check(spread).pvalue
    )


@pytest.mark.parametrize(
    ("draw", "sizes"),
    [
        (lambda generator, i: generator.gauss(0, 2**i), [30] * 4),
        (lambda generator, i: generator.gauss(0, 1), [3] * 20),
        (lambda generator, i: round(generator.gauss(i / 3, 1)), [3] * 20),
        (lambda generator, i: round(generator.gauss(i / 3, 2)), [5] * 8),
    ],
)
def test_it_holds_its_level(draw, sizes):
    assert rejection_rate(draw, sizes) < 0.08


def test_it_sees_skew_and_yes_or_no():
    assert rejection_rate(lambda generator, i: generator.expovariate(1), [20] * 3) > 0.9
    assert check([[0, 1] * 5, [0, 1] * 4]).pvalue < 0.001


def test_it_needs_a_group_of_three():
    with pytest.raises(sc.UndefinedError, match="three or more"):
        check([[1, 2], [3, 3, 3]])


def test_a_group_counts_if_only_its_lowest_value_differs():
    assert check([[0, 5, 5, 5], [1, 2, 4]]).notes == ()


def test_its_notes_add_up():
    large, left_out = check([[i * i % 9973 for i in range(5001)], [1, 2]]).notes
    assert "5000" in large
    assert "left out: 1" in left_out


def test_matched_samples_are_checked_by_their_steps():
    visits = {"a": [1, 5, 2, 8], "b": [3, 8, 7, 19], "c": [3, 9, 10, 27]}
    result = sc.compare(sc.Matched(visits)).checks[-1]
    assert result.pvalue == close(check([[2, 3, 5, 11], [0, 1, 3, 8]]).pvalue)
    assert (result.n, result.k, result.labels) == (4, 3, ("a", "b", "c"))
