"""Turns the values of a form into the command's options."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from . import forms, sources
from .command import Json

# The names that PROJ and the command share.
UNITS = ("m", "km", "cm", "mm", "ft", "us-ft", "in", "yd", "mi")


@dataclass
class Form:
    """A form as it was filled in."""

    algorithm: QgsProcessingAlgorithm
    analysis: Json
    parameters: Json
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback

    def get(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def subject(self) -> str:
        """What results are named after: the first input."""
        first = self.analysis["options"][0]
        name = first["name"].upper()
        if first["type"] != "vector":
            return self.get("EnumString", name)
        if file := sources.given_file(self.parameters.get(name), self.context):
            return Path(file).stem
        source = self.get("Source", name)
        return "" if source is None else source.sourceName()


class Values:
    """`options` by name, and the `inputs` that they refer to."""

    def __init__(self, form: Form) -> None:
        self.form = form
        self.options: dict[str, str] = {}
        self.inputs: list[sources.Input] = []
        self.unit = self.unit_shown()
        for option in forms.shown_options(form.analysis):
            value = self.value(option)
            rule = forms.rule_name(option)
            if not value and rule and form.parameters.get(rule):
                value = form.get("EnumString", rule)
            if (date := forms.date_name(option)) and form.parameters.get(date):
                value = form.get("String", date)
            if value:
                self.options[option["name"]] = value

    def value(self, option: Json) -> str:
        form, name, kind = self.form, option["name"].upper(), option["type"]
        given = form.parameters.get(name)
        if kind in ("integer", "number", "length"):
            if not given and given != 0:
                return ""
            number = form.get("Double", name)
            return self.length(number) if kind == "length" else format(number, ".17g")
        if kind == "choice":
            return form.get("EnumString", name) if given or option["required"] else ""
        if kind == "vector":
            return self.vector(option)
        if not given:
            return ""
        if kind == "flag":
            return "yes" if form.get("Boolean", name) else ""
        if kind == "crs":
            crs = form.get("Crs", name)
            return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt()
        if kind in ("raster", "rasters"):
            layers = [form.get("RasterLayer", name)] if kind == "raster" else form.get("LayerList", name)
            rasters = [sources.layer_file(layer, form.context, form.feedback) for layer in layers]
            self.inputs += rasters
            return ",".join(raster.path for raster in rasters)
        if kind == "lengths":
            items = [item.strip() for item in re.split("[,;]", form.get("String", name))]
            return ",".join(self.length(float(item)) if re.fullmatch(r"-?\d+\.?\d*", item) else item for item in items)
        return form.get("String", name)

    def vector(self, option: Json) -> str:
        form = self.form
        found = sources.vector_file(
            form.algorithm, form.parameters, option["name"].upper(), form.context, form.feedback
        )
        if found is None:
            return ""
        self.inputs.append(found)
        for other in form.analysis["options"]:
            if found.layer and other["type"] == "layer" and other["parent"] == option["name"]:
                self.options[other["name"]] = found.layer
        return found.path

    def length(self, number: float) -> str:
        factor, unit = self.unit
        return repr(number * factor).removesuffix(".0") + unit

    def unit_shown(self) -> tuple[float, str]:
        """The unit beside the form's lengths, as a factor and a name. The command may measure in another one."""
        form, given = self.form, self.form.parameters.get
        lines = form.get("Source", "TRANSECTS") if given("TRANSECTS") else None
        options = form.analysis["options"]
        axes = [option for option in options if option.get("own_axis")]
        has_own_axis = any(given(option["name"].upper()) or given(forms.date_name(option) or "") for option in axes)
        if has_own_axis or (lines is not None and not lines.sourceCrs().isValid()):
            return 1, ""  # Distances then are not those of any layer.
        others = [option["name"] for option in options[1:] if option["holds"] and "point" not in option["holds"]]
        layers = [
            form.get("Source", name.upper()) for name in (form.analysis["unit_from"], *others) if given(name.upper())
        ]
        systems: list[QgsCoordinateReferenceSystem] = [layer.sourceCrs() for layer in layers if layer is not None]
        if given("INPUT_CRS"):
            systems.insert(1, form.get("Crs", "INPUT_CRS"))
        crs = next((system for system in systems if system.isValid()), None)
        if crs is None:
            return 1, ""
        if found := re.search(r"\+to_meter=(\S+)", crs.toProj()):
            return float(found[1]), "m"
        found = re.search(r"\+units=(\S+)", crs.toProj())
        return 1, "m" if crs.isGeographic() else found[1] if found and found[1] in UNITS else ""
