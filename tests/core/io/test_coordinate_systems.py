"""One survey gives one answer, whichever CRS it is stored in."""

from pathlib import Path

import numpy as np
import pytest
from support import (
    ELEVATION,
    NESTS,
    box,
    close,
    clusters,
    corners,
    crs,
    gdal,
    layer,
    line,
    polygon,
    project,
    refusal,
    run,
    scatter,
    table,
    text,
)

POINTS = clusters(20, 12, 25, 900, 700) - (450, 350)
SHELL = corners(900, 700, (-450, -350))
OPTIONS = dict(max_distance="0.1km", steps=10, bandwidth="20m", per="ha")


def about(longitude, latitude):
    return f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84"


@pytest.mark.parametrize(
    "centre, points_code, window_code, unit",
    [
        ((-74, 40.7), 4326, 4326, "m"),
        ((-74, 40.7), 3857, 3857, "m"),
        ((-74, 40.7), 2263, 2263, "us-ft"),
        ((-74, 40.7), 2263, 4326, "us-ft"),
        ((-74, 40.7), 4326, 32618, "m"),
        ((30, 0), 3857, 3857, "m"),
        ((19, 52), 2180, 2180, "m"),
        ((180, -17), 4326, 4326, "m"),
        ((10, 89.999), 4326, 4326, "m"),
        ((0, -90), 4326, 4326, "m"),
        ((2, 47), 4807, 4807, "m"),
    ],
)
def test_g_and_intensity_do_not_depend_on_the_crs(centre, points_code, window_code, unit):
    wanted = run("pcf", layer(POINTS, None), window=polygon(SHELL), unit="m", **OPTIONS)
    points = layer(project(POINTS, about(*centre), points_code), points_code)
    window = layer([polygon(project(SHELL, about(*centre), window_code))], window_code)
    result = run("pcf", points, window=window, **OPTIONS)
    assert result["summary"]["unit"] == [unit]
    assert result["summary"]["n"][0] == len(POINTS)
    assert result.crs["study_area"] == str(points_code)
    close(result["pcf"]["g"], wanted["pcf"]["g"], 3e-3)
    close(result["summary"]["intensity"], len(POINTS) / 63, 2e-3)


def test_a_window_cut_at_the_antimeridian_is_one_piece():
    halves = layer([box(0.01, 0.01, (179.99, 10)), box(0.01, 0.01, (-180, 10))], 4326)
    summary = run("kfunction", layer([(179.995, 10.005), (-179.995, 10.005)], 4326), window=halves)["summary"]
    close(summary["perimeter"], 2 * (2192.75 + 1106.08), 1e-4)


def test_points_on_the_parallels_of_a_box_in_degrees_are_inside():
    points = [(x, y) for x in np.linspace(10, 11, 8) for y in (50, 50.5)]
    assert run("kfunction", layer(points, 4326), window=box(1, 0.5, (10, 50)))["summary"]["n"][0] == 16


@pytest.mark.parametrize(
    "ends, metres",
    [
        ([(0, 0), (40, 0)], 4452779.63),
        ([(179, 0), (-179, 0)], 222638.98),
        ([(5, 0), (5, 90)], 10001965.73),
        ([(0, 89), (180, 89)], 223387.73),
    ],
)
def test_transects_in_degrees_have_their_geodesic_length(ends, metres):
    result = run("transect", table(distance=[1000, 2000]), transects=layer([line(ends)], 4326), bandwidth="20km")
    close(result["summary"]["length"], metres, 1e-6)
    close(result["intensity"]["shape"][0].GetPoint_2D(0)[1] + 1, ends[0][1] + 1, 1e-6)


def test_an_area_too_large_to_be_flat_gets_a_warning_with_the_figure():
    said = run("kfunction", layer(scatter(50, 60, 40), 4326), window=box(60, 40)).said
    assert "too large to be flat" in said
    assert "off by up to 4." in said


