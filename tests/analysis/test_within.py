"""A row is within only if its direction, its measure, its runs and its interval are sound."""

import json
import math
import random
from itertools import product

import pytest

import stats_core as sc

from gate_data import as_files, flat, go, google_entry, runs, sides, text_of
from support import close, offered_commands

STRICT = "--fail-worse 3% --strict"


def row_of(old, new, name=None, **options):
    """With a name, the values come from a table whose column is called so."""
    data = {"old": old, "new": new}
    if name:
        data = sc.read_groups({"side": ["old"] * len(old) + ["new"] * len(new), name: old + new})
    return sc.compare_changes(data, **options).rows[0]


def verdicts_by_name(name):
    """Return the verdicts on values that halve, stay and double."""
    rows = (row_of(runs(8), runs(8 * factor), name, fail_worse=0.03) for factor in (0.5, 1, 2))
    return [row.verdict for row in rows]


@pytest.mark.parametrize(
    "name",
    [
        "time_s",
        "encode_ms",
        "p99_s",
        "parse_seconds",
        "wall_sec",
        "rss_mb",
        "bytes",
        "ops_latency_ms",
    ],
)
def test_a_time_or_a_size_must_not_rise(name):
    assert verdicts_by_name(name) == ["within", "within", "regression"]


@pytest.mark.parametrize(
    "name",
    ["ops_sec", "req_s", "tok_s", "MBps", "speedMbps", "mb_s", "throughput_mb_s", "throughput_ms"],
)
def test_a_throughput_must_not_fall(name):
    assert verdicts_by_name(name) == ["regression", "within", "within"]


@pytest.mark.parametrize(
    "name",
    [
        "widgets_s",
        "img_sec",
        "widgets_ms",
        "jobs_h",
        "bandwidth_mb",
        "BytesProcessed",
        "free_memory",
    ],
)
def test_an_ambiguous_name_is_within_only_in_both_directions(name):
    assert verdicts_by_name(name) == ["inconclusive", "within", "regression"]
    assert "fail_above= or fail_below=" in row_of(runs(8), runs(4), name, fail_worse=0.03).reason
    assert row_of(runs(8), runs(4), name, fail_above=0.03).verdict == "within"


def test_a_counter_may_be_a_rate_without_saying_so(command):
    files = {
        name: text_of({"benchmarks": [google_entry("a", 5, Bytes=v) for v in runs(center)]})
        for name, center in (("old.json", 8000), ("new.json", 4000))
    }
    assert command(f"old.json new.json --value Bytes {STRICT}", files)[0] == 4


@pytest.mark.parametrize(
    ("unit", "better", "factor", "status"),
    [
        ("sweeps/s", "lower", 2, 3),
        ("sweeps/s", "lower", 0.5, 0),
        ("hits", "higher", 0.5, 3),
        ("idle-ns", "higher", 2, 0),
    ],
)
def test_the_direction_that_go_declares_wins(command, unit, better, factor, status):
    def output(center):
        return "".join(f"BenchmarkA-4\t100\t5 ns/op\t{v} {unit}\n" for v in runs(center))

    declaration = f"Unit {unit} assume=nothing better={better}\n"
    files = {"old.txt": output(8), "new.txt": declaration + output(8 * factor)}
    assert command(f"old.txt new.txt --value {unit} {STRICT}", files)[0] == status


def test_declarations_that_contradict_each_other_are_refused(command):
    files = {
        f"{way}.txt": f"Unit ns/op better={way}\n{go({'A': runs(8)})}"
        for way in ("lower", "higher")
    }
    status, _, errors = command(f"lower.txt higher.txt {STRICT}", files)
    assert (status, "Make them agree" in errors) == (1, True)


@pytest.mark.parametrize(
    ("column", "flags", "words"),
    [
        ("ms", "--fail-worse 3%", "A rise of ms counts as worse."),
        ("req_s", "--fail-worse 3%", "A fall of req_s counts as worse."),
        ("widgets_s", "--fail-worse 3%", "within holds for both directions"),
        ("score", "--fail-below 3%", "The gate fails on a fall of score."),
    ],
)
def test_the_opening_states_the_direction(command, column, flags, words):
    text = command(f"old.csv new.csv --by task {flags}", as_files({"a": sides(1)}, column))[1]
    assert words in flat(text.partition("\n-")[0])


