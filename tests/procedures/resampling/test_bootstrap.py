import math
import random
import statistics
from fractions import Fraction

import pytest

import stats_core as sc

from support import UNEVEN, VISITS, close

SKEWED = [2.72, 0.03, 0.21, 1.16, 19.11, 1.01, 0.04, 1.88, 0.09]
SKEWED += [11.59, 0.6, 35.16, 0.77, 0.13, 0.05, 0.49, 2.44, 10.8]


def mean(x):
    return sum(x) / len(x)


def difference(x, y):
    return mean(x) - mean(y)


@pytest.mark.parametrize(
    ("data", "statistic", "method", "ends"),
    [
        (SKEWED, mean, "bca", (1.974, 11.437)),
        (SKEWED, mean, "percentile", (1.4, 9.545)),
        ([UNEVEN["B"], UNEVEN["D"]], difference, "bca", (-7.873, -1.268)),
        (sc.Matched([VISITS["A"], VISITS["C"]]), difference, "bca", (-2.044, -0.533)),
    ],
)
def test_against_scipys_intervals(data, statistic, method, ends):
    interval = sc.bootstrap(data, statistic, method=method).interval
    assert (interval.low, interval.high) == close(ends, abs=0.04 * (ends[1] - ends[0]))


def test_the_stated_error_is_that_between_seeds():
    results = [
        sc.bootstrap(SKEWED, mean, method="percentile", resamples=500, seed=s) for s in range(30)
    ]
    stated = mean([float(result.notes[0].split(";")[0].split()[-1]) for result in results])
    assert statistics.stdev(result.interval.high for result in results) == close(stated, 0.4)


def test_one_sample_in_any_wrapping_and_order():
    forms = [SKEWED, iter(SKEWED), [SKEWED], {"a": SKEWED}, SKEWED[::-1]]
    assert (
        len({sc.bootstrap(form, statistics.median, resamples=99).interval for form in forms}) == 1
    )


def test_the_jackknife_of_a_large_sample_is_as_cheap_as_the_resampling():
    generator, sizes = random.Random(1), []
    values = [generator.expovariate(1) for _ in range(5000)]
    result = sc.bootstrap(values, lambda x: sizes.append(len(x)) or mean(x), resamples=200)
    assert len(sizes) == 1 + 200 + 200 + 32  # the last measure its rounding
    assert "random blocks" in result.notes[1]
    t = sc.one_sample_t_test(values).interval
    assert (result.interval.low, result.interval.high) == close((t.low, t.high), abs=0.01)


def test_equal_resamples_leave_a_point():
    result = sc.bootstrap([0.1] * 4, mean)
    assert (result.interval.low, result.interval.high, "a point" in result.notes[0]) == (
        0.1,
        0.1,
        True,
    )


def test_bca_says_where_it_cannot_work():
    for values, statistic in [(range(40), lambda x: len(set(x))), ([1, 2, 3, math.inf], max)]:
        with pytest.raises(sc.UndefinedError, match="percentile"):
            sc.bootstrap(values, statistic, resamples=200)
        interval = sc.bootstrap(values, statistic, resamples=200, method="percentile").interval
        assert interval.low < interval.high


def test_small_samples_and_few_resamples_are_noted():
    _, few, small = sc.bootstrap(SKEWED, mean, resamples=99).notes
    assert ("Ask for more" in few, "too narrow" in small) == (True, True)
    assert len(sc.bootstrap(range(30), mean).notes) == 1


def test_too_much_work_is_refused():
    with pytest.raises(sc.LimitError, match="fewer resamples"):
        sc.bootstrap(SKEWED, mean, resamples=10**9)


def test_bca_by_efrons_formula_from_the_resamples_that_the_statistic_saw():
    x, y, seen = SKEWED, [1.0, 7.5], []
    result = sc.bootstrap(
        [x, y], lambda *both: seen.append(difference(*both)) or seen[-1], resamples=999
    )
    estimate, distribution, normal = seen[0], sorted(seen[1:1000]), statistics.NormalDist()
    # For a difference of means, each value's influence is its deviation over the group's size.
    influences = [
        sign * (v - mean(sample)) / len(sample)
        for sign, sample in ((1, x), (-1, y))
        for v in sample
    ]
    a = sum(u**3 for u in influences) / sum(u * u for u in influences) ** 1.5 / 6
    bias = normal.inv_cdf(sum(value < estimate for value in distribution) / 999)
    for end, tail in ((result.interval.low, 0.025), (result.interval.high, 0.975)):
        z = bias + normal.inv_cdf(tail)
        at, part = divmod(998 * normal.cdf(bias + z / (1 - a * z)), 1)
        assert end == close(
            (1 - part) * distribution[int(at)] + part * distribution[int(at) + 1], 1e-9
        )
    assert (result.name, result.estimate) == ("Bootstrap (BCa)", close(mean(x) - 4.25))


def test_a_point_is_the_estimate_only_if_the_resamples_agree_with_it():
    distinct = sc.bootstrap(range(40), lambda x: 7 + (len(set(x)) == 40), resamples=50)
    assert (distinct.estimate, distinct.interval.low, distinct.interval.high) == (8, 7, 7)


def test_counts_are_written_out():
    counted = sc.Groups.from_counts({"a": {1: 3, 4: 2}, "b": {2: 2, 7: 1}})
    listed = {"a": [1, 1, 1, 4, 4], "b": [2, 2, 7]}
    for procedure in (sc.bootstrap, sc.permutation_test):
        assert procedure(counted, difference, resamples=99) == procedure(
            listed, difference, resamples=99
        )


@pytest.mark.parametrize("sign", [1, -1])
def test_resamples_that_all_lie_on_one_side_stop_bca(sign):
    with pytest.raises(sc.UndefinedError, match="percentile"):
        sc.bootstrap(range(40), lambda x: sign * len(set(x)), resamples=50)


def test_bca_follows_a_monotone_transform_beside_an_outlier():
    groups = [[1, 2, 3, 4, 5, 6, 10**9], [7, 8, 9, 10, 11, 12]]
    seen = []

    def ratio(x, y):
        seen.append(Fraction(sum(y)) / Fraction(sum(x)))
        return float(seen[-1])

    in_floats = sc.bootstrap(groups, ratio, resamples=999).interval
    exact = sc.bootstrap(groups, lambda x, y: Fraction(sum(y), sum(x)), resamples=999).interval
    assert in_floats == exact
    assert in_floats.low < seen[0] < in_floats.high


@pytest.mark.parametrize("statistic", [max, min])
def test_no_number_of_resamples_helps_an_extreme(statistic):
    notes = " ".join(sc.bootstrap([i / 40 for i in range(1, 40)], statistic, resamples=500).notes)
    assert "not valid" in notes
    assert "more" not in notes
    assert "standard error" not in notes
