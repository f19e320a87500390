"""The Python package, in one process."""

import datetime
import html
import inspect
import json
import os
import pickle
import signal
import sys
import threading
import time
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely.geometry
import shapely.wkt
from support import (
    ANTELOPE,
    BOREHOLE,
    BUILD,
    CRIMES,
    ELEVATION,
    HOLE,
    JOINTS,
    NESTS,
    PINES,
    SANCTUARY,
    STIPPLE,
    STREETS,
    UTM,
    Result,
    box,
    call,
    close,
    clusters,
    corners,
    gdal,
    layer,
    raster,
    run,
    scatter,
    succeed,
)

import pystipple

pytestmark = pytest.mark.filterwarnings("ignore::pystipple.DataWarning")
POINTS = clusters(20, 10, 3, 100, 60)
PLOT = box(100, 60)


def frame_of(file, code=32632):
    fields = next(iter(Result(file).values()))
    shapes = geopandas.GeoSeries.from_wkb([bytes(shape.ExportToWkb()) for shape in fields.pop("shape")], crs=code)
    return geopandas.GeoDataFrame(fields, geometry=shapes)


def test_every_declaration_is_a_documented_keyword():
    stubs = (BUILD / "python/pystipple/_analyses.pyi").read_text()
    for analysis in json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]:
        function = getattr(pystipple, analysis["name"])
        names = [option["name"] for option in analysis["options"]]
        assert list(inspect.signature(function).parameters) == [*names, "progress"]
        assert set(names) <= set(inspect.getdoc(function).splitlines())
        assert f"def {analysis['name']}(" in stubs
    assert inspect.signature(pystipple.pcf).parameters["steps"].default == 256


@pytest.mark.parametrize(
    "analysis, source, options",
    [
        ("transect", JOINTS, dict(length=168, simulations=19, exclude_range=[10, 20])),
        ("pcf", NESTS, dict(window=SANCTUARY, max_distance="0.5km")),
        ("kfunction", PINES, dict(correction="ripley")),
        ("bandwidth", PINES, {}),
        ("simulate", "poisson", dict(count=9, window=SANCTUARY)),
        ("network", CRIMES, dict(network=STREETS, bandwidth=80)),
        ("fit", NESTS, dict(window=SANCTUARY, covariates=[ELEVATION], model="poisson", simulations=0)),
        ("hotspots", PINES, dict(simulations=19)),
        ("nearest", PINES, dict(result=["summary", "points"])),
        ("marks", PINES, dict(mark_field="dbh")),
        ("types", NESTS, dict(type_field="season", simulations=19)),
        ("study", PINES, dict(mark_field="dbh", simulations=99, result=["hotspots", "marks"])),
        ("spacetime", NESTS, dict(time_field="date", simulations=19)),
        ("abundance", ANTELOPE, dict(weight_field="size", bands=[50, 100, 200, 400])),
        ("orientation", BOREHOLE, dict(HOLE, heading=[40, 60], sets=2)),
    ],
)
def test_each_analysis_gives_what_the_command_gives(analysis, source, options):
    result = getattr(pystipple, analysis)(source, **options)
    wanted = run(
        analysis, source, **{k: ",".join(map(str, v)) if isinstance(v, list) else v for k, v in options.items()}
    )
    assert set(result) == set(wanted)
    for name, fields in wanted.items():
        shapes = fields.pop("shape")
        for field, values in fields.items():
            if isinstance(values, list):
                assert list(result[name][field]) == values
            else:
                np.testing.assert_array_equal(result[name][field].to_numpy(float, na_value=np.nan), values)
        assert isinstance(result[name], geopandas.GeoDataFrame) or not any(shapes)
        if any(shapes):
            assert result[name].geometry[0].bounds[::2] == shapes[0].GetEnvelope()[:2]
    assert str(result).count("\n") + 1 == wanted.said.count("\n") - wanted.said.count("To repeat: ")
    assert "data:image/png;base64,iVBOR" in result._repr_html_()


def test_every_kind_of_data_gives_one_answer_and_no_file():
    wanted = run("pcf", layer(POINTS, None), window=PLOT)["pcf"]["g"]
    before = os.listdir()
    frame = pd.DataFrame(POINTS, columns=["easting", "northing"])
    shapes = geopandas.points_from_xy(*POINTS.T)
    for points in (
        POINTS,
        np.asfortranarray(POINTS),
        POINTS.tolist(),
        frame,
        pd.DataFrame(dict(wkt=[f"POINT({x!r} {y!r})" for x, y in POINTS.tolist()])),
        geopandas.GeoSeries(shapes),
        list(shapes),
        shapes,
        [None, *shapes],
        np.array(shapes),
        pd.Series(list(shapes)),
        frame.assign(geometry="round"),
        frame.assign(geometry=1.5, note=pd.Series("\ud800", frame.index, object)),
        geopandas.GeoDataFrame(frame),
        shapely.geometry.MultiPoint(POINTS.tolist()),
    ):
        close(pystipple.pcf(points, window=PLOT)["pcf"]["g"], wanted)
    for window in (shapely.wkt.loads(PLOT), corners(100, 60), (0, 0, 100, 60), geopandas.GeoSeries.from_wkt([PLOT])):
        close(pystipple.pcf(POINTS, window=window)["pcf"]["g"], wanted)
    assert os.listdir() == before


