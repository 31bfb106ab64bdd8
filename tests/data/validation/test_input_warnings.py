import math

import pytest

import stats_core as sc

ROWS = [(1, 10.1), (1, 10.4), (1, 9.8), (2, 20.2), (2, 19.7), (2, 20.5)]


def notes(groups):
    return " ".join(sc.fisher_anova(groups).notes)


def test_rows_of_label_and_value():
    assert "from_columns(*zip(*rows))" in notes(ROWS)
    assert "from_columns(*zip(*rows))" in notes(row[::-1] for row in ROWS)
    assert notes(sc.Groups.from_columns(*zip(*ROWS))) == ""
    assert notes([(9.9, 10.1), (3, 3.2), (7.5, 7), (1, 1.25)]) == ""
    with pytest.raises(sc.DataError, match="from_columns"):
        notes([("a", 1), ("a", 2), ("b", 3)])


def test_many_short_rows():
    rows = [[i, i + 1.5, i + 4] for i in range(30)]
    assert "30 rows was read as a group of 3" in notes(rows)
    assert notes(rows[:29]) == notes(zip(*rows)) == notes(dict(enumerate(rows))) == ""


def test_labels_that_print_alike():
    labels, values = ["1", "1", 1, 1, 2, 2], [1, 2, 3, 5, 7, 8]
    assert "'1' and 1 print alike" in notes(sc.Groups.from_columns(labels, values))
    assert notes(sc.Groups.from_columns(map(str, labels), values)) == ""
    assert notes({"a": [1, 2], 1: [3, 5]}) == ""


@pytest.mark.parametrize("gap", [None, math.nan])
def test_a_gap_as_the_label_of_a_mapping(gap):
    for groups in (
        {"a": [1, 2], gap: [3, 5]},
        sc.Groups.from_counts({"a": {1: 2, 2: 2}, gap: {1: 2, 3: 2}}),
        sc.Groups.from_summaries({"a": sc.Summary(3, 1, 1), gap: sc.Summary(3, 2, 1)}),
    ):
        assert f"The label {gap} was kept as a group" in notes(groups)
