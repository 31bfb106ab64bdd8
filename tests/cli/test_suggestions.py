"""A question ends with whole commands, and each of them runs."""

import json

import pytest

from stats_core.cli import main

from support import offered_commands

WIDE = "5.1,6.3\n4.8,6.1\n5.4,5.9\n5.0,6.2\n"
CODES = "1,20.1\n1,21.4\n1,19.8\n2,20.9\n2,20.2\n2,21.1\n"
COUNTED = "".join(f"{i},{row}\n" for i, row in enumerate(WIDE.split(), 1))
QUESTIONS = [
    (f"dose,y\n{CODES}", []),
    (f'$(touch x) it\'s,"-a, ""b""\n# c"\n{CODES}', []),
    (f"\x1b[2J,--\n{CODES}", ["--alpha", "0.1"]),
    (CODES, ["--missing", "-999,-99"]),
    (f'id,a,"b, c"\n{COUNTED}', []),
    (f"id,a,b\n{COUNTED}".replace(",", "\t"), ["--wide", "--delimiter", "tab"]),
    (f"a,b\n{WIDE}-999,6\n", ["--missing", "?"]),
    (f"a,b\n{WIDE}n.d.,6\n", []),
    (f"a,b\n{WIDE}5.075,6.125\n4.9,2.8\n", []),
    ("a;b\n1,250;2,000\n1,750;3,000\n", []),
    (",r1,r2,r3\na,5.1,4.8,5.4\nb,6.3,6.1,5.9\n", []),
    (",a,b\nmean,17,19\nsd,2,3\nn,12,14\n", ["--wide"]),
    ("s,a,b\nmean,17,19\nsd,2,3\nn,12,14\n", ["--wide"]),
    ("g,v,w\na,1,9\na,2,5\nb,4,3\nb,7,6\n", ["--group", "x"]),
    ("a,b,remark\n5.1,6.3,ok\n4.8,6.1,ok\n5.4,5.9,late\n5.0,6.2,ok\n", ["--paired"]),
    ("won,lost,page\n56,944,old\n81,919,new\n", ["--counts"]),
    ("dose,won,lost,remark\n0,56,944,ok\n5,81,919,ok\n", ["--counts"]),
    ("control,treated\n1,1.8\n1,2.4\n1,2.1\n", []),
]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(arguments)
        return status, *capsys.readouterr()

    return run


def assert_all_lead_to_a_report(run, arguments, depth=3):
    status, output, errors = run(*arguments)
    if status == 0:
        assert json.loads(output)["summaries"]
        return
    assert depth, errors
    assert offered_commands(errors), errors
    assert errors.splitlines()[-1].startswith("stats-core ")
    assert errors.replace("\n", "").isprintable()
    for command in offered_commands(errors):
        assert_all_lead_to_a_report(run, command, depth - 1)


@pytest.mark.parametrize(("contents", "flags"), QUESTIONS, ids=lambda value: repr(value)[:30])
def test_every_offer_leads_to_a_report(run, tmp_path, contents, flags):
    (tmp_path / "-my data.csv").write_text(contents)
    arguments = [*flags, "--json", "--", "-my data.csv"]
    assert run(*arguments)[0] in (1, 2)
    assert_all_lead_to_a_report(run, arguments)


def test_the_likeliest_comes_first_and_keeps_the_other_flags(run, tmp_path):
    (tmp_path / "t.csv").write_text(f"dose,y\n{CODES}")
    status, _, errors = run("t.csv", "--alpha=0.1", "--missing", "-9", "--html", "a b.html")
    assert status == 2
    assert errors.splitlines()[1:] == [
        "stats-core t.csv --group dose --value y --alpha 0.1 --html 'a b.html' --missing=-9",
        "stats-core t.csv --as-is --alpha 0.1 --html 'a b.html' --missing=-9  # everything is data",
    ]


@pytest.mark.parametrize(
    ("contents", "flags", "sizes"),
    [
        (f"a,b\n{WIDE}-999,-99.0\n", "--missing=-999 --missing=-99", [4, 4]),
        (f"a,b\n{WIDE}-999,-99.0\n", "--missing -999,-99", [4, 4]),
        ("a,b\n-1,0\n0,1.0\n1,1\n", "--levels -1,0 --levels 1 --header 1", [3, 3]),
        (f"--,y\n{CODES}", "--group=-- --value y", [3, 3]),
        (f"a,b\n{WIDE}--,1\n", "--missing=-- --as-is", [4, 5]),
        (f"id,a,b\n{COUNTED}", "--columns b --columns A", [4, 4]),
        (f"a,b\n{WIDE}Source: us, 2020, p. 4\n", "--footer 1", [4, 4]),
        (f"dose,y\n{CODES}", "--wide", [6, 6]),
    ],
)
def test_flags_keep_their_values(run, tmp_path, contents, flags, sizes):
    (tmp_path / "t.csv").write_text(contents)
    _, output, errors = run("t.csv", "--json", *flags.split())
    assert [group["n"] for group in json.loads(output or errors)["summaries"]] == sizes


def test_several_files_with_flags_between_them(run, tmp_path):
    (tmp_path / "old.txt").write_text("10.2\n10.6\n10.1\n")
    (tmp_path / "new.txt").write_text("9.1\n9.4\n")
    assert json.loads(run("old.txt", "--json", "new.txt")[1])["omnibus"]["labels"] == ["old", "new"]
    assert run("old.txt", "-")[0] == 2


def test_named_rows_and_columns_may_be_subjects_or_counts(run, tmp_path):
    (tmp_path / "t.csv").write_text("wer,vorher,nachher\nAnn,5.2,4.1\nBo,9.4,8.8\nCy,7.3,6.1\n")
    errors = run("t.csv")[2]
    assert ["t.csv", "--paired"] in offered_commands(errors)
    assert "--counts" not in errors
    assert_all_lead_to_a_report(run, ["t.csv", "--json"])
    (tmp_path / "t.csv").write_text("variant,won,lost\nold,56,944\nnew,81,919\n")
    assert "give --counts" in run("t.csv")[2]


def test_the_column_of_few_labels_is_offered_before_that_of_many(run, tmp_path):
    rows = [f"t{i},{model},{'pass' if i % 3 else 'fail'}\n" for i in range(9) for model in "ab"]
    (tmp_path / "t.csv").write_text("task,model,result\n" + "".join(rows))
    assert "--success" in run("t.csv")[2]
    first, *_ = offered_commands(run("t.csv", "--success", "pass")[2])
    assert first[1:5] == ["--group", "model", "--value", "result"]


def test_a_count_stands_under_the_word_that_it_counts(run, tmp_path):
    (tmp_path / "t.csv").write_text("variant,no,yes\nold,944,56\nnew,919,81\n")
    lines = [line.split() for line in run("t.csv", "--counts")[1].splitlines()]
    at = next(i for i, words in enumerate(lines) if words[:2] == ["group", "letters"])
    assert (lines[at][3], lines[at + 2][3]) == ("no", "944")
