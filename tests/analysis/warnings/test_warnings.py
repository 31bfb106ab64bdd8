"""Each warning about the design holds under every role, and its advice runs and does no harm."""

import json
import random

import pytest

import stats_core as sc

from support import as_csv, close, offered_commands


def long_rows(kind):
    """Two arms, in each of which both sexes have eight people with three rows each."""
    generator, rows = random.Random(kind), []
    for arm in ("Oak", "elm"):
        for person in range(16):
            level = generator.gauss(0, 5)
            for visit in range(3):
                number = len(rows)
                clue, shift = {
                    "matched": (f"p{number % 48}", 0),
                    "mistyped": ("q5" if number == 5 else f"p{number % 48}", 0),
                    "nested": (f"{arm}{person // 4}{person % 2}", 9 * (person // 4 * 7 % 4)),
                    "crossed": (["low", "high"][person // 2 % 2], 9 * (person // 2 % 2)),
                }.get(kind, (f"p{arm}{person}", level))
                y = round(generator.gauss(50 + shift, 1), 2)
                row = {"arm": arm, "sex": "FM"[person % 2], "clue": clue, "y": y, "z": y + 1}
                rows.append({**row, "unit": f"{arm}{person}v{visit}", "x": person * person % 7})
    return rows


ROLES = [
    "--value y",
    "--value y --factor sex",
    "--value y --block sex",
    "--value y --covariate x",
    "--value y --factor sex --covariate x",
    "--value y --by sex",
    "--value y --average-by unit",
    "--value y --where sex=F",
    "--value y --relative",
    "--value y --cluster unit",
    "--value y --method ranks",
    "--outcomes y,z",
    "--outcomes y,z --block sex",
]
WARNINGS = {
    "matched": "looks matched",
    "mistyped": "looks matched",
    "nested": "resemble each other",
    "repeated": "resemble each other",
    "crossed": "explains much",
}


def said(output):
    return " ".join(output.split())


@pytest.mark.parametrize("roles", ROLES)
@pytest.mark.parametrize("kind", WARNINGS)
def test_a_long_table_under_every_role(command, kind, roles):
    status, output, _ = command(f"t.csv --group arm {roles}", {"t.csv": as_csv(long_rows(kind))})
    assert status == 0
    assert WARNINGS[kind] in said(output)
    assert "'clue'" in output
    for advice in offered_commands(output):
        assert command(advice)[0] == 0


@pytest.mark.parametrize("roles", ROLES)
@pytest.mark.parametrize("kind", WARNINGS)
def test_a_file_for_each_group_under_every_role(command, kind, roles):
    rows, columns = long_rows(kind), ["sex", "clue", "y", "z", "unit"]
    columns += ["x"] if "--covariate" in roles else []
    files = {
        f"{a}.csv": as_csv([r for r in rows if r["arm"] == a], columns) for a in ("Oak", "elm")
    }
    if "sex" not in roles:  # which would be taken for benchmarks first
        files = {name: text.replace("F,", "M,") for name, text in files.items()}
    status, output, _ = command(f"Oak.csv elm.csv {roles}", files)
    assert status == 0
    assert "'clue'" in output or kind.startswith("m")
    for advice in offered_commands(output):
        assert command(advice)[0] == 0


@pytest.mark.parametrize("roles", [*ROLES, "--value y --subject clue"])
def test_labels_that_differ_in_case_under_every_role(command, roles):
    rows = long_rows("matched")
    rows += [{**row, "arm": "oak", "unit": f"x{row['unit']}"} for row in rows[:48]]
    _, output, _ = command(f"t.csv --group arm {roles}", {"t.csv": as_csv(rows)})
    assert "'Oak' and 'oak' differ only in letter case" in said(output)


@pytest.mark.parametrize("role", ["--block", "--factor", "--by", "--average-by"])
def test_entries_of_any_role_that_differ_in_case(command, role):
    rows = [
        {**row, "sex": "f"} if i % 4 == 0 else row for i, row in enumerate(long_rows("crossed"))
    ]
    _, output, _ = command(f"t.csv --group arm --value y {role} sex", {"t.csv": as_csv(rows)})
    assert "'f' and 'F' differ only in letter case" in said(output)


@pytest.mark.parametrize("roles", ["", "--factor sex", "--block sex", "--by sex", "--relative"])
@pytest.mark.parametrize("first", ["who", "", None])
def test_a_wide_table_under_every_role(command, first, roles):
    generator, rows = random.Random(2), []
    for i in range(24):
        level = generator.gauss(50, 5 if first is None else 0)
        values = {name: round(generator.gauss(level, 1), 2) for name in ("old", "new")}
        rows.append({**({} if first is None else {first: f"set{i}"}), "sex": "FM"[i % 2], **values})
    _, output, _ = command(f"t.csv --columns old,new {roles}", {"t.csv": as_csv(rows)})
    assert "looks matched" in said(output)
    assert "--paired" in output


def test_a_second_factor_alone_does_not_make_columns_move_together(command):
    generator = random.Random(2)
    rows = [
        {"sex": "FM"[i % 2], **{c: round(generator.gauss(9 * (i % 2), 1), 2) for c in "ab"}}
        for i in range(40)
    ]
    files = {"t.csv": as_csv(rows)}
    assert "looks matched" in command("t.csv --columns a,b", files)[1]
    assert "looks matched" not in command("t.csv --columns a,b --block sex")[1]


@pytest.mark.parametrize("roles", ["", "--block sex", "--by sex"])
def test_two_columns_of_zeros_and_ones(command, roles):
    rows = [{"sex": "FM"[i % 2], "garden": i * i % 7 % 2, "pet": i * i % 11 % 2} for i in range(60)]
    columns = ["sex", "garden", "pet"] if roles else ["garden", "pet"]
    _, output, _ = command(f"t.csv {roles}", {"t.csv": as_csv(rows, columns)})
    assert "--group garden --value pet" in said(output)


def visits():
    rows = long_rows("repeated")
    return [
        {**row, "week": row["unit"][-1], "y": row["y"] + 9 * int(row["unit"][-1])} for row in rows
    ]


@pytest.mark.parametrize("role", ["--factor", "--block"])
def test_subjects_over_a_second_factor_lead_to_the_mixed_anova(command, role):
    files = {"t.csv": as_csv(visits(), ["arm", "clue", "week", "y"])}
    _, output, _ = command(f"t.csv --group arm --value y {role} week --control elm", files)
    mixed = json.loads(command([*offered_commands(output)[0], "--json"])[1])
    means = [sum(row["y"] for row in visits()[i : i + 3]) / 3 for i in range(0, 96, 3)]
    assert mixed["omnibus"]["pvalue"] == close(sc.student_t_test(means[:16], means[16:]).pvalue)
    assert (mixed["design"], mixed["omnibus"]["within"]) == ("mixed", ["week"])


@pytest.mark.parametrize("spread", [0, 1])
def test_no_advice_leads_to_counting_each_subject_several_times(command, spread):
    rows = visits()
    if not spread:  # then the subjects' rows do not resemble each other
        rows = [{**r, "y": 9 * int(r["week"]) + i * i % 7 / 3} for i, r in enumerate(rows)]
    files = {"t.csv": as_csv(rows, ["arm", "clue", "week", "y"])}
    _, output, _ = command("t.csv --group arm --value y", files)
    assert "'week'" in output or "'clue'" in output
    assert "--factor" not in output
    assert "--block" not in output


def advice_on(table):
    return " ".join(sc.compare_table(table, group="arm", value="y").notes)


def test_another_outcome_is_never_offered():
    generator = random.Random(4)
    for n in (20, 60, 600):
        arms = ["ab"[i % 2] for i in range(n)]
        y = [generator.gauss(0, 1) + (arm == "b") for arm in arms]
        later = [round(2 * value + generator.gauss(0, 0.5)) for value in y]
        far_apart = [score + 30 * (arm == "b") for score, arm in zip(later, arms)]
        improved = [["no", "yes"][value > 0] for value in y]
        table = {"arm": arms, "y": y, "later": later, "far": far_apart, "improved": improved}
        assert "column" not in advice_on(table).lower()


@pytest.mark.parametrize(
    ("sizes", "is_planned"),
    [([6, 6, 6, 6, 5, 4], True), ([4, 8, 6, 4, 8, 6], True), ([9, 6, 3, 4, 6, 8], False)],
)
def test_a_column_is_planned_if_it_is_crossed_evenly_but_for_a_few_rows(sizes, is_planned):
    cells = [(arm, dose) for arm in "ab" for dose in range(3)]
    rows = [(*cell, i) for cell, size in zip(cells, sizes) for i in range(size)]
    table = [{"arm": a, "dose": d, "y": 5 * d + i * i % 5 / 3} for a, d, i in rows]
    advice = advice_on(table)
    assert ("blocks=['dose']" in advice) == is_planned
    assert ("fixed before the treatment" in advice) == is_planned


@pytest.mark.parametrize("measures", [3, 56, 200])
def test_one_measure_on_its_own_scale_among_any_number(measures):
    generator = random.Random(measures)
    table = [
        {"arm": arm, "measure": f"m{m}", "y": generator.gauss(3 if m else 120, 1)}
        for m in range(measures)
        for arm in "ab" * 4
    ]
    assert "by=['measure']" in advice_on(table)


def test_one_outlier_does_not_speak_for_its_level():
    generator = random.Random(1)
    table = [
        {"arm": arm, "measure": f"m{m}", "y": generator.gauss(3, 1)}
        for m in range(56)
        for arm in "ab" * 2
    ]
    table[0]["y"] = 1e6
    assert "measure" not in advice_on(table)


BLOCKS = "variety,field,yield\nA,I,30\nA,II,34\nA,III,27\nB,I,33\nB,II,38\nB,III,29\n"


def test_blocks_are_offered_beside_subjects_and_no_advice_replaces_the_report(command):
    line = "t.csv --group variety --value yield --html r.html --svg r.svg --panel groups --title T"
    _, output, _ = command(line, {"t.csv": BLOCKS})
    layout = ["t.csv", "--group", "variety", "--value", "yield"]
    assert offered_commands(output) == [
        [*layout, "--subject", "field"],
        [*layout, "--block", "field"],
    ]


def test_of_two_columns_of_codes_the_one_with_fewer_levels_is_offered_first(command):
    rows = "".join(f"{r},{d},{70 + r * d % 9 + r}\n" for r in range(1, 8) for d in range(1, 5))
    _, _, errors = command("t.csv", {"t.csv": f"runner,drill,seconds\n{rows}"})
    assert offered_commands(errors)[0][1:3] == ["--group", "drill"]


def test_neither_groups_of_one_nor_row_numbers_as_counts_are_offered():
    table = {"who": [*"abcde"], "no": [1, 2, 3, 4, 5], "n": [12, 15, 11, 19, 14]}
    with pytest.raises(sc.StatsError) as error:
        sc.read_groups(table)
    assert "group='who'" not in str(error.value)
    assert "successes=" not in str(error.value)


@pytest.mark.parametrize(
    "flags",
    [
        "--group site",
        *(
            f"--group arm --{role} site"
            for role in ("factor", "block", "cluster", "by", "average-by")
        ),
        "--group arm --by site --relative",
        "--group arm --subject site --average-by site",
    ],
)
def test_na_as_a_label_gives_a_warning_at_the_top_in_every_role(command, flags):
    rows = [
        f"{arm},{site},{10 + i * j % 5 + (arm == 'b')}"
        for arm in "ab"
        for i, site in enumerate(["x", "y", "z", "NA"], 1)
        for j in range(1, 4)
    ]
    line = f"t.csv --value v {flags}"
    status, text, _ = command(line, {"t.csv": "\n".join(["arm,site,v", *rows])})
    top = " ".join(text.partition("\n---")[0].split())
    assert (status, "add --missing NA" in top) == (0, True)
    status, text, _ = command(f"{line} --missing NA")
    assert (status, "'NA'" in text) == (0, False)
