"""The command and the driver."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from support import (
    JOINTS,
    NESTS,
    SANCTUARY,
    SCANLINE,
    STIPPLE,
    Result,
    box,
    call,
    close,
    connection,
    gdal,
    layer,
    refusal,
    run,
    scatter,
    succeed,
    table,
)


def test_command_driver_and_recorded_connection_agree():
    wanted = run("pcf", NESTS, window=SANCTUARY, max_distance=800)
    assert list(wanted["summary"]["n"]) == [647]
    assert wanted.crs["study_area"] == "32632"
    assert float(wanted.metadata["BANDWIDTH"]) == wanted["summary"]["bandwidth"][0]
    succeed(
        "ogr2ogr",
        "a.gpkg",
        "STIPPLE:pcf",
        "-oo",
        f"INPUT={NESTS}",
        "-oo",
        f"Window={SANCTUARY}",
        "-oo",
        "MAX_DISTANCE=0.8km",
    )
    succeed("ogr2ogr", "b.gpkg", wanted.metadata["STIPPLE_CONNECTION"])
    for file in ("a.gpkg", "b.gpkg"):
        assert set(Result(file)) == {"pcf", "summary", "study_area"}
        close(Result(file)["pcf"]["g"], wanted["pcf"]["g"], 1e-14)


def test_standard_input_and_output():
    done = succeed(
        STIPPLE,
        "transect",
        "-",
        "--length",
        10,
        "--bandwidth",
        1,
        "--kernel",
        "uniform",
        "--step",
        2,
        "-q",
        input="distance\n0.5\n3\n3.5\n",
    )
    assert [row.rsplit(",", 2)[0] for row in done.stdout.splitlines()[:3]] == [
        "transect,scale,bandwidth,distance,intensity",
        "1,1,1,1,0.5",
        "1,1,1,3,1",
    ]
    assert done.stderr == ""
    shapes = json.loads(succeed(STIPPLE, "transect", JOINTS, "--transects", SCANLINE, "-f", "GeoJSON").stdout)
    assert shapes["features"][0]["geometry"]["coordinates"][0] == [230_000, 6_300_000]


def test_every_declared_option_reaches_help_and_the_driver():
    usage = json.loads(succeed(STIPPLE, "--json-usage").stdout)
    listed = succeed("ogrinfo", "--format", "STIPPLE").stdout
    assert usage["version"] in succeed(STIPPLE, "--version").stdout
    for analysis in usage["analyses"]:
        words = succeed(STIPPLE, analysis["name"], "--help").stdout
        assert analysis["example"] in words
        for option in analysis["options"]:
            assert (option["name"].upper() if "positional" in option else option["flag"]) in words
            assert f'name="{option["name"].upper()}"' in listed


def test_bad_usage_exits_2_and_names_the_remedy():
    assert "nearest is --max-distance" in refusal("pcf", NESTS, 2, max_distanse=5)
    assert "none, ohser, translation, ripley" in refusal("pcf", NESTS, 2, correction="border")
    assert "needs --simulations" in refusal("transect", JOINTS, 2, length=168, result="hotspots")
    assert "holds one" in refusal("pcf", NESTS, 2, ".csv", result="pcf,summary")
    assert ".gpkg" in refusal("pcf", NESTS, 2, ".nothing")
    assert "choose from" in call(STIPPLE, "pfc").stderr


def test_the_driver_reports_errors_in_its_own_terms():
    with pytest.raises(RuntimeError, match="nearest is MAX_DISTANCE"):
        Result(connection("pcf", input=NESTS, max_distanse=5))
    with pytest.raises(RuntimeError, match="absent.gpkg"):
        Result(connection("pcf", input="absent.gpkg"))
    with pytest.raises(RuntimeError, match="read-only"):
        gdal.OpenEx(connection("pcf", input=NESTS), gdal.OF_UPDATE)
    with pytest.raises(RuntimeError, match="gives layers"):
        gdal.Open(connection("pcf", input=NESTS))
    assert "convex hull" in succeed("ogrinfo", "-ro", connection("pcf", input=NESTS)).stderr
    assert os.listdir() == []


def test_one_analysis_feeds_another_but_not_itself():
    simulated = connection("simulate", model="poisson", count=77, window=box(9, 9))
    assert run("kfunction", simulated, window=box(9, 9))["summary"]["n"][0] == 77
    Path("loop.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="pcf"><SrcDataSource>STIPPLE:pcf input=loop.vrt'
        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    assert "recursively" in refusal("pcf", "loop.vrt")
    for _ in range(5):
        simulated = connection("intensity", input=layer([(1, 1)], None), window=box(9, 9), bandwidth=3, at=simulated)
    assert "nested more than 5" in refusal("pcf", simulated)


def test_separate_datasets_run_on_separate_threads():
    sources = [connection("intensity", input=NESTS, window=SANCTUARY, bandwidth=100 * k) for k in range(1, 5)]
    results = {}

    def read(source):
        results[source] = gdal.Open(source).ReadAsArray()

    threads = [threading.Thread(target=read, args=[source]) for source in sources]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    for source in sources:
        assert np.array_equal(results[source], gdal.Open(source).ReadAsArray())


def test_long_work_shows_progress_and_can_be_interrupted():
    words = [STIPPLE, "pcf", NESTS, "out.gpkg", "--window", SANCTUARY, "--simulations", "99999", "--progress"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("progress:") and "simulations" in line for line in process.stderr)
        process.send_signal(signal.SIGTERM)
        assert "interrupted" in process.stderr.read()
    assert process.returncode == 128 + signal.SIGTERM
    assert os.listdir() == []


def test_degenerate_data_gets_an_error_or_a_counted_skip():
    window = box(10, 10)
    assert "no points" in refusal("pcf", layer([]), window=window)
    assert "two points" in refusal("pcf", layer([(1, 1)]), window=window)
    assert "--window" in refusal("pcf", layer([(1, 1), (2, 2), (3, 3)]))
    assert "no polygon" in refusal("pcf", layer(scatter(9, 10, 10)), window="POLYGON EMPTY")
    assert "no area" in refusal("pcf", layer(scatter(9, 10, 10)), window="POLYGON((0 0,1 1,2 2,0 0))")
    assert "positive length" in refusal("transect", layer([(1, 1)]), transects="LINESTRING(1 1,1 1)")
    assert "--bandwidth" in refusal("transect", table(distance=[3]), length=10)
    assert "'distance'" in refusal("transect", table(distance=[3]), length=10, distance_field="depth")
    assert "absent.csv" in refusal("transect", "absent.csv", length=10)
    assert run("transect", table(distance=[3]), length=10, bandwidth=2)["summary"]["n"][0] == 1
    result = run("pcf", table(x=[1, "nan", 3, 4], y=[1, 2, 5, 20]), window=window)
    assert "skipped 1 record" in result.said
    assert "dropped 1 point" in result.said
    assert (result["summary"]["n"][0], result["summary"]["n_outside"][0]) == (2, 1)


def test_limits_and_wrong_units_are_refused_or_flagged():
    nests = dict(window=SANCTUARY)
    assert "limit" in refusal("pcf", NESTS, 2, steps=10**12, **nests)
    assert "limit" in refusal("pcf", NESTS, 2, simulations=10**9, **nests)
    assert "limit" in refusal("intensity", NESTS, 2, ".tif", resolution=0.01, **nests)
    assert "limit" in refusal("transect", JOINTS, length=168, step=1e-7)
    assert "limit" in refusal("simulate", "poisson", intensity=50, **nests)
    assert "unit" in refusal("pcf", NESTS, bandwidth=40_000, **nests)
    assert "unit" in refusal("pcf", NESTS, max_distance=0.7, **nests)
    assert "unit" in refusal("transect", JOINTS, length=168, bandwidth=5000)
    assert "check the unit" in run("pcf", NESTS, bandwidth=0.04, **nests).said
    assert "check the unit" in run("transect", JOINTS, length=168, bandwidth=0.005).said


def test_a_program_that_does_not_use_the_driver_loads_only_its_plugin():
    script = """from osgeo import gdal
def loaded():
    names = {line.split("/")[-1].split(".")[0] for line in open("/proc/self/maps")}
    return sorted(name for name in names if "stipple" in name.lower())
print(loaded(), "MAX_DISTANCE" in gdal.GetDriverByName("STIPPLE").GetMetadataItem("DMD_OPENOPTIONLIST"))
gdal.OpenEx("STIPPLE:simulate model=poisson count=3 length=9")
print(loaded())"""
    assert succeed(sys.executable, "-c", script).stdout.splitlines() == [
        "['gdal_STIPPLE'] True",
        "['gdal_STIPPLE', 'libstipple', 'libstipple_gdal']",
    ]


def test_the_command_loads_cairo_only_to_draw():
    def loads_cairo(*words):
        said = succeed(STIPPLE, "pcf", NESTS, "--overwrite", *words, env={**os.environ, "LD_DEBUG": "files"}).stderr
        return "libpangocairo" in said

    # Some builds of GDAL bring it themselves.
    with_gdal = "libpangocairo" in succeed("ldd", shutil.which("gdalinfo")).stdout
    assert (loads_cairo(), loads_cairo("--plot", "g.png")) == (with_gdal, True)
