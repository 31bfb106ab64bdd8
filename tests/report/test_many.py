"""Reading and comparing many data sets."""

import io
import json
import pickle

import pytest

import stats_core as sc

from reading import values_of
from support import UNEVEN, VISITS, assert_sound

ROWS = [
    (sex, dose, animal, 10 * dose * (sex == "M") + animal, (7 * animal + dose) % 5 + 0.5)
    for sex in "FM"
    for dose in (0, 1, 2)
    for animal in range(4)
]
TABLE = "sex,dose,animal,liver,alt\n" + "".join(",".join(map(str, row)) + "\n" for row in ROWS)


def read(text=TABLE, **options):
    """The stream can be read only once."""
    return sc.read_many(io.StringIO(text), group="dose", **options)


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({"value": "liver"}, [None]),
        ({"by": "sex", "value": "liver"}, ["F", "M"]),
        ({"outcomes": ["liver", "alt"]}, ["liver", "alt"]),
        (
            {"by": "sex", "outcomes": ["liver", "alt"]},
            [("F", "liver"), ("F", "alt"), ("M", "liver"), ("M", "alt")],
        ),
    ],
)
def test_the_names_of_the_data_sets(options, names):
    assert list(read(**options)) == names


def test_each_data_set_is_what_a_filter_would_read():
    for (sex, outcome), groups in read(by="sex", outcomes=["liver", "alt"]).items():
        alone = sc.read_groups(io.StringIO(TABLE), group="dose", value=outcome, where={"sex": sex})
        assert values_of(groups) == values_of(alone)


def test_a_missing_value_leaves_the_other_outcomes_whole():
    found = read(TABLE.replace("F,0,0,0,", "F,0,0,NA,"), outcomes=["liver", "alt"])
    assert (found["liver"].sizes, found["alt"].sizes) == ((7, 8, 8), (8, 8, 8))


def test_subjects_are_matched_within_each_data_set():
    found = read(by="sex", value="alt", subject="animal")
    assert [(type(matched), sc.friedman(matched).n) for matched in found.values()] == [
        (sc.Matched, 4)
    ] * 2


def test_a_data_set_with_one_group_is_named():
    reports = sc.compare_many(read(f"{TABLE}X,0,1,5,5\nX,0,2,6,6\n", by="sex", value="liver"))
    assert list(reports.reports) == ["F", "M"]
    assert "'X'" in " ".join(reports.notes)


def test_each_report_is_that_of_compare():
    datasets = {
        "uneven": UNEVEN,
        "visits": sc.Matched(VISITS),
        "constant": {"A": [1, 1], "B": [2, 3]},
    }
    found = sc.compare_many(datasets, control="A", adjust="bonferroni")
    expected = {name: sc.compare(datasets[name], control="A") for name in ("uneven", "visits")}
    assert found.reports == expected
    assert found.pvalues_adjusted == {
        name: pytest.approx(2 * report.omnibus.pvalue) for name, report in expected.items()
    }
    assert found.notes[0].startswith("Left out 'constant'")
    assert [record["name"] for record in found.to_records()] == ["uneven", "visits"]
    assert pickle.loads(pickle.dumps(found)) == found
    assert_sound(found)


@pytest.mark.parametrize(
    ("datasets", "words"),
    [(UNEVEN, "use compare"), ({}, "no data set"), ({"a": {"x": [1], "y": [2]}}, "In 'a'")],
)
def test_nothing_to_compare_is_an_error(datasets, words):
    with pytest.raises(sc.StatsError, match=words):
        sc.compare_many(datasets)


def test_the_command_prints_a_row_for_each_data_set(command):
    line = "t.csv --group dose --outcomes liver,alt --by sex --control 0"
    status, text, _ = command(f"{line} --exit-code", {"t.csv": TABLE})
    assert status == 3
    assert text.startswith("The groups differ significantly in 1 of 4 data sets")
    assert "liver 1.5 (1.3) 11.5 (1.3) * 21.5 (1.3) *" in " ".join(text.split())
    assert len(json.loads(command(f"{line} --json")[1])["reports"]) == 4
    assert command(f"{line} --where sex=F --exit-code")[0] == 0


def test_with_a_second_factor_the_columns_are_marginal_means(command):
    text = command("t.csv --group dose --outcomes liver,alt --factor sex", {"t.csv": TABLE})[1]
    assert "liver 24 1.5 a 6.5 b 11.5 c" in " ".join(text.split())


def test_a_control_that_is_a_number_is_named_with_its_factor(command):
    text = command("t.csv --group dose --value liver --by sex --relative", {"t.csv": TABLE})[1]
    assert "differ significantly from dose 0." in text


def test_the_text_for_a_paper_gives_each_data_set_and_the_adjustment():
    text = sc.compare_many({"uneven": UNEVEN, "visits": sc.Matched(VISITS)}).to_paper()
    assert [paragraph.partition(":")[0] for paragraph in text.split("\n\n")[:2]] == [
        "uneven",
        "visits",
    ]
    assert "adjusted for two data sets by the Holm method (Holm, 1979)" in text


# Each has p = 0.034, which is significant alone and not as one of two.
BORDERLINE = {"a": [1, 2, 3, 4, 5], "b": [3.55, 4.55, 5.55, 6.55, 7.55]}


@pytest.mark.parametrize(("adjust", "differ"), [("holm", False), ("none", True)])
def test_every_form_follows_the_adjusted_p(command, adjust, differ):
    assert 0.025 < sc.welch_t_test(BORDERLINE).pvalue < 0.05
    rows = "".join(f"{g},{v},{v}\n" for g, values in BORDERLINE.items() for v in values)
    line = f"t.csv --group g --outcomes x,y --adjust {adjust}"
    status, text, _ = command(f"{line} --exit-code", {"t.csv": f"g,x,y\n{rows}"})
    assert status == (3 if differ else 0)
    assert ("in 2 of 2" in text, " differ\n" in text) == (differ,) * 2
    assert ("differed significantly" in command(f"{line} --paper")[1]) == differ


def test_with_two_factors_the_paper_follows_the_adjusted_p():
    cells = {(g, sex): values for g, values in BORDERLINE.items() for sex in "FM"}
    alpha = 1.5 * sc.two_way_anova(cells).pvalue
    assert (
        "first factor was significant"
        in sc.compare(cells, method="two-way", alpha=alpha).to_paper()
    )
    found = sc.compare_many({"x": cells, "y": cells}, method="two-way", alpha=alpha)
    assert "was significant" not in found.to_paper()


@pytest.mark.parametrize("adjust", ["holm", "none"])
def test_letters_come_only_where_the_adjusted_p_is_significant(command, adjust):
    groups = {"x": [1, 2, 3, 4, 5], "y": [1.5, 2.5, 3.5, 4.5, 5.5], "z": [4.3, 5.3, 6.3, 7.3, 8.3]}
    assert 0.025 < sc.welch_anova(groups).pvalue < 0.05
    figure = sc.compare_many({"one": groups, "two": groups}, adjust=adjust).to_svg()
    assert (">b<" in figure) == (adjust == "none")
    rows = "".join(f"{g},{v},{v}\n" for g, values in groups.items() for v in values)
    line = f"t.csv --group g --outcomes one,two --adjust {adjust}"
    table = command(line, {"t.csv": f"g,one,two\n{rows}"})[1]
    assert "6.30 (1.58)" in table
    assert ("6.30 (1.58) b" in table) == (adjust == "none")
