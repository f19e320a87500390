"""Intensity rasters, from the command and on demand through the driver."""

import numpy as np
import pytest
from support import (
    NESTS,
    SANCTUARY,
    STIPPLE,
    UTM,
    Result,
    box,
    close,
    clusters,
    connection,
    gdal,
    layer,
    project,
    raster,
    refusal,
    run,
    succeed,
    table,
)


def test_one_point_gives_its_kernel_on_cells_that_are_not_square():
    dataset, _ = raster(layer([UTM + (50, 30)]), window=box(100, 60, UTM), bandwidth=10, size="50,120", per="ha")
    x, y = np.meshgrid(np.arange(1, 100, 2.0), np.arange(59.75, 0, -0.5))
    close(dataset.ReadAsArray(), 300 / np.pi * np.maximum(1 - ((x - 50) ** 2 + (y - 30) ** 2) / 100, 0) ** 2, 1e-6)
    assert dataset.GetGeoTransform() == (UTM[0], 2, 0, UTM[1] + 60, 0, -0.5)
    assert [dataset.GetMetadataItem(key) for key in ("BANDWIDTH", "KERNEL", "UNIT")] == ["10", "quartic", "per ha"]


@pytest.mark.parametrize("kernel", ["quartic", "gaussian"])
def test_a_block_is_the_same_however_it_is_asked_for(kernel):
    options = dict(window=SANCTUARY, bandwidth=200, kernel=kernel, resolution=4)
    written = raster(NESTS, **options)[0].ReadAsArray()
    source = connection("intensity", input=NESTS, **options)
    assert np.array_equal(gdal.Open(source).ReadAsArray(490, 300, 77, 250), written[300:550, 490:567])
    assert np.array_equal(gdal.Open(source + " threads=1").ReadAsArray(), written)
    west, _, _, north, _, _ = gdal.Open(source).GetGeoTransform()
    part = raster(NESTS, extent=f"{west + 1204},{north - 2000},{west + 2604},{north - 804}", **options)[0].ReadAsArray()
    close(part, written[201:500, 301:651], 1e-5)


def test_a_zoomed_out_view_of_a_huge_grid_is_evaluated_coarsely():
    options = dict(input=NESTS, window=SANCTUARY, bandwidth=300)
    huge = gdal.Open(connection("intensity", size="65536,65536", **options))
    small = gdal.Open(connection("intensity", size="512,512", **options))
    close(huge.ReadAsArray(buf_xsize=512, buf_ysize=512), small.ReadAsArray(), 1e-6)


def test_gdal_tools_vrt_and_cog():
    options = dict(window=SANCTUARY, per="km", resolution=8)
    source = connection("intensity", input=NESTS, **options)
    succeed(STIPPLE, "intensity", NESTS, "cog.tif", "-f", "COG", "--window", SANCTUARY, "--per=km", "--resolution=8")
    cog = gdal.Open("cog.tif")
    band = cog.GetRasterBand(1)
    assert cog.GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") == "COG"
    assert cog.GetSpatialRef().GetUTMZone() == 32
    assert (band.GetNoDataValue(), band.GetUnitType(), band.ReadAsArray()[0, 0]) == (-9999, "per km2", -9999)
    succeed("gdal_translate", "-of", "VRT", source, "saved.vrt")
    assert np.array_equal(gdal.Open("saved.vrt").ReadAsArray(), cog.ReadAsArray())
    succeed("gdalwarp", "-t_srs", "EPSG:4326", source, "warped.tif")
    close(gdal.Open("warped.tif").ReadAsArray().max(), cog.ReadAsArray().max(), 0.01)
    succeed("gdal_contour", "-a", "level", "-fl", "200", "-q", source, "contours.gpkg")
    assert set(Result("contours.gpkg")["contour"]["level"]) == {200}
    assert "fractions" in refusal("intensity", NESTS, 2, ".png", **options)


def test_values_at_points_in_another_crs_keep_their_fields():
    options = dict(window=SANCTUARY, bandwidth=400, resolution=50)
    dataset, _ = raster(NESTS, **options)
    west, _, _, north, _, _ = dataset.GetGeoTransform()
    places = project([(west + 2025, north - 1525), (west - 100, north)], 32632, 4326)
    at = table(site=["007", "b"], lon=places[:, 0], lat=places[:, 1], intensity=[1, 2])
    result = run("intensity", NESTS, window=SANCTUARY, bandwidth=400, at=at)
    close(result["intensity"]["intensity"], [dataset.ReadAsArray()[30, 40], np.nan], 1e-4)
    assert result["intensity"]["site"] == ["007", "b"]
    assert list(result["intensity"]["intensity1"]) == [1, 2]
    assert result.crs["intensity"] == "4326"
    assert "cannot be combined" in refusal("intensity", NESTS, 2, at=at, **options)


def test_bandwidths_are_chosen_printed_and_stored():
    points = clusters(30, 15, 0.8, 1000, 1000)
    source, window = layer(points), box(1000, 1000)
    summary = run("bandwidth", source, window=window, kernel="gaussian")["summary"]
    close(summary["bandwidth"], summary["t0"] / 2)
    scott = np.sqrt(points.var(0, ddof=1).mean()) * len(points) ** (-1 / 6)
    chosen = {
        rule: raster(source, window=window, kernel="gaussian", bandwidth=rule, resolution=10)
        for rule in ("auto", "scott", "likelihood")
    }
    stored = {rule: float(dataset.GetMetadataItem("BANDWIDTH")) for rule, (dataset, _) in chosen.items()}
    close([stored["auto"], stored["scott"], summary["scott"][0]], [summary["bandwidth"][0], scott, scott])
    assert 0.4 < stored["likelihood"] < 1.2
    assert all(f"{stored[rule]:.3g} m" in said for rule, (_, said) in chosen.items())
    assert "too small for a readable map" in chosen["auto"][1]
    assert "no longer sums" in chosen["auto"][1]
    assert "no longer sums" not in chosen["scott"][1]


def test_a_point_on_the_uniform_kernels_rim_counts_far_from_the_origin():
    points = layer(UTM + [(0.3, 0), (-0.3, 0), (0, 0.3), (0, -0.3)])
    result = run("intensity", points, window=box(9, 9, UTM - 4), kernel="uniform", bandwidth=0.3, at=layer([UTM]))
    close(result["intensity"]["intensity"], 4 / (np.pi * 0.09), 1e-6)
