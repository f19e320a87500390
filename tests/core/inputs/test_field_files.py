"""Drawings, GPS tracks, masks and flat files as people bring them."""

import numpy as np
import pytest
from support import (
    UTM,
    box,
    close,
    connection,
    gdal,
    grid,
    layer,
    line,
    ogr,
    project,
    refusal,
    run,
    scatter,
    table,
    text,
)

POINTS = scatter(20, 100, 100)
DEGREES = scatter(30, 0.02, 0.02) + (9.7, 6.1)


def summary(source, **options):
    result = run("kfunction", source, **options)
    return {**{name: values[0] for name, values in result["summary"].items()}, "said": result.said}


def kml(**folders):
    body = "".join(
        f"<Folder><name>{name}</name>"
        + "".join(f"<Placemark><name>{name}</name>{shape}</Placemark>" for shape in shapes)
        + "</Folder>"
        for name, shapes in folders.items()
    )
    return text(f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>', ".kml")


def kml_shape(kind, points):
    return f"<{kind}><coordinates>" + " ".join(f"{x},{y}" for x, y in points) + f"</coordinates></{kind}>"


MARKS = [kml_shape("Point", [point]) for point in DEGREES]
FENCE = [(9.69, 6.09), (9.73, 6.09), (9.73, 6.13), (9.69, 6.13), (9.69, 6.09)]


@pytest.mark.parametrize("stray", [(0, 0), (-9.71, 6.11), (9.71, -6.11)])
def test_a_stray_row_is_named(stray):
    points = np.insert(DEGREES, 16, stray, 0)
    assert "1 point far from all the others: row 18 of" in summary(table(lon=points[:, 0], lat=points[:, 1]))["said"]
    assert "feature 17 of" in summary(layer(points, 4326))["said"]


def test_stand_ins_are_named_and_ordinary_patterns_are_not():
    points = np.vstack([POINTS + UTM, [(-9999, -9999)] * 3])
    said = summary(table(x=points[:, 0], y=points[:, 1]))["said"]
    assert "3 points far" in said and "row 22" in said and "stand-in" in said
    tight = np.vstack(
        [scatter(200, 1, 1) + 50, np.random.RandomState(1).normal(50, np.geomspace(1, 50, 60)[:, None], (60, 2))]
    )
    seam = np.column_stack([(179.9 + scatter(30, 0.11, 1)[:, 0] + 180) % 360 - 180, DEGREES[:, 1]])
    for source in (layer(POINTS), layer(tight), layer(seam, 4326)):
        assert "far from" not in summary(source)["said"]


def test_a_drawing():
    trees = "".join(f"0\nPOINT\n8\nTREES\n10\n{x}\n20\n{y}\n" for x, y in POINTS[:12])
    tags = "".join(f"0\nTEXT\n8\nTAGS\n10\n{x}\n20\n{y}\n40\n1\n1\nT\n" for x, y in POINTS)
    fence = "0\nLWPOLYLINE\n8\nFENCE\n90\n4\n70\n1\n" + "".join(
        f"10\n{x}\n20\n{y}\n" for x, y in [(0, 0), (100, 0), (100, 100), (0, 100)]
    )
    drawing = text(f"0\nSECTION\n2\nENTITIES\n{tags}{fence}{trees}0\nENDSEC\n0\nEOF\n", ".dxf")
    got = summary(drawing, window=drawing)
    assert (got["n"], got["area"]) == (12, 1e4)
    assert "20 text labels passed over" in got["said"]
    assert summary(drawing, window=drawing, where="Layer = 'TAGS'")["n"] == 20


def test_kml_folders():
    wanted = summary(layer(DEGREES, 4326), window="POLYGON" + "(" + line(FENCE)[10:] + ")")
    fence = kml_shape("LineString", FENCE)
    for source in (kml(a=MARKS[:10], b=MARKS[10:], fence=[fence]), kml(all=[fence, *MARKS])):
        got = summary(source, window=source)
        assert got["n"] == 30
        close(got["area"], wanted["area"])
    folders = kml(a=MARKS[:10], b=MARKS[10:])
    assert summary(folders, where="Name = 'b'")["n"] == summary(folders, input_layer="b")["n"] == 20
    walk = kml(all=[kml_shape("LineString", [(9.69, 6.11), (9.73, 6.11)]), *MARKS])
    assert run("transect", walk, transects=walk, bandwidth=500)["summary"]["n"][0] == 30


def test_gpx_with_waypoints_and_a_track():
    marks = "".join(f'<wpt lat="{y}" lon="{x}"/>' for x, y in DEGREES)
    track = '<trk><trkseg><trkpt lat="6.11" lon="9.69"/><trkpt lat="6.11" lon="9.73"/></trkseg></trk>'
    source = text(f'<?xml version="1.0"?><gpx version="1.1" creator="x">{marks}{track}</gpx>', ".gpx")
    assert summary(source)["n"] == 30
    assert run("transect", source, transects=source, bandwidth=500)["summary"]["n"][0] == 30


def test_windows_as_a_mask_an_extent_and_ewkt():
    points = layer(POINTS + UTM)
    mask = np.ones((10, 10))
    mask[:5, :5], mask[7, 7] = 0, np.nan
    assert summary(points, window=grid(mask, (UTM[0], 10, 0, UTM[1] + 100, 0, -10)))["area"] == 7400
    for extent in ("500000,6000000,500100,6000200", "500000,500100,6000000,6000200 [EPSG:32632]"):
        assert summary(points, window=extent)["area"] == 2e4
    assert "xmin,ymin" in refusal("kfunction", points, 2, window="500000,500100,6000000,6000200")
    ewkt = "SRID=32632;" + box(100, 200, UTM)
    in_degrees = project(POINTS + UTM, 32632, 4326)
    close(summary(table(wkt=[f"SRID=4326;POINT({x} {y})" for x, y in in_degrees]), window=ewkt, crs=32632)["area"], 2e4)


def test_pixels_in_geojson():
    for name, source in dict(cells=layer(POINTS * 20, None), slide=layer([box(2000, 2000)], None)).items():
        gdal.VectorTranslate(f"{name}.geojson", source)
    assert "none for pixels" in refusal("pcf", "cells.geojson")
    for unit, bandwidth, wanted in (("µm", "90000nm", 90), ("px", "80px", 80)):
        result = run("pcf", "cells.geojson", window="slide.geojson", input_crs="none", unit=unit, bandwidth=bandwidth)
        close([result["summary"][name][0] for name in ("area", "bandwidth")], [4e6, wanted])
    assert "in pixels" in refusal("pcf", layer(POINTS), bandwidth="5px")


def test_a_flat_file():
    options = dict(distance_field="along", id_field="line", length_field="effort", bandwidth=10)
    source = text("line,effort,along\nA,100,10\nA,100,35\nA,,80\nB,60,\nC,80,5\n")
    rows = run("transect", source, transects=source, **options)["summary"]
    assert (list(rows["n"]), list(rows["length"])) == ([3, 0, 1], [100, 60, 80])
    source = text("line,effort,along\nA,100,10\nA,110,35\n")
    assert "row 3" in refusal("transect", source, transects=source, **options)


def test_overlaps_and_zero_weights_are_reported():
    events = table(x=[10, 30, 80], y=[0, 0, 0], w=[1, 0, 2])

    def said(*lines, **options):
        return run(
            "transect", events, transects=layer([line(points) for points in lines], None), bandwidth=9, **options
        ).said

    assert "overlap for 40," in said([(0, 0), (50, 0), (100, 0)], [(140, 0), (60, 0)])
    assert "overlap for 30, first '1' with itself" in said([(0, 0), (100, 0), (70, 0)])
    assert "overlap" not in said([(0, 0), (100, 0), (0, 1)], [(100, 0), (200, 0)], [(50, -9), (50, 9)])
    assert "1 event of weight 0" in said([(0, 0), (100, 0)], weight_field="w")
    assert (
        "1 point of weight 0"
        in run("intensity", events, window=box(99, 9), weight_field="w", at=events, bandwidth=9).said
    )


def test_filters_in_a_geopackage():
    source = layer(POINTS, depth=range(20), season=["dry"] * 12 + ["wet"] * 8)
    for where in ('"dept" > 9', '9 < "dept"', "season = 'dry' and \"dept\" > 9", 'depth > "dept"'):
        assert "no field is 'dept'" in refusal("kfunction", source, 2, where=where)
    assert summary(source, where='"Depth" > 9 and "fid" > 0')["n"] == 10
    got = summary(source, where='season = "dry"')
    assert got["n"] == 12 and "taken as text" in got["said"]
    assert "SELECT" not in refusal("kfunction", source, 2, where="dept > 9")


def test_letter_case_that_leaves_nothing_is_reported():
    seasons = ["dry"] * 12 + ["wet"] * 8
    rows = table(x=POINTS[:, 0], y=POINTS[:, 1], season=seasons)
    for source, where in ((layer(POINTS, season=seasons), "season = 'Dry'"), (rows, "season like 'D%'")):
        assert "would leave 12 rows if letter case" in refusal("kfunction", source, whole=True, where=where)


def test_a_world_raster_across_its_seam():
    values = np.random.RandomState(1).uniform(1, 2, (180, 360))
    for middle in (0, 180):
        points = layer(scatter(200, 4, 2) + (middle - 2, 50), 4326)
        options = dict(window=box(4, 2, (middle - 2, 50)), max_distance="30km", steps=2)
        k = [
            run("kfunction", points, trend=grid(np.roll(values, west, 1), (west, 1, 0, 90, 0, -1), 4326), **options)
            for west in (-180, 0)
        ]
        close(k[0]["kfunction"]["k"], k[1]["kfunction"]["k"])


def test_a_trend_whose_extent_was_rounded():
    points = layer(np.vstack([POINTS, (99.9, 50)]) + UTM)
    trend = grid(np.ones((10, 10)), (UTM[0], 9.6, 0, UTM[1] + 100, 0, -10))
    result = run("kfunction", points, window=box(100, 100, UTM), trend=trend)
    assert "just off the raster" in result.said
    short = grid(np.ones((10, 9)), (UTM[0], 10, 0, UTM[1] + 100, 0, -10))
    assert "nodata under 2 points" in run("kfunction", points, trend=short).said


def test_datums_mercators_and_axes(monkeypatch):
    window = layer([box(2000, 2000, UTM - 1000)])
    assert "no datum shift" in summary(layer(POINTS + UTM, "+proj=utm +zone=32 +ellps=intl"), window=window)["said"]
    for known in (23032, 25832):
        assert "datum" not in summary(layer(POINTS + UTM, known), window=window)["said"]
    areas = [summary(layer(POINTS, code), window=box(100, 100)) for code in (3857, "ESRI:102100", "ESRI:102113")]
    assert areas[0]["area"] == areas[1]["area"] < 9950
    assert all("Lambert azimuthal equal-area" in got["said"] for got in areas)
    swapped = text(
        f'<OGRVRTDataSource><OGRVRTLayer name="data"><SrcDataSource>{layer(DEGREES, 4326)}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>",
        ".vrt",
    )
    # In GDAL 3.13, VectorTranslate fails to write this.
    source, copy = ogr.Open(swapped), ogr.GetDriverByName("GML").CreateDataSource("lat_lon.gml", ["FORMAT=GML3"])
    copy.CopyLayer(source.GetLayer(0), "data")
    copy = None
    monkeypatch.setenv("GML_INVERT_AXIS_ORDER_IF_LAT_LONG", "NO")
    close(summary("lat_lon.gml")["area"], summary(swapped)["area"], 1e-6)


def test_an_open_option_with_an_at_sign():
    opened = gdal.OpenEx(connection("pcf", input=layer(POINTS), window="bbox"), open_options=["@STEPS=7", "@OTHERS=1"])
    assert opened.GetLayerByName("pcf").GetFeatureCount() == 7
    with pytest.raises(RuntimeError, match="no option"):
        gdal.OpenEx(connection("pcf", input=layer(POINTS)), open_options=["STEP_COUNT=7"])


def test_areas_read_in_a_unit_that_suits_them():
    for side, wanted in {50: "2500 m²: 0.008 per m²", 200: "4 ha: 5 per ha", 4000: "16 km²: 1.25 per km²"}.items():
        got = summary(layer(POINTS * side / 100 + UTM), window=box(side, side, UTM))
        assert f"20 points in {wanted}." in got["said"]
        assert got["area"] == side * side
