"""The plugin's zip in real QGIS, offscreen. With STIPPLE_SCREENSHOTS set to a folder, it saves pictures there."""

import json
import os
import re
import time
import zipfile
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from in_qgis import NEST_OPTIONS, TEMPORARY, Feedback, algorithm, column, core, discard, processing
from in_qgis import plugin  # noqa: F401
from qgis.PyQt.QtCore import QDateTime, QSize, Qt
from support import (
    ANTELOPE,
    BUILD,
    CRIMES,
    ELEVATION,
    JOINTS,
    NESTS,
    SANCTUARY,
    SCANLINE,
    STIPPLE,
    STREETS,
    TOWN_CRASHES,
    TOWN_STREETS,
    Result,
    close,
    gdal,
    grid,
    layer,
    raster,
    run,
    succeed,
)


TREE = core.QgsLayerTreeModel(core.QgsProject.instance().layerTreeRoot())


def keep(picture, name):
    if "STIPPLE_SCREENSHOTS" in os.environ:
        picture.save(str(Path(os.environ["STIPPLE_SCREENSHOTS"]) / f"{name}.png"))


def rendered(layers, name):
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[-1].crs())
    settings.setExtent(layers[-1].extent().scaled(1.15))
    settings.setOutputSize(QSize(800, 600))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    keep(image, name)
    return {image.pixelColor(x, y).name() for x in range(0, 800, 2) for y in range(0, 600, 2)}


def legend_of(shown):
    return TREE.layerLegendNodes(TREE.rootGroup().findLayer(shown.id())) or [
        TREE.legendNodeEmbeddedInParent(TREE.rootGroup().findLayer(shown.id()))
    ]


def test_forms_follow_the_declarations():
    for analysis in json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]:
        form = algorithm(analysis["name"])
        for option in analysis["options"]:
            if option["type"] != "layer" and option["name"] != "result":
                assert form.parameterDefinition(option["name"].upper()) is not None
        inputs = [one for one in form.parameterDefinitions() if not one.isDestination()]
        first = [one.name().lower() for one in inputs if not one.flags() & one.Flag.FlagAdvanced]
        assert first == analysis["essentials"]
        assert ("simulations" in first) == (form.parameterDefinition("SIMULATIONS") is not None)
        assert form.group().endswith("?") != (analysis["name"] == "study")
        helps = [form.shortHelpString(), *(one.help() for one in form.parameterDefinitions())]
        assert re.findall("WKT|raster mask|by commas, to|--[a-z]", " ".join(helps)) == []
    form = algorithm("transect")
    assert form.parameterDefinition("BANDWIDTH").parentParameterName() == "TRANSECTS"
    assert form.parameterDefinition("WEIGHT_FIELD").parentLayerParameterName() == "INPUT"


def test_the_dialogs_own_values_run():
    nests, area = (core.QgsVectorLayer(str(file), file.stem) for file in (NESTS, SANCTUARY))
    core.QgsProject.instance().addMapLayers([nests, area])
    for name in ("pcf", "kfunction", "bandwidth", "intensity", "hotspots", "nearest"):
        dialog = processing.createAlgorithmDialog(f"stipple:{name}", dict(INPUT=nests, WINDOW=area))
        dialog.resize(1000, 800)
        dialog.show()
        keep(dialog.grab(), f"form_{name}")
        values = dialog.createProcessingParameters()
        discard(dialog)
        assert "647 points" in Path(processing.run(f"stipple:{name}", values)["FIGURE"]).read_text()


def test_selections_filters_and_memory_layers():
    wanted = run("pcf", NESTS, window=SANCTUARY, where="season = 'dry'", max_distance=500, correction="ripley")
    selected, filtered = (core.QgsVectorLayer(str(NESTS), "nests") for _ in range(2))
    core.QgsProject.instance().addMapLayer(selected)
    selected.selectByExpression("season = 'dry'")
    filtered.setSubsetString("season = 'dry'")
    in_memory = filtered.materialize(core.QgsFeatureRequest())
    for source in (core.QgsProcessingFeatureSourceDefinition(selected.id(), True), filtered, in_memory):
        result = processing.run(
            "stipple:pcf", {**NEST_OPTIONS, "INPUT": source, "MAX_DISTANCE": 500, "CORRECTION": "ripley"}
        )
        close(column(result["OUTPUT"], "g"), wanted["pcf"]["g"])