def test_tables_get_a_crs_from_their_names_their_window_or_the_option():
    wanted = run("pcf", layer(POINTS, None), window=polygon(SHELL), unit="m", **OPTIONS)["pcf"]["g"]
    degrees, utm = (project(POINTS, about(9, 50), code) for code in (4326, 32632))
    window = layer([polygon(project(SHELL, about(9, 50), 32632))])
    named = table(Latitude=degrees[:, 1], Longitude=degrees[:, 0])
    for source, options, notice in [
        (named, {}, "taken as WGS 84"),
        (table(x=utm[:, 0], y=utm[:, 1]), {}, "like the other input"),
        (table(x=degrees[:, 0], y=degrees[:, 1]), dict(input_crs="EPSG:4326"), "in degrees"),
        (named, dict(crs="EPSG:32632"), "WGS 84"),
    ]:
        result = run("pcf", source, window=window, **options, **OPTIONS)
        assert notice in result.said
        close(result["pcf"]["g"], wanted, 3e-3)
    assert "not a longitude and latitude" in refusal("pcf", table(lon=utm[:, 0], lat=utm[:, 1]))
    assert "order of x and y" in refusal("pcf", table(x=utm[:, 1], y=utm[:, 0]), window=window)
    assert "--unit" in refusal("pcf", table(x=utm[:, 0], y=utm[:, 1]), bandwidth="20m")
    assert "are in ft" in refusal("pcf", table(x_ft=utm[:, 0], y_ft=utm[:, 1]), window=window)


def test_a_unit_in_the_table_is_used():
    feet = text("Depth (ft)\n10\n50\n")
    result = run("transect", feet, distance_field="depth", length="30.48m", bandwidth=5, per="km")
    assert result["summary"]["unit"] == ["ft"]
    close(result["summary"]["mean"], 2000 / 30.48)
    events = run(
        "transect",
        feet,
        distance_field="depth",
        transects=layer([line([(5e5, 0), (5e5, 40)])]),
        bandwidth=5,
        result="events",
    )["events"]
    close(events["distance"], [3.048, 15.24])


def test_units_of_coordinate_columns_are_converted():
    centimetres = text("x (cm),y (cm)\n100,100\n500,900\n900,200\n")
    assert run("kfunction", centimetres, unit="m", window="bbox")["summary"]["area"][0] == 64
    value = run("intensity", table(x_m=[5], y_m=[9]), window=box(99, 99), bandwidth=1, at=centimetres)
    close(value["intensity"]["intensity"], [0, 3 / np.pi, 0])


def test_degrees_are_recognised_under_other_names():
    for source, options in (
        (table(GPS_Long=[0, 0.01], GPS_Lat=[0, 0.01]), dict(x_field="GPS_Long", y_field="GPS_Lat")),
        (text("Longitude (WGS84),Latitude (WGS84)\n0,0\n0.01,0.01\n"), {}),
    ):
        close(run("kfunction", source, window="bbox", **options)["summary"]["area"], 1113.19 * 1105.74, 1e-4)
    assert "has longitudes" in run("kfunction", source, window="bbox", input_crs=32632).said


def test_a_prj_file_and_geojson_without_a_crs():
    points = table(x=[500_001, 500_005], y=[1, 5])
    Path(points).with_suffix(".PRJ").write_text("\n" + crs(32632).ExportToWkt())
    assert run("kfunction", points, window="bbox").crs["study_area"] == "32632"
    ring = [[500_000, 0], [500_010, 0], [500_010, 10], [500_000, 10], [500_000, 0]]
    window = text(f'{{"type": "Polygon", "coordinates": [{ring}]}}', ".geojson")
    assert run("kfunction", points, window=window, input_crs=32632)["summary"]["area"][0] == 100


def test_a_geotiff_made_without_a_crs_takes_that_of_the_points():
    gdal.Translate("height.tif", str(ELEVATION))
    converted, plain = (run("kfunction", NESTS, trend=raster) for raster in ("height.tif", ELEVATION))
    close(converted["kfunction"]["k"], plain["kfunction"]["k"])
    assert "declares no CRS" in converted.said
