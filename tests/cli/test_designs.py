"""The flags that state a design, and the outputs that go into a pull request."""

import json
import shlex

import pytest

import stats_core as sc
from stats_core.cli import main

from support import close, offered_commands

BEFORE, AFTER = [120, 145, 160, 132, 151, 110], [118, 142, 158, 129, 149, 108]
WIDE = "before,after\n" + "".join(f"{x},{y}\n" for x, y in zip(BEFORE, AFTER))
LONG = "who,time,bp\n" + "".join(
    f"s{i},am,{x}\ns{i},pm,{y}\n" for i, (x, y) in enumerate(zip(BEFORE, AFTER))
)
TASKS = "task,small,large\nt1,FAIL,pass\nt2,fail,Pass\nt3,fail,fail\nt4,fail,pass\nt5,,pass\n"
PAGES = "page,bought,left\nold,56,944\nnew,81,999\n"
VOTES = "town,red,green,blue\nx,30,12,8\ny,14,25,19\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(contents, flags="", files="t.csv"):
        (tmp_path / "t.csv").write_text(contents)
        status = main(shlex.split(f"{files} {flags}"))
        output, errors = capsys.readouterr()
        return status, json.loads(output) if "--json" in flags and output else output, errors

    return run


@pytest.mark.parametrize(
    ("table", "flags"),
    [(WIDE, "--method fisher"), (LONG, "--group time --value bp --test welch_t_test")],
)
def test_a_table_that_looks_matched_gives_the_command_that_reads_it_so(run, table, flags):
    _, text, _ = run(table, f"{flags} --alpha 0.1")
    assert text.startswith("Design: 2 independent groups")
    command, *_ = offered_commands(text)
    _, report, _ = run(table, shlex.join([*command[1:], "--json"]))
    assert (report["design"], report["alpha"]) == ("matched", 0.1)
    assert report["omnibus"]["pvalue"] == close(sc.paired_t_test(BEFORE, AFTER).pvalue)


def test_files_that_move_together(run, tmp_path):
    for name, values in (("a", BEFORE), ("b", AFTER)):
        (tmp_path / name).write_text("\n".join(map(str, values)))
    assert "stats-core a b --paired\n" in run("", files="a b")[1]
    assert run("", "--paired --json", files="a b")[1]["omnibus"]["test"] == "Paired t test"


@pytest.mark.parametrize(
    ("flags", "sizes", "test"),
    [("--paired", [4, 4], "McNemar"), ("--columns small,large", [4, 5], "Score")],
)
def test_two_words_in_any_case(run, flags, sizes, test):
    _, report, _ = run(TASKS, f"{flags} --success PASS --json")
    assert [summary["n"] for summary in report["summaries"]] == sizes
    assert (report["summaries"][0]["mean"], report["levels"]) == (0, ["fail", "pass"])
    assert report["omnibus"]["test"].startswith(test)


def test_a_word_may_first_come_late_or_in_one_file(run, tmp_path):
    table = "g,r\n" + "a,ok\nb,ok\n" * 700 + "b,bad\n"
    for word, counts in (("ok", [1, 700]), ("bad", [700, 1])):
        assert (
            run(table, f"--value r --success {word} --json")[1]["summaries"][1]["counts"] == counts
        )
    (tmp_path / "a").write_text("OK\nok\nok\n")
    (tmp_path / "b").write_text("bad\nok\nBad\n")
    report = run("", "--success ok --json", files="a b")[1]
    assert [summary["counts"] for summary in report["summaries"]] == [[0, 3], [2, 1]]
    (tmp_path / "b").write_text("bad\nok\nok\n")
    assert "name, or an outcome?" in run("", "--success ok", files="a b")[2]


def test_a_third_word_is_an_error_with_a_way_out(run):
    status, _, errors = run(f"{TASKS}t6,skip,pass\n", "--paired --success pass")
    assert (status, "there is 'skip'" in errors) == (1, True)
    assert run(f"{TASKS}t6,skip,pass\n", shlex.join(offered_commands(errors)[0][1:]))[0] == 0


@pytest.mark.parametrize(
    ("flags", "share"), [("", 0.056), ("--success LEFT", 0.944), ("--levels left,bought", 0.056)]
)
def test_two_columns_of_counts(run, flags, share):
    _, report, _ = run(PAGES, f"--counts --json {flags}")
    assert (report["summaries"][0]["n"], report["summaries"][0]["mean"]) == (1000, share)
    assert report["omnibus"]["pvalue"] == close(sc.proportions_test([[56, 944], [81, 999]]).pvalue)


