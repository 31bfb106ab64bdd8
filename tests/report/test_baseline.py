"""The table of several outcomes of any type."""

import io
import json
import pickle
import re
import statistics
from xml.etree import ElementTree

import mpmath
import pytest

import stats_core as sc

from support import close, trial

TRIAL = """\
id,age,arm,sex,stage,pain,site
p1,41,old,F,1,mild,x
p2,52,old,M,2,none,x
p3,67,old,F,3,severe,y
p4,58,old,,1,mild,y
p5,,old,F,1,none,x
p6,33,new,M,2,mild,y
p7,47,new,M,2,mild,x
p8,39,new,F,3,severe,y
p9,45,new,M,3,severe,x
"""
OLD, NEW = [41, 52, 67, 58], [33, 47, 39, 45]


@pytest.fixture
def run(command):
    return lambda flags: command(f"t.csv --group arm {flags}", {"t.csv": TRIAL})[1]


def rows_of(text):
    return [re.split(r" {2,}", line.replace("\u00a0", "").strip()) for line in text.splitlines()]


def test_each_type_has_its_row_and_percentages_are_of_the_values_present(run):
    text = run("--outcomes age:stage --categorical stage --adjust none")
    rows = rows_of(text)
    assert ["old (n = 5)", "new (n = 4)", "p"] in rows
    cells = [f"{statistics.mean(x):.1f} ({statistics.stdev(x):.1f})" for x in (OLD, NEW)]
    age = rows.index(["age", *cells, f"{sc.welch_t_test(OLD, NEW).pvalue:.2g}"])
    assert rows[age + 1] == rows[age + 5] == ["(missing)", "1", "0"]
    assert rows[age + 3] == ["F", "3 (75.0%)", "1 (25.0%)"]
    assert ["2", "1 (20.0%)", "2 (50.0%)"] in rows
    footer = "Tests: Welch's t test for age; Fisher's exact test for sex and stage."
    assert footer in " ".join(text.split())


def test_the_method_is_for_the_numbers_and_the_levels_for_their_words(run):
    flags = "--outcomes age,sex,pain --levels none,mild,severe"
    for method, of_age in (("", "Welch"), ("--method ranks", "Krusk")):
        reports = json.loads(run(f"{flags} {method} --json"))["reports"]
        tests = [report["omnibus"]["test"][:5] for report in reports.values()]
        assert tests == [of_age, "Fishe", "Krusk"]
    rows = rows_of(run(f"{flags} --method ranks"))
    q1, median, q3 = statistics.quantiles(NEW, n=4, method="inclusive")
    assert any(row[0] == "age" and row[2] == f"{median:.1f} ({q1:.1f} to {q3:.1f})" for row in rows)
    assert [row[0] for row in rows if row[0] in ("none", "mild", "severe")] == [
        "none",
        "mild",
        "severe",
    ]


def test_a_success_is_for_the_columns_that_hold_it(run):
    rows = rows_of(run("--outcomes age,sex,pain --success F"))
    assert ["sex: F", "3 (75.0%)", "1 (25.0%)"] in [row[:3] for row in rows]
    assert ["severe", "1 (20.0%)", "2 (50.0%)"] in rows


@pytest.mark.parametrize(
    ("flags", "names"),
    [
        ("--outcomes AGE:stage", ["age", "sex", "stage"]),
        ("--outcomes stage:age,site", ["age", "sex", "stage", "site"]),
        ("--outcomes pain:site --where site=x", ["pain"]),
    ],
)
def test_a_span_follows_the_table_and_passes_over_other_roles(run, flags, names):
    assert list(json.loads(run(f"{flags} --json"))["reports"]) == names


def test_a_column_with_a_colon_in_its_name_wins_over_a_span(command):
    files = {"t.csv": "g,a,b,a:b\nx,1,2,3\nx,2,3,5\ny,4,4,8\ny,7,6,9\n"}
    found = json.loads(command("t.csv --group g --outcomes a:b --json", files)[1])
    assert list(found["reports"]) == ["a:b"]


def test_each_level_of_by_has_its_own_table(run):
    text = run("--outcomes age,sex --by site")
    assert re.findall(r"old \(n = (\d)\) +new \(n = (\d)\)", text) == [("3", "2"), ("2", "2")]


def test_python_gives_the_same_table(run):
    roles = {"group": "arm", "outcomes": ["age", "stage", "pain"], "categorical": ["stage"]}
    printed = run("--outcomes age,stage,pain --categorical stage --method ranks")
    table = printed.partition("Note:")[0]  # the notes spell their advice differently
    assert str(sc.compare_table(io.StringIO(TRIAL), method="ranks", **roles)).startswith(table)
    found = sc.compare_many(sc.read_many(io.StringIO(TRIAL), **roles), method="ranks")
    assert str(found).startswith(table)
    assert found.reports["stage"].omnibus.pvalue == close(
        sc.fisher_exact_test([[3, 1, 1], [0, 2, 2]]).pvalue
    )


def test_it_pastes_as_a_table(run):
    (table,) = re.findall(r"(?s)<table.*</table>", run("--outcomes age:stage --html -"))
    assert ElementTree.fromstring(table).get("class") == "whole"
    assert "\n\u00a0\u00a0F\t3 (75.0%)\t1 (25.0%)\t" in run("--outcomes age:stage --paper")


