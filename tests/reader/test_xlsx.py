"""Workbooks written by hand, after ECMA-376."""

import io
import zipfile

import pytest

import stats_core as sc
from stats_core.reader import limits
from stats_core.reader.sources.xlsx_archive import is_date_format, iso_text

from reading import notes_of, question, read, values_of

RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STYLES = """<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yy"/></numFmts>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="46"/></cellXfs></styleSheet>"""
STRINGS = """<sst><si><t>g</t></si>
<si><r><t>東</t></r><r><t xml:space="preserve">京_x0021_</t></r><rPh><t>トウ</t></rPh></si></sst>"""


def cell(value):
    if isinstance(value, str):
        return value if value.startswith("<") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'
    return "<c/>" if value is None else f"<c><v>{value}</v></c>"


def sheet(*rows, after=""):
    written = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    return f"<worksheet><sheetData>{written}</sheetData>{after}</worksheet>"


def workbook(*sheets, settings="", hidden=(), table=""):
    targets = {f"s{i}": ("worksheet", f"/xl/s{i}.xml") for i in range(len(sheets))}
    targets.update(a=("styles", "styles.xml"), b=("sharedStrings", "../xl/strings.xml"))
    links = "".join(
        f'<Relationship Id="{name}" Type="{RELATION}/{kind}" Target="{target}"/>'
        for name, (kind, target) in targets.items()
    )
    listed = "".join(
        f"""<x:sheet name="S{i}" r:id="s{i}" state="{"hidden" if i in hidden else "visible"}"/>"""
        for i in range(len(sheets))
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", f"<x:workbook>{settings}{listed}</x:workbook>")
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        archive.writestr("xl/styles.xml", STYLES)
        archive.writestr("xl/strings.xml", STRINGS)
        if table:
            link = f'<Relationship Id="t" Type="{RELATION}/table" Target="table.xml"/>'
            archive.writestr("xl/_rels/s0.xml.rels", f"<Relationships>{link}</Relationships>")
            archive.writestr("xl/table.xml", f"<table {table}/>")
        for i, text in enumerate(sheets):
            archive.writestr(f"xl/s{i}.xml", text)
    return file.getvalue()


PLAIN = sheet(["a", "b"], [1.5, 4], [2.5, 7])


def test_every_kind_of_cell():
    shared, date = '<c t="s"><v>1</v></c>', '<c s="1"><v>45355</v></c>'
    rows = [
        ['<c t="s"><v>0</v></c>', None, "v"],
        [shared, '<c r="C2"><f>1+1</f><v>2</v></c>'],
        [shared, None, '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>'],
        [date, None, "20.100000000000001"],
        ['<c t="d"><v>2024-03-04T00:00:00</v></c>', None, '<c t="str"><f>""</f><v/></c>'],
        ['<c t="b"><v>1</v></c>', None, '<c t="b"><v>0</v></c>'],
        [7, None, 1e-3],
    ]
    groups = read(workbook(sheet(*rows)), group="g", value="v")
    assert values_of(groups) == {"東京!": [2], "2024-03-04": [20.1], "TRUE": [0], "7": [1e-3]}
    assert groups.dropped == 2
    later = read(
        workbook(sheet(*rows), settings='<workbookPr date1904="1"/>'), group="g", value="v"
    )
    assert later.labels[1] == "2028-03-05"


@pytest.mark.parametrize(
    ("serial", "from_1904", "text"),
    [
        (1, False, "1900-01-01"),
        (59, False, "1900-02-28"),
        (61, False, "1900-03-01"),
        (2958465, False, "9999-12-31"),
        (0, True, "1904-01-01"),
        (3687.4237847222225, False, "1910-02-03T10:10:15"),
        (0.75, False, "18:00:00"),
        (1e300, False, "day 1e+300"),
    ],
)
def test_dates(serial, from_1904, text):
    assert iso_text(serial, from_1904) == text


def test_formats_that_only_look_like_dates():
    assert all(is_date_format(164, code) for code in ("[$-409]mmm yy", "[h]:mm"))
    plain = ('0.0 "days"', "[Red]0.00E+00", "0\\m", "General", "#,##0_);(#,##0)")
    assert not any(is_date_format(164, code) for code in plain)
    assert [is_date_format(number, None) for number in (2, 14, 22, 49)] == [
        False,
        True,
        True,
        False,
    ]


def merged(*ranges):
    return "".join(f'<mergeCell ref="{merged}"/>' for merged in ranges)


def test_merged_cells_repeat_text_and_never_numbers():
    across = sheet(
        ["Title"],
        ["a", None, None, "b"],
        [1, 2, 3, 7],
        [4, 9, None, 8],
        after=merged("A1:D1", "A2:C2", "B4:C4"),
    )
    down = sheet(["g", "v"], ["a", 1], [None, 2], ["b", 4], ["b", 7], after=merged("A2:A3"))
    assert values_of(read(workbook(across))) == {"a": [1, 4, 2, 9, 3], "b": [7, 8]}
    assert values_of(read(workbook(down))) == {"a": [1, 2], "b": [4, 7]}


def test_the_only_visible_sheet_with_a_table_is_read():
    groups = read(workbook(sheet(["About"], ["us"]), PLAIN, PLAIN, hidden=[1]))
    assert "sheet 'S2'" in notes_of(groups)
    assert "sheet='S1'" in str(question(workbook(PLAIN, PLAIN)))
    assert read(workbook(sheet(), PLAIN, hidden=[1]), sheet="s1").sizes == (2, 2)
    assert "No visible sheet" in str(question(workbook(sheet(), PLAIN, hidden=[1])))
    assert "'Results'. The workbook has 'S0'" in str(question(workbook(PLAIN), sheet="Results"))
    assert "no table" in str(question(workbook(sheet())))


@pytest.mark.parametrize(
    ("stored", "settings"), [("", ""), ("<v/>", ""), ("<v>0</v>", '<calcPr fullCalcOnLoad="1"/>')]
)
def test_a_formula_with_no_stored_result(stored, settings):
    rows = ["a", "b"], [1, f'<c r="B2"><f>A2*2</f>{stored}</c>']
    assert "cell B2" in str(question(workbook(sheet(*rows), settings=settings)))


def encrypted(contents):
    directory = contents.index(b"PK\x01\x02")
    return contents[: directory + 8] + b"\x01" + contents[directory + 9 :]


@pytest.mark.parametrize(
    "contents",
    [
        workbook(PLAIN)[:300],
        encrypted(workbook(PLAIN)),
        workbook(PLAIN[:-20]),
        workbook(f'<!DOCTYPE x [<!ENTITY e "1">]>{PLAIN.replace("1.5", "&e;")}'),
        workbook("<a>" * 1000),
        workbook(PLAIN.replace("1.5", "one")),
        workbook(sheet(['<c t="s"><v>9</v></c>'])),
        workbook(sheet(['<c r="1A"/>'])),
    ],
    ids=["cut", "encrypted", "bad XML", "entity", "deep", "bad number", "bad string", "bad cell"],
)
def test_a_broken_workbook(contents):
    with pytest.raises(sc.DataError, match=r"damaged.*CSV"):
        read(contents)


def test_an_archive_that_is_no_workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("data.csv", "a,b")
    assert "Unpack it" in str(question(file.getvalue()))


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("MOST_UNPACKED", PLAIN + " " * 200_000),
        ("MOST_IN_A_LINE", sheet(["x" * 300_000])),
        ("MOST_ROWS", PLAIN.replace("<row>", '<row r="200000">')),
        ("MOST_COLUMNS", sheet(['<c r="ZZZ1"><v>1</v></c>'])),
        (None, PLAIN + " " * 60_000_000),
    ],
    ids=["unpacked", "cell", "rows", "columns", "bomb"],
)
def test_limits(monkeypatch, limit, text):
    if limit not in (None, "MOST_COLUMNS"):
        monkeypatch.setattr(limits, limit, 100_000)
    with pytest.raises(sc.LimitError):
        read(workbook(text))


