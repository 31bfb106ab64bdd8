import math
import statistics
from array import array
from collections import Counter
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import stats_core as sc

from support import close, figures, samples


@given(
    samples(st.floats(-100, 100).map(lambda v: round(v, 3)), sizes=(2, 6)),
    st.sampled_from([0, 1e9, 1e15]),
)
def test_sums_of_squares_match_rational_arithmetic(groups, offset):
    groups = [[v + offset for v in group] for group in groups]
    exact = [list(map(Fraction, group)) for group in groups]
    grand = statistics.mean(v for group in exact for v in group)
    within = sum((len(group) - 1) * statistics.variance(group) for group in exact)
    between = sum(len(group) * (statistics.mean(group) - grand) ** 2 for group in exact)
    result = sc.fisher_anova(groups)
    assert result.ss_within == close(float(within), 1e-14)
    assert result.ss_between == close(float(between), 1e-14, abs=1e-25)


def test_a_distant_group_does_not_blur_the_others():
    near = [[1.5, 2.25, 4.0], [2.0, 7.0, 8.5]]
    pair = sc.games_howell([[1e30, 3e30], *near]).pair(1, 2)
    assert pair.statistic == close(math.sqrt(2) * abs(sc.welch_t_test(near).statistic))


def test_a_negligible_spread_can_still_be_pooled():
    assert sc.fisher_anova([[0, 1e-200], [1, 2]]).statistic == close(9)


def test_only_fields_in_the_data_units_overflow():
    result = sc.student_t_test([1.7e308, 1.6e308], [-1.7e308, -1.6e308])
    assert (result.difference, result.statistic) == (math.inf, close(33 * math.sqrt(2)))


@given(st.lists(st.integers(-1000, 1000), min_size=2, max_size=30), st.integers(0, 30))
def test_shards_merge_to_the_summary_of_all(values, cut):
    assume(len(set(values)) > 1)
    merged = sum([sc.Summary.of(values[:cut]), sc.Summary.of([None]), sc.Summary.of(values[cut:])])
    assert merged.n == len(values)
    assert merged.mean == close(statistics.mean(values), abs=1e-12)
    assert merged.variance == close(statistics.variance(values), 1e-10)


def test_a_constant_stream_has_no_spread():
    assert sc.Summary.of([0.04] * 10_000) == sc.Summary(10_000, 0.04, 0)


def test_a_stream_takes_constant_memory():
    def peak(n):
        tracemalloc.start()
        summary = sc.Summary.of(1e9 + i for i in range(n))
        assert (summary.mean, summary.variance) == close((1e9 + (n - 1) / 2, n * (n + 1) / 12))
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    tracemalloc = pytest.importorskip("tracemalloc", exc_type=ImportError)
    assert peak(400_000)[0] < 1.2 * peak(20_000)[0]


@pytest.mark.parametrize(
    "fields",
    [(5, 1, -1), (1, 1, 2), (0, 3, 0), (-1, 0, 0), (2.5, 0, 1), (3, math.nan, 1), (3, "1", 1)],
)
def test_an_impossible_summary_is_refused(fields):
    with pytest.raises(sc.DataError):
        sc.Summary(*fields)


def test_a_summary_refuses_what_it_cannot_hold():
    with pytest.raises(sc.LimitError, match="range of floats"):
        sc.Summary.of([1e-200, 2e-200])
    with pytest.raises(sc.DataError, match="Value 5001: 'x'"):
        sc.Summary.of([1] * 5000 + ["x"])
    with pytest.raises(TypeError):
        sc.Summary(1, 0, 0) + 1


LONG = [(i * 7919 % 10007) / 64 for i in range(101_000)]


@pytest.mark.parametrize("container", [list, partial(array, "d")])
@pytest.mark.parametrize(
    "values",
    [
        LONG,
        [2.0**44 + v for v in LONG],
        [1e9 * (i % 17 == 0) + v for i, v in enumerate(LONG)],
        [0.1] * 101_000,
        [v * 2.0**-600 for v in LONG],
    ],
    ids=["plain", "offset", "a guess that is far off", "constant", "tiny"],
)
def test_long_samples_keep_their_digits(container, values):
    groups = [values, [v + values[1] / 64 for v in values[:5000]]]
    exact = sc.welch_t_test(sc.Groups.from_counts(list(map(Counter, groups))))
    found = sc.welch_t_test(list(map(container, groups)))
    sd = exact.standard_error * math.sqrt(5000)
    assert found.difference == close(exact.difference, 1e-15, abs=1e-16 * sd)
    assert found.standard_error == close(exact.standard_error, 1e-15)


@pytest.mark.parametrize("odd", [1.5, math.nan, -math.inf, 1.7e308])
def test_a_large_buffer_is_read_as_its_list_is(odd):
    groups = {"a": [*LONG[:5000], odd], "b": [3.0, 5.0, 8.0]}
    buffers = {label: array("d", sample) for label, sample in groups.items()}
    held = sc.Groups(buffers)
    buffers["b"][0] = 99
    assert figures(sc.compare(held, method="ranks")) == close(
        figures(sc.compare(groups, method="ranks"))
    )
