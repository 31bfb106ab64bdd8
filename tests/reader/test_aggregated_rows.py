"""Rows that stand for many cases, and tables whose layout could be mistaken."""

import io
import json

import pytest

import stats_core as sc

from support import as_csv, close, offered_commands, trial

HAIR = "hair,eye,Freq\ndark,brown,90\ndark,blue,10\nfair,brown,10\nfair,blue,90\n"
EYES = "t.csv --group hair --value eye --method proportions"


@pytest.mark.parametrize("name", ["Freq", "Häufigkeit"])
def test_a_table_of_frequencies_stops_and_its_suggestion_counts_them(name, command):
    status, _, errors = command(f"{EYES} --json", {"t.csv": HAIR.replace("Freq", name)})
    counted, as_is = (
        json.loads(command(words)[1])["omnibus"] for words in offered_commands(errors)
    )
    assert (status, counted["statistic"], as_is["n"]) == (2, close(128), 4)


def test_a_column_of_counts_beside_single_cases_asks_nothing(command):
    rows = [{"hair": row["arm"], "eye": row["site"], "n": row["weeks"]} for row in trial(1)]
    assert command(EYES, {"t.csv": as_csv(rows)})[0] == 0


@pytest.mark.parametrize(
    "design",
    [
        {"value": "weeks"},
        {"value": "weeks", "method": "ranks", "by": "sex"},
        {"value": "site", "method": "proportions"},
        {"value": "weeks", "factors": ["sex"], "covariates": ["age"]},
        {"value": "weeks", "cluster": "age"},
        {"value": "weeks", "event": "died"},
        {"value": "cured", "success": 1, "blocks": ["site"]},
        {"value": "age", "quantile": 0.5},
        {"outcomes": ["age", "site"], "tests": False},
        {"group": None, "columns": ["cured", "died"], "matched": True, "method": "proportions"},
    ],
    ids=str,
)
def test_frequencies_give_what_single_rows_give(design):
    rows = [{**row, "count": i % 4} for i, row in enumerate(trial(2, n=80), 1)]
    single = [row for row in rows for _ in range(row["count"])]
    design = {"group": "arm", **design}
    counted = sc.compare_table([*rows, {**rows[0], "count": None}], frequency="count", **design)
    assert counted.tables() == sc.compare_table(single, **design).tables()
    assert "Dropped 1 row with nothing in column 'count'." in counted.notes


def test_huge_frequencies_stay_counts_or_are_refused(command):
    files = {"t.csv": HAIR.replace("0\n", "0000000000\n")}
    report = json.loads(command(f"{EYES} --frequency Freq --json", files)[1])
    assert report["omnibus"]["statistic"] == close(128e9)
    status, _, errors = command(f"{EYES} --frequency Freq --success blue --cluster Freq")
    assert status == 1 and "needs a row for each case" in errors


@pytest.mark.parametrize("bad", ["-1", "2.5"])
def test_a_frequency_is_a_count(bad, command):
    status, _, errors = command(f"{EYES} --frequency Freq", {"t.csv": HAIR.replace("90", bad, 1)})
    assert status == 1 and "Row 2, column 'Freq'" in errors


def test_successes_and_failures_are_suggested_and_read(command):
    files = {"t.csv": "arm,won,lost\na,2,18\na,4,16\nb,9,11\nb,7,13\n"}
    status, _, errors = command("t.csv --counts --json", files)
    reports = [json.loads(command(words)[1]) for words in offered_commands(errors)]
    means = [[(group["n"], group["mean"]) for group in report["summaries"]] for report in reports]
    assert (status, means) == (1, [[(40, 0.15), (40, 0.4)], [(40, 0.85), (40, 0.6)]])
    assert "cannot go together" in command("t.csv --successes won --failures lost --trials lost")[2]


@pytest.mark.parametrize(
    "header", [",old,new,old SE,new SE", "task,old mean,old sd,new mean,new sd"]
)
def test_columns_of_means_and_their_errors_are_not_groups(header, command):
    rows = [f"t{i},{9 + i * i % 5},{1 + i % 3}.5,{i * 3 % 7}.1,0.{i + 1}" for i in range(9)]
    status, _, errors = command("t.csv", {"t.csv": "\n".join([header, *rows])})
    assert status == 2 and "holds summaries" in errors


def test_a_stacked_table_may_have_numbers_as_its_header(command):
    table = ",small,large\nx,1.5,9\ny,2.5,7\nz,3.5,8\n\n,10,100\nx,4.1,5\ny,6.2,7\nz,2.2,1\n"
    offers = offered_commands(command("t.csv --as-is --range Z1:Z2", {"t.csv": table})[2])
    assert {"A1:C4", "A6:C9"} <= {words[-1] for words in offers}


def test_a_symbol_in_a_header_does_not_make_data_a_table_of_results():
    from stats_core.reader.sources.blocks import _names_a_result

    assert all(map(_names_a_result, ["P-value", "F crit", "t Stat", "df", "Mean"]))
    assert not any(map(_names_a_result, ["soil P", "time (ms)", "plot N"]))


def test_a_code_among_numbers_names_categorical(command):
    rows = [{**row, "stage": "3a" if i == 9 else i % 3} for i, row in enumerate(trial(1))]
    errors = command("t.csv --group arm --outcomes age,stage", {"t.csv": as_csv(rows)})[2]
    (words,) = offered_commands(errors)
    assert words[-2:] == ["--categorical", "stage"] and "3a" in command(words)[1]


def test_inspects_own_format_gets_the_way_to_json(tmp_path):
    (tmp_path / "log.eval").write_bytes(b"PK\x03\x04" + bytes(40))
    with pytest.raises(sc.DataError, match="inspect log convert --to json"):
        sc.read_groups(tmp_path / "log.eval")


def test_many_labels_and_nested_scores_are_offered_before_ids_and_timestamps(command):
    records = (
        {"run_id": 7 * i + i % 3, "timestamp": 17e8 + 61 * i,
         "case": f"{'xyz'[i % 3]}-{i % 10}-{i % 2}", "volts": i % 2 / 10,
         "scores": {"judge": i * i % 11 / 3}}
        for i in range(90)
    )  # fmt: skip
    errors = command("t.jsonl", {"t.jsonl": "\n".join(map(json.dumps, records))})[2]
    first, second, *_ = offered_commands(errors)
    assert first[1:3] == ["--group", "case"] and {first[-1], second[-1]} == {
        "scores.judge",
        "volts",
    }


@pytest.mark.parametrize("role", [{"frequency": "n"}, {"covariates": ["n"]}])
def test_a_total_beside_an_outcome_of_words_is_no_missing_case(role):
    rows = [
        f"{'ab'[i % 2]},{'no' if i % 3 else 'yes'},{n}\n"
        for i, n in enumerate([23, 2, 55, 20, 30, 45, 6, 19, 11, 7, 40, 8])
    ]
    text = "arm,cured,n\n" + "".join(rows)
    clean, totalled = (
        sc.compare_table(io.StringIO(table), group="arm", value="cured", success="yes", **role)
        for table in (text, text + "Total,,266\n")
    )
    assert totalled.omnibus.pvalue == clean.omnibus.pvalue
    assert "Left out 1 row at the end" in " ".join(totalled.notes)
    assert "missing" not in totalled.to_paper()
