"""Results reach any format whole, and nothing is lost on the way."""

import os
import resource
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from support import (
    JOINTS,
    NESTS,
    SANCTUARY,
    SCANLINE,
    STIPPLE,
    Result,
    call,
    close,
    connection,
    gdal,
    run,
    succeed,
    table,
)

PROFILE = [STIPPLE, "transect", JOINTS, "--transects", SCANLINE]


def contents():
    return {file.name: file.read_bytes() for file in Path().iterdir() if file.is_file()}


@pytest.mark.parametrize("suffix", ["shp", "geojson", "fgb", "gml", "sqlite", "tab", "gdb"])
def test_vector_formats_keep_values_and_crs(suffix):
    wanted = run("transect", JOINTS, transects=SCANLINE)["intensity"]
    succeed(*PROFILE, f"out.{suffix}")
    result = Result(f"out.{suffix}")
    name = "intensity" if "intensity" in result else "out"
    close(result[name]["intensity"], wanted["intensity"], 1e-12)
    dataset = gdal.OpenEx(f"out.{suffix}")
    assert dataset.GetLayerByName(name).GetSpatialRef().GetUTMZone() == -56


def test_a_shapefile_keeps_tiny_values():
    succeed(STIPPLE, "pcf", NESTS, "out.shp", "--window", SANCTUARY)
    close(Result("out.dbf")["out"]["rho"], run("pcf", NESTS, window=SANCTUARY)["pcf"]["rho"], 1e-12)


def test_an_existing_file_needs_overwrite_and_loses_its_stale_sidecars():
    succeed(*PROFILE, "out.shp")
    Path("out.qix").write_text("stale index")
    before = contents()
    refused = call(*PROFILE, "out.shp", "--bandwidth", 9)
    assert refused.returncode == 1
    assert "--overwrite" in refused.stderr
    assert contents() == before
    succeed(*PROFILE, "out.shp", "--bandwidth", 9, "--overwrite")
    assert Result("out.shp")["out"]["bandwidth"][0] == 9
    assert not Path("out.qix").exists()
    Path("other.dbf").write_text("somebody's table")
    assert call(*PROFILE, "other.shp").returncode == 1
    assert Path("other.dbf").read_text() == "somebody's table"


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp", "out.csv", "out.geojson", "out.xlsx", "out.tif"])
def test_a_failed_write_leaves_the_old_files_whole(output):
    words = [STIPPLE, "intensity", NESTS] if output == "out.tif" else PROFILE
    succeed(*words, output)
    before = contents()
    limit = max(map(len, before.values())) - 700
    done = call(
        *words, output, "--overwrite", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    )
    assert done.returncode == 1
    assert "cannot be written" in done.stderr
    assert contents() == before
    assert sorted(os.listdir()) == sorted(before)


def test_reading_leaves_nothing_beside_an_input():
    succeed(STIPPLE, "simulate", "poisson", "points.gpkg", "--count=50", "--window=0,0,1,1")
    succeed(STIPPLE, "pcf", "points.gpkg")
    assert os.listdir() == ["points.gpkg"]


def test_a_kill_while_writing_leaves_the_old_file_whole():
    words = [STIPPLE, "intensity", NESTS, "out.tif", "--overwrite"]
    succeed(*words)
    before = contents()
    with subprocess.Popen([*words, "--size=20000,20000", "--progress"], stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("progress:") and "raster" in line for line in process.stderr)
        process.kill()
    assert contents() == before
    for folder in Path().glob(".stipple-*"):
        shutil.rmtree(folder)


