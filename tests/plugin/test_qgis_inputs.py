"""What QGIS shows of a layer is what is analysed, and the messages speak of that."""

import csv
import os
import re

import numpy as np
import pytest
from in_qgis import NEST_OPTIONS, TEMPORARY, Feedback, column, core, discard, plugin, processing  # noqa: F401
from support import JOINTS, NESTS, STIPPLE, box, close, gdal, grid, layer, line, project, run, scatter, succeed, text

LOG = "Depth\tType\r\nm\t NaN\r\n2.35\tFracture\r\n7.5\tFoliation\r\n30.25\tFracture\r\n"
ALONG = dict(LENGTH=45, BANDWIDTH=5, OUTPUT=TEMPORARY, OUTPUT_EVENTS=TEMPORARY)
POINTS = scatter(200, 100, 100)


def added(new):
    assert new.isValid()
    return core.QgsProject.instance().addMapLayer(new)


def failure(name, **values):
    with pytest.raises(core.QgsProcessingException) as caught:
        processing.run(f"stipple:{name}", {"OUTPUT": TEMPORARY, **values})
    return str(caught.value)


def test_the_picker_offers_a_table():
    core.QgsProject.instance().clear()
    joints = added(core.QgsVectorLayer(str(JOINTS), "joints"))
    dialog = processing.createAlgorithmDialog("stipple:transect", dict(LENGTH=168))
    values = dialog.createProcessingParameters()
    discard(dialog)
    assert values["INPUT"] in (joints.id(), joints.source())
    result = processing.run("stipple:transect", values)
    close(column(result["OUTPUT"], "intensity"), run("transect", JOINTS, length=168)["intensity"]["intensity"])


@pytest.mark.parametrize("loaded", [False, True])
def test_a_log_with_a_row_of_units(loaded):
    log = os.path.abspath(text(LOG, ".txt"))
    if loaded:
        log = added(core.QgsVectorLayer(f"file://{log}?delimiter=%5Ct&geomType=none", "log", "delimitedtext"))
    result = processing.run("stipple:transect", dict(ALONG, INPUT=log, DISTANCE_FIELD="Depth"))
    assert column(result["OUTPUT_EVENTS"], "distance") == [2.35, 7.5, 30.25]
    said = failure("transect", **ALONG, INPUT=log)
    assert "“Distance field”" in said
    assert ("Add Delimited Text Layer" in said) != loaded


def test_a_missing_file_is_still_refused():
    assert "not found" in failure("transect", **ALONG, INPUT="/no/such/log.txt")


@pytest.mark.parametrize("part, count", [("|layerid=0", 50), ("|layerid=1", 70), ("", 50), ("|layername=b", 70)])
def test_one_layer_of_several(part, count):
    file = os.path.abspath(layer(POINTS[:70], name="b", file=layer(POINTS[:50], name="a")))
    shown = added(core.QgsVectorLayer(file + part, "trees"))
    for source in [shown, file + part] if part else [shown]:
        result = processing.run("stipple:kfunction", dict(INPUT=source, OUTPUT=TEMPORARY, OUTPUT_SUMMARY=TEMPORARY))
        assert column(result["OUTPUT_SUMMARY"], "n") == [count]


def plot_with(values, code=32632):
    """Points in a square, and a raster over it as a file."""
    return dict(input=layer(POINTS), window=layer([box(100, 100)])), grid(values, (0, 10, 0, 100, 0, -10), code)


def slope_of(files, covariate):
    values = dict(INPUT=files["input"], WINDOW=files["window"], COVARIATES=[covariate], MODEL="poisson", SIMULATIONS=0)
    return column(processing.run("stipple:fit", dict(values, OUTPUT=TEMPORARY))["OUTPUT"], "estimate")


def direct_slope(files, covariate):
    fitted = run("fit", files["input"], window=files["window"], covariates=covariate, model="poisson", simulations=0)
    return fitted["parameters"]["estimate"]


HILL = np.add.outer(np.arange(10.0), np.arange(10.0))
CORNER = np.add.outer(np.arange(10), np.arange(10)) == 0


def test_nodata_as_set_in_qgis():
    files, marked = plot_with(np.where(CORNER, -950, HILL))
    shown = added(core.QgsRasterLayer(os.path.abspath(marked), "hill"))
    shown.dataProvider().setUserNoDataValue(1, [core.QgsRasterRange(-1000, -900)])
    close(slope_of(files, shown), direct_slope(files, plot_with(np.where(CORNER, np.nan, HILL))[1]), 1e-6)
    assert abs(slope_of(files, shown)[1] / direct_slope(files, marked)[1] - 1) > 0.5


def test_a_stack_with_nodata_as_set_in_qgis():
    files, first = plot_with(HILL)
    marked, clean = (plot_with(np.where(CORNER, value, HILL**2 % 7))[1] for value in (-950, np.nan))
    gdal.BuildVRT("stack.vrt", [first, marked], separate=True)
    shown = added(core.QgsRasterLayer(os.path.abspath("stack.vrt"), "stack"))
    shown.dataProvider().setUserNoDataValue(2, [core.QgsRasterRange(-1000, -900)])
    close(slope_of(files, shown), direct_slope(files, f"{first},{clean}"), 1e-6)


