"""Units in cells, and what people and spreadsheets put beside their data."""

import io
import json
from itertools import zip_longest

import pytest

import stats_core as sc

from reading import notes_of, question, read, values_of
from support import close, offered_commands


@pytest.mark.parametrize(
    ("cells", "numbers", "unit"),
    [
        ("12,5 ms;13 ms;NA;1.200,5 ms", [12.5, 13, 1200.5], "ms"),
        ("$12.50;-$3;$-4;$1,200.25", [12.5, -3, -4, 1200.25], "$"),
        ("12 €;0;3,5 €", [12, 0, 3.5], "€"),
        ("USD 12;USD 3.5", [12, 3.5], "USD"),
        ("12%;13.5 %", [12, 13.5], "%"),
        ("21.5°C;19°C", [21.5, 19], "°C"),
        ("1.5 s;20 ms;2 min;7 msec", [1500, 20, 120_000, 7], "ms"),
        ("1.5e3 mg/dL;2 mg/dL", [1500, 2], "mg/dL"),
    ],
)
def test_a_unit_in_every_cell_is_read_and_kept(cells, numbers, unit):
    rows = [f"{label};{cell}" for label in "ab" for cell in cells.split(";")]
    groups = read("\n".join(["g;y", *rows]), group="g", value="y")
    assert values_of(groups) == {"a": numbers, "b": numbers}
    assert repr(unit) in notes_of(groups)
    assert f"y ({unit})" in sc.compare(groups).to_html()


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("g,y / a,12 kg / a,9 lb / b,3 kg / b,4 kg", ["'kg'", "'lb'"]),
        ("g,y / a,12 ms / a,9 / b,3 ms / b,4 ms", ["'ms'", "without a unit"]),
        ("g,y / a,$12 / a,$9 / b,3 € / b,4 €", ["'$'", "'€'"]),
        ("g,y / a,12 m / a,9 m / b,3 s / b,4 s", ["'m'", "'s'"]),
        ("g,y / a,12 ms / a,<9 ms / b,3 ms / b,4 ms", ["Line 3", "'<9 ms'"]),
        ("old,new / 12 kg,9 g / 13 kg,8 g / 11 kg,5 g", ["'kg'", "'g'"]),
    ],
)
def test_units_that_differ_stop(text, named):
    options = {"group": "g", "value": "y"} if text.startswith("g") else {}
    assert [name for name in named if name not in str(question(text, **options))] == []


def test_times_are_converted_across_columns_and_files_but_not_across_outcomes(command):
    assert values_of(read("old,new / 2 s,900 ms / 3 s,800 ms")) == {
        "old": [2000, 3000],
        "new": [900, 800],
    }
    files = {"old.txt": "time\n2 s\n2.1 s\n1.9 s\n", "new.txt": "time\n990 ms\n1010 ms\n1000 ms\n"}
    (row,) = json.loads(command("old.txt new.txt --fail-worse 3% --json", files)[1])["rows"]
    assert (row["ratio"], row["unit"], row["verdict"]) == (close(0.5), "ms", "within")
    table = {"g": [*"aabb"], "t": ["1 s", "2 s", "3 s", "5 s"], "m": ["1 g", "4 g", "2 g", "3 g"]}
    assert values_of(sc.read_many(table, group="g", outcomes=["t", "m"])["m"])["a"] == [1, 4]


def test_doses_stay_labels():
    doses = ["5 mg"] * 3 + ["10 mg"] * 3
    for values in ([1, 2, 3, 4, 5, 7], [f"{v} ms" for v in (1, 2, 3, 4, 5, 7)]):
        groups = sc.read_groups({"dose": doses, "y": values})
        assert values_of(groups) == {"5 mg": [1, 2, 3], "10 mg": [4, 5, 7]}
    with pytest.raises(sc.StatsError, match="group='dose', value='y', levels="):
        sc.read_groups({"dose": doses, "y": ["yes", "no"] * 3})


