"""A result joins a GeoPackage or geodatabase, and the user's own layers stay."""

import resource
import sqlite3
from pathlib import Path

import pytest
from support import NESTS, SANCTUARY, STIPPLE, Result, call, close, gdal, layer, ogr, scatter, succeed, table

PCF = [STIPPLE, "pcf", NESTS, "--window", SANCTUARY, "--result=pcf,summary"]
MAP = [STIPPLE, "intensity", NESTS, "--window", SANCTUARY, "--bandwidth=300", "--size=40,30"]


def project(suffix="gpkg", name="roads"):
    file = f"project.{suffix}"
    gdal.VectorTranslate(file, layer(scatter(20, 100, 100), lanes=range(20)), layerName=name, geometryType="POINT")
    return file


def keeps_roads(file, name="roads"):
    assert list(Result(file)[name]["lanes"]) == list(range(20))


@pytest.mark.parametrize("suffix", ["gpkg", "gdb", "sqlite"])
def test_overwrite_replaces_only_results(suffix):
    file = project(suffix)
    assert "--update" in call(*PCF, file).stderr
    succeed(*PCF, file, "--overwrite")
    said = call(*PCF, file).stderr
    assert "--overwrite would replace" in said and "'pcf'" in said.split("keep")[0] and "keep 'roads'" in said
    succeed(*PCF, file, "--overwrite", "--steps=7")
    keeps_roads(file)
    assert len(Result(file)["pcf"]["r"]) == 7
    assert not list(Path().glob(".stipple*"))


@pytest.mark.parametrize("suffix", ["gpkg", "gdb"])
def test_an_earlier_runs_layers_go_but_not_copies_or_other_prefixes(suffix):
    file = project(suffix)
    succeed(*PCF, file, "--overwrite")
    succeed(*PCF, file, "--update", "--prefix=dry_")
    gdal.VectorTranslate(file, file, accessMode="update", layers=["pcf"], layerName="pcf_2019")
    succeed(STIPPLE, "kfunction", NESTS, file, "--overwrite", "--result=kfunction,summary")
    assert set(Result(file)) == {"roads", "dry_pcf", "dry_summary", "pcf_2019", "kfunction", "summary"}


def test_a_result_in_format_1_is_known_by_the_file():
    succeed(*PCF, "old.gpkg")
    with sqlite3.connect("old.gpkg") as database:
        database.execute("DELETE FROM gpkg_metadata_reference WHERE table_name IS NOT NULL")
    layer(scatter(20, 9, 9), file="old.gpkg", name="points", lanes=range(20))
    succeed(STIPPLE, "kfunction", NESTS, "old.gpkg", "--overwrite", "--result=kfunction,summary")
    assert set(Result("old.gpkg")) == {"points", "kfunction", "summary"}
    assert Result("old.gpkg").metadata["STIPPLE_CONNECTION"].startswith("STIPPLE:kfunction")


@pytest.mark.parametrize("suffix", ["gpkg", "gdb", "sqlite"])
def test_a_users_layer_with_the_name_of_a_result_stays(suffix):
    file = project(suffix, "summary")
    assert "not a result" in call(*PCF, file, "--overwrite").stderr
    keeps_roads(file, "summary")


def test_update_adds_to_an_input_but_never_replaces_what_is_read():
    file = project()
    assert "--update" in call(STIPPLE, "pcf", file, file).stderr
    assert "--overwrite" not in call(STIPPLE, "pcf", file, file).stderr
    words = [STIPPLE, "intensity", file, file, "--input-layer=roads", "--at", file, "--bandwidth=9", "--update"]
    succeed(*words)
    assert "would replace 'intensity'" in call(*words, "--at-layer=roads").stderr
    assert "also an input" in call(*words, "--at-layer=intensity", "--overwrite").stderr
    succeed(*words, "--at-layer=roads", "--overwrite")
    keeps_roads(file)
    assert call(*PCF, "out.csv", "--update").returncode == 2


