import math
from fractions import Fraction
from itertools import product
from statistics import fmean, median, variance

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import stats_core as sc

from support import UNEVEN, VISITS, close

X, Y = UNEVEN["C"], UNEVEN["B"]
PAIRS = sc.Matched({"x": VISITS["C"], "y": VISITS["A"]})
SIDES = st.sampled_from(["two-sided", "less", "greater"])


def binary(successes, trials):
    return [1] * successes + [0] * (trials - successes)


def test_fiellers_statistic_is_its_formula():
    result = sc.ratio_test(X, Y, mu=1.1)
    a, b = variance(X) / len(X), 1.1**2 * variance(Y) / len(Y)
    assert result.ratio == close(fmean(X) / fmean(Y))
    assert result.statistic == close((fmean(X) - 1.1 * fmean(Y)) / math.sqrt(a + b))
    assert result.df == close(((a + b) ** 2 / (a**2 / (len(X) - 1) + b**2 / (len(Y) - 1)),))


def test_koopmans_own_example():
    """Koopman (1984), section 3: 36 of 40 against 16 of 80."""
    result = sc.ratio_test(binary(36, 40), binary(16, 80), method="proportions")
    assert (result.ratio, *result.interval) == close((4.5, 2.94, 7.15), abs=0.005)


def test_at_one_each_method_is_a_released_test():
    logs = [list(map(math.log, sample)) for sample in (X, Y)]
    successes = binary(9, 20), binary(4, 25)
    for result, expected in (
        (sc.ratio_test(X, Y), sc.welch_t_test(X, Y)),
        (sc.ratio_test(PAIRS), sc.paired_t_test(PAIRS)),
        (sc.ratio_test(X, Y, method="geometric"), sc.welch_t_test(*logs)),
        (sc.ratio_test(X, Y, method="ranks"), sc.mann_whitney(X, Y)),
        (
            sc.ratio_test(*successes, method="proportions"),
            sc.proportions_test(sc.Groups(successes)),
        ),
    ):
        assert result.pvalue == close(expected.pvalue, 1e-10)


def test_by_ranks_the_estimate_is_the_median_of_all_ratios():
    x, y = X[:5], Y
    assert sc.ratio_test(x, y, method="ranks").ratio == close(
        median(a / b for a, b in product(x, y))
    )


@pytest.mark.parametrize("design", [sc.Groups, sc.Matched])
def test_values_that_are_equal_after_scaling_are_ties(design):
    """As floats, 1.1 × 3 is not 3.3."""
    x, y = [3.3, 7.7, 1.21, 9.5, 14.0], [3.0, 7.0, 1.1, 6.0, 2.0]
    exact = design([[Fraction(str(value)) for value in sample] for sample in (x, y)])
    expected = sc.ratio_test(exact, method="ranks", mu=Fraction(11, 10))
    result = sc.ratio_test(design([x, y]), method="ranks", mu=1.1)
    assert (result.statistic, result.pvalue) == (expected.statistic, expected.pvalue)


@pytest.mark.parametrize("design", [sc.Groups, sc.Matched])
@pytest.mark.parametrize("method", ["means", "geometric", "ranks", "proportions"])
@given(data=st.data(), alternative=SIDES, log_mu=st.floats(-1.5, 1.5))
def test_the_interval_holds_the_ratios_that_the_test_does_not_reject(
    design, method, data, alternative, log_mu
):
    generator, n = data.draw(st.randoms(use_true_random=True)), data.draw(st.integers(3, 12))
    samples = [[generator.lognormvariate(0, 0.6) for _ in range(n)] for _ in "xy"]
    if method == "proportions":
        samples = [[int(value > 1) for value in sample] for sample in samples]
    mu = math.exp(log_mu)
    result = sc.ratio_test(
        design(samples), method=method, mu=mu, alternative=alternative, confidence=0.8
    )
    assume(abs(result.pvalue - 0.2) > 1e-9)
    assert (result.interval.low <= mu <= result.interval.high) == (result.pvalue > 0.2)


@pytest.mark.parametrize("method", ["means", "geometric", "ranks"])
def test_swapping_the_samples_inverts_the_ratio(method):
    forward, backward = sc.ratio_test(X, Y, method=method), sc.ratio_test(Y, X, method=method)
    inverted = [1 / backward.ratio, 1 / backward.interval.high, 1 / backward.interval.low]
    assert [forward.ratio, *forward.interval] == close(inverted, 1e-9)


@pytest.mark.parametrize("method", ["means", "geometric", "ranks"])
@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_the_unit_does_not_matter(method, unit):
    x, y = [11.5, 12.25, 14, 17], [9, 10.5, 11, 13]
    expected = sc.ratio_test(x, y, method=method, mu=1.03)
    result = sc.ratio_test([v * unit for v in x], [v * unit for v in y], method=method, mu=1.03)
    assert (result.pvalue, *result.interval) == close((expected.pvalue, *expected.interval), 1e-9)


