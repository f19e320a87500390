"""Copies a layer of the result to a Processing output."""

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from . import command
from .values import Form

PROJECTS = (".gpkg", ".sqlite", ".gdb")


def path_of(value: Any, context: QgsProcessingContext) -> Any:
    """Batch mode passes a definition even for an empty cell."""
    is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
    return value.sink.valueAsString(context.expressionContext())[0] if is_definition else value


def _is_earlier(path: str, name: str, fields: QgsFields) -> bool:
    own = set(QgsVectorLayer(f"{path}|layername={name}", "", "ogr").fields().names()) - {"fid", "ogc_fid"}
    wanted = set(fields.names())
    # A field that the result lacks may be one that the user has added.
    return own <= wanted and 3 * len(own & wanted) > 2 * len(own | wanted)


def _beside_others(value: Any, name: str, fields: QgsFields, context: QgsProcessingContext) -> Any:
    """QGIS replaces a whole file that is named by its path alone. This names a layer in it, if it holds any other."""
    path = path_of(value, context)
    if not isinstance(path, str) or Path(path).suffix.lower() not in PROJECTS or not Path(path).exists():
        return value
    present = [sublayer.name() for sublayer in QgsProviderRegistry.instance().querySublayers(path)]
    stem = Path(path).stem
    if stem in present and _is_earlier(path, stem, fields):
        if present == [stem]:
            return value
        name = stem
    while name.lower() in map(str.lower, present) and not _is_earlier(path, name, fields):
        name += "_"
    quoted = path.replace("\\", "\\\\").replace("'", "\\'")
    target = f"ogr:dbname='{quoted}' table=\"{name}\" (geom)"
    if not isinstance(value, QgsProcessingOutputLayerDefinition):
        return target
    definition = QgsProcessingOutputLayerDefinition(value)
    definition.sink = QgsProperty.fromValue(target)
    return definition


def _defused(value: Any) -> Any:
    """As in the command's own CSV, text that a spreadsheet would run as a formula gets an apostrophe."""
    is_formula = isinstance(value, str) and re.match(r"[-=+@\t\r]", value)
    return "'" + value if is_formula and not re.fullmatch(r"[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value) else value


def copy(file: str, layer: str, form: Form, output: str) -> str:
    """Returns the destination."""
    result = QgsVectorLayer(f"{file}|layername={layer}", "", "ogr")
    fields = QgsFields(result.fields())
    fields.remove(0)  # The GeoPackage's own key.
    target = _beside_others(form.parameters[output], layer, fields, form.context)
    path = path_of(target, form.context)
    is_text = isinstance(path, str) and path.lower().endswith((".csv", ".tsv"))
    if is_text:
        for index, name in enumerate(fields.names()):
            fields.rename(index, _defused(name))
    # A GeoPackage has a name for no CRS, which QGIS takes for one that it cannot transform.
    crs = QgsCoordinateReferenceSystem() if result.crs().description().startswith("Undefined ") else result.crs()
    sink, destination = form.algorithm.parameterAsSink(
        {**form.parameters, output: target}, output, form.context, fields, result.wkbType(), crs
    )
    if sink is None:
        raise QgsProcessingException(form.algorithm.invalidSinkError(form.parameters, output))
    if (held := form.context.temporaryLayerStore().mapLayer(destination)) is not None:
        held.setCrs(crs)  # A new memory layer without one would be in degrees.
    for feature in result.getFeatures():
        command.check(form.feedback)
        row = QgsFeature(fields)
        row.setGeometry(feature.geometry())
        values = feature.attributes()[1:]
        row.setAttributes([_defused(value) for value in values] if is_text else values)
        if not sink.addFeature(row):
            raise QgsProcessingException(f"The layer {layer} could not be written: {sink.lastError()}")
    return destination