def test_invalid_polygons_and_a_crs_set_in_qgis():
    points = core.QgsVectorLayer(layer([(0.2, 1), (0.3, 0.9), (1.8, 1)], None), "points")
    points.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32632"))
    bowtie = core.QgsVectorLayer(layer(["POLYGON((0 0,2 2,2 0,0 2,0 0))"]), "area")
    feedback = Feedback()
    result = processing.run(
        "stipple:kfunction",
        dict(
            INPUT=points,
            WINDOW=bowtie.materialize(core.QgsFeatureRequest()),
            OUTPUT=TEMPORARY,
            OUTPUT_SUMMARY=TEMPORARY,
        ),
        feedback=feedback,
    )
    assert column(result["OUTPUT_SUMMARY"], "area") == [2]
    assert column(result["OUTPUT_SUMMARY"], "unit") == ["m"]
    assert any("repaired 1 invalid polygon" in warning for warning in feedback.warnings)


def test_results_load_styled():
    project = core.QgsProject.instance()
    result = processing.runAndLoadResults(
        "stipple:transect",
        dict(
            INPUT=str(JOINTS),
            TRANSECTS=str(SCANLINE),
            SCALES=2,
            SIMULATIONS=999,
            OUTPUT=TEMPORARY,
            OUTPUT_HOTSPOTS=TEMPORARY,
            FIGURE=TEMPORARY,
        ),
    )
    profile, hotspots = (project.mapLayer(result[name]) for name in ("OUTPUT", "OUTPUT_HOTSPOTS"))
    assert profile.renderer().classAttribute() == "intensity"
    assert {"#d55e00", "#141f5c", "#f7f0b0"} <= rendered([hotspots, profile], "profile")
    assert (profile.name(), hotspots.name()) == ("scanline_joints: intensity", "scanline_joints: hotspots")
    assert legend_of(profile)[0].data(0) == "0 to 1 per m"
    assert legend_of(hotspots)[0].symbol().color().name() == "#d55e00"
    page = Path(result["FIGURE"])
    assert page.name == "scanline_joints_transect.html"
    assert re.search(r'(?s)class="lead">Verdict: clustered.*class="span".*Diggle, P.', page.read_text())

    result = processing.runAndLoadResults("stipple:intensity", dict(NEST_OPTIONS, BANDWIDTH_RULE="scott", PER="km"))
    surface = next(item for item in project.mapLayers().values() if item.source() == result["OUTPUT"])
    assert "#f7f0b0" in rendered([surface], "surface")
    assert surface.renderer().type() == "singlebandpseudocolor"
    close(
        gdal.Open(result["OUTPUT"]).ReadAsArray(),
        raster(NESTS, window=SANCTUARY, bandwidth="scott", per="km")[0].ReadAsArray(),
    )


@pytest.mark.parametrize("per, top", [(None, r"\d\.\d\d? per ha"), ("km", r"\d{3} per km²")])
def test_a_legend_has_a_unit_and_no_exponent(per, top):
    file = processing.runAndLoadResults("stipple:intensity", dict(NEST_OPTIONS, BANDWIDTH=300, PER=per))["OUTPUT"]
    surface = next(item for item in core.QgsProject.instance().mapLayers().values() if item.source() == file)
    label = surface.renderer().shader().rasterShaderFunction().legendSettings().maximumLabel()
    assert re.fullmatch(top, label)
    close(float(label.split()[0]), gdal.Open(file).ReadAsArray().max() * (1 if per else 1e4), 5e-3)
    assert surface.name() == "gorilla_nests: intensity"


