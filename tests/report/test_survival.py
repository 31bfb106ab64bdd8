"""Reports on times to an event, and the column that marks the events."""

import json
import pickle
import re

import pytest

import stats_core as sc

from support import as_csv, assert_sound, close, columns, offered_commands, trial

ROWS = trial(1, arms="ab")
COLUMNS = columns(ROWS)
EXPECTED = sc.log_rank_test(COLUMNS["weeks"], COLUMNS["arm"], events=COLUMNS["died"])
DESIGN = {"group": "arm", "value": "weeks"}


def recoded(censored, event, name="status"):
    return [
        {"arm": row["arm"], "weeks": row["weeks"], name: (censored, event)[row["died"]]}
        for row in ROWS
    ]


def test_a_report_gives_cases_events_medians_and_the_hazard_ratio():
    report = sc.compare_table(ROWS, **DESIGN, event="died", control="a")
    text, median = " ".join(str(report).split()), EXPECTED.medians["b"]
    ratio = EXPECTED.pairwise().pair("b", "a").ratio
    assert report.omnibus.pvalue == EXPECTED.pvalue and "with an event where 'died' is 1" in text
    assert f"{sum(COLUMNS['died'])} had the event" in text
    assert f"b's hazard is {ratio.estimate:.2f} times a's" in text
    (group,) = (row for row in report.tables()["groups"] if row["label"] == "b")
    assert [group[key] for key in ("median", "interval_low", "interval_high", "mean")] == [
        median.estimate, *median.interval, None
    ]  # fmt: skip
    assert group["events"] == sum(row["died"] for row in ROWS if row["arm"] == "b")
    assert f"The hazard ratio for b / a was {ratio.estimate:.2f}" in report.to_paper()
    assert report.to_dict()["omnibus"]["medians"]["b"]["estimate"] == median.estimate
    assert_sound(report)
    assert pickle.loads(pickle.dumps(report)).to_html() == report.to_html()


def test_the_plot_has_ticks_for_censored_times_and_the_numbers_at_risk():
    svg = sc.compare_table(ROWS, **DESIGN, event="died").to_svg(panel="groups")
    texts = re.findall(r">([^<]+)</text>", svg)
    start = texts.index("Number at risk: a") + 1
    times = [row["weeks"] for row in ROWS if row["arm"] == "a"]
    assert texts[start : start + 3] == [str(sum(t >= tick for t in times)) for tick in (0, 10, 20)]
    assert svg.count("v10") == len({(row["arm"], row["weeks"]) for row in ROWS if not row["died"]})


@pytest.mark.parametrize(
    ("censored", "event", "name", "given"),
    [
        (False, True, "status", "status"),
        ("0.0", "1.0", "status", "status"),
        (1, 2, "status", "status=2"),
        ("Alive", "Dead", "status", "STATUS = dead"),
        (0, 1, "status (1=dead)", "status (1=dead)"),
        (1, 0, "status (0=dead)", "status (0=dead)=0"),
    ],
)
def test_any_code_can_mark_the_event(censored, event, name, given):
    report = sc.compare_table(recoded(censored, event, name), **DESIGN, event=given)
    assert report.omnibus.pvalue == EXPECTED.pvalue


def test_other_codes_are_a_question_whose_answers_work(command):
    status, _, errors = command(
        "t.csv --group arm --value weeks --event status --json", {"t.csv": as_csv(recoded(1, 2))}
    )
    assert status == 1 and "COL=VALUE" in errors
    pvalues = {
        words[-1]: json.loads(command(words)[1])["omnibus"]["pvalue"]
        for words in offered_commands(errors)
    }
    assert pvalues["status=2"] == EXPECTED.pvalue != pvalues["status=1"]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (recoded("alive", "dead"), {"event": "status=died"}, "never 'died'"),
        (recoded("", "x"), {"event": "status=x"}, "write 0 where the time is censored"),
        (ROWS, {"event": "died", "covariates": ["age"]}, "no Cox regression"),
        (ROWS, {"event": "died", "cluster": "site"}, "no Cox regression"),
        ([{**row, "weeks": -row["weeks"]} for row in ROWS], {"event": "died"}, "never negative"),
    ],
)
def test_what_cannot_be_analysed_is_refused_with_its_reason(rows, options, words):
    with pytest.raises(sc.StatsError, match=words):
        sc.compare_table(rows, **DESIGN, **options)


def test_one_column_of_events_never_serves_several_columns_of_times():
    rows = [{"a": i + 0.5, "b": 7.25 * (i % 4), "died": i % 2} for i in (3, 1, 4, 8, 5, 9, 2, 6)]
    with pytest.raises(sc.DataError, match="needs one column of times"):
        sc.compare_table(rows, event="died")


def test_a_column_called_censored_gets_a_warning(command):
    files = {"t.csv": as_csv(recoded(1, 0, "censored"))}
    (words,) = offered_commands(
        command("t.csv --group arm --value weeks --event censored", files)[1]
    )
    report = json.loads(command([*words, "--json"])[1])
    assert report["omnibus"]["pvalue"] == EXPECTED.pvalue and "suggests" not in str(report["notes"])


def test_curves_that_cross_get_a_warning():
    early = [*range(1, 21), *range(201, 221)]
    rows = [{"arm": "a", "weeks": t, "died": 1} for t in early]
    rows += [{"arm": "b", "weeks": t, "died": 1} for t in range(80, 120)]
    assert "non-proportional hazards (p < 0.001)" in " ".join(
        str(sc.compare_table(rows, **DESIGN, event="died")).split()
    )
    assert "look at the curves" not in " ".join(
        sc.compare_table(ROWS, **DESIGN, event="died").notes
    )


def test_files_strata_and_several_data_sets(command):
    files = {f"{arm}.csv": as_csv([row for row in ROWS if row["arm"] == arm]) for arm in "ab"}
    report = json.loads(
        command("a.csv b.csv --value weeks --event died --block site --json", files)[1]
    )
    stratified = sc.log_rank_test(
        COLUMNS["weeks"], COLUMNS["arm"], events=COLUMNS["died"], blocks=COLUMNS["site"]
    )
    assert report["omnibus"]["pvalue"] == close(stratified.pvalue)
    reports = sc.compare_table(ROWS, **DESIGN, event="died", by="sex")
    assert "give the median time" in str(reports) and "where 'died' is 1" in reports.to_paper()
    assert reports.to_svg().count("Number at risk") == 4


def test_a_median_that_is_not_reached_is_said_in_words():
    rows = [{**row, "died": row["died"] and row["weeks"] < 3} for row in ROWS]
    report = sc.compare_table(rows, **DESIGN, event="died")
    assert "was not reached for" in report.to_paper() and "was not reached" in str(report)
