"""The report on covariates, blocks and repeated measures, and the tables that it is read from."""

import json
import math
import pickle
from xml.dom.minidom import parseString

import pytest

import stats_core as sc

from support import VISITS, as_csv, assert_sound, close, offered_commands, study

ROWS, ONCE = study(3, weeks=3), study(3)
MIXED = {"group": "arm", "value": "y", "factors": ["week"], "subject": "id"}
LONG = "t.csv --group arm --value y"


def column(name, rows=ROWS):
    return [row[name] for row in rows]


def mixed_anova(rows=ROWS, **options):
    factors = {name: column(name, rows) for name in ("arm", "week")}
    return sc.factorial_anova(column("y", rows), factors, subjects=column("id", rows), **options)


def pvalues(command, line, files=None):
    status, output, errors = command(f"{line} --json", files)
    assert status == 0, errors
    return sorted(term["pvalue"] for term in json.loads(output)["omnibus"]["terms"])


def said(output):
    return " ".join(output.split())


def wide(rows=ROWS):
    return [
        {**visits[0], **{f"w{row['week']}": row["y"] for row in visits}}
        for visits in zip(rows[::3], rows[1::3], rows[2::3])
    ]


LAYOUTS = {
    f"{LONG} --factor week --subject id": {"t.csv": as_csv(ROWS)},
    "t.csv --group week --value y --factor arm --subject id": {"t.csv": as_csv(ROWS[::-1])},
    "t.csv --columns w0,w1,w2 --paired --factor arm": {"t.csv": as_csv(wide())},
    "t.csv --columns w0,w1,w2 --subject id --factor arm": {"t.csv": as_csv(wide())},
    "a.csv b.csv c.csv --value y --factor week --subject id": {
        f"{arm}.csv": as_csv([row for row in ROWS if row["arm"] == arm]) for arm in "abc"
    },
    "0.csv 1.csv 2.csv --value y --factor arm --paired": {
        f"{week}.csv": as_csv(ROWS[week::3], ["arm", "before", "y"]) for week in range(3)
    },
    f"{LONG} --factor week --subject id --average-by id": {
        "t.csv": as_csv(
            [
                {**r, "y": r["y"] + d, "before": r["before"] + d * i}
                for i, r in enumerate(ROWS)
                for d in (-0.5, 0.5)
            ]
        )
    },
}


@pytest.mark.parametrize("line", LAYOUTS)
def test_every_layout_gives_the_same_model(command, line):
    expected = mixed_anova(covariates={"before": column("before")})
    found = pvalues(command, f"{line} --covariate before", LAYOUTS[line])
    assert found == close(sorted(term.pvalue for term in expected.terms))


def test_a_repeated_factor_or_block_is_kept(command):
    named = {name: column(name, ONCE) for name in ("arm", "sex", "site", "day")}
    for flags, factors, blocks in [
        ("--factor sex --factor site", ["arm", "sex", "site"], []),
        ("--block site --block day", ["arm"], ["site", "day"]),
    ]:
        expected = sc.factorial_anova(
            column("y", ONCE), {n: named[n] for n in factors}, blocks={n: named[n] for n in blocks}
        )
        found = pvalues(command, f"{LONG} {flags}", {"t.csv": as_csv(ONCE)})
        assert found == close(sorted(term.pvalue for term in expected.terms))