def test_a_first_value_with_a_unit_is_not_taken_for_a_header(command):
    files = {"old.txt": "2 s\n2.1 s\n1.9 s\n", "new.txt": "990 ms\n1010 ms\n1 s\n"}
    (row,) = json.loads(command("old.txt new.txt --relative --json", files)[1])["rows"]
    assert (row["n"], row["ratio"]) == (3, close(0.5))
    status, _, errors = command("t.csv", {"t.csv": "a,2 s\na,3 s\na,5 s\nb,1 s\nb,4 s\n"})
    assert status == 2
    assert "of 5 cases" in command(offered_commands(errors)[0])[1]


@pytest.mark.parametrize("units", [",,-", "-,-,-", ",,–"])
def test_a_row_of_units_that_has_only_dashes(units):
    text = f"soil,plot,y / {units} / clay,1,10.5 / clay,2,11.5 / sand,3,8 / sand,4,9.5"
    assert read(text, group="soil", value="y").sizes == (2, 2)
    assert "'-' is not a number" in str(question(text.replace(units, "clay,,-"), value="y"))


def test_a_bare_last_row_of_means_draws_a_warning(command):
    rows = "north,south\n12.1,15.2\n13.4,14.1\n11.8,16.3\n12.9,15.5\n14.3,13.9\n"
    status, output, _ = command("t.csv", {"t.csv": f"{rows}12.9,15.0\n"})
    assert (status, offered_commands(output)) == (0, [["t.csv", "--footer", "1"]])
    assert "--footer" not in command("t.csv", {"t.csv": f"{rows}12.9,15.4\n"})[1]


SAMPLES = {"low": [4, 5, 7, 4], "mid": [6, 9, 6, 8], "high": [7, 12, 9, 11]}
SUMMARIES = "low,4,20,5,2\nmid,4,29,7.25,2.25\nhigh,4,39,9.75,4.916666666666667\n"
ANOVA = (
    "\n\nANOVA\nSource,SS,df,MS,F,P-value,F crit\nBetween,45.2,2,22.6,7.4,0.013,4.26\n"
    "Within,27.5,9,3.06\n\nTotal,72.7,11\n"
)


@pytest.mark.parametrize(
    "text",
    [
        f"Grupos,Cuenta,Suma,Promedio,Varianza\n{SUMMARIES}",
        f"Ryhmät,Määrä,Summa,Keskiarvo,Varianssi\n{SUMMARIES}",
        f"Anova: Single Factor\n\nSUMMARY\nGroups,Count,Sum,Average,Variance\n{SUMMARIES}{ANOVA}",
        "g,mean,variance,n\nlow,5,2,4\nmid,7.25,2.25,4\nhigh,9.75,4.916666666666667,4\n",
    ],
)
def test_summaries_with_variances_in_any_language(command, text):
    _, _, errors = command("t.csv --json", {"t.csv": text})
    report = json.loads(command(offered_commands(errors)[0])[1])
    assert report["omnibus"]["pvalue"] == close(sc.welch_anova(SAMPLES).pvalue)


def test_the_library_takes_variances_too():
    groups = read(f"g,n,sum,mean,s2\n{SUMMARIES}", summaries=["mean", "variance=s2", "n"])
    assert sc.fisher_anova(groups).pvalue == close(sc.fisher_anova(SAMPLES).pvalue)


def test_namesakes_are_apart_only_by_position_and_where_they_would_be_one_group():
    text = "taste,smell,taste / 3,2,4 / 2,2,5 / 3,1,4"
    assert values_of(read(text, columns=["column 1", "column 3"])) == {
        "taste (column 1)": [3, 2, 3],
        "taste (column 3)": [4, 5, 4],
    }
    assert read(text, columns=["column 1", "column 2", "column 3"]).sizes == (6, 3)


@pytest.mark.parametrize("header", ["甘さ,香り", "タイム,スコア", "群,値", "時間ms,回数"])
def test_shift_jis_in_the_header_alone_is_offered(header):
    error = question(io.BytesIO(f"{header}\n3,2\n2,5\n4,1\n".encode("cp932")))
    assert error.suggestions[0].options == {"encoding": "cp932"}


@pytest.mark.parametrize("header", ["it’s,Bob’s", "1990’s,2000’s", "“old”,“new”", "Šaty,café"])
def test_western_quotes_are_not_taken_for_it(header):
    groups = read(io.BytesIO(f"{header}\n3.5,2\n2,5\n4,1\n".encode("cp1252")))
    assert groups.labels == tuple(header.split(","))


