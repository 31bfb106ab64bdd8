"""The sizes here are clear cases in simulations like those of benchmarks/cautions.py."""

from functools import partial

import pytest

import stats_core as sc

from support import follow_advice

UNPOOLED_T = partial(sc.pairwise_t, pooled=False)
FIRST_ORDER = partial(sc.james_anova, order=1)
# For each procedure, sizes on which it rejects over 8% of true nulls, and under 7%.
CASES = {
    sc.welch_anova: (
        [[3] * 10, [5] * 20, [2, 20, 20], [2] * 6, [4] * 10, [3, 100, 100]],
        [[3] * 4, [10] * 10, [4, 20, 20], [2, 4, 4], [4] * 6],
    ),
    sc.games_howell: ([[3] * 10, [2, 20, 20], [6] * 20], [[5] * 6, [5, 100, 100], [2] * 4]),
    sc.welch_t_test: ([[2, 20], [10, 2]], [[2, 2], [2, 4], [3, 10], [4, 100]]),
    UNPOOLED_T: ([[2, 20]], [[3] * 10]),
    sc.hartung_argac_makambi_anova: ([[2, 20], [3] * 10, [4] * 20], [[3, 20], [4] * 10, [2, 6]]),
    sc.james_anova: ([[2, 10], [3] * 10, [4] * 20], [[3] * 6, [6] * 20, [4, 100]]),
    FIRST_ORDER: ([[3] * 4, [2, 2], [6] * 10], [[4] * 3, [10] * 10, [5, 20]]),
    sc.alexander_govern_anova: ([[2, 10], [3] * 20, [2, 6, 6]], [[5] * 20, [4, 100], [3] * 6]),
    sc.ozdemir_kurt_anova: ([[2, 10], [2] * 20], [[5] * 20, [4, 100]]),
    sc.brown_forsythe_anova: (
        [[2, 20], [2, 10], [2, 100, 100]],
        [[2] * 10, [2, 10, 10], [3, 100, 100], [4, 100]],
    ),
    sc.mehrotra_anova: ([[2, 8], [2, 10], [2, 100]], [[2, 20, 20], [3] * 20, [3, 10]]),
    sc.box_anova: ([[2, 6], [3, 20], [5, 100]], [[4, 10], [3] * 10, [3, 20, 20]]),
    sc.wilcox_anova: ([[3, 3], [3] * 3, [5, 100, 100]], [[5] * 4, [3] * 10]),
    sc.cochran_anova: ([[10] * 4, [60] * 100], [[50] * 4]),
}


def groups_of(sizes):
    return [[i + (j + 0.5) / n for j in range(n)] for i, n in enumerate(sizes)]


def warnings_of(result):
    return [note for note in result.notes if "Type I error rate" in note]


@pytest.mark.parametrize(
    ("procedure", "sizes"), [(test, sizes) for test, (bad, _) in CASES.items() for sizes in bad]
)
def test_a_test_that_rejects_too_often_says_so_and_names_one_that_does_not(procedure, sizes):
    (note,) = warnings_of(procedure(groups_of(sizes)))
    advised = follow_advice(note, groups_of(sizes))
    assert advised
    assert not any(map(warnings_of, advised))


@pytest.mark.parametrize(
    ("procedure", "sizes"), [(test, sizes) for test, (_, good) in CASES.items() for sizes in good]
)
def test_no_warning_where_the_level_holds(procedure, sizes):
    assert warnings_of(procedure(groups_of(sizes))) == []


def test_the_advice_allows_unequal_spreads_where_it_can():
    assert "mehrotra_anova" in sc.welch_anova(groups_of([3] * 10)).notes[0]
    assert "pooled=False" in sc.games_howell(groups_of([3] * 10)).notes[0]


@pytest.mark.parametrize(("sds", "warned"), [((1, 1, 2, 4), True), ((1, 1, 1.5, 2), False)])
def test_brown_and_forsythes_anova_warns_of_very_unequal_spreads(sds, warned):
    groups = [[sd * j for j in range(20)] for sd in sds]
    assert bool(warnings_of(sc.brown_forsythe_anova(groups))) == warned