def test_the_order_of_groups_and_the_scores_of_levels(command):
    rows = [{**row, "y": "lmh"[row["y"] // 20 % 3]} for row in ONCE]
    line = f"{LONG} --covariate age --order c,a --levels l,m,h --method means --json"
    report = json.loads(command(line, {"t.csv": as_csv(rows)})[1])
    kept = [row for row in rows if row["arm"] != "b"]
    scores = ["lmh".index(word) for word in column("y", kept)]
    expected = sc.factorial_anova(
        scores, {"g": column("arm", kept)}, covariates={"x": column("age", kept)}
    )
    assert report["omnibus"]["pvalue"] == close(expected.pvalue)
    assert report["posthoc"]["labels"] == ["c", "a"]
    assert "Left out 'b', as not among" in " ".join(report["notes"])


def test_ids_that_restart_are_pointed_out_and_can_be_stated(command):
    firsts = {arm: column("arm").index(arm) for arm in "abc"}
    rows = [{**row, "id": (i - firsts[row["arm"]]) // 3} for i, row in enumerate(ROWS)]
    opening = command(f"{LONG} --factor week --subject id", {"t.csv": as_csv(rows)})[1].split(
        "\n\n"
    )[0]
    assert "Between subjects: no factor. Within subjects: 3 levels of arm crossed" in said(opening)
    assert "give --subject id,arm." in said(opening)
    found = pvalues(command, f"{LONG} --factor week --subject id,arm")
    assert found == close(sorted(term.pvalue for term in mixed_anova().terms))


def test_a_subject_twice_in_a_cell_leads_to_the_missing_factor(command):
    status, _, errors = command(f"{LONG} --subject id", {"t.csv": as_csv(ROWS)})
    averaged, *_ = offers = offered_commands(errors)
    assert (status, averaged[-2:]) == (1, ["--average-by", "id"])
    assert ["--factor", "week"] in [offer[-2:] for offer in offers]


def test_a_report_is_its_parts():
    report, anova = sc.compare_table(ROWS, **MIXED, control="a"), mixed_anova()
    assert report.omnibus.terms == anova.terms
    assert report.posthoc.comparisons == anova.pairwise("arm", control="a").comparisons
    assert anova.terms[2].pvalue < 0.05
    assert {name: table.comparisons for name, table in report.simple_effects.items()} == {
        f"week = {week}": anova.pairwise("arm", at={"week": week}, control="a").comparisons
        for week in range(3)
    }
    assert report.to_markdown().split("**")[1].startswith("The effect of arm depends on week")
    assert sc.compare_table(ROWS, **MIXED, alpha=anova.terms[2].pvalue / 2).simple_effects == {}


@pytest.mark.parametrize(
    ("design", "figure"),
    [
        ({"covariates": ["before", "age"]}, "Values against before"),
        ({"covariates": ["before"], "factors": ["sex"], "blocks": ["site"]}, "Values against"),
        ({"blocks": ["site", "day"]}, "Adjusted means"),
        ({"factors": ["sex", "site"]}, "sex F, site north"),
        ({"factors": ["week"], "subject": "id"}, ">arm c<"),
        ({"factors": ["week", "sex"], "subject": "id", "blocks": ["site"]}, "arm c, sex M"),
        ({"group": "week", "covariates": ["before"], "subject": "id"}, "all subjects"),
    ],
)
def test_every_design_is_printed_drawn_and_stored(design, figure):
    rows = ROWS if "subject" in design else ONCE
    report = sc.compare_table(rows, **{"group": "arm", "value": "y", **design})
    assert figure in report.to_svg()
    parseString(report.to_svg())
    stored = pickle.loads(pickle.dumps(report))
    assert (stored.to_html(), stored.to_paper()) == (report.to_html(), report.to_paper())
    assert ("before the treatment" in str(report.notes)) >= ("covariates" in design)
    assert_sound(report)


def test_the_checks_are_on_the_residuals():
    rows = [row for row in ONCE if row["arm"] != "c"]
    report = sc.compare_table(rows, group="arm", value="y", covariates=["before"])
    groups = [[(r["before"], r["y"]) for r in rows if r["arm"] == arm] for arm in "ab"]
    centered = [
        [[value - sum(values) / len(values) for value in values] for values in zip(*group)]
        for group in groups
    ]
    xy, xx = ([sum(a * b for a, b in zip(g[0], g[i])) for g in centered] for i in (1, 0))
    slope = sum(xy) / sum(xx)
    residuals = [[y - slope * x for x, y in zip(*group)] for group in centered]
    gain = sum(p * p / q for p, q in zip(xy, xx)) - slope * sum(xy)
    df = len(rows) - 4
    slopes = sc.F(1, df).sf(gain / (report.omnibus.ss_error - gain) * df)
    expected = [
        sc.levene(residuals).pvalue,
        sc.shapiro_wilk(residuals[0] + residuals[1]).pvalue,
        slopes,
    ]
    assert [check.pvalue for check in report.checks] == close(expected, 1e-6)
    assert report._slope == close(slope)


def test_a_covariate_that_is_constant_in_one_group_has_the_pooled_slope():
    rows = [{**row, "before": 5} if row["arm"] == "a" else row for row in ONCE]
    report = sc.compare_table(rows, group="arm", value="y", covariates=["before"])
    assert "equal slopes was not run for 'before'" in " ".join(report.notes)
    assert 0 < report.omnibus.pvalue < 1


@pytest.mark.parametrize("treatments", ["ABCD", "AB"])
def test_blocks_have_checks_and_a_coefficient_of_variation_but_no_table_of_cells(treatments):
    cells = {(t, block): [y] for t in treatments for block, y in enumerate(VISITS[t])}
    report = sc.compare(cells, method="blocks")
    sd = math.sqrt(report.omnibus.ss_error / report.omnibus.df_error)
    mean = sum(y for (y,) in cells.values()) / len(cells)
    assert f"coefficient of variation: {100 * sd / mean:.3g}%" in said(str(report))
    assert ("Cells" in str(report), "Levene" in str(report)) == (False, len(treatments) > 2)
    if len(treatments) == 2:
        differences = [round(10 * (a - b)) for a, b in zip(VISITS["A"], VISITS["B"])]
        assert report.checks[0].statistic == close(sc.shapiro_wilk(differences).statistic, 0.02)


def test_the_correction_serves_one_factor_too(command):
    files = {"t.csv": as_csv(wide())}
    line = "t.csv --paired --correction huynh-feldt --json --columns w0,w1"
    matched = {week: column("y")[week::3] for week in range(3)}
    expected = sc.repeated_measures_anova(matched, correction="huynh-feldt")
    assert json.loads(command(f"{line},w2", files)[1])["omnibus"]["pvalue"] == close(
        expected.pvalue
    )
    assert "--correction had no effect" in command(line)[1]


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--factor week --subject id --method ranks", 2, "compares only means"),
        ("--covariate before --test kruskal_wallis", 2, "compares only means"),
        ("--covariate sex", 2, "--block sex"),
        ("--covariate ''", 2, "one or more columns"),
        ("--covariate week --subject id", 1, "'week' varies within 's0'"),
        ("--covariate coded", 2, "-999 lies far"),
    ],
)
def test_what_the_design_cannot_serve_is_refused(command, flags, status, words):
    rows = [{**row, "coded": row["age"] if i else -999} for i, row in enumerate(ROWS)]
    found, _, errors = command(f"{LONG} {flags}", {"t.csv": as_csv(rows)})
    assert (found, words in errors) == (status, True)


def test_missing_values_can_be_refused():
    with pytest.raises(sc.DataError, match="is missing"):
        sc.compare_table([{**ROWS[0], "y": None}, *ROWS[1:]], **MIXED, missing="raise")


CROSSING = "sex,arm,before,after,later\n" + "".join(
    f"{sex},{arm},{x},{20 + slope * x + x * x % 3 / 4},{x + x * x % 5}\n"
    for sex in "FM"
    for arm, slope in (("a", 1), ("b", -1))
    for x in range(8)
)


@pytest.mark.parametrize(
    "flags", ["--value after", "--value after --by sex", "--outcomes after,later"]
)
@pytest.mark.parametrize("form", ["", "--paper"])
def test_a_failed_check_is_in_every_form_of_the_report(command, flags, form):
    line = f"t.csv --group arm --covariate before {form}"
    assert "evidence of unequal slopes" in " ".join(
        command(f"{line} {flags}", {"t.csv": CROSSING})[1].split()
    )
    assert "evidence of unequal slopes" not in command(f"{line} --value later")[1]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (
            "--covariate before --value later --by sex",
            "adjusted mean of each arm. Each is taken at",
        ),
        (
            "--covariate before --outcomes after,later",
            "adjusted mean of each arm. Each is taken at",
        ),
        ("--block sex --outcomes after,later", "marginal mean of each arm. Each weighs the levels"),
    ],
)
def test_a_table_of_many_models_says_which_means_it_gives(command, flags, words):
    assert words in " ".join(command(f"t.csv --group arm {flags}", {"t.csv": CROSSING})[1].split())
