"""Percentiles and effect sizes, against the standard library and their definitions."""

import math
import statistics

from hypothesis import assume, given
from hypothesis import strategies as st

import stats_core as sc
from stats_core import plain

from support import close

SAMPLE = st.lists(st.integers(-30, 30).map(lambda tenths: tenths / 10), min_size=2, max_size=15)


@given(SAMPLE, st.integers(1, 99))
def test_a_percentile_is_the_inclusive_quantile(sample, percent):
    expected = statistics.quantiles(sample, n=100, method="inclusive")[percent - 1]
    assert plain.percentile(sample, percent) == close(expected, abs=1e-14)
    assert [plain.percentile(sample, end) for end in (0, 100)] == [min(sample), max(sample)]


def test_an_infinity_counts_only_where_the_percentile_reaches_it():
    times = [*range(8), *[math.inf] * 93]
    assert [plain.percentile(times, percent) for percent in (7, 7.5, 99)] == [7, math.inf, math.inf]
    assert plain.percentile([-math.inf, 1, 2], 25) == -math.inf


@given(SAMPLE)
def test_the_mad_is_the_median_distance_from_the_median(sample):
    distances = [abs(value - statistics.median(sample)) for value in sample]
    assert plain.median_absolute_deviation(sample) == close(statistics.median(distances), abs=1e-14)


@given(SAMPLE, SAMPLE)
def test_cliffs_delta_compares_every_pair(x, y):
    signs = [(a > b) - (a < b) for a in x for b in y]
    assert plain.cliffs_delta(x, y) == sum(signs) / len(signs)


@given(SAMPLE, SAMPLE)
def test_cohens_d_is_that_of_the_full_library(x, y):
    assume(len(set(x)) > 1)
    assert plain.cohens_d(x, y) == close(sc.cohens_d(x, y, confidence=None).estimate, abs=1e-13)


def test_kappa_on_a_worked_table():
    # They agree on 35 of 50. By chance that would be (25·30 + 25·20)/50 = 25.
    pairs = [("y", "y")] * 20 + [("y", None)] * 5 + [(None, "y")] * 10 + [(None, None)] * 15
    assert plain.cohens_kappa(*zip(*pairs)) == 0.4
    assert [plain.cohens_kappa("ab", other) for other in ("ab", "ba", "cd")] == [1, -1, 0]