def test_each_sheet_is_a_group():
    book = workbook(sheet(["n", "v"], [9, 1.5], [8, 2]), sheet(["v", "n"], [4, 3], [7, 5]), PLAIN)
    assert values_of(read(book, sheets=["s1", "S0"], value="v")) == {"s1": [4, 7], "S0": [1.5, 2]}
    assert "The workbook has 'S0', 'S1', 'S2'" in str(question(book, sheets=["S0", "x"], value="v"))


def test_sheets_with_one_header_are_suggested_as_groups():
    book = workbook(PLAIN, sheet(["x", "y"], [1, 2], [3, 4]), PLAIN)
    assert question(book).suggestions[0].options == {"sheets": ["S0", "S2"]}


def test_hidden_rows_and_columns_are_read_with_a_note():
    text = sheet(["a", "b"], [1.5, 4], [2.5, 7], [3.5, 6]).replace(
        "<row><c><v>2.5", '<row hidden="1"><c><v>2.5'
    )
    groups = read(
        workbook(
            text.replace("<sheetData>", '<cols><col min="2" max="2" hidden="1"/></cols><sheetData>')
        )
    )
    assert groups.sizes == (3, 3)
    assert "Column 'b' is hidden" in notes_of(groups)
    assert "1 row that the sheet keeps hidden" in notes_of(groups)


