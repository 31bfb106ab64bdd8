import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import SURVEY, all_permutations, close, follow_advice, samples


def distance(x, y, alternative):
    gaps = [
        Fraction(sum(v <= at for v in x), len(x)) - Fraction(sum(v <= at for v in y), len(y))
        for at in x + y
    ]
    return {"less": max(gaps), "greater": -min(gaps), "two-sided": max(map(abs, gaps))}[alternative]


@given(
    samples(st.integers(0, 5), (2, 2), (1, 4)).filter(lambda groups: sum(map(len, groups)) < 8),
    st.sampled_from(["two-sided", "less", "greater"]),
)
def test_against_all_all_permutations(groups, alternative):
    distribution, d = (
        [distance(*permuted, alternative) for permuted in all_permutations(groups)],
        distance(*groups, alternative),
    )
    result = sc.kolmogorov_smirnov(groups, alternative=alternative)
    assert (result.statistic, result.pvalue) == close(
        (d, sum(value >= d for value in distribution) / len(distribution))
    )


@pytest.mark.parametrize("shift", [6, 12, 15, 30, 150])
def test_the_asymptotic_series(shift):
    x, y, s = range(200), range(shift, 200 + shift), shift**2 / 400
    series = 2 * math.fsum((-1) ** (j - 1) * math.exp(-2 * j * j * s) for j in range(1, 99))
    result = sc.kolmogorov_smirnov(x, y)
    assert (result.method, result.pvalue, result.notes) == ("asymptotic", close(series), ())
    assert sc.kolmogorov_smirnov(x, y, alternative="less").log_pvalue == close(-2 * s)


def test_equal_sizes_have_a_closed_form():
    result = sc.kolmogorov_smirnov(range(900), range(300, 1200), alternative="less", method="exact")
    assert result.pvalue == close(math.comb(1800, 600) / math.comb(1800, 900))


def test_an_asymptotic_p_on_ties_names_the_exact_one():
    groups = [SURVEY["A"], SURVEY["B"]]
    (note,) = sc.kolmogorov_smirnov(groups, method="asymptotic").notes
    assert follow_advice(note, groups)[0].pvalue == close(0.784603, 1e-6)


def test_a_distribution_out_of_reach_is_refused():
    groups = sc.Groups.from_counts({"a": {1: 10**6, 2: 10**6}, "b": {1: 10**6}})
    with pytest.raises(sc.LimitError, match="asymptotic"):
        sc.kolmogorov_smirnov(groups, method="exact")


@pytest.mark.parametrize(("n", "method"), [(100, "exact"), (101, "asymptotic")])
def test_where_auto_stops_counting(n, method):
    assert sc.kolmogorov_smirnov(range(100), [v + 0.5 for v in range(n)]).method == method


def test_equal_samples_with_spread_get_no_note():
    result = sc.kolmogorov_smirnov([1, 2, 3], [3, 2, 1])
    assert (result.pvalue, result.log_pvalue, result.notes) == (1, 0, ())


@pytest.mark.parametrize(("block", "noted"), [(2, False), (3, True)])
def test_ties_get_a_note_once_a_step_rivals_the_error_of_d(block, noted):
    x, y = [v // block for v in range(25)], [v + 0.5 for v in range(25)]
    assert bool(sc.kolmogorov_smirnov(x, y, method="asymptotic").notes) == noted
