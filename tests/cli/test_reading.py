"""What the command decides, asks and refuses. These run in this process, for speed."""

import io
import json
import re
import sys

import pytest

import stats_core as sc
from stats_core.analysis.named import methods_of, offered
from stats_core.cli import main

from support import PROCEDURES

WIDE = "a,b\n1,4\n2,6\n4,9\n3,7\n"
LONG = "g,v\na,1\na,2\nb,4\nb,7\n"


@pytest.fixture
def run(capsys, monkeypatch):
    def run(contents, flags=""):
        raw = contents if isinstance(contents, bytes) else contents.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(raw)))
        status = main(["-", "--json", *flags.split()])
        output, errors = capsys.readouterr()
        return status, json.loads(output or "null"), errors

    return run


def means(report):
    return {group["label"]: group["mean"] for group in report["summaries"]}


@pytest.mark.parametrize(
    ("contents", "flags", "expected", "said"),
    [
        (WIDE, "", {"a": 2.5, "b": 6.5}, "wide layout"),
        ("v,g\n1,a\n2,a\n4,b\n7,b", "", {"a": 1.5, "b": 5.5}, "groups from column 'g'"),
        ("g,v\n1,1\n1,2\n2,4\n2,7", "--group g", {"1": 1.5, "2": 5.5}, "values from column 'v'"),
        ("g,v\n1,1\n1,2\n2,4\n2,7", "--value V", {"1": 1.5, "2": 5.5}, "groups from column 'g'"),
        ("a,1\na,2\nb,4\nb,7", "", {"a": 1.5, "b": 5.5}, "Line 1 is data"),
        ("a,NA\na,1\na,2\nb,4\nb,7", "", {"a": 1.5, "b": 5.5}, "Dropped 1 row"),
        ("g,v\nz,\na,1\na,2\nb,4\nb,7", "", {"a": 1.5, "b": 5.5}, "Left out group 'z'"),
        ("Report,Q3\n" + LONG, "--group G --value V", {"a": 1.5, "b": 5.5}, "above line 2"),
        (",g,v\n0,a,1\n1,a,2\n0,b,4\n1,b,7", "", {"a": 1.5, "b": 5.5}, "only names the rows"),
        ("1,4\n2,7", "--header 0", {"column 1": 1.5, "column 2": 5.5}, ""),
        ("x,y\n10,20\n1,4\n2,7", "--header 2", {"10": 1.5, "20": 5.5}, ""),
        (
            "Title\n10,20\n1,4\n2,7",
            "--wide",
            {"10": 1.5, "20": 5.5},
            "Skipped the text above line 2",
        ),
        (",v\na,1\na,2\nb,4\nb,7", "", {"a": 1.5, "b": 5.5}, "column 'column 1'"),
        ('"a" "b"\n"r" 1 4\n"s" 2 7', "", {"a": 1.5, "b": 5.5}, "only names the rows"),
        ("g;v\na;1,250\na;1,750\nb;2,000\nb;3,000", "--decimal ,", {"a": 1.5, "b": 2.5}, ""),
        ("g;v\na;1,250\na;1,750\nb;2,000\nb;3,000", "--decimal .", {"a": 1500, "b": 2500}, ""),
        ("g;v\na;1,250\na;1,750\nb;0,500\nb;3,500", "", {"a": 1.5, "b": 2}, ""),
        ("g,v\na,1.250\na,1.750\nb,2.000\nb,3.000", "", {"a": 1.5, "b": 2.5}, ""),
        ("g:v\na:1\na:2\nb:4\nb:7", "--delimiter :", {"a": 1.5, "b": 5.5}, ""),
        ("g v\na 1\na 2\nb 4\nb 7", "--delimiter space", {"a": 1.5, "b": 5.5}, ""),
        ("g,v\na;x,1\na;x,2\nb;y,4\nb;y,7", "", {"a;x": 1.5, "b;y": 5.5}, ""),
        (LONG.replace("a", "ж").encode("cp1251"), "--encoding cp1251", {"ж": 1.5, "b": 5.5}, ""),
        (
            LONG.replace("a", "NA").replace("b", "None"),
            "",
            {"NA": 1.5, "None": 5.5},
            "add --missing NA",
        ),
        (LONG + "NA,3\n,5\nb,-999", "--missing na,-999", {"a": 1.5, "b": 5.5}, "Dropped 3 rows"),
        (
            LONG.replace("b", "A"),
            "",
            {"a": 1.5, "A": 5.5},
            "'a' and 'A' differ only in letter case",
        ),
        (
            "v,g\nlo,G 1\nhi,G 1\nhi,G 2\nNA,G 2",
            "--levels lo,hi",
            {"G 1": 1.5, "G 2": 2},
            "Dropped",
        ),
        ("a,b\nlo,hi\nlo,lo", "--levels lo,hi", {"a": 1, "b": 1.5}, "wide layout"),
    ],
)
def test_what_is_read_and_said(run, contents, flags, expected, said):
    status, report, remarks = run(contents, flags)
    assert (status, means(report)) == (0, expected)
    assert said in remarks + " ".join(report["notes"])


