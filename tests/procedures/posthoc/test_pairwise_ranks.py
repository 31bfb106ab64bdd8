import math

import pytest

import stats_core as sc
from stats_core.procedures.posthoc.pairwise_ranks import tiny_pair_notes

from support import SURVEY, close, follow_advice

JOINT = [sc.conover_iman, sc.dunn, sc.nemenyi]
# Two thirds of a lie below all of b, but the rest lie above the large group c.
CROSSED = {"a": [1] * 40 + [4] * 20, "b": [2] * 60, "c": [3] * 300}


@pytest.mark.parametrize("procedure", JOINT)
def test_a_pair_that_points_the_other_way_alone_is_named(procedure):
    table = procedure(CROSSED)
    (note,) = [note for note in table.notes if "other way" in note]
    (alone,) = follow_advice(note, CROSSED)
    assert note.endswith("This concerns 'a' with 'b'.")
    assert table.pair("a", "b").difference > 0 > alone.pair("a", "b").difference


@pytest.mark.parametrize("procedure", [*JOINT, sc.steel_dwass])
def test_a_p_under_what_any_permutation_allows(procedure):
    apart = [[1, 2, 3], [4, 5, 6]]
    table = procedure(apart)
    (exact,) = follow_advice(table.notes[0], apart)
    assert table.pair(0, 1).pvalue < exact.pair(0, 1).pvalue == 2 / 20
    assert procedure([[1, 2, 5], [4, 3, 6]]).notes == ()
    larger = procedure([range(8), range(10, 17)])
    assert bool(larger.notes) == (larger.pair(0, 1).pvalue < 0.5 / math.comb(15, 7))
    assert procedure([range(8), range(10, 16)]).notes or procedure is not sc.conover_iman


@pytest.mark.parametrize("procedure", [*JOINT, sc.steel_dwass])
def test_nearly_all_values_tied(procedure):
    rare = [[1] + [0] * 9, [0] * 300]
    (note,) = procedure(rare).notes
    assert follow_advice(note, rare)[0].pair(0, 1).pvalue == close(10 / 310)
    assert procedure(SURVEY).notes == ()


@pytest.mark.parametrize(
    ("n1", "n2", "p", "warned"),
    [(3, 3, 0.099, True), (4, 4, 2.1 / 70, False), (3, 4, 0.9 / 35, True), (3, 4, 1.1 / 35, False)],
)
def test_the_least_p_is_that_of_one_permutation_and_its_mirror(n1, n2, p, warned):
    assert bool(tiny_pair_notes(n1, n2, math.log(p), (n1, n2))) == warned


def test_no_note_on_a_pair_that_is_level_alone_or_far_from_significant():
    level = {"a": [1, 4] * 30, "b": [2] * 60, "c": [3] * 300}
    slight = {"a": [1] * 6 + [4] * 5, "b": [2] * 11, "c": [3] * 4}
    assert sc.dunn(level).notes == sc.dunn(slight).notes == ()


def test_a_table_advises_its_own_exact_method():
    (note,) = sc.pairwise_mann_whitney([[1, 2], [3, 4]], method="normal").notes
    assert 'pairwise_mann_whitney(groups, method="exact")' in note


@pytest.mark.parametrize(
    ("procedure", "groups", "advice"),
    [
        (sc.conover_iman, [[1], [2], [3]], "dunn"),
        (sc.tukey_hsd, [[1], [2], [3]], "dunn"),
        (sc.games_howell, [[1], [2], [3]], "dunn"),
        (sc.games_howell, [[1], [2, 4], [3]], "tukey_hsd or dunn"),
    ],
)
def test_a_refusal_names_another_table_and_not_an_omnibus_test(procedure, groups, advice):
    with pytest.raises(sc.UndefinedError, match=f"Use {advice} instead") as caught:
        procedure(groups)
    assert all(table.comparisons for table in follow_advice(str(caught.value), groups))
