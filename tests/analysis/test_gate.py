"""The gate passes only what it has shown."""

import json
import math
import pickle
import random
import re
from statistics import NormalDist
from xml.etree import ElementTree

import pytest

import stats_core as sc
from stats_core.data.measures import meaning_of

from gate_data import as_files, flat, runs, sides
from released import pin
from support import close, offered_commands

SUITE = {"slow": sides(1.2), "same": sides(1), "noisy": sides(1.05, 0.04)}


def verdict_of(data, **options):
    return sc.compare_changes(data, **options).rows[0].verdict


@pytest.mark.parametrize("method", ["means", "geometric", "ranks"])
def test_each_form_shows_the_three_verdicts(method):
    table = sc.compare_changes(SUITE, method=method, fail_above=0.03)
    assert [row.verdict for row in table.rows] == ["regression", "within", "inconclusive"]
    assert [record["verdict"] for record in table.to_records()] == [r.verdict for r in table.rows]
    assert flat(table).startswith("1 regression, 1 within the threshold, 1 inconclusive (about ")
    assert re.search(r"same .* within noisy .* inconclusive", flat(table))
    assert re.search(r"\| noisy .* inconclusive \|", table.to_markdown())
    assert 'data-label="verdict">within<' in table.to_html()
    assert re.findall(">(regression|within|inconclusive)<", table.to_svg()) == [
        row.verdict for row in table.rows
    ]
    assert "were one-sided" in table.to_paper()
    assert "were two-sided" not in table.to_paper()
    assert {row.verdict for row in sc.compare_changes(SUITE).rows} == {None}


def test_within_is_a_one_sided_test_that_is_not_adjusted():
    near = sides(1.0237, 0.0025)
    p = sc.welch_t_test(near["new"], [1.03 * v for v in near["old"]], alternative="less").pvalue
    assert 0.025 < p < 0.05
    assert verdict_of(dict.fromkeys(range(5), near), fail_above=0.03) == "within"
    assert verdict_of(near, fail_above=0.03, alpha=0.025) == "inconclusive"


def test_within_needs_the_safe_side_of_each_threshold():
    assert verdict_of(sides(0.97, 0.003), fail_above=0.03) == "within"
    assert verdict_of(sides(0.97, 0.003), fail_above=0.03, fail_below=0.03) == "inconclusive"


def test_the_lower_threshold_is_a_fall_by_that_proportion():
    """A ratio of 0.6 lies between 1 − 0.5 and 1/(1 + 0.5)."""
    assert verdict_of(sides(0.6), fail_below=0.5) == "within"
    assert verdict_of(sides(0.45), fail_below=0.5) == "regression"


@pytest.mark.parametrize(("adjust", "verdict"), [("holm", "inconclusive"), ("none", "regression")])
def test_the_gate_takes_the_adjustment_that_is_asked_for(adjust, verdict):
    suite = {"near": sides(1.0363, 0.0025), "same": sides(1), "other": sides(1)}
    assert verdict_of(suite, fail_above=0.03, adjust=adjust) == verdict


@pytest.mark.parametrize(("adjust", "differs"), [("holm", False), ("none", True)])
def test_a_change_is_significant_by_its_adjusted_p(command, adjust, differs):
    suite = {"near": sides(1.008, 0.0025), "same": sides(1), "other": sides(1)}
    assert 0.05 / 3 < sc.welch_t_test(suite["near"]).pvalue < 0.05
    line = f"old.csv new.csv --by task --relative --adjust {adjust}"
    status, text, _ = command(f"{line} --exit-code", as_files(suite))
    assert (status == 3, "Higher: near" in text, " higher\n" in text) == (differs,) * 3
    points = ElementTree.fromstring(command(f"{line} --svg -")[1]).findall("{*}circle")
    assert (points[0].get("fill") != points[1].get("fill")) == differs
    assert ("p = .03" in command(f"{line} --paper")[1]) == differs


@pytest.mark.parametrize(
    ("suite", "status", "strict", "opening"),
    [
        ({"same": sides(1)}, 0, 0, "No regression: 1 within"),
        ({"same": sides(1), "added": {"new": runs(1)}}, 0, 0, "No regression: 1 within"),
        ({"same": sides(1), "gone": {"old": runs(1)}}, 0, 4, "Undecided: 0 regressions, 1 within"),
        ({"noisy": SUITE["noisy"]}, 0, 4, "Undecided: 0 regressions, 0 within"),
        (SUITE, 3, 3, "1 regression, 1 within"),
    ],
)
def test_the_status_and_the_first_sentence(command, suite, status, strict, opening):
    line = "old.csv new.csv --by task --fail-above 3%"
    found, text, _ = command(line, as_files(suite))
    assert (found, command(f"{line} --strict")[0]) == (status, strict)
    assert text.startswith(opening)
    assert ("no regression" in text.lower()) == (not strict)
    left_out = ["gone"] if "gone" in suite else []
    assert f"and {len(left_out)} left out." in flat(text)
    assert json.loads(command(f"{line} --json")[1])["left_out"] == left_out
    for data in (suite, sc.read_many(["old.csv", "new.csv"], by="task")):
        assert list(sc.compare_changes(data, fail_above=0.03).left_out) == left_out


