import math
import pickle

import pytest

import stats_core as sc

from reading import notes_of, values_of

COLUMNS = sc.Matched.from_columns


def test_a_subject_with_a_gap_is_dropped_whole():
    matched = sc.Matched(
        {"a": [1, None, 3, 4], "b": [5, 6, math.nan, 8], "unused": [], "gone": [None] * 4}
    )
    assert (values_of(matched), matched.n, matched.dropped) == ({"a": [1, 4], "b": [5, 8]}, 2, 2)
    assert notes_of(matched).startswith("Dropped 2 subjects with a missing value. Left out group")
    assert repr(matched) == "<Matched: 2 subjects under 'a', 'b'>"
    assert values_of(pickle.loads(pickle.dumps(sc.Matched(matched)))) == values_of(matched)
    with pytest.raises(AttributeError):
        matched.n = 3


def test_subjects_are_matched_by_name_in_any_order():
    rows = ["pa1", "qb6", "qa2", "ra3", "pb5", "sc9", (None, "a", 0), ("p", None, 0)]
    subjects, labels, values = zip(*rows)
    matched = COLUMNS(subjects, labels, map(int, values), categories=["b", "a"])
    assert (values_of(matched), matched.dropped) == ({"b": [6, 5], "a": [2, 1]}, 1)
    assert notes_of(matched) == (
        "Dropped 1 subject with a missing value. Left out 1 row whose label is not in categories. "
        "Dropped 2 rows with no subject or no label."
    )


def test_levels():
    matched = sc.Matched(["lhu", "hhl"], levels={"l": 1, "h": 2, "u": None})
    assert (values_of(matched), matched.dropped) == ({0: [1, 2], 1: [2, 2]}, 1)
    assert values_of(COLUMNS("ppq", "aba", "lhl", levels=["l", "h"])) == {"a": [1], "b": [2]}


def test_rows_that_are_probably_subjects():
    assert "zip(*rows)" in notes_of(sc.Matched([[i, i + 2, i + 3] for i in range(30)]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sc.Matched([[1, 2, 3], [1, 2, 3, 4]]), "0 has 3 values and 1 has 4.*None"),
        (lambda: sc.Matched([[1, None], [None, 2]]), "No subject"),
        (lambda: sc.Matched([[1, 2]]), "two or more"),
        (lambda: sc.Matched([[1, None], [1, 2]], missing="raise"), "0, value 2"),
        (lambda: sc.Matched(sc.Matched([[1], [2]]), levels=[1]), "already read"),
        (lambda: sc.Matched(sc.Groups([[1], [2]])), "independent"),
        (lambda: sc.Groups(sc.Matched([[1], [2]])), "matched"),
        (lambda: COLUMNS("ppq", "aab", [1, 2, 3]), "'p' occurs twice under 'a'"),
        (lambda: COLUMNS("pq", "aab", [1, 2, 3]), "2 subjects, 3 labels and 3 values"),
        (lambda: COLUMNS("ppq", "aba", [1, 2, 3], missing="raise"), "Subject 'q' under 'b'"),
        (lambda: COLUMNS([None, 1], "ab", [1, 2], missing="raise"), "no name"),
        (lambda: COLUMNS([[1], 1], "ab", [1, 2]), "cannot name a subject"),
        (lambda: sc.welch_t_test([1, 2, 4]), "one_sample_t_test"),
    ],
)
def test_bad_data_names_the_way_out(call, message):
    with pytest.raises(sc.DataError, match=message):
        call()
