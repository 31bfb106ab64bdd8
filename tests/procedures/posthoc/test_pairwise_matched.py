import pytest

import stats_core as sc

from support import VISITS, close, follow_advice


@pytest.mark.parametrize(
    ("procedure", "statistics", "pvalues"),
    [
        (
            sc.pairwise_paired_t,
            (-2.6010243550494203, -3.183960530475949),
            (0.03156751743277772, 0.0129202414027622),
        ),
        (sc.pairwise_wilcoxon, (3, 3.5), (0.0390625, 0.0234375)),
        (
            sc.nemenyi_friedman,
            (1.3055824196677337, 4.177863742936748),
            (0.7924439965036509, 0.01655406272191726),
        ),
        (
            sc.conover_friedman,
            (-1.3957263155977062, -4.46632420991266),
            (0.17557672744286756, 0.0001613576937359),
        ),
    ],
)
def test_worked_values(procedure, statistics, pvalues):
    first, second, *_ = procedure(VISITS)
    assert (first.statistic, second.statistic) == close(statistics)
    assert (first.pvalue, second.pvalue) == close(pvalues, 1e-9)
    assert (first.n1, first.n2) == (9, 9)


@pytest.mark.parametrize(
    ("options", "level"),
    [({}, 1 - 0.06 / 6), ({"control": "B"}, 1 - 0.06 / 3), ({"adjust": "none"}, 0.94)],
)
def test_paired_intervals_are_bonferronis(options, level):
    pair = sc.pairwise_paired_t(VISITS, confidence=0.94, **options).pair("A", "B")
    alone = sc.paired_t_test(VISITS["A"], VISITS["B"], confidence=level)
    assert (pair.interval.low, pair.interval.confidence) == (close(alone.interval.low), 0.94)
    assert pair.center1 == close(sum(VISITS["A"]) / 9)


@pytest.mark.parametrize(
    "options", [{}, {"zeros": "pratt"}, {"method": "normal", "continuity": False}]
)
def test_a_wilcoxon_pair_is_the_test_from_either_side(options):
    table = sc.pairwise_wilcoxon(VISITS, **options)
    for a, b in ("AB", "BA"):
        pair, alone = table.pair(a, b), sc.wilcoxon_signed_rank(VISITS[a], VISITS[b], **options)
        assert (pair.statistic, pair.pvalue) == (alone.statistic, alone.pvalue)
        assert pair.difference == sc.pseudomedian(VISITS[a], VISITS[b]).estimate
        assert pair.center1 == sorted(VISITS[a])[4]
    assert str(table).splitlines()[2].split()[:3] == ["pair", "pseudomedian", "W⁺"]


@pytest.mark.parametrize("procedure", [sc.nemenyi_friedman, sc.conover_friedman])
def test_tables_on_ranks_warn_where_the_pair_alone_says_otherwise(procedure):
    tiny = [[1, 2, 6], [2, 4, 9], [4, 5, 11]]
    (note,) = [note for note in procedure(tiny).notes if "as rare" in note]
    assert follow_advice(note, tiny)[0].pair(0, 2).pvalue == 0.25
    crossed = list(zip(*[[1, 2, 3, 4, 5]] * 120, *[[5, 1, 2, 3, 4]] * 80))
    (note,) = procedure(crossed).notes
    assert "other way" in note
    assert "0 with 1" in note


@pytest.mark.parametrize("procedure", [sc.nemenyi_friedman, sc.conover_friedman])
def test_the_centers_after_friedman_are_its_mean_ranks(procedure):
    table, mean_ranks = procedure(VISITS), sc.friedman(VISITS).mean_ranks
    pair = table.pair("B", "D")
    assert (table.center, pair.center1, pair.center2) == ("mean rank", *mean_ranks[1::2])
    assert "Friedman" in table.test


def test_a_pair_that_agrees_with_its_own_signs_is_not_said_to_disagree():
    falling = [[9 - j + (i == j) * 1.5 for i in range(30)] for j in range(3)]
    for conditions in (falling, falling[::-1]):
        table = sc.conover_friedman(conditions)
        assert max(pair.pvalue for pair in table) < 0.001
        assert not any("other way" in note for note in table.notes)


def test_pairwise_wilcoxon_corrects_for_continuity_as_the_test_does():
    for continuity in (True, False):
        options = {"method": "normal", "continuity": continuity}
        alone = sc.wilcoxon_signed_rank(VISITS["A"], VISITS["B"], **options)
        assert sc.pairwise_wilcoxon(VISITS, **options).pair("A", "B").pvalue == close(alone.pvalue)


@pytest.mark.parametrize(("first", "has_ties"), [([0, 1, 1, 0, 3], False), ([1, 2, 2, 1, 3], True)])
def test_nemenyi_says_when_it_departs_from_demsars_formula(first, has_ties):
    table = sc.nemenyi_friedman([first, [1, 3, 2, 2, 4], [2, 4, 5, 3, 6]])
    pair = table.pair(2, 0)
    by_demsar = pair.difference / (3 * 4 / (12 * 5)) ** 0.5
    assert (pair.statistic != close(by_demsar)) == has_ties
    assert any("corrected for ties" in note for note in table.notes) == has_ties
