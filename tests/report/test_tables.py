"""`tables()` gives every kind of report as flat records."""

import csv
import io
import json
import statistics

import pytest
from pinned_pages import CELLS, PAGES, SUITE

import stats_core as sc

from support import close, study

MORE = {
    "categories": lambda: sc.compare_table(
        {"arm": [*"aaaabbbb"], "colour": [*"rrgbggbb"]}, value="colour", method="proportions"
    ),
    "outcomes": lambda: sc.compare_table(
        {"arm": [*"aaaabbbb"], "colour": [*"rrgbggbb"], "y": [1, 2, 4, 3, 7, 9, 8, 5]},
        group="arm",
        outcomes=["y", "colour"],
    ),
}


@pytest.mark.parametrize("case", [*PAGES, *MORE])
def test_the_rows_of_each_table_are_flat_and_alike(case):
    page = {**PAGES, **MORE}[case]()
    tables = page.tables()
    is_of_changes = isinstance(page, sc.ChangeTable)
    assert list(tables) == (
        ["changes"] if is_of_changes else ["groups", "tests", "pairs", "checks"]
    )
    for rows in filter(None, tables.values()):
        assert {type(cell) for row in rows for cell in row.values()} <= {
            str, int, float, bool, type(None)
        }  # fmt: skip
        assert all(list(row) == list(rows[0]) for row in rows)
        csv.DictWriter(io.StringIO(), rows[0]).writerows(rows)
    assert json.loads(json.dumps(tables)) == tables


def test_one_factor():
    groups = SUITE["render"]
    report = sc.compare(groups)
    tables = report.tables()
    assert [(row["label"], row["n"], row["mean"]) for row in tables["groups"]] == [
        (label, 5, close(statistics.mean(values))) for label, values in groups.items()
    ]
    assert [row["letters"] for row in tables["groups"]] == ["a", "a", "b"]
    (test,) = tables["tests"]
    welch = sc.welch_anova(groups)
    assert (test["term"], test["statistic"], test["pvalue"]) == (
        "group",
        welch.statistic,
        welch.pvalue,
    )
    assert (test["df1"], test["df2"]) == welch.df
    assert [row["pvalue"] for row in tables["checks"]] == [check.pvalue for check in report.checks]


def test_each_pair_has_the_direction_in_which_it_is_printed():
    report = sc.compare(SUITE["render"])
    pairs = report.tables()["pairs"]
    assert [(row["first"], row["second"], row["difference"]) for row in pairs] == [
        ("new", "old", close(1)),
        ("old", "alt", close(10)),
        ("new", "alt", close(11)),
    ]
    assert all(f"{row['first']} − {row['second']}" in str(report) for row in pairs)
    assert all(row["interval_low"] < row["difference"] < row["interval_high"] for row in pairs)


def test_a_model_has_a_row_for_each_term_and_each_cell():
    table = {
        "dose": [dose for (dose, _), values in CELLS.items() for _ in values],
        "sex": [sex for (_, sex), values in CELLS.items() for _ in values],
        "y": [value for values in CELLS.values() for value in values],
    }
    tables = sc.compare_table(table, group="dose", factors=["sex"], value="y").tables()
    assert [row["term"] for row in tables["tests"]] == ["dose", "sex", "dose × sex"]
    terms = sc.two_way_anova(CELLS).terms
    assert [row["pvalue"] for row in tables["tests"]] == close([term.pvalue for term in terms])
    assert [(row["df1"], row["df2"]) for row in tables["tests"]] == [(2, 23), (1, 23), (2, 23)]
    cells = {(row["level_dose"], row["level_sex"]): row["n"] for row in tables["groups"]}
    assert cells == {cell: len(values) for cell, values in CELLS.items()}


def test_the_degrees_of_freedom_are_those_that_give_p():
    report = sc.compare_table(
        study(3, weeks=3), group="arm", value="y", factors=["week"], subject="id"
    )
    assert any(term.epsilon < 1 for term in report.omnibus.terms)
    for row in report.tables()["tests"]:
        assert sc.F(row["df1"], row["df2"]).sf(row["statistic"]) == close(row["pvalue"])


def test_rows_from_many_data_sets_name_theirs():
    found = sc.compare_many(SUITE)
    tables = found.tables()
    assert [row["dataset"] for row in tables["pairs"]] == ["parse"] * 3 + ["render"] * 3 + ["save"]
    assert {
        row["dataset"]: row["pvalue_adjusted"] for row in tables["tests"]
    } == found.pvalues_adjusted
    changes = sc.compare_changes(SUITE).tables()["changes"]
    assert [row["dataset"] for row in changes] == ["parse", "parse", "render", "render", "save"]
    assert "dataset" not in sc.compare_changes(SUITE["save"]).tables()["changes"][0]


def test_categories_are_counted():
    first, second = MORE["categories"]().tables()["groups"]
    assert [first[f"count_{colour}"] for colour in "rgb"] == [2, 1, 1]
    assert [second[f"count_{colour}"] for colour in "rgb"] == [0, 2, 2]
