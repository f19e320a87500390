"""What surveyors write gives the value that they meant, or an error that names it."""

import zipfile

import numpy as np
import pytest
from support import UTM, box, close, gdal, layer, line, ogr, project, refusal, run, scatter, table, text

PLACES = np.array([(-3.5, -40.25), (-3.125, -40.5), (-3.75, -40.75)])
ROAD = [line([UTM, UTM + (20_000, 0)])]


def positions(source, **options):
    result = run(
        "intensity",
        layer(scatter(9, 1, 1) + (-4, -41), 4326),
        window=box(1, 1, (-4, -41)),
        bandwidth="9km",
        at=source,
        **options,
    )
    return np.array([shape.GetPoint_2D() for shape in result["intensity"]["shape"]])


def events(source, bandwidth=5, **options):
    return run("transect", source, bandwidth=bandwidth, result="events,summary", **options)


def distances(source, **options):
    return list(events(source, **options)["events"]["distance"])


@pytest.mark.parametrize(
    "content",
    [
        "lon;lat\n3°30'W;40°15'S\nW 3°7'30\";40°30′00″ s\n-3º45';40d45m0sS\n",
        "x,y\n3°30'W,-40.25°\n3.125°W,40:30:00 S\n3 45 W,S40 45\n",
        "Longitude (°W),Lat_S\n3.5,40.25\n3.125,40.5\n3.75,40.75\n",
        "West longitude,Latitude (S)\n-3.5,-40.25\n-3.125,-40.5\n-3.75,-40.75\n",
        "lon,lat\n°W,°S\n3.5,40.25\n3.125,40.5\n3.75,40.75\n",
        "lon,lat,N/S,E/W\n3.5,40.25,S,W\n3.125,40.5,s,West\n3.75,40.75,S,W\n",
        "lat,,lon,\n40.25,S,3.5,W\n40.5,S,3.125,W\n40.75,S,3.75,W\n",
        "lon,lat,aspect\n-3.5,-40.25,N\n-3.125,-40.5,N\n-3.75,-40.75,S\n",
    ],
    ids=range(8),
)
def test_degrees(content):
    close(positions(text(content)), PLACES, 1e-14)


@pytest.mark.parametrize(
    "row, said",
    [
        ("3°75'W,40N", "not a number"),
        ("40N,3W", "swap the columns"),
        ("-3E,40N", "both negative"),
        ("-9999,-9999", "stand-in"),
    ],
)
def test_degrees_that_cannot_be(row, said):
    error = refusal("pcf", text(f"lon,lat\n3,40\n3.1,40.2\n3.2,40.1\n{row}\n"))
    assert "row 5" in error and said in error


@pytest.mark.parametrize(
    "name, metres", [("km", 1000), ("Milepost", 1609.344), ("RiverKm", 1000), ("km_post", 1000), ("m", 1)]
)
def test_a_column_named_after_its_unit(name, metres):
    close(distances(table(**{name: [1.5, 9]}), distance_field=name, transects=layer(ROAD)), [1.5 * metres, 9 * metres])


def test_nautical_miles_are_not_taken_for_nanometres():
    assert "nmi" in refusal("transect", table(distance_nm=[1, 2]), transects=layer(ROAD))


def test_chainages():
    assert distances(table(chainage=["12+345", "km 13+020.5"]), start="12+000", end="14+000") == [12345, 13020.5]
    assert distances(table(distance=["Sta. 12+34.5", "0+07"]), length=2000) == [1234.5, 7]
    assert distances(table(km=["1+200", "0+050"]), distance_field="km", transects=layer(ROAD)) == [1200, 50]
    assert "12+050" in refusal("transect", table(distance=["12+345", "12+50"]), length=20000)
    assert "plain numbers" in refusal("transect", table(km=["1+200", 3.5]), distance_field="km", transects=layer(ROAD))


@pytest.mark.parametrize(
    "cells",
    [
        ["2020-01-15", "2020/02/01", "2020-03-01T12:00"],
        ["15/01/2020", "01/02/2020", "01.03.2020 12:00:00"],
        ["1/15/2020", "2/1/2020", "3/1/2020 12:00 PM"],
        ["15 Jan 2020", "February 1st 2020", "2020-03-01 14:00+02:00"],
    ],
    ids=range(4),
)
def test_dates(cells):
    result = events(table(date=cells), start="2020-01-01", end="2021-01-01", exclude_range="2020-06-01,2020-06-11")
    assert list(result["events"]["distance"]) == [14, 31, 60.5]
    assert (result["summary"]["length"][0], result["summary"]["unit"][0]) == (356, "day")


