"""The door in the gdal command, and in Python's gdal.Run and gdal.alg."""

import json
import os
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from support import (
    ELEVATION,
    NESTS,
    ROOT,
    SANCTUARY,
    STIPPLE,
    Result,
    box,
    call,
    close,
    gdal,
    layer,
    run,
    scatter,
    succeed,
)

USAGE = json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]
PCF = ["gdal", "stipple", "pcf", NESTS, "--window", SANCTUARY]
SITE = dict(input=NESTS, window=SANCTUARY)
from_3_12 = pytest.mark.skipif(int(gdal.VersionInfo()) < 3_120_000, reason="GDAL 3.11 has no gdal.alg and no --quiet")


def in_memory(file):
    return gdal.VectorTranslate("", str(file), format="MEM")


def values(dataset, name, field):
    return [row[field] for row in dataset.GetLayerByName(name)]


@pytest.mark.parametrize("analysis", USAGE, ids=lambda analysis: analysis["name"])
def test_each_example_gives_what_the_command_gives(analysis):
    os.symlink(ROOT / "sample_data", "sample_data")
    words = shlex.split(analysis["example"])
    output = words[3]
    said = succeed(STIPPLE, *words[1:]).stderr
    os.rename(output, "wanted" + output)
    printed = succeed("gdal", *words, "--overwrite").stdout
    assert all(line in printed for line in said.splitlines() if not line.startswith("warning"))
    if output.endswith(".tif"):
        close(gdal.Open(output).ReadAsArray(), gdal.Open("wanted" + output).ReadAsArray(), 0)
    else:
        tables = [succeed("ogrinfo", "-al", "-q", name).stdout for name in (output, "wanted" + output)]
        assert tables[0] == tables[1] != ""


def test_every_option_is_a_typed_argument():
    for path in (["stipple"], ["driver", "stipple"]):
        offered = json.loads(succeed("gdal", *path, "--json-usage").stdout)["sub_algorithms"]
        offered = {one["name"]: {item["name"]: item for item in one["input_arguments"]} for one in offered}
        for analysis in USAGE:
            assert {option["flag"][2:] for option in analysis["options"]} <= set(offered[analysis["name"]])
    pcf = offered["pcf"]
    kinds = dict(steps="integer", alpha="real", window="dataset", covariates="dataset_list", overwrite="boolean")
    assert {name: pcf[name]["type"] for name in kinds} == kinds
    assert "ripley" in pcf["correction"]["choices"] and pcf["steps"]["default"] == 256
    assert "--max-distance <LENGTH>" in succeed("gdal", "stipple", "pcf", "--help").stdout


def test_completion():
    def completed(*words):
        return succeed("gdal", "completion", "gdal", "stipple", *words).stdout.split()

    assert "pcf" in completed()
    assert "ripley" in completed("pcf", "--correction")
    assert "scott" in completed("intensity", "--bandwidth")
    assert "study_area" in completed("pcf", "--result")


def test_gdals_own_names_and_standard_output():
    wanted = run("pcf", NESTS, window=SANCTUARY, steps=5)["pcf"]["g"]
    more = ["--of", "GPKG", "--lco", "FID=key", "-j", "1", "-l", "gorilla_nests"]
    succeed(
        "gdal", "driver", "stipple", "pcf", "-i", NESTS, "-o", "out.gpkg", "--window", SANCTUARY, "--steps=5", *more
    )
    close(Result("out.gpkg")["pcf"]["g"], wanted, 0)
    assert gdal.OpenEx("out.gpkg").GetLayerByName("pcf").GetFIDColumn() == "key"
    done = succeed(*PCF, "--steps=5")
    close([float(row.split(",")[1]) for row in done.stdout.splitlines()[1:]], wanted)
    assert "Verdict: clustered" in done.stderr


@from_3_12
def test_quiet_keeps_only_warnings():
    done = succeed("gdal", "stipple", "pcf", NESTS, "out.gpkg", "--quiet")
    assert done.stdout == "" and "convex hull" in done.stderr


@pytest.mark.parametrize("output", ["project.gpkg", "old.csv"])
def test_nothing_is_lost_by_a_failure_or_by_overwrite(output):
    layer(scatter(9, 9, 9), file="project.gpkg", name="roads")
    Path("old.csv").write_text("a,b\n1,2\n")
    before = Path(output).read_bytes()
    for words, reason in (
        (["--overwrite", "--max-distance=900km"], "too large"),
        (["--overwrite", "--steps=0"], "--steps"),
        ([], "--overwrite"),
    ):
        done = call(*PCF, output, *words)
        assert done.returncode == 1 and reason in done.stderr and Path(output).read_bytes() == before
    succeed(*PCF, "project.gpkg", "--overwrite", "--plot", "figure.png")
    succeed("gdal", "stipple", "kfunction", "project.gpkg", "project.gpkg", "-l", "roads", "--update", "--prefix=k_")
    assert {"roads", "pcf", "k_kfunction"} < set(Result("project.gpkg")) and Path("figure.png").exists()


