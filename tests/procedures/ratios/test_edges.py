"""Ratios where a sample is constant, extreme or skewed."""

import math
import statistics

import pytest

import stats_core as sc

from support import close

X, Y = [12.0, 15.5, 11.25, 19.0, 14.0, 16.5], [10.0, 9.5, 13.0, 11.0, 8.75, 12.25]


@pytest.mark.parametrize(("x", "low"), [([5, 6, 7], math.inf), ([0, 0, 9], 0)])
def test_against_a_control_of_zeros_the_low_end_follows_the_one_sample_test(x, low):
    assert sc.ratio_test(x, [0, 0, 0]).interval.low == low
    assert (sc.one_sample_t_test(x).pvalue < 0.05) == (low > 0)


@pytest.mark.parametrize("scale", [1, 1e-3])
def test_with_negative_values_the_second_mean_must_be_significantly_positive(scale):
    def control(shift):
        return [scale * (value + shift) for value in (-3, -1, 0, 1, 3)]

    limit = sc.StudentT(4).isf(0.025) * math.sqrt(5 / 5)
    assert sc.ratio_test(control(1), control(limit + 0.01)).ratio == close(1 / (limit + 0.01))
    for x, y in ((control(1), control(limit - 0.01)), (control(0), control(9))):
        with pytest.raises(sc.DataError, match="welch_t_test"):
            sc.ratio_test(x, y)


def test_skewness_draws_a_note_only_in_a_sample_too_small_for_it():
    def is_noted(copies):
        sample = ([0] * 18 + [40, 60]) * copies
        return any("few large values" in note for note in sc.ratio_test(sample, sample).notes)

    assert (is_noted(1), is_noted(50)) == (True, False)
    assert not sc.ratio_test(X * 2, Y * 2).notes


def test_a_table_gives_the_geometric_means():
    (row,) = sc.compare_changes({"old": Y, "new": X}, method="geometric").rows
    expected = statistics.geometric_mean(X), statistics.geometric_mean(Y)
    assert (row.center, row.center_control) == close(expected)


@pytest.mark.parametrize("outcome", [0, 1])
def test_proportions_of_one_outcome_do_not_differ(outcome):
    result = sc.ratio_test([outcome] * 5, [outcome] * 7, method="proportions")
    assert (result.statistic, result.pvalue, result.log_pvalue) == (0, 1, 0)
    assert result.notes


def test_at_a_ratio_of_one_koopmans_test_is_the_score_test():
    x, y = [1] * 3 + [0] * 27, [1] * 4 + [0] * 6
    result, score = (
        sc.ratio_test(x, y, method="proportions"),
        sc.proportions_test(sc.Groups([x, y])),
    )
    assert (result.statistic, result.pvalue) == close((score.statistic, score.pvalue))
    assert any("expected" in note for note in result.notes)


@pytest.mark.parametrize("holder", [sc.Groups, sc.Matched])
def test_a_large_rank_ratio_has_the_continuity_correction_of_its_test(holder):
    x, y = ([1 + (i * i * step) % 997 / 997 for i in range(400)] for step in (3, 5))
    test = sc.mann_whitney if holder is sc.Groups else sc.wilcoxon_signed_rank
    logs = holder([list(map(math.log, x)), list(map(math.log, y))])
    assert sc.ratio_test(holder([x, y]), method="ranks").pvalue == close(test(logs).pvalue)


def test_a_one_sided_rank_interval_is_an_end_of_the_two_sided_one():
    both = sc.ratio_test(X, Y, method="ranks", confidence=0.9).interval
    lower = sc.ratio_test(X, Y, method="ranks", alternative="greater").interval
    assert (lower.low, lower.confidence) == close((both.low, (1 + both.confidence) / 2))
