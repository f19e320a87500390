"""Tables as people save them give the result of a clean file, or an error that names the cause."""

import gzip
import zipfile
from pathlib import Path

import numpy as np
import pytest
from support import box, close, gdal, layer, ogr, refusal, run, scatter, text

POINTS = np.round(scatter(40, 900, 700) + (500, 6000), 2)
WINDOW = box(900, 700, (500, 6000))
ROWS = "".join(f"2020,{x:.2f},{y:.2f},Föhre\n" for x, y in POINTS)
CLEAN = "year,x,y,species\n" + ROWS
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
GROUPED = "year;x;y;species\n" + "".join(f"2020;{x:,.2f};{y:,.2f};Föhre\n" for x, y in POINTS)


def same_as_clean(source, **options):
    result = run("intensity", layer([(900, 6300)], None), window=WINDOW, bandwidth=99, at=source, **options)
    close([shape.GetPoint_2D() for shape in result["intensity"]["shape"]], POINTS, 1e-13)
    return result


@pytest.mark.parametrize(
    "content, suffix, encoding",
    [
        (CLEAN, ".CSV", "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), ".txt", "utf-16"),
        (CLEAN.replace(",", "\t"), ".tsv", "utf-16-be"),
        (CLEAN.replace("\n", "\r"), ".csv", "utf-32"),
        (EUROPEAN, ".csv", "cp1252"),
        ("sep=;\n" + EUROPEAN, ".csv", "utf-8"),
        (CLEAN.replace(",", "   "), ".txt", "utf-8"),
        (GROUPED, ".csv", "utf-8"),
        (GROUPED.replace(",", "\u00a0").replace(".", ","), ".csv", "utf-8"),
        ('"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1], ".csv", "utf-8"),
        ("Plot 7, spring survey,,\nObserver,3,,\n\n" + CLEAN + ",,,\n\n", ".csv", "utf-8"),
        ("# exported\n" + CLEAN.replace("\n", "\n# checked, twice\n", 3), ".csv", "utf-8"),
        ("year,x,y,species\n-,m,m,\n" + ROWS, ".csv", "utf-8"),
        ("year, EASTING (m) , Northing_m,species\n" + ROWS, ".csv", "utf-8"),
        (CLEAN.replace("\n", "\nyear,x,y,species\n", 2), ".csv", "utf-8"),
        (CLEAN.replace("2020,", '5" stem,', 3), ".csv", "utf-8"),
        ("wkt,species\n" + "".join(f"POINT({x} {y}),Föhre\n" for x, y in POINTS), ".csv", "utf-8"),
    ],
    ids=range(17),
)
def test_text_tables(content, suffix, encoding):
    assert set(same_as_clean(text(content, suffix, encoding))["intensity"]["species"]) == {"Föhre"}


def test_another_code_page():
    source = text(CLEAN.replace("Föhre", "Świerk"), encoding="cp1250")
    assert same_as_clean(source, encoding="CP1250")["intensity"]["species"][0] == "Świerk"
    assert "CP1252" in same_as_clean(source).said


@pytest.mark.parametrize("driver", ["XLSX", "ODS"])
def test_spreadsheets_with_a_title_and_a_sheet_of_notes(driver):
    file = f"book.{driver.lower()}"
    book = ogr.GetDriverByName(driver).CreateDataSource(file)
    for name, rows in dict(notes=[["by", "Ann", ""]], trees=[["X", "Y", ""], *POINTS.tolist()]).items():
        sheet = book.CreateLayer(name)
        for title in ("Plot 7", "spring", "survey"):
            sheet.CreateField(ogr.FieldDefn(title))
        for row in rows:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for column, value in enumerate(row):
                feature.SetField(column, str(value))
            sheet.CreateFeature(feature)
    book = None
    same_as_clean(file)
    Path(file + ".gz").write_bytes(gzip.compress(Path(file).read_bytes()))
    same_as_clean(file + ".gz")
    with zipfile.ZipFile("book.zip", "w") as archive:
        archive.write(file)
    same_as_clean("book.zip")


def test_archives():
    Path("trees.csv.gz").write_bytes(gzip.compress(EUROPEAN.encode()))
    same_as_clean("trees.csv.gz")
    Path("cut.csv.gz").write_bytes(gzip.compress(CLEAN.encode())[:-60])
    assert "cannot be read" in refusal("pcf", "cut.csv.gz", window=WINDOW)
    gdal.VectorTranslate("trees.shp", layer(POINTS, None))
    with zipfile.ZipFile("trees.zip", "w") as archive:
        archive.writestr("README.txt", "Trees of plot 7")
        for suffix in ("shp", "shx", "dbf"):
            archive.write(f"trees.{suffix}", f"export/trees.{suffix}")
    same_as_clean("trees.zip")


def test_blank_values_are_counted_and_garbled_ones_named():
    result = run("pcf", text(CLEAN + "2020,,6100,a\n2020,NA,n/a,b\n"), window=WINDOW)
    assert result["summary"]["n"][0] == 40
    assert "skipped 2 records" in result.said
    error = refusal("pcf", text("Title\n" + CLEAN + "2020,61O.5,6100,a\n"), window=WINDOW)
    assert "row 43" in error
    assert "'61O.5'" in error
    assert "row 42" in refusal("pcf", text(CLEAN + "2020,610,5,6100,5,a\n"), window=WINDOW)
    assert "--x-field" in refusal("pcf", text("year,across,up,species\n" + ROWS), window=WINDOW)
    same_as_clean(text("year,across,up,species\n" + ROWS), x_field="Across", y_field="up")


def test_a_number_that_can_be_read_two_ways_is_not_guessed():
    def distances(content, **options):
        return list(
            run("transect", text(content), length=1e6, bandwidth=1e4, result="events", **options)["events"]["distance"]
        )

    either = 'id,distance\n1,"500,123"\n2,"1,250"\n'
    assert "--decimal" in refusal("transect", text(either), length=1e6)
    assert distances(either, decimal="point") == [500123, 1250]
    assert distances(either, decimal="comma") == [500.123, 1.25]
    assert distances(either + '3,"2,5"\n') == [500.123, 1.25, 2.5]
    assert distances(either + '3,"2,000.5"\n') == [500123, 1250, 2000.5]
    assert distances("id;distance\n1;1,250\n") == [1.25]
    assert "ambiguous" in refusal("transect", text("dip;distance\n1,5;1.250\n"), length=1e6)


def test_filters_compare_numbers_as_numbers():
    result = run("pcf", text(EUROPEAN), window=WINDOW, where="x < 1000.5 AND species = 'Föhre'")
    assert result["summary"]["n"][0] == (POINTS[:, 0] < 1000.5).sum()
    assert "its fields are" in refusal("pcf", text(CLEAN), 2, where="height > 3")
    assert "its fields are" in refusal("pcf", layer(POINTS), 2, where="height > 3")


@pytest.mark.parametrize(
    "content, wanted, said",
    [
        ("distance,ref\n1.125,A\n2.375,1.100.200\n", [1.125, 2.375], ""),
        ("id,distance\n1,5\n2,10\nTotal,15\nMean:,7.5\n", [5, 10], "'Total', 'Mean:'"),
        ("id,distance\n#1,5\n2,10\n#NAME?,20\n", [10, 20], "passed over 1 row as comments"),
        ("id,distance\n#1,5\nid,distance\n#2,10\n", [5, 10], ""),
        ("Distance (from start),Joint type\n10,a\n20,b\n", [10, 20], ""),
        ('id,distance,note\n1,10,"first line\nsecond, with comma, here"\n2,40,c\n', [10, 40], ""),
        ("id;distance;note\n1;1,5\n2;2,5\n3;3,5;last\n", [1.5, 2.5, 3.5], ""),
    ],
    ids=range(7),
)
def test_rows_that_look_like_something_else(content, wanted, said):
    result = run("transect", text(content), length=5000, bandwidth=500, result="events", quiet=True)
    assert list(result["events"]["distance"]) == wanted
    assert said in result.said
    assert bool(said) == bool(result.said)


def test_data_is_not_mistaken_for_a_header_or_for_units():
    assert "'12.5m'" in refusal("transect", text("distance,dir\n12.5m,N\n20,S\n"), length=50)
    assert "'Distance from start'" in refusal("transect", text("Distance from start,Joint type\n10,a\n"), length=50)
    bare = text("1,1,N\n5,9,E\n9,2,S\n4,4,W\n")
    assert run("pcf", bare, x_field="field_1", y_field="field_2")["summary"]["n"][0] == 4


def test_numbers_typed_in_a_spreadsheet_are_never_ambiguous():
    gdal.VectorTranslate("book.xlsx", layer([None, None], distance=[1.125, 2.375], note=["0,5", "a"]))
    for options in ({}, dict(decimal="comma")):
        rows = run("transect", "book.xlsx", length=9000, bandwidth=900, result="events", **options)["events"]
        assert list(rows["distance"]) == [1.125, 2.375]


def test_codes_stay_text_and_missing_names_are_no_transects():
    result = same_as_clean(text(CLEAN.replace("2020,", "3E2,").replace("Föhre", "+4412345")))["intensity"]
    assert (result["year"][0], result["species"][0]) == ("3E2", "+4412345")
    result = run("transect", text("id,distance\na,1\nNA,2\n"), id_field="id", length=9, bandwidth=2)
    assert result["summary"]["transect"] == ["a"]
    assert "1 that name no known transect" in result.said


def test_tables_of_one_name_in_an_archive():
    with zipfile.ZipFile("years.zip", "w") as archive:
        for name, content in {"empty.txt": "\n", "2019/trees.csv": "x,y\n1,1\n", "2020/trees.csv": CLEAN}.items():
            archive.writestr(name, content)
    same_as_clean("years.zip", at_layer="2020/trees.csv")