@pytest.mark.parametrize(
    ("method", "lost", "lost_in_control", "verdict"),
    [
        ("means", 1, 0, "inconclusive"),
        ("geometric", 1, 0, "inconclusive"),
        ("means", 9, 9, "within"),
        ("means", 0, 9, "within"),
        ("ranks", 1, 0, "within"),
        ("ranks", 14, 0, "inconclusive"),
        ("ranks", 14, 13, "within"),
    ],
)
@pytest.mark.parametrize("threshold", ["fail_above", "fail_below"])
def test_the_excess_of_lost_runs_counts_as_the_worst_value(
    method, lost, lost_in_control, verdict, threshold
):
    old, new = ([None] * k + runs(8, n=20 - k) for k in (lost_in_control, lost))
    table = sc.compare_changes({"old": old, "new": new}, method=method, **{threshold: 0.03})
    (row,) = table.rows
    assert (row.verdict, row.n_lost, row.n_lost_control) == (verdict, lost, lost_in_control)
    assert f"{lost} of 20 in 'new', and {lost_in_control} of 20 in 'old'" in " ".join(table.notes)
    assert ("More runs were lost" in str(table).partition("\n-")[0]) == (verdict != "within")


def test_a_regression_stays_one_whatever_was_lost():
    assert row_of(runs(8), [None] * 30 + runs(16), fail_above=0.03).verdict == "regression"


@pytest.mark.parametrize(("lost", "verdict"), [(2, "within"), (60, "inconclusive")])
def test_lost_requests_count_as_the_tail(lost, verdict):
    old = [100 + i / 10 for i in range(1000)]
    new = [*old[:-lost], *[math.nan] * lost]
    counts = sc.Groups.from_counts(
        {"old": dict.fromkeys(old, 1), "new": {**dict.fromkeys(old[:-lost], 1), None: lost}}
    )
    for data in ({"old": old, "new": new}, counts):
        table = sc.compare_changes(data, method="quantile", q=0.95, fail_above=0.1)
        assert table.rows[0].verdict == verdict


@pytest.mark.parametrize("design", [dict, sc.Matched])
@pytest.mark.parametrize(("lost", "verdict"), [(2, "within"), (60, "inconclusive")])
def test_lost_answers_count_as_failures(design, lost, verdict):
    old = [1, 1, 1, 1, 1, 1, 1, 1, 1, 0] * 50
    data = design({"old": old, "new": [None] * lost + old[lost:]})
    assert sc.compare_changes(data, method="proportions", fail_below=0.1).rows[0].verdict == verdict


@pytest.mark.parametrize("method", ["means", "proportions"])
@pytest.mark.parametrize(("correct", "design"), [(24, sc.Matched), (30, sc.Matched), (30, dict)])
def test_thirty_unchanged_answers_do_not_rule_out_a_small_loss(method, correct, design):
    answers = [1] * correct + [0] * (30 - correct)
    data = design({"old": answers, "new": answers})
    (row,) = sc.compare_changes(data, method=method, fail_below=0.01).rows
    assert row.verdict == "inconclusive"


def test_many_unchanged_answers_do():
    data = sc.Matched([[1, 1, 0] * 200] * 2)
    assert (
        sc.compare_changes(data, method="proportions", fail_below=0.01).rows[0].verdict == "within"
    )


def test_the_t_test_alone_does_not_clear_a_binary_outcome():
    old, new = [1] * 30, [1] * 29 + [0]
    assert sc.ratio_test(sc.Matched([new, old]), mu=0.9, alternative="greater").pvalue < 0.05
    assert sc.compare_changes(sc.Matched([old, new]), fail_below=0.1).rows[0].verdict != "within"


def test_clustered_scores_that_are_all_unchanged_show_nothing(command):
    rows = (f"{model},{i},p{i // 4},{i % 7 / 8}\n" for model in "ab" for i in range(48))
    files = {"t.csv": "model,item,passage,score\n" + "".join(rows)}
    line = "t.csv --group model --value score --subject item --cluster passage"
    status, text, _ = command(f"{line} --fail-below 1% --strict", files)
    assert (status, "vary too little" in flat(text)) == (4, True)


BUCKETS = [25] * 700 + [50] * 295 + [100] * 5