def test_more_columns_of_counts(run, tmp_path):
    counts = [[30, 12, 8], [14, 25, 19]]
    assert run(VOTES, "--counts --json")[1]["pvalue"] == sc.chi_squared_test(counts).pvalue
    assert (
        run(VOTES, "--counts --json --test fisher_exact_test")[1]["pvalue"]
        == sc.fisher_exact_test(counts).pvalue
    )
    status, text, _ = run(VOTES, "--counts --exit-code --html page.html")
    assert status == 3
    assert "30 (60.0%)" in text
    assert "<svg" in (tmp_path / "page.html").read_text("utf-8")
    ordered = sc.Groups.from_counts([dict(zip([2, 1, 3], row)) for row in counts])
    report = run(VOTES, "--counts --levels green,RED,blue --json")[1]
    assert report["omnibus"]["pvalue"] == sc.kruskal_wallis(ordered).pvalue
    assert report["summaries"][0]["counts"] == [12, 30, 8]


@pytest.mark.parametrize(
    ("flags", "test", "pairs"),
    [
        ("--test trimmed_anova:bootstrap --resamples 9", "Trimmed", "Pairwise Yuen"),
        ("--test jonckheere_terpstra", "Jonckheere", "Conover-Iman"),
        ("--test kruskal_wallis", "Kruskal", "Games-Howell"),
        ("--control B", "Welch", "Dunnett"),
        ("--paired --test friedman:exact --adjust holm", "Friedman", "Pairwise Wilcoxon"),
        ("--paired --method ranks --posthoc nemenyi_friedman", "Friedman", "Nemenyi"),
    ],
)
def test_a_test_brings_its_pairs(run, flags, test, pairs):
    _, report, _ = run("a,b,c\n1.5,4,9\n2,6,7\n4,3,8\n3,7,5\n", f"--wide --json {flags}")
    assert report["omnibus"]["test"].startswith(test)
    assert report["posthoc"]["test"].startswith(pairs)


@pytest.mark.parametrize(
    ("table", "flags", "status", "words"),
    [
        (WIDE, "--test friedman", 2, "friedman is for values in matched samples"),
        (WIDE, "--paired --posthoc tukey_hsd", 2, "tukey_hsd is for values in independent"),
        (WIDE, "--paired --method trimmed", 2, "--paired and --method trimmed cannot go together"),
        (WIDE, "--test contrast", 2, "'contrast'. For that one, use Python"),
        (WIDE, "--posthoc dunnett", 2, "--control"),
        (WIDE, "--control before --posthoc tukey_hsd", 2, "compares all pairs"),
        (WIDE, "--control during", 2, "--control before"),
        (WIDE, "--json --markdown", 2, "cannot go together"),
        (LONG, "--paired", 2, "--subject who"),
        (TASKS, "--success pass --test welch_t_test", 2, "Choose among chi_squared_test"),
        (TASKS, "--success pass --method ranks", 2, "Leave out --method"),
        (TASKS, "--success=", 2, "the word that means success"),
        (TASKS, "--columns small,large --success won", 1, "'won' never occurs"),
        (PAGES, "--counts --paired", 2, "cannot go together"),
        (PAGES, "--counts --success won", 2, "one of two columns"),
        (PAGES.replace("left", "visitors"), "--counts", 2, "may count all cases"),
        (PAGES.replace("81", "8.1"), "--counts", 1, "Row 'new', column 'bought': the count is 8.1"),
        (PAGES.replace("new", "old"), "--counts", 1, "a label of its own"),
        (VOTES, "--counts --method ranks", 2, "--method ranks does not fit"),
        (VOTES, "--counts --levels red,green", 1, "'blue' is not in --levels"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(run, table, flags, status, words):
    found, _, errors = run(table, flags)
    assert (found, words in errors) == (status, True), errors


def test_markdown_and_the_exit_code(run):
    assert [
        run(WIDE, flags)[0] for flags in ("--paired", "--exit-code", "--paired --exit-code")
    ] == [0, 0, 3]
    assert run(WIDE, "--paired --markdown")[1] == sc.compare(sc.read_matched("t.csv")).to_markdown()
    assert "```\nstats-core t.csv --markdown --paired\n```" in run(WIDE, "--markdown")[1]