def test_a_data_set_that_one_of_several_groups_lacks_is_left_out(command):
    files = {
        **as_files({"a": sides(1), "b": sides(1)}),
        "next.csv": as_files({"a": sides(1)})["new.csv"],
    }
    status, text, _ = command(
        "old.csv new.csv next.csv --by task --fail-above 3% --strict --json", files
    )
    assert (status, json.loads(text)["left_out"]) == (4, ["b / next"])


def test_a_row_that_cannot_be_tested_is_left_out():
    table = sc.compare_changes({"old": runs(9), "new": runs(9), "once": [9]}, fail_above=0.03)
    assert (table.left_out, len(table.rows)) == (("once",), 1)


def test_the_runs_that_are_advised_decide_an_unchanged_row():
    def noisy(generator, n):
        return {side: [generator.lognormvariate(0, 0.08) for _ in range(n)] for side in "ab"}

    quantiles = [math.exp(NormalDist(0, 0.08).inv_cdf((i + 0.5) / 20)) for i in range(20)]
    table = sc.compare_changes([quantiles, quantiles], method="geometric", fail_above=0.03)
    advised = int(re.search(r"about (\d+) runs on each side", flat(table))[1])
    assert advised == close(2 * (0.08 * (1.645 + 1.282) / math.log(1.03)) ** 2, 0.15)
    generator = random.Random(1)
    found = [
        verdict_of(noisy(generator, advised), method="geometric", fail_above=0.03)
        for _ in range(60)
    ]
    assert found.count("within") >= 48


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        (0, 0, "within"),
        (100, 103, "within"),
        (100, 104, "regression"),
        (0, 1, "regression"),
        (5, 0, "within"),
    ],
)
def test_a_constant_measure_has_its_verdict_by_value(old, new, verdict):
    assert verdict_of([[old] * 2, [new] * 2], method="ranks", fail_above=0.03) == verdict


@pytest.mark.parametrize("method", ["means", "geometric", "ranks"])
@pytest.mark.parametrize("column", ["ns", "latency", "requests_per_sec"])
def test_a_rounded_time_or_rate_is_never_compared_by_value(method, column):
    def read(n, old=10):
        return sc.read_groups({"side": ["old"] * n + ["new"] * n, column: [old] * n + [11] * n})

    assert sc.compare_changes(read(2), method=method).rows[0].pvalue == close(2 / math.comb(4, 2))
    with pytest.raises(sc.UndefinedError, match=r"Collect more\.$"):
        sc.compare_changes(read(2), method=method, fail_above=0.03, fail_below=0.03)
    with pytest.raises(sc.UndefinedError, match="rounded too far"):
        sc.compare_changes(read(9, old=0), method=method)


@pytest.mark.parametrize(
    ("unit", "name", "measure"),
    [
        ("ns/op", "ns/op", "time"), ("s", "value", "time"), ("min/op", "score", "time"),
        ("B/op", "B/op", "size"), ("B", "memory_usage_byte", "size"), ("allocs/op", "", "size"),
        ("ops/s", "score", "throughput"), ("MB/s", "", "throughput"), ("ops/min", "", "throughput"),
        ("MB/sec", "gc.alloc.rate", "rate"), ("hit-rate", "hit-rate", ""),
        ("", "time_ms", "time"), ("", "Latency (µs)", "time"), ("", "wallTimeMs", "time"),
        ("", "ms_per_op", "time"), ("", "ns_per_ops", "time"), ("", "peak_rss", "size"),
        ("", "size_KiB", "size"), ("", "ops_per_sec", "throughput"), ("", "QPS", "throughput"),
        ("", "tokens/s", "throughput"), ("", "errors_per_second", "rate"),
        ("", "mg_per_day", ""), ("", "score_min", ""), ("", "stops", ""), ("", "accuracy", ""),
    ],
)  # fmt: skip
def test_what_a_unit_or_a_name_measures(unit, name, measure):
    assert meaning_of(unit, name) == (measure, True)


@pytest.mark.parametrize(
    ("column", "factor", "status"),
    [
        ("ms", 1.2, 3),
        ("ms", 0.8, 0),
        ("bytes", 1.2, 3),
        ("ops_per_sec", 1.2, 0),
        ("ops_per_sec", 0.8, 3),
    ],
)
def test_fail_worse_takes_its_direction_from_the_unit(command, column, factor, status):
    files = as_files({"a": sides(factor)}, column)
    assert command("old.csv new.csv --by task --fail-worse 3% --strict", files)[0] == status


