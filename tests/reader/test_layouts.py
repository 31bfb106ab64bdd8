"""Each layout that people keep, in several languages: what is read, and what is asked."""

import pytest

import stats_core as sc

from reading import notes_of, question, read, values_of

AB = {"a": [5.1, 4.8, 5.4, 5.0], "b": [6.3, 6.1, 5.9, 6.2]}
WIDE = "5.1,6.3 / 4.8,6.1 / 5.4,5.9 / 5.0,6.2"
LONG = " / ".join(f"{label},{value}" for label in AB for value in AB[label])


def beside(names, rows=WIDE, after=False):
    pairs = zip(str(names).split(), rows.split(" / "))
    return " / ".join(f"{row},{name}" if after else f"{name},{row}" for name, row in pairs)


READ = {
    "an unnamed index": (",a,b / " + beside("0 1 2 3"), "only names the rows"),
    "serial names": ("Maus,a,b / " + beside("M1 M2 M3 M4"), "'Maus', which only names"),
    "a counter beside labels": ("nº,g,v / " + beside("1 2 3 4 5 6 7 8", LONG), "'nº', which"),
    "names beside labels": ("qui,g,v / " + beside("Al Bo Cy Di Ed Flo Gus Hal", LONG), "'qui'"),
    "a known total": ("a,b,Gesamt / " + beside("11.4 10.9 11.3 11.2", after=True), "'Gesamt'"),
    "a known mean": ("a,b,Mean / " + beside("5.7 5.45 5.65 5.6", after=True), "follows from"),
    "sums after a blank row": (f"a,b / {WIDE} / , / 20.3,24.5", "1 row at the end, from line 7"),
    "sums with no sign": (f"a,b / {WIDE} / 20.3,24.5", "1 row at the end"),
    "summaries in Finnish": (
        ",a,b / "
        + beside("r1 r2 r3 r4")
        + " / Keskiarvo,5.075,6.125 / Hajonta,0.25,0.171 / lkm,4,4",
        "3 rows at the end",
    ),
    "a median and a footnote": (
        ",a,b / " + beside("r1 r2 r3 r4") + " / Median,5.05,6.15 / Source: us,,",
        "2 rows at the end",
    ),
    "a total in the long layout": (f"g,v / {LONG} / Yhteensä,44.8", "from line 10"),
    "R's row names": ('"a" "b" / ' + beside('"1" "2" "3" "4"').replace(",", " "), "names the rows"),
    "R's row names with commas": ('"a","b" / ' + beside('"w" "x" "y" "z"'), "names the rows"),
    "a # header": ("# made by us today / # a b / " + WIDE.replace(",", " "), "title"),
    "a # header with commas": (f"#a,b / {WIDE}", ""),
    "a remark among the rows": ("a,b / " + WIDE.replace("5.4", "# pause / 5.4"), "commented out"),
    "a row commented out": (f"a,b / {WIDE} / #9.9,9.9", "1 row commented out"),
    "a label commented out": (f"g,v / #a,91 / {LONG} / # b,88", "2 rows commented out"),
    "Qualtrics": (
        f'g,v / Which arm?,How much? / "{{""ImportId"":""g""}}","{{""ImportId"":""v""}}" / {LONG}',
        "lines 2 and 3 as part of the header",
    ),
    "a row of units": (f"a,b / mg,mg / {WIDE}", "line 2 as part of the header"),
    "a label written once": (
        "g,v / a,5.1 / ,4.8 / ,5.4 / ,5.0 / b,6.3 / ,6.1 / ,5.9 / ,6.2",
        "unlabelled rows below",
    ),
    "a name over two columns": ("a,a,b,b / 5.1,5.4,6.3,5.9 / 4.8,5.0,6.1,6.2", "called 'a' as one"),
    "a name written once": ("a,,b, / 5.1,5.4,6.3,5.9 / 4.8,5.0,6.1,6.2", "called 'b' as one"),
    "Markdown among prose": (
        "Results, so far / / | **a** | `b` | / |--:|:-:| / "
        + WIDE.replace(",", " | ")
        + " / / Bye",
        "text around the table",
    ),
}