def test_a_geodataframe_brings_its_crs_and_fields():
    nests, area = frame_of(NESTS), frame_of(SANCTUARY)
    options = dict(where="season = 'dry'", other_where="season = 'rainy'", max_distance="0.5km", steps=4)
    wanted = run("kfunction", NESTS, window=SANCTUARY, **options)["kfunction"]["k"]
    result = pystipple.kfunction(nests.to_crs(4326), window=area, crs=32632, **options)
    close(result["kfunction"]["k"], wanted, 1e-6)
    assert result["study_area"].crs.to_epsg() == 4326
    assert result["study_area"].to_crs(32632).area[0] == pytest.approx(area.area[0])
    assert result["summary"]["n"].dtype == np.int64
    plain = pd.DataFrame(nests.to_crs(4326)).assign(year=pd.Categorical([10] * len(nests)))
    close(pystipple.kfunction(plain, window=area, crs=32632, **options)["kfunction"]["k"], wanted, 1e-6)
    assert pystipple.kfunction(plain, where="year > 5")["summary"]["n"][0] == len(nests)
    assert (result.verdict, result.metadata["max_distance"]) == (result["summary"]["verdict"][0], "500")


def test_distances_dates_and_blanks():
    x = POINTS[:, 0]
    wanted = pystipple.transect(x, length=100, bandwidth=5)["intensity"]["intensity"]
    start = datetime.datetime(2020, 1, 1)
    dates = pd.DataFrame(dict(date=[*(start + pd.to_timedelta(x, "D")), pd.NaT]))
    with pytest.warns(pystipple.DataWarning, match="1 "):
        result = pystipple.transect(dates, start=start, end=datetime.date(2020, 4, 10), bandwidth=5)
    close(result["intensity"]["intensity"], wanted, 1e-4)
    for column in (dates["date"].values, pd.DatetimeIndex(dates["date"]), list(dates["date"])):
        again = pystipple.transect(column, start=start, end=datetime.date(2020, 4, 10), bandwidth=np.array(5))
        close(again["intensity"]["intensity"], wanted, 1e-4)
    lines = np.array([(0, 0), (100, 0)])
    close(pystipple.transect(POINTS, transects=lines, bandwidth=5)["intensity"]["intensity"], wanted)


def test_places_keep_their_own_columns():
    places = pd.DataFrame(
        dict(
            x=[1.0, 9],
            y=[2, 8],
            tag=["å", None],
            count=pd.array([3, None]),
            big=[2**60 + 1, 5],
            day=pd.to_datetime(["2020-02-03", None]),
        )
    )
    rows = pystipple.intensity(POINTS, window=PLOT, at=places)["intensity"]
    for name in ("tag", "count", "day"):
        pd.testing.assert_series_equal(rows[name], places[name])
    assert list(rows["big"]) == [str(2**60 + 1), "5"]


def test_values_at_places_can_be_assigned_back():
    frame = pd.DataFrame(POINTS, columns=["x", "y"])
    options = dict(window=PLOT, bandwidth=9)
    wanted = pystipple.intensity(POINTS, at=POINTS, **options)["intensity"]["intensity"]
    frame = frame.sort_values("x")
    rows = pystipple.intensity(POINTS, at=frame, at_where="y > 30", **options)["intensity"]
    assert list(rows) == ["x", "y", "intensity", "source_id", "geometry"]
    close(frame.assign(value=rows["intensity"]).sort_index()["value"], wanted.where(POINTS[:, 1] > 30))


def test_a_row_for_each_point_has_the_index_of_its_frame():
    frame = pd.DataFrame(POINTS, columns=["x", "y"], index=[f"tree {i}" for i in range(len(POINTS))]).sort_values("y")
    rows = pystipple.nearest(frame, window=PLOT, where="x > 30", result="points")["points"]
    assert list(rows.index) == list(frame.index[frame["x"] > 30])
    close(rows["y"], frame["y"][frame["x"] > 30])


