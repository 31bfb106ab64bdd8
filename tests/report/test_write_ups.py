"""The sentences of every kind of report give the numbers and directions of its tables."""

import math
import re

import pytest

import stats_core as sc

from support import close, split_plot, study, trial, with_drop_outs

ARMS, VISITS = (
    {"group": "arm"},
    {"group": "arm", "value": "y", "factors": ["week"], "subject": "id"},
)
PATIENTS = [{**row, "days": row["weeks"] + 1} for row in trial(7, n=300)]
KINDS = {
    "means": (PATIENTS, {**ARMS, "value": "weeks"}),
    "control": (PATIENTS, {**ARMS, "value": "weeks", "control": "a"}),
    "geometric": (PATIENTS, {**ARMS, "value": "days", "method": "geometric"}),
    "ranks": (PATIENTS, {**ARMS, "value": "weeks", "method": "ranks"}),
    "proportions": (PATIENTS, {**ARMS, "value": "cured", "method": "proportions"}),
    "clusters": (PATIENTS, {**ARMS, "value": "weeks", "cluster": "age"}),
    "ANCOVA": (PATIENTS, {**ARMS, "value": "weeks", "covariates": ["age"]}),
    "strata": (PATIENTS, {**ARMS, "value": "cured", "success": 1, "blocks": ["site"]}),
    "logistic": (PATIENTS, {**ARMS, "value": "cured", "success": 1, "covariates": ["age"]}),
    "survival": (PATIENTS, {**ARMS, "value": "weeks", "event": "died"}),
    "mixed": (PATIENTS, {**ARMS, "value": "weeks", "cluster": "age", "mixed": True}),
    "matched": (
        [{**row, "arm": "abc"[row["week"]]} for row in study(1, weeks=3)],
        {**ARMS, "value": "y", "subject": "id"},
    ),
}
NUMBER, P = r"(−?[\d,]*\.?\d+)", r"p ([<=>] \.\d+)"


def agrees(text, value):
    """Tell whether the text is the value, rounded to its own decimals."""
    decimals = len(text.partition(".")[2])
    return abs(float(text.replace("−", "-").replace(",", "")) - value) <= 0.5001 * 10**-decimals


def p_agrees(text, p):
    return {"< .001": p < 0.001, "> .999": p > 0.999}.get(text) or agrees(text[2:], p)


def shown(report, row):
    """Return a pair's estimate and limits, in the unit of the sentences."""
    if report.posthoc.center == "proportion":
        return [100 * row[key] for key in ("difference", "interval_low", "interval_high")]
    if "ratio" in row:
        return [row[key] for key in ("ratio", "ratio_low", "ratio_high")]
    return [row[key] for key in ("difference", "interval_low", "interval_high")]


def said(report):
    return " ".join(str(report).split())


@pytest.mark.parametrize("kind", KINDS)
def test_the_sentences_agree_with_the_tables(kind):
    rows, design = KINDS[kind]
    report = sc.compare_table(rows, **design)
    pairs = {(row["first"], row["second"]): row for row in report.tables()["pairs"]}
    pattern = rf"for (\w) [−/] (\w) was {NUMBER}[a-z ]*, {P}(?:, 95% CI \[{NUMBER}, {NUMBER}\])?"
    sentences = re.findall(pattern, report.to_paper())
    assert [sentence[:2] for sentence in sentences] == list(pairs)
    for first, second, estimate, p, *limits in sentences:
        row = pairs[first, second]
        assert p_agrees(p, row["pvalue_adjusted"])
        assert all(map(agrees, filter(None, [estimate, *limits]), shown(report, row)))
    clauses = re.findall(
        rf"(\w)(?:'s [a-z ]+ is| ranks) {NUMBER}?[a-z ]*?(higher than|lower than|times) (\w)\b",
        said(report),
    )
    assert clauses
    for first, size, relation, second in clauses:
        row = pairs[first, second]
        assert not size or agrees(size, shown(report, row)[0])
        assert relation == "times" or (relation == "higher than") == (row["difference"] > 0)
    overall = re.search(r"significant.*?p ([<=>] \.\d+)", report.to_paper())[1]
    assert p_agrees(overall, report.tables()["tests"][0]["pvalue"])


def test_the_sentences_on_categories_agree_with_the_tables():
    rows = [
        {**row, "site": "w" if row["arm"] == "c" and row["age"] < 42 else row["site"]}
        for row in PATIENTS
    ]
    report = sc.compare_table(rows, **ARMS, value="site", method="proportions")
    pairs = {(row["first"], row["second"]): row for row in report.tables()["pairs"]}
    sentences = re.findall(r"comparison of (\w) with (\w) gave p ([<=>] \.\d+)", report.to_paper())
    assert len(sentences) == 3 and any(
        0.002 < row["pvalue_adjusted"] < 0.9 for row in pairs.values()
    )
    assert all(p_agrees(p, pairs[a, b]["pvalue_adjusted"]) for a, b, p in sentences)
    groups = {row["label"]: row for row in report.tables()["groups"]}
    clauses = re.findall(
        rf"(\w), between (\w) and (\w) \({NUMBER}% against {NUMBER}%\)", said(report)
    )
    assert clauses
    for site, *labels, first, second in clauses:
        percents = [100 * groups[label][f"count_{site}"] / groups[label]["n"] for label in labels]
        assert agrees(first, percents[0]) and agrees(second, percents[1])


