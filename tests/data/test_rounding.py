import pytest

import stats_core as sc

NOISE = 0.1 + 0.2


def summaries(*fields):
    return sc.Groups.from_summaries([sc.Summary(*field) for field in fields])


@pytest.mark.parametrize(
    ("groups", "noted"),
    [
        ([[0.3, 0.3], [NOISE, NOISE]], True),
        ([[-0.3, -NOISE], [5.0, 5.0]], True),
        ([[1, 1 + 9e-14], [1, 1]], True),
        ([[1, 1 + 2e-13], [1, 1]], False),
        ([[0.3, 7.0, 0.3], [NOISE, 0.3]], False),
        ([[0.3, 0.3], [0.3, 0.3]], False),
        ([[0.3, 0.3], [0.4, 0.4]], False),
        ([[1e-300, 2e-300], [0.0, 3e-300]], False),
        (sc.Groups.from_counts([{0.3: 9, NOISE: 1}, {NOISE: 9}]), True),
        (summaries((3, 0.10000000000000002, 2.9e-34), (7, 0.09999999999999999, 2.2e-34)), True),
        (summaries((3, 0.3, 0), (3, NOISE, 0)), True),
        (summaries((3, -1, 1e-27), (3, -1, 0)), True),
        (summaries((3, 1, 1e-25), (3, 1, 0)), False),
        (summaries((3, 0, 0), (3, 0, 0)), False),
    ],
)
def test_which_spreads_are_rounding(groups, noted):
    assert any("rounding" in note for note in sc.fisher_anova(groups).notes) == noted


def test_a_lone_sample_gets_the_note_too():
    assert "rounding" in sc.shapiro_wilk([0.3, NOISE, 0.3, 0.3]).notes[0]
