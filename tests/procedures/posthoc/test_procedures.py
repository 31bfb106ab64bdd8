import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import UNEVEN, close, midranks, penguins, samples

WORKED = [
    ("conover_iman", {}, (-16.42063492063492, -4.273457056304991, 0.001019461740904156), None),
    ("dunn", {}, (-16.42063492063492, -3.1814021723779025, 0.008793840772571823), None),
    ("nemenyi", {}, (-16.42063492063492, 4.499182099540057, 0.007990505321970476), None),
    ("steel_dwass", {}, (-6.222222222222222, 3.6675578239690867, 0.04685785628290917), None),
    (
        "tukey_hsd",
        {},
        (-4.947619047619047, 5.398772621778527, 0.0032223779530507284),
        -8.465147169997293,
    ),
    (
        "games_howell",
        {},
        (-4.947619047619047, 3.897106011143488, 0.08196274532982417),
        -10.46226648800246,
    ),
    (
        "pairwise_t",
        {},
        (-4.947619047619047, -3.817508730943872, 0.0036300374278209445),
        -8.600240719024649,
    ),
    (
        "pairwise_mood_median",
        {},
        (-3.8999999999999986, 4.063492063492063, 0.26291875681604904),
        None,
    ),
    (
        "nemenyi",
        {"method": "chi2"},
        (-16.42063492063492, 10.121319782410838, 0.01756252986834158),
        None,
    ),
    (
        "pairwise_mann_whitney",
        {"adjust": "holm"},
        (-6.222222222222222, 7.0, 0.03146853146853147),
        None,
    ),
    (
        "pairwise_t",
        {"adjust": "none", "pooled": False, "confidence": 0.9},
        (-4.947619047619047, -2.755670087482417, 0.020665858160227882),
        -8.208994182015845,
    ),
]
GROUPS = samples(st.integers(0, 9), sizes=(2, 6))


@pytest.mark.parametrize(("name", "options", "figures", "low"), WORKED)
def test_worked_values(name, options, figures, low):
    pair = getattr(sc, name)(UNEVEN, **options).pair("B", "D")
    assert (pair.difference, pair.statistic, pair.pvalue_adjusted) == close(figures, 1e-9)
    assert pair.interval is None if low is None else pair.interval.low == close(low, 1e-9)


def test_the_penguins():
    pair = sc.conover_iman(penguins()).pair("Adelie", "Gentoo")
    assert pair.pvalue_adjusted == close(2.11743006631822e-70)


def test_each_group_against_a_control():
    table = sc.dunn(UNEVEN, adjust="bh", control="D", tie_correction=False)
    assert [(c.first, c.second) for c in table] == [("A", "D"), ("B", "D"), ("C", "D")]
    expected = [0.003543065497811509, 0.003543065497811509, 0.3389648704900153]
    assert [c.pvalue_adjusted for c in table] == close(expected)


@given(GROUPS)
def test_conover_iman_is_pairwise_t_on_ranks(groups):
    ranks = iter(midranks([v for group in groups for v in group]))
    on_ranks = sc.pairwise_t([[next(ranks) for _ in group] for group in groups])
    for ours, theirs in zip(sc.conover_iman(groups), on_ranks):
        assert (ours.statistic, ours.pvalue_adjusted) == close(
            (theirs.statistic, theirs.pvalue_adjusted)
        )


@given(samples(st.integers(0, 9), (2, 2), (2, 6)))
def test_on_two_groups_the_range_procedures_are_t_tests(groups):
    for procedure, test in ((sc.tukey_hsd, sc.student_t_test), (sc.games_howell, sc.welch_t_test)):
        (pair,), t = procedure(groups), test(groups)
        assert pair.pvalue == close(t.pvalue, 1e-9)
        assert pair.interval.low == close(t.interval.low, 1e-9, abs=1e-9)


def test_t_intervals_are_at_bonferronis_level():
    table = sc.pairwise_t(UNEVEN, adjust="holm", pooled=False, control="A")
    alone = sc.welch_t_test(UNEVEN["B"], UNEVEN["A"], confidence=1 - 0.05 / 3).interval
    assert (table.pair("B", "A").interval.low, 0.95) == close(
        (alone.low, table.pair("B", "A").interval.confidence)
    )


def test_a_pair_without_spread_leaves_the_others_alone():
    table = sc.games_howell([[5, 6, 6], [5, 5, 5], [5, 5, 5], [7, 7, 7]])
    assert (table.pair(1, 2).pvalue, table.pair(1, 3).pvalue, table.pair(1, 3).df) == (1, 0, (4,))
    assert table.pair(0, 1).statistic == close(2 * math.sqrt(2))
    assert table.notes[0].endswith("This concerns 1 with 2.")
    assert sc.dunn([[1, 1]] * 5).notes[0].endswith("and 5 more.")


def test_medians_that_are_infinite():
    table = sc.pairwise_mood_median(
        [[math.inf] * 2, [1, math.inf], [-math.inf, math.inf], [-math.inf, 1]]
    )
    assert [c.difference for c in table][:3] == [0, math.inf, math.inf]


def test_too_many_pairs_are_refused():
    with pytest.raises(sc.LimitError, match="control"):
        sc.dunn([[i] for i in range(1500)])


@pytest.mark.parametrize("procedure", [sc.games_howell, sc.tukey_hsd])
def test_a_large_table_agrees_with_the_integrals(procedure):
    generator = random.Random(1)
    groups = [[generator.gauss(i / 20, 1) for _ in range(9)] for i in range(150)]
    for pair in procedure(groups).comparisons[::97]:
        distribution, margin = pair.distribution, pair.interval.high - pair.difference
        assert pair.log_pvalue == close(distribution.logsf(pair.statistic), 1e-9, 1e-300)
        assert pair.pvalue == close(distribution.sf(pair.statistic), 1e-9)
        assert margin == close(distribution.isf(0.05) * abs(pair.difference) / pair.statistic, 1e-9)
