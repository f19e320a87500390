"""Workbooks as spreadsheet programs and libraries save them."""

import struct
import zipfile
from pathlib import Path

import pytest
from support import close, gdal, new_name, refusal, run, table, text

HOURS = dict(start="00:00", length=48)
YEARS = dict(start="2010-01-01", end="2020-01-01", bandwidth=99)


def xlsx(rows, code=0, book="", after="", folder="xl", target="worksheets/sheet1.xml", row_attributes=""):
    """Numbers get the format `code`, or the built-in one of that number. Text that starts with < is a whole cell."""

    def cell(value):
        if not isinstance(value, str):
            return f'<c s="1"><v>{value}</v></c>'
        return value if value.startswith("<") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    def link(kind, to):
        return f'<Relationship Id="{kind}" Type="urn:relationships/{kind}" Target="{to}"/>'

    custom = f"<numFmts><numFmt numFmtId='164' formatCode='{code}'/></numFmts>" if isinstance(code, str) else ""
    body = "".join(f"<row {row_attributes * (n == 1)}>{''.join(map(cell, row))}</row>" for n, row in enumerate(rows))
    sheets = '<sheets><sheet name="chart" id="chartsheet"/><sheet name="log" id="worksheet"/></sheets>'
    links = link("worksheet", target) + link("styles", "looks.xml") + link("chartsheet", "absent.xml")
    with zipfile.ZipFile(file := new_name(".xlsx"), "w") as out:
        out.writestr("_rels/.rels", f"<R>{link('officeDocument', f'/{folder}/main.xml')}</R>")
        out.writestr(f"{folder}/main.xml", f'<workbook xmlns:x15="x15">{sheets}{book}</workbook>')
        out.writestr(f"{folder}/_rels/main.xml.rels", f"<R>{links}</R>")
        out.writestr(
            f"{folder}/looks.xml", f'<s>{custom}<cellXfs><xf/><xf numFmtId="{164 if custom else code}"/></cellXfs></s>'
        )
        out.writestr(f"{folder}/worksheets/sheet1.xml", f"<worksheet><sheetData>{body}</sheetData>{after}</worksheet>")
    return file


def ods(rows, after=""):
    def cell(value):
        if isinstance(value, str):
            return value if value.startswith("<") else f'<table-cell value-type="string"><p>{value}</p></table-cell>'
        return f'<table-cell value-type="float" value="{value}"><p>rounded</p></table-cell>'

    body = "".join(f"<table-row>{''.join(map(cell, row))}</table-row>" for row in rows)
    with zipfile.ZipFile(file := new_name(".ods"), "w") as out:
        out.writestr("content.xml", f'<body xmlns:calcext="c"><table name="log">{body}</table>{after}</body>')
    return file


def column(*values):
    return [["distance"], *([value] for value in values)]


def events(source, **options):
    return run("transect", source, **{"bandwidth": 4, "result": "events", **options})


def distances(source, **options):
    return list(events(source, **options)["events"]["distance"])


@pytest.mark.parametrize("code", [14, 22, 31, 81, "yyyy\\-mm\\-dd;@", "[$-F800]dddd", "mmm", "[Magenta]d/m"])
def test_dates_in_both_systems(code):
    assert distances(xlsx(column(42370, 42380.5), code), **YEARS) == [2191, 2201.5]
    from_1904 = '<workbookPr date1904="true"/><extLst><x15:workbookPr chartTrackingRefBase="1"/></extLst>'
    assert distances(xlsx(column(40908, 40918.5), code, from_1904), **YEARS) == [2191, 2201.5]


@pytest.mark.parametrize("where", ["distance >= '2016-01-05'", "distance > '2016/01/05'", "distance LIKE '%11%'"])
def test_a_filter_compares_dates_as_dates(where):
    assert distances(xlsx(column(42370, 42380.5), 14), where=where, **YEARS) == [2201.5]


def test_dates_before_the_day_that_never_was():
    assert distances(xlsx(column(1, 59, 61), 14), start="1900-01-01", length=99) == [0, 58, 59]


@pytest.mark.parametrize("code", [18, 20, 45, 46, 47, "[h]:mm", "[mm]:ss", "[s]", "mm:ss.0", "h:mm AM/PM"])
def test_times_are_hours_even_past_midnight(code):
    close(distances(xlsx(column(1 / 24, 0.375, 1.25), code), **HOURS), [1, 9, 30])