def test_a_risk_has_a_raster_and_layers():
    result = pystipple.risk(NESTS, window=SANCTUARY, where="season = 'dry'", other_where="season = 'rainy'")
    assert result.raster is not None
    assert len(result["hotspots"]) == result["summary"]["n_hotspots"][0] > 0


def test_a_notebook_shows_the_report():
    result = pystipple.kfunction(POINTS, window=PLOT, result="findings")
    verdict = result["findings"]["text"][0]
    assert verdict.startswith("Verdict")
    result.report("page.html")
    page = Path("page.html").read_text()
    assert f'<p class="lead">{html.escape(verdict)}</p>' in page and html.escape(page) in result._repr_html_()
    result.report("page.html", hide_events=True)
    assert "still reveals" in Path("page.html").read_text()


def test_a_result_stands_apart_from_its_data_and_can_be_pickled():
    points = POINTS.copy()
    result, wanted = (pystipple.intensity(one, window=PLOT, bandwidth=5) for one in (points, POINTS))
    points *= 0.5
    assert result.plot()._repr_png_() == wanted.plot()._repr_png_()
    assert len(pickle.dumps(result.raster[:2, :2])) < 20_000
    assert result.raster[2:5:-1].values.shape == (0, 512)
    close(pickle.loads(pickle.dumps(result)).raster, wanted.raster)
    result.raster[0, 0] = 7
    assert result.raster[0, 0] == 7
    curve = pystipple.pcf(POINTS, window=PLOT)
    copy = pickle.loads(pickle.dumps(curve))
    pd.testing.assert_frame_equal(copy["pcf"], curve["pcf"])
    assert (repr(copy), copy.verdict, copy.raster) == (repr(curve), "clustered", None)
    with pytest.raises(ValueError, match="pickled has no figure"):
        copy.plot()


def test_a_raster_is_lazy_and_has_its_crs():
    options = dict(window=SANCTUARY, bandwidth=300, per="km")
    file, _ = raster(NESTS, resolution=20, **options)
    wanted = np.where(file.ReadAsArray() == -9999, np.nan, file.ReadAsArray())
    result = pystipple.intensity(frame_of(NESTS), resolution=20, **options)
    cells = result.raster
    close(cells[50:200:7, 150:20:-3], wanted[50:200:7, 150:20:-3], 1e-5)
    close(cells[100, -99], wanted[100, -99], 1e-5)
    close(pickle.loads(pickle.dumps(cells.copy())), wanted, 1e-6)
    assert (cells.name, cells.attrs["units"], "32632" in cells.spatial_ref.crs_wkt) == ("intensity", "per km2", True)
    assert (cells.x[0] - 10, cells.y[0] + 10) == pytest.approx(file.GetGeoTransform()[::3])
    huge = pystipple.intensity(NESTS, size=(90_000, 90_000), **options).raster
    at = dict(x=float(cells.x[140]), y=float(cells.y[100]))
    close(huge.sel(**at, method="nearest"), wanted[100, 140], 2e-3)
    result.plot().save("map.pdf")
    assert os.path.getsize("map.pdf") > 10_000


def test_a_data_array_serves_as_a_trend():
    options = dict(window=SANCTUARY, bandwidth=900, kernel="gaussian", resolution=30)
    in_memory, in_file = pystipple.intensity(NESTS, **options).raster, raster(NESTS, **options)[0].GetDescription()
    one, other = (
        pystipple.kfunction(NESTS, window=SANCTUARY, trend=t)["kfunction"]["k"] for t in (in_memory.T, in_file)
    )
    close(one, other, 1e-6)
    # As NetCDF has it: the CRS under another name, and a number for no data.
    moved = in_memory.rename(spatial_ref="grid").assign_attrs(grid_mapping="grid", crs="", nodata=-9999)
    close(pystipple.kfunction(NESTS, window=SANCTUARY, trend=moved.fillna(-9999))["kfunction"]["k"], one)
    moved["grid"] = moved["grid"].copy().assign_attrs(crs_wkt=frame_of(NESTS, 32633).crs.to_wkt())
    with pytest.raises(pystipple.DataError, match="^[^/]*intensity[^/]*$"):
        pystipple.kfunction(NESTS, window=SANCTUARY, trend=moved)
    fitted = pystipple.fit(NESTS, window=SANCTUARY, covariates=np.log(in_memory), model="poisson", simulations=0)
    assert list(fitted["parameters"]["name"]) == ["intercept", "intensity"]
    assert not gdal.ReadDirRecursive("/vsimem/pystipple") or all(
        name.endswith("/") for name in gdal.ReadDirRecursive("/vsimem/pystipple")
    )


