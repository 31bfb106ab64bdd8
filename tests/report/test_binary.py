"""Reports on a binary outcome with strata, covariates or clusters of counts."""

import json
import pickle
import random

import pytest

import stats_core as sc

from support import as_csv, assert_sound, close, columns, trial

SITES = "arm,site,cured,n\nA,mild,18,20\nA,severe,24,80\nB,mild,64,80\nB,severe,4,20\n"
IN_SITES = "sites.csv --group arm --successes cured --trials n --block site"
BINARY = {"group": "arm", "value": "cured", "method": "proportions"}


def text_of(report):
    return " ".join(str(report).split())


def by_counts(*cells, **design):
    rows = [dict(zip(("arm", "site", "cured", "n"), cell)) for cell in cells]
    return sc.compare_table(rows, group="arm", successes="cured", trials="n", **design)


def test_a_report_leads_with_adjusted_proportions_and_names_a_reversal(command):
    status, output, _ = command(IN_SITES, {"sites.csv": SITES})
    text = " ".join(output.split())
    assert status == 0 and "opposite directions" in text and "42.0% against 68.0%" in text
    assert (
        "A's adjusted proportion is 10.0 percentage points higher than B's (60.0% against 50.0%"
        in text
    )
    assert text.index("percentage points") < text.index("odds ratio of 1.91")
    assert "mild 18/20 (90.0%) 64/80 (80.0%)" in text
    agreeing = by_counts(
        ("A", 1, 18, 20), ("B", 1, 14, 20), ("A", 2, 6, 20), ("B", 2, 4, 20), blocks=["site"]
    )
    assert "opposite" not in str(agreeing)


def test_every_form_of_a_report_has_the_same_numbers(command):
    files = {"sites.csv": SITES}
    report = json.loads(command(f"{IN_SITES} --json --control A", files)[1])
    assert [each["estimate"] for each in report["proportions"]] == close([0.6, 0.5])
    assert report["strata"][1] == {"label": "severe", "successes": [24, 4], "sizes": [80, 20]}
    assert report["posthoc"]["comparisons"][0]["ratio"]["estimate"] == close(1 / 1.909091, 1e-6)
    paper = command(f"{IN_SITES} --paper")[1]
    assert "was 60.00% for A (95% CI [47.76, 71.11]; observed 42 of 100)" in paper
    assert (
        "A − B was 10.00 percentage points, p = .178, 95% CI [−2.82, 22.82]; odds ratio 1.91"
        in paper
    )
    tables = sc.compare_table(
        "sites.csv", successes="cured", trials="n", group="arm", blocks=["site"]
    ).tables()
    assert [row["adjusted_proportion"] for row in tables["groups"]] == close([0.6, 0.5])
    assert (tables["pairs"][0]["ratio"], tables["tests"][0]["effect_name"]) == (
        close(21 / 11),
        "odds_ratio",
    )


def test_several_blocks_are_crossed_and_a_covariate_brings_logistic_regression():
    rows, c = trial(1), columns(trial(1))
    strata = sc.cochran_mantel_haenszel(c["cured"], c["arm"], blocks=zip(c["site"], c["sex"]))
    assert sc.compare_table(rows, **BINARY, blocks=["site", "sex"]).omnibus.pvalue == close(
        strata.pvalue
    )
    model = sc.logistic_model(
        c["cured"], {"arm": c["arm"]}, blocks={"site": c["site"]}, covariates={"age": c["age"]}
    )
    words = [{**row, "cured": ("no", "yes")[row["cured"]]} for row in rows]
    design = {"group": "arm", "value": "cured", "blocks": ["site"], "covariates": ["age"]}
    for success, sign in (("yes", 1), ("NO", -1)):
        report = sc.compare_table(words, **design, success=success, control="a")
        assert report.omnibus.pvalue == close(model.pvalue, 1e-7)
        assert report.posthoc.pair("c", "a").difference == close(
            sign * model.pairwise("arm").pair("c", "a").difference, 1e-7
        )
    assert [row["term"] for row in report.tables()["tests"]] == ["arm", "site", "age"]
    assert (
        "Counted as success: 'no'" in text_of(report) and "logistic regression" in report.to_paper()
    )
    assert_sound(report)
    assert pickle.loads(pickle.dumps(report)).to_html() == report.to_html()


