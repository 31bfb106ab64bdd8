"""The whole wording of each kind of report, as text and for a paper."""

import math

import pytest
from pinned_pages import CELLS, FOLDER, PAGES, SUITE, TEXT_ONLY, runs, wording_of

import stats_core as sc

from support import close


@pytest.mark.parametrize("case", [*PAGES, *TEXT_ONLY])
def test_the_text_and_the_paper(case):
    expected = (FOLDER / f"{case}.txt").read_text(encoding="utf-8")
    assert wording_of(case) == expected


def test_the_bars_of_cells_are_intervals_from_the_error_of_the_model():
    report = PAGES["two-way"]()
    means = [sum(cell) / len(cell) for cell in CELLS.values()]
    error = sum((v - mean) ** 2 for cell, mean in zip(CELLS.values(), means) for v in cell) / 23
    for marks, mean, cell in zip(report._marks, means, CELLS.values()):
        margin = sc.StudentT(23).isf(0.025) * math.sqrt(error / len(cell))
        assert (marks.center, *marks.whiskers) == close((mean, mean - margin, mean + margin))
    between = report.omnibus.terms[0].ss
    assert report.effect_size == close(between / (between + 23 * error))


def test_a_table_holds_what_it_was_asked():
    table = sc.compare_changes(SUITE, control="new", fail_below=0.05)
    assert {row.control for row in table.rows} == {"new"}
    assert (table.fail_above, table.fail_below, table.fail_worse) == (None, 0.05, None)
    assert [(row.name, row.label) for row in table.regressions] == [
        ("parse", "old"),
        ("parse", "alt"),
        ("render", "alt"),
    ]


@pytest.mark.parametrize("center", [112, 88])
def test_fail_worse_takes_the_direction_from_the_unit_in_python_too(center):
    table = {"build": ["old"] * 5 + ["new"] * 5, "time_ms": runs(100) + runs(center)}
    changes = sc.compare_changes(sc.read_groups(table), fail_worse=0.03)
    assert changes.fail_worse == 0.03
    assert changes.rows[0].verdict == ("regression" if center > 100 else "within")
    assert ("higher" if center > 100 else "lower") in str(changes)


def test_outcomes_without_an_order(command):
    files = {"t.csv": "page,cart,search,leave\nold,30,50,20\nnew,45,45,10\n"}
    p = sc.chi_squared_test([[30, 50, 20], [45, 45, 10]]).pvalue
    text = " ".join(command("t.csv --counts", files)[1].split())
    assert "3 categories were taken as having no order. The 2 groups differ significantly" in text
    assert f"p = {p:.3f}" in text
    paper = command("t.csv --counts --paper")[1]
    assert "cart\t30 (30.0%)\t45 (45.0%)" in paper
    assert "The two groups differed significantly in their outcomes, χ²(2, N = 200) = 6.60" in paper
    assert "The groups were compared by Pearson's" in paper
    assert "<h1>Comparison by page</h1>" in command("t.csv --counts --html -")[1]


def test_what_a_figure_of_matched_ranks_is_drawn_from():
    table = {"a": ["1.5", "2.5", "9.5"], "b": ["2.5", "2.5", "1.5"], "c": ["3.5", "4.5", "5.5"]}
    report = sc.compare(sc.read_matched(table), method="ranks")
    assert report._mean_ranks == close((5.5 / 3, 4.5 / 3, 8 / 3))
    assert sorted(report._marks[0].points) == [1.5, 2.5, 9.5]