def test_an_input_is_never_the_output():
    gdal.VectorTranslate("nests.gpkg", str(NESTS))
    gdal.VectorTranslate("area.shp", str(SANCTUARY))
    os.symlink("nests.gpkg", "link.gpkg")
    Path("nests.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="gorilla_nests">'
        "<SrcDataSource>nests.gpkg</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    with zipfile.ZipFile("area.shp.zip", "w") as archive:
        for part in Path().glob("area.???"):
            archive.write(part)
    before = contents()
    nested = connection("intensity", input="nests.gpkg", at="nests.gpkg")
    for words in (
        ["nests.gpkg", "./nests.gpkg"],
        ["nests.gpkg", "link.gpkg"],
        ["nests.vrt", "nests.gpkg"],
        [nested, "nests.gpkg"],
        ["nests.gpkg", "area.dbf", "--window", "area.shp"],
        ["nests.gpkg", "area.shp.zip", "--window", "area.shp.zip"],
    ):
        done = call(STIPPLE, "pcf", *words, "--overwrite")
        assert done.returncode == 1, words
        assert "also an input" in done.stderr, words
    assert contents() == before


def test_text_stays_text():
    names = ["=1+1", "@cmd", "-5", "O'Brien; DROP"]
    events = table(line=names, distance=[1, 2, 3, 4])
    words = [STIPPLE, "transect", events, "--length=9", "--id-field=line", "--bandwidth=2", "--result=summary"]
    for extra in ([], ["--lco", "LINEFORMAT=LF"]):
        rows = succeed(*words, *extra).stdout.splitlines()[1:]
        assert [row.split(",")[0].strip('"') for row in rows] == ["'=1+1", "'@cmd", "-5", "O'Brien; DROP"]
    options = dict(length=9, id_field="line", bandwidth=2)
    assert run("transect", events, **options)["summary"]["transect"] == names
    chosen = Result(connection("transect", input=events, where="line = 'O''Brien; DROP'", **options))
    assert chosen["summary"]["transect"] == names[-1:]


def test_an_input_behind_a_prefix_or_a_redirection_is_not_replaced():
    gdal.VectorTranslate("nests.gpkg", str(NESTS))
    source = table(x=[1, 5, 9], y=[1, 9, 2])
    before = contents()
    assert "also an input" in call(STIPPLE, "pcf", "GPKG:nests.gpkg", "nests.gpkg", "--overwrite").stderr
    with open(source) as stream:
        assert "also an input" in call(STIPPLE, "pcf", "-", source, "--overwrite", stdin=stream).stderr
    assert "same file" in call(STIPPLE, "pcf", source, "out.png", "-f", "CSV", "--plot", "./out.png").stderr
    assert contents() == before


def test_formats_that_cannot_record_the_crs_say_so():
    words = [STIPPLE, "simulate", "poisson", "--count", 3, "--window", "POLYGON((0 0,5 0,5 5,0 0))"]
    assert "take it for degrees" in succeed(*words, "out.geojson").stderr
    assert "no CRS" in call(*words, "out.kml").stderr
    assert not Path("out.kml").exists()
    succeed(*words, "out.txt")
    assert Path("out.txt").read_text().startswith("x\ty\n")


@pytest.mark.parametrize("suffix", ["pdf", "svg", "png"])
def test_a_figure_that_is_cut_off_does_not_replace_a_good_one(suffix):
    words = [*PROFILE, "--plot", f"figure.{suffix}", "--overwrite"]
    succeed(*words)
    before = contents()
    limit = len(before[f"figure.{suffix}"]) - 200
    done = call(*words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert done.returncode == 1 and "the disk is full" in done.stderr
    assert contents() == before


@pytest.mark.parametrize("extra", [[], ["-f", "GeoJSON"]])
def test_a_closed_pipe_leaves_the_figure_and_nothing_else(extra):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*PROFILE, "--plot", "figure.png", *extra], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 141 and b"error" not in done.stderr
    assert os.listdir() == ["figure.png"]


def test_a_grid_does_not_keep_the_crs_of_the_one_before():
    succeed(STIPPLE, "intensity", NESTS, "map.asc", "--bandwidth=300")
    assert gdal.Open("map.asc").GetSpatialRef()
    plain = [STIPPLE, "intensity", table(x=[1, 5, 9], y=[1, 9, 2]), "--bandwidth=3", "--overwrite"]
    succeed(*plain, "map.asc")
    assert not gdal.Open("map.asc").GetSpatialRef()
    gdal.VectorTranslate("nests.shp", str(NESTS))
    assert "would share" in call(*plain, "nests.asc").stderr
    assert Path("nests.prj").exists()


@pytest.mark.parametrize("name", ["HF2", "ZMap", "AAIGrid", "XYZ", "netCDF", "HFA", "EHdr", "GS7BG", "SAGA", "RST"])
def test_a_raster_is_right_or_refused(name):
    if name == "netCDF" and gdal.GetDriverByName(name) is None:
        pytest.skip("in conda-forge, netCDF is a plugin of its own")
    words = [STIPPLE, "intensity", NESTS, "--window", SANCTUARY, "--bandwidth=300", "--resolution=100"]
    succeed(*words, "wanted.tif")
    file = "map." + gdal.GetDriverByName(name).GetMetadataItem("DMD_EXTENSIONS").split()[0]
    done = call(*words, file, "-f", name)
    # GDAL 3.13 fails on a GS7BG raster that is wider than tall.
    if name in ("HF2", "ZMap") or (name == "GS7BG" and "out of range" in done.stderr):
        assert done.returncode == 1 and os.listdir() == ["wanted.tif"]
        assert "this format" in done.stderr or name == "GS7BG"
        return
    assert done.returncode == 0, done.stderr
    got, wanted = gdal.Open(file), gdal.Open("wanted.tif")
    close(got.GetGeoTransform(), wanted.GetGeoTransform())
    inside = wanted.ReadAsArray() > 0
    close(got.ReadAsArray()[inside], wanted.ReadAsArray()[inside], 1e-6)


def test_a_curve_goes_to_flatgeobuf():
    succeed(STIPPLE, "pcf", NESTS, "out.fgb", "--window", SANCTUARY)
    close(Result("out.fgb")["pcf"]["g"], run("pcf", NESTS, window=SANCTUARY)["pcf"]["g"])
