"""Python reads what the command reads: packed and stacked arrays, several geometry columns, files that change."""

import gzip

import dask.dataframe
import geopandas
import numpy as np
import pandas as pd
import pytest
import xarray
from support import box, close, gdal, scatter

import pystipple

pytestmark = pytest.mark.filterwarnings("ignore::pystipple.DataWarning")
POINTS = scatter(300, 100, 100)
ROW, COLUMN = np.indices((20, 20))
HEIGHT, WET = (500 + 100 * np.sin(COLUMN / 3)).round(1), np.sin((ROW + COLUMN) / 2)
LAKE = (abs(ROW - 9.5) < 2) & (abs(COLUMN - 9.5) < 2)
PLACES = dict(y=97.5 - 5 * np.arange(20), x=2.5 + 5 * np.arange(20))


def array(values, **attributes):
    return xarray.DataArray(values, PLACES, ("y", "x"), "height", attributes)


def estimates(covariates):
    rows = pystipple.fit(POINTS, window=box(100, 100), model="poisson", covariates=covariates, simulations=0)[
        "parameters"
    ]
    return rows.set_index("name")["estimate"]


def test_a_packed_array_is_unpacked():
    wanted = estimates(array(np.where(LAKE, np.nan, HEIGHT)))
    stored, packing = ((HEIGHT - 300) * 10).round(), dict(scale_factor=0.1, add_offset=300)
    packed = array(np.where(LAKE, 7, stored).astype("i2"), _FillValue=7, **packing)
    for form in (
        packed,
        xarray.decode_cf(packed.to_dataset())["height"],
        array(np.where(LAKE, -32768, stored).astype("i2"), **packing),
        array(np.where(LAKE, 7, stored), nodatavals=(7,), scales=(0.1,), offsets=(300,)),
        array(
            np.where(LAKE, 65535, 20 * stored).astype("u2").view("i2"),
            _Unsigned="true",
            _FillValue=-1,
            scale_factor=0.005,
            add_offset=300,
        ),
    ):
        close(estimates(form), wanted, 1e-5)


def test_each_band_of_an_array_is_a_covariate():
    stack = xarray.concat([array(HEIGHT), array(WET)], "band")
    close(estimates(stack), estimates([array(HEIGHT), array(WET)]))
    assert list(estimates(stack).index) == ["intercept", "height_1", "height_2"]
    assert list(estimates(stack.assign_coords(band=["high", "wet"])).index)[1:] == ["high", "wet"]
    with pytest.raises(pystipple.UsageError, match="of one band"):
        pystipple.pcf(POINTS, trend=stack)


def test_a_gzip_file_is_read_as_it_is_now():
    for count in (100, 200, 150):
        with gzip.open("points.csv.gz", "wt") as out:
            out.write("x,y\n" + "".join(f"{x},{y}\n" for x, y in POINTS[:count]))
        for name in ("points.csv.gz", "/vsigzip/points.csv.gz"):
            assert pystipple.kfunction(name)["summary"]["n"][0] == count
        gdal.OpenEx("/vsigzip/points.csv.gz")  # So that GDAL remembers it, whoever read it.


def test_a_frame_with_several_geometry_columns():
    frame = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(*POINTS.T))
    frame["stem"] = geopandas.points_from_xy(*POINTS.T / 2)
    options = dict(window=box(50, 50), max_distance=5)
    for source in (frame, dask.dataframe.from_pandas(frame.to_wkt(), 2)):
        assert pystipple.kfunction(source, geometry_field="stem", **options)["summary"]["n"][0] == 300
    assert pystipple.kfunction(frame, **options)["summary"]["n"][0] == (POINTS < 50).all(1).sum()
    with pytest.warns(pystipple.DataWarning, match="there is also 'stem'"):
        pystipple.kfunction(pd.DataFrame(frame), **options)
    with pytest.raises(pystipple.DataError, match="'stm' is not a column of shapes"):
        pystipple.kfunction(frame, geometry_field="stm", **options)


def test_a_frame_keeps_its_z_values():
    picks = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy([0, 0], [0, 0], [90, 60]))
    result = pystipple.transect(
        picks, transects="LINESTRING Z(0 0 100,0 0 0)", true_length=True, bandwidth=9, result="events"
    )
    close(result["events"]["distance"], [10, 40])
