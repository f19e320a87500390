"""Rasters as they come: stacks, and nodata that nothing declares."""

import numpy as np
import pytest
from support import UTM, box, close, gdal, grid, layer, raster, refusal, run, scatter

CELLS = (UTM[0], 5, 0, UTM[1] + 100, 0, -5)
ROW, COLUMN = np.indices((20, 20))
HEIGHT, WET = 500 + 100 * np.sin(COLUMN / 3) + 4.0 * ROW, np.sin((ROW + COLUMN) / 2)
LAKE = (abs(ROW - 9.5) < 2) & (abs(COLUMN - 9.5) < 2)
ALL = scatter(400, 100, 100)
IS_DRY = abs(ALL - 50).max(1) > 10
SITE = dict(window=box(100, 100, UTM))


def fit(covariates, points=ALL[IS_DRY]):
    result = run("fit", layer(points + UTM), covariates=covariates, model="poisson", simulations=0, **SITE)
    return dict(zip(result["parameters"]["name"], result["parameters"]["estimate"])), result


def estimates(covariates, **options):
    return list(fit(covariates, **options)[0].values())


@pytest.mark.parametrize("value", [-32768, -9999, -999.9, 65535, 9999, -3.4028234663852886e38, 9.96921e36])
def test_undeclared_nodata_is_not_terrain(value):
    found, result = fit(grid(np.where(LAKE, value, HEIGHT), CELLS))
    close(list(found.values()), estimates(grid(np.where(LAKE, np.nan, HEIGHT), CELLS)))
    assert f"the value {value:.7g} in 16 cells" in result.said


def test_undeclared_nodata_beside_a_wide_range():
    close(
        estimates(grid(np.where(LAKE, -99, 40 * HEIGHT - 15000), CELLS)),
        estimates(grid(np.where(LAKE, np.nan, 40 * HEIGHT - 15000), CELLS)),
    )
    fringed = np.where(LAKE, -9999, np.where(np.roll(LAKE, 1), -9000 + 999 * (ROW - 8), HEIGHT))
    assert "-9999 in 16 cells" in fit(grid(fringed, CELLS), ALL)[1].said


def test_values_that_only_look_like_nodata():
    depths, crowded = HEIGHT - HEIGHT.min() - 999, np.where(ROW + COLUMN == 0, 999, ROW)
    gdal.Translate("classes.tif", grid(np.choose(COLUMN % 3, [10, 100, 255]), CELLS), noData=0)
    assert "nodata" not in fit("classes.tif")[1].said
    for values in (depths, crowded, 255 * (COLUMN > 9), np.where(COLUMN > 3, 255, COLUMN)):
        assert "nodata" not in fit(grid(values, CELLS))[1].said
    assert "cells of 0, far from" in fit(grid(np.where(LAKE, 0, HEIGHT), CELLS), ALL)[1].said


def test_a_mask_with_undeclared_nodata():
    for values in (np.where(LAKE, -9999, 1), np.where(LAKE, -32768, HEIGHT), np.where(LAKE, 0, 255)):
        close(run("kfunction", layer(ALL + UTM), window=grid(values, CELLS))["summary"]["area"], [9600])


@pytest.mark.parametrize("analysis, option", [("fit", "covariates"), ("kfunction", "trend"), ("hotspots", "trend")])
def test_points_on_nodata_are_counted_and_left_out(analysis, option):
    options = {option: grid(np.where(LAKE, np.nan, HEIGHT), CELLS), "simulations": 39, **SITE}
    got, wanted = (run(analysis, layer(points + UTM), **options) for points in (ALL, ALL[IS_DRY]))
    assert f"is nodata under {(~IS_DRY).sum()} points" in got.said
    for field in ("n", "p_value"):
        close(got["summary"][field], wanted["summary"][field])
    options[option] = grid(np.where(COLUMN > 5, np.nan, HEIGHT), CELLS)
    assert "most of them" in refusal(analysis, layer(ALL + UTM), **options)


def test_each_band_of_a_stack_is_a_covariate():
    parts = [grid(HEIGHT, CELLS), grid(WET, CELLS), grid(255 + 0 * WET, CELLS)]
    stack = gdal.BuildVRT("stack.vrt", parts, separate=True)
    stack.GetRasterBand(2).SetDescription("wet")
    stack.GetRasterBand(3).SetColorInterpretation(gdal.GCI_AlphaBand)
    stack = None
    found = fit("stack.vrt")[0]
    assert list(found) == ["intercept", "stack_1", "wet"]
    close(list(found.values()), estimates(",".join(parts[:2])))
    close(estimates("vrt://stack.vrt?bands=2"), estimates(parts[1]))
    assert "2 bands, and only the first" in run("kfunction", layer(ALL + UTM), trend="stack.vrt", **SITE).said
    assert "2 bands, and only the first" in raster(layer(ALL + UTM), window="stack.vrt", bandwidth=30)[1]
