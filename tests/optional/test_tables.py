"""Frames, and workbooks as real programs write them."""

import datetime
import shutil
import subprocess

import pytest

import stats_core as sc

from reading import notes_of, question, read, values_of

np = pytest.importorskip("numpy")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
openpyxl = pytest.importorskip("openpyxl")
xlsxwriter = pytest.importorskip("xlsxwriter")

LONG = {"g": ["b", "b", "a", None, "a", "a"], "v": [6.3, 6.0, 5.1, 1.0, None, 4.8]}
EXPECTED = {"b": [6.3, 6.0], "a": [5.1, 4.8]}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(LONG),
        pd.DataFrame(LONG, index=[0.5, 9, 3, 2, 1, 7.5]).reset_index(drop=True).convert_dtypes(),
        pd.DataFrame(LONG).set_index("g"),
        pl.DataFrame(LONG),
        pa.table(LONG),
        np.array(list(zip(*LONG.values())), [("g", object), ("v", float)]),
    ],
    ids=lambda frame: type(frame).__name__,
)
def test_frames(frame):
    groups = read(frame)
    assert (values_of(groups), groups.dropped) == (EXPECTED, 2)


def test_ordered_categoricals_order_the_groups_or_give_the_levels():
    frame = pd.DataFrame(LONG).assign(
        g=pd.Categorical(LONG["g"], ["unused", "a", "b"], ordered=True),
        w=pd.Categorical(["hi", "hi", "lo", "lo", "hi", "lo"], ["lo", "hi"], ordered=True),
    )
    assert read(frame, group="g", value="v").labels == ("a", "b")
    assert values_of(read(frame, group="g", value="w")) == {"a": [1, 2, 1], "b": [2, 2]}
    assert sc.compare(read(frame[["w"]].assign(g=LONG["g"]))).effect_name == "epsilon_squared"


def test_what_pandas_makes_of_a_frame():
    wide = pd.DataFrame({"a": [5.1, 4.8, 5.6], "b": [6.3, 6.0, 6.9]})
    assert "summaries" in str(question(wide.describe()))
    assert "summaries" in str(question(pd.DataFrame(LONG).groupby("g").v.describe().dropna()))
    for text in (wide.to_csv(), wide.to_string(), wide.to_json(), wide.to_json(orient="split")):
        assert values_of(read(text)) == wide.to_dict("list")
    assert values_of(read(wide.T, rows=True)) == wide.to_dict("list")
    assert "different indexes" in notes_of(
        read({"g": pd.Series(LONG["g"]), "v": pd.Series(LONG["v"])[::-1]})
    )


FIRST, SECOND = datetime.date(2024, 3, 4), datetime.date(2024, 3, 11)
ROWS = [["Weights"], [], ["day", "kg"], [FIRST, 20.1], [FIRST, "#N/A"], [FIRST, 21], [SECOND, 25.2]]
WEIGHTS = {"2024-03-04": [20.1, 21], "2024-03-11": [25.2]}


def by_openpyxl(path, rows, from_1904=False):
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for row in rows:
        book.active.append(row)
    book.active.merge_cells("A1:B1")
    book.save(path)


def by_xlsxwriter(path, rows, from_1904=False):
    with xlsxwriter.Workbook(
        path, {"date_1904": from_1904, "default_date_format": "d mmm yy"}
    ) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("write", [by_openpyxl, by_xlsxwriter])
def test_workbooks_of_python_libraries(write, from_1904, tmp_path):
    write(tmp_path / "book.xlsx", ROWS, from_1904)
    assert values_of(read(tmp_path / "book.xlsx")) == WEIGHTS
    write(tmp_path / "book.xlsx", [*ROWS, [SECOND, "=B7+1"]], from_1904)
    assert "cell B8" in str(question(tmp_path / "book.xlsx"))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_workbooks_of_libreoffice(tmp_path):
    by_openpyxl(tmp_path / "book.xlsx", [*ROWS, [SECOND, "=B7+1"], ["Σ", "=B4+B6+B7+B8"]])
    for kind in ("xlsx", "ods", "xls"):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        convert = "--headless", "--convert-to", kind, "--outdir", "out", "book.xlsx"
        subprocess.run(["soffice", profile, *convert], cwd=tmp_path, check=True, timeout=200)
    assert values_of(read(tmp_path / "out/book.xlsx")) == {**WEIGHTS, "2024-03-11": [25.2, 26.2]}
    for kind in (".ods", ".xls"):
        assert kind in str(question(tmp_path / f"out/book{kind}"))