@pytest.mark.parametrize("case", READ)
def test_what_is_read_with_a_note(case):
    text, note = READ[case]
    groups = read(text.replace("/ /", "/  /"))
    assert values_of(groups) == AB
    assert note in notes_of(groups)
    assert note in " ".join(sc.welch_anova(groups).notes)


ASKED = {
    "a short counter": ("Nr,a,b / " + beside("1 2 3 4"), "may only number"),
    "subject numbers": ("sujet,a,b / " + beside("107 103 112 120"), "may only number"),
    "a total that could be chance": (
        "a,b,Razem / " + beside("11.4 10.9 11.3 11.2", after=True),
        "may follow",
    ),
    "a total in front": ("всё,a,b / " + beside("11.4 10.9 11.3 11.2"), "may follow"),
    "rows that are groups": (",r1,r2,r3,r4 / a,5.1,4.8,5.4,5.0 / b,6.3,6.1,5.9,6.2", "the rows"),
    "a mark of a gap among labels": (f"g,v / {LONG} / b,99", "far from"),
    "a mark of a gap": (f"a,b / {WIDE} / -999.0,9999", "-999 and 9999 lies far"),
    "subtotals": (
        "g,v / " + LONG.replace("b,6.3", "Σ a,20.3 / b,6.3") + " / Σ b,24.5 / Σ,44.8",
        "sum up the group",
    ),
    "two columns of values": ("g,v,w / " + beside("1 7 2 9 4 4 8 3", LONG, True), "Which columns"),
}


@pytest.mark.parametrize("case", ASKED)
def test_what_is_asked_with_the_right_reading_first(case):
    text, words = ASKED[case]
    error = question(text)
    first = str(error).splitlines()[1]
    assert words in str(error)
    assert list(values_of(eval(f"read(text, {first}\n)")).values()) == list(AB.values())
    assert read(text, **{**error.suggestions[0].options, "as_is": True})


@pytest.mark.parametrize(
    "rows",
    [
        "0.5,10.2 / 0.5,11.1 / 0.5,9.8 / 2,10.9 / 2,10.1 / 2,11.3",
        "1,3 / 1,4 / 1,4 / 2,5 / 2,3 / 2,4",
        "1,10.2 / ,11.1 / ,9.8 / 2,10.9 / ,10.1 / ,11.3",
        " / ".join(f"{i // 1500},{i % 97 / 7:.1f}" for i in range(3000)),
    ],
    ids=["doses", "beside ratings", "written once", "constant in the sample"],
)
def test_codes_are_asked_about(rows):
    assert question(f"用量,値 / {rows}").suggestions[0].options == {"group": "用量", "value": "値"}


@pytest.mark.parametrize(
    "text",
    [
        (
            ",x,y / n,21,35 / 平均,17.2,34.5 / 偏差,7.6,22.7 / 小,6,9 / 一,11,16 / 中,19,24 / "
            "三,21,43 / 大,35,91"
        ),
        "Gruppe,Mittelwert,SD / a,17,2 / b,19,3",
        "ryhmä,ka,kh,lkm / a,17.2,2.1,12 / b,19.5,3.4,14 / c,18.8,2.9,12",
        ",a,b / mean,17,19 / sd,2,3 / n,12,14",
    ],
)
def test_a_table_of_summaries_stops_the_reader(text):
    assert "summaries" in str(question(text))
    assert read(text, as_is=True)


def test_a_first_row_that_could_be_names_is_never_lost():
    assert "header=0" in str(question(WIDE))
    assert "header=0" in str(question("24.3,1 / 25.1,1 / 20.6,2 / 21.0,2", group="1", value="24.3"))
    assert read(WIDE, header=0).sizes == read(WIDE, as_is=True).sizes == (4, 4)
    assert read(WIDE, header=1).labels == ("5.1", "6.3")
    assert read(f"2019,2020 / {WIDE}", columns=[2020, 2019]).labels == ("2020", "2019")
    assert read("g,2020 / z,1 / a,2 / a,3", group="g", value="2020").labels == ("z", "a")