@pytest.mark.parametrize(
    ("column", "flags", "words"),
    [
        ("score", "--fail-worse 3%", "--fail-above or --fail-below"),
        ("qps", "--fail-worse 100%", "cannot fall by 100%"),
        ("qps", "--fail-above 3%", "Use --fail-worse"),
        ("ms", "--fail-worse 3% --fail-above 0%", "cannot go together"),
        ("ms", "--relative --strict", "--strict needs --fail-above"),
    ],
)
def test_a_gate_that_cannot_be_meant_stops(command, column, flags, words):
    status, _, errors = command(f"old.csv new.csv --by task {flags}", as_files(SUITE, column))
    assert (status, words in errors) == (2, True)


def test_fail_worse_stands_alone_in_python_too():
    with pytest.raises(sc.StatsError, match="takes the place of"):
        sc.compare_changes(SUITE, fail_worse=0.03, fail_below=0)


def test_a_gate_against_the_direction_of_a_time_warns(command):
    text = command("old.csv new.csv --by task --fail-below 3%", as_files(SUITE))[1]
    assert "lower is better" in flat(text)


@pytest.mark.parametrize(("threshold", "is_noted"), [(0.99, False), (1, True), (3, True)])
def test_a_threshold_of_one_or_more_gets_a_note(threshold, is_noted):
    notes = sc.compare_changes(SUITE, fail_above=threshold).notes
    assert any(f"is {threshold:.0%}," in note for note in notes) == is_noted


def test_with_by_the_control_is_the_first_label_of_the_table(command):
    rows = [
        ("gone", "old", 1),
        ("zip", "new", 2),
        ("zip", "old", 1),
        ("tar", "new", 2),
        ("tar", "next", 2),
    ]
    table = "task,build,ms\n" + "".join(f"{t},{b},{v}\n" for t, b, c in rows for v in runs(c))
    line = "t.csv --group build --value ms --by task --fail-above 3% --json"
    status, text, _ = command(line, {"t.csv": table})
    found = [(row["name"], row["control"]) for row in json.loads(text)["rows"]]
    assert (status, found) == (3, [("zip", "old")])


def test_plain_data_sets_with_labels_of_their_own_keep_their_own_control():
    suite = {
        "one": sides(2),
        "two": {"a": runs(1), "b": runs(3)},
        "three": {"new": runs(1), "c": runs(1)},
    }
    assert [(row.name, row.control) for row in sc.compare_changes(suite).rows] == [
        ("one", "old"),
        ("two", "a"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ("time_ms", "time_s", 2, "different units"),
        ("Size (kB)", "Size (MB)", 2, "different units"),
        ("time_ms", "millis", 0, "names differ"),
        ("time", "time_ms", 0, "names differ"),
    ],
)
def test_columns_of_different_names(command, old, new, status, words):
    files = {
        side + ".csv": as_files({"a": sides(1)}, name)[side + ".csv"]
        for side, name in (("old", old), ("new", new))
    }
    found, text, errors = command("old.csv new.csv --by task --relative", files)
    assert (found, words in flat(text + errors)) == (status, True)
    assert command("old.csv new.csv --by task --relative --as-is")[0] == 0


def column_beside(name, old, new=None):
    """The times are 20% slower in the new file, whatever the column holds."""
    return {
        f"{side}.csv": f"{name},ms\n"
        + "".join(f"{e},{v}\n" for e, v in zip(entries, runs(center, n=12)))
        for side, entries, center in (("old", old, 9), ("new", new or old, 10.8))
    }


@pytest.mark.parametrize(
    "files",
    [
        column_beside("size", [10] * 4 + [100] * 4 + [1000] * 4),
        column_beside("n", [1, 2, 3] * 4),
        column_beside("load", [0.5] * 3 + [1.5] * 9),
        column_beside("threads", range(1, 13)),
        column_beside("name", ["zip", "tar", "link"]),
        column_beside("name", [f"bench{i}" for i in range(12)]),
        column_beside("name", [f"{'long ' * 20}{word}" for word in ("zip", "tar")] * 6),
        column_beside("n", [10, 200, 3000], [10, 200, 3000, 40000]),
    ],
)
def test_a_gate_does_not_pool_benchmarks(command, files):
    status, _, errors = command("old.csv new.csv --value ms --fail-above 3%", files)
    assert (status, "--by" in errors, "give --as-is" in errors) == (2, True, True)
    assert {command(offer)[0] for offer in offered_commands(errors)} == {3}
    assert command("old.csv new.csv --value ms --relative")[0] == 0


