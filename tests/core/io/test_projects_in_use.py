"""Other programs use a project while a result joins it, and nobody's work is lost."""

import os
import resource
import signal
import sqlite3
import stat
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from support import NESTS, SANCTUARY, STIPPLE, Result, call, gdal, layer, ogr, scatter, succeed

PCF = [STIPPLE, "pcf", NESTS, "--window", SANCTUARY, "--result=pcf,summary"]
MAP = [STIPPLE, "intensity", NESTS, "--window", SANCTUARY, "--bandwidth=300", "--size=40,30"]
LARGE = [STIPPLE, "simulate", "poisson", "--window=0,0,9,9", "--count=40000"]
POINTS = b"x,y\n1,1\n5,2\n3,9\n7,7\n"


def project(suffix="gpkg", rows=20, **options):
    file = f"project.{suffix}"
    source = layer(scatter(rows, 100, 100), lanes=range(rows))
    gdal.VectorTranslate(file, source, layerName="roads", geometryType="POINT", **options)
    return file


def connect(file, mode="delete"):
    database = sqlite3.connect(file, isolation_level=None, timeout=60)
    database.execute(f"PRAGMA journal_mode={mode}")
    return database


def is_sound(file):
    with closing(sqlite3.connect(file)) as database:
        return database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def started(*words, **settings):
    return subprocess.Popen([str(word) for word in words], stderr=subprocess.PIPE, **settings)


def wait_for(process, words):
    assert any(words in line for line in process.stderr)


def add_field(file, name, field="remark"):
    dataset = gdal.OpenEx(file, gdal.OF_VECTOR | gdal.OF_UPDATE)
    dataset.GetLayerByName(name).CreateField(ogr.FieldDefn(field))


@pytest.mark.parametrize("mode", ["wal", "delete"])
def test_it_waits_its_turn_and_keeps_the_save_that_it_waited_for(mode):
    file = project()
    other = connect(file, mode)
    other.executescript("CREATE TABLE notes(t); BEGIN IMMEDIATE; INSERT INTO notes VALUES ('mine')")
    inode = os.stat(file).st_ino
    with started(*PCF, file, "--update", "--quiet") as ours:
        wait_for(ours, b"waiting for it for up to 60 s")
        other.execute("COMMIT")
    assert ours.returncode == 0
    assert other.execute("SELECT t, (SELECT count(*) FROM pcf) FROM notes").fetchall() == [("mine", 256)]
    assert (os.stat(file).st_ino, other.execute("PRAGMA journal_mode").fetchone()) == (inode, (mode,))


@pytest.mark.parametrize("lock", ["BEGIN IMMEDIATE", "BEGIN EXCLUSIVE", "BEGIN; SELECT count(*) FROM roads"])
def test_a_wait_has_a_limit_and_can_be_interrupted(lock):
    file = project()
    before = Path(file).read_bytes()
    other = connect(file)
    other.executescript(lock)
    done = call(*PCF, file, "--update", env={**os.environ, "SQLITE_BUSY_TIMEOUT": "200"})
    assert done.returncode == 1 and "still using 'project.gpkg' after 0.2 s" in done.stderr
    with started(*PCF, file, "--update") as ours:
        wait_for(ours, b"waiting")
        ours.terminate()
        assert ours.wait(20) == 128 + signal.SIGTERM
    other.close()
    assert Path(file).read_bytes() == before and not list(Path().glob(".stipple*"))


def test_what_may_be_replaced_is_decided_under_the_lock():
    file = project()
    succeed(*PCF, file, "--update")
    other = connect(file)
    other.executescript("BEGIN IMMEDIATE; ALTER TABLE pcf ADD remark TEXT DEFAULT 'seen'")
    with started(*PCF, file, "--overwrite", "--steps=5") as ours:
        wait_for(ours, b"waiting")
        other.execute("COMMIT")
        assert b"the field 'remark'" in ours.stderr.read()
    assert ours.returncode == 1 and Result(file)["pcf"]["remark"] == ["seen"] * 256


SAVER = """import os, sqlite3, sys, time
database = sqlite3.connect(sys.argv[1], isolation_level=None, timeout=300)
count = 0
while not os.path.exists("stop"):
    database.execute("INSERT INTO notes VALUES (?)", [count])
    count += 1
    time.sleep(0.005)
print(count)"""


