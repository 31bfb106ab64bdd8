"""The options that say which cells and rows are meant."""

import io
import json
from datetime import timedelta

import pytest

import stats_core as sc

from reading import notes_of, question, read, values_of
from support import close, offered_commands

HEADER = ["id", "dose", "sex", "y"]
ROWS = [
    [i, dose, sex, dose + i / 4]
    for i, (dose, sex) in enumerate([(dose, sex) for dose in (0, 2.5, 10) for sex in "FFMM"], 1)
]
TEXT = "\n".join(",".join(map(str, row)) for row in [HEADER, *ROWS])


SOURCES = {
    "text": lambda: TEXT,
    "JSON": lambda: json.dumps([dict(zip(HEADER, row)) for row in ROWS]),
    "columns": lambda: dict(zip(HEADER, zip(*ROWS))),
    "rows": lambda: [HEADER, *ROWS],
    "records": lambda: (dict(zip(HEADER, row)) for row in ROWS),
}


@pytest.mark.parametrize("source", SOURCES)
def test_filters_on_every_source(source):
    groups = read(
        SOURCES[source](), group="sex", value="y", where={"dose": ["2.50", 10.0]}, exclude={"id": 5}
    )
    assert values_of(groups) == {"F": [4, 12.25, 12.5], "M": [4.25, 4.5, 12.75, 13]}
    assert "Kept 7 of 12 rows" in notes_of(groups)


def test_a_column_that_the_filter_makes_constant_is_no_group():
    text = "sex,arm,y / F,a,1.5 / F,a,2 / M,a,9 / F,b,3 / F,b,4.5 / M,b,8"
    assert values_of(read(text, where={"SEX": "f"})) == {"a": [1.5, 2], "b": [3, 4.5]}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            {"where": {"sex": "female"}},
            "'female' never occurs in column 'sex', which holds 'F', 'M'",
        ),
        ({"exclude": {"id": [3, 70]}}, "70 never occurs"),
        ({"where": {"gender": "F"}}, "no column is called 'gender'. The table has 'id'"),
        ({"where": {"id": 1, "sex": "M"}}, "no row in which"),
        ({"where": "sex=F"}, "must map each column"),
        ({"cell_range": "nine"}, "cells in A1:D13 ('id', 'dose', 'sex', 'y')"),
        ({"cell_range": "D9:B2"}, "is no range"),
        ({"cell_range": "G1:H9"}, "is empty. There are cells in A1:D13"),
        ({"categories": [0, 5]}, "Choose among the labels '0', '2.5', '10'"),
        ({"average_by": "dose"}, "one part"),
        ({"sheets": ["a", "b"], "group": None}, "no workbook"),
    ],
)
def test_a_bad_choice_lists_what_exists(options, words):
    assert words in str(question(TEXT, **{"group": "dose", "value": "y", **options}))


def test_a_row_that_is_left_out_may_hold_anything():
    text = "g,v,qc / a,1,ok / a,spilt,bad / a,2,ok / b,3,ok / b,5,ok"
    assert values_of(read(text, group="g", value="v", exclude={"qc": "bad"})) == {
        "a": [1, 2],
        "b": [3, 5],
    }


def test_labels_that_are_written_once_survive_a_filter():
    text = (
        "site,arm,rat,y / N,a,1,1.5 / ,,2,2 / ,,3,2.5 / ,b,4,3 / ,,5,4 / S,a,6,9 / ,,7,8 / ,b,8,7 "
        "/ ,,9,9"
    )
    groups = read(text, group="arm", value="y", where={"site": "N"}, exclude={"rat": 1})
    assert values_of(groups) == {"a": [2, 2.5], "b": [3, 4]}


def test_a_row_of_means_is_found_though_a_filter_changes_the_means():
    text = (
        "id,a,b / 1,5.11,7.42 / 2,4.83,6.15 / 3,5.47,5.98 / 4,9.03,6.21 / 5,5.26,6.69 / "
        "Mean,5.94,6.49"
    )
    assert read(text, columns=["a", "b"], exclude={"id": 4}).sizes == (4, 4)


def test_a_filter_streams():
    tracemalloc = pytest.importorskip("tracemalloc", exc_type=ImportError)

    def peak(rows):
        lines = (f"{'ab'[i % 2]},{i}.5,{'x' if i < 50 else 'y'}\n" for i in range(rows))
        file = io.BytesIO(("g,v,part\n" + "".join(lines)).encode())
        tracemalloc.start()
        assert sc.read_groups(file, where={"part": "x"}).sizes == (25, 25)
        _, size = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return size

    assert peak(100_000) - peak(20_000) < 300_000