@pytest.mark.parametrize(
    "options",
    [
        {"method": "quantile", "q": 0.95},
        {"method": "ranks"},
        {"method": "means"},
        {"method": "geometric"},
    ],
)
def test_buckets_show_no_change_that_is_smaller_than_their_step(options):
    row = row_of(BUCKETS, BUCKETS, "ms", fail_above=0.1, **options)
    assert (row.verdict, "steps of 100%" in row.reason) == ("inconclusive", True)
    assert row.interval.low < row.interval.high
    assert row_of(BUCKETS, BUCKETS, "ms", fail_above=1.5, **options).verdict == "within"
    faster = [value / 4 for value in BUCKETS]
    assert row_of(BUCKETS, faster, "ms", fail_above=0.1, **options).verdict == "within"


def test_fine_rounding_widens_the_interval_and_leaves_the_verdict():
    times = [2.01] * 18 + [2.02] * 2
    row = row_of(times, times, "ns", method="ranks", fail_above=0.03)
    assert (row.verdict, *row.interval) == ("within", close(201 / 202), close(202 / 201))


def test_a_mean_is_finer_than_the_rounding_of_values_that_vary_widely():
    times = list(range(10, 30)) * 100
    assert row_of(times, times, "ms", fail_above=0.03).verdict == "within"


@pytest.mark.parametrize(
    ("name", "verdict"), [("ms", "inconclusive"), ("req_s", "inconclusive"), ("allocs", "within")]
)
def test_only_an_exact_measure_may_be_constant(name, verdict):
    assert row_of([12] * 9, [12] * 9, name, method="ranks", fail_worse=0.03).verdict == verdict
    nearly = [12] * 8 + [13]
    assert row_of(nearly, nearly, name, method="ranks", fail_worse=0.03).verdict == verdict


def test_a_mean_beyond_the_threshold_is_named_at_the_top(command):
    files = {
        "old.txt": go({"A": runs(100, n=15)}),
        "new.txt": go({"A": runs(100, n=12) + [200] * 3}),
    }
    status, text, _ = command(f"old.txt new.txt {STRICT}", files)
    assert (status, "the mean is beyond it, in 'A' (+20.0%)" in flat(text.partition("\n-")[0])) == (
        0,
        True,
    )
    assert "mean is beyond" in " ".join(
        json.loads(command(f"old.txt new.txt {STRICT} --json")[1])["notes"]
    )
    assert "mean is beyond" not in flat(command(f"new.txt old.txt {STRICT}")[1])


def tables(header, row, factor=2):
    """Return two files. `row` writes the line of a position and a time."""
    return {
        f"{side}.csv": "\n".join([header, *map(row, range(44), runs(center, n=44))])
        for side, center in (("old", 20), ("new", 20 * factor))
    }


def as_one_table(files):
    header, *old = files["old.csv"].splitlines()
    _, *new = files["new.csv"].splitlines()
    rows = [f"build,{header}", *(f"old,{row}" for row in old), *(f"new,{row}" for row in new)]
    return {"all.csv": "\n".join(rows)}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("request,latency", lambda i, ms: f"{i + 1},{ms:.2f} ms"),
        ("n,latency", lambda i, ms: f"{i * 7 % 44 + 500},{ms:.2f} ms"),
        ("run,latency", lambda i, ms: f"{i % 4},{ms:.2f} ms"),
        ("run,latency", lambda i, ms: f"{i * i + 7},0:{ms:05.2f}"),
    ],
)
def test_a_column_that_counts_the_rows_is_never_the_value(command, header, row):
    files = tables(header, row)
    status, text, _ = command("old.csv new.csv --fail-above 3% --json", files)
    assert (status, json.loads(text)["rows"][0]["ratio"]) == (3, close(2, 1e-3))


def test_nor_is_it_where_the_measurements_are_mostly_words(command):
    files = tables("request,ms", lambda i, ms: f"{i},{'timeout' if i % 4 else ms}")
    status, _, errors = command("old.csv new.csv --fail-above 3%", files)
    assert (status, "'request' counts the rows" in errors) == (2, True)
    files = as_one_table({name: text.replace("\n", "\n10") for name, text in files.items()})
    assert command("all.csv --group build --fail-above 3%", files)[0] == 2


def test_a_column_of_units_gives_each_benchmark_its_scale_and_direction(command):
    measured = {
        "old": [("slow", 900, "ms"), ("starved", 900, "ops/s"), ("same", 900, "us/op")],
        "new": [("slow", 1.8, "s"), ("starved", 0.45, "ops/ms"), ("same", 0.9, "ms/op")],
    }
    files = {
        f"{side}.csv": "name,value,unit\n"
        + "".join(f"{name},{v:.5f},{unit}\n" for name, center, unit in rows for v in runs(center))
        for side, rows in measured.items()
    }
    table = json.loads(command(f"old.csv new.csv --by name {STRICT} --json", files)[1])
    assert [(round(row["ratio"], 3), row["verdict"]) for row in table["rows"]] == [
        (2, "regression"),
        (0.5, "regression"),
        (1, "within"),
    ]