def test_what_the_user_names_is_data():
    text = "n,a,b,Total / " + beside("11.4 10.9 11.3 11.2", beside("1 2 3 4"), after=True)
    assert read(text, columns=["Total", "n"]).labels == ("Total", "n")
    assert read(text, as_is=True).labels == ("n", "a", "b", "Total")
    assert read(f"a,b / {WIDE} / 20.3,24.5 / -999,1", as_is=True).sizes == (6, 6)


def test_labels_that_start_with_a_hash():
    assert read("g,v / #1,5 / #1,6 / #2,7 / #2,9").labels == ("#1", "#2")
    assert read("#1,#2 / 5,6 / 7,9").labels == ("#1", "#2")
    assert "'#DIV/0!' is not a number" in str(question(f"a,b / {WIDE} / #DIV/0!,1"))


@pytest.mark.parametrize("cell", ["<5", "12%", "３６", "٣٦", "३६"])
def test_a_cell_that_holds_a_value_is_not_offered_as_a_gap(cell):
    error = question(f"g,v / a,{cell} / {LONG}", group="g", value="v", header=1)
    assert isinstance(error, sc.DataError)
    assert "is not a number" in str(error)
    assert not error.suggestions


def test_an_error_code_is_offered_as_a_gap():
    asked = question(f"a,b / {WIDE} / #DIV/0!,1")
    assert [offer.options for offer in asked.suggestions] == [{"missing_values": ["#DIV/0!"]}]


def test_rows_as_groups():
    text = "g,r1,r2,r3,r4,Mean / a,5.1,4.8,,,4.95 / b,6.3,6.1,5.9,6.2,6.125 / a,5.4,5.0,,,5.2"
    assert values_of(read(text, rows=True)) == AB
    assert read(text, rows=True, columns=["r1"]).sizes == (2, 1)
    assert values_of(read("a,5.1,4.8,5.4,5.0 / b,6.3,6.1,5.9,6.2", rows=True, header=0)) == AB


def test_a_last_row_that_may_be_a_summary_draws_a_question():
    assert "may only sum up" in str(question(f"g,v / {LONG} / Total,50"))
    assert "may only sum up" in str(question(f"a,b / {WIDE} / 5.075,6.125 / 4.9,2.8"))


def test_missing_values_match_numbers_by_value_and_words_in_any_case():
    text = "a;b / 5,1;6,3 / -999,00;n.D. / 4,8;99,9"
    groups = read(text, missing_values=[-999, "N.d.", 99.9])
    assert (values_of(groups), groups.dropped) == ({"a": [5.1, 4.8], "b": [6.3]}, 3)
    assert read({"a": [1.5, 99.9, 2], "b": [3, 4, 5]}, missing_values="99.9").sizes == (2, 3)
    with pytest.raises(sc.DataError, match="missing"):
        read(f"g,v / {LONG} / b,NA", missing="raise")


def test_categories_select_and_order():
    assert read("g,v / 1,5 / 2,6 / 3,7", group="g", value="v", categories=[3, 1]).labels == (
        "3",
        "1",
    )
    groups = read("a,b,c / 5,1,8 / 2,6,3", categories=["c", "a"])
    assert (groups.labels, "Left out 'b'" in notes_of(groups)) == (("c", "a"), True)
    assert "'z' never occurs" in str(question(f"g,v / {LONG}", categories=["a", "z"]))


def test_a_report_says_where_its_data_came_from(tmp_path):
    (tmp_path / "trial.csv").write_text("diet,gain\n" + LONG.replace(" / ", "\n"))
    assert (
        sc.compare(read(tmp_path / "trial.csv")).source
        == "Read from 'trial.csv': 'gain' by 'diet'."
    )
    assert sc.compare(AB).source is None