@pytest.mark.parametrize("cell_range", ["B2:C5", "b2:c5", "$B$2:$C$5"])
def test_a_range(cell_range):
    text = "Notes; of; all; kinds / x,a,b,z / 1,1.5,3 / 2,2,4,9 / 3,2.5,6 / 4,99,99"
    assert values_of(read(text, cell_range=cell_range)) == {"a": [1.5, 2, 2.5], "b": [3, 4, 6]}


def test_a_range_runs_to_the_end_of_a_long_file():
    text = (
        "junk\n" * 1500
        + "n,a,b\n"
        + "".join(f"{i},{i * i % 701}.5,{i * i % 503}.5\n" for i in range(3000))
    )
    assert read(text, cell_range="B1501:C").sizes == (3000, 3000)


def test_replicates_become_their_exact_mean():
    text = (
        "dish,arm,y / 1,a,1 / 1,a,2 / 2,a,0.1 / 2,a,NA / 2,a,0.3 / 1,b,5 / 2,b,6 / 2,b,7 / 2,b,7 / "
        ",b,50"
    )
    groups = read(text, average_by="dish")
    assert values_of(groups) == {"a": [1.5, 0.2], "b": [5, 20 / 3]}
    assert "10 rows became 4" in notes_of(groups)
    assert "Left 2 cells out" in notes_of(groups)
    matched = sc.read_matched(
        io.StringIO(text.replace(" / ", "\n")), subject="dish", average_by="dish"
    )
    assert sc.paired_t_test(matched).difference == close((1.5 + 0.2 - 5 - 20 / 3) / 2)


def test_replicates_in_a_wide_table_and_on_an_ordinal_scale():
    text = "rat,a,b / x,lo,hi / x,hi,hi / y,lo,lo / y,lo,hi"
    assert values_of(read(text, levels=["lo", "hi"], average_by="rat")) == {
        "a": [1.5, 1],
        "b": [2, 1.5],
    }


def test_successes_of_one_label_add_up():
    text = "day,arm,seen,won / 1,A,100,4 / 1,B,90,9 / 2,A,300,16 / 2,B,110,11 / 3,B,NA,2"
    groups = read(text, successes="won", trials="seen", categories=["B", "A"])
    assert sc.proportions_test(groups).proportions == (20 / 200, 20 / 400)
    assert "Dropped 1 row" in notes_of(groups)
    assert "Row 2 has 100 successes in 4 trials" in str(
        question(text, successes="seen", trials="won")
    )
    assert "successes= needs trials=" in str(question(text, successes="won"))


def test_a_total_of_the_trials_is_no_group():
    text = "arm,n,won / A,400,20 / B,200,21 / Total,600,41"
    assert read(text, successes="won", trials="n").labels == ("A", "B")


def test_successes_are_never_expanded():
    groups = sc.Groups.from_successes({"A": (4 * 10**13, 10**15), "B": [0, 7]})
    assert sc.proportions_test(groups).proportions == (0.04, 0)


@pytest.mark.parametrize("entry", [(5, 4), (1.5, 4), (-1, 4), (1, 2, 3), 4, {1: 2, 0: 3}])
def test_bad_successes(entry):
    with pytest.raises(sc.DataError, match="Group 'A'"):
        sc.Groups.from_successes({"A": entry, "B": (1, 2)})


def test_summaries_give_the_test_of_the_values():
    text = "diet,n,m,s / hay,3,2,1 / oats,3,6.0,2.0 / rye,1,9,"
    found = sc.fisher_anova(read(text, summaries=("m", "s", "n")))
    assert found.pvalue == close(sc.fisher_anova([[1, 2, 3], [4, 6, 8], [9]]).pvalue)
    assert "has 2 rows" in str(question(f"{text} / hay,4,2,1", summaries=("m", "s", "n")))
    assert "never negative" in str(question(f"{text} / oil,4,2,-1", summaries=("m", "s", "n")))


def test_durations_are_seconds():
    groups = read("g,t / a,1:30 / a,0:59.5 / b,1:02:03 / b,58")
    assert values_of(groups) == {"a": [90, 59.5], "b": [3723, 58]}
    assert "in seconds" in notes_of(groups)
    times = [timedelta(milliseconds=count) for count in (1, 2, 1500, 86_400_000)]
    assert values_of(read({"g": [*"aabb"], "t": times})) == {
        "a": [0.001, 0.002],
        "b": [1.5, 86_400],
    }