def test_a_saved_command_is_a_dataset_wherever_it_is_opened(monkeypatch):
    Path("saved").mkdir()
    shutil.copy(NESTS, "nests.geojson")
    options = dict(window=box(4000, 3000, (581_000, 675_000)), where="season = 'dry'", max_distance="0.5km")
    wanted = run("kfunction", "nests.geojson", **options)["kfunction"]["k"]
    for file in ("k.gdalg.json", "saved/k.gdalg.json"):
        gdal.Run(["stipple", "kfunction"], input="nests.geojson", output=file, **options)
    succeed("gdal", "stipple", "intensity", "nests.geojson", "map.gdalg.json", "--bandwidth=300", "--size=40,30")
    assert "--steps" in call(*PCF, "bad.gdalg.json", "--steps=0").stderr
    assert "may not write files" in call(*PCF, "bad.gdalg.json", "--plot=a.png").stderr
    assert not Path("bad.gdalg.json").exists()

    monkeypatch.chdir("saved")
    for file in ("../k.gdalg.json", "k.gdalg.json"):
        close(Result(file)["kfunction"]["k"], wanted, 0)
    assert gdal.Open("../map.gdalg.json").ReadAsArray().shape == (30, 40)
    saved = json.loads(Path("k.gdalg.json").read_text())
    Path("k.gdalg.json").write_text(json.dumps({**saved, "command_line": saved["command_line"] + " --plot a.png"}))
    with pytest.raises(RuntimeError, match="may not write files"):
        gdal.OpenEx("k.gdalg.json")


def test_python_gives_and_takes_datasets_in_memory():
    options = dict(model="poisson", simulations=0, where="season = 'dry'")
    wanted = run("fit", NESTS, window=SANCTUARY, covariates=ELEVATION, **options)["parameters"]["estimate"]
    points, heights = in_memory(NESTS), gdal.Translate("", str(ELEVATION), format="MEM")
    with gdal.Run(
        ["stipple", "fit"], input=points, window=in_memory(SANCTUARY), covariates=[heights], **options
    ) as done:
        close(values(done.Output(), "parameters", "estimate"), wanted)
        assert "Verdict" in done.Outputs()["output-string"]

    # The caller's own filter holds, and is left as it was.
    points.GetLayer(0).SetAttributeFilter("season = 'rainy'")
    count = points.GetLayer(0).GetFeatureCount()
    done = gdal.Run(["stipple", "kfunction"], input=points, window=heights, output_format="MEM")
    assert values(done.Output(), "summary", "n") == [count] == [points.GetLayer(0).GetFeatureCount()] != [647]
    written = gdal.Run(["stipple", "intensity"], **SITE, output="map.tif", bandwidth=300, size=[40, 30])
    assert written.Output().ReadAsArray().shape == (30, 40)


def test_an_open_dataset_is_not_replaced():
    file = layer(scatter(20, 9, 9))
    with pytest.raises(RuntimeError, match="also an input"):
        gdal.Run(["stipple", "pcf"], input=gdal.OpenEx(file), output=file, overwrite=True)


@from_3_12
@pytest.mark.parametrize("first", ["", "import pystipple; "])
def test_gdal_alg(first):
    script = f"""{first}from osgeo import gdal; gdal.UseExceptions()
done = gdal.alg.stipple.pcf(input="{NESTS}", window="{SANCTUARY}", steps=7, output_format="MEM")
result = done.Output()
print(result.GetLayerByName("pcf").GetFeatureCount())"""
    assert succeed(sys.executable, "-c", script).stdout == "7\n"


def test_progress_rises_and_can_cancel():
    seen = []
    options = dict(SITE, output="out.gpkg", simulations=999)
    gdal.Run(["stipple", "hotspots"], **options, progress=lambda done, *_: seen.append(done) or True)
    assert len(seen) > 3 and seen == sorted(seen) and seen[-1] == 1
    os.remove("out.gpkg")
    with pytest.raises(RuntimeError, match="interrupted"):
        gdal.Run(["stipple", "hotspots"], **options, progress=lambda done, *_: done < 0.1)
    assert os.listdir() == []


def test_warnings_reach_pythons_error_handler():
    said = []
    gdal.PushErrorHandler(lambda level, number, text: said.append((level, text)))
    try:
        gdal.Run(["stipple", "kfunction"], input=NESTS)
    finally:
        gdal.PopErrorHandler()
    assert any(level == gdal.CE_Warning and "convex hull" in text for level, text in said)
