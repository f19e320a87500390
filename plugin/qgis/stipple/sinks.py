"""Keeps a Processing output from replacing the other layers of a GeoPackage or geodatabase."""

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFields,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
)

PROJECTS = (".gpkg", ".sqlite", ".gdb")


def _is_earlier(path: str, name: str, fields: QgsFields) -> bool:
    own = set(QgsVectorLayer(f"{path}|layername={name}", "", "ogr").fields().names()) - {"fid", "ogc_fid"}
    wanted = set(fields.names())
    return (own <= wanted or wanted <= own) and 3 * len(own & wanted) > 2 * len(own | wanted)


def beside_others(value: Any, name: str, fields: QgsFields, context: QgsProcessingContext) -> Any:
    """QGIS replaces a whole file that is named by its path alone. This names a layer in it, if it holds any other."""
    is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
    path = value.sink.valueAsString(context.expressionContext())[0] if is_definition else value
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
    if not is_definition:
        return target
    definition = QgsProcessingOutputLayerDefinition(value)
    definition.sink = QgsProperty.fromValue(target)
    return definition