@pytest.mark.parametrize(("header", "status"), [("time_ms", 3), ("time", 1)])
def test_a_file_without_that_column_needs_the_unit_in_its_header(command, header, status):
    files = {
        "old.csv": "\n".join([header, *map(str, runs(900))]),
        "new.csv": "\n".join(["time,unit", *(f"{v},s" for v in runs(1.8))]),
    }
    assert command(f"old.csv new.csv {STRICT}", files)[0] == status


def suite_of(column, value="ms"):
    """One of thirty benchmarks takes twice as long, which their pooled ranks cannot show."""
    noise = random.Random(0)
    return {
        f"{side}.csv": f"{column},run,{value}\n"
        + "".join(
            f"{name},{run},{noise.gauss(100, 1) * (factor if name == 'au' else 1)}\n"
            for name in map("".join, product("abcde", "uvwxyz"))
            for run in range(11)
        )
        for side, factor in (("old", 1), ("new", 2))
    }


@pytest.mark.parametrize(
    ("column", "roles"),
    [
        ("benchmark", "--subject benchmark,run --method ranks"),
        ("workload", "--subject run,workload --method ranks"),
        ("task", "--subject task --average-by task --method ranks"),
        ("name", "--cluster name"),
    ],
)
@pytest.mark.parametrize("sources", ["old.csv new.csv", "all.csv --group build"])
def test_benchmarks_are_not_pooled_under_any_role(command, column, roles, sources):
    files = suite_of(column)
    line = f"{sources} --value ms {roles} --fail-above 20% --strict"
    status, text, errors = command(line, {**files, **as_one_table(files)})
    assert status in (2, 4)
    (by_benchmark,) = (offer for offer in offered_commands(text + errors) if "--by" in offer)
    assert command(by_benchmark)[0] == 3
    assert command(f"{line} --as-is")[0] == 0


@pytest.mark.parametrize(
    ("column", "value", "status"),
    [("host", "ms", 0), ("task", "score", 0), ("mouse", "y", 0), ("task", "y", 4), ("id", "ms", 4)],
)
def test_only_cases_of_one_benchmark_are_pooled(command, column, value, status):
    line = f"old.csv new.csv --value {value} --subject {column},run --method ranks"
    assert command(f"{line} --fail-above 20% --strict", suite_of(column, value))[0] == status


def test_python_does_not_pass_pooled_benchmarks_and_other_reports_do_not_mind(command):
    files = suite_of("benchmark")
    assert (
        "seems to name"
        not in command("old.csv new.csv --value ms --subject benchmark,run", files)[1]
    )
    for as_is, verdict in ((False, "inconclusive"), (True, "within")):
        groups = sc.read_groups(list(files), value="ms", as_is=as_is)
        assert sc.compare_changes(groups, fail_above=0.2).rows[0].verdict == verdict


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("status,latency", lambda i, ms: f"200,{ms:.2f} ms", "holds measurements too"),
        ("start,latency", lambda i, ms: f"{1e9 + i * i / 8},{ms:.2f} ms", "holds measurements too"),
        (
            "size,unit",
            lambda i, ms: f"{9 + i % 7 / 99},{'kpx' if ms < 30 else 'Mpx'}",
            "'unit' differs",
        ),
    ],
)
def test_a_gate_does_not_pass_what_may_be_the_wrong_measure(command, header, row, words):
    status, text, _ = command("old.csv new.csv --fail-above 3% --strict", tables(header, row))
    assert (status, words in flat(text)) == (4, True)


OLD, LOSING = runs(9, n=20), [v if i % 4 == 3 else "" for i, v in enumerate(runs(9, n=21)[1:])]


