"""Columns without a role: they are listed, and named where they could change the answer."""

import json
import random

import pytest

import stats_core as sc
from stats_core.analysis.warnings.dependence import Residuals

from support import as_csv, close, offered_commands, trial

DESIGN = "t.csv --group arm --value y"


def advice(command, rows, line=DESIGN):
    """Return what each suggested command adds, once it has run."""
    status, output, _ = command(line, {"t.csv": as_csv(rows)})
    assert status == 0
    offers = offered_commands(output)
    assert [command(words)[0] for words in offers] == [0] * len(offers)
    flags = (map(" ".join, zip(words[1::2], words[2::2])) for words in offers)
    return [" ".join(flag for flag in each if f"{flag} " not in f"{line} ") for each in flags]


@pytest.mark.parametrize(
    "options",
    [{}, {"blocks": ["site"]}, {"by": "site"}, {"relative": True}, {"where": {"site": "z"}}],
    ids=str,
)
def test_every_kind_of_report_opens_with_the_unused_columns(options):
    rows = [{**row, **{f"x{i}": i for i in range(6)}} for row in trial(1)]
    report = sc.compare_table(rows, group="arm", value="age", **options)
    has_site = not options.keys() & {"blocks", "by", "where"}
    expected = ["sex", *["site"] * has_site, "cured", "weeks", "died", *(f"x{i}" for i in range(6))]
    assert list(report.unused) == report.to_dict()["unused"] == expected
    listed = f"{', '.join(map(repr, expected[:8]))} and {len(expected) - 8} more."
    assert f"Columns not used: {listed}" in " ".join(str(report).split())[:600]
    assert sc.compare([[1, 2, 3], [2, 4, 5]]).unused == ()


