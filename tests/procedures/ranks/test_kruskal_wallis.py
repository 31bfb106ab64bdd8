import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import SURVEY, UNEVEN, close, penguins, samples

WORKED = [
    ("chi2", 10.084698950849113, (4,), 0.039024854025887304),
    ("kw-gamma", 10.084698950849113, (), 0.036585385725729135),
    ("kw-gamma-chi2", 10.540342360714005, (4.180726628364659,), 0.036585385725729135),
    ("kw-beta", 0.08341708104221814, (), 0.03647731729795708),
    ("kw-beta-f", 2.659614974542575, (3.9762274453663684, 116.20016882031322), 0.03647731729795708),
    (
        "wallace-f1",
        2.65017907227747,
        (3.9890761902758323, 124.65863094611976),
        0.036485899250170296,
    ),
    ("wallace-f2", 2.65017907227747, (3.962847419171866, 123.83898184912081), 0.03685156469396444),
    ("wallace-f3", 2.65017907227747, (4.0, 125.0), 0.03633472800558654),
    ("wallace-beta1", 0.07817596085929544, (), 0.036485899250170296),
    ("wallace-beta2", 0.07817596085929544, (), 0.03685156469396444),
    ("wallace-beta3", 0.07817596085929544, (), 0.03633472800558654),
    ("ids", 2.65017907227747, (4, 122.81129443160935), 0.03642324533664175),
]


@pytest.mark.parametrize(("method", "statistic", "df", "pvalue"), WORKED)
def test_worked_values(method, statistic, df, pvalue):
    result = sc.kruskal_wallis(SURVEY, method=method)
    assert (result.statistic, *result.df, result.pvalue) == close((statistic, *df, pvalue))
    assert (result.h, result.epsilon_squared) == close((10.084698950849113, 0.07817596085929544))
    assert sc.kruskal_wallis([[3] * 6, [3] * 7], method=method).pvalue == 1


def test_the_penguins_and_the_tie_correction():
    assert sc.kruskal_wallis(penguins()).h == close(217.599241436804)
    assert sc.kruskal_wallis(SURVEY, tie_correction=False).h == close(9.30548247098875)


@pytest.mark.parametrize(
    "twins",
    [("kw-gamma", "kw-gamma-chi2"), ("kw-beta", "kw-beta-f")]
    + [(f"wallace-f{j}", f"wallace-beta{j}") for j in (1, 2, 3)],
)
def test_twin_forms_give_the_same_p(twins):
    one, other = (sc.kruskal_wallis(UNEVEN, method=method).pvalue for method in twins)
    assert one == close(other)


@given(samples(st.integers(0, 6), (2, 2)))
def test_on_two_groups_it_is_mann_whitney(groups):
    normal = sc.mann_whitney(groups, method="normal", continuity=False)
    assert sc.kruskal_wallis(groups).pvalue == close(normal.pvalue)
    assert sc.kruskal_wallis(groups, method="exact").pvalue == sc.mann_whitney(groups).pvalue


@pytest.mark.parametrize("method", ["kw-beta", "kw-beta-f", "wallace-f3", "ids"])
def test_a_broken_approximation_says_so(method):
    result = sc.kruskal_wallis([[1] * 6, [2] * 7, [3] * 5], method=method)
    assert (result.pvalue, result.log_pvalue) == (0, -math.inf)
    assert "exact" in result.notes[0]


def test_tiny_groups_point_to_exact():
    assert "exact" in sc.kruskal_wallis([[1, 2, 3, 4], range(9)]).notes[0]
    assert sc.kruskal_wallis([range(5), range(9)]).notes == ()
    for groups, method in (([[1], [2], [3]], "kw-gamma"), ([[1], [2, 3]], "kw-beta")):
        with pytest.raises(sc.UndefinedError, match="exact"):
            sc.kruskal_wallis(groups, method=method)


def test_its_name_says_when_ties_were_not_corrected_for():
    assert sc.kruskal_wallis(SURVEY).test == "Kruskal-Wallis test (chi2)"
    assert sc.kruskal_wallis(SURVEY, tie_correction=False).test.endswith("no tie correction)")


@pytest.mark.parametrize("method", ["exact", "permutation", "kw-gamma"])
def test_every_method_keeps_the_note_that_all_values_are_tied(method):
    tied = [[1] * 6, [1] * 6]
    assert sc.kruskal_wallis(tied, method=method).notes[0] == sc.kruskal_wallis(tied).notes[0]


def test_an_approximation_that_has_no_distribution_names_the_smallest_group_and_the_exact_test():
    advice = r"as small as 'b'.* use kruskal_wallis\(groups, method=.exact.\)"
    with pytest.raises(sc.UndefinedError, match=advice):
        sc.kruskal_wallis({"a": [1, 2], "b": [3]}, method="kw-beta")
