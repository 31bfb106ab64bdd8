"""A question ends with whole commands, and each of them runs."""

import json
import shutil
import subprocess

import pytest

from stats_core.cli import main
from stats_core.cli.suggestions import command_line

from support import ROOT, offered_commands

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
        "stats-core t.csv --alpha 0.1 --missing=-9 --html 'a b.html' --group dose --value y",
        "If everything is data:",
        "stats-core t.csv --alpha 0.1 --missing=-9 --html 'a b.html' --as-is",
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
    assert offered_commands(run("t.csv")[2])[0] == ["t.csv", "--counts"]


def test_the_column_of_few_labels_is_offered_before_that_of_many(run, tmp_path):
    rows = [f"t{i},{model},{'pass' if i % 3 else 'fail'}\n" for i in range(9) for model in "ab"]
    (tmp_path / "t.csv").write_text("task,model,result\n" + "".join(rows))
    assert "--success" in run("t.csv")[2]
    first, *_ = offered_commands(run("t.csv", "--success", "pass")[2])
    assert first[-4:] == ["--group", "model", "--value", "result"]


def test_a_count_stands_under_the_word_that_it_counts(run, tmp_path):
    (tmp_path / "t.csv").write_text("variant,no,yes\nold,944,56\nnew,919,81\n")
    lines = [line.split() for line in run("t.csv", "--counts")[1].splitlines()]
    at = next(i for i, words in enumerate(lines) if words[:2] == ["variant", "n"])
    assert (lines[at][2], lines[at + 2][2]) == ("no", "944")


@pytest.mark.parametrize(
    ("contents", "first"),
    [
        (
            "variant,visitors,orders\nA,2000,80\nB,2000,92\nC,1950,81\n",
            "--group variant --successes orders --trials visitors",
        ),
        ("dose,n,dead\n0,20,1\n5,20,6\n10,19,11\n", "--group dose --successes dead --trials n"),
        (",tea,coffee,total\neast,31,14,45\nwest,18,17,35\ntotal,49,31,80\n", "--counts"),
        ("diet,n,mean,sd\nhay,12,20.4,2.1\noats,9,23.9,3.4\n", "--summaries mean,sd,n"),
        (
            "kind,block,pods\n"
            + "".join(f"{k},{b},{ord(k) % 7 + b * b % 5}\n" for k in "abc" for b in range(1, 5)),
            "--group kind --value pods",
        ),
        (
            "shop,ok\n" + "north,yes\nnorth,no\nsouth,yes\nsouth,yes\nwest,no\nwest,no\n",
            "--group shop --value ok --success yes",
        ),
        (
            "who,said,arm,y\n"
            + "".join(f"s{i // 2},text {i % 15},{'ab'[i % 2]},{i * i % 13}.5\n" for i in range(20)),
            "--group arm --value y",
        ),
        ("g,v\na,1\na,2\nb,4\ng,v\nb,7\n", "--exclude v=v"),
        ("Try,a,b\n1,41.2,37.0\n2,43.0,36.2\n3,40.1,35.9\n", "--columns a,b"),
        ("sand,loam,clay\n3.2,4.4,5.9\n3.6,4.1,6.3\n2.9,4.9,6.0\n3.2,4.5,6.1\n", "--footer 1"),
        ("g,ct\na,31.6\na,-1\na,30.1\na,29.8\nb,-1\nb,27.9\nb,30.0\n", "--missing=-1"),
    ],
    ids=lambda value: value[:20],
)
def test_the_first_suggestion_is_the_reading_that_was_meant(run, tmp_path, contents, first):
    (tmp_path / "t.csv").write_text(contents)
    assert offered_commands(run("t.csv")[2])[0] == ["t.csv", *first.split()]
    assert_all_lead_to_a_report(run, ["t.csv", "--json"])


def test_a_standard_error_is_not_suggested_as_a_standard_deviation(run, tmp_path):
    (tmp_path / "t.csv").write_text("diet,mean,se,n\nhay,20.4,0.6,12\noats,23.9,1.1,9\n")
    first, *_ = offered_commands(run("t.csv")[2])
    assert first[first.index("--summaries") + 1].split(",")[1].startswith("se=")


def test_a_reading_with_one_value_to_a_group_is_not_suggested(run, tmp_path):
    (tmp_path / "t.csv").write_text("g,v\na,1\nb,2\nc,4\n")
    status, _, errors = run("t.csv", "--group", "x")
    assert (status, offered_commands(errors)) == (2, [])


def test_a_suggestion_stays_though_the_first_rows_hold_one_group(run, tmp_path):
    rows = [f"{'ab'[i // 7000]},{i % 97}.5,{i % 89}.25\n" for i in range(14_000)]
    (tmp_path / "t.csv").write_text("g,x,y\n" + "".join(rows))
    assert offered_commands(run("t.csv")[2])[0] == ["t.csv", "--group", "g", "--value", "x"]