def test_the_figure_is_a_grid_whose_panels_name_their_own_variables(run):
    picture = ElementTree.fromstring(run("--outcomes age:pain --value-label Score --svg -"))
    panels = picture.findall("{*}g")
    corners = [re.findall(r"\d+", panel.get("transform")) for panel in panels]
    assert [len(set(side)) for side in zip(*corners)] == [2, 2]
    for panel, name in zip(panels, ("age", "sex", "stage", "pain")):
        assert sum(text.text.startswith(name) for text in panel.findall("{*}text")) == 2


def test_zeros_and_ones_among_measurements_are_advised_to_be_marked_as_categories(command):
    rows = "".join(f"{'ab'[i % 2]},{40 + i * i % 17}.5,{i % 3 // 2}\n" for i in range(30))
    output = command("t.csv --group arm --outcomes age,died", {"t.csv": f"arm,age,died\n{rows}"})[1]
    assert "proportions of 1, use --categorical." in " ".join(output.split())


def test_a_paper_calls_no_p_adjusted_that_is_not(run):
    assert "adjusted p =" in run("--outcomes age,sex --paper")
    assert "adjusted p =" not in run("--outcomes age,sex --paper --adjust none")


PATIENTS = [
    {**row, "age": None if i < 3 else row["age"]} for i, row in enumerate(trial(3, arms="ab"))
]


def described(rows=PATIENTS, outcomes=("age", "sex", "site"), **options):
    return sc.compare_table(rows, group="arm", outcomes=outcomes, tests=False, **options)


def test_a_table_without_tests_has_all_cases_and_no_verdict():
    table = described(medians=["age"])
    ages = [row["age"] for row in PATIENTS[3:]]
    age, text = table.outcomes["age"], " ".join(str(table).split())
    assert (age.overall.n, age.overall.median) == (147, statistics.median(ages))
    assert text.index("overall (n = 150)") < text.index("SMD") and "(missing) 3" in text
    assert "median (IQR)" in text and not re.search(r"significant|\bp\b", text + table.to_paper())
    overall = [row for row in table.tables()["groups"] if row["label"] is None]
    assert [row["n"] for row in overall] == [147, 150, 150]
    assert pickle.loads(pickle.dumps(table)).to_html() == table.to_html()


def test_the_smd_of_numbers_and_of_categories():
    outcomes = described().outcomes
    a, b = ([row for row in PATIENTS if row["arm"] == arm] for arm in "ab")
    x, y = ([row["age"] for row in rows if row["age"]] for rows in (a, b))
    spread = ((statistics.variance(x) + statistics.variance(y)) / 2) ** 0.5
    assert outcomes["age"].smd == close(abs(statistics.mean(x) - statistics.mean(y)) / spread)
    # Yang and Dalton's own form inverts the mean covariance of all categories but one.
    p, q = (
        mpmath.matrix([sum(r["site"] == s for r in rows) / len(rows) for s in "xyz"])
        for rows in (a, b)
    )
    covariance = (mpmath.diag(p) - p * p.T + mpmath.diag(q) - q * q.T) / 2
    assert outcomes["site"].smd == close(
        float(((p - q).T * covariance**-1 * (p - q))[0] ** 0.5), 1e-9
    )


def test_the_smd_is_the_largest_of_the_pairs_and_infinite_without_overlap():
    rows = [{**row, "own": row["arm"] + "x"} for row in trial(3)]
    outcomes = described(rows, ["weeks", "own"]).outcomes
    pairs = [
        described(rows, ["weeks"], exclude={"arm": arm}).outcomes["weeks"].smd for arm in "abc"
    ]
    assert (outcomes["weeks"].smd, outcomes["own"].smd) == (close(max(pairs)), float("inf"))


def test_medians_are_compared_by_ranks():
    reports = sc.compare_table(
        PATIENTS, group="arm", outcomes=["age", "weeks"], medians=["WEEKS"]
    ).reports
    assert [report.posthoc.center for report in reports.values()] == ["mean", "mean rank"]
    with pytest.raises(sc.StatsError, match="'cured' is none"):
        sc.compare_table(PATIENTS, group="arm", outcomes=["age"], medians=["cured"])


@pytest.mark.parametrize(
    "option", [{"blocks": ["site"]}, {"relative": True}, {"control": "a"}], ids=str
)
def test_a_table_without_tests_refuses_what_only_a_test_could_use(option):
    with pytest.raises(sc.StatsError, match="cannot go together"):
        described(outcomes=["age"], **option)


def test_a_constant_arm_keeps_its_row_without_a_test():
    rows = [{**row, "cured": 0 if row["arm"] == "a" else row["cured"]} for row in trial(3)]
    reports = sc.compare_table(rows, group="arm", outcomes=["cured", "age"])
    assert (list(reports.reports), list(reports.untested)) == (["age"], ["cured"])
    assert re.search(r"(?m)^cured .*0\.000 \(0\.000\).*\nage ", str(reports))
    assert "No test for 'cured'" in reports.notes[0] and "\ncured\t" in reports.to_paper()