def test_the_sentences_on_changes_agree_with_the_table():
    table = sc.compare_table(PATIENTS, **ARMS, value="days", relative=True, method="geometric")
    group = rf"(\w) \(geometric mean {NUMBER}.*?"
    pattern = rf"from {group} to {group} was \+?{NUMBER}%, {P}"
    sentences = re.findall(pattern, table.to_paper())
    assert len(sentences) == 2 and "Welch's t test on the logarithms" in table.to_paper()
    for (control, before, label, after, change, p), row in zip(sentences, table.rows):
        assert (control, label) == (row.control, row.label) and p_agrees(p, row.pvalue_adjusted)
        assert all(
            map(
                agrees,
                (before, after, change),
                (row.center_control, row.center, 100 * row.ratio - 100),
            )
        )


def test_several_outcomes_keep_one_direction_and_all_are_named():
    rows = [{**row, "fewer": 99 - row["days"]} for row in PATIENTS if row["arm"] != "b"]
    reports = sc.compare_table(rows, **ARMS, outcomes=["days", "fewer"])
    (first, up), (second, down) = re.findall(rf"for (\w − \w) was {NUMBER}", reports.to_paper())
    differences = [row["difference"] for row in reports.tables()["pairs"]]
    assert first == second and agrees(up, differences[0]) and agrees(down, -differences[0])
    changes = sc.compare_table(rows, **ARMS, outcomes=["days", "fewer"], relative=True)
    assert "'days', 'fewer' by 'arm'" in changes.source


@pytest.mark.parametrize("method", ["means", "geometric"])
def test_every_factor_is_reported_with_its_pairs(method):
    design = {"value": "y", "blocks": ["field"], "cluster": "plot", "method": method}
    report = sc.compare_table(split_plot(6), group="water", factors=["seed"], **design)
    swapped = sc.compare_table(split_plot(6), group="seed", factors=["water"], **design)
    for ours, theirs in zip(report.factor_pairs["seed"], swapped.posthoc):
        assert [ours.pvalue_adjusted, ours.center1, *ours.interval] == close(
            [theirs.pvalue_adjusted, theirs.center1, *theirs.interval], 1e-6
        )
    assert "The 3 levels of seed differ significantly" in said(report).partition("source")[0]
    paper = report.to_paper()
    assert (
        "Among the levels of seed" in paper and "For seed, pairs were compared by Tukey's" in paper
    )
    assert "The two marginal means were compared by a t test" in paper


def test_a_paper_says_what_was_done_to_the_data():
    rows = with_drop_outs(study(1, weeks=3), 1)
    dropped = len({row["id"] for row in rows}) - sum(row["week"] == 2 for row in rows)
    methods = sc.compare_table(rows, **VISITS).to_paper().partition("References")[0]
    assert dropped > 9 and f"{dropped} subjects were excluded" in methods
    averaged = sc.compare_table(rows, **ARMS, value="y", average_by="id", exclude={"site": "north"})
    assert (
        "The rows in which site was north were excluded. The replicates of each id were averaged"
        in averaged.to_paper()
    )
    scores = sc.compare_table(PATIENTS, **ARMS, value="site", levels=[*"wxyz"], method="means")
    assert "The levels w, x, y, and z were analysed as numeric scores" in scores.to_paper()
    several = sc.compare_table(PATIENTS, **ARMS, outcomes=["weeks", "days"], covariates=["age"])
    assert "aNCOVA" not in several.to_paper() + str(several)


@pytest.mark.parametrize("mixed", [False, True])
def test_visits_are_printed_in_order_though_the_first_subject_missed_one(mixed):
    rows = study(1, weeks=4)
    report = sc.compare_table([rows[0], *rows[2:]], **VISITS, mixed=mixed)
    assert [str(group.label[1]) for group in report.summaries[:4]] == [*"0231"]
    assert re.findall(r"(?m)^a +(\d) +\d", str(report)) == [*"0123"]
    assert re.findall(r"Pairs at week = (\d)", str(report)) == [*"0123"]


def test_an_equivalence_test_states_its_margin_and_conclusion():
    x, y = [10, 11, 12, 11], [10, 12, 11, 11.2]
    assert (
        "x was shown to be equivalent to y within the margin of −2 to 2"
        in sc.equivalence_test(x, y, margin=2).to_paper()
    )
    assert "x was not shown to be equivalent" in sc.equivalence_test(x, y, margin=0.2).to_paper()
    assert (
        "non-inferior to y, with a difference above the margin of −2"
        in sc.equivalence_test(x, y, margin=(-2, math.inf)).to_paper()
    )


def test_a_linear_contrast_is_a_trend_and_a_geometric_ratio_has_its_means():
    doses = {"none": [1, 2, 3], "low": [2, 3, 5], "high": [5, 6, 7]}
    assert "linear trend over none, low, high" in sc.contrast(doses, "linear").to_paper()
    assert "trend" not in sc.contrast(doses, [-2, 1, 1]).to_paper()
    paper = sc.ratio_test([2, 8, 32], [1, 4, 16], method="geometric").to_paper()
    assert (
        "were 8.00 for x and 4.00 for y, and the test was Welch's t test on the logarithms" in paper
    )


def test_a_cell_that_looks_like_a_formula_stays_text():
    names = {"w": "=1+1", "x": "@SUM(A1)", "y": "-cmd|x", "z": "-2"}
    rows = [{"arm": f"={row['arm']}", "=kind": names[row["site"]]} for row in PATIENTS]
    report = sc.compare_table(rows, **ARMS, outcomes=["=kind"])
    cells = [cell.strip() for cell in re.split("[\t\n]", report.to_paper())]
    assert (
        "'=kind" in cells
        and "-2" in cells
        and not [c for c in cells if c.startswith(("=", "@", "-c"))]
    )
    assert not re.search(r"<t[dh][^>]*>\s*[=@]", report.to_html())