def test_a_raster_joins_a_project_and_survives_other_results():
    file = project()
    succeed(*MAP, file, "--overwrite")
    succeed(*MAP, file, "--overwrite", "--per=km")
    succeed(*PCF, file, "--update")
    succeed(*PCF, file, "--overwrite", "--prefix=b_")
    succeed(*MAP, "wanted.tif", "--per=km")
    keeps_roads(file)
    got, wanted = (gdal.Open(name).ReadAsArray() for name in (f"GPKG:{file}:intensity", "wanted.tif"))
    close(got[wanted > 0], wanted[wanted > 0], 1e-6)
    gdal.Translate("terrain.gpkg", "wanted.tif", creationOptions=["RASTER_TABLE=height"])
    succeed(*PCF, "terrain.gpkg", "--overwrite")
    assert gdal.Open("GPKG:terrain.gpkg:height").RasterXSize == 40


def test_a_program_that_has_the_project_open_sees_the_result_and_keeps_its_edits(monkeypatch):
    monkeypatch.setenv("SQLITE_BUSY_TIMEOUT", "200")
    file = project()
    other = sqlite3.connect(file, isolation_level=None)
    other.execute("PRAGMA journal_mode=WAL")
    other.execute("CREATE TABLE notes AS SELECT 7 AS x")
    succeed(*PCF, file, "--overwrite")
    assert other.execute("SELECT count(*), (SELECT x FROM notes) FROM pcf").fetchone() == (256, 7)
    other.execute("BEGIN IMMEDIATE")
    assert "another program" in call(*PCF, file, "--overwrite", "--steps=3").stderr
    other.close()
    assert len(Result(file)["pcf"]["r"]) == 256


@pytest.mark.parametrize("suffix", ["gpkg", "gdb", "sqlite"])
def test_a_full_disk_leaves_the_project_whole_and_shows_no_sql(suffix):
    file = project(suffix)
    before = {part: part.read_bytes() for part in Path().rglob("*") if part.is_file()}
    limit = max(map(len, before.values())) + 5000
    done = call(
        *PCF,
        file,
        "--overwrite",
        "--steps=9000",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert "the disk is full" in done.stderr and "INSERT" not in done.stderr
    assert {part: part.read_bytes() for part in Path().rglob("*") if part.is_file()} == before


def test_the_other_sheets_of_a_workbook_are_not_lost():
    book = ogr.GetDriverByName("XLSX").CreateDataSource("book.xlsx")
    rows = ogr.Open(table(a=[1], b=[2]))
    for name in ("trees", "notes"):
        book.CopyLayer(rows.GetLayer(0), name)
    book = None
    assert "'notes', which would be lost" in call(*PCF, "book.xlsx", "--overwrite").stderr
    for _ in range(2):
        succeed(*PCF, "own.xlsx", "--overwrite")


def test_layers_that_resemble_a_result_or_come_from_another_run_stay():
    file = layer(scatter(20, 9, 9), name="points", x=range(20), y=range(20))
    assert (
        "not a result"
        in call(STIPPLE, "simulate", "poisson", file, "--window=0,0,9,9", "--count=5", "--overwrite").stderr
    )
    succeed(STIPPLE, "kfunction", NESTS, "other.gpkg")
    gdal.VectorTranslate(file, "other.gpkg", accessMode="update", layers=["study_area"])
    for _ in range(2):
        succeed(*PCF, file, "--overwrite")
    assert set(Result(file)) == {"points", "study_area", "pcf", "summary"}


def test_a_raster_that_is_read_is_not_replaced():
    succeed(*MAP, "map.gpkg", "--prefix=a_")
    words = [STIPPLE, "intensity", NESTS, "map.gpkg", "--window=map.gpkg", "--bandwidth=99", "--prefix=a_"]
    assert "also an input" in call(*words, "--update", "--overwrite").stderr
