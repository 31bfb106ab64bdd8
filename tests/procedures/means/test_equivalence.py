import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import SURVEY, VISITS, close, penguins

PAIRS = sc.Matched([VISITS["A"], VISITS["B"]])


def test_worked_values():
    assert sc.equivalence_test(SURVEY["A"], SURVEY["B"], margin=2).pvalue == close(
        4.4258664257216815e-07
    )
    result = sc.equivalence_test(PAIRS, margin=(-4, math.inf), alpha=0.025)
    assert (result.pvalue, result.interval.confidence) == (close(1.4917108995227455e-08), 0.95)
    assert (result.to_records()[0]["margin_low"], result.margin) == (-4, (-4, math.inf))


@given(st.floats(-2, 0.5), st.floats(0.01, 2), st.sampled_from([0.01, 0.1]))
def test_p_and_the_interval_agree(low, width, alpha):
    result = sc.equivalence_test(PAIRS, margin=(low, low + width), alpha=alpha)
    assert (result.pvalue < alpha) == (
        low < result.interval.low < result.interval.high < low + width
    )


@pytest.mark.parametrize(
    ("margin", "verdict"), [(2, "show that"), (0.5, "neither show nor"), (0.05, "rule out")]
)
def test_the_sentence(margin, verdict):
    assert f"the data {verdict}" in str(sc.equivalence_test(PAIRS, margin=margin))


@pytest.mark.parametrize(("margin", "p"), [(0.3, 0), (0.2, 1), (0.1, 1)])
def test_constants_lie_inside_or_not(margin, p):
    result = sc.equivalence_test([0.3, 0.3], [0.1, 0.1], margin=margin)
    assert (result.pvalue, "no variation" in result.notes[0]) == (p, True)


@pytest.mark.parametrize("margin", [(3, -3), -1, 0, math.inf, math.nan, (1, 2, 3), "2", (None, 1)])
def test_a_bad_margin_is_named(margin):
    with pytest.raises(sc.StatsError, match="low under high"):
        sc.equivalence_test(PAIRS, margin=margin)


@pytest.mark.parametrize(
    ("data", "test", "name"),
    [(PAIRS, sc.paired_t_test, "paired"), (penguins("Adelie", "Gentoo"), sc.welch_t_test, "Welch")],
)
def test_it_repeats_the_t_test_of_its_design(data, test, name):
    result, plain = sc.equivalence_test(data, margin=1), test(data)
    assert (result.difference, result.distribution) == (plain.difference, plain.distribution)
    assert (result.test, result.notes) == (f"Equivalence test ({name})", plain.notes)


@pytest.mark.parametrize("alpha", [0.5, 0.7])
def test_alpha_must_leave_an_interval(alpha):
    with pytest.raises(sc.StatsError, match=f"under 0.5.*got {alpha}"):
        sc.equivalence_test(PAIRS, margin=1, alpha=alpha)
