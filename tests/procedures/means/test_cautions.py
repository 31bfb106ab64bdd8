"""Where the note on pooled variances begins, and what it advises."""

from functools import partial

import pytest

import stats_core as sc


def pooling_note(test, sizes, variances):
    summaries = {i: sc.Summary(n, i, v) for i, (n, v) in enumerate(zip(sizes, variances))}
    notes = test(sc.Groups.from_summaries(summaries)).notes
    return next((note for note in notes if "Pooling" in note), None)


# With equal means, MSB is expected to be 1.5 MSW where the first variance is 19/7, or 48/13.
@pytest.mark.parametrize(("sizes", "edge"), [((2, 4), 19 / 7), ((2, 4, 4), 48 / 13)])
def test_the_note_begins_where_f_is_inflated_by_half(sizes, edge):
    assert pooling_note(sc.fisher_anova, sizes, [1.01 * edge, 1, 1])
    assert not pooling_note(sc.fisher_anova, sizes, [0.99 * edge, 1, 1])


@pytest.mark.parametrize(
    ("test", "sizes", "variances", "ending"),
    [
        (sc.fisher_anova, (2, 9), (9, 1), "Prefer welch_anova."),
        (sc.fisher_anova, (2, 9), (9, 0), "Prefer mehrotra_anova."),
        (sc.tukey_hsd, (2, 9), (9, 1), "Prefer games_howell."),
        (sc.pairwise_t, (2, 9), (9, 1), "Prefer games_howell."),
        (sc.student_t_test, (2, 9), (9, 0), "Prefer welch_t_test."),
        (sc.fisher_anova, (2, 20, 1), (99, 1, 0), "far too small."),
    ],
)
def test_it_advises_only_a_test_that_runs(test, sizes, variances, ending):
    assert pooling_note(test, sizes, variances).endswith(ending)


def test_a_test_that_does_not_pool_has_no_such_note():
    assert not pooling_note(partial(sc.pairwise_t, pooled=False), (2, 9), (9, 1))
