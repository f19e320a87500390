"""One Processing algorithm, for any analysis that the command declares."""

import re
import shutil
from typing import Any, Optional

from osgeo import gdal
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from . import command, forms, sinks, sources, styles
from .command import Json
from .values import Form, Values
from .wording import Wording

CANCELLED = "Cancelled as you asked. QGIS logs every cancelled run as failed, but nothing went wrong."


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

    def group(self) -> str:
        return self.analysis.get("question", "")

    def groupId(self) -> str:
        return "_".join(re.findall(r"\w+", self.group().lower()))

    def shortDescription(self) -> str:
        return self.analysis["description"]

    def shortHelpString(self) -> str:
        return forms.help_text(self.analysis)

    def initAlgorithm(self, configuration: Optional[Json] = None) -> None:
        for parameter in forms.input_parameters(self.analysis) + forms.output_parameters(self.analysis):
            self.addParameter(parameter)

    def checkParameterValues(self, parameters: Json, context: QgsProcessingContext) -> tuple[bool, str]:
        # The command reads files that QGIS cannot, and says itself what is wrong with them.
        stand_in = QgsVectorLayer("None", "", "memory")
        files = [option["name"].upper() for option in self.analysis["options"] if option["type"] == "vector"]
        checked = {name: stand_in for name in files if sources.given_file(parameters.get(name), context)}
        passed, message = super().checkParameterValues({**parameters, **checked}, context)
        if passed:
            # The dialog lists the report under this description, and calls nothing else of ours before it does.
            subject = Form(self, self.analysis, parameters, context, QgsProcessingFeedback()).subject()
            self.outputDefinition(forms.FIGURE).setDescription(f"{subject}: {self.analysis['title']}")
        return passed, message

    def processAlgorithm(
        self, parameters: Json, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Json:
        try:
            return Job(Form(self, self.analysis, parameters, context, feedback)).run()
        except command.Cancelled:
            feedback.pushInfo(CANCELLED)
            return {}


class Job:
    """One run: the command with the form's values, and its files into the form's outputs."""

    def __init__(self, form: Form) -> None:
        self.form, self.analysis = form, form.analysis
        self.subject = form.subject()
        self.unit = ""

    def run(self) -> Json:
        form, analysis = self.form, self.analysis
        values = Values(form)
        options = values.options
        on_lines = [place for place in analysis["places"] if options.keys() & set(place["chosen_by"])]
        is_raster = not on_lines and "raster_unless" in analysis and analysis["raster_unless"] not in options
        offered = (on_lines[0] if on_lines else analysis)["layers"]
        layers = [layer for layer in offered if self.is_wanted(layer, options)]
        if not is_raster and not layers:
            raise QgsProcessingException(
                "No output is chosen for the resulting layer; choose one at the end of the form."
            )
        temporary = QgsProcessingUtils.generateTempFilename
        first = options.pop(analysis["options"][0]["name"])

        def run_into(output: str, **more: str) -> command.Said:
            flags = [f"--{name.replace('_', '-')}={value}" for name, value in {**options, **more}.items()]
            arguments = [analysis["name"], "--overwrite", *flags, "--", first, output]
            return command.run(arguments, Wording(analysis, values.inputs), form.context, form.feedback)

        # A raster goes straight to its destination. Layers beside it take a run of their own, which says nothing new.
        page = self.page()
        figure = {"report": temporary("report.html")} if page else {}
        if page and form.get("Boolean", forms.HIDE_EVENTS):
            figure["hide_events"] = "true"
        results = {}
        if is_raster:
            output = results[forms.MAIN_OUTPUT] = form.get("OutputLayer", forms.MAIN_OUTPUT)
            said = run_into(output, **figure)
            self.unit = gdal.OpenEx(output).GetMetadataItem("STYLE_UNIT") or ""
            self.load(forms.MAIN_OUTPUT, output, {"name": analysis["name"], "style": "raster"}, said)
        if layers:
            output, names = temporary("result.gpkg"), ",".join(layer["name"] for layer in layers)
            if is_raster:
                run_into(output, result=names, quiet="true")
            else:
                said = run_into(output, result=names, **figure)
            self.unit = gdal.OpenEx(output).GetMetadataItem("STYLE_UNIT") or ""
            # Some layers are made only if the data allows.
            layers = [layer for layer in layers if gdal.OpenEx(output).GetLayerByName(layer["name"]) is not None]
            results |= {forms.output_name(analysis, layer): self.copy(output, layer, said) for layer in layers}
        if page:
            results[forms.FIGURE] = shutil.copyfile(figure["report"], page)
        return results

    def destination(self, name: str) -> Any:
        return sinks.path_of(self.form.parameters.get(name), self.form.context)

    def page(self) -> str:
        if self.destination(forms.FIGURE) == "TEMPORARY_OUTPUT":
            stem = sources.file_stem(f"{self.subject}_{self.analysis['name']}")
            return QgsProcessingUtils.generateTempFilename(f"{stem}.html")
        return self.form.get("FileOutput", forms.FIGURE)

    def is_wanted(self, layer: Json, options: dict[str, str]) -> bool:
        asked = self.destination(forms.output_name(self.analysis, layer))
        return bool(asked) and ("needs" not in layer or layer["needs"] in options)

    def copy(self, file: str, layer: Json, said: command.Said) -> str:
        name = forms.output_name(self.analysis, layer)
        destination = sinks.copy(file, layer["name"], self.form, name)
        self.load(name, destination, layer, said)
        return destination

    def load(self, name: str, destination: str, layer: Json, said: command.Said) -> None:
        """Names and styles an output that QGIS is to load."""
        if not self.form.context.willLoadLayerOnCompletion(destination):
            return
        details = self.form.context.layerToLoadOnCompletionDetails(destination)
        if not getattr(self.form.parameters.get(name), "destinationName", ""):
            words = [self.analysis["name"]] * (layer["name"] == "summary") + [layer["name"]]
            details.name = f"{self.subject}: {' '.join(words).replace('_', ' ')}"
        colours = {key: self.analysis.get(key, False) for key in ("ramp", "palette", "diverging")}
        details.setPostProcessor(styles.Stylist({**layer, **colours, "unit": self.unit}, said.text()))
