"""Every form of a table gives the same counts, and says which outcome was yes."""

from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

A, B = [0, 1, 1, 0, 1], [0, 0, 1, 0, 0, 0]
WORDS = {label: [("fail", "pass")[v] for v in sample] for label, sample in (("a", A), ("b", B))}
LEVELS = ["fail", "pass"]


@pytest.mark.parametrize(
    ("table", "success", "yes"),
    [
        ([[3, 2], [1, 5]], None, "column 1"),
        ([[2, 3], [5, 1]], 1, "column 2"),
        ([[0, 2, 3], [0, 5, 1]], 2, "column 3"),
        ({"a": [3.0, Decimal(2)], "b": (1, 5)}, 0, "column 1"),
        ({"a": {False: 2, True: 3}, "b": {True: 1, False: 5}}, None, "True"),
        ({"a": Counter(A), "b": Counter([*B, None])}, None, "1"),
        ({"a": {0: 3, 1: 2}, "b": {0: 1, 1: 5}}, 0, "0"),
        ({label: Counter(sample) for label, sample in WORDS.items()}, "pass", "pass"),
        (WORDS, "pass", "pass"),
        (sc.Groups({"a": A, "b": [*B, None]}), None, "1"),
        (sc.Groups({"a": A, "b": B}), True, "1"),
        (
            sc.Groups([[Decimal("0.1") * v for v in sample] for sample in (A, B)]),
            Decimal("0.1"),
            "0.1",
        ),
        (sc.Groups(WORDS, levels=LEVELS), None, "pass"),
        (sc.Groups(WORDS, levels=LEVELS[::-1]), "pass", "pass"),
        (sc.Groups(WORDS, levels={"fail": 0.25, "pass": 2, "?": None}), None, "pass"),
        (sc.Groups.from_counts({"a": {0: 2, 1: 3}, "b": {0: 5, 1: 1}}), None, "1"),
    ],
)
def test_forms(table, success, yes):
    result = sc.proportions_test(table, success=success)
    assert (result.proportions, result.success) == ((3 / 5, 1 / 6), yes)
    assert f"Counted as success: {yes}" in str(result)
    assert not any("comes first" in note for note in result.notes)


def test_a_row_may_be_an_iterator():
    assert sc.proportions_test({"a": iter([3, 2]), "b": (1, 5)}).proportions == (3 / 5, 1 / 6)


def test_of_two_words_the_first_is_yes_with_a_note():
    result = sc.proportions_test({label: Counter(sample) for label, sample in WORDS.items()})
    assert result.proportions == (2 / 5, 5 / 6)
    assert "Took 'fail' as the success" in result.notes[0]


@pytest.mark.parametrize(
    ("table", "success", "proportion"),
    [
        (sc.Groups([[0, 0], [0]]), None, 0),
        (sc.Groups([[True, True], [True]]), None, 1),
        (sc.Groups([["fail"], ["fail"]], levels=LEVELS), None, 0),
        ([["fail", "fail"], ["fail"]], "pass", 0),
        ([["pass", "pass"], ["pass"]], "pass", 1),
    ],
)
def test_one_outcome_is_not_always_yes(table, success, proportion):
    result = sc.proportions_test(table, success=success)
    assert (result.proportions, result.pvalue) == ((proportion, proportion), 1)


def test_totals_are_not_counted_twice():
    rows = {"a": [3, 2, 5], "b": [1, 5, 6], "All": [4, 7, 11]}
    named = sc.chi_squared_test({k: dict(zip(["x", "y", "All"], row)) for k, row in rows.items()})
    assert (named.n, named.df, sum("adds up" in note for note in named.notes)) == (11, (1,), 2)
    assert "If they are totals" in sc.chi_squared_test(list(rows.values())).notes[0]


@pytest.mark.parametrize("table", [[[1, 0, 1], [0, 1, 1]], [[1, 2, 3, 2] * 3, [3, 3, 1, 2] * 3]])
def test_counts_that_could_be_outcomes_get_a_note(table):
    assert "were read as counts" in sc.chi_squared_test(table).notes[0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([[1, 2], [3]], "Row 1 has 1 counts"),
        ({"a": [1, 2], "b": [3, -4]}, "Row 'b', column 2: the count is -4"),
        ({"a": {"x": 1.5}, "b": {"x": 2}}, "Row 'a', column 'x': the count is 1.5"),
        ([[1, None], [3, 4]], "the count is missing"),
        ([[True, False], [False, False]], "Groups"),
        ([A, A], "Groups"),
        ([A, [*B, None]], "Groups"),
        (list(zip(A, B)), "Groups"),
        (WORDS, "Groups"),
        ([3, 4], "goodness_of_fit"),
        ([[3, 4], {"x": 1}], "Name them in all"),
        ([[3, 4], [0, 0]], "two or more groups"),
        ([[], []], "two or more groups"),
        (sc.Matched([A, A]), "mcnemar"),
        (sc.Groups.from_summaries(dict.fromkeys("ab", sc.Summary(3, 1, 1))), "summaries"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises(sc.DataError, match=message):
        sc.chi_squared_test(table)


@pytest.mark.parametrize(("table", "success"), [(WORDS, "Pass"), ([[3, 2], [1, 5]], True)])
def test_success_must_be_an_outcome(table, success):
    with pytest.raises(sc.StatsError, match="no outcome"):
        sc.proportions_test(table, success=success)


@given(
    st.integers(2, 4).flatmap(
        lambda k: st.lists(
            st.lists(st.integers(0, 4), min_size=k, max_size=k), min_size=2, max_size=5
        )
    )
)
def test_lists_and_tuples_of_counts_are_read_alike(table):
    def outcome(rows):
        try:
            return sc.chi_squared_test(rows)
        except sc.StatsError as error:
            return str(error)

    assert outcome(table) == outcome(tuple(table))
