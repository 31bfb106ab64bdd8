"""A sheet holds blocks, and each is judged alone."""

import pytest

from stats_core.reader.table import column_letters, column_position

from reading import notes_of, question, read, values_of

DATA = ["a,b", "5.1,6.3", "4.8,6.1", "5.4,5.9", "5.0,6.6"]
AB = {"a": [5.1, 4.8, 5.4, 5.0], "b": [6.3, 6.1, 5.9, 6.6]}
OTHER = ["c,d", "1.5,2.5", "1.7,2.9", "1.2,2.2"]
ANOVA = [
    "Anova: Single Factor,,",
    ",,",
    "Source,SS,df",
    "Between,2.6,1",
    "Within,0.4,6",
    "Total,3.1,7",
]


def beside(left, right):
    gap = "," * left[0].count(",")
    rows = max(len(left), len(right))
    return [f"{a},,{b}" for a, b in zip(left + [gap] * rows, right + [""] * (rows - len(right)))]


def text(rows):
    return "\n".join(rows)


@pytest.mark.parametrize(
    "rows",
    [
        beside(DATA, ANOVA),
        beside(ANOVA, DATA),
        [*DATA, "", *ANOVA],
        ["Runs,4", "Seed,12", "Gain,3", "Load,9", "", *DATA],
        beside(DATA, ["", "", "check this"]),
    ],
)
def test_results_and_remarks_around_the_data_are_left_out_with_a_note(rows):
    groups = read(text(rows))
    assert values_of(groups) == AB
    assert "left out the cells in" in notes_of(groups)


def test_a_side_block_does_not_hide_a_row_of_means():
    assert values_of(read(text(beside([*DATA, ",", "5.075,6.225"], [",,", ",,", *ANOVA])))) == AB


@pytest.mark.parametrize(
    ("rows", "ranges"),
    [
        ([*OTHER, "", *DATA], ["A6:B10", "A1:B4"]),
        (beside(DATA, OTHER), ["A1:B5", "D1:E4"]),
        ([*DATA, "", "Second run", *OTHER], ["A1:B5", "A7:B11"]),
    ],
)
def test_several_tables_draw_a_question_unless_columns_are_named(rows, ranges):
    error = question(text(rows))
    assert [s.options["cell_range"] for s in error.suggestions[:2]] == ranges
    assert f"{ranges[0]} ('a', 'b')" in str(error)
    assert values_of(read(text(rows), **error.suggestions[0].options)) == AB
    assert values_of(read(text(rows), columns=["a", "b"])) == AB


def test_neighbours_with_the_same_rows_stay_one_table():
    rows = ["Title", *beside(DATA, [*OTHER, "1.9,2.4"])]
    assert read(text(rows)).labels == ("a", "b", "c", "d")


def test_single_columns_with_spacers_stay_one_table():
    assert read("a,,b / 1.5,,3 / 2.5,,4.5 / 2,,").sizes == (3, 2)


def test_a_blank_row_without_a_new_header_splits_nothing():
    assert read("g,v / a,1 / a,2 /  / b,NA / b,4 / b,7").sizes == (2, 2)


def test_a_long_table_beside_a_short_block_is_read_to_its_end():
    rows = ["a,b", *(f"{i * i % 701}.5,{i * i % 503}.25" for i in range(2500))]
    assert read(text(beside(rows, ANOVA))).sizes == (2500, 2500)


def test_a_markdown_table_ends_at_a_blank_line():
    first, second = (
        [f"|{row.replace(',', '|')}|" for row in rows] for rows in (DATA, ["2023,2024", *OTHER[1:]])
    )
    error = question(text([first[0], "|---|---|", *first[1:], "", second[0], "|-|-|", *second[1:]]))
    assert [s.options.get("cell_range") for s in error.suggestions] == ["A1:B6", "A8:B12", None]


def test_column_letters():
    positions = [0, 25, 26, 701, 702, 16383]
    letters = ["A", "Z", "AA", "ZZ", "AAA", "XFD"]
    assert (list(map(column_letters, positions)), list(map(column_position, letters))) == (
        letters,
        positions,
    )