def test_risk_and_hotspots_load_styled():
    project = core.QgsProject.instance()
    options = dict(NEST_OPTIONS, WHERE="season = 'dry'", OTHER_WHERE="season = 'rainy'")
    file = processing.runAndLoadResults("stipple:risk", options)["OUTPUT"]
    risk = next(item for item in project.mapLayers().values() if item.source() == file)
    assert risk.renderer().classificationMin() == -risk.renderer().classificationMax()
    areas = project.mapLayer(processing.runAndLoadResults("stipple:hotspots", options)["OUTPUT"])
    assert {"#d55e00", "#1f5fa8"} <= rendered([areas, risk], "risk")


def test_ranked_sites_load_styled_and_labelled():
    options = dict(INPUT=str(TOWN_CRASHES), NETWORK=str(TOWN_STREETS), NAME_FIELD="name", EXPOSURE_FIELD="traffic")
    outputs = dict(OUTPUT=TEMPORARY, OUTPUT_JUNCTIONS=TEMPORARY, OUTPUT_LINKS=TEMPORARY, OUTPUT_SUMMARY=TEMPORARY)
    result = processing.runAndLoadResults("stipple:network", dict(options, EXPOSURE_POWER_RULE="auto", **outputs))
    junctions, links, summary = (core.QgsProject.instance().mapLayer(result[name]) for name in list(outputs)[1:])
    assert 0.4 < next(summary.getFeatures())["exp_power"] < 0.8
    for sites in (junctions, links):
        assert {"#b0202e", "#e69f00"} <= rendered([sites], "sites")
        scope = core.QgsExpressionContext()
        scope.setFeature(first := next(sites.getFeatures()))
        label = core.QgsExpression(sites.labeling().settings().fieldName).evaluate(scope)
        assert sites.labelsEnabled() and label.replace("\n", " ") == "1. " + first["name"]
    rendered([junctions, links], "sites")


def test_a_risk_comes_with_its_hotspots():
    values = dict(NEST_OPTIONS, WHERE="season = 'dry'", OTHER_WHERE="season = 'rainy'", OUTPUT=TEMPORARY)
    results = processing.run("stipple:risk", dict(values, OUTPUT_HOTSPOTS=TEMPORARY))
    options = dict(window=SANCTUARY, where="season = 'dry'", other_where="season = 'rainy'", result="hotspots")
    assert column(results["OUTPUT_HOTSPOTS"], "n") == list(run("risk", NESTS, **options)["hotspots"]["n"]) != []
    assert gdal.Open(results["OUTPUT"]).GetMetadataItem("VERDICT") == "clustered"


def test_many_types_and_a_layer_of_shapes_as_a_cause():
    pairs = processing.run("stipple:types", dict(NEST_OPTIONS, TYPE_FIELD="season", OUTPUT=TEMPORARY))["OUTPUT"]
    assert column(pairs, "z") == list(run("types", NESTS, window=SANCTUARY, type_field="season")["pairs"]["z"])
    camp = core.QgsVectorLayer(layer([(583_000, 677_000)]), "camp")
    options = dict(NEST_OPTIONS, TYPE_FIELD="season", CASES="dry", COVARIATES=[camp], OUTPUT=TEMPORARY)
    assert column(processing.run("stipple:fit", options)["OUTPUT"], "name") == ["intercept", "camp"]


def test_a_study_comes_first_and_its_page_can_hide_events():
    groups = {
        one.group(): one.name() for one in core.QgsApplication.processingRegistry().providerById("stipple").algorithms()
    }
    assert groups[min(groups)] == "study"
    outputs = dict(OUTPUT=TEMPORARY, OUTPUT_HOTSPOTS=TEMPORARY, OUTPUT_SETS=TEMPORARY, FIGURE=TEMPORARY)
    results = processing.run("stipple:study", dict(NEST_OPTIONS, SIMULATIONS=99, HIDE_EVENTS=True, **outputs))
    assert column(results["OUTPUT_HOTSPOTS"], "n")[0] > 500 and "hotspot" in column(results["OUTPUT"], "kind")
    assert "still reveals" in Path(results["FIGURE"]).read_text()


