"""Blocks and clusters that several columns name together."""

import json

import pytest

import stats_core as sc

from support import as_csv, close, offered_commands, study

ROWS = [{**row, "place": f"{row['site']}{row['day']}"} for row in study(1)]
ROLES = {"group": "arm", "value": "y"}
FLAGS = "t.csv --group arm --value y --json"


@pytest.mark.parametrize("further", [{}, {"covariates": ["before"]}, {"by": "sex"}])
def test_two_columns_name_the_blocks_of_one_that_joins_them(further):
    together, joined, crossed = (
        [
            test["pvalue"]
            for test in sc.compare_table(ROWS, **ROLES, blocks=blocks, **further).tables()["tests"]
        ]
        for blocks in ([["site", "day"]], ["place"], ["site", "day"])
    )
    assert together == close(joined)
    assert together[0] != close(crossed[0])


@pytest.mark.parametrize("role", ["--block", "--cluster"])
def test_the_command_takes_them_between_commas_unless_a_column_has_that_name(role, command):
    def p(columns, rows=ROWS):
        status, output, _ = command(f"{FLAGS} {role} {columns}", {"t.csv": as_csv(rows)})
        assert status == 0
        return json.loads(output)["omnibus"]["pvalue"]

    assert p("site,day") == close(p("place"))
    assert p("site,day", [{**row, "site,day": row["day"]} for row in ROWS]) == close(p("day"))


def test_the_group_may_be_a_part_of_a_clusters_name():
    rows = [{**row, "pen": f"{row['arm']}{row['day']}"} for row in ROWS]
    together, joined = (sc.compare_table(rows, **ROLES, cluster=c) for c in (["day", "arm"], "pen"))
    assert (together.n_clusters, together.omnibus.pvalue) == (9, close(joined.omnibus.pvalue))


def test_a_suggested_command_keeps_them_together(command):
    files = {"t.csv": as_csv(ROWS)}
    status, _, errors = command(f"{FLAGS} --block site,day --control d", files)
    assert status == 2
    assert "--block site,day" in errors
    assert offered_commands(errors)
