"""Quantiles and their ratio, against a search of every cut."""

import json
import math
import random
import statistics
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core import plain

from support import close

SAMPLES = st.lists(st.integers(1, 25), min_size=12, max_size=30)
LEVELS = st.sampled_from([0.25, 0.5, 0.7])


def deviance(sample, q, cut):
    n = len(sample)
    k = min(max(n * q, sum(v < cut for v in sample)), sum(v <= cut for v in sample))
    return 2 * sum(a * math.log(a / b) for a, b in ((k, n * q), (n - k, n * (1 - q))) if a)


@given(SAMPLES, SAMPLES, LEVELS, st.sampled_from([1, Fraction(1, 3), Fraction(11, 10), 40]))
def test_the_statistic_is_the_least_deviance(x, y, q, mu):
    result = sc.ratio_test(x, y, method="quantile", q=q, mu=mu)
    cuts = [*y, *(Fraction(v) / mu for v in x)]
    least = min(deviance(x, q, mu * c) + deviance(y, q, c) for c in cuts)
    side = sc.quantile(x, q).estimate - mu * sc.quantile(y, q).estimate
    if abs(side) > 1e-9:
        assert result.statistic == close(math.copysign(max(least, 0) ** 0.5, side), 1e-9, 1e-7)
    assert result.ratio == close(sc.quantile(x, q).estimate / sc.quantile(y, q).estimate)


@given(SAMPLES, SAMPLES, LEVELS, st.sampled_from([0.8, 0.95, 0.999]))
def test_the_interval_spans_the_plausible_ratios(x, y, q, confidence):
    limit = sc.Normal().isf((1 - confidence) / 2) ** 2
    ratios = [
        a / b if b else math.inf
        for a in {*x, 0, math.inf}
        for b in {*y, 0, math.inf}
        if deviance(x, q, a) + deviance(y, q, b) <= limit and (a != b or 0 < a < math.inf)
    ]
    result = sc.ratio_test(x, y, method="quantile", q=q, confidence=confidence)
    assert tuple(result.interval) == close((min(ratios), max(ratios)))
    counts = sc.Groups.from_counts({i: {v: s.count(v) for v in s} for i, s in enumerate((x, y))})
    again = sc.ratio_test(counts, method="quantile", q=q, confidence=confidence)
    assert (again.interval, again.pvalue) == (result.interval, result.pvalue)


@given(SAMPLES, SAMPLES, LEVELS)
def test_one_side_mirrors_the_other(x, y, q):
    options = {"method": "quantile", "q": q}
    above = sc.ratio_test(x, y, mu=2, alternative="greater", **options)
    below = sc.ratio_test(y, x, mu=0.5, alternative="less", **options)
    assert above.pvalue == close(below.pvalue)
    assert above.interval.low == close(1 / below.interval.high)
    assert above.interval.low == sc.ratio_test(x, y, confidence=0.9, **options).interval.low


def test_values_that_are_equal_but_for_rounding_are_ties():
    y = [0.1, 0.3, 0.7] * 20
    result = sc.ratio_test([1.1 * v for v in y], y, method="quantile", q=0.5, mu=1.1)
    assert result.pvalue == 1


@pytest.mark.parametrize(
    ("arguments", "options", "kind", "words"),
    [
        ([range(1, 300), range(1, 301)], {"q": 0.99}, sc.UndefinedError, "300 values.*'x' has 299"),
        ([range(1, 30), range(1, 301)], {"q": 0.1}, sc.UndefinedError, "needs 30 values"),
        ([range(-1, 9), range(9)], {"q": 0.5}, sc.DataError, "0 or more"),
        ([[0] * 5 + [1] * 4, range(9)], {"q": 0.5}, sc.DataError, "among its values of 0"),
        ([range(9), [1] * 4 + [math.inf] * 5], {"q": 0.5}, sc.DataError, "values of inf"),
        ([sc.Matched([range(1, 9)] * 2)], {"q": 0.5}, sc.DataError, "independent"),
        ([[1], [2]], {}, sc.StatsError, "q must be"),
        ([[1], [2]], {"q": 99}, sc.StatsError, "between 0 and 1"),
        ([[1], [2]], {"q": 0.5, "method": "means"}, sc.StatsError, "q is for"),
    ],
)
def test_what_has_no_ratio_is_named(arguments, options, kind, words):
    with pytest.raises(kind, match=words):
        sc.ratio_test(*arguments, **{"method": "quantile", **options})


