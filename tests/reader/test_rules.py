import math

import pytest

from stats_core.reader.infer.evidence import Certainty, statistics_of, step_of
from stats_core.reader.infer.index_columns import (
    are_serial,
    is_written_once,
    names_rows,
    numbers_rows,
)
from stats_core.reader.infer.totals import (
    Sign,
    derived_columns,
    sentinels_in,
    subtotal_labels,
    summary_rows,
)
from stats_core.reader.table import Column

NO, PERHAPS, SURELY = Certainty
NOISE = [5, 2, 7, 3, 8, 1, 9, 4, 6, 2] * 2


def columns(*samples):
    return [Column(i, f"c{i}", True, list(sample)) for i, sample in enumerate(samples)]


@pytest.mark.parametrize(
    ("first", "other", "verdict"),
    [
        (range(1, 9), NOISE[:8], SURELY),
        (range(2001, 2009), NOISE[:8], SURELY),
        (range(1, 8), NOISE[:7], PERHAPS),
        (range(1, 20), sorted(NOISE[:19]), PERHAPS),
        (range(1, 21), sorted(NOISE), SURELY),
        (range(1, 6), [1, 3, 4, 5, 7], NO),
        (range(10), range(5, 15), NO),
        ([3, 8, 1, 6, 2, 7, 5, 4], NOISE[:8], PERHAPS),
        ([0, 0.5, 1, 1.5, 2, 2.5], NOISE[:6], PERHAPS),
        ([4711, 1234, 8080, 5005], NOISE[:4], PERHAPS),
        ([3, 8, 1, 6], NOISE[:4], NO),
        ([1, 2, 3, 3, 4, 5, 6, 7], NOISE[:8], NO),
    ],
)
def test_a_column_that_numbers_the_rows(first, other, verdict):
    column, *others = columns(first, other)
    assert numbers_rows(column, others) is verdict


def test_a_column_that_names_the_rows():
    found = columns(["Al", "Bo", "Cy", ""], ["12%", "15%", "9%"], ["Al", "Bo", "Al"])
    assert list(map(names_rows, found)) == [True, False, False]
    assert are_serial(["P01 x", "P12 x"])
    assert not any(map(are_serial, (["P1", "Q2"], ["Al", "Bo"], ["P1"])))


@pytest.mark.parametrize(
    ("samples", "positions", "verdict"),
    [
        (([5, 7, 6, 4], [6, 5, 8, 6], [11, 12, 14, 10]), [2], PERHAPS),
        (([5, 7, 6, 4], [6, 5, 8, 6], [11, 12, 14, 11]), [], NO),
        (([0, 0, 1, 0], [1, 0, 0, 0], [1, 0, 1, 0]), [], NO),
        (([1.31, 5.2, 9.4, 3.3], [2.5, 7.1, 4.4, 8], [3.81, 12.3, 13.8, 11.3]), [2], SURELY),
        (([1, 5.2, 9], [2, 7.1, 4], [1.5, 6.15, 6.5], [0.71, 1.34, 3.54]), [2, 3], PERHAPS),
    ],
)
def test_columns_that_follow_from_the_others(samples, positions, verdict):
    derived, found = derived_columns(columns(*samples))
    assert ([column.position for column in derived], found) == (positions, verdict)


@pytest.mark.parametrize(
    ("table", "sign", "expected"),
    [
        ([[12, 14, 13, 15, 54], [11, 15, 12, 13, 51]], Sign(), (1, SURELY)),
        ([[5, 6, 7, 18], [7, 5, 8, 20]], Sign(), (1, PERHAPS)),
        ([[5, 6, 7, 18], [7, 5, 8, 7]], Sign(), (0, NO)),
        ([[1, 2, 3, 2], [4, 5, 6, 5]], Sign(), (0, NO)),
        ([[1, 2, 3, 2], [4, 5, 6, 5]], Sign(after_blank=True), (1, PERHAPS)),
        ([[1, 2, 3, 2], [4, 5, 6, 5]], Sign("Mean"), (1, SURELY)),
        ([[1, 2, 3, 3], [4, 5, 6, 5]], Sign("Mean"), (1, PERHAPS)),
        ([[1, 2, 3, 3], [4, 5, 6, 6]], Sign("Max"), (0, NO)),
        ([[1, 2, math.inf, math.inf], [4, 5, 6, 15]], Sign(), (0, NO)),
    ],
)
def test_a_last_row_of_summaries(table, sign, expected):
    assert summary_rows(table, [sign]) == expected


def test_sorted_ratings_that_end_in_their_count():
    table = [[1, 1, 2, 3, 4, 5, 5, 7, 7, 7], [1, 2, 2, 2, 3, 4, 4, 7, 7, 7]]
    assert summary_rows(table, [Sign()] * 8) == (0, NO)


def test_subtotals():
    values = [1, 3, 4, 5, 7, 12, 16]
    assert subtotal_labels("aaxbbyz", values.__getitem__) == ["x", "y", "z"]
    assert subtotal_labels("aaxbbxx", values.__getitem__) == ["x"]
    assert subtotal_labels("aabbbac", values.__getitem__) == []
    assert subtotal_labels("aaxbby", [1, 3, 4, 5, 7, 11].__getitem__) == []


@pytest.mark.parametrize(
    ("values", "marks"),
    [
        ([20, 21, 19, -999, 99], [-999, 99]),
        ([20, 5000, 90_000, -999], [-999]),
        ([20, 70, 45, 99], []),
        ([-20, 500, -700, -999], []),
        ([120, 121, 119, -1], [-1]),
        ([2, 3, 0, -1], []),
        ([1.5, 1.25, 2, 999.9], [999.9]),
        ([1, 999], []),
    ],
)
def test_marks_of_a_gap(values, marks):
    assert (
        sentinels_in([values], 1) == sentinels_in([[round(100 * v) for v in values]], 100) == marks
    )


@pytest.mark.parametrize(
    ("labels", "once"),
    [
        ("a..b..", True),
        ("a.b.a.", True),
        ("ab...", True),
        ("aa.bb.", False),
        (".a.b.", False),
        ("abc...", False),
        ("a....", False),
    ],
)
def test_labels_written_once(labels, once):
    assert is_written_once([None if label == "." else label for label in labels]) == once


def test_statistics_and_steps():
    assert list(statistics_of([1, 3]).values()) == pytest.approx(
        [4, 2, 2, 2, 2**0.5, 1, 1, 2, 1, 3]
    )
    assert [step_of(values) for values in ([300], [1.5, 0.1 + 0.2], [2.25, 1])] == [1, 0.1, 0.01]