@pytest.mark.parametrize(
    ("contents", "flags", "message"),
    [
        (
            'g,v\na,5\na,"1,234"\nb,6\nb,7',
            "",
            "Line 3, column 'v': '1,234' is ambiguous.*--decimal",
        ),
        ("g;v\na;1.234\na;2.500\nb;6\nb;7", "", "Line 2, column 'v': '1.234' is ambiguous"),
        ("g\tv\na\t1.234\na\t987\nb\t6\nb\t7", "", "'1.234' is ambiguous"),
        ("g;v\na;1,5\na;2.5\nb;6\nb;7", "", "Line 3, column 'v': '2.5'.*--decimal"),
        (LONG + "\nb,12%", "", "Line 7, column 'v': '12%' is not a number.*--missing"),
        ("g,v\nz,oops\na,1\na,2\nb,4\nb,7", "", "Line 2, column 'v': 'oops'"),
        (LONG + "b,1_000", "", "'1_000' is not a number"),
        (LONG + "b,1e99999", "", "'1e99999' is not a number"),
        (LONG + "g,v\na,3", "", "Line 6, column 'v': the header comes again.*--exclude v=v"),
        (LONG + "b,1,5", "", "Line 6, column 3: '5' lies outside"),
        ("g,v\na,1,5\na,2,5\nb,4,5\nb,7,5", "", "Line 2, column 3: '5' lies outside"),
        ("a,b\n1,5,2,5\n2,5,4,5", "--wide", "Line 2, column 3: '2' lies outside"),
        (LONG + '"b,3\nb,4', "", "Line 6.*quote is never closed"),
        (LONG + '"b,3\nb",4', "", "Line 6.*stray quote"),
        ("a  b  c\n1  2  3\n4  5  6\n           7", "", "Line 4 has an empty cell"),
        ("g,v\na,lo\na,hi\nb,hi\nb,hihg", "--levels lo,hi", "Line 5, column 'v': 'hihg'.*--levels"),
        (b"g,v\n\xc3\xa9,1\n\xe9,2", "", "Line 3: the byte 0xe9.*--encoding"),
        (LONG + "b,\0", "", "Line 6 holds a NUL"),
        (b"PK\x03\x04\x14\x00", "", "damaged.*save the sheet as CSV"),
        (b"\x1f\x8b\x08", "", "gzip"),
        ("", "", "no table"),
        ("g,v\n", "", "no table"),
        ("g,v\n" + "".join(f"id{i},{i}\n" for i in range(501)), "", "501 groups.*wrong column"),
        ("\n".join([",".join(f"c{i}" for i in range(5001))] * 2), "", "5000 columns"),
        (LONG + "A,3", "", "letter case.*group 'A' has 1.*--test fisher_anova"),
        (LONG + "\x1b[2J,3", "", r"\\x1b\[2J"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_bad_data(run, contents, flags, message):
    status, report, errors = run(contents, flags)
    assert (status, report) == (1, None)
    assert re.search(message, errors, re.DOTALL), errors


@pytest.mark.parametrize(
    ("contents", "flags", "message"),
    [
        (
            "g,v,w,e\na,1,2,\na,3,4,\nb,5,9,",
            "",
            r"--group and --value.*'g' \(text\), 'v' \(numbers\).*'e' \(empty\)",
        ),
        ("dose,v\n1,3.1\n1,3.2\n2,4.5\n2,4.9", "", "Which columns"),
        ("a,b,\n1,2,\n2,4,5", "", "'column 3'"),
        ("id,a,b\n1,2,3\n2,5,7", "", "Which columns"),
        ("1.5,4\n2,7\n3,8", "", "'1.5': is it a name or a value.*--header"),
        ("g,a,a\nx,1,2\ny,3,5", "--value a", "more than one column is called 'a'"),
        (LONG, "--group x", "no column is called 'x'.*'g'"),
        (LONG, "--group g --value G", "same column"),
        (LONG, "--wide --group g", "Leave out"),
        ("g,v\n\na,1\nb,2", "--header 2", "that line is empty"),
        (LONG, "--test anova", "one of alexander_govern_anova.*fisher_anova"),
        (LONG, "--test kruskal_wallis:fast", "chi2"),
        (LONG, "--test welch_anova:exact", "no method"),
        (LONG, "--test kruskal_wallis --resamples 0", "resamples"),
        (LONG, "--adjust holm", "--posthoc as one of conover_iman.*pairwise_t"),
        (LONG, "--html same --svg same", "different files"),
        *[
            (LONG, flags, flags.split()[0])
            for flags in (
                *("--alpha 5", "--alpha x", "--levels a,A", "--decimal ;", "--delimiter ab"),
                *("--encoding hex", "--header x", "--method anova", "--gro g"),
            )
        ],
    ],
)
def test_bad_usage(run, contents, flags, message):
    status, report, errors = run(contents, flags)
    assert (status, report) == (2, None)
    assert re.search(message, errors, re.DOTALL), errors


def test_files_that_cannot_be_used(tmp_path, capsys, monkeypatch):
    (tmp_path / "book.xlsx").write_text(LONG)
    assert [main([str(tmp_path / name)]) for name in ("book.xlsx", "absent.csv")] == [1, 1]
    assert re.search("as CSV.*absent.csv: No such file", capsys.readouterr().err, re.DOTALL)
    monkeypatch.setattr(sys, "stdin", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["-"]) == 2


def test_every_procedure_has_its_flag():
    assert set(PROCEDURES) - {*offered("test"), *offered("posthoc")} == {
        "compare",
        "contrast",
        "eta_squared",
        "hodges_lehmann",
        "levene",
        "bartlett",
        "fligner_killeen",
    }


@pytest.mark.parametrize(
    ("flag", "field", "procedure", "method", "options"),
    [
        (flag, field, procedure, method, options)
        for flag, field in (("--test", "omnibus"), ("--posthoc", "posthoc"))
        for procedure in offered(flag[2:]).values()
        for method, options in [("", {}), *list(methods_of(procedure).items())[-1:]]
    ],
)
def test_a_named_procedure_replaces_the_reports(run, flag, field, procedure, method, options):
    control = {"control": "a"} if procedure is sc.dunnett else {}
    flags = f"--wide {flag} {procedure.__name__}{method and ':'}{method}" + " --control a" * len(
        control
    )
    _, report, _ = run(WIDE, flags)
    expected = procedure({"a": [1, 2, 4, 3], "b": [4, 6, 9, 7]}, **options, **control)
    assert (report[field]["test"], len(report[field]["notes"])) == (
        expected.test,
        len(expected.notes),
    )


def test_adjust_and_alpha_reach_the_table(run):
    _, report, _ = run(WIDE, "--wide --posthoc pairwise_t --adjust holm --alpha 0.1")
    expected = sc.pairwise_t({"a": [1, 2, 4, 3], "b": [4, 6, 9, 7]}, adjust="holm", confidence=0.9)
    assert report["posthoc"] == expected.to_dict()
