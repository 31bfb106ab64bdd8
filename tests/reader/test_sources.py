"""JSON, records, cursors, mappings and several files."""

import csv
import io
import json
from collections import namedtuple
from contextlib import closing
from pathlib import Path

import pytest

import stats_core as sc

from reading import notes_of, question, read, values_of

AB = {"a": [5.1, 4.8], "b": [6.3, 6.0, 6.6]}
ROWS = [(label, value) for label in AB for value in AB[label]]
RECORDS = [{"g": label, "v": value} for label, value in ROWS]
Row = namedtuple("Row", "g v")

SOURCES = {
    "JSON records": lambda: json.dumps(RECORDS),
    "indented JSON": lambda: json.dumps(RECORDS, indent=2),
    "JSON Lines": lambda: "\n".join(map(json.dumps, RECORDS)),
    "label to list": lambda: json.dumps(AB, indent=1),
    "JSON rows": lambda: json.dumps([["g", "v"], *ROWS]),
    "records under a key": lambda: json.dumps({"version": 2, "runs": RECORDS}),
    "pandas's split": lambda: json.dumps({"columns": ["g", "v"], "data": ROWS}),
    "pandas's columns": lambda: json.dumps({k: dict(enumerate(v)) for k, v in AB.items()}),
    "dicts": lambda: iter(RECORDS),
    "DictReader": lambda: csv.DictReader(["g,v", *(f"{g},{v}" for g, v in ROWS)]),
    "named tuples": lambda: [Row(*row) for row in ROWS],
    "plain rows": lambda: ROWS,
    "columns": lambda: {"g": (g for g, _ in ROWS), "v": [v for _, v in ROWS]},
    "samples": lambda: AB,
}


@pytest.mark.parametrize("source", SOURCES)
def test_each_source(source):
    assert values_of(read(SOURCES[source]())) == AB


def test_a_cursor():
    sqlite3 = pytest.importorskip("sqlite3")
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE t (g, v)")
        database.executemany("INSERT INTO t VALUES (?, ?)", [*ROWS, (None, 1), ("a", None)])
        groups = read(database.execute("SELECT * FROM t"))
        assert (values_of(groups), groups.dropped) == (AB, 2)
        database.row_factory = sqlite3.Row
        assert values_of(read(database.execute("SELECT * FROM t").fetchall())) == AB
        assert "Execute a query" in str(question(database.cursor()))


def test_labels_keep_their_type_unless_they_come_from_a_file():
    records = [{"g": g, "v": v} for g, v in [(1, 5.5), (1, 6.5), (2, 7.5)]]
    assert read(records, group="g", value="v").labels == (1, 2)
    assert read(json.dumps(records), group="g", value="v").labels == ("1", "2")
    assert read([{"ok": g > 1, "v": v} for g, v in map(dict.values, records)]).labels == (
        False,
        True,
    )


