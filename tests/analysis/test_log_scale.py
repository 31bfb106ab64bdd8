"""`method="geometric"` is the analysis of means on the logarithms, transformed back."""

import math
import pickle
import re
import statistics
from fractions import Fraction

import pytest

import stats_core as sc

from support import close, study, with_drop_outs

ROWS = [{**row, "y": round(math.exp(row["y"] / 15), 2)} for row in study(1, weeks=3)]
FIRST_WEEK, WITH_DROP_OUTS = ROWS[::3], with_drop_outs(ROWS, 1)
OVER_TIME = {"group": "arm", "factors": ["week"], "subject": "id"}
DESIGNS = {
    "groups": (FIRST_WEEK, {"group": "arm"}),
    "two groups": (FIRST_WEEK, {"group": "sex"}),
    "named tests": (FIRST_WEEK, {"group": "arm", "test": "fisher_anova", "posthoc": "tukey_hsd"}),
    "control": (FIRST_WEEK, {"group": "arm", "control": "c"}),
    "matched": (WITH_DROP_OUTS, {"group": "week", "subject": "id"}),
    "clusters": (ROWS, {"group": "arm", "cluster": "id"}),
    "matched in clusters": (ROWS, {"group": "week", "subject": "id", "cluster": "age"}),
    "two-way": (FIRST_WEEK, {"group": "arm", "factors": ["sex"]}),
    "blocks": (FIRST_WEEK, {"group": "arm", "blocks": ["site"]}),
    "ancova": (FIRST_WEEK, {"group": "arm", "covariates": ["before"]}),
    "over time": (ROWS, {**OVER_TIME, "covariates": ["before"]}),
    "drop-outs": (WITH_DROP_OUTS, {**OVER_TIME, "mixed": True}),
    "random intercept": (WITH_DROP_OUTS, {"group": "arm", "blocks": ["week"], "cluster": "id"}),
}
GROUPS = {"a": [1, 2, 4, 8], "b": [20, 40, 80, 160]}


def logged(rows):
    return [{**row, "y": math.log(row["y"])} for row in rows]


@pytest.mark.parametrize("design", DESIGNS)
def test_every_design_gives_the_tests_of_the_logs_and_their_ratios(design):
    rows, roles = DESIGNS[design]
    report = sc.compare_table(rows, value="y", method="geometric", **roles)
    of_logs, plain = (sc.compare_table(r, value="y", **roles) for r in (logged(rows), rows))
    assert report.omnibus.pvalue == close(of_logs.omnibus.pvalue, 1e-9)
    assert report.omnibus.pvalue != close(plain.omnibus.pvalue, 1e-3)
    assert (report.summaries, report.letters) == (plain.summaries, of_logs.letters)
    tables = [[r.posthoc, *getattr(r, "simple_effects", {}).values()] for r in (report, of_logs)]
    for table, expected in zip(*tables):
        assert table.center == "geometric mean"
        for pair, logs in zip(table, expected):
            found = [pair.center1, pair.center2, pair.ratio.estimate, *pair.ratio.interval]
            figures = [logs.center1, logs.center2, logs.difference, *logs.interval]
            assert found == close(list(map(math.exp, figures)), 1e-8)
            assert pair.pvalue_adjusted == close(logs.pvalue_adjusted, 1e-7)
            assert logs.ratio is None
    text, paper = " ".join(str(report).split()), report.to_paper()
    assert "in geometric mean y" in text
    assert "mean difference" not in text
    assert ("geometric means of y were" in paper, "difference in" in paper) == (True, False)
    for panel in ("groups", "differences"):
        assert "(log scale)" in report.to_svg(panel=panel)
    assert str(pickle.loads(pickle.dumps(report))) == str(report)


def test_a_fold_change_reads_in_both_directions():
    report = sc.compare(GROUPS, method="geometric")
    pair, expected = (
        report.posthoc.pair("b", "a"),
        sc.geometric_mean_ratio(GROUPS["b"], GROUPS["a"]),
    )
    assert (pair.ratio.estimate, *pair.ratio.interval) == close((20, *expected.interval), 1e-9)
    assert (pair.ratio.labels, pair.ratio.n) == (("b", "a"), 8)
    assert pair.center2 == close(statistics.geometric_mean(GROUPS["a"]))
    assert "b's geometric mean is 20.0 times a's" in str(report)
    assert "a's geometric mean is 0.05" in str(sc.compare(GROUPS, method="geometric", control="b"))
    (record,) = report.tables()["pairs"]
    assert (record["ratio"], record["ratio_low"]) == close((20, expected.interval.low), 1e-9)
    assert "ratio" not in sc.compare(GROUPS).tables()["pairs"][0]
    assert report.to_dict()["posthoc"]["comparisons"][0]["ratio"]["estimate"] == close(0.05)