def test_a_flat_table_of_sightings_and_sets_in_their_colours():
    summary = processing.run("stipple:abundance", dict(INPUT=str(ANTELOPE), WEIGHT_FIELD="size", OUTPUT=TEMPORARY))[
        "OUTPUT"
    ]
    assert column(summary, "density") == list(run("abundance", ANTELOPE, weight_field="size")["summary"]["density"])
    results = processing.runAndLoadResults(
        "stipple:orientation", dict(INPUT=str(TOWN_STREETS), OUTPUT=TEMPORARY, OUTPUT_EVENTS=TEMPORARY)
    )
    classes = core.QgsProject.instance().mapLayer(results["OUTPUT_EVENTS"]).renderer().categories()
    assert [(one.label(), one.symbol().color().name()) for one in classes][-2:] == [
        ("set 1", "#0072b2"),
        ("set 2", "#d55e00"),
    ]


def test_outbreaks_and_bands_follow_the_temporal_controller():
    def span(*days):
        return core.QgsDateTimeRange(*(QDateTime.fromString(f"{day}Z", Qt.DateFormat.ISODate) for day in days))

    project, options = core.QgsProject.instance(), dict(NEST_OPTIONS, TIME_FIELD="date")
    outbreaks = project.mapLayer(
        processing.runAndLoadResults("stipple:outbreaks", dict(options, SIMULATIONS=99))["OUTPUT"]
    )
    context = core.QgsVectorLayerTemporalContext()
    context.setLayer(outbreaks)
    for day, ranks in [("2006-07-23", []), ("2006-07-24", [1]), ("2006-08-19", [1]), ("2006-08-20", [])]:
        shown = outbreaks.temporalProperties().createFilterString(context, span(f"{day}T06:00:00", f"{day}T18:00:00"))
        assert [row["rank"] for row in outbreaks.getFeatures(shown)] == ranks

    file = processing.runAndLoadResults("stipple:intensity", dict(options, PERIOD="year", BANDWIDTH=300))["OUTPUT"]
    maps, summer = [one for one in project.mapLayers().values() if one.source() == file], span(
        "2007-06-01T00:00:00", "2007-07-01T00:00:00"
    )
    if len(maps) == 1:
        assert maps[0].temporalProperties().bandForTemporalRange(maps[0], summer) == 2
    else:
        assert [one.renderer().band() for one in maps if one.temporalProperties().isVisibleInTemporalRange(summer)] == [
            2
        ]
    highest = np.nanmax(gdal.Open(file).ReadAsArray())
    close([one.renderer().classificationMax() for one in maps], [highest] * len(maps), 1e-3)


def test_several_rasters_are_covariates():
    east = grid(np.arange(100.0)[None], (580_000, 100, 0, 680_000, 0, -10_000), name="east.tif")
    gdal.Translate("gorilla_elevation.tif", str(ELEVATION))  # QGIS leaves statistics beside a raster.
    options = dict(
        NEST_OPTIONS, MODEL="poisson", COVARIATES=["gorilla_elevation.tif", os.path.abspath(east)], SIMULATIONS=0
    )
    assert column(processing.run("stipple:fit", options)["OUTPUT"], "name") == [
        "intercept",
        "gorilla_elevation",
        "east",
    ]


def test_values_at_points_are_a_layer():
    result = processing.run("stipple:intensity", dict(NEST_OPTIONS, AT=str(NESTS), OUTPUT_INTENSITY=TEMPORARY))
    close(
        column(result["OUTPUT_INTENSITY"], "intensity"),
        run("intensity", NESTS, window=SANCTUARY, at=NESTS)["intensity"]["intensity"],
    )


