"""Percent changes, and the gate."""

import json
import pickle
from xml.etree import ElementTree

import pytest

import stats_core as sc

from support import assert_sound, close, offered_commands

NOISE = [1.0, 1.004, 0.993, 1.011, 0.998, 1.007, 0.989, 1.002, 0.996, 1.009]


def runs(factor, n=10):
    return {"old": [100 * v for v in NOISE[:n]], "new": [100 * factor * v for v in NOISE[:n]]}


SUITE = {"slower": runs(1.10), "faster": runs(0.85), "slight": runs(1.02), "same": runs(1)}


def as_csv(side, suite=SUITE):
    return "name,ms\n" + "".join(f"{name},{v}\n" for name in suite for v in suite[name][side])


FILES = {"old.csv": as_csv("old"), "new.csv": as_csv("new")}


@pytest.mark.parametrize("method", ["means", "geometric", "ranks"])
def test_each_row_is_a_ratio_test(method):
    table = sc.compare_changes(SUITE, method=method)
    tests = [sc.ratio_test(sides["new"], sides["old"], method=method) for sides in SUITE.values()]
    assert [(row.ratio, row.interval, row.pvalue) for row in table.rows] == [
        (test.ratio, test.interval, test.pvalue) for test in tests
    ]
    adjusted = sc.adjust_pvalues([test.pvalue for test in tests], method="holm")
    assert [row.pvalue_adjusted for row in table.rows] == adjusted
    assert table.geometric_means == {"new": close((1.10 * 0.85 * 1.02) ** 0.25)}
    assert pickle.loads(pickle.dumps(table)) == table
    assert_sound(table)


@pytest.mark.parametrize(
    ("gate", "failing"),
    [
        ({}, []),
        ({"fail_above": 0.03}, ["slower"]),
        ({"fail_above": 0}, ["slower", "slight"]),
        ({"fail_above": 0.10}, []),
        ({"fail_below": 0.03}, ["faster"]),
        ({"fail_above": 0.03, "fail_below": 0.03}, ["slower", "faster"]),
    ],
)
def test_only_a_change_beyond_the_threshold_fails(gate, failing):
    table = sc.compare_changes(SUITE, **gate)
    assert [row.name for row in table.regressions] == failing
    assert str(table).count("REGRESSION") == len(failing)


def test_the_tests_of_the_gate_are_one_family():
    p = sc.ratio_test(*reversed(runs(1.036).values()), mu=1.03, alternative="greater").pvalue
    assert 0.05 / 4 < p < 0.05
    assert sc.compare_changes(runs(1.036), fail_above=0.03).regressions
    suite = {"near": runs(1.036), **{i: runs(1) for i in range(3)}}
    assert not sc.compare_changes(suite, fail_above=0.03).regressions


def test_a_gate_that_could_not_fail_is_an_error():
    """Over 30 tests, 1/C(10, 5) is too large and 1/C(12, 6) is not."""
    with pytest.raises(sc.UndefinedError, match=r"need 6 runs.*geometric"):
        sc.compare_changes({i: runs(2, n=5) for i in range(30)}, method="ranks", fail_above=0.03)
    enough = {i: runs(2, n=6) for i in range(30)}
    assert len(sc.compare_changes(enough, method="ranks", fail_above=0.03).regressions) == 30


def test_a_row_that_could_not_fail_is_named():
    table = sc.compare_changes({"few": runs(2, n=2), "many": runs(1)}, method="ranks", fail_above=0)
    assert "'few' are too small to fail the gate" in " ".join(table.notes)


@pytest.mark.parametrize("suite", [{}, {"a": {"old": [1, 2]}}, {"a": {"old": [1], "new": [2]}}])
def test_a_gate_that_tested_nothing_is_an_error(suite):
    with pytest.raises(sc.StatsError):
        sc.compare_changes(suite, fail_above=0.03)


def test_a_data_set_on_one_side_only_is_listed():
    table = sc.compare_changes({**SUITE, "removed": {"old": [1, 2, 3]}})
    assert len(table.rows) == 4
    assert "Left out 'removed'" in table.notes[0]
    assert "1 more could not be compared" in " ".join(str(table).split())


def test_constants_compare_by_value_and_zeros_stop_nothing():
    allocations = {
        name: {"old": [old] * 3, "new": [new] * 3}
        for name, old, new in [
            ("grew", 4, 5),
            ("none", 0, 0),
            ("began", 0, 1),
            ("little", 100, 101),
        ]
    }
    table = sc.compare_changes({**allocations, **SUITE}, method="ranks", fail_above=0.03)
    assert [row.name for row in table.regressions] == ["grew", "began", "slower"]
    assert_sound(table)


