"""The report on a mixed model, the tables that it is read from, and where it is suggested."""

import json
import pickle
from xml.etree import ElementTree

import pytest

import stats_core as sc

from support import answer_of, as_csv, close, split_plot, study, with_drop_outs

ROWS = with_drop_outs(study(1, weeks=3), 1)
TRIAL = {"group": "arm", "value": "y", "factors": ["week"], "subject": "id"}
PLOTS = {"group": "water", "value": "y", "factors": ["seed"], "blocks": ["field"]}


def column(name, rows=ROWS):
    return [row[name] for row in rows]


def said(report):
    return " ".join(str(report).split())


def test_drop_outs_are_kept_counted_and_compared_at_each_visit():
    report = sc.compare_table(ROWS, **TRIAL, covariates=["before"], mixed=True)
    expected = sc.mixed_model(
        column("y"),
        {"arm": column("arm"), "week": column("week")},
        covariates={"before": column("before")},
        subjects=column("id"),
    )
    assert (report.omnibus, report.posthoc) == (expected, expected.pairwise("arm"))
    assert list(report.simple_effects) == ["week = 0", "week = 1", "week = 2"]
    assert report.simple_effects["week = 2"] == expected.pairwise("arm", at={"week": 2})
    counts = [column("week").count(week) for week in range(3)]
    observed = "{} at week 0, {} at week 1, and {} at week 2".format(*counts)
    for text in (said(report), report.to_paper()):
        assert observed in text
        assert "missing at random" in text
        assert "Dropped" not in text
    assert sum(cell.n for cell in report.summaries) == len(ROWS)
    assert [row["df2"] for row in report.tables()["tests"]] == [t.df_error for t in expected.terms]


def test_a_wide_table_with_empty_cells_gives_the_same_model():
    wide = {row["id"]: {"arm": row["arm"], "0": None, "1": None, "2": None} for row in ROWS}
    for row in ROWS:
        wide[row["id"]][str(row["week"])] = row["y"]
    report = sc.compare_table(
        [*wide.values()], columns=[*"012"], matched=True, factors=["arm"], mixed=True
    )
    long = sc.compare_table(ROWS, **TRIAL, mixed=True).omnibus.terms
    assert [term.pvalue for term in report.omnibus.terms] == close(
        [long[i].pvalue for i in (1, 0, 2)], 1e-9
    )
    with pytest.raises(sc.DataError, match="is missing"):
        sc.compare_table(
            [*wide.values()], columns=[*"012"], matched=True, mixed=True, missing="raise"
        )


def test_a_split_plot_speaks_of_clusters_and_survives_a_lost_plot():
    rows = split_plot(5)
    report = sc.compare_table(rows, **PLOTS, cluster=["field", "water"])
    classical = sc.compare_table(rows, **PLOTS, subject=["field", "water"], correction="none")
    assert report.omnibus.pvalue == close(classical.omnibus.pvalue)
    assert "For a split plot, give the whole plots to cluster=" in said(classical)
    assert "10 clusters. Between clusters: water. Within clusters: seed." in said(report)
    assert f"intraclass correlation is {report.omnibus.intraclass_correlation:.3g}" in said(report)
    assert "subject" not in said(report) + report.to_paper() + report.to_html()
    assert (
        "column 'plot'" not in said(report).lower()
    )  # another name of the clusters is no cause for a warning
    lost = sc.compare_table(rows[4:], **PLOTS, cluster=["field", "water"]).omnibus
    assert (lost.n, lost.n_clusters) == (26, 9)


def test_clusters_get_a_mixed_model_only_beside_another_term_or_when_asked():
    roles = {"group": "arm", "value": "y", "cluster": "id"}
    assert "lustered t test" in sc.compare_table(ROWS, **roles).omnibus.test
    for further in ({"mixed": True}, {"blocks": ["site"]}, {"covariates": ["week"]}):
        assert sc.compare_table(ROWS, **roles, **further).omnibus.n_clusters == len({*column("id")})


def test_labels_that_may_restart_in_each_group_are_pointed_out():
    report = sc.compare_table(ROWS, group="arm", value="y", factors=["week"], cluster="day")
    assert "name different clusters, give cluster=['day', 'arm']" in said(report)


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("--group arm --factor week", "give --mixed."),
        ("--group week", "give --mixed."),
        ("--group week --method geometric", "give --mixed."),
        ("--group week --method ranks", "give --mixed without --method."),
        ("--group week --by sex", "give --mixed."),
    ],
)
def test_where_subjects_are_dropped_the_top_of_the_report_suggests_it(flags, advice, command):
    words = f"t.csv --value y --subject id {flags}"
    _, output, _ = command(words, {"t.csv": as_csv(ROWS)})
    assert advice in " ".join(output.partition("----")[0].split())
    assert "--mixed" not in command(words, {"t.csv": as_csv(study(1, weeks=3))})[1]
    status, output, _ = command(
        f"{words.replace('--method ranks', '')} --mixed", {"t.csv": as_csv(ROWS)}
    )
    assert (status, "--mixed" in output) == (0, False)


def test_it_is_not_suggested_for_a_subject_who_has_no_usable_value():
    rows = [{**row, "age": None} if row["id"] == "s3" else row for row in study(1, weeks=2)]
    text = said(sc.compare_table(rows, **TRIAL, covariates=["age"]))
    assert ("Dropped 1 subject" in text, "mixed=True" in text) == (True, False)


@pytest.mark.parametrize(
    "design",
    [
        {**TRIAL, "mixed": True, "blocks": ["site"], "control": "a"},
        {"group": "week", "value": "y", "subject": "id", "mixed": True},
        {"group": "arm", "value": "y", "cluster": "id", "covariates": ["before"]},
        {
            "group": "arm",
            "factors": ["week"],
            "cluster": "id",
            "outcomes": ["y", "age"],
            "exclude": {"site": "north"},
        },
    ],
)
def test_every_form_of_the_report_can_be_written_and_stored(design):
    report = sc.compare_table(ROWS, **design)
    stored = pickle.loads(pickle.dumps(report))
    assert stored == report
    assert b"stats_core.report" not in pickle.dumps(report)  # so that its modules can move
    assert str(stored) == str(report)
    assert json.loads(json.dumps(report.to_dict()))
    assert ElementTree.fromstring(report.to_svg()).tag.endswith("svg")
    assert "Kenward-Roger" in report.to_paper()
    assert "mixed model" in report.to_markdown() + report.to_html()


def test_the_fitted_lines_have_the_models_slope():
    rows = [{**row, "y": row["y"] + 7 * row["before"]} for row in ROWS]
    roles = {"group": "arm", "value": "y", "cluster": "id", "covariates": ["before"]}
    steeper, report = (sc.compare_table(each, **roles) for each in (rows, ROWS))
    assert steeper._slope - report._slope == close(7, 1e-9)
    assert answer_of(steeper) == answer_of(report)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--mixed", "--mixed needs --subject or --paired or --cluster"),
        (
            "--mixed --subject id --cluster site",
            "--cluster cannot go together with both --mixed and",
        ),
        ("--factor week --subject id --mixed --correction none", "--correction"),
        ("--cluster id --mixed --method ranks", "--method ranks"),
        (
            "--factor age --subject sex --mixed --where week=0 --average-by id",
            "to --cluster instead",
        ),
    ],
)
def test_what_the_model_cannot_take_is_refused(flags, words, command):
    status, _, errors = command(f"t.csv --group arm --value y {flags}", {"t.csv": as_csv(ROWS)})
    assert status in (1, 2)
    assert words in " ".join(errors.split())