@pytest.mark.parametrize("mode", ["wal", "delete"])
def test_four_runs_and_another_program_write_at_once_and_one_is_killed(mode):
    file = project()
    with closing(connect(file, mode)) as database:
        database.execute("CREATE TABLE notes(n)")
    saver = subprocess.Popen([sys.executable, "-c", SAVER, file], stdout=subprocess.PIPE)
    ended_well, killed = [], []
    try:
        for turn, delay in enumerate([0, 0.1, 0.3]):
            names = [f"{letter}{turn}_" for letter in "abcd"]
            runs = [started(*LARGE, file, "--update", "--progress", "--prefix", name) for name in names]
            # It writes its rows while it holds the lock.
            wait_for(runs[0], b"writing")
            time.sleep(delay)
            runs[0].kill()
            for name, one in zip(names, runs):
                said = one.communicate()[1]
                assert one.returncode == 0 or one is runs[0], said
                (ended_well if one.returncode == 0 else killed).append(name + "points")
    finally:
        Path("stop").touch()
        saves = int(saver.communicate()[0])
    assert killed and is_sound(file)
    with closing(sqlite3.connect(file)) as database:
        assert [n for n, in database.execute("SELECT n FROM notes")] == list(range(saves)) != []
        listed = {name for name, in database.execute("SELECT table_name FROM gpkg_contents")} - {"roads"}
        assert set(ended_well) <= listed <= {*ended_well, *killed}
        assert {
            name for name, in database.execute("SELECT name FROM sqlite_master WHERE name GLOB '??_points'")
        } == listed
        for name in listed:
            counts = f"SELECT count(*), (SELECT count(*) FROM rtree_{name}_geom) FROM {name}"
            assert database.execute(counts).fetchone() == (40000, 40000)


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite", "gdb"])
def test_parallel_runs_all_land_in_a_project_that_none_has_made_yet(suffix):
    for turn in range(2):
        file = f"new{turn}.{suffix}"
        runs = [started(*PCF, file, "--update", f"--prefix={name}_") for name in "abcd"]
        assert [(one.communicate()[1] and one.returncode) for one in runs] == [0] * 4
        assert {name + "_pcf" for name in "abcd"} <= set(Result(file))
    assert not list(Path().glob(".stipple*"))


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite", "gdb"])
def test_what_is_added_during_a_run_is_kept(suffix):
    file = f"results.{suffix}"
    succeed(*PCF, file)
    with started(STIPPLE, "pcf", "-", file, "--window=bbox", "--overwrite", "--steps=5", stdin=subprocess.PIPE) as ours:
        ours.stdin.write(POINTS + b"\n" * 200_000)  # More than a pipe holds, so it has begun to read.
        gdal.VectorTranslate(file, project(), accessMode="update", layerName="mine")
        ours.communicate()
    result = Result(file)
    assert (ours.returncode, len(result["mine"]["lanes"]), len(result["pcf"]["r"])) == (0, 20, 5)


def test_a_file_that_appears_during_a_run_is_not_replaced_without_leave():
    with started(STIPPLE, "pcf", "-", "out.csv", "--window=bbox", stdin=subprocess.PIPE) as ours:
        ours.stdin.write(POINTS + b"\n" * 200_000)
        Path("out.csv").write_text("mine")
        assert b"--overwrite" in ours.communicate()[1]
    assert Path("out.csv").read_text() == "mine"


def test_a_program_that_has_lost_its_lock_goes_on_saving():
    file = project()
    other = connect(file, "wal")
    other.execute("CREATE TABLE notes(t)")
    open(file).close()  # As QGIS does for a raster in the file. It ends all of the process's locks on that.
    succeed(*PCF, file, "--update")
    other.execute("INSERT INTO notes VALUES ('mine')")
    count = (
        "import sqlite3; print(*sqlite3.connect('project.gpkg').execute('SELECT count(*) FROM notes, pcf').fetchone())"
    )
    assert succeed(sys.executable, "-c", count).stdout == "256\n"


def test_a_program_that_has_a_geodatabase_open_goes_on_saving():
    file = project("gdb")
    other = gdal.OpenEx(file, gdal.OF_VECTOR | gdal.OF_UPDATE)
    roads = other.GetLayerByName("roads")
    row = roads.GetFeature(1)
    succeed(*PCF, file, "--update")
    row["lanes"] = 99
    roads.SetFeature(row)
    row = roads = other = None
    assert Result(file)["roads"]["lanes"][0] == 99 and "pcf" in Result(file)


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite", "gdb", "xlsx", "unmarked.gpkg"])
def test_a_result_with_a_field_of_the_users_own_is_kept(suffix):
    file = f"results.{suffix}"
    succeed(*PCF, file)
    if suffix == "unmarked.gpkg":
        with closing(connect(file)) as database:
            database.execute("UPDATE gpkg_metadata SET metadata = replace(metadata, 'STIPPLE_LAST', 'OTHER')")
    succeed(*PCF, file, "--overwrite")
    add_field(file, "pcf", "name")
    assert "also has the field 'name'" in call(*PCF, file, "--overwrite").stderr
    call(STIPPLE, "kfunction", NESTS, file, "--overwrite")
    assert "name" in Result(file)["pcf"]
    assert ("kfunction" in Result(file)) == (suffix != "xlsx")


@pytest.mark.parametrize("suffix", ["gpkg", "gdb"])
def test_a_result_with_rows_of_the_users_own_is_kept(suffix):
    file = f"results.{suffix}"
    succeed(*PCF, file)
    succeed(*PCF, "more.gpkg", "--steps=3")
    gdal.VectorTranslate(file, "more.gpkg", accessMode="append", layers=["pcf"])
    assert "also has 3 rows" in call(*PCF, file, "--overwrite").stderr