@pytest.mark.parametrize("unit", [Fraction(1, 7), 2.0**-1000, 10**400])
def test_the_unit_changes_no_ratio(unit):
    scaled = {label: [value * unit for value in values] for label, values in GROUPS.items()}
    found, expected = (sc.compare(each, method="geometric") for each in (scaled, GROUPS))
    assert found.omnibus.pvalue == close(expected.omnibus.pvalue, 1e-9)
    assert found.posthoc.pair("b", "a").ratio.estimate == close(20, 1e-9)
    assert found.to_html()


@pytest.mark.parametrize("values", [GROUPS, {"a": [21, 22, 24], "b": [25, 27, 28]}])
@pytest.mark.parametrize("holder", [sc.Groups, sc.Matched])
def test_the_ticks_of_the_axis_lie_by_their_logarithms(values, holder):
    figure = sc.compare(holder(values), method="geometric").to_svg(panel="groups")
    along = "y" if holder is sc.Matched else "x"
    ticks = re.findall(rf'<text [^>]*?\b{along}="([\d.]+)"[^>]*>([\d.]+)<', figure)
    (first, low), *others = ((float(place), math.log(float(label))) for place, label in ticks)
    slopes = [(place - first) / (log - low) for place, log in others]
    assert len(slopes) >= 2
    assert slopes == close([slopes[0]] * len(slopes), 0.01)


def test_many_outcomes_show_their_geometric_means():
    reports = sc.compare_table(FIRST_WEEK, group="sex", outcomes=["y", "age"], method="geometric")
    women = statistics.geometric_mean(row["age"] for row in FIRST_WEEK if row["sex"] == "F")
    assert f"{women:.1f}" in str(reports)
    assert "given as geometric mean" in " ".join(str(reports).split())
    assert "natural logarithms" in reports.to_paper()


def test_a_percent_change_of_geometric_means_allows_for_clusters():
    roles = {"group": "sex", "value": "y", "cluster": "id", "method": "geometric"}
    (row,) = sc.compare_table(ROWS, **roles, relative=True).rows
    pair = sc.compare_table(ROWS, **roles).posthoc.pair("M", "F")
    assert (row.ratio, *row.interval, row.pvalue) == close(
        (pair.ratio.estimate, *pair.ratio.interval, pair.pvalue), 1e-9
    )


def test_the_advice_to_take_logarithms_names_the_option_where_it_can_work():
    def notes(rows, **options):
        roles = {"group": "arm", "value": "y", "covariates": ["age"]}
        return " ".join(sc.compare_table(rows, **roles, **options).notes)

    uneven = [{**r, "y": r["y"] ** (4 if r["arm"] == "a" else 1)} for r in FIRST_WEEK[4:]]
    assert 'even them out. For that, give method="geometric".' in notes(uneven)
    for text in (notes(uneven, method="geometric"), notes([{**r, "y": -r["y"]} for r in uneven])):
        assert ("vary more in some groups" in text, "Taking logarithms" in text) == (True, False)


@pytest.mark.parametrize("design", ["groups", "matched", "clusters", "two-way", "drop-outs"])
@pytest.mark.parametrize("value", [0, -1.5])
def test_a_value_that_is_not_positive_is_an_error(design, value):
    rows, roles = DESIGNS[design]
    rows = [
        {**row, "y": value} if row["id"] == rows[-1]["id"] or i == 0 else row
        for i, row in enumerate(rows)
    ]
    with pytest.raises(sc.DataError, match=f"needs positive values, and group .* holds {value}"):
        sc.compare_table(rows, value="y", method="geometric", **roles)


def test_what_has_no_logarithms_is_refused():
    with pytest.raises(sc.DataError, match="ratio of scores"):
        sc.compare(sc.Groups({"a": "xyx", "b": "yzz"}, levels=[*"xyz"]), method="geometric")
    with pytest.raises(sc.DataError, match="needs the values themselves"):
        sc.compare(sc.Groups.from_summaries([sc.Summary(5, 3, 1)] * 2), method="geometric")
