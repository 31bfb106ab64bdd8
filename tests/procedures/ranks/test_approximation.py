import math
import random
import re
from datetime import date
from fractions import Fraction
from math import comb

import pytest

import stats_core as sc
from stats_core.data.groups import read
from stats_core.procedures.exact.rank_sum import can_count
from stats_core.procedures.ranks.approximation import SURELY_EXACT, SURELY_EXACT_FOR_ANY_K

from support import SURVEY, UNEVEN, close, follow_advice

RARE = [[1] + [0] * 9, [0] * 300, [0] * 200]


def test_auto_is_exact_when_nearly_all_values_are_tied():
    # The lone 1 falls among the ten with a chance of 10 in 310.
    assert sc.mann_whitney(*RARE[:2]).pvalue == close(10 / 310)
    assert sc.pairwise_mann_whitney(RARE).pair(0, 1).pvalue == close(10 / 310)
    tail = 1 - Fraction(comb(10**6 - 3, 20), comb(10**6, 20))
    table = sc.Groups.from_counts([{0: 19, 1: 1}, {0: 10**6 - 22, 1: 2}])
    assert sc.mann_whitney(table, alternative="greater").pvalue == close(float(tail))


@pytest.mark.parametrize(("ones", "method"), [(4, "exact"), (5, "normal")])
def test_auto_changes_where_a_group_expects_five_others(ones, method):
    sample = [1] * ones + [0] * (60 - ones)
    assert sc.mann_whitney(sample, sample).method == method


@pytest.mark.parametrize(("zeros", "warned"), [(20, False), (21, True)])
def test_the_block_must_hold_more_than_half(zeros, warned):
    values = [0] * zeros + list(range(1, 41 - zeros))
    assert bool(sc.kruskal_wallis([values[:6], values[6:]]).notes) == warned


@pytest.mark.parametrize("method", ["chi2", "kw-beta", "wallace-f2", "ids"])
def test_approximations_warn_of_such_ties(method):
    (note,) = sc.kruskal_wallis(RARE, method=method).notes
    (advised,) = follow_advice(note, RARE)
    assert "tied" in note
    assert advised.pvalue == close(10 / 510)


@pytest.mark.parametrize(
    ("sizes", "method"),
    [((4, 4, 4), "exact"), ((4, 40, 40, 40), "permutation"), ((4, 60_000, 60_000), None)],
)
def test_the_advice_for_a_small_group_is_within_reach(sizes, method):
    generator = random.Random(1)
    groups = sc.Groups([[generator.random() for _ in range(n)] for n in sizes])
    (note,) = sc.kruskal_wallis(groups).notes
    assert [result.method for result in follow_advice(note, groups)] == [method] * bool(method)


def test_an_exact_test_out_of_reach_names_only_what_is_within_it():
    with pytest.raises(sc.LimitError) as caught:
        sc.kruskal_wallis([range(i, 10**5, 3) for i in range(3)], method="exact")
    assert re.findall('method="(.*?)"', str(caught.value)) == ["chi2"]


