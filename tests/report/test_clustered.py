"""`--cluster`, in every layout, and the warnings that lead to it."""

import json
import pickle
import random

import pytest

import stats_core as sc

from support import as_csv, assert_sound, close, offered_commands


def evaluation(models=("base", "tuned"), passages=12):
    generator, rows = random.Random(1), []
    for passage in range(passages):
        ease = {model: generator.random() for model in models}
        for question in range(2 + passage % 5):
            for model in models:
                score = int(generator.random() < ease[model])
                item = f"q{passage}.{question}"
                rows.append(
                    {"model": model, "item": item, "passage": f"p{passage}", "score": score}
                )
    return rows


ROWS = evaluation()
BASE, TUNED = ([row["score"] for row in ROWS[i::2]] for i in (0, 1))
PASSAGES = [row["passage"] for row in ROWS[::2]]
WIDE = [{**row, "base": a, "tuned": b} for row, a, b in zip(ROWS[::2], BASE, TUNED)]
FILES = {
    "long.csv": as_csv(ROWS),
    "words.csv": as_csv([{**row, "score": ["fail", "pass"][row["score"]]} for row in ROWS]),
    "wide.csv": as_csv(WIDE, ["item", "passage", "base", "tuned"]),
    "base.csv": as_csv(ROWS[::2], ["item", "passage", "score"]),
    "tuned.csv": as_csv(ROWS[::-2], ["item", "passage", "score"]),
}
LONG = "long.csv --group model --value score"
MATCHED = [
    f"{LONG} --subject item",
    "words.csv --group model --value score --subject item --success pass",
    "wide.csv --columns base,tuned --paired",
    "base.csv tuned.csv --value score --subject item",
]


def report_of(command, line, files=FILES):
    status, output, errors = command(f"{line} --json", files)
    assert status == 0, errors
    return json.loads(output)


@pytest.mark.parametrize("line", MATCHED)
def test_every_matched_layout_is_warned_and_then_clustered(command, line):
    (advice,) = offered_commands(command(line, FILES)[1])
    assert advice[advice.index("--cluster") + 1] == "passage"
    expected = sc.clustered_t_test(sc.Matched([BASE, TUNED]), clusters=PASSAGES)
    report = report_of(command, f"{line} --cluster passage")
    assert report["omnibus"]["pvalue"] == close(expected.pvalue)
    assert report["means"][1]["interval"] == close(
        sc.clustered_t_test(TUNED, clusters=PASSAGES).interval.to_dict()
    )
    assert "--cluster" not in " ".join(report["notes"])
    (row,) = report_of(command, f"{line} --cluster passage --relative")["rows"]
    assert row["pvalue"] == close(expected.pvalue)


def test_nine_labels_or_measurements_draw_no_warning(command):
    rows = [
        {**row, "length": int(row["item"][1:].replace(".", "")) % 11}
        for row in evaluation(passages=9)
    ]
    assert "--cluster" not in command(f"{LONG} --subject item", {"long.csv": as_csv(rows)})[1]


@pytest.mark.parametrize("design", ["", "--subject item"])
def test_the_ends_of_a_ratio_are_where_the_test_rejects(command, design):
    (row,) = report_of(command, f"{LONG} {design} --cluster passage --relative")["rows"]
    for end in (row["interval"]["low"], row["interval"]["high"]):
        pair = [TUNED, [end * score for score in BASE]]
        samples, clusters = (sc.Matched(pair), PASSAGES) if design else (pair, [PASSAGES] * 2)
        assert sc.clustered_t_test(samples, clusters=clusters).pvalue == close(0.05, 1e-8)


def test_missing_values_and_clusters_keep_the_rest_in_line(command):
    rows = [{**ROWS[0], "score": ""}, *ROWS[1:-1], {**ROWS[-1], "passage": ""}]
    report = report_of(
        command,
        f"{LONG} --subject item --cluster passage --order tuned,base",
        {"long.csv": as_csv(rows)},
    )
    expected = sc.clustered_t_test(sc.Matched([TUNED[1:-1], BASE[1:-1]]), clusters=PASSAGES[1:-1])
    assert report["omnibus"]["statistic"] == close(expected.statistic)
    assert "1 value with no cluster" in " ".join(report["notes"])


