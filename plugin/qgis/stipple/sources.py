"""Hands a Processing input to the command as a file."""

from typing import Any, Optional

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
)


def _is_whole_layer(value: Any) -> bool:
    if not isinstance(value, QgsProcessingFeatureSourceDefinition):
        return True
    return not (value.selectedFeaturesOnly or value.featureLimit != -1 or getattr(value, "filterExpression", ""))


def _stored_as_shown(layer: Optional[QgsVectorLayer]) -> Optional[tuple[str, Optional[str]]]:
    """The file and layer name, if nothing in QGIS makes the layer differ from its file."""
    if layer is None or layer.providerType() != "ogr" or layer.subsetString() or layer.isModified():
        return None
    provider = layer.dataProvider()
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    narrowed = parts.get("layerId") or any(parts.get(key) for key in ("geometryType", "openOptions", "vsiPrefix"))
    if narrowed or layer.crs() != provider.crs() or layer.fields().count() != provider.fields().count():
        return None
    return parts["path"], parts.get("layerName") or None


def as_file(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    name: str,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> Optional[tuple[str, Optional[str]]]:
    """The file and layer name of an input. Selections, filters, edits and memory layers go through a copy."""
    source = algorithm.parameterAsSource(parameters, name, context)
    if source is None:
        if parameters.get(name):
            raise QgsProcessingException(algorithm.invalidSourceError(parameters, name))
        return None
    if _is_whole_layer(parameters[name]):
        stored = _stored_as_shown(algorithm.parameterAsVectorLayer(parameters, name, context))
        if stored:
            return stored

    # The copy's key is the feature id, which names transects and events in the results.
    key = "source_id"
    while source.fields().lookupField(key) >= 0:
        key += "_"
    fields = QgsFields(source.fields())
    fields.append(QgsVectorLayer(f"None?field={key}:long", "", "memory").fields().at(0))
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerOptions = [f"FID={key}", "GEOMETRY_NAME=source_geometry", "SPATIAL_INDEX=NO"]
    path = QgsProcessingUtils.generateTempFilename(f"{name.lower()}.gpkg")
    writer = QgsVectorFileWriter.create(
        path, fields, source.wkbType(), source.sourceCrs(), context.transformContext(), options
    )
    # Stipple repairs invalid polygons itself, and says so.
    for feature in source.getFeatures(
        QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    ):
        if feedback.isCanceled():
            break
        copy = QgsFeature(fields)
        copy.setGeometry(feature.geometry())
        copy.setAttributes([*feature.attributes(), feature.id()])
        if not writer.addFeature(copy):
            raise QgsProcessingException(f"{source.sourceName()} could not be copied: {writer.errorMessage()}")
    del writer
    return path, None
