"""`compare_table` gives what the command prints, for every design."""

import json
import shlex

import pytest

import stats_core as sc

from support import close, offered_commands

ROWS = [
    (dose, sex, person, 10 + dose / 5 + person * (dose + 3) % 7 / 2 + 3 * (sex == "M"))
    for dose in (0, 10, 20)
    for sex in "FM"
    for person in (1, 2, 3, 4)
]
FILES = {
    "t.csv": 'dose,sex,no,y,"who, in full",won,n\n'
    + "".join(f"{d},{s},{p},{y},{s}{p},{int(y)},40\n" for d, s, p, y in ROWS)
}


@pytest.mark.parametrize(
    ("flags", "design"),
    [
        ("--value y", {"value": "y"}),
        ("--value y --factor sex", {"value": "y", "factors": ["sex"]}),
        ("--value y --block sex --control 0", {"value": "y", "blocks": "sex", "control": 0}),
        ("--value y --subject sex,no", {"value": "y", "subject": ["sex", "no"]}),
        ("--value y --method ranks --alpha 0.1", {"value": "y", "method": "ranks", "alpha": 0.1}),
        ("--value y --by sex --block no", {"value": "y", "by": "sex", "blocks": ["no"]}),
        (
            "--value y --covariate no --block sex",
            {"value": "y", "covariates": "no", "blocks": "sex"},
        ),
        (
            "--value y --subject sex,no --factor sex --correction none",
            {"value": "y", "subject": ["sex", "no"], "factors": ["sex"], "correction": "none"},
        ),
        ("--value y --where sex=F", {"value": "y", "where": {"sex": "F"}}),
        ("--successes won --trials n", {"successes": "won", "trials": "n"}),
    ],
)
def test_it_is_the_report_of_the_command(command, flags, design):
    def figures(report):
        if "reports" in report:
            return [figures(each) for each in report["reports"].values()]
        return [report[key] for key in ("summaries", "omnibus", "posthoc", "design", "source")]

    printed = json.loads(command(f"t.csv --group dose {flags} --json", FILES)[1])
    report = sc.compare_table("t.csv", group="dose", **design)
    assert figures(json.loads(json.dumps(report.to_dict()))) == figures(printed)


@pytest.mark.parametrize("subject", ["sex,no", "who, in full"])
def test_several_columns_name_a_subject_unless_one_is_called_so(command, subject):
    line = f"t.csv --group dose --value y --subject {shlex.quote(subject)} --json"
    report = json.loads(command(line, FILES)[1])
    by_dose = [[y for d, *_, y in ROWS if d == dose] for dose in (0, 10, 20)]
    assert report["omnibus"]["pvalue"] == close(sc.repeated_measures_anova(by_dose).pvalue)


def test_a_name_with_a_comma_survives_in_a_suggestion(command):
    line = "t.csv --group dose --value y --subject 'who, in full' --control 5"
    status, _, errors = command(line, FILES)
    assert status == 2
    assert command(offered_commands(errors)[0])[0] == 0


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"factors": ["sex", "no", "n"]}, "up to two columns"),
        ({"covariates": ["sex"]}, "holds words.*blocks="),
        ({"covariates": ["no"], "method": "ranks"}, "only means.*Leave out method="),
        ({"blocks": ["sex"], "method": "ranks"}, 'blocks= and method="ranks" cannot'),
        ({"method": "blocks"}, 'method="blocks" needs blocks='),
        ({"control": 5}, "no group is called 5"),
    ],
)
def test_a_design_without_an_analysis_stops(command, design, message):
    command("--version", FILES)
    with pytest.raises(sc.StatsError, match=message):
        sc.compare_table("t.csv", group="dose", value="y", **design)


def test_an_unknown_option_is_not_ignored():
    with pytest.raises(TypeError, match="html"):
        sc.compare_table({"a": [1, 2], "b": [3, 5]}, html="out.html")


def test_the_advice_in_python_is_a_call_that_runs():
    source = {"variety": [*"aaabbb"], "field": [*"xyzxyz"], "y": [3, 5, 9, 5, 8, 11]}
    notes = sc.compare_table(source, group="variety", value="y").notes
    matched, in_blocks = (
        eval(n.split("use: ")[1], vars(sc), {"source": source}) for n in notes[:2]
    )
    assert in_blocks.omnibus.pvalue == close(sc.paired_t_test(matched).pvalue)


@pytest.mark.parametrize("success", [True, 1, "yes"])
def test_success_names_a_value_of_any_type(success):
    failure = {True: type(success)(0), "yes": "no"}[success]
    table = {"arm": [*"aaaabbbb"], "ok": [success] * 3 + [failure] * 4 + [success]}
    report = sc.compare_table(table, group="arm", value="ok", success=success)
    assert [group.mean for group in report.summaries] == [0.75, 0.25]


def test_advice_names_the_options_of_compare_table():
    table = {"a": [1, 1, 1], "b": [2, 5, 9], "c": [4, 3, 8]}
    with pytest.raises(sc.UndefinedError, match='Use test="fisher_anova" or test="kruskal_wallis"'):
        sc.compare_table(table, wide=True, as_is=True)


def test_each_outcome_takes_only_the_options_for_its_type():
    table = {"arm": [*"ab"] * 9, "code": [1, 2, 3] * 6, "pain": ["no", "some", "much"] * 6}
    found = sc.compare_table(
        table,
        group="arm",
        outcomes=["code:pain"],
        categorical=["code"],
        levels=["no", "some", "much"],
        method="proportions",
    )
    assert {name: report.levels for name, report in found.reports.items()} == {
        "code": ("1", "2", "3"),
        "pain": ("no", "some", "much"),
    }