@given(st.lists(st.integers(-9, 99), min_size=2, max_size=60), st.sampled_from([1, 5, 9]))
def test_one_quantile_and_the_coverage_of_its_interval(sample, tenths):
    q, n = tenths / 10, len(sample)
    result = sc.quantile(sample, q, confidence=0.8)
    assert result.estimate == close(
        statistics.quantiles(sample, n=10, method="inclusive")[tenths - 1]
    )
    assert tuple(result.interval) == plain.quantile_interval(sample, q, confidence=0.8)
    low, high = plain.quantile_interval(list(range(1, n + 1)), q, confidence=0.8)
    inside = [k for k in range(n + 1) if low <= k < high]
    coverage = sum(math.comb(n, k) * q**k * (1 - q) ** (n - k) for k in inside)
    assert result.interval.confidence == close(coverage, 1e-9)


@pytest.mark.parametrize("q", [0.99, 0.01])
def test_a_note_gives_the_size_that_bounds_the_interval(q):
    few, enough = sc.quantile(range(367), q), sc.quantile(range(368), q)
    assert "That takes 368" in few.notes[0]
    assert (math.isinf(sum(few.interval)), math.isinf(sum(enough.interval))) == (True, False)
    assert enough.notes == ()


def latencies(seed, tail=1.0, n=2000):
    generator = random.Random(seed)
    values = [generator.lognormvariate(3, 0.2) for _ in range(n)]
    return [round(v * tail if v > 29 else v, 2) for v in values]


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("--quantile 0.99 --fail-above 5%", 3),
        ("--quantile p50 --fail-above 5% --strict", 0),
        ("--quantile 99% --fail-above 50% --strict", 4),
        ("--fail-above 5% --strict", 0),  # the mean hides the tail
        ("--quantile 0.999 --fail-above 5%", 1),
        ("--quantile 99", 2),
        ("--quantile 0.9 --paired", 2),
    ],
)
def test_the_gate_on_a_tail(command, flags, status):
    files = {
        name: "ms\n" + "\n".join(map(str, values))
        for name, values in (("old.csv", latencies(1)), ("new.csv", latencies(2, 1.5)))
    }
    found, output, _ = command(f"old.csv new.csv {flags}", files)
    assert found == status
    assert ("seldom are" in output) == ("--quantile" in flags and status not in (1, 2))


def test_a_table_of_changes_is_made_of_ratio_tests():
    old, new = latencies(1), latencies(2, 1.5)
    table = sc.compare_changes({"old": old, "new": new}, method="quantile", q=0.99)
    test = sc.ratio_test(new, old, method="quantile", q=0.99)
    assert (table.rows[0].interval, table.rows[0].pvalue, table.q) == (
        test.interval,
        test.pvalue,
        0.99,
    )
    assert table.rows[0].center == sc.quantile(new, 0.99).estimate
    assert "99th percentile" in table.to_paper()


def jmh(forks, *, as_histogram):
    metric = {"rawData": forks}
    if as_histogram:
        metric = {"rawDataHistogram": [[[[v, 1] for v in fork]] for fork in forks]}
    return json.dumps(
        [{"benchmark": "b", "mode": "sample", "primaryMetric": {"scoreUnit": "ms/op", **metric}}]
    )


@pytest.mark.parametrize("as_histogram", [False, True])
@pytest.mark.parametrize("counts", [(5, 6), (5, 4)])
def test_five_processes_on_each_side_are_compared_by_their_quantiles(command, counts, as_histogram):
    old, new = (
        [latencies(9 * side + i, 1 + side, 200) for i in range(n)] for side, n in enumerate(counts)
    )
    files = {
        "a.json": jmh(old, as_histogram=as_histogram),
        "b.json": jmh(new, as_histogram=as_histogram),
    }
    (row,) = json.loads(command("a.json b.json --quantile 0.98 --json", files)[1])["rows"]
    if min(counts) < 5:
        pooled = ([v for fork in forks for v in fork] for forks in (new, old))
        expected = sc.ratio_test(*pooled, method="quantile", q=0.98)
    else:
        of_forks = ([sc.quantile(fork, 0.98).estimate for fork in forks] for forks in (new, old))
        expected = sc.ratio_test(*of_forks, method="ranks")
        assert "needs 1000 values" in command("a.json b.json --quantile 0.999")[2]
    assert (row["ratio"], row["pvalue"]) == close((expected.ratio, expected.pvalue))


@given(SAMPLES, SAMPLES, st.sampled_from([0.8, 0.999]))
def test_zero_and_infinity_are_values_beyond_all_others(x, y, confidence):
    def test(low, high):
        samples = [low, low, *x, high], [low, *y, high, high]
        return sc.ratio_test(*samples, method="quantile", q=0.5, mu=1.5, confidence=confidence)

    found, finite = test(0, math.inf), test(1e-9, 1e9)
    assert found.ratio == finite.ratio
    assert found.pvalue == close(finite.pvalue) or found.pvalue > finite.pvalue
    low, high = finite.interval
    assert tuple(found.interval) == (low if low > 1e-3 else 0, high if high < 1e3 else math.inf)