def test_errors_and_warnings_speak_of_keywords():
    with pytest.raises(pystipple.UsageError, match="^max_distance cannot be -1"):
        pystipple.pcf(POINTS, max_distance=-1)
    with pytest.raises(pystipple.DataError, match="no point of 'input' is inside the window"):
        pystipple.pcf(POINTS + UTM, window=PLOT)
    for data, words in (
        (np.zeros((5, 3)), "a row of x and y"),
        ({"x": 1}, "cannot be a dict"),
        (np.zeros((0, 2)), "no points"),
        (POINTS * 1j, "real numbers"),
        (np.arange(5).astype("m8[D]"), "durations"),
        ([shapely.geometry.Point(1, 2), (3, 4)], r"row 2 of 'input' is \(3, 4\)"),
    ):
        with pytest.raises(ValueError, match=words):
            pystipple.pcf(data)
    with pytest.raises(KeyError, match="only .*'pcf'"):
        pystipple.pcf(POINTS)["k"]
    with pytest.warns(pystipple.DataWarning) as caught:
        pystipple.pcf(np.r_[POINTS, [[np.nan, 1]]])
    assert [str(one.message)[:20] for one in caught] == ["'input': skipped 1 r", "with no window, the "]
    assert caught[0].filename == __file__


def test_long_work_frees_the_interpreter_shows_progress_and_stops_for_ctrl_c():
    stages, started = set(), threading.Event()

    def progress(stage, fraction):
        stages.add(stage)
        if stage == "simulations":
            started.set()

    def interrupt():
        started.wait()
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        pystipple.pcf(scatter(50_000, 100, 60), window=PLOT, simulations=1999, progress=progress)
    assert "simulations" in stages
    with pytest.raises(ZeroDivisionError):
        pystipple.pcf(scatter(50_000, 100, 60), window=PLOT, simulations=1999, progress=lambda *_: 1 / 0)


def test_the_interpreter_exits_while_a_daemon_thread_works():
    script = """import threading, pystipple
started = threading.Event()
options = dict(window=(0, 0, 200, 200), simulations=99999, progress=lambda *_: started.set())
threading.Thread(target=pystipple.pcf, args=[%r], kwargs=options, daemon=True).start()
started.wait()"""
    done = call(sys.executable, "-c", script % str(PINES))
    assert (done.returncode, done.stderr) == (0, "")


def test_numpy_and_pandas_are_all_that_it_needs():
    script = """import sys
sys.modules.update(dict.fromkeys(["geopandas", "shapely", "xarray", "dask", "osgeo", "pyproj"]))
import pystipple
points = pystipple.simulate("poisson", count=50, window=sys.argv[1])["points"]
result = pystipple.pcf(points, window=sys.argv[1])
print(result["summary"]["n"][0], result["summary"]["unit"][0], result["study_area"]["wkt"][0][:12])"""
    done = call(sys.executable, "-c", script, SANCTUARY)
    assert done.stdout == "50 m MULTIPOLYGON\n", done.stderr


def test_a_frame_of_shapes_is_a_covariate():
    edge = frame_of(SANCTUARY).boundary
    edge.attrs["name"] = "edge"
    layer([shape.wkt for shape in edge], file="edge.gpkg")
    options = dict(window=SANCTUARY, model="poisson", simulations=0)
    got, wanted = (pystipple.fit(NESTS, covariates=one, **options)["parameters"] for one in (edge, "edge.gpkg"))
    assert list(got["name"]) == ["intercept", "edge"]
    np.testing.assert_allclose(got["estimate"], wanted["estimate"], 1e-9)


def test_pandas_dates_and_a_map_for_each_period():
    stamps = pd.Series(pd.Timestamp("2020-01-01 23:30") + pd.to_timedelta(np.arange(len(POINTS)) // 2, "D"))

    def frame(dates):
        return pd.DataFrame(dict(x=POINTS[:, 0], y=POINTS[:, 1], date=dates))

    def outbreak(dates):
        rows = pystipple.outbreaks(frame(dates), time_field="date", since=datetime.date(2019, 12, 1), simulations=19)[
            "outbreaks"
        ]
        return rows["llr"][0], pd.Timestamp(rows["start"][0])

    wanted = outbreak(stamps.dt.strftime("%Y-%m-%d"))
    for dates in (stamps, stamps.dt.date, stamps.dt.to_period("D"), stamps.dt.tz_localize("America/Chicago")):
        assert outbreak(dates) == wanted
    options = dict(window=PLOT, bandwidth=9, resolution=2)
    maps = pystipple.intensity(frame(stamps), time_field="date", period="month", **options).raster
    assert maps.dims == ("time", "y", "x")
    close(maps.sel(time="2020-01-01"), pystipple.intensity(POINTS[:62], **options).raster.values, 1e-5)
