import csv
import io
import math
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.procedures.posthoc.result import compact_letters
from stats_core.results.formatting import column_format, display_width, p_text, percent_text

from support import UNEVEN


@pytest.mark.parametrize(
    ("log_p", "text"),
    [
        (0, "1"),
        (math.log(0.04996), "0.04996"),
        (math.log(9.97e-6), "1.0e-05"),
        (math.log(3.1) - 412 * math.log(10), "3.1e-412"),
        (-1e20 * math.log(10), "10^(-1e+20)"),
        (-math.inf, "0"),
    ],
)
def test_p_prints_from_its_log(log_p, text):
    assert p_text(log_p) == text


def test_numbers_keep_the_digits_that_matter():
    offset = [1000000000000.4, 1000000000000.35]
    assert list(map(column_format(offset, 0.1), offset)) == [
        "1000000000000.40",
        "1000000000000.35",
    ]
    assert list(map(column_format([250.5, 1e-5], 10), [250.5, 1e-5, None])) == [
        "250.5",
        "1e-05",
        "",
    ]
    assert percent_text(0.999999) == "99.9999%"
    assert [display_width(text) for text in ("é", "e\u0301", "治療", "한")] == [1, 1, 4, 2]


def test_whole_printed_results():
    x, y = [1, 2, 3], [4, 6, 8]
    assert str(sc.student_t_test(x, y, alternative="less")) == (
        "Student's t test\n\n"
        "groups  difference  95% low  95% high  standard error\n"
        "------  ----------  -------  --------  --------------\n"
        "x − y        -4.00     -inf     -1.25            1.29\n\n"
        "     t  df      p  n  Cohen's d  Hedges' g\n"
        "------  --  -----  -  ---------  ---------\n"
        "-3.098   4  0.018  6      -2.53      -2.02\n\n"
        "Alternative: x − y is under 0."
    )
    assert str(sc.hodges_lehmann(x, y, confidence=0.9)) == (
        "Hodges-Lehmann shift\n\n"
        "groups  shift  90% low  90% high  n\n"
        "------  -----  -------  --------  -\n"
        "y − x       4        1         7  6"
    )
    assert str(sc.hodges_lehmann(x, y, confidence=0.9).interval) == "1 to 7 (90%)"
    assert str(sc.pairwise_mann_whitney([x, y]).pair(1, 0)) == (
        "pair   difference  U     p  adjusted p\n"
        "-----  ----------  -  ----  ----------\n"
        "1 − 0           3  9  0.10        0.10"
    )


def test_plain_data_keeps_text_and_numbers_as_labels():
    data = sc.dunn({"a": [1, 2], 7: [3, 4], ("c", 1): [5, 6]}).to_dict()
    assert data["labels"] == ["a", 7, "('c', 1)"]
    last = data["comparisons"][-1]
    assert (last["first"], last["second"], last["distribution"]) == (7, "('c', 1)", "Normal(0, 1)")


@pytest.mark.parametrize("procedure", [sc.tukey_hsd, sc.dunn])
def test_records_are_flat(procedure):
    table, file = procedure(UNEVEN), io.StringIO()
    records = table.to_records()
    csv.DictWriter(file, records[0]).writerows(records)
    assert len(file.getvalue().splitlines()) == len(table) == 6
    assert not any(
        isinstance(value, (list, dict)) for record in records for value in record.values()
    )
    assert records[0]["interval_low"] == getattr(table.comparisons[0].interval, "low", None)


@pytest.mark.parametrize("control", [None, "A", "B", "D"])
def test_a_pair_is_seen_from_its_first_group(control):
    table = sc.pairwise_t(UNEVEN, control=control)
    for pair in table:
        back = table.pair(pair.second, pair.first)
        assert table.pair(pair.first, pair.second) is pair
        assert (back.first, back.n1, back.center1) == (pair.second, pair.n2, pair.center2)
        assert (back.statistic, back.interval.low) == (-pair.statistic, -pair.interval.high)


def test_what_a_table_lacks_is_an_error():
    table = sc.dunn(UNEVEN, control="A")
    for call, message in (
        (lambda: table.pair("B", "C"), "control 'A'"),
        (lambda: table.pair("A", "A"), "two different"),
        (lambda: table.pair("A", "Z"), "no group 'Z'"),
        (lambda: table.letters(), "without control"),
    ):
        with pytest.raises(sc.StatsError, match=message):
            call()


def shared(letters):
    pairs = combinations(range(len(letters)), 2)
    return {(i, j) for i, j in pairs if set(letters[i]) & set(letters[j])}


@given(st.integers(2, 9), st.data())
def test_letters_are_shared_exactly_by_like_groups_and_none_is_redundant(k, data):
    alike = data.draw(st.sets(st.sampled_from(list(combinations(range(k), 2)))))
    masks = [sum(1 << j for j in range(k) if (min(i, j), max(i, j)) in alike) for i in range(k)]
    letters = compact_letters(masks)
    assert shared(letters) == alike
    assert letters[0][0] == "a"
    assert all(letters)
    for i, held in enumerate(letters):
        for letter in held:
            fewer = [*letters[:i], held.replace(letter, ""), *letters[i + 1 :]]
            assert shared(fewer) != alike or not fewer[i]


def test_letters_go_past_the_alphabet():
    table = sc.tukey_hsd([[3 * i - 1, 3 * i, 3 * i + 1] for i in range(70)], confidence=None)
    letters = list(table.letters().values())
    assert len(set("".join(letters))) == 69
    assert shared(letters) == {(c.first, c.second) for c in table if c.pvalue_adjusted > 0.05}


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"adjust": "holm"}, True),
        ({"adjust": "bh"}, True),
        ({}, False),
        ({"adjust": "none"}, False),
        ({"adjust": "holm", "confidence": None}, False),
    ],
)
def test_a_table_says_that_its_intervals_are_bonferronis(options, said):
    table = sc.pairwise_t(UNEVEN, **options)
    assert ("by Bonferroni's bound" in " ".join(str(table).split())) == said
    assert ("simultaneous by Bonferroni" in table._repr_html_()) == said
