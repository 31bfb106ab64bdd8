import random

import pytest

import stats_core as sc

from reading import read


def matching(source, **options):
    warnings = read(source, **options)._data.source.warnings
    return next((warning for warning in warnings if "looks matched" in warning.text), None)


def long_table(n, by_label, names="s{}"):
    rows = [
        (names.format(i), time, (i * 7 + len(time)) % 11 + 0.5)
        for i in range(n)
        for time in ("am", "noon")
    ]
    rows.sort(key=lambda row: row[1] * by_label)
    return "who,time,y / " + " / ".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("n", [4, 700, 2500])
@pytest.mark.parametrize("by_label", [False, True])
@pytest.mark.parametrize("names", ["s{}", "{}"])
def test_subjects_that_recur_are_seen_in_any_order_and_size(n, by_label, names):
    found = matching(long_table(n, by_label, names), group="time", value="y")
    assert (
        dict(*found.remedies).items() >= {"subject": "who", "group": "time", "value": "y"}.items()
    )


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (
            "who,x,y / s1,1.5,4.1 / s2,3.2,2.2 / s3,2.4,6.3 / s4,2.8,3.1",
            "names each row",
        ),
        ("who,pre,post / Ann,5.2,4.1 / Bo,9.4,8.8 / Cy,7.3,6.1 / Di,6.6,6.4", "names each row"),
        ("vor,nach / 120,118 / 145,142 / 160,158 / 132,129 / 151,149 / 110,108", "move together"),
        ("before,after / 5.2,4.1 / 9.4,8.8 / 7.3,6.1 / 6.6,6.4", "move together"),
    ],
)
def test_a_wide_table_of_subjects(table, reason):
    assert reason in matching(table).text


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("a,b / " + " / ".join(f"{i * i / 7},{i**3 / 9}" for i in range(2, 12)), {}),
        (
            "id,g,y / " + " / ".join(f"p{i},{'ab'[i > 1500]},{i % 7}.5" for i in range(2500)),
            {"group": "g", "value": "y"},
        ),
        (
            "sex,g,y / " + " / ".join(f"{'mf'[i % 2]},{'ab'[i > 5]},{i % 7}.5" for i in range(12)),
            {"group": "g", "value": "y"},
        ),
    ],
    ids=["sorted columns", "each subject once", "another factor"],
)
def test_independent_tables_do_not_look_matched(table, options):
    assert matching(table, **options) is None


def test_chance_seldom_makes_columns_move_together():
    generator, alarms = random.Random(1), 0
    for _ in range(300):
        n, k = generator.choice([4, 6, 12, 40]), generator.choice([2, 3, 5])
        columns = {f"c{j}": [generator.lognormvariate(0, 1) for _ in range(n)] for j in range(k)}
        alarms += bool(sc.read_groups(columns, as_is=True)._data.source.warnings)
    assert alarms <= 3