@pytest.mark.parametrize("name", ["Bench No. 1", "{0} vs. {1}"])
@pytest.mark.parametrize("entries", [["zip", "tar"] * 6, ["zip", "tar", "link"]])
def test_the_refusal_to_pool_names_the_column_in_full(command, name, entries):
    _, _, errors = command(
        "old.csv new.csv --value ms --fail-above 3%", column_beside(name, entries)
    )
    finding, _ = flat(errors).split("A gate needs")
    assert repr(name) in finding
    assert "If they are" not in finding


@pytest.mark.parametrize(
    "files",
    [
        column_beside("run", range(1, 13)),
        column_beside("i", range(12), range(10)),
        column_beside("id", [f"run{i}" for i in range(12)]),
        column_beside("fork", [1] * 6 + [2] * 6),
        column_beside("test_run", [3, 9, 27, 81]),
        column_beside("id", list("abcdefghijkl"), list("mnopqrstuvwx")),
        column_beside("iters", [1000] * 12),
        column_beside("faults", [0, 0, 1, 0, 0, 0, 2, 0, 1, 0, 0, 0]),
    ],
)
def test_a_column_that_names_no_benchmarks_does_not_stop_it(command, files):
    assert command("old.csv new.csv --value ms --fail-above 3%", files)[0] == 3


def test_benchmarks_are_not_pooled_within_a_data_set_or_within_one_table(command):
    rows = [
        (task, size, side, value)
        for task in "ab"
        for size in (10, 100, 1000)
        for side in ("old", "new")
        for value in runs(size)
    ]
    files = {
        f"{side}.csv": "task,size,ms\n"
        + "".join(f"{t},{n},{v}\n" for t, n, s, v in rows if s == side)
        for side in ("old", "new")
    }
    files["all.csv"] = "size,side,ms\n" + "".join(f"{n},{s},{v}\n" for _, n, s, v in rows)
    for line, by in (("old.csv new.csv --by task", "task,size"), ("all.csv --group side", "size")):
        status, _, errors = command(f"{line} --value ms --fail-above 3%", files)
        assert (status, f"--by {by}" in errors) == (2, True)


def test_two_levels_are_compared_by_their_proportions(command):
    rows = ["old,pass"] * 18 + ["old,fail"] * 2 + ["new,pass", "new,fail"] * 10
    files = {"t.csv": "\n".join(["build,result", *rows])}
    table = json.loads(command("t.csv --levels fail,pass --relative --json", files)[1])
    assert (table["method"], table["rows"][0]["ratio"]) == ("proportions", close(5 / 9))
    assert command("t.csv --levels fail,flaky,pass --relative")[0] == 1


def test_different_outcomes_have_no_geometric_mean():
    table = {
        "arm": [*"aaabbb"],
        "sex": [*"FFFFFF"],
        "x": [1, 2, 3, 4, 5, 7],
        "y": [9, 8, 6, 3, 2, 1],
    }
    changes = sc.compare_changes(sc.read_many(table, group="arm", outcomes=["x", "y"]))
    assert (changes.geometric_means, "geometric" in str(changes)) == ({}, False)
    assert "Change from a" in changes.to_svg()


def test_the_figure_draws_both_ends_of_each_interval():
    table = sc.compare_changes({"one": sides(1.1, 0.02), "two": sides(2)}, method="geometric")
    figure = ElementTree.fromstring(table.to_svg())
    one, two = (float(point.get("cx")) for point in figure.findall("{*}circle"))
    line = figure.find("{*}line[@stroke-width='2']")
    per_log = (two - one) / math.log(2 / 1.1)
    ends = [one + per_log * math.log(end / 1.1) for end in table.rows[0].interval]
    assert [float(line.get("x1")), float(line.get("x2"))] == close(ends, abs=0.2)


def test_markdown_never_folds_an_inconclusive_row():
    suite = {**{f"idle{i}": sides(1) for i in range(12)}, **SUITE}
    shown, _, folded = (
        sc.compare_changes(suite, fail_above=0.03).to_markdown().partition("<details>")
    )
    assert re.findall(r"^\| (\w+) \|", shown, re.MULTILINE) == ["slow", "noisy"]
    assert folded.count("| within |") == 13


def test_a_gate_that_was_stored_without_verdicts_gets_them():
    stored = pickle.loads((pin.HERE / "0.3.0" / "objects.pickle").read_bytes())
    table = pickle.loads(stored["sc.compare_changes(SUITE, fail_above=0.03, fail_below=0.1)"])
    assert [row.verdict for row in table.rows] == ["regression", "inconclusive"]
    assert flat(table).startswith("1 regression, 0 within the threshold, 1 inconclusive")
    assert "1 left out" in flat(table)


def test_a_regression_is_never_said_not_to_differ():
    table = sc.compare_changes([[1, 2, 3], [7, 8, 9]], method="ranks", fail_above=0.03)
    assert (table.rows[0].verdict, table.rows[0].pvalue) == ("regression", close(0.1))
    assert "Nothing differs" not in str(table)