@pytest.mark.parametrize("control", [None, "c"])
def test_of_more_groups_the_overall_p_is_the_smallest_by_holm(control):
    rows = [{**row, "score": 2 * row["score"] + i % 3} for i, row in enumerate(evaluation("abc"))]
    report = sc.compare_table(
        rows, group="model", value="score", cluster="passage", control=control
    )
    scores = {model: [row["score"] for row in rows[i::3]] for i, model in enumerate("abc")}
    pairs = ["ac", "bc"] if control else ["ab", "ac", "bc"]
    tests = [sc.clustered_t_test(scores[a], scores[b], clusters=[PASSAGES] * 2) for a, b in pairs]
    adjusted = sc.adjust_pvalues([test.pvalue for test in tests], method="holm")
    assert [pair.pvalue_adjusted for pair in report.posthoc] == close(adjusted)
    assert report.omnibus.pvalue == close(min(adjusted))
    assert pickle.loads(pickle.dumps(report)).to_html() == report.to_html()
    assert_sound(report)


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--factor item --method proportions", 2, "no mixed logistic model"),
        ("--method ranks", 2, "only means or proportions"),
        ("--quantile 0.5", 2, "only means or proportions"),
        ("--levels 0,1,2", 1, "--method means"),
    ],
)
def test_what_clusters_cannot_serve_is_refused(command, flags, status, words):
    found, _, errors = command(f"{LONG} --cluster passage {flags}", FILES)
    assert (found, words in errors) == (status, True)


def test_a_subject_has_one_cluster(command):
    rows = [{**ROWS[0], "passage": "p3"}, *ROWS[1:]]
    errors = command(f"{LONG} --subject item --cluster passage", {"long.csv": as_csv(rows)})[2]
    assert "more than one cluster: 'p3', 'p0'" in errors


def test_replicates_may_be_averaged_or_clustered(command):
    generator = random.Random(2)
    rows = [
        {"diet": "ab"[litter % 2], "litter": f"L{litter}", "y": round(generator.gauss(level, 1), 2)}
        for litter, level in enumerate(generator.gauss(20, 5) for _ in range(8))
        for _ in range(5)
    ]
    offers = offered_commands(command("t.csv --group diet --value y", {"t.csv": as_csv(rows)})[1])
    assert [offer[-2:] for offer in offers] == [["--average-by", "litter"], ["--cluster", "litter"]]


def attempts(counts):
    rows = [
        {"item": f"q{i}", "id": f"{i}.{n}", "score": (i + n * side) % 2}
        for side in (1, 2)
        for i, count in enumerate(counts)
        for n in range(count)
    ]
    half = len(rows) // 2
    return {"a.csv": as_csv(rows[:half]), "b.csv": as_csv(rows[half:])}


def test_several_attempts_lead_to_averaging_by_the_subject(command):
    line = "a.csv b.csv --value score"
    status, _, errors = command(f"{line} --subject item", attempts([3] * 12))
    (offer,) = offered_commands(errors)
    assert (status, offer[-4:]) == (1, ["--subject", "item", "--average-by", "item"])
    assert sorted(offered_commands(command(line)[1])[0]) == sorted(offer)
    assert offered_commands(command(offer)[1]) == []


@pytest.mark.parametrize(
    ("counts", "column", "words"),
    [
        ([3] * 12, "id", "merged no rows"),
        ([1, 9] * 6, "item", "from 1 to 9 rows"),
        ([2, 3] * 6, "item", ""),
    ],
)
def test_averaging_says_at_the_top_if_it_merged_nothing_or_unevenly(command, counts, column, words):
    output = command(f"a.csv b.csv --value score --average-by {column}", attempts(counts))[1]
    assert words in output.split("\n\n")[1]
    assert ("merged" in output) == bool(words)