def test_a_trend_over_numbers_that_are_out_of_order_asks(run, tmp_path):
    (tmp_path / "t.csv").write_text(
        "dose,y\n" + "".join(f"{d},{d + i}\n" for d in (10, 0, 20) for i in range(3))
    )
    by_labels, by_rows = offered_commands(
        run("t.csv", "--group=dose", "--value=y", "--test=jonckheere_terpstra", "--json")[2]
    )
    assert json.loads(run(*by_labels)[1])["omnibus"]["statistic"] == 27
    report = json.loads(run(*by_rows)[1])
    assert report["omnibus"]["statistic"] == 18
    assert "categories" not in " ".join(report["notes"])


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp932", "番号,訓練の前"),
        ("cp1251", "группа,Значение"),
        ("gb18030", "组别,测量值"),
        ("cp949", "집단,측정값"),
        ("cp950", "組別,測量值"),
    ],
)
def test_each_encoding_is_offered_with_a_preview(run, tmp_path, encoding, header):
    (tmp_path / "t.csv").write_bytes(f"{header}\na,1\na,2\nb,4\nb,7\n".encode(encoding))
    errors = run("t.csv")[2]
    assert f"If a line reads '{header}':\nstats-core t.csv --encoding {encoding}\n" in errors
    offered = [command[-1] for command in offered_commands(errors)]
    fixed = ["cp932", "cp949", "gb18030", "cp950", "cp1251", "cp1253", "cp1250", "cp1252"]
    assert offered == [name for name in fixed if name in offered]


AWKWARD_WORDS = ["=ls", "a b", "it's", "#1", "$(x)", "a,b", "*", "!!", "~", "%PATH%", 'a"b']


@pytest.mark.parametrize("shell", ["bash", "zsh"])
def test_a_command_pastes_into_a_posix_shell(shell):
    if not shutil.which(shell):
        pytest.skip(f"needs {shell}")
    line = command_line(AWKWARD_WORDS, for_windows=False).replace("stats-core", "printf '%s\\n'", 1)
    assert subprocess.check_output([shell, "-c", line], text=True).splitlines() == AWKWARD_WORDS


def test_quoting_for_windows():
    words = [
        r"C:\data\t.csv",
        "--columns",
        "a,b",
        "my file.csv",
        "it's & more",
        "cost in $",
        "$it's",
    ]
    assert command_line(words, for_windows=True) == (
        r"""stats-core C:\data\t.csv --columns "a,b" "my file.csv" "it's & more" """
        "'cost in $' '$it''s'"
    )


def test_preview_shows_row_numbers_and_column_letters_and_runs_nothing(run, tmp_path):
    (tmp_path / "t.csv").write_text("Trial 7\n\n,dose,y\n,1,\x1b[2J\n")
    status, output, _ = run("t.csv", "--preview")
    lines = [line.split() for line in output.splitlines()]
    assert status == 0
    assert lines[2:] == [
        ["A", "B", "C"],
        ["-", "-------", "----", "-------"],
        ["1", "Trial", "7"],
        ["3", "dose", "y"],
        ["4", "1", r"\x1b[2J"],
    ]
    (excerpt,) = json.loads(run("t.csv", "--preview", "--range", "C3:C", "--json")[1])["excerpts"]
    assert (excerpt["letters"], excerpt["rows"]["3"]) == (["C"], ["y"])


def test_trim_reaches_the_test_and_its_pairs(run, tmp_path):
    (tmp_path / "t.csv").write_text(
        "a,b,c\n" + "".join(f"{i}.5,{i * i}.1,{i % 4}.2\n" for i in (3, 1, 4, 9, 5, 2, 6, 8, 7, 30))
    )
    report = json.loads(run("t.csv", "--wide", "--trim", "10%", "--json")[1])
    assert report["omnibus"]["trim"] == 0.1
    assert report["posthoc"]["comparisons"][0]["center1"] == 6
    assert run("t.csv", "--wide", "--trim", "0.1", "--method", "ranks")[0] == 2


EXAMPLES = sorted(path for path in (ROOT / "docs" / "examples").iterdir() if path.suffix != ".txt")
QUESTIONS = [[], ["--quantile", "0.5"], ["--fail-above", "900%"]]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_suggestion_on_the_examples_runs_and_keeps_the_question(path, command):
    """Follow the first suggestion twice: from the bare file, and from the report that it gives."""
    for question in QUESTIONS:
        words = [str(path), *question]
        for _ in range(2):
            offers = offered_commands("\n".join(command(words)[1:]))
            for offer in offers:
                status, _, errors = command(offer)
                assert status in (0, 3) or offered_commands(errors), offer
                assert " ".join(question) in " ".join(offer)
            words = offers[0] if offers else words