def test_qgis_opens_driver_strings():
    assert (
        core.QgsVectorLayer(
            f"STIPPLE:transect input='{JOINTS}' transects='{SCANLINE}' step=1 result=intensity", ""
        ).featureCount()
        == 168
    )
    surface = core.QgsRasterLayer(f"STIPPLE:intensity input='{NESTS}' window='{SANCTUARY}' size=30000,30000", "")
    assert surface.width() == 30000
    assert len(rendered([surface], "driver")) > 50


def test_a_model_chains_two_analyses():
    sources = core.QgsProcessingModelChildParameterSource
    model = core.QgsProcessingModelAlgorithm("chain", "tests")
    for name, values in dict(
        simulate=dict(MODEL=sources.fromStaticValue("poisson"), COUNT=sources.fromStaticValue(123)),
        kfunction=dict(INPUT=sources.fromChildOutput("simulate", "OUTPUT")),
    ).items():
        child = core.QgsProcessingModelChildAlgorithm(f"stipple:{name}")
        child.setChildId(name)
        for key, source in dict(values, WINDOW=sources.fromStaticValue(str(SANCTUARY))).items():
            child.addParameterSources(key, [source])
        if name == "kfunction":
            output = core.QgsProcessingModelOutput("summary")
            output.setChildId(name)
            output.setChildOutputName("OUTPUT_SUMMARY")
            child.setModelOutputs({"summary": output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    assert column(processing.run(model, {"kfunction:summary": TEMPORARY})["kfunction:summary"], "n") == [123]


def test_batch_mode():
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    dialog = BatchAlgorithmDialog(algorithm("pcf"))
    panel = dialog.mainWidget()
    panel.addRow()
    for row, distance in enumerate((300, 600)):
        for name, value in dict(NEST_OPTIONS, MAX_DISTANCE=distance).items():
            if name != "OUTPUT":
                panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(
                    value, core.QgsProcessingContext()
                )
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(Path(f"{distance}.gpkg").resolve())
        )
    panel.checkLoadLayersOnCompletion.setChecked(False)
    # QGIS 3.22 can miss the end of this progress indicator's thread, and then waits for it at exit for ever.
    with mock.patch("processing.gui.BatchAlgorithmDialog.QgsScopedProxyProgressTask", create=True):
        dialog.runAlgorithm()
    deadline = time.monotonic() + 120
    while not dialog.runButton().isEnabled() and time.monotonic() < deadline:  # Later versions run it as a task.
        core.QgsApplication.processEvents()
        time.sleep(0.01)
    discard(dialog)
    assert [max(column(core.QgsVectorLayer(f"{distance}.gpkg"), "r")) for distance in (300, 600)] == [300, 600]


def test_progress_and_cancelling():
    feedback = Feedback()
    feedback.progressChanged.connect(lambda _: feedback.cancel())
    assert processing.run("stipple:pcf", dict(NEST_OPTIONS, SIMULATIONS=99999), feedback=feedback) == {}
    assert "Cancelled as you asked" in feedback.textLog()
    assert "interrupted" not in feedback.textLog()


def test_errors_and_a_missing_command_are_explained(plugin, monkeypatch):  # noqa: F811
    with pytest.raises(core.QgsProcessingException, match="too large"):
        processing.run("stipple:pcf", dict(NEST_OPTIONS, BANDWIDTH=1e6))
    monkeypatch.setenv("PATH", "")
    plugin.provider.refreshAlgorithms()
    assert "Install Stipple" in plugin.provider.warningMessage()
    with pytest.raises(core.QgsProcessingException, match="was not found"):
        processing.run("stipple:pcf", NEST_OPTIONS)


def test_outputs_join_a_project_file():
    file = os.path.abspath(layer([(1, 2), (3, 4)], name="summary", lanes=[1, 2]))
    for steps in (5, 7):
        processing.run("stipple:pcf", {**NEST_OPTIONS, "OUTPUT": file, "OUTPUT_SUMMARY": file, "STEPS": steps})
    processing.run("stipple:intensity", {**NEST_OPTIONS, "OUTPUT": file, "BANDWIDTH": 300})
    layers = Result(file)
    assert set(layers) == {"summary", "pcf", "summary_"}
    assert (list(layers["summary"]["lanes"]), len(layers["pcf"]["r"])) == ([1, 2], 7)
    assert gdal.Open(file).RasterCount == 1
    gdal.OpenEx(file, gdal.OF_VECTOR | gdal.OF_UPDATE).ExecuteSQL("ALTER TABLE pcf ADD remark TEXT")
    processing.run("stipple:pcf", {**NEST_OPTIONS, "OUTPUT": file})
    assert "remark" in Result(file)["pcf"] and "pcf_" in Result(file)


def test_dates_and_measures_in_the_form():
    options = dict(BANDWIDTH=9, OUTPUT=TEMPORARY, OUTPUT_EVENTS=TEMPORARY)
    dated = dict(
        INPUT=layer([None] * 2, date=["2020-01-15", "2020-02-01"]), START_DATE="2020-01-01", END_DATE="2020-03-01"
    )
    assert column(processing.run("stipple:transect", {**options, **dated})["OUTPUT_EVENTS"], "distance") == [14, 31]
    routed = dict(
        INPUT=layer([(20, 0), (50, 0)]), TRANSECTS=layer(["LINESTRING M (0 0 50,100 0 150)"]), MEASURES=True, START=0
    )
    assert column(processing.run("stipple:transect", {**options, **routed})["OUTPUT_EVENTS"], "distance") == [70, 100]


def test_a_network_loads_styled():
    core.QgsProject.instance().clear()
    options = dict(INPUT=str(CRIMES), NETWORK=str(STREETS), SIMULATIONS=99, OUTPUT=TEMPORARY, OUTPUT_HOTSPOTS=TEMPORARY)
    results = processing.runAndLoadResults("stipple:network", options)
    pieces, hotspots = (core.QgsProject.instance().mapLayer(results[key]) for key in ("OUTPUT", "OUTPUT_HOTSPOTS"))
    close(column(pieces, "intensity"), run("network", CRIMES, network=STREETS)["intensity"]["intensity"])
    assert pieces.renderer().classAttribute() == "intensity"
    assert "#d55e00" in rendered([hotspots, pieces], "network")
    assert legend_of(pieces)[0].data(0) == "0 to 20 per mi"
    assert not pieces.crs().isValid()


@pytest.mark.parametrize("name, field", [("intensity", "intensity"), ("hotspots", "z"), ("kfunction", "k")])
@pytest.mark.parametrize("events, place", [(CRIMES, dict(network=STREETS)), (JOINTS, dict(transects=SCANLINE))])
def test_a_question_is_asked_of_lines(name, field, events, place):
    output = f"OUTPUT_{name.upper()}" if algorithm(name).parameterDefinition(f"OUTPUT_{name.upper()}") else "OUTPUT"
    values = {key.upper(): str(path) for key, path in place.items()}
    found = processing.run(f"stipple:{name}", {"INPUT": str(events), "OUTPUT": TEMPORARY, output: TEMPORARY, **values})
    close(column(found[output], field), run(name, events, **place)[name][field])


@pytest.mark.skipif(core.Qgis.QGIS_VERSION_INT < 32800, reason="Debian 12's qgis_process fails at start")
def test_qgis_process(tmp_path):
    zipfile.ZipFile(BUILD / "stipple-qgis.zip").extractall(tmp_path / "plugins")
    settings = dict(env=dict(os.environ, QGIS_PLUGINPATH=tmp_path / "plugins", QGIS_CUSTOM_CONFIG_PATH=tmp_path))
    succeed("qgis_process", "plugins", "enable", "stipple", **settings)
    values = dict(NEST_OPTIONS, OUTPUT=tmp_path / "pcf.gpkg", MAX_DISTANCE=500)
    succeed(
        "qgis_process", "run", "stipple:pcf", "--", *(f"{key}={value}" for key, value in values.items()), **settings
    )
    close(Result("pcf.gpkg")["pcf"]["g"], run("pcf", NESTS, window=SANCTUARY, max_distance=500)["pcf"]["g"])