def test_a_formula_without_a_result_matters_only_where_it_is_read():
    formula = "<c><f>A1</f></c>"
    rows = [["a", 1, formula], ["a", 2, formula], ["b", 4, formula], ["b", 7, formula]]
    book = workbook(sheet(["g", "v", "twice"], *rows, ["mean", formula]))
    (suggestion,) = question(book, group="g", value="v").suggestions
    assert values_of(read(book, group="g", value="v", **suggestion.options)) == {
        "a": [1, 2],
        "b": [4, 7],
    }
    assert "no stored result" in str(question(book, group="g", value="twice"))


@pytest.mark.parametrize("neighbour", ["987", 987])
def test_numbers_stored_as_text_draw_the_question_on_thousands(neighbour):
    book = workbook(sheet(["a", "b"], [neighbour, "1.240"], ["1.130", "1.310"]))
    assert "ambiguous" in str(question(book))
    assert values_of(read(book, decimal=",")) == {"a": [987, 1130], "b": [1240, 1310]}


def test_durations_are_seconds_as_values_and_text_as_labels():
    day, half, second = (f'<c s="2"><v>{days}</v></c>' for days in (1.25, 0.5, 1.5 / 86_400))
    book = workbook(
        sheet(["after", "took"], [day, second], [day, half], [half, day], [half, second])
    )
    found = values_of(read(book, group="after", value="took"))
    assert found == {"30:00:00": [1.5, 43_200], "12:00:00": [108_000, 1.5]}


def test_an_escaped_emoji_and_a_phonetic_run():
    guided = '<c t="inlineStr"><is><t>東</t><rPh><r><t>トウ</t></r></rPh></is></c>'
    assert read(workbook(sheet(["_xD83D__xDE00_", guided], [1.5, 4], [2.5, 7]))).labels == (
        "😀",
        "東",
    )


def test_formatted_empty_cells_move_no_value():
    rows = (
        f'<row r="1"><c r="A1" s="1"/>{cell("a")}{cell("b")}</row>'
        '<row r="2"><c r="A2" s="1"/><c r="B2"><v>1.5</v></c><c r="C2"><v>4</v></c>'
        '<c r="D2" s="1"/></row>'
        '<row r="3"><c r="A3" s="1"/></row><row r="4"/>'
        '<row r="5"><c r="B5"><v>2.5</v></c><c r="C5"><v>7</v></c></row>'
    )
    groups = read(workbook(f"<worksheet><sheetData>{rows}</sheetData></worksheet>"))
    assert values_of(groups) == {"a": [1.5, 2.5], "b": [4, 7]}


