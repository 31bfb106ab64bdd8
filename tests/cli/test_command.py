"""The installed command, run as a user runs it."""

import codecs
import io
import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
from functools import cache
from pathlib import Path

import pytest

import stats_core as sc

from support import PENGUINS, ROOT, close, needs_processes

COMMAND = shutil.which("stats-core", path=sysconfig.get_path("scripts"))
pytestmark = needs_processes

ROWS = [
    *(("Adélie", "3750.5"), ("Adélie", "-12800.25"), ("Adélie", ""), ("Adélie", "950")),
    *(("Big Gentoo", "4500.5"), ("Big Gentoo", "5700.125"), ("Big Gentoo", "4450")),
]
HEADER = ("species", "body mass")


def run(*arguments, stdin=b"", **environment):
    done = subprocess.run(
        [COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
        timeout=120,
    )
    assert b"Traceback" not in done.stderr
    output, errors = (
        text.decode().replace(os.linesep, "\n") for text in (done.stdout, done.stderr)
    )
    return done.returncode, output, errors


def without_setting(report):
    return str(report).partition("\n\n")[2]


def table(pattern="{},{}", number=str, end="\n", rows=ROWS):
    lines = [pattern.format(*HEADER)] + [pattern.format(label, number(v)) for label, v in rows]
    return end.join(lines) + end


def grouped(separators):
    return lambda v: v and f"{float(v):,}".translate(str.maketrans(",.", separators))


def indexed(name):
    rows = (f"{i},{line}" for i, line in enumerate(table().splitlines()[1:], 1))
    return "\n".join([f"{name}species,body mass", *rows])


@cache
def clean_report():
    status, report, remarks = run("-", stdin=table().encode())
    assert (status, remarks) == (0, "")
    return report


FORMS = {
    "UTF-8 with a BOM": table().encode("utf-8-sig"),
    "UTF-16": table().encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + table().encode("utf-16-be"),
    "UTF-16 without a BOM": table().encode("utf-16-le"),
    "Windows-1252": table().encode("cp1252"),
    "decomposed accents": table().replace("é", "e\u0301", 1),
    "CRLF": table(end="\r\n"),
    "CR": table(end="\r"),
    "doubled CR": table(end="\r\r\n"),
    "semicolons": table("{};{}"),
    "tabs": table("{}\t{}"),
    "a Markdown table": table("| {} | {} |").replace("\n", "\n|---|---|\n", 1),
    "aligned spaces": table("{:<12}{:>10}"),
    "single spaces and quotes": table('"{}" "{}"'),
    "a sep line": "sep=;\n" + table("{};{}"),
    "quoted cells": table('"{}","{}"'),
    "decimal commas": table("{};{}", lambda v: v.replace(".", ",")),
    "quoted decimal commas": table('{},"{}"', lambda v: v.replace(".", ",")),
    "aligned decimal commas": table("{:<12}{:>10}", lambda v: v.replace(".", ",")),
    "thousands with commas": table('{},"{}"', grouped(",.")),
    "thousands with points": table("{};{}", grouped(".,")),
    "thousands with spaces": table("{};{}", grouped("\u202f,")),
    "a Unicode minus": table(number=lambda v: v.replace("-", "−")),
    "exponents": table(number=lambda v: v and f"{float(v):.9E}"),
    "spaces around cells": table(' "{}" , {}\u00a0'),
    "a title": "Penguins\n" + table(),
    "a title with a comma": "Penguins, 2009\n" + table(),
    "a padded title and blank rows": "\nPenguins,\n,\nExported,today\n\n" + table(),
    "a title over semicolons": "Penguins, Palmer, 2009\n"
    + table("{};{}", lambda v: v.replace(".", ",")),
    "a title over aligned spaces": "Body mass of penguins\n" + table("{:<12}{:>10}"),
    "empty rows and columns": table(",{},,{},", end="\n,,,,\n\n"),
    "an unnamed index": indexed(","),
    "an index that pandas read back": indexed("Unnamed: 0,"),
    "row names without a header cell": indexed(""),
    **{
        f"{word} as a gap": table(number=lambda v, word=word: v or word)
        for word in ("NA", "n/a", "NaN", "null", "#N/A")
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_report_of_the_clean_file(form, command, monkeypatch):
    contents = FORMS[form]
    stream = io.BytesIO(contents if isinstance(contents, bytes) else contents.encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    status, report, _ = command("-")
    assert (status, report.partition("Note:")[0]) == (0, clean_report().partition("Note:")[0])
    assert "Note: Dropped 1 row with a missing value." in report


def test_the_clean_report_is_that_of_the_library():
    columns = {
        "species": ["Adélie"] * 4 + ["Big Gentoo"] * 3,
        "body mass": [3750.5, -12800.25, None, 950, 4500.5, 5700.125, 4450],
    }
    assert clean_report() == f"{sc.compare(sc.read_groups(columns))}\n"


@pytest.mark.parametrize(
    "contents",
    [
        "a,b,c\n1,4,9\n2,6,7\n4,,8\n,,5\n",
        "a;b;c\n1;4;9\n2;6;7\n4;;8\n;;5",
        "a  b  c\n1  4  9\n2  6  7\n4     8\n      5",
    ],
)
def test_ragged_wide_columns(contents):
    expected = sc.compare({"a": [1, 2, 4], "b": [4, 6], "c": [9, 7, 8, 5]})
    status, report, remarks = run("-", "--wide", stdin=contents.encode())
    note = "Note: Shorter groups end in empty cells (3), which are not values.\n"
    assert (status, remarks) == (0, "")
    assert note in report
    assert without_setting(report).replace(note, "").strip() == without_setting(expected)


def test_names_and_levels_in_any_case():
    contents = b"Site,Answer,Age\nx,LOW,3\nx,none,4\nx,High,5\ny,high,6\ny,High,7\ny,low,8\n"
    words = {"x": ["Low", "None", "HIGH"], "y": ["HIGH", "HIGH", "Low"]}
    expected = sc.compare(sc.Groups(words, levels=["None", "Low", "HIGH"]))
    flags = "--group", "SITE", "--value", "answer", "--levels", "None,Low,HIGH"
    status, report, remarks = run("-", *flags, "--json", stdin=contents)
    assert (status, remarks) == (0, "")
    for key in ("summaries", "levels", "letters"):
        assert json.loads(report)[key] == expected.to_dict()[key]


def test_the_readme_shows_the_real_output():
    status, report, _ = run(PENGUINS)
    assert status == 0
    assert "\n\n".join(report.split("\n\n")[:3]) in (ROOT / "README.md").read_text(encoding="utf-8")


def test_typed_digits_are_kept():
    # The construction of NIST's SmLs09: nine groups of 2001 with 13 constant leading digits.
    rows = [
        f"g{i},1000000000000.{center + step}"
        for i, center in enumerate([4, 3, 5, 3, 5, 3, 5, 3, 5])
        for step in [0, *[-1, 1] * 1000]
    ]
    _, output, _ = run(
        "-", "--method", "fisher", "--json", stdin="\n".join(["group,y", *rows]).encode()
    )
    assert json.loads(output)["omnibus"]["statistic"] == close(2001, 1e-14)


def test_json_html_and_svg(tmp_path):
    page, picture = tmp_path / "report.html", tmp_path / "report.svg"
    flags = (
        "--group",
        "species",
        "--value",
        "body_mass_g",
        "--json",
        "--html",
        page,
        "--svg",
        picture,
    )
    report = sc.compare(sc.read_groups(PENGUINS, group="species", value="body_mass_g"))
    assert json.loads(run(PENGUINS, *flags)[1]) == report.to_dict()
    assert page.read_text(encoding="utf-8") == report.to_html()
    assert picture.read_text(encoding="utf-8") == report.to_svg()


def test_json_is_strict():
    _, output, _ = run("-", "--json", "--method", "fisher", stdin=b"a,b\n1,2\n1,2\n")
    omnibus = json.loads(output, parse_constant=pytest.fail)["omnibus"]
    assert (omnibus["statistic"], omnibus["log_pvalue"]) == ("Infinity", "-Infinity")


def test_as_a_module_with_version_and_help():
    module = subprocess.run([sys.executable, "-m", "stats_core", "--version"], capture_output=True)
    assert (
        module.stdout.decode().replace(os.linesep, "\n")
        == run("--version")[1]
        == f"stats-core {sc.__version__}\n"
    )
    assert "examples:" in run("--help")[1]


def test_a_console_without_the_characters():
    status, report, _ = run("-", stdin=table().encode(), PYTHONIOENCODING="ascii")
    assert status == 0
    assert "Big Gentoo - Ad\\xe9lie" in report


@pytest.mark.parametrize("arguments", [[PENGUINS], ["--help"]])
def test_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([COMMAND, *arguments], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(
    os.name != "posix" or not Path("/dev/full").exists(),
    reason="needs a device that is always full",
)
def test_a_full_disk():
    with open("/dev/full", "w") as full:
        done = subprocess.run([COMMAND, PENGUINS], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)


def test_progress_shows_on_a_terminal_and_ctrl_c_ends_quietly(tmp_path):
    pty, generator = pytest.importorskip("pty"), random.Random(1)
    file = tmp_path / "slow.csv"
    file.write_text(
        "a,b\n" + "".join(f"{generator.random()},{generator.random()}\n" for _ in range(99))
    )
    terminal, stderr = pty.openpty()
    with subprocess.Popen(
        [COMMAND, file, "--test", "mann_whitney:permutation", "--resamples", "2000000"],
        stderr=stderr,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        shown = b""
        while b"%" not in shown:  # on a slow machine, the seconds come first
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
    os.write(stderr, b".")
    shown += os.read(terminal, 10_000)
    os.close(stderr)
    os.close(terminal)
    assert process.returncode == 130
    assert b"0%" in shown
    assert b"Traceback" not in shown


def test_a_terminal_shows_how_much_of_a_large_file_is_read(tmp_path):
    terminal, stderr = pytest.importorskip("pty").openpty()
    file = tmp_path / "large.csv"
    file.write_text(
        "g,v,remark\n" + "".join(f"g{i % 2},{i % 7}.5,{'x' * 200}\n" for i in range(12_000))
    )
    subprocess.run(
        [COMMAND, file, "--group", "g", "--value", "v"], stdout=subprocess.PIPE, stderr=stderr
    )
    shown = os.read(terminal, 10_000)
    os.close(stderr)
    os.close(terminal)
    assert re.search(rb"\rReading: 100%[^\r]*\r ", shown)
    assert run(file, "--group", "g", "--value", "v")[2] == ""


@pytest.mark.parametrize(
    ("flag", "first", "last"), [("--alpha", 0.01, 0.1), ("--method", "ranks", "fisher")]
)
def test_a_repeated_flag_keeps_its_last_value_with_a_note(flag, first, last):
    twice, once = (
        json.loads(run(PENGUINS, "--json", *flags)[1])
        for flags in ([flag, first, flag, last], [flag, last, flag, last])
    )
    assert f"{first!r} gave way to {last!r}" in twice["notes"][0]
    assert (twice["alpha"], twice["notes"][1:]) == (once["alpha"], once["notes"])


def test_the_help_prints_single_percent_signs(command):
    text = command("--help")[1]
    assert ("3% " in text, "%%" in text) == (True, False)