def test_dates_in_layers_and_workbooks_and_times_of_day():
    source = table(date=["2020-01-15 00:00:00", "2020-03-01 12:00:00"], id=[1, 2])
    for file in ("dates.gpkg", "dates.xlsx", "dates.ods"):
        gdal.VectorTranslate(file, gdal.OpenEx(source, open_options=["AUTODETECT_TYPE=YES"]))
        assert distances(file, start="2020-01-01", length=100) == [14, 60.5]
    assert distances(table(time=["06:30", "1:15 pm"]), start="06:00", end="18:00", bandwidth=1) == [0.5, 7.25]


@pytest.mark.parametrize(
    "cells, said",
    [
        (["01/02/2020", "03/04/2020"], "ambiguous"),
        (["15/01/2020", "01/15/2020"], "has its day first"),
        (["2020-01-15", "2020-02-30"], "not a date"),
        (["2020-01-15", "15/01/20"], "not a date"),
        (["2020-01-15", "439"], "among dates"),
    ],
    ids=range(5),
)
def test_dates_that_cannot_be_told(cells, said):
    assert said in refusal("transect", table(date=cells), start="2020-01-01", end="2021-01-01")


def test_dates_need_a_start_of_their_kind():
    source = table(distance=["2020-01-15"])
    assert "--start" in refusal("transect", source, length=9)
    assert "--start" in refusal("transect", source, 2, end="2021-01-01")
    assert "month first" in refusal("transect", source, 2, start="01/02/2020", length=9)
    assert "not after" in refusal("transect", source, start="2020-01-01", end="2019-01-01")


def test_measures():
    def places(shapes, at, **options):
        routes = layer(shapes, None, road=["A"] * len(shapes))
        result = events(table(distance=at), transects=routes, id_field="road", measures=True, **options)
        return [shape and shape.GetX() for shape in result["events"]["shape"]], result

    close(places(["LINESTRING M (200 0 200,100 0 50,0 0 0)"], [10, 50, 125])[0], [20, 100, 150])
    got, result = places(["LINESTRING M (100 0 70,200 0 120)", "LINESTRING ZM (0 0 5 10,100 0 5 60)"], [35, 65, 95])
    assert (got[0], got[2], result["events"]["status"][1]) == (50, 150, "past the end")
    assert result["summary"]["length"][0] == 100
    for shape, said in {
        "LINESTRING M (0 0 0,5 0 9,9 0 4)": "turn back",
        "LINESTRING (0 0,9 0)": "without an M",
    }.items():
        assert said in refusal("transect", table(distance=[1]), transects=shape, measures=True)


def test_measures_in_kilometres_on_a_route_in_degrees():
    ends = project([UTM, UTM + (20_000, 0)], 32632, 4326)
    route = layer(["LINESTRING M ({} {} 100,{} {} 120)".format(*ends.ravel())], 4326)
    result = events(layer([UTM + (5000, 30), UTM + (15_000, 0)]), transects=route, measures=True, bandwidth="500m")
    close(result["events"]["distance"], [105, 115], 1e-6)
    assert (result["summary"]["unit"][0], result["summary"]["bandwidth"][0]) == ("km", 0.5)


@pytest.mark.parametrize("first", ["M", "in forest", "(none)", "no"])
def test_a_first_row_of_data_is_not_a_row_of_units(first):
    shapes = table(note=[first, "b", "c"], wkt=["POINT (1 1)", "POINT (5 8)", "POINT (9 2)"])
    assert run("kfunction", shapes, window=box(10, 10))["summary"]["n"][0] == 3
    assert distances(table(note=[first, "b"], chainage=["0+010", "0+020"]), length=50) == [10, 20]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_text_cells_of_a_workbook_follow_the_decimal_mark(suffix):
    gdal.VectorTranslate(f"book.{suffix}", table(distance=["1.250", "1.125"], id="ab"))
    assert distances(f"book.{suffix}", length=2000, decimal="comma") == [1250, 1125]
    result = events(f"book.{suffix}", length=2000)
    assert list(result["events"]["distance"]) == [1.25, 1.125]
    assert "decimal point" in result.said