@pytest.mark.parametrize("rows", [8, 12, 20])
@pytest.mark.parametrize("gap", ["", ","])
def test_data_beside_a_t_test_in_any_language(gap, rows):
    names = iter(
        [
            "Media",
            "Varianza",
            "Casos",
            "Común",
            "Hipótesis",
            "gl",
            "t",
            "P1",
            "crítico1",
            "P2",
            "crítico2",
        ]
    )
    output = ["Prueba t,,", ",Variable 1,Variable 2", *(f"{next(names)},5.2,6.1" for _ in "abc")]
    output += [f"{name},1.8," for name in names]
    data = ["old,new", *(f"{i * i % 7}.5,{i * i % 11}.25" for i in range(rows))]
    lines = [f"{a or ','},{gap}{b or ',,'}" for a, b in zip_longest(data, output)]
    groups = read("\n".join(lines))
    assert (groups.labels, groups.sizes) == (("old", "new"), (rows, rows))


@pytest.mark.parametrize("twin", ["oak.", "ｏａｋ"])
def test_a_label_with_a_full_stop_or_in_wide_letters_is_noted(twin):
    groups = sc.read_groups({"tree": ["oak", "oak", twin, "elm", "elm"], "y": [1, 2, 3, 4, 6]})
    assert f"'oak' and '{twin}' differ only in" in notes_of(groups)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("sem", 0.5),
        ("SE", 0.5),
        ("S.E.M.", 0.5),
        ("Std. Error", 0.5),
        ("y_stderr", 0.5),
        ("var", 4),
    ],
)
def test_another_measure_of_variation_is_not_read_as_a_standard_deviation(command, name, cell):
    files = {"t.csv": f"g,mean,{name},n\na,5,{cell},16\nb,6,{cell},16\n"}
    for line in (["t.csv", "--summaries", f"mean,{name},n"], ["t.csv"]):
        status, _, errors = command(line, files)
        assert status == 2
        report = json.loads(command([*offered_commands(errors)[0], "--json"])[1])
        assert [group["sd"] for group in report["summaries"]] == [2, 2]


def test_a_width_that_gives_no_standard_deviation_is_refused():
    table = "g,mean,95% CI,n\na,5,1,16\nb,6,1,16\n"
    assert "se=COL" in str(question(table, summaries=["mean", "95% CI", "n"]))
    assert read(table, summaries=["mean", "95% CI", "n"], as_is=True).sizes == (16, 16)


@pytest.mark.parametrize(
    ("header", "row", "is_converted"),
    [
        ("v,unit", "{v},{unit}", True),
        ("Units,v", "{unit},{v}", True),
        ("v,stddev,unit", "{v},0.25,{unit}", True),
        ("v,w,v_unit", "{v},0.25,{unit}", True),
        ("v,wait,unit", "{v},0.25,{unit}", False),
        ("w,v,w_unit", "0.25,{v},{unit}", False),
    ],
)
def test_a_column_of_units_converts_the_values_that_it_belongs_to(header, row, is_converted):
    cases = [("a", 900, "ms"), ("a", 950, ""), ("b", 1.5, "seconds"), ("b", 2, "s")]
    rows = (f"{group},{row.format(v=v, unit=unit)}" for group, v, unit in cases)
    groups = read("\n".join([f"g,{header}", *rows]), group="g", value="v")
    assert values_of(groups) == {"a": [900, 950], "b": [1500, 2000] if is_converted else [1.5, 2]}


@pytest.mark.parametrize("wards", [("ICU", "ER"), ("S", "M"), ("Day care", "Med/Surg"), ("1", "2")])
def test_a_unit_may_be_a_ward(wards):
    table = "g,v,unit / a,1,{0} / a,2,{1} / b,4,{0} / b,7,{1}".format(*wards)
    assert values_of(read(table, group="g", value="v")) == {"a": [1, 2], "b": [4, 7]}


def test_units_that_cannot_be_converted_are_refused():
    error = question("g,v,unit / a,1,kB / a,2,kB / b,4,MB / b,7,MB", group="g", value="v")
    assert "in 'kB' and in 'MB'" in str(error)
