import random
from fractions import Fraction
from statistics import fmean, median

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core import plain

from support import all_permutations, close, samples


def test_the_bootstrap_is_the_percentile_method():
    values = sorted(random.Random(3).sample(range(1000), 30))
    options = {"confidence": 0.9, "resamples": 500, "seed": 7}
    full = sc.bootstrap(values, fmean, method="percentile", **options)
    assert plain.bootstrap_interval(values, fmean, **options) == tuple(full.interval)


def test_the_bootstrap_draws_whole_clusters():
    clusters = [[i % 2] * 50 for i in range(100)]
    low, high = plain.bootstrap_interval(
        clusters, lambda drawn: fmean(map(fmean, drawn)), resamples=999
    )
    assert (low, high) == close((0.5 - 1.96 * 0.05, 0.5 + 1.96 * 0.05), abs=0.015)


def test_two_samples_are_resampled_separately():
    x, y = (sorted(random.Random(n).sample(range(1000), n)) for n in (30, 21))
    options = {"confidence": 0.9, "resamples": 500, "seed": 7}
    full = sc.bootstrap([x, y], lambda a, b: fmean(a) - fmean(b), method="percentile", **options)
    assert plain.bootstrap_difference(x, iter(y), fmean, **options) == tuple(full.interval)


def mean_difference(x, *others):
    return sum(x) / len(x) - sum(others[-1]) / len(others[-1])


def wins(x, *others):
    return sum(a > b for a in x for b in others[-1]) / 7


@given(
    samples(st.sampled_from([0, 1, 2, 3, 5, 10**9]), (2, 3), (1, 3)).filter(
        lambda groups: sum(map(len, groups)) < 8
    ),
    st.sampled_from([(0, 10), (1e9, 10), (2**30, 1)]),
    st.sampled_from(
        [mean_difference, lambda *s: abs(mean_difference(*s)), lambda *s: median(s[0])]
    ),
)
def test_an_exact_p_is_that_of_fractions_under_any_offset_or_outlier(groups, scale, statistic):
    exact = [list(map(Fraction, sample)) for sample in groups]
    null, seen = [statistic(*permuted) for permuted in all_permutations(exact)], statistic(*exact)
    less, greater = sum(value <= seen for value in null), sum(value >= seen for value in null)
    offset, divisor = scale
    given = [[offset + value / divisor for value in sample] for sample in groups]
    for side, hits in ("less", less), ("greater", greater), ("two-sided", 2 * min(less, greater)):
        result = plain.permutation_test(given, statistic, alternative=side)
        assert result.pvalue == close(min(1, hits / len(null)))


@pytest.mark.parametrize(
    "statistic", [mean_difference, wins, lambda x, *_: sum(v & 1 for v in x) / 3]
)
@pytest.mark.parametrize("offset", [0, 2**40])
def test_a_sampled_p_is_that_of_the_full_library(statistic, offset):
    groups = [[offset + v for v in random.Random(n).choices(range(9), k=n)] for n in (9, 4, 7)]
    ours, full = (m.permutation_test(groups, statistic, resamples=199, seed=5) for m in (plain, sc))
    assert (ours.statistic, ours.pvalue) == (full.statistic, full.pvalue)


@pytest.mark.parametrize("library", [plain, sc])
def test_the_jumps_of_a_discrete_statistic_are_not_taken_for_rounding(library):
    groups = [random.Random(n).choices(range(60), k=n) for n in (40, 45)]
    shifted = [[2**40 + value for value in group] for group in groups]
    in_whole_numbers = sc.permutation_test(groups, lambda *s: round(7 * wins(*s)), resamples=99)
    assert library.permutation_test(shifted, wins, resamples=99).pvalue == in_whole_numbers.pvalue