@pytest.mark.parametrize("code", [0, 2, 11, "General&quot; m&quot;", "0.0\\ \\m", "[Red]#,##0", "0+000", "? ?/?"])
def test_other_formats_are_numbers(code):
    assert distances(xlsx(column(0.5, 7), code), length=9) == [0.5, 7]


def test_durations_as_xml_writes_them():
    spans = ["PT10M30S", "PT8H45M", "P1DT2H", "PT30H00M00.0S", "P0Y0M0DT1H"]
    wanted = [0.175, 8.75, 26, 30, 1]
    close(
        distances(ods(column(*(f'<table-cell value-type="time" time-value="{t}"/>' for t in spans))), **HOURS), wanted
    )
    close(distances(xlsx(column(*(f'<c t="d"><v>{t}</v></c>' for t in spans))), **HOURS), wanted)
    assert "'P1M'" in refusal("transect", ods(column('<table-cell value-type="time" time-value="P1M"/>')), **HOURS)


def test_an_elapsed_time_as_a_weight():
    source = xlsx([["distance", "effort"], ["<c><v>3</v></c>", 0.0625], ["<c><v>5</v></c>", 1.5]], 46)
    result = events(source, length=9, weight_field="effort")
    assert list(result["events"]["weight"]) == [1.5, 36] and "read as hours" in result.said


def test_dates_that_were_saved_as_numbers():
    result = events(table(date=[42370, 42380], time=[0.5, "06:00"]), **YEARS)
    assert list(result["events"]["distance"]) == [2191.5, 2201.25] and "42370 is 2016-01-01" in result.said
    assert distances(table(date=["2016-01-01", 42380]), **YEARS) == [2191, 2201]
    assert distances(xlsx(column(40908, 40918), 0, '<workbookPr date1904="1"/>'), **YEARS) == [2191, 2201]
    # Days from the start stay so, even where the watch is long enough for them to be dates too.
    assert distances(table(date=[36600, 40000]), start="1851-01-01", end="2020-01-01", bandwidth=999) == [36600, 40000]
    assert distances(table(date=[7400, 20000, 43000]), start="1920-01-01", end="2020-01-01", bandwidth=999) == [
        94,
        12694,
        35694,
    ]
    assert "is a year" in refusal("transect", table(date=[2011, 2015.5, 2019]), **YEARS)
    assert "fractions of a day" in events(table(time=[0.25, 0.4]), quiet=True, **HOURS).said