def test_summaries_serve_for_means():
    result = sc.ratio_test(sc.Groups.from_summaries([sc.Summary.of(X), sc.Summary.of(Y)]), mu=1.1)
    expected = sc.ratio_test(X, Y, mu=1.1)
    assert (result.pvalue, *result.interval) == close((expected.pvalue, *expected.interval), 1e-9)


def test_a_denominator_that_may_be_zero_sets_no_bound():
    result = sc.ratio_test([5, 6, 7], [0, 0, 3])
    assert result.interval.high == math.inf
    assert "set no bound" in " ".join(result.notes)


def test_a_mean_that_rests_on_a_few_values_gets_a_note():
    revenue = [0] * 95 + [20, 35, 50, 80, 400]
    assert "A few large values" in " ".join(sc.ratio_test(revenue, revenue[::-1]).notes)
    assert sc.ratio_test(X, Y).notes == ()


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        ([1, -5, 3], {}, "negative.*welch_t_test"),
        ([1, -2, 3], {}, "'y' significantly so"),
        ([9, -1, 8], {"method": "ranks"}, 'negative value.*"means"'),
        ([0, 2, 3], {"method": "ranks"}, 'no logarithm.*"means"'),
        ([0, 2, 3], {"method": "geometric"}, 'no logarithm.*"means"'),
        ([1, 2, 3], {"method": "proportions"}, "binary outcomes"),
        ([1, 2, 3], {"mu": 0}, "mu must be positive"),
    ],
)
def test_what_has_no_ratio_is_refused(x, options, words):
    with pytest.raises(sc.StatsError, match=words):
        sc.ratio_test(x, [1, 2, 4], **options)


def test_a_refund_among_the_values_is_allowed():
    """The ends were found with SciPy, as the roots of Welch's test of x against ρy."""
    x, y = [15, 16, 14, 15.5, 13, 12, 0, 11] * 20, [10, 11, 9, 10.5, 12, -1, 14, 9] * 20
    assert tuple(sc.ratio_test(x, y).interval) == close((1.1794301285187518, 1.4240285725), 1e-8)


@pytest.mark.parametrize("design", [sc.Groups, sc.Matched])
def test_where_the_first_mean_may_be_negative_so_may_the_ratio(design):
    x, y = [4.0, -7.0, 9.0, -2.0, 3.0], [5.0, 6.0, 8.0, 4.0, 7.0]
    t_test = sc.paired_t_test if design is sc.Matched else sc.welch_t_test
    low, high = sc.ratio_test(design([x, y])).interval
    assert low < 0
    assert [t_test(x, [end * v for v in y]).pvalue for end in (low, high)] == close(
        [0.05] * 2, 1e-9
    )
    assert sc.ratio_test(design([x, y]), alternative="less").interval.low == -math.inf


def test_a_ratio_is_never_one_of_scores():
    words = {"new": ["pass"] * 5 + ["fail"] * 5, "old": ["pass"] * 9 + ["fail"]}
    binary = sc.Groups(words, levels=["fail", "pass"])
    assert (sc.ratio_test(binary).ratio, sc.ratio_test(binary).method) == (5 / 9, "proportions")
    ordinal = sc.Groups(words, levels=["fail", "flaky", "pass"])
    for ratio in (sc.ratio_test, sc.geometric_mean_ratio, sc.compare_changes):
        with pytest.raises(sc.DataError, match="ratio of scores means nothing"):
            ratio(ordinal)


def pairs(both, first, second, neither):
    return sc.Matched(
        [
            [1] * (both + first) + [0] * (second + neither),
            [1] * both + [0] * first + [1] * second + [0] * neither,
        ]
    )


def test_the_score_test_of_matched_proportions():
    result = sc.ratio_test(pairs(30, 7, 12, 20), method="proportions", mu=0.8)
    assert result.pvalue == close(0.3978004836815363)  # computed independently
    at_one = sc.ratio_test(pairs(30, 7, 12, 20), method="proportions")
    assert at_one.statistic == close((7 - 12) / math.sqrt(7 + 12))  # McNemar's


@pytest.mark.parametrize("counts", [(30, 7, 12, 20), (24, 0, 0, 6), (30, 0, 0, 0), (0, 3, 1, 9)])
def test_the_interval_of_matched_proportions_holds_what_is_not_rejected(counts):
    low, high = sc.ratio_test(pairs(*counts), method="proportions").interval
    assert low < 0.9 < 1.1 < high
    for end in (low, high):
        assert sc.ratio_test(pairs(*counts), method="proportions", mu=end).pvalue == close(
            0.05, 1e-6
        )


def test_unchanged_pairs_have_wilsons_limit_for_the_proportion_lost():
    low, _ = sc.ratio_test(pairs(30, 0, 0, 0), method="proportions").interval
    assert low == close(30 / (30 + sc.Normal().isf(0.025) ** 2), 1e-9)