@pytest.mark.parametrize("k", range(2, 10))
def test_what_is_surely_exact_is_affordable(k):
    n, generator = SURELY_EXACT.get(k, SURELY_EXACT_FOR_ANY_K), random.Random(k)
    for distinct in (3, 5, n // 2, n, 3 * n, 10**9):
        values = [0, 1, *(generator.randrange(distinct) for _ in range(n - 2))]
        assert can_count(read([values[i::k] for i in range(k)]))


def test_ordinary_designs_get_no_note():
    for data in (UNEVEN, SURVEY):
        assert sc.kruskal_wallis(data).notes == ()
        assert sc.mann_whitney(data["A"], data["B"], method="normal").notes == ()
    assert "under five" in sc.mann_whitney([1, 2, 3, 4], range(9), method="normal").notes[0]


@pytest.mark.parametrize("procedure", [sc.mood_median, sc.pairwise_mood_median])
def test_moods_test_warns_of_small_expected_counts(procedure):
    small = [range(9), range(5, 14)]
    (note,) = procedure(small).notes
    assert "(exact)" in follow_advice(note, small)[0].test
    assert procedure([range(0, 20, 2), range(5, 25, 2)]).notes == ()


def test_a_shift_at_the_end_of_its_interval():
    estimate = sc.hodges_lehmann([0] * 38 + [1] * 2, [0] * 28 + [1] * 12)
    assert (estimate.interval.low, estimate.interval.high) == (0, 0)
    assert "tied" in estimate.notes[0]
    assert sc.hodges_lehmann(UNEVEN["B"], UNEVEN["C"]).notes == ()


def test_sampling_keeps_its_note_and_is_sure_of_constants():
    apart = sc.mann_whitney(range(20), range(20, 40), method="permutation", resamples=9)
    assert re.match("p comes from 9 .* None was as extreme", apart.notes[0])
    constant = sc.kruskal_wallis([[1, 1], [1, 1]], method="permutation")
    assert (constant.pvalue, constant.log_pvalue) == (1, 0)


def test_sampling_reports_its_progress_in_resamples():
    calls = []
    sc.mann_whitney(
        [1, 2], [3, 4], method="permutation", resamples=4, progress=lambda *a: calls.append(a)
    )
    assert calls == [(1, 4), (2, 4), (3, 4), (3, 4), (4, 4)]


def test_moods_notes_add_up():
    notes = sc.mood_median([[1, 2, 3, 5], [3, 4, 5, 0]], ties="ignore").notes
    assert [note.split()[0] for note in notes] == ["Values", "Too"]


@pytest.mark.parametrize(("tied", "warned"), [(5, False), (6, True)])
def test_most_values_are_tied_from_just_over_half(tied, warned):
    values = [0] * tied + [1] * (10 - tied)
    notes = sc.kruskal_wallis([values[::2], values[1::2]]).notes
    assert any("Most values are tied" in note for note in notes) == warned


def test_a_few_small_groups_among_many_are_sent_to_the_exact_test():
    (note,) = sc.kruskal_wallis([[1, 2], [3, 4], [5, 6], [7, 8], [9], [10]]).notes
    assert 'method="exact"' in note


def test_ignoring_ties_can_leave_one_group_with_nothing_to_compare():
    notes = sc.pairwise_mood_median([[1, 3], [2, 2]], ties="ignore").notes
    assert any("nothing to detect" in note for note in notes)


APART = [range(8), range(10, 18)]


@pytest.mark.parametrize(
    "result",
    [
        lambda: sc.brunner_munzel([1, 2, 3, 4, 5, 7], [6, 8, 9, 10, 11, 12]),
        lambda: sc.kruskal_wallis([[1] * 7 + [2], [3] * 7 + [4]], method="wallace-f3"),
        lambda: sc.conover_iman([[1] * 7 + [2], [3] * 7 + [4]]),
        lambda: sc.friedman([[1] * 12, [2] * 11 + [4], [3] * 12], method="f"),
        lambda: sc.conover_friedman([[1] * 14, [2] * 13 + [4], [3] * 14]),
    ],
)
def test_a_p_that_no_permutation_could_give_is_noted(result):
    assert re.search("any permutation|as rare as", " ".join(result().notes))


def test_a_small_p_that_a_permutation_could_give_is_not():
    result = sc.kruskal_wallis(APART)
    assert (result.pvalue > 2 / math.comb(16, 8), result.notes) == (True, ())


@pytest.mark.parametrize(
    ("test", "data"),
    [
        (sc.wilcoxon_signed_rank, [1] * 36 + [-1] * 21),
        (sc.mann_whitney, [[1] * 36 + [0] * 24, [1] * 25 + [0] * 35]),
    ],
)
def test_large_steps_make_the_normal_p_too_small(test, data):
    approximate, exact = test(data), test(data, method="exact")
    assert approximate.pvalue < 0.05 < exact.pvalue
    assert 'method="exact"' in approximate.notes[0]
    assert not exact.notes


@pytest.mark.parametrize("test", [sc.jonckheere_terpstra, lambda data: sc.contrast(data, "linear")])
@pytest.mark.parametrize(
    "labels",
    [
        (0, 10, 20),
        ("2.5", "10", "100"),
        ("0", "5 mg", "10 mg"),
        [date(2020, m, 1) for m in (1, 2, 11)],
    ],
)
def test_a_trend_over_labels_out_of_order_is_noted(test, labels):
    samples = dict(zip(labels, (range(1, 6), range(6, 11), range(11, 16))))
    rising, falling, mixed = (
        test({labels[i]: samples[labels[i]] for i in order})
        for order in ((0, 1, 2), (2, 1, 0), (1, 0, 2))
    )
    assert ["categories=" in "".join(r.notes) for r in (rising, falling, mixed)] == [0, 0, 1]
    assert re.search("In these data, .* tend to rise", str(rising))
    assert re.search("In these data, .* tend to fall", str(falling))