@pytest.mark.parametrize(
    "writer, cell, words",
    [
        (xlsx, '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "'#DIV/0!'"),
        (xlsx, "<c><f>A2+20</f><v/></c>", "'=A2+20' in column 'distance' is a formula"),
        (xlsx, '<c><f t="shared" si="0"/></c>', "is a formula"),
        (ods, '<table-cell formula="of:=1/0" value-type="float" value="0"><p>#DIV/0!</p></table-cell>', "'#DIV/0!'"),
        (ods, '<table-cell formula="of:=A" value-type="float" value="0"><p>Fehler:502</p></table-cell>', "Fehler"),
        (
            ods,
            '<table-cell formula="of:=A" value-type="string" calcext:value-type="error"><p>#NV</p></table-cell>',
            "#",
        ),
        (ods, '<table-cell formula="of:=[.A2]+20"/>', "is a formula"),
    ],
)
def test_errors_and_bare_formulas_are_no_events(writer, cell, words):
    error = refusal("transect", writer(column(3, 5, cell)), length=30)
    assert "row 4 of" in error and words in error


def test_formulas_that_a_library_left_at_zero():
    zero, asks = "<c><f>A2-3</f><v>0</v></c>", '<calcPr fullCalcOnLoad="1"/>'
    assert "is a formula" in refusal("transect", xlsx(column(3, zero), book=asks), length=30)
    assert distances(xlsx(column(3, zero)), length=30) == [3, 0]
    assert distances(xlsx(column(zero, "<c><f>A2+1</f><v>1</v></c>"), book=asks), length=30) == [0, 1]
    unused = events(
        xlsx([["distance", "twice"], [3, "<c><f>A2*2</f></c>"], [5, '<c t="str"><f>""</f><v/></c>']]), length=9
    )
    assert list(unused["events"]["distance"]) == [3, 5] and "1 formula with no stored value" in unused.said


def test_merged_cells_hold_for_each_row():
    def merged(name):
        return f'<table-cell value-type="string" number-rows-spanned="3"><p>{name}</p></table-cell>'

    def rows(first, under):
        return [["line", "distance"], [first("A"), 3], [under, 5], [under], [first("B"), 4], [under, 8], [under, 9]]

    ranges = '<mergeCells><mergeCell ref="A5:A7"/><mergeCell ref="A2:A4"/></mergeCells>'
    for source in (xlsx(rows(str, "<c/>"), after=ranges), ods(rows(merged, "<covered-table-cell/>"))):
        result = events(source, length=30, id_field="line")
        assert result["events"]["transect"] == list("AABBB") and "fills 3 cells" in result.said


def test_parts_and_cells_in_their_rarer_forms():
    for target in ("./worksheets/Sheet1.xml", "../book/worksheets/sheet%31.xml", "\\book\\worksheets\\sheet1.xml"):
        assert distances(xlsx(column(3, 5), folder="book", target=target), length=9) == [3, 5]
    cells = ['<c t="inlineStr"><v>2</v><is><t>2</t></is></c>', "4_x000D_", '<c t="str"><f>A</f><v>6</v></c>']
    assert distances(xlsx(column(*cells)), length=9) == [2, 4, 6]
    named = xlsx(
        [["line", "distance"], ["1.1000000000000001".join(["<c><v>", "</v></c>"]), 3]], row_attributes='hidden="1"'
    )
    result = events(named, length=9, id_field="line")
    assert result["events"]["transect"] == ["1.1"] and "1 hidden row" in result.said


def test_what_else_a_cell_holds_is_not_its_value():
    cells = [
        '<table-cell value-type="string"><annotation><p>1</p></annotation><p><span>3</span></p></table-cell>',
        '<table-cell value-type="string"><p>5</p><frame><table><table-row><table-cell><p>1</p></table-cell></table-row>'
        "</table></frame></table-cell>",
        '<table-cell value-type="string" string-value="7"><p>seven</p></table-cell>',
        '<table-cell formula="of:=0" value-type="float" value="0"><p>0:00</p></table-cell>',
    ]
    copy = "<table name=\"'file:///a.ods'#log\"><table-row><table-cell><p>distance</p></table-cell></table-row></table>"
    assert distances(ods(column(*cells), copy), length=9) == [3, 5, 7, 0]


def test_other_files_under_the_name_of_a_workbook():
    for encoding in ("utf-8", "utf-16"):
        assert distances(text("id\tdistance\n1\t3\n2\t5\n", ".xls", encoding), length=9) == [3, 5]
    assert distances(Path(xlsx(column(3, 5))).rename("renamed.xls"), length=9) == [3, 5]
    assert "web page" in refusal("transect", text("<html><table><tr><td>3</td></tr></table></html>", ".xls"), length=9)


def old_workbook():
    """An .xls file with the distances 3 and 5, and a formula below them."""

    def record(kind, layout="", *values):
        return struct.pack(f"<HH{layout}", kind, struct.calcsize("<" + layout), *values)

    def start(kind):
        return record(0x809, "HH12x", 0x600, kind)

    sheet = start(0x10) + record(0x200, "IIHH2x", 0, 3, 0, 1) + record(0x203, "HHHd", 0, 0, 0, 3)
    sheet += record(0x203, "HHHd", 1, 0, 0, 5) + record(6, "HHHd6xHBH", 2, 0, 0, 7, 3, 0x1E, 7) + record(0xA)
    styles = record(0xE0, "HH16x", 0, 0) + record(0xE0, "HH16x", 0, 46)
    stream = start(5) + record(0x42, "H", 1200) + styles + record(0x85, "I2xBB3s", 93, 3, 0, b"log") + record(0xA)
    stream += sheet
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    header = struct.pack(
        "<8s16x5H10x8I", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, end, 0, end, 0
    )
    sectors = struct.pack("<10I", 0xFFFFFFFD, end, *range(3, 10), end)
    entries = b"".join(
        struct.pack("<64sHBB3I36x3I", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, free, free, *place, 0)
        for name, kind, place in [("Root Entry", 5, (1, end, 0)), ("Workbook", 2, (free, 2, 4096))]
    )
    Path("old.xls").write_bytes(
        (header + bytes(4)).ljust(512, b"\xff")
        + sectors.ljust(512, b"\xff")
        + entries.ljust(512, b"\0")
        + stream.ljust(4096, b"\0")
    )
    return "old.xls"


@pytest.mark.skipif(gdal.GetDriverByName("XLS") is None, reason="this GDAL cannot read .xls")
def test_formulas_in_the_old_format_are_counted():
    result = events(old_workbook(), length=9, distance_field="field_1")
    assert list(result["events"]["distance"]) == [3, 5] and "1 formula and 0 merged cells" in result.said
    assert "elapsed times lose" in result.said