def test_a_long_array_of_records_and_a_key_that_comes_late():
    groups = read(json.dumps([*RECORDS * 3000, {"g": "a", "v": 1, "w": 2}], indent=1))
    assert groups.sizes == (6001, 9000)
    assert "'w', which first occurs in row 15001" in notes_of(groups)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ('[{"g": "a", "v": 1},\n{"g": "a" "v": 2}]', {}, "Line 2: the JSON"),
        ('[{"g": "a", "v": 1},\n{"g": "a",', {}, "Line 2: the JSON"),
        ('[{"g": "a", "v": 1} {"g": "b"}]', {}, "comma"),
        ('[{"g": "a", "v": 1}] 5', {}, "more after"),
        ("[" * 200_000, {}, "nested too deeply"),
        ('{"a":\n' * 200_000, {}, "nested too deeply"),
        ("[" * 101 + "]" * 101, {}, "nested too deeply"),
        ('{"a": [1], "a": [2]}', {}, "'a' occurs twice"),
        ('{"a": 1, "b": 2}', {}, "not a collection"),
        ([{"g": ["a"], "v": 1}], {"group": "g", "value": "v"}, "Row 1, column 'g'.*nested"),
        ([*RECORDS, {"g": "a", "v": [1]}], {}, "Row 6, column 'v'.*not a number"),
        ([*RECORDS, 5], {}, "Row 6"),
        ([1, 2], {}, "Row 1"),
        ([], {}, "no table"),
        ({"a": [1, 2]}, {"rows": True}, "no table"),
        ({"": [None], " ": [None]}, {}, "no table"),
        ({"g": [], "v": []}, {}, "no rows"),
        ({"g": list("aab"), "v": [1, 2]}, {}, "differ in length"),
        (5, {}, "Give a path"),
        (AB, {"header": 1}, "header= has no meaning"),
        (AB, {"group": "klass", "value": "a"}, "'klass'.*'a' .numbers."),
        (AB, {"group": "a", "columns": ["b"]}, "columns= and group= cannot go together"),
        (AB, {"columns": []}, "empty"),
        (AB, {"rows": "no"}, "True or False"),
        ("a,b / 1,2", {"sheet": "x"}, "no workbook"),
        ("a,b / 1,2", {"sheet": 1}, "name"),
        ("a,b / 1,2", {"header": True}, "line number"),
        ("a,b / 1,2", {"delimiter": ", "}, "one character"),
        ("a,b / 1,2", {"decimal": ";"}, "decimal must be"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_is_refused(source, options, words):
    with pytest.raises(sc.StatsError, match=words):
        read(source, **options)


def test_text_in_place_of_a_path_and_a_file_opened_with_the_wrong_encoding():
    with pytest.raises(sc.DataError, match="StringIO"):
        sc.read_groups("a,b\n1,2")
    assert "binary mode" in str(question(io.TextIOWrapper(io.BytesIO(b"\xe9,a"), "utf-8")))


@pytest.fixture
def files(tmp_path):
    def files(**contents):
        for name, text in contents.items():
            (tmp_path / name).write_text(text.replace(" / ", "\n"))
        return [tmp_path / name for name in contents]

    return files


@pytest.mark.parametrize(
    "first",
    [
        "5.1 / 4.8",
        "time in ms / 5.1 / 4.8",
        "Run of Monday, 9 am / ms / 5.1 / 4.8",
        "5,1 / 4,8",
        "# seconds / 5.1 / # again / 4.8",
        "run,ms / first,5.1 / second,4.8",
        '[{"ms": 5.1}, {"ms": 4.8}]',
    ],
)
def test_each_file_is_a_group(files, first):
    assert values_of(read(files(**{"a.txt": first, "b.json": "[6.3, 6, 6.6]"}))) == AB


def test_what_several_files_ask(files):
    paths = files(**{"x.csv": "ms,kb / 5.1,40 / 4.8,70", "x.txt": "ms,kb / 6.3,50 / 6,10"})
    assert "In 'x.csv': Which column" in str(question(paths))
    assert values_of(read(paths, value="ms")) == {"x.csv": [5.1, 4.8], "x.txt": [6.3, 6]}
    assert "twice" in str(question([paths[0]] * 2))
    assert "only value=" in str(question(paths, group="ms"))
    assert "In 'b': Line 3" in str(question(files(a="1 / 2", b="3 / 4 / x / 5")))
    assert "-999" in str(question(files(a="1 / 2 / -999", b="3 / 4")))
    assert "no table" in str(question(files(a="1 / 2")[0]))


@pytest.mark.parametrize(
    "groups",
    ["trial.csv", Path("trial.csv"), [Path("a"), Path("b")], RECORDS, {"g": "ab", "v": [1]}],
)
def test_a_test_points_to_the_reader(groups):
    with pytest.raises(sc.DataError, match="read_groups"):
        sc.compare(groups)


def test_brackets_within_json_text_are_no_nesting():
    remark = '\\"[{' * 200
    records = [{**record, "remark": remark} for record in RECORDS]
    assert read(json.dumps(records), group="g", value="v").sizes == read(RECORDS).sizes


def test_a_dict_reader_with_a_cell_too_many():
    with pytest.raises(sc.StatsError, match="Row 2"):
        read(csv.DictReader(["g,v", "a,1", "b,2,3"]))


def test_a_repeated_name_in_database_rows_loses_no_column():
    sqlite3 = pytest.importorskip("sqlite3")
    query = "select 1 as x, 5 as x, 9 as y union all select 2, 7, 4"
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        for source in (database.execute(query), database.execute(query).fetchall()):
            assert values_of(read(source, as_is=True)) == {"x": [1, 2, 5, 7], "y": [9, 4]}
        database.row_factory = lambda cursor, row: dict(sqlite3.Row(cursor, row))
        with pytest.raises(sc.DataError, match="Two columns are called 'x'"):
            read(database.execute(query))
    with pytest.raises(sc.DataError, match="Two columns are called 'x'"):
        read(csv.DictReader(["x,x,y", "1,5,9", "2,7,4"]))


def test_a_stored_index_is_no_group_wherever_it_turns_up():
    columns = {"a": [1, 2, 4], "b": [6, 5, 9], "__index_level_0__": [70, 12, 31]}
    text = "a,b,__index_level_0__ / 1,6,70 / 2,5,12 / 4,9,31"
    for groups in (sc.Groups(columns), sc.Matched(columns), read(columns), read(text)):
        assert groups.labels == ("a", "b")
        assert "__index_level_0__" in notes_of(groups)
