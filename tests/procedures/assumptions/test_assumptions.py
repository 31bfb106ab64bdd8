import math
from decimal import Decimal
from statistics import NormalDist

import pytest

import stats_core as sc
from stats_core.procedures.assumptions.variances import largest_levene_statistic

from support import SURVEY, UNEVEN, close, follow_advice

WORKED = [
    ("levene", {}, UNEVEN, 1.5848351685424504, (3, 31), 0.2129231277502736),
    ("levene", {"center": "mean"}, UNEVEN, 2.347561270764594, (3, 31), 0.09183148743482467),
    ("bartlett", {}, UNEVEN, 9.301671452379383, (3,), 0.025537591777685997),
    ("fligner_killeen", {}, UNEVEN, 3.541205234796607, (3,), 0.31545713146380366),
    ("levene", {}, SURVEY, 0.6142694036652151, (4, 125), 0.6531435511253286),
    ("levene", {"center": "mean"}, SURVEY, 0.6511891584536155, (4, 125), 0.6270896715916059),
    ("bartlett", {}, SURVEY, 2.767260568325794, (4,), 0.5974972312175633),
    ("fligner_killeen", {}, SURVEY, 2.320298928073299, (4,), 0.6770757995711909),
]


@pytest.mark.parametrize(("name", "options", "data", "statistic", "df", "pvalue"), WORKED)
def test_worked_values(name, options, data, statistic, df, pvalue):
    result = getattr(sc, name)(data, **options)
    assert (result.statistic, *result.df, result.pvalue) == close((statistic, *df, pvalue), 1e-11)


@pytest.mark.parametrize("center", ["median", "mean"])
def test_levene_reads_no_spread_into_rounding(center):
    assert sc.levene([[0.1, 0.3, 0.1, 0.3], [0.7, 0.9, 0.7, 0.9]], center=center).pvalue == 1
    assert (
        sc.levene([[0.1, 0.3, 0.1, 0.3], [0.5, 0.9, 0.5, 0.9]], center=center).statistic == math.inf
    )


@pytest.mark.parametrize("unit", [0.1, 1 / 3, 1e-300, Decimal("0.1")])
def test_fligner_killeen_keeps_ties_in_any_unit(unit):
    whole = [[1, 2, 3, 5], [2, 4, 7, 9], [6, 8, 9, 13]]
    scaled = [[v * unit for v in group] for group in whole]
    assert sc.fligner_killeen(scaled).statistic == close(sc.fligner_killeen(whole).statistic)


def test_an_outlier_does_not_tie_the_other_deviations():
    def statistic(outlier):
        return sc.fligner_killeen(
            [[0.11, 0.2, 0.37, 0.5, outlier], [0.2, 0.44, 0.7, 0.9]]
        ).statistic

    assert statistic(1e20) == statistic(100.0)


def test_bartlett_is_never_negative():
    result = sc.bartlett([[7.1, 7.2, 7.3], [7.15, 7.25, 7.35], [7.05, 7.15, 7.25]])
    assert 0 <= result.statistic < 1e-20


@pytest.mark.parametrize(
    ("sample", "w", "pvalue"),
    [
        ([0, 1, 3], 27 / 28, 0.636886845028),
        ([2, 3, 5, 11], 0.871487055710, 0.303550832129),
        (UNEVEN["D"], 0.942588360669, 0.662133367139),
        (SURVEY["E"], 0.842838966458, 0.029983134576),
        ([10**30 + v for v in (0, 1, 3, 4, 9, 20)], 0.827873412573, 0.103111539212),
        ([v * 2.0**-900 for v in (0, 1, 3, 4, 9, 20)], 0.827873412573, 0.103111539212),
    ],
)
def test_shapiro_wilk_worked_values(sample, w, pvalue):
    result = sc.shapiro_wilk([None, *sample])
    assert (result.statistic, result.pvalue) == close((w, pvalue), 1e-9)
    assert (result.n, result.notes) == (len(sample), ("Dropped 1 row with a missing value.",))


# SciPy's p, on both sides of the two sizes at which Royston's formulas change.
@pytest.mark.parametrize(
    ("n", "pvalue"), [(5, 0.68470406), (6, 0.58793223), (11, 0.01193595), (12, 0.00943723)]
)
def test_shapiro_wilk_where_its_formulas_change(n, pvalue):
    sample = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 61, 67][:n]
    assert sc.shapiro_wilk(sample).pvalue == close(pvalue, abs=1e-8)


def test_shapiro_wilk_at_its_edges():
    assert sc.shapiro_wilk([1, 2, 3]).pvalue == 1
    assert sc.shapiro_wilk([0.7, 0, 0]).pvalue < 1e-14
    quantiles = [NormalDist().inv_cdf((i + 0.5) / 5001) for i in range(5001)]
    assert "5000" in sc.shapiro_wilk(quantiles).notes[0]
    assert sc.shapiro_wilk(quantiles[1:]).notes == ()
    for sample, cause in (([], "has 0"), ([1, 2], "has 2"), ([2.5] * 3, "is constant")):
        with pytest.raises(sc.UndefinedError, match=f"{cause}.*kruskal_wallis"):
            sc.shapiro_wilk(sample)
    with pytest.raises(sc.DataError, match="inf"):
        sc.shapiro_wilk([1, 2, math.inf])


@pytest.mark.parametrize("procedure", [sc.levene, sc.fligner_killeen])
def test_groups_of_two_say_nothing_of_spread_by_their_deviations(procedure):
    pairs = [[0, 1 + i / 1000] for i in range(7)]
    with pytest.raises(sc.UndefinedError, match="three or more") as caught:
        procedure(pairs)
    assert follow_advice(str(caught.value), pairs)[0].pvalue > 0.99
    assert "Type I error rate" in procedure([*pairs, [0, 0.5, 1]]).notes[0]
    assert procedure([[0, 1], [0, 1, 3], [0, 2, 3]]).notes == ()
    with pytest.raises(sc.UndefinedError, match="Collect more"):
        procedure([[1, 1], [2, 3]])


@pytest.mark.parametrize(
    ("procedure", "name"), [(sc.levene, "Levene's test"), (sc.fligner_killeen, "Fligner-Killeen")]
)
def test_the_refusal_of_pairs_names_the_test_and_a_group_with_its_size(procedure, name):
    with pytest.raises(sc.UndefinedError, match=f"^{name}.*group 'a' has 1. Collect more"):
        procedure({"a": [1], "b": [2, 5]})
    with pytest.raises(sc.UndefinedError, match="three or more"):
        procedure([[1, 2]] + [[3]] * 7)


@pytest.mark.parametrize(
    ("sizes", "warned"), [((2, 2, 11), True), ((2, 2, 12), False), ((2, 3), False)]
)
def test_the_note_on_pairs_needs_several_that_hold_over_a_quarter_of_the_values(sizes, warned):
    groups = [[(i + 1) * j * j for j in range(n)] for i, n in enumerate(sizes)]
    assert bool(sc.levene(groups).notes) == warned


def test_bartlett_does_not_advise_a_test_that_refuses_pairs():
    with pytest.raises(sc.UndefinedError, match="Use groups of three or more"):
        sc.bartlett([[1, 1], [2, 3]])


@pytest.mark.parametrize("wide", [[-1, 0, 1], [-1, -1, 1, 1], [-1, -1, 0, 1, 1]])
def test_levenes_largest_statistic_is_reached_by_one_group_with_all_the_spread(wide):
    reached = sc.levene([wide, [0] * len(wide)]).statistic
    assert largest_levene_statistic([len(wide)] * 2) == close(reached)
