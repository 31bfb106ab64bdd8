"""Bytes, lines, quotes and numbers, also where they cross the edge of a chunk."""

import csv
import io
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc
from stats_core.reader.sources.delimited import split_batches
from stats_core.spec import Spec

from reading import notes_of, question, read, values_of


class Trickle:
    """A file that gives its first 64 bytes, and then three at a time."""

    def __init__(self, contents):
        self._file = io.BytesIO(contents)

    def read(self, size):
        return self._file.read(3 if self._file.tell() else 64)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32", "cp1252"])
def test_a_file_that_comes_in_small_pieces(encoding, end):
    lines = ["g,v", *["a,1", "a,2"] * 9, '"Müller, two', 'lines",4', "b,oops"]
    contents = end.join(lines).encode(encoding)
    assert "Line 22, column 'v'" in str(question(Trickle(contents)))
    assert read(Trickle(contents), missing_values="oops").labels == ("a", "Müller, two\nlines")


def test_windows_1252_that_is_partly_valid_utf8():
    groups = read("Sorte;Ertrag\n„Groß“;5,1\n„Groß“;4,8\nMüller;6,3\n".encode("cp1252"))
    assert groups.labels == ("„Groß“", "Müller")
    assert "Windows-1252" in notes_of(groups)


@given(st.lists(st.lists(st.text('a", \n;', min_size=1), min_size=1, max_size=3), max_size=4))
def test_splitting_undoes_what_the_csv_module_writes(rows):
    file = io.StringIO()
    csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(rows)
    lines = file.getvalue().split("\n")
    for batches in ([lines], [[line] for line in lines]):
        blocks = split_batches(batches, ",", Spec(as_is=True))
        assert [row for block in blocks for row in block.rows] == rows


@pytest.mark.parametrize("row", ['b,"4"5', '"b"c,4'])
def test_text_after_a_closing_quote(row):
    assert "Line 4" in str(error := question(f"g,v / a,1 / a,2 / {row} / b,5"))
    assert "quote" in str(error)


@pytest.mark.parametrize(
    "remark", ['"fine" she said', "x" * 140_000, f'"{"x" * 140_000}"'], ids=len
)
def test_nothing_in_a_column_that_is_not_read_stops_the_reader(remark):
    assert read(f"g,v,r / a,1,{remark} / a,2, / b,4,", group="g", value="v").sizes == (2, 1)


def test_rows_that_two_stray_quotes_swallow():
    text = 'g,v,size / a,1,"5 / a,2,6 / b,4,7" / b,7,8'
    assert "stray quote" in str(question(text, group="g", value="v"))


DECIMALS = st.one_of(
    st.decimals(-999, 999, places=2),
    st.decimals(allow_nan=False, allow_infinity=False).filter(lambda d: abs(d.adjusted()) < 999),
)


@given(st.lists(DECIMALS, min_size=2, max_size=5), st.sampled_from(["{}", "{:f}", " {:e} "]))
def test_every_typed_digit_is_kept(numbers, form):
    text = "g,v\n" + "".join(f"{'ab'[i % 2]},{form.format(n)}\n" for i, n in enumerate(numbers))
    data = read(text, group="g", value="v", as_is=True)._data
    expected = sc.Groups([numbers[::2], numbers[1::2]])._data
    for sample, other in zip(data.samples, expected.samples):
        assert [v * expected.denominator for v in sample] == [v * data.denominator for v in other]


def test_chunks_with_different_numbers_of_decimals_and_kinds_of_number():
    rows = ["a,1"] * 20_000 + ["b,0.25"] * 20_000
    assert values_of(read(" / ".join(["g,v", *rows])))["a"][0] == 1
    found = values_of(read(" / ".join(["g,v", *rows, "b,inf", "b,1e-200"])))["b"]
    assert found[-3:] == [0.25, float("inf"), 1e-200]
    assert values_of(read({"a": ["1.5", 2], "b": [Decimal("0.5"), 7.25]}))["a"] == [1.5, 2]


def test_aligned_columns_with_a_gap_far_down():
    rows = ["a    b", *(f"{i * i % 97 / 10}  {i * i % 89 / 10}" for i in range(27_000)), "     9.5"]
    assert read("\n".join(rows)).sizes == (27_000, 27_001)


def test_a_column_that_starts_empty():
    rows = ["a,b,c", *(f"{i * i % 997}.5,{i * i % 991}.25," for i in range(1200)), "1.5,2.5,3.5"]
    assert read("\n".join(rows)).sizes == (1201, 1201, 1)


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
        (b"PK\x03\x04" + bytes(26) + b"mimetypeapplication/vnd.oasis.opendocument", ".ods"),
        (b"$FL2@(#) SPSS", "SPSS"),
        (b"<stata_dta><header>", "Stata"),
        (b"r\x02\x01\x00\x03", "Stata"),
        (bytes(12) + b"\xc2\xea\x81\x60", "SAS"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"BZh91AY&SY", "bzip2"),
        (b"\xfd7zXZ\x00", "xz"),
        (b" <!DOCTYPE html>", "HTML"),
    ],
)
def test_other_formats_are_named(start, name):
    assert name in str(question(start))


def test_rows_of_three_lines_keep_their_values_and_line_numbers_in_a_long_file():
    labels, values = ["one\nlong\nlabel", "an\nother\nlabel"], [i % 89 for i in range(9000)]
    text = "g,v\n" + "".join(f'"{labels[i % 2]}",{v}\n' for i, v in enumerate(values))
    found = values_of(sc.read_groups(io.StringIO(text)))
    assert found == {labels[0]: values[::2], labels[1]: values[1::2]}
    with pytest.raises(sc.DataError, match="Line 27002, column 'v': '<5'"):
        sc.read_groups(io.StringIO(text + "b,<5\n"))


@pytest.mark.parametrize(
    "text",
    [
        "ms\tunit\n1.5\tms\n2.5\tms\n",
        "run\tms\n1\t1.5\n2\t2.5\n3\t\n4\t\n5\t\n",
        "run,ms\n1,1.5\n2,2.5\n  \n3,\n4,\n5,\n",
    ],
)
def test_a_file_of_two_columns_is_not_taken_for_one(tmp_path, text):
    paths = [tmp_path / "a.txt", tmp_path / "b.txt"]
    for path in paths:
        path.write_text(text)
    assert values_of(read(paths, value="ms"))["a"] == [1.5, 2.5]