def test_a_workbook_as_excel_writes_it():
    parts = {
        "workbook.xml": '<workbook xmlns:r="r"><workbookPr date1904="1"/><sheet name="log" r:id="a"/></workbook>',
        "_rels/workbook.xml.rels": '<R><Relationship Id="a" Target="/xl/s.xml"/></R>',
        "sharedStrings.xml": "<sst><si><r><t>da</t></r><r><t>te</t></r><rPh><t>x</t></rPh></si></sst>",
        "styles.xml": '<s><numFmt numFmtId="164" formatCode="[$-409]d\\-mmm"/><numFmt numFmtId="165" '
        'formatCode="0.0 m"/><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId="165"/>'
        '<xf numFmtId="164"/></cellXfs></s>',
        "s.xml": '<x:w xmlns:x="x"><x:row r="3"><x:c r="B3" t="s"><x:v>0</x:v></x:c><x:c t="inlineStr"><x:is><x:t>n'
        '</x:t></x:is></x:c></x:row><x:row r="90000"><x:c r="B90000" s="1"><x:f>1+1</x:f><x:v>31.25</x:v></x:c>'
        "<x:c><x:v>4</x:v></x:c></x:row></x:w>",
    }
    with zipfile.ZipFile("book.xlsx", "w") as book:
        for name, content in parts.items():
            book.writestr(f"xl/{name}", content)
    result = events("book.xlsx", start="1904-01-01", length=99, weight_field="n")["events"]
    assert (list(result["distance"]), list(result["weight"])) == ([31.25], [4])


def test_codes_that_are_one_number_stay_apart():
    source = table(plot=["1.1", "1.10", "1.10", "1.2"], x=[1, 2, 3, 4], y=[1, 5, 2, 8], distance=[1, 2, 3, 4])
    options = dict(window=box(9, 9), bandwidth=2)
    assert run("intensity", source, at=source, **options)["intensity"]["plot"] == ["1.1", "1.10", "1.10", "1.2"]
    assert run("pcf", source, where="plot = '1.10'", **options)["summary"]["n"][0] == 2
    assert "for one number" in run("pcf", source, where="plot = 1.10", **options).said
    lines = table(plot=["1.1", "1.2"], length=[9, 9])
    assert list(events(source, transects=lines, id_field="plot", length_field="length")["summary"]["n"]) == [1, 1]


def test_dates_stay_dates_at_given_points():
    source = table(x=[1, 5], y=[2, 6], day=["2006-11-07", ""], seen=["2006-11-07 08:30:00", "2007-01-01 00:00:00"])
    typed = gdal.OpenEx(source, open_options=["AUTODETECT_TYPE=YES"])
    for file in ("typed.gpkg", "typed.xlsx"):
        gdal.VectorTranslate(file, typed)
        run("intensity", source, window=box(9, 9), bandwidth=2, at=file, output="out" + file + ".gpkg")
        written = ogr.Open("out" + file + ".gpkg")
        first = written.GetLayer(0).GetNextFeature()
        assert [first.GetFieldType(name) for name in ("day", "seen")] == [ogr.OFTDate, ogr.OFTDateTime]
        assert (first["day"], first["seen"][:19]) == ("2006/11/07", "2006/11/07 08:30:00")


@pytest.mark.parametrize("header, cell", [("population", "South"), ("platform", "S"), ("lat_side", "S")])
def test_other_columns_are_no_hemispheres(header, cell):
    close(positions(table(lon=PLACES[:, 0], lat=PLACES[:, 1], **{header: [cell, "N", "A"]})), PLACES, 1e-14)


def test_a_start_and_an_end_are_no_hemispheres():
    source = table(lon_s=[3, 3.1, 3.2], lat_s=[50, 50.2, 50.1], lon_e=[4] * 3, lat_e=[51] * 3)
    assert "latitude 50.1" in run("pcf", source, x_field="lon_s", y_field="lat_s").said
    assert "--x-field" in refusal("pcf", source)


def test_chainages_beside_kilometres():
    summary = events(table(km=[1, 50]), distance_field="km", start="0+500", end="100+000")["summary"]
    assert (summary["length"][0], summary["unit"][0]) == (99.5, "km")
    assert distances(table(chainage=["1+500", "9+000"]), length=10, unit="km") == [1.5, 9]


def test_a_time_in_its_own_column_and_a_watch_past_midnight():
    assert distances(table(date=["2020-01-02"] * 2, time=["06:00", ""]), start="2020-01-01", length=9) == [1.25, 1]
    assert distances(table(time=["23:30", "01:00"]), start="22:00", end="04:00", bandwidth=1) == [1.5, 3]
