"""Whatever the layout, each value stays with its subject."""

import io
from fractions import Fraction

import pytest

import stats_core as sc

EXPECTED = sc.paired_t_test([Fraction(15, 2), 9, 14], [6, 4, 12])
LONG = "who,time,bp\nc,pre,14\na,pre,7.5\nb,post,4\na,post,6\nc,post,12\nb,pre,9\n"


def read(text, **options):
    return sc.read_matched(io.StringIO(text), **options)


def files(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text)
    return [folder / f"{name}.csv" for name in texts]


def is_expected(matched):
    result = sc.paired_t_test(matched)
    return matched.labels == ("pre", "post") and (result.statistic, result.interval) == (
        EXPECTED.statistic,
        EXPECTED.interval,
    )


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("pre,post\n7.5,6\n9,4\n14,12\n", {}),
        ("name,pre,post\nAnn,7.5,6\nBo,9,4\nCy,14,12\n", {}),
        ("id,pre,post\n31,7.5,6\n17,9,4\n52,14,12\n", {"subject": "id"}),
        ("post,age,pre\n6,40,7.5\n4,,9\n12,33,14\n", {"columns": ["pre", "post"]}),
        ("post,age,pre\n6,40,7.5\n4,,9\n12,33,14\n", {"categories": ["pre", "post"]}),
        ("name,pre,post\nAnn,7.5,6\nBo,9,4\nCy,14,12\nTotal,30.5,22\n", {"subject": "name"}),
        ("time,a,b,c\npre,7.5,9,14\npost,6,4,12\n", {"rows": True}),
        (LONG, {"subject": "who"}),
        (LONG, {"subject": "who", "group": "time", "value": "bp"}),
        (LONG + "a,later,1\n", {"subject": "who", "categories": ["pre", "post"]}),
        (
            "who,time,bp\na,pre,7.5\n,post,6\nb,pre,9\n,post,4\nc,pre,14\n,post,12\n",
            {"subject": "who"},
        ),
    ],
)
def test_layouts(text, options):
    matched = read(text, **options)
    assert is_expected(matched)
    assert matched.dropped == 0


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("pre,post\n7.5,6\n3,\n9,4\n14,12\n", {}),
        ("pre,post\n7.5,6\n9,4\n14,12\n3,\n", {}),
        (LONG + "d,post,5\n", {"subject": "who"}),
        (LONG + "d,post,5\nd,pre,NA\n", {"subject": "who"}),
    ],
)
def test_a_subject_with_a_gap_is_dropped_whole(text, options):
    matched = read(text, **options)
    assert is_expected(matched)
    assert "Dropped 1 subject with a missing value." in sc.paired_t_test(matched).notes
    with pytest.raises(sc.DataError, match="missing"):
        read(text, missing="raise", **options)


@pytest.mark.parametrize("options", [{}, {"group": "time", "value": "bp"}])
@pytest.mark.parametrize("names", ["abc", "123"])
def test_a_long_table_asks_for_its_subjects_and_the_first_offer_reads_it(names, options):
    text = LONG
    for old, new in zip("abc", names):
        text = text.replace(f"\n{old},", f"\n{new},")
    with pytest.raises(sc.StatsError, match="names the subjects") as caught:
        read(text, **options)
    assert is_expected(read(text, **caught.value.suggestions[0].options))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("time,bp\npre,1\npre,2\npost,3\npost,5\n", {}, "use read_groups"),
        (LONG + "a,pre,8\n", {"subject": "who"}, "'a' occurs twice under 'pre'"),
        ("id,x,y\na,1,5\na,3,2\nb,7,7\n", {"subject": "id"}, "'a' occurs twice"),
        ("x,x,y\n1,5,4\n7,2,9\n", {"columns": ["x", "y"]}, "2 conditions are called 'x'"),
        ("t,a,b\nx,1,5\ny,7,2\n,3,3\nz,4,9\n", {"rows": True}, "A row has no label"),
        (LONG, {"subject": "who", "group": "who"}, "one part"),
        (LONG, {"subject": "whom"}, "no column is called 'whom'"),
        (LONG, {"subject": "who", "rows": True}, "rows= and subject= cannot go together"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(sc.StatsError, match=message):
        read(text, **options)


def test_columns_of_different_lengths_are_not_padded():
    with pytest.raises(sc.DataError, match="differ in length"):
        read('{"pre": [7, 9, 14], "post": [6, 4]}')


def test_files_by_position(tmp_path):
    matched = sc.read_matched(files(tmp_path, pre="7.5\n9\n14\n", post="6\n4\n12\n"))
    assert is_expected(matched)
    assert "Matched the files by the position of their values." in sc.paired_t_test(matched).notes


def test_files_with_names_are_matched_by_them_or_ask(tmp_path):
    paths = files(tmp_path, pre="id,t\na,7.5\nb,9\nc,14\n", post="id,t\nc,12\na,6\nb,4\n")
    assert is_expected(sc.read_matched(paths, subject="id"))
    with pytest.raises(sc.StatsError, match="subject='id'"):
        sc.read_matched(paths)


def test_a_blank_line_never_shifts_the_subjects(tmp_path):
    paths = files(tmp_path, pre="7.5\n\n9\n14\n", post="6\n4\n\n12\n")
    with pytest.raises(sc.StatsError, match="write NA"):
        sc.read_matched(paths)
    assert is_expected(sc.read_matched(paths, as_is=True))


def test_a_stray_label_is_named_when_it_leaves_no_subject_whole():
    with pytest.raises(sc.DataError, match="'pots' has only 1"):
        sc.Matched.from_columns([*"aabbcc"], ["pre", "post"] * 2 + ["pre", "pots"], range(6))
