"""One Processing algorithm, for any analysis that the command declares."""

import base64
import html
from pathlib import Path
from typing import Any, Optional

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsUnitTypes,
    QgsVectorLayer,
)

from . import command, forms, sinks, sources, styles
from .command import Json


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, analysis: Json) -> None:
        super().__init__()
        self.analysis = analysis

    def createInstance(self) -> "Algorithm":
        return Algorithm(self.analysis)

    def name(self) -> str:
        return self.analysis["name"]

    def displayName(self) -> str:
        return self.analysis["title"]

    def shortDescription(self) -> str:
        return self.analysis["description"]

    def shortHelpString(self) -> str:
        return forms.help_text(self.analysis)

    def initAlgorithm(self, configuration: Optional[Json] = None) -> None:
        for parameter in forms.input_parameters(self.analysis) + forms.output_parameters(self.analysis):
            self.addParameter(parameter)

    def processAlgorithm(
        self, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Json:
        return Job(self, parameters, context, feedback).run()


class Job:
    """One run: from the form's values to the command's options, and from its files to the form's outputs."""

    def __init__(
        self, algorithm: Algorithm, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = algorithm, parameters, context, feedback
        self.analysis = algorithm.analysis

    def get(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def run(self) -> Json:
        options = self.options()
        is_raster = "raster_unless" in self.analysis and self.analysis["raster_unless"] not in options
        layers = [layer for layer in self.analysis["layers"] if self.is_wanted(layer, options)]
        if not is_raster and not layers:
            raise QgsProcessingException(
                "No output is chosen for the resulting layer; choose one at the end of the form."
            )
        output = (
            self.get("OutputLayer", forms.MAIN_OUTPUT)
            if is_raster
            else QgsProcessingUtils.generateTempFilename("result.gpkg")
        )
        if not is_raster:
            options["result"] = ",".join(layer["name"] for layer in layers)
        page = self.get("FileOutput", forms.FIGURE)
        if page:
            options["plot"] = QgsProcessingUtils.generateTempFilename("figure.png")
        first = options.pop(self.analysis["options"][0]["name"])
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        said = command.run([self.analysis["name"], "--overwrite", *flags, "--", first, output], self.feedback)
        if self.feedback.isCanceled():
            return {}

        results = {forms.output_name(self.analysis, layer): self.copy(output, layer, said) for layer in layers}
        if is_raster:
            results[forms.MAIN_OUTPUT] = output
            styles.apply_on_loading(self.context, output, {"style": "raster", **self.colours()}, said)
        if page:
            write_page(Path(page), self.analysis["title"], Path(options["plot"]), said)
            results[forms.FIGURE] = page
        return results

    def colours(self) -> Json:
        return {"ramp": self.analysis["ramp"], "diverging": self.analysis.get("diverging", False)}

    def is_wanted(self, layer: Json, options: dict[str, str]) -> bool:
        asked = self.parameters.get(forms.output_name(self.analysis, layer))
        if isinstance(asked, QgsProcessingOutputLayerDefinition):  # Batch mode passes one even for an empty cell.
            asked, _ = asked.sink.valueAsString(self.context.expressionContext())
        return bool(asked) and ("needs" not in layer or layer["needs"] in options)

    def options(self) -> dict[str, str]:
        options = {}
        for option in forms.shown_options(self.analysis):
            name = option["name"]
            if option["type"] == "vector":
                value, layer = sources.as_file(
                    self.algorithm, self.parameters, name.upper(), self.context, self.feedback
                ) or ("", None)
                if layer:
                    options[
                        next(
                            other["name"]
                            for other in self.analysis["options"]
                            if other["type"] == "layer" and other["parent"] == name
                        )
                    ] = layer
            else:
                value = self.value(option)
            rule = forms.rule_name(option)
            if not value and rule and self.parameters.get(rule):
                value = self.get("EnumString", rule)
            if (date := forms.date_name(option)) and self.parameters.get(date):
                value = self.get("String", date)
            if value:
                options[name] = value
        return options

    def value(self, option: Json) -> str:
        name, kind = option["name"].upper(), option["type"]
        given = self.parameters.get(name)
        if kind in ("integer", "number", "length"):
            if not given and given != 0:
                return ""
            return self.length(name) if kind == "length" else format(self.get("Double", name), ".17g")
        if kind == "choice":
            return self.get("EnumString", name) if given or option["required"] else ""
        if not given:
            return ""
        if kind == "flag":
            return "yes" if self.get("Boolean", name) else ""
        if kind == "crs":
            crs = self.get("Crs", name)
            return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt()
        if kind == "raster":
            return self.get("RasterLayer", name).source()
        if kind == "rasters":
            return ",".join(layer.source() for layer in self.get("LayerList", name))
        return self.get("String", name)

    def length(self, name: str) -> str:
        """The form shows the layer's unit. It is spelt out where the user has chosen to measure in another CRS."""
        number = self.get("Double", name)
        source = self.get("Source", self.analysis["unit_from"].upper())
        crs = source.sourceCrs() if source is not None else None
        other_crs = any(self.value(option) for option in self.analysis["options"] if option["type"] == "crs")
        if not other_crs or crs is None or not crs.isValid():
            return repr(number)
        metres, _ = QgsUnitTypes.decodeDistanceUnit("meters")
        return f"{number * (1 if crs.isGeographic() else QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres))!r}m"

    def copy(self, file: str, layer: Json, said: list[str]) -> str:
        result = QgsVectorLayer(f"{file}|layername={layer['name']}", "", "ogr")
        fields = QgsFields(result.fields())
        fields.remove(0)  # The GeoPackage's own key.
        name = forms.output_name(self.analysis, layer)
        target = sinks.beside_others(self.parameters[name], layer["name"], fields, self.context)
        sink, destination = self.algorithm.parameterAsSink(
            {**self.parameters, name: target}, name, self.context, fields, result.wkbType(), result.crs()
        )
        if sink is None:
            raise QgsProcessingException(self.algorithm.invalidSinkError(self.parameters, name))
        for feature in result.getFeatures():
            if self.feedback.isCanceled():
                break
            row = QgsFeature(fields)
            row.setGeometry(feature.geometry())
            row.setAttributes(feature.attributes()[1:])
            if not sink.addFeature(row):
                raise QgsProcessingException(f"The layer {layer['name']} could not be written: {sink.lastError()}")
        styles.apply_on_loading(self.context, destination, {**layer, **self.colours()}, said)
        return destination


def write_page(page: Path, title: str, figure: Path, said: list[str]) -> None:
    picture = base64.b64encode(figure.read_bytes()).decode()
    lines = "".join(f"<p>{html.escape(line)}</p>" for line in said)
    page.write_text(
        f'<!DOCTYPE html><meta charset="utf-8"><title>{html.escape(title)}</title>'
        f'<body style="font-family: sans-serif; max-width: 52em; margin: 2em auto">'
        f'<img alt="{html.escape(title)}" width="100%" src="data:image/png;base64,{picture}">{lines}</body>',
        encoding="utf-8",
    )
