import math
import statistics
from decimal import Decimal
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import UNEVEN, VISITS, all_permutations, close, samples


def difference(x, *others):
    return sum(x) / len(x) - sum(others[-1]) / len(others[-1])


@given(
    samples(st.integers(0, 9), (2, 3), (1, 3)).filter(lambda groups: sum(map(len, groups)) < 8),
    st.sampled_from([0, 1000, 1e9]),
)
def test_ties_without_rounding_are_hits_under_any_offset(groups, offset):
    exact = [list(map(Fraction, sample)) for sample in groups]
    distribution, seen = (
        [difference(*permuted) for permuted in all_permutations(exact)],
        difference(*exact),
    )
    less, greater = (
        sum(value <= seen for value in distribution),
        sum(value >= seen for value in distribution),
    )
    tenths = [[offset + value / 10 for value in sample] for sample in groups]
    for alternative, hits in {
        "less": less,
        "greater": greater,
        "two-sided": 2 * min(less, greater),
    }.items():
        result = sc.permutation_test(tenths, difference, alternative=alternative)
        assert (result.pvalue, result.method) == (close(min(1, hits / len(distribution))), "exact")


def test_matched_values_stay_with_their_subjects():
    pairs = sc.Matched([VISITS["A"], VISITS["C"]])
    assert sc.permutation_test(pairs, difference).pvalue == 12 / 512
    sampled = sc.permutation_test(pairs, difference, resamples=500)
    assert (sampled.method, sampled.pvalue) == ("permutation", close(12 / 512, abs=0.025))
    assert "standard error" in sampled.notes[0]


def test_random_permutations_estimate_the_exact_p():
    groups, calls = [UNEVEN["B"], UNEVEN["A"]], []
    test = partial(sc.permutation_test, groups, lambda x, y: max(x) - max(y), alternative="greater")
    sampled = test(resamples=2000, progress=lambda *both: calls.append(both))
    assert (sampled.method, sampled.pvalue) == ("permutation", close(test().pvalue, abs=0.03))
    assert calls[-1] == (2000, 2000)


@pytest.mark.parametrize("design", [sc.Groups, sc.Matched])
@pytest.mark.parametrize("resamples", [5, 999])
def test_a_statistic_may_ruin_its_lists(design, resamples):
    def ruinous(*lists):
        value = difference(*lists)
        for sample in lists:
            sample.clear()
        return value

    test = partial(sc.permutation_test, design([[1, 5], [2, 7], [9, 8]]), resamples=resamples)
    assert test(ruinous) == test(difference)


def test_exact_types_arrive_exact_and_counts_written_out():
    data = sc.Groups.from_counts({"a": {Decimal("0.1"): 3}, "b": {1: 1}})
    assert sc.permutation_test(data, lambda x, y: sum(x) == Fraction(3, 10)).statistic == 1


@pytest.mark.parametrize(
    ("statistic", "error"),
    [
        (lambda x, y: math.nan, sc.UndefinedError),
        (lambda x, y: None, sc.StatsError),
        (lambda x, y: (1, 2), sc.StatsError),
        (lambda x, y: 1 / 0, ZeroDivisionError),
        ("mean", sc.StatsError),
    ],
)
def test_a_statistic_that_fails(statistic, error):
    with pytest.raises(error):
        sc.permutation_test([[1, 2], [3, 4]], statistic)


def test_too_much_work_is_refused_before_counts_are_written_out():
    with pytest.raises(sc.LimitError, match="fewer resamples"):
        sc.permutation_test(sc.Groups.from_counts({"a": {1: 10**12}, "b": {2: 9}}), difference)


def test_a_statistic_that_reads_the_order_within_a_group_is_refused():
    with pytest.raises(sc.UndefinedError, match="order within a group"):
        sc.permutation_test([[9, 1, 2], [3]], lambda x, y: x[0])


def test_a_statistic_that_no_permutation_moves_gets_a_note():
    (note,) = sc.permutation_test([[1, 2], [3, 5]], lambda x, y: sum(x + y)).notes
    assert "nothing to detect" in note
    assert not sc.permutation_test([[1, 2], [3, 5]], difference).notes


@pytest.mark.parametrize(("unit", "kind"), [(Decimal("0.5"), Fraction), (0.5, float), (5, int)])
def test_the_statistic_sees_the_values_in_their_own_unit(unit, kind):
    seen = []
    sc.permutation_test([[unit], [3 * unit]], lambda x, y: seen.append(x + y) or x[0])
    assert [(value, type(value)) for value in seen[0]] == [(unit, kind), (3 * unit, kind)]


def ratio_of_sums(x, y):
    return sum(x) / sum(y)


def ratio_of_variances(x, y):
    return statistics.variance(x) / statistics.variance(y)


def enumerated_p(groups, statistic):
    exact = [[Fraction(str(value)) for value in group] for group in groups]
    null, seen = [statistic(*permuted) for permuted in all_permutations(exact)], statistic(*exact)
    return sum(value <= seen for value in null) / len(null)


@given(
    samples(st.integers(1, 9), (2, 2), (2, 3)),
    st.sampled_from([1, 10**3, 10**6, 10**11]),
    st.sampled_from([difference, ratio_of_sums, lambda x, y: max(x) / sum(y)]),
    st.booleans(),
)
def test_an_outlier_makes_no_false_ties(groups, outlier, statistic, in_tenths):
    groups[1].append(outlier)
    groups = [[value / 10 if in_tenths else value for value in group] for group in groups]
    result = sc.permutation_test(groups, statistic, alternative="less")
    assert result.pvalue == close(enumerated_p(groups, statistic))


@pytest.mark.parametrize(
    ("groups", "statistic"),
    [
        ([range(1, 7), [7, 8, 9, 10, 11, 10**6]], ratio_of_sums),
        ([range(1, 7), [7, 8, 9, 10, 11, 10**14]], difference),
        ([range(100, 106), [80, 90, 110, 120, 130, 10000]], ratio_of_variances),
        ([range(10**20, 10**20 + 6), range(10**20 + 6, 10**20 + 12)], lambda x, y: sum(x)),
    ],
)
def test_the_most_extreme_of_924_permutations(groups, statistic):
    assert sc.permutation_test(groups, statistic).pvalue == close(2 / 924)


@given(
    samples(st.integers(0, 9), (2, 2), (2, 3)),
    st.sampled_from([0, 1000]),
    st.sampled_from(
        [
            math.exp,
            math.atan,
            lambda d: d**3,
            lambda d: math.exp(40 * d),
            lambda d: 1e-30 * d,
            lambda d: math.copysign(abs(d) ** (1 / 3), d),
        ]
    ),
)
def test_a_monotone_transform_changes_no_p(groups, offset, transform):
    tenths = [[offset + value / 10 for value in group] for group in groups]
    result = sc.permutation_test(
        tenths, lambda x, y: transform(difference(x, y)), alternative="less"
    )
    assert result.pvalue == close(enumerated_p(groups, difference))


@pytest.mark.parametrize(
    "statistic",
    [
        lambda x, y: sum(value >= 3 for value in x) / 3 + sum(x) / 1000,
        lambda x, y: sum(len(range(value)) for value in x) / 3,
    ],
)
def test_a_statistic_that_jumps_or_needs_whole_numbers(statistic):
    groups = [[1, 3, 3], [2, 3, 4, 5000]]
    null = [statistic(*permuted) for permuted in all_permutations(groups)]
    expected = sum(value <= statistic(*groups) for value in null) / len(null)
    assert sc.permutation_test(groups, statistic, alternative="less").pvalue == close(expected)