def test_a_declared_total_row_is_no_data_whatever_it_holds():
    rows = sheet(["a", "b"], [5.1, 7.2], [6.2, 8.1], [7.4, 6.9], [5.9, 9.3], [6.5, 7.7])
    data = {"a": [5.1, 6.2, 7.4, 5.9], "b": [7.2, 8.1, 6.9, 9.3]}
    with_totals = 'ref="A1:B6" totalsRowCount="1"'
    groups = read(workbook(rows, table=with_totals))
    assert values_of(groups) == data
    assert "A6:B6" in notes_of(groups)
    assert read(workbook(rows, table=with_totals), as_is=True).sizes == (5, 5)
    assert read(workbook(rows, table='ref="A1:B6"')).sizes == (5, 5)


def test_a_footer_that_names_the_total_row_takes_no_other(command, tmp_path):
    rows = sheet(["a", "b"], [5.1, 7.2], [6.2, 8.1], [7.4, 6.9], [5.9, 9.3], [6.5, 7.7])
    book = workbook(rows, table='ref="A1:B6" totalsRowCount="1"')
    (tmp_path / "t.xlsx").write_bytes(book)
    assert "of 8 cases" in command("t.xlsx --footer 1")[1]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("A2:A3", {"a": [5.1, 7.4], "b": [7.2, 8.1, 6.9]}),
        ("A2:B2", {"a": [5.1, 6.2, 7.4], "b": [8.1, 6.9]}),
    ],
)
def test_what_a_merged_cell_covers_is_not_read(cells, expected):
    merge = f'<mergeCells><mergeCell ref="{cells}"/></mergeCells>'
    groups = read(workbook(sheet(["a", "b"], [5.1, 7.2], [6.2, 8.1], [7.4, 6.9], after=merge)))
    assert values_of(groups) == expected
    assert "1 number that merged cells cover" in notes_of(groups)


def test_a_stored_zero_is_true_in_a_column_of_other_results():
    def book(*results):
        formulas = [f'<c r="B{i}"><f>A{i}-4</f><v>{v}</v></c>' for i, v in enumerate(results, 2)]
        calculated = [f'<c r="A{i}"><f>1+3</f><v>{v}</v></c>' for i, v in enumerate((4, 9, 6), 2)]
        rows = sheet(["a", "b"], *zip(calculated, formulas))
        return workbook(rows, settings='<calcPr fullCalcOnLoad="1"/>')

    assert values_of(read(book(0, 5, 2), as_is=True))["b"] == [0, 5, 2]
    assert "cell B2" in str(question(book(0, 0, 0), as_is=True))


UNCALCULATED = ['<calcPr fullCalcOnLoad="1"/>', '<calcPr calcMode="manual" calcOnSave="0"/>']


@pytest.mark.parametrize("settings", UNCALCULATED)
@pytest.mark.parametrize(
    "header",
    ["b", '<c t="str"><f>LOWER("B")</f><v>b</v></c>', "<c><f>2000+24</f><v>2024</v></c>"],
)
def test_formulas_that_were_never_calculated_are_not_zeros(settings, header):
    rows = [[value, "<c><f>A2*2</f><v>0</v></c>"] for value in (4, 9, 6)]
    book = workbook(sheet(["a", header], *rows), settings=settings)
    assert "formula in cell B2" in str(question(book, header=1, columns=["a", "column 2"]))


@pytest.mark.parametrize("settings", UNCALCULATED)
def test_every_cell_of_an_array_formula_is_a_formula(settings):
    def book(*results):
        first = '<c><f t="array" ref="B2:C4">A2:A4*{1,2}</f><v>4</v></c>'
        rows = zip((4, 9, 6), (first, 9, 6), results)
        return workbook(sheet(["a", "b", "c"], *rows, [1, 0, 0]), settings=settings)

    assert "formula in cell C2" in str(question(book(0, 0, 0), columns=["a", "c"]))
    assert values_of(read(book(0, 18, 12), columns=["a", "c"]))["c"] == [0, 18, 12, 0]