CROSSING = ("A", 1, 80, 100), ("B", 1, 40, 100), ("A", 2, 35, 100), ("B", 2, 60, 100)


def test_odds_ratios_that_differ_between_strata_get_a_warning():
    """The figure is that of statsmodels' test_equal_odds(adjust=True)."""
    report = by_counts(*CROSSING, blocks=["site"])
    assert report.checks[0].statistic == close(43.790886921, 1e-9)
    assert "odds ratios that differ between strata (p < 0.001)" in text_of(report)[:400]


def test_an_interaction_gives_the_pairs_at_each_level():
    report = by_counts(*CROSSING, factors=["site"])
    ratios = [pairs.pair("A", "B").ratio.estimate for pairs in report.simple_effects.values()]
    assert ratios == close([6, 35 * 40 / (65 * 60)], 1e-8)
    assert "The effect of arm depends on site" in text_of(report)
    assert "At site = 2, the difference in proportions for B − A was 25.00" in report.to_paper()


def test_without_a_complete_stratum_only_the_pairs_are_adjusted():
    cells = [
        (arm, site, 10 + 3 * i, 40) for site in ("AB", "BC", "AC") for i, arm in enumerate(site)
    ]
    report = by_counts(*cells, blocks=["site"])
    assert report.proportions == () and "No stratum has every group" in text_of(report)
    assert "observed proportion" in report.to_paper() and "Observed proportions" in report.to_svg()


def test_each_data_set_gets_its_own_analysis():
    rows = trial(2)
    reports = sc.compare_table(rows, **BINARY, blocks=["site"], by="sex")
    alone = sc.compare_table(rows, **BINARY, blocks=["site"], where={"sex": "f"})
    assert reports.reports["f"].omnibus.pvalue == alone.omnibus.pvalue
    assert (
        "adjusted proportion of each arm" in text_of(reports)
        and reports.to_paper()
        and reports.to_svg()
    )


@pytest.mark.parametrize("options", [{}, {"relative": True}])
def test_counts_in_clusters_give_what_their_cases_give(options):
    generator = random.Random(1)
    days = [
        {"arm": arm, "day": day, "won": generator.randint(0, 9), "n": 9 + day}
        for arm in "ab"
        for day in range(12)
    ]
    cases = [{**row, "won": int(i < row["won"])} for row in days for i in range(row["n"])]
    design = {"group": "arm", "cluster": "day", **options}
    counted = sc.compare_table(
        [*days, {**days[0], "day": None}], successes="won", trials="n", **design
    )
    expanded = sc.compare_table(cases, value="won", method="proportions", **design)
    for name, rows in expanded.tables().items():
        for ours, theirs in zip(counted.tables()[name], rows):
            figures = [key for key, value in theirs.items() if isinstance(value, float)]
            assert [ours[key] for key in figures] == close([theirs[key] for key in figures], 1e-9)
    huge = [{**row, "won": row["won"] * 10**12, "n": row["n"] * 10**12} for row in days]
    assert "clusters" in str(sc.compare_table(huge, successes="won", trials="n", **design))


def test_zeros_and_ones_are_still_means_and_a_note_names_proportions():
    report = sc.compare_table(trial(1), group="arm", value="cured", blocks=["site"])
    assert "ANOVA" in report.omnibus.test and 'method="proportions"' in " ".join(report.notes)


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--value cured --success 1 --factor sex --cluster site", 2, "no mixed logistic model"),
        ("--value cured --success 1 --factor sex --subject age", 2, "no mixed logistic model"),
        ("--value weeks --method proportions --block site", 1, "A binary outcome has two values"),
        ("--successes age --trials weeks --covariate died", 1, "Row 2 has"),
    ],
)
def test_what_cannot_be_analysed_is_refused_with_its_reason(flags, status, words, command):
    found, _, errors = command(f"t.csv --group arm {flags}", {"t.csv": as_csv(trial(1))})
    assert found == status and words in " ".join(errors.split())