def test_nested_labels_give_the_nested_anova_and_kishs_design_effect():
    generator = random.Random(1)
    units = [generator.gauss(0, 1) for _ in range(8)]
    samples = [[generator.gauss(level, 1) for _ in range(5)] for level in units]
    within = sum(sc.fisher_anova(half).ss_within for half in (samples[:4], samples[4:])) / 32
    between = sum(sc.fisher_anova(half).ss_between for half in (samples[:4], samples[4:])) / 6
    correlation = (between - within) / (between + 4 * within)
    residuals = Residuals([i // 20 for i in range(40)], [y for sample in samples for y in sample])
    assert residuals.likeness([i // 5 for i in range(40)]) == close(
        (sc.F(6, 32).sf(between / within), correlation, 1 + 4 * correlation), 1e-9
    )


def test_crossed_labels_give_the_test_of_blocks_and_a_design_effect_under_one():
    generator = random.Random(2)
    arms, blocks = [i // 6 for i in range(18)], [i % 6 for i in range(18)]
    values = [generator.gauss(block, 2) for block in blocks]
    pvalue, correlation, design_effect = Residuals(arms, values).likeness(blocks)
    anova = sc.factorial_anova(values, {"arm": arms}, blocks={"block": blocks})
    assert (pvalue, design_effect) == close((anova.terms[1].pvalue, 1 - correlation), 1e-9)


def units(count, size, sd, seed=1):
    generator = random.Random(seed)
    levels = [generator.gauss(0, sd) for _ in range(count)]
    return [
        {"arm": "ab"[unit % 2], "box": unit, "y": round(generator.gauss(level, 1), 2)}
        for unit, level in enumerate(levels)
        for _ in range(size)
    ]


def test_large_clusters_with_a_small_correlation_are_named(command):
    assert advice(command, units(24, 40, 0.28)) == ["--average-by box", "--cluster box"]
    assert advice(command, units(24, 40, 0)) == []


def test_a_few_mistyped_ids_do_not_hide_the_clusters(command):
    rows = units(20, 5, 1.5)
    rows[3]["box"], rows[42]["box"] = 7, 11
    assert "--cluster box" in advice(command, rows)


def test_participants_with_unequal_numbers_of_trials_are_named(command):
    generator = random.Random(3)
    rows = [
        {"who": who, "arm": arm, "y": round(generator.gauss(level, 1), 2)}
        for who, level in enumerate(generator.sample(range(-6, 6), 12))
        for arm in "ab"
        for _ in range(generator.randint(1, 9))
    ]
    assert advice(command, rows) == ["--cluster who"]


@pytest.mark.parametrize("last", ["--trials n", "--failures lost"])
@pytest.mark.parametrize("sd", [0, 0.3])
def test_counts_that_vary_between_days_are_named(sd, last, command):
    generator, rows = random.Random(4), []
    for day in range(10):
        for arm in "ab":
            rate = 0.1 * generator.lognormvariate(0, sd)
            won = sum(generator.random() < rate for _ in range(2000))
            rows.append({"arm": arm, "day": day, "won": won, "n": 2000, "lost": 2000 - won})
    rows = [{key: row[key] for key in ("arm", "day", "won", last.split()[1])} for row in rows]
    found = advice(command, rows, f"t.csv --group arm --successes won {last}")
    assert found[:1] == (["--cluster day"] if sd else [])


def test_counts_that_are_added_over_sites_are_named(command):
    cells = (
        ("A", "mild", 18, 20),
        ("A", "severe", 24, 80),
        ("B", "mild", 64, 80),
        ("B", "severe", 4, 20),
    )
    rows = [dict(zip(("arm", "kind", "won", "n"), cell)) for cell in cells]
    assert (
        advice(command, rows, "t.csv --group arm --successes won --trials n")[0] == "--block kind"
    )


def test_blocks_that_are_numbered_within_replicates_are_named(command):
    generator = random.Random(5)
    layouts = [lambda v: v // 3, lambda v: v % 3, lambda v: (v + v // 3) % 3]
    rows = [
        {"rep": rep, "arm": v, "block": block_of(v), "y": round(generator.gauss(9, 1), 2)}
        for rep, block_of in enumerate(layouts)
        for v in range(9)
    ]
    assert advice(command, rows, f"{DESIGN} --block rep --block block") == ["--block rep,block"]
    square = [
        {"rep": i // 5, "block": i % 5, "arm": (i + i // 5) % 5, "y": i * i % 7} for i in range(25)
    ]
    assert advice(command, square, f"{DESIGN} --block rep --block block") == []


@pytest.mark.parametrize(
    ("value", "name", "codes", "end", "expected"),
    [
        ("days", "died", (0, 1), 999, ["--event died"]),
        ("y", "censored", (1, 0), 999, ["--event censored=0", "--event censored=1"]),
        ("y", "flag", ("b", "a"), 20, ["--event flag=a"]),
        ("y", "flag", (0, 1), 999, []),
        ("y", "died", (0, 1), 999, []),
    ],
)
def test_a_column_of_censoring_shows_by_its_name_or_at_the_last_time(
    value, name, codes, end, expected, command
):
    rows = [
        {
            "arm": row["arm"],
            value: min(row["weeks"], end),
            name: codes[row["died"] and row["weeks"] < end],
        }
        for row in trial(1)
    ]
    assert advice(command, rows, f"t.csv --group arm --value {value}") == expected


def test_unrelated_columns_seldom_get_a_warning():
    generator, alarms = random.Random(6), 0
    for _ in range(200):
        table = {"arm": [*"ab"] * 20, "y": [generator.expovariate(1) for _ in range(40)]}
        table["box"] = [f"{i % 2}-{i // 8}" for i in range(40)]
        table.update({f"c{k}": generator.sample([*range(k)] * (40 // k), 40) for k in (2, 5, 10)})
        alarms += bool(sc.read_groups(table, group="arm", value="y")._data.source.warnings)
    assert alarms <= 8


@pytest.mark.parametrize("flags", ["--relative", "--quantile 0.5", "--fail-above 900% --as-is"])
def test_no_remedy_drops_the_question(flags, command):
    rows = [{**row, "y": row["y"] + 20} for row in units(12, 10, 2)]
    output = command(f"{DESIGN} {flags}", {"t.csv": as_csv(rows)})[1]
    offers = offered_commands(output)
    assert offers and all(flags.split()[0] in words for words in offers)
    assert [command(words)[0] for words in offers] == [0] * len(offers)


def test_two_words_get_a_success_in_a_remedy_that_needs_one(command):
    rows = [{**row, "y": "yes" if row["y"] > 0 else "no"} for row in units(20, 8, 2)]
    assert "--cluster box --success yes" in advice(command, rows, f"{DESIGN} --method proportions")


def logs(**fields):
    """Return two models' logs, in which each field is a function of the model and the row."""
    return {
        f"{name}.jsonl": "\n".join(
            json.dumps({key: field(model, row) for key, field in fields.items()})
            for row in range(40)
        )
        for model, name in enumerate("ab")
    }


def test_a_models_own_answer_is_never_offered_to_split_by(command):
    files = logs(
        answer=lambda m, i: "ABCD"[(i + m) % 4],
        id=lambda m, i: f"{i * 7919:x}-q",
        score=lambda m, i: i * (m + 1) % 3 % 2,
    )
    offers = offered_commands(command("a.jsonl b.jsonl --value score", files)[1])
    assert [words[-2:] for words in offers] == [["--subject", "id"]]


def test_several_filters_are_split_first(command):
    files = logs(
        doc_id=lambda m, i: i % 20,
        filter=lambda m, i: ("strict", "loose")[i // 20],
        score=lambda m, i: i * (m + 1) % 3 % 2,
    )
    _, output, _ = command("a.jsonl b.jsonl --value score", files)
    _, _, errors = command("a.jsonl b.jsonl --value score --subject doc_id")
    assert (
        offered_commands(output)[0][-2:] == offered_commands(errors)[0][-2:] == ["--by", "filter"]
    )


@pytest.mark.parametrize("flags", ["--success C", ""])
def test_inspects_grades_are_scored_and_not_dropped(flags, command):
    files = logs(grade=lambda m, i: "CIPNCC"[i % (4 + 2 * m)])
    (words,) = offered_commands(command(f"a.jsonl b.jsonl --value grade {flags}", files)[2])
    report = json.loads(command([*words, "--json"])[1])
    assert [group["n"] for group in report["summaries"]] == [40, 40]
    assert report["summaries"][0]["mean"] == close(1.5 / 4)


def test_a_group_called_control_is_not_passed_over_in_silence(command):
    rows = [{"arm": arm, "y": 5 + i} for arm in ("new", "my control") for i in range(4)]
    assert (
        "give --control 'my control'."
        in command(f"{DESIGN} --relative", {"t.csv": as_csv(rows)})[1]
    )
    assert "comes first" not in command(f"{DESIGN} --relative --control new")[1]
