"""Turns the declarations of options and layers into Processing parameters."""

import html
from typing import Optional

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from .command import Json

MAIN_OUTPUT = "OUTPUT"
FIGURE = "FIGURE"
HIDE_EVENTS = "HIDE_EVENTS"
SOURCE_TYPES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
}


def shown_options(analysis: Json) -> list[Json]:
    """The pickers choose layers, and the output fields choose results."""
    return [option for option in analysis["options"] if option["type"] != "layer" and option["name"] != "result"]


def is_advanced(option: Json, analysis: Json) -> bool:
    if option["type"] == "layer":
        return is_advanced(_parent(option, analysis), analysis)
    return option["name"] not in analysis["essentials"] if "essentials" in analysis else option["advanced"]


def _parent(option: Json, analysis: Json) -> Json:
    return next(other for other in analysis["options"] if other["name"] == option["parent"])


def label(option: Json, analysis: Json) -> str:
    """The name of the box that stands for an option."""
    if option["type"] in ("layer", "filter"):
        return _parent(option, analysis)["label"] + (": SQL filter" if option["type"] == "filter" else "")
    return option["label"]


def _help(option: Json) -> str:
    words = (
        " Its words are in a list under Advanced Parameters." if rule_name(option) and "form_help" not in option else ""
    )
    default = f" Default: {option['default']}." if words and "default" in option else ""
    return html.escape(option.get("form_help", option["help"]) + default + words)


def _in_order(analysis: Json) -> list[Json]:
    first = analysis.get("essentials", [])
    return sorted(
        shown_options(analysis), key=lambda one: first.index(one["name"]) if one["name"] in first else len(first)
    )


def rule_name(option: Json) -> Optional[str]:
    """The parameter that offers an option's words, such as auto, where it also takes a number or a layer."""
    offered = [word for word in option["words"] if option["type"] != "length" or "default" in option]
    return option["name"].upper() + "_RULE" if offered and option["type"] != "choice" else None


def date_name(option: Json) -> Optional[str]:
    """The parameter that takes a date in place of a length."""
    return option["name"].upper() + "_DATE" if option.get("dates") and option["type"] == "length" else None


def output_name(analysis: Json, layer: Json) -> str:
    is_main = layer["name"] == analysis["layers"][0]["name"] and "raster_unless" not in analysis
    return MAIN_OUTPUT if is_main else f"{MAIN_OUTPUT}_{layer['name'].upper()}"


def _words(name: str, label: str, option: Json) -> QgsProcessingParameterEnum:
    usual = option.get("default") if option.get("default") in option["words"] else None
    optional = usual is None and not option["required"]
    default = usual or (None if optional else option["words"][0])
    return QgsProcessingParameterEnum(
        name, label, option["words"], defaultValue=default, optional=optional, usesStaticStrings=True
    )


def _number(name: str, label: str, option: Json, analysis: Json) -> QgsProcessingParameterNumber:
    # A box that is filled in would overrule the words beside it.
    default = None if "default" not in option or rule_name(option) else float(option["default"])
    if option["type"] == "length":
        # QGIS labels the box with degrees for such a layer, which is no unit to measure in.
        parameter = QgsProcessingParameterDistance(
            name, label + " (m if in degrees)", default, analysis["unit_from"].upper(), True
        )
    else:
        kinds = QgsProcessingParameterNumber.Type
        whole = option["type"] == "integer"
        parameter = QgsProcessingParameterNumber(
            name,
            label,
            kinds.Integer if whole else kinds.Double,
            int(default) if whole and default else default,
            default is None,
        )
    if "minimum" in option:
        parameter.setMinimum(option["minimum"])
    if "maximum" in option:
        parameter.setMaximum(option["maximum"])
    return parameter