def test_the_control_is_the_same_whatever_order_a_data_set_has():
    table = sc.compare_changes({"a": runs(1.1), "b": dict(reversed(runs(1.1).items()))})
    assert [(row.label, row.ratio) for row in table.rows] == [("new", close(1.1))] * 2


@pytest.mark.parametrize("gate", [{"fail_above": "3%"}, {"fail_above": -0.1}, {"fail_below": 3}])
def test_a_threshold_is_a_proportion(gate):
    with pytest.raises(sc.StatsError, match=r"such as 0\.03 for 3%"):
        sc.compare_changes(SUITE, **gate)


def test_an_abc_test_gives_each_rate_and_its_lift():
    arms = sc.Groups.from_successes({"A": (800, 20000), "B": (924, 20000), "C": (780, 19500)})
    table = sc.compare_changes(arms, method="proportions")
    assert [(row.name, row.center, row.ratio) for row in table.rows] == [
        (None, 0.0462, 1.155),
        (None, 0.04, 1),
    ]
    assert "B 20,000 4.62% +15.5% [+5.3%, +26.7%]" in " ".join(str(table).split())
    paper = table.to_paper()
    assert "from A (rate 4.00%, n = 20,000) to B (rate 4.62%, n = 20,000) was +15.5%" in paper


def test_markdown_folds_a_long_run_of_unchanged_rows():
    markdown = sc.compare_changes(
        {**SUITE, **{f"idle{i}": runs(1) for i in range(12)}}
    ).to_markdown()
    shown, _, folded = markdown.partition("<details>")
    assert markdown.startswith("**3 of 16 differ")
    assert ("| slower |" in shown, "idle" in shown, folded.count("| idle")) == (True, False, 12)
    assert "<details>" not in sc.compare_changes(SUITE).to_markdown()


def test_the_forest_plot_is_on_a_log_axis_with_the_threshold():
    table = sc.compare_changes({"half": runs(0.5), "same": runs(1), "twice": runs(2)}, fail_above=3)
    half, same, twice = (
        float(point.get("cx"))
        for point in ElementTree.fromstring(table.to_svg()).findall("{*}circle")
    )
    assert same - half == close(twice - same, abs=0.2)
    assert "stroke-dasharray" in table.to_svg()


@pytest.mark.parametrize("analyse", [sc.compare_changes, sc.compare_many])
def test_names_stay_text(analyse):
    name = "<script>|\x1b[2J @team"
    table = analyse({name: {name: NOISE, "new": runs(1)["new"]}, "other": runs(2)})
    ElementTree.fromstring(table.to_svg())
    for output in (table.to_html(), table.to_svg(), table.to_markdown()):
        assert "<script" not in output
    for output in (str(table), table.to_paper(), table.to_markdown()):
        assert "\x1b" not in output
    assert table.to_records()[0]["name"] == name


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("--relative", 0),
        ("--fail-above 3%", 3),
        ("--fail-above 12.5%", 0),
        ("--fail-below 3%", 3),
        ("--relative --exit-code", 3),
        ("--fail-above 3", 2),
        ("--relative --test mann_whitney", 2),
    ],
)
def test_the_exit_status(command, flags, status):
    assert command(f"old.csv new.csv --by name {flags}", FILES)[0] == status


def test_pooled_benchmarks_offer_by(command):
    _, text, _ = command("old.csv new.csv", FILES)
    assert "--by" in offered_commands(text)[0]
    status, _, errors = command("old.csv new.csv --fail-above 3%")
    assert status == 2
    status, text, _ = command([*offered_commands(errors)[0], "--json"])
    assert (status, [row["name"] for row in json.loads(text)["regressions"]]) == (3, ["slower"])


def test_a_gate_on_proportions_needs_enough_cases():
    def gate(n):
        arms = sc.Groups.from_successes({"A": (n // 2, n), "B": (0, n)})
        return sc.compare_changes(arms, method="proportions", fail_below=0.1, alpha=0.01)

    assert len(gate(40).regressions) == 1
    with pytest.raises(sc.UndefinedError, match="Collect more cases"):
        gate(2)


def test_of_many_changes_the_figure_keeps_the_regressions():
    table = sc.compare_changes(
        {**{f"idle{i}": runs(1) for i in range(50)}, **SUITE}, fail_above=0.03
    )
    assert ">slower<" in table.to_svg()
    assert "40 clearest changes, of 54" in table.to_svg()
    assert str(table.regressions[0]).startswith("slower: new against old: +10.0% [")