def test_a_time_of_day_beside_numbers_is_no_value():
    assert read("at,g,v / 9:00,a,1 / 9:05,a,2 / 9:10,b,4 / 9:15,b,7").sizes == (2, 2)


def test_the_delimiter_that_gives_the_header_wins():
    text = "g,v,why / a,1.5,3;4;5 / a,2,1 / b,4,2;5 / b,7,3;4"
    assert values_of(read(text, group="g", value="v")) == {"a": [1.5, 2], "b": [4, 7]}


def test_a_markdown_table_in_a_cell_is_only_a_cell():
    text = 'g,v,said / a,1,"| x | y | / |---|---| / | 1 | 2 |" / a,2,no / b,4,yes / b,7,so'
    assert values_of(read(text, group="g", value="v")) == {"a": [1, 2], "b": [4, 7]}


def test_one_hyphen_is_a_rule_only_under_the_header():
    text = "|a|b| / |-|:-:| / |1|4| / |-|-| / |2|7|"
    assert "Line 4" in str(question(text))
    assert values_of(read(text, missing_values="-")) == {"a": [1, 2], "b": [4, 7]}


def test_the_index_of_pandas_split_form_is_a_column():
    whole = {"columns": ["v"], "index": [*"aabb"], "data": [[1], [2], [4], [7]]}
    assert values_of(read(json.dumps(whole))) == {"a": [1, 2], "b": [4, 7]}


def test_one_line_of_json_may_be_longer_than_a_line_of_text(monkeypatch):
    monkeypatch.setattr("stats_core.reader.limits.MOST_IN_A_LINE", 1000)
    records = [{"g": f'{"ab"[i % 2]}\\", [', "v": i + 0.125} for i in range(9000)]
    groups = read(json.dumps(records).encode())
    assert list(values_of(groups).values()) == [[r["v"] for r in records[i::2]] for i in (0, 1)]


def test_a_range_in_aligned_text_needs_every_cell():
    text = "a    b    c / 1    4    7 / 2         8 / 3    6    9 / 5    7    4"
    assert values_of(read(text, cell_range="A1:B2", delimiter=" ", as_is=True)) == {
        "a": [1],
        "b": [4],
    }
    assert "Write NA in each empty cell" in str(question(text, cell_range="A1:B5", delimiter=" "))


def flagged(*rows):
    return "g,qc,y\n" + "".join(
        f"{'ab'[i % 2]},{dict(zip(rows, ['spilled', 'rerun'])).get(i, '')},{i * i % 11}.5\n"
        for i in range(12)
    )


def test_excluding_by_a_sparse_column_asks_whether_it_flags_or_labels(command):
    line = "t.csv --group g --value y --exclude qc=spilled --json"
    status, _, errors = command(line, {"t.csv": flagged(0, 7)})
    assert status == 2
    sizes = [json.loads(command(c)[1])["omnibus"]["n"] for c in offered_commands(errors)]
    assert sizes == [11, 5]


def test_labels_of_equal_blocks_are_filled_down_unasked():
    assert sum(read(flagged(0, 6), group="g", value="y", exclude={"qc": "spilled"}).sizes) == 6


def test_where_says_at_the_top_what_it_filled(command):
    _, output, _ = command("t.csv --group g --value y --where qc=spilled", {"t.csv": flagged(0, 7)})
    assert output.index("unlabelled rows below") < output.index("significantly")
    assert "of 7 cases" in output


@pytest.mark.parametrize("rows", [4, 3000])
@pytest.mark.parametrize("version", ["1.1", "1.10"])
def test_a_number_that_is_spelled_in_two_ways_is_matched_as_typed(version, rows):
    values = {"1.1": 1, "1.10": 2, "2.0": 3}
    text = "v,g,y\n" + "".join(
        f"{v},{'ab'[i % 2]},{y}\n" for v, y in values.items() for i in range(rows)
    )

    def kept(**condition):
        return set(values_of(read(text, group="g", value="y", **condition))["a"])

    assert kept(where={"v": version}) == {values[version]}
    assert kept(exclude={"v": version}) == {1, 2, 3} - {values[version]}
    assert kept(where={"v": "2"}) == {3}
    assert kept(exclude={"v": "2"}) == kept(where={"v": 1.1}) == {1, 2}


def test_an_unknown_column_of_blocks_is_an_error_of_that_flag(command):
    _, _, errors = command("t.csv --group g --value y --block field", {"t.csv": flagged()})
    assert "--block: no column is called 'field'" in errors