def lines(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize(
    ("flags", "write"),
    [
        ("", lambda values: lines("ms", zip(values))),
        ("", lambda values: lines("run,ms", enumerate(values))),
        ("--missing timeout", lambda values: lines("ms", zip(v or "timeout" for v in values))),
        ("--subject run", lambda values: lines("run,ms", (r for r in enumerate(values) if r[1]))),
        (
            "--average-by run",
            lambda values: lines("run,ms", ((i // 4, v) for i, v in enumerate(values))),
        ),
        (
            "",
            lambda values: "\n".join(
                json.dumps({"ms": v} if v else {"error": "x"}) for v in values
            ),
        ),
    ],
)
def test_lost_runs_are_seen_in_every_layout(command, flags, write):
    files = {"old.txt": write(OLD), "new.txt": write(LOSING), "same.txt": write(OLD[::-1])}
    status, text, _ = command(f"old.txt new.txt {STRICT} {flags} --json", files)
    assert (status, "More runs were lost" in json.loads(text)["rows"][0]["reason"]) == (4, True)
    assert command(f"old.txt same.txt {STRICT} {flags}")[0] == 0


def test_a_column_that_ends_early_has_lost_runs_unless_it_is_taken_as_it_is(command):
    files = {"t.csv": lines("old,new", zip(OLD, sorted(LOSING, key=bool, reverse=True)))}
    assert command("t.csv --fail-above 3% --strict", files)[0] == 4
    assert command("t.csv --fail-above 3% --strict --as-is")[0] == 0


def test_lost_rows_of_counts(command):
    rows = [("old", 900, 1000)] * 4 + [("new", 900, 1000)] * 3 + [("new", "", 1000)]
    line = "t.csv --successes ok --trials n --fail-below 5% --strict"
    assert command(line, {"t.csv": lines("build,ok,n", rows)})[0] == 4


def clustered_verdict(command, old, new, size, flags):
    rows = [
        (side, i, f"{i // size}{side * ('--subject' not in flags)}", ok)
        for side, outcomes in (("old", old), ("new", new))
        for i, ok in enumerate(outcomes)
    ]
    line = f"t.csv --group side --value ok --cluster passage --method proportions {flags} --json"
    (row,) = json.loads(command(line, {"t.csv": lines("side,run,passage,ok", rows)})[1])["rows"]
    return row


@pytest.mark.parametrize(("size", "verdict"), [(2, "within"), (20, "inconclusive")])
def test_one_changed_answer_does_not_show_that_large_clusters_never_fail(command, size, verdict):
    row = clustered_verdict(
        command, [1] * 200, [0] + [1] * 199, size, "--subject run --fail-below 5%"
    )
    assert (row["verdict"], row["interval"]["low"] > 0.95) == (verdict, True)


def test_a_small_arm_without_events_is_no_regression(command):
    old = [1, 0, 0, 0, 0, *[0] * 15] * 12
    row = clustered_verdict(command, old, [0] * 20, 5, "--fail-below 10%")
    assert (row["verdict"], row["pvalue"] < 0.05) == ("inconclusive", True)


def test_without_a_gate_a_point_gets_a_note():
    assert "single point" in sc.ratio_test(BUCKETS, BUCKETS, method="ranks").notes[-1]
    pairs = sc.Matched([runs(9), runs(9)])
    assert "single point" in sc.compare_changes(pairs, method="ranks").notes[-1]


@pytest.mark.parametrize("blank", ["", '""'])
@pytest.mark.parametrize("before", [0, 7, 14])
def test_blank_lines_are_lost_runs_wherever_they_stand(command, blank, before):
    values = [blank] * before + runs(9, n=6) + [blank] * (14 - before)
    files = {"old.csv": lines("ms", zip(OLD)) + "\n\n", "new.csv": lines("ms", zip(values)) + "\n"}
    status, text, _ = command(f"old.csv new.csv {STRICT}", files)
    assert (status, "14 of 20 in 'new', and 0 of 20 in 'old'" in flat(text)) == (4, True)


@pytest.mark.parametrize(
    ("name", "values", "verdict"),
    [
        ("y", BUCKETS, "inconclusive"),
        ("score", BUCKETS, "within"),
        ("y", [1, 2, 2, 3] * 250, "within"),
    ],
)
def test_a_mean_of_scores_or_counts_has_no_buckets(name, values, verdict):
    assert row_of(values, values, name, fail_above=0.1).verdict == verdict


@pytest.mark.parametrize("loss", [0.03, 0.1])
def test_a_regression_of_matched_proportions_keeps_its_level(loss):
    def is_regression(lost):
        data = sc.Matched([[1] * 160, [0] * lost + [1] * (160 - lost)])
        return sc.compare_changes(data, method="proportions", fail_below=loss).rows[0].regression

    fewest = next(filter(is_regression, range(160)))
    rate = 1 - sum(math.comb(160, k) * loss**k * (1 - loss) ** (160 - k) for k in range(fewest))
    assert 0.02 < rate < 0.055