def test_the_rest_of_a_project_is_not_touched():
    file = project()
    with closing(connect(file)) as database:
        database.executescript(
            """CREATE VIEW wide AS SELECT * FROM roads WHERE lanes > 9; CREATE INDEX by_lanes ON roads(lanes);
            CREATE VIRTUAL TABLE words USING fts4(text); INSERT INTO words VALUES ('kept');
            CREATE TABLE keyed(k PRIMARY KEY) WITHOUT ROWID; INSERT INTO keyed VALUES (1);
            PRAGMA writable_schema=ON;
            INSERT INTO sqlite_master VALUES ('table', 'odd', 'odd', 0, 'CREATE VIRTUAL TABLE odd USING absent()')"""
        )

    def state():
        with closing(sqlite3.connect(file)) as database:
            tables = "sqlite_master roads words keyed gpkg_contents gpkg_ogr_contents gpkg_geometry_columns".split()
            return {(table, *row) for table in tables for row in database.execute(f"SELECT * FROM {table}")}

    before = state()
    for words in (PCF[:-1], MAP, PCF[:-1], MAP):
        succeed(*words, file, "--overwrite")
    # GDAL gives the table of coordinate systems another column for a raster.
    assert {row[2] for row in before - state()} <= {"gpkg_spatial_ref_sys"}
    dataset = ogr.Open(file)
    area = dataset.GetLayerByName("study_area")
    area.SetSpatialFilterRect(582_000, 676_000, 583_000, 677_000)
    assert len(list(area)) == 1 and area.GetSpatialRef().GetAuthorityCode(None) == "32632"


def test_a_result_joins_a_spatialite_file():
    file = project("sqlite", datasetCreationOptions=["SPATIALITE=YES"])
    for _ in range(2):
        succeed(STIPPLE, "simulate", "poisson", file, "--window", SANCTUARY, "--count=7", "--overwrite")
    dataset = ogr.Open(file)
    rows = dataset.ExecuteSQL(
        "SELECT count(*), CheckSpatialIndex('points', 'geometry') FROM points WHERE X(geometry) = x"
    )
    assert [rows[0].GetField(index) for index in (0, 1)] == [7, 1]
    assert len(Result(file)["roads"]["lanes"]) == 20 and is_sound(file)


@pytest.mark.parametrize("mode", ["wal", "delete"])
def test_a_disk_that_fills_during_the_commit_leaves_the_old_result(mode):
    file = project(rows=30_000)
    succeed(*PCF, file, "--update")
    other = connect(file, mode)
    # The log of changes must be as near to the limit as the file is.
    other.executescript("PRAGMA wal_autocheckpoint=0; CREATE TABLE notes AS SELECT zeroblob(4000000) AS t")
    limit = max(part.stat().st_size for part in Path().glob("project.*")) + 5000
    full = dict(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "the disk is full" in call(*PCF, file, "--overwrite", "--steps=9000", **full).stderr
    other.close()
    assert len(Result(file)["pcf"]["r"]) == 256 and is_sound(file)


KILLED = """import os, sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
database.executescript("PRAGMA cache_size=1; BEGIN; DELETE FROM gpkg_contents")
database.execute("CREATE TABLE half AS SELECT zeroblob(999999)")
os._exit(0)"""


def test_the_journal_of_a_killed_program_is_named_and_rolled_back():
    file = project()
    succeed(sys.executable, "-c", KILLED, file)
    assert "restores it from its journal" in call(STIPPLE, "pcf", file).stderr
    succeed(STIPPLE, "pcf", file, file, "--update")
    assert {"roads", "pcf"} < set(Result(file)) and "half" not in Result(file)


@pytest.mark.parametrize("name", ["out.csv", "out.shp", "out.gpkg", "out.gdb", "out.tif", "figure.png"])
def test_permissions_and_links_stay(name):
    words = {"out.tif": MAP, "figure.png": [*PCF[:-1], "--plot"]}.get(name, [*LARGE[:-1], "--count=5"])
    Path("store").mkdir()
    os.symlink(f"store/{name}", "first")
    os.symlink("first", name)
    succeed(*words, name)
    parts = list(Path("store").rglob("*"))
    modes = [0o750 if part.is_dir() else 0o640 for part in parts]
    for part, mode in zip(parts, modes):
        part.chmod(mode)
    succeed(*words, name, "--overwrite")
    assert {stat.S_IMODE(part.stat().st_mode) for part in Path("store").rglob("*")} == set(modes)
    assert Path(name).is_symlink() and Path("first").is_symlink()


def test_a_hard_link_follows_a_project_and_is_named_for_any_other_file():
    for name in ("out.gpkg", "out.csv"):
        succeed(*PCF[:-1], name)
        os.link(name, "twin" + name)
        said = succeed(*PCF[:-1], name, "--overwrite", "--steps=3").stderr
        assert os.path.samefile(name, "twin" + name) == (name == "out.gpkg") == ("other names" not in said)
