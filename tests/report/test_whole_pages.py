"""The whole wording of the reports on changes, on two factors and on many data sets."""

import math
from pathlib import Path

import pytest

import stats_core as sc

from support import close


def runs(center, spread=1):
    return [center + spread * step for step in (-1.5, -1, 0, 0.5, 2)]


SUITE = {
    "parse": {"old": runs(100), "new": runs(112), "alt": runs(100.5)},
    "render": {"old": runs(50, 3), "new": runs(51, 3), "alt": runs(40, 3)},
    "save": {"old": runs(200), "new": runs(199)},
}
CELLS = {
    (dose, sex): runs(center)[: 4 if (dose, sex) == ("low", "M") else 5]
    for dose, base in (("none", 10), ("low", 12), ("high", 16))
    for sex, center in (("F", base), ("M", base + 3))
}
PAGES = {
    "gate": lambda: sc.compare_changes(SUITE, fail_above=0.03),
    "changes": lambda: sc.compare_changes(sc.Matched(SUITE["parse"] | {"new": runs(104, 2)})),
    "two-way": lambda: sc.compare(CELLS, method="two-way"),
    "blocks": lambda: sc.compare(CELLS, method="blocks", control="none"),
    "many": lambda: sc.compare_many(SUITE),
}


def whole(page):
    return f"{page}\n\n{page.to_paper()}\n".replace(sc.__version__, "VERSION")


@pytest.mark.parametrize("case", PAGES)
def test_the_text_and_the_paper(case):
    expected = (Path(__file__).parent / "printed" / f"{case}.txt").read_text(encoding="utf-8")
    assert whole(PAGES[case]()) == expected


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