def test_nodata_as_cleared_in_qgis():
    files, plain = plot_with(HILL)
    gdal.Translate("nine.tif", plain, noData=9)
    shown = added(core.QgsRasterLayer(os.path.abspath("nine.tif"), "hill"))
    shown.dataProvider().setUseSourceNoDataValue(1, False)
    close(slope_of(files, shown), direct_slope(files, plain), 1e-6)


def test_the_crs_of_a_raster_as_set_in_qgis():
    files, right = plot_with(HILL + 1)
    shown = added(core.QgsRasterLayer(os.path.abspath(plot_with(HILL + 1, 32633)[1]), "hill"))
    shown.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32632"))
    result = processing.run("stipple:kfunction", dict(INPUT=files["input"], TREND=shown, OUTPUT=TEMPORARY))
    close(column(result["OUTPUT"], "k"), run("kfunction", files["input"], trend=right)["kfunction"]["k"], 1e-6)


@pytest.mark.parametrize("place, unit, per_foot", [((-74, 40.7), "us-ft", 1), ((-74, 27), "m", 1200 / 3937)])
def test_feet_in_the_form_are_feet(place, unit, per_foot):
    """Long Island's grid, at home and where its scale is 3% off."""
    origin = project([place], 4326, 2263)[0]
    points = layer(100 * POINTS + origin, 2263)
    outputs = dict(INPUT=points, OUTPUT=TEMPORARY, OUTPUT_SUMMARY=TEMPORARY)
    result = processing.run("stipple:pcf", dict(outputs, MAX_DISTANCE=1000))
    assert column(result["OUTPUT_SUMMARY"], "unit") == [unit]
    close(max(column(result["OUTPUT"], "r")), 1000 * per_foot)

    road = layer([line([origin, origin + (10_000, 0)])], 2263)
    whole, cut = (
        column(processing.run("stipple:transect", dict(outputs, TRANSECTS=road, **more))["OUTPUT_SUMMARY"], "length")[0]
        for more in ({}, dict(EXCLUDE_RANGE="500, 1500"))
    )
    close(whole - cut, 1000 * per_foot)


def test_a_saved_csv_holds_no_formula():
    notes = ["=1+1", "-2.5", "@home", "+.5e3", "-1-1", "+", "a=b"]
    points, places = layer(POINTS), layer(POINTS[: len(notes)], **{"=note": notes})
    values = dict(INPUT=points, AT=places, BANDWIDTH=20, OUTPUT=TEMPORARY)
    processing.run("stipple:intensity", dict(values, OUTPUT_INTENSITY=os.path.abspath("at.csv")))
    succeed(STIPPLE, "intensity", points, "command.csv", "--at", places, "--bandwidth", "20")
    for name in ("at.csv", "command.csv"):
        with open(name) as file:
            saved = [row["'=note"] for row in csv.DictReader(file)]
        assert saved == ["'=1+1", "-2.5", "'@home", "+.5e3", "'-1-1", "'+", "a=b"]
    kept = processing.run("stipple:intensity", dict(values, OUTPUT_INTENSITY=TEMPORARY))["OUTPUT_INTENSITY"]
    assert column(kept, "=note") == notes


def test_a_selection_has_the_fields_and_ids_of_its_layer():
    shown = added(core.QgsVectorLayer(os.path.abspath(layer([(x, 0) for x in range(1, 9)], size=range(8))), "few"))
    shown.selectByIds([3, 5, 8])
    chosen = core.QgsProcessingFeatureSourceDefinition(shown.id(), True)
    values = dict(INPUT=layer(POINTS), WINDOW=layer([box(100, 100)]), OUTPUT=TEMPORARY, OUTPUT_INTENSITY=TEMPORARY)
    whole, part = (
        processing.run("stipple:intensity", dict(values, AT=at))["OUTPUT_INTENSITY"] for at in (shown, chosen)
    )
    assert part.fields().names() == whole.fields().names()
    assert column(part, "size") == [2, 4, 7]
    values = dict(ALONG, INPUT=chosen, TRANSECTS=layer([line([(0, 0), (10, 0)])]), LENGTH=None)
    assert column(processing.run("stipple:transect", values)["OUTPUT_EVENTS"], "source_id") == [3, 5, 8]


def test_messages_name_the_box_and_the_layer():
    nests = core.QgsVectorLayer(str(NESTS)).materialize(core.QgsFeatureRequest())
    nests.setName("My nests")
    feedback = Feedback()
    processing.run("stipple:pcf", dict(NEST_OPTIONS, INPUT=nests, WINDOW=None), feedback=feedback)
    said = [
        failure("pcf", INPUT=nests, MAX_DISTANCE=1e6),
        failure("pcf", INPUT=nests, WEIGHT_FIELD="size"),
        feedback.textLog() + " ".join(feedback.warnings),
    ]
    assert re.fullmatch("“Greatest distance” 1000000m is too large.*check the unit beside the box.", said[0])
    assert re.search("'My nests'.*Advanced Parameters for “Weight field”", said[1])
    assert "“Observed area”" in said[2]
    assert re.findall(r"--[a-z]|\.gpkg|/tmp", " ".join(said)) == []
