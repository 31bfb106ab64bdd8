"""Fields within fields, and lists of records within a document."""

import io
import json

import pytest

import stats_core as sc

RECORDS = [
    {"id": i, "run": {"arm": "ab"[i % 2]}, "result": {"score": i * i, "ok": i > 2, "tags": [i]}}
    for i in range(6)
]
SQUARES = {"a": [0, 4, 16], "b": [1, 9, 25]}
ROLES = {"group": "run.arm", "value": "result.score"}


def means(source, **options):
    if isinstance(source, (str, dict)):
        source = io.StringIO(source if isinstance(source, str) else json.dumps(source))
    return {
        group.label: group.mean for group in sc.compare(sc.read_groups(source, **options)).summaries
    }


EXPECTED = {label: sum(values) / 3 for label, values in SQUARES.items()}


@pytest.mark.parametrize(
    "source",
    [
        RECORDS,
        json.dumps(RECORDS),
        "\n".join(map(json.dumps, RECORDS)),
        {"version": 2, "samples": RECORDS},
        {"log": {"eval": {"samples": RECORDS}}, "plan": {"name": "x"}},
        {"steps": [{"name": "x"}], "log": {"samples": RECORDS}, "totals": [{"n": 6}]},
    ],
)
def test_a_field_is_named_by_its_path(source):
    assert means(source, **ROLES) == EXPECTED


def test_a_list_is_chosen_by_its_path_or_the_reader_asks():
    document = {"old": {"rows": RECORDS[:4]}, "new": {"rows": RECORDS}}
    assert means(document, group="run.arm", value="new.rows.result.score") == EXPECTED
    with pytest.raises(sc.StatsError, match=r"'old.rows', 'new.rows'.*value= 'new.rows.id'"):
        means(document, **ROLES)


def test_lists_of_records_beside_named_columns_are_left_alone():
    document = {**SQUARES, "runs": [{"n": 1}] * 3, "hosts": [{"n": 1}] * 3}
    assert means(document, columns=["a", "b"]) == EXPECTED


def test_booleans_are_zeros_and_ones():
    assert means(RECORDS, group="run.arm", value="result.ok") == {"a": 1 / 3, "b": 2 / 3}


@pytest.mark.parametrize("order", [1, -1])
def test_a_key_that_holds_a_dot_wins(order):
    records = [
        dict([*record.items(), ("result.score", record["id"])][::order]) for record in RECORDS
    ]
    assert means(records, **ROLES) == {"a": 2, "b": 3}


def test_a_record_without_the_field_has_a_missing_value():
    groups = sc.read_groups([*RECORDS, {"run": {"arm": "a"}, "result": None}], **ROLES)
    assert (groups.sizes, groups.dropped) == ((3, 3), 1)


def test_nested_fields_come_into_a_guess_only_where_the_others_give_none():
    own = [
        {"arm": "ab"[i % 2], "ms": i * i, "host": {"load": i / 7, "name": f"h{i}"}}
        for i in range(6)
    ]
    assert means(own) == EXPECTED
    assert means([{"arm": r["arm"], "time": {"ms": r["ms"]}} for r in own]) == EXPECTED


def test_mappings_that_are_keyed_by_ids_do_not_make_endless_columns():
    records = [{"seen": {f"{r['id']}.{i}": 1 for i in range(2000)}, **r} for r in RECORDS]
    assert means(records, **ROLES) == EXPECTED


def test_a_record_that_holds_itself_is_too_deep():
    record = {"g": "a", "v": 1}
    record["self"] = record
    with pytest.raises(sc.DataError, match="over 100 levels"):
        sc.read_groups([record])