def _value(option: Json, label: str, analysis: Json) -> QgsProcessingParameterDefinition:
    name, kind = option["name"].upper(), option["type"]
    if kind == "vector":
        # Beside a type of geometry, TypeVector would hide the tables.
        tables = "table" in option["holds"]
        types = [QgsProcessing.SourceType.TypeVector] if tables else [SOURCE_TYPES[shape] for shape in option["holds"]]
        return QgsProcessingParameterFeatureSource(name, label, types, optional=not option["required"])
    if kind == "raster":
        return QgsProcessingParameterRasterLayer(name, label, optional=True)
    if kind == "rasters":
        return QgsProcessingParameterMultipleLayers(name, label, QgsProcessing.SourceType.TypeMapLayer, optional=True)
    if kind == "field" and "parent" in option:
        return QgsProcessingParameterField(
            name, label, parentLayerParameterName=option["parent"].upper(), optional=not option["required"]
        )
    if kind == "crs":
        return QgsProcessingParameterCrs(name, label, optional=True)
    if kind == "flag":
        return QgsProcessingParameterBoolean(name, label, False)
    if kind == "choice":
        return _words(name, label, option)
    if kind in ("integer", "number", "length"):
        return _number(name, label, option, analysis)
    return QgsProcessingParameterString(name, label, optional=True)


def input_parameters(analysis: Json) -> list[QgsProcessingParameterDefinition]:
    parameters = []
    for option in _in_order(analysis):
        own = [_value(option, label(option, analysis), analysis)]
        if rule := rule_name(option):
            own.append(_words(rule, f"{option['label']}, if its own box is empty", option))
        if date := date_name(option):
            own.append(QgsProcessingParameterString(date, "Or its date, as 2020-01-31 14:30", optional=True))
        for parameter in own:
            parameter.setHelp(_help(option))
            if is_advanced(option, analysis) or parameter is not own[0]:
                parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        parameters += own
    return parameters


def _output_label(layer: Json, analysis: Json) -> str:
    needs = [option["label"] for option in analysis["options"] if option["name"] == layer.get("needs")]
    places = [place for place in analysis["places"] if layer["name"] in (own["name"] for own in place["layers"])]
    cases = [f"with \u201c{box}\u201d" for box in needs]
    if needs and any(place["chosen_by"] for place in places):
        cases = cases * (not places[-1]["chosen_by"]) + [place["where"] for place in places if place["chosen_by"]]
    return layer["name"].replace("_", " ") + (f" ({', or '.join(cases)})" if cases else "")


def output_parameters(analysis: Json) -> list[QgsProcessingParameterDefinition]:
    parameters = []
    if "raster_unless" in analysis:
        parameters.append(QgsProcessingParameterRasterDestination(MAIN_OUTPUT, analysis["title"]))
    for layer in analysis["layers"]:
        name = output_name(analysis, layer)
        sink = QgsProcessingParameterFeatureSink(
            name,
            _output_label(layer, analysis),
            QgsProcessing.SourceType.TypeVector,
            optional=name != MAIN_OUTPUT,
            createByDefault=not layer["on_request"],
        )
        sink.setHelp(html.escape(layer["help"]))
        parameters.append(sink)
    hiding = QgsProcessingParameterBoolean(HIDE_EVENTS, "Leave single events out of the report", False, optional=True)
    hiding.setHelp("The page then says what it still reveals. The layers keep everything.")
    hiding.setFlags(hiding.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return [
        *parameters,
        hiding,
        QgsProcessingParameterFileDestination(FIGURE, "Report", "HTML files (*.html)", optional=True),
    ]


def help_text(analysis: Json) -> str:
    first = [option for option in _in_order(analysis) if not is_advanced(option, analysis)]
    boxes = "".join(f"<p><b>{html.escape(option['label'])}</b>: {_help(option)}</p>" for option in first)
    layers = "".join(
        f"<p><b>{html.escape(_output_label(layer, analysis))}</b>: {html.escape(layer['help'])}.</p>"
        for layer in analysis["layers"]
    )
    return (
        f"<p>{html.escape(analysis['description'])}</p>{boxes}"
        f"<p>Rest the pointer on any other box for its help.</p><h3>Layers</h3>{layers}"
    )
